"""Whether the linkage works at all, and its strokes and speeds."""

from math import degrees, pi, radians

import numpy as np

from geargen.geometry.numeric import Array
from geargen.kinds.machines.toggle import search
from geargen.kinds.machines.toggle.keys import STROKE_TOLERANCE, ToggleKeys
from geargen.kinds.machines.toggle.machine import Machine
from geargen.model.sheet import Sheet
from geargen.reading.spec import need
from geargen.standards import sources

# The values of α, in degrees, that the table of the stroke lists.
_LISTED_ANGLES = 1, 2, 3, 5, 10, 20, 30, 45, 60, 75, 90, 105


def verify_linkage(machine: Machine) -> None:
    """Refuse one that cannot close, that jams, or whose holes run together."""
    keys = machine.keys
    linkage = machine.linkage
    links = keys.links
    alpha = linkage.sweep(2201)

    def refuse(where: Array, name: str, reason: str) -> None:
        at = degrees(alpha[where.argmax()])
        reason = f"{reason} at α = {at:.1f}°. Change it, or open less far."
        need(not where.any(), f"links.{name}", getattr(links, name), reason)

    for name, sine in zip(("front_link", "crosshead_link"), linkage.sines(alpha), strict=True):
        refuse(np.abs(sine) >= 1 - 1e-9, name, "is too short: the linkage cannot close")
    refuse(linkage.folds(alpha)[0] >= pi, "front_link", "folds flat on the rear link, and the linkage jams")
    jams = np.isinf(machine.crosshead_force(alpha, 1 + 0 * alpha))
    refuse(jams, "crosshead_link", "pushes within the pins' friction of a dead centre, and the linkage jams")
    knee, _, arm, _ = linkage.joints(0.0)
    holes = (machine.pin.bush_outside + keys.joints.small_pin) / 2
    is_apart = abs(knee - arm) > max(holes, abs(keys.joints.eye - machine.small_eye)) + 1
    need(is_apart, "links.arm_angle", links.arm_angle, "runs the arm's pin into the knee's. Use more, or thinner pins.")
    is_apart = links.crosshead_link > machine.small_pin.bush_outside + 1
    need(
        is_apart,
        "links.crosshead_link",
        links.crosshead_link,
        "runs its two pins together. Use more, or a smaller joints.small_pin_diameter.",
    )
    is_stiff = machine.squeeze < linkage.travels(linkage.opening_angle)[0] / 4
    name = "preload" if keys.preload else "clamp_force"
    need(
        is_stiff,
        name,
        keys.preload or keys.clamp_force,
        "stretches the frame by a quarter of the stroke. Use less, or thicker tie bars.",
    )


def check_stroke(sheet: Sheet, keys: ToggleKeys, stroke: float) -> None:
    """The links' `stroke` against the one that was asked for."""
    if given := keys.platen_stroke:
        advice = "The links give another stroke than platen_stroke. Mend the one that is wrong, or leave it out."
        sheet.near("platen stroke against the given one", stroke, given, STROKE_TOLERANCE * given, "mm", advice)


def size_motion(sheet: Sheet, machine: Machine) -> None:
    """The strokes, the amplification and the speed."""
    keys = machine.keys
    linkage = machine.linkage
    step = sheet.following(sources.KINEMATICS).step
    links = keys.links
    main = {"L1": links.rear_link, "L2": links.front_link, "θ": links.slant}
    drive = {"L5": links.arm, "γ": links.arm_angle, "θ": links.slant}
    beta, phi = map(degrees, linkage.angles(linkage.opening_angle))
    platen, crosshead = linkage.travels(linkage.opening_angle)
    rule = "(L1 + L2) cos θ - L1 cos(α + θ) - L2 cos β"
    step("platen_stroke", platen, "mm", rule, **main, α=links.opening_angle, β=beta)
    check_stroke(sheet, keys, platen)
    locked = degrees(linkage.angles(0.0)[1])
    inputs = {**drive, "L4": links.crosshead_link, "α": links.opening_angle, "φ": phi, "φ₀": locked}
    step("crosshead_stroke", crosshead, "mm", "L5 (cos(γ + θ) - cos(α + γ + θ)) + L4 (cos φ - cos φ₀)", **inputs)
    ratio, amplification, error = search.objectives(keys, linkage)
    step("stroke_ratio", ratio, "", "crosshead / platen", crosshead=crosshead, platen=platen)
    formula = "L5 sin(α + γ + θ + φ) cos β / (L1 sin(α + θ + β) cos φ)"
    beta, phi = map(degrees, linkage.angles(radians(keys.rating_angle)))
    step("amplification", amplification, "", formula, **drive, L1=links.rear_link, α=keys.rating_angle, β=beta, φ=phi)
    step("speed_error", error, "", "the root mean square of the platen's speed from a slow-fast-slow half sine")
    opening = keys.links.opening_angle
    rows = []
    for angle in (*(angle for angle in _LISTED_ANGLES if angle < opening), opening):
        platen, crosshead = linkage.travels(radians(angle))
        gain = linkage.amplification(radians(angle))
        travels = {"platen_travel": platen, "crosshead_travel": crosshead}
        rows.append({"angle": angle, **travels, "speed_ratio": 1 / gain, "amplification": gain})
    sheet.table("stroke", "Over the stroke (°, mm)", rows)
    sheet.plots += search.plots(linkage)
