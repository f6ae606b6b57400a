"""The two plates and their pillars, around all the axles."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import permutations, product

from geargen.geometry.numeric import round_down, round_up
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.plain import HolePattern, Plate
from geargen.model.features.turned import LEAD_IN, Journal
from geargen.model.part import IRON, Part, Stock
from geargen.model.sheet import Sheet
from geargen.parts.open_frame.axles import Axle, AxleShaft, NoFrame, lightest_shaft
from geargen.parts.screwed import JointLoad, ScrewSet, smallest_screws
from geargen.standards.materials import MaterialKeys
from geargen.standards.screws import ScrewSize, screw_size

BASE = "base-plate"
TOP = "top-plate"
# In mm: between anything that turns and what stands, and the play that the upper bearings have for the shafts' warming.
GAP = 3.0
END_FLOAT = 0.2
# In mm: the lip that stops a bearing, the least wall around a bearing, and how deep a pillar is let into a plate.
_LIP = 3.0
_WALL = 2.0
PILLAR_SEAT = 2.0
# A pillar is so many of its screw's diameters thick. Whatever its load, the screw is this share of the largest bore.
_PILLAR = 2.4
_SCREW_PER_BORE = 0.2
# A pillar is at least so many of those diameters long, for a tapped hole in each end.
_PILLAR_LENGTH = 5.5
# A spacer's wall, over its bore, and the least in mm.
_SPACER_WALL = 0.1
_THINNEST_SPACER = 1.0
_STEEL = MaterialKeys(name="S45C")


@dataclass(frozen=True, kw_only=True)
class Spacer:
    """A sleeve on the step of the wheel with the index `seat`."""

    seat: int
    bore: float
    outside: float
    low: float
    high: float


def spacers_of(shaft: AxleShaft) -> list[Spacer | None]:
    """Under the first wheel, between each two, and over the last. None where two wheels touch."""
    wheels = shaft.axle.wheels
    spacers: list[Spacer | None] = []
    for index in range(len(wheels) + 1):
        beside = range(max(index - 1, 0), min(index + 1, len(wheels)))
        seat = min(beside, key=lambda each: wheels[each].diameter)
        largest = max(wheels[each].diameter for each in beside)
        outside = largest + 2 * round_up(max(_SPACER_WALL * largest, _THINNEST_SPACER), 0.5)
        low = wheels[index - 1].high if index else shaft.span[0]
        high = wheels[index].low if index < len(wheels) else shaft.span[1]
        spacer = Spacer(seat=seat, bore=wheels[seat].diameter, outside=outside, low=low, high=high)
        spacers.append(spacer if high - low > 1e-9 else None)
    return spacers


@dataclass(frozen=True)
class OpenFrame:
    """`verify` must pass before anything else is asked of it."""

    axles: Sequence[Axle]

    @cached_property
    def span(self) -> tuple[float, float]:
        """The heights of the plates' inner faces, and of the shafts' shoulders."""
        wheels = [wheel for axle in self.axles for wheel in axle.wheels]
        low = min(wheel.low for wheel in wheels)
        high = max(wheel.high for wheel in wheels)
        gap = max(GAP, round_up((_PILLAR_LENGTH * self._least_screw - high + low) / 2))
        return low - gap, high + gap

    @property
    def _least_screw(self) -> float:
        largest = max(wheel.diameter for axle in self.axles for wheel in axle.wheels)
        return screw_size(max(_SCREW_PER_BORE * largest, 3)).diameter

    @cached_property
    def _without_ends(self) -> list[AxleShaft]:
        """The shafts, before it is known how thick a plate their free ends must get through."""
        return [
            lightest_shaft(axle, self.span, self.span[1] + 4 * GAP + axle.wheels[-1].diameter) for axle in self.axles
        ]

    @cached_property
    def shafts(self) -> list[AxleShaft]:
        """In the order of the axles."""
        return [replace(shaft, outside=self.span[1] + self.plate + GAP) for shaft in self._without_ends]

    @cached_property
    def plate(self) -> float:
        """The thickness of both: the widest bearing with its lip, or what the sunk screws need."""
        return PILLAR_SEAT + self.screws.grip

    def _screws_of(self, size: ScrewSize) -> ScrewSet:
        """The plates' recesses take the cross forces. Two of the four screws may get all the thrust."""
        widest = max(bearing.width for shaft in self._without_ends for bearing in shaft.bearings)
        grip = round_up(max(widest + END_FLOAT + _LIP - PILLAR_SEAT, size.counterbore_depth + 4 * size.pitch))
        thrust = sum(
            abs(load.get("force_z", 0.0)) for axle in self.axles for wheel in axle.wheels for load in wheel.loads
        )
        load = JointLoad(pull=thrust / 2)
        return ScrewSet(
            name="pillar", size=size, centers=[0j], grip=grip, flange=_STEEL, base=_STEEL, load=load, is_sunk=True
        )

    @cached_property
    def screws(self) -> ScrewSet:
        """The one in each end of each pillar."""
        return smallest_screws(self._screws_of, self._least_screw)

    @property
    def pillar_diameter(self) -> float:
        """It leaves a wall around the thread."""
        return round_up(_PILLAR * self.screws.size.diameter)

    @property
    def pillar_span(self) -> tuple[float, float]:
        """The heights of a pillar's ends."""
        return self.span[0] - PILLAR_SEAT, self.span[1] + PILLAR_SEAT

    @cached_property
    def pillars(self) -> list[complex]:
        """At the corners of the rectangle around all that turns, far enough out along X to clear a belt too."""
        reaches = [
            (
                shaft.axle.center,
                max(*(b.outer_diameter / 2 for b in shaft.bearings), *(r for r, _, _ in self._rounds(shaft))),
            )
            for shaft in self.shafts
        ]
        margin = self.pillar_diameter / 2 + GAP
        x = [
            round_down(min(c.real - r for c, r in reaches) - margin),
            round_up(max(c.real + r for c, r in reaches) + margin),
        ]
        y = [round_down(min(c.imag - r for c, r in reaches)), round_up(max(c.imag + r for c, r in reaches))]
        return [complex(*corner) for corner in product(x, y)]

    def _rounds(self, shaft: AxleShaft) -> Iterator[tuple[float, float, float]]:
        """Of all that turns with a shaft between the plates."""
        for wheel in shaft.axle.wheels:
            yield from wheel.rounds
        yield from ((spacer.outside / 2, spacer.low, spacer.high) for spacer in spacers_of(shaft) if spacer)

    def _verify_room(self, shaft: AxleShaft, other: AxleShaft) -> None:
        apart = abs(shaft.axle.center - other.axle.center)
        for spacer in filter(None, spacers_of(shaft)):
            for radius, low, high in self._rounds(other):
                if low < spacer.high and spacer.low < high and radius + spacer.outside / 2 > apart:
                    raise NoFrame(f"{shaft.axle.name} would run into what stands on {other.axle.name}")
        for first, second in zip(shaft.bearings, other.bearings, strict=True):
            if (first.outer_diameter + second.outer_diameter) / 2 + _WALL > apart:
                raise NoFrame(f"the bearings of {shaft.axle.name} and {other.axle.name} would touch")

    @cached_property
    def order(self) -> list[AxleShaft]:
        """In which the axles can be lowered into the base plate: each after those that have something under it.

        It is empty if there is no such order.
        """
        earlier: dict[int, set[int]] = {index: set() for index in range(len(self.shafts))}
        for (first, under), (second, over) in permutations(enumerate(self.shafts), 2):
            apart = abs(under.axle.center - over.axle.center)
            for (radius, _, top), (other, low, _) in product(self._rounds(under), self._rounds(over)):
                if radius + other > apart and top <= low + 1e-9:
                    earlier[second].add(first)
        try:
            return [self.shafts[index] for index in TopologicalSorter(earlier).static_order()]
        except CycleError:
            return []

    def verify(self) -> None:
        """Raise `NoFrame` if these axles cannot stand in one."""
        for axle in self.axles:
            axle.verify()
        for shaft, other in permutations(self.shafts, 2):
            self._verify_room(shaft, other)
        for shaft in self.shafts:
            for bearing, spacer in zip(shaft.bearings, (spacers_of(shaft)[0], spacers_of(shaft)[-1]), strict=True):
                if spacer and spacer.outside > bearing.outer_diameter - bearing.shoulder:
                    raise NoFrame(f"the bores on {shaft.axle.name} are too large for the table's bearings")
        if 2 * self.screws.hole_depth + 1 > self.pillar_span[1] - self.pillar_span[0]:
            raise NoFrame("the wheels are too narrow for a pillar with a screw in each end")

    def size(self, sheet: Sheet) -> None:
        """Each shaft with its bearings, and the pillars' screws."""
        for shaft in self.shafts:
            shaft.size(sheet.section("shafts", "").section(shaft.axle.name, shaft.axle.name))
        self.screws.size_screws(sheet.section("pillar_screws").concerning("pillar", BASE, TOP))

    def plate_part(self, name: str, end: int) -> Part:
        """The lower one if `end` is 0, and the upper one if it is 1, in the assembly's frame."""
        face = self.span[end]
        outward = 2 * end - 1

        def hole(title: str, diameter: float, centers: Sequence[complex], depth: float) -> HolePattern:
            low, high = sorted((face - outward * LEAD_IN, face + outward * depth))
            return HolePattern(name=title, diameter=Dimension(diameter), low=low, high=high, centers=tuple(centers))

        margin = self.pillar_diameter / 2 + GAP
        first, *_, last = self.pillars
        # The base reaches further, for the holes that it is bolted down by.
        ears = 0.0 if end else self.screws.size.washer_diameter + GAP
        x = first.real - margin - ears, last.real + margin + ears
        y = first.imag - margin, last.imag + margin
        low, high = sorted((face, face + outward * self.plate))
        features: list[Feature] = [Plate.rectangular("plate", x, y, (low, high), corner_radius=margin)]
        for shaft in self.shafts:
            bearing = shaft.bearings[end]
            center = [shaft.axle.center]
            lip = bearing.outer_diameter - bearing.shoulder
            features.append(
                hole(f"seat for {shaft.axle.name}", bearing.outer_diameter, center, bearing.width + end * END_FLOAT)
            )
            features.append(hole(f"opening for {shaft.axle.name}", lip, center, self.plate + LEAD_IN))
        features.append(hole("pillar seat", self.pillar_diameter, self.pillars, PILLAR_SEAT))
        if ears:
            feet = [
                complex(across, pillar.imag)
                for across in (x[0] + ears / 2 + GAP, x[1] - ears / 2 - GAP)
                for pillar in (first, last)
            ]
            features.append(hole("mounting hole", self.screws.size.hole, feet, self.plate + LEAD_IN))
        return Part(name=name, material=Stock.of(_STEEL), features=features, color=IRON)

    def pillar_part(self) -> Part:
        """From z = 0. Its screws bring their holes."""
        low, high = self.pillar_span
        rod = Journal(name="outside", diameter=Dimension(self.pillar_diameter), low=0.0, high=high - low)
        return Part(name="pillar", material=Stock.of(_STEEL), features=[rod])
