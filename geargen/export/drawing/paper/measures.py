"""Finding a place for a linear dimension.

It is worked out in a frame that is turned so that it measures along x, and its text stands above its line.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf

import numpy as np

from geargen.export.drawing.paper.labels import cad_text, datum_flag, size_and_rest, typeset
from geargen.export.drawing.paper.marks import ARROW, Block, Box, Mark, Measure, arrow_head, moved, stroke
from geargen.export.drawing.paper.room import (
    CELL,
    CENTRE,
    DIMENSION,
    EXTENSION,
    HATCH,
    LEADER,
    OUTLINE,
    THIN,
    WORDS,
    Room,
    running_costs,
)
from geargen.export.drawing.paper.tokens import Label, Numbers

# In mm: from the view to the first dimension line, and on to each next; and how an extension line starts and ends.
_FIRST_LANE = 9.0
_LANE = 7.0
_LANES = 22
_GAP = 0.8
_OVERRUN = 1.5
_ABOVE_LINE = 0.75
# What it costs a dimension line to cross each kind of line. A millimetre of extension line costs `_PER_MM`.
_PRICES = {DIMENSION: 250.0, LEADER: 40.0, EXTENSION: 12.0, OUTLINE: 7.0, THIN: 0.5}
_PER_MM = 0.25
# What it costs a label to stand where a later line must pass, outside its ends, on a centre line, or in two halves.
_IN_THE_WAY = 45.0
_OUTSIDE = 10.0
_ON_CENTRE_LINE = 3.0
_SPLIT = 4.0
_LONG_LABEL = 36.0


@dataclass(frozen=True)
class Linear:
    """It measures along `direction`, 1 or 1j, between two `ends`. Each `reach` is where that end's edge lies across it.

    It rather lies to the `side` -1 or +1 across, and only if it `may_lie_inside` does it stand on the view.
    """

    direction: complex
    ends: tuple[float, float]
    reaches: tuple[tuple[float, float], tuple[float, float]]
    label: Label
    datum: str = ""
    side: int = 0
    may_lie_inside: bool = False

    @property
    def length(self) -> float:
        return self.ends[1] - self.ends[0]


class _Search:
    """For one dimension. Its text keeps off the `awaited` x, where later ones will need their extension lines."""

    def __init__(
        self, room: Room, linear: Linear, labels: Sequence[tuple[float, Block]], awaited: Sequence[tuple[float, int]]
    ) -> None:
        self.room = room
        self.linear = linear
        self.labels = labels
        self.awaited = awaited
        self.turn = linear.direction
        self.view = room.view.moved(0, 1 / self.turn)
        # Arrows that have no room between the ends stand outside them.
        self.overhang = 2 * ARROW if linear.length < 2 * ARROW + 1 else 0.0

    def _extension(self, end: int, level: float) -> tuple[complex, complex] | None:
        low, high = self.linear.reaches[end]
        if low - 1e-6 <= level <= high + 1e-6:
            return None
        outward = 1 if level > high else -1
        x = self.linear.ends[end]
        return complex(x, (high if level > high else low) + outward * _GAP), complex(x, level + outward * _OVERRUN)

    def levels(self) -> list[tuple[float, float]]:
        """Each place for the line, with the least that it can cost."""
        linear = self.linear
        found = []
        for side, edge in ((-1, self.view.low.imag), (1, self.view.high.imag)):
            against = 70.0 if linear.side == -side else 0.0
            found += [(against + 2 * lane, edge + side * (_FIRST_LANE + lane * _LANE)) for lane in range(_LANES)]
        if linear.may_lie_inside:
            low = max(reach[0] for reach in linear.reaches)
            high = min(reach[1] for reach in linear.reaches)
            if high - low > 1:
                found += [(8 * abs(share - 0.5), low + share * (high - low)) for share in np.arange(1, 16) / 16]
            for step in np.arange(4.0, 40.0, 3.0):
                found += [
                    (6.0, level)
                    for level in (low - step, high + step)
                    if self.view.low.imag < level < self.view.high.imag
                ]

        def extended(level: float) -> float:
            return sum(max(reach[0] - level, level - reach[1], 0.0) for reach in linear.reaches) / 2

        return sorted((cost + _PER_MM * extended(level), level) for cost, level in found)

    def _line_cost(self, start: float, end: float, level: float) -> float:
        if end - start < 2 * CELL:
            return 0.0
        passed = self.room.along(complex(start, level) * self.turn, complex(end, level) * self.turn)
        return float(running_costs(passed, _PRICES, 0.25)[-1])

    def lines_cost(self, level: float) -> float:
        """Of its line between the ends, its extension lines and its datum's flag."""
        start, end = self.linear.ends
        cost = self._line_cost(start + 0.6, end - 0.6, level)
        if self.overhang:
            cost += self._line_cost(start - self.overhang, start - 0.6, level)
            cost += self._line_cost(end + 0.6, end + self.overhang, level)
        for extension in filter(None, (self._extension(each, level) for each in (0, 1))):
            passed = self.room.along(extension[0] * self.turn, extension[1] * self.turn)
            if (passed & WORDS).any():
                return inf
            # Where it runs on another extension line, the arrows that end there are not crossed.
            entered = (passed[1:] & ~passed[:-1])[passed[1:] & EXTENSION == 0]
            crossed = 12.0 * np.count_nonzero(entered & (DIMENSION | LEADER)) + 2.0 * np.count_nonzero(
                entered & OUTLINE
            )
            cost += crossed + 0.3 * CELL * np.count_nonzero(passed & HATCH)
        return cost

    def _starts(self, width: float) -> Iterator[tuple[float, float]]:
        """Each x at which a label may start, with what it costs."""
        start, end = self.linear.ends
        spare = end - start - width
        if spare > 1.5:
            for share in (0.5, 0.35, 0.65, 0.2, 0.8, 0.08, 0.92, 0.0, 1.0):
                yield 6 * abs(share - 0.5), start + 0.75 + share * (spare - 1.5)
        clear = self.overhang + 1.5 if self.overhang else 2.0
        for step in (0.0, 3.0, 6.0, 10.0, 15.0, 21.0, 28.0, 36.0, 45.0, 60.0, 80.0):
            yield _OUTSIDE + 0.5 * step, end + clear + step
            yield _OUTSIDE + 1 + 0.5 * step, start - clear - step - width

    def text_at(self, level: float, most: float) -> tuple[float, Block] | None:
        """The label in its cheapest place on a line at `level`, if one costs less than `most`."""
        start, end = self.linear.ends
        best = None
        side = 1 if level > self.view.high.imag else -1 if level < self.view.low.imag else 0
        for extra, label in self.labels:
            for cost, left in self._starts(label.box.size.real):
                step = complex(left - label.box.low.real, level)
                box = label.box.moved(step).moved(0, self.turn)
                if cost + extra >= most or not self.room.is_free(box, CENTRE):
                    continue
                right = left + label.box.size.real
                cost += extra + _ON_CENTRE_LINE * (not self.room.is_free(box))
                cost += self._line_cost(end + 0.6, right, level) + self._line_cost(left, start - 0.6, level)
                cost += _IN_THE_WAY * any(
                    left - 1 < x < right + 1 and side * to >= 0 for x, to in self.awaited if side or to
                )
                if cost < most:
                    most = cost
                    best = label, step
        return (most, best[0].moved(best[1])) if best else None

    def flag(self, level: float, box: Box) -> list[Mark] | None:
        """The datum's, in line with the dimension, at an end where the text is not. None if it has no room."""
        if not self.linear.datum:
            return []
        for end, outward in zip(self.linear.ends, (-1, 1), strict=True):
            if (box.low.real < end) if outward < 0 else (box.high.real > end):
                continue
            flag = datum_flag(self.linear.datum, complex(end, level) * self.turn, outward * self.turn)
            near, far = sorted((end + 0.6 * outward, end + 3.4 * outward))
            if self._line_cost(near, far, level) < _PRICES[EXTENSION] and self.room.is_free(Block(flag[2:]).box):
                return flag
        return None

    def draw(self, level: float, label: Block, flag: list[Mark], scale: float) -> None:
        linear = self.linear
        start, end = (complex(each, level) for each in linear.ends)
        box = label.box
        left = min(start.real - self.overhang, box.low.real)
        right = max(end.real + self.overhang, box.high.real)
        inward = -1 if self.overhang else 1
        lines: list[Mark] = [
            stroke([complex(left, level), complex(right, level)], "dimensions"),
            arrow_head(start, -inward, "dimensions"),
            arrow_head(end, inward, "dimensions"),
            *label.marks,
        ]
        extensions = [self._extension(each, level) for each in (0, 1)]
        feet = [extension[0] if extension else tip for extension, tip in zip(extensions, (start, end), strict=True)]
        drawn = [stroke([point * self.turn for point in each], "dimensions") for each in extensions if each]
        lines = moved(lines, 0, self.turn)
        if not self.room.is_free(box.moved(0, self.turn)):
            self.room.break_centre_lines(box.moved(0, self.turn))
        self.room.claim(lines)
        self.room.claim_lines([each.points for each in drawn], EXTENSION)
        self.room.claim_box(box.moved(0, self.turn))
        text = cad_text(linear.label, linear.length / scale)
        self.room.marks.append(Measure(np.array([*feet, start]) * self.turn, self.turn, scale, text, [*lines, *drawn]))
        self.room.draw(flag)
        if flag:
            self.room.claim_box(Block(flag[2:]).box)


def _settings(label: Label, numbers: Numbers | None) -> list[tuple[float, Block]]:
    """The label about a line at y = 0, with what each way costs: all above it, or only the size, with the rest below."""
    whole = typeset(label, numbers).block
    settings = [(0.0, whole.moved(1j * (_ABOVE_LINE - whole.box.low.imag)))]
    if halves := size_and_rest(label[0], numbers):
        size, rest = halves
        above = size.moved(complex(-size.box.middle.real, _ABOVE_LINE - size.box.low.imag))
        below = rest.moved(complex(-rest.box.middle.real, -_ABOVE_LINE - rest.box.high.imag))
        is_long = whole.box.size.real > _LONG_LABEL
        settings.insert(0 if is_long else 1, (0.0 if is_long else _SPLIT, Block([*above.marks, *below.marks])))
    return settings


def place_linear(
    room: Room, linear: Linear, numbers: Numbers | None, scale: float, later: Sequence[Linear] = ()
) -> bool:
    """Draw it where it costs least. False if it has no room. `later` are the dimensions that will follow it."""
    awaited = [(x, each.side) for each in later if each.direction == linear.direction for x in each.ends]
    search = _Search(room, linear, _settings(linear.label, numbers), awaited)
    least = inf
    best = None
    for base, level in search.levels():
        if base >= least:
            break
        cost = base + search.lines_cost(level)
        text = search.text_at(level, least - cost) if cost < least else None
        flag = search.flag(level, text[1].box) if text else None
        if text and flag is not None:
            least = cost + text[0]
            best = level, text[1], flag
    if best:
        search.draw(*best, scale)
    return best is not None


def crossings_in(marks: Sequence[Mark]) -> int:
    """How often a level dimension line crosses an upright one."""
    lines = [Box.around(mark.marks[0].points) for mark in marks if isinstance(mark, Measure) and not mark.is_ordinate]
    level = [line for line in lines if line.size.real > line.size.imag]
    upright = [line for line in lines if line.size.real <= line.size.imag]
    return sum(
        first.low.real < second.low.real < first.high.real and second.low.imag < first.low.imag < second.high.imag
        for first in level
        for second in upright
    )
