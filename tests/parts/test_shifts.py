"""Shifts that geargen solves for, and published ones that are rounded."""

from math import acos, cos, pi, radians, tan

import pytest

from geargen import DesignError, Gear, check
from tests.helpers import design, failures, last_digit, proven

ALPHA = radians(20)
NREL = {"module": 45, "width": 491, "sun": {"teeth": 19, "shift": 0.617}, "planet": {"teeth": 17, "shift": 0.802}}


def shift_difference(pinion, ring, distance):
    """The ring's shift less the pinion's, from the textbook's equation for an internal pair of module 1."""
    working = acos((ring - pinion) / 2 * cos(ALPHA) / distance)
    return (tan(working) - working - tan(ALPHA) + ALPHA) * (ring - pinion) / (2 * tan(ALPHA))


def test_a_shifted_planetarys_ring_shift():
    report = check(design("planetary", ring=56, **NREL))
    assert (report.results["ring"]["shift"], failures(report)) == (last_digit("0.5011"), [])
    assert report.results["planet_ring"]["backlash"] == pytest.approx(0, abs=1e-7)


@pytest.mark.parametrize("given", ["pinion", "wheel"])
@pytest.mark.parametrize("shift", [0.2, 0.8])
def test_fit_shifts_on_an_internal_pair(given, shift):
    gears = {"pinion": {"teeth": 24}, "wheel": {"teeth": 44, "internal": True}}
    gears[given]["shift"] = shift
    found = check(design("pair", module=1, width=8, center_distance=10.1, fit_shifts=True, **gears)).results
    assert found["wheel"]["shift"] - found["pinion"]["shift"] == pytest.approx(shift_difference(24, 44, 10.1))
    assert (found[given]["shift"], found["backlash"]) == pytest.approx((shift, 0), abs=1e-8)


FZG_C = {
    "module": 4.5,
    "width": 14,
    "center_distance": 91.5,
    "pinion": {"teeth": 16, "shift": 0.1817},
    "wheel": {"teeth": 24, "shift": 0.1715},
}


def test_fzg_c_passes_on_its_printed_shifts():
    report, _ = proven(design("pair", **FZG_C), ["step"])
    found = report.results
    assert (found["pinion"]["tip_diameter"], found["wheel"]["tip_diameter"], found["contact_ratio"]) == tuple(
        map(last_digit, ("82.46", "118.36", "1.44"))
    )
    assert report.ok
    assert any("rounding" in remark for remark in report.remarks)


def test_a_jam_that_rounding_does_not_explain_fails():
    assert failures(check(design("pair", **FZG_C | {"wheel": {"teeth": 24, "shift": 0.1721}}))) == ["backlash"]


def test_a_train_and_a_wanted_backlash_allow_for_rounding_too():
    gears = [{"name": name} | FZG_C[name] for name in ("pinion", "wheel")]
    meshes = [{"driver": "pinion", "driven": "wheel", "center_distance": 91.5}]
    assert check(design("train", module=4.5, width=14, gears=gears, meshes=meshes)).ok
    assert check(design("pair", **FZG_C | {"wheel": {"teeth": 24, "shift": 0.1714}, "backlash": 0})).ok


def test_nrels_first_stage_passes_on_its_printed_shifts():
    report = check(design("planetary", ring={"teeth": 56, "shift": 0.501}, **NREL))
    tips = [report.results[gear]["tip_diameter"] for gear in ("sun", "planet", "ring")]
    assert report.results["center_distance"] == pytest.approx(863, abs=0.02)
    # Half of a shift's last digit is 0.045 mm on a tip diameter at this module.
    assert (tips, failures(report)) == (pytest.approx([978.84, 905.44, 2475.09], abs=0.045), [])
    with pytest.raises(DesignError, match=r"ring\.shift = 0\.497 jams the planets\. Use 0\.5011"):
        design("planetary", ring={"teeth": 56, "shift": 0.497}, **NREL)


def test_a_full_round_may_be_given_as_printed():
    full = (pi / 4 - 1.25 * tan(ALPHA)) / tan(pi / 4 - ALPHA / 2)
    assert check(Gear(module=2, teeth=20, width=5, root_radius=0.472)).results["root_radius"] == pytest.approx(full)
    with pytest.raises(DesignError, match="root_radius"):
        Gear(module=2, teeth=20, width=5, root_radius=0.473)
