"""A solid under the gauges, and what can be said of it as a whole."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from io import BytesIO
from math import inf
from typing import Any

import numpy as np
from OCP.BinTools import BinTools
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepBuilderAPI import BRepBuilderAPI_Transform
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.GCPnts import GCPnts_AbscissaPoint
from OCP.gp import gp_Ax3, gp_Dir, gp_Pnt, gp_Trsf
from OCP.GProp import GProp_GProps
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_SHELL, TopAbs_SOLID
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS, TopoDS_Shape
from OCP.TopTools import TopTools_IndexedMapOfShape

from geargen.geometry.frames import placed
from geargen.geometry.numeric import Array
from geargen.geometry.triangles import Triangles
from geargen.metrology.face import Face, bounds, explore
from geargen.metrology.meshing import MeasuredMesh, measured_mesh

# The kernel widens a rough box by less than this, in mm.
_KERNEL_MARGIN = 1e-6
# What a body works out as plain data, and others ask for again.
_FINDINGS = "volume", "face_boxes", "box", "cloud", "flats", "meshes"


class GaugeError(RuntimeError):
    """A gauge did not find what it was to measure. It has no reading, not a wrong one."""


@dataclass(frozen=True)
class CylindricalFace:
    """The whole cylinder that a face lies on."""

    diameter: float
    point: Array
    direction: Array


@dataclass(frozen=True)
class Cloud:
    """Points on every face of a solid, as a measuring machine would scan them, with the normals that leave the metal.

    A face's points follow each other, from the index in `starts`.
    """

    points: Array
    normals: Array
    starts: Array

    def of_face(self, number: int) -> slice:
        """Where one face's points stand in the arrays."""
        return slice(self.starts[number], self.starts[number + 1])

    def faces_where_all(self, holds: Array) -> Array:
        """The numbers of the faces at every point of which `holds` is true."""
        return np.flatnonzero(np.logical_and.reduceat(holds, self.starts[:-1]))

    @property
    def polar_normals(self) -> tuple[Array, Array, Array]:
        """The normals' parts away from the Z axis, around it, and along it."""
        outward = np.exp(1j * np.arctan2(self.points[:, 1], self.points[:, 0]))
        flat = (self.normals[:, 0] + 1j * self.normals[:, 1]) / outward
        return flat.real, flat.imag, self.normals[:, 2]

    def moved(self, frame: Array) -> Cloud:
        """A copy that stands in `frame`."""
        return Cloud(placed(frame, self.points), self.normals @ frame[:3, :3].T, self.starts)


class Body:
    """A kernel shape, and what has been measured on it so far."""

    def __init__(self, shape: Any) -> None:
        self.shape = shape

    @cached_property
    def kept(self) -> dict[Any, Any]:
        """What the gauges have worked out, for the next one."""
        return {}

    @cached_property
    def meshes(self) -> dict[float, MeasuredMesh]:
        """Those made so far, by their tolerances."""
        return {}

    def __reduce__(self) -> tuple[type[PackedBody], tuple[bytes]]:
        return PackedBody.of(self).__reduce__()

    @property
    def bulk(self) -> int:
        """A figure that grows with the time that it takes to measure."""
        return len(self.faces)

    @property
    def findings(self) -> dict[str, Any]:
        """What is known of it so far, for a copy in another process to `adopt`."""
        return {name: value for name, value in vars(self).items() if name in _FINDINGS}

    def adopt(self, findings: Mapping[str, Any]) -> None:
        """They must be of this very solid."""
        vars(self).update(findings)

    @cached_property
    def faces(self) -> list[Face]:
        return [Face(face) for face in explore(self.shape, TopAbs_FACE)]

    @cached_property
    def face_boxes(self) -> Array:
        """A box around each face."""
        return np.array([face.box for face in self.faces])

    @cached_property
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

    @cached_property
    def volume(self) -> float:
        """In mm³, by the quickest of its `weighings`."""
        return float(self._inertia.Mass())

    def weighings(self) -> Iterator[tuple[float, Array]]:
        """Its volume and centroid, by ever slower and surer methods. The first is too rough on splines of many spans."""
        yield self.volume, self.centroid
        adaptive = GProp_GProps()
        BRepGProp.VolumeProperties_s(self.shape, adaptive, 1e-6)
        yield float(adaptive.Mass()), np.array(adaptive.CentreOfMass().Coord())
        by_spans = GProp_GProps()
        BRepGProp.VolumePropertiesGK_s(self.shape, by_spans, 1e-6, False, True, True)
        yield float(by_spans.Mass()), np.array(by_spans.CentreOfMass().Coord())

    @property
    def centroid(self) -> Array:
        """By the same weighing."""
        return np.array(self._inertia.CentreOfMass().Coord())

    @property
    def inertia(self) -> Array:
        """The tensor about its centroid, at unit density."""
        matrix = self._inertia.MatrixOfInertia()
        return np.array([[matrix.Value(row, column) for column in (1, 2, 3)] for row in (1, 2, 3)])

    @cached_property
    def box(self) -> Array:
        """The least and the greatest x, y and z, exactly."""
        # The exact box of a curved face is slow to find, and most faces lie inside the box around the largest ones.
        box = np.array([np.full(3, np.inf), np.full(3, -np.inf)])
        for index in np.argsort(-np.ptp(self.face_boxes, axis=1).sum(axis=1)):
            face = self.faces[index]
            low, high = self.face_boxes[index]
            if (low < box[0] - _KERNEL_MARGIN).any() or (high > box[1] + _KERNEL_MARGIN).any():
                low, high = bounds(face.shape, exact=True)
                box = np.array([np.minimum(box[0], low), np.maximum(box[1], high)])
        return box

    @cached_property
    def cloud(self) -> Cloud:
        """It does not depend on the order of the faces, on how they are split, or on the kind of their surfaces."""
        slopes = [face.slopes(face.probes()) for face in self.faces]
        counts = [len(rows) for rows in slopes]
        joined = np.concatenate(slopes)
        normals = np.cross(joined[:, 1], joined[:, 2])
        normals *= np.repeat([face.outward for face in self.faces], counts)[:, None]
        normals /= np.linalg.norm(normals, axis=1, keepdims=True) + 1e-300
        return Cloud(joined[:, 0], normals, np.cumsum([0, *counts]))

    @cached_property
    def flats(self) -> Array:
        """The heights of the flat faces square to Z, rising."""
        cloud = self.cloud
        level = cloud.faces_where_all(np.abs(cloud.normals[:, 2]) > 1 - 1e-10)
        return np.sort(cloud.points[cloud.starts[level], 2])

    def moved(self, frame: Array) -> Body:
        """A copy in another place."""
        motion = gp_Trsf()
        motion.SetDisplacement(gp_Ax3(), gp_Ax3(gp_Pnt(*frame[:3, 3]), gp_Dir(*frame[:3, 2]), gp_Dir(*frame[:3, 0])))
        return Body(BRepBuilderAPI_Transform(self.shape, motion, True).Shape())

    @cached_property
    def cylinders(self) -> list[CylindricalFace]:
        """One for each cylindrical face."""
        found = [face.surface.Cylinder() for face in self.faces if face.kind == "Cylinder"]
        return [
            CylindricalFace(2 * c.Radius(), np.array(c.Location().Coord()), np.array(c.Axis().Direction().Coord()))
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
        if chord not in self.meshes:
            self.meshes[chord] = measured_mesh(self.shape, self.faces, chord)
        return self.meshes[chord]

    def triangles(self, chord: float) -> Triangles:
        """Its mesh, within `chord` mm of the surface."""
        return self.mesh(chord).triangles


class PackedBody(Body):
    """A body that can be pickled, as the kernel's own binary form of its shape.

    That form may change a direction's last digit. So it is the unpacked shape that is measured, in whichever process.
    """

    def __init__(self, packed: bytes) -> None:
        self.packed = packed

    @classmethod
    def of(cls, body: Body) -> PackedBody:
        """With nothing measured on it yet."""
        stream = BytesIO()
        BinTools.Write_s(body.shape, stream)
        return cls(stream.getvalue())

    @cached_property
    def shape(self) -> Any:
        shape = TopoDS_Shape()
        BinTools.Read_s(shape, BytesIO(self.packed))
        return shape

    @property
    def bulk(self) -> int:
        return len(self.packed)

    def __reduce__(self) -> tuple[type[PackedBody], tuple[bytes]]:
        return PackedBody, (self.packed,)


@dataclass(frozen=True)
class Placed:
    """A body, and the frame in which it stands."""

    body: Body
    frame: Array

    def seen_from(self, other: Placed) -> Array:
        """Its frame within the other's."""
        return np.asarray(np.linalg.inv(other.frame) @ self.frame)

    def axis_distance(self, other: Placed) -> float:
        """The shortest distance between the two Z axes."""
        relative = other.seen_from(self)
        common = np.cross([0, 0, 1], relative[:3, 2])
        if np.linalg.norm(common) < 1e-9:
            return float(np.hypot(*relative[:2, 3]))
        return float(abs(common @ relative[:3, 3]) / np.linalg.norm(common))
