"""Damaged inputs that once ended in a traceback, or were read as sound."""

import json

import pytest

from geargen import DesignError, Report, check, load
from geargen.designer.form import form_of
from geargen.jobs.family.sizing import read_table, size_family
from geargen.reading.catalogue import read_catalogue
from geargen.reading.family.entries import Options
from geargen.reading.folder import reading_only_in
from geargen.reading.tables import read_tables
from geargen.standards.catalogues import COLUMNS


@pytest.mark.parametrize(
    ("field", "text", "said"),
    [
        ("name", "true", "name is of the wrong type"),
        ("files", "0.5", "files is of the wrong type"),
        ("files", "[3]", "files is of the wrong type"),
        ("inputs", '{"module": NaN}', "not a finite number"),
        ("results", '{"mass": 1e999}', "not a finite number"),
        ("results", "9" * 5000, "not a readable"),
    ],
    ids=range(6),
)
def test_a_damaged_report_is_refused(tmp_path, field, text, said):
    stored = json.loads(check(load("gear")).to_json()) | {field: "@"}
    (tmp_path / "report.json").write_text(json.dumps(stored).replace('"@"', text))
    with pytest.raises(DesignError, match=said):
        Report.read(tmp_path / "report.json")


def test_the_designer_reads_no_report_outside_its_folder(tmp_path):
    (tmp_path / "report.json").write_text(check(load("gear")).to_json())
    with reading_only_in(tmp_path / "work"), pytest.raises(DesignError, match="outside the folder"):
        Report.read(tmp_path / "report.json")


def test_the_form_shows_a_list_of_one_flag():
    fields = form_of('kind = "platen"\nribs_x = [true]')["fields"]
    assert next(field["text"] for field in fields if field["key"] == "ribs_x") == "true"


def test_empty_cells_do_not_count_as_columns(tmp_path):
    (tmp_path / "padded.csv").write_text("a,b" + "," * 16_000 + "\n1,2" + "," * 16_000)
    (table,) = read_tables(tmp_path / "padded.csv", lambda titles: int("a" in titles), "a")
    assert [row.cells for row in table.rows] == [{0: "1", 1: "2"}]


@pytest.mark.parametrize("damage", [{"growth": [0.98, 0]}, {"thickness": -1}, {"tip_diameter": 1}], ids=str)
def test_an_impossible_previous_cavity_is_refused(tmp_path, damage):
    stored = json.loads(check(load("gear-mold")).to_json())
    stored["results"]["cavity"]["record"] |= damage
    (tmp_path / "report.json").write_text(json.dumps(stored))
    with pytest.raises(DesignError, match=r"correction\.previous .* impossible figures"):
        load("gear-mold", {"correction.previous": str(tmp_path / "report.json")})


def bearings(tmp_path, rows):
    (tmp_path / "own.csv").write_text(f"name;bore;outer_diameter;width;dynamic_rating;static_rating\n{rows}")
    return read_catalogue(tmp_path / "own.csv", COLUMNS["bearings"])


def test_a_catalogues_thousands_point_is_no_decimal(tmp_path):
    with pytest.raises(DesignError, match=r"dynamic_rating: 11\.900 could be a decimal or a thousand"):
        bearings(tmp_path, "A;25;47;12,5;11.900;6550")
    assert bearings(tmp_path, "A;15.875;47;12.5;11900;6550")[0]["bore"] == 15.875
    assert bearings(tmp_path, "6.205;25;47;12,5;11900;6550")[0]["name"] == "6.205"


def test_a_catalogues_totals_are_no_part(tmp_path):
    with pytest.raises(DesignError, match="row of totals"):
        bearings(tmp_path, "A;25;47;12;11900;6550\nTotal;25;47;12;11900;6550")


def test_a_familys_thousands_point_is_no_decimal(tmp_path):
    header = "kind;module;width;pinion.teeth;wheel.teeth;load.torque;load.speed"
    (tmp_path / "rows.csv").write_text(f"{header}\npair;2,5;25;20;40;5;1.450\npair;2,5;25;20;40;5;1450\n")
    doubtful, sound = size_family(read_table(tmp_path / "rows.csv", Options()), lambda _: None)
    assert doubtful.status == "refused" and "1.450 could be a decimal or a thousand" in doubtful.message
    assert sound.report.inputs["load"]["speed"] == 1450
