"""Cuts square to Z, as points that lie exactly on the solid's faces, with the faces' normals."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Curve2d
from OCP.BRepAlgoAPI import BRepAlgoAPI_Common
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace
from OCP.BRepGProp import BRepGProp
from OCP.gp import gp_Dir, gp_Pln, gp_Pnt
from OCP.GProp import GProp_GProps
from OCP.TopAbs import TopAbs_EDGE
from OCP.TopoDS import TopoDS
from OCP.TopTools import TopTools_IndexedMapOfShape

from geargen.geometry.numeric import Array, root
from geargen.metrology.body import Body, GaugeError
from geargen.metrology.face import Face, explore, own_normals, slopes_of

# Where an edge crosses the plane: the edge's number with its parameter, and the face's (u, v) there.
_Crossing = tuple[tuple[int, float], tuple[float, float]]
# How far a point of a section may lie from its plane (mm), and outside its face's box (as a share of that box).
_OFF_PLANE = 1e-3
_OFF_FACE = 0.05


def area_of(points: Array) -> float:
    """Inside a closed polygon of complex points; negative if it runs clockwise."""
    return float((points.conj() * np.roll(points, -1)).imag.sum() / 2)


@dataclass(frozen=True)
class Loop:
    """Closed and counter-clockwise. Points are complex; normals are 3D and leave the region that the loop encloses."""

    points: Array
    normals: Array
    is_hole: bool
    is_whole: bool = True  # every piece of it could be followed

    @cached_property
    def radii(self) -> Array:
        """Of its points, from the axis."""
        return np.abs(self.points)

    @cached_property
    def area(self) -> float:
        """Inside it."""
        return area_of(self.points)

    @property
    def encircles_axis(self) -> bool:
        """The Z axis passes through it."""
        return bool(np.angle(np.roll(self.points, -1) * self.points.conj()).sum() > np.pi)


class _Edges:
    """Each edge's curve, and its heights at a few parameters."""

    def __init__(self) -> None:
        self._numbers = TopTools_IndexedMapOfShape()
        self._known: dict[int, tuple[Any, list[float], list[float]]] = {}
        self._of_face: dict[Face, list[tuple[int, Any]]] = {}
        self._crossings: dict[tuple[int, float], list[float]] = {}

    def of(self, face: Face) -> list[tuple[int, Any]]:
        if face not in self._of_face:
            self._of_face[face] = [
                (self._number(edge), edge) for edge in map(TopoDS.Edge, explore(face.shape, TopAbs_EDGE))
            ]
        return self._of_face[face]

    def _number(self, edge: Any) -> int:
        number = int(self._numbers.Add(edge))
        if number not in self._known:
            curve = BRepAdaptor_Curve(edge)
            first = curve.FirstParameter()
            last = curve.LastParameter()
            steps = 1 if curve.GetType().name == "GeomAbs_Line" else 8
            parameters = [first + (last - first) * step / steps for step in range(steps + 1)]
            self._known[number] = curve, parameters, [curve.Value(t).Z() for t in parameters]
        return number

    def crossings(self, number: int, z: float) -> list[float]:
        if (number, z) not in self._crossings:
            curve, ts, zs = self._known[number]
            steps = [k for k in range(len(ts) - 1) if (zs[k] > z) != (zs[k + 1] > z)] if min(zs) <= z < max(zs) else []
            self._crossings[number, z] = [root(lambda t: curve.Value(t).Z() - z, ts[k], ts[k + 1]) for k in steps]
        return self._crossings[number, z]


@dataclass(frozen=True)
class _Piece:
    """What the plane cuts from a face between two crossings, and at how many points it is traced."""

    face: Face
    start: _Crossing
    end: _Crossing
    count: int


def _traced(pieces: Sequence[_Piece], z: float) -> Iterator[tuple[Array, Array, bool]]:
    """Along the straight way between each piece's ends in its face's parameters, each point slid onto the plane.

    Gives each one's points, their normals, and whether the way could be followed. If not, there are only its two ends.
    All pieces are worked out together, since a large gear has a thousand.
    """
    counts = np.array([piece.count for piece in pieces])
    firsts = np.cumsum(counts) - counts

    def at_each_point(values: Any) -> Array:
        return np.repeat(values, counts, axis=0)

    faces = at_each_point(np.array([piece.face for piece in pieces], object))
    ends = np.array([(piece.start[1], piece.end[1]) for piece in pieces])
    shares = (np.arange(counts.sum()) - at_each_point(firsts)) / at_each_point(counts - 1)
    uv = at_each_point(ends[:, 0]) + shares[:, None] * at_each_point(ends[:, 1] - ends[:, 0])
    slopes = slopes_of(faces.tolist(), uv)
    for _ in range(8):
        miss = slopes[:, 0, 2] - z
        off = np.flatnonzero(~(np.abs(miss) < 1e-8))
        if not len(off):
            break
        spans = np.ptp(at_each_point([piece.face.ranges for piece in pieces])[off], axis=1)
        rise = slopes[off, 1:, 2]
        step = rise * spans**2
        uv[off] -= step * (miss[off] / ((step * rise).sum(axis=1) + 1e-300))[:, None]
        slopes[off] = slopes_of(faces[off].tolist(), uv[off])
    points = slopes[:, 0]
    # A point that slid off its face lies on the surface's endless extension, and says nothing of the part.
    boxes = at_each_point([piece.face.box for piece in pieces])
    slack = _OFF_FACE * np.ptp(boxes, axis=1).max(axis=1, keepdims=True) + _OFF_PLANE
    on_face = ((boxes[:, 0] - slack <= points) & (points <= boxes[:, 1] + slack)).all(axis=1)
    followed = np.logical_and.reduceat(on_face & (np.abs(points[:, 2] - z) < _OFF_PLANE), firsts)
    flat = points[:, 0] + 1j * points[:, 1]
    normals = own_normals(slopes) * at_each_point([piece.face.outward for piece in pieces])[:, None]
    for piece, first, is_followed, its_ends in zip(pieces, firsts.tolist(), followed.tolist(), ends, strict=True):
        if is_followed:
            yield flat[first : first + piece.count], normals[first : first + piece.count], True
        else:
            at_ends = piece.face.slopes(its_ends)
            yield at_ends[:, 0, 0] + 1j * at_ends[:, 0, 1], piece.face.normals(at_ends), False


def _paired(face: Face, crossings: list[_Crossing], z: float) -> list[tuple[_Crossing, _Crossing]]:
    """The two ends of each piece that the plane cuts from a face.

    Several pieces may follow each other along either parameter, or lie side by side, as on a key seat's round end.
    The right pairs are those whose straight joins stay nearest the plane.
    """

    def pairs_along(axis: int) -> list[tuple[_Crossing, _Crossing]]:
        ordered = sorted(crossings, key=lambda crossing: crossing[1][axis])
        return list(zip(ordered[::2], ordered[1::2], strict=False))

    def straying(pairs: list[tuple[_Crossing, _Crossing]]) -> float:
        middles = np.array([np.add(start, end) / 2 for (_, start), (_, end) in pairs])
        return round(float(np.abs(face.slopes(middles)[:, 0, 2] - z).max()), 6)

    if len(crossings) <= 2:
        return list(zip(crossings[::2], crossings[1::2], strict=False))
    widest = int(np.ptp([uv for _, uv in crossings], axis=0).argmax())
    return min(pairs_along(widest), pairs_along(1 - widest), key=straying)


def _pieces(body: Body, z: float, samples: int) -> Iterator[_Piece]:
    edges = body.kept.setdefault("edges", _Edges())
    for index in np.flatnonzero((body.face_boxes[:, 0, 2] < z) & (z < body.face_boxes[:, 1, 2])).tolist():
        face = body.faces[index]
        found = [
            ((number, t), BRepAdaptor_Curve2d(edge, face.shape).Value(t).Coord())
            for number, edge in edges.of(face)
            for t in edges.crossings(number, z)
        ]
        for start, end in _paired(face, found, z):
            count = 5 if face.kind == "Plane" else samples
            if face.kind in ("Cylinder", "Cone", "Torus"):
                count = 2 * int(abs(end[1][0] - start[1][0]) * samples) + 5
            yield _Piece(face, start, end, count)


def _traces(body: Body, z: float, samples: int) -> dict[Any, tuple[Any, Array, Array, bool]]:
    """From the crossing at which each piece starts to its last crossing, and how it was `_traced`. Metal is on the left."""
    pieces = list(_pieces(body, z, samples))
    traces = {}
    for piece, (points, normals, followed) in zip(pieces, _traced(pieces, z) if pieces else (), strict=True):
        first = piece.start[0]
        last = piece.end[0]
        steps = points[1:] - points[:-1]
        if normals[1:, 0] @ steps.imag > normals[1:, 1] @ steps.real:
            traces[first] = last, points, normals, followed
        else:
            traces[last] = first, points[::-1], normals[::-1], followed
    return traces


def section(body: Body, z: float, samples: int = 17) -> list[Loop]:
    """The loops at height `z`, largest first. A point between two faces comes twice, with each face's normal."""
    if ("section", z, samples) not in body.kept:
        traces = _traces(body, z, samples)
        loops = []
        while traces:
            at = next(iter(traces))
            chain = []
            while at in traces:
                at, *piece = traces.pop(at)
                chain.append(piece)
            points, normals, followed = zip(*chain, strict=True)
            loop = Loop(np.concatenate(points), np.concatenate(normals), False, all(followed))
            loops.append(loop if loop.area > 0 else Loop(loop.points[::-1], -loop.normals[::-1], True, loop.is_whole))
        body.kept["section", z, samples] = sorted(loops, key=lambda loop: -loop.area)
    return list(body.kept["section", z, samples])


def around_axis(body: Body, z: float, hole: bool, samples: int = 17) -> Loop | None:
    """The outermost boundary, or the innermost hole, that encircles the axis."""
    loops = [loop for loop in section(body, z, samples) if loop.is_hole == hole and loop.encircles_axis]
    if not loops:
        return None
    loop = loops[-1] if hole else loops[0]
    if not loop.is_whole:
        raise GaugeError(f"the section at z = {z:g} cannot be followed across every face")
    return loop


def bending_section(body: Body) -> tuple[float, float]:
    """Area of the cut y = 0, and its second moment about its own centroidal axis along X."""
    knife = BRepBuilderAPI_MakeFace(gp_Pln(gp_Pnt(0, 1e-4, 0), gp_Dir(0, 1, 0)), -1e5, 1e5, -1e5, 1e5).Face()
    properties = GProp_GProps()
    BRepGProp.SurfaceProperties_s(BRepAlgoAPI_Common(body.shape, knife).Shape(), properties)
    return float(properties.Mass()), float(properties.MatrixOfInertia().Value(1, 1))


def count_bumps(loop: Loop) -> int:
    """How often the loop swings inwards and out again by more than a radian, as a belt's inside does at each tooth."""
    heading = np.unwrap(np.arctan2(loop.normals[:, 1], loop.normals[:, 0]))
    twice = np.r_[heading, heading + 2 * np.pi]
    count = 0
    extreme = twice[0]
    falling = False
    for index, angle in enumerate(twice.tolist()):
        if (angle > extreme + 1) if falling else (angle < extreme - 1):
            falling = not falling
            extreme = angle
            count += falling and index >= len(heading)
        extreme = min(extreme, angle) if falling else max(extreme, angle)
    return count
