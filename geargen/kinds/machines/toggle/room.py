"""Whether the moving parts clear each other and the bars, all along the stroke."""

from math import hypot

import numpy as np

from geargen.kinds.machines.toggle.machine import Machine
from geargen.kinds.machines.toggle.search import GAP, pin_room
from geargen.model.sheet import Sheet
from geargen.parts.platens.casting import Casting
from geargen.parts.standard.screws import NIPPLE_HEIGHT

# In mm, between machined parts whose paths their pins fix.
_LEAST_ROOM = 1.0
# The hinges' span over the bar spacing. The template has 1.2, and at 2 the hinged platens weigh three times the front one.
WIDEST_HINGES = 1.7


def _room_to_bars(machine: Machine) -> float:
    """Seen along the axis, the leaves, the crosshead links and the cheeks each fill a rectangle, with their pins' ends."""
    joints = machine.keys.joints
    out = machine.pivot[0]
    _, _, arm, crosshead = machine.linkage.joints(machine.linkage.sweep())
    corners = (
        (machine.half_leaves + machine.pin.overhang + NIPPLE_HEIGHT, out + joints.eye),
        (
            machine.crosshead_link_at + joints.thickness / 2 + machine.small_pin.overhang,
            out - min(arm.imag.min(), crosshead.imag.min()) + machine.small_eye,
        ),
        (machine.half_stack + machine.small_pin.tail + NIPPLE_HEIGHT, machine.cheek_reach + machine.small_eye),
    )
    bar = machine.keys.frame.bar_spacing / 2
    rooms = [hypot(bar - x, bar - y) if max(x, y) < bar else bar - min(x, y) for x, y in corners]
    return float(min(rooms) - machine.thread.diameter / 2)


def _rooms_for_pin_ends(machine: Machine, rear: Casting) -> list[tuple[float, str]]:
    """Each place where a pin's end stands beside another part: the room there, and how to get more."""
    joints = machine.keys.joints
    linkage = machine.linkage
    small = machine.small_pin
    knee, _, arm, crosshead = linkage.joints(linkage.sweep())
    # With one leaf, the arms' two pins share the one gap.
    between_leaves = (2 * machine.pitch - joints.thickness) / (2 if joints.leaves == 1 else 1)
    beside_knee = abs(knee[0] - arm[0]) - max(joints.eye + small.radius, machine.small_eye + machine.pin.radius)
    assert rear.lug_rows
    lug = np.interp(-arm.real, (0, machine.rear_lug_height), (joints.eye, machine.pivot[0] - rear.lug_rows.foot[0]))
    # The crosshead's inner circlips go in past the open leaf, whose edge runs from the pivot's eye to the arm's.
    shares = np.linspace(0, 1, 41)
    edge = np.abs(crosshead[-1] - shares * arm[-1]) - np.interp(shares, (0, 1), (joints.eye, machine.small_eye))
    past_leaf = min(edge.min(), linkage.crosshead_link - small.radius)
    return [
        (between_leaves - small.tail - NIPPLE_HEIGHT, "The arm's nipple meets the next leaf. Use thicker plates."),
        (beside_knee, "The ends of the arm's pin and the knee's meet the links. Raise links.arm_angle."),
        ((arm.imag - lug).min() - small.radius, "The arm's pin meets the rear platen's lugs. Open less far."),
        (past_leaf - small.radius, "The crosshead's circlips have no way in. Lengthen links.crosshead_link."),
    ]


def hinge_span(machine: Machine) -> float:
    """As a multiple of the bar spacing."""
    return 2 * machine.pivot[0] / machine.keys.frame.bar_spacing


def size_room(sheet: Sheet, machine: Machine, rear: Casting) -> None:
    """`rear` is the rear platen."""
    room = pin_room(machine.linkage, machine.keys.joints)
    pins = sheet.concerning("pin", "small-pin")
    pins.check("room for the pins", room, "mm", least=0, advice="Open less far, or use smaller eyes.")
    room, advice = min(_rooms_for_pin_ends(machine, rear))
    pins.check("room for the pins' ends", room, "mm", least=_LEAST_ROOM, advice=advice)
    advice = "Space the bars wider, or use fewer leaves."
    links = sheet.concerning("rear-link", "front-link", "tie-bar")
    links.check("room between links and tie bars", _room_to_bars(machine), "mm", least=GAP, advice=advice)
    advice = "The hinges stand far outside the bars, which makes the platens heavy. Space the bars wider."
    span = hinge_span(machine)
    platens = sheet.concerning("rear-platen", "moving-platen")
    platens.check("hinges' span over the bar spacing", span, most=WIDEST_HINGES, warn=True, advice=advice)
