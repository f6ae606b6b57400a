"""Every size of the finished part, as it is predicted and as its drawing limits it."""

from dataclasses import dataclass, replace
from math import cos, inf, tau

import numpy as np

from geargen.geometry.teeth import die_correction, gear_sizes
from geargen.geometry.teeth.tooth import Tooth
from geargen.kinds.tooling.growth import drawn_sizes, tool_sizes
from geargen.kinds.tooling.methods import Corrector
from geargen.model.assembly import Assembly, Instance
from geargen.model.dimension import Dimension
from geargen.model.sheet import Sheet
from geargen.model.tolerancing.teeth import ToothLimits
from geargen.parts.gears.gear import CutGear
from geargen.parts.tooling.growth import AS_RADIAL, MEASURED, STARTING_VALUE, Growth
from geargen.standards.flank_tolerances import flank_tolerances

# In mm: a part is aimed at its nominal size, which is often one of its limits. So much past a limit is still on it.
_ON_THE_LIMIT = 1e-3
_NO_DATA = "not corrected, for want of data"


@dataclass(frozen=True, kw_only=True)
class Size:
    """In mm. Without a `basis` it was not corrected, and is not predicted. A starting value may be off by `doubt`."""

    name: str
    drawn: float
    limits: tuple[float, float]
    tool: float
    predicted: float
    basis: str
    doubt: float = 0.0

    @property
    def is_outside(self) -> bool:
        """Of its limits, as it is predicted."""
        return (
            bool(self.basis) and not self.limits[0] - _ON_THE_LIMIT <= self.predicted <= self.limits[1] + _ON_THE_LIMIT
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
            "give_or_take": self.doubt or None,
            "corrected": bool(self.basis),
            "rests_on": self.basis or _NO_DATA,
        }


def _radial_basis(growth: Growth, name: str = "") -> str:
    if growth.radial_basis == MEASURED:
        return "its own measured size" if name in growth.own else "the growth of the measured diameters"
    return {STARTING_VALUE: STARTING_VALUE, "": ""}.get(growth.radial_basis, "the given growth")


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


def _plain_sizes(corrector: Corrector) -> list[Size]:
    gear = corrector.data.gear
    growth = corrector.growth
    on_drawing = gear.part("gear").dimensions
    names = {
        "tip_diameter": "tip diameter",
        "bore": "bore",
        "hub_diameter": "diameter of hub",
        "outer_diameter": "diameter of outside",
    }
    tool = tool_sizes(gear, corrector.corrected)
    sizes = []
    for key, drawn in drawn_sizes(gear).items():
        if key != "width":
            size = on_drawing.get(names.get(key, ""), Dimension(drawn))
            sizes.append(
                _grown(key.replace("_", " "), size, tool[key], growth.of(key), _radial_basis(growth, key), growth.doubt)
            )
    for name in ("keyway width", "bore, across keyway or flat"):
        if across := on_drawing.get(name):
            factor = growth.of("bore")
            sizes.append(_grown(name, across, across.nominal / factor, factor, _radial_basis(growth), growth.doubt))
    doubt = growth.doubt if growth.axial_basis == AS_RADIAL else 0.0
    for name, length in (("width", gear.width), ("hub length", gear.hub and gear.hub.length)):
        if length:
            sizes.append(
                _grown(name, Dimension(length), length / growth.axial, growth.axial, _axial_basis(growth), doubt)
            )
    return sizes


def _thickness_basis(corrector: Corrector) -> str:
    if corrector.corrected.knows_thickness:
        return "the measured thickness"
    if corrector.splits_the_error:
        return "an assumed shape of error"
    is_kept = {"span", "over_pins"} & set(corrector.start.evidence)
    return "the thickness that was measured before" if is_kept else _radial_basis(corrector.growth)


def _thickness_sizes(corrector: Corrector) -> list[Size]:
    """The span and the size over pins."""
    gear = corrector.data.gear
    tooth = gear.tooth
    found = corrector.corrected
    allowances = ToothLimits(Assembly(instances=[Instance("gear", gear.part("gear"))])).allowances(
        "gear", gear.toothing
    )
    # A tool has its metal on the other side, so its pins would lie elsewhere. Its size is given as if it were a gear.
    as_a_gear = replace(found.cavity, is_cavity=False)

    def thicker(added: float) -> Tooth:
        return replace(tooth, thickness=tooth.thickness + tooth.sign * added)

    def predicted_at(roll: float) -> Tooth:
        both = float(found.after(np.array(roll), 0) + found.after(np.array(roll), 1))
        return thicker(both * cos(tooth.base_helix_angle) / cos(tooth.pressure_angle))

    gauges = {
        f"span over {gear.span_teeth}": (
            lambda each: gear_sizes.span(each, gear.span_teeth),
            gear_sizes.span_roll(tooth, gear.span_teeth),
        ),
        f"over pins Ø{gear.pin_diameter:g}": (
            lambda each: gear_sizes.over_pins(each, gear.pin_diameter),
            gear_sizes.pin_roll(tooth, gear.pin_diameter),
        ),
    }
    grown = die_correction.rescaled(tooth, 1 + corrector.growth.doubt, tooth.twist)
    sizes = []
    for name, (gauge, roll) in gauges.items():
        least, most = sorted(gauge(thicker(allowance)) for allowance in allowances)
        doubt = abs(gauge(grown) - gauge(tooth)) if corrector.growth.doubt and not found.knows_thickness else 0.0
        basis = _thickness_basis(corrector)
        sizes.append(
            Size(
                name=name,
                drawn=gauge(tooth),
                limits=(least, most),
                tool=gauge(as_a_gear),
                predicted=gauge(predicted_at(roll)),
                basis=basis,
                doubt=doubt,
            )
        )
    return sizes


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
    sizes = [*_plain_sizes(corrector), *_thickness_sizes(corrector)]
    sizes += [_lead_size(corrector)] if gear.helix_angle else []
    sheet.table("part_sizes", "The finished part, as predicted, in mm", [size.row for size in sizes])
    if unknown := [size.name for size in sizes if not size.basis]:
        _remark_on_the_uncorrected(sheet, corrector, unknown, gear)
    # Only a measured thickness can leave a size outside its limits: every other is corrected by what predicts it.
    if corrector.corrected.knows_thickness:
        outside = [size.name for size in sizes if size.is_outside]
        advice = f"This correction leaves {', '.join(outside)} outside the limits. Use method fit with free_form."
        sheet.check("predicted sizes outside their limits", len(outside), most=0, warn=True, advice=advice)
