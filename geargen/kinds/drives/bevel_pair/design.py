"""The pair: its cones, mesh, forces and rating."""

from collections.abc import Callable, Sequence
from functools import cached_property
from math import cos, degrees, radians, sin, tan, tau
from typing import ClassVar

import numpy as np

from geargen.geometry.frames import move, turn
from geargen.geometry.numeric import Array
from geargen.geometry.teeth.cutter_rounds import MOST_VIRTUAL_INTRUSION
from geargen.geometry.teeth.mesh import mate_angle
from geargen.kinds.base import Design
from geargen.kinds.drives.bevel_pair.keys import CURVED_KEYS, NAMES, BevelPairKeys
from geargen.kinds.drives.bevel_pair.spiral import SpiralBevels
from geargen.kinds.drives.bevel_pair.straight import StraightBevels
from geargen.model.assembly import Assembly, Instance
from geargen.model.choices import Choice
from geargen.model.idle import Idle, because, given_keys, idle_material, reason_for, under, without_yield_strength
from geargen.model.joints import Site
from geargen.model.part import BLUE, ORANGE
from geargen.model.sheet import Sheet
from geargen.model.summary import Headlines
from geargen.parts.gears.bevel import BevelGear, BevelKeys, virtual_mesh
from geargen.parts.gears.load import Load
from geargen.parts.gears.pair import is_ratable, mesh_plot, write_sliding
from geargen.parts.gears.rated import MeshLoad, duty_of, rate_by, write_efficiency
from geargen.rating.iso_10300 import ISO_10300
from geargen.rating.losses import write_losses
from geargen.rating.method import Blank
from geargen.rating.virtual_bevels import VirtualBevels
from geargen.standards import sources
from geargen.standards.flank_tolerances import USUAL_CLASS


class BevelPair(BevelPairKeys, Design):
    """Straight, spiral or Zerol bevel gears. The pinion stands on the Z axis, and the wheel meets it on +X."""

    kind: ClassVar[str] = "bevel-pair"
    headlines: ClassVar[Headlines] = (
        ("Ratio", "ratio"),
        ("Cone distance", "cone_distance"),
        ("Mounting distance, pinion", "pinion.mounting_distance"),
        ("Mounting distance, wheel", "wheel.mounting_distance"),
        ("Contact ratio", "contact_ratio"),
        ("Backlash", "backlash"),
        ("Tangential force", "tangential_force"),
        ("Least pitting safety", "*.pitting_safety"),
        ("Least bending safety", "*.bending_safety"),
    )

    def _verify(self) -> None:
        super()._verify()
        self.work_out("gears")

    @cached_property
    def _form(self) -> StraightBevels | SpiralBevels:
        return SpiralBevels(self) if self.is_curved else StraightBevels(self)

    @property
    def gears(self) -> Sequence[BevelGear]:
        """The pinion and the wheel."""
        return self._form.gears

    def picked(self) -> list[Choice]:
        return self._form.picked()

    def forces(self, torque: float, member: int, *, is_reversed: bool = False) -> tuple[float, float, float, float]:
        """Tangential, radial and axial force on member 0 or 1, and the radius at which they act.

        Positive forces push it away from its mate and from the apex. Unless it `is_reversed`, a spiral pinion drives
        with its concave flanks.
        """
        reach = self.cone_distance - self.width / 2
        cone = self.pitch_angles[member]
        spiral = self._form.spiral_angle
        tangential = 1000 * torque / (reach * sin(self.pitch_angles[0]))
        apart = tangential * tan(radians(self.pressure_angle)) / cos(spiral)
        to_the_heel = tangential * tan(spiral) * (1 if is_reversed == bool(member) else -1)
        radial = apart * cos(cone) - to_the_heel * sin(cone)
        return tangential, radial, apart * sin(cone) + to_the_heel * cos(cone), reach * sin(cone)

    def size(self, sheet: Sheet) -> None:
        """The cones, the mesh of the virtual gears, and the rating if there is a load."""
        # A machine has its own names for the two gears.
        sheet = sheet.concerning(*(sheet.parts or NAMES))
        teeth = {"z₁": self.pinion.teeth, "z₂": self.wheel.teeth}
        sheet.following(sources.KINEMATICS).step("ratio", self.wheel.teeth / self.pinion.teeth, "", "z₂ / z₁", **teeth)
        rule = "m √(z₁² + z₂² + 2 z₁ z₂ cos Σ) / (2 sin Σ)"
        inputs = {"m": self.module, **teeth, "Σ": self.shaft_angle}
        reach = sheet.following(sources.INVOLUTE).step("cone_distance", self.cone_distance, "mm", rule, **inputs)
        mesh, ratio = self._form.write_mesh(sheet)
        sheet.check(
            "contact ratio", ratio, least=1, advice="Use more teeth or pressure_angle, or shift the smaller gear."
        )
        sections = self._form.checked_meshes
        clearance = min(min(each.tip_clearances) for each in sections)
        sheet.check("tip clearance", clearance, "mm", least=0.02 * self.module, advice="Use more dedendum.")
        intrusion = max(max(each.fillet_intrusions) for each in sections)
        most = MOST_VIRTUAL_INTRUSION * self.module
        sheet.check("involute interference", intrusion, "mm", most=most, advice="Use a smaller root_radius.")
        advice = "The toe carries little. Keep to a third of the cone distance."
        sheet.check("width", self.width, "mm", most=reach / 3, warn=True, advice=advice)
        for name, part, gear in zip(NAMES, sheet.parts, self.gears, strict=True):
            section = sheet.section(name).concerning(part)
            gear.size(section)
            if self.load:
                torque = self.load.torque * gear.tooth.teeth / self.pinion.teeth
                gear.keys.check_spline(section, gear.length, torque, gear.material)
        where = "at the middle of the face" if self.is_curved else "on the back cones"
        sheet.plot(f"Virtual mesh {where}", "mm", "mm", lambda: mesh_plot(mesh), to_scale=True)
        if is_ratable(mesh):
            write_sliding(sheet, mesh)
        if self.load and mesh.contact_ratio > 0.3:
            self._write_forces(sheet, self.load)
            self._rate(sheet, self.load)

    def idle_keys(self) -> Idle:
        idle = self.rating.idle_keys(bool(self.load))
        if not self.is_curved:
            idle |= because("the teeth are straight", *CURVED_KEYS)
        members = self.pinion, self.wheel
        by_member = [
            gear.keys.idle_hub_keys(gear.hub)
            | idle_material(used=self.rating.properties_of(gear.material) if self.load else ())
            for gear in self.gears
        ]
        for name, own_idle in zip(NAMES, by_member, strict=True):
            idle |= under(name, own_idle)
        for dotted in given_keys(self):
            name = dotted.partition(".")[0]
            if name in BevelKeys.key_names():
                reasons = [
                    reason_for(dotted, member_idle)
                    for member, member_idle in zip(members, by_member, strict=True)
                    if name not in member.given()
                ]
                if all(reasons):
                    idle[dotted] = reasons[0] if reasons else "each gear has its own"
        for name, gear in zip(NAMES, self.gears, strict=True):
            if self.load and gear.keys.spline:
                idle = without_yield_strength(idle, name)
        return idle

    def _write_forces(self, sheet: Sheet, load: Load) -> None:
        force, _, _, radius = self.forces(load.torque, 0)
        rule = "1000 T / r, with r the pinion's mean radius"
        sheet.following(sources.STATICS).step("tangential_force", force, "N", rule, T=load.torque, r=radius)
        for member, name in enumerate(NAMES):
            step = sheet.section(name).following(sources.STATICS).step
            inputs = {"W_t": force, "α": self.pressure_angle, "δ": degrees(self.pitch_angles[member])}
            if not self.spiral_angle:
                _, radial, axial, _ = self.forces(load.torque, member)
                step("radial_force", radial, "N", "W_t tan α cos δ", **inputs)
                step("axial_force", axial, "N", "W_t tan α sin δ", **inputs)
                continue
            inputs["β"] = self.spiral_angle
            for suffix, is_reversed in (("", False), ("_reversed", True)):
                _, radial, axial, _ = self.forces(load.torque, member, is_reversed=is_reversed)
                plus, minus = "+-" if is_reversed == bool(member) else "-+"
                step(f"radial_force{suffix}", radial, "N", f"W_t (tan α cos δ {minus} sin β sin δ) / cos β", **inputs)
                step(f"axial_force{suffix}", axial, "N", f"W_t (tan α sin δ {plus} sin β cos δ) / cos β", **inputs)
        if self.spiral_angle:
            sense = "clockwise" if self.hand == "left" else "counter-clockwise"
            sheet.remark(
                f"The forces are those of a pinion that drives {sense}, seen from its back, on its concave flanks. "
                "The reversed ones hold for the other sense. A negative axial force draws a gear into the mesh."
            )

    def _rate(self, sheet: Sheet, load: Load) -> None:
        """The safeties and losses of the virtual gears of the mean section."""
        mesh = virtual_mesh(self.gears, (1 + self.gears[0].scale) / 2)
        if not is_ratable(mesh) and self.rating.chosen_method is ISO_10300:
            sheet.check("mesh can be rated", 0, least=1, advice="Mend the contact ratio or the undercut first.")
            return
        bevels = VirtualBevels(mesh=mesh, pitch_angles=self.pitch_angles)
        blank = Blank(width=self.width, accuracy=self.rating.accuracy or USUAL_CLASS)
        on_mesh = MeshLoad.of(load, self.wheel.teeth / self.pinion.teeth)
        duty = duty_of(
            on_mesh, self.rating, [(gear.material, blank) for gear in self.gears], bool(self.diametral_pitch)
        )
        section = sheet.section("rating", "")
        verdict = rate_by(section, self.rating, bevels, duty)
        if is_ratable(mesh):
            loss = write_losses(section.section("losses"), mesh, bevels.virtual_duty(duty), verdict)
            write_efficiency(sheet, load, loss)

    @property
    def wheel_frame(self) -> Array:
        """Before the wheel turns about its own axis."""
        pinion, wheel = self.gears
        return np.asarray(
            move(z=pinion.mounting_distance) @ turn(-radians(self.shaft_angle), "y") @ move(z=-wheel.mounting_distance)
        )

    def wheel_angle(self, pinion_angle: float) -> float:
        """In phase with the pinion."""
        return mate_angle(self.pinion.teeth, pinion_angle, self.wheel.teeth, 0.0)

    def running(self, angle: Callable[[float], float], prefix: str = "") -> Assembly:
        """With the pinion at `angle` over the motion. `prefix` goes before the parts' names."""
        pinion, wheel = (prefix + name for name in NAMES)
        frame = self.wheel_frame
        instances = [
            Instance(pinion, self.gears[0].part(pinion, ORANGE), lambda t: turn(angle(t))),
            Instance(wheel, self.gears[1].part(wheel, BLUE), lambda t: frame @ turn(self.wheel_angle(angle(t)))),
        ]
        mesh = self._form.joint(Site(pinion, "teeth"), Site(wheel, "teeth"), f"{prefix}mesh".replace("-", " "))
        return Assembly(instances=instances, joints=[mesh])

    def model(self) -> Assembly:
        return self.running(lambda t: tau * t)
