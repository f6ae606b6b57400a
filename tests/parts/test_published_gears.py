"""Worked examples of KHK, SDP-SI and ISO/TR 6336-30."""

from math import radians

import pytest

from geargen import Gear, check
from geargen.geometry.teeth.mesh import largest_mate
from geargen.standards.flank_tolerances import accuracy_class, flank_tolerances
from tests.helpers import design, failures, iso_example, last_digit, value, warnings


def pair(pinion, wheel, **keys):
    return check(design("pair", pinion=pinion, wheel=wheel, **{"width": 20} | keys))


def test_shifted_pair():
    found = pair({"teeth": 12, "shift": 0.6}, {"teeth": 24, "shift": 0.36}, module=3).results
    assert found["working_pressure_angle"] == last_digit("26.0886")
    assert found["center_distance"] == last_digit("56.4999")
    assert found["contact_ratio"] == last_digit("1.202")
    assert [found[gear]["tip_diameter"] for gear in ("pinion", "wheel")] == [last_digit("44.840"), last_digit("79.400")]
    assert [found[gear]["root_diameter"] for gear in ("pinion", "wheel")] == [
        last_digit("32.100"),
        last_digit("66.660"),
    ]


def test_shifts_from_the_centre_distance():
    found = pair({"teeth": 12}, {"teeth": 24}, module=3, center_distance=56.5, fit_shifts=True).results
    assert found["pinion"]["shift"] + found["wheel"]["shift"] == last_digit("0.9601")
    assert found["backlash"] == pytest.approx(0, abs=1e-8)


def test_internal_pair():
    found = pair({"teeth": 16}, {"teeth": 24, "shift": 0.5, "internal": True}, module=3).results
    assert found["working_pressure_angle"] == last_digit("31.0936")
    assert found["center_distance"] == last_digit("13.1683")


def test_span_and_pins():
    gear = Gear(module=3, teeth=24, shift=0.4, width=10)
    assert (gear.span_teeth, gear.span) == (4, last_digit("32.8266"))
    assert Gear(module=1, teeth=20, width=10, pin_diameter=1.7).over_pins == last_digit("22.2941")


@pytest.mark.parametrize(
    ("keys", "thickness", "height"),
    [
        ({"module": 10, "teeth": 12, "shift": 0.3}, "17.8256", "13.6657"),
        ({"module": 5, "teeth": 16, "shift": 0.2, "helix_angle": 25}, "8.5728", "6.1712"),
    ],
)
def test_chord(keys, thickness, height):
    found = check(Gear(width=10, **keys)).results
    assert (found["chordal_thickness"], found["chordal_height"]) == (last_digit(thickness), last_digit(height))


def test_iso_helical_pair():
    found = check(iso_example()).results
    assert found["working_pressure_angle"] == last_digit("21.066")
    assert (found["contact_ratio"], found["overlap_ratio"]) == (last_digit("1.55"), last_digit("1.08"))
    for gear, root, form in (("pinion", "120.82", "132.25"), ("wheel", "833.52", "839.08")):
        assert (found[gear]["root_diameter"], found[gear]["form_diameter"]) == (last_digit(root), last_digit(form))


@pytest.mark.parametrize(("teeth", "mate"), [(13, 16), (14, 26), (15, 45), (16, 101), (17, 1309), (18, float("inf"))])
def test_largest_mate(teeth, mate):
    assert largest_mate(teeth, radians(20)) == mate


def test_iso_1328():
    small, large = (flank_tolerances(5, 8, diameter, 100) for diameter in (141.34, 856.35))
    assert (small["single_pitch"], large["single_pitch"], small["helix_slope"], large["helix_slope"]) == (8.5, 9, 8, 9)
    assert [accuracy_class({"single_pitch": error}, 8, 141.34, 100) for error in (8.5, 8.6, 500)] == [5, 6, 12]


def test_undercut_and_a_thin_tip_are_warnings():
    undercut = check(Gear(module=0.9, teeth=15, width=5))
    assert (warnings(undercut), undercut.ok) == (["undercut"], True)
    assert undercut.results["least_shift"] == last_digit("0.123")
    assert warnings(check(Gear(module=1, teeth=12, shift=0.7, width=5))) == ["tip thickness"]


@pytest.mark.parametrize(
    ("pinion", "wheel", "keys", "failed"),
    [
        ({"teeth": 20}, {"teeth": 30}, {"center_distance": 24.9}, "backlash"),
        ({"teeth": 20}, {"teeth": 30}, {"center_distance": 26}, "total contact ratio"),
        ({"teeth": 20, "addendum": 1.3}, {"teeth": 30}, {"shorten_tips": False}, "tip clearance"),
        ({"teeth": 40}, {"teeth": 90, "addendum": 1.22}, {}, "involute interference at the root of pinion"),
        ({"teeth": 90, "addendum": 1.22}, {"teeth": 40}, {}, "involute interference at the root of wheel"),
        ({"teeth": 20}, {"teeth": 30}, {"helix_angle": 20, "addendum": 0.2}, "transverse contact ratio"),
        ({"teeth": 56}, {"teeth": 60, "internal": True}, {}, "trochoid interference, clear by"),
        (
            {"teeth": 20},
            {"teeth": 50, "internal": True},
            {"shorten_tips": False},
            "involute interference at the root of pinion",
        ),
    ],
)
def test_a_bad_mesh_fails(pinion, wheel, keys, failed):
    assert failed in failures(pair(pinion, wheel, module=1, **keys))


def test_a_tip_that_only_grazes_the_fillet_after_leaving_the_flank():
    """Rolling the two outlines together as polygons gives a depth of 0.013 mm."""
    gear = {"teeth": 20, "shift": 0.5}
    report = pair(gear, gear, module=18.6, helix_angle=18.6, dedendum=1.059146)
    assert 0.013 <= value(report, "involute interference at the root of pinion") < 0.03
    assert not report.ok


def test_backlash_is_reached_by_distance_or_by_thinning():
    moved = pair({"teeth": 20}, {"teeth": 30}, module=2, backlash=0.1).results
    thinned = pair({"teeth": 20}, {"teeth": 30}, module=2, backlash=0.1, center_distance=50).results
    assert moved["backlash"] == pytest.approx(0.1) == thinned["backlash"]
    assert moved["center_distance"] == pytest.approx(50 + 0.1 / (2 * 0.342), abs=0.003)
