"""A part's holes as a machinist sees them: all the steps on one line together, and the side that they are cut from."""

from dataclasses import dataclass

import numpy as np

from geargen.export.drawing.traces import wall_of
from geargen.geometry.flats import axis_of, flats_at
from geargen.geometry.numeric import Array
from geargen.model.conventional import Form
from geargen.model.features.plain import Drilled, TappedHoles

# In mm: steps whose travels come this near are one hole.
_TOUCHING = 1e-3


@dataclass(frozen=True)
class Step:
    """One feature's share of a hole. `wall` and `floors` are coordinates along the part's axis.

    `floors` are by the side, -1 or +1, that they look to.
    """

    feature: Drilled
    travel: tuple[float, float]
    wall: tuple[float, float]
    floors: dict[int, float]


@dataclass(frozen=True, eq=False)
class Stack:
    """A hole along an `axis` of the part through `center`. A drill can reach it from its `open_sides`."""

    axis: int
    center: Array
    steps: tuple[Step, ...]
    open_sides: tuple[int, ...]

    @property
    def sides(self) -> tuple[int, ...]:
        """Those from which it may be called out: where it is tapped from, or where its floors look."""
        for step in self.steps:
            if isinstance(step.feature, TappedHoles):
                return (-int(np.sign(step.feature.place.frame[self.axis, 2])),)
        looking = {side for step in self.steps for side in step.floors}
        return tuple(sorted(looking)) or self.open_sides or (-1, 1)

    def mouth(self, side: int) -> float:
        """Where it begins on one side."""
        return side * max(side * end for step in self.steps for end in step.wall)

    @property
    def is_a_bore(self) -> bool:
        """It has so many steps, or such a groove, that only a section can show them."""
        return len(self.steps) > 2 or any(len(step.floors) > 1 for step in self.steps)


def _hits(corners: Array, axis: int, point: Array) -> Array:
    """The coordinates at which a line along `axis` passes through triangles."""
    offsets = np.delete(corners - point, axis, axis=2) @ [1, 1j]
    areas = (np.roll(offsets, -1, axis=1).conj() * np.roll(offsets, -2, axis=1)).imag
    is_hit = (areas > 0).all(axis=1) | (areas < 0).all(axis=1)
    return np.asarray((areas * corners[..., axis])[is_hit].sum(axis=1) / areas[is_hit].sum(axis=1))


def _beside(center: Array, axis: int, radius: float, angle: float) -> Array:
    return np.asarray(center + np.insert(radius * np.array([np.cos(angle), np.sin(angle)]), axis, 0.0))


def _floors(form: Form, axis: int, center: Array, radius: float, travel: tuple[float, float]) -> dict[int, float]:
    """A floor reaches out to the hole's wall."""
    probes = [_beside(center, axis, 0.997 * radius, angle) for angle in np.arange(0.3, 6.3, 0.785)]
    floors = {}
    for facing, level in zip((1, -1), travel, strict=True):
        flats = [flat for flat in flats_at(form.flats, axis, level) if flat.facing == facing]
        if flats and any(len(_hits(form.flats[flats[0]], axis, probe)) for probe in probes):
            floors[facing] = level
    return floors


def _steps_by_line(form: Form) -> dict[tuple[float, ...], list[Step]]:
    """By their axis and their centre. A hole that is skew, or that cuts only air, is left out."""
    lines: dict[tuple[float, ...], list[Step]] = {}
    for feature in (each for each in form.part.features if isinstance(each, Drilled)):
        along = axis_of(feature.place.frame[:3, 2])
        for center, point in zip(feature.centers, feature.points, strict=True):
            wall = wall_of(form, feature, center)
            if not along or not wall:
                continue
            axis, sign = along
            (low, high), (first, last) = (
                sorted(point[axis] + sign * z for z in pair) for pair in ((feature.low, feature.high), wall)
            )
            point[axis] = 0.0
            floors = _floors(form, axis, point, feature.diameter.nominal / 2, (low, high))
            step = Step(feature, (low, high), (round(first, 5), round(last, 5)), floors)
            lines.setdefault((axis, *(point.round(5) + 0.0)), []).append(step)
    return lines


def stacks_of(form: Form) -> list[Stack]:
    """In the order of their first features."""
    corners = form.mesh.points[form.mesh.faces]
    stacks = []
    for (number, *point), steps in _steps_by_line(form).items():
        axis = int(number)
        center = np.array(point)
        groups: list[list[Step]] = []
        for step in sorted(steps, key=lambda step: step.travel):
            if not groups or step.travel[0] > max(each.travel[1] for each in groups[-1]) + _TOUCHING:
                groups.append([])
            groups[-1].append(step)
        hits = _hits(corners, axis, _beside(center, axis, 0.013, 0.3))
        for group in groups:
            ends = {-1: min(step.wall[0] for step in group), 1: max(step.wall[1] for step in group)}
            open_sides = tuple(side for side, end in ends.items() if not (side * (hits - end) > -_TOUCHING).any())
            stacks.append(Stack(axis, center, tuple(sorted(group, key=steps.index)), open_sides))
    return stacks
