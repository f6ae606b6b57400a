from math import pi, radians, tan

import pytest

from geargen import check
from tests.helpers import body_of, design, last_digit, proven, value


def test_iso_2904_sizes():
    found = check(design("screw", thread="Tr110x6", length=20, friction=0.2)).results
    sizes = "pitch_diameter", "screw_root_diameter", "nut_minor_diameter", "nut_major_diameter", "allowance"
    assert [found[name] for name in sizes] == [107, 103, 104, 111, 0.118]
    assert (found["lead_angle"], found["self_locking"]) == (last_digit("1.0226"), True)


def pappus(inner, outer, pitch_radius, pitch, length):
    """The core, and the trapezoid carried round at its centroid."""
    foot, top = (pitch / 2 + 2 * (pitch_radius - r) * tan(radians(15)) for r in (inner, outer))
    centroid = inner + (outer - inner) * (foot + 2 * top) / (3 * (foot + top))
    return pi * inner**2 * length + 2 * pi * centroid * (foot + top) / 2 * (outer - inner) * length / pitch


@pytest.mark.parametrize("length", [2.49, 2.5, 3.0, 0.1, 0.4])
def test_any_length_gives_the_right_volume(length):
    screw = design("screw", thread="Tr4x0.4", length=length, allowance=0)
    proven(screw)
    assert body_of(screw).volume == pytest.approx(pappus(1.76, 2, 1.9, 0.4, length), rel=1e-5)


def test_a_wide_fine_nut():
    nut = design("nut", thread="Tr60x2", length=21.5, outer_diameter=80)
    assert body_of(nut).volume == pytest.approx(pi * 40**2 * 21.5 - pappus(29, 30.25, 29.5, 2, 21.5), rel=1e-5)


@pytest.mark.parametrize(
    ("kind", "keys"),
    [
        ("screw", {"thread": "Tr14x3", "length": 129}),
        ("screw", {"thread": "Tr40x14(P7)", "length": 33, "hand": "left", "chamfer": 4}),
        ("screw", {"thread": "Tr20x12(P4)LH", "length": 60, "thread_length": 30, "chamfer": 1}),
        ("nut", {"thread": "Tr40x28(P7)", "length": 30, "chamfer": 4}),
        ("nut", {"thread": "Tr14x3", "length": 9, "hand": "left", "chamfer": 0.5}),
    ],
)
def test_starts_hands_and_chamfers(kind, keys):
    report, _ = proven(design(kind, chord_tolerance=0.05, **keys))
    left = keys.get("hand") == "left" or "LH" in keys["thread"]
    assert value(report, "thread hand (1 right, -1 left)") == (-1 if left else 1)


def test_a_screw_has_flank_clearance_in_its_nut():
    screw, nut = (
        value(proven(design(kind, thread="Tr14x3", length=9))[0], "thread pitch diameter") for kind in ("screw", "nut")
    )
    assert (nut, nut - screw) == (pytest.approx(12.5, abs=1e-4), pytest.approx(0.085, abs=1e-4))


def test_a_right_hand_crest_starts_on_x_and_climbs_counter_clockwise():
    solid = design("screw", thread="Tr20x4", length=12).solid()
    assert [solid.isInside(point) for point in ((9.9, 0, 4), (0, 9.9, 5), (0, 9.9, 3), (9.9, 0, 6))] == [
        True,
        True,
        False,
        False,
    ]
