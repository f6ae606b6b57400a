"""A hub that is shrunk on a solid shaft, by Lamé's thick cylinders (DIN 7190-1, elastic)."""

from dataclasses import dataclass
from math import pi

from geargen.rating.shrink_rings import CompoundCylinder
from geargen.standards.materials import MaterialKeys

# Of steel on steel, shrunk on and dry.
_FRICTION = 0.14
# In mm: what the smoothing of two ground faces takes off the interference.
_SMOOTHING = 0.002


def _smoothed(interference: float) -> float:
    return max(interference - _SMOOTHING, 0.0)


@dataclass(frozen=True, kw_only=True)
class ShrinkFit:
    """`interferences` are the least and the greatest, in mm on the diameter. `outside` is the hub's diameter."""

    interferences: tuple[float, float]
    diameter: float
    length: float
    outside: float
    hub: MaterialKeys
    shaft: MaterialKeys

    @property
    def _cylinders(self) -> CompoundCylinder:
        """A solid shaft is an insert without a bore."""
        return CompoundCylinder(bore=0.0, joint=self.diameter, outside=self.outside, insert=self.shaft, ring=self.hub)

    @property
    def slip_torque(self) -> float:
        """In N·m, at the least interference."""
        pressure = self._cylinders.joint_pressure(_smoothed(self.interferences[0]))
        return _FRICTION * pressure * pi * self.diameter**2 * self.length / 2000

    @property
    def hub_stress(self) -> float:
        """The equivalent stress in the hub's bore at the greatest interference, by distortion energy."""
        return self._cylinders.ring_stress(_smoothed(self.interferences[1]), inner=0.0)
