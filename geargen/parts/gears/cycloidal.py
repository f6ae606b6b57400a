"""A gear with cycloidal teeth, as clocks and instruments have."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import degrees, pi, sin
from typing import Annotated, Any

import numpy as np

from geargen.geometry.numeric import round_down, round_up
from geargen.geometry.teeth.cycloidal import CycloidalTooth
from geargen.model.features.teeth import CycloidalTeeth
from geargen.model.idle import Idle, because
from geargen.model.part import BLUE, Part
from geargen.model.sheet import Series, Sheet
from geargen.parts.gears.body import GearBody
from geargen.parts.gears.cutting import module_of
from geargen.parts.gears.idle import idle_on_gear
from geargen.parts.gears.keys import GearKeys
from geargen.reading.spec import Length, Spec, choice, key, need
from geargen.standards import sources

_FORMS = choice("involute", "cycloidal", cycloid="cycloidal", epicycloidal="cycloidal", clock="cycloidal")
_FEWEST_TEETH = 5
# Clockmakers' proportions, in modules, from memory of BS 978-2: the leaves of a pinion of up to 10 and of more, their
# addendum, and the clearance. A wheel's teeth rise to this share of their point.
_THIN_LEAVES = 10
_LEAF_THICKNESSES = 1.05, 1.25
_LEAF_ADDENDUM = 0.625
_CLEARANCE = 0.4
_OF_THE_POINT = 0.95
_TALLEST = 1.7
# A gear of fewer teeth than this and than its mate is a clock's pinion.
_MOST_LEAVES = 20
# An interchangeable set has radial flanks on a gear of so many teeth.
_BASE_OF_A_SET = 12
_USUAL_FILLET = 0.3
_ONLY_INVOLUTE = "internal", "helix_angle", "herringbone", "gap", "shift", "shaft", "tip_radius"
_NO_MODIFICATIONS = "tip_relief", "profile_crowning", "lead_crowning"


class CycloidalKeys(Spec):
    """The form of the teeth."""

    tooth_form: Annotated[str, _FORMS[0], _FORMS[1]] | None = key(
        None, "The curve of the flanks. Left out, it is the involute. Clocks and instruments have cycloidal teeth."
    )
    rolling_circle: Length | None = key(
        None,
        "Diameter of the one circle that traces all cycloidal faces and flanks, so that any two gears of a set mesh. "
        "Left out, a pair gets radial flanks as in a clock, and a gear without a mate a circle of 6 modules.",
        gt=0,
    )

    @property
    def is_cycloidal(self) -> bool:
        return self.tooth_form == "cycloidal"

    def idle_form_keys(self) -> Idle:
        """Those that only cycloidal teeth have."""
        return {} if self.is_cycloidal else because("the teeth are involutes", "rolling_circle")


@dataclass(frozen=True)
class CycloidalGear:
    """With `mate_teeth` and no `rolling_circle` it is a clock's: its flanks are radial, and so are its mate's.

    `mate_addendum` is in modules, where the mate has other than the usual one.
    """

    keys: GearKeys
    rolling_circle: float | None = None
    mate_teeth: int | None = None
    mate_addendum: float | None = None

    @property
    def teeth(self) -> int:
        """Their number."""
        need(self.keys.given_teeth, "teeth", None, "is missing. Give the number of teeth.")
        count = self.keys.given_teeth or 0
        need(count >= _FEWEST_TEETH, "teeth", count, f"is too few for cycloidal teeth. Use at least {_FEWEST_TEETH}.")
        return count

    @property
    def _is_a_clocks(self) -> bool:
        return bool(self.mate_teeth) and not self.rolling_circle

    @property
    def _has_leaves(self) -> bool:
        return self._is_a_clocks and self.teeth < min(self.mate_teeth or 0, _MOST_LEAVES)

    @cached_property
    def _without_roots(self) -> CycloidalTooth:
        """With its thickness and its tips, which its mate's roots must clear."""
        keys = self.keys
        module = module_of(keys)
        diameter = module * self.teeth
        of_a_set = self.rolling_circle or min(_BASE_OF_A_SET * module, diameter) / 2
        most = round_down(diameter / 2, 0.001)
        reason = f"is more than half the pitch diameter, which undercuts the teeth. Use at most {most:g}."
        need(of_a_set <= diameter / 2 + 1e-9, "rolling_circle", of_a_set, reason)
        thickness = pi * module / 2 - keys.thinning
        if self._has_leaves and "thinning" not in keys.model_fields_set:
            thickness = module * _LEAF_THICKNESSES[self.teeth > _THIN_LEAVES]
        need(thickness > module / 2, "thinning", keys.thinning, f"leaves too thin a tooth. Use at most {module:g}.")
        tooth = CycloidalTooth(
            module=module,
            teeth=self.teeth,
            helix_angle=0.0,
            thickness=thickness,
            tip_diameter=diameter,
            root_diameter=diameter,
            face_circle=module * (self.mate_teeth or 0) / 2 if self._is_a_clocks else of_a_set,
            flank_circle=diameter / 2 if self._is_a_clocks else of_a_set,
            fillet=0.0,
        )
        point = (tooth.pointed_diameter - diameter) / 2 / module
        usual = _LEAF_ADDENDUM if self._has_leaves else _TALLEST if self._is_a_clocks else 1.0
        addendum = keys.addendum if "addendum" in keys.model_fields_set else min(usual, _OF_THE_POINT * point)
        tip = keys.given_tip_diameter or diameter + 2 * module * addendum
        most = round_down(0.99 * point, 0.001)
        name, given, limit = "addendum", addendum, most
        if keys.given_tip_diameter:
            name, given, limit = "tip_diameter", tip, round_down(diameter + 2 * module * most, 0.001)
        need(given <= limit, name, given, f"makes the teeth pointed. Use at most {limit:g}.")
        need(tip > diameter + 0.1 * module, name, given, "leaves the teeth no faces above the pitch circle. Use more.")
        return replace(tooth, tip_diameter=tip)

    @property
    def addendum(self) -> float:
        """In modules."""
        tooth = self._without_roots
        return (tooth.tip_diameter / 2 - tooth.radius) / tooth.module

    @property
    def _mates_addendum(self) -> float:
        if self.mate_addendum is not None or not self._is_a_clocks:
            return self.mate_addendum or 1.0
        sizes: dict[str, Any] = {"module": module_of(self.keys), "teeth": self.mate_teeth}
        mate = GearKeys(**sizes)
        return CycloidalGear(mate, mate_teeth=self.teeth).addendum

    @cached_property
    def tooth(self) -> CycloidalTooth:
        """With roots that clear its mate's tips."""
        keys = self.keys
        tooth = self._without_roots
        module = tooth.module
        mates = self._mates_addendum
        usual = round_up(mates + _CLEARANCE, 0.001) if self._is_a_clocks else max(keys.dedendum, mates + 0.25)
        dedendum = keys.dedendum if "dedendum" in keys.model_fields_set else usual
        deepest = round_down(min(0.9 * tooth.flank_circle, 0.8 * tooth.radius) / module, 0.01)
        name = (
            "dedendum" if "dedendum" in keys.model_fields_set else "rolling_circle" if self.rolling_circle else "teeth"
        )
        reason = f"leaves flanks that cannot reach the roots. Use a dedendum of at most {deepest:g}, more teeth or a larger rolling_circle."
        need(dedendum <= deepest, name, None, reason)
        tooth = replace(tooth, root_diameter=2 * (tooth.radius - dedendum * module))
        most = round_down(tooth.largest_fillet(0.9 * dedendum * module) / module, 0.001)
        need(
            most > 0, name, None, "lets the flanks meet above the roots. Use less dedendum or a larger rolling_circle."
        )
        wanted = keys.root_radius
        need(wanted is None or 0.01 <= wanted <= most, "root_radius", wanted, f"does not fit. Use 0.01 to {most:g}.")
        clear = max(0.8 * (dedendum - mates), 0.05)
        return replace(tooth, fillet=(wanted or round_down(min(_USUAL_FILLET, most, clear), 0.001)) * module)

    @cached_property
    def body(self) -> GearBody:
        """All but the teeth."""
        keys = self.keys
        need(keys.given_width, "width", None, "is missing. Give the face width.")
        teeth = CycloidalTeeth(
            tooth=self.tooth, width=keys.given_width or 0.0, chamfer=keys.tooth_chamfer, tolerance=keys.tolerance
        )
        return GearBody(keys, teeth)

    def verify(self) -> None:
        """Refuse what only involute teeth have, and a body that does not fit."""
        for name in (*_ONLY_INVOLUTE, *_NO_MODIFICATIONS):
            need(not getattr(self.keys, name), name, None, "is not modelled on cycloidal teeth. Leave it out.")
        self.body.verify()

    def size(self, sheet: Sheet) -> None:
        """Its circles, its thickness and its mass."""
        tooth = self.tooth
        module = tooth.module
        given = sheet.following(sources.INPUTS).step
        step = sheet.following(sources.GEOMETRY).step
        own = sheet.following(sources.OWN_RULE).step
        given("module", module, "mm", "given, or 25.4 / diametral_pitch")
        given("teeth", tooth.teeth, "", "given")
        diameter = step("reference_diameter", 2 * tooth.radius, "mm", "m z", m=module, z=tooth.teeth)
        own("face_circle", tooth.face_circle, "mm", "given, or half the mate's pitch diameter, or 6 modules")
        own("flank_circle", tooth.flank_circle, "mm", "given, or half its own pitch diameter, or 6 modules")
        own(
            "tip_diameter",
            tooth.tip_diameter,
            "mm",
            "given, or the usual addendum, and no more than 95 % of the point's",
        )
        own("root_diameter", tooth.root_diameter, "mm", "given, or what clears the mate's tips")
        own("root_radius", tooth.fillet / module, "", "of the fillet, in modules")
        thickness = own(
            "thickness", tooth.thickness, "mm", "half the pitch less any thinning, or a clock pinion's leaf"
        )
        half = thickness / diameter
        rule = "d sin ψ, with ψ half the tooth's angle"
        step("chordal_thickness", diameter * sin(half), "mm", rule, d=diameter, ψ=degrees(half))
        step("tip_thickness", tooth.tip_thickness, "mm", "the arc between the faces, on the tip circle")
        step("neck_thickness", tooth.neck, "mm", "the arc between the flanks, where the fillets start")
        if not (self.mate_teeth or self.rolling_circle):
            advice = (
                f"Its circle is smaller than a larger gear's, so they would jam. Give them rolling_circle = "
                f"{tooth.face_circle:g}, or give each its mate_teeth."
            )
            sheet.check("teeth for the usual circle", tooth.teeth, least=_BASE_OF_A_SET, warn=True, advice=advice)
        if self._has_leaves and "thinning" in self.keys.model_fields_set:
            sheet.remark(
                "With a thinning or a backlash, leaves are half the pitch less that, and not a clock's thin ones."
            )
        self.body.size(sheet)
        sheet.plot("Teeth", "mm", "mm", self._plot, to_scale=True)

    def _plot(self) -> list[Series]:
        tooth = self.tooth
        arc = 1j * tooth.radius * np.exp(1j * np.linspace(-1.6, 1.6, 60) * 2 * pi / tooth.teeth)
        return [
            Series.of("teeth", 1j * tooth.outline.points(periods=(-1, 0, 1))),
            Series.of("pitch circle", arc, "dashed"),
        ]

    def idle_keys(self) -> Idle:
        """Of its own keys."""
        of_involutes = "pressure_angle", "span_teeth", "pin_diameter", "accuracy"
        return idle_on_gear(self.body, self.keys.gear_keys()) | because("the teeth are cycloidal", *of_involutes)

    def part(self, name: str, color: str = BLUE) -> Part:
        """The gear as plain data. Its lower face lies on z = 0."""
        return self.body.part(name, color)
