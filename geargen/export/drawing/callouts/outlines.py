"""What a drawing says of plates, pockets and bosses: the place of each straight side, and the radius of each round."""

from cmath import phase
from collections import defaultdict
from collections.abc import Iterator
from math import degrees, pi

import numpy as np

from geargen.export.drawing.callouts.subject import Subject
from geargen.export.drawing.needs import Leader, Level, Need, Note, Sight, Witness, box_of, cylinder_box
from geargen.export.drawing.paper.tokens import Label, Size, number
from geargen.export.drawing.traces import wall_of
from geargen.geometry.flats import axis_of
from geargen.geometry.frames import placed
from geargen.geometry.numeric import Array
from geargen.geometry.outline import Arc, Line, Outline, Segment, ends
from geargen.model.features.base import PlacedFeature
from geargen.model.features.plain import Boss, Plate, Pocket
from geargen.model.statement import Tie


def points_of(feature: PlacedFeature, points: Array | list[complex], z: float) -> Array:
    """Points of its own plane, at its height `z`, in the part's frame."""
    flat = np.asarray(points, complex).ravel()
    return placed(feature.place.frame, np.column_stack([flat.real, flat.imag, np.full(len(flat), z)]))


def _heading(segment: Segment, at: float) -> complex:
    step = complex(np.diff(segment.at(np.array([at - 1e-7, at + 1e-7])))[0])
    return step / abs(step)


def _is_upright(segment: Segment) -> bool:
    """It is a line along X or Y."""
    return isinstance(segment, Line) and abs((_heading(segment, 0.5) ** 2).imag) < 1e-7


def _are_tangent(before: Segment, after: Segment) -> bool:
    return abs(_heading(before, 1) - _heading(after, 0)) < 1e-4


def _with_neighbours(shape: Outline) -> Iterator[tuple[Segment, Segment, Segment]]:
    period = list(shape.period)
    return zip([period[-1], *period[:-1]], period, [*period[1:], period[0]], strict=True)


def _is_corner(before: Segment, arc: Segment, after: Segment) -> bool:
    """It rounds the corner between two upright lines, which place it."""
    is_quarter = isinstance(arc, Arc) and abs(abs(arc.end - arc.start) - pi / 2) < 1e-6
    return is_quarter and _is_upright(before) and _is_upright(after)


class _Outlines:
    """The needs of one feature's shapes, and of the `names` of others that have the same ones."""

    def __init__(self, feature: Plate | Pocket, names: tuple[str, ...], axis: int, subject: Subject) -> None:
        self.feature = feature
        self.names = names
        self.axis = axis
        self.subject = subject
        self.sight = Sight(along=axis)
        if isinstance(feature, Pocket):
            sign = int(np.sign(feature.place.frame[axis, 2]))
            has_floor = [
                bool(subject.face_at(axis, *self._end(z), facing))
                for z, facing in ((feature.low, sign), (feature.high, -sign))
            ]
            self.sight = Sight(along=axis, sign=sign * (has_floor[0] - has_floor[1]))

    def _box(self, points: Array | list[complex]) -> Array:
        return box_of(*(points_of(self.feature, points, z) for z in (self.feature.low, self.feature.high)))

    def _end(self, z: float) -> tuple[float, Array]:
        box = box_of(points_of(self.feature, np.concatenate([shape.points(8) for shape in self.feature.shapes]), z))
        return float(box[0, self.axis]), box

    def ends(self) -> list[Need]:
        levels = (self._end(z) for z in (self.feature.low, self.feature.high))
        return [
            need for level, box in levels for need in self.subject.faces(self.feature.name, self.axis, [level], box)
        ]

    def _point(self, point: complex, radius: Leader | None = None) -> list[Need]:
        """A corner, or the centre of the round that has that `radius`."""
        box = self._box([point])
        across = (axis for axis in range(3) if axis != self.axis)
        return [
            Level(
                features=self.names,
                axis=axis,
                witness=Witness(box[0, axis], box),
                sight=self.sight,
                is_centre=bool(radius),
                beside=radius,
            )
            for axis in across
        ]

    def _side(self, line: Line) -> tuple[int, Array]:
        """The axis that an upright line stands square to, and its box."""
        box = self._box([line.start, line.end])
        return min((axis for axis in range(3) if axis != self.axis), key=lambda axis: np.ptp(box[:, axis])), box

    def _radius(self, radius: float, arcs: list[Arc], ties: list[Tie]) -> Leader:
        shares = np.array([0.5, 0.3, 0.7])
        on_arcs = np.concatenate([arc.at(shares) for arc in arcs])
        outward = (on_arcs - np.repeat([arc.center for arc in arcs], len(shares))) / radius
        count = len({np.round(arc.center, 6) for arc in arcs})
        is_whole = sum(abs(arc.end - arc.start) for arc in arcs) > 1.2 * pi * count and not ties
        size = f"Ø{number(2 * radius)}" if is_whole else f"R{number(radius)}"
        count *= len(self.names)
        normals = points_of(self.feature, outward, 0) - points_of(self.feature, 0 * outward, 0)
        label = [[f"{count}x {size}" if count > 1 else size]]
        points = points_of(self.feature, on_arcs, self.feature.low)
        return Leader(
            features=self.names,
            label=label,
            points=points,
            normals=normals,
            sight=self.sight,
            ties=tuple(ties),
            is_radial=True,
        )

    def needs(self) -> list[Need]:
        needs: list[Need] = []
        arcs: dict[float, list[Arc]] = defaultdict(list)
        ties: dict[float, list[Tie]] = defaultdict(list)
        centres: list[Arc] = []
        for shape in self.feature.shapes:
            corners = [
                segment for before, segment, after in _with_neighbours(shape) if _is_corner(before, segment, after)
            ]
            for before, segment, after in _with_neighbours(shape):
                if isinstance(segment, Arc):
                    arcs[round(segment.radius, 6)].append(segment)
                    centres += [] if segment in corners else [segment]
                    continue
                assert isinstance(segment, Line)
                joints = (before, _are_tangent(before, segment)), (after, _are_tangent(segment, after))
                rounds = [
                    each for each, is_smooth in joints if is_smooth and isinstance(each, Arc) and each not in corners
                ]
                if not _is_upright(segment):
                    free = [end for end, (_, is_smooth) in zip(ends(segment), joints, strict=True) if not is_smooth]
                    needs += [need for end in free for need in self._point(end)]
                    continue
                axis, box = self._side(segment)
                if rounds:
                    ties[round(rounds[0].radius, 6)].append(
                        Tie(axis, self._box([rounds[0].center])[0, axis], box[0, axis])
                    )
                else:
                    needs += self.subject.faces(self.feature.name, axis, [box[0, axis]], box)
        leaders = {radius: self._radius(radius, same, ties[radius]) for radius, same in arcs.items()}
        needs += [need for arc in centres for need in self._point(arc.center, leaders[round(arc.radius, 6)])]
        return [*needs, *leaders.values()]


def _window(pocket: Plate | Pocket, subject: Subject) -> list[Need]:
    """A cut that runs out from a turned part's axis, at any angle."""
    outline = np.concatenate([shape.points(8) for shape in pocket.shapes])
    outward = pocket.place.frame[:3, 2]
    sideways = np.cross([0, 0, 1], outward)
    corners = points_of(pocket, outline, pocket.high)
    width = float(np.ptp(corners @ sideways))
    low, high = box_of(corners)[:, 2]
    radii = {number(segment.radius) for shape in pocket.shapes for segment in shape.period if isinstance(segment, Arc)}
    angle = number(round(degrees(phase(complex(*outward[:2]))), 6) % 360, 2)
    label = [[f"{pocket.name} at {angle}°, {number(width)} wide"], [f"corners R{radius}" for radius in sorted(radii)]]
    outer = float(np.abs(subject.form.box[:, :2]).max())
    along = np.sqrt(max((0.96 * outer) ** 2 - width**2 / 4, 0.0))
    points = np.array([along * outward + side * width / 2 * sideways for side in (1, -1)])
    normals = np.array([outward - side * sideways for side in (1, -1)]) / np.sqrt(2)
    ties = tuple(
        Tie(axis, 0.0, side * width / 2) for axis in (0, 1) for side in (1, -1) if abs(sideways[axis]) > 1 - 1e-9
    )
    sight = Sight(along=2, cut=(0.0, 0.0, (low + high) / 2))
    leader = Leader(
        features=(pocket.name,), label=label, points=points, normals=normals, sight=sight, ties=ties, is_seen=False
    )
    return [leader, *subject.faces(pocket.name, 2, (low, high))]


def extrusion(feature: Plate | Pocket, subject: Subject) -> list[Need]:
    """Of several with the same shapes, such as a row of lugs, the first gives the outline for all."""
    along = axis_of(feature.place.frame[:3, 2])
    if not along or (subject.form.is_turned and along[0] != 2):
        return _window(feature, subject)
    extruded = (each for each in subject.part.features if isinstance(each, type(feature)))
    alike = tuple(each.name for each in extruded if (each.shapes, each.place) == (feature.shapes, feature.place))
    outlines = _Outlines(feature, alike, along[0], subject)
    return outlines.ends() + (outlines.needs() if alike[0] == feature.name else [])


def boss(boss: Boss, subject: Subject) -> list[Need]:
    along = axis_of(boss.place.frame[:3, 2])
    walls = [wall for center in boss.centers if (wall := wall_of(subject.form, boss, center))]
    names = (boss.name,)
    if not along or not walls:
        return [Note(features=names, text=f"The {boss.name}, Ø{boss.diameter}, lies within the other metal.")]
    axis, sign = along
    radius = boss.diameter.nominal / 2
    centers = boss.points
    size = Size(boss.name, boss.diameter, "Ø")
    low, high = sorted(centers[0, axis] + sign * z for z in walls[0])
    sight = Sight(along=axis, sign=sign) if len(centers) > 1 else Sight()
    needs: list[Need] = []
    if len(centers) > 1:
        outward = np.exp(1j * np.radians(np.arange(15, 360, 30)))
        points = np.concatenate([points_of(boss, center + radius * outward, boss.high) for center in boss.centers])
        normals = np.tile(points_of(boss, outward, 0) - points_of(boss, 0 * outward, 0), (len(centers), 1))
        label: Label = [[f"{len(centers)}x {boss.name}", size]]
        needs.append(Leader(features=names, label=label, points=points, normals=normals, sight=sight, is_radial=True))
    else:
        needs += subject.cylinder(boss.name, [size], radius, (low, high), is_hole=False, center=centers[0], axis=axis)
    is_exact = bool(subject.specification.of(boss.name).tolerance)
    for center in centers:
        on_axis = cylinder_box(axis, center, 0.0, low, high)
        for other in (other for other in range(3) if other != axis):
            seen = sight if len(centers) > 1 else Sight(across=other)
            witness = Witness(center[other], on_axis)
            needs.append(
                Level(features=names, axis=other, witness=witness, sight=seen, is_centre=True, is_exact=is_exact)
            )
        for level in (center[axis] + sign * z for z in (boss.low, boss.high)):
            needs += subject.faces(boss.name, axis, [level], cylinder_box(axis, center, radius, level, level))
    return needs
