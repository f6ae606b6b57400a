"""The toggle's links, pins and crosshead. Each plate lies about z = 0, with its first pin on the origin."""

from cmath import rect
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import pi

from geargen.geometry.frames import turn
from geargen.geometry.outline import hull, slot
from geargen.kinds.machines.toggle.machine import PLAY, Machine
from geargen.kinds.machines.toggle.search import GAP
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.plain import Boss, HolePattern, Plate
from geargen.model.features.turned import LEAD_IN, Journal
from geargen.model.part import BLUE, DARK, GREEN, ORANGE, VIOLET, Part, Stock

# The crosshead's rod stands this far behind the rear platen when the clamp is locked, in mm.
_ROD_END = 20.0


@dataclass(frozen=True)
class LinkParts:
    """Each is made once, and then placed many times."""

    machine: Machine

    def _holes(self, name: str, diameter: float, centers: Sequence[complex], half: float) -> HolePattern:
        size = Dimension(float(diameter))
        return HolePattern(name=name, diameter=size, low=-half - LEAD_IN, high=half + LEAD_IN, centers=tuple(centers))

    def _plate(self, name: str, color: str, main_pins: Sequence[complex], small_pins: Sequence[complex]) -> Part:
        """A taut outline around the eyes of its pins, which are given counter-clockwise."""
        joints = self.machine.keys.joints
        half = joints.thickness / 2
        eyes = [(center, joints.eye) for center in main_pins] + [
            (center, self.machine.small_eye) for center in small_pins
        ]
        features: list[Feature] = [Plate(name="plate", shapes=(hull(eyes),), low=-half, high=half)]
        if main_pins:
            features.append(self._holes("pin hole", joints.pin_diameter, main_pins, half))
        if small_pins:
            features.append(self._holes("small pin hole", joints.small_pin, small_pins, half))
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

    def _pin(self, name: str, diameter: float, layers: int) -> Part:
        half = (layers * self.machine.pitch - PLAY) / 2
        journal = Journal(name="pin", diameter=Dimension.of(diameter), low=-half, high=half)
        return Part(name=name, material=Stock.of(self.machine.keys.joints.pin_material), features=[journal], color=DARK)

    @cached_property
    def pin(self) -> Part:
        """Through all the leaves of two links."""
        joints = self.machine.keys.joints
        return self._pin("pin", joints.pin_diameter, 2 * joints.leaves + 1)

    @cached_property
    def small_pin(self) -> Part:
        """Through a crosshead link and its neighbour."""
        return self._pin("small-pin", self.machine.keys.joints.small_pin, 2)

    @cached_property
    def crosshead(self) -> Part:
        """A beam with a cheek at each end and the rod behind it. It has the upper links' axes, and the machine's origin."""
        machine = self.machine
        joints = machine.keys.joints
        reach = machine.pivot[0] - machine.linkage.crosshead_offset
        half = machine.half_stack - PLAY / 2
        beam = machine.rod / 2 + GAP
        cheek = slot(-1j * reach, 1j * reach, 2 * machine.small_eye)
        rod_length = machine.pivot[1] + machine.linkage.joints(0.0)[3].real + _ROD_END
        features = [
            Plate.rectangular("beam", (-beam, beam), (-beam, beam), (-half, half)),
            Plate(name="lower cheek", shapes=(cheek,), low=-half, high=joints.thickness - half),
            Plate(name="upper cheek", shapes=(cheek,), low=half - joints.thickness, high=half),
            Boss(name="rod", diameter=Dimension(machine.rod), low=0.0, high=rod_length).at(turn(-pi / 2, "y")),
            self._holes("small pin hole", joints.small_pin, [1j * reach, -1j * reach], half),
        ]
        return Part(name="crosshead", material=Stock.of(joints.link_material), features=features, color=VIOLET)
