"""The toggle lugs, which taper out from their eyes into the platen's back."""

from cmath import rect
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import asin, atan2, cos, hypot, pi, radians, tan

from geargen.geometry.cored_plan import Obstacle
from geargen.geometry.frames import turn
from geargen.geometry.numeric import round_down
from geargen.geometry.outline import Arc, Line, Outline
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.plain import HolePattern, Plate
from geargen.model.features.turned import LEAD_IN
from geargen.parts.platens.keys import Lugs
from geargen.parts.platens.slab import Slab, Spot

# Each flank leans out a little more than locked links slant, so that their thrust stays inside the foot.
_TAPER = radians(7)
# In mm: what a flank leaves free before an edge or a hole.
_CLEAR = 3.0
_ALONG_X = turn(pi / 2) @ turn(pi / 2, "x")


@dataclass(frozen=True)
class LugRows:
    """One row of lugs on each pin. The row at +Y is described, and the other is its mirror image."""

    slab: Slab
    keys: Lugs

    @property
    def _drop(self) -> float:
        """From the pin's axis to the lug's lower end, which is sunk into the slab."""
        return self.keys.height + LEAD_IN

    @property
    def _open_spots(self) -> list[Spot]:
        return [spot for spot in self.slab.spots if spot.depth is None]

    def _reach(self, side: int) -> float:
        """From under the pin to the foot's outer end (+1) or its inner end (-1). Edges and holes shorten it."""
        keys = self.keys
        pin = keys.span / 2
        rooms = [self.slab.height / 2 - pin if side > 0 else pin]
        for center, diameter, _ in [*self._open_spots, *(Spot(bar, self.slab.pad_diameter) for bar in self.slab.bars)]:
            is_in_line = any(abs(center.real - x) < (keys.thickness + diameter) / 2 + _CLEAR for x in keys.places)
            if is_in_line and side * (center.imag - pin) > 0:
                rooms.append(abs(center.imag - pin) - diameter / 2)
        tapered = keys.eye / cos(_TAPER) + self._drop * tan(_TAPER)
        return max(keys.eye, round_down(min(tapered, min(rooms) - _CLEAR)))

    @cached_property
    def _reaches(self) -> tuple[float, float]:
        return self._reach(-1), self._reach(1)

    @property
    def foot(self) -> tuple[float, float]:
        """The y at which each lug starts and ends, on the back."""
        return self.keys.span / 2 - self._reaches[0], self.keys.span / 2 + self._reaches[1]

    def footprints(self, margin: float = 0.0, least_gap: float = 0.0) -> list[Obstacle]:
        """Of both rows. Lugs whose margins would be nearer than `least_gap` share one."""
        half = self.keys.thickness / 2
        spans = [(x - half, x + half) for x in self.keys.places]
        if len(spans) > 1 and spans[1][0] - spans[0][1] - 2 * margin < least_gap:
            spans = [(spans[0][0], spans[-1][1])]
        inner, outer = self.foot
        return [
            Obstacle.between(complex(left, side * inner), complex(right, side * outer), margin)
            for left, right in spans
            for side in (1, -1)
        ]

    @property
    def covered_holes(self) -> list[Spot]:
        """Those that should go through, and end under a lug."""
        feet = self.footprints()
        return [
            spot for spot in self._open_spots if any(foot.distance(spot.center) < spot.diameter / 2 for foot in feet)
        ]

    def _outline(self, side: int) -> Outline:
        """In (y, z)."""
        eye = self.keys.eye
        pin = complex(side * self.keys.span / 2, self.slab.thickness + self.keys.height)
        left, right = self._reaches if side > 0 else self._reaches[::-1]
        left_lean, right_lean = (atan2(at, self._drop) - asin(eye / hypot(at, self._drop)) for at in (left, right))
        corners = (
            rect(eye, pi - left_lean),
            complex(-left, -self._drop),
            complex(right, -self._drop),
            rect(eye, right_lean),
        )
        flanks = [Line(pin + start, pin + end) for start, end in pairwise(corners)]
        return Outline([*flanks, Arc(eye, right_lean, pi - left_lean, pin)])

    @property
    def volume(self) -> float:
        """Of all lugs, less their holes."""
        keys = self.keys
        return 2 * keys.count * keys.thickness * (self._outline(1).area - pi / 4 * keys.pin_diameter**2)

    @property
    def plates(self) -> list[Feature]:
        """Each is a pair, one on each pin. They are drawn in (y, z), and run along X from the lowest x."""
        shapes = self._outline(1), self._outline(-1)
        half = self.keys.thickness / 2
        return [
            Plate(name=f"lug {number}", shapes=shapes, low=x - half, high=x + half).at(_ALONG_X)
            for number, x in enumerate(self.keys.places, 1)
        ]

    @property
    def pin_holes(self) -> HolePattern:
        """Through each whole row."""
        keys = self.keys
        height = self.slab.thickness + keys.height
        return HolePattern(
            name="pin hole",
            diameter=Dimension.of(keys.pin_diameter, "H7"),
            low=-self.slab.width,
            high=self.slab.width,
            centers=(complex(keys.span / 2, height), complex(-keys.span / 2, height)),
        ).at(_ALONG_X)
