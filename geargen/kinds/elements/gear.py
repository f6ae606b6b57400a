"""Kind `gear`: one gear of any form."""

from functools import cached_property
from typing import ClassVar

from geargen.geometry.frames import revolving
from geargen.geometry.teeth.cutter_rounds import LEAST_CHOSEN_ROUND, round_for_clearance
from geargen.kinds.base import Design
from geargen.model.assembly import Assembly, Instance
from geargen.model.idle import Idle, because, under
from geargen.model.part import BLUE, Part
from geargen.model.sheet import Sheet
from geargen.model.summary import Headlines
from geargen.parts.gears.compound import BORE_KEYS, CompoundGear
from geargen.parts.gears.cycloidal import CycloidalGear, CycloidalKeys
from geargen.parts.gears.gear import CutGear
from geargen.parts.gears.keys import MOST_TEETH, Member
from geargen.parts.gears.plans import GearPlan
from geargen.parts.gears.sector import SectorGear
from geargen.reading.spec import Count, Length, key, need

# What a second toothing takes from the first, unless it is given its own.
_SHARED = "module", "diametral_pitch", "pressure_angle", "addendum", "dedendum", "thinning", "accuracy", "tolerance"


class SecondToothing(Member):
    """The upper teeth of a compound gear. They have the lower ones' module, pressure angle and thinning unless given."""

    spacing: Length | None = key(
        None,
        "The length of the neck between both toothings. Left out, there is none if the smaller teeth fit on the larger "
        "gear's face.",
        ge=0,
    )


class Gear(CycloidalKeys, SectorGear, Design):
    """A gear: spur, helical or double helical, whole, a sector or compound, with involute or cycloidal teeth.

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
        ("From the axis over a pin", "radius_over_pin"),
        ("Mass", "mass"),
    )

    mate_teeth: Count | None = key(
        None,
        "The teeth of the gear that cycloidal teeth are to run with, which shape them as in a clock. Leave it out "
        "for a gear that must mesh with any of a set.",
        ge=5,
        le=MOST_TEETH,
    )
    compound: SecondToothing | None = key(
        None, "A second toothing above the first, in the same part. A `hub` then stands above that."
    )

    def _verify(self) -> None:
        for name, is_given in (("sector_teeth", self.sector_teeth), ("compound", self.compound)):
            need(
                not (is_given and self.is_cycloidal), name, None, "is not modelled with cycloidal teeth. Leave it out."
            )
        need(not (self.sector_teeth and self.compound), "compound", None, "is not modelled on a sector. Leave it out.")
        if self._cycloidal:
            self._cycloidal.verify()
        elif self._both:
            self._both.verify()
        else:
            super()._verify()

    @cached_property
    def _cycloidal(self) -> CycloidalGear | None:
        return CycloidalGear(self, self.rolling_circle, self.mate_teeth) if self.is_cycloidal else None

    @cached_property
    def _both(self) -> CompoundGear | None:
        if not self.compound:
            return None
        keys = self.gear_keys()
        own = self.compound.gear_keys()
        for name in (*BORE_KEYS, "hub", "material"):
            need(name not in own, f"compound.{name}", None, "belongs to the whole part. Give it at the top.")
        lower = CutGear(**keys | {"hub": None})
        shared = {name: value for name, value in keys.items() if name in (*_SHARED, *BORE_KEYS, "hub", "material")}
        upper = GearPlan.of("compound", shared, self.compound).gear
        spacing = CompoundGear.usual_spacing(lower, upper) if self.compound.spacing is None else self.compound.spacing
        return CompoundGear(lower, upper, spacing, ("", "compound."), "compound.spacing")

    def size(self, sheet: Sheet) -> None:
        if self._cycloidal:
            self._cycloidal.size(sheet)
        elif both := self._both:
            for gear, section in ((both.lower, sheet), (both.upper, sheet.section("compound"))):
                gear.size_teeth(section)
                gear.body.size_rim(section)
            both.size(sheet)
        else:
            super().size(sheet)

    def idle_keys(self) -> Idle:
        idle = self.idle_form_keys()
        if self._cycloidal:
            shaped = because("rolling_circle shapes the teeth", "mate_teeth") if self.rolling_circle else {}
            return idle | shaped | self._cycloidal.idle_keys()
        idle |= because("the teeth are involutes", "mate_teeth")
        if both := self._both:
            return idle | both.lower.idle_keys() | under("compound", both.upper.idle_keys())
        return idle | super().idle_keys()

    def part(self, name: str, color: str = BLUE) -> Part:
        other = self._cycloidal or self._both
        return other.part(name, color) if other else super().part(name, color)

    def remark_on_keys(self, sheet: Sheet) -> None:
        """A gear by itself has no mate to choose its round for, so it keeps the usual one and says where that may not do."""
        super().remark_on_keys(sheet)
        if self.is_cycloidal:
            return
        if self.addendum == 0.5 and self.diametral_pitch:
            sheet.remark(
                'These are a gear\'s stub teeth. For an ANSI B92.1 spline with its limits, use kind = "spline".'
            )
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
