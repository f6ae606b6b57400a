"""The wrist's housing, cover and flange, and the frames of its shafts in them."""

from dataclasses import dataclass
from functools import cached_property
from math import pi

from geargen.geometry.frames import move, turn
from geargen.geometry.numeric import Array
from geargen.kinds.machines.wrist.spindle import WALL
from geargen.kinds.machines.wrist.stages import Stages
from geargen.model.dimension import Dimension
from geargen.model.features.plain import Boss, HolePattern, Plate, Pocket
from geargen.model.features.turned import LEAD_IN, Journal
from geargen.model.part import IRON, RED, Part, Stock
from geargen.parts.bores import bore_of
from geargen.parts.keyways import KeySize

# In mm: between a turning part and the housing, and between the ring's roots and the bore behind them.
_CLEARANCE = 2.0
_AROUND_BEVELS = 3.0
_BEHIND_ROOTS = 1.0
# The flange that the ring is bolted to, and the recess in it under the planets.
_RING_FLANGE = WALL + 4
_UNDER_PLANETS = 3.0
# The output flange's diameter and its bolt circle, in diameters of its shaft, and the tool's four holes.
_FLANGE = 4
_TOOL_CIRCLE = 3
_TOOL_HOLE = 5.0


@dataclass(frozen=True)
class Housing:
    """Its sizes follow from what it holds."""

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
        low = max(low, self.pulley_base + self.stages.belt.pulleys[0].length + 1)
        return low, low + WALL

    @property
    def pulley_base(self) -> float:
        """The height of the motor pulley's lower face."""
        belt = self.stages.belt
        return float(self.frames["belt"][2, 3] + (belt.belt_width - sum(belt.pulleys[0].face)) / 2)

    @property
    def _motor_half(self) -> float:
        """Half the side of the plate under the motor."""
        return self.stages.keys.motor.flange / 2 + _CLEARANCE

    @property
    def spigot(self) -> float:
        """The diameter that centres the motor."""
        return 1.6 * self._motor_half

    def _ring_bolts(self, low: float, high: float) -> HolePattern:
        planetary = self.stages.planetary
        bolts = planetary.members[2].bolts
        assert bolts
        return HolePattern.on_circle(
            "bolt hole", bolts.diameter, bolts.count, bolts.circle, (low, high), planetary.ring_angle
        )

    def body(self) -> Part:
        """A box around the bevel gears, open on +Y where they go in, with a plate for the motor and a flange for the ring."""
        stages = self.stages
        frames = self.frames
        ring = stages.planetary.members[2]
        apex, back = (gear.mounting_distance for gear in stages.bevel.gears)
        pinion_room, wheel_room = (
            float(gear.tooth.on_back_cone(gear.tooth.tip_angle)[0]) + _AROUND_BEVELS for gear in stages.bevel.gears
        )
        half = max(
            pinion_room, wheel_room, *(spindle.bearing.outer_diameter / 2 + 1 for spindle in stages.spindles.values())
        )
        floor = min(-_CLEARANCE, apex - wheel_room)
        roof = apex + max(wheel_room, half)
        far_wall = back + _CLEARANCE
        motor = -stages.belt.path.distance
        side = self._motor_half
        low, high = self.plate
        ring_flange = Boss(
            name="ring flange", diameter=Dimension(ring.body.outer_diameter), low=-_RING_FLANGE, high=0.0
        )
        behind_roots = Dimension(ring.root_diameter + _BEHIND_ROOTS)
        recess = HolePattern(name="recess", diameter=behind_roots, low=-_UNDER_PLANETS, high=LEAD_IN)
        shafts = "input", "sun"
        features = [
            Plate.rectangular(
                "box", (-half - WALL, far_wall + WALL), (-half - WALL, half + WALL), (floor - WALL, roof + WALL)
            ),
            *(stages.spindles[name].boss(name).at(frames[name]) for name in shafts),
            Plate.rectangular("motor plate", (motor - side, half), (-side, side), (low, high), corner_radius=4),
            ring_flange.at(frames["planetary"]),
            recess.at(frames["planetary"]),
            Pocket.rectangular("gear space", (-half, far_wall), (-half, half + 2 * WALL), (floor, roof)),
            *(bore.at(frames[name]) for name in shafts for bore in stages.spindles[name].bores(name)),
            self._ring_bolts(-_RING_FLANGE, 0.0).at(frames["planetary"]),
            HolePattern(
                name="motor spigot",
                diameter=Dimension(self.spigot),
                low=low - LEAD_IN,
                high=high + LEAD_IN,
                centers=(complex(motor),),
            ),
        ]
        return Part(name="housing", material=Stock.of("aluminium"), features=features, color=IRON)

    def cover(self) -> Part:
        """In the planetary stage's frame: it clamps the ring, and carries the output's bearings."""
        planetary = self.stages.planetary
        output = self.stages.spindles["output"]
        ring = planetary.members[2]
        roof = planetary.carrier_span[1] + _CLEARANCE
        shaft = move(z=planetary.carrier_span[0] - output.hub_starts[0])
        features = [
            Boss(name="cup", diameter=Dimension(ring.body.outer_diameter), low=ring.width, high=roof + WALL),
            output.boss("output").at(shaft),
            HolePattern(name="recess", diameter=Dimension(ring.root_diameter + _BEHIND_ROOTS), low=0.0, high=roof),
            *(bore.at(shaft) for bore in output.bores("output")),
            self._ring_bolts(ring.width, roof + WALL),
        ]
        return Part(name="output-cover", material=Stock.of("aluminium"), features=features, color=IRON)

    def flange(self) -> Part:
        """Keyed on the output shaft, for the tool. Its holes lie clear of the keyway."""
        output = self.stages.spindles["output"]
        diameter = float(output.diameter)
        length = output.hubs[1]
        features = [
            Journal(name="outside", diameter=Dimension(_FLANGE * diameter), low=0.0, high=length),
            *bore_of(diameter, KeySize().on(diameter)).features(0.0, length),
            HolePattern.on_circle("tool hole", _TOOL_HOLE, 4, _TOOL_CIRCLE * diameter, (0.0, length), start=pi / 4),
        ]
        return Part(name="flange", material=Stock.of("S45C"), features=features, color=RED)
