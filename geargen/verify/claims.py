"""Gauges for the figures that a part claims beside its features."""

from math import cos

import numpy as np

from geargen.geometry.teeth.die_correction import difference
from geargen.metrology.body import Body, GaugeError
from geargen.metrology.section import around_axis, bending_section
from geargen.metrology.teeth import Teeth
from geargen.model.claims import BendingSection, Claim, FlankCorrection
from geargen.model.sheet import Sheet

# In µm: the span gauge's own uncertainty.
_CORRECTION_TOLERANCE = 0.2


def _bending_section(claim: BendingSection, body: Body, sheet: Sheet) -> None:
    area, second_moment = bending_section(body)
    advice = "The ribs do not give the section that was sized. Change them, or leave the section's keys out."
    sheet.near("area of the critical section", area, claim.area, claim.area * claim.area_share, "mm²", advice)
    allowed = claim.second_moment * claim.second_moment_share
    sheet.near("second moment of the critical section", second_moment, claim.second_moment, allowed, "mm⁴", advice)


def _flank_correction(claim: FlankCorrection, body: Body, sheet: Sheet) -> None:
    drawn = claim.drawn
    loop = around_axis(body, claim.z, hole=claim.cavity.is_hole)
    if loop is None:
        raise GaugeError("the die has no cavity")
    teeth = Teeth(loop)
    sized = difference(claim.cavity, drawn)
    form, tip = (claim.cavity.diameter_at(roll) for roll in claim.cavity.active_rolls)
    # b0 is measured along the pitch line, and the other move along the flank's normal.
    places = {
        "b0 change": (2 * drawn.radius, cos(drawn.pressure_angle)),
        "flank moved near the tip": (0.02 * form + 0.98 * tip, 1.0),
    }
    for name, (diameter, cosine) in places.items():
        if not min(form, tip) < diameter < max(form, tip):
            continue
        roll = np.array(drawn.roll_at(diameter))
        to_microns = 1000 * cos(drawn.base_helix_angle) / cosine
        wider = np.diff(teeth.angles(diameter / 2)).mean() / 2 - drawn.half_angle(roll)
        moved = drawn.sign * wider * drawn.base_radius - drawn.changes[0].at(roll)
        reported = (sized(roll, 0) + sized(roll, 1)) / 2
        sheet.near(name, float(moved * to_microns), float(reported * to_microns), _CORRECTION_TOLERANCE, "µm")


def measure_claim(claim: Claim, body: Body, sheet: Sheet) -> None:
    """By its type."""
    if isinstance(claim, BendingSection):
        _bending_section(claim, body, sheet)
    else:
        _flank_correction(claim, body, sheet)
