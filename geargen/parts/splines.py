"""An involute spline on a shaft or in a hub: its keys, its sizes and its feature."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import cos, radians
from typing import Annotated, Any

from pydantic import BeforeValidator

from geargen.geometry.numeric import round_down
from geargen.geometry.teeth import gear_sizes
from geargen.geometry.teeth.spline_tooth import SplineTooth
from geargen.model.features.teeth import SplineTeeth
from geargen.model.sheet import Sheet
from geargen.rating.splines import check_flanks
from geargen.reading.errors import DesignError, quoted
from geargen.reading.spec import REQUIRED, Length, Meaning, Spec, Text, key, need
from geargen.standards import sources
from geargen.standards.splines.designations import designation_of
from geargen.standards.splines.sizes import Designation, SplineSizes

# In modules: the most that a user may take off the flanks.
_MOST_CLEARANCE = 0.15


class SplineKeys(Spec):
    """An involute spline."""

    designation: Text = key(
        REQUIRED,
        'The spline as its drawing names it: "DIN 5480 W 25x1.25x18x8f", "ISO 4156 EXT 25z x 1m x 30P x 5h" or '
        '"ANSI B92.1 EXT 16/32 13T". A hub has N or INT.',
    )
    pin_diameter: Length | None = key(
        None,
        "Diameter of the measuring pins. Left out, it is the standard's, or a usual one that touches mid-flank.",
        gt=0,
    )
    clearance: Length = key(
        0.0,
        "How far the modelled metal stands back from the nominal form, all round. Give one to print the part or to cut it "
        "by wire straight from the file; the drawing's limits then move with it.",
        ge=0,
    )
    least_thickness: Length | None = key(
        None,
        "The least actual arc of a shaft's tooth or of a hub's space, in place of the class's. Give it only from "
        "your own copy of the standard.",
        gt=0,
    )
    greatest_thickness: Length | None = key(
        None,
        "The greatest actual arc of a shaft's tooth or of a hub's space, in place of the class's. Give it only from "
        "your own copy of the standard.",
        gt=0,
    )

    def _verify(self) -> None:
        self.work_out("named")

    @cached_property
    def named(self) -> Designation:
        """What its designation says."""
        try:
            return designation_of(self.designation)
        except ValueError as error:
            raise DesignError("designation", f"= {quoted(self.designation)} {error}") from None


def _by_designation(value: Any) -> Any:
    """A text stands for a table with only that. Its faults are then the key's own."""
    if not isinstance(value, str):
        return value
    designation_of(value)
    return {"designation": value}


SplineKey = Annotated[SplineKeys | None, BeforeValidator(_by_designation), Meaning("string")]


@dataclass(frozen=True)
class Spline:
    """One member. Its `length` sets the effective limits of ISO 4156."""

    keys: SplineKeys
    is_internal: bool
    length: float = 0.0

    def _standards(self, *, is_internal: bool) -> SplineSizes:
        return self.keys.named.sizes(self.length, is_internal=is_internal)

    @cached_property
    def sizes(self) -> SplineSizes:
        """The standard's, as far as the user's keys leave them."""
        keys = self.keys
        sizes = self._standards(is_internal=self.is_internal)
        most = round_down(_MOST_CLEARANCE * sizes.module, 0.001)
        need(keys.clearance <= most, "clearance", keys.clearance, f"is too much for these teeth. Use at most {most:g}.")
        outward = keys.clearance * (1 if self.is_internal else -1)
        wider = 2 * outward / cos(radians(sizes.pressure_angle))
        least, greatest = (limit + wider for limit in sizes.actual)
        actual = keys.least_thickness or least, keys.greatest_thickness or greatest
        given = "least_thickness" if keys.least_thickness else "greatest_thickness"
        reason = f"leaves no tolerance. The class has {least:.3f} to {greatest:.3f}; give both limits, the least first."
        need(actual[0] < actual[1], given, getattr(keys, given), reason)
        for name, limit in zip(("least_thickness", "greatest_thickness"), actual, strict=True):
            reason = f"is far from the nominal arc, {sizes.thickness + wider:.3f}. It is the arc on the pitch circle."
            need(abs(limit - sizes.thickness - wider) < 0.25 * sizes.module + 0.3, name, limit, reason)
        # Errors of pitch and form make all teeth together seem thicker than each one is, by as much as before.
        variation = sizes.effective[0] - sizes.actual[0]
        return replace(
            sizes,
            thickness=sizes.thickness + wider,
            actual=actual,
            effective=(actual[0] + variation, actual[1] + variation),
            tip_diameter=sizes.tip_diameter + 2 * outward,
            root_diameter=sizes.root_diameter + 2 * outward,
        )

    @cached_property
    def tooth(self) -> SplineTooth:
        """With the standard's root radius, or the most that leaves a root and keeps the involute whole."""
        sizes = self.sizes
        sharp = SplineTooth(
            module=sizes.module,
            teeth=sizes.teeth,
            pressure_angle=radians(sizes.pressure_angle),
            helix_angle=0.0,
            thickness=sizes.thickness,
            tip_diameter=sizes.tip_diameter,
            root_diameter=sizes.root_diameter,
            cutter_round=0.0,
            is_internal=self.is_internal,
        )
        has_involute = sizes.tip_diameter > 2 * sharp.base_radius
        reason = "has so few teeth that the hub's tips lie inside the base circle. Use more teeth of a smaller module."
        need(has_involute, "designation", self.keys.designation, reason)
        form = sizes.form_diameter if self.is_internal else max(sizes.form_diameter, 2 * sharp.base_radius)
        radius = round_down(min(sizes.root_radius, sharp.largest_round, sharp.round_within(form)), 0.001)
        tooth = replace(sharp, cutter_round=radius)
        is_whole = radius > 0 and gear_sizes.tip_thickness(tooth) > 0.02 * sizes.module
        name = "clearance" if self.keys.clearance else "designation"
        reason = "leaves the teeth no tips or no roots. Use less clearance, or more teeth."
        need(is_whole, name, getattr(self.keys, name), reason)
        return tooth

    @cached_property
    def pin(self) -> float:
        """The diameter of the measuring pins."""
        tooth = self.tooth
        ideal = gear_sizes.best_pin(tooth)
        if given := self.keys.pin_diameter:
            touches = gear_sizes.on_flank(tooth, gear_sizes.pin_roll(tooth, given))
            need(touches, "pin_diameter", given, f"does not touch the involutes. Use about {ideal:g}.")
            return given
        usable = [pin for pin in self.sizes.pins if gear_sizes.on_flank(tooth, gear_sizes.pin_roll(tooth, pin))]
        return next((pin for pin in usable if pin >= ideal), usable[-1] if usable else ideal)

    def over_pins(self, thickness: float) -> float:
        """Or between them, in a hub, at another arc on the pitch circle."""
        return gear_sizes.over_pins(replace(self.tooth, thickness=thickness), self.pin)

    def verify(self) -> None:
        """Refuse keys that give no teeth."""
        assert self.tooth and self.pin

    def feature(self, low: float, high: float, name: str = "spline", **more: Any) -> SplineTeeth:
        """Between two heights. Its `name` also stands before those of its checks."""
        spline = replace(self, length=high - low)
        return SplineTeeth(
            name=name,
            label=name,
            tooth=self.tooth,
            sizes=spline.sizes,
            low=low,
            width=high - low,
            span_teeth=gear_sizes.best_span_teeth(self.tooth),
            pin=self.pin,
            shift=0.0,
            **more,
        )

    def size(self, sheet: Sheet) -> None:
        """Its diameters, its limits and its size over pins."""
        sizes = self.sizes
        tooth = self.tooth
        standard = self.keys.named.standard
        step = sheet.following(standard).step
        geometry = sheet.following(sources.INVOLUTE).step
        step("designation", sizes.designation, "", "in the standard's own form")
        step("module", sizes.module, "mm", "from the designation")
        step("teeth", sizes.teeth, "", "from the designation")
        step("pressure_angle", sizes.pressure_angle, "°", "from the designation")
        diameter = geometry("pitch_diameter", 2 * tooth.radius, "mm", "m z", m=sizes.module, z=sizes.teeth)
        geometry("base_diameter", 2 * tooth.base_radius, "mm", "d cos α", d=diameter, α=sizes.pressure_angle)
        for circle, limits in (("tip", sizes.tip_limits), ("root", sizes.root_limits)):
            nominal = step(f"{circle}_diameter", getattr(sizes, f"{circle}_diameter"), "mm", "nominal, as modelled")
            step(f"{circle}_diameter_limits", [nominal + limit for limit in limits], "mm", "the least and the greatest")
        step("form_diameter", sizes.form_diameter, "mm", "as far as the involute must reach")
        rule = "the standard's, or the most that keeps the involute whole"
        sheet.following(sources.MODEL).step("root_radius", tooth.cutter_round, "mm", rule)
        arc = "space_width" if self.is_internal else "thickness"
        step(arc, sizes.thickness, "mm", "the nominal arc on the pitch circle, as modelled")
        step(f"actual_{arc}_limits", sizes.actual, "mm", "of each tooth by itself")
        step(f"effective_{arc}_limits", sizes.effective, "mm", "of all teeth together, as a gauge finds them")
        geometry("pin_diameter", self.pin, "mm", "given, or the standard's, or a usual one that touches mid-flank")
        where = "between" if self.is_internal else "over"
        geometry("over_pins", self.over_pins(sizes.thickness), "mm", f"{where} two pins, as modelled")
        geometry("over_pins_limits", [self.over_pins(each) for each in sizes.actual], "mm", "at the actual limits")
        self._remark(sheet)

    def _remark(self, sheet: Sheet) -> None:
        named = self.keys.named
        names_own, names_mate = (named.names_hub, named.names_shaft)[:: 1 if self.is_internal else -1]
        if names_mate and not names_own:
            own, other = ("hub", "shaft") if self.is_internal else ("shaft", "hub")
            sheet.remark(
                f"The designation is a {other}'s, so this is the {own} that fits it: {self.sizes.designation}."
            )
        if not named.given_class(is_internal=self.is_internal) and not self.keys.least_thickness:
            usual = named.usual_class(is_internal=self.is_internal)
            sheet.remark(f"The designation gives this member no class, so its limits are those of the usual {usual}.")
        sizes = self.sizes
        own_class = named.given_class(is_internal=self.is_internal)
        if own_class not in self.keys.designation.replace(" ", ""):
            sheet.remark(
                f"The class is read as {own_class}, since a hub's has a capital letter and a shaft's a small one."
            )
        if not self.keys.least_thickness:
            sheet.remark(
                f"The limits are from a second-hand copy of {named.standard}'s tables. To set them from your own, give "
                "least_thickness and greatest_thickness."
            )
        least, greatest = sizes.actual
        outside = f"the arc {sizes.thickness:.3f}, where the limits are {least:.3f} to {greatest:.3f}"
        if sizes.tip_limits[0] > 0:
            outside += f", and the tips Ø{sizes.tip_diameter:.3f}, where the least is Ø{sizes.tip_diameter + sizes.tip_limits[0]:.3f}"
        if not self.keys.clearance:
            sheet.remark(f"The solid is nominal: it has {outside}. To cut straight from the file, give a clearance.")
        if not gear_sizes.pin_seats(self.tooth, self.pin):
            sheet.remark("Whole pins would touch the roots. Measure with flattened ones.")

    def check_flanks(self, sheet: Sheet, torque: float, strength: float, safety: float) -> None:
        """As a joint with the mate that its standard gives it."""
        members = self.sizes, self._standards(is_internal=not self.is_internal)
        check_flanks(sheet, members, self.length, torque, strength, safety)
