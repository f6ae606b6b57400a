"""A die insert in its shrink ring, as two of Lamé's thick cylinders with open ends. Tension is positive."""

from dataclasses import dataclass
from math import sqrt

from geargen.standards.materials import MaterialKeys

# In MPa: only carbides and ceramics are stiffer.
_BRITTLE_FROM = 350_000.0


def is_brittle(material: MaterialKeys) -> bool:
    """It must never be in tension."""
    return material.elastic_modulus > _BRITTLE_FROM


@dataclass(frozen=True, kw_only=True)
class CompoundCylinder:
    """The three sizes are diameters in mm, and so is an interference. `inner` is always the pressure in the bore."""

    bore: float
    joint: float
    outside: float
    insert: MaterialKeys
    ring: MaterialKeys

    @property
    def _insert_share(self) -> float:
        return (self.bore / self.joint) ** 2

    @property
    def _ring_share(self) -> float:
        return (self.joint / self.outside) ** 2

    @property
    def _give(self) -> float:
        """The strain by which both give way together, for each MPa between them."""
        of_ring = (1 + self._ring_share) / (1 - self._ring_share) + self.ring.poisson_ratio
        of_insert = (1 + self._insert_share) / (1 - self._insert_share) - self.insert.poisson_ratio
        return of_ring / self.ring.elastic_modulus + of_insert / self.insert.elastic_modulus

    def joint_pressure(self, interference: float, inner: float = 0.0) -> float:
        """Between the insert and the ring."""
        swelling = 2 * inner * self._insert_share / (1 - self._insert_share) / self.insert.elastic_modulus
        return (interference / self.joint + swelling) / self._give

    def interference_for(self, joint_pressure: float, inner: float) -> float:
        """That which gives such a pressure in the joint. A negative one is a gap."""
        return (joint_pressure - self.joint_pressure(0.0, inner)) * self._give * self.joint

    def hoop_stress(self, interference: float, inner: float = 0.0) -> float:
        """In the insert's bore."""
        share = self._insert_share
        return (inner * (1 + share) - 2 * self.joint_pressure(interference, inner)) / (1 - share)

    def bore_closure(self, interference: float) -> float:
        """By how much the shrinking narrows the bore's diameter."""
        return -self.hoop_stress(interference) * self.bore / self.insert.elastic_modulus

    def ring_hoop_stress(self, interference: float, inner: float = 0.0) -> float:
        """In the ring's bore."""
        return self.joint_pressure(interference, inner) * (1 + self._ring_share) / (1 - self._ring_share)

    @property
    def _ring_factor(self) -> float:
        return sqrt(3 + self._ring_share**2) / (1 - self._ring_share)

    def ring_stress(self, interference: float, inner: float) -> float:
        """The equivalent stress there, by distortion energy."""
        return self._ring_factor * self.joint_pressure(interference, inner)

    def interference_without_tension(self, inner: float) -> float:
        """The least that keeps the insert's bore from being stretched."""
        return self.interference_for(inner * (1 + self._insert_share) / 2, inner)

    def interference_at(self, ring_stress: float, inner: float) -> float:
        """That which brings the ring to an equivalent stress."""
        return self.interference_for(ring_stress / self._ring_factor, inner)
