"""The cup over each nut. It pulls the platen along when the nuts back off."""

from cmath import rect
from dataclasses import dataclass, replace
from functools import cached_property
from math import pi, radians, sqrt

from geargen.geometry.frames import turn
from geargen.geometry.numeric import round_up
from geargen.model.dimension import Dimension
from geargen.model.features.plain import HolePattern, Pocket
from geargen.model.features.turned import LEAD_IN, Bore, Journal
from geargen.model.part import Part, Stock
from geargen.model.sheet import Sheet
from geargen.parts.screwed import JointLoad, ScrewSet, smallest_screws
from geargen.standards import sources
from geargen.standards.materials import MaterialKeys
from geargen.standards.screws import ScrewSize

# In mm: the room around the nut's teeth and the bar, and that around the ring's teeth.
_ROOM = 5.0
_RING_ROOM = 10.0
# A platen that has stood sticks to its bed. It takes up to so many times the running force to break it away.
_BREAKAWAY = 3.0
# In mm: the wall on each side of a counterbore, and the thinnest lid that takes a grease nipple.
_BESIDE_THE_HEADS = 3.0
_THINNEST_LID = 12.0
_SAFETY = 2.0
# The screws stand at these angles from the direction away from the ring, and a window that shows the teeth between each two.
_SCREW_ANGLES = -90, -30, 30, 90
_WINDOW_ANGLES = -60, 0, 60
# A window's half width over the cup's inner radius. It leaves a post around each screw.
_WINDOW_WIDTH = 0.27
# The foot under a screw's head is so many of the screw's diameters high, so that the screw can stretch.
_FOOT = 2.0
# Whatever the load, a screw is at least this share of the bar, and at least M5: a thinner one is soon overtightened.
_BAR_PER_SCREW = 14
_SMALLEST_SCREW = 5
_STEEL = MaterialKeys(name="S45C")


@dataclass(frozen=True, kw_only=True)
class Retainer:
    """Its frame's +X points away from the ring. Sizes of other parts are diameters, and `running_force` is one nut's."""

    nut_tips: float
    bar: float
    ring_tips: float
    ring_distance: float
    lid_height: float
    running_force: float
    platen: MaterialKeys

    @property
    def pull(self) -> float:
        """In N, of the nut on the lid."""
        return _BREAKAWAY * self.running_force

    @property
    def inner_radius(self) -> float:
        """Of the cup."""
        return round_up(self.nut_tips / 2 + _ROOM)

    def _wall(self, size: ScrewSize) -> float:
        return round_up(size.counterbore + 2 * _BESIDE_THE_HEADS)

    def _screws_of(self, size: ScrewSize) -> ScrewSet:
        centers = [rect(self.inner_radius + self._wall(size) / 2, radians(angle)) for angle in _SCREW_ANGLES]
        off_center = abs(sum(centers)) / len(centers)
        top = self.lid_height + self.lid
        foot = min(_FOOT * size.diameter, top - size.counterbore_depth)
        return ScrewSet(
            name="retainer",
            size=size,
            centers=centers,
            grip=top,
            flange=_STEEL,
            base=self.platen,
            load=JointLoad(pull=self.pull, tilt=self.pull * off_center / 1000),
            is_sunk=True,
            sunk_further=top - foot - size.counterbore_depth,
        )

    @cached_property
    def screws(self) -> ScrewSet:
        """Sunk deep in the wall."""
        return smallest_screws(self._screws_of, least=max(self.bar / _BAR_PER_SCREW, _SMALLEST_SCREW))

    @property
    def radius(self) -> float:
        """Outside."""
        return self.inner_radius + self._wall(self.screws.size)

    @property
    def _lid_moment(self) -> float:
        """In N·mm for each mm of the wall. The half of the lid that the wall holds is a cantilever to the bar."""
        return self.pull * (self.inner_radius - self.bar / 2) / (pi * self.inner_radius)

    @property
    def lid(self) -> float:
        """Its thickness."""
        return max(round_up(sqrt(6 * self._lid_moment * _SAFETY / _STEEL.yield_strength), 2), _THINNEST_LID)

    @property
    def grease_radius(self) -> float:
        """Where a nipple feeds the nut's upper face, and from there its teeth and its thread."""
        return round((self.bar / 2 + _ROOM + self.inner_radius) / 2)

    def size(self, sheet: Sheet) -> None:
        """Its lid is as thick as its load needs, so only its screws can fail."""
        rule = "k F, to break one corner of the platen away"
        sheet.following(sources.OWN_RULE).step("pull", self.pull, "N", rule, k=_BREAKAWAY, F=self.running_force)
        rule = "6 M / t², with M in N·mm for each mm of the wall"
        inputs = {"M": self._lid_moment, "t": self.lid}
        sheet.following(sources.BEAMS).step("lid_stress", 6 * self._lid_moment / self.lid**2, "MPa", rule, **inputs)
        self.screws.size_screws(sheet.section("screws"))

    def part(self) -> Part:
        """Open towards the ring. Its screws bring their own holes."""
        top = self.lid_height + self.lid
        inner = self.inner_radius
        half = round(_WINDOW_WIDTH * inner)
        sill = self.screws.seat
        lintel = self.lid_height - _ROOM
        corner = min(_ROOM, half / 2, (lintel - sill) / 3)
        windows = []
        if lintel - sill > _ROOM:
            # Each is drawn in (y, z), and milled along X.
            outward = turn(pi / 2) @ turn(pi / 2, "x")
            window = Pocket.rectangular("", (-half, half), (sill, lintel), (inner / 2, self.radius + LEAD_IN), corner)
            windows = [
                replace(window, name=f"window {number}").at(turn(radians(angle)) @ outward)
                for number, angle in enumerate(_WINDOW_ANGLES, 1)
            ]
        cup = Dimension(2 * inner)
        around_ring = Dimension(self.ring_tips + 2 * _RING_ROOM)
        ring = (complex(-self.ring_distance),)
        features = [
            Journal(name="outside", diameter=Dimension(2 * self.radius), low=0.0, high=top),
            Bore(diameter=Dimension(self.bar + 2 * _ROOM), low=0.0, high=top),
            HolePattern(name="cup", diameter=cup, low=-LEAD_IN, high=self.lid_height),
            HolePattern(name="ring clearance", diameter=around_ring, low=-LEAD_IN, high=top + LEAD_IN, centers=ring),
            *windows,
        ]
        return Part(name="retainer", material=Stock.of(_STEEL), features=features)
