"""Finding a place for a label at the end of a leader, and for a balloon."""

from cmath import rect
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from math import inf, radians

from geargen.export.drawing.paper.labels import balloon, typeset
from geargen.export.drawing.paper.marks import Box, Fill, arrow_head, moved, ring, stroke
from geargen.export.drawing.paper.room import (
    ANYTHING,
    CELL,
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
from geargen.export.drawing.paper.tokens import Frame, Label, Numbers

# What it costs a leader to cross each kind of line. A millimetre of its length costs `_PER_MM`.
_PRICES = {DIMENSION: 30.0, LEADER: 50.0, EXTENSION: 5.0, OUTLINE: 1.5, THIN: 0.5}
_PER_MM = 0.5
_ON_THE_VIEW = 14.0
_SHORTEST = 5.0
_STUB = 2.0
_LONGEST_EXTENSION = 48.0
# A leader may cross whatever lies this near its tip, in mm.
_AT_THE_TIP = 1.0
ITEM_RADIUS = 4.0
# Degrees from the surface's normal, each with what it costs. A tolerance frame points square at its face.
_SLANTS = {30: 0.0, 45: 0.0, 60: 2.0, 15: 2.0, 0: 5.0, 72: 6.0}
_SQUARE = {0: 0.0, 30: 8.0, 15: 8.0, 45: 9.0, 60: 11.0, 72: 15.0}


@dataclass(frozen=True)
class Tip:
    """A point that a leader may end on, and the unit normal of the line there. With no normal it ends in a dot."""

    at: complex
    normal: complex = 0j
    # A leader to a circle points at its centre.
    is_radial: bool = False
    # Where the extension line starts that the tip lies on, if it does not lie on the face itself.
    foot: complex | None = None


def _rays(tips: Sequence[Tip], slants: dict[int, float]) -> list[tuple[float, Tip, complex]]:
    """The directions in which a leader may leave each tip, the cheapest first."""
    rays = []
    for tip in tips:
        if not tip.normal:
            rays += [(0.0, tip, rect(1, radians(angle))) for angle in range(8, 360, 15)]
        elif tip.is_radial:
            rays.append((0.0, tip, tip.normal))
        elif tip.foot is not None:
            rays.append((2 + _PER_MM * abs(tip.at - tip.foot) / 2, tip, tip.normal))
        else:
            turns = [(cost, sign * angle) for angle, cost in slants.items() for sign in ((1, -1) if angle else (1,))]
            rays += [(cost, tip, tip.normal * rect(1, radians(angle))) for cost, angle in turns]
    return sorted(rays, key=lambda ray: ray[0])


def _lengths(longest: float) -> Iterator[float]:
    length = _SHORTEST
    while length < longest:
        yield length
        length += min(2 + length / 8, 7)


def _cheapest(
    room: Room,
    rays: Sequence[tuple[float, Tip, complex]],
    boxes_at: Callable[[complex, complex], list[tuple[int, Box]]],
    prices: dict[int, float],
    on_the_view: float,
) -> tuple[Tip, complex, int] | None:
    """The tip, the leader's other end and the side of the label. `boxes_at` gives its room for an end and a direction."""
    least = inf
    best = None
    for base, tip, direction in rays:
        longest = min((least - base) / _PER_MM, abs(room.view.size) + 120)
        costs = None
        for length in _lengths(longest):
            end = tip.at + direction * length
            free = next(((side, box) for side, box in boxes_at(end, direction) if room.is_free(box)), None)
            if not free:
                continue
            if costs is None:
                passed = room.along(tip.at + direction * _AT_THE_TIP, tip.at + direction * longest)
                costs = running_costs(
                    passed if tip.normal else passed & (ANYTHING ^ OUTLINE), prices, 0.25 if tip.normal else 0
                )
            cost = base + _PER_MM * length + costs[min(int((length - _AT_THE_TIP) / CELL), len(costs) - 1)]
            if cost >= least:
                break
            cost += on_the_view * free[1].meets(room.view)
            if cost < least:
                least = cost
                best = tip, end, free[0]
    return best


def _pointer(tip: Tip, end: complex) -> Fill:
    if tip.normal:
        return arrow_head(tip.at, (tip.at - end) / abs(tip.at - end), "leaders")
    return Fill(ring(tip.at, 0.5, "leaders").points, "leaders")


def beyond_face(room: Room, rim: complex, outward: complex, normal: complex) -> list[Tip]:
    """Tips on a line that carries a face on from its `rim`, as far as that runs in free air."""
    foot = rim + 0.8 * outward
    passed = room.along(foot, foot + _LONGEST_EXTENSION * outward)
    is_blocked = passed & (WORDS | HATCH | OUTLINE | LEADER) > 0
    is_blocked |= (passed & DIMENSION > 0) & (passed & EXTENSION == 0)
    free = CELL * (is_blocked.argmax() if is_blocked.any() else len(passed)) - _STUB - 1
    return [Tip(foot + outward * step, normal, foot=foot) for step in range(4, int(free), 3)]


def place_leader(
    room: Room, tips: Sequence[Tip], label: Label, numbers: Numbers | None, *, is_tag: bool = False
) -> bool:
    """Draw it where it costs least. False if it has no room. A tag stays beside its hole, also on the view."""
    labels = {side: typeset(label, numbers, leader_at_right=side < 0) for side in (1, -1)}

    def step_for(side: int, end: complex) -> complex:
        box = labels[side].block.box
        stub = 0.5 if labels[side].has_shelf else _STUB
        return end + side * stub - complex((box.low if side > 0 else box.high).real, labels[side].joint)

    steps = {side: step_for(side, 0j) for side in labels}
    boxes = {side: Box.around([*labels[side].block.box.moved(steps[side]), 0j]) for side in labels}

    def boxes_at(end: complex, direction: complex) -> list[tuple[int, Box]]:
        sides = (side for side in labels if side * direction.real > -1e-6)
        return [(side, Box(boxes[side].low + end, boxes[side].high + end)) for side in sides]

    has_frame = any(isinstance(token, Frame) for row in label for token in row)
    rays = _rays(tips, _SQUARE if has_frame else _SLANTS)
    found = _cheapest(room, rays, boxes_at, _PRICES, 0.0 if is_tag else _ON_THE_VIEW)
    if not found:
        return False
    tip, end, side = found
    chosen = labels[side]
    step = end + steps[side]
    near, far = chosen.reach[::side]
    joint = step + complex(far if chosen.has_shelf else near, chosen.joint)
    room.draw([stroke([tip.at, end, joint], "leaders"), _pointer(tip, end), *moved(chosen.block.marks, step)])
    room.claim_box(boxes[side].moved(end))
    if tip.foot is not None:
        extension = stroke([tip.foot, tip.at + _STUB * (tip.at - tip.foot) / abs(tip.at - tip.foot)], "leaders")
        room.marks.append(extension)
        room.claim_lines([extension.points], EXTENSION)
    return True


def place_balloon(room: Room, tips: Sequence[Tip], text: str) -> bool:
    """An item's number in a circle, clear of the view's parts."""
    box = Box(0j, 0j).grown(ITEM_RADIUS + 0.5)

    def boxes_at(end: complex, direction: complex) -> list[tuple[int, Box]]:
        return [(1, box.moved(end + direction * ITEM_RADIUS))]

    found = _cheapest(room, _rays(tips, _SLANTS), boxes_at, _PRICES | {OUTLINE: 0.3}, 6.0)
    if not found:
        return False
    tip, end, _ = found
    middle = end + (end - tip.at) / abs(end - tip.at) * ITEM_RADIUS
    room.draw([stroke([tip.at, end], "leaders"), _pointer(tip, end), *balloon(text, middle, ITEM_RADIUS)])
    room.claim_box(box.moved(middle).grown(-0.5))
    return True
