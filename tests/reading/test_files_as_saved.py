"""However a file was saved, it gives the clean file's result, or a message that names the cause."""

import contextlib
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from geargen import DesignError, check, load
from geargen.geometry.trapezoidal import TrapezoidalThread
from geargen.reading.design_file import parse_toml
from geargen.reading.measurements import read_measurements
from geargen.reading.units import quantity

DESIGN = 'kind = "gear"\nname = "{}"\nmodule = 2\nteeth = 24\nwidth = 25.4\nhelix_angle = 17\nhand = "left"\n'
TABLE = "powder,stage,sample,quantity,left_um,right_um\nA,sintered,1,profile,7.1,7.4\nA,green,2,lead,-6,7.25\n"


def saved(tmp_path, data, name="f.toml"):
    (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
    return tmp_path / name


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(("齒輪A", encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp950")),
        ("齿轮A", "gb18030"),
        ("歯車A", "cp932"),
        ("ピニオン", "cp932"),
        ("Ritzel größer", "cp1252"),
    ],
)
def test_encodings(tmp_path, name, encoding):
    assert load(saved(tmp_path, DESIGN.format(name).replace("\n", "\r\n").encode(encoding))).name == name


@pytest.mark.parametrize("name", ["Шестерня".encode("cp1251"), "größer".encode() + b"\xeb"])
def test_an_unknown_or_damaged_encoding_is_not_guessed(tmp_path, name):
    with pytest.raises(DesignError, match="Save it as UTF-8"):
        load(saved(tmp_path, DESIGN.encode().replace(b"{}", name)))


def test_a_doubtful_code_page_is_refused_only_where_it_matters(tmp_path):
    doubtful = "啊啊".encode("gb18030")
    assert load(saved(tmp_path, DESIGN.format("a").encode() + b"# " + doubtful)).teeth == 24
    with pytest.raises(DesignError, match="several code pages"):
        load(saved(tmp_path, DESIGN.encode().replace(b"{}", doubtful)))


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ('kind = "gear"', 'KIND = "Gear"'),
        ('"left"', '"LH"'),
        ('"left"', "“left”"),
        ("teeth = 24", "Teeth　＝　２４"),
        ("teeth = 24", 'teeth = "２４"'),
        ("teeth = 24", "teeth = 24.0"),
        ("helix_angle = 17", 'Helix-Angle = "17/00/00"'),
        ("25.4", '"1 in"'),
        ("25.4", '"25,4 mm"'),
        ("module = 2", "module = 2\ninternal = FALSE"),
    ],
)
def test_spellings(tmp_path, clean, typed):
    text = DESIGN.format("a")
    assert (
        check(load(saved(tmp_path, text.replace(clean, typed)))).results == check(load(saved(tmp_path, text))).results
    )


@pytest.mark.parametrize(
    ("text", "unit", "number"),
    [
        ("7.7 kgf·m", "N·m", 75.511205),
        ("7.7 kgf-m", "N·m", 75.511205),
        ("12 Nm", "N·m", 12),
        ("285 tf", "N", 2794895.25),
        ("17°30'", "°", 17.5),
        ("10°57′49″", "°", 10.963611),
        ("-0°30'", "°", -0.5),
        ("0.5 rad", "°", 28.647890),
        ('1 1/2"', "mm", 38.1),
        ("2 hp", "kW", 1.4914),
        ("50 Hz", "rpm", 3000),
        ("360 °/s", "rpm", 60),
        ("35 kgf/mm²", "MPa", 343.23275),
        ("6.9 g/cm³", "kg/m³", 6900),
        ("19934 cm⁴", "mm⁴", 199_340_000),
        ("0.01 mm", "µm", 10),
    ],
)
def test_units(text, unit, number):
    assert quantity(text, unit) == pytest.approx(number, rel=1e-6)


@pytest.mark.parametrize(
    ("text", "unit"),
    [("1,500", "N"), ("7.7 kg·m", "N·m"), ("17°70'", "°"), ("5 %", "°"), ("9**9**9 mm", "mm"), ("1 2", "mm")],
)
def test_doubtful_quantities_are_refused(text, unit):
    with pytest.raises(ValueError, match=r"\.$"):
        quantity(text, unit)


@pytest.mark.parametrize("name", ["Tr 110×6", "TR110X6", "Ｔｒ１１０ｘ６", "tr110*6-7e"])
def test_thread_names(name):
    assert load("screw", {"thread": name}).designation == "Tr110x6"


def readings(path):
    return [(r.powder, r.stage, r.sample, r.quantity, r.flank, r.value) for r in read_measurements(path)[0]]


@pytest.mark.parametrize(
    "data",
    [
        TABLE.replace(",", ";").replace(".", ",").encode(),
        TABLE.replace(",", "\t").encode("utf-16"),
        ("齒形誤差量測\n\n" + TABLE.replace("sintered", "燒結").replace("green", "生胚")).encode("cp950"),
        ("齿形误差\n" + TABLE.replace("left_um", "左(μm)").replace("sintered", "烧结")).encode("gb18030"),
        ("歯形の測定\n,,,\n" + TABLE.replace("profile", "歯形") + ",,,,,\n").encode("cp932"),
        ("sep=,\n" + TABLE.upper().replace(",", ", ").replace("_UM", " [um]")).encode("utf-8-sig"),
    ],
)
def test_tables(tmp_path, data):
    assert readings(saved(tmp_path, data, "a.csv")) == readings(saved(tmp_path, TABLE, "b.csv"))
    assert readings(tmp_path / "b.csv")[-1] == ("A", "green", "2", "lead", "right", 7.25)


def test_a_workbook_with_a_title_and_merged_cells(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Tester"],
        [],
        TABLE.split("\n")[0].split(","),
        ["A", "sintered", 1, "profile", 7.1, 7.4],
        [None, "green", 2, "lead", -6, "7.25"],
    ):
        book.active.append(row)
    book.active.merge_cells("A4:A5")
    book.save(tmp_path / "a.xlsx")
    assert readings(tmp_path / "a.xlsx") == readings(saved(tmp_path, TABLE, "b.csv"))


@pytest.mark.parametrize(
    ("clean", "bad", "message"),
    [
        ("7.4", "bad", 'row 2, column right_um: "bad" is not a number'),
        ("7.25", "7,25", "row 3, column 7"),
        ("green", "gren", "row 3, column stage.*Did you mean green"),
        ("A,green", ",green", "row 3, column powder: is empty"),
        ("left_um,right_um", "a,b", "no header row"),
    ],
)
def test_a_bad_cell_is_named(tmp_path, clean, bad, message):
    with pytest.raises(DesignError, match=message):
        read_measurements(saved(tmp_path, TABLE.replace(clean, bad), "a.csv"))


def test_nothing_is_dropped_silently(tmp_path):
    text = "Title\n" + TABLE.replace("right_um", "right_um,operator").replace("7.4", ",x")
    assert [remark.split()[:2] for remark in read_measurements(saved(tmp_path, text, "a.csv"))[1]] == [
        ["row", "1"],
        ["column", "operator"],
        ["1", "empty"],
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a = " + "[" * 5000, "nested"),
        ("a" + ".a" * 9000 + " = 1", "nested"),
        ("#" * 2**19, "limit"),
        (DESIGN.replace("24", "2001"), "at most 2000"),
    ],
    ids=range(4),
)
def test_limits(tmp_path, text, message):
    with pytest.raises(DesignError, match=message):
        load(saved(tmp_path, text))


SCRAPS = st.lists(
    st.sampled_from(
        [*"0123456789.,;-+e°'\"/*x×()[]{}=#^ \n\t²", "Tr", "P", "LH", "mm", "kgf", "in", "nan", "left", "right", "９"]
    )
    | st.characters(codec="utf-8"),
    max_size=14,
).map("".join)


@settings(max_examples=400)
@given(SCRAPS, st.sampled_from(["mm", "°", "N·m", ""]))
def test_the_parsers_read_or_refuse(tmp_path_factory, text, unit):
    with contextlib.suppress(ValueError):
        assert abs(quantity(text, unit)) < float("inf")
    with contextlib.suppress(DesignError):
        assert TrapezoidalThread.named(f"Tr{text}").root_diameter > 0
    with contextlib.suppress(DesignError):
        assert isinstance(parse_toml(f"a = {text}"), dict)
    path = Path(tmp_path_factory.getbasetemp(), "scrap.csv")
    path.write_bytes(f"left,right\n{text}".encode())
    with contextlib.suppress(DesignError):
        assert all(abs(reading.value) <= 2000 for reading in read_measurements(path)[0])
