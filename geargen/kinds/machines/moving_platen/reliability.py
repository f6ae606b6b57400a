"""The published method: the platen is a beam across its hinges, with the section that it has at y = 0."""

from dataclasses import dataclass
from math import hypot, log10
from statistics import NormalDist

import numpy as np

from geargen.kinds.machines.moving_platen.keys import MovingPlatenKeys
from geargen.model.sheet import Series, Sheet
from geargen.parts.platens.casting import Casting
from geargen.standards import sources

_BY_INDEX = "Φ(u), the normal distribution up to the index u"
_NORMAL = NormalDist()


@dataclass(frozen=True)
class CriticalSection:
    """`fibre` is the distance from its centroid to its furthest metal."""

    area: float
    second_moment: float
    fibre: float


def hinge_span(casting: Casting) -> float:
    """B, between the pins."""
    return casting.lugs.span if casting.lugs else 0.0


def _shear_modulus(keys: MovingPlatenKeys, casting: Casting) -> float:
    return keys.shear_modulus or casting.material.shear_modulus


def deflections(keys: MovingPlatenKeys, casting: Casting, section: CriticalSection) -> tuple[float, float]:
    """By bending and by shear, at the mean load."""
    metal = casting.material
    p = keys.mean_force
    b = hinge_span(casting)
    g = _shear_modulus(keys, casting)
    return 57 * p * b**3 / (3072 * metal.elastic_modulus * section.second_moment), 21 * p * b / (80 * g * section.area)


def beam_stress(keys: MovingPlatenKeys, casting: Casting, section: CriticalSection) -> float:
    """3 P B c / (16 J), at the mean load."""
    return 3 * keys.mean_force * hinge_span(casting) / 16 * section.fibre / section.second_moment


def size_stiffness(sheet: Sheet, keys: MovingPlatenKeys, casting: Casting, section: CriticalSection) -> None:
    """How likely the deflection stays under the allowed one."""
    step = sheet.following(sources.PLATEN_PAPER).step
    rule = "P_nominal + tolerance / 2"
    force = step("mean_force", keys.mean_force, "N", rule, P_nominal=keys.clamp_force, tolerance=keys.force_tolerance)
    for name, unit in (("area", "mm²"), ("second_moment", "mm⁴")):
        is_given = bool(getattr(keys.section, name))
        view = sheet.following(sources.DESIGN_FILE if is_given else sources.MODEL)
        view.step(name, getattr(section, name), unit, "given" if is_given else "of the ribbed section at y = 0")
    bending, shear = deflections(keys, casting, section)
    beam = {"P": force, "B": hinge_span(casting)}
    rule = "57 P B³ / (3072 E J)"
    step("bending_deflection", bending, "mm", rule, **beam, E=casting.material.elastic_modulus, J=section.second_moment)
    rule = "21 P B / (80 G F_s)"
    step("shear_deflection", shear, "mm", rule, **beam, G=_shear_modulus(keys, casting), F_s=section.area)
    total = step("deflection", bending + shear, "mm", "f_bending + f_shear", f_bending=bending, f_shear=shear)
    spread = total * hypot(keys.force_variation, keys.modulus_variation)
    variations = {"V_P": keys.force_variation, "V_E": keys.modulus_variation}
    step("deflection_deviation", spread, "mm", "f √(V_P² + V_E²)", f=total, **variations)
    low, high = keys.allowed_deflection
    index = ((low + high) / 2 - total) / hypot(spread, (high - low) / 6)
    inputs = {"f_allowed": (low + high) / 2, "f": total, "S_allowed": (high - low) / 6, "S_f": spread}
    step("reliability_index", index, "", "(f_allowed - f) / √(S_allowed² + S_f²)", **inputs)
    reliability = step("stiffness_reliability", _NORMAL.cdf(index), "", _BY_INDEX, u=index)
    sheet.check(
        "stiffness reliability",
        reliability,
        least=keys.reliability,
        advice="Make the platen thicker, or its pockets shallower.",
    )


def size_fatigue(sheet: Sheet, keys: MovingPlatenKeys, casting: Casting, section: CriticalSection) -> None:
    """How likely the working stress stays under the fatigue strength."""
    factors = keys.fatigue
    step = sheet.following(sources.PLATEN_PAPER).step
    if given := keys.section.working_stress:
        stress = sheet.following(sources.DESIGN_FILE).step("working_stress", given, "MPa", "given")
    else:
        inputs = {"P": keys.mean_force, "B": hinge_span(casting), "c": section.fibre, "J": section.second_moment}
        stress = step("working_stress", beam_stress(keys, casting, section), "MPa", "3 P B c / (16 J)", **inputs)
    tensile = factors.mean_tensile * casting.material.tensile_strength
    specimen = {"pulsating": factors.pulsating, "σ_b": tensile}
    long = factors.pulsating * factors.fatigue_ratio * tensile
    rule = "pulsating × fatigue_ratio × σ_b, with σ_b the mean tensile strength"
    step("specimen_strength", long, "MPa", rule, fatigue_ratio=factors.fatigue_ratio, **specimen)
    short = factors.pulsating * factors.short_life_ratio * tensile
    rule = "pulsating × short_life_ratio × σ_b, at 10³ cycles"
    step("specimen_short_life_strength", short, "MPa", rule, short_life_ratio=factors.short_life_ratio, **specimen)
    notch = 1 + factors.notch_sensitivity * (factors.notch - 1)
    step("notch_factor", notch, "", "1 + q (K_t - 1)", q=factors.notch_sensitivity, K_t=factors.notch)
    inputs = {"σ₀": long, "β_q": factors.peening, "K": notch, "ε": factors.size, "β": factors.finish}
    long = long * factors.peening / (notch / factors.size + 1 / factors.finish - 1)
    step("fatigue_strength", long, "MPa", "σ₀ β_q / (K / ε + 1 / β - 1)", **inputs)
    inputs = {"σ₀": short, "q₀": factors.short_life_sensitivity, "K": notch}
    short = short / (1 + (notch - 1) * factors.short_life_sensitivity)
    step("short_life_strength", short, "MPa", "σ₀ / (1 + q₀ (K - 1))", **inputs)
    means = np.array([short, long])
    deviations = np.array([short * factors.short_life_variation, long * factors.variation])
    lines = {p: means + _NORMAL.inv_cdf(p) * deviations for p in (0.5, 0.1, 0.01, 0.001)}
    rows = [{"failure_probability": p, "at_1e3_cycles": line[0], "at_1e6_cycles": line[1]} for p, line in lines.items()]
    sheet.table("psn", "P-S-N diagram (MPa)", rows)
    mean, deviation = (float(np.interp(log10(factors.cycles), (3, 6), ends)) for ends in (means, deviations))
    index = (mean - stress) / hypot(deviation, stress * keys.force_variation)
    inputs = {"σ_N": mean, "σ": stress, "S_N": deviation, "S_σ": stress * keys.force_variation, "N": factors.cycles}
    step("fatigue_index", index, "", "(σ_N - σ) / √(S_N² + S_σ²), with σ_N the strength at N cycles", **inputs)
    reliability = step("fatigue_reliability", _NORMAL.cdf(index), "", _BY_INDEX, u=index)
    sheet.check(
        "fatigue reliability", reliability, least=keys.reliability, advice="Make the platen thicker, or peen it."
    )
    series = [Series(f"P = {p:g}", [1e3, 1e6, 1e7], line[[0, 1, 1]]) for p, line in lines.items()]
    series.append(Series("working stress", [1e3, 1e7], [stress] * 2, "dashed"))
    sheet.plot("P-S-N diagram", "cycles", "MPa", lambda: series, log_x=True)
