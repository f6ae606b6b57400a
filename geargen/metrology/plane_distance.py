"""Distances from points of a plane to lines and arcs. The inside lies left of each, and has negative distances."""

from cmath import rect
from collections.abc import Sequence
from math import copysign

import numpy as np

from geargen.geometry.numeric import Array
from geargen.geometry.outline import Arc, Line, Outline

# Rays go out in a direction that no outline's corner is likely to lie in.
_RAY = rect(1, 0.123456)


def _swept_to(arc: Arc, points: Array) -> Array:
    """The angle from the arc's start to each point, in the arc's own sense, within half a turn of its middle."""
    sense = copysign(1, arc.end - arc.start)
    middle = (arc.start + arc.end) / 2
    return np.asarray(sense * np.angle((points - arc.center) * rect(1, -middle)) + abs(middle - arc.start))


def offsets(segment: Line | Arc, points: Array) -> tuple[Array, Array]:
    """From the endless line or the whole circle; and the outward normal at each point's foot."""
    if isinstance(segment, Line):
        normal = -1j * (segment.end - segment.start) / abs(segment.end - segment.start)
        return ((points - segment.start) / normal).real, np.full(points.shape, normal)
    sense = copysign(1, segment.end - segment.start)
    away = points - segment.center
    return sense * (np.abs(away) - segment.radius), sense * np.exp(1j * np.angle(away))


def distances(segment: Line | Arc, points: Array) -> Array:
    """To the nearest point of the segment itself. They have no sign."""
    if isinstance(segment, Line):
        step = segment.end - segment.start
        shares = np.clip(((points - segment.start) / step).real, 0, 1)
    else:
        shares = np.clip(_swept_to(segment, points) / abs(segment.end - segment.start), 0, 1)
    return np.abs(points - segment.at(shares))


def _crossings(segment: Line | Arc, points: Array) -> Array:
    """How often the ray from each point crosses the segment."""
    if isinstance(segment, Line):
        start = (segment.start - points) / _RAY
        end = (segment.end - points) / _RAY
        straddles = (start.imag > 0) != (end.imag > 0)
        is_ahead = (start.conj() * end).imag * (end.imag - start.imag) > 0
        return np.asarray(straddles & is_ahead, int)
    center = (segment.center - points) / _RAY
    half_chord = np.sqrt(np.maximum(segment.radius**2 - center.imag**2, 0))
    count = np.zeros(points.shape, int)
    for along in (center.real - half_chord, center.real + half_chord):
        swept = _swept_to(segment, points + along * _RAY)
        count += (half_chord > 0) & (along > 0) & (swept >= 0) & (swept <= abs(segment.end - segment.start))
    return count


def is_inside(loop: Sequence[Line | Arc], points: Array) -> Array:
    """Of a closed loop."""
    return np.asarray(sum(_crossings(segment, points) for segment in loop)) % 2 == 1


def chain_distances(chain: Sequence[Line | Arc], points: Array) -> Array:
    """Signed, from an open chain without sharp corners."""
    unsigned = np.array([distances(segment, points) for segment in chain])
    signs = np.sign([offsets(segment, points)[0] for segment in chain])
    return np.asarray((unsigned * signs)[unsigned.argmin(axis=0), np.arange(len(points))])


def lines_and_arcs(outline: Outline) -> list[Line | Arc]:
    """The segments of an outline that holds no other curve."""
    segments = [segment for segment in outline.period if isinstance(segment, Line | Arc)]
    if len(segments) < len(outline.period):
        raise TypeError("Only lines and arcs can be gauged as a plain shape.")
    return segments
