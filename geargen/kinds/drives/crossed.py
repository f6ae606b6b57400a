"""Kind `crossed-pair`: helical gears on skew axes, which touch in a point."""

from functools import cached_property
from itertools import product
from math import asin, atan, cos, degrees, pi, sin, tan, tau
from typing import ClassVar

from geargen.geometry.blocks import Block
from geargen.geometry.frames import move, revolving, turn
from geargen.geometry.numeric import Array, involute, root
from geargen.geometry.teeth.cutter_rounds import MOST_VIRTUAL_INTRUSION
from geargen.geometry.teeth.mesh import Mesh, mate_angle
from geargen.geometry.teeth.tooth import Tooth
from geargen.kinds.base import Design
from geargen.model.assembly import Assembly, Instance
from geargen.model.idle import Idle, because
from geargen.model.joints import CrossedMesh, Site
from geargen.model.part import BLUE, ORANGE
from geargen.model.sheet import Sheet
from geargen.model.summary import Headlines
from geargen.parts.gears.gear import CutGear
from geargen.parts.gears.idle import idle_among
from geargen.parts.gears.keys import GearKeys, Member
from geargen.parts.gears.load import Load
from geargen.parts.gears.mating import remark_on_mating, with_rounds_that_clear
from geargen.parts.gears.plans import GearPlan, verify_mates
from geargen.parts.gears.rated import MeshLoad, blank_of, duty_of, rate_by, verify_spectrum
from geargen.parts.gears.rating_keys import CrossedRating
from geargen.rating.geometry_factors import virtual_spur
from geargen.rating.point_contact import CrossedFlanks
from geargen.reading.spec import REQUIRED, Number, key, need
from geargen.standards import sources
from geargen.standards.gear_materials import is_plastic

# In mm. On the finest teeth, a graze this slight stays inside the 1 µm to which the backlash is measured.
_UNSEEN_INTRUSION = 8e-4
# Under this, the teeth are as good as locked.
_LEAST_EFFICIENCY = 0.01


class CrossedPair(GearKeys, Design):
    """A gear key at the top serves both, `hand` too. Equal hands add their helix angles to the shaft angle."""

    kind: ClassVar[str] = "crossed-pair"
    headlines: ClassVar[Headlines] = (
        ("Ratio", "ratio"),
        ("Centre distance", "center_distance"),
        ("Shaft angle", "shaft_angle"),
        ("Contact ratio", "contact_ratio"),
        ("Backlash", "backlash"),
        ("Efficiency", "efficiency"),
        ("Contact pressure", "rating.contact_stress"),
        ("Least pitting safety", "*.pitting_safety"),
    )

    pinion: Member = key(REQUIRED, "The gear that stands on the Z axis.")
    wheel: Member = key(REQUIRED, "The pinion's mate, on +X. The axes cross at the middle of both faces.")
    friction: Number = key(
        0.08,
        "The coefficient of friction between the flanks, which gives the efficiency. About 0.05 to 0.1 suits oiled "
        "steel.",
        ge=0,
        le=0.5,
    )
    load: Load | None = key(
        None, "The load on the pinion, which gives the pressure at the point of contact.", common=True
    )
    rating: CrossedRating = key(
        {}, "The least safety against that pressure, which needs a `load`.", validate_default=True
    )

    @cached_property
    def _plans(self) -> tuple[GearPlan, GearPlan]:
        pinion = GearPlan.of("pinion", self.gear_keys(), self.pinion)
        wheel = GearPlan.of("wheel", self.gear_keys(), self.wheel)
        verify_mates(pinion, wheel, crossed=True)
        return pinion, wheel

    @property
    def _as_given(self) -> list[CutGear]:
        """Before the cutter's round is chosen, which moves no flank."""
        return [plan.gear for plan in self._plans]

    def _intrusion(self, pinion: Tooth, wheel: Tooth) -> float:
        """How deep a tip digs into its mate's fillet, on the spur gears that stand for the normal sections."""
        first = virtual_spur(pinion)
        second = virtual_spur(wheel)
        opened = sum(self.radii) - pinion.radius - wheel.radius
        return max(Mesh(first, second, first.radius + second.radius + opened, 0).fillet_intrusions)

    @property
    def _most_intrusion(self) -> float:
        return max(MOST_VIRTUAL_INTRUSION * self._as_given[0].module, _UNSEEN_INTRUSION)

    @cached_property
    def _fitted(self) -> tuple[GearPlan, GearPlan]:
        return with_rounds_that_clear(
            *self._plans, lambda pinion, wheel: self._intrusion(pinion, wheel) <= self._most_intrusion
        )

    @property
    def gears(self) -> list[CutGear]:
        """The pinion and the wheel."""
        return [plan.gear for plan in self._fitted]

    def _verify(self) -> None:
        verify_spectrum(self.load, self.rating)
        for name in ("internal", "herringbone"):
            need(
                not any(getattr(gear, name) for gear in self._as_given),
                name,
                True,
                "cannot run on crossed axes. Leave it out.",
            )
        need(
            self.working_angle > 0.05,
            "pinion.shift",
            self._as_given[0].shift,
            "and the wheel's leave no centre distance. Use larger ones.",
        )
        need(
            abs(self.shaft_angle) > 0.01,
            "helix_angle",
            self._as_given[0].helix_angle,
            'leaves the axes parallel. Use equal hands, or kind = "pair".',
        )

    def _transverse(self, normal: float) -> list[float]:
        return [asin(min(sin(normal) / cos(gear.tooth.base_helix_angle), 1.0)) for gear in self._as_given]

    @cached_property
    def working_angle(self) -> float:
        """Normal: that of the one rack which both gears would mesh with tightly, were they not thinned."""
        wanted = sum(
            g.teeth * involute(g.tooth.transverse_pressure_angle) + 2 * g.shift * tan(g.tooth.pressure_angle)
            for g in self._as_given
        )
        most = pi / 2 - max(abs(gear.tooth.base_helix_angle) for gear in self._as_given) - 1e-3
        return root(
            lambda a: (
                sum(g.teeth * involute(t) for g, t in zip(self._as_given, self._transverse(a), strict=True)) - wanted
            ),
            0,
            most,
        )

    @property
    def radii(self) -> list[float]:
        """Of the two working pitch cylinders."""
        return [
            gear.tooth.base_radius / cos(angle)
            for gear, angle in zip(self._as_given, self._transverse(self.working_angle), strict=True)
        ]

    @property
    def helices(self) -> list[float]:
        """The helix angles on those cylinders, positive for right hand."""
        return [atan(gear.tooth.twist * radius) for gear, radius in zip(self._as_given, self.radii, strict=True)]

    @property
    def shaft_angle(self) -> float:
        """In radians, with the sign of the hands."""
        return sum(self.helices)

    @property
    def backlash(self) -> float:
        """Normal."""
        return sum(gear.thinning for gear in self._as_given) * cos(self._as_given[0].tooth.pressure_angle)

    def size(self, sheet: Sheet) -> None:
        """The crossing, the contact and the efficiency, and both gears."""
        sheet = sheet.concerning("pinion", "wheel")
        pinion, wheel = self.gears
        step = sheet.following(sources.INVOLUTE).step
        teeth = {"z₁": pinion.teeth, "z₂": wheel.teeth}
        sheet.following(sources.KINEMATICS).step("ratio", wheel.teeth / pinion.teeth, "", "z₂ / z₁", **teeth)
        a = step("center_distance", sum(self.radii), "mm", "r_w1 + r_w2", r_w1=self.radii[0], r_w2=self.radii[1])
        side = 1 if self.shaft_angle > 0 else -1
        first, second = (side * helix for helix in self.helices)
        helices = {"β₁": degrees(first), "β₂": degrees(second)}
        rule = "β₁ + β₂, on the working cylinders and signed by hand"
        step("shaft_angle", abs(degrees(self.shaft_angle)), "°", rule, **helices)
        inputs = {"t₁": pinion.thinning, "t₂": wheel.thinning, "α": pinion.pressure_angle}
        step("backlash", self.backlash, "mm", "(t₁ + t₂) cos α, with t each gear's thinning", **inputs)
        # Along the line of action from the pitch point: out to each gear's tip, and in to the start of its involute.
        reaches = [
            [(roll - g.tooth.roll_at(2 * r)) / cos(g.tooth.base_helix_angle) for roll in g.tooth.active_rolls]
            for g, r in zip(self.gears, self.radii, strict=True)
        ]
        paths = [min(reaches[k][1], -reaches[1 - k][0]) for k in (0, 1)]
        pitch = pi * pinion.module * cos(pinion.tooth.pressure_angle)
        rule = "g / p_bn, with g the path of contact"
        ratio = step("contact_ratio", sum(paths) / pitch, "", rule, g=sum(paths), p_bn=pitch)
        sheet.check("contact ratio", ratio, least=1, advice="Use more teeth or addendum.")
        widest = max(pinion.tip_diameter + wheel.root_diameter, wheel.tip_diameter + pinion.root_diameter)
        rule = "a - D / 2, with D the greater sum of one gear's tip diameter and the other's root diameter"
        clearance = step("tip_clearance", a - widest / 2, "mm", rule, a=a, D=widest)
        sheet.check("tip clearance", clearance, "mm", least=0, advice="Lower the tips.")
        rho = atan(self.friction / cos(self.working_angle))
        passed_on = 1 - tan(rho) * tan(second)
        put_in = 1 + tan(rho) * tan(first)
        efficiency = passed_on / put_in if min(passed_on, put_in) > 0 else 0.0
        rule = "(1 - tan ρ tan β₂) / (1 + tan ρ tan β₁), with ρ = atan(μ / cos α_w)"
        inputs = {"ρ": degrees(rho), **helices, "μ": self.friction, "α_w": degrees(self.working_angle)}
        sheet.following(sources.FRICTION).step("efficiency", efficiency, "", rule, **inputs)
        sheet.check(
            "involute interference",
            self._intrusion(pinion.tooth, wheel.tooth),
            "mm",
            most=self._most_intrusion,
            advice="Shorten the tips, or use a smaller root_radius.",
        )
        self._size_room(sheet)
        for before, after in zip(self._plans, self._fitted, strict=True):
            remark_on_mating(sheet, before, after)
        for name, gear in zip(("pinion", "wheel"), self.gears, strict=True):
            gear.size(section := sheet.section(name).concerning(name))
            if self.load:
                gear.body.check_spline(section, self.load.torque * gear.teeth / pinion.teeth)
            section.check(
                "width",
                gear.width,
                "mm",
                least=2 * max(paths) * abs(sin(gear.tooth.base_helix_angle)),
                advice="The contact runs off its ends. Widen it.",
            )
        if self.load:
            self._rate(sheet, self.load, (first, second), efficiency)

    def _rate(self, sheet: Sheet, load: Load, helices: tuple[float, float], efficiency: float) -> None:
        """The `helices` add up to the shaft angle."""
        pinion, wheel = self.gears
        ratio = wheel.teeth / pinion.teeth
        advice = "Friction locks the teeth, so the pinion cannot drive. Lower the friction or the larger helix angle."
        if not sheet.check("efficiency", efficiency, least=_LEAST_EFFICIENCY, advice=advice):
            return
        torque = load.torque * ratio * efficiency
        sheet.following(sources.FRICTION).step(
            "output_torque", torque, "N·m", "T i η", T=load.torque, i=ratio, η=efficiency
        )
        sliding = pi * self.radii[0] * load.speed / 30_000 * sin(sum(helices)) / cos(helices[1])
        inputs = {"r": self.radii[0], "n": load.speed, "Σ": degrees(sum(helices)), "β₂": degrees(helices[1])}
        rule = "π r n sin Σ / (30000 cos β₂), along the teeth"
        sheet.following(sources.KINEMATICS).step("sliding_speed", sliding, "m/s", rule, **inputs)
        flanks = CrossedFlanks(
            radii=(self.radii[0], self.radii[1]),
            helices=helices,
            pressure_angle=self.working_angle,
            friction=self.friction,
            width=min(gear.width / cos(helix) for gear, helix in zip(self.gears, helices, strict=True)),
        )
        described = [(gear.material, blank_of(gear)) for gear in self.gears]
        duty = duty_of(MeshLoad.of(load, ratio), self.rating, described, in_inches=False)
        rate_by(sheet.section("rating", ""), self.rating, flanks, duty)

    @property
    def _wheel_frame(self) -> Array:
        pinion, wheel = self.gears
        return move(sum(self.radii), 0, pinion.width / 2) @ turn(-self.shaft_angle, "x") @ move(z=-wheel.width / 2)

    def _size_room(self, sheet: Sheet) -> None:
        """Of a hub or shaft that is wider than its roots, from the mate's teeth and hub. It is 0 where they meet."""
        pinion, wheel = self.gears
        gaps = [
            Block([first.rod]).gap_to(Block([second.rod.at(self._wheel_frame)]), sum(self.radii))
            for first, second in product(pinion.body.ends.drums, wheel.body.ends.drums)
            if first.is_wide or second.is_wide
        ]
        if gaps:
            advice = "A hub or shaft stands in its mate's way. Make it thinner, or its gear wider."
            sheet.check("room for hubs and shafts", min(gaps), "mm", least=0.001, advice=advice)

    def idle_keys(self) -> Idle:
        tables = self.pinion, self.wheel
        members = [plan.use(keys, gear) for plan, keys, gear in zip(self._plans, tables, self.gears, strict=True)]
        idle = idle_among(self, members, self.rating.properties_of if self.load else None) | self.rating.idle_keys(
            bool(self.load)
        )
        if not any(is_plastic(gear.material) for gear in self.gears):
            idle |= because(
                "the pressure is held to a limit for any life and temperature", "load.life", "rating.temperature"
            )
        return idle

    def model(self) -> Assembly:
        pinion, wheel = self.gears
        frame = self._wheel_frame

        def wheel_pose(t: float) -> Array:
            at_mid_face = mate_angle(pinion.teeth, tau * t + pinion.tooth.twist * pinion.width / 2, wheel.teeth, 0)
            return frame @ turn(at_mid_face - wheel.tooth.twist * wheel.width / 2)

        mesh = CrossedMesh(
            Site("pinion", "teeth"),
            Site("wheel", "teeth"),
            name="mesh",
            module=pinion.module,
            backlash=self.backlash,
            center_distance=sum(self.radii),
            shaft_angle=abs(degrees(self.shaft_angle)),
            relief=2 * (pinion.relief + wheel.relief),
        )
        instances = [
            Instance("pinion", pinion.part("pinion", ORANGE), revolving),
            Instance("wheel", wheel.part("wheel", BLUE), wheel_pose),
        ]
        return Assembly(instances=instances, joints=[mesh])
