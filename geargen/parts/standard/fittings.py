"""The standard parts that sit on a shaft."""

from cmath import rect
from math import tau

from geargen.geometry.blocks import box, hole, rod, turning
from geargen.model.assembly import DARK, RED, YELLOW, Part
from geargen.parts.plain import block_part, key_shape
from geargen.rating.bearings import Bearing
from geargen.standards.parallel_keys import ParallelKey
from geargen.standards.tables import RetainingRing


def key_part(size: ParallelKey, length: float) -> Part:
    name = f"key-{size.width:g}x{size.height:g}x{length:g}" + ("-B" if size.form == "B" else "")
    return block_part(name, "S45C", [key_shape(size, length, 0, size.height)], RED)


def ring_part(ring: RetainingRing) -> Part:
    """As it sits in its groove, from z = 0, with its gap on -X."""
    inner = ring.groove_diameter / 2
    lug = ring.lug_height
    gap = ring.shaft / 20
    eyes = [rect(inner + 0.55 * lug, tau / 2 + side * (gap + 0.45 * lug) / (inner + 0.55 * lug)) for side in (-1, 1)]
    pieces = [
        rod(2 * inner + 1.5 * ring.radial_width, 0, ring.thickness, 0.25 * ring.radial_width + 0j),
        *(rod(0.8 * lug, 0, ring.thickness, eye) for eye in eyes),
        hole(2 * inner, -1, 9, label="bore"),
        -box((-ring.shaft, 0), (-gap / 2, gap / 2), (-1, 9)),
        *(hole(0.35 * lug, -1, 9, eye, label="") for eye in eyes),
    ]
    return block_part(f"ring-{ring.shaft:g}", "bearing steel", pieces, DARK)


def bearing_part(bearing: Bearing, chamfer: float) -> Part:
    """Its envelope, centred on z = 0, with the shields set back between the races."""
    a = bearing.bore / 2
    b = bearing.outer_diameter / 2
    h = bearing.width / 2
    c = max(chamfer, 0.3)
    inner = a + max(0.28 * (b - a), 1.2 * c)
    outer = b - 0.28 * (b - a)
    back = 0.85 * h
    lower = [
        (a, c - h),
        (a + c, -h),
        (inner, -h),
        (inner, -back),
        (outer, -back),
        (outer, -h),
        (b - 0.3, -h),
        (b, 0.3 - h),
    ]
    contour = [*lower, *((r, -z) for r, z in reversed(lower))]
    return block_part(f"bearing-{bearing.name}", "bearing steel", [turning(contour)], YELLOW)
