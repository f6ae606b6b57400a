"""How much of its limit a check uses."""

from collections.abc import Iterable
from math import inf

from geargen.model.sheet import Check

# A check that uses more of its limit than this is tight.
TIGHT = 0.85


def _is_a_probability(check: Check) -> bool:
    """What it has to spare lies in its chance of failure."""
    return not check.unit and check.max is None and 0.9 <= (check.min or 0) < 1 and (check.value or 0) <= 1


def use_of(check: Check) -> float | None:
    """1 at the limit, and more beyond it. Between two limits, it is how far the value lies from their middle.

    None where a share would mean nothing: for a count of faults, or for a clearance that need only be positive.
    """
    value = check.value
    if value is None:
        return None
    if check.min is not None and check.max is not None:
        half = (check.max - check.min) / 2
        return abs(value - check.min - half) / half if half > 0 else None
    if isinstance(value, int) and not check.unit:
        return None
    if check.min is not None and _is_a_probability(check):
        return (1 - value) / (1 - check.min)
    if check.max is not None:
        return max(value, 0) / check.max if check.max > 0 else None
    return check.min / value if check.min is not None and check.min > 0 and value > 0 else None


def _spare(check: Check) -> float | None:
    """How far the value lies inside its one limit, as a share of that limit."""
    if use_of(check) is None or None not in (check.min, check.max):
        return None
    assert check.value is not None
    if _is_a_probability(check) and check.status == "pass":
        return 1 - (use_of(check) or 0)
    return 1 - check.value / check.max if check.max else check.value / (check.min or 1) - 1


def margin_of(check: Check) -> str:
    """In words, such as "12 % to spare" or "30 % over"."""
    spare = _spare(check)
    if spare is None:
        return ""
    if check.status != "pass":
        return f"{max(-100 * spare, 1):.0f} % {'under' if check.max is None else 'over'}"
    if spare >= 2:
        return f"{min(spare + 1, 999):.0f} times its limit"
    return f"{min(100 * spare, 100 if check.max else 200):.0f} % to spare" if spare >= 0.005 else "at its limit"


def tightest(checks: Iterable[Check]) -> list[Check]:
    """The sizing checks that pass a limit on one side, with the least to spare first. Of twins, one is kept.

    One that stands just on its limit was made so, as a bearing's seat is as thick as the bearing's bore.
    """
    different: dict[tuple[object, ...], Check] = {}
    for check in checks:
        if check.stage == "sizing" and check.status == "pass" and _spare(check) and use_of(check):
            different.setdefault((check.name.rpartition(": ")[2], check.value, check.min, check.max), check)
    return sorted(different.values(), key=lambda check: _spare(check) or 0)


def not_passed(checks: Iterable[Check]) -> list[Check]:
    """The failures and then the warnings. The worst come first, and one that has no measure before all others."""
    found = (check for check in checks if check.status != "pass")
    return sorted(found, key=lambda check: (check.status, -(use_of(check) or inf)))
