from io import BytesIO

import lib3mf
import numpy as np
import pytest
import trimesh

from tests.helpers import template


def test_glb_and_3mf_keep_names_colours_and_units(tmp_path):
    report, files = template("pair", "stl", "glb", "3mf")
    size = trimesh.load(BytesIO(files["pair.stl"]), "stl").extents
    scene = trimesh.load(BytesIO(files["pair.glb"]), "glb")
    assert scene.extents == pytest.approx(size[[0, 2, 1]] / 1000, abs=1e-6)
    assert set(scene.graph.nodes_geometry) == {"pinion", "wheel"}
    assert np.argmax(scene.geometry["wheel"].visual.material.baseColorFactor[:3]) == 2
    (tmp_path / "pair.3mf").write_bytes(files["pair.3mf"])
    model = lib3mf.get_wrapper().CreateModel()
    reader = model.QueryReader("3mf")
    reader.SetStrictModeActive(True)
    reader.ReadFromFile(str(tmp_path / "pair.3mf"))
    box = model.GetOutbox()
    meshes = model.GetMeshObjects()
    names = []
    while meshes.MoveNext():
        names.append(meshes.GetCurrentMeshObject().GetName())
        assert meshes.GetCurrentMeshObject().IsManifoldAndOriented()
    assert (names, model.GetUnit()) == (["pinion", "wheel"], lib3mf.ModelUnit.MilliMeter)
    assert box.MaxCoordinate[2] - box.MinCoordinate[2] == pytest.approx(30)
    assert model.GetBaseMaterialGroupByID(1).GetDisplayColor(2).Blue == 0xC4
    assert "parts/wheel.3mf" in report.files
