"""Herringbones, modifications, bodies, racks, worms, crossed axes and trains."""

from math import cos, pi, radians

import pytest

from geargen import DesignError, Gear, check, load
from geargen.geometry.frames import move
from geargen.jobs.solids import fresh_solid
from tests.helpers import assert_rolls, design, failures, last_digit, measured, proven, value

GEAR = {"module": 2, "teeth": 24, "width": 12, "chord_tolerance": 0.05}


def test_a_herringbone_pair_has_flat_ends_and_rolls():
    pair = design(
        "pair",
        module=1,
        width=8,
        helix_angle=20,
        herringbone=True,
        thinning=0.03,
        pinion={"teeth": 30},
        wheel={"teeth": 15},
    )
    report = assert_rolls(pair, 1 / 30, "wheel")
    assert [value(report, f"wheel {half} half: hand (1 right, -1 left)") for half in ("lower", "upper")] == [-1, 1]
    assert fresh_solid(pair.gears.wheel.part("wheel")).flats == pytest.approx([0, 8])


def test_an_internal_double_helical_with_a_gap():
    proven(
        Gear(
            **GEAR | {"teeth": 40},
            internal=True,
            helix_angle=25,
            herringbone=True,
            gap=3,
            bolts={"circle": 100, "count": 4, "diameter": 3},
        )
    )


@pytest.mark.parametrize("more", [{}, {"helix_angle": 20}, {"internal": True, "teeth": 44}], ids=str)
def test_modifications_are_measured_back(more):
    gear = Gear(**GEAR | more, tip_relief=15, profile_crowning=4, lead_crowning=9)
    report, _ = proven(gear, ["step"])
    assert (value(report, "flank relief at the tip"), value(report, "lead crowning")) == pytest.approx((19, 9), abs=0.2)
    if not more:
        assert "lead crowning" in failures(measured(gear.model(), gear.replace(lead_crowning=8.5).model()))
        assert "flank relief at the tip" in failures(measured(gear.model(), gear.replace(tip_relief=14.5).model()))


@pytest.mark.parametrize(
    ("keys", "added"),
    [
        ({"bore": 10, "hub": {"diameter": 20, "length": 8}}, pi * 100 * 8 - pi * 25 * 20),
        ({"bore": 10, "bore_shape": "hex"}, -(3**0.5) / 2 * 100 * 12),
        ({"bore": 10, "bore_shape": "d", "bore_flat": 7.5}, -(25 * 2 * pi / 3 + 2.5 * 5 * 3**0.5 / 2) * 12),
        (
            {"web": {"thickness": 4, "inner_diameter": 12, "outer_diameter": 34, "holes": 5, "hole_diameter": 6}},
            -pi * (253 * 8 + 45 * 4),
        ),
        ({"bolts": {"circle": 28, "count": 6, "diameter": 4}}, -6 * pi * 4 * 12),
        ({"shaft": {"diameter": 16, "below": 30, "above": 10}}, pi * 64 * 40),
    ],
    ids=str,
)
def test_bodies_against_closed_forms(keys, added):
    report, _ = proven(Gear(**GEAR, **keys))
    assert (value(report, "mass") - Gear(**GEAR).mass) / 7850e-9 == pytest.approx(added, rel=5e-5)


def test_set_screw_and_tooth_chamfers():
    gear = Gear(
        **GEAR | {"teeth": 14},
        helix_angle=15,
        bore=8,
        keyway=True,
        hub={"diameter": 18, "length": 8, "set_screw": 4},
        tooth_chamfer=0.8,
    )
    assert value(proven(gear)[0], "set-screw hole Ø4, in place") == 1
    solid = gear.solid()
    tip = gear.tip_diameter / 2
    assert [solid.isInside(point) for point in ((tip - 0.3, 0, 0.1), (tip - 0.9, 0, 0.1))] == [False, True]


def test_khk_rack():
    found = check(load("rack")).results
    assert [found["pinion"]["reference_diameter"], found["travel_per_turn"], found["mounting_distance"]] == list(
        map(last_digit, ("50.92956", "160.000", "52.965"))
    )


@pytest.mark.parametrize("keys", [{}, {"helix_angle": 25, "hand": "left"}], ids=str)
def test_a_rack_rolls(keys):
    rack = design("rack", module=2, width=8, length=50, thinning=0.04, pinion={"teeth": 14, "shift": 0.3}, **keys)
    assert_rolls(rack, 0.6, "rack", move(y=1))
    assert "rack: tooth thickness" in failures(measured(rack.model(), rack.replace(thinning=0.042).model()))


def test_khk_worm():
    found = check(load("worm-pair")).results
    assert (found["center_distance"], found["wheel"]["throat_diameter"], found["wheel"]["throat_radius"]) == (
        67,
        96,
        19,
    )
    assert (found["lead_angle"], found["self_locking"]) == (last_digit("7.76517"), False)
    slope = 6 / 44
    mu = 0.05
    alpha = cos(radians(20))
    assert found["efficiency"] == pytest.approx((alpha - mu * slope) / (alpha + mu / slope))
    assert failures(check(load("worm-pair", {"self_locking": True}))) == ["self-locks: lead angle"]
    assert check(load("worm-pair", {"self_locking": True, "worm.starts": 1, "friction": 0.08})).ok


def test_a_left_hand_worm_rolls_in_its_throated_wheel():
    pair = design(
        "worm-pair",
        module=1,
        hand="left",
        backlash=0.05,
        chord_tolerance=0.02,
        worm={"diameter": 12, "starts": 3},
        wheel={"teeth": 26, "shift": 0.3},
    )
    assert_rolls(pair, 4 / 26, "wheel")
    assert "wheel: deviation from the hob's envelope" in failures(
        measured(pair.model(), pair.replace(pressure_angle=20.02).model())
    )


def test_a_fine_worm_wheel_keeps_its_backlash():
    pair = design(
        "worm-pair",
        module=0.8,
        backlash=0.1,
        chord_tolerance=0.05,
        worm={"diameter": 14},
        wheel={"teeth": 120, "width": 4},
    )
    assert value(proven(pair, ["step"])[0], "mesh: backlash") == pytest.approx(0.1, abs=0.001)


def test_crossed_axes():
    pinion = {"teeth": 15, "helix_angle": 20, "shift": 0.4}
    wheel = {"teeth": 24, "helix_angle": 30, "shift": 0.2}
    report = assert_rolls(
        design("crossed-pair", module=3, width=14, thinning=0.05, chord_tolerance=0.02, pinion=pinion, wheel=wheel),
        1 / 15,
        "wheel",
    )
    assert 50 < report.results["shaft_angle"] < 52
    found = check(load("crossed-pair")).results
    assert (found["shaft_angle"], found["center_distance"]) == pytest.approx((90, 39 * 2**0.5))


def test_a_train_places_phases_and_loads_its_gears():
    found = check(load("train")).results
    assert found["ratio"] == pytest.approx(47 / 19 * 56 / 21)
    assert (found["gears"]["output"]["speed"], found["gears"]["output"]["torque"]) == pytest.approx(
        (1450 / found["ratio"], 15 * found["ratio"] * 0.98**2)
    )
    gears = [
        {"name": "a", "teeth": 18, "z": 1, "width": 4},
        {"name": "b", "teeth": 21},
        {"name": "c", "teeth": 19, "z": 2, "width": 3},
    ]
    gears.append({"name": "ring", "teeth": 70, "internal": True})
    meshes = [
        {"driver": "a", "driven": "b", "direction": 200},
        {"driver": "a", "driven": "c", "direction": 100},
        {"driver": "b", "driven": "ring", "direction": 20},
    ]
    train = design("train", module=1, width=6, helix_angle=18, thinning=0.03, gears=gears, meshes=meshes)
    assert [gear["speed"] for gear in assert_rolls(train, 1 / 18, "c").results["gears"].values()] == pytest.approx(
        [1, -18 / 21, -18 / 19, -18 / 70]
    )
    with pytest.raises(DesignError, match="closes a loop"):
        train.replace(meshes=[*meshes, {"driver": "c", "driven": "b"}])
    assert "room between b and c" in failures(
        check(train.replace(meshes=[meshes[0], meshes[1] | {"direction": 170}, meshes[2]]))
    )
