"""Involute teeth: count, circles, span, pins, lead, pitch and the whole cut form."""

from dataclasses import dataclass
from itertools import pairwise
from math import cos, degrees, hypot, pi, sqrt, tau

import numpy as np

from geargen.geometry.numeric import Array, wrapped
from geargen.geometry.teeth import gear_sizes
from geargen.geometry.teeth.rack_cut import RackCutTooth
from geargen.geometry.teeth.shaper_cut import ShaperCutTooth
from geargen.geometry.teeth.tooth import Tooth
from geargen.metrology.body import Body, GaugeError
from geargen.metrology.rolling import PinionTool, RackTool
from geargen.metrology.section import around_axis
from geargen.metrology.teeth import Teeth, twist_between
from geargen.model.sheet import Sheet
from geargen.parts.cores import Core
from geargen.parts.gears.toothing import Toothing


@dataclass(frozen=True)
class _Cut:
    """A section, with the turn and the lead crowning (mm) that the sizing expects there."""

    teeth: Teeth
    z: float
    turn: float
    crown: float


def cutter_excess(tooth: Tooth, points: Array) -> Array:
    """Of the outline's shape over what the cutter leaves, along the surface normal."""
    if isinstance(tooth, RackCutTooth):
        rack = RackTool(
            rolling_radius=tooth.radius,
            pitch=pi * tooth.module,
            space=tooth.thickness,
            flank_angle=tooth.pressure_angle,
            helix_angle=tooth.helix_angle,
            depth=tooth.depth,
            height=tooth.tip_diameter / 2 - tooth.radius,
            tip_round=tooth.cutter_round,
            root_round=tooth.topping_round,
        )
        return rack.excess(points)
    assert isinstance(tooth, ShaperCutTooth)
    cutter = PinionTool(
        ring_teeth=tooth.teeth,
        teeth=tooth.cutter_teeth,
        offset=tooth.cutter_offset,
        base_radius=tooth.cutter_base_radius,
        base_half_angle=tooth.cutter_base_half_angle,
        tip_radius=tooth.cutter_tip_radius,
        tip_round=tooth.cutter_round,
    )
    # The tip circle is bored, not cut; and just above it the flank may be beyond the cutter's reach.
    lowest = max(tooth.tip_diameter, tooth.diameter_at(tooth.least_generated_roll * 1.05)) / 2 + 1e-3
    return cutter.excess(points[np.abs(points) > lowest])


def _form_deviation(tooth: Tooth, cut: _Cut) -> float:
    """Every tooth is folded onto the first, and the intended flank changes are taken off."""
    radii = cut.teeth.loop.radii
    angles = wrapped(np.angle(cut.teeth.loop.points) - cut.turn, tau / tooth.teeth)
    points = radii * np.exp(1j * angles)
    points = points[np.unique(np.round(points, 6), return_index=True)[1]]
    rolls = np.clip(
        np.sqrt(np.maximum(np.abs(points) ** 2 - tooth.base_radius**2, 0)),
        min(tooth.active_rolls),
        max(tooth.active_rolls),
    )
    added = np.where(points.imag < 0, tooth.changes[0].at(rolls), tooth.changes[1].at(rolls)) - cut.crown
    # A land that the changes widened folds back onto its own middle.
    aside = np.clip(np.abs(np.angle(points)) - tooth.sign * added / tooth.base_radius, 0, pi / tooth.teeth)
    points = np.abs(points) * np.exp(1j * aside)
    return float(np.abs(cutter_excess(tooth, points)).max())


def _cuts(body: Body, toothing: Toothing, start: tuple[float, float], end: tuple[float, float]) -> list[_Cut]:
    edge = toothing.chamfer / toothing.stretch + 0.0313
    cuts = []
    for share in (edge, 0.4999, 1 - edge):
        z, turn = (a + share * (b - a) for a, b in zip(start, end, strict=True))
        if loop := around_axis(body, z, hole=toothing.tooth.is_hole):
            cuts.append(_Cut(Teeth(loop), z, turn, toothing.crowning * (2 * share - 1) ** 2))
    return cuts


def _thickness(sheet: Sheet, toothing: Toothing, teeth: Teeth, twist: float, within: float) -> None:
    tooth = toothing.tooth
    low, high = sorted(toothing.tooth.active_rolls)
    roll = gear_sizes.span_roll(tooth, toothing.span_teeth)
    if not gear_sizes.on_flank(tooth, roll):
        roll = min(max(roll, low + 1e-6), high - 1e-6)
    if not tooth.is_modified:
        roll = min(max(roll, 0.6 * low + 0.4 * high), 0.1 * low + 0.9 * high)
    spans = teeth.spans(toothing.span_teeth, tooth.base_radius, tooth.diameter_at(roll) / 2, twist)
    sized = gear_sizes.span(tooth, toothing.span_teeth)
    sheet.near(f"span over {toothing.span_teeth} teeth", spans[np.abs(spans - sized).argmax()], sized, within)
    contact = gear_sizes.pin_roll(tooth, toothing.pin)
    if gear_sizes.pin_seats(tooth, toothing.pin) and 0.9 * low + 0.1 * high < contact:
        flank = tooth.diameter_at(low) / 2, tooth.diameter_at(high) / 2
        # A pin's wedge magnifies a flank error, and the sizing takes flank changes to first order only.
        slack = within + 0.05 * max(float(np.abs(c.at(np.linspace(low, high, 9))).max()) for c in tooth.changes)
        slack += 0.05 * toothing.crowning
        name = f"{'between' if tooth.is_hole else 'over'} pins Ø{toothing.pin:g}"
        circle = gear_sizes.pin_circle(tooth, toothing.pin)
        magnified = circle / 2 / max(tooth.roll_at(circle), 1e-3 * circle)
        measured = teeth.over_balls(toothing.pin, twist, flank)
        sheet.near(name, measured, gear_sizes.over_pins(tooth, toothing.pin), slack * max(magnified, 1))


def _helix(sheet: Sheet, tooth: Tooth, measured: float, sized: float, width: float, within: float) -> None:
    slack = within / tooth.radius / width
    if abs(sized) > 2 * slack:
        sheet.near("hand (1 right, -1 left)", float(np.sign(measured)) * (abs(measured) > slack), np.sign(sized), 0, "")
        lead = tau / abs(measured) if measured else float("inf")
        sheet.check("lead", lead, "mm", least=tau / (abs(sized) + slack), most=tau / (abs(sized) - slack))
    else:
        sheet.near(
            "helix angle", degrees(measured * tooth.radius), degrees(sized * tooth.radius), degrees(within / width), "°"
        )


def _modifications(sheet: Sheet, toothing: Toothing, cuts: list[_Cut]) -> None:
    """Read the relief as a gear tester does: from the flanks' angles, against the plain involute."""
    tooth = toothing.tooth
    form, tip = toothing.tooth.active_rolls

    def removed(cut: _Cut, roll: float) -> float:
        half = np.diff(cut.teeth.angles(tooth.diameter_at(roll) / 2)).mean() / 2
        return float(1000 * tooth.sign * (tooth.half_angle(roll) - half) * tooth.base_radius)

    if toothing.crowning:
        ends = (removed(cuts[0], (form + tip) / 2) + removed(cuts[2], (form + tip) / 2)) / 2
        crown = (ends - removed(cuts[1], (form + tip) / 2)) * toothing.crowning / cuts[0].crown
        sheet.near("lead crowning", crown, 1000 * toothing.crowning, 0.2, "µm")
    for name, share in (("tip", 0.9999), ("mid-flank", 0.5), ("start of the involute", 0.0001)):
        roll = form + share * (tip - form)
        sized = -500 * float(sum(change.at(roll) for change in tooth.changes))
        if abs(sized) > 1e-3 and roll > 0.3 * max(form, tip):
            sheet.near(f"flank relief at the {name}", removed(cuts[1], roll), sized, 0.2, "µm")


def measure_teeth(body: Body, sheet: Sheet, toothing: Toothing) -> None:
    tooth = toothing.tooth
    within = max(2e-4, 2 * toothing.tolerance)
    stretches = [pair for run in toothing.runs for pair in pairwise(run)]
    for (start, end), title in zip(
        stretches, ("lower half", "upper half") if toothing.herringbone else ("",), strict=True
    ):
        here = sheet.named(title)
        cuts = _cuts(body, toothing, start, end)
        counts = [cut.teeth.count for cut in cuts]
        count = max(counts, key=lambda count: abs(count - tooth.teeth)) if len(cuts) == 3 else np.nan
        if not here.near("tooth count", count, tooth.teeth, 0, ""):
            continue
        teeth = cuts[1].teeth
        tip, root = (teeth.outer_diameter, teeth.inner_diameter)[:: tooth.sign]
        here.near("tip diameter", tip, tooth.tip_diameter, 2 * within)
        here.near("root diameter", root, tooth.root_diameter, 2 * within)
        twist = twist_between(cuts[0].teeth, cuts[2].teeth, cuts[2].z - cuts[0].z)
        _helix(here, tooth, twist, (end[1] - start[1]) / (end[0] - start[0]), cuts[2].z - cuts[0].z, within)
        _thickness(here, toothing, teeth, twist, within / cos(tooth.base_helix_angle) + 1e-5 * tooth.module)
        _modifications(here, toothing, cuts)
        worst = max(_form_deviation(tooth, cut) for cut in cuts)
        here.check("deviation from the cut form", 1000 * worst, "µm", most=1000 * toothing.tolerance)


def measure_run_out(body: Body, sheet: Sheet, core: Core, tooth: Tooth) -> None:
    """The floors of the grooves in a shaft must lie on the cutter's circle, which touches the roots at the face."""
    shoulder = core.shoulder
    if not shoulder or not shoulder.cutter_radius:
        return
    cutter_axis = tooth.root_diameter / 2 + shoulder.cutter_radius
    reach = min(sqrt(shoulder.cutter_radius**2 - (cutter_axis - shoulder.radius) ** 2), shoulder.length)
    counts = []
    radii = []
    for distance in (0.3137 * reach, 0.7137 * reach):
        loop = around_axis(body, core.face + core.direction * distance, hole=False)
        if loop is None:
            raise GaugeError("no shaft stands where the cutter runs out")
        floor = float(loop.radii.min())
        in_groove = loop.radii < (floor + loop.radii.max()) / 2 - 1e-6
        counts.append(int((in_groove & ~np.roll(in_groove, 1)).sum()))
        radii.append(hypot(distance, cutter_axis - floor))
    own = sheet.named(f"run-out {'above' if core.direction > 0 else 'below'}")
    own.near("grooves", max(counts, key=lambda count: abs(count - tooth.teeth)), tooth.teeth, 0, "")
    worst = max(radii, key=lambda radius: abs(radius - shoulder.cutter_radius))
    own.near("cutter's radius", worst, shoulder.cutter_radius, 1e-3)


def measure_circles(body: Body, sheet: Sheet, z: float, count: int, tip: float, root: float) -> None:
    """For teeth that are not involute: their number, and their two circles, at one height."""
    loop = around_axis(body, z, hole=False)
    if loop is None:
        raise GaugeError(f"no teeth encircle the axis at z = {z:g}")
    teeth = Teeth(loop)
    sheet.near("tooth count", teeth.count, count, 0, "")
    sheet.near("tip diameter", teeth.outer_diameter, tip, 2e-3)
    sheet.near("root diameter", teeth.inner_diameter, root, 2e-3)
