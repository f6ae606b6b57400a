"""The pattern that all three shafts share: a keyed hub overhung at each end, and two bearings between."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from geargen.kinds.machines.wrist.keys import Shafts
from geargen.model.assembly import Instance
from geargen.model.dimension import Dimension
from geargen.model.features.plain import Boss, HolePattern
from geargen.model.joints import CylindricalFit, End, EndFace, Joint, SeatedFace, Site
from geargen.model.sheet import Sheet
from geargen.parts.keyways import KeySize
from geargen.parts.shafts.shaft import SteppedShaft
from geargen.parts.standard.fittings import BEARING_CHAMFER
from geargen.rating.bearings import Bearing, bearings_for
from geargen.reading.errors import DesignError, within
from geargen.reading.spec import need
from geargen.standards.tables import retaining_ring

# In mm: the shafts' fillets, the housing's walls, and the height of a shoulder beside a bearing.
FILLET = 0.3
WALL = 6.0
_SHOULDER = 2.0
_BORES = 10, 12, 15, 17, 20, 25, 30, 35, 40, 45, 50


def key_in_hub(diameter: float, hub_length: float) -> float:
    """The length of the longest standard key that stays 0.5 mm inside both ends of a hub."""
    size = KeySize().on(diameter)
    return size.longest_within(min(hub_length - 1, size.longest))


def _ring_room(diameter: float) -> tuple[float, float]:
    """A groove's width, and the length from a step's free end to what its ring holds."""
    ring = retaining_ring(diameter)
    if ring is None:
        raise DesignError("", f"has no DIN 471 ring at Ø{diameter:g}. Use one of {', '.join(map(str, _BORES[:-1]))}.")
    return ring.groove_width, round(ring.groove_width + max(ring.edge_margin, 0.7) + 0.5, 3)


@dataclass(frozen=True)
class Spindle:
    """`hubs` are the two hubs' lengths. Each load is a shaft's, with `at` counted from its own hub's lower face."""

    keys: Shafts
    diameter: float
    bearing: Bearing
    hubs: tuple[float, float]
    loads: Sequence[dict[str, float]]
    speed: float
    life: float

    @property
    def collar(self) -> float:
        """The length between the two bearings."""
        return 1.5 * self.bearing.bore

    @property
    def _lengths(self) -> list[float]:
        seats = [hub + FILLET + _ring_room(self.diameter)[1] for hub in self.hubs]
        journal = self.bearing.width + _ring_room(self.bearing.bore)[1]
        return [seats[0], journal, self.collar, journal, seats[1]]

    @property
    def hub_starts(self) -> tuple[float, float]:
        """The heights of both hubs' lower faces."""
        return _ring_room(self.diameter)[1], sum(self._lengths[:4]) + FILLET

    @property
    def shoulders(self) -> tuple[float, float]:
        """Where the bearings face each other."""
        return sum(self._lengths[:2]), sum(self._lengths[:3])

    @cached_property
    def shaft(self) -> SteppedShaft:
        """Five steps: a hub's seat, a bearing's, the collar, a bearing's and a hub's."""
        d = self.diameter
        bearing = self.bearing
        lengths = self._lengths
        groove, room = _ring_room(d)
        big_groove, big_room = _ring_room(bearing.bore)
        keys = [key_in_hub(d, hub) for hub in self.hubs]
        seat: dict[str, Any] = {"diameter": d, "keyway": True}
        journal: dict[str, Any] = {"diameter": bearing.bore, "bearing": bearing.name}
        steps: list[dict[str, Any]] = [
            seat | {"key_length": keys[0], "key_at": room + self.hubs[0] / 2, "ring_at": room - groove},
            journal | {"bearing_at": big_room + bearing.width / 2, "ring_at": big_room - big_groove},
            {"diameter": bearing.bore + 2 * _SHOULDER},
            journal | {"bearing_at": bearing.width / 2, "ring_at": bearing.width},
            seat | {"key_length": keys[1], "key_at": FILLET + self.hubs[1] / 2, "ring_at": FILLET + self.hubs[1]},
        ]
        shared = {
            name: getattr(self.keys, name)
            for name in ("safety", "fatigue_safety", "key_strength", "key_safety", "material")
        }
        return SteppedShaft(
            steps=[step | {"length": length} for step, length in zip(steps, lengths, strict=True)],
            loads=[load | {"at": start + load["at"]} for load, start in zip(self.loads, self.hub_starts, strict=True)],
            chamfer=0.5,
            fillet=FILLET,
            speed=self.speed,
            life=self.life,
            reversing=True,
            **shared,
        )

    @cached_property
    def failures(self) -> int:
        """How many of the shaft's checks fail."""
        sheet = Sheet()
        self.shaft.size(sheet)
        return sum(check.status == "fail" for check in sheet.checks)

    @property
    def housed(self) -> tuple[float, float]:
        """The heights between which the housing holds the bearings."""
        return self.shoulders[0] - self.bearing.width, self.shoulders[1] + self.bearing.width

    def boss(self, name: str) -> Boss:
        """The housing's metal around both bearings. `name` is the shaft's."""
        low, high = self.housed
        return Boss(name=f"{name} boss", diameter=Dimension(self.bearing.outer_diameter + 2 * WALL), low=low, high=high)

    def bores(self, name: str) -> list[HolePattern]:
        """A seat for each bearing, and between them the shoulder that locates both."""
        seat = Dimension(self.bearing.outer_diameter)
        low, high = self.shoulders
        return [
            HolePattern(name=f"{name} bearing seat 1", diameter=seat, low=self.hub_starts[0] + self.hubs[0], high=low),
            HolePattern(name=f"{name} shoulder", diameter=Dimension(seat.nominal - 2 * _SHOULDER), low=low, high=high),
            HolePattern(name=f"{name} bearing seat 2", diameter=seat, low=high, high=self.hub_starts[1]),
        ]

    def bearing_joints(self, name: str, housing: str) -> list[Joint]:
        """Each bearing sits in its seat, between the shaft's collar and its ring, and against the housing's shoulder."""
        joints: list[Joint] = []
        engaged = self.bearing.width - 2 * BEARING_CHAMFER
        inner_ends: tuple[End, End] = "high", "low"
        for number, (inner_end, collar_end) in enumerate(zip(inner_ends, reversed(inner_ends), strict=True), 1):
            bearing = f"{name}-shaft-bearing-{number}"
            seat = f"{name} bearing seat {number}"
            joints += [
                CylindricalFit(
                    Site(housing, seat), Site(bearing, "outside"), purpose="bearing in housing", engaged=engaged
                ),
                SeatedFace(EndFace(housing, inner_end, seat), EndFace(bearing, inner_end)),
                SeatedFace(EndFace(f"{name}-shaft", collar_end, "step 3"), EndFace(bearing, inner_end)),
            ]
        return joints

    def hub_joints(self, name: str, lower: Instance, lower_face: EndFace, upper: Instance) -> list[Joint]:
        """Both hubs are keyed, and stand clear of the fillet beside them. `lower_face` is the lower hub's face there."""
        shaft = f"{name}-shaft"
        under_lower, under_upper = self.shaft.keyed_steps(shaft)
        return [
            *under_lower.hub_joints(lower),
            SeatedFace(EndFace(shaft, "low", "step 2"), lower_face, gap=FILLET),
            *under_upper.hub_joints(upper),
            SeatedFace(EndFace(shaft, "high", "step 4"), EndFace(upper.name, "low"), gap=FILLET),
        ]


def smallest_spindle(
    name: str, keys: Shafts, hubs: tuple[float, float], loads: Sequence[dict[str, float]], speed: float, life: float
) -> Spindle:
    """The first that passes every check, by rising diameter and bearing; if none does, the first that fails fewest."""
    given = getattr(keys, name)
    sizes = [size for size in ([given] if given else _BORES[:-1]) if KeySize().on(size).width + 1.1 <= min(hubs)]
    reason = f"has a hub only {min(hubs):.3g} long, which is too short for its key. Widen that gear or pulley."
    need(sizes, f"shafts.{name}", given, reason)
    tried = []
    with within(f"shafts.{name}"):
        for size in sizes:
            for bearing in bearings_for(next(bore for bore in _BORES if bore > size)):
                tried.append(Spindle(keys, size, bearing, hubs, loads, speed, life))
                if not tried[-1].failures:
                    return tried[-1]
    return min(tried, key=lambda spindle: spindle.failures)
