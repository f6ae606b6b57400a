"""The drive's sizing."""

from math import degrees, pi, radians, sqrt

from geargen.geometry.teeth.cutter_rounds import round_remark
from geargen.geometry.teeth.mesh import largest_mate
from geargen.geometry.trapezoidal import TrapezoidalThread
from geargen.kinds.machines.mold_adjust.bracket import Bracket
from geargen.kinds.machines.mold_adjust.keys import DriveKeys
from geargen.kinds.machines.mold_adjust.layout import GAP, SHAFT_SAFETIES, Layout, axial_force
from geargen.kinds.machines.mold_adjust.platen import size_platen
from geargen.kinds.machines.mold_adjust.rollers import Rollers
from geargen.model.sheet import Sheet
from geargen.parts.gears.rated import MeshLoad, rate_mesh, simple_duties
from geargen.parts.platens.casting import Casting
from geargen.parts.standard.fittings import bush_outside
from geargen.parts.tie_bars import size_thread_stresses
from geargen.rating import shafts
from geargen.rating.bolts import endurance_limit
from geargen.rating.method import GearDuty
from geargen.rating.power import torque_of
from geargen.rating.tie_bars import stress_area, thread_amplitude
from geargen.standards import sources
from geargen.standards.materials import MaterialKeys
from geargen.standards.tables import STANDARD_GRAVITY

# A relieved nut raises the fatigue strength of its bar by about so much, since it unloads the first turn.
_RELIEF_GAIN = 1.25
# The washers stand still under the clamp force, so they may take the bronze's whole yield strength.
WASHER_STRENGTH = MaterialKeys(name="bronze").yield_strength
# The yield strength of the plain carbon steel that a motor's shaft is taken to be of.
_MOTOR_STEEL = MaterialKeys(name="S45C").yield_strength
# The metal that is left around a stud's hole in the platen, in mm.
_AROUND_A_STUD = 5.0
# The endurance limit of a trapezoidal thread is an estimate. Up to this multiple of it, the bars only get a warning.
_FATIGUE_DOUBT = 1.5


def bar_amplitude(keys: DriveKeys, thread: TrapezoidalThread) -> tuple[float, float]:
    """In MPa: the stress amplitude in a bar's thread, and VDI 2230's endurance limit, with a relieved nut's gain."""
    limit = endurance_limit(thread.diameter) * (_RELIEF_GAIN if keys.nuts.relieved else 1)
    return thread_amplitude(keys.clamp_force, thread), limit


def size_motion(sheet: Sheet, layout: Layout) -> None:
    """The ratio and the speed, and whether the motor moves the platen."""
    keys = layout.keys
    teeth = layout.keys.gears.teeth
    form = layout.nut.form
    step = sheet.following(sources.KINEMATICS).step
    rule = "(z_C / z_E) (z_A / z_D)"
    ratio = step("ratio", layout.ratio, "", rule, z_A=teeth.a, z_C=teeth.c, z_D=teeth.d, z_E=teeth.e)
    step("nut_speed", keys.motor.speed / ratio, "rpm", "n / i", n=keys.motor.speed, i=ratio)
    inputs = {"stroke": keys.stroke, "lead": form.lead, "i": ratio, "n": keys.motor.speed}
    time = step("stroke_time", layout.stroke_time, "min", "stroke i / (lead n)", **inputs)
    sheet.check(
        "stroke time", time, "min", most=keys.stroke_time, advice="Give D or E more teeth, or run the motor faster."
    )
    rule = "given, or the strongest gearhead that reaches the speed"
    sheet.following(sources.CATALOGUE).step("motor_ratio", layout.motor.gearhead.ratio, "", rule)
    motor = sheet.concerning("motor")
    advice = "No such gearhead runs this fast."
    motor.check("motor speed", keys.motor.speed, "rpm", most=layout.motor.gearhead.speed, advice=advice)
    view = sheet.following(sources.DESIGN_FILE if keys.motor.torque else sources.CATALOGUE)
    rule = "given" if keys.motor.torque else "what the gearhead allows at its output"
    torque = view.step("motor_torque", layout.motor.torque, "N·m", rule)
    advice = "The gearhead does not allow this torque. Leave motor.torque out, or take a stronger motor."
    motor.check("motor torque", torque, "N·m", most=layout.motor.gearhead.torque, advice=advice)
    power = torque / torque_of(1.0, keys.motor.speed)
    advice = "motor.power is too little for this torque at this speed. Mend the one that is wrong."
    motor.check("motor power that its torque and speed need", power, "kW", most=layout.motor.power, advice=advice)
    mu = keys.friction
    force = axial_force(keys)
    step = sheet.following(sources.FRICTION).step
    rule = "m g (sin θ + μ cos θ), with m in kg and g in m/s²"
    step("axial_force", force, "N", rule, m=keys.moving_mass, θ=keys.incline, μ=mu.slide, g=STANDARD_GRAVITY)
    angles = {"λ": degrees(form.lead_angle), "ρ": degrees(form.friction_angle(mu.thread))}
    thread, thrust = layout.nut_torques
    inputs = {"F": force, "d₂": form.pitch_diameter, **angles}
    step("thread_torque", thread, "N·m", "F d₂ tan(λ + ρ) / 2000", **inputs)
    step("thrust_torque", thrust, "N·m", "F μ r / 1000", μ=mu.thrust, r=sum(layout.gear_a.bearing_radii) / 2, F=force)
    rule = "T_thread + T_thrust, for all four nuts"
    needed = step("nut_torque_needed", thread + thrust, "N·m", rule, T_thread=thread, T_thrust=thrust)
    inputs = {"T": torque, "i": ratio, "η": keys.gears.efficiency}
    given = step("nut_torque", torque * ratio * keys.gears.efficiency**3, "N·m", "T i η³", **inputs)
    safety = step("torque_safety", given / needed, "", "T / T_needed", T=given, T_needed=needed)
    sheet.check("torque safety", safety, least=keys.torque_safety, advice="Raise the ratio, or use a stronger motor.")
    advice = "The clamp force would turn the nuts back. Use a finer pitch."
    thread_pair = sheet.concerning("gear-A", "tie-bar")
    thread_pair.check("thread self-locks: lead angle", angles["λ"], "°", most=angles["ρ"], advice=advice)


def size_clamping(sheet: Sheet, layout: Layout) -> None:
    """The stresses that the clamp force puts in bars, threads and nuts."""
    keys = layout.keys
    form = layout.nut.form
    bar = sheet.concerning("tie-bar")
    nut = sheet.concerning("gear-A")
    step = sheet.following(sources.STRENGTH).step
    inputs = {"F_clamp": keys.clamp_force}
    force = sheet.following(sources.STATICS).step("bar_force", keys.clamp_force / 4, "N", "F_clamp / 4", **inputs)
    step("bar_stress", 4 * force / (pi * form.diameter**2), "MPa", "4 F / (π d²)", F=force, d=form.diameter)
    inputs = {"F": force, "d₃": form.root_diameter}
    root = step("bar_root_stress", 4 * force / (pi * form.root_diameter**2), "MPa", "4 F / (π d₃²)", **inputs)
    most = keys.tie_bars.material.yield_strength / keys.tie_bars.safety
    bar.check("bar stress at the thread's root", root, "MPa", most=most, advice="Use thicker bars.")
    amplitude, limit = bar_amplitude(keys, form)
    step("bar_stress_amplitude", amplitude, "MPa", "F / (2 A_s), from open to clamped", F=force, A_s=stress_area(form))
    advice = "The tie bars may crack at the nuts' first turns. Use thicker bars, or relieved nuts."
    is_in_doubt = amplitude <= _FATIGUE_DOUBT * limit
    bar.check("bar fatigue: stress amplitude", amplitude, "MPa", most=limit, warn=is_in_doubt, advice=advice)
    most = keys.gears.material.yield_strength / keys.nuts.safety
    pressure, shear = size_thread_stresses(sheet, layout.nut, force)
    inner, outer = layout.gear_a.bearing_radii
    rule = "F / (π (R² - r²))"
    face = step("bearing_pressure", force / (pi * (outer**2 - inner**2)), "MPa", rule, F=force, R=outer, r=inner)
    nut.check("thread pressure", pressure, "MPa", most=most, advice="Use longer nuts.")
    nut.check("thread shear", shear, "MPa", most=most / sqrt(3), advice="Use longer nuts.")
    if keys.nuts.relieved:
        formula = "F (h / L) / (π (D₄ + t) t), with the groove's depth h"
        inputs = {
            "F": force,
            "h": layout.gear_a.relief_depth,
            "L": keys.nuts.length,
            "D₄": form.nut_major_diameter,
            "t": layout.gear_a.lip,
        }
        lip = step("lip_stress", layout.gear_a.lip_stress(force), "MPa", formula, **inputs)
        advice = "The first turns would tear off. Use a thicker nuts.lip, or a smaller nuts.relief_depth."
        nut.check("stress in the nut's lip", lip, "MPa", most=most, advice=advice)
    nut.check("pressure on the nut's face", face, "MPa", most=most, advice="Give A more teeth, or use a thinner lip.")
    advice = "The bronze thrust washers would yield. Give A more teeth, or use a thinner lip."
    washers = sheet.concerning("thrust-washer")
    washers.check("pressure on the thrust washers", face, "MPa", most=WASHER_STRENGTH, advice=advice)


def _gear_section(sheet: Sheet, letter: str) -> Sheet:
    name = letter.upper()
    return sheet.section("gears", "").section(letter, f"gear {name}").concerning(f"gear-{name}")


def size_gears(sheet: Sheet, layout: Layout) -> None:
    """The teeth of A to E."""
    for letter, gear in layout.gears.items():
        section = _gear_section(sheet, letter)
        gear.size_teeth(section)
        if gear.root_radius is not None:
            sheet.remark(round_remark(f"gear {letter.upper()}", gear.root_radius))
        mate = largest_mate(gear.teeth, radians(gear.pressure_angle))
        rule = "(z² (sin α)² - 4) / (4 - 2 z (sin α)²), rounded down; none if any mate is free of interference"
        section.following(sources.INVOLUTE).step("largest_mate", mate, "", rule, z=gear.teeth, α=gear.pressure_angle)


def size_rims(sheet: Sheet, layout: Layout) -> None:
    """The metal between each gear's bore and its roots."""
    least = layout.keys.gears.least_rim
    for letter, gear in layout.gears.items():
        section = _gear_section(sheet, letter)
        bore = layout.nut.form.nut_major_diameter if letter == "a" else gear.bore or 0.0
        section = section.following(sources.GEOMETRY)
        rule = "(d_f - bore) / 2"
        rim = section.step("rim", (gear.root_diameter - bore) / 2, "mm", rule, d_f=gear.root_diameter, bore=bore)
        section.check("rim", rim, "mm", least=least, advice="Use more teeth or a larger module.")
        if key := gear.body.bore and gear.body.bore.key:
            advice = "The rim is thinner there than least_rim. Use more teeth, or accept it."
            inputs = {"rim": rim, "t₂": key.hub_depth}
            section.step("rim_under_keyway", rim - key.hub_depth, "mm", "rim - t₂", **inputs)
            section.check("rim under the keyway", rim - key.hub_depth, "mm", least=least, warn=True, advice=advice)


def size_meshes(sheet: Sheet, layout: Layout) -> None:
    """Each is rated at the motor's full torque; the four nuts share it with a quarter's margin for unevenness."""
    keys = layout.keys
    teeth = layout.keys.gears.teeth
    eta = layout.keys.gears.efficiency
    speed = {"e": keys.motor.speed, "d": keys.motor.speed / layout.first_ratio, "a": keys.motor.speed / layout.ratio}
    torque = {"e": layout.motor.torque, "d": layout.shaft_torque}
    torque["a"] = 1.25 * torque["d"] * eta * teeth.a / teeth.d / 4
    for name, gears in layout.meshes.items():
        section = sheet.section("meshes", "").section(name, f"mesh {name[0].upper()}-{name[1].upper()}")
        section = section.concerning(*(f"gear-{letter}" for letter in name.upper()))
        small = name[0]
        gears.size(section, (name[0].upper(), name[1].upper()))
        duties = simple_duties(name, gears.mesh.ratio, speed[small], keys.life)
        if name[1] == "b":
            # The ring is an idler: driven on one flank, driving on the other.
            duties[1] = GearDuty("b", duties[1].cycles * (4 if small == "a" else 1), reversed_bending=True)
        mounting = layout.mountings.get(small, {})
        load = MeshLoad(torque=torque[small], speed=speed[small], gears=duties, mounting=mounting)
        rate_mesh(section.section("rating", ""), gears, load, keys.rating)
    most = 0.2 * keys.gears.module
    advice = "The bars' spacing leaves the nuts loose in the ring. Add gears.nut_shift or gears.ring_shift."
    mesh = sheet.concerning("gear-A", "gear-B")
    mesh.check("mesh A-B: looseness", layout.meshes["ab"].mesh.backlash, "mm", most=most, warn=True, advice=advice)


def size_pinion_seat(sheet: Sheet, layout: Layout) -> None:
    """The key under E, and the load that E puts on the motor's shaft."""
    seat = layout.pinion_seat
    advice = "A key as long as E has shaft under it is too weak. Raise gears.motor_width, or set gears.pinion_hub."
    section = sheet.section("motor_key").concerning("motor-key", "motor-shaft")
    layout.motor_key.check(section, seat.key_seat.length, advice)
    overhang = seat.stand_off + seat.width / 2
    force = abs(layout.tooth_forces[0])
    section = sheet.section("motor_shaft").concerning("motor-shaft")
    rule = "the whole tooth force of C on E, at the motor's full torque"
    section.following(sources.STATICS).step("radial_load", force, "N", rule, overhang=overhang)
    advice = "Give E more teeth or less width, or take a motor with a thicker shaft."
    if seat.motor.radial_load:
        section.check("radial load", force, "N", most=seat.motor.allowed_load(overhang), advice=advice)
    needed = shafts.least_diameter(force * overhang, 1000 * layout.motor.torque, _MOTOR_STEEL, SHAFT_SAFETIES[0])
    rule = "(32000 n / (π S_y) √(M² + 0.75 T²))^(1/3)"
    inputs = {"n": SHAFT_SAFETIES[0], "S_y": _MOTOR_STEEL, "M": force * overhang / 1000, "T": layout.motor.torque}
    section.following(sources.DISTORTION_ENERGY).step("least_diameter", needed, "mm", rule, **inputs)
    section.check("diameter", seat.motor.shaft, "mm", least=needed, advice=advice)
    seat.screw.size_screws(section.section("screw").concerning("pinion-cap", "motor-shaft"))


def size_room(sheet: Sheet, layout: Layout, bracket: Bracket, rollers: Rollers) -> None:
    """Between the gears, the bracket, the retainers, the motor and the platen's edge."""
    platen = layout.platen
    bar = platen.bars[0]
    motor = layout.motor.unit

    def check(name: str, parts: tuple[str, ...], room: float, least: float, advice: str, warn: bool = False) -> None:
        sheet.concerning(*parts).check(f"room {name}", room, "mm", least=least, warn=warn, advice=advice)

    between = bracket.room_beside(bar, layout.retainer.radius)
    check(
        "between C or D and the retainers", ("gear-C", "gear-D", "retainer"), between, GAP, "Give C or D fewer teeth."
    )
    between = bracket.room_beside(rollers.centers[0], rollers.flange / 2)
    check("between the bracket and the rollers", ("bracket", "guide-roller"), between, GAP, "Give C fewer teeth.")
    above = layout.motor_center.imag - platen.height / 2
    advice = "Give C, D or E more teeth."
    check("for the motor above the platen", ("motor", "platen"), above, motor.radius + GAP, advice)
    from_shaft = layout.meshes["ec"].center_distance
    between = from_shaft - (motor.flange + bush_outside(bracket.journal)) / 2
    advice = "Give C or E more teeth."
    check("between the motor's flange and the bush", ("motor", "bush-1"), between, GAP, advice)
    between = from_shaft - (layout.gears["d"].tip_diameter + layout.pinion_hub_diameter) / 2
    check("between D and the cap on E", ("gear-D", "pinion-cap"), between, 1, "Give C more teeth, or D fewer.")
    edge = min(platen.width, platen.height) / 2 - bar.real
    advice = "They overhang. Widen the platen."
    check("for the retainers on the platen", ("retainer", "platen"), edge, layout.retainer.radius, advice, warn=True)
    beside = abs(rollers.centers[0]) - (rollers.collar + platen.opening) / 2
    advice = "The roller studs would stand in it. Lower platen.opening."
    check("between the studs and the platen's opening", ("roller-stud", "platen"), beside, _AROUND_A_STUD, advice)


def size_train(sheet: Sheet, layout: Layout, bracket: Bracket, rollers: Rollers) -> None:
    """All that the choice of motor and gears decides."""
    size_rims(sheet, layout)
    size_meshes(sheet, layout)
    size_pinion_seat(sheet, layout)
    bracket.size_shaft(sheet.section("shaft"))
    bracket.size(sheet.section("bracket"))
    rollers.size(sheet.section("rollers", "roller"))
    rollers.size_ring(_gear_section(sheet, "b"))
    size_room(sheet, layout, bracket, rollers)


def size_drive(sheet: Sheet, layout: Layout, bracket: Bracket, rollers: Rollers, platen: Casting) -> None:
    """All of it, in the report's order."""
    size_motion(sheet, layout)
    size_clamping(sheet, layout)
    layout.nut.size_thread(sheet.section("thread"))
    size_gears(sheet, layout)
    size_train(sheet, layout, bracket, rollers)
    layout.retainer.size(sheet.section("retainer").concerning("retainer", "platen"))
    size_platen(sheet.section("platen").concerning("platen"), layout, platen)
    gears = sum(gear.mass for letter, gear in layout.gears.items() if letter != "a")
    nuts = 4 * layout.gear_a.volume * layout.keys.gears.material.density * 1e-9
    rule = "m_A + m_others, in kg, for the four nuts A and for B to E"
    mass = sheet.following(sources.MODEL).step("gear_mass", gears + nuts, "kg", rule, m_A=nuts, m_others=gears)
    advice = "The platen and gears alone weigh more than moving_mass. Raise it."
    sheet.check("moving mass", layout.keys.moving_mass, "kg", least=platen.mass + mass, warn=True, advice=advice)
    if not layout.motor.unit.name:
        motor = layout.motor.unit
        sheet.remark(
            f"The motor's flange is assumed: Ø{motor.flange:g}, with a spigot of Ø{motor.spigot:g} and four holes on "
            f"Ø{motor.bolt_circle:g}. Give motor.name for a real one, before the bracket is machined."
        )
