"""One view at one scale, while its dimensions, leaders and captions find their places."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from geargen.export.drawing.needs import Leader, Level, Line, Need, Span, unit
from geargen.export.drawing.paper.leaders import Tip, beyond_face, place_leader
from geargen.export.drawing.paper.marks import (
    LARGE,
    TEXT,
    Block,
    Box,
    Layer,
    Mark,
    arrow_head,
    centred,
    moved,
    ring,
    stroke,
)
from geargen.export.drawing.paper.measures import Linear, place_linear
from geargen.export.drawing.paper.ordinates import Ordinate, place_ordinates
from geargen.export.drawing.paper.room import HATCH, Room
from geargen.export.drawing.paper.tokens import Numbers
from geargen.export.drawing.parts.views import reach_of, tips_of
from geargen.export.drawing.pictures import Picture
from geargen.geometry.flats import AXIS_NAMES, SAME_LEVEL

# In mm of paper: the thick end of a cutting plane, its arrow, and the arrows that name the axes.
_PLANE_END = 5.0
_PLANE_ARROW = 7.0
_AXIS_ARROW = 7.0
_SMALLEST_RING = 2.5


def _measured(direction: complex) -> complex:
    """Paper's x or y, whichever way the part's axis runs along it."""
    return 1 if direction.real else 1j


class Annotated:
    """`left_out` are the needs that found no room."""

    def __init__(
        self, picture: Picture, scale: float, numbers: Numbers | None, stray: float = 1e-3, weight: Layer = "outline"
    ) -> None:
        self.picture = picture
        self.scale = scale
        self.numbers = numbers
        self.room = Room(Box(picture.box.low * scale, picture.box.high * scale))
        self.room.draw(picture.marks(scale, stray, weight))
        self.left_out: list[Need] = []

    @property
    def block(self) -> Block:
        return Block(list(self.room.marks))

    def _place(self, axis: int, level: float) -> float:
        direction = self.picture.direction(axis)
        return (level * self.scale * direction / _measured(direction)).real

    def _reach(self, need: Span | Level, end: int = 0) -> tuple[float, float]:
        witness = need.ends[end] if isinstance(need, Span) else need.witness
        reach = reach_of(self.picture, need.axis, witness, must_show=False)
        assert reach
        return reach[0] * self.scale, reach[1] * self.scale

    def linear(self, span: Span, side: int = 0) -> Linear:
        """`side` is the one on which it would rather lie: -1 for below or right, +1 for above or left."""
        first, second = sorted(
            (self._place(span.axis, end.level), self._reach(span, index)) for index, end in enumerate(span.ends)
        )
        direction = _measured(self.picture.direction(span.axis))
        return Linear(
            direction, (first[0], second[0]), (first[1], second[1]), span.label, span.datum, side, span.may_lie_inside
        )

    def spans(self, spans: Sequence[tuple[Span, int]]) -> None:
        """Each with its side. Short ones come before long ones, and those that may stand on the view come last."""
        linears = sorted(
            ((self.linear(*each), each[0]) for each in spans), key=lambda pair: (pair[0].may_lie_inside, pair[0].length)
        )
        for index, (linear, span) in enumerate(linears):
            later = [each for each, _ in linears[index + 1 :]]
            if not place_linear(self.room, linear, self.numbers, self.scale, later):
                self.left_out.append(span)

    def ordinates(self, levels: Sequence[Level], origin: Sequence[float]) -> None:
        """Places that coincide share one line. Each row has a zero."""
        assert self.numbers
        for axis in sorted({level.axis for level in levels}):
            direction = _measured(self.picture.direction(axis))
            zero = self._place(axis, origin[axis])
            across = self.room.view.moved(0, 1 / direction)
            rows: dict[tuple[float, bool], tuple[Ordinate, list[Level]]] = {}
            for level in (level for level in levels if level.axis == axis):
                at = self._place(axis, level.witness.level)
                has_limits = any(getattr(token, "has_limits", False) for token in level.label[0])
                key = round(at / self.scale / SAME_LEVEL / 5), has_limits
                new = Ordinate(at, self._reach(level), level.label, level.is_centre)
                known, sharing = rows.get(key, (new, []))
                reach = min(known.reach[0], new.reach[0]), max(known.reach[1], new.reach[1])
                label = new.label if level.is_exact else known.label
                rows[key] = (
                    replace(known, reach=reach, label=label, is_centre=known.is_centre or new.is_centre),
                    [*sharing, level],
                )
            ordinates = [ordinate for ordinate, _ in rows.values()]
            if all(abs(each.at - zero) > 1e-3 for each in ordinates):
                line = [complex(zero, across.low.imag) * direction, complex(zero, across.high.imag) * direction]
                self.room.draw([stroke(line, "centre")])
                ordinates.append(Ordinate(zero, (across.low.imag, across.high.imag), [["0"]]))
            crowded = place_ordinates(self.room, direction, ordinates, zero, self.numbers, self.scale)
            self.left_out += [level for ordinate, sharing in rows.values() if ordinate in crowded for level in sharing]

    def line(self, line: Line) -> None:
        self.room.draw([stroke(self.picture.flat(line.points) * self.scale, line.trace.layer)])

    def _beyond(self, leader: Leader) -> list[Tip]:
        """For the face of a turned part."""
        if not leader.rim:
            return []
        along = self.picture.direction(2)
        on_axis = complex(self.picture.flat(leader.points[0] * unit(2))) * self.scale
        sides = (1j * along, -1j * along)
        normal = along * leader.normals[0, 2]
        return [
            tip
            for side in sides
            for tip in beyond_face(self.room, on_axis + side * leader.rim * self.scale, side, normal)
        ]

    def leaders(self, leaders: Sequence[Leader]) -> None:
        """Tags come first, since they must stay beside their holes; and then those with the fewest tips."""
        seen = [(leader, *tips_of(leader, self.picture, must_show=False)) for leader in leaders]
        for leader, points, normals in sorted(seen, key=lambda each: (not each[0].is_tag, len(each[1]))):
            tips = [
                Tip(complex(at) * self.scale, complex(normal), leader.is_radial)
                for at, normal in zip(points, normals, strict=True)
            ]
            tips += self._beyond(leader)
            turnable = [replace(tip, is_radial=False) for tip in tips[:4]] if leader.is_radial else []
            for choice in (tips, turnable):
                if place_leader(self.room, choice, leader.label, self.numbers, is_tag=leader.is_tag):
                    break
            else:
                self.left_out.append(leader)

    def ring_detail(self, center: complex, reach: float) -> tuple[complex, float]:
        """Draw the circle around a detail. Gives its middle and its radius on paper."""
        radius = max(reach * self.scale, _SMALLEST_RING)
        self.room.draw([ring(center * self.scale, radius, "thin")])
        return center * self.scale, radius

    def letter_detail(self, middle: complex, radius: float, letter: str) -> bool:
        """At the end of a short leader."""
        normals = np.exp(1j * np.radians([60, 120, 40, 140, 80, 100, 20, 160, 240, 300, 220, 320]))
        tips = [Tip(middle + radius * normal, normal, is_radial=True) for normal in normals.tolist()]
        return place_leader(self.room, tips, [[letter]], None, is_tag=True)

    def _first_free(self, marks: Sequence[Mark], steps: Sequence[complex], but_for: int = 0) -> bool:
        box = Block(marks).box
        for step in steps:
            if self.room.is_free(box.moved(step), but_for):
                self.room.draw(moved(marks, step))
                self.room.claim_box(box.moved(step))
                return True
        return False

    def cutting_plane(self, point: complex, looking: complex, letter: str) -> None:
        """Its two ends, clear of all else. `point` is on its trace, and the section looks along the unit `looking`."""
        view = self.room.view
        for along in (1j * looking, -1j * looking):
            start = point * self.scale
            edge = start + along * max(((corner - start) / along).real for corner in view.corners)
            tail = _PLANE_END * 0.6 * along - _PLANE_ARROW * looking
            marks: list[Mark] = [
                stroke([0j, _PLANE_END * along], "outline"),
                stroke([tail, _PLANE_END * 0.6 * along], "symbols"),
                arrow_head(_PLANE_END * 0.6 * along, looking, "symbols", 3.2),
                centred(letter, tail + 1.5 * looking + along * (2.2 + 1.2 * len(letter)), LARGE),
            ]
            self._first_free(marks, [edge + along * step for step in np.arange(3.0, 200.0, 1.5)])

    def axes(self) -> None:
        """Two arrows that name the part's axes, off a corner of the view."""
        marks: list[Mark] = []
        for axis in range(3):
            if direction := self.picture.direction(axis):
                tip = _AXIS_ARROW * direction
                marks += [stroke([0j, tip], "symbols"), arrow_head(tip, direction, "symbols", 2.0)]
                marks.append(centred(AXIS_NAMES[axis], tip + 2.4 * direction))
        box = Block(marks).box
        pairs = list(
            zip(self.room.view.corners, np.roll(box.corners, 2), (-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j), strict=True)
        )
        self._first_free(
            marks,
            [corner - own + outward * step for step in np.arange(2.0, 90.0, 2.0) for corner, own, outward in pairs],
            HATCH,
        )

    def caption(self, text: str, remark: str = "") -> None:
        """Above all that the view has."""
        top = complex(self.room.view.middle.real, self.block.box.high.imag + 4)
        lines = [centred(remark, top, TEXT)] if remark else []
        self.room.marks += [*lines, centred(text, top + 1j * (5.5 if remark else 1), LARGE)]
