"""STL, 3MF and GLB files as the three corners of each triangle, in mm and in their places."""

import re
import zipfile
from functools import cache
from io import BytesIO
from math import pi
from typing import Any

import numpy as np

from geargen.geometry.frames import placed, turn
from geargen.geometry.numeric import Array
from geargen.geometry.triangles import stl_corners
from geargen.reading.errors import DesignError

_DAMAGED = "is cut short or damaged, or is not {}."
_MM_PER_UNIT = {"micron": 1e-3, "millimeter": 1.0, "centimeter": 10.0, "inch": 25.4, "foot": 304.8, "meter": 1000.0}
_LARGEST_3MF_MODEL = 2**31
_DEEPEST_COMPONENT = 20


def _stl(data: bytes) -> Array:
    if len(data) >= 84 and len(data) == 84 + 50 * int.from_bytes(data[80:84], "little"):
        return stl_corners(data)
    text = data.lower()
    if b"solid" not in text[:100] or b"endsolid" not in text[-1000:]:
        raise ValueError
    return np.array(re.findall(rb"vertex\s+(\S+)\s+(\S+)\s+(\S+)", text), float).reshape(-1, 3, 3)


def _3mf_frame(element: Any) -> Array:
    frame = np.eye(4)
    if element.get("transform"):
        frame[:3] = np.array(element.get("transform").split(), float).reshape(4, 3).T
    return frame


def _3mf(data: bytes) -> Array:
    from xml.etree import ElementTree  # few builds have a 3MF file

    with zipfile.ZipFile(BytesIO(data)) as package:
        entries = [entry for entry in package.infolist() if entry.filename.lower().endswith(".model")]
        if sum(entry.file_size for entry in entries) > _LARGEST_3MF_MODEL:
            raise ValueError
        models = {entry.filename: ElementTree.fromstring(package.read(entry)) for entry in entries}
    objects = {
        (path, each.get("id")): each for path, model in models.items() for each in model.iterfind(".//{*}object")
    }

    @cache
    def own_triangles(path: str, number: str) -> Array:
        body = objects[path, number]
        points = np.array([[each.attrib[axis] for axis in "xyz"] for each in body.iterfind(".//{*}vertex")], float)
        faces = [[each.attrib[corner] for corner in ("v1", "v2", "v3")] for each in body.iterfind(".//{*}triangle")]
        return points[np.array(faces, int)] if faces else np.empty((0, 3, 3))

    def triangles(path: str, reference: Any, depth: int) -> Array:
        if depth > _DEEPEST_COMPONENT:
            raise ValueError
        # Slicers keep each object in a file of its own, and name it in an attribute called path.
        path = next((value.lstrip("/") for name, value in reference.items() if name.endswith("}path")), path)
        number = reference.get("objectid")
        inner = [triangles(path, each, depth + 1) for each in objects[path, number].iterfind(".//{*}component")]
        return placed(_3mf_frame(reference), np.concatenate([own_triangles(path, number), *inner]))

    return np.concatenate(
        [
            triangles(path, item, 0) * _MM_PER_UNIT[model.get("unit", "millimeter")]
            for path, model in models.items()
            for item in model.iterfind("{*}build/{*}item")
        ]
    )


def _glb(data: bytes) -> Array:
    """glTF is in metres, with Y up."""
    import trimesh

    scene = trimesh.load_scene(BytesIO(data), "glb", process=False)
    found = []
    for node in scene.graph.nodes_geometry:
        frame, name = scene.graph[node]
        found.append(1000 * placed(turn(pi / 2, "x") @ frame, np.asarray(scene.geometry[name].triangles)))
    return np.concatenate(found)


def read_mesh(data: bytes, suffix: str) -> Array:
    """An array of (triangle, corner, axis). A DesignError's reason follows the file's name."""
    reader, name = {"stl": (_stl, "an STL file"), "3mf": (_3mf, "a 3MF file"), "glb": (_glb, "a GLB file")}[suffix]
    try:
        corners = reader(data)
    except MemoryError:
        raise
    except Exception:  # zip, XML and glTF readers each have errors of their own
        raise DesignError("", _DAMAGED.format(name)) from None
    if not len(corners) or not np.isfinite(corners).all():
        raise DesignError("", "holds no triangles that can be measured.")
    return corners
