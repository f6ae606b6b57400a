"""Overlap between parts, on their meshes."""

from collections.abc import Callable, Iterator, Sequence
from operator import call
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from geargen.geometry.frames import boxes_meet, placed_box
from geargen.geometry.numeric import Array
from geargen.geometry.triangles import Triangles

# Meshes are shrunk by this many chord tolerances.
RETREAT = 1.25
# Frames that agree to so many decimals are one frame.
_SAME_PLACE = 8
# A ray starts at these shares of a box, so that it meets no edge of a symmetrical part.
_ODD_SHARES = np.array([0.4142136, 0.7320508, 0.5])


# The search for overlap and that for a way in both use a mesh's shrunken copy, for as long as the mesh is in use.
_SHRUNK: WeakKeyDictionary[Triangles, dict[float, Triangles]] = WeakKeyDictionary()


def shrunk(mesh: Triangles, depth: float) -> Triangles:
    """The mesh with its faces moved inwards by about `depth`."""
    copies = _SHRUNK.setdefault(mesh, {})
    if depth not in copies:
        copies[depth] = _moved_inwards(mesh, depth)
    return copies[depth]


def _moved_inwards(mesh: Triangles, depth: float) -> Triangles:
    """Each corner moves inwards so that the planes of its triangles retreat by about `depth`."""
    corners = mesh.points[mesh.faces]
    ahead = np.roll(corners, -1, axis=1) - corners
    behind = np.roll(corners, 1, axis=1) - corners
    angles = np.arctan2(np.linalg.norm(np.cross(ahead, behind), axis=-1), (ahead * behind).sum(axis=-1)).ravel()
    normals = np.repeat(mesh.normals, 3, axis=0)

    def summed(values: Array) -> Array:
        return np.stack([np.bincount(mesh.faces.ravel(), angles * v, len(mesh.points)) for v in values.T], axis=-1)

    planes = summed((normals[:, :, None] * normals[:, None]).reshape(-1, 9)).reshape(-1, 3, 3) + 0.05 * np.eye(3)
    return Triangles(mesh.points - depth * np.linalg.solve(planes, summed(normals)[..., None])[..., 0], mesh.faces)


class _Surface:
    """A closed mesh, which tells quickly whether a box lies wholly in the air around it."""

    def __init__(self, mesh: Triangles) -> None:
        self._corners = mesh.points[mesh.faces]
        self._low = self._corners.min(axis=1).T.copy()
        self._high = self._corners.max(axis=1).T.copy()

    def is_clear_of(self, box: Array) -> bool:
        """No triangle comes into the box, and a ray up from inside the box leaves the body as often as it enters it."""
        low, high = box
        over = (self._low[0] <= high[0]) & (self._high[0] >= low[0]) & (self._high[2] >= low[2])
        over &= (self._low[1] <= high[1]) & (self._high[1] >= low[1])
        if (self._low[2, over] <= high[2]).any():
            return False
        flat = self._corners[over, :, :2] - (low + _ODD_SHARES * (high - low))[:2]
        following = np.roll(flat, -1, axis=1)
        sides = flat[..., 0] * following[..., 1] - flat[..., 1] * following[..., 0]
        return bool((sides > 0).all(axis=1).sum() == (sides < 0).all(axis=1).sum())


# What is cut, and what tells whether there is any need to.
_CUTTABLE: WeakKeyDictionary[Triangles, dict[float, Any]] = WeakKeyDictionary()
_SURFACES: WeakKeyDictionary[Triangles, _Surface] = WeakKeyDictionary()


def _cuttable(mesh: Triangles, depth: float) -> Any:
    solids = _CUTTABLE.setdefault(mesh, {})
    if depth not in solids:
        solids[depth] = shrunk(mesh, depth).manifold()
    return solids[depth]


def _cut(large: Triangles, small: Triangles, frame: Array, depth: float) -> float:
    """The volume that both share when they are shrunk by `depth`, with `small` at `frame` in `large`."""
    if large.open_edges or small.open_edges:
        return float("nan")
    if large not in _SURFACES:
        _SURFACES[large] = _Surface(large)
    if _SURFACES[large].is_clear_of(placed_box(frame, small.box)):
        return 0.0
    a = _cuttable(large, depth)
    b = _cuttable(small, depth)
    if a.is_empty() or b.is_empty():
        return float("nan")
    return float((a ^ b.transform(frame[:3])).volume())


class OverlapGauge:
    """Parts that only touch would overlap by a mesh's chord error, so every mesh is first shrunk by that much.

    An overlap shallower than about three chords goes unseen; flank gaps have their own, exact gauges. `run` calls a
    function with its arguments, or knows its result.
    """

    def __init__(self, chord: float, run: Callable[..., float] = call) -> None:
        self._depth = RETREAT * chord
        self._run = run
        self._volumes: dict[tuple[Triangles, Triangles, bytes], float] = {}

    def _shared(self, large: Triangles, small: Triangles, frame: Array) -> float:
        """With `small` at `frame` in `large`. Two meshes that stood so before, as copies or at rest, are not cut again."""
        placing = large, small, (np.round(frame, _SAME_PLACE) + 0.0).tobytes()
        if placing not in self._volumes:
            self._volumes[placing] = self._run(_cut, large, small, frame, self._depth)
        return self._volumes[placing]

    def overlaps(self, parts: Sequence[tuple[str, Triangles, Array]]) -> Iterator[tuple[str, str, float]]:
        """Names and shared volume of each pair that overlaps; not-a-number if a mesh is not closed."""
        boxes = np.reshape([placed_box(frame, mesh.box) for _, mesh, frame in parts], (-1, 2, 3))
        for row, column in np.argwhere(np.triu(boxes_meet(boxes[:, None], boxes[None], -self._depth), 1)):
            first = parts[row]
            second = parts[column]
            # The smaller mesh moves, so that the larger keeps its search tree.
            (_, large, fixed), (_, small, frame) = sorted((first, second), key=lambda part: -len(part[1].faces))
            shared = self._shared(large, small, np.linalg.inv(fixed) @ frame)
            if not shared <= self._depth**3:
                yield first[0], second[0], shared
