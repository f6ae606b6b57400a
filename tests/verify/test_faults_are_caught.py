"""Each test exports something wrong on purpose, and measures it against the right sizing."""

from dataclasses import replace
from math import pi

import pytest

from geargen import Gear, load
from geargen.cad.builders import solid_of_part
from geargen.geometry.frames import move, turn
from geargen.metrology.body import Body
from geargen.model.assembly import Assembly, Instance
from geargen.model.figures import reading
from geargen.model.sheet import Sheet
from geargen.verify.meshes import check_reference_meshes
from tests.helpers import body_of, design, failures, measured, measured_as, posed, value

GEAR = Gear(module=2, teeth=24, width=12, helix_angle=15, bore=20, keyway=True)
PAIR = design("pair", module=2, width=10, thinning=0.05, pinion={"teeth": 18}, wheel={"teeth": 25})


def test_the_right_solid_passes():
    assert failures(measured(GEAR.model())) == []


def test_a_flank_5_um_thick():
    thick = replace(GEAR.toothing, tooth=replace(GEAR.tooth, thickness=GEAR.tooth.thickness + 0.005))
    part = GEAR.part("part")
    failed = failures(measured_as(part, solid_of_part(part.with_feature(thick))))
    assert {"span over 3 teeth", "deviation from the cut form", f"over pins Ø{GEAR.pin_diameter:g}"} <= set(failed)


@pytest.mark.parametrize(
    ("change", "failed"),
    [
        ({"hand": "left"}, "hand (1 right, -1 left)"),
        ({"keyway": None}, "keyway width"),
        ({"bore": 20.01}, "bore"),
        ({"teeth": 25}, "tooth count"),
        ({"addendum": 0.999}, "tip diameter"),
        ({"dedendum": 1.251}, "root diameter"),
        ({"root_radius": 0.379}, "deviation from the cut form"),
        ({"helix_angle": 15.01}, "lead"),
        ({"width": 12.001}, "width"),
        ({"bolts": {"circle": 35, "count": 2, "diameter": 2}}, "mass"),
    ],
)
def test_a_wrong_gear(change, failed):
    assert failed in failures(measured(GEAR.model(), GEAR.replace(**change).model()))


def test_a_spur_gear_with_a_slight_helix():
    spur = GEAR.replace(helix_angle=0)
    sheet = measured(spur.model(), spur.replace(helix_angle=0.01).model())
    assert ("helix angle" in failures(sheet), value(sheet, "helix angle")) == (True, pytest.approx(0.01, rel=1e-3))


def test_a_run_out_with_too_few_grooves():
    right = Gear(module=2, teeth=12, width=8, shaft={"diameter": 22, "above": 20})
    assert "run-out above: grooves" in failures(measured(right.model(), right.replace(teeth=11).model()))


def test_a_mesh_with_a_hole_in_it(monkeypatch):
    body = body_of(Gear(module=2, teeth=12, width=4))
    whole = body.triangles(0.1)
    monkeypatch.setattr(Body, "triangles", lambda *_: replace(whole, faces=whole.faces[1:]))
    sheet = Sheet()
    check_reference_meshes({"gear": body}, 0.1, sheet)
    assert (failures(sheet), value(sheet, "open edges in the meshes")) == (["open edges in the meshes"], 3)


def test_an_inside_out_solid():
    part = GEAR.part("part")
    assert "valid closed solids" in failures(measured_as(part, solid_of_part(part).Reversed()))


@pytest.mark.parametrize(
    ("change", "failed"),
    [
        ({"hand": "left"}, "thread hand (1 right, -1 left)"),
        ({"allowance": 0.1}, "thread pitch diameter"),
        ({"thread": "Tr20x8(P4)"}, "thread lead"),
        ({"thread": "Tr20x3"}, "thread minor diameter"),
        ({"chamfer": 1}, "mass"),
    ],
)
def test_a_wrong_thread(change, failed):
    screw = design("screw", thread="Tr20x4", length=14)
    assert failed in failures(measured(screw.model(), screw.replace(**change).model()))


def test_a_thread_that_starts_at_another_angle():
    screw = design("screw", thread="Tr20x4", length=14)
    sheet = measured_as(screw.part("part"), screw.solid().rotate((0, 0, 0), (0, 0, 1), 9).wrapped)
    assert "thread flanks, off their place by" in failures(sheet)
    assert value(sheet, "thread flanks, off their place by") == pytest.approx(4 * 9 / 360, abs=1e-4)


def test_a_gear_half_a_pitch_out_of_phase():
    wrong = posed(PAIR.model(), wheel=turn(pi / 25))
    assert {"mesh: backlash", "overlapping parts"} <= set(failures(measured(wrong)))


def test_a_phase_error_of_10_um():
    assert failures(measured(posed(PAIR.model(), wheel=turn(0.01 / 25)))) == ["mesh: backlash"]


def test_a_part_out_of_place():
    failed = failures(measured(PAIR.model(), posed(PAIR.model(), wheel=move(0.01, 0.01))))
    assert {"parts in their places", "mesh: centre distance"} <= set(failed)


def test_a_nut_out_of_phase_with_its_screw():
    nut, screw = (design(kind, thread="Tr20x4", length=12) for kind in ("nut", "screw"))
    model = Assembly(
        instances=[Instance("nut", nut.part("nut")), Instance("screw", screw.part("screw"))],
        joints=[nut.joint("fit", "nut", "screw")],
    )
    assert failures(measured(model)) == []
    assert "fit: gap on the lower flank" in failures(measured(posed(model, screw=turn(0.01))))
    assert "overlapping parts" in failures(measured(posed(model, screw=turn(pi))))


@pytest.mark.parametrize(
    ("name", "change", "failed"),
    [
        ("platen", {"bar_spacing": 480.01}, "tie-bar bore Ø76, in place"),
        ("platen", {"pocket_depth": 149}, "mass"),
        ("platen", {"width": 702}, "size along x"),
        ("shaft", {"steps.1.keyway": False}, "key seat at 20, width"),
        ("shaft", {"steps.3.diameter": 33.99}, "diameter of step 3"),
        ("shaft", {"steps.4.ring_at": 42}, "ring groove at 130, off its place by"),
    ],
)
def test_a_wrong_body(name, change, failed):
    right, wrong = (load(name, {"name": "part"} | keys).model() for keys in ({}, change))
    assert failed in failures(measured(right, wrong))


@pytest.mark.parametrize("key_length", [22, 50, 63, 70, 80])
def test_a_section_through_a_key_seats_round_end_is_no_false_alarm(key_length):
    steps = [{"diameter": 66, "length": 120, "keyway": True, "key_length": key_length}] * 2
    assert failures(measured(design("shaft", steps=steps).model())) == []


@pytest.mark.parametrize(
    ("right", "wrong", "name"),
    [
        (GEAR, GEAR.replace(bore=0, keyway=None), "bore"),
        (GEAR, GEAR.replace(keyway=None), "keyway width"),
        (GEAR, GEAR.replace(width=3), "tooth count"),
        (load("shaft", {"name": "part"}), design("shaft", steps=[{"diameter": 24, "length": 9}]), "diameter of step 2"),
        (
            load("shaft", {"name": "part"}),
            load("shaft", {"name": "part", "steps.1.keyway": False}),
            "key seat at 20, depth",
        ),
        (
            design("nut", thread="Tr20x4", length=12),
            design("screw", thread="Tr20x4", length=12),
            "thread major diameter",
        ),
    ],
)
def test_a_gauge_that_finds_nothing_gives_no_number(right, wrong, name):
    found = next(check for check in measured(right.model(), wrong.model()).checks if check.name == name)
    assert (found.status, found.value, reading(found)) == ("fail", None, "not found")
    assert "did not find" in found.advice
