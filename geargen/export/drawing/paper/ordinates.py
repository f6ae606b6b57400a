"""Rows of ordinates along the edges of a view: each place is given from one origin, at the end of its own line."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from geargen.export.drawing.paper.labels import cad_text, typeset
from geargen.export.drawing.paper.marks import Block, Measure, moved, stroke
from geargen.export.drawing.paper.room import EXTENSION, Room
from geargen.export.drawing.paper.tokens import Label, Numbers

# In mm from the view's edge: where a line may bend aside, and where it runs straight again and ends.
_BEND = 3.0
_STRAIGHT = 9.0
_END = 11.0
_BETWEEN_LABELS = 1.1
_GAP = 0.8
# An edge goes to the other side of the view if its line is this much shorter there.
_LONG_WAY = 45.0


@dataclass(frozen=True)
class Ordinate:
    """It lies `at` a place along the measured direction, and `reach` is where its edge or its centres lie across that.

    The line of a `centre` passes through them all, and that of an edge starts at the nearest end.
    """

    at: float
    reach: tuple[float, float]
    label: Label
    is_centre: bool = False


def _spread(wanted: Sequence[float], widths: Sequence[float]) -> list[float]:
    """The places nearest the `wanted` ones at which labels of those `widths` keep clear of each other."""
    packed = np.cumsum(widths) - np.array(widths) / 2
    # Neighbours that press on each other move as one, to the mean of where each would be.
    groups: list[list[float]] = []
    for shift in np.array(wanted) - packed:
        groups.append([shift])
        while len(groups) > 1 and np.mean(groups[-2]) > np.mean(groups[-1]):
            groups[-2:] = [groups[-2] + groups[-1]]
    return list(packed + np.concatenate([[np.mean(group)] * len(group) for group in groups]))


def _row(
    room: Room, direction: complex, side: int, row: Sequence[tuple[Ordinate, Block]], origin: float, scale: float
) -> list[Ordinate]:
    view = room.view.moved(0, 1 / direction)
    edge = view.high.imag if side > 0 else view.low.imag
    places = _spread([each.at for each, _ in row], [label.box.size.imag + _BETWEEN_LABELS for _, label in row])
    # A label reads along its line: upward for a place in x, and level for a place in y.
    reading = 1j if direction == 1 else -1j
    left_out = []
    for (ordinate, label), place in zip(row, places, strict=True):
        nearest, farthest = ordinate.reach[::-side]
        start = complex(ordinate.at, farthest if ordinate.is_centre else nearest + side * _GAP)
        end = complex(place, edge + side * _END)
        line = [start, complex(ordinate.at, edge + side * _BEND), complex(place, edge + side * _STRAIGHT), end]
        turned = label.box.moved(0, reading)
        step = end + side * 1j * (turned.size.imag / 2 + _GAP) - turned.middle
        box = turned.moved(step).moved(0, direction)
        if not room.is_free(box):
            left_out.append(ordinate)
            continue
        drawn = stroke([point * direction for point in line], "dimensions")
        room.claim_lines([drawn.points], EXTENSION)
        room.claim_box(box)
        marks = [drawn, *moved(label.marks, step * direction, reading * direction)]
        points = np.array([complex(origin, start.imag), start, end]) * direction
        text = cad_text(ordinate.label, abs(ordinate.at - origin) / scale)
        room.marks.append(Measure(points, direction, scale, text, marks, is_ordinate=True))
    return left_out


def place_ordinates(
    room: Room, direction: complex, ordinates: Sequence[Ordinate], origin: float, numbers: Numbers, scale: float
) -> list[Ordinate]:
    """Below the view or left of it, and on the other side too if one is too short. Gives those that had no room."""
    view = room.view.moved(0, 1 / direction)
    labelled = [(each, typeset(each.label, numbers).block) for each in sorted(ordinates, key=lambda each: each.at)]
    usual = -1 if direction == 1 else 1

    def is_far(ordinate: Ordinate) -> bool:
        to_top = view.high.imag - ordinate.reach[1]
        to_bottom = ordinate.reach[0] - view.low.imag
        return not ordinate.is_centre and usual * (to_top - to_bottom) > _LONG_WAY

    sides = [-usual if is_far(each) else usual for each, _ in labelled]
    if sum(label.box.size.imag + _BETWEEN_LABELS for _, label in labelled) > 0.8 * view.size.real + 2 * _BEND:
        for index, (each, _) in enumerate(labelled):
            nearer_top = sum(each.reach) / 2 - view.middle.imag
            sides[index] = int(np.sign(nearer_top)) if abs(nearer_top) > 0.1 * view.size.imag else (-1) ** index
    rows = {side: [pair for pair, its in zip(labelled, sides, strict=True) if its == side] for side in (-1, 1)}
    return [each for side, row in rows.items() if row for each in _row(room, direction, side, row, origin, scale)]
