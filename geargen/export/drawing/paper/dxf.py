"""Sheets as a DXF file, in mm of paper, with layers, true arcs and real dimensions."""

from cmath import phase
from collections.abc import Sequence
from itertools import pairwise
from math import degrees, tan
from typing import Any

import numpy as np

from geargen.export.drawing.paper.lettering import NARROWING
from geargen.export.drawing.paper.marks import (
    ARROW,
    DASHES,
    LINE_WEIGHTS,
    TEXT,
    Fill,
    Hatch,
    Mark,
    Measure,
    Stroke,
    Text,
    moved,
)
from geargen.export.drawing.paper.sheets import Page, scale_text
from geargen.export.outlines import dxf_bytes, new_document
from geargen.geometry.numeric import Array

# In mm: between the sheets of one drawing, which lie side by side; and how far a point of an arc may be off it.
_BETWEEN_SHEETS = 20.0
_OFF_ARC = 0.03
# In radians: the sharpest bend between two chords of one arc.
_SHARPEST = 0.3
# The lines of the pattern ANSI31 are this many mm apart, at 45°.
_PATTERN_SPACING = 3.175
# The types of DIMENSION, and their flags.
_LINEAR = 0
_ORDINATE = 6
_OWN_BLOCK = 32
_ALONG_X = 64
_TEXT_IS_PLACED = 128
_LINE_TYPES = {"centre": "CENTER", "hidden": "HIDDEN"}
_STYLE = {"dimtxt": TEXT, "dimasz": ARROW, "dimexe": 1.5, "dimexo": 0, "dimgap": 0.8, "dimtad": 1, "dimtih": 0}
_NUMBERS = {"dimtoh": 0, "dimdec": 3, "dimzin": 8, "dimdsep": ord("."), "dimtsz": 0}


def _xy(point: complex) -> tuple[float, float]:
    return round(float(point.real), 6), round(float(point.imag), 6)


def _circle_through(points: Array) -> tuple[complex, float] | None:
    """None unless they all lie on one."""
    a, b, c = points[[0, len(points) // 3, 2 * len(points) // 3]]
    ratio = (c - a) / (b - a)
    if abs(ratio.imag) < 1e-6:
        return None
    center = a + (b - a) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)
    radii = np.abs(points - center)
    return (complex(center), float(radii.mean())) if np.ptp(radii) < _OFF_ARC else None


def _with_arcs(points: Array) -> list[tuple[float, float, float]]:
    """(x, y, bulge), with one arc for each run of even chords that lie on a circle."""
    chords = np.diff(points)
    bends = chords[1:] / chords[:-1]
    is_break = (np.abs(np.angle(bends)) > _SHARPEST) | (np.abs(np.log(np.abs(bends))) > 0.2)
    corners = [0, *(np.flatnonzero(is_break) + 1).tolist(), len(points) - 1]
    vertices = []
    for first, last in pairwise(corners):
        run = points[first : last + 1]
        if len(run) > 3 and (circle := _circle_through(run)):
            # In halves, since a whole circle has no bulge.
            for half in (run[: len(run) // 2 + 1], run[len(run) // 2 :]):
                swept = np.angle((half[1:] - circle[0]) / (half[:-1] - circle[0])).sum()
                vertices.append((*_xy(half[0]), round(tan(swept / 4), 9)))
        else:
            vertices += [(*_xy(point), 0.0) for point in run[:-1].tolist()]
    return [*vertices, (*_xy(points[-1]), 0.0)]


def _literal(text: str) -> str:
    """With all that DXF would read as a code spelt out."""
    return text.replace("%%", "%%%" * 2).replace("^", "^ ").replace("\\", "\\U+005C")


class _File:
    def __init__(self) -> None:
        self.document = new_document()
        for layer, dashes in DASHES.items():
            pattern = [length * (-1) ** index for index, length in enumerate(dashes)]
            self.document.linetypes.add(_LINE_TYPES[layer], [sum(dashes), *pattern])
        standard = self.document.styles.get("Standard")
        standard.dxf.font = "arial.ttf"
        standard.dxf.width = NARROWING
        for name, weight in LINE_WEIGHTS.items():
            linetype = _LINE_TYPES.get(name, "Continuous")
            self.document.layers.add(name, lineweight=round(100 * weight), linetype=linetype)
        self._styles: dict[float, str] = {}

    def _style(self, scale: float) -> str:
        """Views are drawn to scale, and a style for each scale takes its measurements back to the part's size."""
        if scale not in self._styles:
            self._styles[scale] = f"geargen {scale_text(scale).replace(':', ' to ')}" if self._styles else "geargen"
            self.document.dimstyles.new(self._styles[scale], dxfattribs=_STYLE | _NUMBERS | {"dimlfac": 1 / scale})
        return self._styles[scale]

    def _stroke(self, layout: Any, mark: Stroke) -> None:
        points = mark.points[np.r_[True, np.abs(np.diff(mark.points)) > 1e-9]]
        layer = {"layer": mark.layer}
        is_closed = len(points) > 12 and abs(points[0] - points[-1]) < 1e-6
        if (
            is_closed
            and (circle := _circle_through(points[:-1]))
            and np.abs(np.diff(points)).max() < _SHARPEST * circle[1]
        ):
            layout.add_circle(_xy(circle[0]), round(circle[1], 4), dxfattribs=layer)
        elif len(points) == 2:
            layout.add_line(_xy(points[0]), _xy(points[1]), dxfattribs=layer)
        elif len(points) > 2:
            layout.add_lwpolyline(_with_arcs(points), "xyb", dxfattribs=layer)

    def _measure(self, layout: Any, measure: Measure) -> None:
        """Its block shows it as the PDF does, until a CAD program draws it anew from its points."""
        block = self.document.blocks.new_anonymous_block("D")
        self.add(block, measure.marks)
        first, second, third = map(_xy, measure.points)
        words = next(mark for mark in measure.marks if isinstance(mark, Text))
        attributes = {"layer": "dimensions", "dimstyle": self._style(measure.scale), "geometry": block.name}
        attributes |= {"text": measure.text, "text_midpoint": _xy(words.points.mean())}
        if measure.is_ordinate:
            kind = _ORDINATE + _ALONG_X * (measure.direction == 1)
            attributes |= {"defpoint": first, "defpoint2": second, "defpoint3": third}
        else:
            kind = _LINEAR
            attributes |= {"defpoint": third, "defpoint2": first, "defpoint3": second}
            attributes["angle"] = degrees(phase(measure.direction))
        layout.new_entity("DIMENSION", attributes | {"dimtype": kind + _OWN_BLOCK + _TEXT_IS_PLACED})

    def add(self, layout: Any, marks: Sequence[Mark]) -> None:
        for mark in marks:
            if isinstance(mark, Stroke):
                self._stroke(layout, mark)
            elif isinstance(mark, Measure):
                self._measure(layout, mark)
            elif isinstance(mark, Text):
                style = {"layer": "text", "insert": _xy(mark.at), "width": NARROWING}
                layout.add_text(
                    _literal(mark.text), height=mark.height, rotation=degrees(phase(mark.direction)), dxfattribs=style
                )
            elif isinstance(mark, Fill) and len(mark.points) == 3:
                layout.add_solid([_xy(point) for point in mark.points], dxfattribs={"layer": mark.layer})
            else:
                hatch = layout.add_hatch(
                    color=256, dxfattribs={"layer": "hatch" if isinstance(mark, Hatch) else mark.layer}
                )
                if isinstance(mark, Hatch):
                    hatch.set_pattern_fill(
                        "ANSI31", color=256, angle=mark.angle - 45, scale=mark.spacing / _PATTERN_SPACING, style=0
                    )
                for loop in mark.loops if isinstance(mark, Hatch) else [mark.points]:
                    hatch.paths.add_polyline_path([_xy(point) for point in loop.tolist()])


def sheets_dxf(pages: Sequence[Page]) -> bytes:
    """The sheets of one drawing, side by side."""
    file = _File()
    left = 0.0
    for page in pages:
        file.add(file.document.modelspace(), moved(page.marks, left) if left else page.marks)
        left += page.size.real + _BETWEEN_SHEETS
    whole = complex(left - _BETWEEN_SHEETS, max(page.size.imag for page in pages))
    file.document.set_modelspace_vport(whole.imag, _xy(whole / 2))
    return dxf_bytes(file.document)
