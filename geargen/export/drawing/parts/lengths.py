"""What each place is measured from, so that it is given once.

Along a turned part, the faces that other parts lie on are dimensioned to each other, and the rest from an end.
On any other part, every place is an ordinate from the datums.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from geargen.export.drawing.callouts.subject import Subject
from geargen.export.drawing.needs import Detail, Level, Need, Sight, Span
from geargen.export.drawing.paper.tokens import Size
from geargen.geometry.flats import SAME_LEVEL, Flat, flats_at
from geargen.model.dimension import Dimension
from geargen.model.statement import Tie
from geargen.model.tolerancing.demands import seat_length, seat_tolerance


class _Chains:
    """Which levels along one axis already follow from each other."""

    def __init__(self, ties: Iterable[Tie]) -> None:
        self._groups: list[list[float]] = []
        for tie in ties:
            self.tie(tie.first, tie.second)

    def _group(self, level: float) -> list[float]:
        for group in self._groups:
            if any(abs(level - each) < SAME_LEVEL for each in group):
                return group
        self._groups.append([level])
        return self._groups[-1]

    def are_tied(self, first: float, second: float) -> bool:
        return self._group(first) is self._group(second)

    def tie(self, first: float, second: float) -> None:
        if not self.are_tied(first, second):
            other = self._group(second)
            self._group(first).extend(other)
            self._groups = [group for group in self._groups if group is not other]


def _merged(levels: Sequence[Level]) -> list[Level]:
    """One for each place. A face stands for whatever else lies at its level."""
    found: list[Level] = []
    for level in sorted(levels, key=lambda level: (level.witness.level, not level.witness.is_edge)):
        if found and abs(found[-1].witness.level - level.witness.level) < SAME_LEVEL:
            first, second = sorted((found[-1], level), key=lambda each: not each.witness.is_edge)
            found[-1] = replace(first, features=tuple(dict.fromkeys(first.features + second.features)))
        else:
            found.append(level)
    return found


class _AlongTheAxis:
    def __init__(self, subject: Subject, levels: Sequence[Level], ties: Iterable[Tie]) -> None:
        self.subject = subject
        self.levels = _merged(levels)
        self.chains = _Chains(ties)
        self.spans: list[Need] = []

    def _at(self, level: float) -> Level:
        return min(self.levels, key=lambda each: abs(each.witness.level - level))

    def _join(self, first: Level, second: Level, size: Dimension | None = None, *, if_new: bool = True) -> None:
        low, high = sorted((first, second), key=lambda each: each.witness.level)
        ends = low.witness.level, high.witness.level
        is_known = self.chains.are_tied(*ends)
        if low is high or (is_known and if_new):
            return
        self.chains.tie(*ends)
        name = f"length from {self.subject.place_of(2, ends[0])} to {self.subject.place_of(2, ends[1])}"
        label = [[Size(name, size or Dimension(ends[1] - ends[0]), is_auxiliary=is_known)]]
        features = tuple(dict.fromkeys(low.features + high.features))
        ties = () if is_known else (Tie(2, *ends),)
        self.spans.append(
            Span(
                features=features,
                axis=2,
                ends=(low.witness, high.witness),
                label=label,
                ties=ties,
                sight=Sight(across=2),
                is_above=low.is_above or high.is_above,
            )
        )

    def _between_seats(self) -> None:
        """Each is joined to the nearest that looks the other way, since it is those two that a part lies between."""
        seats = [
            seat
            for seat in self.subject.specification.seats
            if abs(self._at(seat.level).witness.level - seat.level) < SAME_LEVEL
        ]

        def order(pair: tuple[Flat, Flat]) -> tuple[bool, float]:
            return pair[0].facing == pair[1].facing, abs(pair[0].level - pair[1].level)

        pairs = [(first, second) for first in seats for second in seats if first.level < second.level]
        # A ring's flank belongs to the shoulder that it holds a part against: the next seat that faces it.
        facing = [
            pair
            for pair in pairs
            if pair[0].facing > 0 > pair[1].facing
            and not any(pair[0].level < seat.level < pair[1].level for seat in seats)
        ]
        for first, second in [*facing, *sorted(pairs, key=order)]:
            self._join(self._at(first.level), self._at(second.level), seat_length(first, second))

    def _from_an_end(self, level: Level, ends: tuple[Level, Level]) -> Level:
        """A face in a bore is measured from the end that it looks to, and any other from the first end."""
        flats = flats_at(self.subject.form.flats, 2, level.witness.level)
        radii = self.subject.form.flats[flats[0]][..., :2] @ [1, 1j] if flats else None
        is_inner = radii is not None and any(
            abs(abs(radii).max() - step.feature.diameter.nominal / 2) < 1e-2
            for stack in self.subject.stacks
            for step in stack.steps
        )
        return ends[1] if is_inner and flats[0].facing > 0 else ends[0]

    def needs(self) -> list[Need]:
        faces = [level for level in self.levels if level.witness.is_edge]
        if not faces:
            return []
        ends = faces[0], faces[-1]
        self._between_seats()
        if not any(
            isinstance(span, Span)
            and (span.ends[0].level, span.ends[1].level) == (ends[0].witness.level, ends[1].witness.level)
            for span in self.spans
        ):
            self._join(*ends, if_new=False)
        for seat in self.subject.specification.seats[:1]:
            self._join(min(ends, key=lambda end: abs(end.witness.level - seat.level)), self._at(seat.level))
        for level in (level for level in self.levels if not level.is_local):
            self._join(self._from_an_end(level, ends), level)
        nearby = [(face, level) for level in self.levels if level.is_local for face in faces if not face.is_local]
        for face, level in sorted(nearby, key=lambda pair: abs(pair[0].witness.level - pair[1].witness.level)):
            self._join(face, level)
        return self.spans


def _ordinate(level: Level, subject: Subject) -> Level:
    """With its label: a seat has limits, and the place of a toleranced hole is exact."""
    axis = level.axis
    origin = subject.specification.origin[axis]
    at = level.witness.level
    seats = subject.specification.seats
    size = Dimension(at - origin)
    own = flats_at(seats, axis, at) if not level.is_centre else []
    if own and abs(at - origin) > SAME_LEVEL:
        base = flats_at(seats[:1], axis, origin)
        half = seat_tolerance(abs(at - origin)) / 2
        lower, upper = seat_length(base[0], own[0]).deviations if base else (-half, half)
        size = Dimension(at - origin, limits=(lower, upper) if at > origin else (-upper, -lower))
    name = f"face at {subject.place_of(axis, at)}"
    is_exact = level.is_exact and abs(at - origin) > SAME_LEVEL
    return replace(level, label=[[Size(name, size, is_exact=is_exact)]], ties=(Tie(axis, origin, at),))


def _from_its_shoulder(flank: Level, levels: Sequence[Level], subject: Subject) -> Span | None:
    """A ring's flank is measured from the seat that faces it, since a bearing lies between the two."""
    seats = subject.specification.seats
    for own in flats_at(seats, flank.axis, flank.witness.level):
        ahead = [
            seat
            for seat in seats
            if (seat.axis, seat.facing) == (own.axis, -own.facing) and (seat.level - own.level) * own.facing > 0
        ]
        for seat in sorted(ahead, key=lambda seat: abs(seat.level - own.level))[:1]:
            face = next(
                each for each in levels if each.axis == own.axis and abs(each.witness.level - seat.level) < SAME_LEVEL
            )
            label = [[Size(f"{flank.features[0]}, from its shoulder", seat_length(own, seat))]]
            ties = (Tie(own.axis, seat.level, own.level),)
            ends = face.witness, flank.witness
            return Span(
                features=flank.features,
                axis=own.axis,
                ends=ends,
                label=label,
                ties=ties,
                sight=flank.sight,
                may_lie_inside=True,
            )
    return None


def with_lengths(needs: Sequence[Need], subject: Subject) -> list[Need]:
    """Each level has become a span, or an ordinate with its label."""
    levels = [need for need in needs if isinstance(need, Level)]
    others = [need for need in needs if not isinstance(need, Level)]
    if subject.form.is_turned:
        ties = (tie for need in others if isinstance(need, Span | Detail) for tie in need.ties if tie.axis == 2)
        others += _AlongTheAxis(subject, [level for level in levels if level.axis == 2], ties).needs()
        levels = [level for level in levels if level.axis != 2]
    for level in [level for level in levels if level.is_local]:
        if span := _from_its_shoulder(level, levels, subject):
            others.append(span)
            levels.remove(level)
    for axis in range(3):
        of_axis = [level for level in levels if level.axis == axis]
        # A centre is given in the view that shows its hole, and a face only once.
        kept = [
            *_merged([level for level in of_axis if not level.is_centre]),
            *(level for level in of_axis if level.is_centre),
        ]
        others += [_ordinate(level, subject) for level in kept]
    return others
