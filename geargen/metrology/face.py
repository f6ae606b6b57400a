"""One face of a solid under the gauges."""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import product
from typing import Any

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRepAdaptor import BRepAdaptor_Curve2d, BRepAdaptor_Surface
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepTools import BRepTools
from OCP.BRepTopAdaptor import BRepTopAdaptor_FClass2d
from OCP.GeomAbs import GeomAbs_CN
from OCP.gp import gp_Pnt, gp_Pnt2d, gp_Vec
from OCP.TColStd import TColStd_Array1OfReal
from OCP.TopAbs import TopAbs_EDGE, TopAbs_IN, TopAbs_OUT, TopAbs_REVERSED
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS

from geargen.geometry.numeric import Array


def bounds(shape: Any, exact: bool) -> Array:
    """The least and the greatest x, y and z. Unless `exact`, the box may be too large."""
    box = Bnd_Box()
    if exact:
        BRepBndLib.AddOptimal_s(shape, box, False, False)
    else:
        BRepBndLib.Add_s(shape, box, False)
    return np.array([box.CornerMin().Coord(), box.CornerMax().Coord()])


# How many points a face is probed at, across and along. A plane, a cylinder or a cone is known from a few.
_FEW_PROBES = 5, 3
_PLAIN_SURFACES = "Plane", "Cylinder", "Cone", "Torus", "Sphere"
# A spline can bulge at any of its poles. It gets a probe for each, up to this many each way, and one more in each span
# between its knots that these leave out.
_MOST_PROBES = 12
# A face that is too narrow for this many probes to land inside it is probed along its edges too.
_LEAST_PROBES = 6
_MOST_EDGES = 24


def explore(shape: Any, kind: Any) -> Iterator[Any]:
    """The kernel's shapes of one kind inside `shape`."""
    explorer = TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


@cache
def _inner_shares(count: int) -> Array:
    """Of a face's parameter: near its edges but never on them, and a little off any line of symmetry."""
    return np.linspace(0.031, 0.963, count)


def _in_every_span(row: Array, knots: Array) -> Array:
    """With the middle of each span that none of `row` lies well inside."""
    if len(knots) == 2:
        return row
    middles = (knots[1:] + knots[:-1]) / 2
    is_left_out = np.abs(middles[:, None] - row).min(axis=1) > 0.4 * np.diff(knots)
    return np.r_[row, middles[is_left_out]]


def _as_array(numbers: Any) -> Array:
    # The kernel's arrays count from 1, and their own iterator is slow.
    return np.array([numbers.Value(index + 1) for index in range(numbers.Length())])


def slopes_of(faces: Sequence[Face], uv: Array) -> Array:
    """For each face and its (u, v): the point, and its two derivatives."""
    point = gp_Pnt()
    du = gp_Vec()
    dv = gp_Vec()
    numbers: list[float] = []
    for face, (u, v) in zip(faces, uv.tolist(), strict=True):
        face.evaluate(u, v, point, du, dv)
        numbers += point.Coord()
        numbers += du.Coord()
        numbers += dv.Coord()
    return np.array(numbers).reshape(-1, 3, 3)


def own_normals(slopes: Array) -> Array:
    """Those of the surface, whichever side its metal is on."""
    a = slopes[:, 1]
    b = slopes[:, 2]
    normal = a[:, [1, 2, 0]] * b[:, [2, 0, 1]] - a[:, [2, 0, 1]] * b[:, [1, 2, 0]]
    return np.asarray(normal / (np.sqrt((normal**2).sum(axis=1, keepdims=True)) + 1e-300))


class Face:
    """`kind` is its surface's, such as "Plane". `outward` is -1 if the surface's own normal points into the metal."""

    def __init__(self, shape: Any) -> None:
        self.shape = TopoDS.Face(shape)
        self.surface = BRepAdaptor_Surface(self.shape, False)
        self.evaluate = self.surface.D1
        self.kind: str = self.surface.GetType().name.removeprefix("GeomAbs_")
        self.outward = -1 if shape.Orientation() == TopAbs_REVERSED else 1

    @cached_property
    def box(self) -> Array:
        """A box that holds the face, not the tightest."""
        return bounds(self.shape, exact=False)

    @cached_property
    def ranges(self) -> Array:
        """Least and greatest (u, v)."""
        return np.reshape(BRepTools.UVBounds_s(self.shape), (2, 2)).T

    def parameters(self, shares: Array) -> Array:
        """The (u, v) at shares of their ranges."""
        return np.asarray(self.ranges[0] + shares * (self.ranges[1] - self.ranges[0]))

    def points(self, uv: Array) -> Array:
        """One for each (u, v)."""
        evaluate = self.surface.Value
        return np.reshape([evaluate(u, v).Coord() for u, v in uv.tolist()], (-1, 3))

    def slopes(self, uv: Array) -> Array:
        """For each (u, v): the point, and its two derivatives."""
        return slopes_of([self] * len(uv), uv)

    def normals(self, slopes: Array) -> Array:
        """Out of the metal, from what `slopes` gave."""
        return self.outward * own_normals(slopes)

    def grid(self, across: int, along: int) -> Array:
        """Evenly spaced (u, v) from edge to edge of its parameters."""
        shares = np.stack(np.meshgrid(np.linspace(0, 1, across), np.linspace(0, 1, along), indexing="ij"), axis=-1)
        return self.parameters(shares.reshape(-1, 2))

    def probes(self) -> Array:
        """The (u, v) of points that lie on the face itself, and not only on the surface that it is cut from."""
        counts: tuple[int, ...] = _FEW_PROBES
        if self.kind in ("BSplineSurface", "BezierSurface"):
            counts = tuple(
                min(max(poles, 3), _MOST_PROBES) for poles in (self.surface.NbUPoles(), self.surface.NbVPoles())
            )
        elif self.kind not in _PLAIN_SURFACES:
            counts = _MOST_PROBES, _MOST_PROBES
        rows = [
            low + _inner_shares(count) * (high - low) for count, (low, high) in zip(counts, self.ranges.T, strict=True)
        ]
        if self.kind not in _PLAIN_SURFACES:
            rows = [_in_every_span(row, knots) for row, knots in zip(rows, self._knots(), strict=True)]
        where = BRepTopAdaptor_FClass2d(self.shape, 1e-7).Perform
        inside = [uv for uv in product(rows[0].tolist(), rows[1].tolist()) if where(gp_Pnt2d(*uv)) == TopAbs_IN]
        return np.array(inside if len(inside) >= _LEAST_PROBES else inside + self._on_edges())

    @cached_property
    def _classifier(self) -> Any:
        return BRepTopAdaptor_FClass2d(self.shape, 1e-7)

    def misses(self, uv: Array) -> Array:
        """For each (u, v): it lies on the surface, but outside the face's own boundary."""
        return np.array([self._classifier.Perform(gp_Pnt2d(*each)) == TopAbs_OUT for each in uv.tolist()])

    def _knots(self) -> tuple[Array, Array]:
        """The u and the v at which one polynomial of the surface ends, and the next begins."""
        surface = BRepAdaptor_Surface(self.shape, True)
        across = TColStd_Array1OfReal(1, surface.NbUIntervals(GeomAbs_CN) + 1)
        along = TColStd_Array1OfReal(1, surface.NbVIntervals(GeomAbs_CN) + 1)
        surface.UIntervals(across, GeomAbs_CN)
        surface.VIntervals(along, GeomAbs_CN)
        return _as_array(across), _as_array(along)

    def _on_edges(self) -> list[tuple[float, float]]:
        edges = list(explore(self.shape, TopAbs_EDGE))
        points = []
        for edge in edges[:: len(edges) // _MOST_EDGES + 1]:
            curve = BRepAdaptor_Curve2d(TopoDS.Edge(edge), self.shape)
            first = curve.FirstParameter()
            length = curve.LastParameter() - first
            points += [curve.Value(first + share * length).Coord() for share in (0.17, 0.5, 0.83)]
        return points

    @property
    def corners(self) -> Array:
        """The four points at the ends of its parameters."""
        return self.slopes(self.grid(2, 2))[:, 0]
