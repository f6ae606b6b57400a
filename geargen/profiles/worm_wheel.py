"""A worm wheel as the envelope of its hob.

In every plane square to the wheel's axis the hob is a rack with a curved flank, which slides by one lead a turn. So
each such section is a plane envelope. `height` is the distance from the wheel's middle plane.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import cos, pi, sin, sqrt, tan, tau
from typing import Any

import numpy as np

from geargen.numeric import Array

# Maps shares along a segment (a column) and heights (a row) to points.
Surface = Callable[[Array, Array], Array]


@dataclass(frozen=True, kw_only=True)
class WormWheel:
    """The hob is straight-sided in its axial section (form ZA). `lead` is negative for left hand."""

    module: float
    teeth: int
    hob_radius: float
    center_distance: float
    flank_angle: float
    lead: float
    addendum: float
    dedendum: float
    hob_round: float
    outer_radius: float

    @property
    def radius(self) -> float:
        return self.module * self.teeth / 2

    @property
    def throat_radius(self) -> float:
        return self.hob_radius - self.addendum

    @property
    def throat_height(self) -> float:
        """Where the throat runs out into the outside cylinder."""
        return sqrt(max(self.throat_radius**2 - (self.center_distance - self.outer_radius) ** 2, 0.0))

    def tip_radius(self, height: Any) -> Any:
        return np.minimum(
            self.center_distance - np.sqrt(np.maximum(self.throat_radius**2 - height**2, 0)), self.outer_radius
        )

    def root_radius(self, height: Any) -> Any:
        return self.center_distance - np.sqrt((self.hob_radius + self.dedendum) ** 2 - height**2)

    def _half_groove(self, radius: Any) -> Any:
        return pi * self.module / 4 + (radius - self.hob_radius) * tan(self.flank_angle)

    def _cut(self, side: int, height: Any, radius: Any, half: Any, slope: tuple[Any, Any]) -> Any:
        """By the hob's profile point at `radius` and `half` from its groove's middle, with tangent `slope` in those two."""
        rise, toward = self.lead / tau, np.sqrt(radius**2 - height**2)
        x, y = self.center_distance - toward, side * half + rise * np.arcsin(height / radius)
        dx, dy = -radius * slope[0] / toward, side * slope[1] - rise * height * slope[0] / (radius * toward)
        reach = (self.radius - x) * dx / dy
        return (x + 1j * reach) * np.exp(-1j * (reach - y) / self.radius)

    @property
    def _flank_end(self) -> float:
        return self.hob_radius + self.dedendum - self.hob_round * (1 - sin(self.flank_angle))

    def fillet(self, side: int) -> Surface:
        """From the flank to the root."""

        def points(t: Array, height: Array) -> Array:
            slant = (1 - t) * np.arcsinh(1 / tan(self.flank_angle))
            up, aside, rho = 1 / np.cosh(slant), np.tanh(slant), self.hob_round
            half = self._half_groove(self._flank_end) + rho * (cos(self.flank_angle) - aside)
            return np.asarray(
                self._cut(side, height, self.hob_radius + self.dedendum - rho * (1 - up), half, (aside, up))
            )

        return points

    def flank(self, side: int) -> Surface:
        """From the tip to the fillet."""

        def at(radius: Array, height: Array) -> Array:
            return np.asarray(self._cut(side, height, radius, self._half_groove(radius), (1.0, tan(self.flank_angle))))

        def points(t: Array, height: Array) -> Array:
            tip = self.tip_radius(height)
            low, high = np.hypot(self.center_distance - tip, height), self._flank_end + 0 * height
            for _ in range(50):
                outside = np.abs(at(middle := (low + high) / 2, height)) > tip
                low, high = np.where(outside, middle, low), np.where(outside, high, middle)
            return at(low + t * (self._flank_end - low), height)

        return points

    @property
    def period(self) -> list[Surface]:
        """Counter-clockwise, with a tooth on +X in the middle plane."""
        end = np.ones((1, 1))

        def backwards(surface: Surface) -> Surface:
            return lambda t, height: surface(1 - t, height)

        def land(before: Surface, after: Surface, turn: float) -> Surface:
            def points(t: Array, height: Array) -> Array:
                start = before(end, height)
                return np.asarray(start * np.exp(1j * t * (np.angle(after(0 * end, height) / start) + turn)))

            return points

        rising, falling = [backwards(self.fillet(-1)), backwards(self.flank(-1))], [self.flank(1), self.fillet(1)]
        return [*rising, land(rising[1], falling[0], 0.0), *falling, land(falling[1], rising[0], tau / self.teeth)]

    def faults(self, half_width: float) -> tuple[bool, float]:
        """Whether the hob undercuts a flank anywhere, and the narrowest tip land."""
        t, heights = (
            np.linspace(0, 1, 60)[:, None],
            np.r_[np.linspace(-1, 1, 41) * half_width, min(self.throat_height, half_width)],
        )
        with np.errstate(all="ignore"):
            flanks = [self.flank(side)(t, heights) for side in (-1, 1)]
            sound = all((np.diff(np.abs(flank), axis=0) < -1e-4 * self.module).all() for flank in flanks)
        return not sound, float((np.angle(flanks[1][0] / flanks[0][0]) * self.tip_radius(heights)).min())

    def volume(self, half_width: float) -> float:
        t, heights = np.linspace(0, 1, 65)[:, None], (np.arange(200) + 0.5) / 100 * half_width - half_width
        chain = np.concatenate([surface(t, heights) for surface in self.period])
        return float((chain[:-1].conj() * chain[1:]).imag.sum(axis=0).mean() * self.teeth * half_width)
