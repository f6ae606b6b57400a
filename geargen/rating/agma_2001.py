"""Bending and pitting rating of AGMA 2001, in the form that Shigley gives it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import log, pi, sqrt
from typing import Any

from geargen.model.sheet import Sheet
from geargen.standards import sources

# The mesh alignment factor's polynomial in the face width in inches. Shigley prints 0.0036 for the extra-precision
# constant; transcriptions of AGMA 2101 have 0.0380, which is also the safe side.
ENCLOSURES = {
    "open": (0.247, 0.0167, -0.765e-4),
    "commercial": (0.127, 0.0158, -0.930e-4),
    "precision": (0.0675, 0.0128, -0.926e-4),
    "extra-precision": (0.0380, 0.0102, -0.822e-4),
}
# What a bevel pair's load distribution factor grows by, for each mm² of its width squared.
BEVEL_WIDTH_TERM = 5.6e-6
# How the geometry factors of AGMA 908 are found, for the sheet.
PITTING_RULE = "I, from the curvatures of both flanks at the critical point of contact"
BENDING_RULE = "J, from the Lewis parabola in the generated fillet"


@dataclass(frozen=True, kw_only=True)
class Factors:
    """Writes each factor on a sheet: the user's value if `given` has one, else the formula's."""

    sheet: Sheet
    given: Mapping[str, Any]

    def following(self, source: str) -> "Factors":
        """For a factor that comes from another source than the rest."""
        return Factors(sheet=self.sheet.following(source), given=self.given)

    def __call__(self, name: str, value: float, formula: str = "", unit: str = "", /, **inputs: Any) -> float:
        if self.given.get(name) is not None:
            return self.sheet.following(sources.DESIGN_FILE).step(name, float(self.given[name]), unit, "given")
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


def _dynamic_constants(quality: float, in_inches: bool) -> tuple[float, float, float]:
    """A, B and the factor on m/s. The inch edition takes feet a minute; the metric one rounds that conversion to 200."""
    b = 0.25 * (12 - quality) ** (2 / 3)
    return 50 + 56 * (1 - b), b, 60 / 0.3048 if in_inches else 200


def dynamic_factor(quality: float, velocity: float, in_inches: bool) -> tuple[float, float]:
    """K_v, and the greatest pitch-line velocity (m/s) for that quality."""
    a, b, per_metre = _dynamic_constants(quality, in_inches)
    return ((a + sqrt(per_metre * velocity)) / a) ** b, (a + quality - 3) ** 2 / per_metre


def _load_distribution(factor: Factors, running: Running) -> float:
    if running.load_distribution:
        inputs = {"K_mb": running.load_distribution - BEVEL_WIDTH_TERM * running.width**2, "b": running.width}
        own = factor.following(sources.OWN_RULE)
        return own(
            "load_distribution_factor", running.load_distribution, f"K_m = K_mb + {BEVEL_WIDTH_TERM:g} b²", **inputs
        )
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
    rule = "C_pf = max(b / (10 d), 0.05) + c, with c from the face width alone"
    c_pf = factor("proportion_factor", slender + wide, rule, b=running.width, d=running.diameter, c=wide)
    c_ma = sum(c * min(inches, 40) ** k for k, c in enumerate(ENCLOSURES[given["enclosure"]]))
    rule = f"C_ma = A + B F + C F², with F the face width in inches, and the constants for {given['enclosure']} gearing"
    constants = dict(zip("ABC", ENCLOSURES[given["enclosure"]], strict=True))
    c_ma = factor("alignment_factor", c_ma, rule, F=min(inches, 40), **constants)
    c_mc = 0.8 if running.crowned else 1.0
    c_pm = 1.1 if given["overhung"] else 1.0
    c_e = 0.8 if given["adjusted"] else 1.0
    rule = "K_m = 1 + C_mc (C_pf C_pm + C_ma C_e)"
    inputs = {"C_mc": c_mc, "C_pf": c_pf, "C_pm": c_pm, "C_ma": c_ma, "C_e": c_e}
    return factor("load_distribution_factor", 1 + c_mc * (c_pf * c_pm + c_ma * c_e), rule, **inputs)


def _reliability_factor(factor: Factors, reliability: float) -> float:
    failures = log(1 - reliability)
    if reliability < 0.99:
        k_r = 0.658 - 0.0759 * failures
        rule = "K_R = 0.658 - 0.0759 ln(1 - R)"
    else:
        k_r = 1 + 0.25 * (log(0.01) - failures) / log(10)
        rule = "K_R = 1 + 0.25 ln(0.01 / (1 - R)) / ln 10, through the tabled 1, 1.25 and 1.5"
    return factor("reliability_factor", k_r, rule, R=reliability)


def life_factors(cycles: float) -> tuple[float, float]:
    """Y_N for bending, and Z_N for pitting."""
    y_n = 1.3558 * max(cycles, 3e6) ** -0.0178 * max(3e6 / max(cycles, 1e3), 1) ** 0.0538
    z_n = 1.4488 * cycles**-0.023 if cycles >= 1e7 else 2.466 * max(cycles, 1e4) ** -0.056
    return y_n, z_n


def _life_rules(cycles: float) -> tuple[str, str]:
    """The parts of the two curves of `life_factors` that hold at so many cycles."""
    short = "Y_N = 1.3558 × 3e6^-0.0178 (3e6 / max(N, 1000))^0.0538, with the softest steel's slope below 3e6 cycles"
    bending = "Y_N = 1.3558 N^-0.0178" if cycles >= 3e6 else short
    return bending, "Z_N = 1.4488 N^-0.023" if cycles >= 1e7 else "Z_N = 2.466 max(N, 1e4)^-0.056"


def _rate_gear(
    sheet: Sheet, gear: Rated, bending: float, contact: float, mesh: Mapping[str, float]
) -> tuple[float, float]:
    """`bending` is the stress with J, K_s and K_B at 1; `contact` the one with K_s at 1. `mesh` is by symbol."""
    sheet = sheet.following(sources.AGMA_2001)
    factor = Factors(sheet=sheet, given=gear.given)
    step = sheet.step
    rule = "N, the times that one tooth is loaded over the life"
    n = sheet.following(sources.KINEMATICS).step("cycles", gear.cycles, "", rule)
    j = factor.following(sources.AGMA_908)("bending_factor", gear.bending_factor, BENDING_RULE)
    k_s = factor("size_factor", 1.0, "K_s = 1, unless given")
    thin = gear.rim is not None and gear.rim < 1.2
    if thin and gear.rim:
        k_b = factor("rim_factor", 1.6 * log(2.242 / gear.rim), "K_B = 1.6 ln(2.242 / m_B)", m_B=gear.rim)
    else:
        k_b = factor("rim_factor", 1.0, "K_B = 1, for a solid gear or a rim of 1.2 tooth depths or more")
    y_n, z_n = life_factors(n)
    for_bending, for_pitting = _life_rules(n)
    y_n = factor("bending_life_factor", y_n, for_bending, N=n)
    z_n = factor("contact_life_factor", z_n, for_pitting, N=n)
    c_h = factor("hardness_factor", 1.0, "C_H = 1, unless given")
    rule = "K_rev = 0.7, as both flanks are loaded" if gear.reversed_bending else "K_rev = 1, as one flank is loaded"
    reversal = factor("reversal_factor", 0.7 if gear.reversed_bending else 1.0, rule)
    loads = {symbol: mesh[symbol] for symbol in ("W_t", "K_o", "K_v", "K_m", "b")} | {"K_s": k_s}
    rule = "W_t K_o K_v K_s K_m K_B / (b m_t J)"
    sigma = step("bending_stress", bending * k_s * k_b / j, "MPa", rule, **loads, K_B=k_b, m_t=mesh["m_t"], J=j)
    inputs = {"C_p": mesh["C_p"], **loads, "C_f": mesh["C_f"], "d": mesh["d"], "I": mesh["I"]}
    sigma_c = step("contact_stress", contact * sqrt(k_s), "MPa", "C_p √(W_t K_o K_v K_s K_m C_f / (d b I))", **inputs)
    derating = mesh["K_R"] * mesh["K_T"]
    s_f = gear.bending_strength * reversal * y_n / derating / sigma
    s_h = gear.contact_strength * z_n * c_h / derating / sigma_c
    inputs = {
        "S_at": gear.bending_strength,
        "K_rev": reversal,
        "Y_N": y_n,
        "K_T": mesh["K_T"],
        "K_R": mesh["K_R"],
        "σ": sigma,
    }
    step("bending_safety", s_f, "", "S_at K_rev Y_N / (K_T K_R σ)", **inputs)
    inputs = {
        "S_ac": gear.contact_strength,
        "Z_N": z_n,
        "C_H": c_h,
        "K_T": mesh["K_T"],
        "K_R": mesh["K_R"],
        "σ_c": sigma_c,
    }
    step("pitting_safety", s_h, "", "S_ac Z_N C_H / (K_T K_R σ_c)", **inputs)
    return s_f, s_h


def rate(sheet: Sheet, running: Running, gears: Sequence[Rated], given: Mapping[str, Any]) -> bool:
    """Write every factor, stress and safety; say whether all pass. `given` holds the keys of a `rating` table.

    The parts that `sheet` concerns are those of `gears`, in the same order.
    """
    sheet = sheet.following(sources.AGMA_2001)
    factor = Factors(sheet=sheet, given=given)
    inputs = {"T": running.force * running.diameter / 2000, "d_w": running.diameter}
    rule = "W_t = 2000 T / d_w"
    force = sheet.following(sources.STATICS).step("tangential_force", running.force, "N", rule, **inputs)
    velocity = pi * running.diameter * running.speed / 60_000
    inputs = {"d_w": running.diameter, "n": running.speed}
    sheet.following(sources.KINEMATICS).step("pitch_line_velocity", velocity, "m/s", "v = π d_w n / 60000", **inputs)
    k_v, fastest = dynamic_factor(given["quality"], velocity, running.in_inches)
    k_o = factor("overload_factor", 1.0, "K_o = 1, unless given")
    a, b, per_metre = _dynamic_constants(given["quality"], running.in_inches)
    rule = f"K_v = ((A + √({per_metre:g} v)) / A)^B, with v in m/s, B = 0.25 (12 - Q_v)^(2/3) and A = 50 + 56 (1 - B)"
    k_v = factor("dynamic_factor", k_v, rule, A=a, B=b, v=velocity, Q_v=given["quality"])
    k_m = _load_distribution(factor, running)
    rule = "C_p = 1 / √(π (c₁ + c₂)), with c = (1 - ν²) / E of each gear"
    inputs = {"c₁": gears[0].compliance, "c₂": gears[1].compliance}
    c_p = sqrt(1 / (pi * sum(gear.compliance for gear in gears)))
    c_p = factor("elastic_coefficient", c_p, rule, "√MPa", **inputs)
    i = factor.following(sources.AGMA_908)("pitting_factor", running.pitting_factor, PITTING_RULE)
    c_f = factor("surface_factor", 1.0, "C_f = 1, unless given")
    k_r = _reliability_factor(factor, given["reliability"])
    k_t = factor("temperature_factor", 1.0, "K_T = 1, unless given")
    mesh = {"W_t": force, "b": running.width, "d": running.diameter, "m_t": running.transverse_module, "I": i}
    mesh |= {"K_o": k_o, "K_v": k_v, "K_m": k_m, "C_p": c_p, "C_f": c_f, "K_R": k_r, "K_T": k_t}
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
            mesh,
        )
        for kind, safety in zip(("bending", "pitting"), safeties, strict=True):
            advice = "Use a larger module or width, or a harder material."
            passed &= section.check(f"{kind} safety", safety, least=given[f"{kind}_safety"], advice=advice)
    return passed
