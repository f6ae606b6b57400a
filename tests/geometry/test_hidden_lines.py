import numpy as np
import pytest
from manifold3d import Manifold

from geargen.geometry.hidden_lines import HiddenLines
from geargen.geometry.raster import looking
from geargen.model.conventional import triangles_of


def seen_length(solid, frame=None):
    mesh = triangles_of(solid)
    return np.abs(np.diff(HiddenLines(mesh if frame is None else mesh.moved(frame)).edges())).sum()


def test_a_cube_shows_nine_edges_from_a_corner():
    assert seen_length(Manifold.cube((1, 1, 1)), looking((1, 1, 1), (0, 0, 1))) == pytest.approx(
        9 * (2 / 3) ** 0.5, rel=1e-5
    )


def test_an_edge_is_cut_where_it_passes_behind_a_face():
    bar = Manifold.cube((10, 1, 1))
    cover = Manifold.cube((3, 5, 1)).translate((2.5, -2, 4))
    assert seen_length(bar + cover) == pytest.approx(2 * (10 + 1) - 2 * 3 + 2 * (3 + 5), rel=1e-5)


def test_many_small_triangles_hide_as_one_face_does():
    cover = Manifold.cube((3, 5, 1)).refine(60).translate((2.5, -2, 4))
    sight = HiddenLines(triangles_of(Manifold.cube((10, 1, 1)) + cover))
    assert np.abs(np.diff(sight.edges())).sum() == pytest.approx(32, rel=1e-4)
    assert sight.sees(np.array([(1, 0.5, 1), (4, 0.5, 1), (4, 0.5, 5)])).tolist() == [True, False, True]
