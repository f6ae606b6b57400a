"""The ways to a cavity. Each first takes out the growth, and then only what that leaves of the measured error."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import cos, radians
from statistics import fmean

import numpy as np

from geargen.geometry.numeric import Array, root
from geargen.geometry.teeth import die_correction as correction
from geargen.geometry.teeth import gear_sizes
from geargen.geometry.teeth.die_correction import Deviation, Smooth, difference
from geargen.geometry.teeth.tooth import Tooth
from geargen.kinds.tooling.aim import THICKNESS, Aim, form_of
from geargen.kinds.tooling.data import SIDES, Data, Trace
from geargen.kinds.tooling.growth import growth_of, regrown
from geargen.kinds.tooling.keys import HIGHEST_DEGREE
from geargen.kinds.tooling.lead import TRACED, LeadError, lead_error
from geargen.kinds.tooling.rounds import Round
from geargen.kinds.tooling.scatter import doubt_of_mean, doubt_of_traces, supported_degree
from geargen.parts.tooling.growth import MEASURED, Growth
from geargen.reading.spec import need

# In mm: a cavity whose flank lies further than this from where its growth puts it has had its thickness corrected.
_OWN_THICKNESS = 1e-4
# The keys that hold one measured figure each, beside the sizes.
_FIGURES = "span", "over_pins", "profile_error", "helix_error"


@dataclass(frozen=True, kw_only=True)
class Slope:
    """The profile's slope from the form circle to the tip, in µm along the normal, and how much of it is growth."""

    measured: float
    explained: float | None = None

    @property
    def rest(self) -> float:
        """What is left for the flanks' own correction."""
        return self.measured - (self.explained or 0.0)


@dataclass(frozen=True, kw_only=True)
class Corrected(Round):
    """`before` and `after` are the finished part's deviations, from the last tool and from this one.

    The flanks' own correction is `size` µm from end to end, and its readings leave a `doubt` of so many µm.
    Traces were smoothed by a polynomial of that `degree`.
    """

    before: Deviation
    after: Deviation
    slope: Slope | None = None
    size: float = 0.0
    doubt: float | None = None
    degree: int | None = None
    knows_thickness: bool = False


def _summed(first: Deviation, second: Deviation, sign: int = 1) -> Deviation:
    return lambda rolls, side: first(rolls, side) + sign * second(rolls, side)


def _on_both(deviation: Deviation, roll: float) -> float:
    return float(deviation(np.array(roll), 0) + deviation(np.array(roll), 1)) / 2


@dataclass(frozen=True)
class Corrector:
    """One round. `start` is the tool that made the parts of which `data` was measured."""

    aim: Aim
    data: Data
    start: Round

    @property
    def _tooth(self) -> Tooth:
        """That which is aimed at."""
        return self.aim.gear.tooth

    @cached_property
    def _rolls(self) -> Array:
        return correction.active_rolls(self._tooth)

    @cached_property
    def _reference_roll(self) -> float:
        """On the reference circle, or as near it as the flank comes."""
        return float(np.clip(self._tooth.roll_at(2 * self._tooth.radius), self._rolls[0], self._rolls[-1]))

    @cached_property
    def growth(self) -> Growth:
        return growth_of(self.data.keys, self.start)

    @cached_property
    def _scale(self) -> float:
        """By which cavities are grown to be compared. A round that learns nothing of the growth compares them as cut."""
        return 1.0 if self.growth == self.start.growth and self.data.keys.previous else self.growth.radial

    def _part_of(self, cavity: Tooth) -> Deviation:
        return difference(cavity, self._tooth, self._scale)

    @cached_property
    def _base(self) -> Tooth:
        """The rack that takes out the growth. A thickness that an earlier round corrected stays as it comes out."""
        base = regrown(self._tooth, self.start, self.growth)
        roll = self._reference_roll
        aimed_before = replace(self._tooth, thickness=self.start.aimed[THICKNESS])
        off = _on_both(difference(self.start.rack, aimed_before, self.start.growth.radial), roll)
        if base is not self.start.rack and self.data.keys.previous and abs(off) > _OWN_THICKNESS:
            lost = _on_both(self._part_of(self.start.rack), roll) - _on_both(self._part_of(base), roll)
            base = self._thickened(base, lost)
        wanted = _on_both(difference(self._tooth, aimed_before), roll)
        return self._thickened(base, wanted) if abs(wanted) > _OWN_THICKNESS else base

    def _thickened(self, rack: Tooth, added: float) -> Tooth:
        """So that the part gets `added` more metal on each flank."""
        return correction.with_rack(
            rack, added / self._scale * cos(rack.base_helix_angle) / cos(rack.pressure_angle), 0
        )

    @cached_property
    def _of_growth(self) -> Deviation:
        """What the growth explains of the measured part's deviation."""
        return _summed(self._part_of(self.start.rack), self._part_of(self._base), -1)

    @cached_property
    def lead(self) -> LeadError | None:
        return lead_error(self.data)

    @property
    def helix_error(self) -> float | None:
        """In µm, if it is to be corrected. A spur die stays straight unless `helix_error` says otherwise."""
        is_traced = self.lead and self.lead.quantity == TRACED and self._tooth.helix_angle
        traced = self.lead.helix if self.lead and is_traced else None
        return traced if self.data.keys.helix_error is None else self.data.keys.helix_error

    @property
    def _extra_twist(self) -> float:
        """Of the measured part over the drawing's: as it was measured, or else as the growth leaves it."""
        if self.helix_error is None:
            return (self.start.rack.twist - self._base.twist) / self.growth.axial
        return self.helix_error / 1000 / (self._tooth.base_radius * self.data.gear.width)

    @property
    def _twist(self) -> float:
        """Of the new cavity. Beside the growth's percentages alone, a given `helix_error` is what they leave."""
        keys = self.data.keys
        if self.helix_error is None:
            return self._base.twist
        if keys.method == "growth" and keys.helix_error is not None and not (keys.sizes or keys.previous):
            return self._base.twist - self._extra_twist
        return self.start.rack.twist - self._extra_twist * (1.0 if self._scale == 1 else self.growth.axial)

    @property
    def twist_left(self) -> float:
        """By which the new cavity's parts should twist more than the drawing's."""
        return self._extra_twist + (self._twist - self.start.rack.twist) / self.growth.axial

    @cached_property
    def _thickness(self) -> tuple[float, float] | None:
        """A roll length, and the mean deviation of both flanks there, from a span or pin reading."""
        gear = self.data.gear
        keys = self.data.keys
        tooth = self._tooth
        # The part is first taken as the growth alone leaves it, since its size and its helix change what a gauge reads.
        if self._scale != 1:
            tooth = correction.rescaled(
                tooth, self.growth.radial / self.start.growth.radial, tooth.twist + self._extra_twist
            )
        if keys.span:
            name = "span"
            roll = gear_sizes.span_roll(tooth, gear.span_teeth)
            found = tooth.sign * (keys.span - gear_sizes.span(tooth, gear.span_teeth)) / 2
        elif keys.over_pins:
            name = "over_pins"
            roll = gear_sizes.pin_roll(tooth, gear.pin_diameter)

            def miss(added: float) -> float:
                return gear_sizes.over_pins(correction.with_rack(tooth, added, 0), gear.pin_diameter) - (
                    keys.over_pins or 0
                )

            found = root(miss, -tooth.module / 5, tooth.module / 5) * cos(tooth.pressure_angle)
        else:
            return None
        found /= cos(tooth.base_helix_angle)
        reason = f"is far from the gear's {getattr(gear, name):.4f}. Check gear.span_teeth or gear.pin_diameter."
        need(abs(found) < 0.15 * tooth.module, f"correction.{name}", getattr(keys, name), reason)
        roll = self._tooth.roll_at(tooth.diameter_at(roll))
        return roll, found * self._tooth.base_radius / tooth.base_radius + _on_both(
            difference(tooth, self._tooth), roll
        )

    def _levelled(self, shape: Deviation) -> Deviation:
        """A shape has no zero of its own. It gets that of the measured thickness, or else that of the growth."""
        roll, level = self._thickness or (self._reference_roll, _on_both(self._of_growth, self._reference_roll))
        return lambda rolls, side: shape(rolls, side) - shape(np.array(roll), side) + level

    def _slope_of(self, deviation: Deviation) -> float:
        """As a tester finds it, from the form circle to the tip; in µm along the normal."""
        form, tip = self.data.gear.tooth.active_rolls
        both = (deviation(self._rolls, 0) + deviation(self._rolls, 1)) / 2
        return 1000 * (tip - form) * float(np.polyfit(self._rolls, both, 1)[0]) * cos(self._tooth.base_helix_angle)

    def _best_rack(self, wanted: Deviation, key: str, value: float | None) -> Tooth:
        is_held = not (self._thickness or self.data.keys.absolute)
        rack = correction.best_rack(self._base, self._tooth, wanted, self._rolls, is_held, self._scale)
        turned = abs(rack.pressure_angle - self._base.pressure_angle)
        reason = "would change the pressure angle by 5° or more. Is the unit right?"
        need(turned < 0.999 * correction.LARGEST_TURN, key, value, reason)
        return rack

    def _measured_slope(self) -> tuple[float, float | None]:
        """In µm, with its doubt."""
        keys = self.data.keys
        if keys.profile_error is not None:
            return keys.profile_error, None
        _, slopes = self.data.slopes
        has_totals = self.data.singles("profile total")
        reason = f"has no {keys.measured_stage} profile errors for this {keys.lot[0]}."
        if has_totals:
            reason = "has only the total profile deviation Fα, which has no sign. Add fHα, or give profile_error."
        need(slopes, "correction.measurements", keys.measurements or keys.traces, reason)
        return fmean(slopes), doubt_of_mean(slopes)

    @property
    def splits_the_error(self) -> bool:
        """The method is the rack's, and one slope is all that it knows."""
        keys = self.data.keys
        return keys.method == "rack" and not (self.growth.radial_basis or keys.previous or self._thickness)

    def _by_split(self) -> Corrected:
        """Half of the error at the tip is taken off by a thinner tooth, and half by the pressure angle."""
        tooth = self._tooth
        error, doubt = self._measured_slope()
        reason = "leaves the tip too near the reference circle to tilt the flank about it. Use another method."
        height = tooth.sign * (tooth.tip_diameter / 2 - tooth.radius)
        need(height > 0.1 * tooth.module, "gear.shift", self.data.gear.shift, reason)
        b0, angle = correction.rack_split(tooth, error / 1000)
        per_b0, per_degree = self.data.keys.sensitivities
        b0 = -error / 2000 / per_b0 if per_b0 else b0
        angle = radians(error / 2 / per_degree) if per_degree else angle
        reason = "would change the pressure angle by 5° or more. Is it in µm?"
        need(abs(angle) < 0.999 * correction.LARGEST_TURN, "correction.profile_error", error, reason)
        rack = correction.with_rack(tooth, b0, angle)
        before = correction.split_error(tooth, error / 1000)
        after = _summed(before, difference(rack, tooth))
        return Corrected(
            rack=rack, before=before, after=after, slope=Slope(measured=error), size=abs(error), doubt=doubt
        )

    def _by_slope(self) -> Corrected:
        """What the growth leaves of the slope is taken out by the pressure angle alone, since it tells no thickness."""
        error, doubt = self._measured_slope()
        slope = Slope(measured=error, explained=self._slope_of(self._of_growth))
        form, tip = self.data.gear.tooth.active_rolls
        per_roll = slope.rest / 1000 / cos(self._tooth.base_helix_angle) / (tip - form)
        before = self._levelled(_summed(self._of_growth, lambda rolls, _: per_roll * rolls))
        wanted = _summed(self._part_of(self.start.rack), before, -1)
        rack = self._best_rack(wanted, "correction.profile_error", error)
        after = _summed(self._part_of(rack), wanted, -1)
        return Corrected(
            rack=rack,
            forms=self.start.forms,
            before=before,
            after=after,
            slope=slope,
            size=abs(slope.rest),
            doubt=doubt,
        )

    def _by_growth(self) -> Corrected:
        """The cavity is the finished gear less its growth, and less what a measured thickness still has too much."""
        before = self._levelled(self._of_growth) if self._thickness else self._of_growth
        wanted = _summed(self._part_of(self.start.rack), before, -1)
        rack = self._base
        if self._thickness:
            rack = self._thickened(rack, _on_both(_summed(wanted, self._part_of(rack), -1), self._thickness[0]))
        return Corrected(
            rack=rack, forms=self.start.forms, before=before, after=_summed(self._part_of(rack), wanted, -1)
        )

    def _beyond_growth(self, trace: Trace, side: int) -> Trace:
        """A trace less what the growth explains. Where the growth has moved the fillet into it, it is cut short."""
        rolls, deviations = trace
        if self.growth.radial != self.start.growth.radial:
            form = self._tooth.roll_at(self.growth.radial * self.start.rack.form_diameter)
            on_involute = self._tooth.sign * (rolls - form) >= 0
            if len(set(rolls[on_involute])) >= self.data.keys.degree + 2:
                rolls = rolls[on_involute]
                deviations = deviations[on_involute]
        return rolls, deviations - self._of_growth(rolls, side)

    def _traces(self, side: int) -> list[Trace]:
        """Those of one flank, beyond the growth."""
        keys = self.data.keys
        rolls = self._rolls
        traces = self.data.traces("profile", side, least=keys.degree + 2)
        reason = (
            f"has no {keys.measured_stage} profile trace of the {SIDES[side]} flank. Traces need a roll_length, "
            'roll_angle or diameter column; for single values, use method = "rack".'
        )
        need(traces, "correction.traces", None, reason)
        covered = np.ptp(np.concatenate([positions for positions, _ in traces]))
        reason = (
            f"cover less than half of the {SIDES[side]} flank's active roll length, {rolls[0]:.3f} to {rolls[-1]:.3f}."
        )
        need(covered > np.ptp(rolls) / 2, "correction.traces", None, reason)
        return [self._beyond_growth(trace, side) for trace in traces]

    def _degree_for(self, flanks: list[list[Trace]]) -> int:
        """A free form beside the growth takes as high a degree as the traces bear out, unless one is given."""
        keys = self.data.keys
        is_beside_growth = keys.sizes or keys.planned_growth.radial_basis or self.growth.radial_basis == MEASURED
        if "degree" in keys.model_fields_set or not (keys.free_form and is_beside_growth):
            return keys.degree
        return max(supported_degree(traces, keys.degree, HIGHEST_DEGREE, keys.absolute) for traces in flanks)

    def _by_fit(self) -> Corrected:
        """The rack, and if asked a free form, that best answer the traces."""
        keys = self.data.keys
        flanks = [self._traces(side) for side in (0, 1)]
        degree = self._degree_for(flanks)
        rests = [Smooth.through(traces, degree, keys.absolute) for traces in flanks]
        traced = _summed(self._of_growth, lambda rolls, side: np.asarray(rests[side](rolls)))
        from_drawing = difference(self.aim.drawing.tooth, self._tooth)
        before = _summed(traced, from_drawing) if keys.absolute else self._levelled(traced)
        wanted = _summed(self._part_of(self.start.cavity), before, -1)
        rack = self._best_rack(wanted, "correction.traces", None)
        forms = []
        if keys.free_form:
            forms = correction.what_remains(rack, self._tooth, wanted, self._rolls, degree + 2, self._scale)
        doubts = [doubt_of_traces(traces, degree if keys.free_form else 1, degree, keys.absolute) for traces in flanks]
        return Corrected(
            rack=rack,
            forms=forms,
            before=before,
            after=_summed(self._part_of(correction.with_free_form(rack, forms)), wanted, -1),
            slope=Slope(measured=self._slope_of(before), explained=self._slope_of(self._of_growth)),
            size=1000 * max(float(np.ptp(rest(self._rolls))) for rest in rests),
            doubt=1000 * max(doubts),
            degree=degree,
        )

    @cached_property
    def corrected(self) -> Corrected:
        """By the method of the keys."""
        keys = self.data.keys
        by_rack = self._by_split if self.splits_the_error else self._by_slope
        found = {"rack": by_rack, "fit": self._by_fit}.get(keys.method, self._by_growth)()
        rack = found.rack if found.rack.twist == self._twist else correction.rescaled(found.rack, 1, self._twist)
        figures = {name: size for name in _FIGURES if (size := getattr(keys, name))}
        readings = {"readings": self.data.digest} if self.data.digest else {}
        return replace(
            found,
            rack=rack,
            growth=self.growth,
            aimed=self.aim.sizes,
            form=form_of(self.aim.drawing),
            evidence=keys.sizes | figures | readings,
            knows_thickness=bool(self._thickness or keys.absolute),
        )
