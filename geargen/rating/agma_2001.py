"""Bending and pitting rating of AGMA 2001, in the form that Shigley gives it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import log, pi, sqrt
from typing import Any

from geargen.model.sheet import Sheet

# The mesh alignment factor's polynomial in the face width in inches. Shigley prints 0.0036 for the extra-precision
# constant; transcriptions of AGMA 2101 have 0.0380, which is also the safe side.
ENCLOSURES = {
    "open": (0.247, 0.0167, -0.765e-4),
    "commercial": (0.127, 0.0158, -0.930e-4),
    "precision": (0.0675, 0.0128, -0.926e-4),
    "extra-precision": (0.0380, 0.0102, -0.822e-4),
}


@dataclass(frozen=True, kw_only=True)
class Factors:
    """Writes each factor on a sheet: the user's value if `given` has one, else the formula's."""

    sheet: Sheet
    given: Mapping[str, Any]

    def __call__(self, name: str, value: float, formula: str = "", unit: str = "", **inputs: Any) -> float:
        if self.given.get(name) is not None:
            return self.sheet.step(name, float(self.given[name]), unit, "given")
        return self.sheet.step(name, value, unit, formula, **inputs)


@dataclass(frozen=True, kw_only=True)
class Rated:
    """One gear of a mesh. `rim` is in tooth depths; `given` overrides its factors."""

    name: str
    bending_factor: float
    cycles: float
    bending_strength: float
    contact_strength: float
    compliance: float
    rim: float | None = None
    reversed_bending: bool = False
    given: Mapping[str, Any]


@dataclass(frozen=True, kw_only=True)
class Running:
    """A mesh at work: `force` is tangential on the pinion's working `diameter`, which turns at `speed` rpm."""

    force: float
    speed: float
    diameter: float
    width: float
    transverse_module: float
    pitting_factor: float
    crowned: bool = False
    in_inches: bool = False
    load_distribution: float | None = None


def dynamic_factor(quality: float, velocity: float, in_inches: bool) -> tuple[float, float]:
    """K_v, and the greatest pitch-line velocity (m/s) for that quality.

    The inch edition takes the velocity in feet a minute; the metric one rounds that conversion to 200.
    """
    per_metre = 60 / 0.3048 if in_inches else 200
    b = 0.25 * (12 - quality) ** (2 / 3)
    a = 50 + 56 * (1 - b)
    return ((a + sqrt(per_metre * velocity)) / a) ** b, (a + quality - 3) ** 2 / per_metre


def _load_distribution(factor: Factors, running: Running) -> float:
    if running.load_distribution:
        return factor("load_distribution_factor", running.load_distribution, "K_m = K_mb + 5.6e-6 b²", b=running.width)
    inches = running.width / 25.4
    given = factor.given
    slender = max(running.width / (10 * running.diameter), 0.05)
    wide = (
        -0.025
        if inches <= 1
        else -0.0375 + 0.0125 * inches
        if inches <= 17
        else -0.1109 + 0.0207 * inches - 0.000228 * inches**2
    )
    c_pf = factor("proportion_factor", slender + wide, "C_pf", b=running.width, d=running.diameter)
    c_ma = sum(c * min(inches, 40) ** k for k, c in enumerate(ENCLOSURES[given["enclosure"]]))
    c_ma = factor("alignment_factor", c_ma, "C_ma", enclosure=given["enclosure"])
    c_mc = 0.8 if running.crowned else 1.0
    c_pm = 1.1 if given["overhung"] else 1.0
    c_e = 0.8 if given["adjusted"] else 1.0
    rule = "K_m = 1 + C_mc (C_pf C_pm + C_ma C_e)"
    return factor(
        "load_distribution_factor", 1 + c_mc * (c_pf * c_pm + c_ma * c_e), rule, C_mc=c_mc, C_pm=c_pm, C_e=c_e
    )


def life_factors(cycles: float) -> tuple[float, float]:
    """Y_N for bending, and Z_N for pitting."""
    y_n = 1.3558 * max(cycles, 3e6) ** -0.0178 * max(3e6 / max(cycles, 1e3), 1) ** 0.0538
    z_n = 1.4488 * cycles**-0.023 if cycles >= 1e7 else 2.466 * max(cycles, 1e4) ** -0.056
    return y_n, z_n


def _rate_gear(sheet: Sheet, gear: Rated, bending: float, contact: float, derating: float) -> tuple[float, float]:
    """`bending` is the stress with J, K_s and K_B at 1; `contact` the one with K_s at 1."""
    factor = Factors(sheet=sheet, given=gear.given)
    step = sheet.step
    n = step("cycles", gear.cycles)
    j = factor("bending_factor", gear.bending_factor, "J")
    k_s = factor("size_factor", 1.0, "K_s")
    thin = gear.rim is not None and gear.rim < 1.2
    k_b = factor(
        "rim_factor",
        1.6 * log(2.242 / gear.rim) if thin and gear.rim else 1.0,
        "K_B = 1.6 ln(2.242 / m_B) below m_B 1.2",
    )
    y_n, z_n = life_factors(n)
    y_n = factor("bending_life_factor", y_n, "Y_N = 1.3558 N^-0.0178; below 3e6, the softest steel's slope", N=n)
    z_n = factor("contact_life_factor", z_n, "Z_N = 1.4488 N^-0.023; below 1e7, 2.466 N^-0.056", N=n)
    c_h = factor("hardness_factor", 1.0, "C_H")
    reversal = factor("reversal_factor", 0.7 if gear.reversed_bending else 1.0, "0.7 where both flanks are loaded")
    sigma = step("bending_stress", bending * k_s * k_b / j, "MPa", "W_t K_o K_v K_s K_m K_B / (b m_t J)")
    sigma_c = step("contact_stress", contact * sqrt(k_s), "MPa", "C_p √(W_t K_o K_v K_s K_m C_f / (d b I))")
    s_f = gear.bending_strength * reversal * y_n / derating / sigma
    s_h = gear.contact_strength * z_n * c_h / derating / sigma_c
    step("bending_safety", s_f, "", "S_at Y_N / (K_T K_R σ)", S_at=gear.bending_strength)
    step("pitting_safety", s_h, "", "S_ac Z_N C_H / (K_T K_R σ_c)", S_ac=gear.contact_strength)
    return s_f, s_h


def rate(sheet: Sheet, running: Running, gears: Sequence[Rated], given: Mapping[str, Any]) -> bool:
    """Write every factor, stress and safety; say whether all pass. `given` holds the keys of a `rating` table.

    The parts that `sheet` concerns are those of `gears`, in the same order.
    """
    factor = Factors(sheet=sheet, given=given)
    step = sheet.step
    force = step("tangential_force", running.force, "N", "2 T / d_w", d_w=running.diameter)
    velocity = step(
        "pitch_line_velocity", pi * running.diameter * running.speed / 60_000, "m/s", "π d_w n", n=running.speed
    )
    k_v, fastest = dynamic_factor(given["quality"], velocity, running.in_inches)
    k_o = factor("overload_factor", 1.0, "K_o")
    k_v = factor("dynamic_factor", k_v, "K_v = ((A + √(200 v)) / A)^B", Q_v=given["quality"], v=velocity)
    k_m = _load_distribution(factor, running)
    c_p = factor(
        "elastic_coefficient",
        sqrt(1 / (pi * sum(gear.compliance for gear in gears))),
        "C_p = 1 / √(π Σ (1 - ν²) / E)",
        "√MPa",
    )
    i = factor("pitting_factor", running.pitting_factor, "I")
    c_f = factor("surface_factor", 1.0, "C_f")
    failures = log(1 - given["reliability"])
    k_r = 0.658 - 0.0759 * failures if given["reliability"] < 0.99 else 1 + 0.25 * (log(0.01) - failures) / log(10)
    derating = factor("reliability_factor", k_r, "K_R", R=given["reliability"]) * factor(
        "temperature_factor", 1.0, "K_T"
    )
    line_load = force * k_o * k_v * k_m / running.width
    sheet.check(
        "pitch-line velocity", velocity, "m/s", most=fastest, warn=True, advice="Too fast for this quality. Raise it."
    )
    passed = True
    for member, gear in enumerate(gears):
        section = sheet.section(gear.name).concerning(*sheet.parts[member : member + 1])
        safeties = _rate_gear(
            section,
            gear,
            line_load / running.transverse_module,
            c_p * sqrt(line_load * c_f / (running.diameter * i)),
            derating,
        )
        for kind, safety in zip(("bending", "pitting"), safeties, strict=True):
            advice = "Use a larger module or width, or a harder material."
            passed &= section.check(f"{kind} safety", safety, least=given[f"{kind}_safety"], advice=advice)
    return passed
