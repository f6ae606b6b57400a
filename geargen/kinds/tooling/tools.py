"""The tool set: die, punches, core rod and electrode. The die stands on z = 0."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from math import pi, tau
from typing import Any

from geargen.geometry.blocks import Prism
from geargen.geometry.frames import move, turn
from geargen.geometry.numeric import Array, round_up
from geargen.geometry.outline import circle
from geargen.geometry.teeth.rack_cut import RackCutTooth
from geargen.kinds.tooling.keys import Tooling
from geargen.model.assembly import BLUE, BRONZE, GREEN, ORANGE, Blueprint, Model, Part, Placement
from geargen.model.sheet import Sheet
from geargen.parts.bores import Bore, bore_of
from geargen.parts.fits import mesh_fit
from geargen.parts.gears.gear import CutGear
from geargen.parts.gears.toothing import Toothing
from geargen.parts.plain import block_part
from geargen.standards.materials import MaterialKeys


@dataclass(frozen=True)
class Tools:
    gear: CutGear
    cavity: RackCutTooth
    keys: Tooling
    radial: float
    axial: float

    @property
    def compact_height(self) -> float:
        return self.gear.width / self.axial

    @property
    def fill_depth(self) -> float:
        return self.compact_height * self.keys.green_density / self.keys.apparent_density

    @property
    def height(self) -> float:
        return round_up(self.fill_depth + (self.keys.guide or self.gear.width))

    @property
    def diameter(self) -> float:
        return self.keys.die_diameter or round_up(3 * self.cavity.tip_diameter, 5)

    @property
    def travel(self) -> float:
        """Of each punch in pressing, so that both ends are compacted alike."""
        return (self.fill_depth - self.compact_height) / 2

    def bore(self, gap: float = 0.0) -> Bore | None:
        """The core rod's section, grown by `gap`."""
        gear = self.gear
        own = self.gear.body.bore
        if not own or not gear.bore:
            return None
        key = own.key and replace(
            own.key, width=own.key.width / self.radial + 2 * gap, hub_depth=own.key.hub_depth / self.radial
        )
        flat = own.sizes["across"] / self.radial + 2 * gap if gear.bore_shape == "d" else None
        return bore_of(gear.bore / self.radial + 2 * gap, key, gear.bore_shape, flat)

    @property
    def pressed_area(self) -> float:
        core = self.bore()
        return self.cavity.outline.area - (core.outline.area if core else 0.0)

    def undersize(self, gap: float) -> RackCutTooth:
        return replace(self.cavity.shrunk(gap), is_cavity=False)

    @cached_property
    def toothing(self) -> Toothing:
        toothing = Toothing.plain(self.cavity, self.height, tolerance=self.gear.tolerance)
        return replace(toothing, span_teeth=self.gear.span_teeth)

    def die(self, measure_correction: Callable[[Any, Sheet], None]) -> Part:
        def build() -> Any:
            from geargen.cad.lathe import lathe
            from geargen.cad.shell import solid_of

            return solid_of(lathe([(self.diameter / 2, z) for z in (0.0, self.height)]), self.toothing.walls())

        def measure(body: Any, sheet: Sheet) -> None:
            from geargen.verify.blocks import measure_length, measure_mass

            self.toothing.measure(body, sheet)
            measure_correction(body, sheet)
            measure_length(body, sheet, 0, self.height, "height")
            measure_mass(
                body,
                sheet,
                (pi / 4 * self.diameter**2 - self.cavity.outline.area) * self.height,
                self.keys.material.density,
            )

        diameters = [
            (self.diameter, 0.0, "Ø"),
            (self.cavity.tip_diameter, self.height, "Ø"),
            (self.cavity.root_diameter, self.height, "Ø"),
        ]
        notes = ["Cut the cavity to cavity.dxf, which is its section at z = 0", f"Fill depth {self.fill_depth:.2f}"]
        blueprint = Blueprint(
            diameters, [(0.0, self.height)], notes=notes, data=self.toothing.data(max(self.gear.accuracy - 3, 1))
        )
        outlines = [circle(self.diameter), self.cavity.outline]
        return Part(
            name="die",
            material=self.keys.material,
            build=build,
            measure=measure,
            blueprint=blueprint,
            outlines=outlines,
        )

    def _plunger(self, name: str, gap: float, length: float, holder: tuple[float, float], color: str) -> Part:
        """Teeth from z = 0, and a holder of (diameter, length) above them; below them if its length is negative."""
        is_punch = name != "electrode"
        diameter, reach = holder
        toothing = Toothing.plain(self.undersize(gap), length, tolerance=self.gear.tolerance)
        held = (length, length + reach) if reach > 0 else (reach, 0.0)
        extent = (min(held[0], 0.0), max(held[1], length))
        bore = self.bore(gap) if is_punch else None
        metal = self.keys.material if is_punch else MaterialKeys(name="copper")

        def build() -> Any:
            from geargen.cad.lathe import lathe
            from geargen.cad.shell import solid_of
            from geargen.cad.sweep import extrude

            walls = sorted(toothing.walls() + lathe([(diameter / 2, z) for z in held]), key=lambda wall: wall.start.z)
            return solid_of(walls, [extrude(bore.outline, *extent)] if bore else [])

        def measure(body: Any, sheet: Sheet) -> None:
            from geargen.verify.blocks import measure_bore, measure_length, measure_mass

            toothing.measure(body, sheet)
            measure_length(body, sheet, *extent)
            volume = toothing.tooth.outline.area * length + pi / 4 * diameter**2 * abs(reach)
            if bore:
                measure_bore(body, sheet, 0.4999 * length, bore.sizes)
                volume -= bore.outline.area * (extent[1] - extent[0])
            measure_mass(body, sheet, volume, metal.density)

        free, fixed = extent[:: 1 if reach > 0 else -1]
        diameters = [
            (toothing.tooth.tip_diameter, free, "Ø"),
            (toothing.tooth.root_diameter, free, "Ø"),
            (diameter, fixed, "Ø"),
        ]
        diameters += [(bore.sizes["diameter"], fixed, "Ø")] if bore else []
        notes = [f"{gap:g} under the cavity on every side, with the cavity's lead", bore.note if bore else ""]
        blueprint = Blueprint(
            diameters, [(0.0, length), extent], notes=notes, data=toothing.data(max(self.gear.accuracy - 3, 1))
        )
        outlines = [toothing.tooth.outline, *([bore.outline] if bore else [])]
        return Part(
            name=name, material=metal, build=build, measure=measure, color=color, blueprint=blueprint, outlines=outlines
        )

    def model(self, die: Part) -> Model:
        """Shown at the end of pressing. The motion withdraws the upper punch and ejects the compact."""
        gap = self.keys.clearance
        top = self.height
        twist = self.cavity.twist
        head = round_up(1.25 * self.cavity.tip_diameter), round_up(self.cavity.tip_diameter / 4)
        upper_length = round_up(self.travel + 5)
        lower_length = top + 5
        upper_at = top - self.travel
        lower_at = top - self.travel - self.compact_height - lower_length

        def screwed(start: float, stroke: float) -> Callable[[float], Array]:
            return lambda t: move(z=start + t * stroke) @ turn(twist * (start + t * stroke))

        ejection = self.travel + self.compact_height
        placements = [
            Placement("die", die),
            Placement(
                "upper-punch",
                self._plunger("upper-punch", gap, upper_length, head, BLUE),
                screwed(upper_at, 1.5 * ejection),
            ),
            Placement(
                "lower-punch",
                self._plunger("lower-punch", gap, lower_length, (head[0], -head[1]), GREEN),
                screwed(lower_at, ejection),
            ),
        ]
        if core := self.bore():
            low = lower_at - 2 * head[1]
            blueprint = Blueprint([(core.sizes["diameter"], 0.0, "Ø")], [(0.0, top - low)], notes=[core.note])
            rod = block_part("core-rod", self.keys.material, [Prism(core.outline, 0, top - low)], ORANGE, blueprint)
            placements.append(Placement("core-rod", replace(rod, outlines=[core.outline]), lambda _: move(z=low)))
        shank = round_up(0.5 * self.cavity.root_diameter), 20.0
        fits = [
            mesh_fit(
                f"{name} in the die",
                name,
                "die",
                module=self.cavity.module,
                backlash=2 * gap,
                center_distance=0,
                label="clearance, both sides",
            )
            for name in ("upper-punch", "lower-punch")
        ]
        electrode = self._plunger("electrode", self.keys.spark_gap, top + 5, shank, BRONZE)
        return Model(
            placements=placements,
            fits=fits,
            spares=[electrode],
            turns=abs(twist) * 1.5 * ejection / tau,
            duration=2,
            poses=(0, 0.5),
        )
