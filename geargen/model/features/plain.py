"""Features of castings, plates and brackets, which may stand anywhere in the part. They are added and cut in order."""

from cmath import rect
from dataclasses import dataclass
from math import tau
from typing import Self

import numpy as np

from geargen.geometry.blocks import Piece, Prism, Turning, rectangle, rod, tube
from geargen.geometry.frames import placed
from geargen.geometry.numeric import Array
from geargen.geometry.outline import Outline, circle
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature, PlacedFeature, RoundFeature
from geargen.model.features.cast import CoredPocket
from geargen.model.features.turned import LEAD_IN


@dataclass(frozen=True, kw_only=True)
class _Extrusion(PlacedFeature):
    """Each of `shapes`, from one height to another along the feature's own Z."""

    shapes: tuple[Outline, ...]
    low: float
    high: float

    @classmethod
    def rectangular(
        cls,
        name: str,
        x: tuple[float, float],
        y: tuple[float, float],
        z: tuple[float, float],
        corner_radius: float = 0.0,
    ) -> Self:
        """From where it starts and ends along each axis."""
        return cls(name=name, shapes=(rectangle(x, y, corner_radius),), low=z[0], high=z[1])

    @property
    def outlines(self) -> list[Outline]:
        return list(self.shapes)

    @property
    def _prisms(self) -> list[Piece]:
        return [Prism(shape, self.low, self.high).at(self.place.frame) for shape in self.shapes]


@dataclass(frozen=True, kw_only=True)
class Plate(_Extrusion):
    """Metal of an even thickness: a slab, a link, a lug, a rib or a key."""

    @property
    def pieces(self) -> list[Piece]:
        return self._prisms


@dataclass(frozen=True, kw_only=True)
class Pocket(_Extrusion):
    """A cut with upright walls. It may go right through, as a window or a slot does."""

    @property
    def pieces(self) -> list[Piece]:
        return [-prism for prism in self._prisms]


@dataclass(frozen=True, kw_only=True)
class _Cylinders(RoundFeature, PlacedFeature):
    """Like cylinders along the feature's own Z, one at each of `centers`."""

    centers: tuple[complex, ...] = (0j,)

    @property
    def outlines(self) -> list[Outline]:
        return [circle(self.diameter.nominal, center) for center in self.centers]

    @property
    def points(self) -> Array:
        """Its `centers` in the part's frame, on the plane z = 0 of its own."""
        return placed(self.place.frame, np.array([(center.real, center.imag, 0.0) for center in self.centers]))

    @property
    def _rods(self) -> list[Piece]:
        return [rod(self.diameter.nominal, self.low, self.high, center).at(self.place.frame) for center in self.centers]


@dataclass(frozen=True, kw_only=True)
class Boss(_Cylinders):
    """Round metal off the part's axis, or on a part that is not turned."""

    @property
    def dimensions(self) -> dict[str, Dimension]:
        """None: a boss may lie almost wholly inside other metal. Its gauge holds whatever shows of it."""
        return {}

    @property
    def pieces(self) -> list[Piece]:
        return self._rods


@dataclass(frozen=True, kw_only=True)
class Drilled(_Cylinders):
    """One hole, or several alike. `low` and `high` are the drill's travel."""

    @property
    def pieces(self) -> list[Piece]:
        return [-each for each in self._rods]


@dataclass(frozen=True, kw_only=True)
class TappedHoles(Drilled):
    """Modelled as they are drilled: `diameter` is the tap drill's, which enters the face z = 0 of the feature's frame.

    `thread` is the designation, such as "M12". It is full for `thread_depth` from that face.
    """

    thread: str
    thread_depth: float


@dataclass(frozen=True, kw_only=True)
class HolePattern(Drilled):
    """Plain holes. `purpose` goes on the drawing."""

    purpose: str = ""

    @classmethod
    def on_circle(
        cls,
        name: str,
        diameter: float,
        count: int,
        circle_diameter: float,
        through: tuple[float, float],
        start: float = 0.0,
    ) -> Self:
        """Evenly spaced from the angle `start`, and through all the metal between two heights."""
        return cls(
            name=name,
            diameter=Dimension.of(diameter),
            centers=tuple(rect(circle_diameter / 2, start + tau * number / count) for number in range(count)),
            low=through[0] - LEAD_IN,
            high=through[1] + LEAD_IN,
        )


@dataclass(frozen=True, kw_only=True)
class Revolution(PlacedFeature):
    """Metal of any turned form. `section` lies in the plane of radius + z·j."""

    section: Outline

    @property
    def pieces(self) -> list[Piece]:
        return [Turning(self.section).at(self.place.frame)]


@dataclass(frozen=True, kw_only=True)
class Recess(PlacedFeature):
    """A turned cut of any form, such as a web's recess. `section` lies in the plane of radius + z·j."""

    section: Outline

    @classmethod
    def between(cls, name: str, diameters: tuple[float, float], heights: tuple[float, float]) -> Self:
        """With a square section."""
        return cls(name=name, section=tube(*diameters, *heights).outline)

    @property
    def pieces(self) -> list[Piece]:
        return [-Turning(self.section).at(self.place.frame)]


def is_a_cut(feature: Feature) -> bool:
    """It takes metal away, so that a flat face at its end is a floor."""
    return isinstance(feature, Drilled | Pocket | Recess | CoredPocket)
