"""The 285 t drive against the recomputed figures of its design report."""

from dataclasses import replace
from io import BytesIO
from math import tau

import numpy as np
import pytest
import trimesh

from geargen import DesignError, check, load
from geargen.cad.builders import solid_of_part
from geargen.geometry.frames import move
from geargen.metrology.overlap import OverlapGauge
from geargen.metrology.step_reader import read_step
from geargen.model.held import Mobility
from geargen.model.sheet import Sheet
from geargen.verify.steps import steps_check
from tests.helpers import blame, failures, last_digit, measured_as, proven, template, value, warnings
from tests.samples import without

NAME = "mold-adjust-285t"
KGF = 9.80665
SMALL = {
    "clamp_force": "120 tf", "stroke": 60, "stroke_time": 3, "moving_mass": 1100, "chord_tolerance": 0.08,
    "gears": {"teeth": {"a": 38, "b": 161, "c": 48, "d": 28, "e": 20}, "module": 3.5, "width": 40, "least_rim": 14},
    "tie_bars": {"thread": "Tr75x6", "spacing": 493, "hand": "left"}, "nuts": {"length": 60, "relieved": False},
    "motor": {"speed": 85, "power": 0.4, "shaft": 22, "torque": 40},
    "platen": {"width": 700, "height": 690, "thickness": 260, "opening": 150, "pocket_depth": 120},
}  # fmt: skip


def sized(**changes):
    return check(load(NAME, changes))


def test_sizing():
    report = sized()
    found = report.results
    assert (found["ratio"], found["stroke_time"], found["motor_ratio"]) == (
        last_digit("3.3333"),
        last_digit("3.4188"),
        25,
    )
    assert [found["gears"][k]["tip_diameter"] for k in "abcde"] == [189, 846, 252, 171, 90]
    spans = [("62.3017", 5), ("284.0568", 21), ("76.4686", 6), ("48.7650", 4), ("21.0613", 2)]
    assert [(found["gears"][k]["span"], found["gears"][k]["span_teeth"]) for k in "abcde"] == [
        (last_digit(s), k) for s, k in spans
    ]
    mesh = {
        "center_distance": "509.1169",
        "working_pressure_angle": "20.1899",
        "backlash": "0.4239",
        "contact_ratio": "1.6751",
    }
    mesh["shift_sum_without_backlash"] = "0.1377"
    assert {name: found["meshes"]["ab"][name] for name in mesh} == {
        name: last_digit(text) for name, text in mesh.items()
    }
    key = found["motor_key"]
    assert [key[name] for name in ("torque", "shear_length", "crushing_length", "length")] == [
        *map(last_digit, ("110.184", "22.945", "26.223")),
        36,
    ]
    assert (found["bar_stress"], found["bar_root_stress"]) == (last_digit("73.5"), last_digit("83.9"))
    assert (found["gears"]["e"]["rim"], found["gears"]["e"]["rim_under_keyway"]) == (
        last_digit("20.9"),
        last_digit("17.6"),
    )
    assert found["platen"]["mass"] == pytest.approx(2233.03, rel=0.03)
    assert (failures(report), warnings(report)) == ([], ["gear E: rim under the keyway"])


def test_contact_ratios_at_the_standard_distance():
    meshes = sized(**{"gears.backlash": 0}).results["meshes"]
    assert (meshes["db"]["contact_ratio"], meshes["ec"]["contact_ratio"]) == (
        last_digit("1.7998"),
        last_digit("1.6488"),
    )


def test_the_whole_weight_on_the_nuts_fails():
    report = sized(incline=90)
    assert report.results["thread_torque"] / KGF == last_digit("33.48")
    assert "torque safety" in failures(report)


def test_a_smaller_d_is_too_slow():
    report = sized(**{"gears.teeth.d": 28})
    assert (report.results["ratio"], report.results["stroke_time"]) == (last_digit("4.2857"), last_digit("4.3956"))
    assert "stroke time" in failures(report)


def test_the_production_gear_set():
    teeth = {"a": 42, "b": 184, "c": 52, "d": 24, "e": 20}
    found = sized(**{"gears.teeth": teeth, "gears.motor_module": 3.5}).results
    assert (found["ratio"], found["stroke_time"]) == (last_digit("4.55"), last_digit("4.667"))


@pytest.mark.parametrize(
    ("changes", "failed"),
    [
        ({"motor.speed": 400}, "motor speed"),
        ({"motor.torque": 100}, "motor torque"),
        ({"friction.thread": 0.01}, "thread self-locks: lead angle"),
        ({"clamp_force": "1100 tf"}, "bar stress at the thread's root"),
        ({"clamp_force": "1500 tf"}, "thread pressure"),
        ({"clamp_force": "1500 tf"}, "thread shear"),
        ({"clamp_force": "450 tf"}, "pressure on the nut's face"),
        ({"gears.least_rim": 22}, "gear E: rim"),
        ({"gears.teeth.b": 187}, "mesh A-B: backlash"),
        ({"gears.motor_width": 20}, "motor key: length"),
        ({"gears.motor_width": 20}, "mesh E-C c: pitting safety"),
        ({"shaft_diameter": 25}, "shaft key 1: length"),
        ({"gears.teeth.c": 120}, "room between C or D and the retainers"),
        ({"platen.height": 1200}, "room for the motor above the platen"),
    ],
)
def test_each_check_can_fail(changes, failed):
    assert failed in failures(sized(**changes))


STRONG = {"motor.catalogue": [{"ratio": 25, "torque": 1e5, "speed": 2000}], "motor.torque": 3000}
NAMED = {"motor": {"name": "PF28-0750-25S", "speed": 65}, "gears.pinion_hub": True}


@pytest.mark.parametrize(
    ("changes", "objections"),
    [
        ({"motor.power": 0.02}, ["motor power that its torque and speed need"]),
        (
            {"clamp_force": 27_958_500},
            ["bar stress at the thread's root", "bar fatigue", "pressure on the thrust washers", "platen: deflection"],
        ),
        ({"moving_mass": 27_725}, ["torque safety"]),
        ({"platen.thickness": 60, "platen.pocket_depth": 0}, ["platen: bending stress along x", "platen: deflection"]),
        ({"platen.lugs.pin_diameter": 7}, ["platen: pin pressure in the lugs"]),
        ({"tie_bars.thread": "Tr11x2"}, ["bar stress at the thread's root"]),
        ({"nuts.length": 13.2, "gears.width": 10, "nuts.relieved": False}, ["thread pressure", "mesh D-B d: pitting"]),
        ({"gears.ring_rim": 4}, ["gear B: stress in the rim", "gear B: deflection of the rim"]),
        ({"shaft_diameter": 15}, ["shaft: diameter where it is most used", "shaft bush 1: pressure"]),
        (
            {"motor.shaft": 6.5},
            ["motor shaft: diameter", "bracket motor screws: preload"],
        ),
        (STRONG | {"motor.speed": 2000}, ["shaft bush 1: pressure × speed", "roller: contact pressure on gear B"]),
        (
            STRONG | {"motor.torque": 1e5, "gears.width": 130},
            ["stud: bending stress", "stud: pressure in the platen", "stud: deflection", "stress in the walls"],
        ),
        (STRONG | {"gears.motor_width": 900}, ["bracket: deflection of the walls", "stress in the motor's plate"]),
        (NAMED, ["motor shaft: radial load"]),
        ({"gears.teeth.c": 20, "gears.teeth.d": 60}, ["the motor's flange and the bush", "between D and the cap on E"]),
        (
            {"gears.teeth.c": 140, "platen.opening": 700},
            ["the bracket and the rollers", "studs and the platen's opening"],
        ),
    ],
)
def test_nonsense_is_stopped_and_the_part_is_named(changes, objections):
    report = sized(**changes)
    found = failures(report) + warnings(report)
    assert (report.ok, [each for each in objections if not any(each in name for name in found)]) == (False, [])


def test_a_named_motor_must_agree_with_its_keys():
    with pytest.raises(DesignError, match=r"motor.power = 0.4 differs from the 0.75 of PF28-0750-25S"):
        load(NAME, NAMED | {"motor.power": 0.4})


def test_it_is_held_keeps_one_motion_and_carries_the_clamp_force():
    model = load(NAME).model()
    assert Mobility(model).motions(is_driven=True).shape[1] == 1
    assert sized().results["path_of_clamp_force"] == ["platen", "thrust-washer-1", "gear-A-1", "tie-bar-1"]
    circlip = next(each.name for each in model.instances if each.name.startswith("ring-"))
    assert Mobility(without(model, circlip)).loose_parts()["roller-flange-1"] == "slide along Z"
    cap_screw = next(
        joint.second.instance for joint in model.joints if joint.title.startswith("screw head of pinion-cap")
    )
    assert "gear-E" in Mobility(without(model, cap_screw)).loose_parts()


def test_a_wide_bore_gets_a_guide_bush():
    report = sized(**{"platen.bar_bore": 125})
    assert (report.ok, "guide-bush-4" in report.assembly_steps[-1]["onto"]) == (True, True)


def test_a_120_t_machine_passes():
    report = sized(**SMALL)
    assert failures(report) == []
    assert report.results["stroke_time"] == pytest.approx(60 / 6 * (48 / 20 * 38 / 28) / 85)


@pytest.mark.thorough
def test_the_smallest_duty_builds():
    duty = {"clamp_force": 5e5, "stroke": 20, "stroke_time": 0.5, "moving_mass": 400, "tie_bars.spacing": 320}
    report, _ = proven(load("mold-adjust-duty", duty | {"chord_tolerance": 0.1}), ["step"])
    assert failures(report) == []


def test_a_retainer_that_a_far_larger_circle_cuts_is_no_false_alarm():
    drive = load("mold-adjust-285t", {"platen.boss_diameter": 161, "gears.teeth.c": 56})
    retainer = next(part for part in drive.model().parts if part.name == "retainer")
    assert failures(measured_as(retainer, solid_of_part(retainer))) == []


def test_the_drive_is_built_measured_and_stays_clear_through_its_stroke():
    report, files = template(NAME, "step", "stl", "html")
    assert failures(report) == []
    assert value(report, "mesh A3-B: backlash") == last_digit("0.4239")
    assert value(report, "platen: mass", "measured") == pytest.approx(2233.03, rel=0.03)
    assert len(files["report.html"]) < 15e6
    assert trimesh.load(BytesIO(files["parts/gear-A.stl"]), "stl").is_watertight
    found = {item.name: item for item in read_step(files[f"{NAME}.step"])}
    assert len({found[f"gear-A-{n}"].placed.body for n in (1, 2, 3, 4)}) == 1
    model = load(NAME).model()
    gauge = OverlapGauge(0.05)
    meshes = {name: item.placed.body.triangles(0.05) for name, item in found.items()}
    for share in (0.41, 1.0):
        assert list(gauge.overlaps([(p.name, meshes[p.name], p.pose(share)) for p in model.instances])) == []
    sunk = [(p.name, meshes[p.name], move(z=-0.5 * (p.name == "gear-A-2")) @ p.pose(0)) for p in model.instances]
    assert {frozenset(hit[:2]) for hit in gauge.overlaps(sunk)} == {
        frozenset(("gear-A-2", n)) for n in ("tie-bar-2", "thrust-washer-2")
    }
    # With the bridge on first, the shaft has no way in.
    closed = [replace(step, onto=(*step.onto, "bridge")) for step in model.steps if step.parts[0] == "shaft"]
    sheet = Sheet()
    steps_check(replace(model, steps=closed), {p.name: (meshes[p.name], p.frame) for p in model.instances}, 0.05)(sheet)
    assert "shaft cannot get past bridge" in blame(sheet)


def test_motion():
    model = load(NAME).model()
    poses = {instance.name: instance.pose for instance in model.instances}
    assert model.duration / 60 == last_digit("3.4188")
    assert poses["platen"](1)[2, 3] - poses["platen"](0)[2, 3] == pytest.approx(400)
    assert poses["tie-bar-1"](1) == pytest.approx(poses["tie-bar-1"](0))

    def rpm(name):
        step = poses[name](1e-4)[:2, :2] @ poses[name](0)[:2, :2].T
        return np.arctan2(step[1, 0], step[0, 0]) / tau / (1e-4 * model.duration / 60)

    assert [rpm(f"gear-{k}") for k in ("E", "C", "B", "A-4")] == pytest.approx([-65, 65 / 3, -65 / 3 * 36 / 186, 19.5])
    assert poses["gear-A-1"](6 / 400) == pytest.approx(move(z=6) @ poses["gear-A-1"](0))
