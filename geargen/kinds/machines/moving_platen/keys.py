"""The moving platen's keys."""

from typing import Annotated, Any

from pydantic import BeforeValidator

from geargen.kinds.base import Design
from geargen.parts.platens.keys import PlatenKeys
from geargen.reading.spec import REQUIRED, Area, Force, Length, Meaning, Number, SecondMoment, Spec, Stress, key


def _as_range(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else (value, value)


_Range = Annotated[tuple[Length, ...], BeforeValidator(_as_range), Meaning("", takes_one=True)]


class Section(Spec):
    """Figures of the critical section that are known from elsewhere."""

    second_moment: SecondMoment | None = key(
        None,
        "The section's second moment of area J, which must lie within 3 % of the ribs'. Left out, it is found from the ribs.",
        gt=0,
    )
    area: Area | None = key(
        None,
        "The section's area Fs, which must lie within 3 % of the ribs'. Left out, it is found from the ribs.",
        gt=0,
    )
    working_stress: Stress | None = key(
        None,
        "The stress for the fatigue check. Left out, it is 3 P B / 16 over the section's modulus; a given one may differ by 20 %.",
        gt=0,
    )


class Fatigue(Spec):
    """The factors from a specimen's strength to the casting's."""

    cycles: Number = key(
        1e6,
        "The load cycles that the platen must last. The strength falls no further beyond a million. So keep the "
        "default for a production machine.",
        ge=1000,
    )
    mean_tensile: Number = key(
        1.07,
        "The metal's mean tensile strength over its nominal one. The default is the published platen's; change it "
        "only from tests.",
        gt=0,
    )
    fatigue_ratio: Number = key(
        0.405,
        "The fatigue limit in reversed bending over the tensile strength. About 0.4 suits ductile iron.",
        gt=0,
        lt=1,
    )
    short_life_ratio: Number = key(
        0.85,
        "The strength in reversed bending at a thousand cycles over the tensile strength. It matters only below a "
        "million `cycles`.",
        gt=0,
        le=1,
    )
    pulsating: Number = key(
        1.4,
        "The fatigue strength under a pulsating load over that under a reversed one. A clamp's force pulsates from "
        "zero. 1 takes no credit for that.",
        gt=0,
    )
    notch: Number = key(
        2.18,
        "The theoretical stress concentration factor Kt at the critical section. Take it from a chart or a "
        "finite-element study; generous fillets lower it.",
        ge=1,
    )
    notch_sensitivity: Number = key(
        0.7,
        "The notch sensitivity q at a million cycles, from 0 for none to 1 for the full Kt. 1 is on the safe side.",
        ge=0,
        le=1,
    )
    short_life_sensitivity: Number = key(
        0.25,
        "The share of the notch's effect that is left at a thousand cycles. It matters only below a million `cycles`.",
        ge=0,
        le=1,
    )
    size: Number = key(
        0.73,
        "The size factor, by which a thick casting is weaker in fatigue than a specimen. Thicker sections take a "
        "lower one.",
        gt=0,
        le=1,
    )
    finish: Number = key(
        0.79,
        "The surface factor, by which the casting's finish lowers the fatigue strength. It is 1 for a polished "
        "specimen, and less for a rougher surface.",
        gt=0,
        le=1,
    )
    peening: Number = key(
        1.8,
        "The gain in fatigue strength from peening or other surface strengthening. The default is the published "
        "platen's, so give 1 unless your casting is treated.",
        ge=1,
    )
    variation: Number = key(
        0.125,
        "The standard deviation of the fatigue strength at a million cycles, over its mean. More scatter lowers the "
        "reliability.",
        gt=0,
        le=0.3,
    )
    short_life_variation: Number = key(
        0.05,
        "The standard deviation of the fatigue strength at a thousand cycles, over its mean. It matters only below "
        "a million `cycles`.",
        gt=0,
        le=0.3,
    )


class MovingPlatenKeys(Design):
    """The load, the limits and the casting."""

    clamp_force: Force = key(
        REQUIRED,
        'The machine\'s nominal clamp force, without `force_tolerance`. It may be written in tonnes, as "130 tf".',
        gt=0,
    )
    force_tolerance: Force = key(
        0.0,
        "How far the force may rise above the nominal. The mean lies half way, and this counts as three deviations. "
        "Give the clamp's tolerance, or 0 if it holds the force exactly.",
        ge=0,
    )
    given_variation: Number | None = key(
        None,
        "The standard deviation of the clamp force over its mean. Left out, it follows from `force_tolerance`.",
        alias="force_variation",
        ge=0,
        le=0.3,
    )
    allowed_deflection: _Range = key(
        REQUIRED,
        "One limit on the deflection, or its least and greatest value, which are taken as ±3 standard deviations. "
        "The published platen is allowed about the bar spacing over 3600.",
        min_length=2,
        max_length=2,
    )
    modulus_variation: Number = key(
        0.03,
        "The standard deviation of the moduli E and G over their mean. They vary together. Keep the default unless "
        "you have tests of your castings.",
        ge=0.0001,
        le=0.2,
    )
    shear_modulus: Stress | None = key(
        None, "The casting's shear modulus G. Left out, it follows from the material's E and Poisson's ratio.", gt=0
    )
    reliability: Number = key(
        0.998,
        "The least probability that passes, both in fatigue and in stiffness. A higher one asks for a heavier platen.",
        ge=0.5,
        lt=1,
    )
    platen: PlatenKeys = key(REQUIRED, "The platen's casting. Its `lugs.span` is the hinge span B.")
    section: Section = key(
        {}, "Figures of the critical section, at y = 0, where they are known from elsewhere.", validate_default=True
    )
    fatigue: Fatigue = key(
        {}, "The factors that lead from a specimen's fatigue strength to the casting's.", validate_default=True
    )

    @property
    def mean_force(self) -> float:
        """In N."""
        return self.clamp_force + self.force_tolerance / 2

    @property
    def force_variation(self) -> float:
        """Its deviation over its mean."""
        return self.force_tolerance / 3 / self.mean_force if self.given_variation is None else self.given_variation
