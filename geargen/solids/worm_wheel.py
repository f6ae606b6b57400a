"""The toothed wall of a worm wheel, each face fitted in both directions."""

from itertools import pairwise

import numpy as np

from geargen.numeric import Array
from geargen.profiles.spline import fit
from geargen.profiles.worm_wheel import Surface, WormWheel
from geargen.solids.geometry import lift
from geargen.solids.grid import Patch, grid_wall, net_patch
from geargen.solids.patchwork import Wall

_TOLERANCE = 2e-5


def _strip(surface: Surface, levels: list[float], middle: float) -> list[Patch]:
    across = fit(lambda t: surface(t[:, None], np.linspace(levels[0], levels[-1], 25)), _TOLERANCE)
    patches = []
    for low, high in pairwise(levels):

        def rows(v: Array, low: float = low, high: float = high) -> Array:
            heights = low + v * (high - low)
            return lift(across.following(lambda t: surface(t[:, None], heights)).poles.T, middle + heights[:, None])

        along = fit(rows, _TOLERANCE)
        patches.append(net_patch(along.poles.transpose(1, 0, 2), across.degree, along.degree))
    return patches


def wheel_wall(wheel: WormWheel, width: float) -> Wall:
    """From z = 0 to `width`, parted where the throat meets the outside cylinder."""
    half, throat = width / 2, wheel.throat_height
    levels = [-half, -throat, throat, half] if 0 < throat < half else [-half, half]
    strips = [_strip(surface, levels, half) for surface in wheel.period]
    return grid_wall(list(zip(*strips, strict=True)), wheel.teeth, 3 * _TOLERANCE, (wheel.radius, wheel.radius))
