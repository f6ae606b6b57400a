"""Outlines without slivers. CAD importers merge or drop a face under 0.01 mm, and may open the solid in doing so.

A short segment that runs smoothly into its neighbour becomes part of that neighbour's curve. No point moves.
"""

from cmath import phase
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from geargen.geometry.numeric import Array
from geargen.geometry.outline import Curve, Line, Outline, Segment, ends, from_joint, is_land, length_of, part_of
from geargen.geometry.spline import fit
from geargen.reading.errors import DesignError

SHORTEST_EDGE = 0.01
# With a margin, so that what is left measures above the limit.
_SLIVER = 1.1 * SHORTEST_EDGE
# In radians: the kink that still counts as smooth, and the bend that one spline can take in with its neighbour.
_SMOOTH_JOINT = 0.02
_MOST_BEND = 0.3
_MOST_SPANS = 36
_STEP = 1e-5


def _velocity(segment: Segment, at_end: bool) -> complex:
    before, after = segment.at(np.array([1 - _STEP, 1.0] if at_end else [0.0, _STEP]))
    return complex(after - before) / _STEP


def _angle_between(first: complex, second: complex) -> float:
    return abs(phase(second * first.conjugate()))


def _can_take(host: Segment, sliver: Segment, host_is_first: bool) -> bool:
    """Lands and flats stay true cylinders and planes, which users mate to."""
    if is_land(host) or isinstance(host, Line):
        return False
    kink = _angle_between(_velocity(host, host_is_first), _velocity(sliver, not host_is_first))
    bend = _angle_between(_velocity(sliver, False), _velocity(sliver, True))
    return kink < _SMOOTH_JOINT and bend < _MOST_BEND


def _joined(host: Segment, sliver: Segment, host_is_first: bool) -> Curve:
    """One curve along both. The sliver is passed at the speed with which the host meets it."""
    length = length_of(sliver)
    speed = max(abs(_velocity(host, host_is_first)), length_of(host) / 10)
    first, second = (host, sliver) if host_is_first else (sliver, host)
    joint = (speed if host_is_first else length) / (speed + length)

    def at(t: Array) -> Array:
        on_first = first.at(np.minimum(t / joint, 1))
        on_second = second.at(np.maximum((t - joint) / (1 - joint), 0))
        return np.where(t <= joint, on_first, on_second)

    return Curve(at, host.lean if isinstance(host, Curve) else 0)


def _can_be_fitted(curve: Curve, tolerance: float) -> bool:
    with suppress(DesignError):
        return fit(curve.at, tolerance).spans <= _MOST_SPANS
    return False


@dataclass(frozen=True)
class SliverMerger:
    """Joined curves must be ones that a spline can follow within `tolerance`.

    `scale` is how many mm one unit of the outline is, and `tolerance` is in those units. With `keeps_lands`, a land stays
    however narrow it is.
    """

    tolerance: float
    scale: float = 1.0
    keeps_lands: bool = False

    def _is_sliver(self, segment: Segment) -> bool:
        return self.scale * length_of(segment) < _SLIVER and not (self.keeps_lands and is_land(segment))

    def _without_one(self, chain: list[Segment], index: int) -> list[Segment]:
        """`chain` with its segment `index` shared out to the neighbours that can take it, if any can."""
        sliver = chain[index]
        to_before = index > 0 and _can_take(chain[index - 1], sliver, True)
        to_after = index + 1 < len(chain) and _can_take(chain[index + 1], sliver, False)
        middle = 0.5 if to_before and to_after else float(to_before)
        joined = {}
        if to_before:
            joined[index - 1] = _joined(chain[index - 1], part_of(sliver, 0, middle), True)
        if to_after:
            joined[index + 1] = _joined(chain[index + 1], part_of(sliver, middle, 1), False)
        if not joined or not all(_can_be_fitted(curve, self.tolerance) for curve in joined.values()):
            return chain
        return [joined.get(place, segment) for place, segment in enumerate(chain) if place != index]

    def chain(self, segments: Sequence[Segment]) -> list[Segment]:
        """An open chain, whose ends stay where they are."""
        chain = list(segments)
        for index in reversed(range(len(chain))):
            if self._is_sliver(chain[index]):
                chain = self._without_one(chain, index)
        return chain

    def outline(self, outline: Outline) -> Outline:
        """If it has slivers, its period then starts at its innermost joint."""
        period = list(outline.period)
        if not any(map(self._is_sliver, period)):
            return outline
        # The chain is opened at the joint that lies furthest from any sliver.
        lengths = [length_of(segment) for segment in period]
        opening = max(range(len(period)), key=lambda index: min(lengths[index - 1], lengths[index]))
        chain = self.chain(from_joint(period, opening, outline.count))
        innermost = min(range(len(chain)), key=lambda index: abs(ends(chain[index])[0]))
        return Outline(from_joint(chain, innermost, outline.count), outline.count)
