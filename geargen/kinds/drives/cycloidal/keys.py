"""The keys of a cycloidal drive, and the disc that they describe."""

from functools import cached_property
from math import pi, sin

from geargen.geometry.numeric import round_down, round_up
from geargen.geometry.teeth.cycloid_disc import CycloidDisc
from geargen.parts.gears.load import Load
from geargen.reading.spec import REQUIRED, Count, Length, Spec, Text, key, need
from geargen.standards.materials import Material, made_of
from geargen.standards.tolerances import standard_tolerance

# Of K = 2 e N / D. Below the first the lobes are too shallow to drive, and at 1 the roots would jam on the pins.
_SHORTENINGS = 0.1, 0.95
_USUAL_SHORTENING = 0.7
# A pin may take this share of the size at which it undercuts the lobes, which then are all but sharp.
_MOST_OF_UNDERCUT = 0.97
# In mm: between the holes of two neighbouring pins.
_LEAST_WEB = 0.3
# The most that the clearance may be, over the eccentricity. With more, the lobes could slip past the pins.
_MOST_CLEARANCE = 0.5


class CycloidalKeys(Spec):
    """A ring of fixed pins, and the discs that roll in it."""

    pins: Count = key(
        REQUIRED,
        "The number of pins in the ring. Each disc has one lobe fewer, which is the ratio. For a ratio of 15, give 16.",
        ge=4,
        le=120,
    )
    pin_circle: Length = key(
        REQUIRED,
        "The diameter of the circle through the centres of the ring's pins. It sets the drive's size: a larger one "
        "carries more torque.",
        ge=15,
        le=1000,
    )
    pin_diameter: Length = key(
        REQUIRED,
        "The diameter of each pin of the ring. About 0.4 of the distance between two pins is a good start. Too "
        "thick a pin undercuts the lobes.",
        ge=1,
    )
    eccentricity: Length = key(
        REQUIRED,
        "How far each disc's centre lies from the axis. It is half a lobe's height. About 0.35 times `pin_circle` "
        "over `pins` is usual.",
        gt=0,
    )
    width: Length = key(
        REQUIRED,
        "The thickness of each disc. About a tenth of `pin_circle` is a good start. A wider disc lowers the "
        "pressure on the pins.",
        ge=1,
        le=200,
    )
    discs: Count = key(
        2,
        "The number of discs. Two stand opposite each other, and balance. One suits only a slow, lightly loaded drive.",
        ge=1,
        le=2,
        common=True,
    )
    clearance: Length | None = key(
        None,
        "The gap between a disc and each pin, of the ring and of the output. Left out, it is half of IT9 of `pin_circle`.",
        ge=0,
        common=True,
    )
    output_pins: Count | None = key(
        None, "The number of pins that take the discs' turning to the output. Left out, it is up to 8.", ge=3, le=24
    )
    output_pin_diameter: Length | None = key(
        None, "The diameter of each output pin. Left out, it is up to 8 % of `pin_circle`, as there is room.", ge=1
    )
    output_circle: Length | None = key(
        None, "The diameter of the circle through the output pins' centres. Left out, it is the largest possible.", gt=0
    )
    bearing: Text | None = key(
        None,
        'The bearing of each disc on its eccentric, such as "HK2512", "6005" or "bush". '
        "Left out, it is the smallest that lasts.",
    )
    load: Load | None = key(
        None, "The load on the input shaft. With it, the pins, the bearings and the shafts are rated."
    )
    material: Material = made_of(
        "carburised steel",
        "The material of the discs, whose flanks bear the pins' pressure. A loaded drive needs a hardened steel.",
    )
    housing_material: Material = made_of(
        "S45C",
        "The material of the housing and of its cover. A plastic needs threaded inserts, which are not modelled.",
    )

    @cached_property
    def disc(self) -> CycloidDisc:
        """The form that every disc has."""
        usual = min(
            round_up(standard_tolerance(self.pin_circle, 9) / 2, 0.01), round_down(self.eccentricity / 5, 0.001)
        )
        return CycloidDisc(
            pins=self.pins,
            pin_circle=self.pin_circle,
            pin_diameter=self.pin_diameter,
            eccentricity=self.eccentricity,
            clearance=usual if self.clearance is None else self.clearance,
        )

    def verify_disc(self) -> None:
        """Refuse a disc that cannot be made, or cannot run."""
        disc = self.disc
        limit = self.pin_circle / (2 * self.pins)
        least, most = (share * limit for share in _SHORTENINGS)
        fault = (
            "leaves the lobes too shallow"
            if self.eccentricity < least
            else "is too much for so many pins on this circle"
        )
        reason = (
            f"{fault}. Use {round_up(least, 0.001):g} to {round_down(most, 0.001):g}; "
            f"about {_USUAL_SHORTENING * limit:.2g} is usual."
        )
        need(least - 1e-9 <= self.eccentricity <= most + 1e-9, "eccentricity", self.eccentricity, reason)
        most = _MOST_CLEARANCE * self.eccentricity
        reason = f"would let the lobes slip past the pins. Use at most {round_down(most, 0.001):g}."
        need(disc.clearance <= most, "clearance", self.clearance, reason)
        touching = self.pin_circle * sin(pi / self.pins) - _LEAST_WEB
        undercutting = 2 * (_MOST_OF_UNDERCUT * disc.undercut_radius - disc.clearance)
        way_out = f"Use at most {round_down(min(touching, undercutting), 0.01):g}, or"
        reason = f"undercuts the lobes, which starts at {2 * (disc.undercut_radius - disc.clearance):.4g}."
        need(
            self.pin_diameter <= undercutting,
            "pin_diameter",
            self.pin_diameter,
            f"{reason} {way_out} less eccentricity.",
        )
        reason = f"runs the ring's pins together. {way_out} fewer pins."
        need(self.pin_diameter <= touching, "pin_diameter", self.pin_diameter, reason)
