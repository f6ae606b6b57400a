"""Screws and round nuts, with a thread of any family. Machines take only trapezoidal ones."""

from dataclasses import replace
from functools import cached_property
from math import pi
from typing import ClassVar

from geargen.geometry.numeric import round_down, round_up
from geargen.geometry.thread_wires import is_usable, usable_wires, usual_wire
from geargen.geometry.trapezoidal import TrapezoidalThread
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.threads import Thread
from geargen.model.features.turned import Journal
from geargen.model.joints import Site, ThreadPair
from geargen.model.part import BRONZE, STEEL, Part, SizedVolume, Stock
from geargen.model.sheet import Sheet
from geargen.parts.fit_keys import ShaftSize
from geargen.parts.mass import write_mass
from geargen.parts.thread_keys import ThreadedPart
from geargen.parts.thread_sheet import write_basic_sizes, write_limits, write_running
from geargen.reading.errors import DesignError, quoted
from geargen.reading.spec import Length, key, need
from geargen.reading.units import tidy
from geargen.standards import sources
from geargen.standards.materials import Material, made_of

# The share by which a threaded solid's volume may differ from the integral of its section.
_VOLUME_SHARE = 2e-5


class ThreadedRod(ThreadedPart):
    """A screw without a head: a stud, a lead screw or a tie bar."""

    is_nut: ClassVar[bool] = False

    thread_length: Length | None = key(
        None,
        "The threaded length from z = 0, above which the thread runs out into a plain shank. Left out, all of it is threaded.",
        ge=0.05,
    )
    wire_diameter: Length | None = key(
        None, "The diameter of the three measuring wires. Left out, it is the best size for the pitch.", gt=0
    )
    material: Material = made_of(
        "S45C", "The material, whose density gives the mass. Name one of the table, or give its properties."
    )

    def _verify(self) -> None:
        name = "thread_length" if self.thread_length else "length"
        self._verify_thread(self.thread_length or self.length, name)
        room = min(0.4 * self.form.diameter, 0.9 * self.ridge.crest)
        self._verify_ends(self.thread_length or self.length, room, name)
        if self.wire_diameter and not is_usable(self.ridge, self.wire_diameter):
            wires = usable_wires(self.ridge)
            advice = f"Use {wires[0]:g} to {wires[-1]:g}." if wires else "No wire does: leave it out."
            reason = f"does not rest on both flanks and stand above the crests. {advice}"
            raise DesignError("wire_diameter", f"= {quoted(self.wire_diameter)} {reason}")
        if self.thread_length and self.thread_length != self.length:
            most = round(self.length - self.form.pitch - self.chamfer - 0.1, 9)
            way_out = f"Use at most {round_down(most, 0.01):g}, or leave it out."
            if most < max(self.form.pitch, self._least_for_blunt_start):
                way_out = "Leave it out, or use more length."
            reason = f"leaves no room for the run-out. {way_out}"
            need(self.thread_length <= most, "thread_length", self.thread_length, reason)

    @cached_property
    def threading(self) -> Thread:
        """With its chamfers, and its run-out into any shank."""
        ridge = self.ridge
        crest = ridge.outer_radius
        length = self.length
        end = self._chamfered_to
        full = self.thread_length or length
        size = crest - end
        limits = [(0.0, 0.0, end), (size, 0.0, crest), (length - size, 0.0, crest), (length, 0.0, end)]
        if full < length:
            shank = [(full + ridge.pitch, crest, crest), (length - size, crest, crest), (length, end, end)]
            limits[2:] = [(full, ridge.inner_radius, crest), *shank]
        return replace(self._thread(limits, full), wire=self.wire_diameter or usual_wire(ridge))

    @property
    def mass(self) -> float:
        """In kg."""
        return self.threading.volume * self.material.density * 1e-9

    def size(self, sheet: Sheet) -> None:
        """Its thread and its mass."""
        write_basic_sizes(sheet, self)
        write_limits(sheet, self, self.threading)
        write_running(sheet, self)
        write_mass(sheet, self.threading.volume, self.material.density)

    def part(self, name: str, color: str = STEEL) -> Part:
        thread = self.threading
        features: list[Feature] = [thread]
        if self.thread_length and self.thread_length < self.length:
            # The thread's wall carries on as the shank, from the end of its run-out to the chamfer.
            shank = [z for z, least, _ in thread.limits if least == thread.ridge.outer_radius]
            features.append(
                Journal(name="shank", diameter=Dimension(2 * thread.ridge.crest), low=shank[0], high=shank[-1])
            )
        volume = SizedVolume(thread.volume, _VOLUME_SHARE)
        return Part(
            name=name,
            material=Stock.of(self.material),
            features=features,
            swept_volume=volume,
            color=color,
        )


class ThreadedSleeve(ThreadedPart):
    """A round nut."""

    is_nut: ClassVar[bool] = True

    given_outer_diameter: ShaftSize | None = key(
        None, "Outer diameter of the nut. Left out, it is 1.5 thread diameters.", alias="outer_diameter", gt=0
    )
    material: Material = made_of(
        "bronze", "The material, whose density gives the mass. Name one of the table, or give its properties."
    )

    @property
    def outer_diameter(self) -> float:
        """The given one, or 1.5 thread diameters."""
        return self.given_outer_diameter or round_up(1.5 * self.form.diameter)

    def _verify(self) -> None:
        self._verify_thread(self.length)
        roots = 2 * self.ridge.root
        least = round(roots + 0.1, 9)
        reason = f"reaches the thread's roots ({roots:g} mm). Use at least {round_up(least, 0.01):g}."
        need(self.outer_diameter >= least, "outer_diameter", self.outer_diameter, reason)
        self._verify_ends(self.length, self.outer_diameter / 2 - self.ridge.crest - 0.05)

    @cached_property
    def threading(self) -> Thread:
        """With its chamfers."""
        ridge = self.ridge
        crest = ridge.inner_radius
        end = self._chamfered_to
        far = self.outer_diameter
        limits = [
            (0.0, end, far),
            (end - crest, crest, far),
            (self.length - (end - crest), crest, far),
            (self.length, end, far),
        ]
        return self._thread(limits, self.length)

    @property
    def volume(self) -> float:
        """In mm³."""
        return pi / 4 * self.outer_diameter**2 * self.length - self.threading.volume

    def size(self, sheet: Sheet) -> None:
        """Its thread, its outside and its mass."""
        write_basic_sizes(sheet, self)
        write_limits(sheet, self, self.threading)
        write_running(sheet, self)
        if self.given_outer_diameter:
            sheet.following(sources.DESIGN_FILE).step("outer_diameter", self.outer_diameter, "mm", "given")
        else:
            own = sheet.following(sources.OWN_RULE)
            own.step("outer_diameter", self.outer_diameter, "mm", "1.5 d, rounded up", d=self.form.diameter)
        write_mass(sheet, self.volume, self.material.density)

    def joint(self, name: str, nut: str, screw: str) -> ThreadPair:
        """Between an instance with this nut's thread, and one with its screw's."""
        return ThreadPair(Site(nut, "thread"), Site(screw, "thread"), name=name, play=self.axial_play)

    def part(self, name: str, color: str = BRONZE) -> Part:
        outside = Journal(name="outside", diameter=Dimension.of(self.outer_diameter), low=0.0, high=self.length)
        # The thread's error counts against what it leaves of the nut.
        volume = SizedVolume(self.volume, _VOLUME_SHARE * (1 + self.threading.volume / self.volume))
        return Part(
            name=name,
            material=Stock.of(self.material),
            features=[outside, self.threading],
            swept_volume=volume,
            color=color,
        )


class LeadScrew(ThreadedRod):
    """A machine's screw or tie bar. Its rating holds only for a trapezoidal thread."""

    @cached_property
    def form(self) -> TrapezoidalThread:
        return TrapezoidalThread.named(tidy(self.thread))


class RoundNut(ThreadedSleeve):
    """The nut on such a screw."""

    @cached_property
    def form(self) -> TrapezoidalThread:
        return TrapezoidalThread.named(tidy(self.thread))

    def size_thread(self, sheet: Sheet) -> None:
        """Its diameters, its play and its efficiency."""
        write_basic_sizes(sheet, self)
        write_running(sheet, self)
