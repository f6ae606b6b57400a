"""The exported tooth against methods that share nothing with its builder."""

from math import cos, pi, radians, sin, tan

import numpy as np
import pytest
import shapely

from geargen import Gear
from geargen.metrology.section import around_axis
from tests.helpers import body_of, design, proven, value

HARD = [
    {"module": 2, "teeth": 150},
    {"module": 2, "teeth": 100, "helix_angle": 30},
    {"module": 0.5, "teeth": 6},
    {"module": 1, "teeth": 15},
    {"module": 1, "teeth": 17},
    {"module": 1.5, "teeth": 22, "width": 12, "pressure_angle": 14, "helix_angle": 40},
    {"diametral_pitch": 7, "teeth": 8},
    {
        "module": 3,
        "teeth": 13,
        "shift": 0.5,
        "thinning": 0.2,
        "helix_angle": 17,
        "hand": "left",
        "bore": 12,
        "keyway": True,
    },
    {"module": 2, "teeth": 25, "tip_radius": 0.3, "helix_angle": 20},
    {"module": 2, "teeth": 21, "pressure_angle": 25},
    {"module": 2, "teeth": 30, "root_radius": 0, "shift": 1.25, "addendum": 0.6},
    {"module": 1, "teeth": 9, "helix_angle": 45, "width": 40},
    {"module": 0.05, "teeth": 20, "width": 0.7, "helix_angle": 15, "dedendum": 0.9, "root_radius": 0},
    {"module": 2, "teeth": 25, "pressure_angle": 31.77, "tip_relief": 10, "profile_crowning": 20, "lead_crowning": 12},
    {"module": 2, "teeth": 60, "pressure_angle": 14.5, "addendum": 1.08, "dedendum": 1.08, "internal": True},
    {"module": 0.3, "teeth": 8, "width": 1, "addendum": 0.5, "internal": True},
    {"module": 50, "teeth": 19, "width": 400, "helix_angle": 8},
]


@pytest.mark.parametrize("keys", HARD, ids=str)
def test_gears_that_break_other_generators(keys):
    report, _ = proven(Gear(**{"width": 10} | keys, chord_tolerance=0.05))
    assert value(report, "deviation from the cut form") <= 0.1


def test_a_thousand_teeth():
    gear = Gear(module=1, teeth=1000, width=5)
    # As on a rack: the pitch disc, less each space's clearance strip, plus its two fillets.
    strip = 0.25 * (pi / 2 - 2.25 * tan(radians(20)))
    fillet = 0.38**2 * (tan(radians(35)) - radians(35))
    assert gear.solid().Volume() == pytest.approx(5 * (pi * 500**2 - 1000 * (strip - 2 * fillet)), rel=1e-5)


def rack_tooth(m, shift, helix):
    """A polygon of the cutter tooth above +X, as (height over the rolling line, along it)."""
    alpha = radians(20)
    round_ = 0.38 * m
    center = (1.25 * m - round_) * tan(alpha) + round_ / cos(alpha)
    turns = np.linspace(0, pi / 2 - alpha, 300)
    half = [(-1.25 * m + round_ - round_ * cos(t), pi * m / 4 - center + round_ * sin(t)) for t in turns]
    half.append((1.5 * m, pi * m / 4 + 1.5 * m * tan(alpha)))
    side = [(h, -w) for h, w in reversed(half)] + half
    return shapely.Polygon([(h + shift * m, (w + pi * m / 2) / cos(helix)) for h, w in side])


@pytest.mark.parametrize(("teeth", "shift", "helix"), [(8, 0, 0), (24, 0.3, 25)])
def test_a_polygon_rack_touches_every_point_and_enters_none(teeth, shift, helix):
    m = 2
    z = 3.7
    radius = m * teeth / cos(radians(helix)) / 2
    loop = around_axis(body_of(Gear(module=m, teeth=teeth, width=10, shift=shift, helix_angle=helix)), z, hole=False)
    points = loop.points * np.exp(-1j * z * tan(radians(helix)) / radius)
    below_tip = np.abs(points) < radius + m * (1 + shift) - 1e-6
    points = points[(np.angle(points) > 0) & (np.angle(points) < pi / teeth) & below_tip]
    cutter = rack_tooth(m, shift, radians(helix))
    shapely.prepare(cutter)

    def closest(point, turns):
        seen = point * np.exp(1j * turns)
        seen = shapely.points(seen.real - radius, seen.imag - radius * turns)
        distances = shapely.distance(cutter.exterior, seen) * np.where(shapely.contains(cutter, seen), -1, 1)
        return turns[distances.argmin()], distances.min()

    assert len(points) > 30
    for point in points:
        rough, _ = closest(point, np.linspace(-1.2, 1.2, 1201))
        assert abs(closest(point, rough + np.linspace(-0.002, 0.002, 101))[1]) < 1e-4


def test_tip_root_and_bore_are_true_cylinders_and_the_ends_planes():
    body = body_of(Gear(module=2, teeth=20, width=10, helix_angle=20, bore=10))
    diameters = {round(cylinder.diameter, 4) for cylinder in body.cylinders}
    assert diameters == {10, round(40 / cos(radians(20)) + 4, 4), round(40 / cos(radians(20)) - 5, 4)}
    assert body.flats == pytest.approx([0, 10])


@pytest.mark.parametrize(("hand", "sign"), [("right", 1), ("left", -1)])
def test_placement_and_hand(hand, sign):
    solid = Gear(module=2, teeth=20, width=10, helix_angle=20, hand=hand).solid()
    radius = 20 / cos(radians(20))
    turned = 9.9 * tan(radians(20)) / radius
    near_tip = radius + 1.8
    ahead, behind = ((near_tip * cos(turned / 2), side * near_tip * sin(turned / 2), 4.95) for side in (sign, -sign))
    assert [solid.isInside(point) for point in ((near_tip, 0, 0.01), ahead, behind)] == [True, True, False]
    assert solid.isValid()


def test_a_pair_is_placed_in_phase():
    keys = {"module": 2, "width": 10, "helix_angle": 20, "thinning": 0.05}
    report, _ = proven(design("pair", pinion={"teeth": 17}, wheel={"teeth": 30}, **keys))
    assert value(report, "mesh: backlash") == pytest.approx(0.1 * cos(radians(20)), abs=2e-4)
