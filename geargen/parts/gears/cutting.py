"""From a gear's keys to the tooth that its cutter leaves, or to the reason why there is none."""

from dataclasses import replace
from itertools import pairwise
from math import atan, ceil, cos, degrees, pi, radians, sin, tan
from typing import Any

import numpy as np

from geargen.geometry.numeric import root, round_down, round_up
from geargen.geometry.outline import ends
from geargen.geometry.teeth.cutter_rounds import USUAL_ROUND
from geargen.geometry.teeth.gear_sizes import tip_thickness
from geargen.geometry.teeth.rack_cut import RackCutTooth, largest_round
from geargen.geometry.teeth.rounding import half_last_digit
from geargen.geometry.teeth.shaper_cut import ShaperCutTooth
from geargen.geometry.teeth.tooth import Relief, Tooth
from geargen.model.features.teeth import InvoluteTeeth
from geargen.parts.gears.keys import GearKeys
from geargen.parts.gears.pitches import module_from
from geargen.reading.errors import DesignError
from geargen.reading.spec import need

# Taking this much (mm) off a full round leaves a land of some 0.02 mm.
_ROUND_FOR_A_LAND = 0.02
MOST_FACES = 20_000
MODIFICATIONS = "tip_relief", "profile_crowning", "lead_crowning"
# In µm for each mm of module: the most that any of them may be.
MOST_MODIFICATION = 30


def module_of(keys: GearKeys) -> float:
    """In mm, from the module or the diametral pitch."""
    return module_from(keys.given_module, keys.diametral_pitch)


def blank(keys: GearKeys) -> Tooth:
    """The tooth's circles and thickness, before any cutter is chosen or anything is refused."""
    m = module_of(keys)
    alpha = radians(keys.pressure_angle)
    sign = -1 if keys.internal else 1
    if keys.given_teeth is None:
        raise DesignError("teeth", "is missing. Give the number of teeth.")
    datum = m * (keys.given_teeth / cos(radians(keys.helix_angle)) + 2 * keys.shift)
    sizes: dict[str, Any] = {
        "module": m,
        "teeth": keys.given_teeth,
        "pressure_angle": alpha,
        "helix_angle": radians(keys.helix_angle) * (1 if keys.hand == "right" else -1) + 0.0,
        "thickness": m * (pi / 2 + 2 * keys.shift * tan(alpha)) - sign * keys.thinning,
        "tip_diameter": keys.given_tip_diameter or datum + sign * 2 * m * keys.addendum,
        "root_diameter": datum - sign * (2 * m * keys.dedendum + keys.thinning / tan(alpha)),
        "cutter_round": 0.0,
    }
    return ShaperCutTooth(**sizes, cutter_teeth=0) if keys.internal else RackCutTooth(**sizes)


def _round(keys: GearKeys, module: float, largest: float) -> float:
    if keys.root_radius is None:
        # Lead crowning needs a land between the fillets, and one that is wide enough to be a face.
        spare = min(_ROUND_FOR_A_LAND, largest / 2) if keys.lead_crowning else 0.0
        return min(USUAL_ROUND * module, largest - spare)
    most = round_down(largest / module, 0.0001)
    # A full round is printed rounded, as 0.472 for 0.47191.
    fits = (keys.root_radius - half_last_digit(keys.root_radius)) * module <= largest * (1 + 1e-9)
    need(fits, "root_radius", keys.root_radius, f"does not fit on the cutter's tip. Use at most {most:g}.")
    return min(keys.root_radius * module, max(largest, 0.0))


def _culprit(keys: GearKeys, *names: str) -> tuple[str, Any]:
    """The first of `names` that the user set, with its value; else the tooth count."""
    given = keys.gear_keys()
    return next(((name, given[name]) for name in names if given.get(name)), ("teeth", keys.given_teeth))


def _refuse_pointed(keys: GearKeys, tooth: Tooth) -> None:
    if tip_thickness(tooth) > 0.002 * tooth.module:
        return
    inner = max(tooth.root_diameter, 2 * tooth.base_radius)
    point = root(
        lambda d: tip_thickness(replace(tooth, tip_diameter=d)) - 0.01 * tooth.module, inner, tooth.tip_diameter
    )
    usable = abs(point - tooth.root_diameter) > tooth.module / 2
    limit = round_down(point, 0.001) if tooth.sign > 0 else round_up(point, 0.001)
    reason = f"Set tip_diameter to {limit:g} or {'less' if tooth.sign > 0 else 'more'}, or use" if usable else "Use"
    culprit = _culprit(keys, "tip_diameter", "shift", "addendum", "thinning", "pressure_angle", "tip_relief")
    need(False, *culprit, f"makes the teeth pointed. {reason} less shift, addendum or thinning, or more teeth.")


def verify_rack_cut(tooth: RackCutTooth, culprit: tuple[str, Any]) -> None:
    """Refuse teeth that the cutter leaves nothing of. `culprit` is the key to name, and its value."""
    neck = np.angle(tooth.fillet(np.linspace(0, 1, 60))).min() * tooth.root_diameter
    need(
        neck > 0.02 * tooth.module,
        *culprit,
        "lets the cutter cut through the tooth's neck. Use more teeth or more shift.",
    )
    form, tip = tooth.active_rolls
    height = tooth.diameter_at(tip) - tooth.diameter_at(form)
    need(height > 0.02 * tooth.module, *culprit, "leaves no involute on the flank. Use more teeth, shift or addendum.")


def _rack_cut(keys: GearKeys, tooth: RackCutTooth) -> RackCutTooth:
    m = tooth.module
    alpha = tooth.pressure_angle
    culprit = _culprit(keys, "tip_diameter", "shift", "dedendum", "thinning")
    need(tooth.root_diameter > 0.2 * m, *culprit, "puts the roots past the axis. Use more teeth or more shift.")
    lowest = max(tooth.root_diameter, 2 * tooth.base_radius)
    need(
        tooth.tip_diameter > lowest + m / 20,
        *culprit,
        f"puts the tips inside Ø{lowest:.4g}, where the flank starts. Use more tip_diameter, addendum or shift.",
    )
    deepest = pi / 4 / tan(alpha)
    need(
        tooth.cutter_half_land > -1e-12 * m,
        *_culprit(keys, "dedendum", "pressure_angle"),
        f"makes the cutter pointed before it reaches the root. Use a dedendum of at most {round_down(deepest, 0.001):g}, "
        f"or a pressure_angle of at most {round_down(degrees(atan(pi / 4 / keys.dedendum)), 0.01):g}.",
    )
    tooth = replace(tooth, cutter_round=_round(keys, m, largest_round(max(tooth.cutter_half_land, 0), alpha)))
    _refuse_pointed(keys, tooth)
    verify_rack_cut(tooth, culprit)
    if keys.tip_radius:
        height = tooth.tip_diameter / 2 - tooth.radius
        straight = (height + tooth.depth) / (1 - sin(alpha)) - tooth.cutter_round
        most = min(largest_round(tooth.thickness / 2 - height * tan(alpha), alpha), 0.9 * straight) / m
        reason = f"does not fit in the rack's root. Use at most {max(round_down(most, 0.001), 0):g}."
        need(keys.tip_radius <= most * (1 + 1e-9), "tip_radius", keys.tip_radius, reason)
        tooth = replace(tooth, topping_round=keys.tip_radius * m)
        verify_rack_cut(tooth, ("tip_radius", keys.tip_radius))
    return tooth


def _shaper_cut(keys: GearKeys, ring: ShaperCutTooth) -> ShaperCutTooth:
    m = ring.module
    need(not keys.tip_radius, "tip_radius", keys.tip_radius, "needs a rack cutter. Leave it out on an internal gear.")
    lowest = round_up(ring.diameter_at(0.04 * ring.base_radius), 0.001)
    if ring.tip_diameter < lowest:
        reason = f"lies too near or inside the base circle, where no involute is. Use at least {lowest:g}."
        need(keys.given_tip_diameter is None, "tip_diameter", keys.given_tip_diameter, reason)
        ring = replace(ring, tip_diameter=lowest)
    culprit = _culprit(keys, "tip_diameter", "pressure_angle", "dedendum", "shift", "thinning")
    need(ring.root_diameter > ring.tip_diameter + m / 2, *culprit, "leaves the ring no teeth. Use more teeth or shift.")
    closes = "closes the ring's spaces to a point before the root. Use a smaller dedendum or pressure_angle."
    need(ring.half_angle(ring.roll_at(ring.root_diameter)) > 0, *_culprit(keys, "dedendum", "pressure_angle"), closes)
    _refuse_pointed(keys, ring)
    counts = [keys.cutter_teeth] if keys.cutter_teeth else [*range(6, 41), 50, 64, 80, 100, 150]
    cutters = [
        replace(ring, cutter_teeth=count, cutter_shift=shift)
        for shift in (0.0, 0.25, -0.25, 0.5, -0.5, -1.0, 1.0)
        for count in sorted(counts, key=lambda count: abs(count - 25))
        if count < ring.teeth
    ]
    working = (cutter for cutter in cutters if cutter.cutter_works)
    tip = ring.roll_at(ring.tip_diameter)
    seen = []
    for cutter in working:
        seen.append(cutter)
        if cutter.least_generated_roll <= tip:
            break
    need(
        seen,
        *_culprit(keys, "cutter_teeth", "pressure_angle", "dedendum", "shift"),
        "leaves no pinion cutter that can cut this ring: its tips would be pointed, or would cut the ring's. "
        "Use more teeth, a smaller dedendum or pressure_angle, or other cutter_teeth.",
    )
    ring = min(seen, key=lambda cutter: cutter.least_generated_roll)
    ring = replace(ring, cutter_round=_round(keys, m, ring.largest_round))
    need(
        ring.form_diameter > ring.tip_diameter + m / 10, *culprit, "leaves no involute on the flank. Use more addendum."
    )
    return ring


def usual_relief_length(tooth: Tooth) -> float:
    """In mm of roll length, where `tip_relief_length` is left out."""
    return tooth.involute_length / 4


def relieved(tooth: Tooth, tip_relief: float, length: float, crowning: float) -> Tooth:
    """With this tip relief and profile crowning, in µm, on both flanks."""
    form, tip = tooth.active_rolls
    change = Relief(form=form, tip=tip, tip_relief=tip_relief, relief_length=length, crowning=crowning)
    return replace(tooth, changes=(change, change))


def _modified(keys: GearKeys, tooth: Tooth) -> Tooth:
    whole = tooth.involute_length
    length = keys.tip_relief_length or usual_relief_length(tooth)
    reason = f"must cover 2 to 98 % of the involute's {whole:.4g} mm of roll length."
    need(0.02 * whole < length < 0.98 * whole, "tip_relief_length", length, reason)
    for name in MODIFICATIONS:
        most = MOST_MODIFICATION * tooth.module
        need(
            getattr(keys, name) <= most,
            name,
            getattr(keys, name),
            f"is over 3 % of the module. Use at most {round_down(most, 0.01):g} µm.",
        )
    if not keys.tip_relief and not keys.profile_crowning:
        return tooth
    return relieved(tooth, keys.tip_relief, length, keys.profile_crowning)


def cut_tooth(keys: GearKeys) -> Tooth:
    """The tooth with its fillet and its modifications. Keys that leave none are refused."""
    tooth = blank(keys)
    if isinstance(tooth, ShaperCutTooth):
        tooth = _shaper_cut(keys, tooth)
    elif isinstance(tooth, RackCutTooth):
        tooth = _rack_cut(keys, tooth)
    tooth = _modified(keys, tooth)
    if removed := keys.tip_relief + keys.profile_crowning + keys.lead_crowning:
        radius = tooth.tip_diameter / 2
        lands = [
            abs(np.subtract(*ends(s))) for s in tooth.outline.period if abs(getattr(s, "radius", 0) - radius) < 1e-9
        ]
        culprit = _culprit(keys, "lead_crowning", "tip_relief", "profile_crowning")
        spare = sum(lands) - 2e-3 * keys.lead_crowning * radius / tooth.base_radius
        need(spare > 1e-3, *culprit, f"takes the tips to a point ({removed:g} µm in all). Use less, or a thicker tip.")
        roots = [s for s in tooth.outline.period if abs(getattr(s, "radius", 0) - tooth.root_diameter / 2) < 1e-9]
        reason = "needs a land between the root fillets. Use a smaller root_radius."
        need(roots or not keys.lead_crowning, "lead_crowning", keys.lead_crowning, reason)
    return tooth


def verify_face_count(teeth: InvoluteTeeth, width_key: str = "width") -> None:
    """A helix takes a new set of faces for each quarter turn."""
    slabs = sum(max(ceil(abs(b[1] - a[1]) / (pi / 2)), 1) for run in teeth.runs for a, b in pairwise(run))
    faces = slabs * teeth.tooth.teeth * len(teeth.tooth.outline.period)
    if faces > MOST_FACES:
        reason = f"needs {faces} faces, past the limit of {MOST_FACES}. Use less width, helix angle or teeth."
        raise DesignError(width_key, f"= {teeth.width:g} {reason}")
