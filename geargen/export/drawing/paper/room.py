"""What is already drawn in and around one view, as a grid of small cells, so that the next label finds free room."""

from collections.abc import Iterable, Sequence
from math import inf

import numpy as np
import shapely
from PIL import Image, ImageDraw

from geargen.export.drawing.paper.marks import Box, Fill, Hatch, Mark, Stroke, Text, plain_marks
from geargen.geometry.numeric import Array

# What a cell may hold. `BODY` is a part that is not cut, on which no balloon may stand.
OUTLINE, THIN, CENTRE, HATCH, WORDS, DIMENSION, EXTENSION, LEADER, BODY = (1 << bit for bit in range(9))
ANYTHING = 2 * BODY - 1
LINES = OUTLINE | THIN | CENTRE | DIMENSION | EXTENSION | LEADER
# In mm: a cell, the paper around the view, and what stays free around a label.
CELL = 0.25
MARGIN = 220.0
CLEARANCE = 0.45
# A line that shares more than this many mm with another at a stretch runs along it.
_LONGEST_CROSSING = 3.0
_BY_LAYER = {
    "outline": OUTLINE,
    "fine outline": OUTLINE,
    "thin": THIN,
    "centre": CENTRE,
    "hidden": THIN,
    "dimensions": DIMENSION,
    "leaders": LEADER,
}


class Room:
    """`view` is the box around what the view shows."""

    def __init__(self, view: Box) -> None:
        self.view = view
        self.marks: list[Mark] = []
        self._corner = view.low - MARGIN * (1 + 1j)
        size = (view.size + 2 * MARGIN * (1 + 1j)) / CELL
        self._cells = np.zeros((int(size.real) + 2, int(size.imag) + 2), np.uint16)

    def _indexes(self, points: Array) -> tuple[Array, Array]:
        cells = (points - self._corner) / CELL
        most = np.array(self._cells.shape) - 2
        return cells.real.clip(0, most[0]).astype(int), cells.imag.clip(0, most[1]).astype(int)

    def _window(self, box: Box) -> Array | None:
        low = (box.low - self._corner) / CELL
        high = (box.high - self._corner) / CELL
        width, height = self._cells.shape
        if min(low.real, low.imag) < 0 or high.real >= width or high.imag >= height:
            return None
        return self._cells[int(low.real) : int(high.real) + 1, int(low.imag) : int(high.imag) + 1]

    def claim_lines(self, chains: Sequence[Array], what: int) -> None:
        """They are marked two cells wide, so that no slanting line slips through them."""
        if not chains:
            return
        starts = np.concatenate([chain[:-1] for chain in chains])
        steps = np.concatenate([np.diff(chain) for chain in chains])
        counts = (np.abs(steps) / CELL).astype(int) + 2
        owners = np.repeat(np.arange(len(counts)), counts)
        shares = (np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]) / (counts[owners] - 1)
        x, y = self._indexes(starts[owners] + steps[owners] * shares - CELL * (0.5 + 0.5j))
        for right, up in ((0, 0), (1, 0), (0, 1), (1, 1)):
            self._cells[x + right, y + up] |= what

    def claim_box(self, box: Box) -> None:
        """For a label."""
        window = self._window(box)
        if window is not None:
            window |= WORDS

    def claim_area(self, loops: Sequence[Array], what: int) -> None:
        """Inside the loops that run one way, and outside those that run the other."""
        box = Box.around(np.concatenate(loops))
        window = self._window(box)
        if window is None:
            return
        image = Image.new("1", window.shape)
        areas = [float((loop.conj() * np.roll(loop, -1)).imag.sum()) for loop in loops]
        outer = max(areas, key=abs)
        for area, loop in sorted(zip(areas, loops, strict=True), key=lambda pair: -abs(pair[0])):
            cells = (loop - box.low) / CELL
            ImageDraw.Draw(image).polygon(list(zip(cells.real, cells.imag, strict=True)), fill=int(area * outer > 0))
        window[np.asarray(image).T] |= what

    def draw(self, marks: Iterable[Mark]) -> None:
        """Put marks on the view, and claim their room."""
        marks = list(marks)
        self.marks += marks
        self.claim(marks)

    def claim(self, marks: Iterable[Mark]) -> None:
        """Each by its layer. The lines of a symbol count as words."""
        chains: dict[int, list[Array]] = {}
        for mark in plain_marks(marks):
            if isinstance(mark, Text):
                self.claim_box(Box.around(mark.points))
            elif isinstance(mark, Hatch):
                self.claim_area(mark.loops, HATCH)
            elif isinstance(mark, Stroke | Fill):
                chains.setdefault(_BY_LAYER.get(mark.layer, WORDS), []).append(mark.points)
        for what, of_kind in chains.items():
            self.claim_lines(of_kind, what)

    def is_free(self, box: Box, but_for: int = 0) -> bool:
        """A label may stand there. It may lie on what `but_for` names."""
        window = self._window(box.grown(CLEARANCE))
        return window is not None and not (window & (ANYTHING ^ but_for) if but_for else window).any()

    def break_centre_lines(self, box: Box) -> None:
        """Where a label stands on them."""
        hole = shapely.box(*(part for corner in box.grown(CLEARANCE) for part in (corner.real, corner.imag)))
        marks: list[Mark] = []
        for mark in self.marks:
            if isinstance(mark, Stroke) and mark.layer == "centre":
                line = shapely.LineString(np.column_stack([mark.points.real, mark.points.imag]))
                pieces = (shapely.get_coordinates(piece) for piece in shapely.get_parts(line.difference(hole)))
                marks += [Stroke(points @ [1, 1j], "centre") for points in pieces if len(points)]
            else:
                marks.append(mark)
        self.marks = marks

    def along(self, start: complex, end: complex) -> Array:
        """What a line would pass over, for each cell's length of it."""
        count = int(abs(end - start) / CELL) + 1
        return np.asarray(self._cells[self._indexes(start + (end - start) / count * (np.arange(count) + 0.5))])


def running_costs(passed: Array, prices: dict[int, float], hatch_price: float = 0.0) -> Array:
    """Of a line up to each of its cells: the price of each line that it crosses, and of each mm of hatching.

    It is infinite from where the line meets a label, or runs along another line.
    """
    before = np.r_[passed[:1], passed[:-1]]
    entered = passed & ~before
    costs = (passed & HATCH > 0) * (hatch_price * CELL)
    for what, price in prices.items():
        costs += (entered & what > 0) * price
    is_on_line = passed & LINES > 0
    shared = np.cumsum(is_on_line)
    run: Array = shared - np.maximum.accumulate(np.where(is_on_line, 0, shared))
    costs[(passed & WORDS > 0) | (run > _LONGEST_CROSSING / CELL)] = inf
    return np.cumsum(costs)
