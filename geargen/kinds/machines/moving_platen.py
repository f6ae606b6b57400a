"""Kind `moving-platen`: fatigue by the P-S-N diagram, and stiffness by stress-strength interference."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import hypot, log10, pi
from statistics import NormalDist
from typing import ClassVar

import numpy as np

from geargen.geometry.frames import turn
from geargen.kinds.base import Design
from geargen.model.assembly import Assembly, Instance
from geargen.model.claims import BendingSection
from geargen.model.idle import Idle, because, under
from geargen.model.sheet import Series, Sheet
from geargen.model.study import Study
from geargen.parts.platen import Casting, PlatenKeys
from geargen.reading.errors import within
from geargen.reading.spec import REQUIRED, Area, Force, Length, Number, SecondMoment, Spec, Stress, key, need

_NORMAL = NormalDist()
# By how much the solid's section may differ from one that the user gave, and from the one worked out of its own ribs.
_GIVEN_SECTION_SHARE = 0.03
_RIBBED_SECTION_SHARE = 0.001


class Section(Spec):
    """Figures of the critical section that are known from elsewhere."""

    second_moment: SecondMoment | None = key(None, "J. Default: from the ribs.", gt=0)
    area: Area | None = key(None, "Fs. Default: from the ribs.", gt=0)
    working_stress: Stress | None = key(None, "Default: 3 P B / 16 over the section's modulus.", gt=0)


class Fatigue(Spec):
    """The factors from a specimen's strength to the casting's."""

    cycles: Number = key(1e6, "That it must last; the strength falls no further beyond a million.", ge=1000)
    mean_tensile: Number = key(1.07, "Mean tensile strength over the nominal.", gt=0)
    fatigue_ratio: Number = key(0.405, "Reversed bending limit over tensile strength.", gt=0, lt=1)
    short_life_ratio: Number = key(0.85, "The same at a thousand cycles.", gt=0, le=1)
    pulsating: Number = key(1.4, "Pulsating over reversed strength.", gt=0)
    notch: Number = key(2.18, "Theoretical stress concentration.", ge=1)
    notch_sensitivity: Number = key(0.7, "At a million cycles.", ge=0, le=1)
    short_life_sensitivity: Number = key(0.25, "Share of the notch effect left at a thousand cycles.", ge=0, le=1)
    size: Number = key(0.73, "Size factor.", gt=0, le=1)
    finish: Number = key(0.79, "Surface factor.", gt=0, le=1)
    peening: Number = key(1.8, "Surface strengthening; 1 for none.", ge=1)
    variation: Number = key(0.125, "Of the strength at a million cycles.", gt=0, le=0.3)
    short_life_variation: Number = key(0.05, "Of the strength at a thousand.", gt=0, le=0.3)


class MovingPlaten(Design):
    """The platen spans its toggle hinges, with the mold pressing on the middle half of that span."""

    kind: ClassVar[str] = "moving-platen"

    clamp_force: Force = key(REQUIRED, "Nominal.", gt=0)
    force_tolerance: Force = key(
        0.0, "Above the nominal. The mean lies half way, and it counts as three deviations.", ge=0
    )
    given_variation: Number | None = key(
        None, "Of the force. Default: from its tolerance.", alias="force_variation", ge=0, le=0.3
    )
    allowed_deflection: tuple[Length, ...] = key(
        REQUIRED, "Least and greatest, taken as ±3 deviations.", min_length=2, max_length=2
    )
    modulus_variation: Number = key(0.03, "Of E and G, which vary together.", ge=0.0001, le=0.2)
    shear_modulus: Stress | None = key(None, "G. Default: from the material's E and Poisson's ratio.", gt=0)
    reliability: Number = key(0.998, "The least that passes, in fatigue and in stiffness.", ge=0.5, lt=1)
    platen: PlatenKeys = key(REQUIRED, "The casting; its `lugs.span` is the hinge span B.")
    section: Section = key({}, "The critical section, y = 0, where its figures are known.", validate_default=True)
    fatigue: Fatigue = key({}, "Factors of the fatigue strength.", validate_default=True)

    def _verify(self) -> None:
        need(self.platen.lugs, "platen.lugs", None, "is missing. Their span is what the platen bends over.")
        need(
            0 < self.allowed_deflection[0] <= self.allowed_deflection[1],
            "allowed_deflection",
            None,
            "must be a least and a greatest value.",
        )
        self.work_out("casting")

    @cached_property
    def casting(self) -> Casting:
        """The platen itself."""
        with within("platen"):
            return Casting(**self.platen.given())

    @property
    def span(self) -> float:
        """Between the hinges."""
        return self.platen.lugs.span if self.platen.lugs else 0.0

    @property
    def mean_force(self) -> float:
        """In N."""
        return self.clamp_force + self.force_tolerance / 2

    @property
    def force_variation(self) -> float:
        """Its deviation over its mean."""
        return self.force_tolerance / 3 / self.mean_force if self.given_variation is None else self.given_variation

    @cached_property
    def ribbed_section(self) -> tuple[float, float, float]:
        """Area, second moment, and the distance to the furthest fibre."""
        loops = [
            loop @ [1, 1j]
            for loop in self.casting.block.mesh.transform(turn(-pi / 2, "x")[:3]).slice(1e-4).to_polygons()
        ]
        a = np.concatenate(loops)
        b = np.concatenate([np.roll(loop, -1) for loop in loops])
        swept = (a.conj() * b).imag
        area = swept.sum() / 2
        first = swept @ (a.imag + b.imag) / 6
        second = swept @ (a.imag**2 + a.imag * b.imag + b.imag**2) / 12 - first**2 / area
        return float(area), float(second), float(np.abs(a.imag - first / area).max())

    @property
    def used_section(self) -> tuple[float, float]:
        """The area and the second moment: as given, or else those of the ribs."""
        return self.section.area or self.ribbed_section[0], self.section.second_moment or self.ribbed_section[1]

    @property
    def deflections(self) -> tuple[float, float]:
        """By bending and by shear, at the mean load."""
        metal = self.platen.material
        area, second = self.used_section
        p = self.mean_force
        b = self.span
        g = self.shear_modulus or metal.elastic_modulus / (2 * (1 + metal.poisson_ratio))
        return 57 * p * b**3 / (3072 * metal.elastic_modulus * second), 21 * p * b / (80 * g * area)

    def size(self, sheet: Sheet) -> None:
        """The reliability in stiffness and in fatigue."""
        step = sheet.step
        area, second = self.used_section
        step("mean_force", self.mean_force, "N", "nominal + tolerance / 2")
        step("area", area, "mm²", "given" if self.section.area else "from the ribs")
        step("second_moment", second, "mm⁴", "given" if self.section.second_moment else "from the ribs")
        bending, shear = self.deflections
        step(
            "bending_deflection",
            bending,
            "mm",
            "57 P B³ / (3072 E J)",
            B=self.span,
            E=self.platen.material.elastic_modulus,
        )
        step("shear_deflection", shear, "mm", "21 P B / (80 G Fs)")
        total = step("deflection", bending + shear, "mm")
        spread = step(
            "deflection_deviation",
            total * hypot(self.force_variation, self.modulus_variation),
            "mm",
            "f √(V_P² + V_E²)",
        )
        low, high = self.allowed_deflection
        index = step(
            "reliability_index",
            ((low + high) / 2 - total) / hypot(spread, (high - low) / 6),
            "",
            "(allowed - f) / √(S_allowed² + S_f²)",
        )
        reliability = step("stiffness_reliability", _NORMAL.cdf(index), "", "Φ(index)")
        sheet.check(
            "stiffness reliability",
            reliability,
            least=self.reliability,
            advice="Make the platen thicker, or its pockets shallower.",
        )
        self._size_fatigue(sheet)
        self.casting.size(sheet.section("platen"))

    def idle_keys(self) -> Idle:
        used = ["elastic_modulus", "tensile_strength"] + ([] if self.shear_modulus else ["poisson_ratio"])
        idle = under("platen", self.casting.idle_keys(used))
        if self.fatigue.cycles > 1e6:
            idle |= because("the strength falls no further beyond a million cycles", "fatigue.cycles")
        return idle

    def _size_fatigue(self, sheet: Sheet) -> None:
        keys = self.fatigue
        step = sheet.step
        beam = 3 * self.mean_force * self.span / 16 * self.ribbed_section[2] / self.used_section[1]
        stress = step(
            "working_stress",
            self.section.working_stress or beam,
            "MPa",
            "given" if self.section.working_stress else "3 P B c / (16 J)",
        )
        tensile = keys.mean_tensile * self.platen.material.tensile_strength
        long = step(
            "specimen_strength",
            keys.pulsating * keys.fatigue_ratio * tensile,
            "MPa",
            "pulsating × fatigue ratio × mean tensile",
        )
        short = step(
            "specimen_short_life_strength",
            keys.pulsating * keys.short_life_ratio * tensile,
            "MPa",
            "the same at 10³ cycles",
        )
        notch = step("notch_factor", 1 + keys.notch_sensitivity * (keys.notch - 1), "", "1 + q (K_t - 1)")
        long = step(
            "fatigue_strength",
            long * keys.peening / (notch / keys.size + 1 / keys.finish - 1),
            "MPa",
            "σ₀ β_q / (K / ε + 1 / β - 1)",
        )
        short = step(
            "short_life_strength",
            short / (1 + (notch - 1) * keys.short_life_sensitivity),
            "MPa",
            "σ₀ / (1 + q₀ (K - 1))",
        )
        means = np.array([short, long])
        deviations = np.array([short * keys.short_life_variation, long * keys.variation])
        lines = {p: means + _NORMAL.inv_cdf(p) * deviations for p in (0.5, 0.1, 0.01, 0.001)}
        rows = [
            {"failure_probability": p, "at_1e3_cycles": line[0], "at_1e6_cycles": line[1]} for p, line in lines.items()
        ]
        sheet.table("psn", "P-S-N diagram (MPa)", rows)
        mean, deviation = (float(np.interp(log10(keys.cycles), (3, 6), ends)) for ends in (means, deviations))
        index = step(
            "fatigue_index",
            (mean - stress) / hypot(deviation, stress * self.force_variation),
            "",
            "(strength - stress) / √(S₁² + S₂²)",
        )
        reliability = step("fatigue_reliability", _NORMAL.cdf(index), "", "Φ(index)", cycles=keys.cycles)
        sheet.check(
            "fatigue reliability", reliability, least=self.reliability, advice="Make the platen thicker, or peen it."
        )
        series = [Series(f"P = {p:g}", [1e3, 1e6, 1e7], line[[0, 1, 1]]) for p, line in lines.items()]
        series.append(Series("working stress", [1e3, 1e7], [stress] * 2, "dashed"))
        sheet.plot("P-S-N diagram", "cycles", "MPa", lambda: series, log_x=True)

    def studies(self) -> list[Study]:
        return [MovingPlatenStudy("platen", self)]

    def model(self) -> Assembly:
        area, second_moment = self.used_section
        section = BendingSection(
            area=area,
            area_share=_GIVEN_SECTION_SHARE if self.section.area else _RIBBED_SECTION_SHARE,
            second_moment=second_moment,
            second_moment_share=_GIVEN_SECTION_SHARE if self.section.second_moment else _RIBBED_SECTION_SHARE,
        )
        return Assembly(instances=[Instance(self.name, replace(self.casting.part(self.name), claims=(section,)))])


@dataclass(frozen=True)
class MovingPlatenStudy(Study):
    """The platen between its toggle pins and the mold."""

    design: MovingPlaten
