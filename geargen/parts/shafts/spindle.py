"""A shaft with a keyed hub overhung at each end, and two ball bearings between them in one bore of a housing.

The shaft goes in at the bore's mouth with both bearings on it. One bearing stops at a shoulder, and a circlip in the
mouth holds the other. Beyond the shoulder there may be a lip seal.
"""

from dataclasses import dataclass
from functools import cached_property
from math import hypot, pi
from typing import Any

import numpy as np

from geargen.geometry.numeric import round_up
from geargen.model.dimension import Dimension
from geargen.model.features.plain import HolePattern
from geargen.model.features.turned import LEAD_IN
from geargen.model.sheet import Check, Sheet
from geargen.parts.shafts.keyed import concerning_fitting
from geargen.parts.shafts.shaft import SteppedShaft
from geargen.parts.shafts.spindle_duty import (
    BOSS_WALL,
    END_CHAMFER,
    HOUSING,
    KEY_MARGINS,
    SpindleDuty,
    SpindleKeys,
    beside_a_key,
    check_at_peak,
    hub_needed,
    key_safety,
    keys_at,
    ring_for,
    ring_room,
    shoulder_for,
)
from geargen.parts.shafts.strength import LoadedShaft
from geargen.rating.bearings import Bearing
from geargen.standards import sources
from geargen.standards.materials import MaterialKeys
from geargen.standards.tables import BoreRing, bore_ring, table

# In mm: the least step in a bore that stops a seal.
_BORE_STEP = 1.0
# The bearings stand so many of their bores apart, which keeps their loads near those on the overhung hubs.
_SPREAD = 1.5
# A hub that is sized for its key is at least so many diameters long, so that it sits square.
_SHORTEST_HUB = 0.8


@dataclass(frozen=True)
class Spindle:
    """`diameter` is under both hubs. `spread` is added to the usual length between the bearings."""

    duty: SpindleDuty
    diameter: float
    bearing: Bearing
    spread: float = 0.0

    @cached_property
    def hubs(self) -> list[float]:
        """The lengths of the lower and the upper."""
        duty = self.duty
        shortest = round_up(_SHORTEST_HUB * self.diameter)
        return [
            max(end.length, shortest, hub_needed(duty.keys, end, self.diameter, duty.torque, duty.peak))
            if end.grows
            else end.length
            for end in duty.ends
        ]

    @property
    def closed_end(self) -> int:
        """The index of the end that has the housing's shoulder."""
        return int(self.duty.mouth == "low")

    @property
    def mouth_ring(self) -> BoreRing:
        """The circlip in the housing."""
        ring = bore_ring(self.bearing.outer_diameter)
        assert ring
        return ring

    @property
    def collar(self) -> float:
        """The diameter between the bearings."""
        return max(shoulder_for(self.bearing.bore), round_up(self.bearing.bore + self.bearing.shoulder, 0.5))

    @property
    def relief(self) -> float:
        """The diameter inside the housing's shoulder, which is as high as the shaft's."""
        return self.bearing.outer_diameter - (self.collar - self.bearing.bore)

    @property
    def boss(self) -> float:
        """The diameter of the housing's metal around the bearings and the seal."""
        return max(self.bearing.outer_diameter, self.seal[0] if self.seal else 0.0) + 2 * BOSS_WALL

    @cached_property
    def seal(self) -> tuple[float, float] | None:
        """Its outside and its width: the smallest that the shoulder stops, or else the smallest of all."""
        if not self.duty.is_sealed:
            return None
        sizes = sorted((row["bore"], row["width"]) for row in table("seals") if row["shaft"] == self.bearing.bore)
        stopped = (size for size in sizes if size[0] >= self.relief + _BORE_STEP)
        return next(stopped, sizes[0])

    def _beyond_bearing(self, index: int) -> float:
        """From a bearing's outer face to the housing's end."""
        room = ring_room(self.bearing.bore)
        if index == self.closed_end:
            return room + (self.seal[1] if self.seal else 0.0)
        return max(room, self.mouth_ring.groove_width + self.mouth_ring.edge_margin)

    @cached_property
    def _lengths(self) -> list[float]:
        ends = self.duty.ends
        seats = [
            hub + (0 if end.is_bare else ring_room(self.diameter)) for hub, end in zip(self.hubs, ends, strict=True)
        ]
        journals = [self.bearing.width + self._beyond_bearing(index) + ends[index].stand_off for index in (0, 1)]
        return [seats[0], journals[0], _SPREAD * self.bearing.bore + self.spread, journals[1], seats[1]]

    @property
    def shoulders(self) -> tuple[float, float]:
        """The heights at which the hubs seat."""
        return self._lengths[0], sum(self._lengths[:4])

    @property
    def hub_starts(self) -> tuple[float, float]:
        """The heights of both hubs' lower ends."""
        return self.shoulders[0] - self.hubs[0], self.shoulders[1]

    @property
    def housed(self) -> tuple[float, float]:
        """The heights of the housing's ends."""
        lower, upper = self.duty.ends
        return self.shoulders[0] + lower.stand_off, self.shoulders[1] - upper.stand_off

    @property
    def bearing_faces(self) -> tuple[float, float]:
        """The heights of the bearings' outer faces."""
        return self.housed[0] + self._beyond_bearing(0), self.housed[1] - self._beyond_bearing(1)

    def _seat(self, index: int) -> dict[str, Any]:
        """The step under a hub, with the longest standard key that the hub covers."""
        end = self.duty.ends[index]
        length = self._lengths[4 * index]
        hub = self.hubs[index]
        size = end.keyway.on(self.diameter)
        room = hub - beside_a_key(self.diameter)
        if end.is_bare:
            room -= END_CHAMFER
        from_shoulder = beside_a_key(self.diameter) - KEY_MARGINS[1] + room / 2
        step = {
            "diameter": self.diameter,
            "keyway": end.keyway,
            "key_length": size.longest_within(min(room, size.longest)),
            "key_at": from_shoulder if index else length - from_shoulder,
        }
        if not end.is_bare:
            step["ring_at"] = hub if index else length - hub - ring_for(self.diameter).groove_width
        return step

    def _load(self, index: int) -> dict[str, float]:
        end = self.duty.ends[index]
        outward = 1 if index else -1
        load = {**end.forces, "at": self.shoulders[index] + outward * end.at * self.hubs[index]}
        if end.overhang is not None:
            load["overhang"] = (1 - end.at) * self.hubs[index] + end.overhang
        return load | {"torque": -outward * self.duty.torque}

    @cached_property
    def shaft(self) -> SteppedShaft:
        """Five steps: a hub's seat, a bearing's, the collar, a bearing's and a hub's."""
        duty = self.duty
        width = self.bearing.width
        outside = self._lengths[1] - width
        journal = {"diameter": self.bearing.bore, "bearing": self.bearing.name}
        steps = [
            self._seat(0),
            journal
            | {"bearing_at": outside + width / 2, "ring_at": outside - ring_for(self.bearing.bore).groove_width},
            {"diameter": self.collar},
            journal | {"bearing_at": width / 2, "ring_at": width},
            self._seat(1),
        ]
        loaded = {"loads": [self._load(0), self._load(1)], "speed": duty.speed, "life": duty.life}
        return SteppedShaft(
            steps=[
                step | {"length": length, "undercut": True} for step, length in zip(steps, self._lengths, strict=True)
            ],
            chamfer=END_CHAMFER,
            reversing=duty.reversing,
            catalogues=duty.catalogues,
            **{name: getattr(duty.keys, name) for name in SpindleKeys.key_names()},
            **loaded if duty.torque else {},
        )

    def bores(self, name: str) -> list[HolePattern]:
        """The housing's holes, in the shaft's frame. `name` heads their names."""
        outward = 1 if self.closed_end else -1
        face = self.bearing_faces[self.closed_end]
        end = self.housed[self.closed_end]
        behind_seal = end - outward * self.seal[1] if self.seal else end + outward * LEAD_IN
        holes = [
            ("bearing seat", self.bearing.outer_diameter, self.housed[1 - self.closed_end] - outward * LEAD_IN, face),
            ("shoulder", self.relief, face, behind_seal),
        ]
        if self.seal:
            holes.append(("seal seat", self.seal[0], behind_seal, end + outward * LEAD_IN))
        return [
            HolePattern(name=f"{name} {title}", diameter=Dimension(diameter), low=min(heights), high=max(heights))
            for title, diameter, *heights in holes
        ]

    @property
    def key_reach(self) -> float:
        """The diameter through the corners of the key at the closed end."""
        size = self.duty.ends[self.closed_end].keyway.on(self.diameter)
        return 2 * hypot(self.diameter / 2 + size.height - size.shaft_depth, size.width / 2)

    def _size_at_peak(self, sheet: Sheet) -> None:
        duty = self.duty
        beam = self.shaft.beam
        assert beam
        for number, (end, seat) in enumerate(zip(duty.ends, self.shaft.shape.seats, strict=True), 1):
            at_peak = keys_at(duty.keys, end, self.diameter, duty.torque, duty.peak)[1]
            view = concerning_fitting(sheet, f"key-{number}")
            check_at_peak(view, f"key {number}", key_safety(at_peak, seat.feature.length))
        loaded = LoadedShaft(self.shaft.shape, beam, duty.keys.material)
        moments = np.hypot(np.abs(beam.moment(loaded.stations)), 0.75**0.5 * beam.torque(loaded.stations))
        stress = duty.peak * float((32 * moments / (pi * loaded.diameters**3)).max())
        check_at_peak(sheet, "the shaft", duty.keys.material.yield_strength / stress)
        axial = abs(sum(load.axial for load in beam.loads))
        radial = max(map(abs, beam.reactions))
        view = concerning_fitting(sheet, "bearing-1", "bearing-2")
        check_at_peak(view, "the bearings", self.bearing.static_safety(radial, axial) / duty.peak)

    def _size_boss(self, sheet: Sheet) -> None:
        """As a tube that is held at one bearing, and bent by the other."""
        beam = self.shaft.beam
        assert beam
        moment = self.duty.peak * max(map(abs, beam.reactions)) * abs(beam.supports[1] - beam.supports[0])
        modulus = pi * (self.boss**4 - self.mouth_ring.groove_diameter**4) / (32 * self.boss)
        rule = "1000 M / W, in the housing around the bearings"
        inputs = {"M": moment / 1000, "W": modulus}
        stress = sheet.following(sources.BEAMS).step("boss_stress", moment / modulus, "MPa", rule, **inputs)
        most = MaterialKeys(name=HOUSING).yield_strength / self.duty.keys.safety
        sheet.check("stress in the housing's boss", stress, "MPa", most=most, advice="Use a thicker shaft.")

    def size(self, sheet: Sheet, housing: str = "housing") -> None:
        """The shaft, its keys and bearings, and the part `housing` around them."""
        rule = "under the hubs: given, or the least that passes"
        sheet.following(sources.OWN_RULE).step("diameter", self.diameter, "mm", rule)
        self.shaft.size(sheet)
        if self.duty.torque:
            self._size_boss(sheet.concerning(housing))
            if self.duty.peak > 1:
                self._size_at_peak(sheet)

    @cached_property
    def faults(self) -> list[Check]:
        """Its checks that do not pass."""
        sheet = Sheet()
        self.size(sheet)
        return [check for check in sheet.checks if check.status != "pass"]
