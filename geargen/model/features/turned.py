"""Features on the part's own axis, as a lathe makes them, and the keyways and key seats in them."""

from dataclasses import dataclass
from itertools import pairwise
from math import cos, pi, radians, sin, tan
from typing import Any, ClassVar, Literal

from geargen.geometry.blocks import Piece, Prism, Turning, box, rectangle, tube, turning
from geargen.geometry.frames import move, turn
from geargen.geometry.numeric import Array
from geargen.geometry.outline import Arc, Line, Outline, circle, ends, flatted_bore, hexagon, keyed_bore, slot
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature, RoundFeature
from geargen.standards.parallel_keys import depth_limits, length_limits

# A cut starts this far outside the metal, in mm, so that it shares no face with it.
LEAD_IN = 1.0
# The kernel leaves a seam on whatever is turned. It goes opposite the keyways and key seats, which lie on +X.
SEAM_OPPOSITE = turn(pi)


@dataclass(frozen=True, kw_only=True)
class Journal(RoundFeature):
    """An outside cylinder: a shaft's step, a hub, a flange or a ring's rim."""

    @property
    def dimensions(self) -> dict[str, Dimension]:
        return {f"diameter of {self.name}": self.diameter}

    @property
    def pieces(self) -> list[Piece]:
        return [tube(0, self.diameter.nominal, self.low, self.high).at(SEAM_OPPOSITE)]

    @property
    def outlines(self) -> list[Outline]:
        return [circle(self.diameter.nominal)]


@dataclass(frozen=True, kw_only=True)
class Bore(RoundFeature):
    """A hole on the axis. A hexagon's `diameter` is across its flats. A D has its flat on +X."""

    name: str = "bore"
    shape: Literal["round", "d", "hex"] = "round"
    across_flat: float = 0.0
    flat_fit: str = "H11"

    @property
    def dimensions(self) -> dict[str, Dimension]:
        sizes = {self.name: self.diameter}
        if self.shape == "d":
            sizes[f"{self.name}, across keyway or flat"] = Dimension(self.across_flat).fitted(self.flat_fit)
        return sizes

    @property
    def outlines(self) -> list[Outline]:
        diameter = self.diameter.nominal
        if self.shape == "hex":
            return [hexagon(diameter)]
        return [flatted_bore(diameter, self.across_flat) if self.shape == "d" else circle(diameter)]

    @property
    def pieces(self) -> list[Piece]:
        if self.shape == "round":
            return [-tube(0, self.diameter.nominal, self.low, self.high).at(SEAM_OPPOSITE)]
        return [-Prism(self.outlines[0], self.low, self.high)]


@dataclass(frozen=True, kw_only=True)
class Keyway(Feature):
    """A slot on +X, right through a round `bore` of that diameter and `depth` beyond it. `key` is the key's designation.

    Its depth has the limits of a key's, unless it has a `depth_fit`.
    """

    name: str = "keyway"
    bore: float
    width: Dimension
    depth: float
    low: float
    high: float
    key: str
    depth_fit: str = ""

    @property
    def dimensions(self) -> dict[str, Dimension]:
        across = Dimension(self.bore + self.depth, limits=depth_limits(self.width.nominal))
        if self.depth_fit:
            across = Dimension(across.nominal).fitted(self.depth_fit)
        return {f"{self.name} width": self.width, "bore, across keyway or flat": across}

    @property
    def outlines(self) -> list[Outline]:
        """With its bore."""
        return [keyed_bore(self.bore, self.width.nominal, self.depth)]

    @property
    def pieces(self) -> list[Piece]:
        half = self.width.nominal / 2
        return [-box((0, self.bore / 2 + self.depth), (-half, half), (self.low - LEAD_IN, self.high + LEAD_IN))]


@dataclass(frozen=True, kw_only=True)
class KeySeat(Feature):
    """A pocket on +X of a journal of diameter `shaft`, centred at the height `middle`.

    `length` is from end to end, and `key` is the key's designation.
    """

    shaft: float
    width: Dimension
    depth: float
    length: float
    middle: float
    has_round_ends: bool
    key: str

    @property
    def dimensions(self) -> dict[str, Dimension]:
        return {
            f"{self.name}, width": self.width,
            f"{self.name}, depth": Dimension(self.depth, limits=depth_limits(self.width.nominal)),
            f"{self.name}, length": Dimension(self.length, limits=length_limits(self.length)),
        }

    @property
    def frame(self) -> Array:
        """Of a key that lies along its own X, and rises along its own Z from the seat's floor."""
        return move(self.shaft / 2 - self.depth, 0, self.middle) @ turn(pi / 2, "y")

    @property
    def pieces(self) -> list[Piece]:
        outline = key_outline(self.width.nominal, self.length, self.has_round_ends)
        return [-Prism(outline, 0, self.depth + LEAD_IN).at(self.frame)]


def key_outline(width: float, length: float, has_round_ends: bool) -> Outline:
    """Of a parallel key seen from above: along X, and centred on the origin."""
    if not has_round_ends:
        return rectangle((-length / 2, length / 2), (-width / 2, width / 2))
    half = (length - width) / 2
    return slot(complex(-half), complex(half), width)


@dataclass(frozen=True, kw_only=True)
class Groove(RoundFeature):
    """A square groove in a journal of diameter `shaft`, down to `diameter`. `purpose` goes on the drawing."""

    shaft: float
    purpose: str = ""

    @property
    def dimensions(self) -> dict[str, Dimension]:
        return {self.name: self.diameter, f"{self.name}, width": Dimension(self.high - self.low).fitted("H13")}

    @property
    def pieces(self) -> list[Piece]:
        return [-tube(self.diameter.nominal, self.shaft + 2 * LEAD_IN, self.low, self.high).at(SEAM_OPPOSITE)]


@dataclass(frozen=True, kw_only=True)
class Fillet(Feature):
    """A round in the corner where a journal of diameter `shaft` meets a shoulder at the height `shoulder`.

    `direction` is +1 if the journal runs upward from the shoulder, and -1 if it runs downward.
    """

    radius: float
    shaft: float
    shoulder: float
    direction: int

    @property
    def dimensions(self) -> dict[str, Dimension]:
        return {f"{self.name}, radius": Dimension.of_edge(self.radius)}

    @property
    def corner(self) -> complex:
        """As radius + z·j."""
        return complex(self.shaft / 2, self.shoulder)

    @property
    def arc(self) -> Arc:
        """In the same plane, running upward."""
        center = self.corner + self.radius * complex(1, self.direction)
        if self.direction > 0:
            return Arc(self.radius, 1.5 * pi, pi, center)
        return Arc(self.radius, pi, pi / 2, center)

    @property
    def pieces(self) -> list[Piece]:
        start, end = ends(self.arc)
        outline = Outline([self.arc, Line(end, self.corner), Line(self.corner, start)])
        return [Turning(outline).at(SEAM_OPPOSITE)]


@dataclass(frozen=True, kw_only=True)
class Undercut(Feature):
    """DIN 509, form F, in place of a `Fillet`: room for the grinding wheel, and for the corner of what seats there.

    It goes `depth` into the journal over its `width`, and `shoulder_depth` into the shoulder.
    """

    # The angles at which it runs out into the journal and into the shoulder.
    JOURNAL_SLOPE: ClassVar[float] = radians(15)
    SHOULDER_SLOPE: ClassVar[float] = radians(8)

    radius: float
    depth: float
    width: float
    shoulder_depth: float
    shaft: float
    shoulder: float
    direction: int

    @property
    def dimensions(self) -> dict[str, Dimension]:
        return {f"{self.name}, depth": Dimension(self.depth, limits=(0.0, 0.1))}

    @property
    def corner(self) -> complex:
        """As radius + z·j."""
        return complex(self.shaft / 2, self.shoulder)

    @property
    def rise(self) -> float:
        """How far up the shoulder it reaches, from the journal."""
        slope = self.SHOULDER_SLOPE
        past_the_round = (self.shoulder_depth - self.radius * (1 - cos(slope))) / tan(slope)
        return self.radius - self.depth + self.radius * sin(slope) + past_the_round

    @property
    def contour(self) -> list[complex | Arc]:
        """In the same plane, from the shoulder to the journal."""
        along = 1j * self.direction
        center = self.corner + self.radius - self.depth + along * (self.radius - self.shoulder_depth)
        arc = Arc(self.radius, self.direction * (1.5 * pi + self.SHOULDER_SLOPE), self.direction * pi, center)
        floor_end = self.corner - self.depth + along * (self.width - self.depth / tan(self.JOURNAL_SLOPE))
        return [self.corner + self.rise, arc, floor_end, self.corner + along * self.width]

    @property
    def pieces(self) -> list[Piece]:
        on_shoulder, arc, floor_end, on_journal = self.contour
        assert isinstance(arc, Arc)
        start, end = ends(arc)
        in_the_air = self.corner + self.rise + 1j * self.direction * self.width
        corners: list[Any] = [end, floor_end, on_journal, in_the_air, on_shoulder, start]
        loop: list[Arc | Line] = [arc, *(Line(a, b) for a, b in pairwise(corners))]
        counter_clockwise = [segment.reversed() for segment in reversed(loop)] if self.direction > 0 else loop
        return [-Turning(Outline(counter_clockwise)).at(SEAM_OPPOSITE)]


@dataclass(frozen=True, kw_only=True)
class Chamfer(Feature):
    """A 45° break of the edge where a cylinder of `diameter` meets the end face at the height `face`.

    `direction` is +1 if the metal lies above that face, and -1 if below. The tool goes on for `overrun` past the edge.
    """

    size: float
    diameter: float
    face: float
    direction: int
    is_inside: bool = False
    overrun: float = 0.01

    @property
    def dimensions(self) -> dict[str, Dimension]:
        return {self.name: Dimension.of_edge(self.size)}

    @property
    def corner(self) -> complex:
        """As radius + z·j."""
        return complex(self.diameter / 2, self.face)

    @property
    def pieces(self) -> list[Piece]:
        outward = -1 if self.is_inside else 1
        radius = self.diameter / 2
        reach = self.size + self.overrun
        corners = [
            (radius - outward * reach, self.face - self.direction * self.overrun),
            (radius + outward * self.overrun, self.face - self.direction * self.overrun),
            (radius + outward * self.overrun, self.face + self.direction * reach),
        ]
        if outward != self.direction:
            corners.reverse()
        return [-turning(corners).at(SEAM_OPPOSITE)]
