"""The die in its shrink ring. The interference is the least that keeps the die's bore out of tension."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import sqrt
from typing import Self

from geargen.geometry.numeric import round_down, round_up
from geargen.model.dimension import Dimension
from geargen.model.part import DARK, Part, Stock
from geargen.model.sheet import Sheet
from geargen.parts.tooling.contours import TOOL_GRADE, Contour, Plain
from geargen.parts.tooling.keys import Tooling
from geargen.parts.tooling.tool import Tool
from geargen.rating.shrink_rings import CompoundCylinder, is_brittle
from geargen.reading.spec import need
from geargen.standards import sources
from geargen.standards.materials import MaterialKeys
from geargen.standards.tolerances import standard_tolerance

SAFETY = 1.5
# By so much the corners of the teeth raise a steel die's hoop stress.
_NOTCH_FACTOR = 3.0
# The ring's outside over the cavity's, in the order in which they are tried; and the least that leaves any wall.
_RATIOS = 3.0, 3.5, 4.0, 5.0, 6.0
_LEAST_RATIO = 1.1
# Over the joint's diameter: the least interference that grips, and the play with which the hot ring goes on.
_LEAST_GRIP = 5e-4
_HOT_PLAY = 1e-3
# A tool steel's expansion for each kelvin, the shop's temperature, and the one at which such a ring starts to soften.
_EXPANSION = 12e-6
_SHOP_CELSIUS = 20.0
_TEMPERING_CELSIUS = 520.0
_MICRON = 1e-3


@dataclass(frozen=True)
class ShrunkDie:
    """`diameter` is the ring's outside."""

    cavity: Contour
    diameter: float
    keys: Tooling

    @classmethod
    def around(cls, cavity: Contour, keys: Tooling) -> Self:
        """Of the given diameter; else the smallest that passes with no tension, or the largest that is tried."""
        if keys.die_diameter:
            least = _LEAST_RATIO * cavity.widest
            reason = f"leaves no wall. Use at least {round_up(least):g}."
            need(keys.die_diameter >= least, "tooling.die_diameter", keys.die_diameter, reason)
            return cls(cavity, keys.die_diameter, keys)
        around_insert = 1.5 * (keys.insert_diameter or 0.0)
        dies = [cls(cavity, round_up(max(ratio * cavity.widest, around_insert), 5), keys) for ratio in _RATIOS]
        return next((die for die in dies if die._ring_can_keep_it_closed), dies[-1])

    def verify(self) -> None:
        """Refuse a joint that lies in the cavity, or outside the ring; and a ring that cannot be stretched."""
        ring = self.keys.ring_material
        reason = "is brittle, and a shrink ring is always in tension. Use a tough steel, or leave it out."
        need(not is_brittle(ring), "tooling.ring_material", ring.name, reason)
        least = round_up(1.02 * self.cavity.widest, 0.1)
        most = round_down(self.diameter / 1.02, 0.1)
        reason = f"must lie between the cavity and the ring's outside. Use {least:g} to {most:g}."
        need(
            not self.keys.insert_diameter or least <= self.joint <= most, "tooling.insert_diameter", self.joint, reason
        )

    @property
    def material(self) -> MaterialKeys:
        """Of the die."""
        return self.keys.die_material or self.keys.material

    @property
    def joint(self) -> float:
        """The die's outside, which is the ring's bore."""
        mean = sqrt(self.cavity.widest * self.diameter)
        return self.keys.insert_diameter or round(mean, 0 if mean - self.cavity.widest > 2 else 2)

    @cached_property
    def _cylinder(self) -> CompoundCylinder:
        """Teeth carry no hoop stress, so the bore is taken to lie outside them."""
        return CompoundCylinder(
            bore=self.cavity.widest,
            joint=self.joint,
            outside=self.diameter,
            insert=self.material,
            ring=self.keys.ring_material,
        )

    @property
    def _tolerance(self) -> float:
        """Of each of the two diameters of the joint."""
        return standard_tolerance(self.joint, TOOL_GRADE)

    @property
    def _most_ring_stress(self) -> float:
        return self.keys.ring_material.yield_strength / SAFETY

    @property
    def _needed(self) -> float:
        closing = self._cylinder.interference_without_tension(self.keys.radial_pressure)
        return round_up(max(closing, _LEAST_GRIP * self.joint), _MICRON)

    @property
    def _bearable(self) -> float:
        """The least interference whose greatest the ring still bears."""
        greatest = self._cylinder.interference_at(self._most_ring_stress, self.keys.radial_pressure)
        return round_down(greatest - 2 * self._tolerance, _MICRON)

    @property
    def _ring_can_keep_it_closed(self) -> bool:
        return self.cavity.widest < self.joint and self._needed <= self._bearable

    @cached_property
    def interferences(self) -> tuple[float, float]:
        """The least and the greatest, on the diameter. A steel die takes some tension if the ring cannot prevent it."""
        gripping = round_up(_LEAST_GRIP * self.joint, _MICRON)
        least = self._needed if is_brittle(self.material) else max(min(self._needed, self._bearable), gripping)
        return least, round(least + 2 * self._tolerance, 6)

    @property
    def heat(self) -> float:
        """In °C: what the ring is brought to, so that the die drops in."""
        return round_up(_SHOP_CELSIUS + (self.interferences[1] / self.joint + _HOT_PLAY) / _EXPANSION, 10)

    @property
    def closure(self) -> float:
        """Of the cavity's diameter in shrinking, at the mean interference."""
        return self._cylinder.bore_closure(sum(self.interferences) / 2)

    @property
    def outside(self) -> Dimension:
        """Of the die, against a bore of the ring that has the hole's basic fit."""
        least, greatest = self.interferences
        return Dimension(self.joint, limits=(round(least + self._tolerance, 6), greatest))

    def ring_part(self, height: float) -> Part:
        """From z = 0."""
        tool = Tool(
            name="shrink-ring", outside=Dimension.of(self.diameter, "h6"), inside=Plain.round(self.joint), length=height
        )
        least, greatest = self.interferences
        notes = (
            f"Heat it to {self.heat:g} °C and drop the die in. The interference is {least:.3f} to {greatest:.3f}",
            "Grind the outside and both faces after shrinking",
        )
        return replace(tool.part(Stock.of(self.keys.ring_material), color=DARK, notes=notes), flat_features=())

    def size(self, sheet: Sheet) -> None:
        """The interference, and the stresses that it and the pressing give."""
        cylinder = self._cylinder
        inner = self.keys.radial_pressure
        least, greatest = self.interferences
        sheet = sheet.section("shrink_ring")
        step = sheet.following(sources.OWN_RULE).step
        step(
            "outer_diameter", self.diameter, "mm", "given, or the first of 3 to 6 times the cavity that bears the load"
        )
        step("insert_diameter", self.joint, "mm", "given, or the geometric mean of the cavity and the outside")
        step("radial_pressure", inner, "MPa", "k p", k=self.keys.radial_share, p=self.keys.pressure)
        step = sheet.following(sources.LAME).step
        rule = "the least that leaves no tension in the die's bore; for a steel die, no more than the ring bears"
        step("least_interference", least, "mm", rule)
        step("greatest_interference", greatest, "mm", "δ + 2 IT", δ=least, IT=self._tolerance)
        radii = {"a": cylinder.bore / 2, "b": cylinder.joint / 2, "c": cylinder.outside / 2}
        stiffness = {
            "E_i": self.material.elastic_modulus,
            "ν_i": self.material.poisson_ratio,
            "E_o": cylinder.ring.elastic_modulus,
            "ν_o": cylinder.ring.poisson_ratio,
        }
        rule = "δ / (2 b) / (((c² + b²) / (c² - b²) + ν_o) / E_o + ((b² + a²) / (b² - a²) - ν_i) / E_i)"
        step("shrink_pressure", cylinder.joint_pressure(least), "MPa", rule, δ=least, **radii, **stiffness)
        rule = "(p (b² + a²) - 2 q b²) / (b² - a²), with q the joint's pressure in pressing, at the least interference"
        joint = cylinder.joint_pressure(least, inner)
        hoop = step("hoop_stress", cylinder.hoop_stress(least, inner), "MPa", rule, p=inner, q=joint, **radii)
        rule = "2 q b² / (b² - a²), with q the joint's pressure at rest, at the greatest interference"
        at_rest = step(
            "compression", -cylinder.hoop_stress(greatest), "MPa", rule, q=cylinder.joint_pressure(greatest), **radii
        )
        rule = "q √(3 c⁴ + b⁴) / (c² - b²), with q the joint's pressure in pressing, at the greatest interference"
        joint = cylinder.joint_pressure(greatest, inner)
        in_ring = step("ring_stress", cylinder.ring_stress(greatest, inner), "MPa", rule, q=joint, **radii)
        step("bore_closure_um", 1000 * self.closure, "µm", "on the diameter, so the cavity is cut after shrinking")
        rule = "20 + (δ / D + 0.001) / α, rounded up"
        sheet.following(sources.OWN_RULE).step("heat", self.heat, "°C", rule, δ=greatest, D=self.joint, α=_EXPANSION)
        self._check(sheet, hoop, at_rest, in_ring)

    def _check(self, sheet: Sheet, hoop: float, at_rest: float, in_ring: float) -> None:
        strength = self.material.yield_strength / SAFETY
        thicker = "Use a larger die_diameter, a stronger ring_material or less pressure."
        die = sheet.concerning("die")
        most = 0.0 if is_brittle(self.material) else strength / _NOTCH_FACTOR
        die.check("tension in the die", max(hoop, 0.0), "MPa", most=most, advice=f"The die would burst. {thicker}")
        advice = "The ring would crush the die. Use a larger insert_diameter, or less pressure."
        die.check("compression in the die", at_rest, "MPa", most=strength, advice=advice)
        ring = sheet.concerning("shrink-ring")
        ring.check("stress", in_ring, "MPa", most=self._most_ring_stress, advice=f"The ring would yield. {thicker}")
        advice = "So much heat softens the ring. Chill the die, or press it in on a taper."
        ring.check("heat", self.heat, "°C", most=_TEMPERING_CELSIUS, warn=True, advice=advice)
