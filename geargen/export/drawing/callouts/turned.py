"""What a drawing says of the features on a turned part's axis, and of the keyways and key seats in them."""

from math import atan, degrees, sqrt

import numpy as np

from geargen.export.drawing.callouts.subject import Subject
from geargen.export.drawing.needs import (
    Leader,
    Level,
    Line,
    Need,
    Sight,
    Span,
    Witness,
    around,
    box_of,
    cylinder_box,
    rim_leader,
    unit,
)
from geargen.export.drawing.paper.tokens import Frame, Label, Roughness, Size, Token, demand_rows, number
from geargen.export.drawing.pictures import Trace
from geargen.geometry.outline import Arc, ends
from geargen.geometry.outline import Line as Straight
from geargen.model.dimension import Dimension
from geargen.model.features.plain import Recess, Revolution
from geargen.model.features.turned import Bore, Chamfer, Fillet, Journal, KeySeat, Keyway
from geargen.model.statement import Tie
from geargen.reading.units import minutes_and_seconds

_FROM_THE_END = Sight(along=2)


def _boundary(journal: Journal, subject: Subject) -> list[Need]:
    """Where one fit ends and another begins on the same diameter, a thin line stands in for a shoulder."""
    radius = journal.diameter.nominal / 2
    journals = (each for each in subject.part.features if isinstance(each, Journal))
    following = [each.diameter for each in journals if abs(each.low - journal.high) < 1e-6]
    if not following or following[0].nominal != journal.diameter.nominal or following[0] == journal.diameter:
        return []
    box = cylinder_box(2, np.zeros(3), radius, journal.high, journal.high)
    return [
        Level(features=(journal.name,), axis=2, witness=Witness(journal.high, box), sight=Sight(across=2)),
        Line(features=(), points=box, trace=Trace("thin", box), sight=Sight(across=2)),
    ]


def journal(journal: Journal, subject: Subject) -> list[Need]:
    radius = journal.diameter.nominal / 2
    size = Size(journal.name, journal.diameter, "Ø")
    needs = subject.cylinder(journal.name, [size], radius, (journal.low, journal.high), is_hole=False)
    return needs + subject.faces(journal.name, 2, (journal.low, journal.high)) + _boundary(journal, subject)


def _across(
    name: str,
    axis: int,
    ends: tuple[float, float],
    reaches: tuple[tuple[float, float], ...],
    label: Label,
    sight: Sight,
    datum: str = "",
) -> Span:
    """In a view along Z. `reaches` are where its two ends lie on the other axis."""
    first, second = (
        Witness(level, box_of(*(level * unit(axis) + each * unit(1 - axis) for each in reach)))
        for level, reach in zip(ends, reaches, strict=True)
    )
    ties = Tie(axis, *ends), *(Tie(axis, 0.0, end) for end in ends)
    return Span(
        features=(name,),
        axis=axis,
        ends=(first, second),
        label=label,
        sight=sight,
        ties=ties,
        datum=datum,
    )


def bore(bore: Bore, subject: Subject) -> list[Need]:
    """One that is not round all the way is dimensioned from its end, where that shows."""
    radius = bore.diameter.nominal / 2
    faces = subject.faces(bore.name, 2, (bore.low, bore.high))
    is_keyed = any(isinstance(each, Keyway) for each in subject.part.features)
    if bore.shape == "round" and not is_keyed:
        size = Size(bore.name, bore.diameter, "Ø")
        return subject.cylinder(bore.name, [size], radius, (bore.low, bore.high), is_hole=True) + faces
    demand = subject.specification.of(bore.name)
    extras = [token for row in demand_rows(bore.name, demand, with_datum=False) for token in row]
    span = -radius, radius
    if bore.shape == "hex":
        label: Label = [[Size(f"{bore.name}, across flats", bore.diameter), "across flats", *extras]]
        side = -radius / sqrt(3), radius / sqrt(3)
        return [_across(bore.name, 0, span, (side, side), label, _FROM_THE_END, demand.datum), *faces]
    label = [[Size(bore.name, bore.diameter, "Ø"), *extras]]
    needs: list[Need] = [_across(bore.name, 1, span, ((0, 0), (0, 0)), label, _FROM_THE_END, demand.datum), *faces]
    if bore.shape == "d":
        flat = bore.across_flat - radius
        half = sqrt(radius**2 - flat**2)
        label = [[Size(f"{bore.name}, across the flat", list(bore.dimensions.values())[1])]]
        needs.append(_across(bore.name, 0, (-radius, flat), ((0, 0), (-half, half)), label, _FROM_THE_END))
    return needs


def _width_label(name: str, width: Dimension, subject: Subject) -> Label:
    """A symmetry belongs to the dimension of the width."""
    tolerance = subject.specification.of(name).tolerance
    row: list[Token] = [Size(f"{name}, width", width)]
    return [[*row, Frame(name, tolerance)] if tolerance else row]


def _flank_leader(name: str, key: str, point: tuple[float, float], sight: Sight, subject: Subject) -> Leader:
    x, half = point
    roughness = subject.specification.of(name).roughness
    label: Label = [[f"for key {key}"], ["flanks", Roughness(roughness)] if roughness else []]
    points = np.array([(x, half, 0), (x, -half, 0), (x, half, 0), (x, -half, 0)])
    normals = np.array([(0, -1, 0), (0, 1, 0), (0, 1, 0), (0, -1, 0)])
    return Leader(features=(name,), label=label, points=points, normals=normals, sight=sight, is_seen=False)


def keyway(keyway: Keyway, subject: Subject) -> list[Need]:
    width, across = keyway.dimensions.values()
    radius = keyway.bore / 2
    half = width.nominal / 2
    floor = radius + keyway.depth
    flank = sqrt(radius**2 - half**2), floor
    depth = [[Size(f"{keyway.name}, across the bore", across)]]
    return [
        _across(
            keyway.name, 1, (-half, half), (flank, flank), _width_label(keyway.name, width, subject), _FROM_THE_END
        ),
        _across(keyway.name, 0, (-radius, floor), ((0, 0), (-half, half)), depth, _FROM_THE_END),
        _flank_leader(keyway.name, keyway.key, (sum(flank) / 2, half), _FROM_THE_END, subject),
    ]


def key_seat(seat: KeySeat, subject: Subject) -> list[Need]:
    """Its length and its place are given along the shaft, and the rest in a section across it."""
    width, depth, length = seat.dimensions.values()
    radius = seat.shaft / 2
    half = width.nominal / 2
    floor = radius - seat.depth
    flank = floor, sqrt(radius**2 - half**2)
    across = Sight(along=2, cut=(0.0, 0.0, seat.middle))
    low, high = (seat.middle + side * seat.length / 2 for side in (-1, 1))
    first, last = (Witness(z, box_of((floor, 0, z), (radius, 0, z))) for z in (low, high))
    names = (seat.name,)
    label = [[Size(f"{seat.name}, length", length)]]
    along = Sight(across=2)
    return [
        Span(
            features=names,
            axis=2,
            ends=(first, last),
            label=label,
            ties=(Tie(2, low, high),),
            sight=along,
            is_above=True,
        ),
        *(
            Level(features=names, axis=2, witness=each, sight=along, is_local=True, is_above=True)
            for each in (first, last)
        ),
        _across(seat.name, 1, (-half, half), (flank, flank), _width_label(seat.name, width, subject), across),
        _across(seat.name, 0, (floor, radius), ((-half, half), (0, 0)), [[Size(f"{seat.name}, depth", depth)]], across),
        _flank_leader(seat.name, seat.key, (sum(flank) / 2, half), across, subject),
    ]


def fillet(fillet: Fillet, subject: Subject) -> list[Need]:
    middle = complex(fillet.arc.at(np.array(0.5)))
    return [rim_leader((fillet.name,), [[f"R{number(fillet.radius)}"]], middle, complex(1, fillet.direction))]


def chamfer(chamfer: Chamfer, subject: Subject) -> list[Need]:
    outward = -1 if chamfer.is_inside else 1
    middle = chamfer.corner + complex(-outward, chamfer.direction) * chamfer.size / 2
    return [
        rim_leader((chamfer.name,), [[f"{number(chamfer.size)} x 45°"]], middle, complex(outward, -chamfer.direction))
    ]


def _is_given_by_another(feature: Revolution | Recess, radius: float, subject: Subject) -> bool:
    """A bore or a journal has that diameter, or an earlier recess does."""
    features = subject.part.features
    for other in features:
        if isinstance(other, Journal | Bore) and abs(other.diameter.nominal - 2 * radius) < 1e-6:
            return True
    earlier = (each for each in features[: features.index(feature)] if isinstance(each, Recess))
    return any(np.isclose(other.section.points(1).real, radius).any() for other in earlier)


def _taper(feature: Revolution | Recess, start: complex, end: complex, subject: Subject) -> Need:
    """A cone, from its start to where it leaves the part."""
    low, high = np.clip(sorted((start.imag, end.imag)), *subject.form.box[:, 2])
    slope = (end.real - start.real) / (end.imag - start.imag)
    middle = start + complex(slope, 1) * ((low + high) / 2 - start.imag)
    label = f"{feature.name} {number(high - low)} long, {minutes_and_seconds(degrees(atan(abs(slope))))} a side"
    return rim_leader((feature.name,), [[label]], middle, complex(-1 if isinstance(feature, Recess) else 1, 0.5))


def turned_form(feature: Revolution | Recess, subject: Subject) -> list[Need]:
    """Each straight wall has its diameter, each flat its level, each cone its angle, and each round its radius."""
    needs: list[Need] = []
    names = (feature.name,)
    is_cut = isinstance(feature, Recess)
    for segment in feature.section.period:
        start, end = ends(segment)
        heights = np.clip(sorted((start.imag, end.imag)), *subject.form.box[:, 2])
        if isinstance(segment, Arc):
            middle = complex(segment.at(np.array(0.5)))
            inward = (segment.center - middle) * (1 if is_cut else -1)
            needs.append(rim_leader(names, [[f"R{number(segment.radius)}"]], middle, inward))
            box = box_of(middle.real * around(2) + middle.imag * unit(2))
            needs.append(Level(features=names, axis=2, witness=Witness(middle.imag, box), sight=Sight(across=2)))
        elif isinstance(segment, Straight) and abs(start.imag - end.imag) < 1e-9:
            radius = max(start.real, end.real)
            needs += subject.faces(
                feature.name, 2, [start.imag], cylinder_box(2, np.zeros(3), radius, start.imag, start.imag)
            )
        elif abs(start.real - end.real) > 1e-9:
            needs.append(_taper(feature, start, end, subject))
        elif start.real > 0 and not _is_given_by_another(feature, start.real, subject):
            size = Size(feature.name, Dimension(2 * start.real), "Ø")
            needs += subject.cylinder(feature.name, [size], start.real, (heights[0], heights[1]), is_hole=is_cut)
    return needs
