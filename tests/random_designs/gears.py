"""Usual gears, alone and in mesh."""

from math import cos, hypot, pi, radians

from tests.random_designs.habits import (
    STEELS,
    THINNEST_KEYED,
    between,
    body_in,
    bore_in,
    figures,
    gear_load,
    load_of,
    rating_by,
    shaft_under,
    sometimes,
    spread,
    tooth_size,
)

HANDS = ["left", "right"]


def _roots(module, teeth):
    return module * (teeth - 3.2)  # with room for a negative shift


def _toothing(draw, least=0.3, most=20):
    """The module, and the keys that the gears of a mesh share."""
    module, keys = tooth_size(draw, least, most)
    keys["width"] = figures(module * draw.uniform(6, 14), 2)
    if draw.random() < 0.4:
        keys["helix_angle"] = draw.choice([8, 12, 15, 17.5, 20, 25, 30])
    keys |= sometimes(draw, 0.5, thinning=figures(module * draw.uniform(0.01, 0.04), 2))
    return module, keys | sometimes(draw, 0.15, pressure_angle=draw.choice([22.5, 25]), accuracy=draw.randint(5, 9))


def _finish(draw, module):
    relief = round(4 + 3 * module)
    return sometimes(
        draw,
        0.12,
        tip_radius=between(draw, 0.1, 0.3),
        root_radius=between(draw, 0.2, 0.3),
        tooth_chamfer=figures(module * draw.uniform(0.1, 0.3), 2),
        tip_relief=relief,
        profile_crowning=relief // 2,
        lead_crowning=relief // 2,
    )


def _gear_body(draw, module, teeth, keys):
    roots = _roots(module, teeth)
    body = body_in(draw, roots)
    bore = body["bore"]
    bodies = [body, body, {}, {"bore": f"{bore} H7"}, {"bore": bore, "bore_shape": draw.choice(["d", "hex"])}]
    if teeth <= 30:
        journal = shaft_under(roots * draw.uniform(0.7, 1.1))
        bodies.append({"shaft": {"diameter": journal, "below": figures(3 * roots, 2), "above": figures(2 * roots, 2)}})
    if teeth >= 50:
        web = {"thickness": figures(keys["width"] / 3, 2)} | sometimes(draw, 0.6, holes=draw.choice([4, 5, 6, 8]))
        bodies.append(bore_in(draw, roots / 2) | {"web": web})
        bolts = {"circle": figures(0.7 * roots), "count": draw.choice([4, 6, 8]), "diameter": figures(roots / 16, 2)}
        bodies.append({"bore": bore, "bolts": bolts})
    if bore >= 20:
        spline_module = 1.25 if bore < 40 else 2 if bore < 100 else 5
        bodies.append({"spline": f"DIN 5480 N {bore}x{spline_module}x{int(bore / spline_module - 1)}x9H"})
    return draw.choice(bodies)


def gear(draw):
    module, keys = _toothing(draw)
    teeth = round(spread(draw, 12, 150))
    keys |= {"teeth": teeth} | _finish(draw, module)
    keys |= {"shift": between(draw, 0.3, 0.4)} if teeth < 17 else sometimes(draw, 0.4, shift=between(draw, -0.2, 0.5))
    if "helix_angle" in keys:
        keys["hand"] = draw.choice(HANDS)
        if draw.random() < 0.2:
            keys |= {"herringbone": True} | sometimes(draw, 0.5, gap=figures(1.5 * module, 2))
            return keys | body_in(draw, _roots(module, teeth))
    elif teeth >= 32:
        keys |= sometimes(draw, 0.1, pressure_angle=14.5)
    keys |= sometimes(draw, 0.3, material=draw.choice([*STEELS, "POM", "bronze", "aluminium"]))
    return keys | _gear_body(draw, module, teeth, keys)


def ring_gear(draw):
    module, keys = _toothing(draw, most=10)
    teeth = draw.randint(40, 140)
    pitch_circle = module * teeth / cos(radians(keys.get("helix_angle", 0)))
    bolts = {"circle": figures(pitch_circle + 11 * module, 4), "count": 8, "diameter": figures(2.5 * module, 2)}
    rim = {"outer_diameter": figures(pitch_circle + 18 * module, 4)} | sometimes(draw, 0.5, bolts=bolts)
    keys |= sometimes(draw, 0.2, shift=between(draw, 0, 0.4), cutter_teeth=draw.randint(18, teeth // 2))
    return keys | {"teeth": teeth, "internal": True} | draw.choice([{}, rim])


def sector_or_compound(draw):
    module, keys = _toothing(draw, most=6)
    teeth = draw.randint(36, 100)
    keys["teeth"] = teeth
    if draw.random() < 0.5:
        return keys | {"sector_teeth": draw.randint(4, teeth // 2)} | bore_in(draw, _roots(module, teeth) / 2)
    upper = {"teeth": draw.randint(14, 26), "width": figures(module * draw.uniform(8, 12), 2)}
    return keys | {"compound": upper} | bore_in(draw, _roots(module, upper["teeth"]))


def _members(draw, module, counts):
    names = "pinion", "wheel"
    return {name: {"teeth": z} | body_in(draw, _roots(module, z)) for name, z in zip(names, counts, strict=False)}


def _loaded(draw, module, teeth, width, iso="iso6336"):
    if draw.random() < 0.25:
        return {}
    load = gear_load(draw, module, teeth, width)
    return {"material": draw.choice(STEELS), "load": load, "rating": rating_by(draw, iso)}


def pair(draw):
    module, keys = _toothing(draw)
    pinion = draw.randint(14, 35)
    wheel = min(150, round(pinion * spread(draw, 1.2, 6)))
    keys |= _members(draw, module, (pinion, wheel)) | _loaded(draw, module, pinion, keys["width"])
    standard = module * (pinion + wheel) / 2 / cos(radians(keys.get("helix_angle", 0)))
    if draw.random() < 0.25:
        keys |= {"center_distance": figures(standard + module * draw.uniform(0.1, 0.7), 4), "fit_shifts": True}
    elif pinion < 18 or draw.random() < 0.3:
        keys["pinion"]["shift"] = between(draw, 0.2, 0.45)
        keys["wheel"] |= sometimes(draw, 0.5, shift=between(draw, -0.2, 0.2))
    if "thinning" not in keys:
        keys["backlash"] = figures(module * draw.uniform(0.03, 0.06), 2)
    if "load" in keys:
        keys |= sometimes(draw, 0.1, contact={"misalignment": draw.randint(0, 20)}, tip_relief=round(4 + 3 * module))
    return keys


def internal_pair(draw):
    module, keys = _toothing(draw, most=10)
    pinion = draw.randint(18, 35)
    keys |= _members(draw, module, [pinion]) | _loaded(draw, module, pinion, keys["width"])
    return keys | {"wheel": {"teeth": pinion + draw.randint(25, 90), "internal": True}}


def clock_pair(draw):
    module = draw.choice([0.2, 0.3, 0.4, 0.5, 0.6, 0.75, 1])
    leaves = draw.choice([6, 7, 8, 10, 12, 14, 16])
    teeth = min(120, round(leaves * draw.choice([4, 6, 7.5, 8, 10])))
    pinion = {"teeth": leaves, "width": figures(8 * module)}
    wheel = {"teeth": teeth, "width": figures(2.5 * module), "bore": shaft_under(module * teeth / 8)}
    return {"tooth_form": "cycloidal", "module": module, "pinion": pinion, "wheel": wheel}


def rack(draw):
    module, keys = _toothing(draw, most=12)
    teeth = draw.randint(17, 45)
    keys |= _members(draw, module, [teeth]) | _loaded(draw, module, teeth, keys["width"])
    keys["length"] = figures(min(2000, pi * module * spread(draw, 15, 160)), 2)
    return keys | sometimes(draw, 0.4, pitch_height=figures(keys["width"] - module))


def crossed_pair(draw):
    module, keys = tooth_size(draw, 0.5, 5)
    counts = draw.randint(10, 26), draw.randint(13, 50)
    keys |= {"width": figures(module * draw.uniform(8, 12), 2), "hand": draw.choice(HANDS)}
    keys |= _members(draw, module, counts) | sometimes(draw, 0.6, thinning=figures(module / 40, 2))
    helix = draw.choice([45, 45, 45, 50, 60, 30])
    keys["pinion"]["helix_angle"] = helix
    keys["wheel"]["helix_angle"] = 90 - helix
    keys["wheel"] |= sometimes(draw, 0.4, material=draw.choice(["bronze", "POM"]))
    torque = (module * counts[0]) ** 3 * spread(draw, 1e-5, 1e-4)  # stock crossed gears bear about this little
    return keys | sometimes(draw, 0.5, load=load_of(draw, torque, fastest=1000))


def bevel_pair(draw):
    module, keys = tooth_size(draw, 0.5, 12)
    pinion = draw.randint(15, 30)
    wheel = round(pinion * draw.choice([1, 1, 1.5, 2, 2, 2.5, 3, 4]))
    cone = module * hypot(pinion, wheel) / 2
    width = figures(min(10 * module, cone * draw.uniform(0.22, 0.31)), 2)
    toe = 1 - width / cone
    keys |= {"width": width} | _loaded(draw, module * (1 + toe) / 2, pinion, width, "iso10300")
    keys["pinion"] = {"teeth": pinion} | bore_in(draw, toe * _roots(module, pinion))
    keys["wheel"] = {"teeth": wheel} | bore_in(draw, toe * _roots(module, wheel))
    if wheel > pinion:
        keys["pinion"] |= sometimes(draw, 0.5, shift=between(draw, 0.15, 0.4))
    keys |= sometimes(draw, 0.12, shaft_angle=draw.choice([60, 75, 100]))
    return keys | sometimes(draw, 0.6, thinning=figures(module / 40, 2))


def spiral_bevels(draw):
    keys = bevel_pair(draw) | {"spiral_angle": draw.choice([35, 35, 35, 30, 25]), "hand": draw.choice(HANDS)}
    return keys | sometimes(draw, 0.4, depth_taper=draw.choice(["standard", "duplex", "modified", "uniform"]))


def worm_pair(draw):
    module, keys = tooth_size(draw, 0.5, 12)
    starts = draw.choice([1, 1, 1, 2, 2, 3, 4])
    diameter = figures(module * draw.uniform(8 + starts / 2, 16))
    teeth = draw.randint(24, 80)
    roots = diameter - 2.5 * module
    worm = draw.choice([{}, {"journal_diameter": shaft_under(roots)}, bore_in(draw, roots)])
    keys["worm"] = {"diameter": diameter, "starts": starts} | worm
    keys["wheel"] = {"teeth": teeth} | body_in(draw, _roots(module, teeth) * 0.7)
    keys["wheel"] |= sometimes(draw, 0.2, shift=between(draw, -0.3, 0.5))
    distance = (diameter + module * teeth) / 2
    output = distance**3 * spread(draw, 1e-4, 6e-4)  # catalogue gearboxes give about 0.0005 a³ N·m
    return keys | sometimes(draw, 0.7, load=load_of(draw, output * starts / teeth / 0.75, 1750), hand="left")


def train(draw):
    module, keys = _toothing(draw, 0.8, 6)
    width = keys["width"]
    gears = []
    meshes = []
    for stage in range(draw.choice([1, 2, 2, 3])):
        counts = draw.randint(19, 28), draw.randint(36, 75)
        height = figures(stage * (width + 2 * module), 4)
        bore = shaft_under(0.45 * _roots(module, counts[0]))
        if gears:
            gears[-1]["bore"] = bore
        pinion = {"name": f"pinion{stage}", "teeth": counts[0], "bore": bore, "on_shaft": f"shaft{stage}"}
        wheel = {"name": f"wheel{stage}", "teeth": counts[1], "on_shaft": f"shaft{stage + 1}"}
        wheel["bore"] = shaft_under(0.3 * _roots(module, counts[1]))
        gears += [pinion | {"z": height}, wheel | {"z": height}]
        meshes.append({"driver": pinion["name"], "driven": wheel["name"], "direction": draw.choice([0, 0, 30, -40])})
    for each in gears:
        each["keyway"] = each["bore"] >= THINNEST_KEYED
    keys |= _loaded(draw, module, gears[0]["teeth"], width / 2.5 ** (len(meshes) - 1))
    return keys | {"gears": gears, "meshes": meshes, "housing": draw.random() < 0.5}


def planetary(draw):
    module, keys = _toothing(draw, 0.5, 8)
    planets = draw.choice([3, 3, 3, 4, 5])
    sun = draw.randint(17, 36)
    planet = max(17, round(sun * draw.uniform(0.6, {3: 2.2, 4: 1.5, 5: 0.9}[planets])))
    while 2 * (sun + planet) % planets:
        sun += 1
    keys |= draw.choice(
        [{"sun": sun, "planet": planet, "ring": sun + 2 * planet}] * 3 + [{"ratio": figures(2 + 2 * planet / sun, 2)}]
    )
    keys |= bore_in(draw, _roots(module, sun if "sun" in keys else 17)) | _loaded(draw, module, sun, keys["width"])
    return keys | {"planets": planets} | sometimes(draw, 0.5, housing=False)
