"""The module and pressure angle behind a measured gear.

A solid shows only their product, the base pitch; every pair with that product describes the same flanks. So standard
values are preferred, and tooth depth and thickness decide between them.
"""

from dataclasses import dataclass
from math import acos, asin, atan, cos, degrees, pi, radians, tan

from geargen.geometry.numeric import involute
from geargen.standards.tables import MODULES

# Each standard value, and how much less likely it is than the commonest.
_ANGLES = {20.0: 0.0, 25.0: 0.4, 14.5: 0.4, 17.5: 0.9, 22.5: 0.9, 15.0: 1.0, 30.0: 1.0, 28.0: 1.2}
_PITCHES = (
    1,
    1.25,
    1.5,
    2,
    2.5,
    3,
    4,
    5,
    6,
    7,
    8,
    9,
    10,
    12,
    14,
    16,
    18,
    20,
    22,
    24,
    28,
    32,
    40,
    48,
    64,
    72,
    80,
    96,
    120,
)


@dataclass(frozen=True, kw_only=True)
class MeasuredTeeth:
    """What the gauges read. `half_angle` is half a tooth's (a ring's space's) at `radius`."""

    teeth: int
    internal: bool
    base_radius: float
    twist: float
    inner_radius: float
    outer_radius: float
    radius: float
    half_angle: float
    form_share: float


@dataclass(frozen=True)
class Reading:
    """One module and pressure angle that would explain the measured teeth."""

    module: float
    pressure_angle: float
    helix_angle: float
    thickness_shift: float
    tip_shift: float
    is_standard: bool
    diametral_pitch: float | None
    doubt: float


def reading(
    seen: MeasuredTeeth,
    module: float,
    angle: float,
    helix: float | None = None,
    doubt: float = 0.0,
    pitch: float | None = None,
) -> Reading:
    beta = asin(max(min(seen.twist * module * seen.teeth / 2, 0.99), -0.99)) if helix is None else radians(helix)
    radius = module * seen.teeth / cos(beta) / 2
    alpha = atan(tan(radians(angle)) / cos(beta))
    base = radius * cos(alpha)
    half = seen.half_angle + involute(acos(min(base / seen.radius, 1))) - involute(alpha)
    by_thickness = (half * seen.teeth - pi / 2) / (2 * tan(radians(angle)))
    by_tip = (seen.inner_radius - radius) / module + 1 if seen.internal else (seen.outer_radius - radius) / module - 1
    depth = (seen.outer_radius - seen.inner_radius) / module
    slope_error = abs(base / seen.base_radius - 1) / (0.003 + 6 * seen.form_share)
    odd = min(abs(depth - 2.25) / 0.06, 1.5) + min(abs(by_tip - by_thickness) / 0.15, 3) + abs(by_thickness) / 1.5
    if max(abs(depth - 2.25), abs(by_tip - by_thickness)) < 0.001:
        odd -= 1  # The basic rack's exact proportions outweigh a base pitch that suits a standard pair by chance.
    return Reading(module, angle, degrees(beta), by_thickness, by_tip, doubt < 2.5, pitch, doubt + slope_error + odd)


def readings(seen: MeasuredTeeth) -> list[Reading]:
    """The likeliest first."""
    product = 2 * seen.base_radius * cos(atan(seen.twist * seen.base_radius)) / seen.teeth
    sizes: list[tuple[float, float, float | None]] = [(m, 0.0, None) for m in MODULES]
    sizes = [size for size in sizes + [(25.4 / p, 0.2, p) for p in _PITCHES] if 0.7 < product / size[0] < 1]
    found = [
        reading(seen, m, angle, None, rare + rarer, pitch)
        for m, rare, pitch in sizes
        for angle, rarer in _ANGLES.items()
    ]
    found += [
        reading(seen, round(product / cos(radians(angle)), 5), angle, None, 2.5 + rare)
        for angle, rare in _ANGLES.items()
    ]
    found += [
        reading(seen, m, round(degrees(acos(product / m)), 3), None, 2.6 + rare, pitch) for m, rare, pitch in sizes
    ]
    return sorted(found, key=lambda candidate: candidate.doubt)
