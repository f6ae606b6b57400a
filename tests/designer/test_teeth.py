"""The flat teeth of the designer stand and roll as the real ones do."""

import numpy as np
import pytest
import shapely

from geargen import check, load
from geargen.designer.teeth import teeth_in_mesh


def line_of(side, pitches):
    """Its outline after rolling, as the page places it."""
    period = np.array(side["period"]) @ [1, 1j]
    steps = (np.arange(side["count"]) - side["count"] // 2 + side["phase"] - side["rolls"] * pitches) * side["pitch"]
    points = np.outer(np.exp(1j * steps), period) if side["radius"] else np.add.outer(-steps, period)
    return shapely.LineString(np.c_[points.real.ravel(), points.imag.ravel() + side["centre"]])


def gaps(mesh):
    return [
        shapely.distance(*(line_of(side, pitches) for side in mesh["sides"])) for pitches in (-1, -0.63, 0, 0.29, 0.8)
    ]


@pytest.mark.parametrize(
    ("template", "changes"),
    [
        ("pair", {}),
        ("pair", {"wheel.teeth": 60, "wheel.internal": True, "wheel.bore": None, "wheel.keyway": None}),
        ("rack", {"helix_angle": 0}),
        ("bevel-pair", {}),
        ("worm-pair", {}),
    ],
)
def test_each_flank_keeps_half_the_backlash_while_it_rolls(template, changes):
    item = load(template, changes)
    (mesh,) = teeth_in_mesh(item.modelled)
    assert gaps(mesh) == pytest.approx([check(item).results["backlash"] / 2] * 5, abs=0.012)


def test_helical_teeth_clear_each_other_in_their_section():
    (mesh,) = teeth_in_mesh(load("rack").modelled)
    assert all(0.025 < gap < 0.05 for gap in gaps(mesh))


def test_teeth_that_jam_are_drawn_so():
    (mesh,) = teeth_in_mesh(load("pair", {"center_distance": 84}).modelled)
    assert gaps(mesh) == [0] * 5


def test_each_different_mesh_and_each_lone_toothing_is_offered():
    def titles(name):
        return [mesh["title"].split(",")[0] for mesh in teeth_in_mesh(load(name).modelled)]

    assert [sorted(title.split(" and ")) for title in titles("planetary")] == [["planet", "sun"], ["planet", "ring"]]
    assert (len(titles("pulley")), titles("shaft")) == (1, [])
