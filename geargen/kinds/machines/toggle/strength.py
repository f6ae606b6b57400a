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
from geargen.rating.tie_bars import stress_area, thread_amplitude
from geargen.standards import sources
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
    step = sheet.following(sources.STRENGTH).step
    bars, whole = machine.compliances
    if keys.clamp_force:
        force = sheet.following(sources.DESIGN_FILE).step("clamp_force", machine.force, "N", "given")
    else:
        rule = "s / c, with s the preload and c the frame's compliance in mm/N"
        force = step("clamp_force", machine.force, "N", rule, s=keys.preload, c=whole)
    rule = "F c, with c the frame's compliance in mm/N: the platen's travel after the mold has touched"
    squeeze = step("preload", machine.squeeze, "mm", rule, F=force, c=whole)
    inputs = {
        "F": force,
        "L": machine.between_nuts,
        "E": keys.frame.bar_material.elastic_modulus,
        "d": machine.thread.diameter,
    }
    step("bar_stretch", force * bars, "mm", "F L / (π E d²), for four bars", **inputs)
    touch = root(lambda alpha: linkage.travels(alpha)[0] - squeeze, 0, linkage.opening_angle)
    rule = "by iteration on α, until the platen stands the preload s short of locked"
    sheet.following(sources.KINEMATICS).step("touch_angle", degrees(touch), "°", rule, s=squeeze)
    alpha = np.linspace(0, touch, 200)
    clamp = np.maximum(squeeze - linkage.travels(alpha)[0], 0) / whole
    real = machine.crosshead_force(alpha, clamp)
    ideal = machine.crosshead_force(alpha, clamp, 0.0)
    rule = "the greatest of clamp force over amplification, while locking"
    sheet.following(sources.STATICS).step("crosshead_force_without_friction", ideal.max(), "N", rule)
    formula = "the same by virtual work, with pin friction"
    push = sheet.following(sources.FRICTION).step("crosshead_force", real.max(), "N", formula, μ=keys.joints.friction)
    if keys.most_crosshead_force:
        advice = "Raise the amplification, or use a stronger drive."
        sheet.concerning("crosshead").check("crosshead force", push, "N", most=keys.most_crosshead_force, advice=advice)
    lines = [
        Series(label, np.degrees(alpha), forces / 1000)
        for label, forces in (("with pin friction", real), ("without", ideal))
    ]
    sheet.plot("Crosshead force while locking", "α (°)", "kN", lambda: lines)
    return DriveForces(float(push), float((real / np.cos(linkage.angles(alpha)[1])).max()) / 4)


def _check_iron(
    sheet: Sheet, machine: Machine, name: str, stress: float, formula: str, advice: str, /, **inputs: float
) -> None:
    """A stress in the links' material."""
    joints = machine.keys.joints
    sheet.following(sources.STRENGTH).step(name.replace(" ", "_"), stress, "MPa", formula, **inputs)
    sheet.check(name, stress, "MPa", most=joints.link_material.yield_strength / joints.safety, advice=advice)


def _check_buckling(sheet: Sheet, machine: Machine, stress: float, slenderness: float, advice: str) -> None:
    joints = machine.keys.joints
    critical = buckling_stress(slenderness, joints.link_material)
    safety = critical / stress
    rule = "σ_cr / σ, with σ_cr Euler's or Johnson's stress at the slenderness λ"
    sheet.following(sources.BUCKLING).step("buckling_safety", safety, "", rule, σ_cr=critical, σ=stress, λ=slenderness)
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
    step = sheet.following(sources.STRENGTH).step
    sheet.following(sources.STATICS).step("plate_force", force, "N", "the greatest force along one plate of the link")
    rule = "F / (planes × π d² / 4)"
    shear = step("shear", 4 * force / (planes * pi * size**2), "MPa", rule, F=force, d=size, planes=planes)
    moment = force * (joints.thickness / 2 + gap) / planes
    inputs = {"F": force, "t": joints.thickness, "s": gap, "planes": planes, "d": size}
    bending = step("bending", 32 * moment / (pi * size**3), "MPa", "32 F (t / 2 + s) / (planes × π d³)", **inputs)
    inputs = {"F": force, "d": size, "t": joints.thickness}
    pressure = step("pressure", force / (size * joints.thickness), "MPa", "F / (d t)", **inputs)
    most = joints.pin_material.yield_strength / joints.safety
    advice = "Use thicker pins, or more leaves."
    of_pin.check("pin stress", sqrt(bending**2 + 3 * shear**2), "MPa", most=most, advice=advice)
    most = min(joints.most_pressure, MaterialKeys(name=pin.bush_material).yield_strength)
    of_bush.check("bush pressure", pressure, "MPa", most=most, advice="Use thicker pins or plates.")
    beside = force / ((2 * eye - pin.bush_outside) * joints.thickness)
    formula = "F / ((2 R - D) t), beside the bush"
    inputs = {"F": force, "R": eye, "D": pin.bush_outside, "t": joints.thickness}
    _check_iron(of_link, machine, "link stress", beside, formula, "Use thicker plates or larger eyes.", **inputs)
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
    inputs = {"F_open": pull, "R": eye, "D": hole, "t": thickness}
    _check_iron(sheet, machine, "eye stress", pulled, formula, "Use thicker plates or larger eyes.", **inputs)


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
    rule = "F / (d t) (1 + 6 a / t), at the edge of the plate that holds the pin"
    inputs = {"F": forces.link, "d": pin.diameter, "t": thickness, "a": machine.small_pitch}
    section.following(sources.STRENGTH).step("seat_pressure", seat, "MPa", rule, **inputs)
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
    inputs = {"F": forces.link, "a": abs(knee - arm), "t": thickness, "b": joints.eye + eye}
    _check_iron(section, machine, "bending stress", bending, "6 F a / (t b²), from the knee", advice, **inputs)
    overhang = machine.cheek_reach - machine.beam / 2
    in_plane = 6 * forces.push / 4 * overhang / (thickness * (2 * eye) ** 2)
    sideways = forces.link / (2 * eye * thickness) * (1 + 6 * machine.small_pitch / thickness)
    formula = "1.5 F a / (t b²) + F_link / (b t) (1 + 6 e / t), bent in its plane and by the link's thrust beside it"
    inputs = {
        "F": forces.push,
        "a": overhang,
        "t": thickness,
        "b": 2 * eye,
        "F_link": forces.link,
        "e": machine.small_pitch,
    }
    section = sheet.section("crosshead").concerning("crosshead")
    _check_iron(section, machine, "cheek stress", in_plane + sideways, formula, advice, **inputs)


def size_crosshead(sheet: Sheet, machine: Machine, forces: DriveForces) -> None:
    """Its beam, its rod, and the thread for the drive."""
    sheet = sheet.section("crosshead").concerning("crosshead")
    advice = "The beam and the rod grow with the main pins. Use thicker ones, or raise the amplification."
    overhang = machine.half_stack - machine.keys.joints.thickness / 2 - machine.rod / 2
    stress = 3 * forces.push * overhang / machine.beam**3
    _check_iron(sheet, machine, "beam stress", stress, "3 F a / b³", advice, F=forces.push, a=overhang, b=machine.beam)
    free = machine.rod_length - machine.thickness("rear")
    stress = 4 * forces.push / (pi * machine.rod**2)
    # It is held in its bush and taken as free at the beam, and its radius of gyration is a quarter of its diameter.
    _check_buckling(sheet.section("rod"), machine, stress, 2 * free / (machine.rod / 4), advice)
    thread = machine.rod_thread
    rule = "in the rod's end; the drive pushes on the face around it"
    sheet.following(sources.OWN_RULE).step("drive_thread", thread.name, "", rule)
    rule = "F_pull / A_s"
    inputs = {"F_pull": _PULL * forces.push, "A_s": thread.stress_area}
    stress = sheet.following(sources.STRENGTH).step(
        "stud_stress", _PULL * forces.push / thread.stress_area, "MPa", rule, **inputs
    )
    most = _STUD_STRENGTH / machine.keys.joints.safety
    sheet.check("stress in the drive's stud", stress, "MPa", most=most, advice=advice)


def size_bars(sheet: Sheet, machine: Machine) -> None:
    """With their nuts, and the retainers over those."""
    sheet = sheet.concerning("tie-bar")
    keys = machine.keys
    thread = machine.thread
    sheet = sheet.following(sources.STRENGTH)
    rule = "F / (π d₃²), in four bars"
    inputs = {"F": machine.force, "d₃": thread.root_diameter}
    stress = sheet.step("bar_root_stress", machine.force / (pi * thread.root_diameter**2), "MPa", rule, **inputs)
    most = keys.frame.bar_material.yield_strength / keys.joints.safety
    sheet.check("bar stress at the thread's root", stress, "MPa", most=most, advice="Use thicker bars.")
    amplitude = thread_amplitude(machine.force, thread)
    rule = "F / (8 A_s), from open to clamped"
    sheet.step("bar_stress_amplitude", amplitude, "MPa", rule, F=machine.force, A_s=stress_area(thread))
    advice = "The tie bars would crack at the nuts' first turns. Use thicker bars, or a finer pitch."
    sheet.check("bar fatigue: stress amplitude", amplitude, "MPa", most=endurance_limit(thread.diameter), advice=advice)
    most = min(machine.nut.material.yield_strength, keys.frame.bar_material.yield_strength) / keys.joints.safety
    size_nut(sheet.section("nuts", "bar nuts").concerning("bar-nut", "tie-bar"), machine.nut, machine.force / 4, most)
    machine.retainer.size(
        sheet.section("retainer", "nut retainer").concerning("nut-retainer", "rear-platen", "front-platen")
    )
