"""A tool set's calculation sheet: the fill, the press, the strength of each tool, and what is hard to press."""

from itertools import pairwise
from math import degrees, hypot

import numpy as np

from geargen.geometry.outline import ends
from geargen.geometry.teeth.rack_cut import RackCutTooth
from geargen.model.dimension import Dimension
from geargen.model.sheet import Sheet
from geargen.parts.gears.gear import CutGear
from geargen.parts.tooling.contours import Plain
from geargen.parts.tooling.die import SAFETY
from geargen.parts.tooling.mounts import TENSION_SAFETY
from geargen.parts.tooling.tool_set import WALL_FRICTION, PressTool, ToolSet
from geargen.rating.columns import buckling_stress
from geargen.rating.shrink_rings import CompoundCylinder, is_brittle
from geargen.standards import sources

# A tool is clamped at its head and guided at its other end, so it buckles as a pinned strut of this share of its length.
_BUCKLING_LENGTH = 0.7
# Rules of the trade. Friction leaves the middle of a taller wall too porous, and a steeper helix shears the compact.
_MOST_HEIGHT_OVER_WALL = 8.0
_STEEPEST_HELIX = 30.0
# In mm: a thinner wall does not fill, and its punch breaks. A sharper corner cracks the die, and its punch's edge chips.
_LEAST_WALL = 1.5
_LEAST_RADIUS = 0.1
# In degrees: an edge that turns less than this does no such harm.
_FAINT_KINK = 25.0


def _size_fill(sheet: Sheet, tools: ToolSet) -> None:
    cycle = tools.cycle
    keys = tools.keys
    powder = sheet.following(sources.POWDER)
    densities = {"ρ_green": keys.green_density, "ρ_apparent": keys.apparent_density}
    powder.step("fill_ratio", keys.fill_ratio, "", "ρ_green / ρ_apparent, in kg/m³", **densities)
    rule = "h k, with h the compact's height and k the fill ratio"
    powder.step("fill_depth", cycle.fill_depth, "mm", rule, h=tools.compact.height, k=keys.fill_ratio)
    step = sheet.following(sources.GEOMETRY).step
    step("die_height", cycle.die_height, "mm", "fill + guide, rounded up", fill=cycle.fill_depth, guide=tools.guide)
    if entry := tools.entry:
        step("entry_length", entry.length, "mm", "given, or half of the upper punch's way into the die, up to 3")
        step("entry_angle", degrees(entry.angle), "°", "atan(f / l)", f=entry.flare, l=entry.length)
    elif keys.entry_length != 0:
        sheet.remark("The die has no entry taper: the compact is too thin for one, or the roots are too sharp.")
    rows = [
        {
            "level": level.name,
            "punch": punch.name,
            "height": level.height,
            "fill_depth": cycle.fill(level),
            "pressing_stroke": cycle.pressing_stroke(level),
            "force": punch.mount.push,
        }
        for level, punch in zip(tools.compact.levels, tools.lower_punches, strict=True)
    ]
    sheet.table("levels", "Levels of the compact, in mm and N", rows)


def _size_rotation(sheet: Sheet, tools: ToolSet) -> None:
    """A punch that does not turn has a rotation of 0."""
    cycle = tools.cycle
    tooth = tools.forming_teeth.tooth
    first, *inner = tools.compact.levels
    # The punch in a flange's teeth slides in the outer one, and not in the die.
    lower = cycle.fill_depth - cycle.fill(first) if inner and isinstance(first.outside, Plain) else cycle.fill(first)
    upper = cycle.travel if tools.upper_punch.mount.turns else 0.0
    for name, stroke, when in (("upper", upper, "in pressing"), ("lower", lower, "from fill to ejection")):
        rule = f"360° × stroke / lead, {when}"
        turned = degrees(abs(tooth.twist) * stroke)
        sheet.following(sources.GEOMETRY).step(
            f"{name}_punch_rotation", turned, "°", rule, stroke=stroke, lead=tooth.lead
        )


def _size_press(sheet: Sheet, tools: ToolSet) -> None:
    keys = tools.keys
    compact = tools.compact
    statics = sheet.following(sources.STATICS)
    force = statics.step("press_force", compact.area * keys.pressure, "N", "A p", A=compact.area, p=keys.pressure)
    rubbing = tools.friction_on(compact.outside, compact.levels[0].height)
    rubbing += tools.core_rod.mount.pull if tools.core_rod else 0.0
    rule = "the friction on the die and the core rod, at the whole radial pressure"
    sheet.following(sources.FRICTION).step(
        "ejection_force", rubbing, "N", rule, μ=WALL_FRICTION, p=keys.radial_pressure
    )
    rule = "t + h + 20, with t its way into the die and h the compact's height"
    stroke = tools.cycle.upper_stroke
    sheet.following(sources.GEOMETRY).step("upper_stroke", stroke, "mm", rule, t=tools.cycle.travel, h=compact.height)
    limits = (
        ("press force", force, "N", keys.press_capacity, "upper-punch"),
        ("press stroke", stroke, "mm", keys.press_stroke, "upper-punch"),
        ("depth of fill", tools.cycle.fill_depth, "mm", keys.press_fill_depth, tools.lower_punches[-1].name),
    )
    for name, needed, unit, offered, part in limits:
        if offered:
            sheet.concerning(part).check(name, needed, unit, most=offered, advice="It needs a larger press.")
    if not any(offered for _, _, _, offered, _ in limits):
        sheet.remark("The press is not checked. Give tooling.press_capacity, press_stroke and press_fill_depth.")


def _size_buckling(sheet: Sheet, each: PressTool) -> None:
    """The section is taken without its teeth."""
    tool = each.tool
    assert not isinstance(tool.outside, Dimension)
    gyration = hypot(tool.outside.narrowest, tool.inside.narrowest if tool.inside else 0.0) / 4
    step = sheet.following(sources.BUCKLING).step
    rule = "0.7 l / i, with l its free length at the end of pressing"
    slenderness = step(
        "slenderness", _BUCKLING_LENGTH * each.free_length / gyration, "", rule, l=each.free_length, i=gyration
    )
    buckles_at = buckling_stress(slenderness, each.mount.material)
    safety = step(
        "buckling_safety",
        buckles_at * tool.area / each.mount.push,
        "",
        "σ_k A / F",
        σ_k=buckles_at,
        A=tool.area,
        F=each.mount.push,
    )
    advice = "It is too slender. Press less hard, or a shorter part; or make this size larger, or machine it after sintering."
    sheet.check("buckling safety", safety, least=SAFETY, advice=advice)


def _size_outer_punch(sheet: Sheet, tools: ToolSet) -> None:
    """It is the die of the inner level. It swells across its clearance before the die backs it."""
    level = tools.compact.levels[0]
    assert level.inside
    material = tools.keys.material
    cylinder = CompoundCylinder(
        bore=level.inside.widest,
        joint=level.outside.narrowest,
        outside=tools.shrunk_die.diameter,
        insert=material,
        ring=tools.shrunk_die.material,
    )
    inner = tools.keys.radial_pressure
    gap = -2 * tools.keys.clearance
    unbacked = cylinder.interference_for(0.0, inner)
    hoop = cylinder.hoop_stress(max(gap, unbacked), inner)
    name = tools.lower_punches[0].name
    view = sheet.section(name.replace("-", "_"), name).concerning(name)
    view.following(sources.LAME).step(
        "hoop_stress", hoop, "MPa", "in its bore, with the clearance as a negative interference"
    )
    advice = "The powder in its bore may split it. Use less clearance, a tougher material or a thicker wall."
    most = 0.0 if is_brittle(material) else material.yield_strength / TENSION_SAFETY
    view.check("hoop stress", hoop, "MPa", most=most, warn=not is_brittle(material), advice=advice)


def _size_strength(sheet: Sheet, tools: ToolSet) -> None:
    strength = tools.keys.material.yield_strength
    punches = sheet.concerning(*(each.name for each in tools.punches))
    punches.check("punch stress", tools.keys.pressure, "MPa", most=strength / SAFETY, advice="Press less hard.")
    for each in tools.mounted:
        section = sheet.section(each.name.replace("-", "_"), each.name).concerning(each.name)
        if each is tools.core_rod:
            inputs = {"F": each.mount.pull, "A": each.tool.area}
            rule = "F / A, with F the compact's friction on it in ejection"
            stress = section.following(sources.STRENGTH).step(
                "stress", inputs["F"] / inputs["A"], "MPa", rule, **inputs
            )
            advice = "Ejection would tear it off. Use a larger bore, or drill the bore after sintering."
            section.check("stress", stress, "MPa", most=strength / TENSION_SAFETY, advice=advice)
        _size_buckling(section, each)
        each.mount.size(section)


def _kink_at_the_tips(tooth: RackCutTooth) -> float:
    """In degrees. A rack's small round only cuts off the corner, and leaves an edge where it meets the flank."""
    involute_end = tooth.diameter_at(tooth.active_rolls[1]) / 2 - 1e-6
    kinks = [0.0]
    for before, after in pairwise(tooth.outline.period):
        if abs(ends(before)[1]) > involute_end:
            arriving = np.diff(before.at(np.array([1 - 1e-4, 1])))
            leaving = np.diff(after.at(np.array([0, 1e-4])))
            kinks.append(abs(float(np.angle(leaving / arriving, deg=True)[0])))
    return max(kinks)


def _sharpest_corner(gear: CutGear) -> tuple[float, str]:
    """Its radius, and what would round it. The tips of a ring are left out: they are the floors of its core rod."""
    tooth = gear.tooth
    corners = [(tooth.cutter_round, f"Use a root_radius of {_LEAST_RADIUS / gear.module:.2g} or more")]
    if isinstance(tooth, RackCutTooth):
        rounded = tooth.topping_round if _kink_at_the_tips(tooth) < _FAINT_KINK else 0.0
        corners.append((rounded, "Round the tips with a larger gear.tip_radius"))
    if (bore := gear.body.bore) and (bore.key or bore.shape != "round"):
        corners.append((0.0, "Have the corners of the bore rounded on the core rod and the punches"))
    return min(corners, key=lambda corner: corner[0])


def _warn_of_the_part(sheet: Sheet, tools: ToolSet, gear: CutGear) -> None:
    for level, punch in zip(tools.compact.levels, tools.lower_punches, strict=True):
        view = (sheet.named(level.name) if tools.compact.levels[1:] else sheet).concerning(punch.name)
        advice = "The middle of so tall a wall stays porous. Make it lower or thicker."
        view.check("height over wall", level.height / level.wall, most=_MOST_HEIGHT_OVER_WALL, warn=True, advice=advice)
        if level.inside:
            advice = "So thin a wall fills badly, and its punch breaks. Move the bore, the hub or the rim away."
            view.check("wall of the punch", level.wall, "mm", least=_LEAST_WALL, warn=True, advice=advice)
    former = sheet.concerning(tools.former.name)
    if gear.helix_angle:
        advice = "So steep a helix shears the compact in ejection, and needs driven punches. Use less."
        former.check("helix angle for pressing", gear.helix_angle, "°", most=_STEEPEST_HELIX, warn=True, advice=advice)
    radius, remedy = _sharpest_corner(gear)
    advice = f"A sharp corner fills badly, and the tools crack or chip there. {remedy}."
    least = min(_LEAST_RADIUS, _LEAST_RADIUS * gear.module)
    former.check("radius of the sharpest corner", radius, "mm", least=least, warn=True, advice=advice)


def size_tool_set(sheet: Sheet, tools: ToolSet, gear: CutGear) -> None:
    """All of it."""
    _size_fill(sheet, tools)
    _size_press(sheet, tools)
    _size_rotation(sheet, tools)
    tools.shrunk_die.size(sheet)
    _size_strength(sheet, tools)
    if tools.compact.levels[1:]:
        _size_outer_punch(sheet, tools)
    _warn_of_the_part(sheet, tools, gear)
    tools.electrodes.size(sheet)
