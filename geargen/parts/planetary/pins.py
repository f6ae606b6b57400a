"""A planet's pin, with its bearing, its thrust washers and its circlip. The planet's lower face lies on z = 0."""

from dataclasses import dataclass
from functools import cached_property
from math import hypot, inf, pi

from geargen.geometry.numeric import round_down
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.turned import Chamfer, Journal
from geargen.model.part import BRONZE, Part, Stock
from geargen.model.sheet import Sheet
from geargen.parts.bores import sleeve
from geargen.parts.shafts.spindle_duty import ring_envelope, ring_room
from geargen.parts.standard.fittings import bush_outside
from geargen.rating.bearings import NeedleBearing, needle_bearings
from geargen.rating.shafts import endurance_limit
from geargen.standards import sources
from geargen.standards.materials import MaterialKeys
from geargen.standards.tables import RetainingRing, retaining_ring, table

PIN_STEEL = "carburised steel"
# In mm: a planet's end float, its lower washer, the thinnest that can be made, and a washer's play on its pin.
_FLOAT = 0.1
_WASHER = 1.0
_THINNEST_WASHER = 0.2
_WASHER_PLAY = 0.1
# In mm, on the diameter: how far a washer usually reaches beyond the planet's bore, and how far at least.
_WASHER_FACES = 4.0, 1.0
_LEAD_CHAMFER = 0.3
# A head is so many of its pin's diameters wide and high, and no higher than so many mm.
_HEAD = 1.25, 1 / 6, 2.0
# The notch factor of a pressed seat, and the safety against fatigue there.
_PRESSED_SEAT = 2.0
_FATIGUE_SAFETY = 1.5
# In radians: the tilt that a needle cup bears. The pin may take half of it, and the carrier has the rest.
MOST_TILT = 0.001
# What greased bronze bears, in MPa and in MPa·m/s. Steel on steel bears half as much.
_MOST_PRESSURE = 15.0
_MOST_PV = 1.8
# Two cups carry this many times as much as one (ISO 281).
_TWO_CUPS = 2 ** (7 / 9)


@dataclass(frozen=True, kw_only=True)
class PlanetLoad:
    """On the worst pin. `tilt` is the moment of helical teeth in N·mm, and `speed` is the planet's about its pin.

    `centrifugal` is the part of `force` that acts outwards.
    """

    force: float
    tilt: float
    speed: float
    life: float
    peak: float = 1.0
    centrifugal: float = 0.0


@dataclass(frozen=True, kw_only=True)
class PlanetRoom:
    """A planet of that `root` diameter and `width`, under a carrier at the height `reach`.

    Nothing on its pin may be wider than `widest`. Its bore may be `most_bore`, and its pin `most_pin`.
    """

    root: float
    width: float
    reach: float
    widest: float
    most_bore: float
    most_pin: float = inf
    load: PlanetLoad | None = None


@dataclass(frozen=True)
class PlanetPin:
    """The planet's `bore` holds so many needle `cups`, or else a bush. Or it is the pin's own `diameter`."""

    room: PlanetRoom
    diameter: float
    bore: float
    cup: NeedleBearing | None = None
    cups: int = 1

    @property
    def has_bush(self) -> bool:
        """In place of needle cups."""
        return not self.cup and self.bore > self.diameter

    @property
    def washer(self) -> float:
        """The thrust washers' diameter, or 0 where there is no room for them."""
        usual, least = _WASHER_FACES
        diameter = round_down(min(self.bore + usual, self.room.widest), 0.1)
        return diameter if diameter >= self.bore + least else 0.0

    @property
    def upper_washer(self) -> float:
        """Its thickness fills the gap under the carrier, but for the planet's float. 0 for none."""
        thickness = round(self.room.reach - self.room.width - _FLOAT, 6)
        return thickness if self.washer and thickness >= _THINNEST_WASHER else 0.0

    @property
    def stop(self) -> float:
        """How far under the planet the circlip or the head stands."""
        return _WASHER if self.washer else _FLOAT

    @cached_property
    def clip(self) -> RetainingRing | None:
        """With a circlip under the planet, the head is above the carrier. Without one, the head takes its place."""
        ring = retaining_ring(self.diameter)
        return ring if ring and self.washer and ring_envelope(self.diameter) <= self.room.widest else None

    @property
    def head(self) -> tuple[float, float]:
        """Its diameter, which stays inside the planet's roots, and its height."""
        wide, high, highest = _HEAD
        return min(wide * self.diameter, (self.diameter + self.room.root) / 2), min(high * self.diameter, highest)

    @property
    def envelope(self) -> float:
        """The diameter of the widest thing on it, but for the planet."""
        return max(self.washer, self.head[0], ring_envelope(self.diameter) if self.clip else 0.0)

    @property
    def depth(self) -> float:
        """How far it reaches under the planet."""
        return self.stop + (ring_room(self.diameter) if self.clip else self.head[1])

    def part(self, top: float) -> Part:
        """For a carrier whose upper face lies at the height `top`."""
        wide, high = self.head
        low = -self.depth if self.clip else -self.stop
        head_low = top if self.clip else low - high
        features: list[Feature] = [
            Journal(name="head", diameter=Dimension(wide), low=head_low, high=head_low + high),
            Journal(name="shank", diameter=Dimension(self.diameter), low=low, high=top),
        ]
        if self.clip:
            features.append(Chamfer(name="chamfer", size=_LEAD_CHAMFER, diameter=self.diameter, face=low, direction=1))
        return Part(name="planet-pin", material=Stock.of(PIN_STEEL), features=features)

    def washer_part(self, is_upper: bool) -> Part:
        """From z = 0."""
        name = "upper-thrust-washer" if is_upper else "lower-thrust-washer"
        diameters = self.diameter + _WASHER_PLAY, self.washer
        return sleeve(name, "bronze", diameters, self.upper_washer if is_upper else _WASHER, BRONZE)

    @property
    def arm(self) -> float:
        """From the planet's middle to the carrier."""
        return self.room.reach - self.room.width / 2

    def slope(self, load: PlanetLoad) -> float:
        """At the planet's middle, in radians, as a cantilever's."""
        stiffness = MaterialKeys(name=PIN_STEEL).elastic_modulus * pi * self.diameter**4 / 64
        return hypot(load.force * self.arm**2 / 2, load.tilt * self.arm) / stiffness

    def _radial_load(self, load: PlanetLoad) -> float:
        """A tilt loads each half of the bearing as a further force would."""
        length = self.cup.width * self.cups if self.cup else self.room.width
        return hypot(load.force, 4 * load.tilt / length)

    def _size_cups(self, sheet: Sheet, cup: NeedleBearing, load: PlanetLoad) -> None:
        force = self._radial_load(load)
        rating = cup.dynamic_rating * (_TWO_CUPS if self.cups > 1 else 1)
        turns = cup.turns(force / (_TWO_CUPS if self.cups > 1 else 1))
        rule = "(C / P)^(10/3) 10⁶ / (60 n)" + (", with C of both cups together" if self.cups > 1 else "")
        sheet = sheet.following(sources.ISO_281)
        hours = sheet.step("life", turns / (60 * load.speed), "h", rule, C=rating, P=force, n=load.speed)
        advice = "No needle cup that fits the planet carries this. Use a larger module or width, or more planets."
        sheet.check(f"life of {cup.name}", hours, "h", least=load.life, advice=advice)
        safety = self.cups * cup.static_rating / (load.peak * force)
        sheet.check(f"static safety of {cup.name}", safety, least=1, advice=advice)

    def _size_plain_bearing(self, sheet: Sheet, load: PlanetLoad) -> None:
        share = 1.0 if self.has_bush else 0.5
        pressure = self._radial_load(load) / (self.diameter * self.room.width)
        sheet = sheet.following(sources.STATICS)
        inputs = {"F": self._radial_load(load), "d": self.diameter, "b": self.room.width}
        sheet.step("pressure", pressure, "MPa", "F / (d b)", **inputs)
        advice = "Use a larger module or width, so that needle cups fit, and leave planet.bore out."
        sheet.check("pressure on the pin", pressure, "MPa", most=share * _MOST_PRESSURE, advice=advice)
        rule = "p π d n / 60000"
        inputs = {"p": pressure, "d": self.diameter, "n": load.speed}
        rubbing = sheet.step("pv", pressure * pi * self.diameter * load.speed / 60_000, "MPa·m/s", rule, **inputs)
        advice = f"Grease will not keep it cool, so it needs fed oil. {advice}"
        sheet.check("pressure × speed", rubbing, "MPa·m/s", most=share * _MOST_PV, warn=True, advice=advice)

    def size(self, sheet: Sheet) -> None:
        """Its bearing and, with a load, that bearing's life and the pin's strength."""
        sheet = sheet.concerning("planet-pin")
        own = sheet.following(sources.OWN_RULE)
        own.step("diameter", self.diameter, "mm", "the planet's given bore, or that of the bearing chosen for it")
        plain = "bronze bush" if self.has_bush else "none"
        rule = "needle cups if any fit and carry the load, or else a bush"
        own.step("bearing", self.cup.name if self.cup else plain, "", rule, count=self.cups)
        if not (load := self.room.load):
            return
        rule = "√(F_t² + F_c²), with F_t = 1000 K_γ T i / (planets × a) and F_c the planet's centrifugal force"
        driving = (load.force**2 - load.centrifugal**2) ** 0.5
        sheet.following(sources.DYNAMICS).step("force", load.force, "N", rule, F_t=driving, F_c=load.centrifugal)
        moment = hypot(load.force * self.arm, load.tilt)
        rule = "32000 M / (π d³)"
        inputs = {"M": moment / 1000, "d": self.diameter}
        stress = sheet.following(sources.BEAMS).step(
            "bending_stress", 32 * moment / (pi * self.diameter**3), "MPa", rule, **inputs
        )
        steel = MaterialKeys(name=PIN_STEEL)
        in_fatigue = endurance_limit(self.diameter, steel.tensile_strength) / (_PRESSED_SEAT * _FATIGUE_SAFETY)
        advice = "Use larger planets or more of them, or less carrier_gap, and leave planet.bore out."
        most = min(in_fatigue, steel.yield_strength / load.peak)
        sheet.check("bending stress", stress, "MPa", most=most, advice=advice)
        if self.cup:
            self._size_cups(sheet.concerning(f"bearing-{self.cup.name}"), self.cup, load)
        else:
            self._size_plain_bearing(sheet.concerning("planet", "planet-pin"), load)

    @property
    def serves(self) -> bool:
        """It passes its checks, and is stiff enough."""
        sheet = Sheet()
        self.size(sheet)
        return sheet.ok and (not self.room.load or self.slope(self.room.load) <= MOST_TILT / 2)


def _on_cups(room: PlanetRoom) -> list[PlanetPin]:
    """Thinnest first, and of each diameter the strongest. The cups fill at least half of the bore, so that it runs true."""
    fitting = [
        PlanetPin(room, cup.bore, cup.outer_diameter, cup, cups)
        for cup in needle_bearings()
        for cups in (1, 2)
        if cup.outer_diameter <= room.most_bore and room.width / 2 <= cups * cup.width <= room.width
    ]
    fitting.sort(key=lambda pin: (pin.diameter, pin.cups * pin.cup.dynamic_rating if pin.cup else 0))
    return list({pin.diameter: pin for pin in fitting if pin.washer and pin.diameter <= room.most_pin}.values())


def _on_bushes(room: PlanetRoom) -> list[PlanetPin]:
    pins = [PlanetPin(room, row["shaft"], bush_outside(row["shaft"])) for row in table("rings")]
    return [pin for pin in pins if pin.bore <= room.most_bore and pin.washer and pin.diameter <= room.most_pin]


def pin_for(room: PlanetRoom, usual: float) -> PlanetPin:
    """On needle cups if any fit, else on a bush, else bare. It is of about the `usual` diameter, or as thick as it must be.

    A bearing for less than half of that diameter is out of proportion, and is not taken.
    """
    for on_bearings in (_on_cups, _on_bushes):
        if pins := [pin for pin in on_bearings(room) if pin.diameter >= usual / 2]:
            start = max((pin.diameter for pin in pins if pin.diameter <= usual), default=0.0)
            return next((pin for pin in pins if pin.diameter >= start and pin.serves), pins[-1])
    return PlanetPin(room, usual, usual)
