"""Mesh files held to the meshes of the proven solids."""

from collections.abc import Mapping
from math import inf

import numpy as np

from geargen.geometry.frames import placed
from geargen.geometry.numeric import Array
from geargen.metrology.body import Body
from geargen.metrology.mesh_distance import furthest_apart, is_closed, volume_of
from geargen.metrology.mesh_reader import read_mesh
from geargen.metrology.regions import local
from geargen.model.built import Scene
from geargen.model.sheet import Sheet
from geargen.reading.errors import DesignError
from geargen.verify.parts import DO_NOT_CUT, PartGauges, spot

# A file's numbers have about seven digits.
_ROUNDING = 3e-7
# A mesh that lies on the right one, and yet encloses so many times its volume, lies there twice.
_DOUBLED = 1.5


def check_reference_meshes(solids: Mapping[str, Body], chord: float, sheet: Sheet) -> None:
    """The meshes that files are written from, and are held to, must themselves be closed and near their solids."""
    leaks = {name: count for name, body in solids.items() if (count := body.triangles(chord).open_edges)}
    advice = f"The mesh of {', '.join(leaks)} is not watertight. Try another chord_tolerance; the STEP is not affected."
    sheet.concerning(*leaks).check("open edges in the meshes", sum(leaks.values()), most=0, advice=advice)
    deviations = {name: body.mesh(chord).deviation for name, body in solids.items()}
    worst = max(deviations, key=lambda name: deviations[name])
    advice = f"The mesh of {worst} cannot be brought within chord_tolerance. Try another; the STEP is not affected."
    sheet.concerning(worst).check("meshes, off their solids by", deviations[worst], "mm", most=chord, advice=advice)


def _is_the_same(corners: Array, scene: Scene) -> bool:
    """Triangle for triangle, as geargen itself writes them."""
    if len(corners) != sum(len(mesh.faces) for _, _, mesh, _ in scene):
        return False
    start = 0
    for _, _, mesh, frame in scene:
        points = placed(frame, mesh.points).astype(np.float32)
        differences = corners[start : start + len(mesh.faces)] - points[mesh.faces]
        if np.abs(differences).max() > _ROUNDING * np.abs(points).max():
            return False
        start += len(mesh.faces)
    return True


def _culprit(point: Array, scene: Scene, gauges: Mapping[str, PartGauges]) -> str:
    """The instance and the feature that lie nearest to a point."""
    found = []
    for name, part, _, frame in scene:
        nominal = gauges[part.name].nominal
        seen = local(frame, point[None])
        found.append((abs(float(nominal.distances(seen, inf)[0])), f"the {nominal.nearest_owner(seen[0])} of {name}"))
    return min(found)[1]


def check_mesh(
    data: bytes, scene: Scene, gauges: Mapping[str, PartGauges], chord: float, sheet: Sheet, path: str
) -> None:
    """Both meshes may stray by `chord` from the solid, to either side of it."""
    corners = read_mesh(data, path.rpartition(".")[2])
    apart = 0.0
    advice = ""
    if not _is_the_same(corners, scene):
        corners = corners.astype(float)
        expected = np.concatenate([placed(frame, mesh.points)[mesh.faces] for _, _, mesh, frame in scene])
        apart, at = furthest_apart(corners, expected)
        if apart <= 2 * chord and not is_closed(corners):
            raise DesignError("", "has a mesh that is open, or inside out.")
        if apart <= 2 * chord and volume_of(corners) > _DOUBLED * volume_of(expected):
            raise DesignError("", "holds its mesh more than once.")
        advice = f"{path} differs from the design at {spot(at)}, beside {_culprit(at, scene, gauges)}. {DO_NOT_CUT}"
    sheet.check(f"{path}, off the proven mesh by", apart, "mm", most=2 * chord, advice=advice)
