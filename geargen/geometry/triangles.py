"""Triangle meshes with shared corners."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from geargen.geometry.frames import placed
from geargen.geometry.numeric import Array

_STL_RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


def stl_corners(data: bytes) -> Array:
    """The three corners of each triangle of a binary STL file."""
    return np.frombuffer(data, _STL_RECORD, offset=84)["corners"]


def _without_folds(faces: Array) -> Array:
    """Two faces may each span the same three points of their shared edge. Back to back, they enclose nothing."""
    corners = np.sort(faces, axis=1)
    order = np.lexsort(corners.T)
    same = (np.diff(corners[order], axis=0) == 0).all(axis=1)
    return np.delete(faces, np.r_[order[:-1][same], order[1:][same]], axis=0)


@dataclass(frozen=True, eq=False)
class Triangles:
    """`faces` hold the numbers of their `points`, counter-clockwise as seen from outside."""

    points: Array
    faces: Array

    def __getstate__(self) -> dict[str, Any]:
        """The large arrays that it has worked out stay behind when it is pickled."""
        return {name: value for name, value in vars(self).items() if name in ("points", "faces", "open_edges")}

    @classmethod
    def from_corners(cls, triangles: Array) -> Triangles:
        """From each triangle's own three corners. Corners that coincide become one."""
        corners = triangles.reshape(-1, 3).astype(float)
        order = np.lexsort(np.round(corners, 7).T)
        fresh = np.r_[True, np.diff(np.round(corners[order], 7), axis=0).any(axis=1)]
        numbers = np.empty(len(order), int)
        numbers[order] = np.cumsum(fresh) - 1
        faces = numbers.reshape(-1, 3)
        has_area = (faces != np.roll(faces, 1, axis=1)).all(axis=1)
        return cls(corners[order][fresh], _without_folds(faces[has_area]))

    @classmethod
    def joined(cls, meshes: list[Triangles]) -> Triangles:
        """As one mesh, without uniting them."""
        starts = np.cumsum([0, *(len(mesh.points) for mesh in meshes)])
        faces = [mesh.faces + start for mesh, start in zip(meshes, starts, strict=False)]
        return cls(np.concatenate([mesh.points for mesh in meshes]), np.concatenate(faces))

    def moved(self, frame: Array) -> Triangles:
        """A copy that stands in `frame`."""
        return Triangles(placed(frame, self.points), self.faces)

    @cached_property
    def box(self) -> Array:
        """The least and the greatest x, y and z."""
        return np.array([self.points.min(axis=0), self.points.max(axis=0)])

    @cached_property
    def normals(self) -> Array:
        """Of each triangle, outward and of unit length."""
        a, b, c = self.points[self.faces.T]
        normal = np.cross(b - a, c - a)
        return np.asarray(normal / (np.linalg.norm(normal, axis=1, keepdims=True) + 1e-300))

    @cached_property
    def areas(self) -> Array:
        """Of each triangle."""
        a, b, c = self.points[self.faces.T]
        return np.asarray(np.linalg.norm(np.cross(b - a, c - a), axis=1) / 2)

    @cached_property
    def sides(self) -> Array:
        """Each triangle's three sides in turn, as pairs of points."""
        return np.stack([self.faces, np.roll(self.faces, -1, axis=1)], axis=-1).reshape(-1, 2)

    @cached_property
    def open_edges(self) -> int:
        """Sides that are not met by exactly one side running the other way."""
        forward, backward = (np.sort(self.sides @ key) for key in ([len(self.points), 1], [1, len(self.points)]))
        unmet = 0 if np.array_equal(forward, backward) else (~np.isin(forward, backward)).sum()
        return int((np.diff(forward) == 0).sum() + unmet)

    def stl_records(self, frame: Array) -> bytes:
        """Its triangles as a binary STL file holds them, standing in `frame`."""
        records = np.zeros(len(self.faces), _STL_RECORD)
        records["normal"] = self.normals @ frame[:3, :3].T
        records["corners"] = placed(frame, self.points).astype(np.float32)[self.faces]
        return records.tobytes()

    def manifold(self) -> Any:
        """For booleans and sections."""
        from manifold3d import Manifold, Mesh64

        return Manifold(Mesh64(np.ascontiguousarray(self.points), np.ascontiguousarray(self.faces, np.uint64)))
