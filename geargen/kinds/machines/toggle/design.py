"""The toggle clamp as a kind."""

from functools import cached_property
from typing import ClassVar

from geargen.kinds.base import Design, Easier
from geargen.kinds.machines.toggle import search, strength
from geargen.kinds.machines.toggle.assembly import ToggleAssembly
from geargen.kinds.machines.toggle.choice import choose_toggle
from geargen.kinds.machines.toggle.keys import ToggleKeys
from geargen.kinds.machines.toggle.links import LinkParts
from geargen.kinds.machines.toggle.machine import Machine
from geargen.kinds.machines.toggle.motion import size_motion, verify_linkage
from geargen.kinds.machines.toggle.platens import Platens
from geargen.kinds.machines.toggle.room import size_room
from geargen.model.assembly import Assembly
from geargen.model.choices import Choices
from geargen.model.idle import FOR_THE_OPTIMIZER, STIFFNESS, Idle, because, idle_material, under
from geargen.model.search import Search
from geargen.model.sheet import Sheet
from geargen.model.summary import Headlines
from geargen.reading.spec import need


class ToggleClamp(ToggleKeys, Design):
    """A five-point double toggle with its platens and tie bars."""

    kind: ClassVar[str] = "toggle-clamp"
    headlines: ClassVar[Headlines] = (
        ("Clamp force", "clamp_force"),
        ("Crosshead force", "crosshead_force"),
        ("Platen stroke", "platen_stroke"),
        ("Crosshead stroke", "crosshead_stroke"),
        ("Stroke ratio", "stroke_ratio"),
        ("Amplification", "amplification"),
        ("Stretch of the bars", "bar_stretch"),
        ("Moving platen mass", "moving_platen.mass"),
    )
    duty: ClassVar[tuple[str, ...]] = "clamp_force", "platen_stroke", "frame.bar_spacing", "frame.mold_height"
    easier: ClassVar[Easier] = (
        ("more", "frame.bar_spacing"),
        ("less", "platen_stroke"),
        ("more", "platen_stroke"),
        ("less", "clamp_force"),
    )

    def _verify(self) -> None:
        is_one_given = bool(self.clamp_force) != bool(self.preload)
        need(is_one_given, "clamp_force", self.clamp_force, "or preload must be given, and not both.")
        verify_linkage(self.machine)
        self.work_out("platens.castings", "machine.bar")

    @cached_property
    def machine(self) -> Machine:
        """The bars and the sizes that the keys give."""
        return Machine(self)

    @cached_property
    def platens(self) -> Platens:
        """The three castings."""
        return Platens(self.machine)

    @cached_property
    def link_parts(self) -> LinkParts:
        """The links, the pins and the crosshead."""
        return LinkParts(self.machine)

    @classmethod
    def choose(cls, choices: Choices) -> None:
        choose_toggle(choices)

    def _size_strength(self, sheet: Sheet) -> None:
        machine = self.machine
        size_motion(sheet, machine)
        forces = strength.size_forces(sheet, machine)
        strength.size_main_joints(sheet, machine)
        strength.size_small_joints(sheet, machine, forces)
        strength.size_crosshead(sheet, machine, forces)
        strength.size_bars(sheet, machine)
        size_room(sheet, machine, self.platens.castings["rear"])
        for role, casting in self.platens.castings.items():
            self.platens.rate(sheet.section(f"{role}_platen").concerning(f"{role}-platen"), role, casting)

    def passes_screening(self) -> bool:
        """Strength, stiffness and room. The castings are not weighed, and nothing is put together."""
        sheet = Sheet()
        self._size_strength(sheet)
        return sheet.ok

    def size(self, sheet: Sheet) -> None:
        """The strokes, the forces, and the strength of all that carries them."""
        self._size_strength(sheet)
        self.platens.size_by_weight(sheet, self.link_parts.crosshead)
        margins = search.margins(self, self.machine.linkage)
        limits = [{"constraint": name, "margin": margin} for name, margin in margins.items()]
        sheet.table("constraints", "Constraints of geargen optimize; a negative margin is broken", limits)

    def idle_keys(self) -> Idle:
        searched = "objective", "weights", "no_worse", "change", "seed", "slant", "opening_angle", "locked_angle"
        idle = {
            **idle_material("joints.link_material", (*STIFFNESS, "yield_strength", "tensile_strength")),
            **idle_material("joints.pin_material", ("yield_strength",)),
            **idle_material("frame.bar_material", ("elastic_modulus", "yield_strength")),
            **under("optimize", because(FOR_THE_OPTIMIZER, *searched)),
            **because("a toggle clamp takes only threads from one", *self.catalogues.unused("threads")),
        }
        if all(choice.key != "frame.thread" for choice in self.chosen):
            idle |= because("frame.thread is given", "catalogues.threads")
        return idle

    def search(self) -> Search:
        return search.toggle_search(self)

    def model(self) -> Assembly:
        return ToggleAssembly(self.link_parts, self.platens).model()
