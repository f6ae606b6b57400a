"""One face of a solid under the gauges."""

from functools import cached_property
from typing import Any

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepTools import BRepTools
from OCP.gp import gp_Pnt, gp_Vec
from OCP.TopAbs import TopAbs_REVERSED
from OCP.TopoDS import TopoDS

from geargen.geometry.numeric import Array


def bounds(shape: Any, exact: bool) -> Array:
    box = Bnd_Box()
    if exact:
        BRepBndLib.AddOptimal_s(shape, box, False, False)
    else:
        BRepBndLib.Add_s(shape, box, False)
    return np.array([box.CornerMin().Coord(), box.CornerMax().Coord()])


class Face:
    def __init__(self, shape: Any) -> None:
        self.shape = TopoDS.Face(shape)
        self.surface = BRepAdaptor_Surface(self.shape, False)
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

    def slopes(self, uv: Array) -> Array:
        """For each (u, v): the point, and its two derivatives."""
        point = gp_Pnt()
        du = gp_Vec()
        dv = gp_Vec()
        evaluate = self.surface.D1
        rows = []
        for u, v in uv.tolist():
            evaluate(u, v, point, du, dv)
            rows.append(point.Coord() + du.Coord() + dv.Coord())
        return np.reshape(rows, (-1, 3, 3))

    def normals(self, slopes: Array) -> Array:
        a = slopes[:, 1]
        b = slopes[:, 2]
        normal = a[:, [1, 2, 0]] * b[:, [2, 0, 1]] - a[:, [2, 0, 1]] * b[:, [1, 2, 0]]
        return np.asarray(self.outward * normal / (np.sqrt((normal**2).sum(axis=1, keepdims=True)) + 1e-300))

    def grid(self, across: int, along: int) -> Array:
        shares = np.stack(np.meshgrid(np.linspace(0, 1, across), np.linspace(0, 1, along), indexing="ij"), axis=-1)
        return np.asarray(self.ranges[0] + shares.reshape(-1, 2) * (self.ranges[1] - self.ranges[0]))
