"""The files of a set of drawings, read by other libraries."""

import csv
from functools import cache
from io import BytesIO, StringIO

import ezdxf
import numpy as np
import openpyxl
import pypdfium2
import pytest
from pypdf import PdfReader

from geargen import DesignError, load
from geargen.export.drawing.callouts import by_type
from geargen.export.drawing.needs import Diameter, Level
from geargen.export.drawing.paper import lettering
from geargen.export.drawing.paper.marks import Text
from geargen.export.drawing.paper.pdf import pdf_bytes
from geargen.export.drawing.paper.sheets import Page
from geargen.model.features.plain import HolePattern
from geargen.model.features.turned import Journal
from tests.helpers import blame, built, design, failures, restore, verified, warnings

NAME = "=齒輪 ぎあ $x$ 100%%c"
KEYS = {"company": "鈴木 {\\P} (株)", "author": "@SUM(A1)", "number": "+G-7", "revision": 3, "date": "2027-01-05"}
STEPS = [
    {"diameter": "12 k6", "length": 25, "keyway": True},
    {"diameter": 16, "length": 10},
    {"diameter": "12 k6", "length": 9},
]


def shaft(**more):
    return design("shaft", **{"steps": STEPS} | more)


@cache
def set_of_a_shaft():
    """With its key, which is bought."""
    material = {"name": "=1+1", "density": 7850, "elastic_modulus": 2e5, "yield_strength": 400, "tensile_strength": 600}
    item = shaft(name=NAME, fittings=True, drawing=KEYS, material=material | {"heat_treatment": "Nitride 0.3 deep"})
    return item, *built(item, ["step", "dxf", "pdf"])


def text_of(data):
    return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(data)).pages]


def rows_of(data):
    return list(csv.DictReader(StringIO(data.decode("utf-8-sig"))))


def test_the_set_has_its_files_and_verifies(tmp_path):
    item, report, files = set_of_a_shaft()
    assert (failures(report), warnings(report)) == ([], [])
    drawn = {f"drawings/{name}.{suffix}" for name in ("assembly", "shaft") for suffix in ("pdf", "dxf")}
    assert {f"{NAME}.pdf", "bom.csv", "bom.xlsx", "inspection/shaft.csv", "inspection/shaft.pdf", *drawn} <= set(
        report.files
    )
    assert not any("key" in path for path in report.files if path.startswith(("drawings", "inspection")))
    restore(tmp_path, files)
    assert failures(verified(item, tmp_path)) == []
    (tmp_path / "bom.xlsx").write_bytes(files["bom.xlsx"][:-3000])
    assert failures(verified(item, tmp_path)) == ["files: bom.xlsx"]


def test_the_whole_set_is_one_pdf_of_real_text():
    _, _, files = set_of_a_shaft()
    parts = [
        page
        for path in ("drawings/assembly", "drawings/shaft", "inspection/shaft")
        for page in text_of(files[f"{path}.pdf"])
    ]
    assert text_of(files[f"{NAME}.pdf"]) == parts
    (sheet,) = text_of(files["drawings/shaft.pdf"])
    for expected in (
        "Ø12 k6",
        "ISO 2768-mK",
        "Ra 0.8",
        "Nitride 0.3 deep",
        "+G-7-01",
        "@SUM(A1)",
        "2027-01-05",
        "Third-angle",
    ):
        assert expected in sheet
    assert all(text.replace(" ", "") in sheet.replace(" ", "") for text in (NAME, KEYS["company"]))
    assert len(PdfReader(BytesIO(files[f"{NAME}.pdf"])).outline) == 3


def ink(text):
    """The dark pixels of a text, as another program prints it."""
    page = pypdfium2.PdfDocument(pdf_bytes("", "", [("", [Page(30 + 20j, [Text(text, 5 + 5j, 8)])])]))[0]
    return np.asarray(page.render(scale=3).to_pil().convert("L")) < 128


def test_chinese_and_japanese_print():
    if not lettering.is_embedded("齒ぎ"):
        pytest.skip("This machine has no font for Chinese.")
    pictures = [ink(letter) for letter in "齒輪ぎ"]
    # A missing letter would print as nothing, or as the same box each time.
    assert all(each.sum() > 500 for each in pictures)
    assert (pictures[0] ^ pictures[1]).sum() > 500 < (pictures[1] ^ pictures[2]).sum()


def test_a_machine_without_such_a_font_says_so(monkeypatch):
    monkeypatch.setattr(lettering, "_installed", list)
    lettering._font_for.cache_clear()
    report, files = built(shaft(name="歯車"), ["pdf"])
    lettering._font_for.cache_clear()
    assert "no font for some letters" in " ".join(report.remarks)
    assert "歯車" in pypdfium2.PdfDocument(files["歯車.pdf"])[0].get_textpage().get_text_range().replace(" ", "")


def test_a_dxf_sheet_has_real_dimensions_and_layers():
    _, _, files = set_of_a_shaft()
    for name in ("assembly", "shaft"):
        document = ezdxf.read(StringIO(files[f"drawings/{name}.dxf"].decode()))
        audit = document.audit()
        assert (audit.has_errors, audit.has_fixes) == (False, False)
    space = document.modelspace()
    sizes = [
        (
            each.dxf.text.split(" {")[0],
            round(each.get_measurement() * document.dimstyles.get(each.dxf.dimstyle).dxf.dimlfac, 3),
        )
        for each in space.query("DIMENSION")
    ]
    assert {("%%c<> k6", 12), ("%%c<>", 16), ("<>", 44), ("<> N9", 4)} <= set(sizes)
    assert {"outline", "centre", "hatch", "text", "dimensions", "frame"} <= {each.dxf.layer for each in space}
    assert any(bulge for each in space.query("LWPOLYLINE[layer=='outline']") for (bulge,) in each.get_points("b"))
    assert "=齒輪 ぎあ $x$ 100%%%%%%c" in [each.dxf.text for each in space.query("TEXT")]


def test_a_dxf_ordinate_measures_from_the_datums():
    _, files = built(design("platen", width=400, height=300, thickness=50, bar_spacing=200, bar_bore=40), ["dxf"])
    document = ezdxf.read(StringIO(files["drawings/part.dxf"].decode()))
    factor = document.dimstyles.get("geargen").dxf.dimlfac
    found = {
        round(abs(each.get_measurement()[0 if each.dxf.dimtype & 64 else 1]) * factor, 3)
        for each in document.modelspace().query("DIMENSION")
        if each.dimtype == 6
    }
    assert found >= {0, 100, 150, 200}
    assert not document.audit().has_errors


def test_the_bill_keeps_made_and_bought_apart_and_text_as_text():
    _, report, files = set_of_a_shaft()
    rows = rows_of(files["bom.csv"])
    assert [(row["source"], row["standard"]) for row in rows] == [("made", ""), ("bought", report.parts[1]["standard"])]
    assert (rows[0]["material"], rows[0]["drawing"]) == ("'=1+1", "'+G-7-01")
    book = openpyxl.load_workbook(BytesIO(files["bom.xlsx"]))
    made = {head.value: cell for head, cell in zip(*book["Made"].rows, strict=True)}
    assert (made["material"].value, made["material"].data_type, made["quantity"].value) == ("=1+1", "s", 1)
    assert made["mass_kg"].value == pytest.approx(report.parts[0]["mass"], rel=1e-3)
    assert book["Bought"].max_row == 2


def test_the_inspection_sheet_has_every_toleranced_size_and_room_for_its_reading():
    _, report, files = set_of_a_shaft()
    rows = rows_of(files["inspection/shaft.csv"])
    assert [int(row["number"]) for row in rows] == list(range(1, len(rows) + 1))
    assert {row["reading"] for row in rows} == {""}
    limits = {(float(row["lower_limit"]), float(row["upper_limit"])) for row in rows}
    toleranced = [size for size in report.parts[0]["dimensions"] if size["lower"] != -size["upper"]]
    assert len(toleranced) == 5
    assert {tuple(round(size["nominal"] + size[end], 4) for end in ("lower", "upper")) for size in toleranced} <= limits


def test_the_same_input_gives_the_same_bytes():
    item, _, files = set_of_a_shaft()
    assert built(item, ["step", "dxf", "pdf"])[1] == files


def test_the_keys_of_the_title_block(tmp_path):
    path = tmp_path / "gear.toml"
    path.write_text('kind = "gear"\nmodule = 1\nteeth = 20\nwidth = 5\n[drawing]\ndate = 2027-01-05\nrevision = 2\n')
    assert (load(path).drawing.date, load(path).drawing.revision) == ("2027-01-05", "2")
    with pytest.raises(DesignError, match=r"drawing\.compny.*company"):
        shaft(drawing={"compny": "Works"})


def without(monkeypatch, feature, kind):
    whole = by_type.CALLOUTS[feature]
    monkeypatch.setitem(
        by_type.CALLOUTS, feature, lambda *each: [need for need in whole(*each) if not isinstance(need, kind)]
    )


@pytest.mark.parametrize(
    ("kind", "named"), [(Diameter, "the size of diameter of step 2"), (Level, "the place of a face at Z = 35")]
)
def test_a_size_or_a_place_that_is_on_no_sheet_fails(monkeypatch, kind, named):
    without(monkeypatch, Journal, kind)
    report, _ = built(shaft(), ["dxf"])
    assert failures(report) == ["drawing of part: sizes and places on no sheet"]
    assert named in blame(report)


def test_a_hole_without_its_place_fails(monkeypatch):
    without(monkeypatch, HolePattern, Level)
    report, _ = built(design("platen", width=400, height=300, thickness=50, bar_spacing=200, bar_bore=40), ["dxf"])
    assert "the place of tie-bar bore at X = 100" in blame(report)


def test_a_dimension_without_room_stands_among_the_notes(monkeypatch):
    monkeypatch.setattr("geargen.export.drawing.annotated.place_linear", lambda *_: False)
    report, files = built(shaft(), ["pdf"])
    assert (failures(report), warnings(report)) == ([], ["drawing of part: dimensions among the notes"])
    assert "step 2: Ø16" in text_of(files["drawings/part.pdf"])[0]
