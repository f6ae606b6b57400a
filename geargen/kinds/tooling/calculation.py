"""The die's calculation sheet: the corrected rack, the cavity and the tools."""

from math import degrees
from typing import Any

from geargen.geometry.teeth import gear_sizes
from geargen.kinds.tooling.keys import Correction
from geargen.kinds.tooling.methods import Corrected, tooth_of
from geargen.kinds.tooling.tools import Tools
from geargen.model.sheet import Sheet
from geargen.parts.gears.gear import CutGear
from geargen.reading.units import minutes_and_seconds
from geargen.standards import sources

_IN_MINUTES = "the same angle, in degrees, minutes and seconds"


def size_rack(sheet: Sheet, gear: CutGear, keys: Correction, found: Corrected, b0_change: float) -> None:
    """How the rack that cuts the cavity differs from the gear's own."""
    step = sheet.following(sources.INVOLUTE).step
    b0_rule = "from the scaled section" if keys.method == "growth" else "by least squares on the traces"
    angle_rule = b0_rule
    for_b0: dict[str, Any] = {}
    for_angle: dict[str, Any] = {}
    if keys.method == "rack":
        b0_rule = "-e / (2 cos α), with e in µm"
        for_b0 = {"e": found.error, "α": gear.pressure_angle}
        angle_rule = "the change that moves the tip by -e / 2, with e in µm"
        for_angle = {"e": found.error}
        if keys.b0_sensitivity:
            b0_rule = "-e / (2 k), with e in µm and k the shop's own sensitivity"
            for_b0 = {"e": found.error, "k": keys.b0_sensitivity}
        if keys.angle_sensitivity:
            angle_rule = "e / (2 k), with e in µm and k the shop's own sensitivity"
            for_angle["k"] = keys.angle_sensitivity
    step("b0_change_um", 1000 * b0_change, "µm", b0_rule, **for_b0)
    angle = degrees(found.rack.pressure_angle - tooth_of(gear).pressure_angle)
    step("pressure_angle_change", angle, "°", angle_rule, **for_angle)
    step("pressure_angle_change_dms", minutes_and_seconds(angle), "", _IN_MINUTES)


def size_cavity(sheet: Sheet, found: Corrected, tools: Tools) -> None:
    """Its teeth, and the sizes that a shop checks."""
    cavity = found.cavity
    toothing = tools.toothing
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
    count = step("span_teeth", toothing.span_teeth, "", "the number of spaces that the span is taken over")
    step("span", gear_sizes.span(cavity, count), "mm", "along a base tangent, over k spaces", k=count)
    pin = step("pin_diameter", toothing.pin, "mm", "one that touches near mid-flank")
    step("between_pins", gear_sizes.over_pins(cavity, pin), "mm", "between two pins of diameter D", D=pin)
    section.results["record"] = found.record()
    for name in ("span", "between_pins"):
        sheet.following(sources.INVOLUTE).step(f"cavity_{name}", section.results[name], "mm", "as for the cavity")


def size_tools(sheet: Sheet, tools: Tools) -> None:
    """The powder's fill, the press's force and the punches' turns."""
    cavity = tools.cavity
    keys = tools.keys
    step = sheet.following(sources.POWDER).step
    ratio = keys.green_density / keys.apparent_density
    densities = {"ρ_green": keys.green_density, "ρ_apparent": keys.apparent_density}
    step("fill_ratio", ratio, "", "ρ_green / ρ_apparent, in kg/m³", **densities)
    rule = "h k, with h the compact's height and k the fill ratio"
    step("fill_depth", tools.fill_depth, "mm", rule, h=tools.compact_height, k=ratio)
    step = sheet.following(sources.GEOMETRY).step
    guide = keys.guide or tools.gear.width
    step("die_height", tools.height, "mm", "fill + guide, rounded up", fill=tools.fill_depth, guide=guide)
    force = tools.pressed_area * keys.pressure
    sheet.following(sources.STATICS).step("press_force", force, "N", "A p", A=tools.pressed_area, p=keys.pressure)
    strokes = ("upper", tools.travel, "in pressing"), ("lower", tools.fill_depth, "from fill to ejection")
    for name, stroke, when in strokes:
        turned = degrees(abs(cavity.twist) * stroke)
        rule = f"360° × stroke / lead, {when}"
        step(f"{name}_punch_rotation", turned, "°", rule, stroke=stroke, lead=cavity.lead)
    punches = sheet.concerning("upper-punch", "lower-punch")
    most = keys.material.yield_strength / 1.5
    punches.check("punch stress", keys.pressure, "MPa", most=most, advice="Press less hard.")
