"""No face is too small for a CAD importer, and no mesh strays from its solid."""

from math import sqrt

import numpy as np
import pytest
from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox

from geargen import Gear, check
from geargen.metrology import meshing
from tests.helpers import body_of, built, design, failures, measured_as, proven, value, warnings

FILLETED = design("shaft", fillet=2, steps=[{"diameter": 30, "length": 20}, {"diameter": 50, "length": 20}])


@pytest.mark.parametrize(
    "keys",
    [
        {"root_radius": 0.39, "dedendum": 1.4},  # root lands of 2.5 µm
        {"root_radius": 0.39, "dedendum": 1.4, "helix_angle": 20},
        {"root_radius": 0.39, "dedendum": 1.4, "hub": {"diameter": 15, "length": 3}},
    ],
)
def test_narrow_lands_leave_no_slivers(keys):
    gear = Gear(module=0.5, teeth=31, width=4, **keys)
    report, _ = proven(gear)
    shortest = min(edge.Length() for edge in gear.solid().Edges())
    assert shortest >= 0.01
    assert value(report, "shortest edge") == pytest.approx(shortest, rel=0.02)


def test_a_sliver_is_pointed_out():
    right = Gear(module=1, teeth=20, width=4).part("part")
    sheet = measured_as(right, BRepPrimAPI_MakeBox(10, 10, 0.004).Solid())
    found = next(own for own in sheet.checks if own.name == "shortest edge")
    assert (found.status, found.value) == ("warn", pytest.approx(0.004))


def test_what_a_kerf_leaves_in_a_square_corner_is_pointed_out():
    keyed = check(Gear(module=2, teeth=24, width=2, bore=12, keyway=True, kerf=0.4))
    assert "metal left by the kerf" in warnings(keyed)
    assert value(keyed, "metal left by the kerf") == pytest.approx(0.2 * (sqrt(2) - 1), abs=0.001)


@pytest.mark.parametrize(("kerf", "is_too_wide"), [(0.2, False), (0.6, True), (1.0, True)])
def test_so_are_roots_that_it_cannot_reach(kerf, is_too_wide):
    assert bool(warnings(check(Gear(module=0.5, teeth=24, width=2, kerf=kerf)))) == is_too_wide


def off_the_fillet(points):
    """Of the points that lie over the fillet of FILLETED: a torus of radii 17 and 2, at z = 18."""
    radii = np.hypot(points[:, 0], points[:, 1])
    heights = points[:, 2]
    over = (radii < 17) & (heights > 18) & (heights < 20) & (radii > 14)
    assert over.sum() > 100
    return np.abs(np.hypot(radii[over] - 17, heights[over] - 18) - 2).max()


@pytest.mark.parametrize("chord", [0.01, 0.004])
def test_a_fillets_mesh_holds_its_tolerance(chord):
    mesh = body_of(FILLETED).mesh(chord)
    corners = mesh.triangles.points[mesh.triangles.faces]
    weights = np.array([(a, b, 8 - a - b) for a in range(9) for b in range(9 - a)]) / 8
    truth = off_the_fillet((weights @ corners).reshape(-1, 3))
    assert truth <= chord
    assert truth <= mesh.deviation + 1e-4


def test_the_cones_of_bevel_gears_hold_it():
    pair = design("bevel-pair", module=3, width=12, pinion={"teeth": 15}, wheel={"teeth": 24})
    assert value(proven(pair)[0], "meshes, off their solids by") <= 0.01


def test_a_mesh_that_strays_fails(monkeypatch):
    monkeypatch.setattr(meshing, "_FIRST_ASKED", {})
    monkeypatch.setattr(meshing, "_ASKED", 3)
    monkeypatch.setattr(meshing, "_MOST_ROUNDS", 1)
    assert failures(built(FILLETED, ["stl"])[0]) == ["meshes, off their solids by"]
