"""The pair's sizing and instance. The wheel stands on the Z axis; the worm lies along Y, on +X."""

from dataclasses import replace
from functools import cached_property
from math import atan, cos, degrees, pi, radians, sqrt, tan, tau
from typing import ClassVar

import numpy as np

from geargen.geometry.frames import move, turn
from geargen.geometry.numeric import round_down, round_up
from geargen.geometry.slivers import SHORTEST_EDGE
from geargen.geometry.teeth.rack_cut import largest_round
from geargen.geometry.teeth.worm_wheel import WormWheel
from geargen.kinds.base import Design
from geargen.model.assembly import Assembly, Instance
from geargen.model.features.teeth import WormWheelTeeth
from geargen.model.idle import Idle, because, idle_material, under
from geargen.model.joints import CrossedMesh, Site
from geargen.model.part import BRONZE, STEEL
from geargen.model.sheet import Series, Sheet
from geargen.model.summary import Headlines
from geargen.parts.bores import WALL, verify_wall
from geargen.parts.cores import Core
from geargen.parts.gears.load import Load
from geargen.parts.gears.pitches import module_from
from geargen.parts.gears.rated import verify_spectrum
from geargen.parts.gears.rating_keys import WormRating
from geargen.parts.mass import write_mass
from geargen.parts.worms.body import WormBody
from geargen.parts.worms.calculation import WormDrive
from geargen.parts.worms.keys import WheelKeys, WormKeys
from geargen.parts.worms.rated import WormLoading
from geargen.parts.worms.worm import Worm
from geargen.rating.agma_6034 import WormMesh, is_bronze
from geargen.reading.errors import within
from geargen.reading.spec import REQUIRED, Angle, Flag, Hand, Length, Number, key, need
from geargen.standards import sources

# In modules.
_DEDENDUM = 1.25
_HOB_ROUND = 0.2
_LEAST_HOB_ROUND = 0.01
_THIN_TIP = 0.2
_POINTED_TIP = 0.02
# The wheel's rim may wrap round the worm by this share of the throat's radius.
_DEEPEST_THROAT = 0.7
# Takes the worm's axis to Y, and its +X towards the wheel.
_LYING = np.array([[-1, 0, 0, 0], [0, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 1]], float)


class WormPair(Design):
    """A straight-sided worm (form ZA) and its wheel, at a right angle."""

    kind: ClassVar[str] = "worm-pair"
    headlines: ClassVar[Headlines] = (
        ("Ratio", "ratio"),
        ("Centre distance", "center_distance"),
        ("Lead angle", "lead_angle"),
        ("Efficiency", "efficiency"),
        ("Self-locking", "self_locking"),
        ("Output torque", "output_torque"),
        ("Safety against wear", "rating.wheel.pitting_safety"),
        ("Least bending safety", "*.bending_safety"),
        ("Sump temperature", "rating.sump_temperature"),
        ("Backlash", "backlash"),
    )

    given_module: Length | None = key(
        None,
        "Axial module of the worm, which is the wheel's transverse module. Choose one for which your shop has a hob.",
        alias="module",
        ge=0.1,
        le=100,
    )
    diametral_pitch: Number | None = key(
        None, "The wheel's teeth per inch of its diameter. Give it in place of `module`.", ge=0.254, le=254
    )
    pressure_angle: Angle = key(
        20.0,
        "Pressure angle in the normal plane. 20° is usual, and a larger one avoids undercut in the wheel.",
        ge=8,
        le=45,
        common=True,
    )
    hand: Hand = key(
        "right", "The hand of the worm's thread, which the wheel's teeth share. Right is usual.", common=True
    )
    given_backlash: Length | None = key(
        None,
        "The normal backlash, which is taken off the worm's thread. Left out, it is 0.04 modules.",
        alias="backlash",
        ge=0,
    )
    friction: Number = key(
        0.05,
        "The coefficient of friction, which sets the efficiency and whether the pair self-locks. Oiled bronze has "
        "about 0.02 when it slides fast, and 0.1 when slow. Left out, the rating takes AGMA's for the sliding "
        "speed; beside a table `rating`, so does the efficiency.",
        ge=0,
        le=0.5,
    )
    self_locking: Flag = key(
        False,
        "Fails the design unless the wheel cannot drive the worm at this `friction`. A self-locking pair has an "
        "efficiency under 50 %, and does not replace a brake.",
        common=True,
    )
    worm: WormKeys = key(REQUIRED, "The worm: its diameter, its starts and its body.")
    wheel: WheelKeys = key(REQUIRED, "The worm wheel: its teeth, its width and its body.")
    load: Load | None = key(None, "The load on the worm, which gives the forces, the losses and the rating.")
    rating: WormRating = key(
        {}, "The least safeties, the factors and the case, for the rating by AGMA 6034.", validate_default=True
    )

    @property
    def module(self) -> float:
        """Axial."""
        return module_from(self.given_module, self.diametral_pitch)

    @property
    def _flank_angle(self) -> float:
        """In the worm's axial section."""
        return atan(tan(radians(self.pressure_angle)) / cos(self.lead_angle))

    @property
    def _least_half_land(self) -> float:
        """On the hob's tip, so that the wheel's root keeps a land wide enough to be a face."""
        return max(0.005 * self.module, SHORTEST_EDGE)

    @property
    def _hob_round(self) -> float:
        """The usual one, or the most that fits on the hob's tip."""
        m = self.module
        half_land = m * (pi / 4 - _DEDENDUM * tan(self._flank_angle)) - self._least_half_land
        return min(_HOB_ROUND * m, largest_round(half_land, self._flank_angle))

    @property
    def lead_angle(self) -> float:
        """On the worm's reference cylinder, in radians."""
        return atan(self.module * self.worm.starts / self.worm.diameter)

    @property
    def backlash(self) -> float:
        """Normal."""
        return 0.04 * self.module if self.given_backlash is None else self.given_backlash

    def _form(self, outer_radius: float) -> WormWheel:
        m = self.module
        return WormWheel(
            module=m,
            teeth=self.wheel.teeth,
            hob_radius=self.worm.diameter / 2,
            center_distance=self.worm.diameter / 2 + m * (self.wheel.teeth / 2 + self.wheel.shift),
            flank_angle=self._flank_angle,
            lead=pi * m * self.worm.starts * (1 if self.hand == "right" else -1),
            addendum=m,
            dedendum=_DEDENDUM * m,
            hob_round=self._hob_round,
            outer_radius=outer_radius,
        )

    def _width_for(self, form: WormWheel) -> float:
        """By default the usual one; or the widest that has no undercut, or else at least whole teeth."""
        if self.wheel.width:
            return self.wheel.width
        diameter = self.worm.diameter
        usual = round_down(min(2 * self.module * sqrt(diameter / self.module + 1), 0.7 * diameter), 0.1)
        widths = [round(usual * tenths / 10, 1) for tenths in range(10, 4, -1)]
        sound = (width for test in (form.has_plain_flanks, form.has_whole_teeth) for width in widths if test(width / 2))
        return next(sound, usual)

    @cached_property
    def _blank(self) -> tuple[WormWheel, float]:
        """The wheel's form and width. By default its rim stands half a module over the throat, or less if that is pointed."""
        m = self.module
        throat = m * (self.wheel.teeth / 2 + self.wheel.shift + 1)
        wrap = min(m / 2, _DEEPEST_THROAT * (self.worm.diameter / 2 - m))
        radii = [throat + share * wrap for share in (1, 0.6, 0.3, 0)]
        for index, radius in enumerate([self.wheel.outer_diameter / 2] if self.wheel.outer_diameter else radii):
            form = self._form(radius)
            width = self._width_for(form)
            # A rim that must be lowered anyway is lowered to a tip worth having.
            if form.tip_thickness(width / 2) > (_THIN_TIP if index else _POINTED_TIP) * m:
                break
        return form.without_slivers(width / 2), width

    @property
    def form(self) -> WormWheel:
        """The wheel's teeth."""
        return self._blank[0]

    @property
    def width(self) -> float:
        """Of the wheel."""
        return self._blank[1]

    @cached_property
    def screw(self) -> Worm:
        """The worm."""
        return Worm(self.worm, self.form, self.backlash / cos(radians(self.pressure_angle)) / cos(self.lead_angle))

    @cached_property
    def bodies(self) -> tuple[WormBody, WormBody]:
        """The worm's and the wheel's."""
        with within("worm"):
            worm = self.screw.body
        with within("wheel"):
            return worm, self._wheel_body()

    def _wheel_body(self) -> WormBody:
        bore = self.wheel.bore_within(2 * float(self.form.root_radius(0.0)), "the tooth roots", "more teeth")
        teeth = WormWheelTeeth(wheel=self.form, width=self.width)
        body = WormBody(self.wheel, teeth, self.form.volume(self.width / 2), self.width, bore)
        hub = self.wheel.hub
        if not hub:
            return body
        verify_wall("hub.diameter", hub.diameter, bore)
        hub.set_screw_holes(bore, self.width)
        most = round_down(2 * float(self.form.root_radius(self.width / 2)) - 2 * WALL, 0.1)
        need(hub.diameter <= most, "hub.diameter", hub.diameter, f"stands in the worm's way. Use at most {most:g}.")
        core = Core(radius=hub.diameter / 2, face=self.width, direction=1, length=hub.length)
        return replace(body, journals=core.journals("hub", hub.diameter), cores=[core])

    def _verify(self) -> None:
        verify_spectrum(self.load, self.rating)
        self._verify_worm()
        self._verify_wheel()
        self.work_out("bodies")

    def _verify_worm(self) -> None:
        m = self.module
        least = round_up(2 * _DEDENDUM * m + m / 2, 0.01)
        reason = f"leaves the worm almost no core. Use at least {least:g}."
        need(self.worm.diameter >= least, "worm.diameter", self.worm.diameter, reason)
        if self._hob_round < _LEAST_HOB_ROUND * m:
            # With the least round taken at its full width, which errs on the safe side.
            slope = (pi / 4 - _LEAST_HOB_ROUND - self._least_half_land / m) / _DEDENDUM
            most = round_down(degrees(atan(slope * cos(self.lead_angle))), 0.1)
            reason = f"makes the hob pointed at a lead angle of {degrees(self.lead_angle):.3g}°. Use at most {most:g}."
            need(False, "pressure_angle", self.pressure_angle, reason)
        spare = pi * m / 2 - 2 * m * tan(self._flank_angle) - 0.02 * m
        most = min(spare * cos(radians(self.pressure_angle)) * cos(self.lead_angle), 0.4 * m)
        reason = f"thins the worm too far. Use at most {round_down(most, 0.001):g}."
        need(self.backlash <= most + 1e-12, "backlash", self.backlash, reason)

    def _verify_wheel(self) -> None:
        m = self.module
        form = self.form
        few = "lets the hob cut the teeth off. Use more teeth, or more wheel.shift or pressure_angle."
        need(form.root_radius(0.0) > m / 5, "wheel.teeth", self.wheel.teeth, few)
        most = form.center_distance - (1 - _DEEPEST_THROAT) * form.throat_radius
        fits = form.outer_radius <= most + 1e-9 and form.tip_radius(0.0) > form.root_radius(0.0) + m / 2
        need(fits, "wheel.outer_diameter", 2 * form.outer_radius, "does not fit the worm. Leave it out.")
        half = self.width / 2
        has_teeth = self.width < 1.6 * form.hob_radius and form.root_radius(half) < form.outer_radius - 0.6 * m
        need(has_teeth, "wheel.width", self.width, "reaches beyond the worm, where no teeth are cut. Use less.")
        reason = "ends on the throat's edge, and would leave a sliver. Change it by 0.1."
        need(abs(half - form.throat_height) >= 0.005, "wheel.width", self.width, reason)
        if not form.has_whole_teeth(half):
            reason = "reaches where the hob leaves no whole tooth. Use less, or more wheel.shift or pressure_angle."
            need(not form.has_whole_teeth(half / 20), "wheel.width", self.width, reason)
            need(False, "wheel.teeth", self.wheel.teeth, few)
        if form.tip_thickness(half) <= _POINTED_TIP * m:
            need(
                not self.wheel.outer_diameter,
                "wheel.outer_diameter",
                2 * form.outer_radius,
                "makes the teeth pointed. Leave it out.",
            )
            need(
                False,
                "wheel.teeth",
                self.wheel.teeth,
                "come to a point. Use more, or less wheel.shift, wheel.width or pressure_angle.",
            )

    @cached_property
    def loading(self) -> WormLoading:
        """Its friction and its rating."""
        mesh = WormMesh(
            module=self.module,
            starts=self.worm.starts,
            teeth=self.wheel.teeth,
            worm_diameter=self.worm.diameter,
            center_distance=self.form.center_distance,
            width=self.width,
            pressure_angle=self.pressure_angle,
            friction=self.friction,
        )
        given = self.model_fields_set
        return WormLoading(mesh, self.load, self.rating, has_friction="friction" in given, has_rating="rating" in given)

    def size(self, sheet: Sheet) -> None:
        """The ratio and the efficiency, both parts, and the forces and the rating if there is a load."""
        sheet = sheet.concerning("worm", "wheel")
        form = self.form
        drive = WormDrive(form, self.module, self.worm, self.wheel, self.lead_angle, self.pressure_angle)
        drive.size_mesh(sheet)
        rule = "given, or 0.04 modules; normal, on the reference cylinder"
        sheet.following(sources.OWN_RULE).step("backlash", self.backlash, "mm", rule)
        self.loading.size_friction(sheet, self.self_locking)
        worm = sheet.section("worm").concerning("worm")
        wheel = sheet.section("wheel").concerning("wheel")
        drive.size_worm(worm, self.screw.ridge)
        drive.size_wheel(wheel, self.width)
        self._size_bodies(worm, wheel)
        wheel.check(
            "tip thickness",
            form.tip_thickness(self.width / 2),
            "mm",
            least=_THIN_TIP * self.module,
            warn=True,
            advice="Use a smaller outer_diameter.",
        )
        if self.load:
            drive.size_load(sheet, self.load, self.loading.mesh.efficiency, self.loading.mesh.friction)
            self.loading.rate(sheet, self.worm.material, self.wheel.material)
            output = self.load.torque * self.wheel.teeth / self.worm.starts * self.loading.mesh.efficiency
            for section, body, torque in zip((worm, wheel), self.bodies, (self.load.torque, output), strict=True):
                body.keys.check_spline(section, body.extent[1] - body.extent[0], torque, body.keys.material)

        def sections() -> list[Series]:
            t = np.linspace(0, 1, 24)[:, None]
            heights = np.array([-0.5, 0, 0.5]) * self.width
            chains = np.concatenate([surface(t, heights) for surface in form.period]).T
            return [
                Series.of(name, 1j * chain)
                for name, chain in zip(("lower face", "middle", "upper face"), chains, strict=True)
            ]

        sheet.plot("The wheel's tooth in three planes", "mm", "mm", sections, to_scale=True)

    def _size_bodies(self, worm: Sheet, wheel: Sheet) -> None:
        form = self.form
        screw = self.screw
        half = self.width / 2
        rule = "of the thread: given, or enough for every tooth in mesh"
        worm.following(sources.OWN_RULE).step("length", screw.length, "mm", rule)
        for section, body in zip((worm, wheel), self.bodies, strict=True):
            write_mass(section, body.volume, body.keys.material.density)
            body.keys.remark_on_bore(section, body.extent[1] - body.extent[0])
        if screw.run_out:
            worm.remark(f"The thread runs out over {screw.run_out:.3g} into each journal.")
        if reach := form.reach_along_worm(screw.widest_core, half):
            advice = "The wheel's teeth run into the worm's journals or hub. Lengthen the worm."
            worm.check("length, to clear the wheel", screw.length, "mm", least=2 * reach, advice=advice)
        advice = "The hob undercuts the roots, which are modelled so. More wheel.shift or pressure_angle avoids it."
        wheel.check("undercut", 100 * form.undercut_share(half), "% of the face", most=0, warn=True, advice=advice)

    def idle_keys(self) -> Idle:
        of_worm, of_wheel = (
            ["bending_strength"] if self.load and not is_bronze(keys.material) else []
            for keys in (self.worm, self.wheel)
        )
        idle = under("worm", self.worm.idle_bore_keys() | idle_material(used=of_worm))
        idle |= under("wheel", self.wheel.idle_bore_keys() | idle_material(used=of_wheel))
        idle |= self.rating.idle_keys(bool(self.load))
        idle |= because("AGMA 6034 rates a worm pair for 25,000 hours, and has no curve for another life", "load.life")
        if not self.worm.journal_diameter:
            idle |= because("there is no worm.journal_diameter", "worm.journal_length")
        return idle

    def model(self) -> Assembly:
        form = self.form
        worm, wheel = self.bodies
        frame = move(form.center_distance, 0, self.width / 2) @ _LYING @ move(z=-worm.length / 2)
        start = -tau * (worm.length + pi * self.module) / 2 / form.lead
        turns = self.wheel.teeth / self.worm.starts / 4
        instances = [
            Instance("worm", worm.part("worm", STEEL), lambda t: frame @ turn(start + tau * turns * t)),
            Instance("wheel", wheel.part("wheel", BRONZE), lambda t: turn(-form.lead * turns * t / form.radius)),
        ]
        # The worm's play is axial; its share along the normal is least at the root, where the thread is steepest.
        slope = cos(form.flank_angle) * abs(form.lead) / tau
        least = self.backlash * sqrt((1 + (slope / form.hob_radius) ** 2) / (1 + (slope / form.throat_radius) ** 2))
        mesh = CrossedMesh(
            Site("wheel", "teeth"),
            Site("worm", "thread"),
            name="mesh",
            module=self.module,
            backlash=least,
            relief=2 * (self.backlash - least),
            center_distance=form.center_distance,
            shaft_angle=90,
        )
        return Assembly(instances=instances, joints=[mesh], turns=turns, duration=8)
