"""The drive put together, in phase, and moving through its stroke."""

from cmath import phase
from collections.abc import Callable
from math import pi, tau

from geargen.geometry.frames import fixed, move, move_to, turn
from geargen.geometry.numeric import Array
from geargen.geometry.teeth.mesh import mate_angle
from geargen.kinds.machines.mold_adjust.calculation import stroke_time
from geargen.kinds.machines.mold_adjust.hardware import Hardware
from geargen.kinds.machines.mold_adjust.layout import Layout
from geargen.model.assembly import BLUE, GREEN, RED, YELLOW, Model, Part, Placement
from geargen.parts.standard.fittings import key_part

Angle = Callable[[float], float]


def _angles(layout: Layout, nut_turn: float) -> dict[str, Angle]:
    """Of B, C with D, and E, as the nuts make `nut_turn`. Phase runs from D to the ring one way and to E the other."""
    teeth = layout.keys.gears.teeth

    def shaft(t: float) -> float:
        return t * nut_turn * teeth.a / teeth.d

    return {
        "d": shaft,
        "b": lambda t: mate_angle(teeth.d, shaft(t), teeth.b, -pi / 2),
        "e": lambda t: mate_angle(teeth.c, shaft(t), teeth.e, pi / 2),
    }


def assemble(layout: Layout) -> Model:
    keys = layout.keys
    gears = layout.gears
    hardware = Hardware(layout)
    lead = layout.nut.threading.ridge.lead
    nut_turn = tau * keys.stroke / lead
    teeth = keys.gears.teeth
    angles = _angles(layout, nut_turn)
    placements = []

    def carried(
        center: complex, z: float = 0.0, angle: float | Angle = 0.0, frame: Array | None = None
    ) -> Callable[[float], Array]:
        """On the platen, which travels."""
        own = move() if frame is None else frame
        return lambda t: move_to(center, z + t * keys.stroke) @ turn(angle(t) if callable(angle) else angle) @ own

    def add(name: str, part: Part, pose: Callable[[float], Array]) -> None:
        placements.append(Placement(name, part, pose))

    def nut_angle(bar: complex) -> Angle:
        return lambda t: mate_angle(teeth.b, angles["b"](t), teeth.a, phase(bar))

    add("platen", layout.platen.part("platen", hardware.platen_holes()), carried(0j, frame=turn(pi, "x")))
    fits = [
        layout.meshes["db"].fit("mesh D-B", "gear-D", "gear-B"),
        layout.meshes["ec"].fit("mesh E-C", "gear-E", "gear-C"),
    ]
    bar_part = layout.bar.part("tie-bar")
    nut = layout.gear_a.part("gear-A")
    retainer = hardware.retainer()
    washer = hardware.washer()
    for number, bar in enumerate(layout.platen.bars, 1):
        # Each nut's turn is set by the ring's teeth, so each bar is turned until its thread meets that nut's.
        phased = nut_angle(bar)(0) + tau * (layout.bar_top - layout.nut_height) / lead
        hanging = move_to(bar, layout.bar_top) @ turn(phased) @ turn(pi, "x")
        add(f"tie-bar-{number}", bar_part, fixed(hanging))
        add(f"gear-A-{number}", nut, carried(bar, layout.nut_height, nut_angle(bar)))
        add(f"thrust-washer-{number}", washer, carried(bar))
        add(f"retainer-{number}", retainer, carried(bar, angle=phase(bar)))
        fits.append(layout.meshes["ab"].fit(f"mesh A{number}-B", f"gear-A-{number}", "gear-B"))
        fits.append(layout.nut.fit(f"thread {number}", f"gear-A-{number}", f"tie-bar-{number}"))
    add("gear-B", gears["b"].part("gear-B", BLUE), carried(0j, layout.upper_deck, angles["b"]))
    roller = hardware.roller()
    stud = hardware.stud()
    rolling = (gears["b"].bore or 0) / 2 / hardware.roller_radius
    for number, center in enumerate(hardware.rollers, 1):
        add(
            f"guide-roller-{number}",
            roller,
            carried(
                center, (layout.upper_deck + layout.top) / 2, lambda t: rolling * (angles["b"](t) - angles["b"](0))
            ),
        )
        add(f"roller-stud-{number}", stud, carried(center))
    add("bracket", hardware.bracket(), carried(0j))
    shaft = layout.shaft_center
    motor = layout.motor_center
    bush = hardware.bush()
    stock = dict[str, Part]()
    for number, z in enumerate((0.0, layout.shaft.length - layout.plate), 1):
        add(f"bush-{number}", bush, carried(shaft, z))
    placements += layout.shaft.placements("shaft", carried(shaft, 0.0, angles["d"]), stock)
    add("gear-C", gears["c"].part("gear-C", GREEN), carried(shaft, layout.lower_deck, angles["d"]))
    add("gear-D", gears["d"].part("gear-D", YELLOW), carried(shaft, layout.upper_deck, angles["d"]))
    add("gear-E", gears["e"].part("gear-E", RED), carried(motor, layout.lower_deck, angles["e"]))
    seat = hardware.motor_seat
    key = key_part(seat.size, seat.length)
    add("motor-key", stock.get(key.name, key), carried(motor, 0.0, angles["e"], seat.frame))
    add("motor-shaft", hardware.motor_shaft(), carried(motor, 0.0, angles["e"]))
    add("motor", hardware.motor(), carried(motor))
    turns = abs(nut_turn) / tau * max(layout.ratio, teeth.a / teeth.d, rolling * teeth.a / teeth.b)
    return Model(placements=placements, fits=fits, duration=60 * stroke_time(layout), turns=turns)
