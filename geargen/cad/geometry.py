"""Kernel curves and surfaces from numpy data."""

from cmath import rect
from dataclasses import dataclass
from functools import cache
from math import atan2, copysign, hypot, pi
from typing import Any

import numpy as np
from OCP.Geom import (
    Geom_BSplineCurve,
    Geom_BSplineSurface,
    Geom_Circle,
    Geom_ConicalSurface,
    Geom_CylindricalSurface,
    Geom_Line,
    Geom_Plane,
)
from OCP.Geom2d import Geom2d_BSplineCurve, Geom2d_Line
from OCP.gp import gp_Ax2, gp_Ax3, gp_Dir, gp_Dir2d, gp_Pnt, gp_Pnt2d
from OCP.TColgp import TColgp_Array1OfPnt, TColgp_Array1OfPnt2d, TColgp_Array2OfPnt
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal

from geargen.geometry.numeric import Array
from geargen.geometry.spline import Spline

UV = tuple[float, float]


@dataclass(frozen=True)
class Path:
    """The stretch of a kernel curve between two parameters."""

    curve: Any
    first: float
    last: float


def lift(points: Any, z: Any) -> Array:
    """Plane points (complex) at height `z`, with x, y, z on a new last axis."""
    return np.stack(np.broadcast_arrays(np.real(points), np.imag(points), z), axis=-1)


@cache
def _knots(degree: int, spans: int, first: float, last: float) -> tuple[Any, Any]:
    knots = TColStd_Array1OfReal(1, spans + 1)
    counts = TColStd_Array1OfInteger(1, spans + 1)
    for index in range(spans + 1):
        knots.SetValue(index + 1, first + (last - first) * index / spans)
        counts.SetValue(index + 1, degree + 1 if index in (0, spans) else 1)
    return knots, counts


def spline_path(spline: Spline) -> Path:
    """A spline in space, over its whole length."""
    poles = TColgp_Array1OfPnt(1, len(spline.poles))
    for index, pole in enumerate(spline.poles.tolist(), 1):
        poles.SetValue(index, gp_Pnt(*pole))
    return Path(Geom_BSplineCurve(poles, *_knots(spline.degree, spline.spans, 0.0, 1.0), spline.degree), 0.0, 1.0)


def line_path(start: Array, end: Array) -> Path:
    """Its parameter is the length along it."""
    step = (end - start).tolist()
    return Path(Geom_Line(gp_Pnt(*start.tolist()), gp_Dir(*step)), 0.0, hypot(*step))


def arc_path(center: complex, z: float, radius: float, start: float, end: float) -> Path:
    """A level arc at the height `z`, from one angle to another in either sense."""
    along = rect(1, start)
    axes = gp_Ax2(gp_Pnt(center.real, center.imag, z), gp_Dir(0, 0, copysign(1, end - start)), _flat(along))
    return Path(Geom_Circle(axes, radius), 0.0, abs(end - start))


def _flat(direction: complex) -> Any:
    return gp_Dir(direction.real, direction.imag, 0)


def net_surface(net: Array, u_degree: int, v_degree: int) -> Any:
    """A spline surface over a net of poles, with even knots from 0 to 1 both ways."""
    rows, columns = net.shape[:2]
    poles = TColgp_Array2OfPnt(1, rows, 1, columns)
    for i, row in enumerate(net.tolist(), 1):
        for j, pole in enumerate(row, 1):
            poles.SetValue(i, j, gp_Pnt(*pole))
    u_knots, u_counts = _knots(u_degree, rows - u_degree, 0.0, 1.0)
    v_knots, v_counts = _knots(v_degree, columns - v_degree, 0.0, 1.0)
    return Geom_BSplineSurface(poles, u_knots, v_knots, u_counts, v_counts, u_degree, v_degree)


def plane(origin: Array, normal: tuple[float, float, float]) -> Any:
    """Through a point, and square to `normal`."""
    return Geom_Plane(gp_Pnt(*origin.tolist()), gp_Dir(*normal))


class Turned:
    """A cylinder or cone about a vertical axis, facing away from it, with its seam opposite the angle `middle`."""

    def __init__(self, low: UV, high: UV, middle: float, center: complex = 0j) -> None:
        """`low` and `high` are (radius, z) of two of its circles."""
        self._seam = middle - pi
        self._z = low[1]
        slope = atan2(high[0] - low[0], high[1] - low[1])
        self._stretch = hypot(high[0] - low[0], high[1] - low[1]) / (high[1] - low[1])
        axes = gp_Ax3(gp_Pnt(center.real, center.imag, low[1]), gp_Dir(0, 0, 1), _flat(rect(1, self._seam)))
        upright = abs(slope) < 1e-12
        self.surface = Geom_CylindricalSurface(axes, low[0]) if upright else Geom_ConicalSurface(axes, slope, low[0])

    def uv(self, angle: Any, z: Any) -> Any:
        """The surface's own parameters at an angle and a height."""
        return angle - self._seam, (z - self._z) * self._stretch


def trace(points: Any, path: Path, degree: int = 1) -> Any:
    """An edge's image in a face's parameters: a spline through the poles `points`, over the range of `path`."""
    if len(points) == 2:
        (u0, v0), (u1, v1) = points
        if abs(hypot(u1 - u0, v1 - v0) - path.last) < 1e-12:
            return Geom2d_Line(gp_Pnt2d(u0, v0), gp_Dir2d(u1 - u0, v1 - v0))
    poles = TColgp_Array1OfPnt2d(1, len(points))
    for index, (u, v) in enumerate(points, 1):
        poles.SetValue(index, gp_Pnt2d(u, v))
    return Geom2d_BSplineCurve(poles, *_knots(degree, len(points) - degree, path.first, path.last), degree)
