"""Sheets of ISO 5457 with the title block of ISO 7200, and the packing of blocks onto the smallest that holds them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from geargen.export.drawing.paper.lettering import width_of, wrapped
from geargen.export.drawing.paper.marks import (
    LARGE,
    SMALL,
    TEXT,
    Block,
    Box,
    Mark,
    Text,
    moved,
    outline_of,
    ring,
    stroke,
)

SIZES = {"A4": 297 + 210j, "A3": 420 + 297j, "A2": 594 + 420j, "A1": 841 + 594j, "A0": 1189 + 841j}
# ISO 5455.
SCALES = 100, 50, 20, 10, 5, 2, 1, 1 / 2, 1 / 5, 1 / 10, 1 / 20, 1 / 50, 1 / 100, 1 / 200, 1 / 500, 1 / 1000
TITLE_WIDTH = 180.0
_TITLE_ROW = 9.0
_TITLE_ROWS = 4
# In mm: the cells that blocks are packed on, and the room between blocks, which is the most of these that fits.
_CELL = 2.0
_SPACINGS = 26, 16, 9, 4
_LEAST_TEXT = 1.3

Corner = Literal["views", "tables", "notes", "middle"]


def scale_text(scale: float) -> str:
    return f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}"


def scale_within(size: complex, room: complex) -> float:
    """The largest at which a view of that size fits."""
    return next(
        (each for each in SCALES if each * size.real <= room.real and each * size.imag <= room.imag), SCALES[-1]
    )


def frame_of(size: complex) -> Box:
    """It leaves 20 mm at the left for filing."""
    return Box(20 + 10j, size - 10 - 10j)


@dataclass(frozen=True)
class Item:
    """Blocks that keep their places to each other. Views gather at the upper left, and tables at the upper right."""

    blocks: Sequence[Block]
    corner: Corner = "views"


@dataclass(frozen=True, kw_only=True)
class Title:
    """What a title block says."""

    title: str
    design: str
    document: str
    number: str
    revision: str = ""
    company: str = ""
    author: str = ""
    approver: str = ""
    date: str = ""
    material: str = ""
    heat_treatment: str = ""
    mass: str = ""
    scale: str = ""
    is_first_angle: bool = False


@dataclass(frozen=True)
class Page:
    """One finished sheet."""

    size: complex
    marks: Sequence[Mark]


def _fitted(text: str, cell: Box, height: float) -> list[Mark]:
    """Smaller, then on two lines, and at last cut short."""
    room = cell.size.real - 2.4
    text = " ".join(text.split())
    if not text:
        return []
    smaller = min(height, room / width_of(text, 1))
    if smaller >= SMALL:
        return [Text(text, cell.low + 1.2 + 1.6j, smaller)]
    height = SMALL if len(wrapped(text[:400], SMALL, room)) <= 2 else _LEAST_TEXT
    lines = wrapped(text[:400], height, room)
    most = 2 if height == SMALL else 3
    if len(lines) > most:
        lines[most - 1 :] = [f"{lines[most - 1][:-2]}…"]
    pitch = 1.35 * height
    return [Text(line, cell.low + complex(1.2, 0.9 + pitch * row), height) for row, line in enumerate(reversed(lines))]


def _projection_symbol(middle: complex, is_first_angle: bool) -> list[Mark]:
    """ISO 5456: the end view stands at the cone's large end in first angle, and at its small end in third."""
    cone = middle + (-8 if is_first_angle else 2)
    end = middle + (5 if is_first_angle else -5)
    return [
        stroke([cone - 1.5j, cone + 6 - 3j, cone + 6 + 3j, cone + 1.5j, cone - 1.5j], "frame"),
        ring(end, 1.5, "frame"),
        ring(end, 3.0, "frame"),
        stroke([middle - 9.5, middle + 9.5], "symbols"),
        stroke([end - 3.8j, end + 3.8j], "symbols"),
    ]


def _title_block(title: Title, frame: Box, sheet: str, size: str) -> list[Mark]:
    angle = "First-angle" if title.is_first_angle else "Third-angle"
    rows = [
        [("Material", title.material, 66), ("Heat treatment", title.heat_treatment, 88), ("Mass", title.mass, 26)],
        [
            *(
                ("Created by", title.author, 33),
                ("Approved by", title.approver, 33),
                ("Document type", title.document, 42),
            ),
            *(("Scale", title.scale, 20), ("Projection", angle, 26), ("", "", 26)),
        ],
        [("Design", title.design, 66), ("Title", title.title, 114)],
        [
            *(("Legal owner", title.company, 66), ("Drawing number", title.number, 54), ("Rev.", title.revision, 11)),
            *(("Date of issue", title.date, 24), ("Size", size, 10), ("Sheet", sheet, 15)),
        ],
    ]
    marks: list[Mark] = []
    for count, row in enumerate(reversed(rows)):
        corner = complex(frame.high.real - TITLE_WIDTH, frame.low.imag + count * _TITLE_ROW)
        for caption, text, width in row:
            cell = Box(corner, corner + complex(width, _TITLE_ROW))
            marks.append(outline_of(cell, "frame"))
            if caption:
                marks.append(Text(caption, corner + complex(1.2, _TITLE_ROW - 2.2), 1.5))
                marks += _fitted(text, cell, LARGE if caption in ("Title", "Drawing number") else TEXT)
            else:
                marks += _projection_symbol(cell.middle, title.is_first_angle)
            corner += width
    return marks


class _Packing:
    """One sheet while it is being filled."""

    def __init__(self, size: complex, spacing: float) -> None:
        self.frame = frame_of(size)
        self.spacing = spacing
        self.size = size
        self.placed: list[tuple[Item, complex]] = []
        self._taken = np.zeros((int(self.frame.size.real / _CELL), int(self.frame.size.imag / _CELL)), bool)
        corner = complex(self.frame.high.real - TITLE_WIDTH, self.frame.low.imag)
        self._take(Box(corner, corner + complex(TITLE_WIDTH, _TITLE_ROWS * _TITLE_ROW)))

    def _take(self, box: Box) -> None:
        low, high = ((corner - self.frame.low) / _CELL for corner in box)
        self._taken[max(int(low.real), 0) : int(high.real) + 1, max(int(low.imag), 0) : int(high.imag) + 1] = True

    def add(self, item: Item) -> bool:
        """False if it has no room."""
        margin = self.spacing if item.corner == "views" else _SPACINGS[-1]
        boxes = [block.box.grown(margin) for block in item.blocks]
        whole = Box.around([corner for box in boxes for corner in box])
        across, up = (
            np.array(self._taken.shape) - np.ceil(np.array([whole.size.real, whole.size.imag]) / _CELL).astype(int) + 1
        )
        if min(across, up) < 1:
            return False
        sums = np.pad(self._taken.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
        is_free = np.ones((across, up), bool)
        for box in boxes:
            low, high = ((corner - whole.low) / _CELL for corner in box)
            left, right = (slice(x, x + across) for x in (int(low.real), int(np.ceil(high.real - 1e-9))))
            bottom, top = (slice(y, y + up) for y in (int(low.imag), int(np.ceil(high.imag - 1e-9))))
            is_free &= sums[right, top] - sums[left, top] - sums[right, bottom] + sums[left, bottom] == 0
        x, y = np.nonzero(is_free)
        if not len(x):
            return False
        distances = {"views": x - 1.5 * y, "tables": -4 * x - y, "notes": y - 0.4 * x}
        distances["middle"] = np.hypot(x - x.mean(), y - y.mean())
        best = distances[item.corner].argmin()
        step = self.frame.low + complex(x[best], y[best]) * _CELL - whole.low
        self.placed.append((item, step))
        for block in item.blocks:
            self._take(block.box.moved(step))
        return True

    def marks(self) -> list[Mark]:
        """With the views moved together to the middle of the room that the tables leave."""
        centred = _Packing(self.size, 0)
        views = []
        for item, step in self.placed:
            if item.corner == "views":
                views += [block.moved(step) for block in item.blocks]
                continue
            centred.placed.append((item, step))
            for block in item.blocks:
                centred._take(block.box.moved(step))
        final = centred if views and centred.add(Item(views, "middle")) else self
        return [mark for item, step in final.placed for block in item.blocks for mark in moved(block.marks, step)]


def _one_sheet(items: Sequence[Item], size: complex) -> list[Mark] | None:
    """With the most room between its views. Tables take their corners first, unless the views then do not fit."""
    inside = frame_of(size).size
    if (
        sum(block.box.size.real * block.box.size.imag for item in items for block in item.blocks)
        > inside.real * inside.imag
    ):
        return None
    tables_first = sorted(items, key=lambda item: item.corner == "views")
    main_first = [*items[:1], *sorted(items[1:], key=lambda item: -max(abs(block.box.size) for block in item.blocks))]
    for order in (tables_first, main_first):
        fitting = None
        for spacing in reversed(_SPACINGS):
            packing = _Packing(size, spacing)
            if not all(packing.add(item) for item in order):
                break
            fitting = packing
        if fitting:
            return fitting.marks()
    return None


def _several_sheets(items: Sequence[Item], size: complex) -> list[list[Mark]] | None:
    """Each item goes on the first sheet that has room. None if one is larger than a sheet."""
    packings: list[_Packing] = []
    for item in items:
        if not any(packing.add(item) for packing in packings):
            packings.append(_Packing(size, _SPACINGS[-2]))
            if not packings[-1].add(item):
                return None
    return [packing.marks() for packing in packings]


def packed(items: Sequence[Item], largest: str, *, one_sheet: bool = False) -> list[tuple[str, list[Mark]]] | None:
    """One sheet of the smallest size that holds them, or else several of the `largest`, or of the next that will do."""
    names = list(SIZES)
    for name in names[: names.index(largest) + 1]:
        if marks := _one_sheet(items, SIZES[name]):
            return [(name, marks)]
    for name in [] if one_sheet else names[names.index(largest) :]:
        if sheets := _several_sheets(items, SIZES[name]):
            return [(name, marks) for marks in sheets]
    return None


def pages_of(sheets: Sequence[tuple[str, Sequence[Mark]]], title: Title, later_scale: str = "") -> list[Page]:
    """Each with its frame and its title block. Those after the first may have a `later_scale`."""
    pages = []
    for count, (name, marks) in enumerate(sheets, 1):
        frame = frame_of(SIZES[name])
        own = replace(title, scale=later_scale) if later_scale and count > 1 else title
        block = _title_block(own, frame, f"{count}/{len(sheets)}", name)
        pages.append(Page(SIZES[name], [outline_of(frame, "outline"), *block, *marks]))
    return pages
