"""Designs that are possible but poor. Each must get the check that says so, with a figure worked out here."""

from math import acos, cos, pi, radians, sin, sqrt, tan

import pytest

from geargen import check, load


def rack_contact_ratio(teeth, addendum):
    """Of a spur pinion on its rack, at 20°."""
    angle = radians(20)
    radius = teeth / 2
    on_pinion = sqrt((radius + addendum) ** 2 - (radius * cos(angle)) ** 2) - radius * sin(angle)
    return (on_pinion + addendum / sin(angle)) / (pi * cos(angle))


SMALL_PULLEY = {"driver": {"teeth": 12}, "driven.teeth": 60, "center_distance": 45}
FOUR_PLANETS = {"sun": 19, "planet": 39, "ring": 97, "planets": 4}
UNDER_A_LUG = {"pocket_depth": 0, "ribs_x": [], "ribs_y": [], "holes": [{"diameter": 150, "y": [210]}]}
# The template, its changes, the check, its status, and its value if a closed form gives one.
CASES = [
    ("belt-drive", SMALL_PULLEY, "teeth in mesh", "warn", int(12 * acos(48 * 3 / (2 * pi * 45)) / pi)),
    ("pulley", {"teeth": 13, "bore": 8, "keyway": False}, "teeth", "warn", 13),
    ("crossed-pair", {"addendum": 0.4}, "contact ratio", "fail", None),
    ("crossed-pair", {"width": 2}, "pinion: width", "fail", 2),
    # The cutter goes deeper to thin the teeth.
    ("crossed-pair", {"addendum": 1.3}, "tip clearance", "fail", 2 * (1.25 - 1.3) + 0.04 / (2 * tan(radians(20)))),
    ("mold-adjust-285t", {"tie_bars.spacing": 722}, "mesh A-B: looseness", "warn", None),
    ("planetary", FOUR_PLANETS, "gap between planets", "warn", 1.5 * (58 * sin(pi / 4) - 41)),
    ("rack", {"helix_angle": 0, "addendum": 0.4}, "total contact ratio", "fail", rack_contact_ratio(20, 0.4)),
    ("worm-pair", {"wheel.teeth": 18, "wheel.shift": 0.9}, "wheel: tip thickness", "warn", None),
    ("bevel-pair", {"thinning": 1.8}, "pinion: tip thickness", "warn", None),
    ("gear", {"tip_radius": 0.01}, "height of the tip round", "warn", 0),
    ("shaft", {"steps.1.ring_at": 1.2, "steps.1.keyway": False}, "metal beyond the ring groove at 1.2", "fail", 1.2),
    ("platen", UNDER_A_LUG, "is one piece", "fail", 0),
    ("toggle-clamp", {"frame.thread": "Tr24x5"}, "bar stress at the thread's root", "fail", 8e5 / (pi * 18.5**2)),
    ("robot-wrist", {"speed": 600}, "motor speed", "fail", None),
    ("pm-die-32t", {"tooling.pressure": 1500}, "punch stress", "fail", 1500),
]


@pytest.mark.parametrize(("name", "changes", "title", "status", "value"), CASES, ids=[row[2] for row in CASES])
def test_a_poor_design_is_told_so(name, changes, title, status, value):
    found = next(each for each in check(load(name, changes)).checks if each.name == title)
    assert found.status == status
    assert found.advice
    if value is not None:
        assert found.value == pytest.approx(value, abs=1e-3)
