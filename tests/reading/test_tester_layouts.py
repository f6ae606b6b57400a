"""A tester's table is read rightly, or refused with the cause. None is misread."""

from statistics import fmean

import openpyxl
import pytest

from geargen import DesignError
from geargen.reading.measurements import read_measurements


def read(tmp_path, text):
    (tmp_path / "t.csv").write_text(text.replace(" / ", "\n"), encoding="utf-8")
    return read_measurements(tmp_path / "t.csv")


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        ("Tooth,Left,Right / 1,10,12 / 7,10,12 / Mean,10,12 / Range,0,0 / Tolerance,30,30 / Quality,7,7", "4 rows"),
        ("Part,Left,Right / A,10,12 / B,10,12 / Std. dev.,0,0 / Upper limit,30,30", "2 rows"),
        ("Tooth,Left,Right / 1,10,12 / 平均,10,12 / 公差,30,30", "2 rows"),
        ("Side,Deviation (mm) / L,0.010 / R,0.012", None),
        ("Tooth,Left (in),Right (in) / 1,0.0003937008,0.0004724409", None),
        ("Side,Deviation,Unit / L,0.010,mm / R,12,µm", None),
        ("Left,Right / 0.010 mm,12 um", None),
        ("Tooth,Side,Error / 1,L,10 / ,R,12 / 7,L,10 / ,R,12", "taken as µm"),
        ("No.,Date,left_um,right_um / 1,3 May,9,11 / 2,4 May,11,13", "column Date differs"),
        ("sample,density,left_um,right_um / 1,6.91,9,11 / 2,6.88,11,13", "column density differs"),
        ("Helix angle,17 / Unit: µm / Characteristic,Left,Right / profile,10,12 / lead,3,4", "title"),
        ("Pressed gear; helix angle 17; pitch diameter 33.5 mm; lead: 344 / Tooth,Left,Right / 1,10,12", "title"),
        ("Profile errors (µm) of leaded bronze, sintered from green parts / Tooth,Left,Right / 1,10,12", "title"),
        ("Part,Left,Right,Remark / A1,9,11,chipped / A2,11,13,good / B1,10,12,", "column Remark differs"),
        ("Part,Left,Right / 1,9,11 / 2a,11,13 / 2-2,10,12", "taken as µm"),
        ("Part,Left,Right / first,9,11 / second,11,13", "taken as µm"),
        ("Tooth,Left,Right / ,mm,mm / 1,0.010,0.012", "gives the columns' units"),
        ("Tooth,Left,Right / -,[µm],[µm] / 1,10,12", "gives the columns' units"),
        ("Tooth,Left_mm,Right,Remark / no.,mm,mm,text / 1,0.010,0.012,good", "gives the columns' units"),
        ("Einheit,Left,Right / mm,0.010,0.012", None),
        ("Part,Item,Side,Nominal,Actual,Deviation / 1,profile,L,0,0.01,0.01 / 1,profile,R,0,0.012,0.012", "as mm"),
        ("Side,Nominal (mm),Actual (mm) / L,0.002,0.012 / R,0.002,0.014", None),
        ("Unit: mm / Tooth,Left,Right / 1,0.003,0.003 / 2,0.019,0.019", "as the heading says"),
        ("Zahn;Merkmal;links;rechts / 1;Profil;10,5;11,5 / 1;Flankenlinie;4,0;5,1", "taken as µm"),
        ("Tooth,Left,Right / 1,10,12 / 2,-2147483.648,9999 / 3,n/a,---", "4 points that the tester marks"),
    ],
)
def test_read_rightly(tmp_path, text, remark):
    readings, remarks = read(tmp_path, text)
    assert fmean(reading.value for reading in readings if reading.quantity == "profile") == pytest.approx(11)
    assert any(remark in said for said in remarks) if remark else remarks == []


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Symbol,Left,Right / Fp,25,28", 'column Symbol: "Fp" is a characteristic'),
        ("Part,What,Left,Right / 1,profile,10,12 / 2,Total pitch,25,28", '"Total pitch" is a characteristic'),
        ("Part,Kenngröße,Left,Right / 1,Evolvente,10,12 / 1,Schräge,4,5", '"Schräge" is not known'),
        ("Process,Left,Right / green,3,4", "column named stage"),
        ("Units: 0.0001 in / Tooth,Left,Right / 1,4,5", "unit other than µm"),
        ("left_um,right_um,unit / 10,12,mm", "contradicts"),
        ("Tooth,Left,Right / 1,10,12 / 7,10,12 / gemiddeld,10,12", '"gemiddeld" is not numbered'),
        ("Tooth,Left,Right / 1,10,12 / 7,10,12 / ISO 1328,7,7", '"ISO 1328" is not numbered'),
        ("Tooth,Left,Right / 1,10,12 / 7,10,12 / ,30,30", "may be a summary"),
        ("Part,Left,Right / A,10,12 / B,10,12 / Spec,30,30 / DIN,7,7", '"Spec" is not numbered'),
        ("Part,Left,Right / A,10,12 / B,10,12 / Obergrenze,30,30", '"Obergrenze" is not numbered'),
        ("Part,Left,Right / first,10,12 / second,10,12 / Upper,30,30", '"Upper" is not numbered'),
        ("Sample,Left,Right / S1,10,12 / S2,10,12 / Q7,30,30", '"Q7" is not numbered'),
        ("Tooth,Left,Right / 1,10,12 / 7,10,12 / 3s,0.5,0.5", '"3s" is not numbered'),
        ("Sample,Type,Left,Right / 1,before sizing,20,22 / 2,after sizing,4,5", "column Type.*tells this row apart"),
        ("Part,Gear,Left,Right / 1,24T,10,12 / 2,32T,30,30", "column Gear.*tells this row apart"),
        ("Part,MPa,Left,Right / 1,600,9,9 / 2,600,9,9 / 3,700,4,5 / 4,700,4,5", "column MPa.*tells this row apart"),
        ("Lead inspection report / Tooth,Left,Right / 1,4,5", "lead errors"),
        ("Single pitch deviation fp / Tooth,Left,Right / 1,4,5", "is a characteristic"),
        ("Green parts of batch 3 / Tooth,Left,Right / 1,4,5", "not of sintered parts"),
        ("Profile error (0.0001 in) / Tooth,Left,Right / 1,4,5", "unit other than µm"),
        ("Profile deviation [mil] / Tooth,Left,Right / 1,4,5", "unit other than µm"),
        ("Item,Side,Deviation / profile,L,0.010 / profile,R,0.012 / lead,L,4 / lead,R,5", "correction.unit"),
        ("Part,Left,Right / 1,0.010,0.012 / 2,0.011,0.012 / 3,7,7", "correction.unit"),
        (",Left,Right / 0,10,12 / mean,10,12", "marks a summary"),
        ("Profile / Tooth,Left,Right / 1,10,12 / Helix / Tooth,Left,Right / 1,4,5", "lead errors"),
        ("Tooth,Left,Right / 1,0.002,0.003", "could be mm or inches. Set correction.unit"),
        ("Tooth,Left,Right / 1,0.0004,0.0005", "could be mm or inches. Set correction.unit"),
        ("Unit: mm / Tooth,Left,Right / 1,10,12", "unit other than µm. Set correction.unit"),
        ("Tooth,Left,Right / 1,10,12 / 2,mm,mm", "is a unit"),
        ("Tooth,Left_um,Right / ,mm,mm / 1,10,12", "contradicts its title"),
        ("Tooth,Left,Right / 1,10,5000", "no reading there"),
        ("Total profile deviation Fα (um) / Tooth,Left,Right / 1,12,13", "has no sign"),
        ("Profil-Gesamtabweichung, Rad 24 / Tooth,Left,Right / 1,12,13", "has no sign"),
        ("Gear 24T - profile form deviation ffα / Tooth,Left,Right / 1,12,13", "has no sign"),
        ("Item,Left,Right / fHa,10,11 / Eval start dia,23.2,23.2", "evaluation range.*correction.evaluation_start"),
        ("Flank,fHa,Auswertebereich / L,10,23.2-25.2", "evaluation range"),
        ("Item,Deviation / fHa,10", "no flank column"),
        ("Tooth,Flank,fHa,fHα / 1,L,10,12", "2 columns for profile slope"),
        ("Runout (µm) / Tooth,Left,Right / 1,30,30", "heading.*is a characteristic"),
    ],
)
def test_refused_with_the_cause(tmp_path, text, cause):
    with pytest.raises(DesignError, match=cause):
        read(tmp_path, text)


@pytest.mark.parametrize(
    "text",
    [
        "Characteristic,Tooth,Left flank,Right flank / Fa,1,12,13 / fHa,1,-10,-11 / ffa,1,3,3 / Fp,1,25,28 / Fr,1,30,",
        "Item,Tooth,Left,Right / Fα,1,12,13 / fHα,1,-10,-11 / ffα,1,3,3.1 / Fβ,1,6,7 / Wk,1,7.716,",
        "Tooth,Flank,Fa,ffa,fHa,Fb,ffb,Fp,fp / 1,L,12,3,-10,6,2,20,5 / 1,R,13,3,-11,7,2,20,5",
        "Tooth,Fa left,Fa right,fHa left,fHa right / 1,12,13,-10,-11",
        "Zahn;Flanke;Fα [µm];fHα [µm];Fß [µm] / 1;links;12;-10,0;6 / 1;rechts;13;-11,0;7",
        "partnb\tid\ttype\tactual\tnominal\tdeviation / 1\tfHa_left\tGear\t-0.01\t0\t-0.01 / "
        "1\tfHa_right\tGear\t-0.011\t0\t-0.011 / 1\tBore\tCircle\t10.012\t10\t0.012",
        "Feature,Left,Right / Total profile deviation,12,13 / Profile slope deviation (fHα),-10,-11",
        "Merkmal;links;rechts / Profil-Gesamtabweichung;12;13 / Profil-Winkelabweichung;-10;-11",
        "Symbol,Left,Right / fHa (mm),-0.010,-0.011 / Fa (mm),0.012,0.013",
    ],
)
def test_the_slope_is_found_among_the_characteristics(tmp_path, text):
    readings, _ = read(tmp_path, text)
    slopes = {reading.flank: reading.value for reading in readings if reading.quantity == "profile slope"}
    assert slopes == pytest.approx({"left": -10, "right": -11})
    assert "profile" not in {reading.quantity for reading in readings}


@pytest.mark.parametrize(("unit", "microns"), [("um", 0.002), ("mm", 2), ("in", 50.8), ("tenths", 0.00508)])
def test_the_unit_key_settles_bare_readings_alone(tmp_path, unit, microns):
    (tmp_path / "t.csv").write_text("Left,Right (um)\n0.002,3", encoding="utf-8")
    assert [each.value for each in read_measurements(tmp_path / "t.csv", unit)[0]] == pytest.approx([microns, 3])


def test_a_total_deviation_tells_the_unit_of_a_slope_that_is_next_to_nothing(tmp_path):
    readings, _ = read(tmp_path, "Item,Tooth,Left,Right / fHa,1,0.1,0.05 / fHa,7,0.1,0.05 / Fa,1,2.1,2.3")
    assert readings[0].value == 0.1


def test_what_is_open_depends_on_the_module(tmp_path):
    (tmp_path / "t.csv").write_text("Left,Right\n0.010,0.012", encoding="utf-8")
    assert read_measurements(tmp_path / "t.csv", module=1)[0][0].value == pytest.approx(10)
    with pytest.raises(DesignError, match="could be mm or inches"):
        read_measurements(tmp_path / "t.csv", module=4)


@pytest.mark.parametrize(("title", "cell"), [("Roll (deg)", 18), ("Wälzwinkel", 18), ("roll_angle_rad", 0.314159265)])
def test_a_roll_angle_is_in_degrees(tmp_path, title, cell):
    (reading, _), _ = read(tmp_path, f"{title},Left (um),Right (um) / {cell},1,2")
    assert (reading.along, reading.position) == ("roll_angle", pytest.approx(18))


def test_each_tooths_trace_keeps_its_own_zero(tmp_path):
    readings, _ = read(tmp_path, "tooth,roll_length,left_um,right_um / 1,4,0,0 / 9,4,20,20")
    assert len({reading.sample for reading in readings}) == 2


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        (("Profile", "Lead"), "lead errors"),
        (("Old die", "New die"), "only the sheet's name"),
        (("Run 1", "Run 2"), None),
    ],
)
def test_a_sheets_name_tells_rows_apart_too(tmp_path, sheets, cause):
    book = openpyxl.Workbook()
    for name in sheets:
        sheet = book.create_sheet(name)
        sheet.append(["Tooth", "Left", "Right"])
        sheet.append([1, 10, 12])
    book.save(tmp_path / "t.xlsx")
    if cause:
        with pytest.raises(DesignError, match=cause):
            read_measurements(tmp_path / "t.xlsx")
    else:
        assert len(read_measurements(tmp_path / "t.xlsx")[0]) == 4
