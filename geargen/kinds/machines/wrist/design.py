"""The wrist as a kind."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, ClassVar

from geargen.kinds.base import Design, Easier
from geargen.kinds.machines.wrist.assembly import WristAssembly
from geargen.kinds.machines.wrist.calculation import size_wrist
from geargen.kinds.machines.wrist.choosing import choose_wrist, lacks_sizes
from geargen.kinds.machines.wrist.housing import Housing
from geargen.kinds.machines.wrist.keys import WristKeys
from geargen.kinds.machines.wrist.stages import SET_BY_THE_WRIST, Stages
from geargen.model.assembly import Assembly
from geargen.model.choices import Choices
from geargen.model.idle import Idle, because, idle_material, under
from geargen.model.sheet import Sheet
from geargen.model.summary import Headlines
from geargen.standards import sources


class Wrist(WristKeys, Design):
    """The last axis of a robot arm."""

    kind: ClassVar[str] = "robot-wrist"
    headlines: ClassVar[Headlines] = (
        ("Ratio", "ratio"),
        ("Output torque", "output_torque"),
        ("Torque needed", "torque_needed"),
        ("Motor speed", "motor_speed"),
        ("Travel time", "travel_time"),
        ("Inertia ratio", "inertia_ratio"),
        ("Least pitting safety", "*.pitting_safety"),
        ("Least bending safety", "*.bending_safety"),
        ("Shortest bearing life", "*.life"),
    )
    duty: ClassVar[tuple[str, ...]] = "payload", "payload_radius", "speed", "life"
    easier: ClassVar[Easier] = (("less", "life"), ("less", "speed"), ("less", "payload_radius"), ("less", "payload"))

    @classmethod
    def leaves_choices(cls, written: Mapping[str, Any]) -> bool:
        return super().leaves_choices(written) or lacks_sizes(written)

    @classmethod
    def choose(cls, choices: Choices) -> None:
        choose_wrist(choices)

    def _verify(self) -> None:
        self.housing.verify_motor()
        self.work_out("stages.belt", "stages.bevel")
        self.housing.verify_mount()
        self.work_out("housing.box")

    @cached_property
    def stages(self) -> Stages:
        """The belt, the bevel pair, the planetary set and their shafts."""
        return Stages(self)

    @cached_property
    def housing(self) -> Housing:
        """All that holds them."""
        return Housing(self.stages)

    def size(self, sheet: Sheet) -> None:
        """The duty against the motor, and then each stage, each shaft and each set of screws."""
        if self.motor.name:
            rule = "given, or chosen from the catalogue for the duty"
            sheet.following(sources.DESIGN_FILE).step("motor", self.motor.name, "", rule)
        size_wrist(self.housing, sheet)

    def idle_keys(self) -> Idle:
        stages = self.stages
        idle = under("belt", stages.belt.idle_keys()) | under("bevel", stages.bevel.idle_keys())
        idle |= under("planetary", self.housing.planetary.idle_keys())
        idle |= idle_material("shafts.material", ("elastic_modulus", "yield_strength", "tensile_strength"))
        idle |= because("a wrist has no such part", *self.catalogues.unused("servo_motors", "bearings", "belt_ratings"))
        # A keyed hub must not yield at the peak torque.
        sun = self.planetary.sun
        of_sun = "planetary.sun" if sun and "material" in sun.gear_keys() else "planetary"
        for hub in ("belt.driver", "belt.driven", "bevel", "planetary.sun", of_sun):
            idle.pop(f"{hub}.material.yield_strength", None)
        filled = [f"belt.{pulley}.{name}" for pulley in ("driver", "driven") for name in ("bore", "keyway")]
        filled += [
            ".".join(filter(None, ("planetary", table, name)))
            for table, names in SET_BY_THE_WRIST.items()
            for name in names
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
        return WristAssembly(self.housing).model()
