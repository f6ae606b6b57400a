"""The toggle's links, pins and crosshead. Each plate lies about z = 0, with its first pin on the origin."""

from cmath import rect
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import pi

from geargen.geometry.frames import move, turn
from geargen.geometry.outline import hull, slot
from geargen.kinds.machines.toggle.machine import Machine
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.plain import Boss, HolePattern, Plate
from geargen.model.features.turned import LEAD_IN
from geargen.model.part import BLUE, BRONZE, GREEN, ORANGE, VIOLET, Part, Stock
from geargen.parts.bores import sleeve
from geargen.parts.hinge_pins import SIDE_PLAY
from geargen.parts.standard.fittings import bush_outside
from geargen.parts.standard.screws import tapped_holes

# A thread in cast iron is this many diameters deep, so that the screw breaks before it strips.
_THREAD_DEPTH = 2


@dataclass(frozen=True)
class LinkParts:
    """Each is made once, and then placed many times."""

    machine: Machine

    def _holes(self, name: str, diameter: float, centers: Sequence[complex], half: float) -> HolePattern:
        size = Dimension(float(diameter))
        return HolePattern(name=name, diameter=size, low=-half - LEAD_IN, high=half + LEAD_IN, centers=tuple(centers))

    def _plate(self, name: str, color: str, main_pins: Sequence[complex], small_pins: Sequence[complex]) -> Part:
        """A taut outline around the eyes of its pins, which are given counter-clockwise.

        Every eye has a bush but the arm's, in which the pin is pressed.
        """
        joints = self.machine.keys.joints
        half = joints.thickness / 2
        eyes = [(center, joints.eye) for center in main_pins] + [
            (center, self.machine.small_eye) for center in small_pins
        ]
        features: list[Feature] = [Plate(name="plate", shapes=(hull(eyes),), low=-half, high=half)]
        if main_pins:
            features.append(self._holes("pin hole", self.machine.pin.bush_outside, main_pins, half))
        if small_pins:
            hole = joints.small_pin if main_pins else self.machine.small_pin.bush_outside
            features.append(self._holes("small pin hole", hole, small_pins, half))
        names = tuple(feature.name for feature in features)
        return Part(
            name=name, material=Stock.of(joints.link_material), features=features, color=color, flat_features=names
        )

    @cached_property
    def rear_link(self) -> Part:
        """From the fixed pivot to the knee, with the arm beside it."""
        linkage = self.machine.linkage
        return self._plate("rear-link", BLUE, [0j, complex(linkage.rear_link)], [rect(linkage.arm, linkage.arm_angle)])

    @cached_property
    def front_link(self) -> Part:
        """From the knee to the moving platen."""
        return self._plate("front-link", GREEN, [0j, complex(self.machine.linkage.front_link)], [])

    @cached_property
    def crosshead_link(self) -> Part:
        """From the crosshead to the arm."""
        return self._plate("crosshead-link", ORANGE, [], [0j, complex(self.machine.linkage.crosshead_link)])

    @property
    def pin_span(self) -> tuple[float, float]:
        """The heights of the faces that a main pin's rings stop, from its middle."""
        half = self.machine.half_leaves + SIDE_PLAY + self.machine.pin.washer
        return -half, half

    @property
    def small_pin_span(self) -> tuple[float, float]:
        """The same of a small pin, from the middle of its link. The plate that it is pressed in lies above."""
        half = self.machine.keys.joints.thickness / 2
        return -half - SIDE_PLAY - self.machine.small_pin.washer, self.machine.small_pitch + half

    @cached_property
    def pin(self) -> Part:
        """Through all the leaves of two links."""
        return self.machine.pin.part("pin", self.machine.keys.joints.pin_material, *self.pin_span)

    @cached_property
    def small_pin(self) -> Part:
        """Through a crosshead link and its neighbour."""
        return self.machine.small_pin.part("small-pin", self.machine.keys.joints.pin_material, *self.small_pin_span)

    @cached_property
    def bush(self) -> Part:
        """In each eye on a main pin."""
        return self.machine.pin.bush_part("link-bush", self.machine.keys.joints.thickness)

    @cached_property
    def small_bush(self) -> Part:
        """In each eye of a crosshead link."""
        return self.machine.small_pin.bush_part("small-bush", self.machine.keys.joints.thickness)

    @cached_property
    def washer(self) -> Part:
        """On each side of each leaf."""
        return self.machine.pin.washer_part("thrust-washer", self.machine.pin.washer)

    @cached_property
    def small_washer(self) -> Part:
        """Between a crosshead link and a circlip."""
        return self.machine.small_pin.washer_part("small-washer", self.machine.small_pin.washer)

    @cached_property
    def spacer(self) -> Part:
        """Between a crosshead link and the plate that holds its pin."""
        return self.machine.small_pin.washer_part("link-spacer", self.machine.spacer)

    def rod_bush(self, length: float) -> Part:
        """In the middle of the rear platen, where no grease channel can reach it."""
        rod = self.machine.rod
        bush = sleeve("rod-bush", "bronze", (rod, bush_outside(rod)), length, BRONZE)
        return replace(bush, notes=("Plug with graphite: it runs without grease",))

    @cached_property
    def crosshead(self) -> Part:
        """A beam with a cheek at each end and the rod behind it. It has the upper links' axes, and the machine's origin."""
        machine = self.machine
        joints = machine.keys.joints
        reach = machine.cheek_reach
        half = machine.half_stack
        beam = machine.beam / 2
        cheek = slot(-1j * reach, 1j * reach, 2 * machine.small_eye)
        backward = turn(-pi / 2, "y")
        thread = tapped_holes("drive thread", machine.rod_thread, [0j], _THREAD_DEPTH * machine.rod_thread.diameter)
        features = [
            Plate.rectangular("beam", (-beam, beam), (-beam, beam), (-half, half)),
            Plate(name="lower cheek", shapes=(cheek,), low=-half, high=joints.thickness - half),
            Plate(name="upper cheek", shapes=(cheek,), low=half - joints.thickness, high=half),
            Boss(name="rod", diameter=Dimension(machine.rod), low=0.0, high=machine.rod_length).at(backward),
            self._holes("small pin hole", joints.small_pin, [1j * reach, -1j * reach], half),
            thread.at(backward @ move(z=machine.rod_length) @ turn(pi, "x")),
        ]
        material = Stock.of(joints.link_material)
        return Part(name="crosshead", material=material, features=features, color=VIOLET)
