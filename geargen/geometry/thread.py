"""A thread's surface, unrolled: a map of convex cells over angle and height, on each of which the radius is linear.

Cut ends, chamfers and run-outs are only straight cuts through those cells, so no boolean is ever needed.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, floor, pi, tan, tau

import numpy as np

Point = tuple[float, float]  # angle, z
Limit = tuple[float, float, float]  # z, least radius, greatest radius
_NEAR = 1e-7


@dataclass(frozen=True, kw_only=True)
class Ridge:
    """A trapezoid that winds about Z, centred on +X at z = 0: a screw's thread, or a nut's groove.

    `half_width` is axial, at `outer_radius`. `lead` is negative for left hand.
    """

    inner_radius: float
    outer_radius: float
    half_width: float
    flank_angle: float
    pitch: float
    lead: float

    @property
    def corners(self) -> list[Point]:
        """One pitch of the axial section as (z, radius), from the crest's lower corner to the next crest's."""
        foot = self.half_width + (self.outer_radius - self.inner_radius) * tan(self.flank_angle)
        heights = -self.half_width, self.half_width, foot, self.pitch - foot, self.pitch - self.half_width
        outer = self.outer_radius
        inner = self.inner_radius
        return list(zip(heights, (outer, outer, inner, inner, outer), strict=True))

    def volume(self, limits: Sequence[Limit]) -> float:
        """Enclosed by the ridge where `limits` hold its radius. Every transverse section meets the whole profile."""
        heights, radii = np.transpose(self.corners)
        radius = np.interp(heights[0] + self.pitch * (np.arange(2000) + 0.5) / 2000, heights, radii)
        share = (np.arange(200) + 0.5) / 200
        total = 0.0
        for a, b in pairwise(np.array(limits)):
            _, least, most = (a + np.outer(share, b - a)).T[..., None]
            total += pi * float((np.clip(radius, least, most) ** 2).mean()) * (b[0] - a[0])
        return total


@dataclass(frozen=True)
class Band:
    """A strip on which the radius runs from `low` to `high`, each (z, radius), and which climbs `rise` a radian."""

    low: Point
    high: Point
    rise: float

    def share(self, point: Point) -> float:
        """How far across the strip a point lies, from 0 to 1."""
        return (point[1] - self.rise * point[0] - self.low[0]) / (self.high[0] - self.low[0])

    def radius(self, point: Point) -> float:
        """Of the surface at a point."""
        return self.low[1] + self.share(point) * (self.high[1] - self.low[1])


@dataclass(frozen=True)
class Cell:
    """A convex piece of one band, within one sector of half a turn."""

    band: Band
    sector: Point
    corners: list[Point]


def _split(corners: list[Point], level: Callable[[Point], float]) -> tuple[list[Point], list[Point]]:
    """The parts of a convex polygon where a linear function is below zero and above it."""
    values = [0.0 if abs(value) < _NEAR else value for value in map(level, corners)]
    if not corners or min(values) >= 0:
        return [], corners
    if max(values) <= 0:
        return corners, []
    below = []
    above = []
    for (a, at_a), (b, at_b) in pairwise(zip([*corners, corners[0]], [*values, values[0]], strict=True)):
        if at_a <= 0:
            below.append(a)
        if at_a >= 0:
            above.append(a)
        if at_a * at_b < 0:
            t = at_a / (at_a - at_b)
            crossing = a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])
            below.append(crossing)
            above.append(crossing)
    return below, above


def _held(corners: list[Point], band: Band, least: Band, most: Band) -> Iterator[tuple[Band, list[Point]]]:
    free, over = _split(corners, lambda point: band.radius(point) - most.radius(point))
    free, under = _split(free, lambda point: least.radius(point) - band.radius(point))
    yield from ((owner, part) for owner, part in ((most, over), (least, under), (band, free)) if part)


def _seam_angle(ridge: Ridge, limits: Sequence[Limit]) -> float:
    """Where to part the sectors so that no cut passes close by a corner and leaves a sliver."""
    heights = [limit[0] for limit in limits]
    for a, b in pairwise(limits):
        for side in (1, 2):
            shares = [(r - a[side]) / (b[side] - a[side]) for _, r in ridge.corners if a[side] != b[side]]
            heights += [a[0] + share * (b[0] - a[0]) for share in shares if 0 < share < 1]
    angles = np.subtract.outer(heights, [z for z, _ in ridge.corners]).ravel() * tau / ridge.lead
    # A limit's circle may also cross a flank, between its corners.
    for z, *radii in limits:
        for radius in (radius for radius in radii if ridge.inner_radius < radius < ridge.outer_radius):
            half = ridge.half_width + (ridge.outer_radius - radius) * tan(ridge.flank_angle)
            angles = np.r_[angles, (z + np.array([-half, half])) * tau / ridge.lead]
    period = tau * ridge.pitch / abs(ridge.lead) / 2
    taken = np.sort(angles % period)
    gaps = np.diff(taken, append=taken[0] + period)
    return float(taken[gaps.argmax()] + gaps.max() / 2)


def cells(ridge: Ridge, limits: Sequence[Limit]) -> Iterator[Cell]:
    """Cover the surface between the first and last limit, in two sectors of half a turn. Limits rise in z."""
    rise = ridge.lead / tau
    heights = [limit[0] for limit in limits]
    bounds = [[Band((a[0], a[side]), (b[0], b[side]), 0.0) for side in (1, 2)] for a, b in pairwise(limits)]
    seam = _seam_angle(ridge, limits)
    for start, end in ((seam, seam + pi), (seam + pi, seam + tau)):
        lowest, highest = sorted((rise * start, rise * end))
        turns = range(floor((heights[0] - highest) / ridge.pitch) - 1, ceil((heights[-1] - lowest) / ridge.pitch) + 1)
        for turn in turns:
            for (z0, r0), (z1, r1) in pairwise(ridge.corners):
                z0 = z0 + turn * ridge.pitch
                z1 = z1 + turn * ridge.pitch
                band = Band((z0, r0), (z1, r1), rise)
                rest = [(angle, z + rise * angle) for angle, z in ((start, z0), (end, z0), (end, z1), (start, z1))]
                for index in range(max(bisect_right(heights, z0 + lowest) - 1, 0), len(heights)):
                    part, rest = _split(rest, lambda point, z=heights[index]: point[1] - z)  # type: ignore[misc]
                    if part and index:
                        for owner, corners in _held(part, band, *bounds[index - 1]):
                            yield Cell(owner, (start, end), corners)
                    if not rest:
                        break
