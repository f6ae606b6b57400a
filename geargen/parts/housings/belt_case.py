"""The walls of a housing that surround a belt. The motor's plate slides on top of them, and a guard closes them below.

The driven pulley is on the Z axis, and the motor on -X.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import pi

from geargen.geometry.frames import fixed, move, turn
from geargen.geometry.numeric import round_up
from geargen.geometry.outline import slot
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.plain import HolePattern, Plate, Pocket
from geargen.model.features.turned import LEAD_IN
from geargen.model.fitting import DOWN, UP
from geargen.model.joints import EndFace, SeatedFace
from geargen.model.part import IRON, Part, Stock
from geargen.model.sheet import Sheet
from geargen.parts.fastening import screw_down
from geargen.parts.fitter import Fitter
from geargen.parts.housings.servo_mount import PLATE, PLATE_STEEL, ServoMount
from geargen.parts.pulley import TimingPulley
from geargen.parts.screwed import JointLoad, ScrewSet, smallest_screws
from geargen.parts.shafts.spindle import Spindle
from geargen.parts.shafts.spindle_duty import CLEARANCE, HOUSING, ring_room
from geargen.standards.materials import MaterialKeys
from geargen.standards.screws import ScrewSize

GUARD = "belt-guard"
# In mm: the roof over the driven pulley, the guard's sheet, and the metal around a washer.
_ROOF = 6.0
_GUARD = 2.0
_AROUND_WASHERS = 1.0
# The motor slides so many of the belt's pitches each way, which lets the belt get over a pulley's flange.
_TRAVEL = 1.5
# A wall is so many of its screws' diameters thick. In N: the knock that the guard's screws must bear.
_WALL = 2.0
_KNOCK = 200.0


@dataclass(frozen=True, kw_only=True)
class BeltCase:
    """`top` is the height of the walls' upper faces, where the housing of the driven pulley's `spindle` ends."""

    mount: ServoMount
    driven: TimingPulley
    spindle: Spindle
    distance: float
    top: float

    @property
    def travel(self) -> float:
        """Of the motor, each way."""
        return round_up(_TRAVEL * self.driven.form.pitch)

    def _half_plate(self, size: ScrewSize) -> float:
        """Along the belt. The driving pulley must clear the end wall wherever the motor stands."""
        over_pulley = self.mount.pulley.flange[0] / 2 + CLEARANCE + _WALL * size.diameter
        slots = 2 * self.travel + size.washer_diameter + _WALL * size.diameter / 2
        return round_up(max(self.mount.motor.flange / 2 + _AROUND_WASHERS, over_pulley, slots))

    @property
    def _around_driven(self) -> float:
        seal = self.spindle.seal[0] if self.spindle.seal else 0.0
        return max(self.driven.flange[0], seal) / 2 + CLEARANCE

    def _half_width(self, size: ScrewSize) -> float:
        """Over the walls, whose screws stand beside the motor."""
        wall = _WALL * size.diameter
        beside_motor = (self.mount.motor.flange + size.washer_diameter + wall) / 2 + _AROUND_WASHERS
        around_pulleys = max(self._around_driven, self.mount.pulley.flange[0] / 2 + CLEARANCE) + wall
        return round_up(max(beside_motor, around_pulleys, self.spindle.boss / 2 + CLEARANCE))

    def _plate_screws(self, size: ScrewSize) -> ScrewSet:
        along = self._half_plate(size) - self.travel - size.washer_diameter / 2 - _WALL * size.diameter / 2
        across = self._half_width(size) - _WALL * size.diameter / 2
        return ScrewSet(
            name="plate screw",
            size=size,
            centers=[complex(x, y) for x in (-along, along) for y in (-across, across)],
            grip=self.mount.thickness,
            flange=MaterialKeys(name=PLATE_STEEL),
            base=MaterialKeys(name=HOUSING),
            load=self.mount.load,
        )

    @cached_property
    def plate_screws(self) -> ScrewSet:
        """In slots, about the motor's axis."""
        return smallest_screws(self._plate_screws, least=4, most=16)

    @property
    def wall(self) -> float:
        """Its thickness."""
        return _WALL * self.plate_screws.size.diameter

    @property
    def half_width(self) -> float:
        """Over the walls."""
        return self._half_width(self.plate_screws.size)

    @property
    def motor_reach(self) -> float:
        """From the motor's axis to the furthest that its plate slides towards the driven pulley."""
        return self._half_plate(self.plate_screws.size) + self.travel

    @property
    def ends(self) -> tuple[float, float]:
        """Along X."""
        far = round_up(max(self._around_driven + self.wall, self.spindle.boss / 2 + CLEARANCE))
        return -self.distance - self._half_plate(self.plate_screws.size), far

    @cached_property
    def guard_screws(self) -> ScrewSet:
        """In the corners."""
        inset = self.wall / 2
        across = self.half_width - inset
        centers = [complex(x, y) for x in (self.ends[0] + inset, self.ends[1] - inset) for y in (-across, across)]
        metal = MaterialKeys(name=HOUSING)
        load = JointLoad(pull=_KNOCK)
        return smallest_screws(
            lambda size: ScrewSet(
                name="guard screw", size=size, centers=centers, grip=_GUARD, flange=metal, base=metal, load=load
            ),
            most=self.plate_screws.size.diameter,
        )

    @property
    def depth(self) -> float:
        """Of the walls."""
        spindle = self.spindle
        driven = spindle.duty.ends[0].stand_off + spindle.hubs[0] + ring_room(spindle.diameter)
        holes = max(self.plate_screws.hole_depth, self.guard_screws.hole_depth)
        return round_up(max(driven, -self.mount.lowest, holes) + CLEARANCE)

    def _slab(self, name: str, low: float, high: float) -> Plate:
        return Plate.rectangular(name, self.ends, (-self.half_width, self.half_width), (low, high), self.wall / 2)

    def features(self) -> list[Feature]:
        """Of the housing: the walls, with a roof as far as the motor's plate."""
        top = self.top
        half = self.half_width
        inside = self.ends[0] + self.wall, self.ends[1] - self.wall
        bottom = top - self.depth
        under_motor = self.ends[0] - LEAD_IN, -self.distance + self.motor_reach
        return [
            self._slab("belt case", bottom, top + _ROOF),
            Pocket.rectangular(
                "motor seat", under_motor, (-half - LEAD_IN, half + LEAD_IN), (top, top + _ROOF + LEAD_IN)
            ),
            Pocket.rectangular(
                "belt space", inside, (self.wall - half, half - self.wall), (bottom - LEAD_IN, top), 3.0
            ),
        ]

    def _plate(self) -> Part:
        screws = self.plate_screws
        along = self._half_plate(screws.size)
        thickness = self.mount.thickness
        slots = tuple(slot(center - self.travel, center + self.travel, screws.size.hole) for center in screws.centers)
        spigot = Dimension(self.mount.motor.spigot)
        across = -self.half_width, self.half_width
        features = [
            Plate.rectangular("plate", (-along, along), across, (0.0, thickness), self.wall / 2),
            HolePattern(name="motor spigot", diameter=spigot, low=-LEAD_IN, high=thickness + LEAD_IN),
            Pocket(name="slot", shapes=slots, low=-LEAD_IN, high=thickness),
        ]
        return Part(name=PLATE, material=Stock.of(PLATE_STEEL), features=features)

    def size(self, sheet: Sheet) -> None:
        """Each set of screws."""
        self.mount.screws.size_screws(sheet.section("motor_screws").concerning("motor", PLATE))
        self.mount.cap_screw.size_screws(sheet.section("pulley_screw").concerning("pulley-cap", "motor-shaft"))
        self.plate_screws.size_screws(sheet.section("motor_plate_screws").concerning(PLATE, "housing"))
        self.guard_screws.size_screws(sheet.section("belt_guard_screws").concerning(GUARD, "housing"))

    def fit_belt(self, fitter: Fitter, angle: Callable[[float], float], tension: float) -> None:
        """The motor with its pulley, and the belt. Its plate is pulled back with the force `tension`."""
        frame = move(-self.distance, 0, self.top)
        fitter.add(PLATE, self._plate(), fixed(frame))
        self.mount.fit_motor(fitter, frame, angle)
        self.mount.fit_pulley(fitter)
        fitter.join(SeatedFace(EndFace("housing", "low", "motor seat"), EndFace(PLATE, "low")))
        fitter.fit(PLATE, "housing", DOWN, f"Lay {PLATE} on housing.")
        text = (
            f"Slide {PLATE} towards the gears, and put belt over both pulleys. "
            f"Pull the plate back with {tension:.0f} N, and hold it so until its screws are tight."
        )
        fitter.fit("belt", "housing", UP, text, "flex")
        screw_down(fitter, self.plate_screws, frame, PLATE, "housing", holes="slot")

    def fit_guard(self, fitter: Fitter) -> None:
        """It closes the case."""
        bottom = self.top - self.depth
        part = Part(name=GUARD, material=Stock.of(HOUSING), features=[self._slab("sheet", 0.0, _GUARD)], color=IRON)
        fitter.add(GUARD, part, fixed(move(z=bottom - _GUARD)))
        fitter.join(SeatedFace(EndFace("housing", "low"), EndFace(GUARD, "high")))
        fitter.fit(GUARD, "housing", UP, f"Close the belt's case with {GUARD}.")
        screw_down(fitter, self.guard_screws, move(z=bottom) @ turn(pi, "x"), GUARD, "housing")
