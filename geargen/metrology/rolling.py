"""Form gauges that cut by brute force: roll a tool past each point, and keep its closest approach.

A point on the cut surface is touched once and never entered, so its closest approach is zero. No equation of meshing
is used, and no trimming rule: that makes these gauges independent of the builders.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import cos, pi, sin, tan, tau

import numpy as np

from geargen.geometry.numeric import Array, least, root, wrapped

# The tool is rolled as far as one this much (mm) deeper would touch, so that points just under the root are seen too.
_REACH = 0.002


def closest_approach(distance: Callable[[Array], Array], first: Array, last: Array, steps: int = 161) -> Array:
    """The least of `distance`, which takes one row of tool positions a point, between each point's two bounds."""
    grid = first[:, None] + np.linspace(0, 1, steps) * (last - first)[:, None]
    coarse = distance(grid)
    padded = np.pad(coarse, ((0, 0), (1, 1)), constant_values=np.inf)
    dips = np.where((coarse <= padded[:, :-2]) & (coarse <= padded[:, 2:]), coarse, np.inf)
    best = np.take_along_axis(grid, np.argsort(dips, axis=1)[:, :4], axis=1)
    step = ((last - first) / (steps - 1))[:, None]
    return np.asarray(least(distance, best - step, best + step, 32)[1].min(axis=1))


def wedge_distance(across: Array, beyond: Array, flank_angle: float, radius: float) -> Array:
    """Signed distance to a tool's rounded corner, from how far a point lies past the sharp corner, aside and ahead."""
    across = across + radius * (1 - sin(flank_angle)) / cos(flank_angle)
    beyond = beyond + radius
    flank = across * cos(flank_angle) + beyond * sin(flank_angle)
    at_corner = (across > 0) & (beyond > across * tan(flank_angle))
    return np.where(at_corner, np.hypot(across, beyond), np.maximum(flank, beyond)) - radius


@dataclass(frozen=True, kw_only=True)
class RackTool:
    """A rack in its normal section. Its space, `space` wide on the rolling line, is centred on the gear's +X."""

    rolling_radius: float
    pitch: float
    space: float
    flank_angle: float
    helix_angle: float
    depth: float
    height: float
    tip_round: float
    root_round: float

    def distance(self, along: Array, level: Array) -> Array:
        """From the tool's edge, negative inside the tool. `level` counts from the rolling line, away from the gear."""
        aside = np.abs(wrapped(along, self.pitch))
        slope = tan(self.flank_angle)
        to_tooth = wedge_distance(
            self.space / 2 + self.depth * slope - aside, -level - self.depth, self.flank_angle, self.tip_round
        )
        in_space = wedge_distance(
            aside - self.space / 2 + self.height * slope, level - self.height, self.flank_angle, self.root_round
        )
        # Each rounded corner rules its own end of the flank.
        lift = 1 - sin(self.flank_angle)
        middle = (self.height - self.root_round * lift - self.depth + self.tip_round * lift) / 2
        return np.where(level < middle, to_tooth, -in_space)

    def excess(self, points: Array) -> Array:
        """How far each point stands proud of the cut surface; negative where metal is missing."""
        radii = np.abs(points)[:, None]
        angles = np.angle(points)[:, None]

        def distance(turn: Array) -> Array:
            along = (radii * np.sin(turn) - self.rolling_radius * (turn - angles)) * cos(self.helix_angle)
            return self.distance(along, radii * np.cos(turn) - self.rolling_radius)

        reach = np.arccos(np.clip((self.rolling_radius - self.depth - _REACH) / radii[:, 0], -1, 1)) * 1.05 + 1e-3
        return -closest_approach(distance, -reach, reach)


@dataclass(frozen=True, kw_only=True)
class PinionTool:
    """A shaper cutter inside a ring, `offset` from its axis. A cutter tooth fills the space on the ring's +X."""

    ring_teeth: int
    teeth: int
    offset: float
    base_radius: float
    base_half_angle: float
    tip_radius: float
    tip_round: float

    def _past_flank(self, radius: Array, angle: Array) -> Array:
        """A taut string from the base circle is normal to every involute, so its length is the distance."""
        string = np.sqrt(np.maximum(radius**2 - self.base_radius**2, 0))
        return np.asarray(
            string + self.base_radius * (angle - np.arctan2(string, self.base_radius) - self.base_half_angle)
        )

    def excess(self, points: Array) -> Array:
        """How far each point stands proud of the cut surface; negative where metal is missing."""
        inner = np.array(self.tip_radius - self.tip_round)
        angle = root(lambda a: float(self._past_flank(inner, np.array(a))) + self.tip_round, -1.0, 1.0)
        corner = inner * np.exp(1j * angle)
        spread = pi / 2 - np.arccos(self.base_radius / inner)

        def distance(turn: Array) -> Array:
            seen = (points[:, None] * np.exp(1j * turn) - self.offset) * np.exp(
                -1j * turn * self.ring_teeth / self.teeth
            )
            radius = np.abs(seen)
            aside = np.abs(wrapped(np.angle(seen), tau / self.teeth))
            away = (radius * np.exp(1j * aside) - corner) / np.exp(1j * angle)
            at_corner = (np.angle(away) > 0) & (np.angle(away) < spread)
            plain = np.maximum(self._past_flank(radius, aside), radius - self.tip_radius)
            outside = np.where(at_corner, np.abs(away) - self.tip_round, plain)
            return np.where(radius < self.base_radius, np.inf, outside)

        radii = np.abs(points)
        crossing = (radii**2 + self.offset**2 - (self.tip_radius + _REACH) ** 2) / (2 * radii * self.offset)
        reach = np.arccos(np.clip(crossing, -1, 1)) * 1.05 + 1e-3
        return -closest_approach(distance, -reach - np.angle(points), reach - np.angle(points))


@dataclass(frozen=True, kw_only=True)
class CrownTool:
    """An involute crown gear that rolls on a bevel gear's pitch cone. All sizes are angles at the common apex."""

    pitch_cone: float
    pitch: float
    space: float
    flank_angle: float
    depth: float
    tip_round: float

    def _past_flank(self, below: Array, aside: Array) -> Array:
        """The flanks are parallel curves, so a turn of the crown moves them by its angle times cos α."""
        along = np.arcsin(np.clip(np.sin(below) / sin(self.flank_angle), -1, 1))
        flank = self.space / 2 + along / cos(self.flank_angle) - np.arctan(cos(self.flank_angle) * np.tan(along))
        return np.asarray((flank - aside) * cos(self.flank_angle))

    def excess(self, polar: Array, azimuth: Array) -> Array:
        """The angle by which each point stands proud of the cut surface; negative where metal is missing."""
        level = self.depth - self.tip_round
        corner = root(lambda aside: float(self._past_flank(np.array(level), np.array(aside))) + self.tip_round, 0, 1)
        center = np.array([cos(level) * cos(corner), cos(level) * sin(corner), sin(level)])
        slope = np.arccos(cos(self.flank_angle) / cos(level))

        def distance(turn: Array) -> Array:
            out = np.sin(polar)[:, None] * np.cos(turn)
            y = np.sin(polar)[:, None] * np.sin(turn)
            along = np.cos(polar)[:, None]
            below = np.arcsin(along * sin(self.pitch_cone) - out * cos(self.pitch_cone))
            longitude = np.arctan2(y, out * sin(self.pitch_cone) + along * cos(self.pitch_cone))
            aside = np.abs(wrapped(longitude - (turn - azimuth[:, None]) * sin(self.pitch_cone), self.pitch))
            point = np.stack([np.cos(below) * np.cos(aside), np.cos(below) * np.sin(aside), np.sin(below)], axis=-1)
            across = point @ [sin(corner), -cos(corner), 0]
            down = point @ [-sin(level) * cos(corner), -sin(level) * sin(corner), cos(level)]
            to_round = 2 * np.arcsin(np.linalg.norm(point - center, axis=-1) / 2) - self.tip_round
            at_corner = (across > 0) & (down > across * tan(slope))
            return np.where(at_corner, to_round, np.maximum(self._past_flank(below, aside), below - self.depth))

        leaving = (np.cos(polar) * sin(self.pitch_cone) - sin(self.depth)) / (np.sin(polar) * cos(self.pitch_cone))
        reach = np.minimum(np.arccos(np.clip(leaving, -1, 1)) * 1.05 + 1e-3, 1.4)
        return -closest_approach(distance, -reach, reach, 321)


def hob_excess(
    profile: RackTool, center_distance: float, hob_radius: float, lead: float, points: Array, height: float | Array
) -> Array:
    """Of a worm wheel's points, `height` off its middle plane, over a hob whose axial section is `profile`."""
    radii = np.abs(points)[:, None]
    angles = np.angle(points)[:, None]

    def distance(turn: Array) -> Array:
        toward = center_distance - radii * np.cos(turn)
        along = radii * np.sin(turn) - profile.rolling_radius * (turn - angles)
        return profile.distance(along - lead / tau * np.arctan2(height, toward), hob_radius - np.hypot(toward, height))

    reach = (
        np.arccos(np.clip((center_distance - hob_radius - profile.depth - _REACH) / radii[:, 0], -1, 1)) * 1.05 + 1e-3
    )
    return -closest_approach(distance, -reach, reach)
