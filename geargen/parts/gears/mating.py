"""Fitting a gear's tips and roots to its mate's, where its keys leave them open."""

from collections.abc import Callable
from contextlib import suppress
from itertools import product

from geargen.geometry.numeric import round_up
from geargen.geometry.teeth.cutter_rounds import MOST_INTRUSION, ROUND_STEPS, round_remark, smaller_rounds
from geargen.geometry.teeth.mesh import Mesh
from geargen.geometry.teeth.tooth import Tooth
from geargen.model.sheet import Sheet
from geargen.parts.gears.plans import GearPlan, rounding_at
from geargen.reading.errors import DesignError

# In modules: the rounds that a ring's cutter is tried with, and the clearances that a shallower ring root may leave.
_RING_ROUNDS = 0.3, 0.25, 0.2, 0.15, 0.1
_RING_CLEARANCES = 0.25, 0.2, 0.15, 0.1
# A cutter with far fewer teeth than the pinion leaves a fillet that the pinion's tips sweep into.
_LARGER_CUTTERS = 40, 50, 64, 80, 100, 150


def _can_be_cut(plan: GearPlan) -> bool:
    with suppress(DesignError):
        return bool(plan.gear)
    return False


def _tips_clear_of_fillet(ring: GearPlan, pinion: Tooth, distance: float) -> GearPlan:
    action_length = Mesh(pinion, ring.blank, distance, 0).action_length
    least = round_up(ring.blank.diameter_at(action_length + pinion.active_rolls[0]), 0.001)
    if "tip_diameter" in ring.keys or least <= ring.blank.tip_diameter:
        return ring
    return ring.changed(tip_diameter=least)


def _root_that_can_be_cut(ring: GearPlan, pinion: Tooth, distance: float) -> GearPlan:
    """A well shifted ring's spaces close before the usual depth. Its root need only clear the pinion's tips."""
    if "dedendum" in ring.keys or _can_be_cut(ring):
        return ring
    spare = (ring.blank.root_diameter / 2 - distance - pinion.tip_diameter / 2) / pinion.module
    for clearance in _RING_CLEARANCES:
        dedendum = round_up(ring.get("dedendum") - spare + clearance, 0.001)
        if 0 < dedendum < ring.get("dedendum") and _can_be_cut(ring.changed(dedendum=dedendum)):
            return ring.changed(dedendum=dedendum)
    return ring


def _fillet_clear_of_tips(ring: GearPlan, pinion: Tooth, distance: float) -> GearPlan:
    """With the largest round that clears, on the usual cutter if one does, else on the smallest cutter that serves."""
    present = ring.gear.tooth.cutter_round / pinion.module
    rounds: list[dict[str, float]] = [{}]
    if "root_radius" not in ring.keys:
        rounds += [{"root_radius": size} for size in _RING_ROUNDS if size < present]
    cutters: list[dict[str, int]] = [{}]
    if "cutter_teeth" not in ring.keys and _ring_intrusion(ring, pinion, distance) > MOST_INTRUSION:
        cutters += [{"cutter_teeth": count} for count in _LARGER_CUTTERS if count < ring.blank.teeth]
    for cutter, tip_round in product(cutters, rounds):
        trial = ring.changed(**cutter, **tip_round)
        if _can_be_cut(trial) and _ring_intrusion(trial, pinion, distance) < MOST_INTRUSION / 2:
            return trial
    return ring


def _ring_intrusion(ring: GearPlan, pinion: Tooth, distance: float) -> float:
    """How deep the pinion's tips dig into the ring's fillet, in modules."""
    return Mesh(pinion, ring.gear.tooth, distance, 0).fillet_intrusions[1] / pinion.module


def shortened(gear: GearPlan, mate: GearPlan, distance: float) -> GearPlan:
    """`gear` with tips that keep the rack's clearance; a ring, with tips clear of its mate's fillet."""
    if gear.blank.sign < 0:
        return _tips_clear_of_fillet(gear, mate.gear.tooth, distance)
    if "tip_diameter" in gear.keys:
        return gear
    tooth = gear.blank
    other = mate.changed(thinning=0).blank
    clearance = max(mate.get("dedendum") - gear.get("addendum"), 0) * tooth.module
    most = other.sign * (2 * distance - other.root_diameter) - 2 * clearance
    # Only as far as shifts call for it: tips do not give way to a centre distance that is simply wrong.
    jam = -Mesh(gear.blank, mate.blank, distance, 0).backlash
    fits = other.sign < 0 or jam < rounding_at(gear, mate, distance) + 1e-6
    return gear.changed(tip_diameter=round(most, 9)) if fits and most < tooth.tip_diameter - 1e-6 else gear


def with_ring_root(ring: GearPlan, pinion: GearPlan, distance: float) -> GearPlan:
    """A ring with a root that can be cut, and a fillet that the pinion's tips clear. Any other gear stays as it is."""
    if ring.blank.sign > 0:
        return ring
    tooth = pinion.gear.tooth
    return _fillet_clear_of_tips(_root_that_can_be_cut(ring, tooth, distance), tooth, distance)


def _with_round(gear: GearPlan, mate: GearPlan, step: int) -> GearPlan:
    """`gear` with the `step`th of the smaller rounds, if it is an external gear whose round was left open."""
    if gear.blank.sign < 0 or not gear.is_open("root_radius"):
        return gear
    tooth = gear.gear.tooth
    clearance = gear.get("dedendum") - mate.get("addendum")
    sizes = smaller_rounds(tooth.cutter_round / tooth.module, clearance, tooth.pressure_angle)
    if not sizes or sizes[step] * tooth.module >= tooth.cutter_round:
        return gear
    trial = gear.with_choice(root_radius=sizes[step])
    return trial if _can_be_cut(trial) else gear


def with_rounds_that_clear(
    pinion: GearPlan, wheel: GearPlan, is_clear: Callable[[Tooth, Tooth], bool]
) -> tuple[GearPlan, GearPlan]:
    """Both gears, cut with a smaller round if a tip would dig into the fillet that the usual one leaves."""
    if is_clear(pinion.gear.tooth, wheel.gear.tooth):
        return pinion, wheel
    for step in range(ROUND_STEPS):
        first = _with_round(pinion, wheel, step)
        second = _with_round(wheel, pinion, step)
        if is_clear(first.gear.tooth, second.gear.tooth):
            return first, second
    return pinion, wheel


def with_clear_fillets(pinion: GearPlan, wheel: GearPlan, distance: float) -> tuple[GearPlan, GearPlan]:
    """`with_rounds_that_clear`, for gears on parallel axes."""

    def is_clear(first: Tooth, second: Tooth) -> bool:
        return max(Mesh(first, second, distance, 0).fillet_intrusions) <= MOST_INTRUSION * first.module

    return with_rounds_that_clear(pinion, wheel, is_clear)


def remark_on_mating(sheet: Sheet, before: GearPlan, after: GearPlan) -> None:
    """Say what was chosen for a gear to suit its mates."""
    chosen = {name: value for name, value in after.keys.items() if name not in before.keys}
    if "root_radius" in chosen:
        sheet.remark(round_remark(after.table, chosen["root_radius"]))
    if "cutter_teeth" in chosen:
        sheet.remark(f"The cutter of {after.table} gets {chosen['cutter_teeth']} teeth, to clear its mate's tips.")
    if "dedendum" in chosen:
        sheet.remark(
            f"The dedendum of {after.table} is {chosen['dedendum']:g} modules: "
            "no cutter reaches the usual depth in its spaces, and its mate's tips do not need it."
        )
    if "tip_diameter" in chosen:
        why = "clear its mate's fillet" if after.get("internal") else "keep the clearance"
        change = f"from Ø{before.blank.tip_diameter:.3f} to Ø{chosen['tip_diameter']:.3f}"
        sheet.remark(f"The tips of {after.table} are shortened {change}, to {why}.")
