"""Seeded designs of screws and nuts of every family, of pulleys and belt drives, and of herringbone racks."""

from geargen.geometry.threads.names import thread_named
from geargen.parts.belts import belt_form
from tests.random_designs.any_body import some

METRIC = ["M1.6", "M3", "M4x0.5", "M6", "M8", "M10x1.25", "M12", "M20x1.5", "M24", "M42", "M64x2", "M100x6"]
UNIFIED = ["#0-80", "#4-40", "#10-32", "1/4-20", "3/8-24", "1/2-13", "3/4-16", "1 1/4-7", "2-4.5", "1-32 UN"]
ACME = ["1/4-16", "3/8-12", "1/2-10", "3/4-6", "1-5", "2-4", "3-2"]
TRAPEZOIDAL = ["Tr8x1.5", "Tr8x8(P2)", "Tr20x4", "Tr40x7", "Tr60x14"]
FLAT_BELTS = ["MXL", "XL", "L", "H", "T2.5", "T5", "T10", "T20", "AT3", "AT5", "AT10", "AT20"]


def _thread(draw, *, nut):
    name = draw.choice(
        [
            draw.choice(METRIC) + draw.choice(["", "-7G", "-5H"] if nut else ["", "-4h", "-6e", "-5g6g"]),
            f"{draw.choice(UNIFIED)}-{draw.randint(1, 3)}{'B' if nut else 'A'}",
            f"{draw.choice(ACME)} {draw.choice(['', 'STUB'])} ACME-{draw.randint(2, 4)}G",
            draw.choice(TRAPEZOIDAL),
        ]
    )
    pitch = thread_named(name).pitch
    keys = {"thread": name, "length": round(pitch * draw.uniform(1, 9), draw.choice([0, 1, 2]))}
    return keys | some(
        draw,
        hand="left",
        starts=draw.choice([2, 2, 3, 4, 6]),
        chamfer=round(pitch * draw.uniform(0.1, 1.2), 2),
        blunt_start=True,
        clearance=round(pitch * draw.uniform(0.02, 0.3), 2),
        root_radius=round(pitch * draw.uniform(0, 0.1), 2),
    )


def _screw(draw):
    keys = _thread(draw, nut=False)
    return keys | some(draw, thread_length=round(keys["length"] * draw.uniform(0.4, 0.8), 1))


def _nut(draw):
    return _thread(draw, nut=True)


def _pulley(draw):
    belt = draw.choice(FLAT_BELTS)
    pitch = belt_form(belt).pitch
    teeth = draw.randint(10, 60)
    bore = round(pitch * teeth * draw.uniform(0.05, 0.15), 1)
    keys = {"belt": belt, "teeth": teeth, "width": round(pitch * draw.uniform(1, 4), 1), "bore": bore}
    return keys | some(
        draw, flanges=False, hub_length=round(bore, 1), clearance=round(pitch * draw.uniform(0, 0.03), 2)
    )


def _belt_drive(draw):
    belt = draw.choice([*FLAT_BELTS, "3GT", "HTD 5M"])
    pitch = belt_form(belt).pitch
    counts = draw.randint(12, 26), draw.randint(12, 44)
    keys = {"belt": belt, "width": round(2.5 * pitch), "housing": draw.random() < 0.3}
    for name, teeth in zip(("driver", "driven"), counts, strict=True):
        keys[name] = {"teeth": teeth, "bore": round(pitch * teeth / 9)} | some(draw, keyway=True)
    distance = pitch * sum(counts) * draw.uniform(0.25, 0.6)
    keys |= draw.choice(
        [{"center_distance": round(distance, 1)}, {"belt_teeth": round(2.2 * distance / pitch + sum(counts) / 2)}]
    )
    if draw.random() < 0.75:
        idler = draw.choice([{"teeth": draw.randint(12, 22)}, {"diameter": round(pitch * draw.uniform(3, 9))}])
        place = {
            "position": round(draw.uniform(0.3, 0.7), 2),
            "deflection": round(distance * draw.uniform(0.01, 0.5), 1),
        }
        keys["idler"] = idler | some(draw, span="upper", **place)
    return keys | some(draw, load={"torque": round(pitch**3 / 150, 3), "speed": 900})


def _rack(draw):
    module = draw.choice([0.5, 1, 2, 3, 8])
    width = round(module * draw.uniform(6, 14), 1)
    pinion = {"teeth": draw.randint(14, 30), "bore": 5 * module} | some(
        draw, width=round(width * draw.uniform(0.7, 1.3), 1)
    )
    keys = {
        "module": module,
        "width": width,
        "herringbone": True,
        "helix_angle": draw.randint(10, 42),
        "pinion": pinion,
    }
    keys["length"] = round(module * draw.uniform(15, 35))
    return keys | some(
        draw, gap=round(width * draw.uniform(0.05, 0.3), 1), hand="left", thinning=module / 50, root_radius=0.1
    )


KINDS = {"rack": _rack, "screw": _screw, "nut": _nut, "pulley": _pulley, "belt-drive": _belt_drive}
