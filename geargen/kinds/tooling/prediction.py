"""What a correction should leave of the flanks' deviation and of the lead error, and how far its readings bear it out."""

from math import cos
from typing import Any

import numpy as np

from geargen.geometry.numeric import Array
from geargen.geometry.teeth import die_correction
from geargen.geometry.teeth.deviations import evaluated
from geargen.geometry.teeth.tooth import Tooth
from geargen.kinds.tooling.data import SIDES
from geargen.kinds.tooling.lead import TRACED
from geargen.kinds.tooling.methods import Corrector
from geargen.model.sheet import Series, Sheet, plain
from geargen.reading.characteristics import HELIX_SLOPE
from geargen.standards import sources
from geargen.standards.flank_tolerances import accuracy_class, flank_tolerances

# In µm: no tester repeats better, so a smaller doubt or error is not worth a word.
_FINEST = 1.0
_NOTICEABLE = 0.5
# In mm: a size that is measured twice alike, and is this near the drawing's, may well be so.
_AS_DRAWN = 0.005


def _assumed_shape(corrector: Corrector) -> str:
    """Empty for the method that measures it."""
    method = corrector.data.keys.method
    if corrector.splits_the_error:
        return "half even and half a tilt about the reference circle"
    return {"fit": "", "rack": "the growth and a straight slope"}.get(method, "the same growth everywhere")


def _plot(sheet: Sheet, tooth: Tooth, rolls: Array, curves: dict[tuple[str, str], Array], is_assumed: bool) -> None:
    lines = [
        Series(f"{when}, {flank}", rolls, curve, "dashed" if flank == "left" else "line")
        for (when, flank), curve in curves.items()
    ]
    basis = ", for an assumed shape of error" if is_assumed else ""
    sheet.plot(f"Predicted deviation of the finished part{basis}", "roll length (mm)", "µm", lambda: lines)
    gain = round(0.25 * tooth.module / max(np.abs(curves["before", "left"]).max() / 1000, 1e-4))

    def magnified() -> list[Series]:
        def flank(when: str, side: int) -> Any:
            turned = tooth.sign * gain * curves[when, SIDES[side]] / 1000 / tooth.base_radius
            points = tooth.flank(rolls) * np.exp(1j * turned)
            return points if side else points.conj()

        drawn = [Series.of(when, 1j * np.r_[flank(when, 0), np.nan, flank(when, 1)]) for when in ("before", "after")]
        return [*drawn, Series.of("drawing", 1j * tooth.outline.points(periods=[0]), "dashed")]

    sheet.plot(f"The same on the tooth, magnified {gain} times", "mm", "mm", magnified, to_scale=True)


def _judge(sheet: Sheet, assumed: str, predicted_class: int, wanted_class: int) -> None:
    """A method that assumes the error's shape removes just that shape, so its prediction can warn but never pass."""
    basis = "an assumed shape" if assumed else "measured traces"
    sheet.following(sources.DESIGN_FILE).step("deviation_rests_on", basis, "", "follows from the method")
    if assumed:
        sheet.remark(
            f"The deviations and classes before and after rest on an assumed shape of error: {assumed}. The "
            "correction removes that same shape, so they prove nothing of real parts. To know the class, measure "
            'traces and use method = "fit".'
        )
    if not assumed or predicted_class > wanted_class:
        advice = "The correction leaves too much. Measure traces, and use method fit with free_form."
        sheet.check("predicted profile class", predicted_class, most=wanted_class, warn=True, advice=advice)


def predict_flanks(sheet: Sheet, corrector: Corrector) -> None:
    """The profile's deviation before and after, with its class and its plots."""
    gear = corrector.data.gear
    tooth = gear.tooth
    found = corrector.corrected
    rolls = die_correction.active_rolls(tooth)
    # The rack method's error is along the flank's normal; testers' traces are transverse.
    scale = 1000 * (cos(tooth.base_helix_angle) if corrector.data.keys.method == "rack" else 1)
    curves = {
        (when, flank): scale * deviation(rolls, side)
        for when, deviation in (("before", found.before), ("after", found.after))
        for side, flank in enumerate(SIDES)
    }
    for when in ("before", "after"):
        section = sheet.section(when).following(sources.INVOLUTE)
        # A slope is signed towards the tip, which on a ring is the way of falling roll length.
        deviations = evaluated("profile", ((tooth.sign * rolls, curves[when, flank]) for flank in SIDES))
        rule = "the greatest predicted distance from the flank that is aimed at"
        largest = section.step("largest_um", max(np.abs(curves[when, flank]).max() for flank in SIDES), "µm", rule)
        section = section.following(sources.ISO_1328)
        for name, value in deviations.items():
            section.step(f"{name}_um", value, "µm", "of the predicted profile, on the worse flank")
        rule = "the finest class whose tolerances hold these deviations"
        accuracy = accuracy_class(deviations, gear.module, gear.reference_diameter, gear.width)
        section.step("accuracy", accuracy, "", rule)
        text = f"{largest:.2f} µm, class {accuracy}"
        sheet.following(sources.ISO_1328).step(f"deviation_{when}", text, "", "the largest deviation, and the class")
    assumed = _assumed_shape(corrector)
    _judge(sheet, assumed, sheet.results["after"]["accuracy"], gear.accuracy)
    columns = {"roll_length": rolls, "diameter": 2 * np.hypot(tooth.base_radius, rolls)}
    columns |= {f"{when}_{flank}_um": curve for (when, flank), curve in curves.items()}
    sheet.results["deviation"] = {name: np.round(column, 4).tolist() for name, column in columns.items()}
    _plot(sheet, tooth, rolls, curves, bool(assumed))


def size_lead(sheet: Sheet, corrector: Corrector) -> None:
    """The helix error and the taper."""
    gear = corrector.data.gear
    lead = corrector.lead
    sheet = sheet.following(sources.MEASUREMENTS)
    rule = "given, or from the lead traces; turned back over the width, on the base circle"
    sheet.step("helix_corrected_um", corrector.helix_error or 0.0, "µm", rule)
    if not lead:
        return
    rule = "(right - left) / 2" if gear.internal else "(left - right) / 2"
    sheet.step(
        "helix_error_um",
        lead.helix,
        "µm",
        f"{rule}, from each flank's lead error in µm",
        left=lead.left,
        right=lead.right,
    )
    sheet.step(
        "taper_um", lead.taper, "µm", "(left + right) / 2, on each flank, in µm", left=lead.left, right=lead.right
    )
    most = flank_tolerances(gear.accuracy, gear.module, gear.reference_diameter, gear.width)["helix_slope"]
    advice = "No helix angle removes taper. The parts need a sizing operation."
    if (
        sheet.check("taper", abs(lead.taper), "µm", most=most, warn=True, advice=advice)
        and abs(lead.taper) > _NOTICEABLE
    ):
        sheet.remark(f"The flanks taper by {lead.taper:.1f} µm. No die removes that, only a sizing operation.")
    if corrector.helix_error is None and abs(lead.helix) > _NOTICEABLE:
        why = {
            TRACED: "a spur die stays straight",
            HELIX_SLOPE: "testers differ in the sign of fHβ",
        }.get(lead.quantity, "single values do not say towards which end it turns")
        sheet.remark(
            f"The helix error of {lead.helix:.1f} µm is not corrected: {why}. Give lead traces, or helix_error."
        )


def _check_freshness(sheet: Sheet, corrector: Corrector) -> None:
    """A measurement that the last tool was already corrected for would be corrected for twice."""
    gear = corrector.aim.gear
    # Where a figure says that the part is right, it may well come out twice alike.
    right = {name: (size, _AS_DRAWN) for name, size in corrector.aim.sizes.items()}
    right |= {name: (getattr(gear, name), _AS_DRAWN) for name in ("span", "over_pins")}
    right |= dict.fromkeys(("profile_error", "helix_error"), (0.0, _FINEST))
    stale = [
        name
        for name, value in corrector.corrected.evidence.items()
        if corrector.start.evidence.get(name) == plain(value)
        and (name not in right or abs(value - right[name][0]) > right[name][1])
    ]
    advice = (
        f"The last tool was corrected for the same {', '.join(stale)}. Measure parts from that tool, or leave them out."
    )
    sheet.check("measurements of the round before", len(stale), most=0, warn=True, advice=advice)


def judge_readings(sheet: Sheet, corrector: Corrector) -> None:
    """Whether they support the correction that is made of them."""
    found = corrector.corrected
    keys = corrector.data.keys
    if found.degree:
        rule = "given, or 4; for a free form beside the growth, the best by Schwarz's criterion"
        sheet.following(sources.MEASUREMENTS).step("trace_degree", found.degree, "", rule)
    if found.doubt is not None:
        rule = "of the mean of the readings; of fewer than four values, half their range"
        sheet.following(sources.STATISTICS).step("uncertainty_um", found.doubt, "µm", rule)
        advice = (
            f"The readings scatter too much: the flanks' correction of {found.size:.1f} µm is uncertain by "
            f"±{found.doubt:.1f}. Measure more teeth and more parts before you cut."
        )
        most = max(found.size / 2, _FINEST)
        sheet.check("uncertainty of the correction", found.doubt, "µm", most=most, warn=True, advice=advice)
    if keys.method == "fit" and not (found.knows_thickness or corrector.growth.radial_basis):
        advice = "Traces do not tell thickness, so it is left as it was. Give span or over_pins, or absolute = true."
        sheet.check("thickness was measured", 0, least=1, warn=True, advice=advice)
    if keys.previous:
        _check_freshness(sheet, corrector)
    elif found.slope and found.slope.explained and abs(found.slope.explained) > 4 * _FINEST:
        advice = (
            "The parts show far less slope than their growth gives. They are taken to come from an uncorrected tool: "
            "if theirs was corrected, name it as previous."
        )
        share = found.slope.measured / found.slope.explained
        sheet.check("measured slope over that of the growth", share, least=0.25, warn=True, advice=advice)
