"""The clamp's parts and their motion, from open to locked. The rear platen's plain face is at z = 0."""

from cmath import phase, rect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import pi, sin, tau
from typing import Any

import numpy as np

from geargen.geometry.blocks import Piece, Prism, box, hole, rod, tube
from geargen.geometry.frames import fixed, move, move_to, turn
from geargen.geometry.linkage import Linkage
from geargen.geometry.numeric import Array, round_up
from geargen.geometry.outline import circle, hull, slot
from geargen.kinds.machines.toggle.keys import ToggleKeys
from geargen.kinds.machines.toggle.search import GAP
from geargen.model.assembly import BLUE, DARK, GREEN, ORANGE, VIOLET, Blueprint, Model, Part, Placement
from geargen.parts.plain import block_part
from geargen.parts.platen import Casting
from geargen.parts.threaded import LeadScrew, RoundNut
from geargen.reading.errors import within

# Between neighbouring plates on a pin.
_PLAY = 0.5
# Takes (forward, inward, along the pin) of the upper half to (z, -y, x).
_UPPER = np.array([[0, 0, 1, 0], [0, -1, 0, 0], [1, 0, 0, 0], [0, 0, 0, 1]], float)


@dataclass(frozen=True)
class Machine:
    keys: ToggleKeys

    @cached_property
    def linkage(self) -> Linkage:
        return self.keys.links.linkage

    @property
    def small_eye(self) -> float:
        return 0.9 * self.keys.joints.small_pin

    @property
    def rod(self) -> float:
        return 1.25 * self.keys.joints.pin_diameter

    @cached_property
    def _reach(self) -> tuple[float, float]:
        """How far the links swing inwards from the fixed pivot, and back."""
        knee, _, arm, crosshead = self.linkage.joints(self.linkage.sweep())
        eyes = (
            (knee, self.keys.joints.eye),
            (arm, self.small_eye),
            (crosshead, max(self.small_eye, self.rod / 2 + GAP)),
            (0 * knee, self.keys.joints.eye),
        )
        return max(p.imag.max() + r for p, r in eyes), max(r - p.real.min() for p, r in eyes)

    @property
    def pivot(self) -> tuple[float, float]:
        """Its distance from the axis, and its height."""
        return round_up(self._reach[0] + self.rod / 2 + 2 * GAP), self.keys.frame.platen_thickness + round_up(
            self._reach[1] + GAP
        )

    @property
    def pitch(self) -> float:
        """From one layer of plates to the next."""
        return self.keys.joints.thickness + _PLAY

    @property
    def half_stack(self) -> float:
        """From the axis to the crosshead's outer faces."""
        return (self.keys.joints.leaves + 2.5) * self.pitch

    @cached_property
    def bar(self) -> LeadScrew:
        frame = self.keys.frame
        with within("frame"):
            size = LeadScrew(thread=frame.thread, length=10).form.diameter
            return LeadScrew(
                thread=frame.thread,
                length=self.front_at + frame.platen_thickness + 2.2 * size,
                thread_length=1.5 * size,
                material=frame.bar_material,
            )

    @cached_property
    def nut(self) -> RoundNut:
        return RoundNut(thread=self.keys.frame.thread, length=self.bar.form.diameter, material="S45C")

    @property
    def lug_height(self) -> float:
        """Of the moving platen's."""
        return round_up(self.keys.joints.eye + 4 * GAP)

    def moving_at(self, alpha: float) -> float:
        """The height of the moving platen's mold face."""
        return float(
            self.pivot[1] + self.linkage.joints(alpha)[1].real + self.lug_height + self.keys.frame.platen_thickness
        )

    @property
    def front_at(self) -> float:
        return round(self.moving_at(0.0) + self.keys.frame.mold_height, 3)

    def _platen(self, opening: float, lugs: tuple[float, float, int] | None) -> Casting:
        frame = self.keys.frame
        joints = self.keys.joints
        bar = self.bar.form.diameter
        width = frame.bar_spacing + 2.4 * bar
        keys: dict[str, Any] = {
            "width": width,
            "height": max(width, round_up(2 * (self.pivot[0] + joints.eye + GAP), 10)),
            "opening": opening,
        }
        if lugs:
            keys["lugs"] = {
                "span": lugs[0],
                "height": lugs[1],
                "count": lugs[2],
                "pitch": 2 * self.pitch,
                "radius": joints.eye,
            }
            keys["lugs"] |= {"pin_diameter": joints.pin_diameter, "thickness": joints.thickness}
        keys |= {
            "thickness": frame.platen_thickness,
            "pocket_depth": 0.35 * frame.platen_thickness,
            "ribs_y": [frame.bar_spacing / 4],
        }
        with within("frame"):
            return Casting(
                **keys,
                bar_spacing=frame.bar_spacing,
                bar_bore=bar + 0.5,
                pocket_radius=min(10, width / 60),
                material=joints.link_material,
            )

    @cached_property
    def platens(self) -> list[Casting]:
        """Rear, moving and front."""
        linkage = self.linkage
        out, height = self.pivot
        leaves = self.keys.joints.leaves
        inward = (linkage.rear_link + linkage.front_link) * sin(linkage.slant)
        return [
            self._platen(self.rod + 2 * GAP, (2 * out, height - self.keys.frame.platen_thickness, leaves)),
            self._platen(self.rod, (2 * (out - inward), self.lug_height, leaves + 1)),
            self._platen(2 * self.rod, None),
        ]

    def _plate(self, name: str, color: str, eyes: Sequence[tuple[complex, bool]]) -> Part:
        """Each eye is a centre, and whether its pin is a main one."""
        joints = self.keys.joints
        half = self.keys.joints.thickness / 2
        outline = hull([(center, joints.eye if main else self.small_eye) for center, main in eyes])
        pins = [(joints.pin_diameter if main else joints.small_pin, center) for center, main in eyes]
        pieces = [
            Prism(outline, -half, half),
            *(hole(size, -half - 1, half + 1, center, "pin hole") for size, center in pins),
        ]
        blueprint = Blueprint(
            lengths=[(-half, half)],
            widths=[(0.0, center.real) for _, center in pins],
            heights=[(0.0, center.imag) for _, center in pins],
            notes=[f"Hole Ø{size:g} at ({center.real:.3f}, {center.imag:.3f})" for size, center in pins],
        )
        return block_part(
            name, joints.link_material, pieces, color, blueprint, outlines=[outline, *(circle(*pin) for pin in pins)]
        )

    def _crosshead(self) -> Part:
        """In the upper half's axes, with its origin on the machine's."""
        reach = self.pivot[0] - self.linkage.crosshead_offset
        half = self.half_stack - _PLAY / 2
        r = self.rod / 2 + GAP
        side = slot(-1j * reach, 1j * reach, 2 * self.small_eye)
        length = self.pivot[1] + self.linkage.joints(0.0)[3].real + 20
        pieces: list[Piece] = [
            box((-r, r), (-r, r), (-half, half)),
            *(
                Prism(side, *span)
                for span in ((-half, self.keys.joints.thickness - half), (half - self.keys.joints.thickness, half))
            ),
            rod(self.rod, 0, length, label="rod").at(turn(-pi / 2, "y")),
            *(hole(self.keys.joints.small_pin, -half - 1, half + 1, sign * 1j * reach, "pin hole") for sign in (1, -1)),
        ]
        return block_part(
            "crosshead",
            self.keys.joints.link_material,
            pieces,
            VIOLET,
            Blueprint(lengths=[(-half, half)], heights=[(-reach, reach)]),
        )

    def _pin(self, name: str, diameter: float, layers: int) -> Part:
        half = (layers * self.pitch - _PLAY) / 2
        return block_part(
            name,
            self.keys.joints.pin_material,
            [rod(diameter, -half, half, label="pin")],
            DARK,
            Blueprint([(diameter, half, "Ø")], [(-half, half)]),
        )

    def alpha(self, t: float) -> float:
        """The crosshead moves steadily."""
        sweep = self.linkage.sweep(400)
        travel = self.linkage.travels(sweep)[1]
        return float(np.interp((1 - t) * travel[-1], travel, sweep))

    def _links(self) -> list[Placement]:
        linkage = self.linkage
        joints = self.keys.joints
        n = self.keys.joints.leaves
        rear = self._plate(
            "rear-link",
            BLUE,
            [(0j, True), (linkage.rear_link + 0j, True), (rect(linkage.arm, linkage.arm_angle), False)],
        )
        front = self._plate("front-link", GREEN, [(0j, True), (linkage.front_link + 0j, True)])
        small = self._plate("crosshead-link", ORANGE, [(0j, False), (linkage.crosshead_link + 0j, False)])
        pin = self._pin("pin", joints.pin_diameter, 2 * n + 1)
        small_pin = self._pin("small-pin", joints.small_pin, 2)
        # Each row is a part, the joint it sits on, the joint it points at, and its layers. Joint 4 is the fixed pivot.
        rows: list[tuple[Part, int, int, Sequence[float]]] = [
            (rear, 4, 0, range(-n, n + 1, 2)),
            (front, 0, 1, range(1 - n, n, 2)),
            (small, 3, 2, (-n - 1, n + 1)),
            *((pin, joint, joint, (0,)) for joint in (4, 0, 1)),
            (small_pin, 2, 2, (-n - 0.5, n + 0.5)),
            (small_pin, 3, 3, (-n - 1.5, n + 1.5)),
        ]

        def pose(side: Array, at: int, toward: int, layer: float) -> Callable[[float], Array]:
            def placed(t: float) -> Array:
                points = *linkage.joints(self.alpha(t)), 0j
                return side @ move_to(points[at], layer * self.pitch) @ turn(phase(points[toward] - points[at]))

            return placed

        placements: list[Placement] = []
        for side in (turn(angle) @ move(0, *self.pivot) @ _UPPER for angle in (0, pi)):
            for part, at, toward, layers in rows:
                for layer in layers:
                    number = 1 + sum(placement.part is part for placement in placements)
                    placements.append(Placement(f"{part.name}-{number}", part, pose(side, at, toward, layer)))
        return placements

    def model(self) -> Model:
        rear, moving, front = (
            platen.part(f"{name}-platen")
            for platen, name in zip(self.platens, ("rear", "moving", "front"), strict=True)
        )
        placements = [
            Placement("rear-platen", rear),
            Placement("moving-platen", moving, lambda t: move(z=self.moving_at(self.alpha(t))) @ turn(pi, "x")),
            Placement("front-platen", front, lambda _: move(z=self.front_at)),
            Placement(
                "crosshead",
                self._crosshead(),
                lambda t: move(z=self.pivot[1] + self.linkage.joints(self.alpha(t))[3].real) @ _UPPER,
            ),
            *self._links(),
        ]
        size = self.bar.form.diameter
        lead = self.bar.threading.ridge.lead
        fits = []
        bar = self.bar.part("tie-bar")
        nut = self.nut.part("bar-nut")
        collar = block_part("bar-collar", "S45C", [tube(size, 1.5 * size, 0, 0.8 * size)])
        frames = (
            (bar, move(z=-1.3 * size)),
            (nut, move(z=-size) @ turn(tau * 0.3 * size / lead)),
            (collar, move(z=self.front_at + self.keys.frame.platen_thickness)),
        )
        for number, center in enumerate(self.platens[0].bars, 1):
            placements += [
                Placement(f"{part.name}-{number}", part, fixed(move_to(center) @ frame)) for part, frame in frames
            ]
            fits.append(self.nut.fit(f"thread {number}", f"bar-nut-{number}", f"tie-bar-{number}"))
        return Model(placements=placements, fits=fits, duration=3, poses=np.linspace(0, 1, 13).tolist())
