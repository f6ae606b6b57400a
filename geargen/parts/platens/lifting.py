"""Tapped holes for DIN 580 eyebolts in a platen's top face, y = height / 2, about its centre of gravity."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import atan, degrees, pi

import numpy as np

from geargen.geometry.cored_plan import Obstacle
from geargen.geometry.frames import move, turn
from geargen.geometry.numeric import Array, round_down, round_up
from geargen.model.features.plain import TappedHoles
from geargen.model.sheet import Sheet
from geargen.parts.platens.coring import hole_wall
from geargen.parts.platens.slab import Slab, Spot
from geargen.parts.standard.screws import drilled_depth, tapped_holes
from geargen.standards import sources
from geargen.standards.screws import ScrewSize, screw_size
from geargen.standards.tables import STANDARD_GRAVITY, table

# In kg: one person may lift this much (ISO 11228-1), so a lighter platen gets no eyebolts.
LIFTED_BY_HAND = 25.0
# The eyebolts are chosen before the pockets are final, and for so much more than the mass by then.
_MASS_RESERVE = 1.05
# An eyebolt's collar is about this many threads wide, and must bear all round.
_COLLAR = 2.0
# The pitches of the eyebolts that are larger than any screw of the table (ISO 261). M72 has no coarse pitch.
_LARGE_PITCHES = {56: 5.5, 64: 6.0, 72: 6.0}
_FINE_FROM = 72
# In degrees. A platen that hangs more askew cannot be threaded onto its bars.
_MOST_TILT = 5.0
# Eyebolts in all, and whether they hang from a beam, which pulls each one straight. The first that serves is taken.
_RIGS = (2, False), (2, True), (4, True)
# How many places along half the top face are tried, after the ribs.
_PLACES_TRIED = 24


@dataclass(frozen=True)
class Eyebolt:
    """A row of the table. The working loads are in N, along the thread and on a sling at 45°."""

    thread: float
    thread_length: float
    load: float
    load_at_45: float

    @property
    def size(self) -> ScrewSize:
        """Its thread, as far as a tapped hole needs it."""
        if pitch := _LARGE_PITCHES.get(round(self.thread)):
            return replace(screw_size(self.thread), diameter=self.thread, pitch=pitch, tap_drill=self.thread - pitch)
        return screw_size(self.thread)

    @property
    def name(self) -> str:
        """Of its thread."""
        return f"{self.size.name}x{self.size.pitch:g}" if self.thread >= _FINE_FROM else self.size.name

    @property
    def thread_depth(self) -> float:
        """Of its hole: one turn more than its own, so that the collar seats."""
        return round_up(self.thread_length + self.size.pitch)


@dataclass(frozen=True)
class Lifting:
    """Like eyebolts at each x of `places`, and at the height `z`."""

    eyebolt: Eyebolt
    places: tuple[float, ...]
    z: float
    top: float
    on_a_beam: bool

    @property
    def capacity(self) -> float:
        """In N."""
        return len(self.places) * (self.eyebolt.load if self.on_a_beam else self.eyebolt.load_at_45)

    @property
    def holes(self) -> TappedHoles:
        """Drilled down into the top face."""
        eyebolt = self.eyebolt
        centers = [complex(x, self.z) for x in self.places]
        holes = tapped_holes("lifting hole", eyebolt.size, centers, eyebolt.thread_depth)
        return replace(holes, thread=eyebolt.name).at(move(y=self.top) @ turn(pi / 2, "x"))

    @property
    def note(self) -> str:
        """For the drawing."""
        rig = "from a beam only" if self.on_a_beam else "slings at up to 45°"
        return f"Lift by {len(self.places)} eyebolts DIN 580 {self.eyebolt.name}, {rig}"

    def obstacles(self, slab: Slab) -> list[Obstacle]:
        """The metal that the holes need, if they lie higher than the pockets' floor."""
        if self.z + self.eyebolt.thread / 2 + hole_wall(self.eyebolt.thread) <= slab.floor:
            return []
        return [_around(self.eyebolt, x, self.top, slab.lean) for x in self.places]


def _around(eyebolt: Eyebolt, x: float, top: float, lean: float = 0.0) -> Obstacle:
    """One hole with its wall, in plan."""
    wall = hole_wall(eyebolt.thread)
    # The round end must cover the corners of the hole's flat bottom.
    bottom = top - drilled_depth(eyebolt.size, eyebolt.thread_depth) + wall / 2
    return Obstacle.between(complex(x, bottom), complex(x, top), round_up(eyebolt.thread / 2 + wall + lean))


def _free_places(slab: Slab, eyebolt: Eyebolt, z: float, spots: Sequence[Spot]) -> Iterator[float]:
    """Each x that is clear of all holes, as is its mirror image. Ribs come first, since they are solid anyway."""
    collar = _COLLAR * eyebolt.thread
    reached = z - eyebolt.thread / 2 - hole_wall(eyebolt.thread)
    in_the_way = [spot for spot in spots if spot.depth is None or spot.depth > reached]
    along = [round_down(x) for x in np.linspace(0, slab.width / 2, _PLACES_TRIED).tolist()]
    ribs = sorted(map(abs, slab.ribs_x), reverse=True) if slab.pocket_depth else []
    for x in [*ribs, *sorted(along, key=lambda x: abs(x - slab.width / 4))]:
        both = [_around(eyebolt, side * x, slab.height / 2) for side in (1, -1)]
        is_clear = all(hole.distance(spot.center) > spot.diameter / 2 for hole in both for spot in in_the_way)
        if is_clear and collar <= x <= (slab.width - collar) / 2:
            yield x


def _rigged(slab: Slab, eyebolt: Eyebolt, rig: tuple[int, bool], z: float, spots: Sequence[Spot]) -> Lifting | None:
    count, on_a_beam = rig
    collar = _COLLAR * eyebolt.thread
    if collar > slab.back:
        return None
    z = min(max(round(z), collar / 2), slab.back - collar / 2)
    places: list[float] = []
    for x in _free_places(slab, eyebolt, z, spots):
        if all(abs(x - other) >= 2 * collar for other in places):
            places += [x, -x]
        if len(places) == count:
            return Lifting(eyebolt, tuple(sorted(places)), z, slab.height / 2, on_a_beam)
    return None


def lifting_for(slab: Slab, mass: float, z: float, spots: Sequence[Spot]) -> Lifting | None:
    """The smallest eyebolts that carry `mass` at its height `z`, or else the strongest that find room among `spots`."""
    strongest = None
    for rig in _RIGS if _MASS_RESERVE * mass > LIFTED_BY_HAND else ():
        for row in table("eyebolts"):
            lifting = _rigged(slab, Eyebolt(**row), rig, z, spots)
            if lifting and lifting.capacity >= _MASS_RESERVE * mass * STANDARD_GRAVITY:
                return lifting
            strongest = lifting or strongest
    return strongest


def size_lifting(sheet: Sheet, lifting: Lifting | None, mass: float, center_of_gravity: Array) -> None:
    """Whether the eyebolts carry the platen, and whether it hangs upright from them."""
    if not lifting and mass <= LIFTED_BY_HAND:
        return
    sheet.check(
        "weight on the eyebolts",
        mass * STANDARD_GRAVITY,
        "N",
        most=lifting.capacity if lifting else 0.0,
        advice="The top face has no room for eyebolts that carry it. Make it thicker, or move the holes near that face.",
    )
    if lifting:
        rule = "the smallest that carry it, standing at x and z"
        sheet.following(sources.OWN_RULE).step("eyebolts", lifting.note, "", rule, x=lifting.places, z=lifting.z)
        _, y, z = center_of_gravity
        tilt = degrees(atan(abs(z - lifting.z) / (lifting.top - y)))
        advice = "Its centre of gravity lies too near the back for the top face. Steady it by the lugs."
        sheet.check("tilt as it hangs", tilt, "°", most=_MOST_TILT, warn=True, advice=advice)
