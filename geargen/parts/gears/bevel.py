"""One bevel gear. Its back lies on z = 0 and its apex on +Z, at the mounting distance."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import cos, degrees, pi, sin

from geargen.geometry.numeric import round_down, round_up
from geargen.geometry.teeth.bevel_cones import BevelCones
from geargen.geometry.teeth.bevel_hub import GroovedHub
from geargen.geometry.teeth.mesh import Mesh
from geargen.geometry.teeth.rack_cut import RackCutTooth
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.teeth import ConicalTeeth
from geargen.model.features.turned import Journal
from geargen.model.part import Part, SizedVolume, Stock
from geargen.model.sheet import Sheet
from geargen.parts.bores import BoreSection, Hub, LooseHubKeys
from geargen.parts.mass import write_mass
from geargen.reading.spec import REQUIRED, Count, Length, Number, key, need
from geargen.standards import sources
from geargen.standards.materials import Material, MaterialKeys


class BevelKeys(LooseHubKeys):
    """One gear of a bevel pair."""

    teeth: Count = key(
        REQUIRED,
        "The number of teeth on this gear. The ratio is the wheel's teeth over the pinion's. A straight pinion "
        "usually has 15 or more.",
        ge=3,
        le=500,
    )
    shift: Number | None = key(
        None, "Profile shift in modules. Left out, it is minus the mate's, so that the shaft angle holds.", ge=-3, le=3
    )
    thinning: Length | None = key(
        None,
        "How much is taken off the tooth thickness at the heel; the root stays. Left out, it is the pair's `thinning`.",
        ge=0,
    )
    root_radius: Number | None = key(
        None, "The tip round of this gear's cutter, in modules. Left out, it is the pair's `root_radius`.", ge=0.02
    )
    hub_length: Length | None = key(
        None, "How far the hub stands out behind the back cone, in place of `hub`. Left out, it is 0.6 bores.", ge=0
    )
    material: Material | None = key(None, "The material of this gear. Left out, it is the pair's.")


@dataclass(frozen=True)
class BevelGear(ABC):
    """`width` is along the pitch cone."""

    tooth: BevelCones
    width: float
    keys: BevelKeys
    material: MaterialKeys

    @property
    def scale(self) -> float:
        """Of the toe to the heel."""
        return 1 - self.width / self.tooth.cone_distance

    @cached_property
    def rims(self) -> tuple[float, float]:
        """The polar angles, under the roots, at which the back cone and the front cone end."""
        tooth = self.tooth
        at_toe = tooth.root_angle_at(self.scale)
        step = min(tooth.module / tooth.cone_distance, tooth.root_angle / 5, at_toe)
        return tooth.root_angle - step, at_toe - step / 5

    @property
    def toe_face(self) -> float:
        """The diameter of the flat face at the toe, from which the front cone rises."""
        return 2 * self.scale * float(self.tooth.on_back_cone(self.rims[1])[0])

    @property
    def tip_diameter(self) -> float:
        """At the heel."""
        return 2 * float(self.tooth.on_back_cone(self.tooth.tip_angle)[0])

    @cached_property
    def bore(self) -> BoreSection | None:
        """It must leave a wall at the toe."""
        return self.keys.bore_within(self.toe_face, "the roots at the toe", "less width")

    @property
    def rim_radius(self) -> float:
        """Where the back cone ends, under the roots."""
        return float(self.tooth.on_back_cone(self.rims[0])[0])

    @cached_property
    def hub(self) -> Hub | None:
        """The given one, or the usual one for its bore."""
        usual_length = round_up(0.6 * (self.bore.diameter if self.bore else 0))
        widest = round_down(2 * self.rim_radius - 0.2, 0.5) or self.rim_radius
        return self.keys.hub_around(self.bore, usual_length, widest)

    @property
    def hub_length(self) -> float:
        """Zero without a hub."""
        return self.hub.length if self.hub else 0.0

    @property
    def mounting_distance(self) -> float:
        """From the apex to the gear's back."""
        return float(self.hub_length + self.tooth.on_back_cone(self.rims[0])[1])

    @property
    def length(self) -> float:
        """Through the bore."""
        return float(self.mounting_distance - self.scale * self.tooth.on_back_cone(self.rims[1])[1])

    @property
    def mean_module(self) -> float:
        """The module in which its root radius and its limits are given."""
        return self.tooth.module

    @property
    @abstractmethod
    def tip_thickness(self) -> float:
        """In mm."""

    @property
    @abstractmethod
    def undercut_depth(self) -> float:
        """How far the cutter's flank reaches past the point at which it begins to undercut, in mm."""

    @property
    @abstractmethod
    def keeps_its_teeth(self) -> bool:
        """Undercut leaves each tooth a neck and some flank."""

    @property
    @abstractmethod
    def toothed_volume(self) -> float:
        """Of its teeth and the blank under them, without the bore and the hub."""

    @property
    @abstractmethod
    def teeth(self) -> ConicalTeeth:
        """Their feature."""

    @abstractmethod
    def write_cones(self, sheet: Sheet) -> None:
        """The results that depend on the form of its teeth."""

    @property
    def grooved_hub(self) -> GroovedHub | None:
        """A hub that the tooth spaces run on into."""
        return None

    def verify(self) -> None:
        """Refuse teeth and bodies that cannot be made."""
        tooth = self.tooth
        keys = self.keys
        need(
            max(tooth.tip_angle, tooth.face_cone, tooth.tip_angle_at(self.scale)) < pi / 2 - 0.01,
            "teeth",
            tooth.teeth,
            "makes a crown or internal bevel. Use a smaller ratio or shaft_angle.",
        )
        need(
            self.tip_thickness > 0.01 * tooth.module,
            "shift",
            keys.shift,
            "makes the teeth pointed. Give a smaller one, or use less addendum or thinning, or more teeth.",
        )
        need(
            self.keeps_its_teeth,
            "teeth",
            tooth.teeth,
            "lets the cutter cut the teeth off. Use more, or a shift.",
        )
        need(
            self.length - self.hub_length > 0.1,
            "teeth",
            tooth.teeth,
            "leaves no metal between heel and toe. Use a larger width.",
        )
        if self.hub:
            self.hub.set_screw_holes(self.bore, 0.0)  # it refuses a hole that does not fit

    def virtual(self, scale: float) -> RackCutTooth:
        """Tredgold's spur gear, on the cone that is `scale` times the back cone."""
        tooth = self.tooth
        diameter = scale * tooth.module * tooth.teeth / cos(tooth.pitch_angle)
        return RackCutTooth(
            module=scale * tooth.module,
            teeth=tooth.teeth / cos(tooth.pitch_angle),  # type: ignore[arg-type]  # a virtual gear's count is not whole
            pressure_angle=tooth.pressure_angle,
            helix_angle=0.0,
            thickness=scale * tooth.thickness,
            tip_diameter=diameter + 2 * tooth.addendum_at(scale),
            root_diameter=diameter - 2 * tooth.dedendum_at(scale),
            cutter_round=scale * tooth.cutter_round,
        )

    @cached_property
    def volume(self) -> float:
        """In mm³."""
        bored = self.bore.outline.area * self.length if self.bore else 0.0
        volume = self.toothed_volume - bored
        if hub := self.hub:
            volume += self.grooved_hub.volume if self.grooved_hub else pi / 4 * hub.diameter**2 * hub.length
            volume -= hub.drilled_volume(self.bore)
        return volume

    def size(self, sheet: Sheet) -> None:
        """Its cones and its mass, and the checks of its own teeth."""
        tooth = self.tooth
        step = sheet.following(sources.GEOMETRY).step
        own = sheet.following(sources.MODEL)
        d = tooth.module * tooth.teeth
        cone = {"R": tooth.cone_distance, "δ": degrees(tooth.pitch_angle)}
        radius, drop = tooth.on_back_cone(tooth.tip_angle)
        sheet.following(sources.DESIGN_FILE).step("teeth", tooth.teeth, "", "given")
        own.step(
            "root_radius", tooth.cutter_round / self.mean_module, "", "the generating tooth's tip round, in modules"
        )
        step("reference_diameter", d, "mm", "m z", m=tooth.module, z=tooth.teeth)
        step("pitch_cone_angle", degrees(tooth.pitch_angle), "°", "asin(d / (2 R))", d=d, R=tooth.cone_distance)
        self.write_cones(sheet)
        step("tip_diameter", 2 * radius, "mm", "d + 2 h_a cos δ", d=d, h_a=tooth.addendum, δ=cone["δ"])
        step("apex_to_crown", drop, "mm", "R cos δ - h_a sin δ", h_a=tooth.addendum, **cone)
        own.step("mounting_distance", self.mounting_distance, "mm", "from the apex to the gear's back")
        rule = "(R - b / 2) sin δ"
        inputs = {"b": self.width, **cone}
        step("mean_radius", (tooth.cone_distance - self.width / 2) * sin(tooth.pitch_angle), "mm", rule, **inputs)
        write_mass(sheet, self.volume, self.material.density)
        self.keys.remark_on_bore(sheet, self.length)
        if self.grooved_hub and self.grooved_hub.is_cut_into:
            sheet.remark("The hub is wider than the roots, so the tooth spaces run on into it, as the cutter does.")
        advice = "The root is undercut, and is modelled so. Give it a positive shift."
        sheet.check("undercut", max(self.undercut_depth, 0), "mm", most=0.006 * tooth.module, warn=True, advice=advice)
        sheet.check(
            "tip thickness", self.tip_thickness, "mm", least=0.2 * self.mean_module, warn=True, advice="Use less shift."
        )

    def part(self, name: str, color: str) -> Part:
        """The gear as plain data."""
        grooved = self.grooved_hub
        features: list[Feature] = [self.teeth]
        share = 2e-4
        if hub := self.hub:
            journal = Journal(
                name="hub", diameter=Dimension.of(hub.diameter), low=0.0, high=grooved.end if grooved else hub.length
            )
            # The tooth spaces cut whatever comes before them.
            features.insert(0 if grooved else 1, journal)
            # The sizing drills a whole hub, but some of that hole may pass through the cutter's grooves.
            share += hub.drilled_volume(self.bore) / self.volume / 2 if grooved else 0.0
        features += self.bore.features(0.0, self.length) if self.bore else []
        features += hub.set_screw_holes(self.bore, 0.0) if hub else []
        return Part(
            name=name,
            material=Stock.of(self.material),
            features=features,
            swept_volume=SizedVolume(self.volume, share),
            color=color,
        )


def virtual_mesh(gears: Sequence[BevelGear], scale: float) -> Mesh:
    """Of Tredgold's cylindrical gears, on the cones that are `scale` times the back cones."""
    first, second = (gear.virtual(scale) for gear in gears)
    return Mesh(first, second, first.radius + second.radius, gears[0].width)
