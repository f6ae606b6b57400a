from io import BytesIO, StringIO
from itertools import combinations

import ezdxf
import lib3mf
import numpy as np
import pytest
import trimesh
from matplotlib.backends.backend_agg import FigureCanvasAgg
from pypdf import PdfReader

from geargen import load
from geargen.export.drawing.files import papers
from geargen.export.drawing.pdf import figure_of
from geargen.jobs.solids import fresh_solid
from geargen.model.built import Built
from tests.helpers import built, template


def test_a_gears_sheet_has_real_dimensions_and_its_table():
    report, files = built(load("gear", {"name": "齒輪 $x$ 100%%c"}), ["dxf", "pdf"])
    document = ezdxf.read(StringIO(files[f"drawings/{report.name}.dxf"].decode()))
    factor = document.dimstyles.get("geargen").dxf.dimlfac
    sizes = sorted(entity.get_measurement() * factor for entity in document.modelspace().query("DIMENSION"))
    assert sizes == pytest.approx([20, 20, report.results["root_diameter"], report.results["tip_diameter"]])
    assert (len(document.modelspace().query("HATCH")), document.audit().has_errors) == (1, False)
    text = " ".join(PdfReader(BytesIO(files[f"drawings/{report.name}.pdf"])).pages[0].extract_text().split())
    for words in ("15.4558", "Keyway 6 wide", "Third-angle", "Single pitch", "$x$ 100%%c", "53.693"):
        assert words in text


def sheets(name, first_angle=False):
    model = load(name).model()
    solids = {part.name: fresh_solid(part) for part in model.parts}
    return dict(papers(Built(name, model, solids, 0.05), first_angle))


@pytest.mark.parametrize("name", ["pair", "shaft", "nut", "screw", "platen"])
def test_no_text_overlaps_or_leaves_the_sheet(name):
    for paper in sheets(name, first_angle=name in ("shaft", "nut")).values():
        figure = figure_of(paper)
        renderer = FigureCanvasAgg(figure).get_renderer()
        boxes = [(text.get_text(), text.get_window_extent(renderer)) for text in figure.axes[0].texts]
        assert len(boxes) > 10
        assert [(a, b) for (a, first), (b, second) in combinations(boxes, 2) if first.overlaps(second)] == []
        assert all(figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max) for _, box in boxes)


def test_first_angle_swaps_the_views():
    def end_view_is_right(paper):
        x = {text.dxf.text: text.dxf.align_point[0] for text in paper.space.query("TEXT")}
        return x["A"] > x["Section A-A"]

    assert [end_view_is_right(sheets("gear", first)["gear"]) for first in (False, True)] == [True, False]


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
