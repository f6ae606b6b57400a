"""The planet carrier: a disc with pressed pins and, for an output shaft, a keyed hub. Its lower face lies on z = 0."""

from dataclasses import dataclass
from math import degrees, hypot, inf, sqrt

from geargen.geometry.numeric import round_up
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.plain import HolePattern
from geargen.model.features.turned import LEAD_IN, Bore, Journal
from geargen.model.part import VIOLET, Part, Stock
from geargen.model.sheet import Sheet
from geargen.parts.bores import bore_of
from geargen.parts.keyways import KeySize, keyway_reach
from geargen.parts.planetary.pins import MOST_TILT, PlanetPin
from geargen.standards import sources
from geargen.standards.materials import MaterialKeys

CARRIER_STEEL = "S45C"
# The metal outside each pin, in its diameters, which holds the pressed seat.
_RIM = 0.4
# In mm: the least wall of a hub or beside a pin, and the gap between the hub and the pins' heads.
_WALL = 2.0
_BESIDE_HEADS = 0.5
# A hub's wall over its keyway, in diameters of its bore.
_HUB_WALL = 0.15
_SAFETY = 2.5


def hub_around(bore: float) -> float:
    """The diameter of a steel hub with a standard keyway."""
    return round_up(keyway_reach(bore, KeySize().on(bore)) + 2 * max(_WALL, _HUB_WALL * bore))


@dataclass(frozen=True, kw_only=True)
class Carrier:
    """`distance` is from its axis to each of `count` pins.

    A keyed `bore` is `bore_length` long, and starts at the floor of a `recess` that is `depth` deep. Without a bore, that
    recess goes right through.
    """

    pin: PlanetPin
    count: int
    distance: float
    thickness: float
    bore: float = 0.0
    bore_length: float = 0.0
    recess: float = 0.0
    depth: float = 0.0

    @property
    def diameter(self) -> float:
        """Of the disc."""
        return 2 * round_up(self.distance + (0.5 + _RIM) * self.pin.diameter, 0.5)

    @property
    def height(self) -> float:
        """With its hub."""
        return max(self.thickness, self.depth + self.bore_length if self.bore else 0.0)

    @property
    def hub(self) -> float:
        """Its diameter, or 0. It closes over a recess that leaves the disc no floor."""
        if self.height <= self.thickness:
            return 0.0
        is_deep = self.depth > self.thickness - 2 * _WALL
        return max(hub_around(self.bore), self.recess + 2 * _WALL if is_deep else 0.0)

    @property
    def room(self) -> float:
        """The least that is to spare between its middle and its pins, on the radius. Below 0 it cannot be made."""
        pin = self.pin
        spare = [inf]
        if self.hub:
            spare.append(self.distance - (self.hub + pin.head[0]) / 2 - _BESIDE_HEADS)
        if self.bore and self.depth:
            spare.append(self.distance - (self.recess + pin.diameter) / 2 - _WALL)
        return min(spare)

    def part(self) -> Part:
        """As plain data."""
        features: list[Feature] = [
            Journal(name="outside", diameter=Dimension(self.diameter), low=0.0, high=self.thickness)
        ]
        if self.hub:
            features.append(Journal(name="hub", diameter=Dimension(self.hub), low=self.thickness, high=self.height))
        if self.bore:
            features += bore_of(self.bore, KeySize().on(self.bore)).features(self.depth, self.height)
            if self.depth:
                features.append(
                    HolePattern(name="recess", diameter=Dimension(self.recess), low=-LEAD_IN, high=self.depth)
                )
        elif self.recess:
            features.append(Bore(diameter=Dimension(self.recess), low=0.0, high=self.thickness))
        through = 0.0, self.thickness
        features.append(HolePattern.on_circle("pin hole", self.pin.diameter, self.count, 2 * self.distance, through))
        return Part(name="carrier", material=Stock.of(CARRIER_STEEL), features=features, color=VIOLET)

    def size(self, sheet: Sheet) -> None:
        """Each pin's seat, and the disc as a spoke for each pin, which that pin's overhung load twists."""
        sheet = sheet.concerning("carrier")
        pin = self.pin
        rule = f"2 (a + {0.5 + _RIM:g} d), rounded up to a whole mm"
        sheet.following(sources.OWN_RULE).step("diameter", self.diameter, "mm", rule, a=self.distance, d=pin.diameter)
        if not (load := pin.room.load):
            return
        sheet = sheet.following(sources.STRENGTH)
        steel = MaterialKeys(name=CARRIER_STEEL)
        thickness = self.thickness
        moment = hypot(load.force * (pin.arm + thickness / 2), load.tilt)
        pressure = (load.force + 6 * moment / thickness) / (pin.diameter * thickness)
        rule = "(F + 6000 M / t) / (d t)"
        sheet.step("seat_pressure", pressure, "MPa", rule, F=load.force, M=moment / 1000, t=thickness, d=pin.diameter)
        # The spoke is taken as only as wide as the metal around a pin, and as running from the hub or from the axis.
        narrow, wide = sorted((thickness, (1 + 2 * _RIM) * pin.diameter))
        length = max(self.distance - (self.hub or self.bore) / 2, 0.0)
        twisting = moment * (3 + 1.8 * narrow / wide) / (wide * narrow**2)
        rule = "1000 √3 M (3 + 1.8 t / w) / (w t²), for a spoke in torsion"
        stress = sheet.step("disc_stress", sqrt(3) * twisting, "MPa", rule, M=moment / 1000, w=wide, t=narrow)
        most = steel.yield_strength / max(_SAFETY, load.peak)
        advice = "Raise carrier_thickness, or lower carrier_gap."
        for name, value in (("pressure in the pins' seats", pressure), ("stress in the disc", stress)):
            sheet.check(name, value, "MPa", most=most, advice=advice)
        torsion_constant = wide * narrow**3 * (1 / 3 - 0.21 * narrow / wide * (1 - (narrow / wide) ** 4 / 12))
        tilt = pin.slope(load) + moment * length / (steel.shear_modulus * torsion_constant)
        rule = "θ + 180000 M l / (π G J), with θ the pin's own slope"
        inputs = {
            "θ": degrees(pin.slope(load)),
            "M": moment / 1000,
            "l": length,
            "G": steel.shear_modulus,
            "J": torsion_constant,
        }
        sheet.step("tilt", degrees(tilt), "°", rule, **inputs)
        advice = f"The teeth and the bearings will carry on one edge. {advice}"
        sheet.check("tilt of the planets", degrees(tilt), "°", most=degrees(MOST_TILT), warn=True, advice=advice)
