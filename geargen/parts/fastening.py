"""Screws, dowels, retaining rings and grease nipples. Each brings its holes, its bought parts, its joints and its steps."""

from collections.abc import Sequence
from math import pi

import numpy as np

from geargen.geometry.frames import move, move_to, turn
from geargen.geometry.numeric import Array, round_up
from geargen.model.dimension import Dimension
from geargen.model.features.plain import HolePattern
from geargen.model.features.turned import LEAD_IN
from geargen.model.fitting import Direction
from geargen.model.joints import (
    BoltedFlange,
    CylindricalFit,
    End,
    EndFace,
    RingInGroove,
    ScrewHead,
    ScrewInThread,
    SeatedFace,
    Site,
)
from geargen.parts.fitter import Fitter, along
from geargen.parts.screwed import ScrewSet
from geargen.parts.shafts.shape import ring_groove
from geargen.parts.standard.fittings import bore_ring_part, ring_part
from geargen.parts.standard.screws import (
    NIPPLE_THREAD,
    dowel_part,
    nipple_part,
    nipple_size,
    nut_part,
    screw_part,
    tapped_holes,
    washer_part,
)
from geargen.standards.tables import BoreRing, RetainingRing, table

_TURNED_OVER = turn(pi, "x")
# ISO 8734's lengths.
_DOWEL_LENGTHS = (5, *range(6, 33, 2), *range(35, 101, 5))
# A dowel stands this many diameters deep in each part, and its hole goes on for one more, for the reamer and the air.
_DOWEL_GRIP = 1.5
# In mm: a grease nipple's hole is tapped so deep, and its channel is so wide.
NIPPLE_DEPTH = 6.0
GREASE_CHANNEL = 4.0
# An outlet is thinner than the channel that it meets: two holes of one size would meet in a knife edge.
_GREASE_OUTLET = 2.0


def _through(name: str, diameter: float, centers: Sequence[complex], low: float, high: float) -> HolePattern:
    size = Dimension(diameter)
    return HolePattern(name=name, diameter=size, low=low - LEAD_IN, high=high + LEAD_IN, centers=tuple(centers))


def _clearance_holes(fitter: Fitter, screws: ScrewSet, frame: Array, flange: str) -> str:
    size = screws.size
    holes = _through(f"{screws.name} hole", size.hole, screws.centers, 0.0, screws.grip)
    name = fitter.drill(flange, holes, frame, screws.seat)
    if screws.is_sunk:
        counterbores = HolePattern(
            name=f"{screws.name} counterbore",
            diameter=Dimension(size.counterbore),
            low=screws.seat,
            high=screws.grip + LEAD_IN,
            centers=tuple(screws.centers),
        )
        fitter.drill(flange, counterbores, frame, screws.grip - screws.seat)
    return name


def _flange_joint(screws: ScrewSet, holes: Site, mates: Site) -> tuple[BoltedFlange, str]:
    """The joint of the two patterns, and what the fitter is told."""
    torque = float(f"{screws.screw.torque:.2g}")
    joint = BoltedFlange(
        holes,
        mates,
        name=f"screws of {holes.instance} in {mates.instance}",
        bolts=len(screws.centers),
        screw=screws.designation,
        preload=round(screws.screw.preload),
        tightening_torque=torque,
    )
    text = f"Fasten {holes.instance} to {mates.instance} with {len(screws.centers)} x {screws.designation}"
    return joint, f"{text}{' and washers' if screws.washer else ''}, tightened to {torque:g} N·m."


def _drive_screw(
    fitter: Fitter, screws: ScrewSet, at: Array, holes: Site, thread: Site, engaged: float, text: str
) -> None:
    """One screw with its washer. `at` lies on its axis, in the joint's face."""
    size = screws.size
    host = thread.instance
    on_seat = at @ move(z=screws.seat)
    screw_pose = fitter.riding_on(host, on_seat @ move(z=screws.washer))
    screw = fitter.add_copy(screw_part(size, screws.length, screws.grade), screw_pose)
    fitter.join(
        ScrewInThread(thread, Site(screw, "thread"), engaged=engaged),
        ScrewHead(holes, Site(screw, "head"), washer=screws.washer),
    )
    if screws.washer:
        washer = fitter.add_copy(washer_part(size), fitter.riding_on(host, on_seat))
        fitter.join(SeatedFace(EndFace(screw, "low", "head"), EndFace(washer, "high"), clamped=True))
        fitter.fit(washer, host, along(at, -1), text)
    fitter.fit(screw, host, along(at, -1), text, "screw")


def screw_down(fitter: Fitter, screws: ScrewSet, frame: Array, flange: str, base: str, holes: str = "") -> None:
    """Fasten `flange`, which is fitted already, to `base`. `frame` lies in the base's face, with its Z towards the heads.

    `holes` names the flange's holes if it has them already. Other parts may lie between the two, within the screws' grip.
    """
    through = Site(flange, holes or _clearance_holes(fitter, screws, frame, flange))
    mirrored = [center.conjugate() for center in screws.centers]
    tapped = tapped_holes(f"{screws.name} thread", screws.size, mirrored, screws.thread_depth)
    thread = Site(base, fitter.drill(base, tapped, frame @ _TURNED_OVER, screws.hole_depth))
    joint, text = _flange_joint(screws, through, thread)
    fitter.join(joint)
    for center in screws.centers:
        _drive_screw(fitter, screws, frame @ move_to(center), through, thread, screws.engaged, text)


def bolt_through(fitter: Fitter, screws: ScrewSet, frame: Array, flange: str, holes: Site, back: EndFace) -> None:
    """Fasten `flange` to a part that has plain `holes`, with nuts on its face `back`, in which `frame` lies.

    The nuts are brought in from the nearer side, along the frame's X, since a motor's body often stands behind them.
    """
    through = Site(flange, _clearance_holes(fitter, screws, frame, flange))
    joint, text = _flange_joint(screws, through, holes)
    text = text.replace(", tightened", " and nuts, tightened")
    fitter.join(joint)
    for center in screws.centers:
        at = frame @ move_to(center) @ turn(pi * (center.real < 0))
        nut = fitter.add_copy(nut_part(screws.size), fitter.riding_on(holes.instance, at @ _TURNED_OVER))
        fitter.join(SeatedFace(back, EndFace(nut, "low"), clamped=True))
        fitter.fit(nut, holes.instance, along(at, -1, axis=0), text)
        _drive_screw(fitter, screws, at, through, Site(nut, "thread"), screws.size.nut_height, text)


def dowel_depth(diameter: float) -> float:
    """Of a dowel's hole in the base."""
    return round_up((_DOWEL_GRIP + 1) * diameter)


def dowel_in(
    fitter: Fitter, diameter: float, centers: Sequence[complex], frame: Array, flange: str, base: str, grip: float
) -> None:
    """Locate a flange that is `grip` thick, with the smallest dowels of at least `diameter`. `frame` is as for screws."""
    row = next((row for row in table("dowels") if row["diameter"] >= diameter), table("dowels")[-1])
    diameter = row["diameter"]
    in_base = _DOWEL_GRIP * diameter
    lengths = [float(length) for length in _DOWEL_LENGTHS if row["shortest"] <= length <= row["longest"]]
    length = max(length for length in lengths if length <= max(in_base + min(grip, 2 * diameter), lengths[0]))
    above = fitter.drill(flange, _through("dowel hole", diameter, centers, 0.0, grip), frame, grip)
    depth = dowel_depth(diameter)
    blind = HolePattern(
        name="dowel hole",
        diameter=Dimension(diameter),
        low=-LEAD_IN,
        high=depth,
        centers=tuple(center.conjugate() for center in centers),
    )
    below = fitter.drill(base, blind, frame @ _TURNED_OVER, depth)
    part = dowel_part(diameter, length, row["chamfer"])
    text = f"Ream {flange} and {base} together, and drive in {len(centers)} x {part.standard}."
    for center in centers:
        dowel = fitter.add_copy(part, fitter.riding_on(base, frame @ move_to(center, -in_base)))
        for host, hole, engaged in ((base, below, in_base), (flange, above, min(length - in_base, grip))):
            fitter.join(
                CylindricalFit(Site(host, hole), Site(dowel, "pin"), purpose="dowel", engaged=engaged - row["chamfer"])
            )
        fitter.fit(dowel, base, along(frame, -1), text)


def ring_play(ring: RetainingRing | BoreRing) -> float:
    """On each side of a ring that stands in the middle of its groove."""
    return round((ring.groove_width - ring.thickness) / 2, 6)


def ring_on_shaft(
    fitter: Fitter, ring: RetainingRing, shaft: str, z: float, side: int, held: EndFace, way: Direction | None = None
) -> str:
    """A ring that stops the face `held`, which lies at the height `z` of the shaft's own frame. Gives its name.

    It goes above that face if `side` is +1, and below it if -1. The groove is cut if the shaft does not have it.
    It comes along the shaft, unless something in line with that leaves it only another `way`.
    """
    groove = ring_groove(ring, round(z if side > 0 else z - ring.groove_width, 9))
    if not fitter[shaft].part.has(groove.name):
        removed = pi / 4 * (ring.shaft**2 - ring.groove_diameter**2) * ring.groove_width
        fitter.add_feature(shaft, groove, removed)
    frame = fitter[shaft].frame @ move(z=groove.low + ring_play(ring))
    name = fitter.add_copy(ring_part(ring), fitter.riding_on(shaft, frame))
    fitter.join(RingInGroove(Site(shaft, groove.name), Site(name, "bore")))
    seat_ring(fitter, name, side, held, ring_play(ring), way)
    return name


def seat_ring(fitter: Fitter, name: str, side: int, held: EndFace, gap: float, way: Direction | None = None) -> None:
    """The joint and the step of a ring that is added already. It lies on the `side` of `held` along its own Z."""
    end: End = "low" if side > 0 else "high"
    fitter.join(SeatedFace(held, EndFace(name, end), gap=round(gap, 9)))
    text = f"Secure {held.instance} with {fitter[name].part.standard}."
    fitter.fit(name, held.instance, way or along(fitter[name].frame, -side), text, "spring")


def ring_in_bore(fitter: Fitter, ring: BoreRing, housing: str, frame: Array, held: EndFace) -> str:
    """A ring that stops the face `held`, which lies at `frame` and looks along its Z. Gives its name."""
    groove = HolePattern(
        name="ring groove",
        diameter=Dimension(ring.groove_diameter).fitted("H11"),
        low=0.0,
        high=ring.groove_width,
        purpose="for a DIN 472 ring",
    )
    share_in_metal = 1 - (ring.bore / ring.groove_diameter) ** 2
    groove_name = fitter.drill(housing, groove, frame, share_in_metal * ring.groove_width)
    name = fitter.add_copy(bore_ring_part(ring), fitter.riding_on(housing, frame @ move(z=ring_play(ring))))
    fitter.join(RingInGroove(Site(housing, groove_name), Site(name, "outside")))
    seat_ring(fitter, name, 1, held, ring_play(ring))
    return name


def grease_point(fitter: Fitter, host: str, frame: Array, reach: float = 0.0) -> str:
    """A nipple on the flat face of `host` at `frame`, whose Z points out of it. Gives its name.

    Its channel goes on to the depth `reach`, if that is deeper than its tapped hole.
    """
    inward = frame @ _TURNED_OVER
    tapped = tapped_holes("grease thread", nipple_size(), [0j], NIPPLE_DEPTH)
    thread = fitter.drill(host, tapped, inward, tapped.high)
    if reach > tapped.high:
        size = Dimension(GREASE_CHANNEL)
        channel = HolePattern(name="grease channel", diameter=size, low=0.0, high=reach)
        fitter.drill(host, channel, inward, reach - tapped.high)
    name = fitter.add_copy(nipple_part(), fitter.riding_on(host, frame))
    fitter.join(ScrewInThread(Site(host, thread), Site(name, "thread"), engaged=NIPPLE_THREAD))
    fitter.fit(name, host, along(frame, -1), f"Screw a grease nipple into {host}, and grease it.", "screw")
    return name


def grease_through(fitter: Fitter, shaft: str, end: Array, depths: Sequence[float], diameter: float) -> None:
    """A nipple in the `end` of a shaft, whose channel comes out on +Y of journals of that `diameter`, at some `depths`."""
    depths = [max(depth, NIPPLE_DEPTH + 2 * GREASE_CHANNEL + 1) for depth in depths]
    grease_point(fitter, shaft, end, round_up(max(depths) + GREASE_CHANNEL))
    sideways = fitter[shaft].frame @ turn(-pi / 2, "x")
    top = float((np.linalg.inv(fitter[shaft].frame) @ end)[2, 3])
    outlets = HolePattern(
        name="grease outlet",
        diameter=Dimension(_GREASE_OUTLET),
        low=0.0,
        high=diameter / 2 + LEAD_IN,
        centers=tuple(complex(0, depth - top) for depth in depths),
    )
    fitter.drill(shaft, outlets, sideways, diameter / 2)
