"""Bevel teeth: count, cones, and the whole cut form."""

from math import degrees, pi, tau

import numpy as np

from geargen.geometry.numeric import wrapped
from geargen.geometry.teeth.bevel import BevelTooth
from geargen.metrology.body import Body
from geargen.metrology.cones import converging_cones, flank_points
from geargen.metrology.rolling import CrownTool
from geargen.model.sheet import Sheet


def measure_bevel(body: Body, sheet: Sheet, tooth: BevelTooth, apex: float) -> None:
    cones = converging_cones(body, apex)
    tips = [cone for cone in cones if cone.angle > tooth.pitch_angle]
    reach = tooth.cone_distance
    if not sheet.near("tooth count", len(tips), tooth.teeth, 0, ""):
        return
    radius, drop = tooth.on_back_cone(tooth.tip_angle)
    sheet.near("tip diameter", tips[0].diameter, 2 * radius, 1e-3)
    sheet.near("tip cone", degrees(tips[0].angle), degrees(tooth.tip_angle), 1e-4, "°")
    sheet.near("apex to crown", tips[0].apex - tips[0].widest_at, drop, 1e-3)
    sheet.near("mounting distance", tips[0].apex, apex, 1e-3)
    x, y, z = flank_points(body, 13, 2).T
    folded = np.column_stack([np.arctan2(np.hypot(x, y), apex - z), wrapped(np.arctan2(y, x), tau / tooth.teeth)])
    polar, azimuth = folded[np.unique(np.round(folded, 8), axis=0, return_index=True)[1]].T
    sheet.near("root cone", degrees(polar.min()), degrees(tooth.root_angle), 1e-3, "°")
    crown = CrownTool(
        pitch_cone=tooth.pitch_angle,
        pitch=pi * tooth.module / reach,
        space=tooth.thickness / reach,
        flank_angle=tooth.pressure_angle,
        depth=tooth.pitch_angle - tooth.root_angle,
        tip_round=tooth.cutter_round / reach,
    )
    sheet.check(
        "deviation from the cut form", 1000 * reach * float(np.abs(crown.excess(polar, azimuth)).max()), "µm", most=0.1
    )
