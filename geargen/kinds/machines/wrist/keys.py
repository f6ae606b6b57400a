"""The keys of a robot wrist."""

from contextlib import suppress
from math import pi, radians
from typing import Annotated, Any

from pydantic import BeforeValidator

from geargen.kinds.drives.belt_keys import BeltKeys
from geargen.kinds.drives.planetary.gears import PlanetaryKeys
from geargen.parts.fit_keys import ShaftSize
from geargen.parts.gears.rating_keys import BevelRating
from geargen.parts.shafts.spindle_duty import SpindleKeys
from geargen.reading.spec import (
    REQUIRED,
    Angle,
    AngularAcceleration,
    Count,
    Force,
    Hours,
    Inertia,
    Length,
    Mass,
    Number,
    Power,
    Spec,
    Speed,
    Text,
    Torque,
    key,
)
from geargen.reading.units import quantity, tidy
from geargen.standards.catalogues import Catalogues, catalogues_key
from geargen.standards.materials import Material, made_of
from geargen.standards.tables import STANDARD_GRAVITY

# In s: the usual time in which a wrist reaches its full speed.
_RUN_UP = 0.25


def _weighed(value: Any) -> Any:
    """The weight of a mass. A bare number or a force stays as it is."""
    if isinstance(value, str) and tidy(value)[-1:].isalpha() and not tidy(value).endswith("N"):
        with suppress(ValueError):
            return STANDARD_GRAVITY * quantity(value, "kg")
    return value


Weight = Annotated[Force, BeforeValidator(_weighed)]


class Servo(Spec):
    """The motor, from its maker's sheet. A size that is left out is scaled from the nearest motor of the catalogue."""

    name: Text | None = key(
        None, "The motor's name for the parts list. Without the ratings, it picks that motor of the catalogue."
    )
    torque: Torque = key(
        REQUIRED,
        "The motor's rated torque, which it gives continuously. Take it from the maker's sheet, and do not give the "
        "peak torque.",
        gt=0,
    )
    power: Power = key(REQUIRED, "The motor's rated power, which must agree with its torque and speed.", gt=0)
    speed: Speed = key(
        REQUIRED, "The motor's rated speed, which the wrist must not exceed. Small servo motors mostly have 3000.", gt=0
    )
    shaft: ShaftSize = key(REQUIRED, "Diameter of the motor's shaft. The driving pulley gets this bore.", gt=6, le=60)
    flange: Length = key(
        60.0, "The side of the motor's square flange. 40, 60 and 80 are the usual sizes up to 750 W.", ge=20, le=300
    )
    peak_torque: Torque | None = key(
        None,
        "The motor's peak torque, or the limit that is set in its drive. Left out, it is three times `torque`.",
        gt=0,
    )
    inertia: Inertia | None = key(
        None,
        "The moment of inertia of the motor's rotor. Left out, it is scaled from the catalogue's nearest motor.",
        gt=0,
    )
    radial_load: Force | None = key(
        None, "The greatest radial load that the motor's shaft bears. Left out, the belt's pull is not checked.", gt=0
    )
    shaft_length: Length | None = key(
        None,
        "The length of the motor's shaft from the flange's face. Left out, it is that of the nearest motor.",
        ge=10,
        le=200,
    )
    spigot: Length | None = key(
        None, "Diameter of the spigot that centres the motor. Left out, it is scaled from the nearest motor.", ge=10
    )
    bolt_circle: Length | None = key(
        None,
        "Diameter of the circle through the holes in the flange's corners. Left out, it is scaled from the nearest motor.",
        ge=15,
    )
    bolt_hole: Length | None = key(
        None,
        "Diameter of the holes in the flange's corners. Left out, it is scaled from the nearest motor.",
        ge=2.2,
        le=22,
    )
    body_length: Length | None = key(
        None,
        "The motor's length from the flange's face to the encoder's end. Left out, it is scaled from the nearest motor.",
        ge=35,
        le=1000,
    )
    mass: Mass | None = key(
        None, "The motor's mass, which loads its screws. Left out, it is scaled from the nearest motor.", gt=0
    )


class Bevels(Spec):
    """The right-angle stage."""

    module: Length | None = key(
        None,
        "Module at the heel, the large end of the teeth. Catalogues give this module. Give it, or `diametral_pitch`.",
        ge=0.3,
        le=20,
    )
    diametral_pitch: Number | None = key(
        None, "Teeth per inch of pitch diameter at the heel. Give it in place of `module`.", ge=1.27, le=84
    )
    width: Length = key(REQUIRED, "Face width along the pitch cone. Keep it to a third of the cone distance.", ge=1)
    pinion: Count = key(20, "The number of teeth on the driving bevel gear. 15 or more is usual.", ge=10, le=200)
    wheel: Count = key(
        20, "The number of teeth on the driven bevel gear. 1 to 3 times the pinion's is usual.", ge=10, le=200
    )
    thinning: Length = key(
        0.03,
        "How much is taken off each gear's tooth thickness, to give backlash. A fortieth of the module is usual.",
        ge=0,
    )
    material: Material = made_of(
        "AISI 1045 hardened", "The material of both bevel gears. A hardened steel keeps the pair small."
    )
    rating: BevelRating = key(
        {"quality": 10, "overhung": True},
        "The method, the least safeties and the factors of the bevel gears' rating.",
        validate_default=True,
    )


class Shafts(SpindleKeys):
    """The three shafts."""

    input: ShaftSize | None = key(
        None,
        "Diameter of the input shaft under the pulley and the bevel pinion. Left out, it is the least that passes.",
        ge=10,
        le=45,
    )
    sun: ShaftSize | None = key(
        None,
        "Diameter of the sun's shaft under the bevel wheel and the sun. Left out, it is the least that passes.",
        ge=10,
        le=45,
    )
    output: ShaftSize | None = key(
        None,
        "Diameter of the output shaft under the carrier and the flange. Left out, it is the least that passes.",
        ge=10,
        le=45,
    )


class WristKeys(Spec):
    """The duty, and the tables of the stages."""

    payload: Weight = key(
        REQUIRED,
        'The weight that the flange carries. Its mass may be given instead, as in "5 kg". Count the gripper with '
        "the workpiece.",
        gt=0,
    )
    payload_radius: Length = key(
        REQUIRED,
        "The distance from the output axis to the payload's centre of gravity. The torque grows with it, so give "
        "the worst case.",
        gt=0,
    )
    payload_reach: Length = key(
        0.0,
        "The distance from the flange to the payload's centre of gravity, along the output axis. It bends the "
        "output shaft, and loads its bearings.",
        ge=0,
    )
    speed: Speed = key(REQUIRED, 'The output\'s full speed. It may also be written as "360 °/s".', gt=0)
    acceleration: AngularAcceleration | None = key(
        None, "The output's angular acceleration. Left out, it reaches full speed in 0.25 s.", gt=0
    )
    travel: Angle = key(
        180.0, "How far the output turns each way. It sets the travel time and the animation.", gt=0, le=720
    )
    life: Hours = key(
        REQUIRED,
        "The running time at full load and speed that gears and bearings must last. A year of one shift is about "
        "2000 h.",
        gt=0,
    )
    most_ratio: Number = key(
        10.0,
        "The greatest ratio allowed for the whole train. A wrist that is sized from its duty chooses it. A low "
        "limit forces a larger motor.",
        gt=1,
    )
    efficiency: Number = key(
        0.975, "The share of the power that each of the three stages passes on. 0.95 to 0.98 is usual.", ge=0.5, le=1
    )
    motor: Servo = key(REQUIRED, "The servo motor, by its name or by the figures of its maker's sheet.")
    belt: BeltKeys = key(
        REQUIRED, "The first stage, with the keys of a `belt-drive`. Its bores and its load are filled in."
    )
    bevel: Bevels = key(REQUIRED, "The second stage: a bevel pair at a right angle.")
    planetary: PlanetaryKeys = key(
        REQUIRED,
        "The last stage, with the keys of a `planetary`. Without teeth or ratio, it is the smallest set that meets the duty.",
    )
    shafts: Shafts = key({}, "The diameters, the material and the safeties of the three shafts.", validate_default=True)
    catalogues: Catalogues = catalogues_key()

    @property
    def torque_needed(self) -> float:
        """To hold the payload, in N·m."""
        return self.payload * self.payload_radius / 1000

    @property
    def payload_inertia(self) -> float:
        """As a point, about the output's axis, in kg·m²."""
        return self.payload / STANDARD_GRAVITY * (self.payload_radius / 1000) ** 2

    @property
    def angular_acceleration(self) -> float:
        """Of the output, in rad/s²."""
        return radians(self.acceleration) if self.acceleration else self.speed * pi / 30 / _RUN_UP
