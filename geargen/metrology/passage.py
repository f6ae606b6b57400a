"""Whether a part can travel in a straight line from clear outside into its place, on the parts' meshes.

Its path is blocked just if a triangle of its front lies ahead of a triangle that faces it, as seen along the travel. That
is decided for whole triangles by separating planes, so no thin lip can slip between two sampled positions.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from geargen.geometry.frames import placed
from geargen.geometry.numeric import Array
from geargen.geometry.raster import looking
from geargen.geometry.triangles import Triangles
from geargen.metrology.overlap import RETREAT, shrunk

# A triangle faces along the travel if its normal leans that way by more than this. Walls that only slide do not.
_FACING = 1e-3
# In mm: triangles that are nearer than this to being apart are apart.
_TOUCH = 1e-6
# So many pairs of triangles are compared at once.
_BATCH = 4_000_000


@dataclass(frozen=True)
class _Side:
    """Triangles in a frame whose Z is the travel, with the least and the greatest corner of the box around each."""

    corners: Array
    low: Array
    high: Array

    @classmethod
    def of(cls, corners: Array) -> _Side:
        return cls(corners, corners.min(axis=1), corners.max(axis=1))

    def __getitem__(self, chosen: Array | slice) -> _Side:
        return _Side(self.corners[chosen], self.low[chosen], self.high[chosen])

    def __len__(self) -> int:
        return len(self.corners)


def _may_meet(front_low: Array, front_high: Array, back_low: Array, back_high: Array) -> Array:
    """By boxes: they overlap as seen along the travel, and the first gets further than the second begins."""
    meet = front_high[..., 2] > back_low[..., 2]
    for axis in (0, 1):
        meet &= (front_high[..., axis] > back_low[..., axis]) & (back_high[..., axis] > front_low[..., axis])
    return np.asarray(meet)


def _outside_hull(side: _Side, other: _Side) -> Array:
    """Which triangles of `side` lie outside the convex outline of `other`, as seen along the travel."""
    from manifold3d import CrossSection

    loops = CrossSection.hull_points(np.ascontiguousarray(other.corners[..., :2].reshape(-1, 2))).to_polygons()
    if not loops or len(side) * len(loops[0]) > _BATCH:
        return np.zeros(len(side), bool)
    hull = loops[0]
    flat = side.corners[..., :2]
    edges = np.roll(hull, -1, axis=0) - hull
    outward = np.column_stack([edges[:, 1], -edges[:, 0]])
    is_outside = ((flat @ outward.T).min(axis=1) >= (hull * outward).sum(axis=1)).any(axis=1)
    sides = np.roll(flat, -1, axis=1) - flat
    for edge in range(3):
        across = np.column_stack([sides[:, edge, 1], -sides[:, edge, 0]])
        own = np.einsum("tci,ti->tc", flat, across)
        of_hull = across @ hull.T
        is_outside |= (of_hull.min(axis=1) >= own.max(axis=1)) | (of_hull.max(axis=1) <= own.min(axis=1))
    return np.asarray(is_outside)


def _axes(number: int, front: Array, back: Array) -> Array:
    """The normal of one of the 17 planes that could separate a swept triangle from a standing one, for each pair."""

    def edge(corners: Array, index: int) -> Array:
        return np.asarray(corners[:, (index + 1) % 3] - corners[:, index])

    if number < 6:
        return np.cross(edge((front, back)[number // 3], number % 3), [0.0, 0.0, 1.0])
    if number < 8:
        corners = (front, back)[number - 6]
        return np.cross(edge(corners, 0), edge(corners, 1))
    return np.cross(edge(front, (number - 8) // 3), edge(back, (number - 8) % 3))


def _any_pair_meets(front: Array, back: Array) -> bool:
    for number in range(17):
        axes = _axes(number, front, back)
        lengths = np.linalg.norm(axes, axis=1, keepdims=True)
        axes = axes / np.maximum(lengths, 1e-300)
        moving = np.einsum("tci,ti->tc", front, axes)
        standing = np.einsum("tci,ti->tc", back, axes)
        # The path runs back from the moving triangle, so a plane that it leans through separates only one way round.
        is_apart = (moving.max(axis=1) <= standing.min(axis=1) + _TOUCH) & (axes[:, 2] >= 0)
        is_apart |= (moving.min(axis=1) >= standing.max(axis=1) - _TOUCH) & (axes[:, 2] <= 0)
        undecided = ~(is_apart & (lengths[:, 0] > 1e-12))
        front = front[undecided]
        back = back[undecided]
        if not len(front):
            return False
    return True


def _footprints(side: _Side) -> Any:
    """Each triangle's box, as seen along the travel."""
    return shapely.box(side.low[:, 0], side.low[:, 1], side.high[:, 0], side.high[:, 1])


def _pairs(front: _Side, back: _Side) -> Iterator[tuple[Array, Array]]:
    """The corners of the triangles whose boxes may meet. A tree finds them, since most pairs lie far apart."""
    tree = shapely.STRtree(_footprints(back))
    size = max(_BATCH // len(back), 1)
    for start in range(0, len(front), size):
        some = front[start : start + size]
        rows, columns = tree.query(_footprints(some))
        meet = _may_meet(some.low[rows], some.high[rows], back.low[columns], back.high[columns])
        yield some.corners[rows[meet]], back.corners[columns[meet]]


def _is_blocked(front: _Side, back: _Side) -> bool:
    """Quick tests throw out most triangles, before the rest are compared pair by pair."""
    for _ in range(2):
        if len(back):
            front = front[_may_meet(front.low, front.high, back.low.min(axis=0), back.high.max(axis=0))]
        if len(front):
            back = back[_may_meet(front.low.min(axis=0), front.high.max(axis=0), back.low, back.high)]
    if 0 < len(front) <= len(back):
        front = front[~_outside_hull(front, back)]
    if len(front) and len(back):
        back = back[~_outside_hull(back, front)]
    return bool(len(front) and len(back)) and any(_any_pair_meets(*pair) for pair in _pairs(front, back))


class PassageGauge:
    """`parts` are each instance's mesh and frame, by its name. As for overlap, the meshes are first shrunk a little."""

    def __init__(self, parts: dict[str, tuple[Triangles, Array]], chord: float) -> None:
        self._parts = parts
        self._depth = RETREAT * chord
        self._sides: dict[tuple[str, tuple[float, ...], int], tuple[_Side, Array]] = {}

    def _side(self, name: str, direction: tuple[float, ...], sign: int) -> tuple[_Side, Array]:
        """The triangles that face along the travel if `sign` is +1, and against it if -1; and the box around them."""
        if (name, direction, sign) not in self._sides:
            mesh, frame = self._parts[name]
            seen = looking(direction, (0, 0, 1) if abs(direction[2]) < 0.9 else (0, 1, 0)) @ frame
            facing = mesh.faces[sign * mesh.normals @ seen[2, :3] > _FACING]
            side = _Side.of(placed(seen, shrunk(mesh, self._depth).points)[facing])
            box = np.array([side.low.min(axis=0, initial=np.inf), side.high.max(axis=0, initial=-np.inf)])
            self._sides[name, direction, sign] = side, box
        return self._sides[name, direction, sign]

    def is_blocked(self, moving: str, standing: str, direction: tuple[float, ...]) -> bool:
        """On the way of `moving` into its place, along `direction`."""
        front, front_box = self._side(moving, direction, 1)
        back, back_box = self._side(standing, direction, -1)
        return bool(_may_meet(*front_box, *back_box)) and _is_blocked(front, back)
