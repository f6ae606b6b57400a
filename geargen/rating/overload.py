"""Rated teeth under a brief overload, such as a servo motor's peak torque."""

from collections.abc import Iterator, Mapping
from math import sqrt
from typing import Any

from geargen.model.sheet import Sheet
from geargen.rating.agma_2001 import life_factors

# A tooth is allowed so many peaks. Below this number, AGMA's curve for pitting rises no further.
_PEAK_CYCLES = 1e4


def _rated_gears(results: Mapping[str, Any], title: str = "") -> Iterator[tuple[str, Mapping[str, float]]]:
    if "bending_safety" in results:
        yield title.strip(), results
    for name, inner in results.items():
        if isinstance(inner, dict):
            yield from _rated_gears(inner, title if name == "rating" else f"{title} {name.replace('_', '-')}")


def check_teeth_at_peak(sheet: Sheet, peak: float) -> None:
    """Each gear that was rated on this sheet, at `peak` times its torque. Contact stress rises with the root of that."""
    for_bending, for_pitting = life_factors(_PEAK_CYCLES)
    parts = {check.name: check.parts for check in sheet.checks}
    for title, gear in _rated_gears(sheet.results):
        view = sheet.named(title)
        view = view.concerning(*parts.get(view.titled("bending safety"), ()))
        safeties = {
            "bending": gear["bending_safety"] * max(for_bending / gear["bending_life_factor"], 1) / peak,
            "pitting": gear["pitting_safety"] * max(for_pitting / gear["contact_life_factor"], 1) / sqrt(peak),
        }
        for kind, safety in safeties.items():
            advice = "Use a larger module or width or a harder material, or limit the motor's peak torque."
            view.check(f"{kind} safety at the peak torque", safety, least=1, advice=advice)
