"""Hubs and shafts wider than the tooth roots, and the bores that every toothed kind takes."""

from math import pi, sqrt

import numpy as np
import pytest

from geargen import Gear, check
from tests.helpers import body_of, design, failures, measured, proven, value

PINION = {"module": 1, "teeth": 10, "width": 12}
ROOT = 7.5
TIP = 12
BEVELS = {"module": 2, "width": 6, "pinion": {"teeth": 15}, "wheel": {"teeth": 24}}
WORMS = {"module": 2, "worm": {"diameter": 28}, "wheel": {"teeth": 30}}


def rod_volume(diameter, length):
    return pi * diameter**2 / 4 * length


@pytest.mark.parametrize("diameter", [ROOT, 9, TIP, 15])
@pytest.mark.parametrize("helix_angle", [0, 20])
def test_a_wide_hub_adds_its_whole_cylinder(diameter, helix_angle):
    bare = Gear(**PINION, helix_angle=helix_angle)
    gear = bare.replace(hub={"diameter": diameter, "length": 5})
    proven(gear)
    assert body_of(gear).volume - body_of(bare).volume == pytest.approx(rod_volume(diameter, 5), rel=1e-5)


def test_a_motor_pinion_with_a_set_screw_nearly_as_wide_as_its_bore():
    hub = {"diameter": 9, "length": 5, "set_screw": 3}
    report, _ = proven(Gear(module=0.5, teeth=15, width=5, bore=3.175, bore_shape="d", bore_flat=2.8, hub=hub))
    assert value(report, "tip diameter") == pytest.approx(8.5, abs=1e-4)


@pytest.mark.parametrize(
    "keys",
    [
        {"shaft": {"diameter": 12, "below": 20, "above": 55}},
        {"shaft": {"diameter": 10, "above": 4}},  # the grooves run off its end
        {"shaft": {"diameter": 16, "below": 30, "above": 30}},
        {"shaft": {"diameter": 11, "below": 20, "above": 20}, "helix_angle": 20, "bore": 4},
    ],
)
def test_teeth_cut_into_a_shaft(keys):
    gear = Gear(**PINION, **keys)
    report, _ = proven(gear)
    assert value(report, "tip diameter") == pytest.approx(gear.tip_diameter, abs=1e-4)


def test_the_grooves_end_where_the_cutters_circle_leaves_the_shaft():
    gear = Gear(**PINION, shaft={"diameter": 11, "above": 30, "cutter_diameter": 40})
    points = body_of(gear).triangles(0.002).points
    grooved = points[(np.hypot(points[:, 0], points[:, 1]) < 5.5 - 1e-3) & (points[:, 2] < 41)]
    depth = (11 - ROOT) / 2
    assert grooved[:, 2].max() < 12 + sqrt(depth * (40 - depth))
    # The deepest point at each height lies on the cutter's circle.
    past = grooved[grooved[:, 2] > 12]
    floors = ROOT / 2 + 20 - np.sqrt(400 - (past[:, 2] - 12) ** 2)
    heights = np.hypot(past[:, 0], past[:, 1]) - floors
    assert heights.min() == pytest.approx(0, abs=1e-4)
    assert past[heights < 1e-4][:, 2].max() > 12 + 0.6 * sqrt(depth * (40 - depth))


def test_a_run_out_of_another_cutter_is_caught():
    right, wrong = (Gear(**PINION, shaft={"diameter": 11, "above": 30, "cutter_diameter": own}) for own in (40, 41))
    assert any("run-out" in name for name in failures(measured(right.model(), wrong.model())))


def test_a_bore_runs_through_a_pinions_shaft():
    solid = Gear(module=2, teeth=20, width=20, helix_angle=20, shaft={"diameter": 30, "below": 20, "above": 20})
    hollow = solid.replace(bore=15)
    proven(hollow)
    assert body_of(solid).volume - body_of(hollow).volume == pytest.approx(rod_volume(15, 60), rel=1e-5)


def test_a_printer_pulley_with_a_hub_wider_than_its_teeth():
    pulley = design("pulley", belt="2GT", teeth=20, width=6, bore=5, hub_diameter=16, hub_length=7.5)
    report, _ = proven(pulley)
    assert report.results["outside_diameter"] == pytest.approx(12.22, abs=0.005)
    added = body_of(pulley).volume - body_of(pulley.replace(hub_length=0)).volume
    assert added == pytest.approx(rod_volume(16, 7.5) - rod_volume(5, 7.5), rel=1e-5)


@pytest.mark.parametrize("diameter", [28, 36])
def test_a_bevel_pinion_with_a_hub_wider_than_its_roots(diameter):
    pinion = {"teeth": 15, "bore": 8, "hub": {"diameter": diameter, "length": 10}}
    proven(design("bevel-pair", **BEVELS | {"pinion": pinion, "wheel": {"teeth": 15}, "shaft_angle": 90}), ["step"])


def test_a_worm_whose_thread_runs_out_into_its_journals():
    worm = {"diameter": 28, "length": 60, "journal_diameter": 26, "journal_length": 20}
    proven(design("worm-pair", **WORMS | {"worm": worm}), ["step"])


def test_a_hub_in_its_mates_way_fails():
    pinion = {"teeth": 12, "width": 6, "hub": {"diameter": 14, "length": 6}}
    report = check(design("pair", module=1, pinion=pinion, wheel={"teeth": 30, "width": 14}))
    assert "room for hubs and shafts" in failures(report)
    # The centre distance of 21, less the wheel's tip radius and the hub's.
    assert value(report, "room for hubs and shafts") == pytest.approx(21 - 16 - 7)


@pytest.mark.parametrize(
    ("kind", "keys"),
    [("rack", {"length": 100}), ("crossed-pair", {"helix_angle": 45, "wheel": {"teeth": 26, "width": 14}})],
)
def test_so_does_one_in_the_way_of_a_rack_or_a_crossed_gear(kind, keys):
    def failed(width):
        pinion = {"teeth": 13, "width": width, "hub": {"diameter": 22, "length": 8}}
        return failures(check(design(kind, module=1, width=14, pinion=pinion, **keys)))

    assert failed(8) == ["room for hubs and shafts"]
    assert failed(60) == []


def test_thick_journals_in_the_wheels_way_fail():
    worm = {"diameter": 28, "length": 14, "journal_diameter": 32, "journal_length": 20}
    assert "worm: length, to clear the wheel" in failures(check(design("worm-pair", **WORMS | {"worm": worm})))


BORED = {
    "gear": lambda keys: design("gear", module=2, teeth=20, width=8, **keys),
    "pulley": lambda keys: design("pulley", belt="HTD 5M", teeth=24, width=9, **keys),
    "bevel": lambda keys: design("bevel-pair", **BEVELS | {"wheel": {"teeth": 24, **keys}}),
    "worm": lambda keys: design("worm-pair", **WORMS | {"worm": {"diameter": 28, **keys}}),
    "worm wheel": lambda keys: design("worm-pair", **WORMS | {"wheel": {"teeth": 30, **keys}}),
}
BORES = {
    "hexagon": {"bore": 12.7, "bore_shape": "hex"},
    "flat": {"bore": 10, "bore_shape": "d", "hub": {"diameter": 20, "length": 8, "set_screw": 4}},
    "inch key": {"bore": "0.5 in", "keyway": {"standard": "ANSI"}},
}


@pytest.mark.parametrize("bore", BORES)
@pytest.mark.parametrize("kind", BORED)
@pytest.mark.halved
def test_every_toothed_kind_takes_every_bore(kind, bore):
    report, _ = proven(BORED[kind](BORES[bore]), ["step"])
    sizes = [own.value for own in report.checks if own.stage == "measured" and own.unit == "mm"]
    # Across the flats; from the flat to the far side; the width of a 1/8 in key.
    assert pytest.approx({"hexagon": 12.7, "flat": 9, "inch key": 3.175}[bore], abs=1e-4) in sizes


def test_every_toothed_kind_takes_a_diametral_pitch():
    worms = design("worm-pair", diametral_pitch=12, pressure_angle=14.5, worm={"diameter": "1 in"}, wheel={"teeth": 30})
    assert check(worms).results["center_distance"] == pytest.approx(44.45)
    bevels = design("bevel-pair", diametral_pitch=10, width=8, pinion={"teeth": 15}, wheel={"teeth": 20})
    assert check(bevels).results["cone_distance"] == pytest.approx(25.4 * 1.25)
