"""The taper at a tool's mouth, over which its surface falls back along its own normal. Corners stay sharp."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from math import atan, inf, tau

import numpy as np

from geargen.geometry.numeric import Array
from geargen.geometry.outline import Outline, Segment

_STEP = 1e-6
# In radians: two segments that meet at less than this run into each other smoothly.
_SMOOTH = 1e-3
# No stretch of the outline may lose more than this share of its length to a taper.
_MOST_LOST = 0.4


@dataclass(frozen=True)
class Entry:
    """Over the last `length` of a toothed wall its metal falls back evenly, by `flare` in the end. Both are in mm.

    That is along the normal of a surface with this `twist`. With none, it is in the plane of the section.
    """

    length: float
    flare: float
    twist: float = 0.0

    @property
    def angle(self) -> float:
        """In radians, on each side."""
        return atan(self.flare / self.length)


def _tangents(segment: Segment, t: Array) -> Array:
    steps = segment.at(np.minimum(t + _STEP, 1)) - segment.at(np.maximum(t - _STEP, 0))
    return np.asarray(steps / np.abs(steps))


def _aside(segment: Segment, twist: float, t: Array) -> Array:
    """Outward in the section's plane, and so far that the twisted surface moves by one along its normal."""
    tangents = _tangents(segment, t)
    lever = (segment.at(t).conj() * tangents).real
    return np.asarray(-1j * tangents * np.hypot(1, twist * lever))


def _corner(before: complex, after: complex) -> complex:
    """The one move that takes a corner as far aside as each of its two sides goes."""
    if abs(np.angle(after / before)) < _SMOOTH:
        return (before + after) / 2
    sides = np.array([[before.real, before.imag], [after.real, after.imag]])
    return complex(*np.linalg.solve(sides, [abs(before) ** 2, abs(after) ** 2]))


def _move(segment: Segment, twist: float, corners: tuple[complex, complex], t: Array) -> Array:
    """Each point also slides along the segment, so that its two ends keep up with their corners."""
    at_ends = np.array([0.0, 1.0])
    start, end = (np.array(corners) - _aside(segment, twist, at_ends)) / _tangents(segment, at_ends)
    return np.asarray(_aside(segment, twist, t) + _tangents(segment, t) * (start + t * (end - start)))


def outward_moves(outline: Outline, twist: float) -> list[Callable[[Array], Array]]:
    """For each segment of a period: where its points go for each mm by which the surface moves outward."""
    period = outline.period
    pitch = np.exp(1j * tau / outline.count)
    starts, ends = np.transpose([_aside(segment, twist, np.array([0.0, 1.0])) for segment in period])
    corners = [_corner(before, after) for before, after in zip([ends[-1] / pitch, *ends[:-1]], starts, strict=True)]
    corners.append(corners[0] * pitch)
    return [partial(_move, segment, twist, (corners[k], corners[k + 1])) for k, segment in enumerate(period)]


def largest_flare(outline: Outline, twist: float, direction: int) -> float:
    """Beyond it a fillet or a land would close up. `direction` is +1 if the surface moves outward, and -1 if inward."""
    t = np.linspace(0, 1, 33)
    fastest = 0.0
    for segment, move in zip(outline.period, outward_moves(outline, twist), strict=True):
        fastest = max(fastest, float((-direction * np.diff(move(t)) / np.diff(segment.at(t))).real.max()))
    return _MOST_LOST / fastest if fastest else inf


def tapered_volume(outline: Outline, entry: Entry) -> float:
    """The metal that the taper takes away, in mm³."""
    t = np.linspace(0, 1, 33)
    middles = (t[1:] + t[:-1]) / 2
    strips = (np.abs(np.diff(each.at(t))) @ np.abs(_aside(each, entry.twist, middles)) for each in outline.period)
    return outline.count * float(sum(strips)) * entry.flare * entry.length / 2
