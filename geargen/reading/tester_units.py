"""The unit of readings for which a tester's file gives none. It is taken only where no other unit is possible."""

import re
from collections.abc import Collection, Sequence
from statistics import median_low

from geargen.reading.errors import DesignError, quoted
from geargen.reading.tester_words import MICRONS_IN

# A pressed gear's flank is off by several µm. If no reading reaches this, they are far more likely mm or inches.
_LEAST_LIKELY_UM = 1.0
# The same for the middle one of the readings that are averaged together, so that a few large figures hide nothing.
_LEAST_LIKELY_MEDIAN_UM = 0.1
# No tester finds a real gear truer than this on every flank.
_LEAST_POSSIBLE_UM = 0.2
_STATED_UNIT = re.compile(
    r"(?:\bunits?\b|\beinheit\b|單位|单位|単位|\b(?:values|errors|deviations) in\b)\W*(?:in\b\W+(?=\w))?(.+)"
)
_MICROMETRES = re.compile(r"(?<![a-z])([uμµ]m(?![a-z])|micro[nm])")
_UNIT_OF_ERRORS = re.compile(
    r"(?:error|deviation|profile|lead|helix)s?\W*(?:in\W+|[(\[]\W*)([\d.,/ ]*(?:mm|in|inch(?:es)?))\b"
    r"|0?[.,]0+1\W*(?:in\b|inch|\")|\b(?:mils?|thou|tenths|microinch(?:es)?|[uμµ]in)\b"
)
_PLAIN_UNITS = {"mm": r"(mm|millimet(re|er)s?)\W*", "in": r"(in|inch|inches)\W*"}
_SETTLE = 'Set correction.unit to "um", "mm", "in", "mil" or "tenths".'


def _stated_in(line: str) -> str:
    """ "um", "mm" or "in"; "other" for a unit such as 0.0001 in; empty if the line names none."""
    text = line.casefold()
    if stated := _STATED_UNIT.search(text):
        if _MICROMETRES.match(stated[1]):
            return "um"
    elif _MICROMETRES.search(text) or not (stated := _UNIT_OF_ERRORS.search(text)):
        return ""
    return next((unit for unit, words in _PLAIN_UNITS.items() if re.fullmatch(words, stated[1] or "")), "other")


def unit_of_bare(
    groups: Collection[Sequence[float]], totals: Sequence[float], headings: Sequence[str], most: float
) -> tuple[str, str]:
    """The unit, and a remark on how it was found.

    `groups` are the readings that are averaged together, and `totals` the flanks' deviations that have no sign. No flank
    of this gear can be off by more than `most` µm.
    """
    sizes = [sizes for group in groups if (sizes := [abs(value) for value in group if value])] or [[_LEAST_LIKELY_UM]]
    largest = max(map(max, sizes))
    usual = min(map(median_low, sizes))
    if totals:
        # A good flank's slope may be next to nothing, but its total deviation never is.
        largest = max(largest, *map(abs, totals))
        usual = median_low(map(abs, totals)) if largest < 2 * max(map(abs, totals)) else usual
    possible = [unit for unit in ("um", "mm", "in") if _LEAST_POSSIBLE_UM <= largest * MICRONS_IN[unit] <= most]
    stated = {unit: line for line in headings if (unit := _stated_in(line))}
    for unit, line in stated.items():
        if unit == "um" and len(stated) == 1:
            return unit, "the readings are in µm, as the heading says"
        if unit in possible and len(stated) == 1 and largest < _LEAST_LIKELY_UM:
            return unit, f"the readings are in {unit}, as the heading says"
        if unit != "um":
            raise DesignError("", f"has the heading {quoted(line)}, which names a unit other than µm. {_SETTLE}")
    if largest >= _LEAST_LIKELY_UM and usual >= _LEAST_LIKELY_MEDIAN_UM:
        return "um", "the readings have no unit, and are taken as µm"
    if possible in (["mm"], ["in"]):
        why = f"only then is the largest, {largest:g}, an error that this gear can have"
        return possible[0], f"the readings have no unit, and are taken as {possible[0]}: {why}"
    raise DesignError(
        "", f"gives no unit, and a usual reading in it is {usual:g}, which could be mm or inches. {_SETTLE}"
    )
