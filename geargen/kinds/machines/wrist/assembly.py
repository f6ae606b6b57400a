"""The wrist put together, and swinging from one end of its travel to the other."""

from math import radians, tau

from geargen.geometry.frames import fixed, move, move_to, spinning
from geargen.kinds.machines.wrist.housing import Housing
from geargen.kinds.machines.wrist.stages import Stages
from geargen.model.assembly import Assembly, Instance
from geargen.model.joints import BoltedFlange, CylindricalFit, EndFace, Joint, ParallelAxes, SeatedFace, Site
from geargen.parts.keyways import key_seat
from geargen.parts.shafts.keyed import KeyedStep
from geargen.parts.standard.motors import SPIGOT_DEPTH, motor_shaft, servo_motor


class WristAssembly:
    """Each method adds one group of instances, with the joints that hold them."""

    def __init__(self, stages: Stages) -> None:
        self.stages = stages
        self.housing = Housing(stages)
        self.frames = self.housing.frames
        self.motor_turn = 2 * radians(stages.keys.travel) * stages.ratio
        self.instances: dict[str, Instance] = {}
        self.joints: list[Joint] = []

    def _motor_angle(self, t: float) -> float:
        return self.stages.belt.angles(self.motor_turn * t)[0]

    def _input_angle(self, t: float) -> float:
        return self.stages.belt.angles(self.motor_turn * t)[1]

    def _sun_angle(self, t: float) -> float:
        return self.stages.bevel.wheel_angle(self._input_angle(t))

    def _output_angle(self, t: float) -> float:
        """The planetary stage faces the other way than the sun's shaft."""
        return -self._sun_angle(t) / self.stages.planetary.set.teeth.ratio

    def _add(self, *instances: Instance) -> None:
        self.instances |= {instance.name: instance for instance in instances}

    def _take(self, assembly: Assembly) -> None:
        self._add(*assembly.instances)
        self.joints += assembly.joints

    def _add_stages(self) -> None:
        """The belt, the bevel pair and the planetary set, whose ring is clamped between housing and cover."""
        stages = self.stages
        self._take(stages.belt.running(self.frames["belt"], lambda t: self.motor_turn * t))
        self._take(stages.bevel.running(self._input_angle, "bevel-"))
        self._take(stages.planetary.running(self.frames["planetary"], lambda t: -self._sun_angle(t)))
        bolts = stages.planetary.members[2].bolts
        assert bolts
        self.joints += [
            SeatedFace(EndFace("housing", "high", "ring flange"), EndFace("ring", "low")),
            BoltedFlange(Site("ring", "bolt hole"), Site("housing", "bolt hole"), bolts=bolts.count),
            SeatedFace(EndFace("ring", "high"), EndFace("output-cover", "low", "cup")),
            BoltedFlange(Site("ring", "bolt hole"), Site("output-cover", "bolt hole"), bolts=bolts.count),
        ]

    def _add_shafts(self) -> None:
        """With their keys, rings and bearings, and the flange on the last."""
        spindles = self.stages.spindles
        angles = {"input": self._input_angle, "sun": self._sun_angle, "output": self._output_angle}
        for name, angle in angles.items():
            self._take(spindles[name].shaft.with_fittings(f"{name}-shaft", spinning(self.frames[name], angle)))
            self.joints += spindles[name].bearing_joints(name, "output-cover" if name == "output" else "housing")
        at_flange = self.frames["output"] @ move(z=spindles["output"].hub_starts[1])
        self._add(Instance("flange", self.housing.flange(), spinning(at_flange, self._output_angle)))
        hubs = {
            "input": (EndFace("driven-pulley", "high"), "bevel-pinion"),
            "sun": (EndFace("sun", "low"), "bevel-wheel"),
            "output": (EndFace("carrier", "high"), "flange"),
        }
        for name, (lower_face, upper) in hubs.items():
            self.joints += spindles[name].hub_joints(
                name, self.instances[lower_face.instance], lower_face, self.instances[upper]
            )

    def _add_motor(self) -> None:
        """It hangs from its plate, with the driving pulley keyed on the end of its shaft."""
        stages = self.stages
        motor = stages.keys.motor
        plate_top = self.housing.plate[1]
        pulley_base = self.housing.pulley_base
        axis = complex(-stages.belt.path.distance)
        seat = key_seat(stages.motor_key.key, stages.motor_key_length, motor.shaft, stages.belt.pulleys[0].length / 2)
        step = KeyedStep("motor-shaft", "shaft", seat, "motor-key")
        turning = spinning(move_to(axis, pulley_base), self._motor_angle)
        self._add(
            Instance("motor", servo_motor(motor.flange, self.housing.spigot), fixed(move_to(axis, plate_top))),
            Instance("motor-shaft", motor_shaft(motor.shaft, plate_top - SPIGOT_DEPTH - pulley_base, seat), turning),
            step.key_instance(stages.motor_key.key, turning),
        )
        spigot = Site("motor", "spigot")
        self.joints += [
            CylindricalFit(Site("housing", "motor spigot"), spigot, purpose="locating", engaged=SPIGOT_DEPTH),
            SeatedFace(EndFace("housing", "high", "motor plate"), EndFace("motor", "low", "frame")),
            ParallelAxes(spigot, Site("motor-shaft", "shaft"), center_distance=0.0),
            SeatedFace(EndFace("motor", "low"), EndFace("motor-shaft", "high")),
            step.key_in_seat,
            *step.hub_joints(self.instances["driver-pulley"]),
            SeatedFace(EndFace("motor-shaft", "low"), EndFace("driver-pulley", "low")),
        ]

    def model(self) -> Assembly:
        """The whole wrist."""
        keys = self.stages.keys
        self._add(
            Instance("housing", self.housing.body()),
            Instance("output-cover", self.housing.cover(), fixed(self.frames["planetary"])),
        )
        self._add_stages()
        self._add_shafts()
        self._add_motor()
        degrees_a_second = 6 * keys.speed
        duration = 2 * keys.travel / degrees_a_second
        return Assembly(
            instances=list(self.instances.values()), joints=self.joints, turns=self.motor_turn / tau, duration=duration
        )
