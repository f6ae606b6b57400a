"""Die correction against the thesis's table and closed forms, with the keys of the first release."""

from io import StringIO
from math import atan, cos, degrees, pi, radians, tan
from pathlib import Path

import numpy as np
import pytest
import shapely

from geargen import DesignError, Gear, check, load
from geargen.cad.builders import solid_of_part
from geargen.metrology.section import around_axis
from geargen.metrology.step_reader import read_step
from tests.helpers import design, failures, last_digit, measured_as, polylines, template, value, warnings
from tests.press import Press

GEAR = {"module": 1, "teeth": 32, "width": 10, "helix_angle": 17, "hand": "left", "shift": 0.234}
TABLE = [  # teeth, error, published b0 and angle, exact b0, exact angle without shift and at the real tip
    (32, 6.66, -3.8, 12 + 43 / 60, "-3.544", "12.52", "10.43"),
    (32, 17.13, -9.9, 32 + 42 / 60, "-9.115", "32.08", "26.71"),
    (32, 20.86, -12.1, 39 + 47 / 60, "-11.099", "39.00", "32.49"),
    (24, 2.09, -1.2, 4 + 8 / 60, "-1.112", "4.09", "3.65"),
    (24, 7.82, -4.7, 15 + 40 / 60, "-4.161", "15.25", "13.61"),
    (24, 11.23, -6.7, 22 + 30 / 60, "-5.975", "21.86", "19.52"),
]


def die(gear=GEAR, **correction):
    return design("die", gear=gear, correction=correction)


@pytest.mark.parametrize(("teeth", "error", "b0", "minutes", "exact_b0", "unshifted", "real"), TABLE)
def test_the_rack_method(teeth, error, b0, minutes, exact_b0, unshifted, real):
    def found(**changes):
        results = check(load(f"pm-die-{teeth}t", {"correction.profile_error": error} | changes)).results
        return results["b0_change_um"], 60 * results["pressure_angle_change"]

    assert found() == (last_digit(exact_b0), last_digit(real))
    assert found(gear=GEAR | {"teeth": teeth, "shift": 0})[1] == last_digit(unshifted)
    own = dict(
        zip(
            ("correction.b0_sensitivity", "correction.angle_sensitivity"),
            (0.862, 15.72) if teeth == 32 else (0.83, 14.97),
            strict=True,
        )
    )
    assert found(**own) == pytest.approx((b0, minutes), abs=0.07)


def test_statistics_sensitivities_and_the_residual():
    found = check(load("pm-die-32t")).results
    rows = {(r["quantity"], r["powder"], r["stage"], r["flank"]): r for r in found["measurements"]}
    row = rows["profile", "B", "sintered", "both"]
    assert (row["mean_um"], row["deviation_um"], row["count"]) == (last_digit("17.13"), last_digit("1.276"), 10)
    assert rows["profile", "B", "sintered", "left"]["count"] == 5
    tilt = next(r for r in found["angle_sensitivity"] if r["pressure_angle_change"] == 0.1)
    assert (tilt["module_above_um"], tilt["module_below_um"]) == (last_digit("-1.59"), last_digit("2.78"))
    assert next(r for r in found["b0_sensitivity"] if r["b0_change_um"] == 1)["tip_um"] == last_digit("0.9397")
    assert found["pressure_angle_change_dms"] == "0°26′43″"
    assert found["deviation"]["before_left_um"][-1] == last_digit("17.13")
    assert abs(found["deviation"]["after_left_um"][-1]) < 0.05 < 1 < found["after"]["largest_um"]
    assert found["after"]["accuracy"] < found["before"]["accuracy"]
    assert (found["helix_error_um"], found["taper_um"], found["helix_corrected_um"]) == pytest.approx((1.9, 6.18, 0))
    assert check(load("pm-die-24t", {"correction.powder": "a"})).results["profile_error_um"] == last_digit("1.75")


@pytest.mark.parametrize(("radial", "axial"), [(0.3, 0.1), (-1.5, -2.0)])
def test_growth_and_shrinkage(radial, axial):
    found = check(
        die(method="growth", radial_springback=0.2, radial_sintering=radial, axial_sintering=f"{axial} %")
    ).results
    across = 1.002 * (1 + radial / 100)
    along = 1.002 * (1 + axial / 100)
    helix = atan(tan(radians(17)) * along / across)
    assert found["cavity"]["lead"] == pytest.approx(343.846 / along, abs=1e-3)
    assert found["cavity"]["helix_angle"] == pytest.approx(degrees(helix))
    assert found["cavity"]["module"] == pytest.approx(cos(helix) / cos(radians(17)) / across)
    assert np.sign(found["b0_change_um"]) == -np.sign(radial)
    assert found["after"]["largest_um"] < 1e-6 < 10 < found["before"]["largest_um"]


@pytest.mark.parametrize("free_form", [False, True])
def test_fit_closes_the_loop_with_traces_and_a_span_alone(cli, free_form):
    press = Press()
    part = press.make(press.uncorrected())
    first = press.design(method="fit", traces=part.write_traces("one.csv"), free_form=free_form, **part.gauged("span"))
    report = check(first)
    corrected = press.make(first)
    assert part.flank_error > 30
    assert corrected.flank_error < (2.5 if free_form else 4.5)
    assert report.results["taper_um"] == pytest.approx(press.taper, abs=0.3)
    assert abs(corrected.helix_error) < 0.3 < 9 < abs(part.helix_error)
    assert corrected.sizes == pytest.approx(part.sizes)
    Path("first.json").write_text(report.to_json())
    keys = {"traces": corrected.write_traces("two.csv"), **corrected.gauged("span")}
    assert press.make(press.design(method="fit", free_form=True, previous="first.json", **keys)).flank_error < (
        1 if free_form else 1.2
    )


def test_a_taper_beyond_the_gears_class_is_a_warning(cli):
    press = Press()
    correction = {"method": "fit", "traces": press.make(press.uncorrected()).write_traces("one.csv")}
    for accuracy, warned in ((9, False), (3, True)):
        report = check(design("die", gear=GEAR | {"accuracy": accuracy}, correction=correction))
        assert ("taper" in warnings(report)) == warned


def test_a_cavity_that_is_not_corrected_as_reported():
    part = next(part for part in die(method="rack", profile_error=20).model().parts if part.has("cavity"))
    other = next(part for part in die(method="rack", profile_error=10).model().parts if part.has("cavity"))
    assert "flank moved near the tip" in failures(measured_as(part, solid_of_part(other)))


def test_fit_takes_pins_and_says_when_it_has_no_thickness(cli):
    Path("t.csv").write_text(
        "diameter,flank,deviation_um\n" + "".join(f"{d},{f},5\n" for f in "LR" for d in np.linspace(32.2, 35.8, 9))
    )
    thick = Gear(**GEAR | {"shift": 0.234 + 0.004 / tan(radians(20))}, pin_diameter=1.8)
    found = check(die(GEAR | {"pin_diameter": 1.8}, method="fit", traces="t.csv", over_pins=thick.over_pins)).results
    assert (found["b0_change_um"], found["pressure_angle_change"]) == pytest.approx((-4, 0), abs=1e-4)
    assert "thickness was measured" in warnings(check(die(method="fit", traces="t.csv")))
    assert check(die(method="fit", traces="t.csv", absolute=True)).results["after"]["largest_um"] < 1e-3


@pytest.mark.parametrize(
    "keys", [{"method": "rack", "profile_error": 17}, {"method": "growth", "radial_springback": 0.2}], ids=str
)
def test_no_check_passes_on_an_assumed_shape(keys):
    report = check(die(**keys))
    assert report.results["before"]["accuracy"] > report.results["after"]["accuracy"]
    assert [check.name for check in report.checks if "class" in check.name] == []
    assert report.results["deviation_rests_on"] == "an assumed shape"
    assert any("assumed shape" in remark for remark in report.remarks)


def test_a_correction_that_misses_even_its_assumed_shape_warns():
    assert "predicted profile class" in warnings(check(die(method="rack", profile_error=40, angle_sensitivity=500)))


def test_a_die_cannot_follow_itself(cli):
    press = Press()
    press.make(press.uncorrected()).write_traces("t.csv")
    cli("new", "pm-die-32t", "d.toml")
    text = Path("d.toml").read_text(encoding="utf-8")
    Path("d.toml").write_text(
        text.replace('method = "rack"', 'method = "fit"\ntraces = "t.csv"\nprevious = "d.toml"'), encoding="utf-8"
    )
    with pytest.raises(DesignError, match="back to itself"):
        load("d.toml")


def test_the_tool_set():
    report, files = template("pm-die-32t")
    assert failures(report) == []
    assert {f"parts/{name}.step" for name in ("die", "upper-punch", "lower-punch", "core-rod", "electrode")} < set(
        files
    )
    assert value(report, "die: b0 change") == pytest.approx(-9.115, abs=0.2)
    assert [value(report, f"{part}: lead") for part in ("die", "upper-punch", "lower-punch")] == [
        pytest.approx(343.846, abs=0.01)
    ] * 3
    assert value(report, "lower-punch in the die: clearance, both sides") == pytest.approx(0.02, abs=2e-4)
    assert value(report, "electrode: span over 5 teeth") == pytest.approx(
        report.results["cavity"]["span"] - 0.06, abs=2e-4
    )
    assert report.results["fill_depth"] == pytest.approx(10 * 6.9 / 3.15)
    assert report.results["lower_punch_rotation"] == pytest.approx(360 * 10 * 6.9 / 3.15 / 343.846, rel=1e-5)
    (outline,) = polylines(files["cavity.dxf"])
    assert report.results["press_force"] == pytest.approx(600 * (outline.area - pi * 36), rel=1e-4)
    loop = around_axis(read_step(files["parts/die.step"])[0].placed.body, 1e-5, hole=True)
    assert shapely.distance(outline.exterior, shapely.points(loop.points.real, loop.points.imag)).max() < 5e-4
    x, y, nx, ny = np.loadtxt(StringIO(files["cavity.csv"].decode()), delimiter=",", skiprows=1)[7::24].T
    assert shapely.distance(outline.exterior, shapely.points(x + 0.02 * nx, y + 0.02 * ny)) == pytest.approx(
        0.02, abs=5e-4
    )
    assert shapely.contains_xy(outline, x + 0.02 * nx, y + 0.02 * ny).all()
