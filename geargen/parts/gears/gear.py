"""A single gear: its results, its checks and its part."""

from functools import cached_property
from math import degrees, sin

import numpy as np

from geargen.geometry.numeric import round_up
from geargen.geometry.teeth import gear_sizes
from geargen.geometry.teeth.rack_cut import RackCutTooth
from geargen.geometry.teeth.shaper_cut import ShaperCutTooth
from geargen.geometry.teeth.tooth import Tooth
from geargen.model.features.teeth import InvoluteTeeth
from geargen.model.idle import Idle
from geargen.model.part import BLUE, Part
from geargen.model.sheet import Series, Sheet
from geargen.parts.gears.body import GearBody
from geargen.parts.gears.cutting import blank, cut_tooth, verify_face_count
from geargen.parts.gears.idle import idle_on_gear
from geargen.parts.gears.keys import GearKeys
from geargen.reading.spec import need
from geargen.standards import sources
from geargen.standards.flank_tolerances import flank_tolerances


class CutGear(GearKeys):
    """An involute gear as its cutter leaves it, alone or as a member of a drive."""

    def _verify(self) -> None:
        tooth = self.tooth
        need(self.given_width, "width", None, "is missing. Give the face width.")
        need(self.helix_angle or not self.herringbone, "herringbone", True, "needs a helix_angle.")
        need(self.herringbone or not self.gap, "gap", self.gap, "needs herringbone = true.")
        reason = f"must leave teeth on both sides. Use 0, or 0.01 to {0.9 * self.width:g}."
        need(not self.gap or 0.01 <= self.gap <= 0.9 * self.width, "gap", self.gap, reason)
        need(
            not self.gap or self.toothing.groove_diameter > self.module / 5,
            "gap",
            self.gap,
            "cuts the gear in two. Use more teeth, or no gap.",
        )
        most = gear_sizes.most_span_teeth(tooth)
        need(self.span_teeth <= most, "span_teeth", self.span_teeth, f"goes round the gear. Use at most {most}.")
        if pin := self.given_pin_diameter:
            reason = f"does not seat on the involutes. Use about {gear_sizes.best_pin(tooth):g}."
            need(gear_sizes.pin_seats(tooth, pin), "pin_diameter", pin, reason)
        verify_face_count(self.toothing)
        self.body.verify()

    @cached_property
    def tooth(self) -> Tooth:
        """As the cutter leaves it."""
        return cut_tooth(self)

    @cached_property
    def toothing(self) -> InvoluteTeeth:
        """Its teeth, before any hub or shaft meets them."""
        modifications = {
            "Tip relief": self.tip_relief,
            "Profile crowning": self.profile_crowning,
            "Lead crowning": self.lead_crowning,
        }
        rows = [(name, f"{size:g} µm") for name, size in modifications.items() if size]
        if self.tip_relief:
            start = self.tooth.diameter_at(self.tooth.changes[0].breaks[0])
            rows.insert(1, ("Tip relief starts at", f"Ø{start:.3f}, linear"))
        return InvoluteTeeth(
            tooth=self.tooth,
            width=self.width,
            span_teeth=self.span_teeth,
            pin=self.pin_diameter,
            herringbone=self.herringbone,
            gap=self.gap,
            crowning=self.lead_crowning / 1000,
            chamfer=self.tooth_chamfer,
            tolerance=self.tolerance,
            accuracy=self.accuracy,
            shift=self.shift,
            modifications=tuple(rows),
        )

    @cached_property
    def body(self) -> GearBody:
        """All but the teeth."""
        return GearBody(self, self.toothing)

    @property
    def module(self) -> float:
        """Normal, in mm."""
        return self.tooth.module

    @property
    def teeth(self) -> int:
        """Their number."""
        return self.tooth.teeth

    @property
    def width(self) -> float:
        """Of the face, in mm."""
        return self.given_width or 0.0

    @property
    def reference_diameter(self) -> float:
        """m z / cos β, in mm."""
        return 2 * self.tooth.radius

    @property
    def base_diameter(self) -> float:
        """Of the circle that the involute unwinds from, in mm."""
        return 2 * self.tooth.base_radius

    @property
    def tip_diameter(self) -> float:
        """In mm, after any shortening."""
        return self.tooth.tip_diameter

    @property
    def root_diameter(self) -> float:
        """In mm."""
        return self.tooth.root_diameter

    @property
    def form_diameter(self) -> float:
        """Where the involute meets the root fillet."""
        return self.tooth.form_diameter

    @cached_property
    def span_teeth(self) -> int:
        """The number of teeth that `span` is taken over."""
        return self.given_span_teeth or gear_sizes.best_span_teeth(self.tooth)

    @property
    def span(self) -> float:
        """Base tangent length over `span_teeth` teeth."""
        return gear_sizes.span(self.tooth, self.span_teeth)

    @cached_property
    def pin_diameter(self) -> float:
        """Of the pins or balls that `over_pins` is taken with, in mm."""
        return self.given_pin_diameter or gear_sizes.best_pin(self.tooth)

    @property
    def over_pins(self) -> float:
        """Over two pins (balls, on helical teeth); between them in a ring."""
        return gear_sizes.over_pins(self.tooth, self.pin_diameter)

    @property
    def mass(self) -> float:
        """In kg."""
        return self.body.volume * self.material.density * 1e-9

    @property
    def relief(self) -> float:
        """The most that modifications take off a flank, in mm."""
        return (self.tip_relief + self.profile_crowning + self.lead_crowning) / 1000

    def size(self, sheet: Sheet) -> None:
        """Its teeth, its mass and its rim."""
        self.size_teeth(sheet)
        self.body.size(sheet)

    def idle_keys(self) -> Idle:
        return idle_on_gear(self.body, self.gear_keys())

    def size_teeth(self, sheet: Sheet) -> None:
        """Their circles and the sizes that a shop checks, with the checks of cutting and gauging."""
        m = self.module
        self._size_circles(sheet.following(sources.INVOLUTE))
        self._size_for_gauging(sheet.following(sources.INVOLUTE))
        land = gear_sizes.tip_thickness(self.tooth)
        rule = "the normal arc between the flanks, on the tip circle"
        sheet.following(sources.INVOLUTE).step("tip_thickness", land, "mm", rule, d_a=self.tip_diameter)
        advice = "A thin tip chips. Use less shift or a smaller tip_diameter."
        sheet.check("tip thickness", land, "mm", least=0.2 * m, warn=True, advice=advice)
        if "accuracy" in self.model_fields_set:
            section = sheet.section("tolerances").following(sources.ISO_1328)
            inputs = {"A": self.accuracy, "m": m, "d": self.reference_diameter, "b": self.width}
            for name, allowed in flank_tolerances(self.accuracy, m, self.reference_diameter, self.width).items():
                section.step(f"{name}_um", allowed, "µm", "by the standard's formula for the class A", **inputs)
        self._check_cutter(sheet)
        self._check_gauging(sheet)
        sheet.plot("Tooth and cutter", "mm", "mm", self._tooth_plot, to_scale=True)

    def _size_circles(self, sheet: Sheet) -> None:
        tooth = self.tooth
        m = self.module
        d = self.reference_diameter
        # A ring's tips lie inside its reference circle, and its roots outside.
        to_tip = "-" if self.internal else "+"
        to_root = "+" if self.internal else "-"
        step = sheet.step
        given = sheet.following(sources.DESIGN_FILE)
        if self.diametral_pitch:
            step("module", m, "mm", "25.4 / P_d, with P_d in teeth per inch", P_d=self.diametral_pitch)
        else:
            given.step("module", m, "mm", "given")
        mated = sheet.following(sources.INPUTS)
        mated.step("teeth", self.teeth, "", "given, unless it is listed as chosen")
        x = mated.step("shift", self.shift, "", "given, or chosen to suit its mates")
        step("reference_diameter", d, "mm", "m z / cos β", m=m, z=self.teeth, β=self.helix_angle)
        step("base_diameter", self.base_diameter, "mm", "d cos α_t", d=d, α_t=degrees(tooth.transverse_pressure_angle))
        usual = d + 2 * m * (x + tooth.sign * self.addendum)
        if abs(self.tip_diameter - usual) < 1e-9:
            step("tip_diameter", self.tip_diameter, "mm", f"d + 2 m (x {to_tip} h_a)", d=d, m=m, x=x, h_a=self.addendum)
        else:
            mated.step("tip_diameter", self.tip_diameter, "mm", "given, or shortened to run clear as a note says")
        rule = f"d + 2 m (x {to_root} h_f) {to_root} thinning / tan α"
        inputs = {"d": d, "m": m, "x": x, "h_f": self.dedendum, "thinning": self.thinning, "α": self.pressure_angle}
        step("root_diameter", self.root_diameter, "mm", rule, **inputs)
        rule = "the cutter's tip round, in modules"
        sheet.following(sources.MODEL).step("root_radius", tooth.cutter_round / m, "", rule)
        step("form_diameter", self.form_diameter, "mm", "where the involute meets the generated fillet")
        if self.helix_angle:
            step("lead", tooth.lead, "mm", "π d / tan β", d=d, β=self.helix_angle)

    def _size_for_gauging(self, sheet: Sheet) -> None:
        tooth = self.tooth
        m = self.module
        z = self.teeth
        step = sheet.step
        given = sheet.following(sources.DESIGN_FILE)
        rule = "given" if self.given_span_teeth else "the count that touches nearest mid-flank"
        k = (given if self.given_span_teeth else sheet).step("span_teeth", self.span_teeth, "", rule)
        modified = ", less the flank modifications where it touches" if tooth.is_modified else ""
        angles = {"α": self.pressure_angle, "α_t": degrees(tooth.transverse_pressure_angle)}
        rule = f"cos α ((k - 1) π m + s + z m inv α_t){modified}"
        step("span", self.span, "mm", rule, k=k, m=m, s=tooth.thickness, z=z, **angles)
        rule = "given" if self.given_pin_diameter else "one that touches near mid-flank, and clears the root"
        (given if self.given_pin_diameter else sheet).step("pin_diameter", self.pin_diameter, "mm", rule)
        self.size_over_pins(sheet)
        thickness, height = gear_sizes.chord(tooth)
        virtual = tooth.radius / np.cos(tooth.helix_angle) ** 2
        arc = np.pi * m - tooth.thickness if self.internal else tooth.thickness
        chord = {"r_v": virtual, "ψ": degrees(arc / (2 * virtual))}
        step(
            "chordal_thickness",
            thickness,
            "mm",
            "2 r_v sin ψ, with ψ half the tooth's angle on the virtual gear",
            **chord,
        )
        rule = "(d - d_a) / 2 - r_v (1 - cos ψ)" if self.internal else "(d_a - d) / 2 + r_v (1 - cos ψ)"
        step("chordal_height", height, "mm", rule, d_a=self.tip_diameter, d=self.reference_diameter, **chord)

    def size_over_pins(self, sheet: Sheet) -> None:
        """Or between them, in a ring."""
        tooth = self.tooth
        z = self.teeth
        pin = self.pin_diameter
        at_pin = degrees(np.arccos(min(self.base_diameter / gear_sizes.pin_circle(tooth, pin), 1)))
        odd = " cos(90 / z)" if z % 2 else ""
        rule = f"d_b{odd} / cos φ {'-' if self.internal else '+'} D, with φ the pressure angle at the pin's centre"
        sheet.step("over_pins", self.over_pins, "mm", rule, d_b=self.base_diameter, z=z, φ=at_pin, D=pin)

    def _check_cutter(self, sheet: Sheet) -> None:
        sheet = sheet.following(sources.INVOLUTE)
        tooth = self.tooth
        if isinstance(tooth, RackCutTooth):
            rule = "x + u / m, with u how far the cutter's flank reaches past the interference point"
            least = self.shift + tooth.undercut_depth / self.module
            sheet.step("least_shift", least, "", rule, x=self.shift, u=tooth.undercut_depth, m=self.module)
            advice = f"The root is undercut, and is modelled so. A shift of {round_up(least, 0.001):g} avoids it."
            sheet.check(
                "undercut", max(tooth.undercut_depth, 0), "mm", most=0.006 * self.module, warn=True, advice=advice
            )
            if self.tip_radius:
                topped = (self.tip_diameter - tooth.diameter_at(tooth.active_rolls[1])) / 2
                advice = "The rack's root round passes clear of this tooth. Use a larger tip_radius."
                sheet.check("height of the tip round", topped, "mm", least=1e-3, warn=True, advice=advice)
        elif isinstance(tooth, ShaperCutTooth):
            rule = "given, or the count nearest 25 that cuts the whole flank"
            sheet.following(sources.OWN_RULE).step("cutter_teeth", tooth.cutter_teeth, "", rule)
            rule = "of the pinion cutter that generates these roots"
            sheet.following(sources.OWN_RULE).step("cutter_shift", tooth.cutter_shift, "", rule)
            least = tooth.diameter_at(tooth.least_generated_roll)
            advice = (
                "A pinion cutter would round off the tips, which the model keeps. Raise tip_diameter, or cut by wire."
            )
            sheet.check(
                "tips within the cutter's reach", self.tip_diameter, "mm", least=least, warn=True, advice=advice
            )
            if self.tip_diameter > blank(self).tip_diameter:
                sheet.remark(f"The tips are shortened to Ø{self.tip_diameter:g}, to stay outside the base circle.")

    def _check_gauging(self, sheet: Sheet) -> None:
        tooth = self.tooth
        low, high = sorted(map(tooth.diameter_at, tooth.active_rolls))
        touch = tooth.diameter_at(gear_sizes.span_roll(tooth, self.span_teeth))
        advice = "A micrometer would not touch the involutes. Change span_teeth, or measure over pins."
        sheet.check("span touches at diameter", touch, "mm", least=low, most=high, warn=True, advice=advice)
        if self.helix_angle and not self.internal:
            least = self.span * abs(sin(tooth.base_helix_angle))
            advice = "Too narrow for a micrometer. Measure over balls."
            sheet.check("width for the span", self.toothing.helix_width, "mm", least=least, warn=True, advice=advice)
        if not gear_sizes.pin_seats(tooth, self.pin_diameter):
            sheet.remark("No whole pin seats on these flanks: flatten the pins, or measure the span.")

    def _tooth_plot(self) -> list[Series]:
        tooth = self.tooth
        series = [Series.of("teeth", 1j * tooth.outline.points(periods=(-1, 0, 1)))]
        arc = 1j * np.exp(1j * np.linspace(-1.6, 1.6, 60) * 2 * np.pi / tooth.teeth)
        series.append(Series.of("reference circle", tooth.radius * arc, "dashed"))
        if isinstance(tooth, RackCutTooth):
            turns = np.linspace(-2.5, 2.5, 11) * tooth.module / tooth.radius
            racks = np.concatenate([np.append(tooth.cutter(rolled), np.nan) for rolled in turns])
            series.append(Series.of("rack cutter, rolling", 1j * racks, "faint"))
        return series

    def part(self, name: str, color: str = BLUE) -> Part:
        """The gear as plain data. Its lower face lies on z = 0."""
        return self.body.part(name, color)
