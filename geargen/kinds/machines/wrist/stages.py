"""From the duty to the three stages and their shafts. Each stage is an ordinary design of its own kind."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from math import ceil
from typing import Any

from geargen.geometry.numeric import round_up
from geargen.geometry.teeth.planetary import sets_for
from geargen.kinds.drives.belt_drive import BeltDrive
from geargen.kinds.drives.bevel_pair import BevelPair
from geargen.kinds.drives.planetary.design import Planetary
from geargen.kinds.machines.wrist.keys import WristKeys
from geargen.kinds.machines.wrist.spindle import Spindle, key_in_hub, smallest_spindle
from geargen.parts.gears.cutting import module_of
from geargen.parts.keyways import KeySize, keyway_reach
from geargen.rating.keys import LoadedKey
from geargen.reading.errors import DesignError, within
from geargen.reading.spec import need

# The carrier stands off the gears far enough for two shaft ends with their rings.
_CARRIER_GAP = 9.0


# The bores that the wrist fills in, and the key by which the user makes room for each.
_FILLED_BORES = {
    "belt.driver.bore": "belt.driver.teeth",
    "belt.driven.bore": "belt.driven.teeth",
    "bevel.pinion.bore": "bevel.pinion",
    "bevel.wheel.bore": "bevel.wheel",
}


@contextmanager
def _stage(name: str) -> Iterator[None]:
    """Errors of a stage name a key that the user can change."""
    try:
        with within(name):
            yield
    except DesignError as error:
        if error.key not in _FILLED_BORES:
            raise
        fault = error.reason.removeprefix("= ").partition(". ")[0]
        raise DesignError(
            _FILLED_BORES[error.key], f"is too few for the shaft: its bore of {fault}. Use more."
        ) from None


@dataclass(frozen=True)
class Stages:
    """Each stage is first made without bores, to size its shafts, and then again with them."""

    keys: WristKeys

    @property
    def torque_needed(self) -> float:
        """At the flange, in N·m."""
        return self.keys.payload * self.keys.payload_radius / 1000

    @property
    def belt_ratio(self) -> float:
        return self.keys.belt.driven.teeth / self.keys.belt.driver.teeth

    @property
    def first_ratio(self) -> float:
        """From the motor to the sun."""
        return self.belt_ratio * self.keys.bevel.wheel / self.keys.bevel.pinion

    @property
    def finds_teeth(self) -> bool:
        """The planetary stage's teeth are left to the duty."""
        keys = self.keys.planetary
        return not (keys.ratio or (keys.sun and keys.sun.given_teeth))

    @cached_property
    def _counts(self) -> dict[str, Any]:
        """The planetary keys, with tooth counts found if none were given."""
        given = self.keys.planetary.given()
        keys = self.keys.planetary
        if not self.finds_teeth:
            return given
        wanted = max(self.torque_needed / (self.keys.motor.torque * self.first_ratio * self.keys.efficiency**3), 3)
        with within("planetary"):
            seat = self.keys.shafts.sun or 10
            module = module_of(keys)
        # Room in the sun for its keyed bore, and two modules of rim.
        fewest = max(keys.least_sun_teeth, ceil(keyway_reach(seat, KeySize().on(seat)) / module + 6))
        found = sets_for(wanted, keys.planets, fewest, 0.1, at_least=True)
        need(
            found,
            "payload",
            self.keys.payload,
            f"needs a planetary ratio of {wanted:.3g}, which one stage does not give. Gear down the belt.",
        )
        counts = {"sun": found[0].sun, "planet": found[0].planet, "ring": found[0].ring}
        # A bare tooth count has no other keys to keep.
        tables = {name: given[name] for name in counts if isinstance(given.get(name), dict)}
        return given | {name: tables.get(name, {}) | {"teeth": teeth} for name, teeth in counts.items()}

    def _planetary(self, **more: Any) -> Planetary:
        keys = {"carrier_gap": _CARRIER_GAP} | self._counts | more
        with within("planetary"):
            return Planetary(**keys)

    @cached_property
    def _bare_planetary(self) -> Planetary:
        return self._planetary()

    @property
    def ratio(self) -> float:
        """From the motor to the flange."""
        return self.first_ratio * self._bare_planetary.set.teeth.ratio

    @property
    def motor_speed(self) -> float:
        """In rpm, at the flange's full speed."""
        return self.keys.speed * self.ratio

    def load_after(self, ratio: float) -> dict[str, float]:
        """Parts are sized for the motor's rated torque, with no credit for losses."""
        return {"torque": self.keys.motor.torque * ratio, "speed": self.motor_speed / ratio, "life": self.keys.life}

    @property
    def motor_key(self) -> LoadedKey:
        """Under the driving pulley."""
        motor = self.keys.motor
        return LoadedKey(
            key=KeySize().on(motor.shaft),
            diameter=motor.shaft,
            torque=motor.torque,
            strength=self.keys.shafts.key_strength,
            safety=self.keys.shafts.key_safety,
        )

    @property
    def motor_key_length(self) -> float:
        """The longest that its hub takes."""
        return key_in_hub(self.keys.motor.shaft, self.belt.pulleys[0].length)

    def _belt(self, bore: float | None) -> BeltDrive:
        given = self.keys.belt.given()
        motor = self.keys.motor
        given["driver"] |= {"bore": float(motor.shaft), "keyway": True}
        given["driven"] |= {"bore": bore, "keyway": bool(bore)}
        load = {"power": motor.power * self.motor_speed / motor.speed, "speed": self.motor_speed}
        with _stage("belt"):
            return BeltDrive(**given, load=load)

    def _bevel(self, bores: tuple[float | None, float | None]) -> BevelPair:
        bevels = self.keys.bevel
        members = {
            name: {
                "teeth": getattr(bevels, name),
                "bore": bore,
                "keyway": bool(bore),
                "hub_length": round_up(bevels.width),
            }
            for name, bore in zip(("pinion", "wheel"), bores, strict=True)
        }
        keys = (
            bevels.given()
            | {"thinning": bevels.thinning, "material": bevels.material, "rating": bevels.rating}
            | members
        )
        load = self.load_after(self.belt_ratio)
        with _stage("bevel"):
            return BevelPair(**keys, load=load)

    def _spindle(self, name: str, hubs: tuple[float, float], loads: list[dict[str, float]], ratio: float) -> Spindle:
        load = self.load_after(ratio)
        loads = [on_hub | {"torque": sign * load["torque"]} for on_hub, sign in zip(loads, (1, -1), strict=True)]
        return smallest_spindle(name, self.keys.shafts, hubs, loads, load["speed"], self.keys.life)

    @cached_property
    def spindles(self) -> dict[str, Spindle]:
        """The input's and the sun's have their bevel gear on top; the output has its flange there."""
        belt = self._belt(None)
        bevel = self._bevel((None, None))
        planetary = self._bare_planetary

        def on_bevel(member: int) -> dict[str, float]:
            tangential, radial, axial, radius = bevel.forces(self.load_after(self.belt_ratio)["torque"], member)
            side = 1 - 2 * member
            length = bevel.gears[member].length
            return {
                "at": 0.8 * length,
                "force_x": -side * radial,
                "force_y": -side * tangential,
                "force_z": -axial,
                "offset_x": side * radius,
            }

        pulley = belt.pulleys[1].length
        sun = planetary.members[0].width
        low, high = planetary.carrier_span
        # The planets' forces on the sun cancel, but for uneven sharing.
        uneven = planetary.set.meshes[0].mesh.forces(self.load_after(self.first_ratio)["torque"])[0] * (
            0.1 if planetary.planets > 1 else 1
        )
        payload = {
            "at": (high - low) / 2,
            "force_y": self.keys.payload,
            "overhang": self.keys.payload_reach + (high - low) / 2,
        }
        return {
            "input": self._spindle(
                "input",
                (pulley, bevel.gears[0].length),
                [{"at": pulley / 2, "force_x": -belt.shaft_load}, on_bevel(0)],
                self.belt_ratio,
            ),
            "sun": self._spindle(
                "sun", (sun, bevel.gears[1].length), [{"at": sun / 2, "force_y": uneven}, on_bevel(1)], self.first_ratio
            ),
            "output": self._spindle(
                "output",
                (high - low, high - low),
                [{"at": (high - low) / 2, "force_x": 2 * uneven}, payload],
                self.ratio,
            ),
        }

    def _bore(self, shaft: str) -> float:
        """Of the hubs on a shaft. A fit that the user gave is the shaft's alone."""
        return float(self.spindles[shaft].diameter)

    @cached_property
    def belt(self) -> BeltDrive:
        """With its bores."""
        return self._belt(self._bore("input"))

    @cached_property
    def bevel(self) -> BevelPair:
        """With its bores."""
        return self._bevel((self._bore("input"), self._bore("sun")))

    @cached_property
    def planetary(self) -> Planetary:
        """With its bores, and a ring that can be bolted down."""
        sun, _, ring = self._bare_planetary.members
        outside = round_up(ring.root_diameter + 20)
        table = ring.gear_keys() | {
            "outer_diameter": outside,
            "bolts": {"circle": outside - 9, "count": 6, "diameter": 4.5},
        }
        for_ring = {name: value for name, value in table.items() if name in ("teeth", "outer_diameter", "bolts")}
        given = self._counts.get("ring")
        seat = self._bore("sun")
        fits = keyway_reach(seat, KeySize().on(seat)) < sun.root_diameter - 0.1
        return self._planetary(
            ring=(given if isinstance(given, dict) else {})
            | {n: v for n, v in for_ring.items() if n != "teeth" or not self.keys.planetary.ratio},
            bore=seat,
            keyway=fits,
            carrier_bore=self._bore("output"),
            load=self.load_after(self.first_ratio),
        )
