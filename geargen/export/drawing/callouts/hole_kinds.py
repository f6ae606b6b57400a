"""Holes that are alike, and the words of their callout."""

from dataclasses import dataclass, replace

import numpy as np

from geargen.export.drawing.callouts.stacks import Stack, Step
from geargen.export.drawing.callouts.subject import Subject
from geargen.export.drawing.paper.tokens import Frame, Gauged, Row, Size, Token, demand_rows, number
from geargen.geometry.flats import flats_at
from geargen.model.dimension import Dimension
from geargen.model.features.plain import TappedHoles
from geargen.model.statement import Tie
from geargen.model.tolerancing.demands import seat_length

# The usual class of a tapped hole, from ISO 965.
_THREAD_CLASS = "6H"


@dataclass(frozen=True)
class HoleKind:
    """Holes that are alike, and are called out from one side."""

    axis: int
    side: int
    stacks: list[Stack]
    rows: list[Row]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(step.feature.name for stack in self.stacks for step in stack.steps))

    @property
    def is_exact(self) -> bool:
        """A position tolerance holds its places, and no tolerance of length."""
        return any(
            isinstance(token, Frame) and token.tolerance.kind == "position" for row in self.rows for token in row
        )

    @property
    def label(self) -> list[Row]:
        """The inspection sheet says how many there are to measure."""
        count = len(self.stacks)
        if count == 1:
            return list(self.rows)

        def counted(token: Token) -> Token:
            if isinstance(token, Size | Gauged | Frame):
                return replace(token, name=f"{count}x {token.name}")
            return token

        first, *others = ([counted(token) for token in row] for row in self.rows)
        return [[f"{count}x", *first], *others]

    @property
    def depth_ties(self) -> tuple[Tie, ...]:
        floors = [(stack, *floor) for stack in self.stacks for step in stack.steps for floor in step.floors.items()]
        return tuple(Tie(self.axis, stack.mouth(side), level) for stack, side, level in floors)


def _depth(subject: Subject, stack: Stack, step: Step, side: int) -> Size:
    levels = stack.mouth(side), step.floors[side]
    seats = [seat for level in levels for seat in flats_at(subject.specification.seats, stack.axis, level)[:1]]
    depth = seat_length(*seats) if len(seats) == 2 else Dimension(abs(levels[0] - levels[1]))
    return Size(f"{step.feature.name}, depth", depth)


def _step_rows(subject: Subject, stack: Stack, step: Step, side: int) -> list[Row]:
    feature = step.feature
    extent: list[Token] = ["through" if len(stack.open_sides) == 2 else "through one wall"]
    for facing in step.floors:
        extent = ["x", _depth(subject, stack, step, facing), "deep" if facing == side else "deep from the far side"]
    if not isinstance(feature, TappedHoles):
        is_wider = step.floors and any(each.feature.diameter.nominal < feature.diameter.nominal for each in stack.steps)
        size = Size(feature.name, feature.diameter, "Ø")
        return [[*(["counterbore"] if is_wider else []), size, *extent]]
    thread = Gauged(feature.name, f"{feature.thread}-{_THREAD_CLASS}")
    if not step.floors and feature.thread_depth >= step.wall[1] - step.wall[0] - 1e-6:
        return [[thread, *extent]]
    return [[thread, f"x {number(feature.thread_depth)} deep"], [f"drill Ø{number(feature.diameter.nominal)}", *extent]]


def _rows(subject: Subject, stack: Stack, side: int) -> list[Row]:
    """The thread or the narrowest step first, each with its finish; and then the finest tolerance of them all."""
    steps = sorted(
        stack.steps, key=lambda step: (not isinstance(step.feature, TappedHoles), step.feature.diameter.nominal)
    )
    rows: list[Row] = []
    frames: list[Frame] = []
    for step in steps:
        own = _step_rows(subject, stack, step, side)
        asked = demand_rows(step.feature.name, subject.specification.of(step.feature.name))
        frames += [row[0] for row in asked if isinstance(row[0], Frame)]
        rows += own + [row for row in asked if not isinstance(row[0], Frame)]
    return rows + [[frame] for frame in sorted(frames, key=lambda frame: (not frame.datum, frame.tolerance.value))[:1]]


def is_coaxial(subject: Subject, stack: Stack) -> bool:
    """It lies on the axis of a turned part."""
    return subject.form.is_turned and stack.axis == 2 and not stack.center.any()


def is_shown_in_section(subject: Subject, stack: Stack) -> bool:
    """A turned part's own bore is, unless it is only drilled and tapped."""
    is_tapped = any(isinstance(step.feature, TappedHoles) for step in stack.steps)
    return not is_tapped and (stack.is_a_bore or is_coaxial(subject, stack))


def kinds_of(subject: Subject) -> list[HoleKind]:
    """Of all the holes that a section does not dimension."""
    kinds: dict[tuple[object, ...], HoleKind] = {}
    stacks = [stack for stack in subject.stacks if not is_shown_in_section(subject, stack)]
    forced = [(stack.axis, *stack.sides) for stack in stacks if len(stack.sides) == 1]
    for stack in stacks:
        side = max(
            stack.sides, key=lambda side: (forced.count((stack.axis, side)), (stack.axis, side) == subject.front, side)
        )
        rows = _rows(subject, stack, side)
        # On a turned part, a callout also gives the circle, or else the place along the axis.
        radius = round(float(np.linalg.norm(stack.center)), 3) if subject.form.is_turned and stack.axis == 2 else 0
        is_datum = any(subject.specification.of(step.feature.name).datum for step in stack.steps)
        key = stack.axis, side, radius, is_datum, *(str(token) for row in rows for token in row)
        kinds.setdefault(key, HoleKind(stack.axis, side, [], rows)).stacks.append(stack)
    return list(kinds.values())
