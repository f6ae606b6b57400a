"""A part as drawings show it: teeth as a toothless body bounded by their tips, and threads by their crests.

That is the convention of ISO 2203 and ISO 6410. It is made from the features alone, without the CAD kernel.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import groupby
from typing import Any

import numpy as np

from geargen.geometry.blocks import Block, Piece, Prism, box, tube, turning
from geargen.geometry.flats import Flat, flats_of
from geargen.geometry.numeric import Array
from geargen.geometry.triangles import Triangles
from geargen.model.features.base import Feature, SweptFeature
from geargen.model.features.plain import Drilled, Pocket, Recess, TappedHoles
from geargen.model.features.teeth import (
    BeltTeeth,
    BevelTeeth,
    InvoluteTeeth,
    PulleyTeeth,
    RackTeeth,
    Thread,
    WormWheelTeeth,
)
from geargen.model.features.turned import LEAD_IN, SEAM_OPPOSITE, Bore, Journal
from geargen.model.part import Part

# A run of points in the plane of radius + z·j.
Contour = Sequence[complex]
# How many points a worm wheel's throat is drawn with.
_THROAT_POINTS = 33


@dataclass(frozen=True)
class Convention:
    """What stands in for one feature. A section leaves the `teeth` unhatched.

    `pitch` is the contour of the pitch surface. A thread has thin `roots`, and thick lines across its `thread_ends`.
    """

    pieces: Sequence[Piece]
    teeth: Sequence[Piece] = ()
    pitch: Contour = ()
    roots: Sequence[Contour] = ()
    thread_ends: Sequence[Contour] = ()


def _turned(contour: Contour) -> Piece:
    return turning([(point.real, point.imag) for point in contour]).at(SEAM_OPPOSITE)


def _to_axis(contour: Contour) -> Piece:
    """All inside a contour that runs upward."""
    return _turned([1j * contour[0].imag, *contour, 1j * contour[-1].imag])


def _ring(inner: float, outer: float, low: float, high: float) -> Piece:
    return tube(inner, outer, low, high).at(SEAM_OPPOSITE)


def _involute(teeth: InvoluteTeeth) -> Convention:
    tooth = teeth.tooth
    inner, outer = sorted((tooth.tip_diameter, tooth.root_diameter))
    crest = (inner if tooth.is_hole else outer) / 2
    broken = crest + (teeth.chamfer if tooth.is_hole else -teeth.chamfer)
    low = teeth.low
    high = teeth.high
    contour = [complex(broken, low), complex(crest, low + teeth.chamfer)]
    if teeth.gap:
        start = low + teeth.helix_width
        floor = teeth.groove_diameter / 2
        contour += [complex(crest, start), complex(floor, start)]
        contour += [complex(floor, start + teeth.gap), complex(crest, start + teeth.gap)]
    contour += [complex(crest, high - teeth.chamfer), complex(broken, high)]
    body = -_to_axis(contour) if tooth.is_hole else _to_axis(contour)
    return Convention([body], [_ring(inner, outer, low, high)], [complex(tooth.radius, z) for z in (low, high)])


def _bevel(teeth: BevelTeeth) -> Convention:
    tooth = teeth.tooth

    def point(angle: float, scale: float = 1.0) -> complex:
        radius, drop = tooth.on_back_cone(angle)
        return complex(scale * radius, teeth.apex - scale * drop)

    toe = teeth.toe_scale
    tips = point(tooth.tip_angle), point(tooth.tip_angle, toe)
    pieces = [_to_axis([point(teeth.rims[0]), *tips, point(teeth.rims[1], toe)])]
    if hub := teeth.grooved_hub:
        pieces.append(_ring(0, 2 * hub.radius, 0, hub.end))
    band = _turned([point(tooth.root_angle), *tips, point(tooth.root_angle, toe)])
    return Convention(pieces, [band], [point(tooth.pitch_angle), 1j * teeth.apex])


def _worm_wheel(teeth: WormWheelTeeth) -> Convention:
    wheel = teeth.wheel
    half = teeth.width / 2
    throat = min(wheel.throat_height, half)
    heights = np.linspace(-half, half, _THROAT_POINTS)
    on_tips = np.unique(np.r_[-half, np.linspace(-throat, throat, _THROAT_POINTS), half])
    tips = list(wheel.tip_radius(on_tips) + 1j * (on_tips + half))
    roots = list(np.minimum(wheel.root_radius(heights), wheel.tip_radius(heights)) + 1j * (heights + half))
    beyond = wheel.outer_radius + LEAD_IN
    band = _turned([complex(beyond, 0), complex(beyond, teeth.width), *reversed(roots)])
    across = np.linspace(-1, 1, _THROAT_POINTS) * min(half, 0.9 * wheel.hob_radius)
    pitch = wheel.center_distance - np.sqrt(wheel.hob_radius**2 - across**2) + 1j * (across + half)
    return Convention([_to_axis(tips)], [band], list(pitch))


def _pulley(teeth: PulleyTeeth) -> Convention:
    heights = teeth.low, teeth.high
    pitch = [complex(teeth.belt.pitch_radius(teeth.count), z) for z in heights]
    band = _ring(teeth.root_diameter, teeth.outside_diameter, *heights)
    return Convention([_ring(0, teeth.outside_diameter, *heights)], [band], pitch)


def _belt(belt: BeltTeeth) -> Convention:
    inside = Prism(belt.path.back(-belt.belt.offset), -LEAD_IN, belt.width + LEAD_IN)
    return Convention([Prism(belt.path.back(belt.back), 0, belt.width), -inside])


def _rack(teeth: RackTeeth) -> Convention:
    rack = teeth.rack
    along = -rack.length / 2, rack.length / 2
    tips = -rack.height - rack.addendum
    band = box((tips - LEAD_IN, rack.dedendum - rack.height), along, (0, rack.width))
    return Convention([box((tips, 0), along, (0, rack.width))], [band])


def full_thread(thread: Thread) -> list[tuple[float, float]]:
    """The heights between which a screw's or a worm's thread has its whole depth: two spans if both ends are threaded."""
    runs = groupby(thread.limits, lambda limit: limit[1] <= thread.ridge.inner_radius + 1e-9)
    heights = [[z for z, _, _ in limits] for is_full, limits in runs if is_full]
    return [(each[0], each[-1]) for each in heights if each[-1] > each[0]]


def _thread(thread: Thread) -> Convention:
    ridge = thread.ridge

    def held(radius: float) -> list[complex]:
        return [complex(min(max(radius, least), most), z) for z, least, most in thread.limits]

    inner = held(ridge.inner_radius)
    outer = held(ridge.outer_radius)
    if thread.is_internal:
        return Convention(
            [-_to_axis(inner)], roots=[[complex(ridge.outer_radius, z) for z in (thread.low, thread.high)]]
        )
    spans = full_thread(thread)
    if wheel := thread.worm_of:
        band = [_ring(2 * ridge.inner_radius, 2 * ridge.outer_radius, *span) for span in spans]
        return Convention([_to_axis(outer)], band, [complex(wheel.hob_radius, z) for z in spans[0]])
    grooved = [number for number in range(len(inner) - 1) if inner[number : number + 2] != outer[number : number + 2]]
    inside = [z for span in spans for z in span if thread.low < z < thread.high]
    ends = [[1j * z, complex(ridge.outer_radius, z)] for z in inside]
    return Convention([_to_axis(outer)], roots=[inner[number : number + 2] for number in grooved], thread_ends=ends)


_CONVENTIONS: dict[type[Feature], Callable[[Any], Convention]] = {
    InvoluteTeeth: _involute,
    BevelTeeth: _bevel,
    WormWheelTeeth: _worm_wheel,
    PulleyTeeth: _pulley,
    BeltTeeth: _belt,
    RackTeeth: _rack,
    Thread: _thread,
}


def convention_of(feature: Feature) -> Convention:
    """Any feature but teeth and threads is drawn as it is."""
    drawn = _CONVENTIONS.get(type(feature))
    return drawn(feature) if drawn else Convention(feature.pieces)


def is_on_axis(feature: Feature) -> bool:
    """It is round about the part's own Z."""
    if isinstance(feature, Drilled):
        is_along = abs(feature.place.frame[2, 2]) > 1 - 1e-9
        return is_along and bool(np.abs(feature.points[:, :2]).max() < 1e-6)
    return isinstance(feature, Journal | Bore | SweptFeature)


def triangles_of(solid: Any) -> Triangles:
    """Of a Manifold."""
    mesh = solid.to_mesh64()
    return Triangles(np.asarray(mesh.vert_properties)[:, :3], np.asarray(mesh.tri_verts).astype(int))


@dataclass(frozen=True)
class Form:
    """The conventional body of a part."""

    part: Part

    @cached_property
    def conventions(self) -> list[Convention]:
        """One for each feature."""
        return [convention_of(self._drawn(feature)) for feature in self.part.features]

    def _drawn(self, feature: Feature) -> Feature:
        """A bore that is not round is cut as a solid, and would leave a film on a face that it only just reaches."""
        if isinstance(feature, Bore) and feature.shape != "round":
            return replace(feature, low=feature.low - LEAD_IN, high=feature.high + LEAD_IN)
        return feature

    @property
    def is_turned(self) -> bool:
        """A lathe makes it, about its Z axis."""
        turned = Journal | InvoluteTeeth | BevelTeeth | WormWheelTeeth | PulleyTeeth | Thread
        return any(isinstance(feature, turned) for feature in self.part.features)

    @cached_property
    def is_hollow(self) -> bool:
        """Only a section shows what it is. A shaft with a grease channel or a thread in its end is not hollow."""
        features = self.part.features
        on_axis = [each for each in features if isinstance(each, Drilled) and is_on_axis(each)]
        tapped = [each for each in on_axis if isinstance(each, TappedHoles)]
        widest = max((each.diameter.nominal for each in tapped), default=0.0)
        cut_in = (each for each, drawn in zip(features, self.conventions, strict=True) if drawn.pieces[0].cuts)
        is_bored = any(each.diameter.nominal > widest for each in on_axis)
        has_recess = self.part.made and any(isinstance(each, Pocket | Recess) for each in features)
        return is_bored or has_recess or any(isinstance(each, Bore | SweptFeature) for each in cut_in)

    @cached_property
    def solid(self) -> Any:
        """As a Manifold."""
        pieces = [piece for convention in self.conventions for piece in convention.pieces]
        if self.part.is_swept:
            pieces.sort(key=lambda piece: piece.cuts)
        return Block(pieces).mesh

    @cached_property
    def core(self) -> Any:
        """Without the teeth: what a section hatches."""
        core = self.solid
        for piece in (piece for convention in self.conventions for piece in convention.teeth):
            core = core - Block([piece]).mesh
        return core

    @cached_property
    def mesh(self) -> Triangles:
        return triangles_of(self.solid)

    @cached_property
    def box(self) -> Array:
        """The least and the greatest x, y and z."""
        return self.mesh.box

    @cached_property
    def hull(self) -> Array:
        """The corners of its convex hull."""
        return triangles_of(self.solid.hull()).points

    @cached_property
    def flats(self) -> dict[Flat, Array]:
        """Its flat faces, each with the corners of its triangles."""
        return flats_of(self.mesh)


@lru_cache(maxsize=128)
def form_of(part: Part) -> Form:
    """The specification, the part's drawing and the assembly's all ask for it."""
    return Form(part)
