"""How much of its limit a check uses."""

from collections.abc import Iterable

from geargen.model.sheet import Check

# A check that uses more of its limit than this is tight.
TIGHT = 0.85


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
    if check.max is not None:
        return max(value, 0) / check.max if check.max > 0 else None
    return check.min / value if check.min is not None and check.min > 0 and value > 0 else None


def margin_of(check: Check) -> str:
    """In words, such as "12 % to spare" or "30 % past its limit"."""
    use = use_of(check)
    if use is None or (check.min is not None and check.max is not None):
        return ""
    share = 100 * abs(1 - use)
    if check.status == "pass":
        return f"{share:.0f} % to spare" if share >= 1 else "at its limit"
    assert check.value is not None
    past = 100 * abs(check.value / (check.max or check.min or 1) - 1)
    return f"{max(past, 1):.0f} % {'under' if check.max is None else 'over'}"


def tightest(checks: Iterable[Check]) -> list[Check]:
    """The sizing checks that pass a limit on one side, with the least to spare first. Of twins, one is kept."""
    passed = (
        each for each in checks if each.stage == "sizing" and each.status == "pass" and None in (each.min, each.max)
    )
    different: dict[tuple[object, ...], Check] = {}
    for check in passed:
        if use_of(check):
            different.setdefault((check.name.rpartition(": ")[2], check.value, check.min, check.max), check)
    return sorted(different.values(), key=lambda check: -(use_of(check) or 0))
