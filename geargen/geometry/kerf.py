"""What a cut of some width leaves in the corners and roots that it is too wide to enter."""

from collections.abc import Sequence

import numpy as np

from geargen.geometry.blocks import section_of
from geargen.geometry.numeric import Array
from geargen.geometry.outline import Outline

_SIDES_OF_THE_CUT = 96


def _distances(points: Array, loop: Array) -> Array:
    """From each point to the nearest side of a closed polygon. Both are complex."""
    sides = np.roll(loop, -1) - loop
    from_starts = points[:, None] - loop
    shares = np.clip((from_starts * sides.conj()).real / np.maximum(np.abs(sides) ** 2, 1e-30), 0, 1)
    return np.asarray(np.abs(from_starts - shares * sides).min(axis=1))


def metal_left_by(outline: Outline, offset: float) -> float:
    """The most by which a cut stays short of an outline, if its middle runs `offset` outside it."""
    from manifold3d import JoinType

    section = section_of(outline)
    paths = section.offset(offset, JoinType.Round, 2.0, _SIDES_OF_THE_CUT).to_polygons()
    if not paths:
        return abs(offset)
    corners = np.concatenate(section.to_polygons()) @ [1, 1j]
    # All periods are alike, and any run of this many corners holds a whole one.
    one_period = corners[: 2 * len(corners) // outline.count + 1]
    nearest = np.min([_distances(one_period, path @ [1, 1j]) for path in paths], axis=0)
    return max(float(nearest.max()) - abs(offset), 0.0)


def metal_left(outlines: Sequence[Outline], kerf: float) -> float:
    """The most by which the cut stays short of an outline. The first bounds the metal, and the others are holes."""
    return max(metal_left_by(outline, -kerf / 2 if index else kerf / 2) for index, outline in enumerate(outlines))
