"""What a die and a mold have in common: a gear, what was measured on it, and the cavity that answers that."""

from functools import cached_property
from typing import Any, ClassVar

from geargen.kinds.base import Design
from geargen.kinds.tooling import calculation, prediction
from geargen.kinds.tooling.aim import Aim
from geargen.kinds.tooling.data import Data
from geargen.kinds.tooling.keys import Measured
from geargen.kinds.tooling.methods import Corrected, Corrector
from geargen.kinds.tooling.rounds import Round, previous_round
from geargen.kinds.tooling.sizes import size_part
from geargen.kinds.tooling.understood import show_readings
from geargen.model.features.teeth import InvoluteTeeth
from geargen.model.given_fits import check_given_fits, given_fits
from geargen.model.idle import Idle, because, under
from geargen.model.sheet import Sheet
from geargen.parts.gears.gear import CutGear
from geargen.parts.gears.keys import Member
from geargen.parts.tooling.erosion import verify_tool_teeth
from geargen.parts.tooling.growth import GIVEN, MEASURED
from geargen.reading.errors import within
from geargen.reading.spec import need
from geargen.standards import sources


class CorrectedTool(Design):
    """A tool that forms a gear."""

    # The gear's usual material, and each of its keys that this tool cannot form, with the reason.
    usual_material: ClassVar[str]
    not_formed: ClassVar[dict[str, str]]

    gear: Member
    correction: Measured

    def _verify(self) -> None:
        for name, reason in self.not_formed.items():
            need(not getattr(self.gear, name), f"gear.{name}", None, reason)
        verify_tool_teeth(self.corrected.cavity, "correction", None)

    @cached_property
    def part(self) -> CutGear:
        """The finished gear."""
        keys: dict[str, Any] = {"material": self.usual_material} | self.gear.gear_keys()
        with within("gear"):
            return CutGear(**keys)

    @cached_property
    def aim(self) -> Aim:
        with within("gear"):
            aim = Aim(self.part, self.correction.aim == "middle")
            aim.gear.work_out("tooth")
        return aim

    def first_tool(self) -> Round:
        """That which made the measured parts, if no `previous` one is named."""
        return Round(rack=self.part.tooth, aimed=Aim(self.part).sizes)

    @cached_property
    def corrector(self) -> Corrector:
        previous = self.correction.previous
        start = previous_round(self.part, self.folder / previous.replace("\\", "/")) if previous else self.first_tool()
        return Corrector(self.aim, Data.read(self.correction, self.part, self.folder), start)

    @property
    def corrected(self) -> Corrected:
        """The cavity, by the chosen method."""
        return self.corrector.corrected

    def size_correction(self, sheet: Sheet, teeth: InvoluteTeeth) -> None:
        """The correction and what it should leave. `teeth` are those of the tool that forms the gear's."""
        corrector = self.corrector
        sheet.following(sources.DESIGN_FILE).step("method", self.correction.method, "", "given")
        calculation.size_growth(sheet, corrector)
        calculation.size_slope(sheet, corrector)
        calculation.size_rack(sheet, corrector)
        prediction.judge_readings(sheet, corrector)
        prediction.predict_flanks(sheet, corrector)
        prediction.size_lead(sheet, corrector)
        calculation.size_cavity(sheet, self.corrected, teeth)
        size_part(sheet, corrector)
        show_readings(sheet, corrector)
        calculation.size_sensitivities(sheet, self.part.tooth)

    def check_fits(self, sheet: Sheet) -> None:
        """The gear's own fits are the limits of its predicted sizes, and no tool's."""
        if given := {key: size for key, size in given_fits(self) if not key.startswith("gear.")}:
            check_given_fits(sheet, given, self.modelled)

    def idle_correction_keys(self) -> Idle:
        """Within the table `correction`."""
        keys = self.correction
        data = self.corrector.data
        growth = self.corrector.growth
        idle = keys.idle_growth_keys()
        # A first round holds its measured diameters against the radial keys, so those still count there.
        if growth.radial_basis == MEASURED and keys.previous and growth.axial_basis != GIVEN:
            idle |= because("the growth was measured", *keys.growth_keys)
        if growth.axial_basis == MEASURED:
            idle |= because("the width was measured", *(name for name in keys.growth_keys if name.startswith("axial")))
        if all(reading.unit for reading in data.readings):
            idle |= because("no reading lacks a unit", "unit")
        if not data.readings or keys.profile_error is not None or keys.method not in ("rack", "fit"):
            idle |= because("no profile is read from a file", "profile_sign", "evaluation_start", "evaluation_end")
        return idle

    def idle_keys(self) -> Idle:
        return under("gear", self.part.idle_keys()) | under("correction", self.idle_correction_keys())
