"""The clamp put together, and moving from open to locked."""

from cmath import phase
from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import pi, tau

import numpy as np

from geargen.geometry.frames import fixed, move, move_to, turn
from geargen.geometry.numeric import Array
from geargen.kinds.machines.toggle.links import LinkParts
from geargen.kinds.machines.toggle.machine import PLAY, Machine
from geargen.model.assembly import Assembly, Instance, Pose
from geargen.model.joints import CylindricalFit, EndFace, Joint, SeatedFace, Site
from geargen.model.part import Part
from geargen.parts.bores import sleeve

# Takes (forward, inward, along the pin) of the upper half to (z, -y, x).
_UPPER = np.array([[0, 0, 1, 0], [0, -1, 0, 0], [1, 0, 0, 0], [0, 0, 0, 1]], float)
# The linkage's five points, in the order of `Linkage.joints`, and then the fixed pivot.
_KNEE, _PLATEN, _ARM, _CROSSHEAD, _PIVOT = range(5)
# Overlap is looked for at this many points of the stroke.
_STROKE_POINTS = 13
_PLATENS = "rear-platen", "moving-platen", "front-platen"


class ToggleAssembly:
    """Each method adds one group of instances, with the joints that hold them."""

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.parts = LinkParts(machine)
        self.leaves = machine.keys.joints.leaves
        self.instances: list[Instance] = []
        self.joints: list[Joint] = []

    def _add(self, part: Part, pose: Pose) -> str:
        """A numbered copy of a part. Gives its name."""
        number = 1 + sum(instance.part is part for instance in self.instances)
        self.instances.append(Instance(f"{part.name}-{number}", part, pose))
        return self.instances[-1].name

    def _stack(self, part: Part, half: Array, at: int, toward: int, layers: Iterable[float]) -> list[str]:
        """Copies side by side along the pin `at` one point of the linkage, each pointing `toward` another."""
        machine = self.machine

        def pose(layer: float) -> Pose:
            def frame(t: float) -> Array:
                points = *machine.linkage.joints(machine.alpha(t)), 0j
                return half @ move_to(points[at], layer * machine.pitch) @ turn(phase(points[toward] - points[at]))

            return frame

        return [self._add(part, pose(layer)) for layer in layers]

    def _pin_through(self, pin: str, holes: str, running: Sequence[str], pressed: Sequence[str] = ()) -> None:
        """`holes` is the feature that the pin stands in, in each part that turns on it and each that holds it."""
        thickness = self.machine.keys.joints.thickness
        for purpose, names in (("running pin", running), ("pressed pin", pressed)):
            self.joints += [
                CylindricalFit(Site(name, holes), Site(pin, "pin"), purpose=purpose, engaged=thickness)
                for name in names
            ]

    def _add_half(self, is_upper: bool) -> None:
        """The links and pins on one side of the machine's axis. The lower half is the upper one, turned about that axis."""
        parts = self.parts
        n = self.leaves
        half = turn(0 if is_upper else pi) @ move(0, *self.machine.pivot) @ _UPPER
        rear = self._stack(parts.rear_link, half, _PIVOT, _KNEE, range(-n, n + 1, 2))
        front = self._stack(parts.front_link, half, _KNEE, _PLATEN, range(1 - n, n, 2))
        small = self._stack(parts.crosshead_link, half, _CROSSHEAD, _ARM, (-n - 1, n + 1))
        pivot, knee, platen = (self._stack(parts.pin, half, point, point, [0])[0] for point in (_PIVOT, _KNEE, _PLATEN))
        arm_pins = self._stack(parts.small_pin, half, _ARM, _ARM, (-n - 0.5, n + 0.5))
        crosshead_pins = self._stack(parts.small_pin, half, _CROSSHEAD, _CROSSHEAD, (-n - 1.5, n + 1.5))

        self._pin_through(pivot, "pin hole", rear, ["rear-platen"])
        self._pin_through(knee, "pin hole", rear + front)
        self._pin_through(platen, "pin hole", front, ["moving-platen"])
        for link, outer_leaf, arm_pin, crosshead_pin in zip(
            small, (rear[0], rear[-1]), arm_pins, crosshead_pins, strict=True
        ):
            self._pin_through(arm_pin, "small pin hole", [link, outer_leaf])
            self._pin_through(crosshead_pin, "small pin hole", [link], ["crosshead"])

        # Along the pins, each plate has its play from the next, and each pin ends flush with an outer plate.
        leaves = [name for pair in zip(rear, front, strict=False) for name in pair]
        in_order = [small[0], *leaves, rear[-1], small[1]]
        self.joints += [SeatedFace(EndFace(a, "high"), EndFace(b, "low"), gap=PLAY) for a, b in pairwise(in_order)]
        self.joints += [SeatedFace(EndFace(rear[0], "low"), EndFace(pin, "low")) for pin in (pivot, knee, platen)]
        self.joints += [
            SeatedFace(EndFace(small[0], "low"), EndFace(arm_pins[0], "low")),
            SeatedFace(EndFace(small[1], "high"), EndFace(arm_pins[1], "high")),
            SeatedFace(EndFace(small[0], "high"), EndFace(crosshead_pins[0], "high")),
            SeatedFace(EndFace(small[1], "low"), EndFace(crosshead_pins[1], "low")),
        ]
        if is_upper:
            self.joints += [
                SeatedFace(EndFace("rear-platen", "low", "lug 1"), EndFace(rear[0], "high"), gap=PLAY),
                SeatedFace(EndFace("moving-platen", "high", "lug 1"), EndFace(front[0], "low"), gap=PLAY),
                SeatedFace(EndFace("crosshead", "high", "lower cheek"), EndFace(small[0], "low"), gap=PLAY),
            ]
        else:
            self.joints.append(
                SeatedFace(EndFace("rear-platen", "high", f"lug {n}"), EndFace(rear[0], "high"), gap=PLAY)
            )

    def _add_bars(self) -> None:
        """Each with a nut behind the rear platen and a collar before the front one."""
        machine = self.machine
        size = machine.bar.form.diameter
        bar_part = machine.bar.part("tie-bar")
        nut_part = machine.nut.part("bar-nut")
        collar_length = 0.8 * size
        collar_part = sleeve("bar-collar", "S45C", (size, 1.5 * size), collar_length)
        # The bar stands this far out of its nut, so the nut is turned until its thread meets the bar's.
        standing_out = 0.3 * size
        nut_frame = move(z=-size) @ turn(tau * standing_out / machine.bar.threading.ridge.lead)
        for number, center in enumerate(machine.platens[0].bars, 1):
            bar = self._add(bar_part, fixed(move_to(center, -size - standing_out)))
            nut = self._add(nut_part, fixed(move_to(center) @ nut_frame))
            collar = self._add(
                collar_part, fixed(move_to(center, machine.front_at + machine.keys.frame.platen_thickness))
            )
            shank = Site(bar, "shank")
            self.joints += [
                machine.nut.joint(f"thread {number}", nut, bar),
                SeatedFace(EndFace("rear-platen", "low", "slab"), EndFace(nut, "high")),
                *(
                    CylindricalFit(Site(name, "tie-bar bore"), shank, purpose="clearance", engaged=0.0)
                    for name in _PLATENS
                ),
                CylindricalFit(Site(collar, "bore"), shank, purpose="pressed pin", engaged=collar_length),
                SeatedFace(EndFace("front-platen", "high", "slab"), EndFace(collar, "low")),
            ]

    def model(self) -> Assembly:
        """The whole clamp."""
        machine = self.machine

        def moving(t: float) -> Array:
            return move(z=machine.moving_at(machine.alpha(t))) @ turn(pi, "x")

        def crosshead(t: float) -> Array:
            return move(z=machine.pivot[1] + machine.linkage.joints(machine.alpha(t))[_CROSSHEAD].real) @ _UPPER

        poses = fixed(move()), moving, fixed(move(z=machine.front_at))
        for name, casting, pose in zip(_PLATENS, machine.platens, poses, strict=True):
            self.instances.append(Instance(name, casting.part(name), pose))
        self.instances.append(Instance("crosshead", self.parts.crosshead, crosshead))
        self.joints.append(
            CylindricalFit(Site("rear-platen", "opening"), Site("crosshead", "rod"), purpose="clearance", engaged=0.0)
        )
        self._add_half(is_upper=True)
        self._add_half(is_upper=False)
        self._add_bars()
        shares = np.linspace(0, 1, _STROKE_POINTS).tolist()
        return Assembly(instances=self.instances, joints=self.joints, duration=3, overlap_at=shares)
