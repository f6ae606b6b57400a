"""From the drive's keys to its gears, shafts, bars and heights."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import cos, radians, sin, sqrt
from typing import Any

from geargen.geometry.numeric import round_down, round_up
from geargen.geometry.teeth.mesh import center_distance
from geargen.kinds.machines.mold_adjust.keys import DriveKeys
from geargen.kinds.machines.mold_adjust.motor import DriveMotor, seat_thickness
from geargen.kinds.machines.mold_adjust.nut_gear import USUAL_LIP, USUAL_RELIEF, NutGear
from geargen.kinds.machines.mold_adjust.pinion_seat import PinionSeat
from geargen.kinds.machines.mold_adjust.retainer import Retainer
from geargen.parts.gears.gear import CutGear
from geargen.parts.gears.mating import with_clear_fillets
from geargen.parts.gears.pair import GearPair
from geargen.parts.gears.plans import GearPlan, backlash_at
from geargen.parts.keyways import KeySize
from geargen.parts.platens.casting import Casting
from geargen.parts.shafts.shaft import SteppedShaft
from geargen.parts.shafts.shape import undercut_at
from geargen.parts.standard.geared_motors import SHOULDER_HEIGHT, SPIGOT_HEIGHT
from geargen.parts.threaded import LeadScrew, RoundNut
from geargen.rating import shafts
from geargen.rating.keys import LoadedKey
from geargen.reading.errors import DesignError, within
from geargen.reading.spec import need
from geargen.standards.materials import MaterialKeys
from geargen.standards.tables import STANDARD_GRAVITY, table

# Left between parts that move past each other.
GAP = 5.0
# Axial play of whatever turns between two faces, in mm.
FLOAT = 0.5
# The shaft's journals are so much thinner than its seats, in mm, so that the gears go over them. Its collar is thicker.
JOURNAL_STEP = 5.0
_COLLAR_STEP = 10.0
_SHAFT_CHAMFER = 1.0
# Against yield and against fatigue. The drive runs both ways, so its torque reverses.
SHAFT_SAFETIES = 2.0, 1.5
# The shaft is no thicker than this share of D's reference circle, and twice the narrower gear's width.
MOST_SHAFT_SHARE = 0.6
SHAFT_SIZES = range(20, 131, 5)
# A hub or a cap is this many times as wide as its shaft, if the pinion's roots leave room.
_HUB_PER_SHAFT = 1.6
# A bush that ISO 4379 does not list is this share of its bore long.
_BUSH_LENGTH = 0.6
# In mm: how much wider than the thread's roots the thrust washer under a nut is, and its least height over the platen.
_AROUND_THE_ROOTS = 2.0
_LEAST_WASHER = 6.0
# A gearhead's output bearings are taken to be this many diameters of its shaft apart, the nearer one at its flange.
_GEARHEAD_SPAN = 3.0


# A search meets the same few gears again and again.
_gear = lru_cache(maxsize=2000)(CutGear)


def _cut(plan: GearPlan) -> CutGear:
    try:
        return CutGear(**plan.keys) if "hub" in plan.keys else _gear(**plan.keys)
    except DesignError as error:
        raise DesignError(f"gears.teeth.{plan.table}", f"= {plan.keys['teeth']} makes no gear: its {error}") from None


def key_room(width: float, diameter: float) -> float:
    """For the key under C or D: between the chamfer at one end of its seat and the undercut at the other."""
    return width - undercut_at(diameter, 0.0, 1).width - _SHAFT_CHAMFER - 0.2


def axial_force(keys: DriveKeys) -> float:
    """In N, with which the four nuts move the platen."""
    slope = radians(keys.incline)
    return keys.moving_mass * STANDARD_GRAVITY * (sin(slope) + keys.friction.slide * cos(slope))


@dataclass(frozen=True)
class Layout:
    """Heights count from the platen's face, and centres are points of that face."""

    keys: DriveKeys

    @cached_property
    def motor(self) -> DriveMotor:
        """Its gearhead, its torque and its sizes."""
        return DriveMotor(self.keys)

    @property
    def first_ratio(self) -> float:
        """From E to C."""
        return self.keys.gears.teeth.c / self.keys.gears.teeth.e

    @property
    def ratio(self) -> float:
        """From the motor's output to the nuts."""
        return self.first_ratio * self.keys.gears.teeth.a / self.keys.gears.teeth.d

    @property
    def stroke_time(self) -> float:
        """In minutes."""
        return self.keys.stroke / self.nut.form.lead * self.ratio / self.keys.motor.speed

    @property
    def motor_width(self) -> float:
        """Of C and E."""
        return self.keys.gears.motor_width or self.keys.gears.width

    def _key(self, diameter: float, torque: float) -> LoadedKey:
        return LoadedKey(
            key=KeySize().on(diameter),
            diameter=diameter,
            torque=torque,
            strength=self.keys.key_strength,
            safety=self.keys.key_safety,
        )

    @property
    def motor_key(self) -> LoadedKey:
        """Under E."""
        return self._key(self.motor.shaft, self.motor.key_torque)

    @property
    def shaft_torque(self) -> float:
        """In N·m, between C and D, at the motor's full torque."""
        return self.motor.torque * self.first_ratio * self.keys.gears.efficiency

    def _shaft_serves(self, diameter: float) -> bool:
        """Its keys fit the gears, and its key seats last under a bending moment that errs on the safe side."""
        gears = self.keys.gears
        room = key_room(min(gears.width, self.motor_width), diameter)
        if self._key(diameter, self.motor.key_torque * self.first_ratio).standard_length > room:
            return False
        torque = 1000 * self.shaft_torque
        circles = gears.module * gears.teeth.d, (gears.motor_module or gears.module) * gears.teeth.c
        span = self.motor_width + gears.width + 4 * GAP + diameter
        moment = sum(2 * torque / circle for circle in circles) * span / 4
        strength = MaterialKeys(name="S45C").tensile_strength
        return shafts.fatigue_safety(diameter, moment, torque, shafts.KEY_SEAT, strength, True) >= SHAFT_SAFETIES[1]

    @cached_property
    def shaft_diameter(self) -> float:
        """Under C and D: the given one, or the least in fives that is strong enough and whose keys fit the gears."""
        gears = self.keys.gears
        most = min(MOST_SHAFT_SHARE * gears.module * gears.teeth.d, 2 * min(gears.width, self.motor_width))
        sizes = [float(size) for size in SHAFT_SIZES if size <= most] or [float(SHAFT_SIZES[0])]
        return self.keys.shaft_diameter or next(filter(self._shaft_serves, sizes), sizes[-1])

    def _plan(self, letter: str, **more: Any) -> GearPlan:
        gears = self.keys.gears
        small = letter in "ce"
        keys = {
            "teeth": getattr(gears.teeth, letter),
            "module": gears.motor_module or gears.module if small else gears.module,
            "width": self.motor_width if small else gears.width,
            "pressure_angle": gears.pressure_angle,
            "material": gears.pinion_material if letter == "e" else gears.material,
        }
        return GearPlan(letter, keys | more)

    @cached_property
    def _with_usual_rounds(self) -> dict[str, CutGear]:
        keys = self.keys.gears
        keyed = {"bore": float(self.shaft_diameter), "keyway": True}
        ring = self._plan("b", shift=keys.ring_shift)
        pinion = self._plan("e", bore=float(self.motor.shaft), keyway=True)
        if keys.pinion_hub:
            pinion = pinion.changed(hub={"diameter": self.pinion_hub_diameter, "length": self.pinion_stand_off})
        plans = [
            self._plan("a", shift=keys.nut_shift),
            ring.changed(bore=max(round_down(ring.blank.root_diameter - 2 * (keys.ring_rim or 2 * keys.least_rim)), 1)),
            self._plan("c", **keyed),
            self._plan("d", **keyed),
            pinion,
        ]
        return {plan.table: _cut(plan) for plan in plans}

    @cached_property
    def gears(self) -> dict[str, CutGear]:
        """By their letters. Under 20°, the usual cutter may leave a fillet that the ring's tips dig into."""
        gears = self._with_usual_rounds
        if self.keys.gears.pressure_angle >= 20:
            return gears
        plans = {letter: GearPlan(letter, gear.gear_keys()) for letter, gear in gears.items()}
        for (small, large), distance in self._distances.items():
            plans[small], plans[large] = with_clear_fillets(plans[small], plans[large], distance)
        return {letter: plan.gear for letter, plan in plans.items()}

    @cached_property
    def _distances(self) -> dict[tuple[str, str], float]:
        """Of each mesh's centres, by its two letters."""
        gears = self._with_usual_rounds
        keys = self.keys.gears
        reach = self.keys.tie_bars.spacing / sqrt(2)
        try:
            backlash_at(self._plan("a", shift=keys.nut_shift), self._plan("b", shift=keys.ring_shift), reach)
        except DesignError:
            fitting = int(2 * reach / keys.module) - keys.teeth.a
            reason = f"does not reach the nuts, whose centres are {reach:.1f} from the axis. Use {fitting}."
            raise DesignError("gears.teeth.b", f"= {keys.teeth.b} {reason}") from None
        distances = {("a", "b"): reach}
        for small, large in (("d", "b"), ("e", "c")):
            distances[small, large] = round_up(
                center_distance(gears[small].tooth, gears[large].tooth, keys.backlash), 0.01
            )
        return distances

    @cached_property
    def meshes(self) -> dict[str, GearPair]:
        """Named by their two letters, the smaller gear first."""
        return {
            small + large: GearPair(self.gears[small], self.gears[large], distance)
            for (small, large), distance in self._distances.items()
        }

    @cached_property
    def _thread(self) -> dict[str, Any]:
        bars = self.keys.tie_bars
        return {
            "thread": bars.thread,
            "hand": bars.hand,
            "allowance": bars.allowance,
            "friction": self.keys.friction.thread,
        }

    @cached_property
    def nut(self) -> RoundNut:
        """The thread in gear A, as a plain nut."""
        with within("tie_bars"):
            return RoundNut(length=self.keys.nuts.length, **self._thread)

    @cached_property
    def _nut_teeth(self) -> CutGear:
        """At 20° and over, no other gear has a say in them."""
        if self.keys.gears.pressure_angle < 20:
            return self.gears["a"]
        return _cut(self._plan("a", shift=self.keys.gears.nut_shift))

    def nut_gear(self, relieved: bool) -> NutGear:
        """Gear A, with or without its relieving groove."""
        nuts = self.keys.nuts
        depth = nuts.relief_depth or USUAL_RELIEF * nuts.length
        return NutGear(self._nut_teeth, self.nut, depth * relieved, nuts.lip or USUAL_LIP * self.nut.form.pitch)

    @cached_property
    def gear_a(self) -> NutGear:
        """As the keys ask for it."""
        return self.nut_gear(self.keys.nuts.relieved)

    @property
    def nut_torques(self) -> tuple[float, float]:
        """In N·m, that all four nuts need together: in their threads, and on their thrust faces."""
        force = axial_force(self.keys)
        friction = self.keys.friction
        radius = sum(self.gear_a.bearing_radii) / 2
        return self.nut.form.torque(force, friction.thread), force * friction.thrust * radius / 1000

    @property
    def washer_diameters(self) -> tuple[float, float]:
        """The inner and the outer one of the thrust washer under each nut."""
        return self.nut.form.nut_major_diameter + _AROUND_THE_ROOTS, 2 * self.gear_a.collar_radius

    @cached_property
    def platen(self) -> Casting:
        """The rear platen, bored for the bars."""
        given = self.keys.platen.given()
        spacing = self.keys.tie_bars.spacing
        for name in ("bar_spacing", "bar_spacing_y"):
            need(
                given.get(name) in (None, spacing),
                f"platen.{name}",
                given.get(name),
                "differs from tie_bars.spacing. Leave it out.",
            )
        bore = self.keys.platen.bar_bore or self.nut.form.diameter + 1
        need(
            bore >= self.nut.form.diameter,
            "platen.bar_bore",
            bore,
            f"is less than the bars' {self.nut.form.diameter:g}. Leave it out, or use a thinner tie_bars.thread.",
        )
        with within("platen"):
            return Casting(**given | {"bar_spacing": spacing, "bar_bore": bore})

    @cached_property
    def plate(self) -> float:
        """The thickness of the bracket's base and of the bridge, which is also the length of their bushes."""
        journal = self.shaft_diameter - JOURNAL_STEP
        listed = [
            row[size] for row in table("bushes") if row["bore"] == journal for size in ("short", "middle", "long")
        ]
        least = seat_thickness(self.motor.unit)
        return next((length for length in listed if length >= least), max(round_up(_BUSH_LENGTH * journal, 2), least))

    @property
    def lower_deck(self) -> float:
        """The height at which C and E start."""
        return self.plate + GAP

    @property
    def motor_face(self) -> float:
        """The height of the motor's flange. It is let into the base, so that its shaft reaches E."""
        return self.plate - seat_thickness(self.motor.unit)

    @property
    def pinion_stand_off(self) -> float:
        """From the shoulder of the motor's shaft to the teeth of E."""
        return seat_thickness(self.motor.unit) + GAP - SPIGOT_HEIGHT - SHOULDER_HEIGHT

    @property
    def pinion_hub_diameter(self) -> float:
        """Of E's hub or its spacer, and of the cap on the motor's shaft. It stays inside E's roots."""
        return round_down(min(_HUB_PER_SHAFT * self.motor.shaft, self._plan("e").blank.root_diameter - 1), 0.5)

    @cached_property
    def pinion_seat(self) -> PinionSeat:
        """Gear E on the motor's shaft."""
        return PinionSeat(
            motor=self.motor.unit,
            key=self.motor_key,
            stand_off=self.pinion_stand_off,
            width=self.motor_width,
            hub_diameter=self.pinion_hub_diameter,
            has_hub=bool(self.keys.gears.pinion_hub),
        )

    @cached_property
    def upper_deck(self) -> float:
        """The height at which the teeth of A, B and D start. They end above the screw on the motor's shaft."""
        over_c = self.lower_deck + self.motor_width + 2 * GAP
        over_washer = _LEAST_WASHER + self.gear_a.toothing.low - self.gear_a.bottom
        screw_top = self.lower_deck - self.pinion_stand_off + self.pinion_seat.height
        return max(over_c, over_washer, round_up(screw_top - self.keys.gears.width))

    @property
    def nut_height(self) -> float:
        """Where the thread of gear A starts."""
        return self.upper_deck - self.gear_a.toothing.low

    @property
    def top(self) -> float:
        """Of the teeth on the upper deck."""
        return self.upper_deck + self.keys.gears.width

    @cached_property
    def shaft(self) -> SteppedShaft:
        """C and D's, from the platen's face. Both gears go on from the ends, against the collar between them."""
        d = self.shaft_diameter
        torque = self.motor.key_torque * self.first_ratio
        seats = []
        for width, is_under_the_collar in ((self.motor_width, True), (self.keys.gears.width, False)):
            room = key_room(width, d)
            from_free_end = _SHAFT_CHAMFER + 0.1 + room / 2
            key = {"keyway": True, "key_length": self._key(d, torque).length_within(room)}
            key["key_at"] = from_free_end if is_under_the_collar else width - from_free_end
            seats.append({"diameter": d, "length": width, "undercut": True, **key})
        collar = {"diameter": d + _COLLAR_STEP, "length": self.upper_deck - self.lower_deck - self.motor_width}
        end = {"diameter": d - JOURNAL_STEP, "length": self.lower_deck, "undercut": True}
        with within("shaft_diameter"):
            return SteppedShaft(
                steps=[end, seats[0], collar, seats[1], end],
                chamfer=_SHAFT_CHAMFER,
                fillet=0,
                torque=torque,
                key_strength=self.keys.key_strength,
                key_safety=self.keys.key_safety,
            )

    @property
    def mountings(self) -> dict[str, dict[str, float]]:
        """Where D and E stand between or beside their bearings, as a rating's keys."""
        span = self.top + GAP
        to_d = self.upper_deck + (self.keys.gears.width - self.plate) / 2
        overhang = self.lower_deck + self.motor_width / 2 - self.motor_face
        # The standard's formula ends at an overhang of half the span. A longer span errs on the safe side.
        motor_span = max(_GEARHEAD_SPAN * self.motor.shaft, 2 * overhang)
        return {
            "d": {"bearing_span": span, "pinion_offset": abs(to_d - span / 2)},
            "e": {"bearing_span": motor_span, "pinion_offset": motor_span / 2 + overhang},
        }

    @cached_property
    def tooth_forces(self) -> tuple[complex, complex]:
        """On C and on D, as x + y·j in N, at the motor's full torque. Both push the shaft the same way across."""
        along_ec, apart_ec, _ = self.meshes["ec"].mesh.forces(self.motor.torque)
        along_db, apart_db, _ = self.meshes["db"].mesh.forces(self.shaft_torque)
        return complex(along_ec, -apart_ec), complex(along_db, apart_db)

    @cached_property
    def retainer(self) -> Retainer:
        """The cup over each nut."""
        return Retainer(
            nut_tips=self.gears["a"].tip_diameter,
            bar=self.nut.form.diameter,
            ring_tips=self.gears["b"].tip_diameter,
            ring_distance=self.meshes["ab"].center_distance,
            lid_height=self.top + FLOAT,
            running_force=axial_force(self.keys) / 4,
            platen=self.keys.platen.material,
        )

    @property
    def bar_top(self) -> float:
        """The end of the bars, which the retainers stay short of over the whole stroke."""
        return self.top + self.keys.stroke + self.retainer.lid + 2 * GAP

    @cached_property
    def bar(self) -> LeadScrew:
        """It hangs from `bar_top`, threaded end first, and its thread ends inside the platen's bore."""
        bars = self.keys.tie_bars
        threaded = self.bar_top - self.nut_height + 2 * GAP
        least = self.bar_top + self.platen.thickness
        length = bars.length or round_up(least + bars.spacing, 10)
        need(length >= least, "tie_bars.length", length, f"ends inside the platen. Use at least {least:g}.")
        with within("tie_bars"):
            return LeadScrew(
                length=length,
                thread_length=threaded,
                chamfer=self.nut.form.pitch * 2 / 3,
                material=bars.material,
                **self._thread,
            )

    @property
    def shaft_center(self) -> complex:
        """Of C and D, on +Y."""
        return 1j * self.meshes["db"].center_distance

    @property
    def motor_center(self) -> complex:
        """Of E, beyond them."""
        return self.shaft_center + 1j * self.meshes["ec"].center_distance
