"""What the rounding of printed figures explains. Published designs give shifts to three or four decimals."""

from collections.abc import Iterable
from math import degrees, radians, sin, tan

from geargen.geometry.teeth.mesh import Mesh

# A figure written with fewer decimals has lost its trailing zeros: 0.5 stands for 0.500.
_FEWEST_DECIMALS = 3
_MOST_DECIMALS = 8


def half_last_digit(value: float) -> float:
    """How far a printed `value` may lie from the one that was rounded. Zero is taken as exact."""
    for decimals in range(_FEWEST_DECIMALS, _MOST_DECIMALS + 1):
        if value and abs(round(value, decimals) - value) < 1e-12 * max(abs(value), 1):
            return 0.5 * 10.0**-decimals
    return 0.0


def backlash_per_distance(mesh: Mesh) -> float:
    """The backlash that the mesh gains or loses when its centres move by one unit."""
    return 2 * sin(mesh.working_pressure_angle)


def backlash_by_rounding(mesh: Mesh, shifts: Iterable[float], distance_rounding: float = 0.0) -> float:
    """The most that rounded shifts, helix angle and centre distance can change the backlash by, in mm.

    `distance_rounding` is how far the centre distance is in doubt because it follows from another mesh's figures.
    """
    pinion = mesh.pinion
    by_shifts = 2 * pinion.module * sin(pinion.pressure_angle) * sum(map(half_last_digit, shifts))
    helix_rounding = radians(half_last_digit(degrees(pinion.helix_angle)))
    distance_rounding += half_last_digit(mesh.center_distance)
    distance_rounding += mesh.center_distance * abs(tan(pinion.helix_angle)) * helix_rounding
    return by_shifts + backlash_per_distance(mesh) * distance_rounding
