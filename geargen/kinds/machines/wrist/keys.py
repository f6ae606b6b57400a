"""The keys of a robot wrist."""

from geargen.kinds.drives.belt_drive import BeltKeys
from geargen.kinds.drives.planetary.gears import PlanetaryKeys
from geargen.parts.fit_keys import ShaftSize
from geargen.parts.gears.pitches import DiametralPitch
from geargen.parts.gears.rated import Rating
from geargen.reading.spec import (
    REQUIRED,
    Angle,
    Count,
    Force,
    Hours,
    Length,
    Number,
    Power,
    Spec,
    Speed,
    Stress,
    Torque,
    key,
)
from geargen.standards.materials import Material, made_of


class Servo(Spec):
    """The motor, from its maker's sheet."""

    torque: Torque = key(REQUIRED, "Rated.", gt=0)
    power: Power = key(REQUIRED, "Rated.", gt=0)
    speed: Speed = key(REQUIRED, "Rated.", gt=0)
    shaft: ShaftSize = key(REQUIRED, "Diameter.", gt=6, le=60)
    flange: Length = key(60.0, "Side of its square flange.", ge=20, le=300)


class Bevels(Spec):
    """The right-angle stage."""

    module: Length | None = key(None, "At the heel.", ge=0.3, le=20)
    diametral_pitch: DiametralPitch | None = key(None, "In teeth per inch; in place of `module`.", ge=1.27, le=84)
    width: Length = key(REQUIRED, "Along the pitch cone.", ge=1)
    pinion: Count = key(20, "Teeth.", ge=10, le=200)
    wheel: Count = key(20, "Teeth.", ge=10, le=200)
    thinning: Length = key(0.03, "Off each gear's tooth thickness.", ge=0)
    material: Material = made_of("AISI 1045 hardened", "Of both.")
    rating: Rating = key({"quality": 10, "overhung": True}, "Factors of the rating.", validate_default=True)


class Shafts(Spec):
    """The three shafts."""

    input: ShaftSize | None = key(
        None, "Diameter under pulley and bevel pinion. Default: the least that passes.", ge=10, le=45
    )
    sun: ShaftSize | None = key(None, "Under bevel wheel and sun. Default: the least that passes.", ge=10, le=45)
    output: ShaftSize | None = key(None, "Under carrier and flange. Default: the least that passes.", ge=10, le=45)
    safety: Number = key(2.5, "Against yield, by distortion energy.", gt=0)
    fatigue_safety: Number = key(1.5, "The least at any notch.", gt=0)
    key_strength: Stress = key(372.0, "Yield strength of the keys.", gt=0)
    key_safety: Number = key(2.5, "On the keys.", gt=0)
    material: Material = made_of("AISI 1045", "Of all three.")


class WristKeys(Spec):
    """The duty, and the tables of the stages."""

    payload: Force = key(REQUIRED, "Weight at the flange.", gt=0)
    payload_radius: Length = key(REQUIRED, "From the output axis to the payload.", gt=0)
    payload_reach: Length = key(0.0, "From the flange to the payload, along that axis.", ge=0)
    speed: Speed = key(REQUIRED, 'Of the output; "360 °/s" works too.', gt=0)
    travel: Angle = key(180.0, "Each way; sets the animation.", gt=0, le=720)
    life: Hours = key(REQUIRED, "At full load and speed.", gt=0)
    most_ratio: Number = key(10.0, "Of the whole train.", gt=1)
    efficiency: Number = key(0.975, "Of each of the three stages.", ge=0.5, le=1)
    motor: Servo = key(REQUIRED, "The servo motor.")
    belt: BeltKeys = key(REQUIRED, "As a `belt-drive`; bores and load are filled in.")
    bevel: Bevels = key(REQUIRED, "The right-angle stage.")
    planetary: PlanetaryKeys = key(
        REQUIRED, "As a `planetary`. Without teeth or ratio, the smallest set that meets the duty."
    )
    shafts: Shafts = key({}, "Their sizes and safeties.", validate_default=True)
