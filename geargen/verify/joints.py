"""One gauge for each type of joint. It takes two parts as the file has them, and knows nothing of their poses."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from math import asin, atan2, degrees, nan, tau
from typing import Any

import numpy as np

from geargen.geometry.frames import box_corners, placed
from geargen.geometry.numeric import Array, wrapped
from geargen.geometry.triangles import Triangles
from geargen.metrology.body import GaugeError, Placed
from geargen.metrology.contact import bearing_area
from geargen.metrology.gaps import flank_gap
from geargen.metrology.regions import in_plane, in_space, local
from geargen.metrology.section import around_axis, section
from geargen.metrology.survey import TOLERANCE
from geargen.metrology.teeth import Teeth
from geargen.model.features.base import NEAR_THE_MIDDLE
from geargen.model.features.plain import is_a_cut
from geargen.model.joints import (
    MOST_FLOAT,
    BeltMesh,
    BevelMesh,
    BoltedFlange,
    CrossedMesh,
    CylindricalFit,
    EndFace,
    GearMesh,
    Joint,
    KeyInKeyway,
    KeyInSeat,
    MakersBearings,
    ParallelAxes,
    RackMesh,
    RingInGroove,
    RollingContact,
    ScrewHead,
    ScrewInThread,
    SeatedFace,
    Site,
    ThreadPair,
    ToothedGuide,
)
from geargen.model.sheet import Sheet
from geargen.verify.features.gauge import Located, worst_of
from geargen.verify.features.threads import flanks_of, pitch_radius
from geargen.verify.parts import MeasuredPart, gauging

# In mm and in degrees: how far axes may be from where a joint wants them.
_AXIS_TOLERANCE = 1e-4
_ANGLE_TOLERANCE = 1e-4
# A belt's teeth may lie this share of the pitch off the middles of their grooves. Their clearance is four times that.
_BELT_PHASE = 0.005
# In mm²: faces that share less than this only meet at their edges.
_LEAST_BEARING_AREA = 0.1


@dataclass(frozen=True)
class Member:
    """One side of a joint: a part that was measured, its frame in the file, and the feature that the joint names.

    `chord` is the tolerance of its mesh.
    """

    measured: MeasuredPart
    frame: Array
    site: Site | EndFace
    chord: float

    @property
    def feature(self) -> Any:
        """As the design has it."""
        return self.measured.part.feature(self.site.feature)

    @property
    def solid(self) -> Placed:
        return Placed(self.measured.body, self.frame)

    @property
    def mesh(self) -> tuple[Triangles, Array]:
        """With its frame."""
        return self.measured.body.triangles(self.chord), self.frame

    @cached_property
    def places(self) -> list[Located]:
        """Wherever the feature was found, in the assembly's frame."""
        found = self.measured.located.get(self.site.feature, [])
        places = [replace(place, frame=self.frame @ place.frame) for place in found if np.isfinite(place.frame).all()]
        if not places:
            raise GaugeError(f"{self.site.instance} has no {self.site.feature}")
        return places

    @property
    def place(self) -> Located:
        """Of a feature that is in one place only."""
        return self.places[0]

    def nearest_to(self, other: Located) -> Located:
        """Of a pattern: the one whose axis is nearest to the other's."""
        return min(self.places, key=lambda place: _off_axis(place, other))


def _ends_seen(place: Located, seen_from: Located) -> Array:
    """Both ends of a feature's axis, in another feature's frame."""
    return local(seen_from.frame, placed(place.frame, np.array([[0, 0, place.low], [0, 0, place.high]])))


def _off_axis(first: Located, second: Located) -> float:
    """The furthest that the shorter feature's axis lies from the longer one's."""
    shorter, longer = sorted((first, second), key=lambda place: place.high - place.low)
    return float(np.abs(in_plane(_ends_seen(shorter, longer))).max())


def _shared_length(first: Located, second: Located) -> float:
    """How far two features overlap along the first one's axis; negative if they do not."""
    low, high = np.sort(_ends_seen(second, first)[:, 2])
    return float(min(high, first.high) - max(low, first.low))


def _angle_between(first: Located, second: Located) -> float:
    """Of their axes, in degrees."""
    a = first.frame[:3, 2]
    b = second.frame[:3, 2]
    return degrees(atan2(float(np.linalg.norm(np.cross(a, b))), float(a @ b)))


def _check_coaxial(sheet: Sheet, first: Located, second: Located) -> None:
    sheet.check("axes apart", _off_axis(first, second), "mm", most=TOLERANCE)


def _check_parallel(sheet: Sheet, first: Located, second: Located, distance: float) -> None:
    apart = np.abs(in_plane(_ends_seen(second, first)))
    sheet.near("centre distance", worst_of(apart, distance), distance, _AXIS_TOLERANCE)
    angle = _angle_between(first, second)
    sheet.check("axes out of parallel by", min(angle, 180 - angle), "°", most=_ANGLE_TOLERANCE)


def _check_engaged(sheet: Sheet, name: str, first: Located, second: Located, least: float) -> None:
    sheet.check(name, _shared_length(first, second), "mm", least=least - TOLERANCE)


def _check_backlash(sheet: Sheet, joint: Any, first: Member, second: Member, name: str = "backlash") -> None:
    """Teeth in phase share their backlash between both flanks, so it is twice the least gap."""
    reach = abs(joint.backlash) + joint.relief + joint.module / 20
    gap = flank_gap(first.solid, second.solid, joint.module / 3, reach)
    least = joint.backlash - joint.tolerance
    sheet.check(name, 2 * gap, "mm", least=least, most=joint.backlash + joint.relief + joint.tolerance)


def _gear_mesh(joint: GearMesh, pinion: Member, wheel: Member, sheet: Sheet) -> None:
    _check_parallel(sheet, pinion.place, wheel.place, joint.center_distance)
    _check_engaged(sheet, "width that the teeth share", pinion.place, wheel.place, joint.shared_width)
    _check_backlash(sheet, joint, pinion, wheel)


def _crossed_mesh(joint: CrossedMesh, first: Member, second: Member, sheet: Sheet) -> None:
    places = first.place, second.place
    middles = [placed(place.frame, np.array([0, 0, (place.low + place.high) / 2])) for place in places]
    between = middles[1] - middles[0]
    axes = [place.frame[:3, 2] for place in places]
    across = np.cross(axes[0], axes[1])
    sheet.near(
        "centre distance", abs(between @ across) / np.linalg.norm(across), joint.center_distance, _AXIS_TOLERANCE
    )
    sheet.near("shaft angle", _angle_between(*places), joint.shaft_angle, _ANGLE_TOLERANCE, "°")
    # The line between both middles is then the shortest between the axes, and square to each.
    off_middle = max(abs(float(between @ axis)) for axis in axes)
    sheet.check("crossing, off the middle of the faces by", off_middle, "mm", most=TOLERANCE)
    _check_backlash(sheet, joint, first, second)


def _bevel_mesh(joint: BevelMesh, pinion: Member, wheel: Member, sheet: Sheet) -> None:
    apart = np.linalg.norm(pinion.place.frame[:3, 3] - wheel.place.frame[:3, 3])
    sheet.near("centre distance", pinion.solid.axis_distance(wheel.solid), 0, _AXIS_TOLERANCE)
    sheet.check("apexes apart", float(apart), "mm", most=TOLERANCE)
    sheet.near("shaft angle", _angle_between(pinion.place, wheel.place), joint.shaft_angle, _ANGLE_TOLERANCE, "°")
    _check_backlash(sheet, joint, pinion, wheel, "backlash at the toe")


def _rack_mesh(joint: RackMesh, pinion: Member, rack: Member, sheet: Sheet) -> None:
    from_back = -_ends_seen(pinion.place, rack.place)[:, 0]
    sheet.near(
        "mounting distance", worst_of(from_back, joint.mounting_distance), joint.mounting_distance, _AXIS_TOLERANCE
    )
    _check_engaged(sheet, "width that the teeth share", rack.place, pinion.place, joint.shared_width)
    _check_backlash(sheet, joint, pinion, rack)


def _toothed_guide(joint: ToothedGuide, punch: Member, die: Member, sheet: Sheet) -> None:
    _check_parallel(sheet, die.place, punch.place, 0.0)
    _check_engaged(sheet, "length in the die", die.place, punch.place, 2 * TOLERANCE)
    _check_backlash(sheet, joint, punch, die, "clearance, both sides")


def _belt_mesh(joint: BeltMesh, pulley: Member, belt: Member, sheet: Sheet) -> None:
    wrap = belt.nearest_to(pulley.place)
    _check_coaxial(sheet, pulley.place, wrap)
    _check_engaged(sheet, "width on the pulley", pulley.place, wrap, belt.feature.width)
    off = _off_the_grooves(pulley, belt)
    sheet.check("teeth, off the middles of their grooves by", off, "mm", most=_BELT_PHASE * belt.feature.belt.pitch)


def _off_the_grooves(pulley: Member, belt: Member) -> float:
    """From sections of both, where the belt's teeth cross the circle half way down the pulley's grooves."""
    face = pulley.feature
    loop = around_axis(pulley.measured.body, face.low + NEAR_THE_MIDDLE * (face.high - face.low), hole=False)
    if loop is None:
        raise GaugeError("the pulley has no teeth")
    grooves = Teeth(loop)
    z = NEAR_THE_MIDDLE * belt.feature.width
    inside = section(belt.measured.body, z, 5)[1].points
    points = in_plane(placed(belt.solid.seen_from(pulley.solid), in_space(inside, z)))
    following = np.roll(points, -1)
    here = np.abs(points) - grooves.middle
    there = np.abs(following) - grooves.middle
    crossings = points + (following - points) * here / (here - there)
    entering = crossings[(here > 0) & (there <= 0)]
    leaving = crossings[(here <= 0) & (there > 0)]
    if not len(entering):
        raise GaugeError("no tooth of the belt lies in a groove")
    # The loop may begin inside a tooth.
    middles = entering + (np.roll(leaving, -1) if here[0] <= 0 else leaving)
    pitch = tau / grooves.count
    # The teeth at both ends of the wrap are already leaving their grooves.
    return float(np.median(np.abs(wrapped(np.angle(middles) - grooves.phase - pitch / 2, pitch))) * grooves.middle)


def _parallel_axes(joint: ParallelAxes, first: Member, second: Member, sheet: Sheet) -> None:
    _check_parallel(sheet, first.place, second.place, joint.center_distance)


def _thread_pair(joint: ThreadPair, nut: Member, screw: Member, sheet: Sheet) -> None:
    _check_coaxial(sheet, nut.place, screw.place)
    _check_engaged(sheet, "length engaged", nut.place, screw.place, nut.place.high - nut.place.low)
    groove = nut.feature
    radius = pitch_radius(groove.ridge)
    female = flanks_of(groove, nut.measured.body.cloud, radius)
    male = flanks_of(groove, screw.measured.body.cloud.moved(screw.solid.seen_from(nut.solid)), radius)
    sheet.near("gap on the lower flank", wrapped(male.lower - female.lower, female.pitch), joint.play / 2, TOLERANCE)
    sheet.near("gap on the upper flank", wrapped(female.upper - male.upper, female.pitch), joint.play / 2, TOLERANCE)


def _cylindrical_fit(joint: CylindricalFit, hole: Member, shaft: Member, sheet: Sheet) -> None:
    bore = hole.nearest_to(shaft.place)
    _check_coaxial(sheet, bore, shaft.place)
    _check_engaged(sheet, "length engaged", bore, shaft.place, joint.engaged)
    # Solids are modelled at their nominal sizes, so a hole with a fit is as wide as its shaft.
    most = {"clearance": None, "loose": 2 * MOST_FLOAT, "guide": 2 * MOST_FLOAT}.get(joint.purpose, 2 * TOLERANCE)
    sheet.check("room in the hole", bore.diameter - shaft.place.diameter, "mm", least=-2 * TOLERANCE, most=most)


def _end_plane(member: Member, beside: Member) -> tuple[Array, Array]:
    """A point of an end face, and its normal out of the metal. Of a pattern of holes, the one `beside` the other part."""
    site = member.site
    assert isinstance(site, EndFace)
    outward = -1 if site.end == "low" else 1
    if not site.feature:
        z = member.measured.body.flats[0 if site.end == "low" else -1]
        return placed(member.frame, np.array([0, 0, z])), member.frame[:3, 2] * outward
    place = member.nearest_to(Located(beside.frame, 0.0, 0.0))
    # The floor of a hole faces into the hole, away from the end that it lies at.
    outward *= -1 if is_a_cut(member.feature) else 1
    return placed(place.frame, np.array([0, 0, place.ends.get(site.end, nan)])), place.frame[:3, 2] * outward


def _seated_face(joint: SeatedFace, first: Member, second: Member, sheet: Sheet) -> None:
    point, normal = _end_plane(first, second)
    other_point, other_normal = _end_plane(second, first)
    is_there = sheet.near("gap", float((other_point - point) @ normal), joint.gap, TOLERANCE)
    tilt = degrees(asin(min(float(np.linalg.norm(np.cross(normal, other_normal))), 1.0)))
    is_parallel = sheet.check("faces out of parallel by", tilt, "°", most=_ANGLE_TOLERANCE)
    if is_there and is_parallel and normal @ other_normal < 0 and joint.gap <= MOST_FLOAT:
        area = bearing_area(first.mesh, second.mesh, point, normal, joint.gap)
        sheet.check("area that bears", area, "mm²", least=_LEAST_BEARING_AREA)


def _key_corners(key: Member, slot: Located) -> Array:
    """The corners of the box around a key as it was found, in the frame of a seat or a keyway."""
    return local(slot.frame, placed(key.frame, box_corners(key.measured.body.box)))


def _check_between_walls(sheet: Sheet, corners: Array, slot: Located) -> None:
    sides = np.abs(corners[:, 1])
    sheet.check("key, off the walls by", float(np.abs(sides - slot.diameter / 2).max()), "mm", most=TOLERANCE)


def _key_in_seat(joint: KeyInSeat, seat: Member, key: Member, sheet: Sheet) -> None:
    corners = _key_corners(key, seat.place)
    _check_between_walls(sheet, corners, seat.place)
    sheet.check("key, off the floor by", float(np.abs(np.sort(corners[:, 0])[:4]).max()), "mm", most=TOLERANCE)
    off_ends = max(abs(corners[:, 2].min() - seat.place.low), abs(corners[:, 2].max() - seat.place.high))
    sheet.check("key, off the seat's ends by", float(off_ends), "mm", most=TOLERANCE)


def _key_in_keyway(joint: KeyInKeyway, keyway: Member, key: Member, sheet: Sheet) -> None:
    slot = keyway.place
    corners = _key_corners(key, slot)
    _check_between_walls(sheet, corners, slot)
    # The key's top must stand beyond the bore, and short of the keyway's floor.
    sheet.check("room over the key", -float(corners[:, 0].max()), "mm", least=-TOLERANCE, most=keyway.feature.depth)
    engaged = min(corners[:, 2].max(), slot.high) - max(corners[:, 2].min(), slot.low)
    sheet.check("length in the keyway", float(engaged), "mm", least=joint.engaged - TOLERANCE)


def _ring_in_groove(joint: RingInGroove, host: Member, ring: Member, sheet: Sheet) -> None:
    groove = host.nearest_to(ring.place)
    _check_coaxial(sheet, groove, ring.place)
    _check_engaged(sheet, "thickness in the groove", groove, ring.place, ring.place.high - ring.place.low)
    sheet.near(f"ring's {ring.site.feature}", ring.place.diameter, groove.diameter, 2 * TOLERANCE)


def _bolted_flange(joint: BoltedFlange, first: Member, second: Member, sheet: Sheet) -> None:
    in_line = sum(_off_axis(hole, second.nearest_to(hole)) <= TOLERANCE for hole in first.places)
    sheet.near("holes in line", in_line, joint.bolts, 0, "")


def _screw_in_thread(joint: ScrewInThread, base: Member, screw: Member, sheet: Sheet) -> None:
    hole = base.nearest_to(screw.place)
    _check_coaxial(sheet, hole, screw.place)
    most = base.feature.thread_depth + TOLERANCE
    sheet.check("length engaged", _shared_length(hole, screw.place), "mm", least=joint.engaged - TOLERANCE, most=most)


def _screw_head(joint: ScrewHead, flange: Member, screw: Member, sheet: Sheet) -> None:
    hole = flange.nearest_to(screw.place)
    _check_coaxial(sheet, hole, screw.place)
    mouth = _ends_seen(hole, screw.place)[:, 2].max()
    sheet.near("height over the flange", float(screw.place.low - mouth), joint.washer, TOLERANCE)


def _rolling_contact(joint: RollingContact, ring: Member, roller: Member, sheet: Sheet) -> None:
    _check_parallel(sheet, ring.place, roller.place, joint.center_distance)
    _check_engaged(sheet, "width that they share", ring.place, roller.place, joint.shared_width)


def _makers_bearings(joint: MakersBearings, unit: Member, shaft: Member, sheet: Sheet) -> None:
    _check_parallel(sheet, unit.place, shaft.place, 0.0)


JOINT_GAUGES: dict[type[Joint], Callable[[Any, Member, Member, Sheet], None]] = {
    GearMesh: _gear_mesh,
    CrossedMesh: _crossed_mesh,
    BevelMesh: _bevel_mesh,
    RackMesh: _rack_mesh,
    ToothedGuide: _toothed_guide,
    BeltMesh: _belt_mesh,
    ParallelAxes: _parallel_axes,
    ThreadPair: _thread_pair,
    CylindricalFit: _cylindrical_fit,
    SeatedFace: _seated_face,
    KeyInSeat: _key_in_seat,
    KeyInKeyway: _key_in_keyway,
    RingInGroove: _ring_in_groove,
    BoltedFlange: _bolted_flange,
    ScrewInThread: _screw_in_thread,
    ScrewHead: _screw_head,
    RollingContact: _rolling_contact,
    MakersBearings: _makers_bearings,
}


def measure_joint(
    joint: Joint, instances: Mapping[str, tuple[MeasuredPart, Array]], chord: float, sheet: Sheet, path: str
) -> None:
    """`instances` holds each instance that the file `path` has: its measured part, and its frame there."""
    sites = joint.first, joint.second
    first, second = (f"the {site.feature or 'end face'} of {site.instance}" for site in sites)
    sheet = sheet.concerning(*dict.fromkeys(site.instance for site in sites))
    with gauging(sheet.named(joint.title).about(f"the joint of {first} with {second} in {path}")) as page:
        for site in sites:
            if site.instance not in instances:
                raise GaugeError(f"{site.instance} is missing, or far too large")
        members = [Member(*instances[site.instance], site, chord) for site in sites]
        JOINT_GAUGES[type(joint)](joint, members[0], members[1], page)
