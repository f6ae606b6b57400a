"""A bevel gear's hub that reaches its back cone. The cutter runs on towards it, so the tooth spaces do too."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from geargen.geometry.blocks import Turning, turning
from geargen.geometry.numeric import Array, root
from geargen.geometry.plain_data import PlainData
from geargen.geometry.teeth.bevel import BevelTooth


@dataclass(frozen=True)
class GroovedHub(PlainData):
    """It stands on z = 0, `apex` under the gear's apex. `rim` is the polar angle at which the plain back cone ends.

    The part is made as teeth that run on far behind the heel, from which `waste` is turned off.
    """

    tooth: BevelTooth
    radius: float
    apex: float
    rim: float

    @cached_property
    def _polar_angles(self) -> Array:
        return np.linspace(1e-6, self.tooth.tip_angle, 4000)

    @property
    def _gears_back(self) -> Array:
        """From the apex to the back of the gear without a hub, at each polar angle."""
        angles = self._polar_angles
        flat = self.tooth.on_back_cone(self.rim)[1] / np.cos(angles)
        return np.asarray(np.where(angles < self.rim, flat, np.hypot(*self.tooth.on_back_cone(angles))))

    @property
    def _back(self) -> Array:
        """The same with the hub."""
        angles = self._polar_angles
        return np.asarray(
            np.maximum(np.minimum(self.apex / np.cos(angles), self.radius / np.sin(angles)), self._gears_back)
        )

    @property
    def is_cut_into(self) -> bool:
        """It is wider than the roots, so that the grooves show in its cylinder."""
        return bool(self.radius > self.tooth.on_back_cone(self.tooth.root_angle)[0])

    @property
    def heel_scale(self) -> float:
        """Of a back cone that lies behind all of the hub, against the true one."""
        return 1.05 * float((self._back / self._gears_back).max())

    @property
    def end(self) -> float:
        """The height at which its cylinder meets the back cone."""
        tooth = self.tooth
        meeting = root(lambda angle: tooth.on_back_cone(angle)[0] - self.radius, self.rim / 2, tooth.tip_angle)
        return self.apex - float(tooth.on_back_cone(meeting)[1])

    @property
    def waste(self) -> Turning:
        """What is turned off the overlong teeth."""
        tooth = self.tooth
        beyond_tips = tooth.tip_angle + min(tooth.module / tooth.cone_distance, 0.1)
        outer, drop = (float(size) for size in tooth.on_back_cone(beyond_tips))
        far = 2 * self.heel_scale * max(outer, self.apex)
        top = self.apex - drop
        return -turning(
            [(0, -far), (far, -far), (far, top), (outer, top), (self.radius, self.end), (self.radius, 0), (0, 0)]
        )

    @property
    def volume(self) -> float:
        """What it adds to the gear: the blank's gain inside each polar angle, summed round the teeth's outline."""
        angles = self._polar_angles
        gain = (self._back**3 - self._gears_back**3) / 3 * np.sin(angles)
        inside = np.r_[0, np.cumsum((gain[1:] + gain[:-1]) / 2 * np.diff(angles))]
        points = np.concatenate([segment.at(np.linspace(0, 1, 200)) for segment in self.tooth.outline.period])
        polar = (np.abs(points[1:]) + np.abs(points[:-1])) / 2
        return self.tooth.teeth * float(np.interp(polar, angles, inside) @ np.angle(points[1:] / points[:-1]))
