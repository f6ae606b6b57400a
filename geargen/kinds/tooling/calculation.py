"""The correction's calculation sheet: the growth, the corrected rack, the cavity, and the flank's sensitivities."""

from math import cos, degrees, radians
from typing import Any

import numpy as np

from geargen.geometry.teeth import die_correction, gear_sizes
from geargen.geometry.teeth.tooth import Tooth
from geargen.kinds.tooling.methods import Corrected, Corrector
from geargen.model.features.teeth import InvoluteTeeth
from geargen.model.sheet import Sheet
from geargen.parts.tooling.growth import MEASURED, STARTING_VALUE
from geargen.reading.units import minutes_and_seconds
from geargen.standards import sources

_IN_MINUTES = "the same angle, in degrees, minutes and seconds"
# In per cent: the growths of one part's diameters seldom differ by more from each other, from none at all, or from a
# figure that was known before.
_MOST_SPREAD = 0.3
_MOST_SURPRISE = 1.0
_SURPRISE_OF_A_GUESS = 0.15


def size_growth(sheet: Sheet, corrector: Corrector) -> None:
    """From the tool to the finished part, as far as it is known."""
    growth = corrector.growth
    if not (growth.radial_basis or growth.axial_basis):
        return
    section = sheet.section("growth")
    by_basis = {MEASURED: sources.MEASUREMENTS, STARTING_VALUE: sources.STARTING_VALUE}
    for name, factor, basis in (
        ("radial", growth.radial, growth.radial_basis),
        ("axial", growth.axial, growth.axial_basis),
    ):
        if basis:
            view = section.following(by_basis.get(basis, sources.DESIGN_FILE))
            view.step(name, 100 * (factor - 1), "%", f"{basis}; counted from the tool's size to the finished part's")
    for name, factor in growth.own.items():
        section.following(sources.MEASUREMENTS).step(name, 100 * (factor - 1), "%", "the measured size over the tool's")
    section.following(sources.INPUTS).step("basis", "from the tool to the finished part", "", "what the figures count")
    if STARTING_VALUE in (growth.radial_basis, growth.axial_basis):
        sheet.remark(
            f"The size change of {100 * (growth.radial - 1):+.3g} % from the tool to the part is a starting value, and "
            f"may be off by ±{100 * growth.doubt:.2g}. Measure parts from this tool, and correct it in a second round."
        )
    if corrector.data.keys.sizes:
        _check_measured_growth(section, corrector)


def _check_measured_growth(sheet: Sheet, corrector: Corrector) -> None:
    """A size that is mistyped, or that is held against the wrong tool, would be cut into the next."""
    keys = corrector.data.keys
    tool = corrector.start.tool_sizes
    expected = corrector.start.growth if keys.previous else keys.planned_growth
    factors = {name: size / tool[name] for name, size in keys.sizes.items()}
    diameters = {name: factor for name, factor in factors.items() if name != "width"}
    judged = diameters or factors
    worst = max(judged, key=lambda name: abs(judged[name] - expected.radial))
    most = _SURPRISE_OF_A_GUESS + 100 * expected.doubt if expected.radial_basis and diameters else _MOST_SURPRISE
    advice = f"correction.{worst} gives {100 * (judged[worst] - 1):+.2f} %. Check it."
    advice += "" if keys.previous else " If the part came from a tool that was corrected before, name that as previous."
    surprise = 100 * abs(judged[worst] - expected.radial)
    sheet.check("measured, off what was expected by", surprise, "%", most=most, warn=True, advice=advice)
    if len(diameters) > 1:
        advice = "The measured diameters did not grow alike. Each is corrected by itself, so check them for a slip."
        spread = 100 * float(np.ptp(list(diameters.values())))
        sheet.check("spread of the diameters", spread, "%", most=_MOST_SPREAD, warn=True, advice=advice)
    if corrector.growth.radial_basis == MEASURED and keys.planned_growth.radial_basis and not keys.previous:
        sheet.remark("The measured sizes give it. The keys' own figure is only what they are held against.")


def size_slope(sheet: Sheet, corrector: Corrector) -> None:
    """The measured profile error, and how it is shared between the growth and the flanks' own correction."""
    keys = corrector.data.keys
    slope = corrector.corrected.slope
    if not slope:
        return
    is_given = keys.profile_error is not None
    view = sheet.following(sources.DESIGN_FILE if is_given else sources.MEASUREMENTS)
    rule = "given" if is_given else "the mean of both flanks, from the form circle to the tip, along the normal"
    view.step("profile_error_um", slope.measured, "µm", rule)
    if slope.explained is None or not corrector.growth.radial_basis:
        return
    step = sheet.following(sources.INVOLUTE).step
    step("profile_error_of_growth_um", slope.explained, "µm", "the slope that the growth alone gives the flank")
    step(
        "profile_error_left_um",
        slope.rest,
        "µm",
        "e - e_g, which the rack takes out",
        e=slope.measured,
        e_g=slope.explained,
    )
    if not keys.previous:
        sheet.remark(
            f"Growth explains {slope.explained:.1f} µm of the profile's slope, and the rack takes out only the other {slope.rest:.1f}."
        )


def _b0_change(rack: Tooth, tooth: Tooth) -> float:
    """Of half the normal thickness on the finished gear's reference circle, in mm, before any free form."""
    moved = die_correction.difference(rack, tooth)(np.array(tooth.roll_at(2 * tooth.radius)), 0)
    return float(moved) * cos(tooth.base_helix_angle) / cos(tooth.pressure_angle)


def size_rack(sheet: Sheet, corrector: Corrector) -> None:
    """How the rack that cuts the cavity differs from the gear's own."""
    gear = corrector.data.gear
    found = corrector.corrected
    step = sheet.following(sources.INVOLUTE).step
    by_method = {"fit": "by least squares on the traces", "rack": "from the growth, and from the slope that it leaves"}
    b0_rule = by_method.get(corrector.data.keys.method, "from the scaled section")
    angle_rule = b0_rule
    for_b0: dict[str, Any] = {}
    for_angle: dict[str, Any] = {}
    if corrector.splits_the_error and found.slope:
        per_b0, per_degree = corrector.data.keys.sensitivities
        b0_rule = "-e / (2 cos α), with e in µm"
        for_b0 = {"e": found.slope.measured, "α": gear.pressure_angle}
        angle_rule = "the change that moves the tip by -e / 2, with e in µm"
        for_angle = {"e": found.slope.measured}
        if per_b0:
            b0_rule = "-e / (2 k), with e in µm and k the shop's own sensitivity"
            for_b0 = {"e": found.slope.measured, "k": per_b0}
        if per_degree:
            angle_rule = "e / (2 k), with e in µm and k the shop's own sensitivity"
            for_angle["k"] = per_degree
    step("b0_change_um", 1000 * _b0_change(found.rack, gear.tooth), "µm", b0_rule, **for_b0)
    angle = degrees(found.rack.pressure_angle - gear.tooth.pressure_angle)
    step("pressure_angle_change", angle, "°", angle_rule, **for_angle)
    step("pressure_angle_change_dms", minutes_and_seconds(angle), "", _IN_MINUTES)


def size_cavity(sheet: Sheet, found: Corrected, teeth: InvoluteTeeth) -> None:
    """The `teeth` that form the gear, and the sizes that a shop checks."""
    cavity = teeth.tooth
    section = sheet.section("cavity").following(sources.INVOLUTE)
    step = section.step
    rule = "the gear's, after the correction"
    step("module", cavity.module, "mm", rule)
    for name in ("pressure_angle", "helix_angle"):
        angle = step(name, abs(degrees(getattr(cavity, name))), "°", rule)
        step(f"{name}_dms", minutes_and_seconds(angle), "", _IN_MINUTES)
    step("lead", cavity.lead, "mm", "π d / tan β", d=2 * cavity.radius, β=abs(degrees(cavity.helix_angle)))
    step("tip_diameter", cavity.tip_diameter, "mm", rule)
    step("root_diameter", cavity.root_diameter, "mm", rule)
    spanned, where = ("spaces", "between") if cavity.is_hole else ("teeth", "over")
    count = step("span_teeth", teeth.span_teeth, "", f"the number of {spanned} that the span is taken over")
    step("span", gear_sizes.span(cavity, count), "mm", f"along a base tangent, over k {spanned}", k=count)
    pin = step("pin_diameter", teeth.pin, "mm", "one that touches near mid-flank")
    step(f"{where}_pins", gear_sizes.over_pins(cavity, pin), "mm", f"{where} two pins of diameter D", D=pin)
    section.results["record"] = found.record()
    for name in ("span", f"{where}_pins"):
        sheet.following(sources.INVOLUTE).step(f"cavity_{name}", section.results[name], "mm", "as for the cavity")


def size_sensitivities(sheet: Sheet, tooth: Tooth) -> None:
    """How far the flank moves for a change of the rack."""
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
        {"pressure_angle_change": change} | moves(0, radians(change)) for change in (-1, -0.5, -0.1, 0.1, 0.2, 0.5, 1)
    ]
    sheet.table("angle_sensitivity", "Flank movement along its normal, by change of pressure angle (°)", rows)
