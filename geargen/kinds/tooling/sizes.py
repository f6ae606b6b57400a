"""Every size of the finished part, as it is predicted and as its drawing limits it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from math import cos, inf, tau

import numpy as np

from geargen.geometry.teeth import die_correction, gear_sizes
from geargen.geometry.teeth.tooth import Tooth
from geargen.kinds.tooling.methods import Corrector
from geargen.model.dimension import Dimension
from geargen.model.sheet import Sheet
from geargen.parts.gears.gear import CutGear
from geargen.parts.tooling.growth import AS_RADIAL, MEASURED, STARTING_VALUE, Growth
from geargen.standards.flank_tolerances import flank_tolerances

# In mm: a part is aimed at its nominal size, which is often one of its limits. So much past a limit is still on it.
_ON_THE_LIMIT = 1e-3
_NO_DATA = "not corrected, for want of data"


@dataclass(frozen=True, kw_only=True)
class Size:
    """In mm. Without a `basis` it was not corrected, and is not predicted. A starting value may be off by `doubt`.

    It is predicted for a tool of just its nominal size. The tool's tolerance may add `tool_adds`, which has a sign.
    """

    name: str
    drawn: float
    limits: tuple[float, float]
    tool: float
    predicted: float
    basis: str
    tool_adds: float = 0.0
    doubt: float = 0.0

    @property
    def may_be_outside(self) -> bool:
        """Of its limits, from a tool that is within its own."""
        least, greatest = sorted((self.predicted, self.predicted + self.tool_adds))
        return bool(self.basis) and (
            least < self.limits[0] - _ON_THE_LIMIT or greatest > self.limits[1] + _ON_THE_LIMIT
        )

    @property
    def row(self) -> dict[str, object]:
        """For the report."""
        return {
            "size": self.name,
            "drawing": self.drawn,
            "least": self.limits[0],
            "greatest": self.limits[1],
            "in_the_tool": self.tool,
            "predicted": self.predicted if self.basis else None,
            "tool_may_add": self.tool_adds or None,
            "give_or_take": self.doubt or None,
            "corrected": bool(self.basis),
            "rests_on": self.basis or _NO_DATA,
        }


def _radial_basis(growth: Growth, name: str = "") -> str:
    if name in growth.own:
        return "its own measured size"
    return {MEASURED: "the growth of the measured diameters", STARTING_VALUE: STARTING_VALUE, "": ""}.get(
        growth.radial_basis, "the given growth"
    )


def _axial_basis(growth: Growth) -> str:
    if growth.axial_basis == AS_RADIAL:
        return f"{_radial_basis(growth)}, taken to hold along the axis too"
    return {MEASURED: "the measured width", "": ""}.get(growth.axial_basis, "the given growth")


def _grown(name: str, drawn: Dimension, tool: float, factor: float, basis: str, doubt: float) -> Size:
    lower, upper = drawn.deviations
    limits = drawn.nominal + lower, drawn.nominal + upper
    return Size(
        name=name,
        drawn=drawn.nominal,
        limits=limits,
        tool=tool,
        predicted=tool * factor,
        basis=basis,
        doubt=doubt * tool,
    )


def _diameters(corrector: Corrector) -> list[Size]:
    """With the keyway's or the flat's sizes, which keep their share of the bore."""
    aim = corrector.aim
    growth = corrector.growth
    tool = corrector.corrected.tool_sizes
    sizes = []
    for key in (key for key in tool if key != "width"):
        doubt = 0.0 if key in growth.own else growth.doubt
        size = _grown(
            key.replace("_", " "), aim.dimension(key), tool[key], growth.of(key), _radial_basis(growth, key), doubt
        )
        sizes.append(replace(size, tool_adds=aim.tool_adds(key)))
    for name in ("keyway width", "bore, across keyway or flat"):
        if across := aim.dimensions.get(name):
            in_tool = across.nominal * tool["bore"] / aim.dimension("bore").nominal
            sizes.append(_grown(name, across, in_tool, growth.of("bore"), _radial_basis(growth), growth.doubt))
    return sizes


def _lengths(corrector: Corrector) -> list[Size]:
    gear = corrector.data.gear
    growth = corrector.growth
    doubt = growth.doubt if growth.axial_basis == AS_RADIAL else 0.0
    lengths = {"width": gear.width, "hub length": gear.hub and gear.hub.length}
    return [
        _grown(name, Dimension(length), length / growth.axial, growth.axial, _axial_basis(growth), doubt)
        for name, length in lengths.items()
        if length
    ]


def _thickness_basis(corrector: Corrector) -> str:
    if corrector.corrected.knows_thickness:
        return "the measured thickness"
    if corrector.splits_the_error:
        return "an assumed shape of error"
    is_kept = {"span", "over_pins"} & set(corrector.start.evidence)
    return "the thickness that was measured before" if is_kept else _radial_basis(corrector.growth)


def _thickness_size(corrector: Corrector, name: str, gauge: Callable[[Tooth], float], roll: float) -> Size:
    """The size that a `gauge` reads, which touches the flanks at a `roll` length."""
    aim = corrector.aim
    tooth = aim.drawing.tooth
    found = corrector.corrected

    def thicker(added: float, than: Tooth = tooth) -> float:
        return gauge(replace(than, thickness=than.thickness + than.sign * added))

    least, greatest = sorted(map(thicker, aim.allowances))
    on_both = float(found.after(np.array(roll), 0) + found.after(np.array(roll), 1))
    grown = die_correction.rescaled(tooth, 1 + corrector.growth.doubt, tooth.twist)
    return Size(
        name=name,
        drawn=gauge(tooth),
        limits=(least, greatest),
        # A tool has its metal on the other side, so its pins would lie elsewhere. It is gauged as if it were a gear.
        tool=gauge(replace(found.cavity, is_cavity=False)),
        predicted=thicker(on_both * cos(tooth.base_helix_angle) / cos(tooth.pressure_angle), aim.gear.tooth),
        basis=_thickness_basis(corrector),
        tool_adds=thicker(aim.tool_thickens) - gauge(tooth),
        doubt=abs(gauge(grown) - gauge(tooth)) if corrector.growth.doubt and not found.knows_thickness else 0.0,
    )


def _thickness_sizes(corrector: Corrector) -> list[Size]:
    """The span and the size over pins."""
    gear = corrector.data.gear
    spanned = gear.span_teeth
    pin = gear.pin_diameter
    span = partial(gear_sizes.span, spanned=spanned)
    over_pins = partial(gear_sizes.over_pins, pin=pin)
    return [
        _thickness_size(corrector, f"span over {spanned}", span, gear_sizes.span_roll(gear.tooth, spanned)),
        _thickness_size(corrector, f"over pins Ø{pin:g}", over_pins, gear_sizes.pin_roll(gear.tooth, pin)),
    ]


def _lead_size(corrector: Corrector) -> Size:
    """Its limits are those of the helix's slope."""
    gear = corrector.data.gear
    tooth = gear.tooth
    growth = corrector.growth
    allowed = flank_tolerances(gear.accuracy, gear.module, gear.reference_diameter, gear.width)["helix_slope"]
    slack = allowed / 1000 / (tooth.base_radius * gear.width)
    limits = tau / (abs(tooth.twist) + slack), tau / (abs(tooth.twist) - slack) if abs(tooth.twist) > slack else inf
    basis = "the measured helix" if corrector.helix_error is not None else _axial_basis(growth)
    doubt = growth.doubt * tooth.lead if corrector.helix_error is None and growth.axial_basis == AS_RADIAL else 0.0
    predicted = tau / abs(tooth.twist + corrector.twist_left)
    return Size(
        name="lead",
        drawn=tooth.lead,
        limits=limits,
        tool=corrector.corrected.rack.lead,
        predicted=predicted,
        basis=basis,
        doubt=doubt,
    )


def _remark_on_the_uncorrected(sheet: Sheet, corrector: Corrector, names: list[str], gear: CutGear) -> None:
    found = corrector.corrected
    text = f"Not corrected, for want of data: {', '.join(names)}."
    if found.slope and not (corrector.growth.radial_basis or corrector.data.keys.previous):
        # Growth moves a flank in proportion to its roll length.
        share = gear.tooth.sign * found.slope.measured / 1000 / float(np.diff(gear.tooth.active_rolls)[0])
        text += f" If the slope is all growth, the tip diameter comes out {share * gear.tip_diameter:+.3f} mm off."
    sheet.remark(f"{text} Give the measured tip_diameter, bore and width under correction, or the growth.")


def size_part(sheet: Sheet, corrector: Corrector) -> None:
    """The table of its sizes, and a note on those that nothing is known of."""
    gear = corrector.data.gear
    sizes = [*_diameters(corrector), *_lengths(corrector), *_thickness_sizes(corrector)]
    sizes += [_lead_size(corrector)] if gear.helix_angle else []
    sheet.table("part_sizes", "The finished part, as predicted, in mm", [size.row for size in sizes])
    if unknown := [size.name for size in sizes if not size.basis]:
        _remark_on_the_uncorrected(sheet, corrector, unknown, gear)
    # The thesis's split predicts nothing but the shape that it assumes.
    if any(size.basis for size in sizes) and not corrector.splits_the_error:
        outside = [size.name for size in sizes if size.may_be_outside]
        remedy = (
            "Use method fit with free_form, or wider limits"
            if corrector.aim.at_the_middle
            else 'Set correction.aim = "middle"'
        )
        advice = (
            f"Tools within their own tolerances may leave these outside the limits: {', '.join(outside)}. {remedy}."
        )
        sheet.check("sizes that may leave their limits", len(outside), most=0, warn=True, advice=advice)
