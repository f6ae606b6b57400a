"""Datums, geometric tolerances and limits of thickness follow from the joints."""

from dataclasses import replace
from functools import cache

import pytest

from geargen import check, load
from geargen.geometry.flats import Flat
from geargen.geometry.teeth.mesh import Mesh
from geargen.model.fits import clearances
from geargen.model.joints import CylindricalFit, ToothContact
from geargen.model.tolerancing.demands import seat_length
from geargen.model.tolerancing.specify import specifications
from geargen.model.tolerancing.teeth import ToothLimits
from tests.helpers import design


@cache
def specified(name):
    return specifications(load(name).modelled)


def pair(wheel=None, **more):
    return design("pair", module=2, width=20, pinion={"teeth": 19, "shift": 0.3}, wheel=wheel or {"teeth": 47}, **more)


@pytest.mark.parametrize("more", [{}, {"helix_angle": 25}, {"wheel": {"teeth": 60, "internal": True}}, {"accuracy": 4}])
def test_the_limits_of_backlash_are_those_of_the_extreme_gears(more):
    item = pair(backlash=0.1, **more)
    model = item.modelled
    (row,) = check(item).joints
    limits = ToothLimits(model)

    def backlash(end, step):
        teeth = []
        for part in model.parts:
            tooth = part.feature("teeth").tooth
            allowance = limits.allowances(part.name, part.feature("teeth"))[end]
            teeth.append(replace(tooth, thickness=tooth.thickness + tooth.sign * allowance))
        return Mesh(*teeth, row["center_distance"] + teeth[1].sign * step * row["distance_tolerance"], 20).backlash

    assert row["least_backlash"] == pytest.approx(backlash(1, -1), abs=5e-5)
    assert row["greatest_backlash"] == pytest.approx(backlash(0, 1), abs=5e-5)
    assert 0.1 <= row["least_backlash"] < 0.102


def test_a_mesh_without_backlash_is_drawn_with_the_usual():
    """ISO/TR 10064-2 recommends 2/3 (0.06 + 0.0005 a + 0.03 m)."""
    (row,) = check(pair()).joints
    assert row["backlash"] == pytest.approx(0, abs=1e-6)
    assert row["least_backlash"] == pytest.approx(2 / 3 * (0.06 + 0.0005 * row["center_distance"] + 0.06), abs=2e-3)


@pytest.mark.parametrize("name", ["mold-adjust-285t", "robot-wrist", "worm-pair", "crossed-pair", "rack", "pm-die-24t"])
def test_no_mesh_made_to_the_drawings_has_less_backlash_than_its_design(name):
    model = load(name).modelled
    meshes = ToothLimits(model).meshes
    assert len(meshes) == sum(isinstance(joint, ToothContact) for joint in model.joints) > 0
    assert all(joint.backlash - 1e-9 <= limits.least < limits.greatest for joint, limits in meshes.items())


def test_a_shaft_is_held_about_the_journals_that_it_runs_on():
    shaft = specified("mold-adjust-285t")["shaft"]
    assert shaft.datums == {"A": "step 1", "B": "step 5"}
    assert str(shaft.of("step 2").tolerance) == "run-out 0.015 to A-B"  # IT6 is 19 µm at Ø55
    assert shaft.of(Flat(2, 95, -1)).tolerance.kind == "run-out"
    assert shaft.of("step 3").tolerance is None


def test_a_bracket_stands_on_its_foot_and_is_located_by_its_bores():
    bracket = specified("mold-adjust-285t")["bracket"]
    assert bracket.datums == {"A": Flat(2, 0, -1), "B": "bush seat", "C": "motor hole"}
    kinds = [bracket.of(target).tolerance.kind for target in bracket.datums.values()]
    assert kinds == ["flatness", "squareness", "position"]
    # An M12 has 1.5 of play in its Ø13.5 hole, and the thread under it needs half.
    assert 0.5 < bracket.of("bracket hole").tolerance.value <= 0.75
    assert bracket.of("dowel hole").remark == "ream together with platen"


def test_the_bores_of_a_mesh_keep_its_centre_distance_within_its_limits():
    found = specified("mold-adjust-285t")
    (mate,) = found["gear-E"].mates
    assert found["bracket"].of("motor hole").tolerance.value <= mate.limits.distance_tolerance


def test_a_seal_runs_on_a_ground_journal():
    journal = specified("robot-wrist")["input-shaft"].of("step 2")
    assert (journal.roughness, journal.remark) == (0.4, "plunge-grind, no lead")


def test_a_length_between_seats_can_only_add_play():
    metal = seat_length(Flat(2, 0, -1), Flat(2, 30, 1))
    room = seat_length(Flat(2, 0, 1), Flat(2, 30, -1))
    assert (metal.deviations, room.deviations) == ((-0.1, 0), (0, 0.1))


@pytest.mark.parametrize("name", ["mold-adjust-285t", "robot-wrist", "toggle-clamp"])
def test_a_loose_hole_never_binds_within_its_limits(name):
    model = load(name).modelled
    loose = [
        joint for joint in model.joints if isinstance(joint, CylindricalFit) and joint.purpose in ("loose", "clearance")
    ]
    made = [joint for joint in loose if model.instance(joint.second.instance).part.made]
    assert made
    assert all(clearances(*(each.diameter for each in model.round_features(joint)))[0] > 0 for joint in made)
