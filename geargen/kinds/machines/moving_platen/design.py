"""The moving platen's sizing and its model."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from math import pi
from typing import Any, ClassVar

import numpy as np

from geargen.geometry.frames import turn
from geargen.kinds.base import Easier
from geargen.kinds.machines.moving_platen.choosing import choose_moving_platen
from geargen.kinds.machines.moving_platen.keys import MovingPlatenKeys
from geargen.kinds.machines.moving_platen.reliability import (
    CriticalSection,
    beam_stress,
    deflections,
    hinge_span,
    size_fatigue,
    size_stiffness,
)
from geargen.model.assembly import Assembly, Instance
from geargen.model.choices import Choices
from geargen.model.claims import BendingSection
from geargen.model.idle import Idle, because, under
from geargen.model.sheet import Sheet
from geargen.model.study import Study
from geargen.model.summary import Headlines
from geargen.parts.platens.casting import Casting
from geargen.parts.platens.strength import size_moving_platen
from geargen.reading.errors import within
from geargen.reading.spec import need
from geargen.standards import sources

# By how much the solid's section may differ from one that the user gave, and from the one worked out of its own ribs.
_GIVEN_SECTION_SHARE = 0.03
_RIBBED_SECTION_SHARE = 0.001
# By how much a given working stress may differ from the beam's. An area and a second moment leave the furthest fibre
# open: the published 65.7 MPa puts it 105 mm from the centroid, where the template's ribs have 117.
_GIVEN_STRESS_SHARE = 0.2
# By how much a given shear modulus may differ from that of the material's E and Poisson's ratio.
_GIVEN_MODULUS_SHARE = 0.15
# In MPa. Tie bars work at about 85, and the best of their steels would soon crack at this stress.
_MOST_BAR_STRESS = 350.0


class MovingPlaten(MovingPlatenKeys):
    """The platen spans its toggle hinges, with the mold pressing on the middle half of that span."""

    kind: ClassVar[str] = "moving-platen"
    headlines: ClassVar[Headlines] = (
        ("Mass", "platen.mass"),
        ("Deflection", "deflection"),
        ("Working stress", "working_stress"),
        ("Fatigue strength", "fatigue_strength"),
        ("Reliability in stiffness", "stiffness_reliability"),
        ("Reliability in fatigue", "fatigue_reliability"),
    )
    duty: ClassVar[tuple[str, ...]] = "clamp_force", "allowed_deflection", "platen.bar_spacing"
    easier: ClassVar[Easier] = (("more", "allowed_deflection"), ("more", "platen.bar_spacing"), ("less", "clamp_force"))

    @classmethod
    def leaves_choices(cls, written: Mapping[str, Any]) -> bool:
        """Other machines may leave out a platen's bores and lugs, but this one needs them."""
        platen = written.get("platen")
        lacks_more = isinstance(platen, dict) and not (platen.get("bar_bore") and platen.get("lugs"))
        return lacks_more or super().leaves_choices(written)

    @classmethod
    def choose(cls, choices: Choices) -> None:
        _verify_allowed(choices.asked)
        choose_moving_platen(choices)

    def _verify(self) -> None:
        need(self.platen.lugs, "platen.lugs", None, "is missing. Their span is what the platen bends over.")
        _verify_allowed(self)
        self.work_out("casting")

    @cached_property
    def casting(self) -> Casting:
        """The platen itself."""
        with within("platen"):
            return Casting(**self.platen.given()).with_mold_face()

    @property
    def span(self) -> float:
        """Between the hinges."""
        return hinge_span(self.casting)

    @cached_property
    def ribbed_section(self) -> CriticalSection:
        """That of the casting itself, with its draft and its fillets."""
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
        return CriticalSection(float(area), float(second), float(np.abs(a.imag - first / area).max()))

    @property
    def used_section(self) -> CriticalSection:
        """With the area and the second moment that were given, or else with those of the ribs."""
        ribs = self.ribbed_section
        return CriticalSection(
            self.section.area or ribs.area, self.section.second_moment or ribs.second_moment, ribs.fibre
        )

    @property
    def deflections(self) -> tuple[float, float]:
        """By bending and by shear, at the mean load."""
        return deflections(self, self.casting, self.used_section)

    def size(self, sheet: Sheet) -> None:
        """The reliability in stiffness and in fatigue, and the strength of the casting as it is drawn."""
        size_stiffness(sheet, self, self.casting, self.used_section)
        size_fatigue(sheet, self, self.casting, self.used_section)
        platen = sheet.section("platen")
        self._check_given_section(platen)
        self._check_given_modulus(platen)
        self._check_bores(platen)
        self.casting.size(platen)
        size_moving_platen(platen, self.casting, self.mean_force)

    def _check_given_section(self, sheet: Sheet) -> None:
        """Figures from elsewhere are believed only as far as the casting and its load bear them out."""
        ribs = self.ribbed_section
        figures = (
            ("area", ribs.area, "mm²", _GIVEN_SECTION_SHARE),
            ("second_moment", ribs.second_moment, "mm⁴", _GIVEN_SECTION_SHARE),
            ("working_stress", beam_stress(self, self.casting, ribs), "MPa", _GIVEN_STRESS_SHARE),
        )
        for name, found, unit, share in figures:
            if given := getattr(self.section, name):
                advice = f"section.{name} = {given:g} is not what this casting and its load give. Correct it, or leave it out."
                sheet.near(f"{name.replace('_', ' ')} against the given one", found, given, share * given, unit, advice)

    def _check_given_modulus(self, sheet: Sheet) -> None:
        if self.shear_modulus:
            usual = self.casting.material.shear_modulus
            advice = "shear_modulus is not E / (2 (1 + ν)) of platen.material. Correct one of them, or leave it out."
            name = "shear modulus against the material's"
            sheet.near(name, self.shear_modulus, usual, _GIVEN_MODULUS_SHARE * usual, "MPa", advice)

    def _check_bores(self, sheet: Sheet) -> None:
        """The bars are no part of this design, but its bores must take bars that can carry the force."""
        if bore := self.casting.bar_bore:
            rule = "P / (π d²), in four bars"
            inputs = {"P": self.mean_force, "d": bore}
            stress = sheet.following(sources.STRENGTH).step(
                "bar_stress", self.mean_force / (pi * bore**2), "MPa", rule, **inputs
            )
            advice = "No tie bars that pass these bores can carry the clamp force. Use a larger platen.bar_bore."
            sheet.check("stress in the bars of its bores", stress, "MPa", most=_MOST_BAR_STRESS, advice=advice)

    def idle_keys(self) -> Idle:
        idle = under("platen", self.casting.idle_keys(["tensile_strength"], is_loaded=True))
        if self.fatigue.cycles > 1e6:
            idle |= because("the strength falls no further beyond a million cycles", "fatigue.cycles")
        return idle

    def studies(self) -> list[Study]:
        return [MovingPlatenStudy("platen", self)]

    def model(self) -> Assembly:
        used = self.used_section
        section = BendingSection(
            area=used.area,
            area_share=_GIVEN_SECTION_SHARE if self.section.area else _RIBBED_SECTION_SHARE,
            second_moment=used.second_moment,
            second_moment_share=_GIVEN_SECTION_SHARE if self.section.second_moment else _RIBBED_SECTION_SHARE,
        )
        return Assembly(instances=[Instance(self.name, replace(self.casting.part(self.name), claims=(section,)))])


def _verify_allowed(keys: MovingPlatenKeys) -> None:
    least, greatest = keys.allowed_deflection
    need(0 < least <= greatest, "allowed_deflection", None, "must be one length above zero, or a least and a greatest.")


@dataclass(frozen=True)
class MovingPlatenStudy(Study):
    """The platen between its toggle pins and the mold."""

    design: MovingPlaten
