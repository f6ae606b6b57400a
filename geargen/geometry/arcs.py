"""Outlines as chains of tangent arcs, which is what DXF and wire-EDM programs take."""

from cmath import phase, rect
from math import tan, tau

import numpy as np

from geargen.geometry.outline import Arc, Curve, Line, Outline, ends

# A point, and the bulge of the piece that leaves it: the tangent of a quarter of its turn.
Vertex = tuple[complex, float]


def _direction(curve: Curve, t: float, reach: float) -> complex:
    before, after = curve.at(np.clip([t - reach, t + reach], 0, 1))
    return complex((after - before) / abs(after - before))


def _biarcs(curve: Curve, first: float, last: float, tolerance: float) -> list[Vertex]:
    points = curve.at(np.linspace(first, last, 33))
    start = complex(points[0])
    end = complex(points[-1])
    chord = end - start
    if abs(chord) < 4 * tolerance and last - first < 1:
        return [(start, 0.0)]
    leaving = phase(_direction(curve, first, (last - first) * 1e-4) / chord)
    arriving = phase(_direction(curve, last, (last - first) * 1e-4) / chord)
    # The joint on the chord's bisector: of all biarcs, the one with two equal chords.
    joint = start + chord / 2 * complex(1, tan((leaving - arriving) / 4))
    turns = -2 * (leaving - phase((joint - start) / chord)), 2 * (arriving - phase((end - joint) / chord))
    misses = []
    for (a, b), swept in zip(((start, joint), (joint, end)), turns, strict=True):
        local = (points - a) / rect(1, phase(b - a) - swept / 2)
        curvature = 2 * np.sin(swept / 2) / abs(b - a)
        misses.append(np.abs(local.imag - curvature * np.abs(local) ** 2 / 2))
    beyond = ((points - joint) / chord).real > 0
    if np.where(beyond, misses[1], misses[0]).max() <= tolerance:
        return [(start, tan(turns[0] / 4)), (joint, tan(turns[1] / 4))]
    middle = (first + last) / 2
    return _biarcs(curve, first, middle, tolerance) + _biarcs(curve, middle, last, tolerance)


def as_arcs(outline: Outline, tolerance: float) -> list[Vertex]:
    """The whole outline as tangent arcs that stay within `tolerance` mm of it."""
    period: list[Vertex] = []
    for segment in outline.period:
        if isinstance(segment, Line):
            period.append((segment.start, 0.0))
        elif isinstance(segment, Arc):
            period.append((ends(segment)[0], tan((segment.end - segment.start) / 4)))
        else:
            period += _biarcs(segment, 0.0, 1.0, tolerance)
    return [(p * rect(1, tau * k / outline.count), bulge) for k in range(outline.count) for p, bulge in period]
