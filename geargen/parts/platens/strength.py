"""The strength and the stiffness of a clamp's three platens.

A platen is taken as two beams, one along X and one along Y, each of which carries the whole force. Their deflections
add up. Give each function a section of the sheet that is named for the platen.
"""

from collections.abc import Sequence
from math import degrees, pi, radians, sqrt, tan

import numpy as np

from geargen.geometry.cored_plan import Obstacle, area_of, perimeter_of
from geargen.model.sheet import Sheet
from geargen.parts.platens.casting import Casting
from geargen.parts.platens.lugs import LugRows
from geargen.parts.platens.sections import Axis, Beam, Bending, Stretch
from geargen.reading.errors import DesignError
from geargen.standards import sources

# The inner and the outer diameter of the ring on which a nut, or its washer, bears.
Seat = tuple[float, float]

# Of the bar spacing. A platen that bends further opens the mold, and bends the bars in their threads.
ALLOWED_DEFLECTION = 1 / 2000
# Against yield. The load pulsates, and a beam's stress is the mean across ribs that do not all carry alike.
_SAFETY = 2.5
# Shares of the yield strength. A pin's pressure peaks at about twice its mean; a nut's is even, and the metal is confined.
_PIN_PRESSURE = 0.5
_NUT_PRESSURE = 0.75
# The smallest mold that may take the whole force covers this share of the span, each way.
_SMALLEST_MOLD = 0.5
# A nut's bearing face over its bar's bore, where the machine does not say.
_USUAL_NUT = 1.6
# Of locked toggle links, which thrust the lugs sideways.
USUAL_SLANT = radians(5)
# Pulling a mold open takes up to this share of the clamp force, and an eye's hole raises its stress by this factor.
OPENING_FORCE = 0.1
EYE_NOTCH = 2.5
# The greatest shear stress of a rectangle over the mean.
_SHEAR_PEAK = 1.5
# A wall that stands higher than so many thicknesses buckles before it yields: 14 √(235 / 320), as for a steel outstand.
_MOST_SLENDER = 12.0
# Of the walls' thickness. A thinner floor freezes before them and tears, and is no flange for the beams.
_THINNEST_FLOOR = 0.5
# A moving platen's force gathers in the ribs under its lugs, and the rest of its width lags. Finite elements gave
# 1.17 and 1.26 times the beam's deflection between the hinges.
_SHEAR_LAG = 1.25
_THICKER = "Make the platen thicker, its pockets shallower or its ribs wider."


def allowed_deflection(casting: Casting) -> float:
    """In mm: the user's, or else the usual share of the wider bar spacing."""
    corner = casting.bars[0]
    return casting.allowed_deflection or ALLOWED_DEFLECTION * 2 * max(corner.real, corner.imag)


def _allowed_stress(casting: Casting) -> float:
    return casting.material.yield_strength / _SAFETY


def _bend(
    sheet: Sheet, casting: Casting, force: float, axis: Axis, loads: Sequence[Stretch], supports: Sequence[Stretch]
) -> Bending:
    """One of the two beams, with the checks of its stresses."""
    metal = casting.material
    moduli = metal.elastic_modulus, metal.shear_modulus
    beam = Beam.of(casting, axis)
    bending = beam.bent(force, loads, supports, moduli)
    sheet = sheet.following(sources.BEAMS)
    formula = "M c / J, at the worst section of a beam that carries the whole force F"
    sheet.step(f"bending_stress_{axis}", bending.stress, "MPa", formula, F=force, J_at_middle=beam.second_moment[0])
    rule = "V Q / (J b), at the worst section of the same beam"
    sheet.step(f"shear_stress_{axis}", bending.shear_stress, "MPa", rule, F=force)
    most = _allowed_stress(casting)
    sheet.check(f"bending stress along {axis}", bending.stress, "MPa", most=most, advice=_THICKER)
    sheet.check(f"shear stress along {axis}", bending.shear_stress, "MPa", most=most / sqrt(3), advice=_THICKER)
    return bending


def _check_deflection(sheet: Sheet, casting: Casting, along_x: float, along_y: float, about: str) -> float:
    sheet = sheet.following(sources.TIMOSHENKO)
    metal = casting.material
    moduli = {"E": metal.elastic_modulus, "G": metal.shear_modulus}
    formula = "∬ M / (E J) + ∫ V / (G A_s), summed over the sections along the beam"
    sheet.step("deflection_x", along_x, "mm", formula, **moduli)
    sheet.step("deflection_y", along_y, "mm", formula, **moduli)
    deflection = sheet.step("deflection", along_x + along_y, "mm", f"f_x + f_y, {about}", f_x=along_x, f_y=along_y)
    sheet.check("deflection", deflection, "mm", most=allowed_deflection(casting), advice=_THICKER)
    return deflection


def _size_walls(sheet: Sheet, casting: Casting) -> None:
    """The beams count on the walls to stay straight, and on the floor to join them."""
    if not casting.plans:
        return
    walls = [("walls", "wall", casting.edge_wall)]
    walls += [("ribs", "rib_thickness", casting.rib)] if casting.ribs_x or casting.ribs_y else []
    for name, key, thickness in walls:
        advice = f"Raise {key}, or make the pockets shallower."
        sheet.check(f"slenderness of the {name}", casting.pocket_depth / thickness, most=_MOST_SLENDER, advice=advice)
    least = _THINNEST_FLOOR * casting.thinnest_wall
    sheet.check("floor under the pockets", casting.floor, "mm", least=least, advice="Make the pockets shallower.")


def _under_lugs(rows: LugRows) -> tuple[list[Stretch], list[Stretch]]:
    """Where the lugs bear on half the beam along X, and on half of that along Y."""
    keys = rows.keys
    half = keys.thickness / 2
    along_x = [(max(abs(x) - half, 0.0), abs(x) + half) for x in keys.places]
    return along_x, [(keys.span / 2 - keys.eye, keys.span / 2 + keys.eye)]


def _size_lugs(sheet: Sheet, casting: Casting, rows: LugRows, force: float, slant: float) -> None:
    sheet = sheet.following(sources.STRENGTH)
    keys = rows.keys
    each = force / (2 * keys.count)
    pressure = each / (keys.pin_diameter * keys.thickness)
    rule = "F / (2 n d t)"
    sheet.step("pin_pressure", pressure, "MPa", rule, F=force, n=keys.count, d=keys.pin_diameter, t=keys.thickness)
    most = _PIN_PRESSURE * casting.material.yield_strength
    sheet.check(
        "pin pressure in the lugs", pressure, "MPa", most=most, advice="Use thicker pins, or more or thicker lugs."
    )
    below_pin = np.linspace(0, keys.height, 21)
    widths = np.linspace(2 * keys.eye, rows.foot[1] - rows.foot[0], len(below_pin))
    stresses = each / (keys.thickness * widths) * (1 + 6 * tan(slant) * below_pin / widths)
    worst = stresses.argmax()
    rule = "F / (t w) (1 + 6 h tan θ / w), for one lug at its worst height h under the pin"
    inputs = {"F": each, "t": keys.thickness, "w": widths[worst], "h": below_pin[worst], "θ": degrees(slant)}
    pushed = sheet.step("lug_stress", float(stresses[worst]), "MPa", rule, **inputs)
    most = _allowed_stress(casting)
    sheet.check(
        "stress in the lugs", pushed, "MPa", most=most, advice="Make the lugs thicker or lower, or their radius larger."
    )
    pulled = EYE_NOTCH * OPENING_FORCE * each / (keys.thickness * (2 * keys.eye - keys.pin_diameter))
    inputs = {
        "K": EYE_NOTCH,
        "F_open": OPENING_FORCE * each,
        "t": keys.thickness,
        "R": keys.eye,
        "d": keys.pin_diameter,
    }
    sheet.step("eye_stress", pulled, "MPa", "K F_open / (t (2 R - d)), for each lug", **inputs)
    sheet.check(
        "stress in the lugs' eyes", pulled, "MPa", most=most, advice="Make the lugs thicker, or their radius larger."
    )


def _size_floor(sheet: Sheet, casting: Casting, force: float, mold: complex) -> None:
    """Each pocket under the mold is the clamped rectangle of the same area and perimeter. `mold` is the mold's corner."""
    pressure = force / (4 * mold.real * mold.imag)
    stresses = []
    for plan in casting.plans:
        points = plan[0].points(4)
        box = Obstacle(complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max()), 0)
        if box.gap_to(Obstacle(-mold, mold, 0)) < 0:
            area = area_of(plan)
            mean_side = perimeter_of(plan) / 4
            short = min(mean_side - sqrt(max(mean_side**2 - area, 0)), sqrt(area))
            # Roark's formula for the middle of the long edge.
            stress = 0.5 * pressure * (short / casting.floor) ** 2 / (1 + 0.623 * (short**2 / area) ** 6)
            stresses.append((stress, short, area / short))
    if stresses:
        stress, short, long = max(stresses)
        rule = "p b² / (2 t² (1 + 0.623 (b / a)⁶)), for the worst pocket"
        inputs = {"p": pressure, "b": short, "a": long, "t": casting.floor}
        sheet.following(sources.ROARK).step("floor_stress", stress, "MPa", rule, **inputs)
        advice = "Make the pockets shallower, or add ribs."
        sheet.check("stress in the floor between the ribs", stress, "MPa", most=_allowed_stress(casting), advice=advice)


def _size_corners(sheet: Sheet, casting: Casting, force: float, seat: Seat) -> None:
    """Each nut presses on its seat, and its force leaves the boss through the floor and the two walls."""
    sheet = sheet.following(sources.STRENGTH)
    inner, outer = seat
    area = pi / 4 * (outer**2 - inner**2)
    pressure = force / 4 / area if area > 0 else float("inf")
    sheet.step("nut_pressure", pressure, "MPa", "F / (π (D² - d²)), under four nuts", F=force, D=outer, d=inner)
    most = _NUT_PRESSURE * casting.material.yield_strength
    advice = "Use larger nuts or washers, and a boss_diameter and a platen that are wide enough for them."
    sheet.check("pressure under the nuts", pressure, "MPa", most=most, advice=advice)
    corner = casting.bars[0]
    around = casting.boss if casting.plans else max(outer, inner)
    cut = casting.width / 2 - corner.real + casting.height / 2 - corner.imag + pi / 4 * around
    floor = casting.floor if casting.plans else casting.back
    sheared = cut * floor + 2 * casting.edge_wall * (casting.back - floor)
    stress = _SHEAR_PEAK * force / 4 / sheared
    sheet.step("corner_stress", stress, "MPa", "1.5 F / (4 A), on the cut around a boss", F=force, A=sheared)
    most = _allowed_stress(casting) / sqrt(3)
    sheet.check("shear stress in the floor around the bosses", stress, "MPa", most=most, advice=_THICKER)


def _borne(casting: Casting, seat: Seat | None, widest: float) -> Seat:
    """As much of a seat as has metal under it."""
    inner, outer = seat or (casting.bore, _USUAL_NUT * casting.bore)
    return max(inner, casting.bore), min(outer, widest, 2 * casting.edge_distance)


def _size_on_bars(
    sheet: Sheet, casting: Casting, force: float, loads: tuple[Sequence[Stretch], Sequence[Stretch]], seat: Seat
) -> float:
    corner = casting.bars[0]
    reach = max(seat) / 2
    bows = []
    beams: tuple[tuple[Axis, float], ...] = ("x", corner.real), ("y", corner.imag)
    for (axis, bar), stretches in zip(beams, loads, strict=True):
        bending = _bend(sheet, casting, force, axis, stretches, [(max(bar - reach, 0.0), bar + reach)])
        # Lugs that stand outside the bars bend the edge further than the middle.
        loaded = bending.stations <= max(bar, *(end for _, end in stretches))
        bows.append(float(np.abs(bending.sag[loaded] - bending.sag_at(bar)).max()))
    _size_corners(sheet, casting, force, seat)
    _size_walls(sheet, casting)
    return _check_deflection(sheet, casting, bows[0], bows[1], "of the plain face, from the nuts")


def _middle(casting: Casting) -> tuple[list[Stretch], list[Stretch]]:
    mold = _SMALLEST_MOLD * casting.bars[0]
    return [(0.0, mold.real)], [(0.0, mold.imag)]


def size_rear_platen(
    sheet: Sheet, casting: Casting, force: float, seat: Seat | None = None, slant: float = USUAL_SLANT
) -> float:
    """Pushed through its lugs, or without any on its middle, against nuts on its plain face. Gives its deflection."""
    rows = casting.lug_rows
    loads = _under_lugs(rows) if rows else _middle(casting)
    deflection = _size_on_bars(sheet, casting, force, loads, _borne(casting, seat, casting.width))
    if rows:
        _size_lugs(sheet, casting, rows, force, slant)
    else:
        _size_floor(sheet, casting, force, _SMALLEST_MOLD * casting.bars[0])
    return deflection


def size_front_platen(sheet: Sheet, casting: Casting, force: float, seat: Seat | None = None) -> float:
    """Pushed by the smallest mold on the middle of its face, against nuts on its back. Gives its deflection."""
    widest = casting.pad_diameter or (casting.boss - 2 * casting.lean if casting.plans else casting.width)
    deflection = _size_on_bars(sheet, casting, force, _middle(casting), _borne(casting, seat, widest))
    _size_floor(sheet, casting, force, _SMALLEST_MOLD * casting.bars[0])
    return deflection


def size_moving_platen(sheet: Sheet, casting: Casting, force: float, slant: float = USUAL_SLANT) -> float:
    """On its lugs, under a mold on the middle half of their span that is as wide as the bars allow. Gives its deflection."""
    if not (rows := casting.lug_rows):
        raise DesignError("lugs", "is missing. Their span is what a moving platen bends over.")
    hinge = rows.keys.span / 2
    mold = complex(casting.bars[0].real - casting.bore / 2, _SMALLEST_MOLD * hinge)
    lugs_x, lugs_y = _under_lugs(rows)
    along_x = _bend(sheet, casting, force, "x", [(0.0, mold.real)], lugs_x)
    along_y = _bend(sheet, casting, force, "y", [(0.0, mold.imag)], lugs_y)
    _size_floor(sheet, casting, force, mold)
    _size_walls(sheet, casting)
    _size_lugs(sheet, casting, rows, force, slant)
    between = _SHEAR_LAG * along_y.sag_at(hinge)
    about = f"of the mold face, from the hinges; along y, {_SHEAR_LAG:g} times the beam's"
    across = float(np.ptp(along_x.sag[along_x.stations <= mold.real]))
    return _check_deflection(sheet, casting, across, between, about)
