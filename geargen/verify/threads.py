"""Threads, alone and screwed together."""

from math import degrees, tan

from geargen.geometry.numeric import wrapped
from geargen.geometry.thread import Ridge
from geargen.metrology.body import Body, Placed
from geargen.metrology.section import around_axis
from geargen.metrology.threads import read_thread
from geargen.model.sheet import Sheet


def _pitch_radius(ridge: Ridge) -> float:
    return ridge.outer_radius - (ridge.pitch / 4 - ridge.half_width) / tan(ridge.flank_angle)


def measure_thread(body: Body, sheet: Sheet, ridge: Ridge, z: float, *, nut: bool) -> None:
    """`z` is a height at which the thread has its full form."""
    loop = around_axis(body, z, hole=nut)
    radii = loop.radii if loop else [float("nan")]
    sheet.near("thread major diameter", 2 * max(radii), 2 * ridge.outer_radius, 1e-3)
    if not sheet.near("thread minor diameter", 2 * min(radii), 2 * ridge.inner_radius, 1e-3):
        return
    found = read_thread(body, _pitch_radius(ridge), ridge.outer_radius + 1e-3)
    sheet.near("thread pitch diameter", found.pitch_diameter, 2 * found.radius, 1e-3)
    sheet.near("thread pitch", found.pitch, ridge.pitch, 1e-4)
    sheet.near("thread lead", abs(found.lead), abs(ridge.lead), 1e-3)
    sheet.near("thread hand (1 right, -1 left)", 1 if found.lead > 0 else -1, 1 if ridge.lead > 0 else -1, 0, "")
    sheet.near("thread flank angle", found.flank_angle, degrees(ridge.flank_angle), 0.01, "°")
    phase = abs(wrapped(found.lower + found.width / 2, found.pitch))
    sheet.check("thread flanks, off their place by", phase + found.scatter, "mm", most=1e-3)


def measure_play(nut: Placed, screw: Placed, sheet: Sheet, groove: Ridge, play: float) -> None:
    """The axial gap on each flank; in phase, each is half of `play`."""
    radius = _pitch_radius(groove)
    within = groove.outer_radius + 1e-3
    female = read_thread(nut.body, radius, within)
    male = read_thread(screw.body, radius, within, screw.seen_from(nut))
    sheet.check("axes apart", nut.axis_distance(screw), "mm", most=1e-4)
    sheet.near("gap on the lower flank", wrapped(male.lower - female.lower, female.pitch), play / 2, 1e-3)
    sheet.near("gap on the upper flank", wrapped(female.upper - male.upper, female.pitch), play / 2, 1e-3)
