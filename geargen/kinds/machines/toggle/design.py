"""The toggle clamp's sizing."""

from functools import cached_property
from math import degrees, pi, radians, sqrt
from typing import ClassVar

import numpy as np

from geargen.geometry.numeric import Array, root
from geargen.kinds.base import Design
from geargen.kinds.machines.toggle import search
from geargen.kinds.machines.toggle.assembly import ToggleAssembly
from geargen.kinds.machines.toggle.keys import ToggleKeys
from geargen.kinds.machines.toggle.machine import Machine
from geargen.model.assembly import Assembly
from geargen.model.idle import Idle, because, idle_material, under
from geargen.model.search import Search
from geargen.model.sheet import Series, Sheet
from geargen.reading.spec import need


class ToggleClamp(ToggleKeys, Design):
    """A five-point double toggle with its platens and tie bars."""

    kind: ClassVar[str] = "toggle-clamp"

    def _verify(self) -> None:
        need(
            bool(self.clamp_force) != bool(self.preload),
            "clamp_force",
            self.clamp_force,
            "or preload must be given, and not both.",
        )
        linkage = self.machine.linkage
        links = self.links
        alpha = linkage.sweep(2201)

        def refuse(where: Array, name: str, reason: str) -> None:
            at = degrees(alpha[where.argmax()])
            need(
                not where.any(),
                f"links.{name}",
                getattr(links, name),
                f"{reason} at α = {at:.1f}°. Change it, or open less far.",
            )

        for name, sine in zip(("front_link", "crosshead_link"), linkage.sines(alpha), strict=True):
            refuse(np.abs(sine) >= 1 - 1e-9, name, "is too short: the linkage cannot close")
        refuse(linkage.folds(alpha)[0] >= pi, "front_link", "folds flat on the rear link, and the linkage jams")
        refuse(
            np.isinf(self._crosshead_force(alpha, 1 + 0 * alpha)),
            "crosshead_link",
            "pushes within the pins' friction of a dead centre, and the linkage jams",
        )
        knee, _, arm, _ = linkage.joints(0.0)
        holes = (self.joints.pin_diameter + self.joints.small_pin) / 2 + 1
        need(
            abs(knee - arm) > max(holes, self.joints.eye - self.machine.small_eye + 1),
            "links.arm_angle",
            links.arm_angle,
            "runs the arm's pin into the knee's.",
        )
        need(
            links.crosshead_link > self.joints.small_pin + 1,
            "links.crosshead_link",
            links.crosshead_link,
            "runs its two pins together.",
        )
        stroke = linkage.travels(linkage.opening_angle)[0]
        need(
            self.squeeze < stroke / 4,
            "preload" if self.preload else "clamp_force",
            self.preload or self.clamp_force,
            "stretches the frame by a quarter of the stroke.",
        )
        self.work_out("machine.platens", "machine.nut")

    @cached_property
    def machine(self) -> Machine:
        """The platens, bars and sizes that the keys give."""
        return Machine(self)

    def _crosshead_force(self, alpha: Array, force: Array, friction: float | None = None) -> Array:
        radii = self.joints.pin_diameter / 2, self.joints.small_pin / 2
        return self.machine.linkage.crosshead_force(
            alpha, force, self.joints.friction if friction is None else friction, radii
        )

    @property
    def compliances(self) -> tuple[float, float]:
        """Of the four bars, and of the whole frame, in mm/N."""
        machine = self.machine
        joints = self.joints
        bars = (machine.front_at + self.frame.platen_thickness) / (
            self.frame.bar_material.elastic_modulus * pi * machine.bar.form.diameter**2
        )
        lengths = self.links.rear_link / (joints.leaves + 1) + self.links.front_link / joints.leaves
        links = lengths / (2 * joints.link_material.elastic_modulus * 2 * joints.eye * joints.thickness)
        return bars, (bars + links) * (1 + self.frame.other_compliance)

    @property
    def squeeze(self) -> float:
        """The platen's travel after the mold has touched, in mm."""
        return self.preload or (self.clamp_force or 0) * self.compliances[1]

    def size(self, sheet: Sheet) -> None:
        """The strokes, the forces, and the stresses in pins, links and bars."""
        linkage = self.machine.linkage
        step = sheet.step
        platen, crosshead = linkage.travels(linkage.opening_angle)
        step("platen_stroke", platen, "mm", "(L1 + L2) cos θ - L1 cos(α + θ) - L2 cos β")
        step("crosshead_stroke", crosshead, "mm", "L5 (cos(γ + θ) - cos(α + γ + θ)) + L4 (cos φ - cos φ₀)")
        ratio, amplification, error = search.objectives(self, linkage)
        step("stroke_ratio", ratio, "", "crosshead / platen")
        step(
            "amplification",
            amplification,
            "",
            "L5 sin(α + γ + θ + φ) cos β / (L1 sin(α + θ + β) cos φ)",
            α=self.rating_angle,
        )
        step("speed_error", error, "", "root mean square from the slow-fast-slow half sine")
        angles = [
            angle for angle in (1, 2, 3, 5, 10, 20, 30, 45, 60, 75, 90, 105) if angle < self.links.opening_angle
        ] + [self.links.opening_angle]
        rows = []
        for angle in angles:
            platen, crosshead = linkage.travels(radians(angle))
            gain = linkage.amplification(radians(angle))
            rows.append(
                {
                    "angle": angle,
                    "platen_travel": platen,
                    "crosshead_travel": crosshead,
                    "speed_ratio": 1 / gain,
                    "amplification": gain,
                }
            )
        sheet.table("stroke", "Over the stroke (°, mm)", rows)
        sheet.plots += search.plots(linkage)
        self._size_forces(sheet)
        sheet.check(
            "room for the pins",
            search.pin_room(linkage, self.joints),
            "mm",
            least=0,
            advice="Open less far, or use smaller eyes.",
        )
        clear = (self.frame.bar_spacing - self.machine.bar.form.diameter) / 2 - self.machine.half_stack
        sheet.check(
            "room between links and tie bars",
            clear,
            "mm",
            least=search.GAP,
            advice="Space the bars wider, or use fewer leaves.",
        )
        limits = [{"constraint": name, "margin": margin} for name, margin in search.margins(self, linkage).items()]
        sheet.table("constraints", "Constraints of geargen optimize; a negative margin is broken", limits)

    def idle_keys(self) -> Idle:
        searched = "objective", "weights", "no_worse", "change", "seed", "slant", "opening_angle", "locked_angle"
        return {
            **idle_material("joints.link_material", ("elastic_modulus", "yield_strength")),
            **idle_material("joints.pin_material", ("yield_strength",)),
            **idle_material("frame.bar_material", ("elastic_modulus", "yield_strength")),
            **under("optimize", because("only geargen optimize uses that", *searched)),
        }

    def _size_forces(self, sheet: Sheet) -> None:
        linkage = self.machine.linkage
        step = sheet.step
        bars, whole = self.compliances
        force = step("clamp_force", self.squeeze / whole, "N", "preload / the frame's compliance", compliance=whole)
        step("preload", self.squeeze, "mm", "the platen's travel after the mold has touched")
        step("bar_stretch", force * bars, "mm", "F L / (4 E A)")
        touch = root(lambda alpha: linkage.travels(alpha)[0] - self.squeeze, 0, linkage.opening_angle)
        step("touch_angle", degrees(touch), "°", "the α at which the mold touches")
        alpha = np.linspace(0, touch, 200)
        clamp = np.maximum(self.squeeze - linkage.travels(alpha)[0], 0) / whole
        real = self._crosshead_force(alpha, clamp)
        ideal = self._crosshead_force(alpha, clamp, 0.0)
        step("crosshead_force_without_friction", ideal.max(), "N", "the greatest of clamp force / amplification")
        push = step(
            "crosshead_force", real.max(), "N", "the same by virtual work, with pin friction", μ=self.joints.friction
        )
        if self.most_crosshead_force:
            sheet.check(
                "crosshead force",
                push,
                "N",
                most=self.most_crosshead_force,
                advice="Raise the amplification, or use a stronger drive.",
            )
        lines = [
            Series(label, np.degrees(alpha), forces / 1000)
            for label, forces in (("with pin friction", real), ("without", ideal))
        ]
        sheet.plot("Crosshead force while locking", "α (°)", "kN", lambda: lines)
        joints = self.joints
        self._size_joint(
            sheet.section("main_pins"),
            force / 2 / np.cos(linkage.slant) / joints.leaves,
            joints.pin_diameter,
            joints.eye,
            2,
        )
        drive = float((real / np.cos(linkage.angles(alpha)[1])).max())
        self._size_joint(sheet.section("small_pins"), drive / 4, joints.small_pin, self.machine.small_eye, 1)
        stress = step("bar_root_stress", force / (pi * self.machine.bar.form.root_diameter**2), "MPa", "F / (4 A₃)")
        sheet.check(
            "bar stress at the thread's root",
            stress,
            "MPa",
            most=self.frame.bar_material.yield_strength / joints.safety,
            advice="Use thicker bars.",
        )

    def _size_joint(self, sheet: Sheet, force: float, pin: float, eye: float, planes: int) -> None:
        """`force` is what one plate carries; `planes` is how many shear planes share it."""
        joints = self.joints
        step = sheet.step
        step("plate_force", force, "N")
        shear = step(
            "shear", 4 * force / (planes * pi * pin**2), "MPa", "F / (planes × π d² / 4)", d=pin, planes=planes
        )
        bending = step(
            "bending",
            32 * force * joints.thickness / (2 * planes) / (pi * pin**3),
            "MPa",
            "M / W, with M = F t / (2 planes)",
        )
        pressure = step("pressure", force / (pin * joints.thickness), "MPa", "F / (d t)", t=joints.thickness)
        link = step(
            "link_stress",
            force / ((2 * eye - pin) * joints.thickness),
            "MPa",
            "F / ((2 R - d) t), beside the hole",
            R=eye,
        )
        most = joints.pin_material.yield_strength / joints.safety
        sheet.check(
            "pin stress", sqrt(bending**2 + 3 * shear**2), "MPa", most=most, advice="Use thicker pins, or more leaves."
        )
        sheet.check("bush pressure", pressure, "MPa", most=joints.most_pressure, advice="Use thicker pins or plates.")
        sheet.check(
            "link stress",
            link,
            "MPa",
            most=joints.link_material.yield_strength / joints.safety,
            advice="Use thicker plates or larger eyes.",
        )

    def search(self) -> Search:
        return search.toggle_search(self)

    def model(self) -> Assembly:
        return ToggleAssembly(self.machine).model()
