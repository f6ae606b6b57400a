"""What cuts a tool's teeth: a roughing and a finishing electrode, and for spur teeth a wire."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from geargen.geometry.kerf import metal_left_by
from geargen.geometry.numeric import root, round_down, round_up
from geargen.geometry.slivers import SHORTEST_EDGE
from geargen.geometry.teeth import gear_sizes
from geargen.geometry.teeth.rack_cut import RackCutTooth
from geargen.geometry.teeth.tooth import Tooth
from geargen.model.assembly import CAVITY_DXF
from geargen.model.idle import Idle, because
from geargen.model.part import BRONZE, Part, Stock
from geargen.model.sheet import Sheet
from geargen.parts.gears.cutting import verify_rack_cut
from geargen.parts.tooling.contours import Toothed
from geargen.parts.tooling.keys import Erosion
from geargen.parts.tooling.tool import Head, Tool
from geargen.reading.spec import need
from geargen.standards import sources

# In mm: how much longer an electrode's teeth are than the hole, and what the machine's chuck grips.
_OVERRUN = 5.0
_SHANK_LENGTH = 20.0
# What roughing leaves for finishing: in mm, and in modules on fine teeth.
_STOCK = 0.1
_STOCK_IN_MODULES = 0.06
# In modules: the least land on a tool's tip, and that on a roughing electrode's, whose tips are shortened to keep it.
_LEAST_LAND = 0.01
_ROUGHING_LAND = 0.05
_USUAL_WIRES = 0.1, 0.15, 0.2, 0.25, 0.3
# In mm: a wire fits a corner in which it leaves no more than this.
_MOST_LEFT = 0.002


def verify_tool_teeth(tooth: Tooth, name: str, value: float | None) -> None:
    """Refuse teeth that the key `name` leaves too little of."""
    is_sound = gear_sizes.tip_thickness(tooth) > _LEAST_LAND * tooth.module and tooth.largest_round > -1e-9
    if isinstance(tooth, RackCutTooth):
        need(is_sound, name, value, "takes the teeth or their cutter to a point. Use less, or a thicker tip.")
        verify_rack_cut(tooth, (name, value))
    else:
        is_open = tooth.half_angle(tooth.roll_at(tooth.root_diameter)) > 0 and tooth.largest_round > 0
        need(is_sound and is_open, name, value, "takes the teeth or their spaces to a point. Use less.")


def _blunted(tooth: Tooth) -> Tooth:
    """Without the trace of a round on its tips, and with those shortened if they would be too sharp to machine."""
    if isinstance(tooth, RackCutTooth) and tooth.topping:
        tip_round = tooth.topping(np.array([0.0, 1.0]))
        if abs(tip_round[1] - tip_round[0]) < 2 * SHORTEST_EDGE:
            tooth = replace(tooth, topping_round=0.0)
    least = _ROUGHING_LAND * tooth.module
    if tooth.sign < 0 or gear_sizes.tip_thickness(tooth) >= least:
        return tooth
    lowest = max(tooth.root_diameter, 2 * tooth.base_radius)
    tip = root(
        lambda size: gear_sizes.tip_thickness(replace(tooth, tip_diameter=size)) - least, lowest, tooth.tip_diameter
    )
    return replace(tooth, tip_diameter=tip)


@dataclass(frozen=True)
class Electrodes:
    """For a toothed `hole` of that `depth`, in the part called `target`."""

    hole: Toothed
    depth: float
    target: str
    keys: Erosion

    @property
    def roughing_gap(self) -> float:
        """On each side."""
        stock = min(_STOCK, round_up(_STOCK_IN_MODULES * self.hole.tooth.module, 0.005))
        return self.keys.roughing_gap or round(self.keys.spark_gap + stock, 6)

    @cached_property
    def _roughing(self) -> Toothed:
        rough = self.hole.moved(-self.roughing_gap)
        return replace(rough, tooth=_blunted(rough.tooth))

    def verify(self) -> None:
        """Refuse gaps that leave no teeth."""
        verify_tool_teeth(self.hole.moved(-self.keys.spark_gap).tooth, "tooling.spark_gap", self.keys.spark_gap)
        verify_tool_teeth(self._roughing.tooth, "tooling.roughing_gap", self.roughing_gap)

    def _part(self, name: str, teeth: Toothed, gap: float, job: str) -> Part:
        diameter = min(round_up(0.5 * teeth.narrowest), round_down(0.9 * teeth.narrowest, 0.1))
        shank = Head(diameter, _SHANK_LENGTH, "shank", is_above=True)
        tool = Tool(name=name, outside=teeth, inside=None, length=self.depth + _OVERRUN, head=shank)
        screwed = ". Sink it with the machine's C axis following the lead" if teeth.twist else ""
        note = f"It {job} the teeth of {self.target}, and is {gap:g} under them on every side{screwed}"
        return tool.part(Stock.of("copper"), color=BRONZE, notes=(note,))

    @property
    def parts(self) -> list[Part]:
        """They stand in no assembly."""
        finishing = self.hole.moved(-self.keys.spark_gap)
        return [
            self._part("electrode", finishing, self.keys.spark_gap, "finishes"),
            self._part("roughing-electrode", self._roughing, self.roughing_gap, "roughs"),
        ]

    def size(self, sheet: Sheet) -> None:
        """Their gaps."""
        step = sheet.section("electrodes").following(sources.OWN_RULE).step
        rough = step("roughing_gap", self.roughing_gap, "mm", "given, or the spark gap and up to 0.1 of stock")
        step("finishing_stock", rough - self.keys.spark_gap, "mm", "g_r - g_f", g_r=rough, g_f=self.keys.spark_gap)


@dataclass(frozen=True)
class Wire:
    """For the spur `tooth` that forms the gear. The cut runs beside its outline, on the side that has no metal."""

    tooth: Tooth
    keys: Erosion

    def _metal_left(self, diameter: float) -> float:
        offset = diameter / 2 + self.keys.wire_gap
        return metal_left_by(self.tooth.outline, -offset if self.tooth.is_hole else offset)

    @cached_property
    def diameter(self) -> float:
        """The given one; else the thickest that fits, or the thinnest."""
        if self.keys.wire_diameter:
            return self.keys.wire_diameter
        chosen = _USUAL_WIRES[0]
        for diameter in _USUAL_WIRES[1:]:
            if self._metal_left(diameter) > _MOST_LEFT:
                break
            chosen = diameter
        return chosen

    def size(self, sheet: Sheet) -> None:
        """Helical teeth cannot be cut by wire, and get nothing."""
        if self.tooth.twist:
            return
        section = sheet.section("wire").following(sources.GEOMETRY)
        section.step("contour", CAVITY_DXF, "", "the tool's own outline; the machine moves the wire aside")
        diameter = section.step("diameter", self.diameter, "mm", "given, or the thickest usual one that fits")
        offset = section.step(
            "offset", diameter / 2 + self.keys.wire_gap, "mm", "d / 2 + g", d=diameter, g=self.keys.wire_gap
        )
        rule = "the outline is moved aside by the offset and back again, and compared with itself"
        left = section.step("metal_left", self._metal_left(diameter), "mm", rule)
        remedy = "Grind them out, or break the mating edges of any punches to suit"
        if self.tooth.sign > 0:
            remedy = "Round the tips with a larger gear.tip_radius, or finish the corners by electrode"
        advice = f"The wire leaves a radius of {offset:g} in each corner. {remedy}."
        section.check("metal left in the corners", left, "mm", most=_MOST_LEFT, warn=True, advice=advice)

    def idle_keys(self) -> Idle:
        """Within the table of the tools."""
        return because("helical teeth cannot be cut by wire", "wire_diameter", "wire_gap") if self.tooth.twist else {}
