"""Kind `rack`: a rack and its pinion, straight, helical or herringbone.

The rack lies along Y, on +X, with its back on its own x = 0.
"""

from functools import cached_property
from math import cos, pi, sin, tan
from typing import ClassVar

import numpy as np

from geargen.geometry.frames import move, turn
from geargen.geometry.numeric import round_down, round_up
from geargen.geometry.teeth.cutter_rounds import LEAST_CHOSEN_ROUND, USUAL_ROUND, round_for_clearance
from geargen.geometry.teeth.mesh import Mesh
from geargen.geometry.teeth.rack import GAP_DEPTH, RackForm
from geargen.geometry.teeth.rack_cut import largest_round
from geargen.kinds.base import Design
from geargen.model.assembly import Assembly, Instance
from geargen.model.features.racks import RackTeeth
from geargen.model.idle import Idle
from geargen.model.joints import RackMesh, Site
from geargen.model.part import BLUE, ORANGE, Part, Stock
from geargen.model.sheet import Series, Sheet
from geargen.model.summary import Headlines
from geargen.parts.gears.gear import CutGear
from geargen.parts.gears.idle import idle_among
from geargen.parts.gears.keys import GearKeys, Member
from geargen.parts.gears.load import Load
from geargen.parts.gears.mating import remark_on_mating
from geargen.parts.gears.pair import is_ratable, write_sliding
from geargen.parts.gears.plans import GearPlan
from geargen.parts.gears.rated import (
    MeshLoad,
    blank_of,
    duty_of,
    quality_for,
    rate_if_able,
    verify_spectrum,
    write_efficiency,
)
from geargen.parts.gears.rating_keys import Rating
from geargen.parts.mass import write_mass
from geargen.rating.losses import write_losses
from geargen.rating.method import Blank, GearDuty
from geargen.reading.spec import REQUIRED, Length, key, need
from geargen.standards import sources

_MOST_TEETH = 400
# In modules. A tip that runs this far past the start of a fillet digs in by far less than the teeth's tolerance.
_MOST_GRAZE = 1e-3


class Rack(GearKeys, Design):
    """Gear keys at the top serve both, apart from `teeth`, `shift` and the body's, which are the pinion's."""

    kind: ClassVar[str] = "rack"
    headlines: ClassVar[Headlines] = (
        ("Travel per turn", "travel_per_turn"),
        ("Pitch", "pitch"),
        ("Mounting distance", "mounting_distance"),
        ("Pinion teeth", "pinion.teeth"),
        ("Contact ratio", "contact_ratio"),
        ("Backlash", "backlash"),
        ("Mass of the rack", "mass"),
        ("Force", "force"),
        ("Least pitting safety", "*.pitting_safety"),
        ("Least bending safety", "*.bending_safety"),
    )

    pinion: Member = key(REQUIRED, "The gear on the Z axis that meshes with the rack. `hand` is this gear's.")
    length: Length = key(
        REQUIRED,
        "Length of the rack, which has a tooth space in its middle. Make it the travel plus a few teeth at each end.",
        gt=0,
    )
    pitch_height: Length | None = key(
        None, "The height from the rack's back to its pitch line. Left out, it is 5 modules.", gt=0
    )
    load: Load | None = key(
        None, "The load on the pinion, which gives the rack's force and speed, and the rating.", common=True
    )
    rating: Rating = key(
        {},
        "The method, the least safeties and the factors of the rating. Its `wheel` is the rack.",
        validate_default=True,
    )

    @cached_property
    def _plan(self) -> GearPlan:
        return GearPlan.of("pinion", self.gear_keys(), self.pinion)

    @cached_property
    def _fitted(self) -> GearPlan:
        """The pinion, cut with a smaller round if the rack's tips would dig into the usual one's fillet."""
        plan = self._plan
        tooth = plan.gear.tooth
        if "root_radius" in plan.keys or self._fillet_clearance(plan.gear) >= -_MOST_GRAZE * tooth.module:
            return plan
        size = round_for_clearance(plan.get("dedendum") - self.addendum, tooth.pressure_angle)
        return plan.changed(root_radius=size) if size >= LEAST_CHOSEN_ROUND else plan

    @property
    def gear(self) -> CutGear:
        """The pinion."""
        return self._fitted.gear

    def _fillet_clearance(self, gear: CutGear) -> float:
        """From the rack's tips down to where the round of the pinion's cutter begins."""
        tooth = gear.tooth
        rack_tips = tooth.radius + (gear.shift - self.addendum) * gear.module
        return rack_tips - gear.root_diameter / 2 - tooth.cutter_round * (1 - sin(tooth.pressure_angle))

    @cached_property
    def root_round(self) -> float:
        """The radius in the rack's own root, in mm."""
        gear = self.gear
        m = gear.module
        alpha = gear.tooth.pressure_angle
        fitting = 0.95 * largest_round(self._half_root_land, alpha)
        if self.root_radius is not None:
            return min(self.root_radius * m, fitting)
        usual = min(USUAL_ROUND * m, fitting)
        if self._fitted is self._plan and self._straight_left(usual) >= 0:
            return usual
        return min(max(round_for_clearance(self.dedendum - gear.addendum, alpha), LEAST_CHOSEN_ROUND) * m, usual)

    @property
    def _half_root_land(self) -> float:
        """Before its corners are rounded."""
        m = self.gear.module
        return (pi * m - self.thickness) / 2 - self.dedendum * m * tan(self.gear.tooth.pressure_angle)

    def _straight_left(self, root_round: float) -> float:
        """How much deeper the rack's straight flank runs than the pinion's tips touch it."""
        gear = self.gear
        tooth = gear.tooth
        slope = sin(tooth.transverse_pressure_angle)
        touched = (tooth.active_rolls[1] - tooth.radius * slope) * slope - gear.shift * gear.module
        return self.dedendum * gear.module - root_round * (1 - sin(tooth.pressure_angle)) - touched

    @property
    def height(self) -> float:
        """From the rack's back to its pitch line."""
        return self.pitch_height or 5 * self.gear.module

    @property
    def pitch(self) -> float:
        """Along the rack."""
        return pi * self.gear.module / cos(self.gear.tooth.helix_angle)

    @property
    def face(self) -> float:
        """The rack's width."""
        return self.given_width or self.gear.width

    @property
    def _gap(self) -> float:
        """The rack's: that at the top of the file, or else the pinion's."""
        return self.gap if self.gear.herringbone and "gap" in self.model_fields_set else self.gear.gap

    @property
    def _pinion_offset(self) -> float:
        """How far the pinion's lower face lies above the rack's. Herringbones meet at their middles."""
        return (self.face - self.gear.width) / 2 if self.gear.herringbone else 0.0

    @property
    def thickness(self) -> float:
        """Normal, of the rack's teeth on their pitch line."""
        return pi * self.gear.module / 2 - self.thinning

    @property
    def mounting_distance(self) -> float:
        """From the pinion's axis to the rack's back."""
        return self.gear.tooth.radius + self.gear.shift * self.gear.module + self.height

    @property
    def backlash(self) -> float:
        """Normal."""
        return (self.thinning + self.gear.thinning) * cos(self.gear.tooth.pressure_angle)

    def _verify(self) -> None:
        verify_spectrum(self.load, self.rating)
        gear = self.gear
        m = self.gear.module
        need(not gear.internal, "internal", True, "does not mesh with this rack. Leave it out.")
        least = (self.dedendum + 0.2 + GAP_DEPTH * bool(self._gap)) * m
        need(
            self.height > least,
            "pitch_height",
            self.height,
            f"leaves no metal under the roots. Use more than {least:g}.",
        )
        most = 0.9 * min(self.face, gear.width)
        reason = f"leaves rack and pinion no teeth to share. Use 0, or 0.01 to {most:g}."
        for name, gap in (("gap", self._gap), ("pinion.gap", gear.gap)):
            need(not gap or 0.01 <= gap <= most, name, gap, reason)
        way_out = f"Use {round_up(3 * self.pitch, 0.1):g} to {round_down(_MOST_TEETH * self.pitch):g}."
        need(
            3 * self.pitch <= self.length <= _MOST_TEETH * self.pitch,
            "length",
            self.length,
            f"is outside the limits of 3 to {_MOST_TEETH} pitches of {self.pitch:.4f}. {way_out}",
        )
        slope = tan(gear.tooth.pressure_angle)
        sound = self.thickness / 2 - self.addendum * m * slope > 0.01 * m and pi / 4 - self.dedendum * slope > 0.01
        need(
            sound,
            "pressure_angle",
            gear.pressure_angle,
            "takes the rack's teeth or spaces to a point. Use less, or less depth.",
        )

    @cached_property
    def form(self) -> RackForm:
        """The rack itself."""
        tooth = self.gear.tooth
        return RackForm(
            module=tooth.module,
            pressure_angle=tooth.pressure_angle,
            helix_angle=tooth.helix_angle,
            thickness=self.thickness,
            addendum=self.addendum * tooth.module,
            dedendum=self.dedendum * tooth.module,
            root_round=self.root_round,
            height=self.height,
            length=self.length,
            width=self.face,
            herringbone=self.gear.herringbone,
            gap=self._gap,
        )

    @cached_property
    def _part(self) -> Part:
        return Part(name="rack", material=Stock.of(self.material), features=[RackTeeth(rack=self.form)], color=BLUE)

    def size(self, sheet: Sheet) -> None:
        """The travel, the contact and the clearances, and the pinion."""
        sheet = sheet.concerning("pinion", "rack")
        gear = self.gear
        step = sheet.following(sources.INVOLUTE).step
        d = gear.reference_diameter
        m = self.gear.module
        tooth = gear.tooth
        alpha = gear.tooth.transverse_pressure_angle
        step("pitch", self.pitch, "mm", "π m / cos β", m=m, β=gear.helix_angle)
        step("travel_per_turn", self.pitch * gear.teeth, "mm", "π d", d=d)
        rule = "d / 2 + x m + H, from the axis to the rack's back"
        step("mounting_distance", self.mounting_distance, "mm", rule, d=d, x=gear.shift, m=m, H=self.height)
        write_mass(sheet, self._part.block.volume, self.material.density, "the rack")
        inputs = {"t₁": gear.thinning, "t₂": self.thinning, "α": gear.pressure_angle}
        step("backlash", self.backlash, "mm", "(t₁ + t₂) cos α, with t the thinning of pinion and rack", **inputs)
        deepest = tooth.radius * sin(alpha) - (self.addendum - gear.shift) * m / sin(alpha)
        path = tooth.active_rolls[1] - max(deepest, tooth.active_rolls[0])
        rule = "g / p_b, with g the path of contact"
        ratio = step("contact_ratio", path / tooth.base_pitch, "", rule, g=path, p_b=tooth.base_pitch)
        shared = self.mesh.width / self.mesh.helices
        overlap = shared * abs(sin(tooth.helix_angle)) / (pi * m)
        step("overlap_ratio", overlap, "", "b sin β / (π m)", b=shared, β=gear.helix_angle, m=m)
        sheet.check("total contact ratio", ratio + overlap, least=1, advice="Use more teeth or addendum.")
        pitch_line = self.mounting_distance - self.height
        clearance = min(
            pitch_line + self.dedendum * m - gear.tip_diameter / 2,
            pitch_line - self.addendum * m - gear.root_diameter / 2,
        )
        step("tip_clearance", clearance, "mm", "the lesser gap from one part's tips to the other's roots")
        sheet.check("tip clearance", clearance, "mm", least=0, advice="Use more dedendum.")
        rule = "the round in the rack's root, in modules"
        sheet.following(sources.MODEL).step("root_radius", self.root_round / m, "", rule)
        for name, cleared in (
            ("rack's tips clear of the pinion's fillet", self._fillet_clearance(gear)),
            ("pinion's tips clear of the rack's fillet", self._straight_left(self.root_round)),
        ):
            sheet.check(name, cleared, "mm", least=-_MOST_GRAZE * m, advice="Use less addendum or root_radius.")
        self._size_room(sheet, pitch_line - self.addendum * m)
        remark_on_mating(sheet, self._plan, self._fitted)
        if self.load:
            inputs = {"T": self.load.torque, "d": d}
            sheet.following(sources.STATICS).step(
                "force", 1000 * self.load.torque / tooth.radius, "N", "2000 T / d", **inputs
            )
            speed = self.pitch * gear.teeth * self.load.speed / 60_000
            sheet.following(sources.KINEMATICS).step("speed", speed, "m/s", "π d n / 60000", d=d, n=self.load.speed)
        gear.size(section := sheet.section("pinion").concerning("pinion"))
        if self.load:
            gear.body.check_spline(section, self.load.torque)
        if is_ratable(self.mesh):
            write_sliding(sheet, self.mesh, ("pinion", "rack"))
            if self.load:
                self._rate(sheet, self.load)

        def mesh() -> list[Series]:
            one = np.concatenate([segment.at(np.linspace(0, 1, 8)) for segment in self.form.period])
            rack = np.concatenate([one + 1j * pi * m * k for k in (2, 1, 0, -1)])
            rack = rack.real + 1j * rack.imag / cos(tooth.helix_angle)
            path = (np.array([deepest, tooth.active_rolls[1]]) - tooth.radius * sin(alpha)) * complex(
                sin(alpha), cos(alpha)
            )
            pinion = tooth.outline.points(periods=range(-2, 3)) - tooth.radius
            return [
                Series.of("pinion", 1j * pinion),
                Series.of("rack", 1j * (rack + gear.shift * m)),
                Series.of("path of contact", 1j * path, "dashed"),
            ]

        sheet.plot("Mesh and line of action", "mm", "mm", mesh, to_scale=True)

    @cached_property
    def mesh(self) -> Mesh:
        """With a wheel so large that it stands for the rack."""
        gear = self.gear
        wheel = self.form.as_wheel()
        distance = gear.tooth.radius + gear.shift * gear.module + wheel.radius
        shared = min(self.face, gear.width) - max(self._gap, gear.gap)
        return Mesh(gear.tooth, wheel, distance, shared, 2 if gear.herringbone else 1)

    def _rate(self, sheet: Sheet, load: Load) -> None:
        """The pinion is taken to run over the whole rack, and to load the same flanks on its way back."""
        gear = self.gear
        turns = 60 * load.speed * load.life
        passes = turns * gear.teeth * self.pitch / self.length
        duties = GearDuty("pinion", turns), GearDuty("wheel", passes, title="rack")
        on_mesh = MeshLoad(torque=load.torque, speed=load.speed, gears=duties, spectrum=load.bins)
        under_roots = self.height - self.form.dedendum
        rack = Blank(
            width=self.face - self._gap,
            rim=under_roots,
            accuracy=self.accuracy,
            tolerance_diameter=gear.reference_diameter,
        )
        described = (gear.material, blank_of(gear)), (self.material, rack)
        quality = quality_for(sheet, self.rating, [gear])
        duty = duty_of(on_mesh, self.rating, described, bool(gear.diametral_pitch), quality=quality)
        if verdict := rate_if_able(sheet, self.rating, self.mesh, duty, "rating" in self.model_fields_set):
            losses = sheet.section("rating", "").section("losses")
            write_efficiency(sheet, load, write_losses(losses, self.mesh, duty, verdict))

    def _size_room(self, sheet: Sheet, to_tips: float) -> None:
        """Of a hub or shaft that is wider than the roots, from the rack's tips, which lie `to_tips` from the axis."""
        drums = self.gear.body.ends.drums
        low = -self._pinion_offset
        beside = [
            drum.radius
            for drum in drums
            if drum.is_wide and min(drum.high, low + self.face) > max(drum.low, low) + 1e-9
        ]
        if beside:
            advice = "The hub or shaft stands in the rack's way. Make it thinner, or the pinion as wide as the rack."
            sheet.check("room for hubs and shafts", to_tips - max(beside), "mm", least=0, advice=advice)

    def idle_keys(self) -> Idle:
        idle = idle_among(
            self, [self._plan.use(self.pinion, self.gear)], self.rating.properties_of if self.load else None
        )
        of_rack = ["width", "addendum", "dedendum", "root_radius", "thinning", "material", "material.density"]
        of_rack += ["gap"] * self.gear.herringbone
        rated = [f"material.{name}" for name in self.rating.properties_of(self.material)] if self.load else []
        idle = {key: reason for key, reason in idle.items() if key not in (*of_rack, *rated)}
        return idle | self.rating.idle_keys(bool(self.load))

    def model(self) -> Assembly:
        gear = self.gear
        # The pinion stops two pitches short of the rack's end.
        room = self.length / 2 - 2 * self.pitch - gear.width * abs(tan(gear.tooth.helix_angle))
        travel = max(room, self.pitch / 2)
        # At the pinion's lower face, its tooth on +X stands in the rack's middle space.
        raised = move(z=self._pinion_offset)
        start = -self._pinion_offset * tan(gear.tooth.helix_angle)
        instances = [
            Instance("pinion", gear.part("pinion", ORANGE), lambda t: raised @ turn(t * travel / gear.tooth.radius)),
            Instance("rack", self._part, lambda t: move(self.mounting_distance, start + t * travel)),
        ]
        mesh = RackMesh(
            Site("pinion", "teeth"),
            Site("rack", "teeth"),
            name="mesh",
            module=gear.module,
            backlash=self.backlash,
            relief=2 * gear.relief,
            mounting_distance=self.mounting_distance,
            shared_width=min(self.face, gear.width),
        )
        return Assembly(instances=instances, joints=[mesh], turns=travel / (pi * gear.reference_diameter))
