"""Kind `gear`: spur, helical and herringbone, external and internal."""

from typing import ClassVar

from geargen.geometry.frames import revolving
from geargen.geometry.teeth.cutter_rounds import LEAST_CHOSEN_ROUND, round_for_clearance
from geargen.kinds.base import Design
from geargen.model.assembly import Assembly, Instance
from geargen.model.sheet import Sheet
from geargen.model.summary import Headlines
from geargen.parts.gears.gear import CutGear


class Gear(CutGear, Design):
    """An involute gear, spur, helical or double helical.

    In Python its arguments are the keys of a design file. Lengths are mm and angles degrees.
    """

    kind: ClassVar[str] = "gear"
    headlines: ClassVar[Headlines] = (
        ("Module", "module"),
        ("Teeth", "teeth"),
        ("Reference diameter", "reference_diameter"),
        ("Tip diameter", "tip_diameter"),
        ("Root diameter", "root_diameter"),
        ("Teeth spanned", "span_teeth"),
        ("Span", "span"),
        ("Pin diameter", "pin_diameter"),
        ("Size over pins", "over_pins"),
        ("Mass", "mass"),
    )

    def remark_on_keys(self, sheet: Sheet) -> None:
        """A gear by itself has no mate to choose its round for, so it keeps the usual one and says where that may not do."""
        super().remark_on_keys(sheet)
        tooth = self.tooth
        suited = round_for_clearance(self.dedendum - self.addendum, tooth.pressure_angle)
        is_usual = self.root_radius is None and not self.internal and tooth.form_diameter > 1.001 * self.base_diameter
        # `suited` is rounded down, to 0.379 for the standard rack.
        if is_usual and LEAST_CHOSEN_ROUND <= suited < tooth.cutter_round / self.module - 0.0015:
            sheet.remark(
                "The usual cutter round reaches beyond the clearance, so a large mate's tips may touch the fillet. "
                f"Check both gears as a pair, or give root_radius = {suited:g}."
            )

    def model(self) -> Assembly:
        return Assembly(instances=[Instance(self.name, self.part(self.name), revolving)])
