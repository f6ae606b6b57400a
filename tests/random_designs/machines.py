"""Usual machines: their duties, and the published machines made larger or smaller."""

import tomllib

from geargen.kinds.catalog import template_text
from tests.random_designs.habits import between, figures, sometimes, spread

# The published drive: its force in N, and its bar spacing in mm. Other duties are scaled from it.
PUBLISHED_FORCE = 2.8e6
PUBLISHED_SPACING = 720
# The meshes of parts that are a metre across need no finer a tolerance.
COARSE = {"chord_tolerance": 0.1}


def _clamp(draw):
    """The force, and a bar spacing from tight to roomy."""
    force = figures(spread(draw, 500e3, 20e6), 2)
    return force, round(PUBLISHED_SPACING * (force / PUBLISHED_FORCE) ** 0.48 * draw.uniform(0.92, 1.2), -1)


def mold_adjust_duty(draw):
    force, spacing = _clamp(draw)
    size = force / PUBLISHED_FORCE
    return COARSE | {
        "clamp_force": force,
        "stroke": round(400 * size**0.4 * draw.uniform(0.6, 1.4), -1),
        "stroke_time": between(draw, 2.5, 6),
        "moving_mass": round(2800 * size**1.35 * draw.uniform(0.9, 1.4)),
        "tie_bars": {"spacing": spacing},
    }


def toggle_duty(draw):
    force, spacing = _clamp(draw)
    frame = {"bar_spacing": spacing, "mold_height": round(spacing * draw.uniform(0.4, 1))}
    return COARSE | {"clamp_force": force, "platen_stroke": round(spacing * draw.uniform(0.7, 1.1)), "frame": frame}


def platen_duty(draw):
    force, spacing = _clamp(draw)
    deflection = round(spacing / draw.uniform(2500, 5000), 3)
    keys = {"clamp_force": force, "allowed_deflection": deflection, "platen": {"bar_spacing": spacing}}
    return COARSE | keys | sometimes(draw, 0.3, force_tolerance=figures(0.05 * force), reliability=0.99)


def wrist_duty(draw):
    keys = {"payload": f"{spread(draw, 1, 25):g} kg", "payload_radius": draw.randint(50, 400)}
    keys |= {"speed": draw.randint(20, 80), "life": between(draw, 5000, 30000), "chord_tolerance": 0.02}
    return keys | sometimes(draw, 0.3, payload_reach=draw.randint(30, 200))


def _published(name):
    return tomllib.loads(template_text(name))


def _scale(table, factor, *names):
    for name in names:
        value = table[name]
        table[name] = [round(each * factor) for each in value] if isinstance(value, list) else round(value * factor, 1)


def _scale_platen(platen, factor):
    _scale(platen, factor, "width", "height", "thickness", "opening", "boss_diameter", "wall", "pocket_depth")
    _scale(platen, factor, "ribs_x", "ribs_y")
    _scale(platen["lugs"], factor, "span", "pin_diameter", "height", "thickness", "pitch")


def mold_adjust(draw):
    """The tooth counts stay, so the machine's size follows the module."""
    keys = _published("mold-adjust-285t")
    module, thread = draw.choice([(4, "Tr100x6"), (4.5, "Tr110x6"), (5, "Tr120x6"), (5.5, "Tr130x6")])
    factor = module / keys["gears"]["module"]
    keys["gears"] |= {"module": module, "backlash": between(draw, 0.15, 0.3)}
    _scale(keys["gears"], factor * draw.uniform(0.9, 1.1), "width", "motor_width")
    keys["tie_bars"] |= {"thread": thread, "spacing": round(PUBLISHED_SPACING * factor)}
    _scale(keys["nuts"], factor * draw.uniform(0.95, 1.1), "length")
    _scale_platen(keys["platen"], factor)
    del keys["platen"]["target_mass"]
    _scale(keys, factor**2 * draw.uniform(0.7, 1), "clamp_force", "moving_mass")
    return keys | {"stroke": between(draw, 250, 400), "stroke_time": between(draw, 3.5, 6)} | COARSE


def toggle(draw):
    keys = _published("toggle-clamp")
    del keys["optimize"]
    diameter = draw.choice([50, 60, 70, 80, 100, 120, 140])
    factor = diameter / 60
    _scale(
        keys["links"],
        factor * draw.uniform(0.97, 1.08),
        "rear_link",
        "front_link",
        "crosshead_link",
        "arm",
        "crosshead_offset",
    )
    _scale(keys["joints"], factor, "pin_diameter", "small_pin_diameter", "eye_radius", "thickness")
    _scale(keys["frame"], factor * draw.uniform(1, 1.1), "bar_spacing", "platen_thickness", "mold_height")
    keys["frame"]["thread"] = f"Tr{diameter}x{4 if diameter < 120 else 6}"
    _scale(keys, factor**2 * draw.uniform(0.7, 1), "clamp_force")
    return keys | COARSE


def moving_platen(draw):
    keys = _published("moving-platen-130t")
    del keys["section"]
    factor = draw.uniform(0.8, 2.2)
    platen = keys["platen"]
    _scale_platen(platen, factor)
    _scale(platen, factor, "bar_spacing", "bar_bore", "rib_thickness")
    _scale(platen["lugs"], factor, "radius")
    for holes in platen["holes"]:
        _scale(holes, factor, *({"x", "y"} & set(holes)))
    _scale(keys, factor**2 * draw.uniform(0.6, 1), "clamp_force", "force_tolerance")
    return keys | {"allowed_deflection": figures(0.14 * factor)} | COARSE


def wrist(draw):
    keys = _published("robot-wrist")
    keys["belt"]["center_distance"] = draw.randint(75, 110)
    keys["planetary"]["width"] = draw.randint(10, 16)
    keys["bevel"] |= draw.choice([{}, {"module": 1.75, "width": 8}, {"module": 2, "width": 9}])
    duty = {"payload": between(draw, 10, 28), "payload_radius": between(draw, 150, 300), "speed": draw.randint(40, 60)}
    return keys | duty
