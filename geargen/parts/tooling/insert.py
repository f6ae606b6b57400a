"""A mold's insert for a gear's teeth: a cavity, or for an internal gear a core. A heel holds it in its plate."""

from dataclasses import dataclass
from functools import cached_property

from geargen.geometry.numeric import round_up
from geargen.model.assembly import CAVITY_DXF, Assembly, Cavity, Instance
from geargen.model.dimension import Dimension
from geargen.model.features.teeth import InvoluteTeeth
from geargen.model.part import Stock
from geargen.model.sheet import Sheet
from geargen.parts.gears.cutting import verify_face_count
from geargen.parts.tooling.contours import Toothed
from geargen.parts.tooling.erosion import Electrodes
from geargen.parts.tooling.keys import MoldTooling
from geargen.parts.tooling.tool import Head, Tool
from geargen.reading.spec import need
from geargen.standards import sources

# In mm: the usual least wall around a cavity, the least that is accepted, how far a heel stands out, and its height.
_USUAL_WALL = 5.0
_LEAST_WALL = 1.0
_HEEL = 2.0
_HEEL_HEIGHT = 5.0


@dataclass(frozen=True)
class MoldInsert:
    """Its teeth are `depth` long, and the mold's other plates close both their ends."""

    contour: Toothed
    depth: float
    keys: MoldTooling

    @property
    def _is_a_core(self) -> bool:
        return self.contour.tooth.sign < 0

    @property
    def _diameter(self) -> float:
        """Of a cavity insert's outside, or of a core's base."""
        widest = self.contour.widest
        return self.keys.insert_diameter or round_up(max(1.5 * widest, widest + 2 * _USUAL_WALL))

    def verify(self) -> None:
        """Refuse keys that leave it no wall, or its electrodes no teeth."""
        least = round_up(self.contour.widest + 2 * _LEAST_WALL, 0.1)
        reason = f"leaves no wall. Use at least {least:g}."
        need(self._diameter >= least, "tooling.insert_diameter", self._diameter, reason)
        verify_face_count(self.teeth, "gear.width")
        if self.electrodes:
            self.electrodes.verify()

    @cached_property
    def tool(self) -> Tool:
        if self._is_a_core:
            base = Head(self._diameter, 2 * _HEEL_HEIGHT, "base")
            return Tool(name="core-insert", outside=self.contour, inside=None, length=self.depth, head=base)
        heel = Head(round_up(self._diameter + 2 * _HEEL), min(_HEEL_HEIGHT, round_up(self.depth / 3, 0.01)), "heel")
        outside = Dimension.of(self._diameter, "m6")
        return Tool(
            name="cavity-insert", outside=outside, inside=self.contour, length=self.depth - heel.height, head=heel
        )

    @property
    def teeth(self) -> InvoluteTeeth:
        teeth = self.tool.teeth
        assert teeth
        return teeth

    @cached_property
    def electrodes(self) -> Electrodes | None:
        """A core's teeth are outside, and need none."""
        return None if self._is_a_core else Electrodes(self.contour, self.depth, self.tool.name, self.keys)

    def size(self, sheet: Sheet) -> None:
        """Its own sizes, and its electrodes' gaps."""
        sheet.following(sources.GEOMETRY).step("cavity_depth", self.depth, "mm", "the gear's width before it shrinks")
        rule = "given, or 1.5 times the cavity and at least 10 more"
        sheet.following(sources.OWN_RULE).step("insert_diameter", float(self._diameter), "mm", rule)
        if self.electrodes:
            self.electrodes.size(sheet)

    def model(self) -> Assembly:
        """The insert alone, with its electrodes as spares."""
        notes = (
            f"Cut the teeth to {CAVITY_DXF}, which is their section at their lower end",
            "The length of the teeth gives the gear its width",
        )
        part = self.tool.part(Stock.of(self.keys.material), notes=notes)
        spares = self.electrodes.parts if self.electrodes else []
        return Assembly(instances=[Instance(part.name, part)], spares=spares, cavity=Cavity(part.name, self.teeth.name))
