"""Rings, planetary sets, bevels, belts, and the planetary set of the published wrist."""

from math import cos, pi, radians

import pytest

from geargen import DesignError, Gear, check, load
from geargen.geometry.frames import turn
from geargen.rating.keys import LoadedKey
from geargen.standards.parallel_keys import ParallelKey
from tests.helpers import (
    assert_rolls,
    design,
    failures,
    last_digit,
    measured,
    posed,
    proven,
    value,
    warnings,
)

SOURCE = {"planetary.sun": 15, "planetary.planet": 24, "planetary.ring": 63, "planetary.thinning": 0}


@pytest.mark.parametrize(
    "keys",
    [{"helix_angle": 1}, {"helix_angle": 0.001}, {"helix_angle": 25, "teeth": 41, "hand": "left"}, {"teeth": 24}],
    ids=str,
)
def test_rings(keys):
    report, _ = proven(
        Gear(**{"module": 2, "teeth": 36, "width": 10, "internal": True, "chord_tolerance": 0.05} | keys)
    )
    assert any(check.name.startswith("between pins") for check in report.checks)


def test_a_ring_that_cannot_be_cut_says_why():
    with pytest.raises(DesignError, match=r"pressure_angle = 32 .*(point|pointed)"):
        Gear(module=0.8, teeth=40, width=5, internal=True, pressure_angle=32)


def test_thinning_loosens_a_ring_and_its_tips_are_shortened():
    pair = design(
        "pair", module=2, width=8, pinion={"teeth": 20}, wheel={"teeth": 50, "internal": True, "thinning": 0.1}
    )
    report = assert_rolls(pair, 1 / 20, "wheel")
    assert value(report, "mesh: backlash", "measured") == pytest.approx(0.1 * cos(radians(20)), abs=2e-4)
    assert (
        report.results["wheel"]["over_pins"]
        > Gear(
            module=2, width=8, teeth=50, internal=True, pin_diameter=report.results["wheel"]["pin_diameter"]
        ).over_pins
    )
    assert "to clear its mate's fillet" in report.remarks[-1]


@pytest.mark.parametrize("ratio", [3, 4.2, 6.552, 9])
def test_a_searched_set_passes_with_its_defaults(ratio):
    assert failures(check(design("planetary", module=1, width=10, ratio=ratio))) == []


def test_trimming_interference_warns():
    def warned(teeth):
        return "trimming interference, clear by" in warnings(
            check(design("pair", module=1, width=5, pinion={"teeth": teeth}, wheel={"teeth": 60, "internal": True}))
        )

    assert (warned(40), warned(50)) == (False, True)


@pytest.mark.parametrize(
    "keys",
    [
        {"sun": 12, "planet": 18, "ring": 48, "planets": 4},
        {"sun": 17, "planet": 14, "ring": 46, "fit_shifts": True, "helix_angle": 15},
    ],
    ids=str,
)
@pytest.mark.halved
def test_planets_stay_in_phase(keys):
    assert_rolls(design("planetary", module=1, width=5, thinning=0.03, **keys), 0.02, "planet-2")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"ring": 60, "planets": 2}, r"ring = 60 is not concentric.*call for 63.*nearest sets.* 15 / 23 / 61"),
        ({"planets": 4}, r"planets = 4 cannot be spaced equally.*nearest sets.* 15 / 23 / 61"),
        ({"planets": 6}, r"planets = 6 makes neighbouring planets overlap.*nearest sets"),
    ],
)
def test_a_set_that_cannot_be_names_the_nearest_that_can(keys, message):
    with pytest.raises(DesignError, match=message):
        design("planetary", **{"module": 1, "width": 5, "sun": 15, "planet": 24, "ring": 63} | keys)


def test_tooth_search_and_stress_cycles():
    found = check(
        design("planetary", module=1, width=8, ratio=5, planets=3, load={"torque": 1, "speed": 1000, "life": 100})
    ).results
    assert (found["tooth_set"], found["ratio"]) == ("18 / 27 / 72", 5)
    outer = found["sun_planet"]["rating"]
    inner = found["planet_ring"]["rating"]
    assert [outer["sun"]["cycles"], outer["planet"]["cycles"], inner["ring"]["cycles"]] == pytest.approx(
        [800 * 6000 * 3, 800 * 6000 * 18 / 27, 200 * 6000 * 3]
    )
    assert (outer["planet"]["reversal_factor"], outer["sun"]["reversal_factor"]) == (0.7, 1)
    assert outer["tangential_force"] == pytest.approx(1000 / 9 / 3 * 1.1) == inner["tangential_force"]


def test_khk_bevel_pair():
    found = check(load("bevel-pair")).results
    assert found["cone_distance"] == last_digit("67.08204")
    published = {
        "pitch_cone_angle": ("26.56505", "63.43495"),
        "root_cone_angle": ("23.36545", "60.23535"),
        "tip_diameter": ("65.3666", "122.6833"),
    }
    for name, texts in (published | {"apex_to_crown": ("58.6584", "27.3167")}).items():
        assert (found["pinion"][name], found["wheel"][name]) == tuple(map(last_digit, texts))


def test_bevel_forces():
    found = check(
        design(
            "bevel-pair",
            module=1,
            width=5,
            pinion={"teeth": 20},
            wheel={"teeth": 20},
            load={"torque": 1.27, "speed": 420},
        )
    ).results
    own = found["pinion"]
    assert [found["tangential_force"], own["radial_force"], own["axial_force"], own["mean_radius"]] == list(
        map(last_digit, ("154.28", "39.71", "39.71", "8.232"))
    )


@pytest.mark.parametrize(("first", "second", "angle"), [(30, 12, 90), (36, 9, 90), (15, 21, 50), (18, 20, 130)])
@pytest.mark.halved
def test_bevels_line_up(first, second, angle):
    pair = design(
        "bevel-pair",
        module=2,
        width=5,
        thinning=0.05,
        shaft_angle=angle,
        bore=4,
        pinion={"teeth": first},
        wheel={"teeth": second},
    )
    assert_rolls(pair, 1 / first, "wheel")


def test_a_wrong_bevel_is_caught():
    pair = design("bevel-pair", module=2, width=5, pinion={"teeth": 15}, wheel={"teeth": 15})
    assert "pinion: deviation from the cut form" in failures(
        measured(pair.model(), pair.replace(pinion={"teeth": 15, "thinning": 0.002}).model())
    )
    assert "contact ratio" in failures(check(pair.replace(addendum=0.5)))


def test_the_reports_belt_and_key():
    drive = load("belt-drive", {"driven.teeth": 26})
    found = check(drive).results
    assert (found["belt_teeth"], found["belt_length"], found["center_distance"], found["width"]) == pytest.approx(
        (79, 237, 79.5, 9)
    )
    figures = (
        found["driver"]["pitch_diameter"],
        found["design_power"],
        found["width_factor_needed"],
        found["shaft_load"],
    )
    assert figures == tuple(map(last_digit, ("24.828", "0.0896", "1.556", "295.4")))
    assert "width factor" in failures(check(drive.replace(width=6)))
    key = ParallelKey(width=3, height=3, shaft_depth=1.8, hub_depth=1.4)
    assert LoadedKey(key=key, diameter=10, torque=9.095, strength=372, safety=2.5).shear_length == last_digit("8.149")


@pytest.mark.parametrize("belt", ["2GT", "3GT", "5GT", "HTD 3M", "HTD 5M", "HTD 8M"])
@pytest.mark.halved
def test_every_belt_lies_in_its_pulleys(belt):
    drive = design("belt-drive", belt=belt, width=4, belt_teeth=47, driver={"teeth": 17}, driven={"teeth": 26})
    proven(drive, ["step"])
    if belt == "2GT":
        assert "overlapping parts" in failures(measured(posed(drive.model(), **{"driven-pulley": turn(pi / 26)})))


def test_the_reports_planetary_set_is_too_weak():
    report = check(load("robot-wrist", SOURCE))
    found = report.results["planetary"]
    assert (report.results["ratio"], found["tangential_force"], found["sun_planet"]["contact_ratio"]) == (
        5.2,
        last_digit("188.15"),
        last_digit("1.5417"),
    )
    assert "output torque" in failures(report)
    assert "planetary sun: undercut" in warnings(report)
