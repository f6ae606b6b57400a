"""One bevel gear with straight teeth."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import atan, cos, degrees, pi
from typing import Any

import numpy as np

from geargen.geometry.numeric import root, round_down
from geargen.geometry.outline import Curve, Outline
from geargen.geometry.slivers import SHORTEST_EDGE
from geargen.geometry.teeth.bevel import BevelTooth
from geargen.geometry.teeth.bevel_hub import GroovedHub
from geargen.geometry.teeth.cutter_rounds import USUAL_ROUND
from geargen.model.features.teeth import BevelTeeth
from geargen.model.sheet import Sheet
from geargen.parts.gears.bevel import BevelGear
from geargen.reading.spec import need
from geargen.standards import sources


def verify_generating_tooth(tooth: BevelTooth) -> None:
    """Refuse teeth that no crown gear can cut."""
    fits = tooth.crown_land(0.0) > 0 and atan(tooth.dedendum / tooth.cone_distance) < 0.9 * tooth.pressure_angle
    reason = "is too few for this dedendum and pressure_angle: the generating tooth comes to a point. Use more, or less dedendum."
    need(fits, "teeth", tooth.teeth, reason)


def with_round(tooth: BevelTooth, wanted: float | None) -> BevelTooth:
    """`wanted` is in modules; by default 0.38, or the most that fits."""
    m = tooth.module
    most = 0.7 * tooth.dedendum
    most = most if tooth.crown_land(most) > m / 100 else root(lambda r: tooth.crown_land(r) - m / 100, 0.0, most)
    need(
        (wanted or 0) * m <= most, "root_radius", wanted, f"does not fit. Use at most {round_down(most / m, 0.001):g}."
    )
    return replace(tooth, cutter_round=min(USUAL_ROUND * m, most) if wanted is None else wanted * m)


@dataclass(frozen=True)
class StraightBevelGear(BevelGear):
    """Its flanks are spherical involutes."""

    tooth: BevelTooth

    @cached_property
    def grooved_hub(self) -> GroovedHub | None:
        """A hub that reaches the back cone. One wider than the tips stands clear of it, with a flat face."""
        tip_radius = float(self.tooth.on_back_cone(self.tooth.tip_angle)[0])
        if self.hub and self.rim_radius - 1e-3 < self.hub.diameter / 2 < tip_radius - SHORTEST_EDGE:
            return GroovedHub(self.tooth, self.hub.diameter / 2, self.mounting_distance, self.rims[0])
        return None

    @property
    def tip_thickness(self) -> float:
        """At the heel."""
        tooth = self.tooth
        return float(2 * tooth.on_back_cone(tooth.tip_angle)[0] * tooth.half_angle(tooth.arc_at(tooth.tip_angle)))

    @property
    def undercut_depth(self) -> float:
        return self.tooth.undercut_depth

    @property
    def keeps_its_teeth(self) -> bool:
        tooth = self.tooth
        neck = np.angle(tooth.fillet(np.linspace(0, 1, 50))).min()
        return bool(neck > 0 and tooth.form_angle < tooth.tip_angle)

    @property
    def toothed_volume(self) -> float:
        """Everything tapers to the apex, so it is a difference of pyramids: one on the heel's faces, one on the toe's."""
        tooth = self.tooth

        def seen(segment: Any) -> Curve:
            return Curve(lambda t: tooth.on_back_cone(np.abs(p := segment.at(t)))[0] * p / np.abs(p))

        area = Outline([seen(segment) for segment in tooth.outline.period], tooth.teeth).area

        def pyramid(rim: float) -> float:
            radius, drop = tooth.on_back_cone(rim)
            return (
                float((area - pi * radius**2) * tooth.cone_distance / cos(tooth.pitch_angle) + pi * radius**2 * drop)
                / 3
            )

        return pyramid(self.rims[0]) - self.scale**3 * pyramid(self.rims[1])

    @property
    def teeth(self) -> BevelTeeth:
        apex = self.mounting_distance
        return BevelTeeth(tooth=self.tooth, width=self.width, apex=apex, rims=self.rims, grooved_hub=self.grooved_hub)

    def write_cones(self, sheet: Sheet) -> None:
        tooth = self.tooth
        step = sheet.following(sources.GEOMETRY).step
        cone = {"R": tooth.cone_distance, "δ": degrees(tooth.pitch_angle)}
        step("tip_cone_angle", degrees(tooth.tip_angle), "°", "δ + atan(h_a / R)", h_a=tooth.addendum, **cone)
        step("root_cone_angle", degrees(tooth.root_angle), "°", "δ - atan(h_f / R)", h_f=tooth.dedendum, **cone)
