"""The edges of a mesh that an eye far out on +Z sees. Each is cut exactly where it passes behind a triangle."""

from math import cos, radians

import numpy as np
import shapely

from geargen.geometry.flats import areas_of
from geargen.geometry.numeric import Array
from geargen.geometry.triangles import Triangles

# Faces that meet at less than this are one smooth surface.
_CREASE = cos(radians(20))
# A triangle whose normal has less than this towards the eye is seen edge-on.
_EDGE_ON = 1e-6
# Shares of the mesh's size: by which a triangle hides more than itself, so that no seam is left between two; by which
# an edge must lie behind it; and the shortest stretch that is drawn.
_OVERLAP = 1e-8
_BEHIND = 2e-7
_SHORTEST = 2e-5
# So many edges are tested at once, which bounds the memory.
_BATCH = 1000


def _outline_edges(mesh: Triangles) -> Array:
    """Creases and silhouettes, as pairs of points."""
    order = np.argsort(np.sort(mesh.sides, axis=1) @ [len(mesh.points), 1], kind="stable")
    shared = (mesh.sides[order[:-1]] == mesh.sides[order[1:], ::-1]).all(axis=1)
    first = order[:-1][shared]
    second = order[1:][shared]
    a = mesh.normals[first // 3]
    b = mesh.normals[second // 3]
    facing = a[:, 2] > _EDGE_ON, b[:, 2] > _EDGE_ON
    kept = first[(facing[0] != facing[1]) | (facing[0] & ((a * b).sum(axis=1) < _CREASE))]
    return np.asarray(mesh.points[mesh.sides[kept]])


def _bounds(corners: Array, normals: Array, size: float) -> Array:
    """Four planes for each triangle, as (a, b, c, d). It hides the points at which all a x + b y + c z + d are positive."""
    along = np.roll(corners, -1, axis=1) - corners
    inward = np.stack([-along[..., 1], along[..., 0], 0 * along[..., 0]], axis=-1)
    slack = _OVERLAP * size * np.hypot(along[..., 0], along[..., 1])
    sides = np.dstack([inward, slack - (inward * corners).sum(axis=-1)])
    face = np.column_stack([-normals, (normals * corners[:, 0]).sum(axis=1) - _BEHIND * size])
    return np.ascontiguousarray(np.concatenate([sides, face[:, None]], axis=1).transpose(1, 2, 0))


def _gaps(count: int, owners: Array, low: Array, high: Array) -> tuple[Array, Array, Array]:
    """What the hidden stretches leave of `count` edges: each piece's edge, its start and its end."""
    # The edges are laid end to end, two apart, and the room between them is hidden too.
    between = 2.0 * np.arange(count + 1)
    starts = np.r_[2 * owners + low, between - 1]
    order = np.argsort(starts, kind="stable")
    starts = starts[order]
    reached = np.maximum.accumulate(np.r_[2 * owners + high, between][order])
    is_gap = starts[1:] > reached[:-1]
    edge = (reached[:-1][is_gap] // 2).astype(int)
    return edge, reached[:-1][is_gap] - 2 * edge, starts[1:][is_gap] - 2 * edge


def _boxes(points: Array, margin: float) -> Array:
    low = points.min(axis=1) - margin
    high = points.max(axis=1) + margin
    return np.asarray(shapely.box(low[:, 0], low[:, 1], high[:, 0], high[:, 1]))


class _Screen:
    """Triangles that look at the eye."""

    def __init__(self, corners: Array, normals: Array, size: float) -> None:
        self._bounds = _bounds(corners, normals, size)
        self._nearest = corners[:, :, 2].max(axis=1) - _BEHIND * size
        self._tree = shapely.STRtree(_boxes(corners, _OVERLAP * size))

    def _hidden(self, lines: Array) -> tuple[Array, Array, Array]:
        """Each stretch that one triangle hides: its line, and the shares of that line at which it starts and ends."""
        line, triangle = self._tree.query(_boxes(lines, 0.0))
        may_hide = self._nearest[triangle] > lines[:, :, 2].min(axis=1)[line]
        line = line[may_hide]
        triangle = triangle[may_hide]
        low = np.zeros(len(line))
        high = np.ones(len(line))
        ends = np.ascontiguousarray(lines.transpose(1, 2, 0))
        for planes in self._bounds:
            a, b, c, d = (each[triangle] for each in planes)
            at_start, at_end = (a * x[line] + b * y[line] + c * z[line] + d for x, y, z in ends)
            crossing = at_start / np.where(at_start == at_end, 1.0, at_start - at_end)
            low = np.where(at_start < 0, np.maximum(low, crossing), low)
            high = np.where(at_end < 0, np.minimum(high, crossing), high)
            kept = np.flatnonzero((low < high) & ((at_start >= 0) | (at_end >= 0)))
            line, triangle, low, high = (each[kept] for each in (line, triangle, low, high))
        return line, low, high

    def unhidden(self, lines: Array) -> tuple[Array, Array]:
        """The pieces of the lines that stay in sight, and the number of each piece's line."""
        hidden = [(np.zeros(0, int), np.zeros(0), np.zeros(0))]
        for first in range(0, len(lines), _BATCH):
            line, low, high = self._hidden(lines[first : first + _BATCH])
            hidden.append((first + line, low, high))
        line, start, end = _gaps(len(lines), *(np.concatenate(column) for column in zip(*hidden, strict=True)))
        shares = np.column_stack([start, end])[..., None]
        return lines[line, :1] * (1 - shares) + lines[line, 1:] * shares, line


class HiddenLines:
    """`mesh` is in the eye's frame."""

    def __init__(self, mesh: Triangles) -> None:
        self._mesh = mesh
        self._size = float(np.ptp(mesh.box, axis=0).max())
        front = mesh.normals[:, 2] > _EDGE_ON
        corners = mesh.points[mesh.faces[front]]
        normals = mesh.normals[front]
        # The few large triangles hide most of what is hidden, and so spare the many small ones their tests.
        order = np.argsort(-areas_of(corners) * normals[:, 2])
        ranks = np.split(order, [len(order) // 100, len(order) // 10]) if len(order) > _BATCH else [order]
        self._screens = [_Screen(corners[rank], normals[rank], self._size) for rank in ranks]

    def _unhidden(self, lines: Array) -> tuple[Array, Array]:
        owners = np.arange(len(lines))
        for screen in self._screens:
            lines, kept = screen.unhidden(lines)
            owners = owners[kept]
        return lines, owners

    def pieces_of(self, lines: Array) -> Array:
        """What is seen of straight lines, each between two points in space: pairs of points x + y·j."""
        lines = lines[np.linalg.norm((lines[:, 1] - lines[:, 0])[:, :2], axis=1) > _OVERLAP * self._size]
        pieces, owners = self._unhidden(lines)
        lengths, whole = (np.linalg.norm((each[:, 1] - each[:, 0])[:, :2], axis=1) for each in (pieces, lines[owners]))
        pieces = pieces[(lengths > _SHORTEST * self._size) | (lengths > 0.999 * whole)]
        return np.asarray(pieces[..., 0] + 1j * pieces[..., 1])

    def edges(self) -> Array:
        """What is seen of the mesh's own creases and silhouettes."""
        return self.pieces_of(_outline_edges(self._mesh))

    def sees(self, points: Array) -> Array:
        """For each point in space, whether nothing hides it."""
        return np.isin(np.arange(len(points)), self._unhidden(np.stack([points, points], axis=1))[1])
