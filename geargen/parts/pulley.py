"""A timing pulley. Its lower flange starts at z = 0."""

from functools import cached_property
from math import pi

from geargen.geometry.numeric import round_down, round_up
from geargen.geometry.outline import Arc, Outline
from geargen.geometry.teeth.belts import TimingBelt
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.belts import PulleyTeeth
from geargen.model.features.turned import Journal
from geargen.model.idle import Idle, idle_material
from geargen.model.part import Part, SizedVolume, Stock
from geargen.model.sheet import Sheet
from geargen.parts.belts import BELT, belt_form
from geargen.parts.bores import BoreSection, Hub, LooseHubKeys
from geargen.parts.cores import Core
from geargen.parts.mass import write_mass
from geargen.reading.spec import REQUIRED, Count, Flag, Length, Text, key, need
from geargen.standards import sources
from geargen.standards.materials import Material, made_of


class PulleyKeys(LooseHubKeys):
    """A pulley, of which a drive fills in the belt."""

    teeth: Count = key(
        REQUIRED, "The number of teeth. Too few wear the belt quickly, which is a warning.", ge=4, le=400
    )
    flanges: Flag = key(
        True,
        "Gives the pulley a flange on both sides, to keep the belt on. At least one pulley of a drive needs them.",
        common=True,
    )
    hub_length: Length = key(
        0.0,
        "How far the hub stands out above the upper flange, in place of `hub`. Make it long enough for the key or "
        "the set screw; 0 gives no hub.",
        ge=0,
    )
    clearance: Length | None = key(
        None,
        "The grooves' clearance around the belt's teeth. Left out, it is 2 % of the pitch for a round tooth. A trapezoidal "
        "tooth has its standard's groove, and this is added to it.",
        ge=0,
    )
    material: Material = made_of(
        "aluminium", "The material, whose density gives the mass. Name one of the table, or give its properties."
    )


class TimingPulley(PulleyKeys):
    """A pulley with the keys of its belt."""

    belt: Text = key(REQUIRED, BELT)
    width: Length = key(
        REQUIRED,
        "Width of the belt. The pulley's toothed face is a tenth wider. Take a width that the belt's maker sells.",
        ge=1,
    )

    @cached_property
    def form(self) -> TimingBelt:
        """Its belt's teeth."""
        return belt_form(self.belt)

    @property
    def groove_clearance(self) -> float:
        """Around the belt's teeth."""
        usual = 0.0 if self.form.has_flats else self.form.pitch / 50
        return usual if self.clearance is None else self.clearance

    @cached_property
    def outline(self) -> Outline:
        """Of its teeth."""
        return self.form.pulley(self.teeth, self.groove_clearance)

    @property
    def outside_diameter(self) -> float:
        """Over the lands."""
        return 2 * (self.form.pitch_radius(self.teeth) - self.form.offset)

    @property
    def root_diameter(self) -> float:
        return self.outside_diameter - 2 * self.form.groove_depth(self.teeth, self.groove_clearance)

    @property
    def flange(self) -> tuple[float, float]:
        """Diameter and thickness."""
        return round_up(self.outside_diameter + 1.6 * self.form.pitch), round_up(
            self.form.pitch / 3, 0.5
        ) * self.flanges

    @property
    def rim_radius(self) -> float:
        """The room that it takes, with its flanges and its hub."""
        return max(self.flange[0], self.sized_hub.diameter if self.sized_hub else 0.0) / 2

    @property
    def face(self) -> tuple[float, float]:
        """The heights between which it has teeth."""
        return self.flange[1], self.flange[1] + round_up(1.1 * self.width, 0.5)

    @property
    def top(self) -> float:
        """Of the upper flange, where the hub starts."""
        return self.face[1] + self.flange[1]

    @property
    def length(self) -> float:
        """Through the bore."""
        return self.top + (self.sized_hub.length if self.sized_hub else 0.0)

    @cached_property
    def sized_hub(self) -> Hub | None:
        """The given one, or the usual one if only its length was given."""
        return self.hub_around(self.hole, 0.0, round_down(self.root_diameter - 0.2, 0.5))

    @property
    def _core(self) -> Core | None:
        if not self.sized_hub:
            return None
        core = Core(radius=self.sized_hub.diameter / 2, face=self.top, direction=1, length=self.sized_hub.length)
        return core if self.flanges else core.against(self.outline, self.root_diameter / 2, self.outside_diameter / 2)

    @property
    def _set_screw_holes(self) -> list[Feature]:
        return self.sized_hub.set_screw_holes(self.hole, self.top) if self.sized_hub else []

    @cached_property
    def hole(self) -> BoreSection | None:
        """Its bore, which must leave a wall under the grooves."""
        return self.bore_within(self.root_diameter, "the grooves", "more teeth")

    def _verify(self) -> None:
        most = round(self.form.pitch / 20, 9)
        need(self.groove_clearance <= most, "clearance", self.clearance, f"is too much. Use at most {most:g}.")
        reason = "leaves no land between the grooves. Use more, or less clearance."
        need(self.root_diameter > self.form.pitch / 2 and self._has_lands, "teeth", self.teeth, reason)
        self.work_out("hole", "_set_screw_holes")

    @property
    def _has_lands(self) -> bool:
        try:
            land = self.outline.period[0]
        except ValueError:  # the groove's flank does not reach so small a circle
            return False
        return isinstance(land, Arc) and land.end > 1e-4

    @property
    def volume(self) -> float:
        """In mm³."""
        diameter, thickness = self.flange
        volume = pi / 2 * diameter**2 * thickness + self.outline.area * (self.face[1] - self.face[0])
        if hub := self.sized_hub:
            volume += pi / 4 * hub.diameter**2 * hub.length - hub.drilled_volume(self.hole)
        return volume - (self.hole.outline.area * self.length if self.hole else 0.0)

    def size(self, sheet: Sheet) -> None:
        """Its diameters and its mass."""
        sheet = sheet.following(sources.GEOMETRY)
        inputs = {"p": self.form.pitch, "z": self.teeth}
        d = sheet.step("pitch_diameter", 2 * self.form.pitch_radius(self.teeth), "mm", "p z / π", **inputs)
        rule = "d - 2 u, with u from the pitch line to the belt's land"
        sheet.step("outside_diameter", self.outside_diameter, "mm", rule, d=d, u=self.form.offset)
        inputs = {"d_a": self.outside_diameter, "h": self.form.tooth_height, "c": self.groove_clearance}
        rule = "d_a - 2 (h + c)"
        if self.form.has_flats:
            inputs = {"d_a": self.outside_diameter, "h": self.form.groove_depth(self.teeth, self.groove_clearance)}
            rule = "d_a - 2 h, with h the groove's depth"
        sheet.step("root_diameter", self.root_diameter, "mm", rule, **inputs)
        write_mass(sheet, self.volume, self.material.density)
        self.remark_on_bore(sheet, self.length)
        advice = "So small a pulley wears the belt quickly."
        sheet.check("teeth", self.teeth, least=self.form.least_teeth, warn=True, advice=advice)

    def idle_keys(self) -> Idle:
        return self.idle_hub_keys(self.sized_hub) | idle_material()

    def part(self, name: str) -> Part:
        """The pulley as plain data."""
        low, high = self.face
        core = self._core
        shoulder = core.shoulder if core else None
        teeth = PulleyTeeth(
            belt=self.form,
            count=self.teeth,
            clearance=self.groove_clearance,
            low=low,
            high=high,
            upper_shoulder=shoulder,
        )
        features: list[Feature] = [teeth]
        if self.flanges:
            rim = Dimension(self.flange[0])
            features.append(Journal(name="lower flange", diameter=rim, low=0.0, high=low))
            features.append(Journal(name="upper flange", diameter=rim, low=high, high=self.top))
        if core and self.sized_hub:
            features += core.journals("hub", self.sized_hub.diameter)
        features += self.hole.features(0.0, self.length) if self.hole else []
        return Part(
            name=name,
            material=Stock.of(self.material),
            features=[*features, *self._set_screw_holes],
            swept_volume=SizedVolume(self.volume),
            notes=("The flanges may be rings, pressed on and staked after the grooves are cut",)
            if self.flanges
            else (),
            flat_features=("teeth", self.hole.flat_feature) if self.hole else ("teeth",),
        )
