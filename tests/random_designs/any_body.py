"""Seeded designs of every kind that has few parts, with whatever bodies their keys allow."""

from contextlib import suppress
from pathlib import Path
from random import Random

from geargen import DesignError
from geargen.kinds.catalog import from_table


def some(draw, **choices):
    return {name: value for name, value in choices.items() if draw.random() < 0.4}


def _body(draw, diameter):
    """Of a toothed part whose roots have about that diameter."""
    bore = round(diameter * draw.uniform(0.15, 0.5), 1)
    hub = {"diameter": round(bore * draw.uniform(1.5, 2.2), 1), "length": round(bore * draw.uniform(0.5, 1.5), 1)}
    hub |= some(draw, set_screw=round(bore / 4, 1))
    return {"bore": bore} | some(draw, keyway=True, hub=hub) if draw.random() < 0.85 else {}


def _teeth(draw):
    module = draw.choice([0.3, 0.5, 1, 1.5, 2, 3, 5, 8, 16])
    return {"module": module, "width": round(module * draw.uniform(3, 16), 1)}


def _gear(draw):
    keys = _teeth(draw) | {"teeth": draw.randint(8, 140)}
    module = keys["module"]
    diameter = module * keys["teeth"]
    keys |= some(
        draw, helix_angle=draw.randint(5, 35), shift=round(draw.uniform(-0.3, 0.6), 2), tooth_chamfer=module / 4
    )
    body = _body(draw, diameter)
    bolts = {"count": draw.randint(1, 12), "diameter": round(diameter / 25, 1)}
    shaft = {
        "diameter": round(diameter * draw.uniform(0.4, 1.1)),
        "below": round(diameter),
        "above": round(diameter / 2),
    }
    return keys | draw.choice(
        [
            body,
            body | {"bore_shape": draw.choice(["d", "hex"]), "keyway": None},
            body | {"web": {"thickness": round(keys["width"] / 3, 1), "holes": draw.randint(0, 8)}},
            body | {"bolts": bolts | {"circle": round(0.72 * diameter)}},
            body | {"herringbone": True, "helix_angle": 30, "gap": draw.choice([0, module])},
            {"internal": True, "outer_diameter": round(1.6 * diameter)}
            | some(draw, bolts=bolts | {"circle": round(1.4 * diameter)}),
            {"shaft": shaft},
        ]
    )


def _sector_or_compound(draw):
    keys = _teeth(draw) | {"teeth": draw.randint(20, 90)} | some(draw, helix_angle=draw.randint(5, 30))
    module = keys["module"]
    if draw.random() < 0.5:
        boss = some(draw, sector_boss=round(module * keys["teeth"] * draw.uniform(0.5, 1.1), 1))
        return (
            keys | {"sector_teeth": draw.randint(1, keys["teeth"] - 1)} | boss | _body(draw, module * keys["teeth"] / 2)
        )
    upper = {"teeth": draw.randint(12, 90), "width": round(module * draw.uniform(4, 12), 1)}
    upper |= some(draw, spacing=module, helix_angle=20, tooth_chamfer=module / 5)
    return keys | {"compound": upper} | _body(draw, module * min(keys["teeth"], upper["teeth"]))


def _clock_pair(draw):
    module = draw.choice([0.15, 0.3, 0.5, 0.75, 1, 2])
    leaves = draw.randint(6, 22)
    teeth = draw.randint(leaves, 120)
    keys = {"tooth_form": "cycloidal", "module": module, "width": round(module * draw.uniform(2, 8), 2)}
    keys |= some(draw, rolling_circle=module * leaves * draw.uniform(0.3, 0.5), backlash=module / 5)
    return keys | {"pinion": {"teeth": leaves}, "wheel": {"teeth": teeth} | _body(draw, module * teeth)}


def _members(draw, module, names=("pinion", "wheel")):
    counts = draw.randint(12, 30), draw.randint(20, 80)
    return {name: {"teeth": count} | _body(draw, module * count) for name, count in zip(names, counts, strict=True)}


def _pair(draw):
    keys = _teeth(draw)
    return keys | _members(draw, keys["module"]) | some(draw, backlash=keys["module"] / 20, helix_angle=15)


def _bevel_pair(draw):
    module = _teeth(draw)["module"]
    return (
        {"module": module, "width": round(module * draw.uniform(2, 6), 1)}
        | _members(draw, module)
        | some(draw, shaft_angle=draw.randint(45, 120))
    )


def _spiral_bevels(draw):
    spiral = {"spiral_angle": draw.choice([0, 20, 35]), "depth_taper": draw.choice(["standard", "duplex", "uniform"])}
    keys = _bevel_pair(draw) | spiral | some(draw, hand="left", thinning=0.02)
    return keys | {"cutter_radius": round(keys["module"] * keys["wheel"]["teeth"] * draw.uniform(0.4, 0.9), 1)}


def _worm_pair(draw):
    module = _teeth(draw)["module"]
    teeth = draw.randint(24, 60)
    worm = draw.choice([{}, {"journal_diameter": round(module * draw.uniform(5, 13), 1)}, _body(draw, 8 * module)])
    return {
        "module": module,
        "worm": {"starts": draw.randint(1, 3), "diameter": module * draw.choice([10, 12])} | worm,
        "wheel": {"teeth": teeth} | _body(draw, module * teeth),
    }


def _rack(draw):
    keys = _teeth(draw)
    length = {"length": round(keys["module"] * draw.uniform(40, 400))}
    return keys | length | _members(draw, keys["module"], ("pinion", "_")) | {"_": None} | some(draw, helix_angle=19.5)


def _shaft(draw):
    size = draw.choice([0.4, 1, 1, 2, 5])
    count = draw.randint(1, 9)
    top = draw.randrange(count)
    steps = []
    for place in range(count):
        diameter = round(size * (50 - 5 * abs(place - top)))
        fit = draw.choice(["", " k6", " h6", " f7", " m6"])
        step = {"diameter": f"{diameter}{fit}", "length": round(diameter * draw.uniform(0.3, 2.5))}
        steps.append(
            step | draw.choice([{}, {}, {"keyway": True}, {"ring_at": step["length"] // 2}, {"undercut": True}])
        )
    return {"steps": steps} | some(draw, chamfer=size, fillet=size)


def _spline(draw):
    module = draw.choice([0.5, 0.75, 1, 1.25, 2, 3, 5])
    teeth = draw.randint(6, 60)
    pitch = draw.choice([4, 8, 12, 16, 24, 32])
    designations = [
        f"DIN 5480 {draw.choice(['W', 'N', 'N/W'])} {round(module * (teeth + 1.5))}x{module:g}x{teeth}",
        f"ISO 4156 {draw.choice(['INT', 'EXT'])} {teeth}z x {module:g}m x {draw.choice(['30P', '30R', '37.5', '45'])}",
        f"ANSI B92.1 {draw.choice(['INT', 'EXT'])} {pitch}/{2 * pitch} {teeth}T {draw.choice(['', 'fillet', '37.5°', '45°'])}",
    ]
    keys = {"designation": draw.choice(designations), "length": round(module * teeth * draw.uniform(0.3, 1.5), 1)}
    return keys | some(draw, chamfer=0.2, clearance=0.03, torque=20)


def _screw(draw):
    pitch = draw.choice([1.5, 2, 4, 7, 12])
    length = round(pitch * draw.uniform(6, 150))
    thread = f"Tr{round(pitch * draw.uniform(5, 14))}x{pitch:g}"
    return {"thread": thread, "length": length} | some(
        draw, chamfer=pitch / 2, thread_length=round(0.6 * length), hand="left"
    )


def _nut(draw):
    keys = _screw(draw)
    return keys | {"length": round(keys["length"] / 8 + 5), "thread_length": None}


def _pulley(draw):
    belt, pitch = draw.choice([("2GT", 2), ("3GT", 3), ("HTD 5M", 5), ("HTD 8M", 8)])
    teeth = draw.randint(16, 90)
    return {"belt": belt, "teeth": teeth, "width": 3 * pitch} | _body(draw, pitch * teeth / 3.2)


def _chain(draw):
    sizes = [("05B", 8), ("06B", 9.5), ("08B", 12.7), ("16B", 25.4), ("#25", 6.35), ("ANSI 40", 12.7), ("12A", 19)]
    name, pitch = draw.choice(sizes)
    return name + draw.choice(["", "", "-2", "-3"]), pitch


def _chain_wheel(draw, pitch, teeth):
    return {"teeth": teeth} | _body(draw, pitch * teeth / 3.6) | some(draw, tooth_gap=draw.choice(["min", "max"]))


def _sprocket(draw):
    chain, pitch = _chain(draw)
    return {"chain": chain} | _chain_wheel(draw, pitch, draw.randint(7, 60))


def _chain_drive(draw):
    chain, pitch = _chain(draw)
    keys = {"chain": chain, "center_distance": round(pitch * draw.uniform(8, 45)), "housing": draw.random() < 0.4}
    keys |= {name: _chain_wheel(draw, pitch, draw.randint(9, most)) for name, most in (("driver", 25), ("driven", 50))}
    return keys | some(draw, load={"torque": round(pitch**3 / 300, 1), "speed": 300})


def _cycloidal_drive(draw):
    pins = draw.randint(6, 36)
    circle = draw.choice([30, 45, 60, 80, 100, 140, 200, 320])
    keys = {
        "pins": pins,
        "pin_circle": circle,
        "pin_diameter": round(circle * min(draw.uniform(0.8, 1.9) / pins, 0.15), 1),
        "eccentricity": round(circle / (2 * pins) * draw.uniform(0.3, 0.93), 2),
        "width": round(circle * draw.uniform(0.04, 0.16), 1),
    }
    return keys | some(draw, discs=1, clearance=0.1, load={"torque": round(circle**3 / 6e4 / pins, 3), "speed": 900})


def _moving_platen(draw):
    force = draw.uniform(40, 600)
    spacing = round(38 * force**0.5, -1)
    return {"clamp_force": f"{force:.0f} tf", "allowed_deflection": 0.2, "platen": {"bar_spacing": spacing}}


KINDS = {
    "gear": _gear,
    "gear, sector or compound": _sector_or_compound,
    "pair": _pair,
    "pair, cycloidal": _clock_pair,
    "bevel-pair": _bevel_pair,
    "bevel-pair, curved": _spiral_bevels,
    "worm-pair": _worm_pair,
    "rack": _rack,
    "shaft": _shaft,
    "spline": _spline,
    "screw": _screw,
    "nut": _nut,
    "pulley": _pulley,
    "sprocket": _sprocket,
    "chain-drive": _chain_drive,
    "cycloidal-drive": _cycloidal_drive,
    "moving-platen": _moving_platen,
}


def random_design(kind, seed, kinds=KINDS):
    """The first draw that is not refused."""
    draw = Random(f"{kind} {seed}")
    for _ in range(200):
        with suppress(DesignError):
            return from_table({"kind": kind.partition(",")[0], **kinds[kind](draw)}, "part", Path())
    raise AssertionError(f"Every {kind} of the seed {seed} was refused.")
