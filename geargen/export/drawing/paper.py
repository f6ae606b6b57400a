"""One A3 sheet, in mm of paper: frame, title block, tables, lines and dimensions."""

from collections.abc import Iterable, Sequence
from typing import Any
from unicodedata import east_asian_width

import numpy as np
from ezdxf.enums import TextEntityAlignment

from geargen.export.outlines import new_document
from geargen.geometry.numeric import Array

WIDTH = 420.0
HEIGHT = 297.0
MARGIN = 10.0
# The tables and the title block stand right of this.
COLUMN = 310.0
TEXT = 2.5
ROW = 5.5
LINE_WEIGHTS = {"outline": 35, "thin": 18, "centre": 18, "hatch": 13, "text": 18, "dimensions": 18}
_SCALES = (
    50,
    20,
    10,
    5,
    4,
    2,
    1,
    1 / 2,
    1 / 2.5,
    1 / 4,
    1 / 5,
    1 / 7.5,
    1 / 10,
    1 / 15,
    1 / 20,
    1 / 25,
    1 / 50,
    1 / 100,
    1 / 200,
)


def standard_scale(most: float) -> float:
    return next((scale for scale in _SCALES if scale <= most), most)


def _length(text: str) -> float:
    """In text heights, on the generous side."""
    return sum(1.4 if east_asian_width(c) in "WF" else 1.0 if c.isupper() else 0.82 for c in text)


class Paper:
    """A DXF document with a frame. `scale` is from the part to the paper."""

    def __init__(self, scale: float) -> None:
        self.scale = scale
        self.document = new_document()
        self.space = self.document.modelspace()
        self.document.linetypes.add("CENTER", [10.0, 7.0, -1.0, 1.0, -1.0])
        self.document.styles.get("Standard").dxf.font = "arial.ttf"
        for name, weight in LINE_WEIGHTS.items():
            self.document.layers.add(name, lineweight=weight, linetype="CENTER" if name == "centre" else "Continuous")
        style = {
            "dimtxt": TEXT,
            "dimasz": 2.2,
            "dimexe": 1.2,
            "dimexo": 1.0,
            "dimgap": 0.8,
            "dimtad": 1,
            "dimtih": 0,
            "dimtoh": 0,
        }
        # The views are drawn to scale, and dimlfac takes each measurement back to the part's size.
        style |= {"dimlfac": 1 / scale, "dimdec": 3, "dimzin": 8, "dimdsep": ord("."), "dimtsz": 0}
        self.document.dimstyles.new("geargen", dxfattribs=style)
        self.box(MARGIN, MARGIN, WIDTH - MARGIN, HEIGHT - MARGIN, "outline")

    def line(self, points: Iterable[Any], layer: str = "thin") -> None:
        self.space.add_lwpolyline(np.round(list(points), 4).tolist(), "xy", dxfattribs={"layer": layer})

    def box(self, left: float, bottom: float, right: float, top: float, layer: str = "thin") -> None:
        self.line([(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)], layer)

    def circle(self, center: Any, radius: float, layer: str = "thin") -> None:
        self.space.add_circle(tuple(center), radius, dxfattribs={"layer": layer})

    def hatch(self, loops: Sequence[Array]) -> None:
        hatch = self.space.add_hatch(dxfattribs={"layer": "hatch"})
        hatch.set_pattern_fill("ANSI31", scale=0.7)
        for loop in loops:
            hatch.paths.add_polyline_path(np.round(loop, 4).tolist())

    def text(
        self, text: str, x: float, y: float, height: float = TEXT, room: float = 1e3, centred: bool = False
    ) -> None:
        """Made smaller if it would not fit in `room`."""
        height = min(height, room / max(_length(text), 1))
        # DXF reads these as codes.
        literal = " ".join(text.split()).replace("%%", "%%%" * 2).replace("^", "^ ").replace("\\", "\\U+005C")
        entity = self.space.add_text(literal, height=height, dxfattribs={"layer": "text"})
        entity.set_placement(
            (x, y), align=TextEntityAlignment.MIDDLE_CENTER if centred else TextEntityAlignment.MIDDLE_LEFT
        )

    def dimension(self, first: Any, second: Any, at: float, vertical: bool, prefix: str = "", fit: str = "") -> None:
        """`at` is the x of an upright dimension line, or the y of a level one."""
        base = (at, first[1]) if vertical else (first[0], at)
        self.space.add_linear_dim(
            base,
            tuple(first),
            tuple(second),
            angle=90 * vertical,
            text=f"{prefix.replace('Ø', '%%c')}<> {fit}".rstrip(),
            dimstyle="geargen",
            dxfattribs={"layer": "dimensions"},
        ).render()

    def table(self, rows: Sequence[Sequence[str]], widths: Sequence[float], top: float, height: float = ROW) -> float:
        """In the right-hand column, from `top` down. Gives its bottom."""
        edges = COLUMN + np.cumsum([0, *widths])
        for index, row in enumerate(rows):
            y = top - (index + 1) * height
            for cell, left, right in zip(row, edges, edges[1:], strict=False):
                self.box(left, y, right, y + height)
                self.text(cell, left + 1.2, y + height / 2, min(TEXT, height / 2), right - left - 2.4)
        return top - len(rows) * height

    def title_block(self, name: str, design: str, material: str, mass: float, first_angle: bool) -> float:
        """Gives its top."""
        scale = f"{self.scale:g} : 1" if self.scale >= 1 else f"1 : {1 / self.scale:.4g}"
        rows = [
            ("Design", design),
            ("Material", material),
            ("Mass", f"{mass:.4g} kg"),
            ("Scale; units", f"{scale}; mm"),
        ]
        top = MARGIN + (len(rows) + 2) * ROW
        self.table(rows, (28, 72), top)
        self.box(COLUMN, top, WIDTH - MARGIN, top + 11, "outline")
        self.text(name, COLUMN + 2, top + 5.5, 5, 96)
        self.box(COLUMN, MARGIN, WIDTH - MARGIN, top, "outline")
        self.text(f"{'First' if first_angle else 'Third'}-angle projection", COLUMN + 1.2, MARGIN + ROW)
        # ISO 5456's symbol: the end view stands at the cone's small end in third angle, at its large end in first.
        cone = COLUMN + (72 if first_angle else 86)
        y = MARGIN + ROW
        self.line([(cone, y - 2), (cone + 8, y - 4), (cone + 8, y + 4), (cone, y + 2), (cone, y - 2)], "outline")
        for radius in (2, 4):
            self.circle((cone + (16 if first_angle else -8), y), radius, "outline")
        return top + 11
