"""STEP AP242 with tolerances: its text, and the faces that two readers find them on."""

import re
from functools import cache
from io import BytesIO

import arris
import numpy as np
import pytest
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDF import TDF_LabelSequence
from OCP.TDocStd import TDocStd_Document
from OCP.XCAFDoc import XCAFDoc_Datum, XCAFDoc_Dimension, XCAFDoc_DocumentTool, XCAFDoc_GeomTolerance, XCAFDoc_ShapeTool

from geargen.export.pmi.faces import FaceFinder
from geargen.jobs.solids import fresh_solid
from geargen.metrology.face import Face
from geargen.model.tolerancing.specify import specifications
from tests.helpers import built, design, failures, restore, verified
from tests.random_designs import random_design

STEPS = [
    {"diameter": "25 k6", "length": 20},
    {"diameter": "40 m6", "length": 30, "keyway": True},
    {"diameter": "25 g6", "length": 15},
]


@cache
def shaft():
    item = design("shaft", steps=STEPS)
    report, files = built(item, ["pmi"])
    assert failures(report) == []
    return item, report, files


def records(data):
    return dict(re.findall(r"(#\d+)=(.*?);\n", data.decode(), re.DOTALL))


def test_a_fits_grade_and_both_deviations_are_written_as_they_are():
    """The kernel's own writer gives k6 as grade 8, and its lower deviation as -0.002."""
    found = records(shaft()[2]["pmi/part.step"])
    by_size = {}
    for record in found.values():
        if pair := re.fullmatch(r"PLUS_MINUS_TOLERANCE\((#\d+),(#\d+)\)", record):
            limits = found[pair[1]]
            values = [
                float(re.search(r"MEASURE\((.*?)\)", found[each].partition("(")[2])[1])
                for each in re.findall(r"#\d+", limits)
            ]
            by_size.setdefault(pair[2], []).append(values or limits)
    assert [[0.002, 0.015], "LIMITS_AND_FITS('k','shaft','6','')"] in by_size.values()
    assert ["LIMITS_AND_FITS('g','shaft','6','')"] in by_size.values()
    assert [[-0.043, 0], "LIMITS_AND_FITS('N','hole','9','')"] in by_size.values()
    assert b"AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF" in shaft()[2]["pmi/part.step"]


def annotations(data):
    """Each as the kernel reads it, with the faces that it is on."""
    reader = STEPCAFControl_Reader()
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    reader.ReadStream("part", BytesIO(data))
    reader.Transfer(document)
    tool = XCAFDoc_DocumentTool.DimTolTool_s(document.Main())
    kinds = {
        XCAFDoc_Dimension: tool.GetDimensionLabels,
        XCAFDoc_GeomTolerance: tool.GetGeomToleranceLabels,
        XCAFDoc_Datum: tool.GetDatumLabels,
    }
    found = {kind: [] for kind in kinds}
    for kind, labels_of in kinds.items():
        labels = TDF_LabelSequence()
        labels_of(labels)
        for label in (labels.Value(index + 1) for index in range(labels.Length())):
            first = TDF_LabelSequence()
            tool.GetRefShapeLabel_s(label, first, TDF_LabelSequence())
            boxes = np.array(
                [Face(XCAFDoc_ShapeTool.GetShape_s(first.Value(index + 1))).box for index in range(first.Length())]
            )
            place = round(boxes[..., 2].min()), round(boxes[..., 2].max())
            found[kind].append((kind.Set_s(label).GetObject(), place))
    return found


def test_each_lies_on_its_own_faces():
    found = annotations(shaft()[2]["pmi/part.step"])
    sizes = {(each.GetValue(), round(each.GetUpperTolValue(), 6), place) for each, place in found[XCAFDoc_Dimension]}
    assert {(25, 0.015, (0, 20)), (40, 0.025, (20, 50))} <= sizes
    (under,) = (each for each, place in found[XCAFDoc_Dimension] if place == (50, 65))
    assert (under.GetLowerBound(), under.GetUpperBound()) == pytest.approx((24.98, 24.993))
    assert {(each.GetName().ToCString(), place) for each, place in found[XCAFDoc_Datum]} == {
        ("A", (0, 20)),
        ("B", (50, 65)),
    }
    run_outs = [place for each, place in found[XCAFDoc_GeomTolerance] if "Runout" in each.GetType().name]
    assert sorted(run_outs) == [(0, 20), (20, 20), (20, 50), (50, 50), (50, 65)]


def test_the_second_reader_opens_it():
    _, report, files = shaft()
    model = arris.Model()
    (solid,) = model.read_step(files["pmi/part.step"].decode()).solids
    assert solid.ok
    assert model.mass_properties(solid.body).volume * 7.85e-6 == pytest.approx(report.parts[0]["mass"], rel=1e-4)


def test_its_solid_is_proven_as_any_other(tmp_path):
    item, _, files = shaft()
    restore(tmp_path, files)
    assert failures(verified(item, tmp_path)) == []
    other = built(design("shaft", steps=[*STEPS[:2], {"diameter": 24, "length": 15}]), ["pmi"])[1]
    restore(tmp_path, {"pmi/part.step": other["pmi/part.step"]})
    assert "pmi/part.step: diameter of step 3" in failures(verified(item, tmp_path))


@pytest.mark.parametrize("kind", ["gear", "bevel-pair", "worm-pair", "screw", "nut", "pulley", "sprocket"])
@pytest.mark.halved
def test_every_datum_and_every_tolerance_finds_a_face(kind):
    model = random_design(kind, 1).modelled
    for part in model.parts:
        finder = FaceFinder(fresh_solid(part).cloud)
        for target, demand in specifications(model)[part.name].demands.items():
            if demand.datum or demand.tolerance:
                assert finder.of(part.feature(target)) if isinstance(target, str) else finder.flat(*target), (
                    part.name,
                    target,
                )
