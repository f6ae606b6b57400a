"""A stepped shaft's geometry."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from math import pi
from typing import Any

import numpy as np

from geargen.geometry.blocks import Block, Turning
from geargen.geometry.frames import move, turn
from geargen.geometry.numeric import Array
from geargen.geometry.outline import Arc, Line, Outline, Segment, ends
from geargen.model.sheet import Sheet
from geargen.parts.plain import key_shape
from geargen.standards.parallel_keys import ParallelKey
from geargen.standards.tables import RetainingRing


@dataclass(frozen=True)
class Seat:
    """A key seat on +X, centred at height `z`."""

    size: ParallelKey
    length: float
    z: float
    diameter: float

    @property
    def frame(self) -> Array:
        """Of a key that lies along its own X and rises along its own Z from the seat's floor."""
        return move(self.diameter / 2 - self.size.shaft_depth, 0, self.z) @ turn(pi / 2, "y")


@dataclass(frozen=True)
class ShaftShape:
    """`steps` are (diameter, length); `grooves` are rings with the height of their groove's lower side."""

    steps: Sequence[tuple[float, float]]
    chamfer: float
    fillet: float
    seats: Sequence[Seat] = ()
    grooves: Sequence[tuple[RetainingRing, float]] = ()

    @cached_property
    def levels(self) -> list[float]:
        return [0.0, *accumulate(length for _, length in self.steps)]

    def _contour(self) -> Outline:
        """Corners in the plane of radius + z·j, each with its round or none, joined by lines."""
        radii = [diameter / 2 for diameter, _ in self.steps]
        top = self.levels[-1]
        c = self.chamfer
        way: list[complex | Arc] = [0j, complex(radii[0] - c, 0), complex(radii[0], c)]
        for index, (radius, following) in enumerate(zip(radii, [*radii[1:], None], strict=True)):
            low, z = self.levels[index : index + 2]
            for ring, at in (groove for groove in self.grooves if low <= groove[1] < z):
                floor = ring.groove_diameter / 2
                end = at + ring.groove_width
                way += [complex(radius, at), complex(floor, at), complex(floor, end), complex(radius, end)]
            if following is None or following == radius:
                continue
            r = min(self.fillet, 0.8 * abs(following - radius))
            if following > radius:
                way += [
                    Arc(r, pi, pi / 2, complex(radius + r, z - r)) if r else complex(radius, z),
                    complex(following, z),
                ]
            else:
                way += [
                    complex(radius, z),
                    Arc(r, 1.5 * pi, pi, complex(following + r, z + r)) if r else complex(following, z),
                ]
        way += [complex(radii[-1], top - c), complex(radii[-1] - c, top), complex(0, top), 0j]
        segments: list[Segment] = []
        at_point = 0j
        for item in way:
            first, last = (item, item) if isinstance(item, complex) else ends(item)
            segments += [Line(at_point, first)] * (abs(first - at_point) > 1e-9)
            segments += [item] if isinstance(item, Arc) else []
            at_point = last
        return Outline(segments)

    @cached_property
    def block(self) -> Block:
        seats = [-key_shape(seat.size, seat.length, 0, seat.size.shaft_depth + 1).at(seat.frame) for seat in self.seats]
        # The kernel's seam goes opposite the key seats.
        return Block([Turning(self._contour(), frame=turn(pi)), *seats])

    def measure(self, body: Any, sheet: Sheet) -> None:
        from geargen.metrology.section import key_seat, outside_diameter

        for number, ((diameter, length), low) in enumerate(zip(self.steps, self.levels, strict=False), 1):
            # A ring groove may lie at one or two of these heights, but not at all three.
            found = float(np.max([outside_diameter(body, low + share * length) for share in (0.2501, 0.4999, 0.7501)]))
            sheet.near(f"diameter of step {number}", found, diameter, 1e-3)
        for ring, at in self.grooves:
            sheet.near(
                f"ring groove at {at:g}", outside_diameter(body, at + ring.groove_width / 2), ring.groove_diameter, 1e-3
            )
        for seat in self.seats:
            sizes = key_seat(body, seat.z)
            sized = seat.size.width, seat.size.shaft_depth, seat.length
            for name, value, target in zip(("width", "depth", "length"), sizes, sized, strict=True):
                sheet.near(f"key seat at {seat.z:g}, {name}", value, target, 1e-3)
