"""Gear A: teeth outside, thread inside, and the face that bears the clamp force at z = 0."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import floor, pi
from typing import Any

from geargen.geometry.blocks import Block, Turning, tube
from geargen.geometry.numeric import round_down, round_up
from geargen.geometry.outline import Arc, Line, Outline
from geargen.model.assembly import ORANGE, Blueprint, Part
from geargen.model.sheet import Sheet
from geargen.parts.gears.gear import CutGear
from geargen.parts.gears.toothing import Toothing
from geargen.parts.threaded import RoundNut
from geargen.reading.spec import need

# How far the bearing ring of a relieved nut stands proud of its threaded lip.
PROTRUSION = 2.0


@dataclass(frozen=True)
class NutGear:
    """With a `relief_depth`, the force goes up the outer ring, and the first turns hang from above like the bar."""

    gear: CutGear
    nut: RoundNut
    relief_depth: float
    lip: float

    @property
    def collar_radius(self) -> float:
        return floor(self.gear.root_diameter - self.gear.module) / 2

    @property
    def groove_radii(self) -> tuple[float, float]:
        inner = self.nut.form.nut_major_diameter / 2 + self.lip
        return inner, inner + max(0.3 * (self.collar_radius - inner), 1.0)

    @property
    def bearing_radii(self) -> tuple[float, float]:
        inner = self.groove_radii[1] if self.relief_depth else self.nut.form.nut_major_diameter / 2 + 1
        return inner, self.collar_radius

    @property
    def bottom(self) -> float:
        """Of the bearing face. The thread runs from z = 0 to the nut's length."""
        return -PROTRUSION if self.relief_depth else 0.0

    @cached_property
    def toothing(self) -> Toothing:
        return replace(self.gear.toothing, low=self.nut.length - self.gear.width)

    def verify(self) -> None:
        inner, outer = self.bearing_radii
        need(
            outer > inner + 2,
            "gears.teeth.a",
            self.gear.teeth,
            "leaves no bearing face around the thread. Use more teeth.",
        )
        need(
            self.toothing.low >= 1,
            "nuts.length",
            self.nut.length,
            f"must exceed the gears' width. Use {self.gear.width + 1:g} or more.",
        )
        least = self.groove_radii[1] - self.groove_radii[0]
        most = 0.8 * self.nut.length
        reason = "makes the relieving groove wider than the nut is long. Use fewer, or nuts.relieved = false."
        need(not self.relief_depth or least <= most, "gears.teeth.a", self.gear.teeth, reason)
        reason = f"must lie between {round_up(least, 0.1):g} and {round_down(most, 0.1):g}."
        need(
            not self.relief_depth or least - 1e-9 <= self.relief_depth <= most + 1e-9,
            "nuts.relief_depth",
            self.relief_depth,
            reason,
        )

    @property
    def groove(self) -> Outline:
        """In the plane of radius + z·j: round-bottomed, and open below."""
        inner, outer = self.groove_radii
        radius = (outer - inner) / 2
        low = self.bottom - 1
        top = self.relief_depth - radius
        corners = complex(inner, top), complex(inner, low), complex(outer, low), complex(outer, top)
        return Outline(
            [*(Line(*corners[k : k + 2]) for k in range(3)), Arc(radius, 0, pi, complex(inner + radius, top))]
        )

    @property
    def volume(self) -> float:
        solid = self.gear.tooth.outline.area * self.gear.width + pi * self.collar_radius**2 * self.toothing.low
        if self.relief_depth:
            inner, outer = self.groove_radii
            solid += pi * (self.collar_radius**2 - outer**2) * PROTRUSION
            solid -= Block([Turning(self.groove), -tube(inner, 4 * outer, -9, 0)]).volume
        return solid - self.nut.threading.volume

    def _build(self) -> Any:
        from geargen.cad.blocks import machined
        from geargen.cad.lathe import lathe
        from geargen.cad.shell import solid_of

        # The step down to the bearing ring is made inside the groove, which then cuts it away.
        step = [(sum(self.groove_radii) / 2, z) for z in (0.0, self.bottom)] if self.relief_depth else []
        collar = lathe([*step, (self.collar_radius, self.bottom), (self.collar_radius, self.toothing.low)])
        solid = solid_of([*collar, *self.toothing.walls()], [self.nut.threading.wall()])
        return machined(solid, [-Turning(self.groove)]) if self.relief_depth else solid

    def _measure(self, body: Any, sheet: Sheet) -> None:
        from geargen.verify.blocks import measure_length, measure_mass

        self.toothing.measure(body, sheet)
        self.nut.threading.measure(body, sheet)
        measure_length(body, sheet, self.bottom, self.nut.length)
        measure_mass(body, sheet, self.volume, self.gear.material.density)

    def part(self, name: str) -> Part:
        length = self.nut.length
        diameters = [
            (self.gear.tip_diameter, length, "Ø"),
            (self.nut.form.nut_minor_diameter, length, "Ø"),
            (2 * self.collar_radius, 0.0, "Ø"),
        ]
        diameters += [(2 * radius, 0.0, "Ø") for radius in self.groove_radii if self.relief_depth]
        lengths = [(0.0, self.relief_depth), (self.toothing.low, length), (0.0, length), (self.bottom, length)]
        data = self.toothing.data(self.gear.accuracy, self.gear.shift) + self.nut.thread_data(nut=True)
        blueprint = Blueprint(diameters, lengths, notes=[f"Thread {self.nut.designation} through"], data=data)
        return Part(
            name=name,
            material=self.gear.material,
            build=self._build,
            measure=self._measure,
            color=ORANGE,
            blueprint=blueprint,
            outlines=[self.gear.tooth.outline],
        )
