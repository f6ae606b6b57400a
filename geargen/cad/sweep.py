"""The screw sweep: a plane outline that turns as it rises. Gears, cavities, punches, pulleys and bores are all this."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, pi, tau

import numpy as np

from geargen.cad.geometry import Turned, arc_path, lift, line_path, plane
from geargen.cad.grid import Patch, grid_faces, net_patch, rail
from geargen.cad.run_out import run_out
from geargen.cad.shell import ShellBuilder, Wall
from geargen.cad.shoulder import ToothedEnd, butted
from geargen.geometry.flare import Entry, outward_moves
from geargen.geometry.numeric import Array
from geargen.geometry.outline import Arc, Curve, Line, Outline, Segment, is_land
from geargen.geometry.slivers import SliverMerger
from geargen.geometry.spline import Spline, fit
from geargen.geometry.teeth.shoulder import Shoulder, split_at

# Importers mishandle long twisted faces, so no slab turns further than this.
_SLAB_TURN = pi / 2
# In mm. Where a shoulder's circle carries on a land, a fillet leaves it at a tangent and must not stray across it.
_BESIDE_A_TANGENT = 1e-6
# In mm. A taper's faces start on the true arcs of the lands below them, so their splines must follow those as closely.
_ON_AN_ARC = 1e-6
# In mm, and well under the kernel's least tolerance. A cut ends a helical edge between its exact ends. If the edge strays
# from its land there, a reader that works out tolerances afresh finds that the land's border crosses itself.
_ON_A_CUT_HELIX = 2e-8


@dataclass(frozen=True)
class _Slab:
    """The motion between two heights. Each row of `angles` holds Bezier poles of the turn, for lean 0, +1 and -1."""

    low: float
    high: float
    angles: Array
    turns: Spline
    heights: Array

    def rail(self, point: complex, lean: int) -> Spline:
        return self.turns.with_poles(lift(point * self.turns.poles[:, lean], self.heights))


def _slab(low: Array, high: Array, crown: Array, tolerance: float) -> _Slab:
    """`low` and `high` are (z, turn); `crown` is the lean's turn at the start, middle and end."""
    bulge = np.array([crown[0], 2 * crown[1] - (crown[0] + crown[2]) / 2, crown[2]])
    angles = np.linspace(low[1], high[1], 3) - np.outer([0, 1, -1], bulge)
    turns = fit(lambda t: np.exp(1j * Spline(2, angles.T).at(t)), tolerance)
    heights = turns.following(lambda t: low[0] + t * (high[0] - low[0])).poles
    return _Slab(low[0], high[0], angles if crown.any() else angles[:, ::2], turns, heights)


def _arc_patch(arc: Arc, slab: _Slab, start: complex, leans: tuple[int, int]) -> Patch:
    left = arc.start + slab.angles[leans[0]]
    right = arc.end + slab.angles[leans[1]]
    center = arc.center * np.exp(1j * slab.angles[0, 0])
    turned = Turned((arc.radius, slab.low), (arc.radius, slab.high), (left.mean() + right.mean()) / 2, center)
    heights = np.linspace(slab.low, slab.high, len(left))
    lefts, rights = (np.transpose(turned.uv(side, heights)).tolist() for side in (left, right))
    return Patch(
        turned.surface,
        arc_path(center, slab.low, arc.radius, left[0], right[0]),
        arc_path(center, slab.high, arc.radius, left[-1], right[-1]),
        rail(slab.rail(start, leans[0])),
        [[lefts[0], rights[0]], rights, [lefts[-1], rights[-1]], lefts],
        inward=arc.end < arc.start,
    )


def _line_patch(slab: _Slab, poles: Array) -> Patch:
    points = poles * slab.turns.poles[0, 0]
    below = lift(points, slab.low)
    above = lift(points, slab.high)
    step = points[1] - points[0]
    surface = plane(below[0], (step.imag, -step.real, 0))
    return Patch(surface, line_path(*below), line_path(*above), line_path(below[0], above[0]), None)


def _fitted(outline: Outline, tolerance: float) -> list[Spline]:
    """Each segment's spline, with neighbours' ends made one point."""
    splines = [fit(segment.at, tolerance) for segment in outline.period]
    for index, (before, after) in enumerate(pairwise([*splines, splines[0]]), 1):
        turn = np.exp(1j * tau / outline.count) if index == len(splines) else 1
        if isinstance(outline.period[index - 1], Arc):
            after.poles[0] = before.poles[-1] / turn
        elif not isinstance(outline.period[index % len(splines)], Arc):
            after.poles[0] = (before.poles[-1] / turn + after.poles[0]) / 2
        before.poles[-1] = after.poles[0] * turn
    return splines


def _lean(segment: Segment) -> int:
    return segment.lean if isinstance(segment, Curve) else 0


def _patches(outline: Outline, splines: Sequence[Spline], slab: _Slab) -> list[Patch]:
    period = outline.period
    straight = len(slab.heights) == 2 and not np.ptp(slab.angles)
    patches = []
    for index, (segment, spline) in enumerate(zip(period, splines, strict=True)):
        if isinstance(segment, Arc) and (straight or not segment.center):
            leans = _lean(period[index - 1]), _lean(period[(index + 1) % len(period)])
            patches.append(_arc_patch(segment, slab, spline.poles[0], leans))
        elif isinstance(segment, Line) and straight:
            patches.append(_line_patch(slab, spline.poles))
        else:
            net = lift(np.outer(spline.poles, slab.turns.poles[:, _lean(segment)]), slab.heights)
            patches.append(net_patch(net, spline.degree, slab.turns.degree))
    return patches


def _tapered_patches(
    outline: Outline, splines: Sequence[Spline], start: Array, twist: float, entry: Entry, tolerance: float
) -> list[Patch]:
    """From the level `start`, as (z, turn), to the end of the taper. A positive flare moves the outline outward."""

    def turned_and_flared(t: Array) -> Array:
        return np.exp(1j * (start[1] + twist * entry.length * t))[:, None] * np.column_stack([np.ones_like(t), t])

    turns = fit(turned_and_flared, tolerance)
    heights = turns.following(lambda t: start[0] + t * entry.length).poles
    patches = []
    for segment, fitted, move in zip(outline.period, splines, outward_moves(outline, entry.twist), strict=True):
        spline = fit(segment.at, _ON_AN_ARC) if isinstance(segment, Arc) else fitted
        flares = entry.flare * spline.following(move).poles
        net = lift(np.outer(spline.poles, turns.poles[:, 0]) + np.outer(flares, turns.poles[:, 1]), heights)
        patches.append(net_patch(net, spline.degree, turns.degree))
    return patches


def _prepared(
    outline: Outline, shoulder: Shoulder | None, tolerance: float, is_crowned: bool
) -> tuple[Outline, list[Spline], int]:
    """The outline without slivers and split at a shoulder, its splines, and how many of its first segments are the tooth's.

    Crowning turns the two sides of a tooth apart, and only a land between them can make up the difference.
    """
    if shoulder is None:
        whole = SliverMerger(tolerance, keeps_lands=is_crowned).outline(outline)
        return whole, _fitted(whole, tolerance), 0
    chains = split_at(outline, shoulder.radius)
    if any(len(chain) == 1 and is_land(chain[0]) for chain in chains):
        tolerance = _BESIDE_A_TANGENT
    tooth, space = (SliverMerger(tolerance, keeps_lands=is_crowned).chain(chain) for chain in chains)
    split = Outline([*tooth, *space], outline.count)
    return split, _fitted(split, tolerance), len(tooth)


def sweep(
    outline: Outline,
    levels: Sequence[tuple[float, float]],
    tolerance: float = 1e-4,
    crowning: float = 0.0,
    shoulders: tuple[Shoulder | None, Shoulder | None] = (None, None),
    entry: Entry | None = None,
    *,
    will_be_cut: bool = False,
) -> Wall:
    """Sweep through `levels` of (z, turn), rising. Two levels make a helix, three a herringbone.

    `crowning` is the angle by which each side of a tooth falls back at both ends of every stretch, along a parabola.
    The wall goes on into the `shoulders` below and above it, which have one radius, or on into an `entry` above.
    One that `will_be_cut` by a boolean follows its helices more closely.
    """
    outline, splines, outside = _prepared(outline, shoulders[0] or shoulders[1], 0.7 * tolerance, bool(crowning))
    size = max(float(np.abs(spline.poles[[0, -1]]).max()) for spline in splines)
    seam = min(tolerance / 20, 5e-6)
    off_helix = _ON_A_CUT_HELIX if will_be_cut else seam
    slabs = []
    for low, high in pairwise(np.array(levels, dtype=float)):
        cuts = np.linspace(0, 1, max(ceil(abs(high[1] - low[1]) / _SLAB_TURN - 1e-9), 1) + 1)
        for a, b in pairwise(cuts):
            crown = crowning * (2 * np.linspace(a, b, 3) - 1) ** 2
            slab = _slab(low + a * (high - low), low + b * (high - low), crown, off_helix / size)
            slabs.append(_patches(outline, splines, slab))
    if entry:
        below, top = np.array(levels[-2:])
        twist = (top[1] - below[1]) / (top[0] - below[0])
        slabs.append(_tapered_patches(outline, splines, top, twist, entry, seam / size))
    work = ShellBuilder(1e-5 if outside else 2 * seam, outline.count)
    faces, *rims = grid_faces(slabs, work)
    rings = []
    for rim, shoulder, direction, (last, inner) in zip(
        rims, shoulders, (-1, 1), (levels[:2], levels[::-1][:2]), strict=True
    ):
        if shoulder is None:
            rings.append((rim, size))
            continue
        twist = (last[1] - inner[1]) / abs(last[0] - inner[0])
        end = ToothedEnd(rim[:outside], rim[outside:], shoulder, direction, twist, work)
        more_faces, far_rim = run_out(end) if shoulder.cutter_radius else butted(end)
        faces += more_faces
        rings.append((far_rim, shoulder.radius))
    return Wall(work.everywhere(faces), work.ring(*rings[0]), work.ring(*rings[1]))


def extrude(outline: Outline, low: float, high: float, tolerance: float = 1e-4) -> Wall:
    """A sweep without a twist."""
    return sweep(outline, [(low, 0.0), (high, 0.0)], tolerance)
