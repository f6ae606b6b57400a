"""Numbers as people read them, in the terminal and on the pages."""

from math import floor, log10
from typing import Any

from geargen.model.sheet import Check

# The decimals that a shop can use. A figure in any other unit is an estimate, and has significant digits instead.
_DECIMALS = {"mm": 3, "°": 3, "µm": 1}
_DIGITS = 3
_MOST_DIGITS = 9


def _trimmed(value: float, decimals: int) -> str:
    text = f"{round(value, decimals) + 0.0:.{max(decimals, 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def figure(value: Any) -> str:
    """Any value of a report, with the digits that a user could have written or a gauge have read."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ", ".join(map(figure, value))
    if isinstance(value, dict):
        return ", ".join(f"{name} {figure(item)}" for name, item in value.items())
    if not isinstance(value, float):
        return "none" if value is None else str(value)
    if abs(value) >= 1e9:
        return f"{value:.4g}"
    return _trimmed(value, 0 if abs(value) >= 1e5 else 2 if abs(value) >= 1e4 else 4 if abs(value) >= 0.01 else 6)


def rounded(value: Any, unit: str, more: int = 0) -> str:
    """A result, rounded to what it means: a length to the micron, and a stress or a safety to three digits.

    `more` adds digits.
    """
    if isinstance(value, list):
        return ", ".join(rounded(each, unit, more) for each in value)
    if not isinstance(value, float) or not value:
        return figure(value)
    if abs(value) >= 1e9:
        return f"{value:.{_DIGITS + more}g}"
    first_digit = floor(log10(abs(value)))
    if unit in _DECIMALS:
        # A very small one keeps two digits, down to a hundredth of the usual last place.
        return _trimmed(value, min(max(_DECIMALS[unit], 1 - first_digit), _DECIMALS[unit] + 2) + more)
    # Thousands keep their last digit.
    digits = _DIGITS + more + (abs(value) >= 1000)
    if not unit and 0.99 < value < 1:
        # What a reliability says lies in its distance from 1.
        digits = min(max(digits, 1 - floor(log10(1 - value))), _MOST_DIGITS)
    return _trimmed(value, digits - 1 - first_digit)


def quantity_text(value: Any, unit: str) -> str:
    """A rounded result with its unit. A large force is in kN."""
    if unit == "N" and isinstance(value, float) and abs(value) >= 1e4:
        return quantity_text(value / 1000, "kN")
    return f"{rounded(value, unit)}{'' if unit == '°' else ' '}{unit}".strip()


def _of_check(check: Check, value: float | None) -> str:
    """A value that is not at its limit never reads as if it were."""
    if (check.stage == "measured" and check.unit != "µm") or check.value is None:
        return figure(value)
    others = [limit for limit in (check.min, check.max) if limit is not None and limit != check.value]
    for more in range(1 if check.status == "pass" else _MOST_DIGITS - _DIGITS):
        if all(rounded(limit, check.unit, more) != rounded(check.value, check.unit, more) for limit in others):
            break
    return rounded(value, check.unit, more)


def reading(check: Check) -> str:
    """A check's value with its unit. A gauge that did not find its feature has none."""
    if check.value is None and check.stage == "measured":
        return "not found"
    return f"{_of_check(check, check.value)} {check.unit}".strip()


def limits(check: Check) -> str:
    """What a check allows, as "≤ 5", "1 to 2" or "20 ± 0.001"."""
    if check.min is None or check.max is None:
        return f"≤ {_of_check(check, check.max)}" if check.min is None else f"≥ {_of_check(check, check.min)}"
    middle = (check.min + check.max) / 2
    half = (check.max - check.min) / 2
    if check.stage == "sizing" and half > 0.01 * abs(middle):
        return f"{_of_check(check, check.min)} to {_of_check(check, check.max)}"
    return figure(middle) + (f" ± {figure(float(f'{half:.2g}'))}" if half else "")
