"""A gear measuring machine's traces. Deviations are transverse, in mm, and positive outwards of the outline."""

from collections.abc import Sequence

import numpy as np

from geargen.geometry.numeric import Array, least, wrapped
from geargen.metrology.teeth import Flank, Teeth

Trace = tuple[Array, Array]


def working_zone(teeth: Teeth) -> tuple[float, float]:
    """The radii between which the flanks are meant to be involutes: clear of fillet, undercut and tip round."""
    inner = teeth.inner_diameter / 2
    outer = teeth.outer_diameter / 2
    depth = outer - inner
    flank = teeth.flanks[0][1]
    if teeth.loop.is_hole:
        return inner + 0.03 * depth, outer - 0.2 * depth
    radii = np.abs(flank.points)
    heading = np.unwrap(np.arctan2(flank.normals[:, 1], flank.normals[:, 0]))
    lever = np.abs(radii * np.sin(heading - np.angle(flank.points)))
    hollow = radii[1:][(np.diff(heading) > 1e-7) & (radii[1:] < inner + 0.6 * depth)]
    usual = np.median(lever[(radii > teeth.middle) & (radii < outer - 0.1 * depth)])
    rounded = radii[(radii > outer - 0.2 * depth) & (lever < 0.9 * usual)]
    return max(inner + 0.22 * depth, hollow.max(initial=0) + 0.02 * depth), min(
        outer - 0.02 * depth, rounded.min(initial=outer) - 0.02 * depth
    )


def profile_trace(flank: Flank, base_radius: float, zone: tuple[float, float]) -> Trace:
    """Roll length, and the unwound string's length less an involute's; its mean is left in."""
    first, last = (np.sqrt(max(r**2 - base_radius**2, (0.05 * base_radius) ** 2)) for r in zone)
    rolls = np.linspace(first, last, 41)
    angles = np.array([flank.angle_at(radius) for radius in np.hypot(base_radius, rolls)])
    return rolls, flank.side * np.unwrap(angles) * base_radius + rolls - base_radius * np.arctan(rolls / base_radius)


def best_base_radius(flanks: Sequence[Flank], zone: tuple[float, float]) -> float:
    """The base circle whose involute follows the flanks most closely."""
    radii = np.linspace(zone[0] + 0.1 * (zone[1] - zone[0]), zone[1], 25)
    angles = np.mean([flank.side * np.unwrap([flank.angle_at(r) for r in radii]) for flank in flanks], axis=0)

    def scatter(bases: Array) -> Array:
        unwound = np.arccos(np.minimum(bases[:, None] / radii, 1))
        return np.asarray((angles + np.tan(unwound) - unwound).std(axis=1))

    return float(least(scatter, np.array([0.5 * radii[0]]), np.array([radii[8]]), 45)[0][0])


def flank_angles(cuts: Sequence[tuple[float, Teeth]], radius: float, twist: float) -> Array:
    """By height, tooth and side: each flank's angle at `radius`, less the helix, following each tooth up the face."""
    first = cuts[0][1].angles(radius) - twist * cuts[0][0]
    rows = []
    for z, teeth in cuts:
        angles = teeth.angles(radius) - twist * z
        angles = np.roll(angles, -int(np.abs(wrapped(angles[:, 0] - first[0, 0], 2 * np.pi)).argmin()), axis=0)
        rows.append(first + wrapped(angles - first, 2 * np.pi))
    return np.array(rows)
