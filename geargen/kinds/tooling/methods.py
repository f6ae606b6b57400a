"""The three ways to a cavity."""

from collections.abc import Sequence
from contextvars import ContextVar
from dataclasses import dataclass, replace
from math import cos, degrees, radians
from pathlib import Path
from statistics import fmean
from typing import Any

import numpy as np

from geargen.geometry.numeric import Array, root
from geargen.geometry.teeth import die_correction as correction
from geargen.geometry.teeth import gear_sizes
from geargen.geometry.teeth.die_correction import Deviation, Smooth
from geargen.geometry.teeth.rack_cut import RackCutTooth
from geargen.kinds.catalog import load
from geargen.kinds.tooling.data import SIDES, Data
from geargen.model.report import Report
from geargen.model.sheet import Sheet
from geargen.parts.gears.gear import CutGear
from geargen.reading.errors import DesignError
from geargen.reading.spec import need

_ROUNDS: ContextVar[int] = ContextVar("rounds", default=0)
_RECORDED = "module", "thickness", "tip_diameter", "root_diameter", "cutter_round", "topping_round"


@dataclass(frozen=True, kw_only=True)
class Corrected:
    """`rack` is the cavity without its free `forms`. `before` and `after` are the sintered part's deviations.

    `radial` and `axial` are the growth from die to part, where the method knows it.
    """

    rack: RackCutTooth
    before: Deviation
    after: Deviation
    forms: Sequence[Smooth] = ()
    radial: float = 1.0
    axial: float = 1.0
    error: float | None = None
    knows_thickness: bool = True

    @property
    def cavity(self) -> RackCutTooth:
        """With its free forms."""
        return replace(correction.with_free_form(self.rack, self.forms), is_cavity=True)

    def record(self) -> dict[str, Any]:
        """All that a later round needs of this cavity."""
        angles = {name: degrees(getattr(self.rack, name)) for name in ("pressure_angle", "helix_angle")}
        forms = [[form.low, form.high, *form.terms] for form in self.forms]
        sizes = {name: getattr(self.rack, name) for name in _RECORDED}
        return {"teeth": self.rack.teeth, **sizes, **angles, "free_form": forms, "growth": [self.radial, self.axial]}


def tooth_of(gear: CutGear) -> RackCutTooth:
    """A pressed gear is always an external one."""
    assert isinstance(gear.tooth, RackCutTooth)
    return gear.tooth


def _summed(first: Deviation, second: Deviation, sign: int = 1) -> Deviation:
    return lambda rolls, side: first(rolls, side) + sign * second(rolls, side)


def by_rack(gear: CutGear, data: Data) -> Corrected:
    """Half of the error at the tip is taken off by a thinner tooth, and half by the pressure angle."""
    tooth = tooth_of(gear)
    keys = data.keys
    errors = data.errors("profile")
    reason = f'has no {keys.stage} profile errors for this powder. For traces, use method = "fit".'
    need(errors or keys.profile_error is not None, "correction.measurements", keys.measurements, reason)
    error = fmean(errors) if keys.profile_error is None else keys.profile_error
    reason = "leaves the tip too near the reference circle to tilt the flank about it. Use another method."
    need(tooth.tip_diameter / 2 - tooth.radius > 0.1 * tooth.module, "gear.shift", gear.shift, reason)
    b0, angle = correction.rack_split(tooth, error / 1000)
    b0 = -error / 2000 / keys.b0_sensitivity if keys.b0_sensitivity else b0
    angle = radians(error / 2 / keys.angle_sensitivity) if keys.angle_sensitivity else angle
    reason = "would change the pressure angle by 5° or more. Is it in µm?"
    need(abs(angle) < 0.999 * correction.LARGEST_TURN, "correction.profile_error", error, reason)
    rack = correction.with_rack(tooth, b0, angle)
    before = correction.split_error(tooth, error / 1000)
    return Corrected(rack=rack, before=before, after=_summed(before, correction.difference(rack, tooth)), error=error)


def by_growth(gear: CutGear, data: Data) -> Corrected:
    """The cavity is the finished gear, less its springback and its change in sintering."""
    tooth = tooth_of(gear)
    keys = data.keys
    radial = (1 + keys.radial_springback / 100) * (1 + keys.radial_sintering / 100)
    springback = keys.radial_springback if keys.axial_springback is None else keys.axial_springback
    sintering = keys.radial_sintering if keys.axial_sintering is None else keys.axial_sintering
    axial = (1 + springback / 100) * (1 + sintering / 100)
    rack = correction.rescaled(tooth, 1 / radial, tooth.twist * axial)
    before, after = (correction.difference(cavity, tooth, radial) for cavity in (tooth, rack))
    return Corrected(rack=rack, before=before, after=after, radial=radial, axial=axial)


def _previous(tooth: RackCutTooth, path: Path) -> Corrected:
    token = _ROUNDS.set(_ROUNDS.get() + 1)
    try:
        need(_ROUNDS.get() < 12, "", None, "leads back to itself, or through more than 10 dies.")
        if path.suffix.casefold() == ".json":
            results = Report.read(path).results
        else:
            load(path).size(sheet := Sheet())
            results = sheet.results
        kept = results["cavity"]["record"]
        need(
            kept["teeth"] == tooth.teeth and abs(kept["module"] / tooth.module - 1) < 0.3,
            "",
            None,
            "is another gear's die.",
        )
        angles: dict[str, Any] = {name: radians(kept[name]) for name in ("pressure_angle", "helix_angle")}
        rack = replace(tooth, **{name: kept[name] for name in _RECORDED}, **angles)
        forms = [Smooth(low, high, tuple(terms)) for low, high, *terms in kept["free_form"]]
        same = correction.difference(rack, rack)
        return Corrected(
            rack=rack, forms=forms, before=same, after=same, radial=kept["growth"][0], axial=kept["growth"][1]
        )
    except (KeyError, TypeError):
        raise DesignError("correction.previous", f"= {path.name} is not a die's report or design file.") from None
    except DesignError as error:
        reason = error.reason if error.key == "correction.previous" else f"= {path.name}: {error}"
        raise DesignError("correction.previous", reason) from None
    finally:
        _ROUNDS.reset(token)


def _thickness(gear: CutGear, data: Data) -> tuple[float, float] | None:
    """A roll length, and the mean deviation of both flanks there, from a span or pin reading."""
    tooth = tooth_of(gear)
    keys = data.keys
    if keys.span:
        name = "span"
        sized = gear.span
        roll = gear_sizes.span_roll(tooth, gear.span_teeth)
        found = (keys.span - sized) / 2 / cos(tooth.base_helix_angle)
    elif keys.over_pins:
        name = "over_pins"
        sized = gear.over_pins
        roll = gear_sizes.pin_roll(tooth, gear.pin_diameter)

        def miss(added: float) -> float:
            return gear_sizes.over_pins(correction.with_rack(tooth, added, 0), gear.pin_diameter) - (
                keys.over_pins or 0
            )

        found = (
            root(miss, -tooth.module / 5, tooth.module / 5) * cos(tooth.pressure_angle) / cos(tooth.base_helix_angle)
        )
    else:
        return None
    reason = f"is far from the gear's {sized:.4f}. Check gear.span_teeth or gear.pin_diameter."
    need(abs(found) < 0.15 * tooth.module, f"correction.{name}", getattr(keys, name), reason)
    return roll, found


def by_fit(gear: CutGear, data: Data, folder: Path) -> Corrected:
    """The rack, and if asked a free form, that best answer the traces."""
    tooth = tooth_of(gear)
    keys = data.keys
    rolls = correction.active_rolls(tooth_of(gear))
    shapes = []
    for side, flank in enumerate(SIDES):
        traces = data.traces("profile", side, tooth, gear.width)
        reason = (
            f"has no {keys.stage} profile trace of the {flank} flank. Traces need a roll_length or diameter column."
        )
        need(traces, "correction.traces", None, reason)
        shapes.append(Smooth.through(traces, keys.degree, keys.absolute))
        reason = f"cover less than half of the {flank} flank's active roll length, {rolls[0]:.3f} to {rolls[-1]:.3f}."
        need(shapes[-1].high - shapes[-1].low > np.ptp(rolls) / 2, "correction.traces", None, reason)
    known = _thickness(gear, data)
    roll, level = known or (min(max(tooth.roll_at(2 * tooth.radius), rolls[0]), rolls[-1]), 0.0)
    zeros = [0.0 if keys.absolute else level - shape(roll) for shape in shapes]

    def before(at: Array, side: int) -> Array:
        return np.asarray(shapes[side](at) + zeros[side])

    start = Corrected(rack=tooth, before=before, after=before)
    start = _previous(tooth, folder / keys.previous.replace("\\", "/")) if keys.previous else start
    wanted = _summed(correction.difference(start.cavity, tooth), before, -1)
    rack = correction.best_rack(
        start.rack, tooth, wanted, rolls, hold_thickness=not (known or keys.absolute), scale=1.0
    )
    reason = "would change the pressure angle by 5° or more. Are they in µm?"
    need(
        abs(rack.pressure_angle - start.rack.pressure_angle) < 0.999 * correction.LARGEST_TURN,
        "correction.traces",
        None,
        reason,
    )
    forms = correction.what_remains(rack, tooth, wanted, rolls, keys.degree + 2, 1.0) if keys.free_form else []
    after = _summed(correction.difference(correction.with_free_form(rack, forms), tooth), wanted, -1)
    return replace(
        start, rack=rack, forms=forms, before=before, after=after, knows_thickness=bool(known or keys.absolute)
    )


def lead_split(gear: CutGear, data: Data) -> tuple[float, float, bool] | None:
    """Helix error and taper in µm over the width, and whether they come from traces, which alone tell a direction."""
    traces = [data.traces("lead", side, gear.tooth, gear.width) for side in (0, 1)]
    need(
        all(traces) or not any(traces),
        "correction.traces",
        None,
        "has lead traces of one flank only. Taper needs both.",
    )
    if all(traces):
        lines = [Smooth.through(of_flank, 1, absolute=False) for of_flank in traces]
        right, left = (1000 * float(line(gear.width) - line(0.0)) for line in lines)
    elif all(data.errors("lead", (flank,)) for flank in SIDES):
        right, left = (fmean(data.errors("lead", (flank,))) for flank in SIDES)
    else:
        return None
    return (left - right) / 2, (left + right) / 2, all(traces)
