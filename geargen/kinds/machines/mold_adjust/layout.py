"""From the drive's keys to its gears, shafts, bars and heights."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import pi, sqrt
from typing import Any

from geargen.geometry.numeric import round_down, round_up
from geargen.geometry.teeth.mesh import center_distance
from geargen.kinds.machines.mold_adjust.keys import DriveKeys, MotorRow
from geargen.kinds.machines.mold_adjust.nut_gear import NutGear
from geargen.parts.gears.gear import CutGear
from geargen.parts.gears.mating import with_clear_fillets
from geargen.parts.gears.pair import GearPair
from geargen.parts.gears.plans import GearPlan, backlash_at
from geargen.parts.keyways import KeySize
from geargen.parts.platen import Casting
from geargen.parts.shafts.shaft import SteppedShaft
from geargen.parts.threaded import LeadScrew, RoundNut
from geargen.rating.keys import LoadedKey
from geargen.reading.errors import DesignError, within
from geargen.reading.spec import need
from geargen.standards.tables import STANDARD_GRAVITY, table

# Left between parts that move past each other.
GAP = 5.0


# A search meets the same few gears again and again.
_gear = lru_cache(maxsize=2000)(CutGear)


@dataclass(frozen=True)
class Layout:
    """Heights count from the platen's face, and centres are points of that face."""

    keys: DriveKeys

    @cached_property
    def catalogue(self) -> list[MotorRow]:
        """The user's gearheads, or the usual range."""
        usual = (
            MotorRow(ratio=r["ratio"], torque=r["torque_kgf_m"] * STANDARD_GRAVITY, speed=r["speed"])
            for r in table("motors")
        )
        return list(self.keys.motor.catalogue or usual)

    @cached_property
    def motor(self) -> MotorRow:
        """The strongest gearhead that reaches the speed."""
        wanted = self.keys.motor
        rows = [row for row in self.catalogue if wanted.ratio in (None, row.ratio)]
        need(
            rows,
            "motor.ratio",
            wanted.ratio,
            f"is not in the catalogue: {', '.join(f'{row.ratio:g}' for row in self.catalogue)}.",
        )
        return max(rows, key=lambda row: (min(row.speed, wanted.speed), row.torque))

    @property
    def motor_torque(self) -> float:
        """In N·m at the gearhead's output."""
        return self.keys.motor.torque or self.motor.torque

    @property
    def key_torque(self) -> float:
        """On the motor's key: its full power at the running speed, or its rated torque if that is more."""
        return max(self.keys.motor.power * 30_000 / (pi * self.keys.motor.speed), self.motor_torque)

    @property
    def first_ratio(self) -> float:
        """From E to C."""
        return self.keys.gears.teeth.c / self.keys.gears.teeth.e

    @property
    def ratio(self) -> float:
        """From the motor's output to the nuts."""
        return self.first_ratio * self.keys.gears.teeth.a / self.keys.gears.teeth.d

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
        return self._key(self.keys.motor.shaft, self.key_torque)

    @property
    def motor_key_length(self) -> float:
        """As modelled: no longer than E is wide."""
        return self.motor_key.length_within(self.motor_width)

    @cached_property
    def shaft_diameter(self) -> float:
        """Under C and D: the given one, or the least in fives whose keys fit the gears."""
        room = min(self.keys.gears.width, self.motor_width)
        torque = self.key_torque * self.first_ratio
        most = min(0.6 * self.keys.gears.module * self.keys.gears.teeth.d, 2 * room)
        sizes = [float(d) for d in range(20, 131, 5) if d <= most] or [20.0]
        return self.keys.shaft_diameter or next(
            (d for d in sizes if self._key(d, torque).standard_length <= room), sizes[-1]
        )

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
        plans = [
            self._plan("a", shift=keys.nut_shift),
            ring.changed(bore=max(round_down(ring.blank.root_diameter - 2 * (keys.ring_rim or 2 * keys.least_rim)), 1)),
            self._plan("c", **keyed),
            self._plan("d", **keyed),
            self._plan("e", bore=float(self.keys.motor.shaft), keyway=True),
        ]
        gears = {}
        for plan in plans:
            try:
                gears[plan.table] = _gear(**plan.keys)
            except DesignError as error:
                raise DesignError(
                    f"gears.teeth.{plan.table}", f"= {plan.keys['teeth']} makes no gear: its {error}"
                ) from None
        return gears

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

    def nut_gear(self, relieved: bool) -> NutGear:
        """Gear A, with or without its relieving groove."""
        nuts = self.keys.nuts
        depth = nuts.relief_depth or 0.3 * nuts.length
        return NutGear(self.gears["a"], self.nut, depth * relieved, nuts.lip or 1.25 * self.nut.form.pitch)

    @cached_property
    def gear_a(self) -> NutGear:
        """As the keys ask for it."""
        return self.nut_gear(self.keys.nuts.relieved)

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
            f"is less than the bars' {self.nut.form.diameter:g}.",
        )
        with within("platen"):
            return Casting(**given | {"bar_spacing": spacing, "bar_bore": bore})

    @property
    def plate(self) -> float:
        """The thickness of the bracket's plates and the retainers' walls."""
        return round_up(max(self.shaft_diameter / 2, 12), 2)

    @property
    def lower_deck(self) -> float:
        """The height at which C and E start."""
        return self.plate + GAP

    @property
    def upper_deck(self) -> float:
        """The height at which the teeth of A, B and D start."""
        return max(self.lower_deck + self.motor_width + 2 * GAP, 6 + self.gear_a.toothing.low - self.gear_a.bottom)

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
        journal = self.plate
        torque = self.key_torque * self.first_ratio
        # No key is longer than its gear is wide, so all of its flank lies in the hub.
        seats = [
            {
                "diameter": d,
                "length": width + GAP,
                "keyway": True,
                "key_length": self._key(d, torque).length_within(width),
            }
            for width in (self.motor_width, self.keys.gears.width)
        ]
        collar = {"diameter": d + 10, "length": self.upper_deck - self.lower_deck - self.motor_width}
        end = {"diameter": d - 5, "length": journal}
        with within("shaft_diameter"):
            return SteppedShaft(
                steps=[end, seats[0], collar, seats[1], end],
                chamfer=1,
                fillet=0,
                torque=torque,
                key_strength=self.keys.key_strength,
                key_safety=self.keys.key_safety,
            )

    @property
    def bar_top(self) -> float:
        """The end of the bars, which the nuts stay short of over the whole stroke."""
        return self.top + self.keys.stroke + self.plate + 2 * GAP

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

    @property
    def retainer_radius(self) -> float:
        """Outside."""
        return round_up(self.gears["a"].tip_diameter / 2 + GAP) + self.plate
