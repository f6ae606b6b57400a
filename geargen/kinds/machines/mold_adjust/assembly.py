"""The drive put together, in phase, and moving through its stroke."""

from cmath import phase
from collections.abc import Callable, Sequence
from math import pi, tau

from geargen.geometry.frames import carried, fixed, move_to, turn
from geargen.geometry.teeth.mesh import mate_angle
from geargen.kinds.machines.mold_adjust.calculation import stroke_time
from geargen.kinds.machines.mold_adjust.hardware import FLOAT, Hardware
from geargen.kinds.machines.mold_adjust.layout import GAP, Layout
from geargen.model.assembly import Assembly, Instance, Pose
from geargen.model.joints import BoltedFlange, CylindricalFit, EndFace, Joint, ParallelAxes, SeatedFace, Site
from geargen.model.part import BLUE, GREEN, RED, YELLOW, Part
from geargen.parts.shafts.keyed import KeyedStep
from geargen.parts.standard.motors import geared_motor

# An angle at a share of the stroke.
Angle = Callable[[float], float]

_PLATEN_FACE = EndFace("platen", "low", "slab")


class DriveAssembly:
    """Each method adds one group of instances, with the joints that hold them."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.hardware = Hardware(layout)
        self.teeth = layout.keys.gears.teeth
        self.lead = layout.nut.threading.ridge.lead
        self.nut_turn = tau * layout.keys.stroke / self.lead
        self.instances: list[Instance] = []
        self.joints: list[Joint] = []

    # The phase runs from D to the ring one way, and to E the other.

    def _shaft_angle(self, t: float) -> float:
        return t * self.nut_turn * self.teeth.a / self.teeth.d

    def _ring_angle(self, t: float) -> float:
        return mate_angle(self.teeth.d, self._shaft_angle(t), self.teeth.b, -pi / 2)

    def _motor_angle(self, t: float) -> float:
        return mate_angle(self.teeth.c, self._shaft_angle(t), self.teeth.e, pi / 2)

    def _on_platen(self, center: complex = 0j, z: float = 0.0, angle: Angle = lambda _: 0.0) -> Pose:
        """The pose of what travels with the platen."""
        return lambda t: move_to(center, z + t * self.layout.keys.stroke) @ turn(angle(t))

    def _add(self, name: str, part: Part, pose: Pose) -> Instance:
        self.instances.append(Instance(name, part, pose))
        return self.instances[-1]

    def _bolt_down(self, name: str, foot: str, bolts: Sequence[complex]) -> None:
        """`foot` is the feature that stands on the platen."""
        self.joints.append(SeatedFace(_PLATEN_FACE, EndFace(name, "low", foot)))
        if count := len(self.hardware.on_platen(self.hardware.bolt, bolts)):
            self.joints.append(BoltedFlange(Site(name, "bolt hole"), Site("platen", "bolt hole"), bolts=count))

    def _add_corner(self, number: int, center: complex, parts: Sequence[Part]) -> None:
        """A tie bar, with its nut, washer and retainer."""
        layout = self.layout
        bar, nut, washer, retainer = (f"{part.name}-{number}" for part in parts)

        def nut_angle(t: float) -> float:
            return mate_angle(self.teeth.b, self._ring_angle(t), self.teeth.a, phase(center))

        # Each nut's turn is set by the ring's teeth, so each bar is turned until its thread meets that nut's.
        bar_angle = nut_angle(0) + tau * (layout.bar_top - layout.nut_height) / self.lead
        self._add(bar, parts[0], fixed(move_to(center, layout.bar_top) @ turn(bar_angle) @ turn(pi, "x")))
        self._add(nut, parts[1], self._on_platen(center, layout.nut_height, nut_angle))
        self._add(washer, parts[2], self._on_platen(center))
        self._add(retainer, parts[3], self._on_platen(center, angle=lambda _: phase(center)))
        self.joints += [
            layout.meshes["ab"].joint(f"mesh A{number}-B", nut, "gear-B"),
            layout.nut.joint(f"thread {number}", nut, bar),
            CylindricalFit(Site("platen", "tie-bar bore"), Site(bar, "shank"), purpose="clearance", engaged=0.0),
            SeatedFace(_PLATEN_FACE, EndFace(washer, "low")),
            SeatedFace(EndFace(washer, "high"), EndFace(nut, "low")),
            ParallelAxes(Site(washer, "bore"), Site(nut, "thread"), center_distance=0.0),
        ]
        self._bolt_down(retainer, "outside", self.hardware.bolts_around(center))

    @property
    def _rolling_ratio(self) -> float:
        return self.hardware.ring_bore / 2 / self.hardware.roller_radius

    def _add_ring(self) -> None:
        """Gear B, and the four rollers on their studs that carry it."""
        layout = self.layout
        hardware = self.hardware
        self._add(
            "gear-B", layout.gears["b"].part("gear-B", BLUE), self._on_platen(0j, layout.upper_deck, self._ring_angle)
        )

        def roller_angle(t: float) -> float:
            return self._rolling_ratio * (self._ring_angle(t) - self._ring_angle(0))

        size = hardware.roller_radius
        roller_length = layout.keys.gears.width + 2 * (FLOAT + GAP)
        for number, center in enumerate(hardware.rollers, 1):
            roller = f"guide-roller-{number}"
            stud = f"roller-stud-{number}"
            self._add(
                roller, hardware.roller(), self._on_platen(center, (layout.upper_deck + layout.top) / 2, roller_angle)
            )
            self._add(stud, hardware.stud(), self._on_platen(center))
            self.joints += [
                ParallelAxes(Site("gear-B", "bore"), Site(roller, "tread"), center_distance=abs(center)),
                SeatedFace(EndFace(roller, "high", "lower flange"), EndFace("gear-B", "low"), gap=FLOAT),
                CylindricalFit(Site(roller, "bore"), Site(stud, "journal"), purpose="running", engaged=roller_length),
                SeatedFace(EndFace(stud, "high", "collar"), EndFace(roller, "low"), gap=FLOAT),
                SeatedFace(_PLATEN_FACE, EndFace(stud, "low", "collar")),
            ]
            if hardware.on_platen(size, [center]):
                engaged = min(size, layout.platen.thickness - layout.platen.pocket_depth)
                self.joints.append(
                    CylindricalFit(Site("platen", "stud hole"), Site(stud, "foot"), purpose="pressed", engaged=engaged)
                )

    def _add_layshaft(self) -> None:
        """The bracket with its bushes, and the shaft with gears C and D. Its steps count from the lower journal."""
        layout = self.layout
        center = layout.shaft_center
        self._add("bracket", self.hardware.bracket(), self._on_platen())
        self._bolt_down("bracket", "base", self.hardware.bracket_bolts)
        bushes = ("bush-1", 0.0, "step 1"), ("bush-2", layout.shaft.length - layout.plate, "step 5")
        for bush, z, journal in bushes:
            self._add(bush, self.hardware.bush(), self._on_platen(center, z))
            running = layout.plate - layout.shaft.chamfer
            self.joints += [
                CylindricalFit(
                    Site("bracket", "bush seat"), Site(bush, "outside"), purpose="pressed", engaged=layout.plate
                ),
                CylindricalFit(Site(bush, "bore"), Site("shaft", journal), purpose="running", engaged=running),
            ]
        shaft = layout.shaft.with_fittings("shaft", self._on_platen(center, 0.0, self._shaft_angle))
        self.instances += shaft.instances
        gear_c = self._add(
            "gear-C",
            layout.gears["c"].part("gear-C", GREEN),
            self._on_platen(center, layout.lower_deck, self._shaft_angle),
        )
        gear_d = self._add(
            "gear-D",
            layout.gears["d"].part("gear-D", YELLOW),
            self._on_platen(center, layout.upper_deck, self._shaft_angle),
        )
        under_c, under_d = layout.shaft.keyed_steps("shaft")
        self.joints += [
            *shaft.joints,
            SeatedFace(EndFace("bracket", "low", "base"), EndFace("bush-1", "low")),
            SeatedFace(EndFace("bush-1", "high"), EndFace("shaft", "low", "step 2")),
            SeatedFace(EndFace("bush-2", "low"), EndFace("shaft", "high", "step 4")),
            *under_c.hub_joints(gear_c),
            SeatedFace(EndFace("shaft", "low", "step 3"), EndFace("gear-C", "high")),
            *under_d.hub_joints(gear_d),
            SeatedFace(EndFace("shaft", "high", "step 3"), EndFace("gear-D", "low")),
            layout.meshes["db"].joint("mesh D-B", "gear-D", "gear-B"),
        ]

    def _add_motor(self) -> None:
        """With its shaft, its key and gear E."""
        layout = self.layout
        center = layout.motor_center
        turning = self._on_platen(center, 0.0, self._motor_angle)
        step = KeyedStep("motor-shaft", "shaft", self.hardware.motor_seat, "motor-key")
        gear_e = self._add(
            "gear-E",
            layout.gears["e"].part("gear-E", RED),
            self._on_platen(center, layout.lower_deck, self._motor_angle),
        )
        self.instances.append(step.key_instance(layout.motor_key.key, turning))
        shaft = Site(self._add("motor-shaft", self.hardware.motor_shaft(), turning).name, "shaft")
        self._add("motor", geared_motor(layout.keys.motor.shaft), self._on_platen(center))
        self.joints += [
            layout.meshes["ec"].joint("mesh E-C", "gear-E", "gear-C"),
            step.key_in_seat,
            *step.hub_joints(gear_e),
            CylindricalFit(Site("bracket", "motor hole"), shaft, purpose="clearance", engaged=layout.plate),
            ParallelAxes(Site("motor", "housing"), shaft, center_distance=0.0),
            SeatedFace(EndFace("motor", "high"), EndFace("motor-shaft", "low")),
            SeatedFace(EndFace("bracket", "low", "base"), EndFace("motor", "high")),
        ]

    def model(self) -> Assembly:
        """The whole drive."""
        layout = self.layout
        hardware = self.hardware
        self._add("platen", hardware.platen(), carried(self._on_platen(), turn(pi, "x")))
        corner = [layout.bar.part("tie-bar"), layout.gear_a.part("gear-A"), hardware.washer(), hardware.retainer()]
        for number, center in enumerate(layout.platen.bars, 1):
            self._add_corner(number, center, corner)
        self._add_ring()
        self._add_layshaft()
        self._add_motor()
        fastest = max(layout.ratio, self.teeth.a / self.teeth.d, self._rolling_ratio * self.teeth.a / self.teeth.b)
        turns = abs(self.nut_turn) / tau * fastest
        return Assembly(instances=self.instances, joints=self.joints, duration=60 * stroke_time(layout), turns=turns)
