"""The pictures that explain a key's letter, side or direction. Each is drawn from a design, with that design's sizes."""

from math import pi, radians
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from docs.sketching import (
    FROM_ABOVE,
    FROM_THE_FRONT,
    INK,
    METAL,
    angle,
    arrow,
    cut,
    dimension,
    label,
    line,
    panels,
    seen,
    shade,
    text,
    triad,
)
from geargen import Gear, check, load
from geargen.geometry.raster import looking

UPRIGHT = looking((0.75, -0.6, 0.45), (0, 0, 1))
Z_TO_THE_RIGHT = looking((0, 1, 0), (1, 0, 0))
PALE = "#c5d0dc"
ORANGE = "#c2410c"


def _design(template: str, keys: dict[str, Any] | None = None) -> Any:
    return load(template, keys or {})


def _centre(design: Any, name: str, view: Any = FROM_ABOVE) -> complex:
    return seen(view, *design.modelled.instance(name).frame[:3, 3])


def _circle(diameter: float, center: complex = 0j) -> Any:
    return center + diameter / 2 * np.exp(1j * np.linspace(0, 2 * pi, 200))


def hands() -> Figure:
    """Of a helical gear, a thread and a spiral bevel pinion."""
    row = panels(*['hand = "right"', 'hand = "left"'] * 3, size=(11, 2.5), widths=(1.2, 1.2, 0.9, 0.9, 1, 1))
    for number, hand in enumerate(("right", "left")):
        shade(row[number], _design("gear", {"hand": hand, "helix_angle": 25}), UPRIGHT)
        shade(
            row[2 + number],
            _design("screw", {"thread": "Tr24x15(P5)", "length": 32, "thread_length": 22, "hand": hand}),
            UPRIGHT,
        )
        shade(row[4 + number], _design("spiral-bevel", {"hand": hand}), looking((0.3, -0.4, 1), (0, 0, 1)), "pinion")
    triad(row[0], UPRIGHT, 17, seen(UPRIGHT, 0, 0, 20))
    return row[0].figure


def _teeth(axes: Any, gear: Gear) -> None:
    """Three teeth with their tips up, about the reference circle."""
    outline = 1j * gear.tooth.outline.points(periods=(-1, 0, 1))
    floor = gear.reference_diameter / 2 - 2.6
    axes.fill([*outline.real, outline.real[-1], outline.real[0]], [*outline.imag, floor, floor], fc=METAL, ec="k")
    line(axes, *(0.5j * gear.reference_diameter * np.exp(1j * np.linspace(-0.5, 0.5))), style="-.")
    axes.set(xlim=(-2.6, 2.6), ylim=(floor + 0.5, floor + 5))


def tooth() -> Figure:
    """The heights and the rounds of a tooth, and what a shift does to it."""
    shifts = -0.4, 0, 0.5
    first, *others = panels(
        "The tooth's keys", *(f"shift = {shift}" for shift in shifts), size=(11, 2.9), widths=(2, 1, 1, 1)
    )
    gear = Gear(module=1, teeth=17, width=10, tip_radius=0.25)
    _teeth(first, gear)
    root, reference, tip = (0.5j * size for size in (gear.root_diameter, gear.reference_diameter, gear.tip_diameter))
    dimension(first, reference, tip, 0, "")
    dimension(first, reference, root, 0, "")
    line(first, root - 1.5, root + 0.4, color=INK, width=0.4)
    label(first, (reference + tip) / 2, tip - 2.6 + 0.4j, "addendum")
    label(first, (reference + root) / 2, root - 0.6j, "dedendum")
    label(first, tip + 0.33 - 0.05j, tip + 1.7 + 0.7j, "tip_radius")
    label(first, root + 1.0 + 0.1j, root + 2.5 - 0.6j, "root_radius")
    label(first, reference + 1.55 - 0.15j, tip + 3.1 + 0.15j, "reference circle", "k")
    first.set_xlim(-4.4, 4.6)
    for axes, shift in zip(others, shifts, strict=True):
        _teeth(axes, Gear(module=1, teeth=17, width=10, shift=shift))
    return first.figure


def flank_changes() -> Figure:
    """What each modification takes off a flank, much enlarged."""
    row = panels("tip_relief", "profile_crowning", "lead_crowning", "contact.misalignment > 0", size=(11, 2.4))
    along = np.linspace(0, 1)
    parabola = (2 * along - 1) ** 2
    profile = "form circle", "tip"
    face = "z = 0", "z = width"
    curves = (np.clip(4 * along - 3, 0, 1), profile), (parabola, profile), (parabola, face), (along, face)
    for axes, (removed, ends) in zip(row, curves, strict=True):
        axes.fill_between(along, -0.4, -0.18 * removed, fc=METAL, ec="k")
        line(axes, 0, 1, style="--")
        dimension(axes, 1, 1 - 0.18j, 0.06, "")
        text(axes, 0.1 - 0.48j, ends[0], "k")
        text(axes, 0.95 - 0.48j, ends[1], "k")
        axes.set(xlim=(-0.12, 1.2), ylim=(-0.55, 0.25))
    dimension(row[0], 0.75, 1, 0.06j, "tip_relief_length", 0.09j - 0.1)
    text(row[1], 0.5 + 0.08j, "the true involute", "k")
    text(row[2], 0.5 + 0.08j, "the true helix", "k")
    text(row[3], 0.5 + 0.08j, "the mate's flank", "k")
    return row[0].figure


def gear_bodies() -> Figure:
    """A hub and a web, and a pinion's shaft, in section."""
    left, right = panels("hub and web", "shaft", size=(10, 4), widths=(2, 1))
    web = {"thickness": 8, "inner_diameter": 40, "outer_diameter": 84}
    wheel = Gear(module=2, teeth=50, width=20, bore=20, hub={"diameter": 36, "length": 16, "set_screw": 5}, web=web)
    cut(left, wheel, FROM_THE_FRONT)
    dimension(left, -52, -52 + 20j, -6, "width")
    dimension(left, -18 + 20j, -18 + 36j, -8, "hub.length", -13)
    dimension(left, -18 + 36j, 18 + 36j, 6j, "hub.diameter")
    dimension(left, 31 + 6j, 31 + 14j, 0, "")
    label(left, 31 + 10j, 50 + 25j, "web.thickness")
    label(left, 15 + 28j, 42 + 35j, "hub.set_screw")
    dimension(left, -10, 10, -5j, "bore")
    dimension(left, -20, 20, -12j, "web.inner_diameter", -3j)
    dimension(left, -42, 42, -22j, "web.outer_diameter")
    triad(left, FROM_THE_FRONT, 9, 60 + 0j)
    cut(right, Gear(module=2, teeth=17, width=20, shaft={"diameter": 20, "below": 22, "above": 30}), FROM_THE_FRONT)
    dimension(right, 19 - 22j, 19, 6, "below")
    dimension(right, 19, 19 + 20j, 6, "width")
    dimension(right, 19 + 20j, 19 + 50j, 6, "above")
    dimension(right, -10 + 50j, 10 + 50j, 4j, "diameter", 4j)
    label(right, -19 + 0j, -28 - 8j, "z = 0", "k")
    return left.figure


def bores() -> Figure:
    """The shapes of a bore, and a sector."""
    row = panels("keyway = true", 'bore_shape = "d"', 'bore_shape = "hex"', "sector_teeth = 9", size=(11, 2.9))
    for axes, keys in zip(row, ({"keyway": True}, {"bore_shape": "d"}, {"bore_shape": "hex"}), strict=False):
        shade(axes, Gear(module=2, teeth=20, width=5, bore=20, **keys), FROM_ABOVE, color=PALE)
    dimension(row[0], -10j, 10j, 0, "bore")
    dimension(row[0], 10, 12.8, 7j, "")
    label(row[0], 11.4 + 7j, 14 + 23j, "hub_depth")
    triad(row[0], FROM_ABOVE, 7, -25 - 25j)
    dimension(row[1], -10, 8, 0, "bore_flat", 3j)
    dimension(row[2], -10, 10, 0, "bore")
    shade(row[3], Gear(module=2, teeth=40, width=5, bore=12, sector_teeth=9, sector_boss=24), FROM_ABOVE, color=PALE)
    dimension(row[3], -12j, 12j, -17, "sector_boss")
    arrow(row[3], 0j, 49 + 0j, color="k")
    text(row[3], 53 + 0j, "X", "k")
    return row[0].figure


def layouts() -> Figure:
    """Where the members of a pair, a rack and a train stand."""
    left, middle, right = panels("pair", "rack", "train", size=(11, 3.8), widths=(1.2, 0.8, 1.2))
    pair = _design("pair")
    shade(left, pair, FROM_ABOVE)
    dimension(left, 0j, _centre(pair, "wheel"), -68j, "center_distance")
    text(left, 40j, "pinion")
    text(left, _centre(pair, "wheel") + 35j, "wheel")
    triad(left, FROM_ABOVE, 18, -45 - 60j)
    rack = _design("rack")
    shade(middle, rack, FROM_ABOVE)
    back = _centre(rack, "rack")
    end = 0.5j * rack.length
    line(middle, back - rack.pitch_height - end, back - rack.pitch_height + end, style="-.")
    dimension(middle, back - end, back + end, 10, "length")
    dimension(middle, back - rack.pitch_height + end, back + end, 6j, "pitch_height", 9j)
    train = _design("train", {"housing": False})
    shade(right, train, FROM_ABOVE)
    driver = _centre(train, "second-pinion")
    driven = _centre(train, "output")
    line(right, 0j, driver + 75, style="-.")
    line(right, driver, driven, style="-.")
    angle(right, driver, 56, 0, float(np.angle(driven - driver)), "direction", 24)
    label(right, driver - 10 - 10j, driver - 55 - 45j, "driver")
    label(right, driven - 30 + 20j, driven - 85 + 40j, "driven")
    return left.figure


def bevel() -> Figure:
    """A straight pair in section."""
    (axes,) = panels("", size=(6.5, 4.6))
    pair = _design("bevel-pair", {"pinion.keyway": False, "wheel.keyway": False})
    cut(axes, pair, FROM_THE_FRONT, color=None)
    apex = 1j * _centre(pair, "wheel", FROM_THE_FRONT).imag
    heel = apex + pair.module / 2 * complex(pair.pinion.teeth, -pair.wheel.teeth)
    far_heel = -heel.conjugate()
    along = (apex - far_heel) / abs(apex - far_heel)
    line(axes, -8j, apex + 8j, style="-.")
    line(axes, apex - 8, apex + 64, style="-.")
    line(axes, far_heel, apex, heel, style="--")
    angle(axes, apex, 14, -pi / 2, 0, "", 0)
    label(axes, apex + 14 * np.exp(-0.3j), apex + 2 + 20j, "shaft_angle")
    dimension(axes, far_heel, far_heel + pair.width * along, 9j * along, "width", -9)
    label(axes, far_heel, far_heel - 16 - 9j, "heel", "k")
    label(axes, far_heel + pair.width * along, far_heel + 2 + 38j, "toe", "k")
    label(axes, apex, apex - 22 + 5j, "apex", "k")
    label(axes, -14 + 4j, -34 - 6j, "pinion's hub")
    text(axes, apex + 56 + 42j, "wheel")
    triad(axes, FROM_THE_FRONT, 12, 58 + 0j)
    return axes.figure


def idler() -> Figure:
    """A plain idler on the lower span, and a toothed one on the upper."""
    left, right = panels('diameter = 32, span = "lower"', 'teeth = 18, span = "upper"', size=(11, 3.5))
    plain = _design("belt-idler")
    toothed = plain.replace(idler={"teeth": 18, "span": "upper", "position": 0.45, "deflection": 15})
    for axes, drive, side in ((left, plain, -1), (right, toothed, 1)):
        cut(axes, drive, FROM_ABOVE, depth=8, color=None)
        results = drive.sized().results
        small, large = (results[name]["pitch_diameter"] / 2 for name in ("driver", "driven"))
        distance = results["center_distance"]
        outwards = np.exp(1j * side * np.arccos((small - large) / distance))
        start = small * outwards
        end = distance + large * outwards
        line(axes, start, end, style="--", color=INK)
        straight = start + drive.idler.position * (end - start)
        bent = straight + side * results["idler"]["deflection"] * outwards
        arrow(axes, straight, bent, "<->")
        label(axes, (straight + bent) / 2, 45 + 4j * -side, "deflection")
        label(axes, start, start + 17j * side - 4, "position 0")
        label(axes, end, end + 13j * side + 6, "position 1")
        text(axes, -21j * side, "driver", "k")
        text(axes, distance - 37j * side, "driven", "k")
        axes.set(xlim=(-38, 148), ylim=(-50, 50))
    triad(left, FROM_ABOVE, 12, -30 + 28j)
    return left.figure


def cycloidal_disc() -> Figure:
    """One disc among its pins."""
    (axes,) = panels("", size=(7, 4.4))
    drive = _design("cycloidal-drive")
    results = drive.sized().results
    chosen = {each["key"]: each["value"] for each in check(drive).chosen}
    shade(axes, drive, FROM_ABOVE, r"disc-1|output-pin-\d+|(ring-)?pin-\d+", PALE)
    for diameter in (drive.pin_circle, chosen["output_circle"]):
        line(axes, *_circle(diameter), style="-.")
    radius = drive.pin_circle / 2
    label(axes, radius * np.exp(0.59j), 92 + 48j, "pin_circle")
    label(axes, radius * np.exp(-2j * pi / drive.pins), 96 - 30j, "pins,\npin_diameter")
    label(axes, chosen["output_circle"] / 2 * np.exp(2.75j), -92 + 35j, "output_circle")
    label(axes, _centre(drive, "output-pin-6"), -92 - 45j, "output_pins,\noutput_pin_diameter")
    axes.plot([0, _centre(drive, "disc-1").real], [0, 0], "k+")
    label(axes, drive.eccentricity / 2 + 0j, 22j, "eccentricity")
    text(axes, -25j, f"disc, {results['lobes']} lobes", "k")
    return axes.figure


def shaft_steps() -> Figure:
    """The template's steps, and the keys of a load."""
    (axes,) = panels("", size=(11, 4.4))
    shaft = _design("shaft", {"fittings": True})
    cut(axes, shaft, Z_TO_THE_RIGHT, color=None)
    starts = np.cumsum([0, *(step.length for step in shaft.steps)])
    for number, step in enumerate(shaft.steps):
        dimension(axes, starts[number] - 17j, starts[number + 1] - 17j, -15j, f"step {number + 1}", -3.5j)
        for height, name in enumerate(("key_at", "ring_at", "bearing_at")):
            if number in (1, 3) and (place := getattr(step, name)):
                dimension(axes, starts[number] + 12j, starts[number] + place + 12j, (14 + 7 * height) * 1j, name, 2.8j)
    load_on = shaft.loads[1]
    dimension(axes, -12j, load_on.at - 12j, -30j, "at, of a load")
    point = load_on.at + 1j * load_on.offset_x
    line(axes, -5, starts[-1] + 5, style="-.")
    line(axes, point, load_on.at - 12j, style=":", color=ORANGE)
    arrow(axes, point, point + 14, color=ORANGE)
    text(axes, point + 21, "force_z", ORANGE)
    arrow(axes, point, point + 9j, color=ORANGE)
    text(axes, point + 7j - 8, "force_x", ORANGE)
    dimension(axes, starts[-1] + 0j, starts[-1] + 1j * load_on.offset_x, 9, "offset_x")
    line(axes, point + 28, point.imag * 1j + starts[-1], color=INK, width=0.4)
    triad(axes, Z_TO_THE_RIGHT, 9, -20 + 0j)
    return axes.figure


def platen_sizes() -> Figure:
    """The template, from its back and in section through a row of lugs."""
    left, right = panels("From the back (+Z)", "Section, from +X", size=(11, 5.6), widths=(1.5, 1))
    platen = _design("platen")
    lugs = platen.lugs
    shade(left, platen, FROM_ABOVE, color=PALE)
    corner = complex(platen.width, platen.height) / 2
    bar = platen.bar_spacing / 2
    dimension(left, -corner, corner.conjugate(), -110j, "width")
    dimension(left, -corner, -corner.conjugate(), -50, "height")
    dimension(left, -bar - 1j * bar, bar - 1j * bar, -150j, "bar_spacing")
    dimension(left, lugs.span / 2 * 1j, lugs.pitch + lugs.span / 2 * 1j, 160j, "lugs.pitch", 28j)
    dimension(left, 100j, platen.ribs_x[0] + 100j, 0, "ribs_x", -26j)
    dimension(left, 280 + 0j, 280 + 1j * platen.ribs_y[0], 110, "ribs_y")
    label(left, -bar + 1j * bar, -bar - 20 + 400j, "bar_bore")
    label(left, 0j, -20j, "opening")
    label(left, corner.real - platen.wall / 2 - 100j, corner.real + 70 - 130j, "wall")
    triad(left, FROM_ABOVE, 60, -440 - 450j)
    view = looking((1, 0, 0), (0, 1, 0))
    cut(right, platen, view)
    face = 0j
    back = seen(view, 0, 0, platen.thickness)
    pin = seen(view, 0, 0, platen.thickness + lugs.height)
    edge = 0.5j * platen.height
    dimension(right, face - edge, back - edge, -50j, "thickness")
    dimension(right, back + edge, pin + edge, 30j, "lugs.height", 30j)
    dimension(right, pin - 0.5j * lugs.span, pin + 0.5j * lugs.span, -100, "lugs.span")
    dimension(
        right,
        back - 280j,
        seen(view, 0, 0, platen.thickness - platen.pocket_depth) - 280j,
        60j,
        "pocket_depth",
        26j + 5,
    )
    label(right, face + 200j, 110 + 260j, "plain face,\nz = 0", "k")
    return left.figure


def toggle_links() -> Figure:
    """One half of the template's linkage, locked and half open."""
    left, right = panels("Locked", "Opened by α", size=(11, 3.7))
    links = _design("toggle-clamp").links.linkage
    for axes, opened in ((left, 0.0), (right, radians(40))):
        # The linkage's own points count inwards, which is downwards here.
        knee, platen, arm, crosshead = (complex(point).conjugate() for point in links.joints(opened))
        axes.fill([0, knee.real, arm.real], [0, knee.imag, arm.imag], fc=METAL)
        for start, end in ((0j, knee), (knee, platen), (0j, arm), (arm, crosshead)):
            line(axes, start, end, width=2.2)
        points = np.array([0, knee, platen, arm, crosshead])
        axes.plot(points.real, points.imag, "o", mfc="w", mec="k")
        line(axes, -30, 450, style="-.")
        line(axes, -30 - 1j * links.crosshead_offset, 250 - 1j * links.crosshead_offset, style="-.")
        axes.set(xlim=(-65, 480), ylim=(-225, 60))
        if opened:
            line(axes, 0j, 260 * np.exp(-1j * links.slant), style="--")
            angle(axes, 0j, 150, -links.slant, -links.slant - opened, "α", 15)
            line(axes, knee, knee + 150, style="--")
            angle(axes, knee, 120, 0, float(np.angle(platen - knee)), "β", 15)
            label(axes, knee, knee + 150 - 45j, "knee", "k")
            label(axes, 0j, 20 + 35j, "fixed pivot", "k")
            label(axes, platen, platen + 35j, "moving platen's pin", "k")
            label(axes, crosshead, crosshead + 30 - 55j, "crosshead's pin", "k")
        else:
            label(axes, knee / 2, knee / 2 + 45j, "L1 rear_link")
            label(axes, (knee + platen) / 2, (knee + platen) / 2 - 40j, "L2 front_link")
            label(axes, arm / 2, arm / 2 - 20 - 45j, "L5 arm")
            label(axes, (arm + crosshead) / 2, (arm + crosshead) / 2 + 125, "L4 crosshead_link")
            angle(axes, 0j, 125, -links.slant, -links.slant - links.arm_angle, "γ", 14)
            angle(axes, 0j, 370, 0, -links.slant, "θ", 16)
            angle(axes, crosshead, 28, 0, float(np.angle(arm - crosshead)), "φ", 14)
            dimension(axes, -30 + 0j, -30 - 1j * links.crosshead_offset, -10, "Ed")
            text(axes, 210 - 200j, "The machine's axis lies below, and the mold to the right.", "k")
    return left.figure


def drive_gears() -> Figure:
    """Gears A to E of the mold-height drive."""
    (axes,) = panels("", size=(6.6, 5.4))
    drive = _design("mold-adjust-285t")
    shade(axes, drive, FROM_ABOVE, r"gear-.*|guide-roller-\d")
    for number in range(1, 5):
        text(axes, _centre(drive, f"gear-A-{number}"), "A", size=13)
    label(axes, 385 * np.exp(1j * pi), -240 + 0j, "B, the ring")
    label(axes, _centre(drive, "gear-C") - 105, -330 + 560j, "C, below")
    label(axes, _centre(drive, "gear-D") + 50, 330 + 560j, "D, on C's shaft")
    label(axes, _centre(drive, "gear-E") + 28, 290 + 680j, "E, on the motor")
    label(axes, _centre(drive, "guide-roller-4"), 80 - 130j, "guide roller", "k")
    dimension(axes, _centre(drive, "gear-A-3") - 30j, _centre(drive, "gear-A-4") - 30j, -100j, "tie_bars.spacing")
    triad(axes, FROM_ABOVE, 90)
    return axes.figure


def wrist_stages() -> Figure:
    """The published wrist in section, with a payload that is not to scale."""
    (axes,) = panels("", size=(9, 4.8))
    wrist = _design("robot-wrist")
    cut(axes, wrist, FROM_THE_FRONT, color=None)
    axis = 1j * _centre(wrist, "flange", FROM_THE_FRONT).imag
    face = axis + axes.dataLim.x1
    places = {
        "motor": (0 + 30j, -70 + 30j),
        "driven-pulley": (-11 + 4j, -40 - 35j),
        "bevel-pinion": (-10 + 12j, -20 + 85j),
        "ring": (6 + 60j, 10 + 90j),
        "output-shaft": (45 + 0j, 60 - 75j),
    }
    words = {
        "driven-pulley": "belt.driven",
        "bevel-pinion": "bevel",
        "ring": "planetary",
        "output-shaft": "shafts.output",
    }
    for name, (point, at) in places.items():
        centre = _centre(wrist, name, FROM_THE_FRONT)
        label(axes, centre + point, centre + at, words.get(name, name))
    payload = face + 70 + 80j
    line(axes, axis - 40, face + 100, style="-.")
    axes.plot(payload.real, payload.imag, "o", color=ORANGE, ms=14)
    text(axes, payload + 16j, "payload", ORANGE)
    dimension(axes, face, face + 70, -35j, "payload_reach", -9j)
    dimension(axes, face + 70, payload, 16, "payload_radius")
    return axes.figure


def helix_error() -> Figure:
    """The sign of a part's turn from its bottom to its top."""
    (axes,) = panels("Seen from the part's top", size=(4.6, 2.9))
    bottom = 1j * Gear(module=1, teeth=24, width=10).tooth.outline.points(periods=(-1, 0, 1))
    turn = 0.035
    line(axes, *bottom, style="--", width=0.9)
    line(axes, *(bottom * np.exp(1j * turn)), color=ORANGE, width=1.4)
    angle(axes, 0j, 13.5, pi / 2 - 0.04, pi / 2 + 0.1, "helix_error > 0", 0.5)
    label(axes, 0.78 + 12j, 1.6 + 9.9j, "drawing", "k")
    label(axes, -1.2 + 12j, -1.8 + 9.9j, "measured top", ORANGE)
    axes.set(xlim=(-3.8, 3.8), ylim=(9.5, 14.4))
    return axes.figure


def pinion_mounting() -> Figure:
    """The keys by which ISO 6336 knows where a pinion stands."""
    row = panels("Between its bearings", "Overhung", size=(9, 2.2))
    for axes, offset in zip(row, (22, 72), strict=True):
        line(axes, -58, max(58, offset + 10), width=6, color="#8a94a0")
        axes.fill(offset + np.array([-10, 10, 10, -10]), [-14, -14, 14, 14], fc=METAL, ec="k", zorder=3)
        axes.plot([-50, 50], [-6, -6], "k^", ms=10)
        line(axes, -10j, 20j, style="-.")
        dimension(axes, -50 - 10j, 50 - 10j, -12j, "bearing_span")
        dimension(axes, 14j, offset + 14j, 6j, "pinion_offset", 7j)
        axes.set(xlim=(-62, 88), ylim=(-28, 32))
    return row[0].figure


PICTURES = (
    hands,
    tooth,
    flank_changes,
    gear_bodies,
    bores,
    layouts,
    bevel,
    idler,
    cycloidal_disc,
    shaft_steps,
    platen_sizes,
    toggle_links,
    drive_gears,
    wrist_stages,
    helix_error,
    pinion_mounting,
)
