"""A solid as three-cad-viewer shows it: its faces and edges apart, so that each can be picked and measured."""

from typing import Any

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepTools import BRepTools
from ocp_tessellate.tessellator import Tessellator

from geargen.geometry.numeric import Array

# How far a triangle may stray, over the solid's middle size; and the angle between neighbours, in radians.
_STRAY = 1e-3
_ANGLE = 0.5


def display_mesh(shape: Any, coarseness: float = 1.0) -> dict[str, Array]:
    """By the viewer's names. It is for the eye, and is not held to `chord_tolerance`."""
    BRepTools.Clean_s(shape)
    box = Bnd_Box()
    BRepBndLib.Add_s(shape, box)
    size = float(np.median(np.ptp(np.reshape(box.Get(), (2, 3)), axis=0)))
    mesher = Tessellator("")
    mesher.compute(shape, _STRAY * size * coarseness, _ANGLE * coarseness**0.25)
    return {
        "vertices": np.asarray(mesher.get_vertices(), np.float32),
        # A byte is enough to shade by.
        "normals": np.round(127 * np.asarray(mesher.get_normals())).astype(np.int8),
        "triangles": np.asarray(mesher.get_triangles(), np.uint32),
        "edges": np.asarray(mesher.get_edges(), np.float32),
        "obj_vertices": np.asarray(mesher.get_obj_vertices(), np.float32),
        "face_types": np.asarray(mesher.get_face_types(), np.uint32),
        "edge_types": np.asarray(mesher.get_edge_types(), np.uint32),
        "triangles_per_face": np.asarray(mesher.get_triangles_per_face(), np.uint32),
        "segments_per_edge": np.asarray(mesher.get_segments_per_edge(), np.uint32),
    }
