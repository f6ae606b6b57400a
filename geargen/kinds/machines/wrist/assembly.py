"""The wrist put together, with the housing that locates its bearings, ring gear and motor."""

from cmath import rect
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import pi, radians, tau

from geargen.geometry.blocks import Piece, Prism, box, hole, rod
from geargen.geometry.frames import move, turn
from geargen.geometry.numeric import Array
from geargen.kinds.machines.wrist.spindle import WALL
from geargen.kinds.machines.wrist.stages import Stages
from geargen.model.assembly import IRON, RED, Blueprint, Model, Part, Placement
from geargen.parts.bores import bore_of
from geargen.parts.keyways import KeySize
from geargen.parts.plain import block_part, key_shape
from geargen.parts.shafts.shape import Seat
from geargen.parts.standard.fittings import key_part


@dataclass(frozen=True)
class WristAssembly:
    stages: Stages

    @cached_property
    def frames(self) -> dict[str, Array]:
        """Of each shaft before it turns, of the planetary stage, and of the belt."""
        stages = self.stages
        spindles = self.stages.spindles
        first = move(z=-spindles["input"].hub_starts[1])
        second = stages.bevel.wheel_frame @ move(z=-spindles["sun"].hub_starts[1])
        gears = second @ move(z=spindles["sun"].hub_starts[0] + spindles["sun"].hubs[0]) @ turn(pi, "x")
        output = gears @ move(z=stages.planetary.carrier_span[0] - spindles["output"].hub_starts[0])
        under_belt = (sum(stages.belt.pulleys[1].face) - stages.belt.belt_width) / 2
        belt = first @ move(-stages.belt.path.distance, 0, spindles["input"].hub_starts[0] + under_belt)
        return {"input": first, "sun": second, "planetary": gears, "output": output, "belt": belt}

    @property
    def plate(self) -> tuple[float, float]:
        """The heights of the plate that carries the motor."""
        low = self.frames["input"][2, 3] + self.stages.spindles["input"].housed[0]
        low = max(low, self._pulley_base + self.stages.belt.pulleys[0].length + 1)
        return low, low + WALL

    @property
    def _pulley_base(self) -> float:
        belt = self.stages.belt
        return float(self.frames["belt"][2, 3] + (belt.belt_width - sum(belt.pulleys[0].face)) / 2)

    def _bolts(self, low: float, high: float) -> list[Piece]:
        planetary = self.stages.planetary
        bolts = planetary.members[2].bolts
        assert bolts
        centers = [rect(bolts.circle / 2, planetary.ring_angle + tau * k / bolts.count) for k in range(bolts.count)]
        return [hole(bolts.diameter, low, high, center, "bolt hole") for center in centers]

    def housing(self) -> Part:
        """Open on +Y, where the bevel gears go in."""
        stages = self.stages
        frames = self.frames
        low, high = self.plate
        pinion, wheel = stages.bevel.gears
        ring = stages.planetary.members[2]
        motor = -stages.belt.path.distance
        apex = pinion.mounting_distance
        back = wheel.mounting_distance
        r1, r2 = (float(gear.tooth.on_back_cone(gear.tooth.tip_angle)[0]) + 3 for gear in (pinion, wheel))
        half = max(r1, r2, *(s.bearing.outer_diameter / 2 + 1 for s in stages.spindles.values()))
        side = stages.keys.motor.flange / 2 + 2
        floor = min(-2.0, apex - r2)
        roof = apex + max(r2, half)
        on_shafts = [(stages.spindles[name], frames[name]) for name in ("input", "sun")]
        pieces: list[Piece] = [
            box((-half - WALL, back + 2 + WALL), (-half - WALL, half + WALL), (floor - WALL, roof + WALL)),
            *(spindle.boss().at(frame) for spindle, frame in on_shafts),
            box((motor - side, half), (-side, side), (low, high), 4),
            rod(ring.body.outer_diameter, -4 - WALL, 0).at(frames["planetary"]),
            hole(ring.root_diameter + 1, -3, 1, label="").at(frames["planetary"]),
            -box((-half, back + 2), (-half, half + 2 * WALL), (floor, roof)),
            *(bore.at(frame) for spindle, frame in on_shafts for bore in spindle.bores()),
            *(bolt.at(frames["planetary"]) for bolt in self._bolts(-5 - WALL, 1)),
            hole(1.6 * side, low - 1, high + 1, complex(motor), "motor spigot"),
        ]
        blueprint = Blueprint(
            lengths=[(low, high), (low, apex)], widths=[(motor, 0.0), (0.0, float(frames["planetary"][0, 3]))]
        )
        return block_part("housing", "aluminium", pieces, IRON, blueprint)

    def cover(self) -> Part:
        """In the planetary stage's frame: it clamps the ring, and carries the output's bearings."""
        planetary = self.stages.planetary
        output = self.stages.spindles["output"]
        ring = planetary.members[2]
        roof = planetary.carrier_span[1] + 2
        shaft = move(z=planetary.carrier_span[0] - output.hub_starts[0])
        pieces = [
            rod(ring.body.outer_diameter, ring.width, roof + WALL),
            output.boss().at(shaft),
            hole(ring.root_diameter + 1, 0, roof, label=""),
            *(bore.at(shaft) for bore in output.bores()),
            *self._bolts(0, roof + WALL + 1),
        ]
        top = shaft[2, 3] + output.housed[1]
        blueprint = Blueprint(
            [(ring.body.outer_diameter, 0.0, "Ø"), (output.bearing.outer_diameter, top, "Ø")], [(ring.width, top)]
        )
        return block_part("output-cover", "aluminium", pieces, IRON, blueprint)

    def flange(self) -> Part:
        output = self.stages.spindles["output"]
        d = output.diameter
        length = output.hubs[1]
        bore = bore_of(output.diameter, KeySize().on(output.diameter))
        holes = [hole(5, -1, length + 1, rect(1.5 * d, tau * (k + 0.5) / 4), "tool hole") for k in range(4)]
        blueprint = Blueprint(
            [(4 * d, 0.0, "Ø"), (d, length, "Ø")], [(0.0, length)], notes=[bore.note, f"4 x Ø5 on Ø{3 * d:g}"]
        )
        return block_part(
            "flange", "S45C", [rod(4 * d, 0, length), -Prism(bore.outline, -1, length + 1), *holes], RED, blueprint
        )

    def _motor(self, angle: Callable[[float], float], stock: dict[str, Part]) -> list[Placement]:
        motor = self.stages.keys.motor
        pulley = self.stages.belt.pulleys[0].length
        top = self.plate[1]
        half = motor.flange / 2
        at = move(-self.stages.belt.path.distance)
        body = [
            box((-half, half), (-half, half), (0, 3.4 * half), half / 6),
            rod(1.6 * (half + 2), -3, 0),
            rod(1.6 * half, 0, 4.2 * half),
        ]
        seat = Seat(self.stages.motor_key.key, self.stages.motor_key_length, pulley / 2, motor.shaft)
        shaft = [
            rod(motor.shaft, 0, top - 3 - self._pulley_base).at(turn(pi)),
            -key_shape(seat.size, seat.length, 0, 9).at(seat.frame),
        ]
        key = key_part(seat.size, seat.length)
        base = at @ move(z=self._pulley_base)
        return [
            Placement("motor", block_part("motor", "aluminium", body, "#3f6f8f"), lambda _: at @ move(z=top)),
            Placement("motor-shaft", block_part("motor-shaft", "S45C", shaft), lambda t: base @ turn(angle(t))),
            Placement("motor-key", stock.setdefault(key.name, key), lambda t: base @ turn(angle(t)) @ seat.frame),
        ]

    def model(self) -> Model:
        stages = self.stages
        frames = self.frames
        stock = dict[str, Part]()
        turns = 2 * radians(stages.keys.travel) * stages.ratio

        def first(t: float) -> float:
            return stages.belt.angles(turns * t)[1]

        def second(t: float) -> float:
            return stages.bevel.wheel_angle(first(t))

        def spinning(frame: Array, angle: Callable[[float], float]) -> Callable[[float], Array]:
            return lambda t: frame @ turn(angle(t))

        def third(t: float) -> float:
            return -second(t) / stages.planetary.set.teeth.ratio

        parts = (
            stages.belt.running(frames["belt"], lambda t: turns * t),
            stages.bevel.running(first, "bevel-"),
            stages.planetary.running(frames["planetary"], lambda t: -second(t)),
        )
        placements = [
            Placement("housing", self.housing()),
            Placement("output-cover", self.cover(), lambda _: frames["planetary"]),
        ]
        placements += [placement for part in parts for placement in part.placements]
        for name, angle in (("input", first), ("sun", second), ("output", third)):
            placements += stages.spindles[name].shaft.placements(f"{name}-shaft", spinning(frames[name], angle), stock)
        at_flange = frames["output"] @ move(z=stages.spindles["output"].hub_starts[1])
        placements.append(Placement("flange", self.flange(), spinning(at_flange, third)))
        placements += self._motor(lambda t: stages.belt.angles(turns * t)[0], stock)
        duration = 2 * stages.keys.travel / (6 * stages.keys.speed)
        return Model(
            placements=placements,
            fits=[fit for part in parts for fit in part.fits],
            turns=turns / tau,
            duration=duration,
        )
