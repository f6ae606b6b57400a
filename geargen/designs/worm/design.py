"""The pair's sizing and placement. The wheel stands on the Z axis; the worm lies along Y, on +X."""

from functools import cached_property
from math import atan, cos, degrees, pi, radians, sin, sqrt, tan, tau
from typing import ClassVar

import numpy as np

from geargen.designs.base import Design
from geargen.designs.fits import mesh_fit
from geargen.designs.rating import Load
from geargen.designs.threaded import Threading
from geargen.designs.worm.keys import WheelKeys, WormKeys
from geargen.designs.worm.parts import Toothed, checked_bore, wheel_part, worm_part
from geargen.errors import within
from geargen.frames import move, turn
from geargen.model import Model, Placement
from geargen.numeric import round_down, round_up
from geargen.profiles.thread import Ridge
from geargen.profiles.worm_wheel import WormWheel
from geargen.reading.spec import REQUIRED, Angle, Flag, Hand, Length, Number, key, need
from geargen.sheet import Series, Sheet

# Takes the worm's axis to Y, and its +X towards the wheel.
_LYING = np.array([[-1, 0, 0, 0], [0, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 1]], float)


class WormPair(Design):
    """A straight-sided worm (form ZA) and its wheel, at a right angle."""

    kind: ClassVar[str] = "worm-pair"

    module: Length = key(REQUIRED, "Axial, of the worm.", ge=0.1, le=40)
    pressure_angle: Angle = key(20.0, "Normal.", ge=12, le=28)
    hand: Hand = key("right", "Of both.")
    given_backlash: Length | None = key(
        None, "Normal, taken off the worm. Default: 0.04 modules.", alias="backlash", ge=0
    )
    friction: Number = key(0.05, "Between the flanks.", ge=0, le=0.5)
    self_locking: Flag = key(False, "Fail unless the wheel cannot drive the worm.")
    worm: WormKeys = key(REQUIRED, "The worm.")
    wheel: WheelKeys = key(REQUIRED, "The wheel.")
    load: Load | None = key(None, "On the worm, for forces and losses.")

    @property
    def lead_angle(self) -> float:
        return atan(self.module * self.worm.starts / self.worm.diameter)

    @property
    def backlash(self) -> float:
        return 0.04 * self.module if self.given_backlash is None else self.given_backlash

    @cached_property
    def form(self) -> WormWheel:
        m, radius = self.module, self.worm.diameter / 2
        datum = m * (self.wheel.teeth / 2 + self.wheel.shift)
        return WormWheel(
            module=m,
            teeth=self.wheel.teeth,
            hob_radius=radius,
            center_distance=radius + datum,
            flank_angle=atan(tan(radians(self.pressure_angle)) / cos(self.lead_angle)),
            lead=pi * m * self.worm.starts * (1 if self.hand == "right" else -1),
            addendum=m,
            dedendum=1.25 * m,
            hob_round=0.2 * m,
            outer_radius=(self.wheel.outer_diameter or 2 * datum + 3 * m) / 2,
        )

    @cached_property
    def width(self) -> float:
        usual = round_down(
            min(2 * self.module * sqrt(self.worm.diameter / self.module + 1), 0.7 * self.worm.diameter), 0.1
        )
        return self.wheel.width or next(
            (w for w in (round(usual * k / 10, 1) for k in range(10, 4, -1)) if not self.form.faults(w / 2)[0]), usual
        )

    @cached_property
    def threading(self) -> Threading:
        m, form, play = self.module, self.form, self.backlash / cos(radians(self.pressure_angle)) / cos(self.lead_angle)
        inner, outer = form.hob_radius - 1.25 * m, form.hob_radius + m
        half = (pi * m / 2 - play) / 2 - m * tan(form.flank_angle)
        ridge = Ridge(
            inner_radius=inner,
            outer_radius=outer,
            half_width=half,
            flank_angle=form.flank_angle,
            pitch=pi * m,
            lead=form.lead,
        )
        length = self.worm.length or round_up(pi * m * (4.5 + 0.02 * self.wheel.teeth) + 2 * m)
        # Both ends are chamfered down to the root, so that the thread ends in no feather edge.
        limits = [(0.0, 0.0, inner), (1.3 * m, 0.0, outer), (length - 1.3 * m, 0.0, outer), (length, 0.0, inner)]
        return Threading(ridge, limits, 0.4999 * length, nut=False)

    @cached_property
    def bodies(self) -> tuple[Toothed, Toothed]:
        worm, root, length = self.worm, 2 * self.threading.ridge.inner_radius, self.threading.limits[-1][0]
        with within("worm"):
            size = worm.journal_diameter or 0.0
            need(not (size and worm.bore), "journal_diameter", size, "stands beside bore. Give one of them.")
            need(size < root - 0.1, "journal_diameter", size, f"must be less than the root diameter, {root:g}.")
            need(
                3 * pi * self.module <= length <= 200 * self.module,
                "length",
                length,
                f"must lie between {3 * pi * self.module:.4g} and {200 * self.module:g}.",
            )
            first = Toothed(worm, length, checked_bore(worm, root), (size, size and (worm.journal_length or 2 * size)))
        with within("wheel"):
            return first, Toothed(self.wheel, self.width, checked_bore(self.wheel, 2 * self.form.root_radius(0.0)))

    def _verify(self) -> None:
        m, form, worm = self.module, self.form, self.worm
        need(
            worm.diameter >= 5 * m,
            "worm.diameter",
            worm.diameter,
            f"leaves the worm too thin a core. Use at least {5 * m:g}.",
        )
        need(self.backlash <= 0.4 * m, "backlash", self.backlash, f"thins the worm too far. Use at most {0.4 * m:g}.")
        land = pi / 4 - 1.25 * tan(form.flank_angle) - 0.2 * tan(pi / 4 - form.flank_angle / 2)
        sound = land > 0.005 and self.threading.ridge.half_width > 0.01 * m
        need(
            sound,
            "pressure_angle",
            self.pressure_angle,
            "makes the hob pointed at this lead angle. Use less, or fewer starts.",
        )
        throat, most = 2 * form.tip_radius(0.0), 2 * (form.center_distance - 0.3 * form.throat_radius)
        need(
            2 * form.outer_radius <= most and throat > 2 * form.root_radius(0.0) + m,
            "wheel.outer_diameter",
            2 * form.outer_radius,
            "does not fit the worm. Leave it out.",
        )
        has_teeth = (
            self.width < 1.6 * form.hob_radius and form.root_radius(self.width / 2) < form.outer_radius - 0.6 * m
        )
        need(has_teeth, "wheel.width", self.width, "reaches beyond the worm, where no teeth are cut. Use less.")
        near = abs(self.width / 2 - form.throat_height) < 0.005
        need(
            not near,
            "wheel.width",
            self.width,
            "ends on the throat's edge, and would leave a sliver. Change it by 0.1.",
        )
        undercut, tip = form.faults(self.width / 2)
        way = "is undercut by the hob, which geargen does not model. Use more wheel.shift or pressure_angle, or less wheel.width."
        need(not undercut, "wheel.teeth", self.wheel.teeth, way)
        need(
            tip > 0.02 * m,
            "wheel.outer_diameter",
            2 * form.outer_radius,
            "makes the teeth pointed. Use less of it, or less shift.",
        )
        _ = self.bodies

    def size(self, sheet: Sheet) -> None:
        form, step, gamma = self.form, sheet.step, self.lead_angle
        ratio = step("ratio", self.wheel.teeth / self.worm.starts, "", "teeth / starts")
        step("center_distance", form.center_distance, "mm", "(d₁ + m z) / 2 + x m")
        step("lead_angle", degrees(gamma), "°", "atan(m starts / d₁)")
        step("backlash", self.backlash, "mm", "normal, on the reference cylinder")
        rho = atan(self.friction / cos(radians(self.pressure_angle)))
        efficiency = step("efficiency", tan(gamma) / tan(gamma + rho), "", "tan γ / tan(γ + ρ)", μ=self.friction)
        step("back_efficiency", max(tan(gamma - rho) / tan(gamma), 0.0), "", "tan(γ - ρ) / tan γ")
        if step("self_locking", gamma <= rho, "", "γ ≤ ρ = atan(μ / cos α)", ρ=degrees(rho)):
            sheet.remark("It self-locks at this friction, which vibration can lower. Do not hang a load on that alone.")
        if self.self_locking:
            sheet.check(
                "self-locks: lead angle",
                degrees(gamma),
                "°",
                most=degrees(rho),
                advice="Use one start, or a thicker worm.",
            )
        worm, wheel, ridge = sheet.section("worm"), sheet.section("wheel"), self.threading.ridge
        for name, size in (
            ("tip_diameter", 2 * ridge.outer_radius),
            ("root_diameter", 2 * ridge.inner_radius),
            ("lead", abs(ridge.lead)),
        ):
            worm.step(name, size, "mm")
        wheel.step("reference_diameter", 2 * form.radius, "mm", "m z")
        wheel.step("throat_diameter", 2 * form.tip_radius(0.0), "mm", "m (z + 2 + 2 x)")
        wheel.step("throat_radius", form.throat_radius, "mm", "d₁ / 2 - m")
        wheel.step("root_diameter", 2 * form.root_radius(0.0), "mm")
        wheel.step("outer_diameter", 2 * form.tip_radius(self.width / 2), "mm")
        wheel.step("width", self.width, "mm")
        wheel.check(
            "tip thickness",
            form.faults(self.width / 2)[1],
            "mm",
            least=0.2 * self.module,
            warn=True,
            advice="Use a smaller outer_diameter.",
        )
        if self.load:
            torque = step("output_torque", self.load.torque * ratio * efficiency, "N·m", "T i η")
            step("output_speed", self.load.speed / ratio, "rpm")
            step(
                "sliding_speed",
                pi * self.worm.diameter * self.load.speed / 60_000 / cos(gamma),
                "m/s",
                "π d₁ n / cos γ",
            )
            axial = step("worm_axial_force", 1000 * torque / form.radius, "N", "the wheel's tangential force")
            step("worm_tangential_force", 2000 * self.load.torque / self.worm.diameter, "N", "the wheel's axial force")
            alpha = radians(self.pressure_angle)
            step("radial_force", axial * sin(alpha) / (cos(alpha) * cos(gamma) - self.friction * sin(gamma)), "N")
            step("heat", self.load.torque * self.load.speed * pi / 30_000 * (1 - efficiency), "kW", "P (1 - η)")

        def sections() -> list[Series]:
            t, heights = np.linspace(0, 1, 24)[:, None], np.array([-0.5, 0, 0.5]) * self.width
            chains = np.concatenate([surface(t, heights) for surface in form.period]).T
            return [
                Series.of(name, 1j * chain)
                for name, chain in zip(("lower face", "middle", "upper face"), chains, strict=True)
            ]

        sheet.plot("The wheel's tooth in three planes", "mm", "mm", sections, to_scale=True)

    def model(self) -> Model:
        form, (worm, wheel) = self.form, self.bodies
        data = [
            ("Axial module", f"{self.module:g}"),
            ("Starts; teeth", f"{self.worm.starts}; {self.wheel.teeth}"),
            ("Form", f"ZA, {self.hand} hand"),
        ]
        data += [("Lead angle", f"{degrees(self.lead_angle):.5f}°"), ("Centre distance", f"{form.center_distance:.4f}")]
        frame = move(form.center_distance, 0, self.width / 2) @ _LYING @ move(z=-worm.length / 2)
        start, turns = -tau * (worm.length + pi * self.module) / 2 / form.lead, self.wheel.teeth / self.worm.starts / 4
        placements = [
            Placement("worm", worm_part(worm, self.threading, data), lambda t: frame @ turn(start + tau * turns * t)),
            Placement("wheel", wheel_part(wheel, form, data), lambda t: turn(-form.lead * turns * t / form.radius)),
        ]
        # The worm's play is axial; its share along the normal is least at the root, where the thread is steepest.
        slope = cos(form.flank_angle) * abs(form.lead) / tau
        least = self.backlash * sqrt((1 + (slope / form.hob_radius) ** 2) / (1 + (slope / form.throat_radius) ** 2))
        fit = mesh_fit(
            "mesh",
            "wheel",
            "worm",
            module=self.module,
            backlash=least,
            relief=2 * (self.backlash - least),
            center_distance=form.center_distance,
            shaft_angle=90,
        )
        return Model(placements=placements, fits=[fit], turns=turns, duration=8)
