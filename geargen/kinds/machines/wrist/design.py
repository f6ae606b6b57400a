"""The wrist as a kind."""

from functools import cached_property
from typing import ClassVar

from geargen.kinds.base import Design
from geargen.kinds.machines.wrist.assembly import WristAssembly
from geargen.kinds.machines.wrist.keys import WristKeys
from geargen.kinds.machines.wrist.stages import Stages
from geargen.model.assembly import Assembly
from geargen.model.idle import Idle, because, idle_material, under
from geargen.model.sheet import Sheet


class Wrist(WristKeys, Design):
    """The last axis of a robot arm."""

    kind: ClassVar[str] = "robot-wrist"

    def _verify(self) -> None:
        self.work_out("stages.belt", "stages.bevel", "stages.planetary")

    @cached_property
    def stages(self) -> Stages:
        """The belt, the bevel pair, the planetary set and their shafts."""
        return Stages(self)

    def size(self, sheet: Sheet) -> None:
        """The duty against the motor, and then each stage and each shaft."""
        stages = self.stages
        motor = self.motor
        step = sheet.step
        needed = step(
            "torque_needed", stages.torque_needed, "N·m", "payload × radius", F=self.payload, r=self.payload_radius
        )
        step("ratio_needed", needed / motor.torque, "", "before losses", T_motor=motor.torque)
        ratio = step("ratio", stages.ratio, "", "belt × bevel × planetary")
        torque = step("output_torque", motor.torque * ratio * self.efficiency**3, "N·m", "T i η³", η=self.efficiency)
        speed = step("motor_speed", stages.motor_speed, "rpm", "output speed × i")
        step(
            "travel_time", 2 * self.travel / (6 * self.speed), "s", "from end to end, at full speed", travel=self.travel
        )
        sheet.check("output torque", torque, "N·m", least=needed, advice="Raise the ratio, or use a stronger motor.")
        sheet.check("ratio", ratio, most=self.most_ratio, advice="Use a stronger motor, or raise most_ratio.")
        sheet.check("motor speed", speed, "rpm", most=motor.speed, advice="Lower the ratio or the speed.")
        sheet.check(
            "key in the sun",
            1 if stages.planetary.keyway else 0,
            least=1,
            advice="Its keyway would reach the roots. Use more teeth.",
        )
        for name in ("belt", "bevel", "planetary"):
            getattr(stages, name).size(sheet.section(name))
        advice = "Widen the belt, or give belt.driver a hub."
        stages.motor_key.check(sheet.section("motor_key"), stages.motor_key_length, advice)
        for name, spindle in stages.spindles.items():
            section = sheet.section(f"{name}_shaft")
            section.step("diameter", spindle.diameter, "mm", "under the hubs")
            spindle.shaft.size(section)

    def idle_keys(self) -> Idle:
        stages = self.stages
        idle = under("belt", stages.belt.idle_keys()) | under("bevel", stages.bevel.idle_keys())
        idle |= under("planetary", stages.planetary.idle_keys())
        idle |= idle_material("shafts.material", ("elastic_modulus", "yield_strength", "tensile_strength"))
        filled = [
            f"{table}.{name}" for table in ("belt.driver", "belt.driven", "planetary") for name in ("bore", "keyway")
        ]
        filled += [
            "planetary.carrier_bore",
            "planetary.ring.outer_diameter",
            "planetary.ring.bolts",
            "planetary.outer_diameter",
        ]
        # A table that the wrist replaces whole gives this reason for all its keys.
        idle |= because("the wrist sets it, to suit its shafts and housing", *filled)
        if stages.finds_teeth:
            del idle["planetary.least_sun_teeth"]
            idle |= because(
                "the teeth are found from the duty",
                "planetary.ratio_tolerance",
                "planetary.planet.teeth",
                "planetary.ring.teeth",
            )
        return idle

    def model(self) -> Assembly:
        return WristAssembly(self.stages).model()
