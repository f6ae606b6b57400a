"""The forces while the clamp locks, and the stresses in its pins, links, crosshead, bars and nuts."""

from dataclasses import dataclass
from math import cos, degrees, pi, sqrt

import numpy as np

from geargen.geometry.numeric import root
from geargen.kinds.machines.toggle.machine import Machine
from geargen.model.sheet import Series, Sheet
from geargen.parts.hinge_pins import SIDE_PLAY, HingePin
from geargen.parts.platens.strength import EYE_NOTCH, OPENING_FORCE
from geargen.parts.tie_bars import size_nut
from geargen.rating.bolts import endurance_limit
from geargen.rating.columns import buckling_stress
from geargen.rating.tie_bars import thread_amplitude
from geargen.standards.materials import MaterialKeys

# The drive pulls with up to this share of its push, as the rod's side of a usual cylinder does.
_PULL = 0.5
# In MPa: the yield strength of the drive's stud, of property class 10.9.
_STUD_STRENGTH = 900.0


@dataclass(frozen=True)
class DriveForces:
    """The greatest while locking, in N: on the crosshead, and along each of its four links."""

    push: float
    link: float


def size_forces(sheet: Sheet, machine: Machine) -> DriveForces:
    """From where the mold touches to the lock."""
    keys = machine.keys
    linkage = machine.linkage
    step = sheet.step
    bars, whole = machine.compliances
    force = step("clamp_force", machine.force, "N", "preload / the frame's compliance", compliance=whole)
    squeeze = step("preload", machine.squeeze, "mm", "the platen's travel after the mold has touched")
    step("bar_stretch", force * bars, "mm", "F L / (4 E A)")
    touch = root(lambda alpha: linkage.travels(alpha)[0] - squeeze, 0, linkage.opening_angle)
    step("touch_angle", degrees(touch), "°", "the α at which the mold touches")
    alpha = np.linspace(0, touch, 200)
    clamp = np.maximum(squeeze - linkage.travels(alpha)[0], 0) / whole
    real = machine.crosshead_force(alpha, clamp)
    ideal = machine.crosshead_force(alpha, clamp, 0.0)
    step("crosshead_force_without_friction", ideal.max(), "N", "the greatest of clamp force / amplification")
    formula = "the same by virtual work, with pin friction"
    push = step("crosshead_force", real.max(), "N", formula, μ=keys.joints.friction)
    if keys.most_crosshead_force:
        advice = "Raise the amplification, or use a stronger drive."
        sheet.concerning("crosshead").check("crosshead force", push, "N", most=keys.most_crosshead_force, advice=advice)
    lines = [
        Series(label, np.degrees(alpha), forces / 1000)
        for label, forces in (("with pin friction", real), ("without", ideal))
    ]
    sheet.plot("Crosshead force while locking", "α (°)", "kN", lambda: lines)
    return DriveForces(float(push), float((real / np.cos(linkage.angles(alpha)[1])).max()) / 4)


def _check_iron(sheet: Sheet, machine: Machine, name: str, stress: float, formula: str, advice: str) -> None:
    """A stress in the links' material."""
    joints = machine.keys.joints
    sheet.step(name.replace(" ", "_"), stress, "MPa", formula)
    sheet.check(name, stress, "MPa", most=joints.link_material.yield_strength / joints.safety, advice=advice)


def _check_buckling(sheet: Sheet, machine: Machine, stress: float, slenderness: float, advice: str) -> None:
    joints = machine.keys.joints
    safety = buckling_stress(slenderness, joints.link_material) / stress
    sheet.step("buckling_safety", safety, "", "Euler's or Johnson's stress over F / A", λ=slenderness, σ=stress)
    sheet.check("safety against buckling", safety, least=joints.safety, advice=advice)


def _size_joint(
    sheet: Sheet, machine: Machine, force: float, pin: HingePin, eye: float, gap: float, planes: int
) -> None:
    """`sheet` concerns the pin, its bush and the link. `force` is what one plate carries.

    `planes` is how many shear planes share it, each across a `gap`.
    """
    of_pin, of_bush, of_link = (sheet.concerning(part) for part in sheet.parts)
    joints = machine.keys.joints
    size = float(pin.diameter)
    step = sheet.step
    step("plate_force", force, "N")
    shear = step("shear", 4 * force / (planes * pi * size**2), "MPa", "F / (planes × π d² / 4)", d=size, planes=planes)
    moment = force * (joints.thickness / 2 + gap) / planes
    bending = step("bending", 32 * moment / (pi * size**3), "MPa", "M / W, with M = F (t / 2 + s) / planes", s=gap)
    pressure = step("pressure", force / (size * joints.thickness), "MPa", "F / (d t)", t=joints.thickness)
    most = joints.pin_material.yield_strength / joints.safety
    advice = "Use thicker pins, or more leaves."
    of_pin.check("pin stress", sqrt(bending**2 + 3 * shear**2), "MPa", most=most, advice=advice)
    most = min(joints.most_pressure, MaterialKeys(name=pin.bush_material).yield_strength)
    of_bush.check("bush pressure", pressure, "MPa", most=most, advice="Use thicker pins or plates.")
    beside = force / ((2 * eye - pin.bush_outside) * joints.thickness)
    formula = "F / ((2 R - D) t), beside the bush"
    _check_iron(of_link, machine, "link stress", beside, formula, "Use thicker plates or larger eyes.")
    if pin.ring.shaft != size:
        sheet.remark(f"DIN 471 has no ring for Ø{size:g}, so that for Ø{pin.ring.shaft:g} sits in a deeper groove.")


def _size_link(
    sheet: Sheet, machine: Machine, forces: tuple[float, float], length: float, eye: float, hole: float
) -> None:
    """One leaf, under the greatest push and pull. It buckles across its plate."""
    thickness = machine.keys.joints.thickness
    push, pull = forces
    _check_buckling(sheet, machine, push / (2 * eye * thickness), sqrt(12) * length / thickness, "Use thicker plates.")
    pulled = EYE_NOTCH * pull / ((2 * eye - hole) * thickness)
    formula = f"{EYE_NOTCH:g} F_open / ((2 R - D) t)"
    _check_iron(sheet, machine, "eye stress", pulled, formula, "Use thicker plates or larger eyes.")


def size_main_joints(sheet: Sheet, machine: Machine) -> None:
    """What the clamp force goes through: the main pins, the rear links and the front links."""
    joints = machine.keys.joints
    linkage = machine.linkage
    half = machine.force / 2 / cos(linkage.slant)
    gap = machine.pitch - joints.thickness
    section = sheet.section("main_pins").concerning("pin", "link-bush", "front-link")
    _size_joint(section, machine, half / joints.leaves, machine.pin, joints.eye, gap, 2)
    links = ("rear_link", linkage.rear_link, joints.leaves + 1), ("front_link", linkage.front_link, joints.leaves)
    for name, length, leaves in links:
        forces = half / leaves, OPENING_FORCE * half / leaves
        section = sheet.section(name).concerning(name.replace("_", "-"))
        _size_link(section, machine, forces, length, joints.eye, machine.pin.bush_outside)
    # The pin holds the lugs' heads in line, but they may sway together: each buckles like a strut of twice its height.
    stress = half / joints.leaves / (2 * joints.eye * joints.thickness)
    slenderness = sqrt(12) * 2 * machine.rear_lug_height / joints.thickness
    section = sheet.section("rear_lugs", "rear platen's lugs").concerning("rear-platen")
    _check_buckling(section, machine, stress, slenderness, "Use thicker plates.")


def size_small_joints(sheet: Sheet, machine: Machine, forces: DriveForces) -> None:
    """What the drive's force goes through: the small pins, the crosshead links, the arms and the cheeks."""
    joints = machine.keys.joints
    thickness = joints.thickness
    pin = machine.small_pin
    eye = machine.small_eye
    section = sheet.section("small_pins").concerning("small-pin", "small-bush", "crosshead-link")
    _size_joint(section, machine, forces.link, pin, eye, machine.spacer + 2 * SIDE_PLAY, 1)
    seat = forces.link / (pin.diameter * thickness) * (1 + 6 * machine.small_pitch / thickness)
    section.step("seat_pressure", seat, "MPa", "F / (d t) (1 + 6 a / t), at the edge of the plate that holds the pin")
    advice = "Use thicker small pins."
    section = section.concerning("small-pin", "rear-link", "crosshead")
    section.check("pressure in the seat", seat, "MPa", most=joints.link_material.yield_strength, advice=advice)
    both_ways = forces.link, _PULL * forces.link
    section = sheet.section("crosshead_link").concerning("crosshead-link")
    _size_link(section, machine, both_ways, machine.linkage.crosshead_link, eye, pin.bush_outside)
    knee, _, arm, _ = machine.linkage.joints(0.0)
    bending = 6 * forces.link * abs(knee - arm) / (thickness * (joints.eye + eye) ** 2)
    advice = "Use thicker plates, or thicker small pins, whose eyes are larger."
    section = sheet.section("arm").concerning("rear-link")
    _check_iron(section, machine, "bending stress", bending, "6 F a / (t b²), from the knee", advice)
    overhang = machine.cheek_reach - machine.beam / 2
    in_plane = 6 * forces.push / 4 * overhang / (thickness * (2 * eye) ** 2)
    sideways = forces.link / (2 * eye * thickness) * (1 + 6 * machine.small_pitch / thickness)
    formula = "bending in its plane, and the link's thrust beside it"
    section = sheet.section("crosshead").concerning("crosshead")
    _check_iron(section, machine, "cheek stress", in_plane + sideways, formula, advice)


def size_crosshead(sheet: Sheet, machine: Machine, forces: DriveForces) -> None:
    """Its beam, its rod, and the thread for the drive."""
    sheet = sheet.section("crosshead").concerning("crosshead")
    advice = "The beam and the rod grow with the main pins. Use thicker ones, or raise the amplification."
    overhang = machine.half_stack - machine.keys.joints.thickness / 2 - machine.rod / 2
    _check_iron(sheet, machine, "beam stress", 3 * forces.push * overhang / machine.beam**3, "6 (F / 2) a / b³", advice)
    free = machine.rod_length - machine.thickness("rear")
    stress = 4 * forces.push / (pi * machine.rod**2)
    # It is held in its bush and taken as free at the beam, and its radius of gyration is a quarter of its diameter.
    _check_buckling(sheet.section("rod"), machine, stress, 2 * free / (machine.rod / 4), advice)
    thread = machine.rod_thread
    sheet.step("drive_thread", thread.name, "", "in the rod's end; the drive pushes on the face around it")
    stress = sheet.step("stud_stress", _PULL * forces.push / thread.stress_area, "MPa", "F_pull / A_s")
    most = _STUD_STRENGTH / machine.keys.joints.safety
    sheet.check("stress in the drive's stud", stress, "MPa", most=most, advice=advice)


def size_bars(sheet: Sheet, machine: Machine) -> None:
    """With their nuts, and the retainers over those."""
    sheet = sheet.concerning("tie-bar")
    keys = machine.keys
    thread = machine.thread
    stress = sheet.step("bar_root_stress", machine.force / (pi * thread.root_diameter**2), "MPa", "F / (4 A₃)")
    most = keys.frame.bar_material.yield_strength / keys.joints.safety
    sheet.check("bar stress at the thread's root", stress, "MPa", most=most, advice="Use thicker bars.")
    amplitude = thread_amplitude(machine.force, thread)
    sheet.step("bar_stress_amplitude", amplitude, "MPa", "F / (8 A_s), from open to clamped")
    advice = "The tie bars would crack at the nuts' first turns. Use thicker bars, or a finer pitch."
    sheet.check("bar fatigue: stress amplitude", amplitude, "MPa", most=endurance_limit(thread.diameter), advice=advice)
    most = min(machine.nut.material.yield_strength, keys.frame.bar_material.yield_strength) / keys.joints.safety
    size_nut(sheet.section("nuts", "bar nuts").concerning("bar-nut", "tie-bar"), machine.nut, machine.force / 4, most)
    machine.retainer.size(
        sheet.section("retainer", "nut retainer").concerning("nut-retainer", "rear-platen", "front-platen")
    )
