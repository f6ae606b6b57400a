"""The flat faces of a mesh that stand square to X, Y or Z."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from geargen.geometry.numeric import Array
from geargen.geometry.triangles import Triangles

AXIS_NAMES = "XYZ"
# In mm: two coordinates that are nearer than this are one.
SAME_LEVEL = 2e-4
# In mm². A boolean may leave slivers that are no faces.
_LEAST_AREA = 1e-5


class Flat(NamedTuple):
    """All faces at one `level` along an `axis` (0 to 2) that look one way: `facing` is +1 or -1."""

    axis: int
    level: float
    facing: int

    def __str__(self) -> str:
        return f"face at {AXIS_NAMES[self.axis]} = {self.level:g}"


def axis_of(direction: Array) -> tuple[int, int] | None:
    """The axis that a unit vector lies along, and its sign. None if it is skew."""
    axis = int(np.abs(direction).argmax())
    return (axis, int(np.sign(direction[axis]))) if abs(direction[axis]) > 1 - 1e-9 else None


def areas_of(corners: Array) -> Array:
    """Of triangles, from their corners."""
    return np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1) / 2


def flats_of(mesh: Triangles) -> dict[Flat, Array]:
    """Each with the corners of its triangles."""
    found = {}
    for axis in range(3):
        for facing in (-1, 1):
            corners = mesh.points[mesh.faces[mesh.normals[:, axis] * facing > 1 - 1e-10]]
            corners = corners[np.argsort(corners[:, 0, axis])]
            breaks = np.flatnonzero(np.diff(corners[:, 0, axis]) > SAME_LEVEL) + 1
            for same in np.split(corners, breaks):
                if areas_of(same).sum() > _LEAST_AREA:
                    found[Flat(axis, round(float(same[0, 0, axis]), 6) + 0.0, facing)] = same
    return found


def flats_at(flats: Iterable[Flat], axis: int, level: float) -> list[Flat]:
    """Those at one level, whichever way they look."""
    return [flat for flat in flats if flat.axis == axis and abs(flat.level - level) < SAME_LEVEL]
