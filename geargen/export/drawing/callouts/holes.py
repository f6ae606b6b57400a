"""What a drawing says of holes: a callout for each kind, and their places on a circle, by ordinates or in a table."""

from collections.abc import Sequence
from dataclasses import replace
from math import degrees, tau
from string import ascii_lowercase

import numpy as np

from geargen.export.drawing.callouts.grooves import groove_needs
from geargen.export.drawing.callouts.hole_kinds import HoleKind, is_coaxial, is_shown_in_section, kinds_of
from geargen.export.drawing.callouts.stacks import Stack
from geargen.export.drawing.callouts.subject import Subject
from geargen.export.drawing.needs import Leader, Level, Line, Listing, Need, Sight, Witness, box_of, cylinder_box, unit
from geargen.export.drawing.paper.tables import Cell, Table
from geargen.export.drawing.paper.tokens import Frame, Row, Size, number
from geargen.export.drawing.pictures import Trace
from geargen.export.drawing.traces import is_outside
from geargen.geometry.flats import AXIS_NAMES
from geargen.geometry.numeric import Array
from geargen.model.dimension import Dimension
from geargen.model.features.plain import Drilled, HolePattern
from geargen.model.statement import Tie

# A view with more holes or more kinds of hole than this gets a table.
_MOST_HOLES = 12
_MOST_KINDS = 4
# Where a leader may meet a circle, in radians: between its centre lines.
_TIP_ANGLES = np.radians([45, 135, 225, 315, 25, 65, 115, 155, 205, 245, 295, 335])


def _rim(stack: Stack, side: int) -> tuple[Array, Array]:
    """Points on its widest circle that shows from one side, and their normals."""
    facing = [step for step in stack.steps if -side not in step.floors] or stack.steps
    radius = max(step.feature.diameter.nominal for step in facing) / 2
    normals = np.insert(np.column_stack([np.cos(_TIP_ANGLES), np.sin(_TIP_ANGLES)]), stack.axis, 0.0, axis=1)
    return stack.center + stack.mouth(side) * unit(stack.axis) + radius * normals, normals


def _leader(
    kind: HoleKind, stacks: Sequence[Stack], label: Sequence[Row], ties: Sequence[Tie] = (), *, is_tag: bool = False
) -> Leader:
    points, normals = (
        np.concatenate(each) for each in zip(*(_rim(stack, kind.side) for stack in stacks[:8]), strict=True)
    )
    return Leader(
        features=kind.names,
        label=label,
        points=points,
        normals=normals,
        sight=Sight(along=kind.axis, sign=kind.side),
        ties=tuple(ties),
        is_radial=True,
        is_tag=is_tag,
    )


def _place_ties(subject: Subject, kind: HoleKind) -> list[Tie]:
    origin = subject.specification.origin
    return [
        Tie(axis, origin[axis], stack.center[axis]) for stack in kind.stacks for axis in range(3) if axis != kind.axis
    ]


def _on_circle(subject: Subject, kind: HoleKind) -> list[Need]:
    """Angles count from +X towards +Y."""
    radius = float(np.linalg.norm(kind.stacks[0].center))
    angles = sorted(round(degrees(np.arctan2(stack.center[1], stack.center[0])), 3) % 360 for stack in kind.stacks)
    is_even = len(angles) > 1 and np.allclose(np.diff(angles), 360 / len(angles), atol=5e-3)
    listed = [f"{number(angle, 2)}°" for angle in angles]
    where = f"equally spaced, from {listed[0]}" if is_even else f"at {', '.join(listed)}"
    circle = Size(f"{kind.names[0]}, circle", Dimension(2 * radius), "Ø", is_exact=kind.is_exact)
    label = kind.label
    label.insert(len(label) - isinstance(label[-1][0], Frame), ["on", circle, where])
    needs: list[Need] = [_leader(kind, kind.stacks, label, [*kind.depth_ties, *_place_ties(subject, kind)])]
    if radius < np.abs(subject.form.box[:, :2]).max():
        turns = np.linspace(0, tau, 129)
        points = radius * np.column_stack([np.cos(turns), np.sin(turns), 0 * turns])
        needs.append(Line(features=(), points=points, trace=Trace("centre", points), sight=needs[0].sight))
    return needs


def _bite(subject: Subject, kind: HoleKind) -> list[Need]:
    """A round cut whose centre lies off the part."""
    (stack,) = kind.stacks
    radius = stack.steps[0].feature.diameter.nominal / 2
    towards = (
        np.angle(-complex(*stack.center[:2]))
        + np.array([0.0, 0.2, -0.2]) * np.abs(subject.form.box[:, :2]).max() / radius
    )
    normals = np.column_stack([np.cos(towards), np.sin(towards), 0 * towards])
    x, y, _ = map(number, stack.center)
    label = [[f"R{number(radius)} through"], [f"about X = {x}, Y = {y}"]]
    leader = _leader(kind, kind.stacks, label, _place_ties(subject, kind))
    return [replace(leader, points=stack.center + radius * normals, normals=-normals, is_radial=False)]


def _in_side_view(subject: Subject, kind: HoleKind) -> list[Need]:
    """A hole in the end of a turned part, or one that is drilled towards its axis."""
    first = kind.stacks[0]
    radius = first.steps[0].feature.diameter.nominal / 2
    sight = Sight(across=2)
    label = kind.label
    needs: list[Need] = []
    if kind.axis == 2:
        normals = np.array([unit(0), -unit(0), unit(1), -unit(1)])
        points = (first.mouth(kind.side) - kind.side * 0.3 * radius) * unit(2) - radius * normals
        normals = (normals * 0.6 + kind.side * unit(2)) / np.hypot(0.6, 1)
    else:
        mouths = [stack.center + stack.mouth(kind.side) * unit(kind.axis) for stack in kind.stacks]
        slants = [np.cos(angle) * unit(2) + np.sin(angle) * unit(1 - kind.axis) for angle in _TIP_ANGLES[:4]]
        points = np.array(
            [point for mouth in mouths for point in (mouth, *(mouth + radius * slant for slant in slants))]
        )
        normals = np.array([kind.side * unit(kind.axis), *slants] * len(mouths))
        for mouth in mouths:
            witness = Witness(mouth[2], box_of(mouth))
            needs.append(Level(features=kind.names, axis=2, witness=witness, sight=sight, is_centre=True))
        label = [*label, [f"on the side {'+' if kind.side > 0 else '-'}{AXIS_NAMES[kind.axis]}"]]
    leader = Leader(
        features=kind.names,
        label=label,
        points=points,
        normals=normals,
        sight=sight,
        ties=kind.depth_ties,
        is_seen=False,
    )
    return [leader, *needs]


def _by_ordinates(subject: Subject, kind: HoleKind) -> list[Need]:
    leader = _leader(kind, kind.stacks, kind.label, kind.depth_ties)
    if len(kind.stacks[0].sides) > 1:
        leader = replace(leader, sight=Sight(along=kind.axis))
    return [leader] + [
        Level(
            features=kind.names,
            axis=axis,
            witness=Witness(stack.center[axis], box_of(stack.center)),
            sight=leader.sight,
            is_centre=True,
            is_exact=kind.is_exact,
            beside=leader,
        )
        for stack in kind.stacks
        for axis in range(3)
        if axis != kind.axis
    ]


def _by_table(subject: Subject, kinds: Sequence[HoleKind], letters: Sequence[str]) -> list[Need]:
    """Each hole bears a tag: the letter of its kind, and its own number."""
    axes = [axis for axis in range(3) if axis != kinds[0].axis]
    origin = subject.specification.origin
    needs: list[Need] = []
    rows: list[list[Cell]] = []
    for kind, letter in zip(kinds, letters, strict=True):
        stacks = sorted(kind.stacks, key=lambda stack: tuple(stack.center.round(3)))
        tags = [f"{letter}{count}" for count in range(1, len(stacks) + 1)]
        needs += [_leader(kind, [stack], [[tag]], is_tag=True) for stack, tag in zip(stacks, tags, strict=True)]
        # The words of a callout stand beside its first hole.
        for count, (stack, tag) in enumerate(zip(stacks, tags, strict=True)):
            places = (Size("", Dimension(stack.center[axis] - origin[axis]), is_exact=kind.is_exact) for axis in axes)
            rows.append([tag, *([[place]] for place in places), [] if count else [[kind.names[0]], *kind.label]])
    title = f"Holes seen from {'+' if kinds[0].side > 0 else '-'}{AXIS_NAMES[kinds[0].axis]}"
    table = Table(title, rows, ["Hole", *(AXIS_NAMES[axis] for axis in axes), "Size"], spans_last=True)
    ties = tuple(tie for kind in kinds for tie in (*kind.depth_ties, *_place_ties(subject, kind)))
    return [*needs, Listing(features=tuple(name for kind in kinds for name in kind.names), table=table, ties=ties)]


def _in_section(subject: Subject, stack: Stack) -> list[Need]:
    needs: list[Need] = []
    axis = stack.axis
    for step in stack.steps:
        feature = step.feature
        radius = feature.diameter.nominal / 2
        if len(step.floors) > 1 and isinstance(feature, HolePattern) and feature.purpose:
            beside = [
                each for each in stack.steps if each is not step and each.travel[0] <= step.travel[0] <= each.travel[1]
            ]
            mouth = max((each.feature.diameter.nominal for each in beside), default=0.95 * 2 * radius)
            needs += groove_needs(
                subject, feature.name, feature.diameter, mouth, step.travel, feature.purpose, stack.center, axis
            )
            continue
        size = Size(feature.name, feature.diameter, "Ø")
        needs += subject.cylinder(feature.name, [size], radius, step.wall, is_hole=True, center=stack.center, axis=axis)
        for level in step.floors.values():
            needs += subject.faces(feature.name, axis, [level], cylinder_box(axis, stack.center, radius, level, level))
    if not is_coaxial(subject, stack):
        names = tuple(step.feature.name for step in stack.steps)
        on_axis = box_of(*(stack.center + stack.mouth(side) * unit(axis) for side in (-1, 1)))
        is_exact = any(subject.specification.of(name).tolerance for name in names)
        for other in (other for other in range(3) if other != axis):
            witness = Witness(stack.center[other], on_axis)
            needs.append(
                Level(
                    features=names,
                    axis=other,
                    witness=witness,
                    sight=Sight(across=other),
                    is_centre=True,
                    is_exact=is_exact,
                )
            )
    return needs


def _tag_letters(count: int) -> list[str]:
    return [ascii_lowercase[index % 26] * (index // 26 + 1) for index in range(count)]


def holes(feature: Drilled, subject: Subject) -> list[Need]:
    """Features share holes and tables, so a part's first drilled feature speaks for them all."""
    if feature is not next(each for each in subject.part.features if isinstance(each, Drilled)):
        return []
    needs = [
        need for stack in subject.stacks if is_shown_in_section(subject, stack) for need in _in_section(subject, stack)
    ]
    kinds = kinds_of(subject)
    if subject.form.is_turned:
        for kind in kinds:
            is_on_face = kind.axis == 2 and kind.stacks[0].center.any()
            is_a_bite = len(kind.stacks) == 1 and is_outside(subject.form, kind.stacks[0].center, unit(kind.axis))
            needs += (_in_side_view if not is_on_face else _bite if is_a_bite else _on_circle)(subject, kind)
        return needs
    letters = _tag_letters(len(kinds))
    for view in dict.fromkeys((kind.axis, kind.side) for kind in kinds):
        seen = [kind for kind in kinds if (kind.axis, kind.side) == view]
        if len(seen) > _MOST_KINDS or sum(len(kind.stacks) for kind in seen) > _MOST_HOLES:
            needs += _by_table(subject, seen, letters[: len(seen)])
            letters = letters[len(seen) :]
        else:
            needs += [need for kind in seen for need in _by_ordinates(subject, kind)]
    return needs
