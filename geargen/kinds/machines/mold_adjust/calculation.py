"""The drive's sizing."""

from math import cos, degrees, pi, radians, sin, sqrt

from geargen.geometry.teeth.cutter_rounds import round_remark
from geargen.geometry.teeth.mesh import largest_mate
from geargen.kinds.machines.mold_adjust.layout import GAP, Layout
from geargen.model.sheet import Sheet
from geargen.parts.gears.rated import Duty, rate_mesh, simple_duties
from geargen.standards.tables import STANDARD_GRAVITY


def stroke_time(layout: Layout) -> float:
    """In minutes."""
    return layout.keys.stroke / layout.nut.form.lead * layout.ratio / layout.keys.motor.speed


def size_motion(sheet: Sheet, layout: Layout) -> None:
    """The ratio and the speed, and whether the motor moves the platen."""
    keys = layout.keys
    teeth = layout.keys.gears.teeth
    form = layout.nut.form
    step = sheet.step
    ratio = step(
        "ratio", layout.ratio, "", "(z_C / z_E) (z_A / z_D)", z_A=teeth.a, z_C=teeth.c, z_D=teeth.d, z_E=teeth.e
    )
    step("nut_speed", keys.motor.speed / ratio, "rpm", "n / i", n=keys.motor.speed)
    time = step("stroke_time", stroke_time(layout), "min", "stroke i / (lead n)", stroke=keys.stroke, lead=form.lead)
    sheet.check(
        "stroke time", time, "min", most=keys.stroke_time, advice="Give D or E more teeth, or run the motor faster."
    )
    step("motor_ratio", layout.motor.ratio, "", "the catalogue's strongest gearhead that reaches the speed")
    sheet.check(
        "motor speed", keys.motor.speed, "rpm", most=layout.motor.speed, advice="No such gearhead runs this fast."
    )
    torque = step("motor_torque", layout.motor_torque, "N·m", "given" if keys.motor.torque else "the catalogue's")
    sheet.check(
        "motor torque", torque, "N·m", most=layout.motor.torque, advice="The gearhead does not allow this torque."
    )
    slope = radians(keys.incline)
    weight = keys.moving_mass * STANDARD_GRAVITY
    mu = keys.friction
    force = weight * (sin(slope) + mu.slide * cos(slope))
    step("axial_force", force, "N", "m g (sin θ + μ cos θ)", m=keys.moving_mass, θ=keys.incline, μ=mu.slide)
    angles = {"λ": degrees(form.lead_angle), "ρ": degrees(form.friction_angle(mu.thread))}
    thread = step(
        "thread_torque", form.torque(force, mu.thread), "N·m", "F d₂ / 2 × tan(λ + ρ)", d2=form.pitch_diameter, **angles
    )
    radius = sum(layout.gear_a.bearing_radii) / 2
    thrust = step("thrust_torque", force * mu.thrust * radius / 1000, "N·m", "F μ r", μ=mu.thrust, r=radius)
    needed = step("nut_torque_needed", thread + thrust, "N·m", "thread + thrust face, all four nuts")
    given = step("nut_torque", torque * ratio * keys.gears.efficiency**3, "N·m", "T i η³", η=keys.gears.efficiency)
    safety = step("torque_safety", given / needed, "", "nut torque / needed")
    sheet.check("torque safety", safety, least=keys.torque_safety, advice="Raise the ratio, or use a stronger motor.")
    advice = "The clamp force would turn the nuts back. Use a finer pitch."
    sheet.check("thread self-locks: lead angle", angles["λ"], "°", most=angles["ρ"], advice=advice)


def size_clamping(sheet: Sheet, layout: Layout) -> None:
    """The stresses that the clamp force puts in bars, threads and nuts."""
    keys = layout.keys
    form = layout.nut.form
    step = sheet.step
    force = step("bar_force", keys.clamp_force / 4, "N", "clamp force / 4")
    step("bar_stress", 4 * force / (pi * form.diameter**2), "MPa", "4 F / (π d²)", d=form.diameter)
    root = step(
        "bar_root_stress", 4 * force / (pi * form.root_diameter**2), "MPa", "4 F / (π d₃²)", d3=form.root_diameter
    )
    most = keys.tie_bars.material.yield_strength / keys.tie_bars.safety
    sheet.check("bar stress at the thread's root", root, "MPa", most=most, advice="Use thicker bars.")
    turns = keys.nuts.length / form.pitch
    most = keys.gears.material.yield_strength / keys.nuts.safety
    pressure = force / (turns * pi * form.pitch_diameter * form.pitch / 2)
    step("thread_pressure", pressure, "MPa", "F / (n π d₂ P / 2), spread evenly", n=turns)
    shear = force / (turns * pi * form.diameter * 0.634 * form.pitch)
    step("thread_shear", shear, "MPa", "F / (n π d 0.634 P), spread evenly", n=turns)
    inner, outer = layout.gear_a.bearing_radii
    face = step("bearing_pressure", force / (pi * (outer**2 - inner**2)), "MPa", "F / (π (R² - r²))", R=outer, r=inner)
    sheet.check("thread pressure", pressure, "MPa", most=most, advice="Use longer nuts.")
    sheet.check("thread shear", shear, "MPa", most=most / sqrt(3), advice="Use longer nuts.")
    sheet.check("pressure on the nut's face", face, "MPa", most=most, advice="Give A more teeth, or use a thinner lip.")


def size_gears(sheet: Sheet, layout: Layout) -> None:
    """The teeth of A to E."""
    for letter, gear in layout.gears.items():
        section = sheet.section("gears", "").section(letter, f"gear {letter.upper()}")
        gear.size_teeth(section)
        if gear.root_radius is not None:
            sheet.remark(round_remark(f"gear {letter.upper()}", gear.root_radius))
        section.step(
            "largest_mate",
            largest_mate(gear.teeth, radians(gear.pressure_angle)),
            "",
            "free of interference; none for any",
        )


def size_rims(sheet: Sheet, layout: Layout) -> None:
    """The metal between each gear's bore and its roots."""
    least = layout.keys.gears.least_rim
    for letter, gear in layout.gears.items():
        section = sheet.section("gears", "").section(letter, f"gear {letter.upper()}")
        bore = layout.nut.form.nut_major_diameter if letter == "a" else gear.bore or 0.0
        rim = section.step("rim", (gear.root_diameter - bore) / 2, "mm", "(d_f - bore) / 2", bore=bore)
        section.check("rim", rim, "mm", least=least, advice="Use more teeth or a larger module.")
        if key := gear.body.bore and gear.body.bore.key:
            advice = "The rim is thinner there than least_rim. Use more teeth, or accept it."
            section.step("rim_under_keyway", rim - key.hub_depth, "mm", "rim - t₂")
            section.check("rim under the keyway", rim - key.hub_depth, "mm", least=least, warn=True, advice=advice)


def size_meshes(sheet: Sheet, layout: Layout) -> None:
    """Each is rated at the motor's full torque; the four nuts share it with a quarter's margin for unevenness."""
    keys = layout.keys
    teeth = layout.keys.gears.teeth
    eta = layout.keys.gears.efficiency
    speed = {"e": keys.motor.speed, "d": keys.motor.speed / layout.first_ratio, "a": keys.motor.speed / layout.ratio}
    torque = {"e": layout.motor_torque, "d": layout.motor_torque * layout.first_ratio * eta}
    torque["a"] = 1.25 * torque["d"] * eta * teeth.a / teeth.d / 4
    for name, gears in layout.meshes.items():
        section = sheet.section("meshes", "").section(name, f"mesh {name[0].upper()}-{name[1].upper()}")
        small = name[0]
        gears.size(section, (name[0].upper(), name[1].upper()))
        duties = simple_duties(name, gears.mesh.ratio, speed[small], keys.life)
        if name[1] == "b":
            # The ring is an idler: driven on one flank, driving on the other.
            duties[1] = Duty("b", duties[1].cycles * (4 if small == "a" else 1), reversed_bending=True)
        rate_mesh(section.section("rating", ""), gears, torque[small], speed[small], duties, keys.rating)
    most = 0.2 * keys.gears.module
    advice = "The bars' spacing leaves the nuts loose in the ring. Add gears.nut_shift or gears.ring_shift."
    sheet.check("mesh A-B: looseness", layout.meshes["ab"].mesh.backlash, "mm", most=most, warn=True, advice=advice)


def size_room(sheet: Sheet, layout: Layout) -> None:
    """Between the gears, the retainers, the motor and the platen's edge."""
    bar = layout.platen.bars[0]
    platen = layout.platen
    between = (
        abs(layout.shaft_center - bar) - max(layout.gears[k].tip_diameter for k in "cd") / 2 - layout.retainer_radius
    )
    sheet.check(
        "room between C or D and the retainers",
        between,
        "mm",
        least=GAP + layout.plate,
        advice="Give C or D fewer teeth.",
    )
    above = layout.motor_center.imag - platen.height / 2
    sheet.check(
        "room for the motor above the platen",
        above,
        "mm",
        least=3 * layout.keys.motor.shaft + GAP,
        advice="Give C, D or E more teeth.",
    )
    edge = min(platen.width, platen.height) / 2 - bar.real
    sheet.check(
        "room for the retainers on the platen",
        edge,
        "mm",
        least=layout.retainer_radius,
        warn=True,
        advice="They overhang. Widen the platen.",
    )


def size_drive(sheet: Sheet, layout: Layout) -> None:
    """All of it, in the report's order."""
    size_motion(sheet, layout)
    size_clamping(sheet, layout)
    layout.nut.size_thread(sheet.section("thread"))
    size_gears(sheet, layout)
    size_rims(sheet, layout)
    size_meshes(sheet, layout)
    advice = "A key as long as E is wide is too weak. Raise gears.motor_width."
    layout.motor_key.check(sheet.section("motor_key"), layout.motor_key_length, advice)
    layout.shaft.size(sheet.section("shaft"))
    layout.platen.size(sheet.section("platen"))
    size_room(sheet, layout)
    gears = sum(gear.mass for letter, gear in layout.gears.items() if letter != "a")
    nuts = 4 * layout.gear_a.volume * layout.keys.gears.material.density * 1e-9
    mass = sheet.step("gear_mass", gears + nuts, "kg", "4 A + B + C + D + E")
    advice = "The platen and gears alone weigh more than moving_mass. Raise it."
    sheet.check("moving mass", layout.keys.moving_mass, "kg", least=layout.platen.mass + mass, warn=True, advice=advice)
