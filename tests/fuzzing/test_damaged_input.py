"""Whatever a reader is given, it gives a sound result or one clear refusal.

GEARGEN_EXAMPLES=2000 makes this a long search. A failure names its seed and shows its input.
"""

import json
import os
import tomllib
from contextlib import suppress
from functools import cache
from io import BytesIO
from random import Random

import pytest

from geargen import DesignError, Report, check, load
from geargen.designer.document import Edit, edited_where_possible
from geargen.designer.form import form_of
from geargen.export.folder import listed_files
from geargen.jobs.family.sizing import read_table, size_family
from geargen.kinds.catalog import TEMPLATES, from_table, template_text
from geargen.reading.family.entries import Options
from geargen.reading.points import read_point_table
from tests.fuzzing.damage import (
    NUMBERS,
    WORDS,
    damaged_bytes,
    damaged_table,
    damaged_text,
    damaged_tree,
    damaged_workbook,
)
from tests.random_designs.outcomes import absurd_figures
from tests.reading.design_tables import workbook

EXAMPLES = int(os.environ.get("GEARGEN_EXAMPLES", "20"))
LONGEST_MESSAGE = 1500
GEAR = {"kind": "gear", "module": 2, "teeth": 40, "width": 20}
SPLINES = ["DIN 5480 W 25x1.25x18x8f", "DIN 5480 30x2x14x9H/8f", "ISO 4156 EXT 25z x 1m x 30P x 5h"]
SPLINES += ["ISO 4156 INT/EXT 24z x 2.5m x 37.5 x 5H/5f", "ANSI B92.1 INT 16/32 20T fillet 30° class 5"]
THREADS = [
    "M10x1.25-6g-LH",
    "M8",
    "M16xPh3P1.5",
    "1/4-20 UNC-2A",
    "#10-32",
    "1 1/4-7",
    "1/2-10 ACME-2G",
    "Tr20x8(P4)-7e",
]
# For each reader of one value: a design, the key that takes the value, and sound values.
TEXTS = {
    "length": (GEAR, "width", ["1 1/2 in", "20 mm", "0.02 m", '3/4"', "1,5 cm"]),
    "angle": (GEAR, "helix_angle", ["17°30'15\"", "17/30/00", "0.3 rad", "15 deg"]),
    "torque": (
        {"kind": "spline", "designation": SPLINES[0], "length": 20},
        "torque",
        ["7.7 kgf·m", "50 lbf*ft", "9 N m"],
    ),
    "pitch": (GEAR | {"module": None}, "diametral_pitch", ["10/12", "16"]),
    "hole fit": (GEAR, "bore", ["25 H7", "Ø25H7", "1 in JS9", "20 P6"]),
    "shaft fit": (GEAR | {"internal": True}, "outer_diameter", ["110 k6", "⌀120h11", "5 in js6"]),
    "screw": ({"kind": "screw", "length": 30}, "thread", THREADS),
    "nut": ({"kind": "nut", "length": 12}, "thread", ["M10x1.25-6H", "3/8-16 UNC-2B", "1-5 STUB ACME", "Tr40x7-7H LH"]),
    "spline": ({"kind": "spline", "length": 20}, "designation", SPLINES),
    "chain": ({"kind": "sprocket", "teeth": 19}, "chain", ["08B-2", "ANSI 40", "#35-3", "12A"]),
    "belt": ({"kind": "pulley", "teeth": 24, "width": 10}, "belt", ["HTD 5M", "2GT", "T2.5", "AT10", "XL"]),
    "material": (GEAR, "material", ["S45C", "AISI 1045 hardened", "FCD-500"]),
}
FAMILIES = [
    "Catalog No.,Module,No. of teeth,Bore,Hub dia.,Outside dia.,Face width,Hub width,Keyway,Price\n"
    "small,m1,18,5,—,20,6,—,—,4.10\nlarge,,24,φ10 H7,16,26,8,5,4x1.8,5.30\n",
    "name,DP,teeth,pressure angle,helix angle,face width (in),bore (in),weight (kg),pitch diameter\n"
    "a,12,24,14.5,15° RH,3/4,5/8,0.3,52.6\nb,10,30,20,0,1,3/4,0.8,76.2\n",
    "kind,thread,length,chamfer\nscrew,M8,30,1\nnut,Tr20x4,25,0\n",
]
BEARINGS = (
    "# Our stock\nname,bore,outer_diameter,width,dynamic_rating (kN),static_rating,shoulder,fillet\n"
    "A25,25,47,12,11.9,6550,29,0.6\nB25,25,52,15,14.8,7800,31,1\n"
)


def assert_sound(report):
    report.to_json()
    assert not report.ok or absurd_figures(report) == []


def fuzz(damaged, read, share=1.0):
    """`damaged` makes an input from a draw. Slow readers get a share of the examples."""
    for seed in range(max(3, round(share * EXAMPLES))):
        given = damaged(Random(seed))
        try:
            read(given)
        except DesignError as error:
            assert 10 < len(str(error)) < LONGEST_MESSAGE, f"seed {seed}: {given!r:.600}"
        except BaseException as error:
            error.add_note(f"seed {seed}: {given!r:.600}")
            raise


@pytest.mark.parametrize("reader", TEXTS)
def test_values(reader):
    keys, key, sound = TEXTS[reader]

    def read(text):
        assert_sound(check(from_table(keys | {key: text}, "part", TEMPLATES)))

    for text in sound:
        read(text)
    fuzz(lambda draw: damaged_text(draw, draw.choice(sound)), read, share=3)


def saved(path, data):
    path.write_bytes(data if isinstance(data, bytes) else data.encode())
    return path


def test_design_files(tmp_path):
    def damaged(draw):
        text = damaged_text(draw, template_text(draw.choice(["gear", "pair", "shaft", "herringbone", "worm-pair"])))
        data = text.encode(draw.choice(["utf-8", "utf-8", "utf-16", "gb18030"]))
        return damaged_bytes(draw, data) if draw.random() < 0.2 else data

    fuzz(damaged, lambda data: assert_sound(check(load(saved(tmp_path / "part.toml", data)))))


def size_rows(path):
    for outcome in size_family(read_table(path, Options()), lambda _: None):
        assert outcome.report or 10 < len(outcome.message) < LONGEST_MESSAGE


def test_tables_of_designs(tmp_path):
    fuzz(
        lambda draw: damaged_table(draw, draw.choice(FAMILIES)),
        lambda text: size_rows(saved(tmp_path / "a.csv", text)),
        2,
    )


@cache
def sound_workbook():
    book = workbook(FAMILIES[0], "B2:B3")
    book.active["J3"] = "=J2*2"
    book.save(data := BytesIO())
    return data.getvalue()


def test_workbooks(tmp_path):
    def damaged(draw):
        return draw.choice([damaged_workbook] * 4 + [damaged_bytes])(draw, sound_workbook())

    fuzz(damaged, lambda data: size_rows(saved(tmp_path / "a.xlsx", data)))


@pytest.mark.parametrize(
    ("template", "key", "file"),
    [("pm-die-24t", "measurements", "pm-errors-24t.csv"), ("pm-die-hub", "traces", "pm-traces.csv")],
)
def test_testers_files(tmp_path, template, key, file):
    def read(text):
        assert_sound(check(load(template, {f"correction.{key}": str(saved(tmp_path / file, text))})))

    fuzz(lambda draw: damaged_table(draw, (TEMPLATES / file).read_text(encoding="utf-8")), read, share=0.2)


def test_catalogues(tmp_path):
    def read(text):
        assert_sound(check(load("shaft", {"catalogues.bearings": str(saved(tmp_path / "own.csv", text))})))

    read(BEARINGS)
    fuzz(lambda draw: damaged_table(draw, BEARINGS), read)


def test_tables_of_points():
    points = "x_mm,y_mm,nx,ny\n" + "".join(f"{x}.5,2.25,0.6,0.8\n" for x in range(5))
    fuzz(lambda draw: damaged_table(draw, points), lambda text: read_point_table(text.encode()), share=3)


def test_stored_reports(tmp_path):
    stored = json.loads(check(load("gear")).to_json())

    def read(text):
        path = saved(tmp_path / "report.json", text)
        assert all(isinstance(name, str) for name in listed_files(tmp_path))
        report = Report.read(path)
        assert json.loads(report.to_json())["ok"] == report.ok
        assert all(isinstance(text, str) for text in [report.name, *report.files, *report.remarks])

    def damaged(draw):
        return json.dumps(damaged_tree(draw, stored)) if draw.random() < 0.8 else damaged_text(draw, json.dumps(stored))

    fuzz(damaged, read, share=3)


def test_the_report_of_a_previous_die(tmp_path):
    stored = json.loads(check(load("gear-mold")).to_json())
    record = stored["results"]["cavity"]["record"]

    def read(damaged):
        stored["results"]["cavity"]["record"] = damaged
        previous = str(saved(tmp_path / "report.json", json.dumps(stored)))
        assert_sound(check(load("gear-mold", {"correction.previous": previous, "correction.tip_diameter": 25.58})))

    read(record)
    fuzz(lambda draw: damaged_tree(draw, record), read, share=0.5)


def test_the_designers_edits():
    """As the server does with them: the text is changed, and the form is made of the new text."""

    def damaged(draw):
        text = template_text(draw.choice(["pair", "shaft", "planetary", "train", "platen"]))
        keys = [
            *tomllib.loads(text),
            "pinion.hub.length",
            "steps.2.keyway",
            "sun.bore",
            "gears.1",
            "holes.1.x",
            "material.name",
        ]
        values = [*NUMBERS, *WORDS, "", "[1, 2]", "{ teeth = 3 }", "[[1]]", "[{}]"]
        edits = [Edit(draw.choice(keys), draw.choice(values), draw.choice(["set", "set", "add"])) for _ in range(2)]
        edits.append(Edit(damaged_text(draw, draw.choice(keys)), damaged_text(draw, draw.choice(values))))
        return edits, damaged_text(draw, text) if draw.random() < 0.3 else text

    def read(given):
        edits, text = given
        changed, refusal = edited_where_possible(text, edits)
        assert isinstance(refusal, DesignError | None)
        changed.encode()
        with suppress(DesignError):
            json.dumps(form_of(changed), allow_nan=False)

    fuzz(damaged, read)
