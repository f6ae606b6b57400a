"""Meshes that are measured against their faces, and refined until they hold their tolerance.

The kernel takes a deflection as a wish: on fillets and cones it strays by twice as much.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepTools import BRepTools
from OCP.IMeshTools import IMeshTools_Parameters
from OCP.StlAPI import StlAPI_Writer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Compound

from geargen.geometry.numeric import Array
from geargen.geometry.triangles import Triangles, stl_corners
from geargen.metrology.face import Face
from geargen.metrology.patch_mesh import border_of, filled, is_twice_curved, nodes_and_triangles

# In radians, between neighbouring triangles.
_ANGLE = 0.5
# The share of the tolerance that the kernel is first asked for, on all faces and on the kinds that it is lax with.
_ASKED = 0.97
_FIRST_ASKED = {"Torus": 0.35, "Cone": 0.35, "Sphere": 0.35}
_MOST_ROUNDS = 8
# How many of a face's triangles are probed, and where: weights of their three corners, in sixths.
_SUSPECTS = 3
_PROBES = np.array([(a, b, 6 - a - b) for a in range(5) for b in range(5) if 2 <= a + b <= 6]) / 6


@dataclass(frozen=True)
class MeasuredMesh:
    """`deviation` is the furthest that a triangle was found from its face, in mm."""

    triangles: Triangles
    deviation: float


def _bulges(corners: Array, normals: Array) -> Array:
    """Nearly how far the surface stands off each triangle, from how its normals lean along the three sides."""
    sides = np.roll(corners, -1, axis=1) - corners
    at_middles = ((np.roll(normals, -1, axis=1) - normals) * sides).sum(axis=-1) / 8
    weights = 4 * _PROBES * np.roll(_PROBES, -1, axis=1)
    return np.asarray(np.abs(at_middles @ weights.T).max(axis=1))


def _deviation(face: Face, uv: Array, triangles: Array) -> float:
    """Of the triangles that bulge most, along the surface's normal."""
    slopes = face.slopes(uv)
    corners = slopes[:, 0][triangles]
    suspects = np.argsort(-_bulges(corners, face.normals(slopes)[triangles]))[:_SUSPECTS]
    probes = (_PROBES @ corners[suspects]).reshape(-1, 3)
    feet = (_PROBES @ uv[triangles[suspects]]).reshape(-1, 2)
    # The same weights give a point of the surface that lies beside the probe's foot. One step brings it under it.
    slopes = face.slopes(feet)
    tangents = slopes[:, 1:]
    metric = tangents @ tangents.transpose(0, 2, 1) + 1e-18 * np.eye(2)
    step = np.linalg.solve(metric, tangents @ (probes - slopes[:, 0])[..., None])[..., 0]
    slopes = face.slopes(np.clip(feet + step, *face.ranges))
    return float(np.abs(((probes - slopes[:, 0]) * face.normals(slopes)).sum(axis=1)).max())


def _deviations(faces: Sequence[Face], chord: float) -> list[float]:
    """Of each face. The kernel's own figure is never less than the truth, so only a face that it doubts is probed."""
    known: dict[tuple[Any, ...], float] = {}
    found = []
    for face in faces:
        mesh = BRep_Tool.Triangulation_s(face.shape, TopLoc_Location())
        if mesh is None or face.kind == "Plane":
            found.append(0.0)  # a face without a mesh shows as open edges
            continue
        bound = float(mesh.Deflection())
        # The teeth of a gear are meshed alike.
        likeness = face.kind, mesh.NbTriangles(), round(bound, 9)
        if likeness not in known:
            known[likeness] = bound if bound < 0.7 * chord else _deviation(face, *nodes_and_triangles(mesh))
        found.append(known[likeness])
    return found


def compound_of(shapes: Sequence[Any]) -> Any:
    """The kernel's shapes as one, without uniting them."""
    compound = TopoDS_Compound()
    builder = BRep_Builder()
    builder.MakeCompound(compound)
    for shape in shapes:
        builder.Add(compound, shape)
    return compound


def _is_ruled(face: Face) -> bool:
    """Straight lines run across it, so triangles that reach from edge to edge usually follow it well.

    So they do on a cylinder, but the kernel is quicker there when it is left to itself.
    """
    return face.kind in ("Plane", "Cone") or (face.kind == "BSplineSurface" and not is_twice_curved(face))


def _mesh(shape: Any, faces: Sequence[Face], deflections: Array, is_bare: Array) -> None:
    """The finest faces go first. The kernel keeps their edges' points when it comes to their neighbours.

    A face that `is_bare` gets corners on its edges only. The kernel would put a hundred times as many inside a spur
    tooth's flank, and a patch is filled afterwards.
    """
    BRepTools.Clean_s(shape)
    for deflection, only_edges in sorted(set(zip(deflections.tolist(), is_bare.tolist(), strict=True))):
        chosen = np.flatnonzero((deflections < deflection) | ((deflections == deflection) & (is_bare <= only_edges)))
        wishes = IMeshTools_Parameters()
        wishes.Deflection = deflection
        wishes.Angle = _ANGLE
        wishes.InParallel = True
        wishes.ControlSurfaceDeflection = not only_edges
        wishes.InternalVerticesMode = not only_edges
        BRepMesh_IncrementalMesh(compound_of([faces[index].shape for index in chosen.tolist()]), wishes)


def _patch_meshes(faces: Sequence[Face], chord: float) -> Iterator[tuple[Array, float] | None]:
    """For each face: its triangles' corners, and how far they stray. None if its edges are not its four sides."""
    known: dict[bytes, tuple[Array, Array, float]] = {}
    for face in faces:
        mesh = BRep_Tool.Triangulation_s(face.shape, TopLoc_Location())
        border = mesh and border_of(face, mesh)
        if not border:
            yield None
            continue
        shares, on_edges = border
        # The teeth of a gear are meshed alike.
        spread = np.linalg.norm(on_edges - on_edges[0], axis=1)
        likeness = (np.column_stack([shares, spread]).round(5) + 0.0).tobytes()
        if likeness not in known:
            shares, triangles = filled(face, shares, chord)
            known[likeness] = shares, triangles, _deviation(face, face.parameters(shares), triangles)
        shares, triangles, deviation = known[likeness]
        points = np.concatenate([on_edges, face.points(face.parameters(shares[len(on_edges) :]))])
        # As an STL file holds them, so that they meet the other faces' corners exactly.
        yield points.astype(np.float32)[triangles[:, :: face.outward]], deviation


def triangles_of(shape: Any) -> Triangles:
    """The mesh that the kernel has made of it."""
    return Triangles.from_corners(_corners_of(shape))


def _corners_of(shape: Any) -> Array:
    writer = StlAPI_Writer()
    writer.ASCIIMode = False
    # Through a file: asking the kernel for each node from Python takes ten times as long.
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, "mesh.stl")
        if not writer.Write(shape, str(path)):
            raise OSError(0, "the temporary folder takes no more", folder)
        return stl_corners(path.read_bytes())


def measured_mesh(shape: Any, faces: Sequence[Face], chord: float) -> MeasuredMesh:
    """Each face that strays by more than `chord` is meshed again: with corners inside it, and then more finely.

    Now and then the kernel leaves a crack between a fine face and a coarse one. Then all faces are meshed alike.
    """
    deflections = np.array([_FIRST_ASKED.get(face.kind, _ASKED) * chord for face in faces])
    is_patch = np.array([is_twice_curved(face) for face in faces])
    is_strip = np.array([_is_ruled(face) for face in faces])
    all_alike = False
    for _ in range(_MOST_ROUNDS):
        _mesh(shape, faces, deflections, is_patch | is_strip)
        patches = list(_patch_meshes(list(compress(faces, is_patch)), chord))
        if None in patches:
            is_patch[np.flatnonzero(is_patch)] = [patch is not None for patch in patches]
            _mesh(shape, faces, deflections, is_patch | is_strip)
            patches = list(_patch_meshes(list(compress(faces, is_patch)), chord))
        others = list(compress(faces, ~is_patch))
        deviations = np.zeros(len(faces))
        deviations[~is_patch] = _deviations(others, chord)
        deviations[is_patch] = [patch[1] if patch else np.inf for patch in patches]
        corners = [_corners_of(compound_of([face.shape for face in others])), *(each[0] for each in patches if each)]
        mesh = MeasuredMesh(Triangles.from_corners(np.concatenate(corners)), float(deviations.max()))
        if mesh.deviation > chord:
            strays = deviations > chord
            deflections = np.where((strays & ~is_strip) | all_alike, deflections / 2, deflections)
            is_strip &= ~strays
        elif mesh.triangles.open_edges:
            all_alike = True
            deflections = np.full(len(faces), 0.8 * deflections.max())
        else:
            break
    return mesh
