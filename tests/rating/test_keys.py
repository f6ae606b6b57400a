"""Parallel keys: their tables, their bearing length, and the key that is really modelled."""

from math import pi

import pytest

from geargen import Gear, check, load
from geargen.parts.keyways import KeySize
from tests.helpers import design, failures, last_digit, proven, value, warnings


def keyed_shaft(length=60, torque=110.184, diameter=28, **step):
    return design("shaft", torque=torque, steps=[{"diameter": diameter, "length": length, "keyway": True} | step])


@pytest.mark.parametrize(("form", "length", "bearing"), [("A", 36, 28), ("B", 28, 28)])
def test_round_ends_carry_nothing(form, length, bearing):
    found = check(keyed_shaft(keyway={"form": form})).results["key_1"]
    assert (found["crushing_length"], found["seat_length"], found["bearing_length"]) == (
        last_digit("26.223"),
        length,
        bearing,
    )
    assert found["safety"] == pytest.approx(4 * 28 / 26.223, rel=1e-4)


def test_a_key_that_is_shortened_to_fit_fails_if_it_is_too_weak():
    report = check(keyed_shaft(length=31))
    assert (report.results["key_1"]["safety"], failures(report)) == (last_digit("3.05"), ["key 1: length"])
    assert check(keyed_shaft(length=31, keyway={"form": "B"})).ok
    report = check(load("mold-adjust-285t", {"gears.motor_width": 30, "shaft_diameter": 80}))
    assert report.results["motor_key"]["seat_length"] == 28
    assert "motor key: length" in failures(report)


def test_the_wrists_motor_key_is_checked():
    assert "motor key: length" in failures(check(load("robot-wrist", {"motor.shaft": 6.5, "shafts.key_safety": 20})))


def test_a_key_that_barely_enters_the_hub_is_pressed_on_that_height():
    found = check(keyed_shaft(keyway={"shaft_depth": 6})).results["key_1"]
    assert found["crushing_length"] == pytest.approx(2 * 110_184 / 28 * 4 / 343 / (7 - 6))


@pytest.mark.parametrize(("form", "section"), [("A", 28 * 8 + pi * 16), ("B", 28 * 8)])
def test_the_modelled_key_has_its_forms_ends(form, section):
    report, _ = proven(keyed_shaft(keyway={"form": form}).replace(fittings=True), ["step"])
    assert report.parts[1]["mass"] == pytest.approx(section * 7 * 7850e-9)
    assert value(report, "shaft: key seat at 30, length") == pytest.approx({"A": 36, "B": 28}[form], abs=1e-3)


@pytest.mark.parametrize(
    ("diameter", "shortest", "longest"),
    [(60, 50, 200), (70, 56, 220), (80, 63, 250), (90, 70, 280), (100, 80, 320), (130, 90, 360)],
)
def test_the_ranges_of_length(diameter, shortest, longest):
    lengths = [check(keyed_shaft(500, torque, diameter)).results["key_1"]["seat_length"] for torque in (1, None)]
    assert lengths == [shortest, longest]


def test_a_key_past_the_standards_range_warns():
    assert warnings(check(keyed_shaft(length=200, torque=400))) == ["key 1: length within the standard's range"]


@pytest.mark.parametrize(
    ("diameter", "width", "shaft_size", "hub_size"),
    [
        (0.5, 1 / 8, "0.430", "0.560"),
        (0.75, 3 / 16, "0.644", "0.837"),
        (0.875, 3 / 16, "0.771", "0.964"),
        (2, 0.5, "1.718", "2.223"),
    ],
)
def test_ansi_depths_against_the_handbooks_s_and_t(diameter, width, shaft_size, hub_size):
    key = KeySize(standard="ANSI").on(25.4 * diameter)
    assert (key.width / 25.4, diameter - key.shaft_depth / 25.4, diameter + key.hub_depth / 25.4) == (
        pytest.approx(width),
        last_digit(shaft_size),
        last_digit(hub_size),
    )


def test_an_inch_keyway_is_cut_and_suggested():
    gear = Gear(diametral_pitch=12, teeth=36, width="0.75 in", bore="0.75 in", keyway={"standard": "ANSI"})
    report, _ = proven(gear, ["step"])
    assert (value(report, "keyway width"), report.remarks) == (pytest.approx(4.7625), [])
    assert 'standard = "ANSI"' in check(gear.replace(keyway=True)).remarks[0]
    assert check(gear.replace(keyway=True, bore=19)).remarks == []


def test_a_key_too_high_for_its_seats_warns():
    assert warnings(check(keyed_shaft(keyway={"height": 8}))) == ["key 1: height of the key"]


@pytest.mark.parametrize(("bore", "inches"), [(22.23, 3 / 16), (34.93, 5 / 16), (14.3, 1 / 8), (22.3, 1 / 4)])
def test_an_inch_bore_rounded_to_mm_keeps_its_key(bore, inches):
    assert KeySize(standard="ANSI").on(bore).width == pytest.approx(25.4 * inches)
