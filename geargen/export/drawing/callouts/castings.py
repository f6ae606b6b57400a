"""What a drawing says of cored pockets: their walls, the ribs between them, and their rounds."""

from collections import Counter, defaultdict
from math import degrees

import numpy as np

from geargen.export.drawing.callouts.outlines import points_of
from geargen.export.drawing.callouts.subject import Subject
from geargen.export.drawing.needs import Level, Listing, Need, Note, Sight, Span, Witness, box_of
from geargen.export.drawing.paper.tables import Table
from geargen.export.drawing.paper.tokens import Label, Size, number
from geargen.geometry.flats import AXIS_NAMES
from geargen.geometry.numeric import Array
from geargen.geometry.outline import Arc, Line
from geargen.model.dimension import Dimension
from geargen.model.features.cast import CoredPocket
from geargen.model.statement import Tie

# The tolerance grade of ISO 8062-3 that iron reaches in sand moulds, in short series.
_CASTING_GRADE = "DCTG 12"


def _walls(pocket: CoredPocket, axis: int) -> dict[tuple[float, int], list[Array]]:
    """The boxes of its straight walls along one axis, by their level and by the side on which the metal lies."""
    walls = defaultdict(list)
    for line in (each for plan in pocket.plans for loop in plan for each in loop.period if isinstance(each, Line)):
        box = box_of(points_of(pocket, [line.start, line.end], pocket.high))
        if np.ptp(box[:, axis]) < 1e-6:
            # The pocket lies to the left of every edge.
            to_metal = np.diff(points_of(pocket, [0j, -1j * (line.end - line.start)], 0), axis=0)[0, axis]
            walls[round(box[0, axis], 4) + 0.0, int(np.sign(to_metal))].append(box)
    return walls


def _ribs_and_walls(pocket: CoredPocket, axis: int, sight: Sight, subject: Subject) -> list[Need]:
    """Two walls that stand back to back are a rib: one is placed, and the thickness gives the other."""
    walls = _walls(pocket, axis)
    names = (pocket.name,)
    other = 1 - axis
    needs: list[Need] = []
    given = set()
    for (level, to_metal), boxes in sorted(walls.items()):
        if level not in given:
            needs.append(Level(features=names, axis=axis, witness=Witness(level, box_of(*boxes)), sight=sight))
        given.add(level)
        backs = [
            (far - level, max(near[0, other], box[0, other]) - min(near[1, other], box[1, other]), far, near, box)
            for (far, side), of_far in walls.items()
            for near in boxes
            for box in of_far
            if to_metal > 0 > side and far > level and far not in given
        ]
        beside = [back for back in backs if -back[1] > 0.3 * back[0]]
        if beside:
            thickness, _, far, near, box = min(beside, key=lambda back: back[:2])
            label: Label = [[Size("rib", Dimension(thickness)), "rib"]]
            pair = Witness(level, near), Witness(far, box)
            needs.append(
                Span(
                    features=names,
                    axis=axis,
                    ends=pair,
                    label=label,
                    sight=sight,
                    ties=(Tie(axis, level, far),),
                    may_lie_inside=True,
                )
            )
            given.add(far)
    return needs


def _plus_minus(values: set[float]) -> str:
    return f"±{number(max(values))}" if len(values) > 1 else number(min(values))


def _rounds_table(pocket: CoredPocket, arcs: list[Arc], subject: Subject) -> Listing:
    """Rounds that mirror each other share a row."""
    origin = np.array(subject.specification.origin)
    mirrored: dict[tuple[float, ...], set[tuple[float, ...]]] = defaultdict(set)
    for arc in arcs:
        x, y, _ = (points_of(pocket, [arc.center], 0)[0] - origin).round(3) + 0.0
        mirrored[round(arc.radius, 3), abs(x), abs(y)].add((x, y))
    rows = []
    for (radius, *_), places in sorted(mirrored.items(), reverse=True):
        along = [{place[axis] for place in places} for axis in (0, 1)]
        is_full = len(places) == len(along[0]) * len(along[1])
        each = [along] if is_full else [[{x}, {y}] for x, y in sorted(places)]
        rows += [[f"R{number(radius)}", _plus_minus(x), _plus_minus(y)] for x, y in each]
    table = Table("Rounds in the pockets' walls", rows, ["Radius", *(f"Centre {name}" for name in AXIS_NAMES[:2])])
    return Listing(features=(pocket.name,), table=table)


def cored_pocket(pocket: CoredPocket, subject: Subject) -> list[Need]:
    sight = Sight(along=2, sign=int(np.sign(pocket.place.frame[2, 2])))
    arcs = [each for plan in pocket.plans for loop in plan for each in loop.period if isinstance(each, Arc)]
    corner = Counter(round(arc.radius, 6) for arc in arcs if arc.end > arc.start).most_common(1)[0][0]
    others = [arc for arc in arcs if arc.end < arc.start or abs(arc.radius - corner) > 1e-5]
    text = (
        f"The {len(pocket.plans)} pockets stay as cast, to ISO 8062-3 {_CASTING_GRADE}. Their sizes hold at half depth. "
        f"Draft {number(degrees(pocket.draft), 2)}°, corners R{number(corner)}, and R{number(pocket.floor_radius)} at the floor."
    )
    floor = box_of(points_of(pocket, np.concatenate([plan[0].points(2) for plan in pocket.plans]), pocket.low))
    return [
        Note(features=(pocket.name,), text=text),
        *subject.faces(pocket.name, 2, [floor[0, 2]], floor),
        *(need for axis in (0, 1) for need in _ribs_and_walls(pocket, axis, sight, subject)),
        *([_rounds_table(pocket, others, subject)] if others else []),
    ]
