"""Usual dies for sintered gears, and molds for plastic ones."""

import tomllib

from geargen.kinds.catalog import template_text
from tests.random_designs.habits import between, figures, shaft_under, sometimes


def _pressed_gear(draw, modules):
    module = draw.choice(modules)
    teeth = draw.randint(17, 48)
    roots = module * (teeth - 2.5)
    bore = shaft_under(roots * draw.uniform(0.25, 0.45))
    keys = {"module": module, "teeth": teeth, "width": figures(module * draw.uniform(5, 10), 2), "bore": bore}
    hub = {"diameter": figures((bore + roots) / 2), "length": figures(keys["width"] * draw.uniform(0.3, 0.8), 2)}
    keys |= sometimes(draw, 0.3, helix_angle=draw.choice([10, 15, 20]), shift=between(draw, 0, 0.3), hub=hub)
    keys |= sometimes(draw, 0.6, tip_radius=0.3)
    flat = sometimes(draw, 0.2, bore_shape="d")
    # A helical gear turns as it leaves its tool, which a flat on the core would stop.
    return keys if "helix_angle" in keys else keys | flat


def _pressing(draw):
    return sometimes(
        draw,
        0.4,
        pressure=between(draw, 400, 700),
        green_density=between(draw, 6600, 7100),
        apparent_density=between(draw, 2900, 3200),
        clearance=between(draw, 0.008, 0.02),
        die_material="carbide",
    )


def die(draw):
    gear = _pressed_gear(draw, [0.8, 1, 1.25, 1.5, 2, 2.5])
    tips = gear["module"] * (gear["teeth"] + 2)
    growths = [
        {"grade": draw.choice(["FC-0208", "FN-0205", "Distaloy AE", "Astaloy CrM"])},
        {"radial_springback": between(draw, 0.1, 0.3), "radial_sintering": between(draw, -0.3, 0.4)},
    ]
    if not {"helix_angle", "shift", "tip_radius"} & set(gear):
        growths.append({"tip_diameter": round(tips * draw.uniform(0.998, 1.005), 3)})
    corrections = [{"method": "growth"} | growth for growth in growths]
    corrections.append({"method": "rack", "profile_error": between(draw, -15, 15)})
    correction = draw.choice(corrections) | sometimes(draw, 0.3, aim="middle")
    return {"gear": gear, "correction": correction, "tooling": _pressing(draw)}


def measured_die(draw):
    """A tester's file belongs to one gear, so these are the templates' gears."""
    keys = tomllib.loads(template_text(draw.choice(["pm-die-24t", "pm-die-32t", "pm-die-hub"])))
    keys["correction"] |= sometimes(draw, 0.3, radial_springback=between(draw, 0.1, 0.3))
    keys["tooling"] |= _pressing(draw)
    return keys


def gear_mold(draw):
    resin = {"resin": draw.choice(["POM", "PA66", "PA6", "PA-GF", "PBT", "PC"])}
    correction = draw.choice([resin, {"radial_shrinkage": between(draw, 0.4, 2.5)}]) | sometimes(
        draw, 0.3, aim="middle"
    )
    return {"gear": _pressed_gear(draw, [0.3, 0.5, 0.6, 0.8, 1, 1.5, 2]), "correction": correction}
