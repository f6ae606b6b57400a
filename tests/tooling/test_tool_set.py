"""The tools around the cavity: their strength by closed forms, their solids, their motion and their warnings."""

from dataclasses import replace
from functools import cache
from math import pi, sqrt

import numpy as np
import pytest
import shapely

from geargen import DesignError, check, load
from geargen.cad.builders import solid_of_part
from geargen.model.held import Mobility
from geargen.model.joints import ToothedGuide
from geargen.parts.tooling.cycle import EJECTED, FILLED
from geargen.rating.shrink_rings import CompoundCylinder
from geargen.standards.materials import MaterialKeys
from tests.helpers import design, failures, last_digit, measured_as, proven_model, value, warnings

GEAR = {"module": 2, "teeth": 12, "width": 5, "bore": 6, "shift": 0.3}
PARTS = {
    "helical hub": GEAR | {"helix_angle": 10, "hub": {"diameter": 13, "length": 4}},
    "keyed flange": GEAR | {"bore": 8, "keyway": True, "hub": {"diameter": 36, "length": 3}},
    "helical flange": GEAR | {"helix_angle": 8, "hand": "left", "bore": 0, "hub": {"diameter": 36, "length": 3}},
    "helical ring": {"module": 2, "teeth": 24, "width": 4, "internal": True, "helix_angle": 6, "shift": 0.4},
}
GROWTH = {"method": "growth", "radial_springback": 0.25}
FILL_RATIO = 6900 / 3150


def die(gear=GEAR, **tooling):
    return design("die", gear=gear, correction=GROWTH, tooling=tooling)


@cache
def tool_set(name):
    return die(PARTS[name])


def polygon_of(outline):
    points = outline.points(60)
    return shapely.Polygon(np.column_stack([points.real, points.imag]))


def test_lames_equations_on_a_worked_example():
    steel = MaterialKeys(name="SKD61")
    cylinder = CompoundCylinder(bore=36, joint=72, outside=144, insert=MaterialKeys(name="carbide"), ring=steel)
    interference = 0.002 * 72
    assert cylinder.joint_pressure(interference) == last_digit("168.6")
    assert cylinder.hoop_stress(interference) == last_digit("-449.7")
    assert cylinder.ring_hoop_stress(interference) == last_digit("281.1")
    assert 1000 * cylinder.bore_closure(interference) == last_digit("27.9")
    # Two rings of one steel, with no interference, are one thick cylinder.
    assert replace(cylinder, insert=steel).hoop_stress(0, 300) == pytest.approx(
        300 * (144**2 + 36**2) / (144**2 - 36**2)
    )


@pytest.mark.parametrize("pressure", [300, 600, 850])
def test_carbide_is_never_in_tension(pressure):
    report = check(die(die_material="carbide", pressure=pressure))
    ring = report.results["shrink_ring"]
    a, b, c = report.results["cavity"]["tip_diameter"] / 2, ring["insert_diameter"] / 2, ring["outer_diameter"] / 2
    fit = next(joint for joint in report.joints if joint["parts"] == ["shrink-ring", "die"] and "fit" in joint)
    # Both bodies' displacements u = A r + B / r, solved from their four conditions at the loosest fit of the drawings.

    def stress(modulus, ratio, r, side):
        return [modulus / (1 - ratio), side * modulus / (1 + ratio) / r**2]

    rows = [
        [*stress(580e3, 0.22, a, -1), 0, 0],
        [0, 0, *stress(210e3, 0.3, c, -1)],
        [*stress(580e3, 0.22, b, -1), *np.negative(stress(210e3, 0.3, b, -1))],
        [-b, -1 / b, b, 1 / b],
    ]
    constants = np.linalg.solve(rows, [-0.6 * pressure, 0, 0, -fit["greatest_clearance"] / 2])
    hoop = np.dot(stress(580e3, 0.22, a, 1), constants[:2])
    assert hoop == pytest.approx(ring["hoop_stress"], abs=0.01)
    assert -15 < hoop <= 0
    assert failures(report) == []


@pytest.mark.parametrize("material", ["SKD11", "carbide"])
def test_a_thin_wall_at_a_high_pressure_fails(material):
    keys = {"tooling.pressure": 850, "tooling.die_material": material}
    assert check(load("pm-die-24t", keys)).ok
    assert "shrink ring: stress" in failures(check(load("pm-die-24t", keys | {"tooling.die_diameter": 27.38 + 6})))


@pytest.mark.parametrize(
    ("gear", "tooling", "name"),
    [
        ({}, {"die_diameter": 40}, "shrink ring: tension in the die"),
        ({}, {"die_material": {"name": "carbide", "yield_strength": 600}}, "shrink ring: compression in the die"),
        ({}, {"press_capacity": "20 tf"}, "press force"),
        ({}, {"press_stroke": 25}, "press stroke"),
        ({}, {"press_fill_depth": 10}, "depth of fill"),
        ({"bore": 1}, {}, "core-rod: stress"),
        ({"bore": 1.5}, {}, "core-rod: buckling safety"),
        ({"bore": 0, "hub": {"diameter": 2, "length": 4}}, {}, "lower-punch-2: buckling safety"),
        ({"module": 5, "teeth": 30, "helix_angle": 10}, {}, "upper-punch: static safety of the bearing"),
    ],
)
def test_what_would_break_fails(gear, tooling, name):
    assert failures(check(die(press_capacity="40 tf", press_stroke=100, press_fill_depth=50))) == []
    assert name in failures(check(die(GEAR | gear, **tooling)))


@pytest.mark.parametrize(
    ("gear", "tooling", "name"),
    [
        ({"width": 110}, {}, "height over wall"),
        ({"bore": 33}, {}, "wall of the punch"),
        ({"hub": {"diameter": 33, "length": 3}}, {}, "teeth: wall of the punch"),
        ({"helix_angle": 35}, {}, "helix angle for pressing"),
        ({"tip_radius": 0}, {}, "radius of the sharpest corner"),
        ({"tip_radius": 0.15, "helix_angle": 10}, {}, "radius of the sharpest corner"),
        ({"hub": {"diameter": 47, "length": 2}}, {"clearance": 0.06}, "lower-punch: hoop stress"),
        ({"keyway": True}, {}, "radius of the sharpest corner"),
        ({"tip_radius": 0}, {}, "wire: metal left in the corners"),
        ({}, {"pressure": 1000, "radial_share": 1, "die_material": "carbide"}, "shrink ring: heat"),
    ],
)
def test_what_is_hard_to_make_is_warned_of(gear, tooling, name):
    easy = {"module": 2, "teeth": 20, "width": 8, "bore": 10, "tip_radius": 0.38}
    assert warnings(check(die(easy))) == ["sizes that may leave their limits"]
    assert name in warnings(check(die(easy | gear, **tooling)))


def test_the_core_rods_stress_and_buckling_by_hand():
    item = die()
    rod = check(item).results["core_rod"]
    diameter = 6 / 1.0025
    friction = 0.1 * 0.6 * 600 * pi * diameter * 5 / 1.0025
    assert rod["stress"] == pytest.approx(friction / (pi / 4 * diameter**2), rel=3e-3)
    model = item.modelled
    free = model.instance("lower-punch").frame[2, 3] - model.instance("core-clamp").frame[2, 3]
    assert rod["slenderness"] == pytest.approx(0.7 * free / (diameter / 4))
    johnson = 1650 - (1650 * rod["slenderness"] / (2 * pi)) ** 2 / 210e3
    assert rod["buckling_safety"] == pytest.approx(johnson / (rod["stress"] / 2))


def test_the_wire_leaves_in_a_corner_what_its_radius_says():
    item = die({"module": 2, "teeth": 40, "width": 5}, wire_diameter=0.25, wire_gap=0.025)
    tooth = item.corrected.cavity
    # The flank meets the tip circle at 90° and the pressure angle there.
    half_corner = (pi / 2 + np.arccos(2 * tooth.base_radius / tooth.tip_diameter)) / 2
    assert check(item).results["wire"]["metal_left"] == pytest.approx(0.15 * (1 / np.sin(half_corner) - 1), abs=1e-3)
    assert check(die(GEAR | {"teeth": 30, "tip_radius": 0.4})).results["wire"]["diameter"] >= 0.15
    assert "wire" not in check(die(GEAR | {"helix_angle": 10})).results


@pytest.mark.parametrize(
    "gear", [GEAR, GEAR | {"shift": 0.75}, {"module": 1, "teeth": 30, "width": 4, "internal": True}]
)
def test_the_electrodes_and_the_punches_keep_their_gaps(gear):
    parts = {part.name: part for part in die(gear, roughing_gap=0.12).modelled.parts}
    hole, inner = ("upper-punch", "core-rod") if gear.get("internal") else ("die", "upper-punch")
    around = polygon_of(parts[hole].outlines[1])
    for name, gap in ((inner, 0.01), ("electrode", 0.03), ("roughing-electrode", 0.12)):
        tool = polygon_of(parts[name].outlines[0])
        assert around.contains(tool)
        assert around.exterior.distance(tool.exterior) == pytest.approx(gap, rel=0.05)


@pytest.mark.parametrize("name", PARTS)
@pytest.mark.halved
def test_a_tool_set_is_built_held_and_put_together(name):
    item = tool_set(name)
    assert failures(check(item)) == []
    proof = proven_model(replace(item.modelled, overlap_at=(0, EJECTED, FILLED, 0.9)))
    assert value(proof.sheet, "assembly steps that are blocked") == 0
    assert any("entry taper" in each.name for each in proof.sheet.checks) or "flange" in name


@pytest.mark.parametrize(
    ("name", "heights", "turning"),
    [
        ("helical hub", [5, 9], {"upper", "lower"}),
        ("keyed flange", [3, 8], set()),
        ("helical flange", [3, 8], {"lower-2"}),
        ("helical ring", [4], {"upper", "lower"}),
    ],
)
def test_the_motion_fills_presses_and_ejects_each_level(name, heights, turning):
    model = tool_set(name).modelled
    top = model.instance("die").part.feature("outside").high

    def face(punch, share):
        instance = model.instance(punch)
        length = 0 if punch == "upper-punch" else instance.part.features[0].high
        return instance.pose(share)[2, 3] + length

    for punch, height in zip(("lower-punch", "lower-punch-2"), np.divide(heights, 1.0025), strict=False):
        assert face("upper-punch", 0) - face(punch, 0) == pytest.approx(height)
        assert top - face(punch, FILLED) == pytest.approx(FILL_RATIO * height)
        assert face(punch, EJECTED) == pytest.approx(top)
        assert model.instance(punch).pose(1) == pytest.approx(model.instance(punch).pose(0))
    assert min(face("upper-punch", share) for share in (EJECTED, FILLED)) > top + max(heights)
    assert {each.name.replace("-bearing", "") for each in model.instances if "bearing" in each.name} == turning


def test_a_punch_on_its_bearing_is_kept_from_turning_by_the_teeth_alone():
    model = tool_set("helical hub").modelled
    unguided = replace(model, joints=[joint for joint in model.joints if not isinstance(joint, ToothedGuide)])
    assert Mobility(unguided).loose_parts() == {"upper-punch": "turn about Z", "lower-punch": "turn about Z"}


def test_a_steep_cavity_is_gauged_between_balls():
    gear = {"module": 0.5, "teeth": 21, "width": 3.4, "helix_angle": 25, "hand": "left", "pressure_angle": 14.5}
    item = design("die", gear=gear, correction={"method": "growth", "radial_sintering": -1})
    part = item.modelled.instance("die").part
    sheet = measured_as(part, solid_of_part(part))
    assert failures(sheet) == []
    assert value(sheet, "between pins Ø0.809") == pytest.approx(check(item).results["cavity"]["between_pins"], abs=1e-3)


def test_the_entry_taper_is_measured():
    part = die(entry_length=2, entry_angle=1).modelled.instance("die").part
    assert value(measured_as(part, solid_of_part(part)), "entry taper, at its mouth") == pytest.approx(0.0349, abs=1e-4)
    for other in ({"entry_length": 0}, {"entry_length": 2, "entry_angle": 0.9}):
        wrong = die(**other).modelled.instance("die").part
        assert "entry taper, at its mouth" in failures(measured_as(part, solid_of_part(wrong)))


def test_the_outer_punchs_hoop_stress_lies_between_a_free_tube_and_a_solid_die():
    def hoop(clearance):
        item = die(GEAR | {"hub": {"diameter": 13, "length": 4}}, clearance=clearance, die_diameter=100)
        return check(item).results["lower_punch"]["hoop_stress"]

    def thick_cylinder(inner, outer):
        return 360 * (outer**2 + inner**2) / (outer**2 - inner**2)

    assert hoop(0.1) == pytest.approx(thick_cylinder(13, 20.2))
    assert thick_cylinder(13, 100) < hoop(0.001) < 1.1 * thick_cylinder(13, 100)


def test_the_tools_for_a_keyed_bore_have_a_tools_limits():
    parts = {part.name: part for part in tool_set("keyed flange").modelled.parts}
    assert {
        size.fit for name, size in parts["upper-punch"].dimensions.items() if "bore" in name or "keyway" in name
    } == {"H5"}
    assert "diameter 7.980 0/-0.006; key's width 1.995 0/-0.004" in parts["core-rod"].notes[-1]


def test_a_ring_is_as_thick_as_the_die():
    ring = check(die(die_diameter="120 g6")).results["shrink_ring"]
    assert ring["insert_diameter"] == round(sqrt(120 * 29.2 / 1.0025))
    assert str(die(die_diameter="120 g6").modelled.instance("shrink-ring").part.feature("outside").diameter) == "120 g6"


@pytest.mark.parametrize(
    ("gear", "tooling", "said"),
    [
        ({"hub": {"diameter": 25, "length": 3}}, {}, r"hub.diameter = 25 .* at most 19.4, or 30 for a flange"),
        ({}, {"entry_length": 5}, "entry_length = 5 must end above the compact"),
        ({}, {"entry_angle": 5}, "entry_angle = 5 would wipe out the fillets"),
        ({}, {"ring_material": "carbide"}, 'ring_material = "carbide" is brittle'),
        ({}, {"insert_diameter": 20}, "insert_diameter = 20 must lie between"),
        ({}, {"roughing_gap": 0.02}, "roughing_gap = 0.02 must be more than spark_gap"),
        ({"web": {"thickness": 2}}, {}, "gear.web cannot come from"),
    ],
)
def test_refusals(gear, tooling, said):
    with pytest.raises(DesignError, match=said):
        die(GEAR | gear, **tooling)
