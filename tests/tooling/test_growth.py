"""The whole part is corrected, and nothing twice. The parts come from a press that shares no code with the correction."""

import json
from math import atan, cos
from pathlib import Path

import numpy as np
import pytest

from geargen import DesignError, check, load
from tests.helpers import ROOT, design, warnings
from tests.press import METHODS, THESIS_GEAR, Press, two_rounds

SPUR = {"module": 2, "teeth": 22, "width": 12, "bore": 10}
HUB = SPUR | {"hub": {"diameter": 24, "length": 6}}
RING = {"module": 1.5, "teeth": 50, "width": 8, "internal": True, "helix_angle": 15}
GEARS = {"helical": THESIS_GEAR, "spur": SPUR, "ring": RING}
PERCENTAGES = {"radial_sintering": 0.35, "axial_sintering": 0.15}


def normal_slope(part):
    drawing = part.drawing
    return float(part.slope(1) + part.slope(-1)) / 2 * cos(atan(drawing.base * drawing.twist))


def sizes_in(report):
    return {row["size"]: row for row in report.results["part_sizes"]}


def assert_right(part, within=0.5):
    assert {name: error for name, error in part.errors.items() if abs(error) > within} == {}


@pytest.mark.parametrize("gear", GEARS)
@pytest.mark.parametrize("growth", ["percentages", "sizes"])
@pytest.mark.parametrize("method", ["growth", "rack", "fit"])
def test_a_part_that_only_grows_comes_out_right(cli, gear, growth, method):
    press = Press.that_only_grows(GEARS[gear])
    part = press.make(press.uncorrected())
    keys = PERCENTAGES if growth == "percentages" else part.gauged(*part.sizes)
    own = {"rack": {"profile_error": normal_slope(part)}, "fit": {"traces": part.write_traces("t.csv")}}
    assert min(abs(part.errors[name]) for name in ("flank", "span", "tip_diameter", "width")) > 10
    assert_right(press.make(press.design(method=method, **keys, **own.get(method, {}))))


def test_the_rack_takes_out_only_the_slope_that_growth_leaves(cli):
    press = Press.that_only_grows()
    explained = normal_slope(press.make(press.uncorrected()))
    press.tilt = 6
    part = press.make(press.uncorrected())
    item = press.design(method="rack", profile_error=normal_slope(part), **PERCENTAGES)
    results = check(item).results
    assert results["profile_error_of_growth_um"] == pytest.approx(explained, abs=0.1)
    assert results["profile_error_left_um"] == pytest.approx(normal_slope(part) - explained, abs=0.1)
    assert abs(normal_slope(press.make(item))) < 0.1
    # A slope says nothing of thickness, so that is the growth's alone.
    by_growth = check(press.design(method="growth", **PERCENTAGES)).results
    assert results["b0_change_um"] == pytest.approx(by_growth["b0_change_um"], abs=0.2)


@pytest.mark.parametrize(
    ("method", "flank", "span", "helix", "sizes"),
    [
        ("rack", 22, 43, 10, 130),
        ("growth, with sizes", 6.5, 1, 5.5, 1),
        ("rack, with sizes", 6, 1, 5.5, 1),
        ("fit, with sizes", 3.5, 3.5, 0.3, 1),
        ("fit and free form, with sizes", 1, 1, 0.3, 1),
    ],
)
def test_what_each_method_leaves_after_one_round_and_after_two(cli, method, flank, span, helix, sizes):
    uncorrected, *corrected = two_rounds(Press(seed=3), method)
    assert uncorrected.flank_error > 30
    for part in corrected:
        most = {"flank": flank, "span": span, "helix": helix}
        assert {name: error for name, error in part.errors.items() if abs(error) > most.get(name, sizes)} == {}


@pytest.mark.parametrize("gear", [HUB, RING], ids=["hub", "ring"])
def test_traces_bring_other_parts_under_a_micron_too(cli, gear):
    press = Press(gear, turn=5 if gear.get("helix_angle") else 0)
    assert_right(two_rounds(press, "fit and free form, with sizes")[-1], within=1)


def test_a_finer_wave_gets_a_higher_degree(cli):
    press = Press(wave=12, noise=0.1)
    part = press.make(press.uncorrected())
    keys = METHODS["fit and free form, with sizes"](part, "t.csv")
    assert check(press.design(**keys)).results["trace_degree"] > 4
    assert press.make(press.design(**keys)).flank_error < 0.6 * press.make(press.design(**keys, degree=4)).flank_error


def test_a_second_round_mends_a_wrong_starting_value(cli):
    press = Press.that_only_grows(radial=0.22, axial=0.4)
    first = press.design(method="growth", grade="fc 0208")
    report = check(first)
    assert report.results["growth"]["radial"] == pytest.approx((0.3 + 0.45) / 2)
    assert any("starting value" in remark for remark in report.remarks)
    tip = sizes_in(report)["tip diameter"]
    assert (tip["rests_on"], tip["give_or_take"]) == ("a starting value", pytest.approx(0.00075 * 35.8, rel=0.01))
    Path("one.json").write_text(report.to_json())
    part = press.make(first)
    second = press.design(method="growth", grade="FC-0208", previous="one.json", **part.gauged(*part.sizes))
    assert_right(press.make(second))
    # What was measured outlasts the starting value that is still in the file.
    Path("two.json").write_text(check(second).to_json())
    assert_right(press.make(press.design(method="growth", grade="FC-0208", previous="two.json")))


def test_growth_that_is_learnt_later_does_not_thin_the_teeth_again(cli):
    press = Press.that_only_grows()
    part = press.make(press.uncorrected())
    first = press.design(method="fit", traces=part.write_traces("one.csv"), free_form=True, **part.gauged("span"))
    Path("one.json").write_text(check(first).to_json())
    part = press.make(first)
    keys = {"traces": part.write_traces("two.csv"), "free_form": True, **part.gauged(*part.sizes)}
    assert_right(press.make(press.design(method="fit", previous="one.json", **keys)), within=1)


@pytest.mark.parametrize("measures_again", [False, True])
def test_a_drawing_whose_sizes_change_between_rounds_is_met(cli, measures_again):
    press = Press.that_only_grows(SPUR)
    uncorrected = press.make(press.uncorrected())
    first = press.design(method="growth", **uncorrected.gauged(*uncorrected.sizes))
    Path("one.json").write_text(check(first).to_json())
    part = press.make(first)
    changed = SPUR | {"bore": 10.011, "width": 11.9, "tip_diameter": 47.8, "thinning": 0.02, "span_teeth": 3}
    keys = {"method": "growth", "previous": "one.json"} | (part.gauged(*part.sizes) if measures_again else {})
    second = press.make(design("die", gear=changed, correction=keys))
    root = 39 - 0.02 / np.tan(np.radians(20))
    assert second.sizes == pytest.approx({"tip_diameter": 47.8, "root_diameter": root, "bore": 10.011, "width": 11.9})
    assert second.errors["span"] == pytest.approx(-20 * np.cos(np.radians(20)), abs=0.3)


@pytest.mark.parametrize("change", [{"hand": "right"}, {"helix_angle": 15}, {"tip_relief": 10}], ids=str)
def test_a_round_on_another_form_of_tooth_is_refused(cli, change):
    keys = {"method": "growth", "radial_sintering": 0.3}
    Path("one.json").write_text(check(design("die", gear=THESIS_GEAR, correction=keys)).to_json())
    with pytest.raises(DesignError, match=f"previous = one.json: is of a gear with another {next(iter(change))}"):
        design("die", gear=THESIS_GEAR | change, correction=keys | {"previous": "one.json"})


@pytest.mark.parametrize("gear", GEARS)
@pytest.mark.parametrize("method", ["growth, with sizes", "rack, with sizes", "fit and free form, with sizes"])
def test_aimed_at_the_middle_the_tools_tolerances_keep_a_part_within_its_limits(cli, gear, method):
    press = Press.that_only_grows(GEARS[gear])
    keys = METHODS[method](press.make(press.uncorrected()), "t.csv") | {"profile_sign": "iso"}
    assert "sizes that may leave their limits" in warnings(check(press.design(**keys)))
    item = press.design(**keys, aim="middle")
    report = check(item)
    assert "sizes that may leave their limits" not in warnings(report)
    part = press.make(item)
    rows = sizes_in(report)
    found = {"tip diameter": part.sizes["tip_diameter"], f"span over {press.drawing.span_teeth}": part.span}
    for name, size in (found | ({"bore": part.bore} if part.bore else {})).items():
        row = rows[name]
        assert size == pytest.approx(row["predicted"], abs=5e-4)
        assert size + row["tool_may_add"] / 2 == pytest.approx((row["least"] + row["greatest"]) / 2, abs=5e-4)


def test_a_measured_bore_leaves_the_teeth_their_given_growth():
    keys = {"method": "growth", "radial_sintering": 0.35, "bore": 10.025}
    sizes = sizes_in(check(design("die", gear=SPUR, correction=keys)))
    assert (sizes["tip diameter"]["in_the_tool"], sizes["bore"]["in_the_tool"]) == pytest.approx(
        (48 / 1.0035, 10 / 1.0025)
    )


def test_a_report_of_the_first_release_starts_a_round():
    stored = ROOT / "tests" / "stored" / "pm-die-24t.json"
    keys = {"correction": {"method": "rack", "profile_error": 0, "previous": str(stored)}}
    found = check(load("pm-die-24t", keys)).results["cavity"]
    assert found["span"] == pytest.approx(json.loads(stored.read_bytes())["results"]["cavity"]["span"], abs=1e-6)


@pytest.mark.parametrize(("basis", "growth"), [("green", 1.002 * 1.001), ("die", 1.001)])
def test_what_a_percentage_counts_from(basis, growth):
    keys = {"method": "growth", "radial_springback": 0.2, "radial_sintering": 0.1, "sintering_basis": basis}
    assert check(design("die", gear=SPUR, correction=keys)).results["cavity"]["tip_diameter"] == pytest.approx(
        48 / growth
    )


def test_each_measured_size_gets_its_own_growth():
    measured = {"tip_diameter": 48.12, "root_diameter": 39.08, "bore": 10.01, "width": 11.97, "hub_diameter": 24.05}
    sizes = sizes_in(check(design("die", gear=HUB, correction={"method": "growth", **measured})))
    for key, drawn in {"tip_diameter": 48, "root_diameter": 39, "bore": 10, "width": 12, "hub_diameter": 24}.items():
        row = sizes[key.replace("_", " ")]
        assert (row["in_the_tool"], row["predicted"]) == pytest.approx((drawn**2 / measured[key], drawn))
    assert (sizes["bore"]["least"], sizes["bore"]["greatest"]) == (10, 10.015)
    assert (sizes["tip diameter"]["least"], sizes["tip diameter"]["greatest"]) == (47.84, 48)
    assert sizes["hub length"]["in_the_tool"] == pytest.approx(6 * 12 / 11.97)


def test_sizes_without_data_are_named_and_not_predicted():
    report = check(load("pm-die-32t"))
    unknown = [name for name, row in sizes_in(report).items() if not row["corrected"]]
    assert unknown == ["tip diameter", "root diameter", "bore", "width", "lead"]
    assert {sizes_in(report)[name]["predicted"] for name in unknown} == {None}
    assert any(
        remark.startswith(f"Not corrected, for want of data: {', '.join(unknown)}.") for remark in report.remarks
    )


def test_the_predicted_span_is_the_one_that_is_pressed(cli):
    press = Press(noise=0, wave=12)
    item = press.design(**METHODS["fit, with sizes"](press.make(press.uncorrected()), "t.csv"))
    report = check(item)
    assert sizes_in(report)["span over 4"]["predicted"] == pytest.approx(press.make(item).span, abs=1.5e-3)
    assert abs(press.make(item).errors["span"]) > 8
    assert "sizes that may leave their limits" in warnings(report)


@pytest.mark.parametrize(("noise", "warned"), [(0.4, False), (25, True)])
@pytest.mark.parametrize("method", ["rack", "fit and free form, with sizes"])
def test_readings_that_scatter_too_much_are_warned_of(cli, method, noise, warned):
    press = Press(noise=noise)
    report = check(press.design(**METHODS[method](press.make(press.uncorrected()), "t.csv")))
    assert ("uncertainty of the correction" in warnings(report)) == warned
    assert report.results["uncertainty_um"] > (5 if warned else 0)


def test_the_uncertainty_is_that_of_students_t():
    # The thesis's ten readings have a standard deviation of 1.276, and the tables give t = 2.262 for nine degrees.
    assert check(load("pm-die-32t")).results["uncertainty_um"] == pytest.approx(2.262 * 1.276 / 10**0.5, abs=1e-3)


def test_the_uncertainty_of_traces_holds_the_error_that_their_noise_leaves(cli):
    inside = []
    for seed in range(8):
        press = Press.that_only_grows(seed=seed)
        press.noise = 3
        item = press.design(method="fit", traces=press.make(press.uncorrected()).write_traces("t.csv"), **PERCENTAGES)
        doubt = check(item).results["uncertainty_um"]
        inside.append(abs(press.make(item).slope(1)) / 2 < doubt < 4)
    assert np.mean(inside) > 0.8


@pytest.mark.parametrize(
    ("keys", "warning"),
    [
        ({"method": "growth", "tip_diameter": 48.9}, "growth: measured, off what was expected by"),
        (
            {"method": "growth", "tip_diameter": 48.005, "grade": "FC-0208-50"},
            "growth: measured, off what was expected by",
        ),
        ({"method": "rack", "profile_error": 20, "previous": "one.json"}, "measurements of the round before"),
        ({"method": "growth", "tip_diameter": 48.1, "bore": 10.08}, "growth: spread of the diameters"),
        ({"method": "rack", "profile_error": 1, "radial_sintering": 0.3}, "measured slope over that of the growth"),
        ({"method": "growth", "tip_diameter": 48.1, "previous": "one.json"}, "measurements of the round before"),
    ],
)
def test_measurements_that_look_like_a_slip_are_warned_of(cli, keys, warning):
    first = check(design("die", gear=SPUR, correction={"method": "rack", "profile_error": 20, "tip_diameter": 48.1}))
    Path("one.json").write_text(first.to_json())
    assert warning not in warnings(first)
    assert warning in warnings(check(design("die", gear=SPUR, correction=keys)))


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"method": "growth"}, "radial_springback is missing.*FC-0208"),
        ({"method": "growth", "grade": "FC-208"}, "grade.*Use one of: FC-0208"),
        ({"method": "growth", "tip_diameter": 1.89}, "tip_diameter = 1.89 is far from the tool's 48"),
        ({"method": "growth", "outer_diameter": 60}, "outer_diameter = 60 is a size that this gear does not have"),
        ({"method": "growth", "previous": "broken.json"}, "previous = broken.json is not a die's report"),
    ],
)
def test_refusals(cli, keys, said):
    report = json.loads(check(design("die", gear=SPUR, correction={"method": "rack", "profile_error": 5})).to_json())
    report["results"]["cavity"]["record"]["growth"] = ["much"]
    Path("broken.json").write_text(json.dumps(report))
    with pytest.raises(DesignError, match=said):
        design("die", gear=SPUR, correction=keys)
