"""The insert for a molded gear."""

from pathlib import Path

import pytest

from geargen import DesignError, check
from tests.helpers import design, failures, proven, template
from tests.press import METHODS, Press

GEAR = {"module": 2, "teeth": 38, "width": 10, "bore": 12}


def test_the_cavity_is_the_part_over_one_less_its_shrinkage():
    # The textbook's 80 mm at 2.5 % need 82.05.
    results = check(design("gear-mold", gear=GEAR, correction={"radial_shrinkage": 2.5, "axial_shrinkage": 1})).results
    assert results["cavity"]["tip_diameter"] == pytest.approx(82.051, abs=1e-3)
    assert results["cavity_depth"] == pytest.approx(10 / 0.99)
    assert results["cavity"]["pressure_angle"] == pytest.approx(20)
    assert next(row for row in results["part_sizes"] if row["size"] == "bore")["in_the_tool"] == pytest.approx(
        12 / 0.975
    )


def test_a_resin_gives_a_starting_value():
    report = check(design("gear-mold", gear=GEAR, correction={"resin": "pc"}))
    assert -0.7 <= report.results["growth"]["radial"] <= -0.5
    assert any("starting value" in remark for remark in report.remarks)
    for keys, said in (({}, "resin is missing. Give one of POM"), ({"resin": "Delrin"}, "Did you mean POM")):
        with pytest.raises(DesignError, match=said):
            design("gear-mold", gear=GEAR, correction=keys)


@pytest.mark.parametrize("named", [False, True], ids=["by its shrinkage", "as previous"])
def test_a_fit_to_the_first_shots(cli, named):
    press = Press(GEAR | {"helix_angle": 12}, radial=-2.3, axial=-1.6, tilt=-25, wave=6, swell=-8)
    first = press.design("gear-mold", resin="POM")
    Path("one.json").write_text(check(first).to_json())
    part = press.make(first)
    keys = METHODS["fit and free form, with sizes"](part, "t.csv") | ({"previous": "one.json"} if named else {})
    second = press.make(press.design("gear-mold", resin="POM", **keys))
    assert part.flank_error > 50
    assert max(map(abs, second.errors.values())) < 2


def test_it_has_an_insert_electrodes_and_a_contour_and_no_press_tools():
    report, files = template("gear-mold")
    assert failures(report) == []
    assert [part["name"] for part in report.parts] == ["cavity-insert", "electrode", "roughing-electrode"]
    assert {"gear-mold.step", "cavity.dxf", "cavity.csv", "parts/electrode.step"} < set(files)


def test_an_internal_gear_gets_a_core_that_the_wire_runs_around():
    gear = {"module": 1, "teeth": 40, "width": 4, "internal": True}
    report, _ = proven(design("gear-mold", gear=gear, correction={"radial_shrinkage": 2}, kerf=0.1), ["step"])
    assert [part["name"] for part in report.parts] == ["core-insert"]
    assert report.results["cavity"]["root_diameter"] == pytest.approx(42.5 / 0.98)
