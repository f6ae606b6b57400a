"""The sizes that a tool is cut for: the drawing's nominal ones, or the middle of their limits."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from geargen.geometry.teeth import gear_sizes
from geargen.model.assembly import Assembly, Instance
from geargen.model.dimension import Dimension
from geargen.model.features.teeth import InvoluteTeeth
from geargen.model.tolerancing.teeth import ToothLimits
from geargen.parts.gears.gear import CutGear
from geargen.parts.tooling.contours import TOOL_GRADE, Toothed
from geargen.standards.tolerances import standard_tolerance

OF_THE_TEETH = "tip_diameter", "root_diameter"
THICKNESS = "thickness"
# What a gear's drawing calls each size that can have a fit.
_ON_THE_DRAWING = {
    "tip_diameter": "tip diameter",
    "bore": "bore",
    "hub_diameter": "diameter of hub",
    "outer_diameter": "diameter of outside",
}
# The keys that shape a tooth. What was measured on one form says nothing of another.
_FORM = "module", "pressure_angle", "root_radius", "tip_radius", "tip_relief", "tip_relief_length", "profile_crowning"


def drawn_sizes(gear: CutGear) -> dict[str, float]:
    """Those of the sizes that can be measured which this gear has, by their keys."""
    sizes = {
        "tip_diameter": gear.tip_diameter,
        "root_diameter": gear.root_diameter,
        "bore": gear.bore,
        "hub_diameter": gear.hub and gear.hub.diameter,
        "outer_diameter": gear.body.outer_diameter if gear.internal else None,
        "width": gear.width,
    }
    return {name: float(size) for name, size in sizes.items() if size}


def form_of(gear: CutGear) -> dict[str, Any]:
    """By the keys."""
    helix = {"helix_angle": gear.helix_angle, "hand": gear.hand if gear.helix_angle else None}
    return {name: getattr(gear, name) for name in _FORM} | helix


@dataclass(frozen=True)
class Aim:
    """A tool's tolerance can only add metal to the part. So one that aims `at_the_middle` is cut for half of that less."""

    drawing: CutGear
    at_the_middle: bool = False

    @cached_property
    def dimensions(self) -> dict[str, Dimension]:
        """All that the gear's own drawing has, by their names there."""
        return self.drawing.part("gear").dimensions

    def dimension(self, key: str) -> Dimension:
        """Of one of the `drawn_sizes`."""
        return self.dimensions.get(_ON_THE_DRAWING.get(key, ""), Dimension(drawn_sizes(self.drawing)[key]))

    def tool_adds(self, key: str) -> float:
        """The most that the tool's tolerance adds to that size. A core's takes away, and the press sets the width."""
        if key == "width":
            return 0.0
        is_a_core = key == "bore" or (self.drawing.internal and key in OF_THE_TEETH)
        return standard_tolerance(self.dimension(key).nominal, TOOL_GRADE) * (-1 if is_a_core else 1)

    def _allowances_of(self, teeth: InvoluteTeeth) -> tuple[float, float]:
        alone = Assembly(instances=[Instance("gear", self.drawing.part("gear"))])
        return ToothLimits(alone).allowances("gear", teeth)

    @property
    def allowances(self) -> tuple[float, float]:
        """Of the gear's normal tooth thickness."""
        return self._allowances_of(self.drawing.toothing)

    @property
    def tool_thickens(self) -> float:
        """The most that the tool's tolerance adds to that thickness."""
        cavity = Toothed(self.drawing.tooth, self.drawing).teeth("cavity", 0.0, 1.0, is_hole=not self.drawing.internal)
        return -self._allowances_of(cavity)[0]

    def _size(self, key: str) -> float:
        size = self.dimension(key)
        if not (self.at_the_middle and (size.fit or size.limits)):
            return size.nominal
        return size.nominal + (sum(size.deviations) - self.tool_adds(key)) / 2

    @cached_property
    def gear(self) -> CutGear:
        """With the teeth that are aimed at, which are gauged as the drawing's are."""
        drawing = self.drawing
        if not self.at_the_middle:
            return drawing
        thinning = drawing.thinning + (self.tool_thickens - sum(self.allowances)) / 2
        aimed = drawing.replace(
            thinning=thinning, tip_diameter=self._size("tip_diameter"), span_teeth=drawing.span_teeth
        )
        seats = gear_sizes.pin_seats(aimed.tooth, drawing.pin_diameter)
        return aimed.replace(pin_diameter=drawing.pin_diameter) if seats else aimed

    @cached_property
    def sizes(self) -> dict[str, float]:
        """The `drawn_sizes` as they are aimed at, and the teeth's thickness."""
        sizes = {key: self._size(key) for key in drawn_sizes(self.drawing)}
        return sizes | {key: getattr(self.gear.tooth, key) for key in (*OF_THE_TEETH, THICKNESS)}
