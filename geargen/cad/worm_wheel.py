"""The toothed wall of a worm wheel, each face fitted in both directions."""

from dataclasses import replace
from itertools import pairwise
from math import copysign

import numpy as np

from geargen.cad.geometry import lift, spline_path
from geargen.cad.grid import Patch, grid_wall, net_patch
from geargen.cad.shell import Wall
from geargen.geometry.numeric import Array
from geargen.geometry.spline import fit
from geargen.geometry.teeth.worm_wheel import Surface, WormWheel

_TOLERANCE = 2e-5
# Of a slab, in mm. A kink nearer than this to a slab's end is within the tolerance of its fit.
_THINNEST = 1e-5
# A flank that runs out is looked at this share of its slab short of its point, where it still has a direction.
_SHORT_OF_POINT = 1e-3
# Where the two flanks stand in `WormWheel.period`, and their sides.
_FLANKS = {1: -1, 3: 1}


def _patch(surface: Surface, low: float, high: float, middle: float) -> Patch:
    """Between two heights from the wheel's middle plane, which lies at z = `middle`."""
    across = fit(lambda t: surface(t[:, None], np.linspace(low, high, 13)), _TOLERANCE)

    def rows(v: Array) -> Array:
        heights = low + v * (high - low)
        return lift(across.following(lambda t: surface(t[:, None], heights)).poles.T, middle + heights[:, None])

    along = fit(rows, _TOLERANCE)
    return net_patch(along.poles.transpose(1, 0, 2), across.degree, along.degree)


def _flank_to_a_point(flank: Surface, side: int, low: float, high: float, middle: float, at_top: bool) -> Patch:
    """The triangle in which a flank runs out. Its surface goes on past the tip, and the tip's edge is its diagonal."""

    def stretched(t: Array, from_point: Array) -> Array:
        heights = high - from_point * (high - low) if at_top else low + from_point * (high - low)
        return flank(1 - (1 - t) / from_point if side > 0 else t / from_point, heights)

    def extended(t: Array, heights: Array) -> Array:
        """At its point the flank has no direction left, so the surface is carried on to there in a straight line."""
        from_point = (high - heights if at_top else heights - low) / (high - low)
        held = np.maximum(from_point, _SHORT_OF_POINT)
        near, further = (stretched(t, np.array([share * _SHORT_OF_POINT])) for share in (1, 2))
        return np.asarray(stretched(t, held) + (near - further) * (held - from_point) / _SHORT_OF_POINT)

    patch = _patch(extended, low, high, middle)
    patch = replace(patch, top=None) if at_top else replace(patch, bottom=None)
    assert patch.traces
    bottom, right, top, left = patch.traces
    if side < 0:
        right = [(1.0, 0.0), (0.0, 1.0)] if at_top else [(0.0, 0.0), (1.0, 1.0)]
        return replace(patch, traces=[bottom, right, top, left])

    def tip(v: Array) -> Array:
        heights = low + v * (high - low)
        return lift(flank(np.zeros((1, 1)), heights)[0], middle + heights)

    left = [(0.0, 0.0), (1.0, 1.0)] if at_top else [(1.0, 0.0), (0.0, 1.0)]
    return replace(patch, left=spline_path(fit(tip, _TOLERANCE)), traces=[bottom, right, top, left])


def _flank_patches(wheel: WormWheel, index: int, levels: list[float], middle: float) -> list[Patch | None]:
    side = _FLANKS[index]
    flank = wheel.period[index]
    present = [True, *wheel.has_flank(side, np.array([(a + b) / 2 for a, b in pairwise(levels)])), True]
    patches: list[Patch | None] = []
    for slab, (low, high) in enumerate(pairwise(levels)):
        below, here, above = present[slab : slab + 3]
        if here and not (below and above):
            patches.append(_flank_to_a_point(flank, side, low, high, middle, at_top=below))
        else:
            patches.append(_patch(flank, low, high, middle) if here else None)
    return patches


def wheel_wall(wheel: WormWheel, width: float) -> Wall:
    """From z = 0 to `width`, parted wherever the tooth changes its form."""
    half = width / 2
    levels = [-half]
    for height in wheel.changes_of_form(half):
        if levels[-1] + _THINNEST < height < half - _THINNEST:
            levels.append(height)
    levels.append(half)
    # Where a flank runs out, its last stretch gets a slab of its own: the surface cannot go far past the tip.
    flanked = wheel.has_flank(1, np.array([(low + high) / 2 for low, high in pairwise(levels)]))
    for index in np.flatnonzero(flanked[1:] != flanked[:-1]) + 1:
        point = levels[index]
        far_end = levels[index - 1 if flanked[index - 1] else index + 1]
        if abs(far_end - point) > wheel.module / 2:
            start = point + copysign(wheel.module / 4, far_end - point)
            levels += [start, -start]
    levels.sort()
    strips = [
        _flank_patches(wheel, index, levels, half)
        if index in _FLANKS
        else [_patch(surface, low, high, half) for low, high in pairwise(levels)]
        for index, surface in enumerate(wheel.period)
    ]
    slabs = [[patch for patch in slab if patch] for slab in zip(*strips, strict=True)]
    return grid_wall(slabs, wheel.teeth, 3 * _TOLERANCE, (wheel.outer_radius, wheel.outer_radius))
