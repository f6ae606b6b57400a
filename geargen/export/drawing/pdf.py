"""A sheet printed to PDF. ezdxf's own printer turns text into outlines, which cannot be searched or copied."""

import re
import warnings
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from io import BytesIO
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib import font_manager
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle, PathPatch, Polygon
from matplotlib.path import Path

from geargen.export.drawing.paper import HEIGHT, LINE_WEIGHTS, WIDTH, Paper

_POINTS = 72 / 25.4
# DejaVu Sans's capitals are 0.73 of its size; a little less keeps its wide letters to Arial's room.
_FONT_SIZE = _POINTS / 0.78


@cache
def _fonts() -> list[str]:
    """DejaVu Sans, then whatever this machine has for Chinese and Japanese."""
    pattern = "CJK|JhengHei|YaHei|PingFang|Heiti|Hiragino|WenQuanYi|Yu Gothic|Meiryo|SimHei|Source Han Sans"
    return [
        "DejaVu Sans",
        *sorted({font.name for font in font_manager.fontManager.ttflist if re.search(pattern, font.name)})[:4],
    ]


def _entities(source: Any, layer: str | None = None) -> Iterator[tuple[Any, str]]:
    for entity in source:
        if entity.dxftype() in ("DIMENSION", "INSERT"):
            yield from _entities(entity.virtual_entities(), layer or entity.dxf.layer)
        else:
            yield entity, layer or entity.dxf.layer


def _text(axes: Any, entity: Any) -> None:
    if entity.dxftype() == "MTEXT":
        at = entity.dxf.insert
        height = entity.dxf.char_height
        angle = entity.get_rotation()
        align = "center"
        text = entity.dxf.text.replace("%%c", "Ø") if entity.dxf.text else entity.text.replace("%%c", "Ø")
    else:
        at = entity.dxf.align_point
        height = entity.dxf.height
        angle = 0
        align = "center" if entity.dxf.halign else "left"
        text = entity.dxf.text.replace("%%%", "%").replace("^ ", "^").replace("\\U+005C", "\\")
    axes.text(
        at[0],
        at[1],
        text,
        size=height * _FONT_SIZE,
        rotation=angle,
        ha=align,
        va="center",
        family=_fonts(),
        parse_math=False,
    )


def figure_of(paper: Paper) -> Any:
    """The sheet as a matplotlib figure, with its text as text."""
    figure = Figure(figsize=(WIDTH / 25.4, HEIGHT / 25.4))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, WIDTH), ylim=(0, HEIGHT))
    lines = defaultdict(list)
    axes.set_axis_off()
    for entity, layer in _entities(paper.space):
        kind = entity.dxftype()
        if kind == "LWPOLYLINE":
            lines[layer].append(np.array(entity.get_points("xy")))
        elif kind == "LINE":
            lines[layer].append(np.array([entity.dxf.start.xyz[:2], entity.dxf.end.xyz[:2]]))
        elif kind == "CIRCLE":
            axes.add_artist(
                Circle(entity.dxf.center.xyz[:2], entity.dxf.radius, fill=False, lw=LINE_WEIGHTS[layer] / 100 * _POINTS)
            )
        elif kind == "SOLID":
            axes.add_artist(Polygon([point.xyz[:2] for point in entity.vertices()], color="black", lw=0))
        elif kind == "HATCH":
            loops = [Path(np.array([*path.vertices, path.vertices[0]])[:, :2], closed=True) for path in entity.paths]
            axes.add_artist(
                PathPatch(Path.make_compound_path(*loops), fill=False, hatch="///", lw=0, hatch_linewidth=0.35)
            )
        elif kind in ("TEXT", "MTEXT"):
            _text(axes, entity)
    for layer, of_layer in lines.items():
        style = (0, (36, 5, 5, 5)) if layer == "centre" else "solid"
        weight = LINE_WEIGHTS[layer] / 100 * _POINTS
        axes.add_collection(
            LineCollection(of_layer, colors="black", linewidths=weight, linestyles=[style], capstyle="round"),
            autolim=False,
        )
    return figure


def pdf_bytes(paper: Paper) -> tuple[bytes, bool]:
    """The file, and whether this machine had a font for all its text."""
    stream = BytesIO()
    with warnings.catch_warnings(record=True) as caught, mpl.rc_context({"pdf.compression": 4}):
        warnings.simplefilter("always")
        figure_of(paper).savefig(stream, format="pdf", metadata={"CreationDate": None, "Creator": "geargen"})
    return stream.getvalue(), not any("Glyph" in str(warning.message) for warning in caught)
