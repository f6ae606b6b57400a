"""A refused duty names the key at fault, and its advice works when it is followed."""

import json
import re

import pytest

from geargen import DesignError, check, load


def refusal(name, changes):
    with pytest.raises(DesignError) as caught:
        load(name, changes)
    return caught.value


def test_the_size_in_the_way_is_named_among_harmless_ones():
    harmless = {"platen.width": 700, "platen.material": "FCD-500", "reliability": 0.99}
    error = refusal("moving-platen", {"platen.thickness": 50} | harmless)
    without = load("moving-platen", harmless)
    assert error.key == "platen.thickness"
    assert error.reason.endswith(f"Leave it out, and geargen chooses {without.platen.thickness:g}.")


def test_two_sizes_in_the_way_are_both_named_with_the_limit_of_the_first():
    error = refusal("moving-platen", {"platen.lugs.pin_diameter": 6, "platen.width": 700, "platen.thickness": 50})
    assert error.key == "platen.lugs.pin_diameter"
    assert "lugs" in error.reason
    assert error.reason.endswith("Without it and platen.thickness, the duty can be met.")


def test_a_condition_that_geargen_cannot_choose_is_named_too():
    error = refusal("moving-platen", {"shear_modulus": 6800})
    assert (error.key, error.reason.rpartition(". ")[2]) == ("shear_modulus", "Without it, the duty can be met.")


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("moving-platen", {"platen.bar_spacing": 150}),
        ("moving-platen", {"allowed_deflection": 0.002}),
        ("moving-platen", {"allowed_deflection": [0.004, 0.005]}),
        ("robot-wrist-5kg", {"speed": 2000}),
        ("toggle-clamp-duty", {"frame.bar_spacing": 350}),
    ],
    ids=str,
)
@pytest.mark.halved
def test_the_easier_duty_that_is_offered_can_be_met(name, changes):
    error = refusal(name, changes)
    key, value = re.search(r"With (\S+) = (.+) the duty can be met", error.reason).groups()
    assert [error.key, key] == 2 * list(changes)
    assert check(load(name, {key: json.loads(value)})).ok


def test_without_time_for_trials_the_limit_is_still_named(monkeypatch):
    monkeypatch.setattr("geargen.kinds.ways_out._MOST_SECONDS", -1)
    error = refusal("moving-platen", {"platen.thickness": 50})
    assert "at a thickness of 50" in error.reason
    assert error.reason.endswith("leave out sizes of the platen.")
