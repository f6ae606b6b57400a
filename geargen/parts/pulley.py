"""A timing pulley. Its lower flange starts at z = 0."""

from functools import cached_property
from math import pi
from typing import Any

from geargen.geometry.blocks import Piece
from geargen.geometry.numeric import round_down, round_up
from geargen.geometry.outline import Arc, Outline
from geargen.geometry.teeth.belts import BeltForm
from geargen.model.assembly import STEEL, Blueprint, Part
from geargen.model.idle import Idle, idle_material
from geargen.model.sheet import Sheet
from geargen.parts.bores import Bore, Hub, LooseHubKeys
from geargen.parts.cores import Core
from geargen.reading.spec import REQUIRED, Count, Flag, Length, Text, key, need
from geargen.reading.units import tidy
from geargen.standards.materials import Material, made_of
from geargen.standards.tables import named

BELT = "2GT, 3GT, 5GT, HTD 3M, HTD 5M or HTD 8M."
_OTHER_NAMES = {"gt2": "2GT", "3m": "HTD 3M", "5m": "HTD 5M", "8m": "HTD 8M"}


def belt_form(name: str) -> BeltForm:
    return BeltForm(**named("belts", _OTHER_NAMES.get(tidy(name).casefold(), tidy(name)), "belt"))


class PulleyKeys(LooseHubKeys):
    teeth: Count = key(REQUIRED, "Number of teeth.", ge=4, le=400)
    flanges: Flag = key(True, "On both sides.")
    hub_length: Length = key(0.0, "In place of `hub`: above the upper flange.", ge=0)
    clearance: Length | None = key(None, "Of the grooves around the belt's teeth. Default: 2 % of the pitch.", ge=0)
    material: Material = made_of("aluminium", "For the mass.")


class TimingPulley(PulleyKeys):
    """A pulley with the keys of its belt."""

    belt: Text = key(REQUIRED, BELT)
    width: Length = key(REQUIRED, "Of the belt; the toothed face is a tenth wider.", ge=1)

    @cached_property
    def form(self) -> BeltForm:
        return belt_form(self.belt)

    @property
    def groove_clearance(self) -> float:
        return self.form.pitch / 50 if self.clearance is None else self.clearance

    @cached_property
    def outline(self) -> Outline:
        return self.form.pulley(self.teeth, self.groove_clearance)

    @property
    def outside_diameter(self) -> float:
        return 2 * (self.form.pitch_radius(self.teeth) - self.form.offset)

    @property
    def root_diameter(self) -> float:
        return self.outside_diameter - 2 * (self.form.tooth_height + self.groove_clearance)

    @property
    def flange(self) -> tuple[float, float]:
        """Diameter and thickness."""
        return round_up(self.outside_diameter + 1.6 * self.form.pitch), round_up(
            self.form.pitch / 3, 0.5
        ) * self.flanges

    @property
    def face(self) -> tuple[float, float]:
        return self.flange[1], self.flange[1] + round_up(1.1 * self.width, 0.5)

    @property
    def top(self) -> float:
        """Of the upper flange, where the hub starts."""
        return self.face[1] + self.flange[1]

    @property
    def length(self) -> float:
        return self.top + (self.sized_hub.length if self.sized_hub else 0.0)

    @cached_property
    def sized_hub(self) -> Hub | None:
        return self.hub_around(self.hole, 0.0, round_down(self.root_diameter - 0.2, 0.5))

    @property
    def _core(self) -> Core | None:
        if not self.sized_hub:
            return None
        core = Core(radius=self.sized_hub.diameter / 2, face=self.top, direction=1, length=self.sized_hub.length)
        return core if self.flanges else core.against(self.outline, self.root_diameter / 2, self.outside_diameter / 2)

    @property
    def _cuts(self) -> list[Piece]:
        return self.sized_hub.set_screw_holes(self.hole, self.top) if self.sized_hub else []

    @cached_property
    def hole(self) -> Bore | None:
        return self.bore_within(self.root_diameter, "the grooves", "more teeth")

    def _verify(self) -> None:
        most = self.form.pitch / 20
        need(self.groove_clearance <= most, "clearance", self.clearance, f"is too much. Use at most {most:g}.")
        reason = "leaves no land between the grooves. Use more, or less clearance."
        need(self.root_diameter > self.form.pitch / 2 and self._has_lands, "teeth", self.teeth, reason)
        _ = self.hole, self._cuts

    @property
    def _has_lands(self) -> bool:
        try:
            land = self.outline.period[0]
        except ValueError:  # the groove's flank does not reach so small a circle
            return False
        return isinstance(land, Arc) and land.end > 1e-4

    @property
    def volume(self) -> float:
        diameter, thickness = self.flange
        volume = pi / 2 * diameter**2 * thickness + self.outline.area * (self.face[1] - self.face[0])
        if hub := self.sized_hub:
            volume += pi / 4 * hub.diameter**2 * hub.length - hub.drilled_volume(self.hole)
        return volume - (self.hole.outline.area * self.length if self.hole else 0.0)

    def size(self, sheet: Sheet) -> None:
        d = sheet.step(
            "pitch_diameter", 2 * self.form.pitch_radius(self.teeth), "mm", "p z / π", p=self.form.pitch, z=self.teeth
        )
        sheet.step("outside_diameter", self.outside_diameter, "mm", "d - 2 u", d=d, u=self.form.offset)
        sheet.step(
            "root_diameter",
            self.root_diameter,
            "mm",
            "outside - 2 (tooth height + clearance)",
            clearance=self.groove_clearance,
        )
        sheet.step("mass", self.volume * self.material.density * 1e-9, "kg", "volume × density")
        self.remark_on_keyway(sheet)
        sheet.check("teeth", self.teeth, least=14, warn=True, advice="So small a pulley wears the belt quickly.")

    def idle_keys(self) -> Idle:
        return self.idle_hub_keys(self.sized_hub) | idle_material()

    def _build(self) -> Any:
        from geargen.cad.blocks import machined
        from geargen.cad.lathe import lathe
        from geargen.cad.shell import solid_of
        from geargen.cad.sweep import extrude, sweep

        low, high = self.face
        rim = self.flange[0] / 2
        core = self._core
        shoulder = core.shoulder if core else None
        upper = [(rim, high), (rim, self.top)]
        if core and not shoulder:
            upper += [(core.radius, self.top), (core.radius, self.length)]
        teeth = sweep(self.outline, [(low, 0.0), (high, 0.0)], shoulders=(None, shoulder))
        inside = [extrude(self.hole.outline, 0, self.length)] if self.hole else []
        return machined(solid_of([*lathe([(rim, 0.0), (rim, low)]), teeth, *lathe(upper)], inside), self._cuts)

    def _measure(self, body: Any, sheet: Sheet) -> None:
        from geargen.verify.blocks import measure_bore, measure_holes, measure_length, measure_mass
        from geargen.verify.teeth import measure_circles

        measure_circles(body, sheet, sum(self.face) / 2, self.teeth, self.outside_diameter, self.root_diameter)
        measure_length(body, sheet, 0, self.length)
        if self.hole:
            measure_bore(body, sheet, sum(self.face) / 2, self.hole.sizes)
        measure_holes(body, sheet, [*(self._core.rods("hub") if self._core else ()), *self._cuts])
        measure_mass(body, sheet, self.volume, self.material.density)

    def part(self, name: str) -> Part:
        diameters = [(self.outside_diameter, 0.0, "Ø"), *[(self.flange[0], 0.0, "Ø")] * self.flanges]
        hub = self.sized_hub
        diameters += [(size, self.length, "Ø") for size in (self.bore, hub and hub.diameter) if size]
        data = [
            ("Belt", self.form.name),
            ("Teeth", str(self.teeth)),
            ("Pitch diameter", f"{2 * self.form.pitch_radius(self.teeth):.3f}"),
        ]
        blueprint = Blueprint(
            diameters, [self.face, (0.0, self.length)], notes=[own.note for own in (self.hole, hub) if own], data=data
        )
        outlines = [self.outline, *([self.hole.outline] if self.hole else [])]
        return Part(
            name=name,
            material=self.material,
            build=self._build,
            measure=self._measure,
            color=STEEL,
            blueprint=blueprint,
            outlines=outlines,
        )
