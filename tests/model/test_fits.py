"""Fits in design files, the fits that joints choose, and both in the report."""

from io import StringIO

import ezdxf
import pytest

from geargen import DesignError, Gear, check, load
from tests.helpers import built, design

GEAR = {"module": 2, "teeth": 24, "width": 6}
STEPS = [{"diameter": "30 k6", "length": 20}, {"diameter": 25, "length": 30, "keyway": True}]


def dimensions(report, part):
    return {row["name"]: row for row in next(row for row in report.parts if row["name"] == part)["dimensions"]}


def fit_between(report, *parts):
    return next(row for row in report.joints if row["kind"] == "cylindrical fit" and row["parts"] == list(parts))


@pytest.mark.parametrize("written", ["25 F8", "Ø25F8", "⌀ 25 mm F8", "２５Ｆ８", "2.5 cm F8", "25,0 F 8"])
def test_a_fit_is_read_however_it_is_typed(written):
    gear = Gear(**GEAR, bore=written).replace(teeth=25)
    assert (gear.bore, check(gear).inputs["bore"]) == (25, "25 F8")


def test_a_fit_is_no_exponent():
    assert [check(Gear(**GEAR, bore=written)).inputs["bore"] for written in ("25E8", "2e1")] == ["25 E8", 20]


@pytest.mark.parametrize(
    ("kind", "keys", "key", "reason"),
    [
        ("gear", GEAR | {"bore": "25 h7"}, "bore", "a shaft's fit, h7, on a hole"),
        ("gear", GEAR | {"bore": "25 Q7"}, "bore", "letter is not known"),
        ("gear", GEAR | {"bore": "25 H77"}, "bore", "grade is not known"),
        ("gear", GEAR | {"bore": "25 J9"}, "bore", "does not hold"),
        ("gear", GEAR | {"bore": "25 H7/k6"}, "bore", "both hole and shaft"),
        *(
            ("gear", GEAR | {"bore": written}, "bore", 'Write it like "25 H7"')
            for written in ("20 H", "20 H7 mm", "20-H7", "20±0.01", "20 +0.021/0", "20 H7 H8")
        ),
        ("gear", GEAR | {"bore": "0 H7"}, "bore", "no size"),
        ("gear", GEAR | {"module": 40, "bore": "600 H7"}, "bore", "up to 500"),
        ("gear", GEAR | {"width": "6 h9"}, "width", "only a bore or a journal"),
        ("gear", GEAR | {"shaft": {"diameter": "20 H7", "above": 9}}, "shaft.diameter", "a hole's fit, H7, on a shaft"),
        ("shaft", {"steps": [{"diameter": "30 K6", "length": 20}]}, "steps.1.diameter", "a hole's fit"),
    ],
)
def test_a_wrong_fit_is_refused_with_the_reason(kind, keys, key, reason):
    with pytest.raises(DesignError, match=reason) as refusal:
        design(kind, **keys)
    assert refusal.value.key == key


def test_the_report_has_each_dimension_with_its_limits_and_its_reading():
    report, files = built(Gear(**GEAR, bore="25 F8", keyway=True), ["step", "html"])
    sizes = dimensions(report, "part")
    assert sizes["bore"] == {
        "name": "bore",
        "nominal": 25,
        "fit": "F8",
        "lower": 0.02,
        "upper": 0.053,
        "finish": 1.6,
        "measured": pytest.approx(25),
    }
    assert [sizes["keyway width"][column] for column in ("fit", "lower", "upper")] == ["JS9", -0.018, 0.018]
    assert b"F8" in files["report.html"]
    assert files["part.step"] == built(Gear(**GEAR, bore=25, keyway=True))[1]["part.step"]


def test_a_shafts_steps_keep_their_fits_or_get_the_usual_ones():
    sizes = dimensions(built(design("shaft", steps=[*STEPS, {"diameter": 20, "length": 9}]))[0], "part")
    assert [sizes[f"diameter of step {number}"]["fit"] for number in (1, 2, 3)] == ["k6", "k6", None]
    assert (sizes["diameter of step 3"]["upper"], sizes["key seat at 35, width"]["fit"]) == (0.2, "N9")


def test_joints_choose_the_usual_fits():
    report = check(load("mold-adjust-285t"))
    hub = fit_between(report, "gear-C", "shaft")
    # Ø55 H7 is +30 / 0, and k6 is +21 / +2.
    assert (hub["diameter"], hub["fit"], hub["least_clearance"], hub["greatest_clearance"]) == (
        55,
        "H7/k6",
        -0.021,
        0.028,
    )
    # The bush is bought, so its limits are its maker's.
    assert (fit_between(report, "bush-1", "shaft")["fit"], fit_between(report, "bracket", "bush-1")["fit"]) == (
        "f7",
        "H7",
    )
    assert fit_between(report, "platen", "roller-stud-1")["fit"] == "H7/p6"


@pytest.mark.parametrize(
    ("name", "keys", "parts", "fit"),
    [
        ("mold-adjust-285t", {"shaft_diameter": "45 n6"}, ("gear-C", "shaft"), "H7/n6"),
        ("mold-adjust-285t", {"motor.shaft": "28 j6"}, ("gear-E", "motor-shaft"), "H7/j6"),
        ("planetary", {"planet": {"teeth": 27, "bore": 12}}, ("planet-1", "planet-pin-1"), "F8/h6"),
        ("planetary", {}, ("planet-1", "bearing-HK1512-1"), "N6"),
        ("planetary", {}, ("carrier", "planet-pin-1"), "P7/h6"),
        ("planetary", {"planet": {"teeth": 27, "bore": "12 G7"}}, ("planet-1", "planet-pin-1"), "G7/h6"),
        ("train", {"gears.2.bore": "18 P7"}, ("first-wheel", "shaft-2"), "P7/h6"),
        ("toggle-clamp", {"joints.pin_diameter": "40 f7"}, ("link-bush-1", "pin-1"), "H7/f7"),
        ("toggle-clamp", {"joints.pin_diameter": "40 f7"}, ("rear-platen", "pin-1"), "U7/f7"),
        ("toggle-clamp", {"joints.pin_diameter": "40 m6"}, ("link-bush-1", "pin-1"), "F8/m6"),
        ("toggle-clamp", {}, ("crosshead", "small-pin-3"), "P7/h6"),
        ("toggle-clamp", {}, ("rear-platen", "tie-bar-1"), None),
        ("robot-wrist", {"shafts.input": "12 j6"}, ("driven-pulley", "input-shaft"), "H7/j6"),
    ],
)
def test_a_given_fit_stays_and_its_mate_suits_it(name, keys, parts, fit):
    assert fit_between(check(load(name, keys)), *parts)["fit"] == fit


def test_a_fit_goes_on_the_drawing():
    _, files = built(design("shaft", steps=STEPS), ["dxf"])
    assert b"%%c<> k6" in files["drawings/part.dxf"]


@pytest.mark.parametrize(
    ("fit", "warned", "clearance"),
    # At Ø40, c9 is -120 / -182 and U7 is -51 / -76. u9 is +122 / +60, C9 begins at +120, and H7 at 0.
    [("c9", "greatest clearance", 0.025 + 0.182), ("u9", "least clearance", -0.122)],
)
def test_a_fit_that_no_mate_can_make_serve_is_a_warning(fit, warned, clearance):
    report = check(load("toggle-clamp", {"joints.pin_diameter": f"40 {fit}"}))
    (found,) = (each for each in report.checks if each.status == "warn" and each.name.endswith(warned))
    assert found.value == pytest.approx(clearance)


def test_a_fit_that_reaches_no_part_is_noted():
    core = {"gear": {"module": 1, "teeth": 40, "width": 4, "internal": True}, "tooling.insert_diameter": "60 k6"}
    assert "The fit k6 of tooling.insert_diameter has no effect" in " ".join(check(load("gear-mold", core)).remarks)
    assert "The fit" not in " ".join(check(load("pm-die-24t", {"gear.bore": "10 G5"})).remarks)
    assert "The fit" not in " ".join(check(Gear(**GEAR, bore="25 F8")).remarks)


def test_a_key_never_jams_within_the_limits_of_its_seats():
    sizes = design("shaft", steps=STEPS, chamfer=1).part("part").dimensions
    sizes |= Gear(**GEAR, bore=20, keyway=True).part("gear").dimensions
    names = "key seat at 35, depth", "bore, across keyway or flat", "upper chamfer"
    assert [sizes[name].deviations for name in names] == [(0, 0.2), (0, 0.1), (-0.2, 0.2)]


def test_a_shafts_lengths_are_drawn_from_one_end():
    _, files = built(design("shaft", steps=[*STEPS, {"diameter": 20, "length": 9}]), ["dxf"])
    drawn = ezdxf.read(StringIO(files["drawings/part.dxf"].decode())).modelspace().query("DIMENSION")
    plain = [each for each in drawn if each.dxf.text == "<>"]
    longest = max(plain, key=lambda each: each.get_measurement())
    lengths = sorted(each.get_measurement() for each in plain if each.dxf.defpoint2.x == longest.dxf.defpoint2.x)
    assert [length / lengths[-1] for length in lengths] == pytest.approx([20 / 59, 50 / 59, 1])


def test_a_usual_fit_that_the_table_lacks_is_left_out():
    step = {"diameter": 20, "length": 20, "keyway": {"width": 0.5}}
    sizes = dimensions(built(design("shaft", steps=[step]))[0], "part")
    assert sizes["key seat at 10, width"]["fit"] is None
