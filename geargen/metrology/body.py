"""A solid under the gauges, and what can be said of it as a whole."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import Any

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.GCPnts import GCPnts_AbscissaPoint
from OCP.GProp import GProp_GProps
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_SHELL, TopAbs_SOLID
from OCP.TopExp import TopExp, TopExp_Explorer
from OCP.TopoDS import TopoDS
from OCP.TopTools import TopTools_IndexedMapOfShape

from geargen.geometry.numeric import Array
from geargen.geometry.triangles import Triangles
from geargen.metrology.face import Face, bounds
from geargen.metrology.meshing import MeasuredMesh, measured_mesh


class GaugeError(RuntimeError):
    """A gauge did not find what it was to measure. It has no reading, not a wrong one."""


def explore(shape: Any, kind: Any) -> Iterator[Any]:
    explorer = TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


@dataclass(frozen=True)
class Cylinder:
    diameter: float
    point: Array
    direction: Array

    def offset(self, point: Array) -> float:
        return float(np.linalg.norm(np.cross(point - self.point, self.direction)))


class Body:
    def __init__(self, shape: Any) -> None:
        self.shape = shape
        self.kept: dict[Any, Any] = {}  # what the gauges have worked out, for the next one

    @cached_property
    def faces(self) -> list[Face]:
        return [Face(face) for face in explore(self.shape, TopAbs_FACE)]

    @cached_property
    def face_boxes(self) -> Array:
        return np.array([face.box for face in self.faces])

    @property
    def sound_solids(self) -> int:
        """The number of solids; none count unless all are valid, closed, without voids and right side out."""
        solids, shells = (list(explore(self.shape, kind)) for kind in (TopAbs_SOLID, TopAbs_SHELL))
        closed = len(shells) == len(solids) and all(BRep_Tool.IsClosed_s(shell) for shell in shells)
        return len(solids) if closed and self.volume > 0 and BRepCheck_Analyzer(self.shape, True, True).IsValid() else 0

    @cached_property
    def _inertia(self) -> Any:
        properties = GProp_GProps()
        BRepGProp.VolumeProperties_s(self.shape, properties)
        return properties

    @property
    def volume(self) -> float:
        return float(self._inertia.Mass())

    def careful_volume(self) -> float:
        """By adaptive integration: slower, but right on splines of many spans too."""
        properties = GProp_GProps()
        BRepGProp.VolumeProperties_s(self.shape, properties, 1e-6)
        return float(properties.Mass())

    @property
    def centroid(self) -> Array:
        return np.array(self._inertia.CentreOfMass().Coord())

    @property
    def inertia(self) -> Array:
        matrix = self._inertia.MatrixOfInertia()
        return np.array([[matrix.Value(row, column) for column in (1, 2, 3)] for row in (1, 2, 3)])

    @cached_property
    def box(self) -> Array:
        return bounds(self.shape, exact=True)

    @cached_property
    def flats(self) -> Array:
        """The heights of the plane faces square to Z, rising."""
        planes = [face.surface.Plane() for face in self.faces if face.kind == "Plane"]
        return np.sort([p.Location().Z() for p in planes if abs(p.Axis().Direction().Z()) > 1 - 1e-12])

    @cached_property
    def cylinders(self) -> list[Cylinder]:
        found = [face.surface.Cylinder() for face in self.faces if face.kind == "Cylinder"]
        return [
            Cylinder(2 * c.Radius(), np.array(c.Location().Coord()), np.array(c.Axis().Direction().Coord()))
            for c in found
        ]

    @property
    def shortest_edge(self) -> float:
        """In mm. Only an edge whose ends lie nearer than the shortest so far can be shorter still."""
        edges = TopTools_IndexedMapOfShape()
        TopExp.MapShapes_s(self.shape, TopAbs_EDGE, edges)
        shortest = inf
        for index in range(1, edges.Extent() + 1):
            edge = TopoDS.Edge(edges.FindKey(index))
            start, end = (BRep_Tool.Pnt_s(vertex) for vertex in (TopExp.FirstVertex_s(edge), TopExp.LastVertex_s(edge)))
            if start.Distance(end) < 0.999 * shortest and not BRep_Tool.Degenerated_s(edge):
                shortest = min(shortest, GCPnts_AbscissaPoint.Length_s(BRepAdaptor_Curve(edge)))
        return shortest

    def mesh(self, chord: float) -> MeasuredMesh:
        """Within `chord` mm of the surface."""
        if chord not in self.kept:
            self.kept[chord] = measured_mesh(self.shape, self.faces, chord)
        mesh: MeasuredMesh = self.kept[chord]
        return mesh

    def triangles(self, chord: float) -> Triangles:
        return self.mesh(chord).triangles


@dataclass(frozen=True)
class Placed:
    body: Body
    frame: Array

    def seen_from(self, other: "Placed") -> Array:
        return np.asarray(np.linalg.inv(other.frame) @ self.frame)

    def axis_distance(self, other: "Placed") -> float:
        """The shortest distance between the two Z axes."""
        relative = other.seen_from(self)
        common = np.cross([0, 0, 1], relative[:3, 2])
        if np.linalg.norm(common) < 1e-9:
            return float(np.hypot(*relative[:2, 3]))
        return float(abs(common @ relative[:3, 3]) / np.linalg.norm(common))

    def axis_angle(self, other: "Placed") -> float:
        return float(np.degrees(np.arccos(np.clip(self.frame[:3, 2] @ other.frame[:3, 2], -1, 1))))
