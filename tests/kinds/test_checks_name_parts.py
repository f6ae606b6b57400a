"""Each check of an assembly names the parts that it is about, so that a report can show them."""

import re
from functools import cache

import pytest

from geargen.geometry.frames import move
from geargen.kinds.catalog import load, template_names
from tests.helpers import built, design, measured, posed

# The checks that are about a machine as a whole. Those that count faults name parts only where they find any.
WHOLE_MACHINE = re.compile(
    "parts that are not held|parts that no step fits|tapped holes that break out|breaks in the path of the .*"
    "|stroke time|torque safety|moving mass|output torque|ratio|platen stroke against the given one"
)
WHOLE_FILE = re.compile(
    "files: .*|parts in their places|overlapping parts|assembly steps that are blocked|open edges in the meshes"
)
LOAD = {"torque": 5, "speed": 300}
VARIANTS = [
    ("belt-drive", {"housing": False}),
    ("train", {"housing": False}),
    ("planetary", {"housing": False}),
    ("planetary", {"planet": {"teeth": 18, "bore": 10}, "sun": 30, "ring": 66, "ratio": None}),
    ("pair", {"kerf": 3}),
    ("shaft", {"fittings": True}),
    ("mold-adjust-285t", {"nuts.relieved": False}),
    ("toggle-clamp", {"most_crosshead_force": 1e6}),
]


@cache
def template(name):
    return load(name)


def assert_names_parts(model, checks):
    known = {each.name for each in (*model.instances, *model.parts)}
    assert {name for check in checks for name in check.parts} - known == set()
    if model.has_several_instances:
        without = [check.name for check in checks if not check.parts]
        assert [name for name in without if not (WHOLE_MACHINE.fullmatch(name) or WHOLE_FILE.fullmatch(name))] == []


def parts_of(checks, name):
    return next(list(check.parts) for check in checks if check.name == name)


@pytest.mark.parametrize("name", template_names())
def test_the_checks_of_a_template_name_parts_of_its_model(name):
    assert_names_parts(template(name).modelled, template(name).sized().checks)


@pytest.mark.parametrize(("name", "changes"), VARIANTS)
def test_they_do_so_with_other_keys(name, changes):
    item = load(name, changes)
    assert_names_parts(item.modelled, item.sized().checks)


@pytest.mark.parametrize(
    ("name", "check", "parts"),
    [
        ("pair", "backlash", ["pinion", "wheel"]),
        ("pair", "wheel: bending safety", ["wheel"]),
        ("planetary", "planet-ring ring: pitting safety", ["ring"]),
        ("planetary", "sun shaft key 2: length", ["sun-shaft-key-2", "sun-shaft"]),
        ("planetary", "output shaft: stress in the housing's boss", ["output-cover"]),
        ("train", "shaft-2 bearing 1: static safety", ["shaft-2-bearing-1", "shaft-2"]),
        ("robot-wrist", "bevel wheel: bending safety at the peak torque", ["bevel-wheel"]),
        ("robot-wrist", "belt guard screws: preload", ["belt-guard", "housing"]),
        ("mold-adjust-285t", "mesh E-C c: bending safety", ["gear-C"]),
        ("toggle-clamp", "main pins: bush pressure", ["link-bush"]),
    ],
)
def test_a_check_names_its_own_part_or_joint(name, check, parts):
    assert parts_of(template(name).sized().checks, check) == parts


def test_a_sun_that_is_larger_than_its_planets_keeps_its_own_rating():
    checks = design("planetary", module=2, width=20, sun=30, planet=18, ring=66, load=LOAD).sized().checks
    assert parts_of(checks, "sun-planet sun: bending safety") == ["sun"]


def test_measured_checks_name_their_part_or_joint():
    pair = design("pair", module=2, width=10, pinion={"teeth": 17}, wheel={"teeth": 23})
    checks = built(pair, ("step", "stl", "dxf", "pdf"))[0].checks
    assert_names_parts(pair.modelled, checks)
    assert parts_of(checks, "wheel: mass") == ["wheel"]
    assert parts_of(checks, "drawing of pinion: sizes and places on no sheet") == ["pinion"]
    assert {tuple(check.parts) for check in checks if check.stage == "measured"} >= {("pinion", "wheel")}


def test_an_overlap_names_the_parts_that_collide():
    model = design("pair", module=2, width=10, pinion={"teeth": 17}, wheel={"teeth": 23}).modelled
    checks = measured(posed(model, wheel=move(2))).checks
    assert sorted(parts_of(checks, "overlapping parts")) == ["pinion", "wheel"]
