"""The die as a kind: its correction, its prediction and its files."""

from dataclasses import replace
from functools import cached_property
from math import cos, radians
from typing import Any, ClassVar

import numpy as np

from geargen.geometry.numeric import round_up
from geargen.geometry.teeth import die_correction, gear_sizes
from geargen.geometry.teeth.deviations import evaluated
from geargen.kinds.base import Design
from geargen.kinds.tooling import methods
from geargen.kinds.tooling.calculation import size_cavity, size_rack, size_tools
from geargen.kinds.tooling.data import SIDES, Data
from geargen.kinds.tooling.keys import Correction, Tooling
from geargen.kinds.tooling.tools import Tools
from geargen.model.assembly import Assembly
from geargen.model.idle import Idle, because, idle_material, under
from geargen.model.sheet import Series, Sheet
from geargen.model.summary import Headlines
from geargen.parts.gears.cutting import verify_face_count, verify_rack_cut
from geargen.parts.gears.gear import CutGear
from geargen.parts.gears.keys import Member
from geargen.reading.errors import within
from geargen.reading.spec import REQUIRED, key, need
from geargen.standards import sources
from geargen.standards.flank_tolerances import accuracy_class, flank_tolerances

_NOT_PRESSED = "internal", "herringbone", "lead_crowning", "hub", "web", "bolts", "shaft", "tooth_chamfer"


_ASSUMED_SHAPES = {
    "rack": "half even and half a tilt about the reference circle",
    "growth": "the same growth everywhere",
}


class Die(Design):
    """The corrected die, with its punches, core rod and electrode."""

    kind: ClassVar[str] = "die"
    headlines: ClassVar[Headlines] = (
        ("Cavity module", "cavity.module"),
        ("Cavity pressure angle", "cavity.pressure_angle_dms"),
        ("Cavity helix angle", "cavity.helix_angle_dms"),
        ("Cavity span", "cavity.span"),
        ("Profile error before", "before.largest_um"),
        ("Predicted error after", "after.largest_um"),
        ("Fill depth", "fill_depth"),
        ("Die height", "die_height"),
        ("Press force", "press_force"),
    )

    gear: Member = key(REQUIRED, "The finished part, with a gear's keys. Its `bore` gives the core rod.")
    correction: Correction = key(
        REQUIRED, "What was measured on sintered parts, and the method that corrects the die for it."
    )
    tooling: Tooling = key({}, "The powder, the press and the tools' clearances.", validate_default=True)

    def _verify(self) -> None:
        for name in _NOT_PRESSED:
            need(
                not getattr(self.gear, name),
                f"gear.{name}",
                None,
                "cannot come from this single-level tool set. Leave it out.",
            )
        tools = self.tools
        cavity = self.corrected.cavity
        for name, straight in (("keyway", self.part.keyway), ("bore_shape", self.part.bore_shape != "round")):
            reason = "would lock the turning punches to a straight core rod. Press a round bore, and broach it."
            need(not (straight and cavity.twist), f"gear.{name}", None, reason)
        for name, gap in (
            ("correction", 0.0),
            ("tooling.clearance", tools.keys.clearance),
            ("tooling.spark_gap", tools.keys.spark_gap),
        ):
            tooth = cavity.shrunk(gap)
            shown = gap or None
            sound = gear_sizes.tip_thickness(tooth) > 0.01 * tooth.module and tooth.cutter_half_land > -1e-9
            need(sound, name, shown, "takes the teeth or their cutter to a point. Use less, or a thicker tip.")
            verify_rack_cut(tooth, (name, shown))
            core = tools.bore(gap)
            need(
                not core or core.reach < tooth.root_diameter - 0.2,
                "gear.bore",
                self.gear.bore,
                "leaves the punches no wall.",
            )
        least = 1.1 * cavity.tip_diameter
        need(
            tools.diameter >= least,
            "tooling.die_diameter",
            tools.diameter,
            f"leaves no wall. Use at least {round_up(least):g}.",
        )
        verify_face_count(tools.toothing, "gear.width")

    @cached_property
    def part(self) -> CutGear:
        """The finished gear."""
        with within("gear"):
            return CutGear(**{"material": "sintered steel"} | self.gear.gear_keys())

    @cached_property
    def data(self) -> Data:
        """The tester's readings."""
        return Data.read(self.correction, self.folder)

    @cached_property
    def lead_errors(self) -> tuple[float, float, bool] | None:
        """The helix error and the taper in µm, and whether traces gave them. None if no lead was measured."""
        return methods.lead_split(self.part, self.data)

    @property
    def helix_to_correct(self) -> float:
        """In µm. A spur die stays straight unless `helix_error` says otherwise."""
        traced = self.lead_errors[0] if self.lead_errors and self.lead_errors[2] and self.part.helix_angle else 0.0
        return traced if self.correction.helix_error is None else self.correction.helix_error

    @cached_property
    def corrected(self) -> methods.Corrected:
        """The cavity, by the chosen method."""
        if self.correction.method == "fit":
            found = methods.by_fit(self.part, self.data, self.folder)
        else:
            found = (methods.by_rack if self.correction.method == "rack" else methods.by_growth)(self.part, self.data)
        back = self.helix_to_correct / 1000 / (self.part.tooth.base_radius * self.part.width)
        return replace(found, rack=die_correction.rescaled(found.rack, 1, found.rack.twist - back)) if back else found

    @cached_property
    def tools(self) -> Tools:
        """The die, punches, core rod and electrode for that cavity."""
        return Tools(self.part, self.corrected.cavity, self.tooling, self.corrected.radial, self.corrected.axial)

    @property
    def b0_change(self) -> float:
        """Of half the normal thickness on the finished gear's reference circle, in mm, before any free form."""
        tooth = methods.tooth_of(self.part)
        moved = die_correction.difference(self.corrected.rack, tooth)(np.array(tooth.roll_at(2 * tooth.radius)), 0)
        return float(moved) * cos(tooth.base_helix_angle) / cos(tooth.pressure_angle)

    def size(self, sheet: Sheet) -> None:
        """The correction, what it should leave, and the tools."""
        # The sintered gear is no part of the model, so its checks show the die whose cavity forms it.
        sheet = sheet.concerning("die")
        found = self.corrected
        sheet.following(sources.DESIGN_FILE).step("method", self.correction.method, "", "given")
        if found.error is not None:
            is_given = self.correction.profile_error is not None
            view = sheet.following(sources.DESIGN_FILE if is_given else sources.MEASUREMENTS)
            view.step("profile_error_um", found.error, "µm", "given" if is_given else "the mean of both flanks")
        size_rack(sheet, self.part, self.correction, found, self.b0_change)
        if not found.knows_thickness:
            advice = (
                "Traces do not tell thickness, so it is left as it was. Give span or over_pins, or absolute = true."
            )
            sheet.check("thickness was measured", 0, least=1, warn=True, advice=advice)
        self._predict(sheet)
        self._size_lead(sheet)
        size_cavity(sheet, found, self.tools)
        size_tools(sheet, self.tools)
        self.part.size(sheet.section("gear"))
        sheet.table("measurements", "Measurements", self.data.statistics())
        self._sensitivities(sheet)
        for remark in self.data.remarks:
            sheet.remark(remark)

    def idle_keys(self) -> Idle:
        idle = under("gear", self.part.idle_keys()) | idle_material("tooling.material", ("yield_strength",))
        if not any(reading.powder for reading in self.data.readings):
            idle |= because("no table of measurements names its powders", "correction.powder")
        if not self.data.readings:
            idle |= because("there is no table of measurements", "correction.stage")
        return idle

    def _predict(self, sheet: Sheet) -> None:
        tooth = methods.tooth_of(self.part)
        gear = self.part
        found = self.corrected
        rolls = die_correction.active_rolls(tooth)
        # The rack method's error is along the flank's normal; testers' traces are transverse.
        scale = 1000 * (cos(tooth.base_helix_angle) if self.correction.method == "rack" else 1)
        curves = {
            (when, flank): scale * deviation(rolls, side)
            for when, deviation in (("before", found.before), ("after", found.after))
            for side, flank in enumerate(SIDES)
        }
        for when in ("before", "after"):
            section = sheet.section(when).following(sources.INVOLUTE)
            deviations = evaluated("profile", ((rolls, curves[when, flank]) for flank in SIDES))
            rule = "the greatest predicted distance from the drawing's flank"
            largest = section.step("largest_um", max(np.abs(curves[when, flank]).max() for flank in SIDES), "µm", rule)
            section = section.following(sources.ISO_1328)
            for name, value in deviations.items():
                section.step(f"{name}_um", value, "µm", "of the predicted profile, on the worse flank")
            rule = "the finest class whose tolerances hold these deviations"
            accuracy = accuracy_class(deviations, gear.module, gear.reference_diameter, gear.width)
            section.step("accuracy", accuracy, "", rule)
            text = f"{largest:.2f} µm, class {accuracy}"
            rule = "the largest deviation, and the class"
            sheet.following(sources.ISO_1328).step(f"deviation_{when}", text, "", rule)
        self._judge_prediction(sheet, sheet.results["after"]["accuracy"])
        columns = {"roll_length": rolls, "diameter": 2 * np.hypot(tooth.base_radius, rolls)}
        columns |= {f"{when}_{flank}_um": curve for (when, flank), curve in curves.items()}
        sheet.results["deviation"] = {name: np.round(column, 4).tolist() for name, column in columns.items()}
        lines = [
            Series(f"{when}, {flank}", rolls, curve, "dashed" if flank == "left" else "line")
            for (when, flank), curve in curves.items()
        ]
        basis = ", for an assumed shape of error" if self.correction.method in _ASSUMED_SHAPES else ""
        sheet.plot(f"Predicted deviation of the sintered part{basis}", "roll length (mm)", "µm", lambda: lines)
        gain = round(0.25 * tooth.module / max(np.abs(curves["before", "left"]).max() / 1000, 1e-4))

        def magnified() -> list[Series]:
            def flank(when: str, side: int) -> Any:
                points = tooth.flank(rolls) * np.exp(1j * gain * curves[when, SIDES[side]] / 1000 / tooth.base_radius)
                return points if side else points.conj()

            drawn = [
                Series.of(when, 1j * np.r_[flank(when, 0), np.nan, flank(when, 1)]) for when in ("before", "after")
            ]
            return [*drawn, Series.of("drawing", 1j * tooth.outline.points(periods=[0]), "dashed")]

        sheet.plot(f"The same on the tooth, magnified {gain} times", "mm", "mm", magnified, to_scale=True)

    def _judge_prediction(self, sheet: Sheet, predicted_class: int) -> None:
        """A method that assumes the error's shape removes just that shape, so its prediction can warn but never pass."""
        assumed = _ASSUMED_SHAPES.get(self.correction.method)
        basis = "an assumed shape" if assumed else "measured traces"
        sheet.following(sources.DESIGN_FILE).step("deviation_rests_on", basis, "", "follows from the method")
        if assumed:
            sheet.remark(
                f"The deviations and classes before and after rest on an assumed shape of error: {assumed}. The "
                "correction removes that same shape, so they prove nothing of real parts. To know the class, measure "
                'traces and use method = "fit".'
            )
        if not assumed or predicted_class > self.part.accuracy:
            advice = "The correction leaves too much. Measure traces, and use method fit with free_form."
            sheet.check("predicted profile class", predicted_class, most=self.part.accuracy, warn=True, advice=advice)

    def _size_lead(self, sheet: Sheet) -> None:
        sheet = sheet.following(sources.MEASUREMENTS)
        rule = "given, or from the lead traces; turned back over the width, on the base circle"
        sheet.step("helix_corrected_um", self.helix_to_correct, "µm", rule)
        if not self.lead_errors:
            return
        helix, taper, traced = self.lead_errors
        rule = "(left - right) / 2, from each flank's lead error in µm"
        sheet.step("helix_error_um", helix, "µm", rule, left=taper + helix, right=taper - helix)
        rule = "(left + right) / 2, on each flank, in µm"
        sheet.step("taper_um", taper, "µm", rule, left=taper + helix, right=taper - helix)
        most = flank_tolerances(self.part.accuracy, self.part.module, self.part.reference_diameter, self.part.width)[
            "helix_slope"
        ]
        advice = "No helix angle removes taper. The parts need a sizing operation."
        if sheet.check("taper", abs(taper), "µm", most=most, warn=True, advice=advice) and abs(taper) > 0.5:
            sheet.remark(f"The flanks taper by {taper:.1f} µm. No die removes that, only a sizing operation.")
        if not self.helix_to_correct and abs(helix) > 0.5:
            why = "a spur die stays straight" if traced else "single values do not say towards which end it turns"
            sheet.remark(
                f"The helix error of {helix:.1f} µm is not corrected: {why}. Give lead traces, or helix_error."
            )

    def _sensitivities(self, sheet: Sheet) -> None:
        tooth = methods.tooth_of(self.part)
        d = 2 * tooth.radius
        m = tooth.module
        places = {
            "tip": tooth.tip_diameter,
            "module_above": d + 2 * m,
            "reference": d,
            "module_below": max(d - 2 * m, 2 * tooth.base_radius),
        }

        def moves(b0: float, angle: float) -> dict[str, float]:
            return {
                f"{name}_um": round(1000 * die_correction.normal_move(tooth, b0, angle, at), 4)
                for name, at in places.items()
            }

        rows = [{"b0_change_um": change} | moves(change / 1000, 0) for change in (-20, -10, -5, -1, 1, 5, 10, 20)]
        sheet.table("b0_sensitivity", "Flank movement along its normal, by change of b0", rows)
        rows = [
            {"pressure_angle_change": change} | moves(0, radians(change))
            for change in (-1, -0.5, -0.1, 0.1, 0.2, 0.5, 1)
        ]
        sheet.table("angle_sensitivity", "Flank movement along its normal, by change of pressure angle (°)", rows)

    def model(self) -> Assembly:
        return self.tools.model()
