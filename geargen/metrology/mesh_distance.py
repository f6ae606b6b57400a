"""How far two triangle meshes lie from each other. Both are arrays of (triangle, corner, axis)."""

import numpy as np

from geargen.geometry.numeric import Array
from geargen.geometry.triangles import Triangles

# In mm. Triangles whose middles and areas agree this well are the same, but for the rounding of a file's numbers.
_SAME_TRIANGLE = 2e-3


def _area_vectors(corners: Array) -> Array:
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2


def _without_a_twin(corners: Array, others: Array) -> Array:
    """A file that was only saved again has the same triangles in another order, and those need no measuring."""
    from scipy.spatial import cKDTree

    _, nearest = cKDTree(others.mean(axis=1)).query(corners.mean(axis=1))
    apart = np.abs(np.sort(corners, axis=1) - np.sort(others[nearest], axis=1)).max(axis=(1, 2))
    return corners[apart > _SAME_TRIANGLE]


def _distances(points: Array, corners: Array) -> Array:
    """From each point to the nearest triangle."""
    from vtkmodules.util import numpy_support
    from vtkmodules.vtkCommonCore import reference, vtkPoints
    from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkGenericCell, vtkPolyData, vtkStaticCellLocator

    vertices = vtkPoints()
    vertices.SetData(numpy_support.numpy_to_vtk(corners.reshape(-1, 3), deep=True))
    cells = vtkCellArray()
    cells.SetData(3, numpy_support.numpy_to_vtkIdTypeArray(np.arange(3 * len(corners), dtype=np.int64), deep=True))
    surface = vtkPolyData()
    surface.SetPoints(vertices)
    surface.SetPolys(cells)
    locator = vtkStaticCellLocator()
    locator.SetDataSet(surface)
    locator.BuildLocator()
    squared = reference(0.0)
    unused = [0.0] * 3, vtkGenericCell(), reference(0), reference(0)
    found = []
    for point in points.tolist():
        locator.FindClosestPoint(point, *unused, squared)
        found.append(float(squared))
    return np.sqrt(found)


def furthest_apart(first: Array, second: Array) -> tuple[float, Array]:
    """The most that a corner or a triangle's middle of either mesh lies from the other, and where that is.

    The place is a triangle's middle, since a corner may lie on the edge between two features.
    """
    worst = 0.0, first[0, 0]
    for corners, others in ((first, second), (second, first)):
        differing = _without_a_twin(corners, others)
        if len(differing):
            middles = differing.mean(axis=1)
            distances = _distances(np.concatenate([middles, np.unique(differing.reshape(-1, 3), axis=0)]), others)
            if distances.max() > worst[0]:
                worst = float(distances.max()), middles[distances[: len(middles)].argmax()]
    return worst


def volume_of(corners: Array) -> float:
    """Negative for a mesh that is inside out."""
    return float((_area_vectors(corners) * corners[:, 0]).sum()) / 3


def is_closed(corners: Array) -> bool:
    """Every side of a triangle is met by one that runs the other way, and the triangles face outward."""
    mesh = Triangles.from_corners(corners)
    forward, backward = (np.sort(mesh.sides @ order) for order in ([len(mesh.points), 1], [1, len(mesh.points)]))
    return np.array_equal(forward, backward) and volume_of(corners) > 0
