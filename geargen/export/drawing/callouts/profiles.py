"""The enlarged profile of a few teeth, or of a few pitches of thread. Each stands with its tips upward."""

from collections.abc import Sequence
from math import cos, degrees, pi, tan

import numpy as np

from geargen.export.drawing.needs import Leader, Need, Profile, Span, Witness, box_of
from geargen.export.drawing.paper.tokens import Label, Roughness, Size, number
from geargen.export.drawing.pictures import Cut, Picture, Trace
from geargen.geometry.numeric import Array
from geargen.geometry.outline import Outline
from geargen.model.dimension import Dimension
from geargen.model.features.teeth import BevelTeeth, InvoluteTeeth, PulleyTeeth, RackTeeth, Thread, WormWheelTeeth

# Ra in µm: of flanks up to each class of ISO 1328-1, of other teeth and threads, and of the roots.
_FLANKS_BY_CLASS = ((4, 0.4), (6, 0.8), (8, 1.6), (11, 3.2))
_USUAL_FLANKS = 1.6
_ROOTS = 3.2
_POINTS = 16


def _witness(point: complex, axis: int) -> Witness:
    return Witness((point.real, point.imag)[axis], box_of((point.real, point.imag, 0)))


def _leader(chain: Array, index: int, label: Label) -> Leader:
    """The chain runs from left to right, with the metal under it."""
    normal = 1j * (chain[index + 1] - chain[index])
    normal /= abs(normal)
    point = (chain[index] + chain[index + 1]) / 2
    points, normals = (np.array([(each.real, each.imag, 0.0)]) for each in (point, normal))
    return Leader(features=(), label=label, points=points, normals=normals, is_seen=False)


def _profile(
    name: str,
    caption: str,
    chain: Array,
    pitch_line: Array,
    flanks: float,
    roots: float = _ROOTS,
    more: Sequence[Need] = (),
) -> Profile:
    """`chain` is the outline, which has the metal under it. It is cut off a little below the roots."""
    chain = chain[np.r_[True, np.abs(np.diff(chain)) > 1e-9]]
    chain = chain if chain[0].real < chain[-1].real else chain[::-1]
    floor = chain.imag.min() - 0.3 * np.ptp(chain.imag)
    border = np.array([chain[-1], complex(chain[-1].real, floor), complex(chain[0].real, floor), chain[0]])
    traces = [Trace("thin", border), Trace("centre", pitch_line, runs_on=True)]
    picture = Picture(np.eye(4), np.column_stack([chain[:-1], chain[1:]]), [Cut([np.r_[chain, border[1:3]]])], traces)
    middles = (chain[1:] + chain[:-1]) / 2
    steps = np.diff(chain)
    top = pitch_line[len(pitch_line) // 2]
    # On the first flank that rises, where it comes nearest to the pitch line.
    off = (
        np.abs(middles.imag - top.imag)
        + 1e6 * (steps.imag < 0.5 * np.abs(steps))
        + 0.3 * np.abs(middles.real - top.real)
    )
    needs: list[Need] = [_leader(chain, int(off.argmin()), [[Roughness(flanks), "flanks"]]), *more]
    if roots:
        lowest = middles.imag + 0.1 * np.abs(middles.real - top.real - np.ptp(chain.real) / 4)
        needs.append(_leader(chain, int(lowest.argmin()), [[Roughness(roots), "roots"]]))
    return Profile(features=(name,), caption=caption, picture=picture, inner=needs)


def _upright(points: Array, radius: float, pitch: float, *, is_hole: bool = False) -> tuple[Array, Array]:
    """Of a round toothing with one tooth on +X: the outline over two pitches, and the pitch circle beside it."""
    reach = min(pitch, 0.45 * pi)
    angles = np.unwrap(np.angle(points))
    angles -= 2 * pi * np.round(angles[len(angles) // 2] / (2 * pi))
    inside = np.flatnonzero(np.abs(angles) <= reach)
    turn = -1j if is_hole else 1j
    return turn * points[inside[0] : inside[-1] + 1], turn * radius * np.exp(1j * np.linspace(-reach, reach, 41))


def _periods(outline: Outline) -> Array:
    return outline.points(_POINTS, periods=(-1, 0, 1))


def involute_profile(teeth: InvoluteTeeth) -> Profile:
    tooth = teeth.tooth
    chain, pitch_line = _upright(_periods(tooth.outline), tooth.radius, 2 * pi / tooth.teeth, is_hole=tooth.is_hole)
    flanks = next(roughness for coarsest, roughness in _FLANKS_BY_CLASS if teeth.accuracy <= coarsest)
    caption = f"{'Cavity' if tooth.is_cavity and tooth.is_hole else 'Tooth'}, square to the axis"
    return _profile(teeth.name, caption, chain, pitch_line, flanks, flanks if teeth.is_a_tool else _ROOTS)


def bevel_profile(teeth: BevelTeeth) -> Profile:
    """On the back cone, unrolled."""
    tooth = teeth.tooth
    slant = max(cos(tooth.pitch_angle), 0.05)
    points, radius = tooth.unrolled(_periods(tooth.outline), slant)
    chain, pitch_line = _upright(points, radius, 2 * pi / tooth.teeth * slant)
    return _profile(teeth.name, "Tooth, on the back cone", chain, pitch_line, _USUAL_FLANKS)


def worm_wheel_profile(teeth: WormWheelTeeth) -> Profile:
    wheel = teeth.wheel
    period = wheel.middle_period(_POINTS)
    pitch = 2 * pi / wheel.teeth
    chain, pitch_line = _upright(np.outer(np.exp(1j * pitch * np.arange(-1, 2)), period).ravel(), wheel.radius, pitch)
    return _profile(teeth.name, "Tooth, in the middle plane", chain, pitch_line, _USUAL_FLANKS)


def pulley_profile(teeth: PulleyTeeth) -> Profile:
    radius = teeth.belt.pitch_radius(teeth.count)
    chain, pitch_line = _upright(_periods(teeth.outlines[0]), radius, 2 * pi / teeth.count)
    return _profile(teeth.name, "Grooves", chain, pitch_line, _ROOTS, 0)


def rack_profile(teeth: RackTeeth) -> Profile:
    rack = teeth.rack
    pitch = pi * rack.module
    period = Outline(rack.period).points(_POINTS)
    chain = -1j * np.concatenate([period - 1j * pitch * count for count in range(2)])
    pitch_line = np.linspace(chain[0].real, chain[-1].real, 3) + 0j
    return _profile(teeth.name, "Teeth, square to their flanks", chain, pitch_line, _USUAL_FLANKS)


def thread_profile(thread: Thread) -> Profile:
    """A nut's is turned over, so that its crests stand upward too."""
    ridge = thread.ridge
    corners = np.array([complex(*corner) for corner in ridge.corners[:-1]])
    chain = np.concatenate([corners + ridge.pitch * count for count in range(3)])[:-2]
    level = ridge.outer_radius - (ridge.pitch / 4 - ridge.half_width) / tan(ridge.flank_angle)
    level = thread.worm_of.hob_radius if thread.worm_of else level
    pitch_line = np.linspace(chain[0].real, chain[-1].real, 3) + 1j * level
    if thread.is_internal:
        chain = chain.conj()
        pitch_line = pitch_line.conj()
    crest = 2 if thread.is_internal else 1
    ends = _witness(chain[crest], 0), _witness(chain[crest + 4], 0)
    pitch = Size("pitch", Dimension(ridge.pitch), is_auxiliary=True)
    angle = f"{number(2 * degrees(ridge.flank_angle), 2)}° between the flanks"
    more: list[Need] = [Span(features=(), axis=0, ends=ends, label=[[pitch]]), _leader(chain, 7, [[angle]])]
    return _profile(thread.name, "Thread, along the axis", chain, pitch_line, _USUAL_FLANKS, 0, more)
