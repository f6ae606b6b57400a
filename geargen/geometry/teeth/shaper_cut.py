"""Internal teeth as the envelope of a pinion cutter, worked in the transverse plane."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import acos, asinh, atan2, cos, hypot, pi, sin, sqrt, tan
from typing import Any, Self

import numpy as np

from geargen.geometry.numeric import Array, arc_involute, involute, root
from geargen.geometry.teeth.tooth import Tooth

# In base radii: the least roll length of the involute. A tool for a ring may reach further in, and does so radially.
_LEAST_ROLL = 0.02


@dataclass(frozen=True, kw_only=True)
class ShaperCutTooth(Tooth):
    """The cutter is fed out until its teeth fill the spaces; its tips reach the root circle."""

    cutter_teeth: int
    cutter_shift: float = 0.0

    @property
    def sign(self) -> int:
        return -1

    @property
    def cutter_base_radius(self) -> float:
        return self.base_radius * self.cutter_teeth / self.teeth

    @property
    def cutter_base_half_angle(self) -> float:
        """From the middle of a cutter's tooth to where its involute leaves the base circle."""
        thickness = pi / 2 + 2 * self.cutter_shift * tan(self.pressure_angle)
        return thickness / self.cutter_teeth + involute(self.transverse_pressure_angle)

    @cached_property
    def cutting_angle(self) -> float:
        """The working pressure angle between cutter and ring."""
        spare = self.teeth * self.base_half_angle - self.cutter_teeth * self.cutter_base_half_angle
        return arc_involute(spare / (self.teeth - self.cutter_teeth))

    @property
    def cutter_offset(self) -> float:
        """From the ring's axis to the cutter's, at full depth."""
        return (self.base_radius - self.cutter_base_radius) / cos(self.cutting_angle)

    @property
    def cutter_tip_radius(self) -> float:
        return self.root_diameter / 2 - self.cutter_offset

    @property
    def least_generated_roll(self) -> float:
        """Below it the ring's flank would need the cutter's inside its base circle."""
        return self.cutter_offset * sin(self.cutting_angle)

    @property
    def cutter_works(self) -> bool:
        """It has a tip outside its rolling circle, and that tip leaves the ring's own tips standing."""
        if self.cutting_angle < 0.1 or self.cutter_tip_radius <= self.cutter_base_radius / cos(self.cutting_angle):
            return False
        corner = float(np.angle(self._round(0.0)[0]))
        return (
            corner > 0 and self.tip_clearance(self.cutter_teeth, self.cutter_tip_radius, corner, self.cutter_offset) > 0
        )

    def _round(self, radius: float) -> tuple[complex, float]:
        """The centre of a tip round on the cutter, and the direction of the normal where it meets the flank."""
        base = self.cutter_base_radius
        roll = sqrt(max((self.cutter_tip_radius - radius) ** 2 - base**2, 0.0))
        tangent_point = self.cutter_base_half_angle - (roll + radius) / base
        center = hypot(base, roll) * np.exp(1j * (tangent_point + atan2(roll, base)))
        return complex(center), tangent_point + pi / 2

    @property
    def largest_round(self) -> float:
        # The round's centre stays outside the rolling circle, or the fillet would double back.
        most = 0.9 * (self.cutter_tip_radius - self.cutter_base_radius / cos(self.cutting_angle))
        return most if self._round(most)[0].imag > 0 else root(lambda radius: self._round(radius)[0].imag, 0.0, most)

    def _fillet_point(self, t: Any) -> Any:
        center, at_flank = self._round(self.cutter_round)
        # As on a rack's round, equal steps of this slant are near equal steps along the fillet.
        slant = (1 - t) * asinh(tan(at_flank - np.angle(center)))
        normal = np.exp(1j * (np.angle(center) + np.arctan(np.sinh(slant))))
        # The pitch point is where this normal crosses the cutter's rolling circle.
        rolling = self.cutter_base_radius / cos(self.cutting_angle)
        along = (center * normal.conj()).real
        pitch_point = center + normal * (np.sqrt(along**2 - abs(center) ** 2 + rolling**2) - along)
        rolled = np.angle(pitch_point)
        seen = (center + self.cutter_round * normal) * np.exp(-1j * rolled) + self.cutter_offset
        return seen * np.exp(1j * rolled * self.cutter_teeth / self.teeth)

    def fillet(self, t: Array) -> Array:
        return np.asarray(self._fillet_point(t))

    @cached_property
    def active_rolls(self) -> tuple[float, float]:
        tip = max(self.roll_at(self.tip_diameter), _LEAST_ROLL * self.base_radius)
        return self.roll_at(2 * abs(self._fillet_point(0.0))), tip

    def cut_from(self, offset: float) -> Self:
        """With the same flanks and roots, from a cutter so shifted that it stands `offset` from the ring's axis."""
        angle = acos(min((self.base_radius - self.cutter_base_radius) / offset, 1.0))
        spare = involute(angle) * (self.teeth - self.cutter_teeth)
        thickness = (
            self.teeth * self.base_half_angle - spare - self.cutter_teeth * involute(self.transverse_pressure_angle)
        )
        return replace(self, cutter_shift=(thickness - pi / 2) / (2 * tan(self.pressure_angle)))

    def shrunk(self, gap: float) -> Self:
        """It is what a cutter leaves that is smaller by `gap`. One that has no round left also stands back a little."""
        smaller = replace(
            self,
            thickness=self.thickness - 2 * gap / cos(self.pressure_angle),
            tip_diameter=self.tip_diameter - 2 * gap,
            root_diameter=self.root_diameter - 2 * gap,
            cutter_round=max(self.cutter_round - gap, 0.0),
        )
        # So its tips stay outside its rolling circle.
        back = max(gap - self.cutter_round, 0.0) * (1 - self.cutter_teeth / self.teeth)
        return smaller.cut_from(self.cutter_offset - back)

    def tip_clearance(
        self, mate_teeth: int, mate_tip_radius: float, mate_tip_half_angle: float, offset: float
    ) -> float:
        """How far (mm) a mate's tip corner passes clear of this ring's, where their tip circles cross.

        Negative is trochoid interference. The mate's tooth is centred in the space on the line of centres.
        """
        ring = self.tip_diameter / 2
        on_mate = (ring**2 - mate_tip_radius**2 - offset**2) / (2 * offset * mate_tip_radius)
        on_ring = (offset**2 + ring**2 - mate_tip_radius**2) / (2 * offset * ring)
        if abs(on_mate) > 1:
            return -self.module if on_mate < 0 else self.module
        rolled = (acos(on_mate) - mate_tip_half_angle) * mate_teeth / self.teeth
        return float((rolled + self.half_angle(self.roll_at(self.tip_diameter)) - acos(on_ring)) * ring)
