"""Usual screws, nuts, splines, shafts and platens."""

from geargen.geometry.threads.names import thread_named
from tests.random_designs.habits import between, figures, sometimes, spread

THREADS = ["M2", "M3", "M4", "M5", "M6", "M8", "M8x1", "M10", "M10x1.25", "M12", "M12x1.5", "M16", "M20x1.5", "M24"]
THREADS += ["M30x2", "M36", "M48x3", "M64", "#4-40", "#6-32", "#10-32", "1/4-20 UNC", "5/16-24 UNF", "3/8-16", "1/2-13"]
THREADS += ["3/4-16", "1-8", "3/8-12 ACME", "1/2-10 ACME", "3/4-6 ACME", "1-5 ACME", "1/2-10 STUB ACME", "Tr8x1.5"]
THREADS += ["Tr8x8(P2)", "Tr10x2", "Tr12x3", "Tr16x4", "Tr20x4", "Tr20x8(P4)", "Tr30x6", "Tr40x7", "Tr60x9", "Tr100x12"]
# Ball bearings have these bores, so a shaft's journals do.
JOURNALS = [10, 12, 15, 17, 20, 25, 30, 35, 40, 45, 50, 60, 70, 80, 90, 100]


def _threaded(draw, shortest, longest):
    """Of so many diameters."""
    name = draw.choice(THREADS)
    thread = thread_named(name)
    keys = {"thread": name, "length": figures(thread.diameter * spread(draw, shortest, longest), 2)}
    keys |= sometimes(draw, 0.5, chamfer=figures(thread.pitch * draw.uniform(0.4, 0.8), 2))
    return thread, keys | sometimes(draw, 0.12, hand="left", blunt_start=True, clearance=figures(thread.pitch / 10, 2))


def screw(draw):
    _, keys = _threaded(draw, 2, 12)
    return keys | sometimes(draw, 0.4, thread_length=figures(keys["length"] * draw.uniform(0.5, 0.8), 2))


def nut(draw):
    thread, keys = _threaded(draw, 0.8, 2)
    return keys | sometimes(draw, 0.5, outer_diameter=figures(thread.diameter * draw.uniform(1.5, 2.2), 2))


def spline(draw):
    module = draw.choice([0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5])
    teeth = draw.randint(10, 45)
    reference = round(module * (teeth + 1.4))
    pitch = draw.choice([6, 8, 10, 12, 16, 20, 24, 32, 48])
    din = f"{reference}x{module:g}x{int(reference / module - 1)}"
    iso = f"{teeth}z x {module:g}m x {draw.choice(['30P', '30R', '37.5'])}"
    ansi = f"ANSI B92.1 {draw.choice(['INT', 'EXT'])} {pitch}/{2 * pitch} {teeth}T"
    metric = [f"DIN 5480 W {din}x8f", f"DIN 5480 N {din}x9H", f"DIN 5480 {din}x9H/8f"]
    metric += [f"ISO 4156 EXT {iso} x {draw.choice(['5h', '6f', '7e'])}", f"ISO 4156 INT {iso} x 6H"]
    designation = draw.choice([*metric, ansi, ansi])
    if designation == ansi:
        module = 25.4 / pitch
    diameter = module * teeth
    keys = {"designation": designation, "length": figures(diameter * draw.uniform(0.5, 1.5), 2)}
    torque = figures(diameter**3 * spread(draw, 0.003, 0.02))
    return keys | sometimes(draw, 0.4, chamfer=figures(0.3 * module, 2), torque=torque)


def shaft(draw):
    """A coupling's end, a bearing, a collar, a gear's seat and another bearing."""
    journal = draw.choice(JOURNALS)
    seat = round(1.15 * journal + 1)
    end = {"diameter": round(0.85 * journal), "length": round(journal * draw.uniform(1.5, 2.5)), "keyway": True}
    first = {"diameter": journal, "length": round(journal * draw.uniform(1.2, 2))}
    collar = {"diameter": round(1.4 * journal + 2), "length": round(journal * draw.uniform(0.4, 3))}
    gear = {"diameter": seat, "length": round(seat * draw.uniform(1.2, 2)), "keyway": True}
    last = {"diameter": journal, "length": round(journal * draw.uniform(1.2, 1.6))}
    steps = [end, first, collar, gear, last]
    keys = {"steps": steps} | sometimes(draw, 0.4, material="SCM440", chamfer=0.5 if journal < 25 else 1)
    first |= sometimes(draw, 0.3, undercut=True)
    if draw.random() < 0.3:
        first["diameter"] = f"{journal} k6"
        last |= sometimes(draw, 0.5, ring_at=round(0.7 * last["length"]))
        return keys
    first["bearing"] = last["bearing"] = "auto"
    torque = figures(end["diameter"] ** 3 * spread(draw, 0.001, 0.004))  # 5 to 20 MPa of shear
    radius = 2 * seat
    force = figures(1000 * torque / radius)
    mesh = {"at": sum(step["length"] for step in steps[:3]) + gear["length"] / 2, "torque": -torque, "force_y": force}
    mesh["force_x"] = figures(0.36 * force)
    if draw.random() < 0.4:
        mesh |= {"force_z": figures(0.27 * force), "offset_x": radius}
    keys |= {"loads": [{"at": end["length"] / 2, "torque": torque}, mesh], "speed": draw.choice([100, 600, 1450])}
    return keys | sometimes(draw, 0.3, fittings=True, reversing=True)


def platen(draw):
    spacing = figures(spread(draw, 300, 1400), 2)

    def share(low, high):
        return round(spacing * draw.uniform(low, high))

    keys = {"width": share(1.42, 1.55), "height": share(1.42, 1.55), "thickness": share(0.35, 0.55)}
    keys |= {"bar_spacing": spacing, "bar_bore": share(0.13, 0.17)} | sometimes(draw, 0.7, opening=share(0.12, 0.28))
    if draw.random() < 0.75:
        keys |= {"pocket_depth": round(keys["thickness"] * between(draw, 0.4, 0.65)), "wall": share(0.06, 0.09)}
        keys |= {"ribs_x": [share(0.22, 0.3)], "ribs_y": [share(0.25, 0.32)]}
    lugs = {"span": share(0.8, 0.95), "pin_diameter": share(0.09, 0.11), "height": share(0.13, 0.16)}
    lugs |= {"thickness": share(0.07, 0.09), "count": 3, "pitch": share(0.22, 0.27)}
    holes = [{"thread": "M12" if spacing < 450 else "M20", "x": [share(0.3, 0.33), share(0.42, 0.5)], "y": [70]}]
    return keys | sometimes(draw, 0.5, lugs=lugs, holes=holes)
