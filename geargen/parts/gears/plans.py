"""A gear's keys while its mates still shape them, and the centre distance of two such gears."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from math import cos, degrees, radians
from typing import Any

from geargen.geometry.teeth.mesh import Mesh, base_distance, center_distance
from geargen.geometry.teeth.rounding import backlash_by_rounding
from geargen.geometry.teeth.tooth import Tooth
from geargen.parts.gears.cutting import blank
from geargen.parts.gears.gear import CutGear
from geargen.parts.gears.idle import MemberUse
from geargen.parts.gears.keys import GearKeys
from geargen.reading.errors import DesignError
from geargen.reading.spec import need


def other_hand(hand: str) -> str:
    """That of an external mate on a parallel axis."""
    return "left" if hand == "right" else "right"


@dataclass(frozen=True)
class GearPlan:
    """A gear's keys while its mates still shape them.

    `table` and `own` (its own keys) say where an error points. `choices` are keys that a further mate may change again.
    """

    table: str
    keys: dict[str, Any]
    own: frozenset[str] = frozenset()
    choices: frozenset[str] = frozenset()

    @classmethod
    def of(cls, table: str, shared: Mapping[str, Any], member: GearKeys | None = None, **forced: Any) -> GearPlan:
        """From keys that several gears share, those that its place `forced` on it, and its `member` table's, which win."""
        given = member.gear_keys() if member else {}
        if given.keys() & {"module", "diametral_pitch"}:
            shared = {name: value for name, value in shared.items() if name not in ("module", "diametral_pitch")}
        keys = {**shared, **forced, **given}
        return cls(table, keys, frozenset(GearKeys.key_names()) - frozenset(shared) | frozenset(given))

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Errors inside this block name the table in which the user can change the key."""
        try:
            yield
        except DesignError as error:
            if error.key.split(".")[0] in self.own:
                raise error.within(self.table) from None
            raise DesignError(error.key, f"{error.reason} (Gear: {self.table}.)") from None

    def changed(self, **changes: Any) -> GearPlan:
        """With some keys set."""
        return GearPlan(self.table, self.keys | changes, self.own, self.choices) if changes else self

    def with_choice(self, **changes: Any) -> GearPlan:
        """With some keys set, which a further mate may change again."""
        return GearPlan(self.table, self.keys | changes, self.own, self.choices | set(changes))

    def use(self, member: GearKeys | None, gear: CutGear) -> MemberUse:
        """For finding idle keys: `member` is the table that this plan was made of, and `gear` what became of it."""
        return MemberUse(self.table, member, self.keys, gear.body)

    def is_open(self, name: str) -> bool:
        """The user left this key to geargen."""
        return name not in self.keys or name in self.choices

    def get(self, name: str) -> Any:
        """A key's value, or its default."""
        return self.keys.get(name) or GearKeys.model_fields[name].default

    @cached_property
    def blank(self) -> Tooth:
        """The tooth's circles and thickness, before any cutter is chosen."""
        with self.blamed():
            return blank(GearKeys(**self.keys))

    @cached_property
    def gear(self) -> CutGear:
        """The gear that these keys make."""
        with self.blamed():
            return CutGear(**self.keys)


def verify_mates(first: GearPlan, second: GearPlan, *, crossed: bool = False) -> None:
    """Refuse two gears that cannot mesh at any centre distance."""
    a = first.blank
    b = second.blank
    alike = [("module", a.module, b.module), ("pressure_angle", degrees(a.pressure_angle), degrees(b.pressure_angle))]
    if not crossed:
        alike += [(name, first.get(name), second.get(name)) for name in ("helix_angle", "herringbone")]
    for name, size, other in alike:
        reason = f"differs from {first.table}'s {size:g}, so they cannot mesh. Give both the same."
        need(abs(size - other) < 1e-9, f"{second.table}.{name}", other, reason)
    need(
        a.sign > 0,
        f"{first.table}.internal",
        True,
        "cannot be: only the larger gear of a mesh may be internal. Swap the two gears.",
    )
    if not crossed:
        hand = "the same hand" if b.sign < 0 else "opposite hands"
        reason = f"cannot mesh with {first.table}: these two need {hand}."
        need(abs(a.helix_angle + b.sign * b.helix_angle) < 1e-9, f"{second.table}.hand", second.get("hand"), reason)
    reason = f"must be more than the {a.teeth} of {first.table}, which runs inside it."
    need(b.sign > 0 or b.teeth > a.teeth, f"{second.table}.teeth", b.teeth, reason)


def least_distance(first: GearPlan, second: GearPlan) -> float:
    """Nearer than this the working pressure angle is under 4°, and no tooth has a flank to mesh on."""
    return 1.002 * base_distance(first.blank, second.blank)


def tight_distance(first: GearPlan, second: GearPlan) -> float:
    """The centre distance that the shifts give: without backlash, were the teeth not thinned."""
    a, b = (plan.changed(thinning=0).blank for plan in (first, second))
    distance = center_distance(a, b)
    reason = f"and the shift of {first.table} leave no centre distance at which these gears mesh. Use a larger one."
    need(distance > least_distance(first, second), f"{second.table}.shift", float(second.get("shift")), reason)
    return distance


def backlash_at(first: GearPlan, second: GearPlan, distance: float, key: str = "center_distance") -> float:
    """Normal. A distance that is far from the gears' own is refused, as the value of `key`."""
    least = least_distance(first, second)
    usual = tight_distance(first, second)
    reason = f"is too far from the {usual:.4f} at which these gears mesh. Leave it out, or change their teeth."
    need(distance > least and abs(distance - usual) < 3 * first.blank.module, key, distance, reason)
    return Mesh(first.blank, second.blank, distance, 0).backlash


def rounding_at(first: GearPlan, second: GearPlan, distance: float, distance_rounding: float = 0.0) -> float:
    """The jam, in mm of backlash, that the rounding of these gears' figures explains."""
    shifts = first.get("shift"), second.get("shift")
    return backlash_by_rounding(Mesh(first.blank, second.blank, distance, 0), shifts, distance_rounding)


def thinned(plan: GearPlan, backlash: float) -> GearPlan:
    """With `backlash` more normal play."""
    return plan.changed(thinning=plan.get("thinning") + backlash / cos(radians(plan.get("pressure_angle"))))
