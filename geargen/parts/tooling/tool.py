"""A punch, a core rod, an insert or an electrode: an outside and a hole that run along it, and a head at one end."""

from dataclasses import dataclass
from functools import cached_property
from math import pi
from typing import Any

from geargen.geometry.flare import tapered_volume
from geargen.model.claims import FlankCorrection
from geargen.model.dimension import Dimension
from geargen.model.features.base import NEAR_THE_MIDDLE, Feature
from geargen.model.features.teeth import InvoluteTeeth
from geargen.model.features.turned import Journal
from geargen.model.part import Part, SizedVolume, Stock
from geargen.parts.tooling.contours import Contour, Toothed


@dataclass(frozen=True)
class Head:
    """What a tool is gripped by."""

    diameter: float
    height: float
    name: str = "head"
    is_above: bool = False


@dataclass(frozen=True, kw_only=True)
class Tool:
    """Its lowest end lies on z = 0. `length` is without the head. A plain `outside` may be given as a diameter alone."""

    name: str
    outside: Contour | Dimension
    inside: Contour | None
    length: float
    head: Head | None = None

    @property
    def whole_length(self) -> float:
        """With the head."""
        return self.length + (self.head.height if self.head else 0.0)

    @property
    def _start(self) -> float:
        """Of its outside."""
        return self.head.height if self.head and not self.head.is_above else 0.0

    @cached_property
    def outer(self) -> Feature:
        """The feature that is its outside."""
        low = self._start
        if isinstance(self.outside, Dimension):
            return Journal(name="outside", diameter=self.outside, low=low, high=low + self.length)
        return self.outside.as_outside(low, low + self.length)

    @cached_property
    def inner(self) -> list[Feature]:
        """The features that are its hole. The last has the whole of its outline."""
        return self.inside.as_hole(0.0, self.whole_length) if self.inside else []

    @property
    def teeth(self) -> InvoluteTeeth | None:
        """Outside or inside."""
        return next((each for each in (self.outer, *self.inner) if isinstance(each, InvoluteTeeth)), None)

    @property
    def area(self) -> float:
        """Of its section, in mm²."""
        return self.outer.outlines[0].area - self._hole_area

    @property
    def _hole_area(self) -> float:
        return self.inside.outline.area if self.inside else 0.0

    def _swept_volume(self, teeth: InvoluteTeeth) -> SizedVolume:
        volume = self.area * self.length
        if self.head:
            volume += (pi / 4 * self.head.diameter**2 - self._hole_area) * self.head.height
        if teeth.entry:
            volume -= tapered_volume(teeth.tooth.outline, teeth.entry)
        return SizedVolume(volume)

    def _claims(self, teeth: InvoluteTeeth) -> tuple[FlankCorrection, ...]:
        """The tool that forms the teeth is also held to the correction that was reported."""
        (_, (straight_to, _)), *_ = teeth.runs
        z = teeth.low + NEAR_THE_MIDDLE * (straight_to - teeth.low)
        forming = [each for each in (self.outside, self.inside) if isinstance(each, Toothed) and each.forms]
        return tuple(FlankCorrection(drawn=each.gear.tooth, cavity=teeth.tooth, z=z) for each in forming)

    def part(self, material: Stock, cuts: tuple[Feature, ...] = (), **more: Any) -> Part:
        """`cuts` come after its own features, and `more` are a `Part`'s other fields."""
        features = [self.outer]
        if head := self.head:
            low = self.length if head.is_above else 0.0
            features.append(Journal(name=head.name, diameter=Dimension(head.diameter), low=low, high=low + head.height))
        teeth = self.teeth
        return Part(
            name=self.name,
            material=material,
            features=[*features, *self.inner, *cuts],
            swept_volume=self._swept_volume(teeth) if teeth else None,
            claims=self._claims(teeth) if teeth else (),
            flat_features=tuple(each.name for each in (self.outer, *self.inner[-1:])),
            **more,
        )
