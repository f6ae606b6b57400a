"""Teeth that are unusual but real: geometry decides whether they can be made."""

import pytest

from geargen import DesignError, Gear, check, load
from geargen.cad.builders import solid_of_part
from tests.helpers import assert_rolls, built, design, failures, measured_as, proven, value, warnings


@pytest.mark.thorough
def test_a_stock_worm_wheel_is_modelled_with_its_undercut():
    worm = {"diameter": 31, "bore": 12}
    wheel = {"teeth": 30, "width": 22, "bore": 12}
    pair = design("worm-pair", module=2.00418, pressure_angle=14.5, worm=worm, wheel=wheel)
    report, _ = proven(pair, ["step"])
    assert report.results["center_distance"] == pytest.approx(45.56, abs=0.005)
    assert failures(report) == []
    assert "wheel: undercut" in warnings(report)


def test_an_undercut_worm_wheel_rolls():
    assert_rolls(load("worm-pair", {"wheel": {"teeth": 14}, "chord_tolerance": 0.02}), 1 / 14, "wheel")


def test_a_wheel_of_many_teeth_is_not_undercut():
    assert "wheel: undercut" not in warnings(check(load("worm-pair")))


@pytest.mark.parametrize("angle", [28, 30])
def test_the_hobs_round_shrinks_at_a_large_pressure_angle(angle):
    pair = design("worm-pair", module=1.5, pressure_angle=angle, worm={"diameter": 44}, wheel={"teeth": 60})
    report, _ = proven(pair, ["step"])
    assert report.results["center_distance"] == pytest.approx(67)


@pytest.mark.thorough
def test_a_long_worm():
    pair = design("worm-pair", module=1, worm={"diameter": 10, "length": 500}, wheel={"teeth": 30})
    assert value(proven(pair, ["step"])[0], "worm: length") == pytest.approx(500, abs=1e-4)


def test_a_helical_pinion_of_one_tooth():
    pinion = {"teeth": 1, "shift": 0.9, "addendum": 0.3, "dedendum": 1.1}
    wheel = {"teeth": 45, "shift": -0.6, "addendum": 0.9, "dedendum": 0.8}
    report, _ = built(design("pair", module=1, width=12, helix_angle=25, pinion=pinion, wheel=wheel))
    assert failures(report) == []
    assert value(report, "pinion: tooth count") == 1


def test_one_standard_tooth_is_refused_for_its_geometry():
    with pytest.raises(DesignError) as refusal:
        Gear(module=1, teeth=1, width=5)
    assert "at least 3" not in refusal.value.reason
    assert "shift" in str(refusal.value)


def test_a_key_seat_beside_a_shoulder_raises_no_false_alarm():
    drive = load("mold-adjust-285t", {"gears.motor_width": 48})
    assert failures(check(drive)) == []
    for shaft in (part for part in drive.model().parts if "shaft" in part.name):
        assert failures(measured_as(shaft, solid_of_part(shaft))) == []
