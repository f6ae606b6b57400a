"""The sheets of one part."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from geargen.export.drawing.annotated import Annotated
from geargen.export.drawing.callouts.by_type import needs_of
from geargen.export.drawing.callouts.subject import Subject
from geargen.export.drawing.letters import letters
from geargen.export.drawing.needs import (
    Detail,
    Diameter,
    Leader,
    Level,
    Line,
    Listing,
    Need,
    Note,
    Profile,
    Span,
    View,
    Witness,
    around,
    unit,
)
from geargen.export.drawing.paper.marks import Block
from geargen.export.drawing.paper.measures import crossings_in
from geargen.export.drawing.paper.sheets import SCALES, TITLE_WIDTH, Item, Page, Title, packed, pages_of, scale_text
from geargen.export.drawing.paper.tables import notes_block, table_blocks
from geargen.export.drawing.paper.tokens import Characteristic, Numbers, Row, Size, number, text_of
from geargen.export.drawing.parts.lengths import with_lengths
from geargen.export.drawing.parts.notes import general_notes
from geargen.export.drawing.parts.projection import projected
from geargen.export.drawing.parts.views import Views, as_span
from geargen.export.drawing.pictures import Picture, disc
from geargen.geometry.flats import AXIS_NAMES, SAME_LEVEL
from geargen.model.dimension import Dimension
from geargen.model.features.turned import Keyway
from geargen.model.statement import Statement

# In mm of paper: the least length of a part, what each thing that is said of it adds, and the most that it may ask.
_LEAST_LENGTH = 34.0
_PER_NEED = 2.7
_MOST_LENGTH = 115.0
# A slender part is drawn at least this thick, and a hole this wide, unless that asks for more than the last length.
_LEAST_BREADTH = 10.0
_LEAST_HOLE = 1.0
_LONGEST_BAR = 160.0
# The least width of a detail view and of a profile, and the tallest table.
_DETAIL = 26.0
_PROFILE = 36.0
_TALLEST_TABLE = 230.0
# How many larger scales are tried, and the share of a sheet's width past which a part is not enlarged.
_MORE_SCALES = 2
_FILLED = 0.55


@dataclass(frozen=True)
class PartDrawing:
    """`statements` are all that stands on its pages, and `characteristics` the toleranced sizes by their numbers."""

    pages: Sequence[Page]
    statements: Sequence[Statement]
    characteristics: dict[int, Characteristic]
    # How many dimensions found no room on a view, and stand among the notes.
    crowded: int = 0

    @property
    def paper(self) -> float:
        """The area of its sheets."""
        return sum(page.size.real * page.size.imag for page in self.pages)

    @property
    def faults(self) -> tuple[int, int]:
        """The dimensions among its notes, and the crossings of its dimension lines."""
        return self.crowded, sum(crossings_in(page.marks) for page in self.pages)


def _scale_for(size: float, wanted: float) -> float:
    """The smallest that makes `size` at least `wanted` mm long."""
    return next((scale for scale in reversed(SCALES) if scale * size >= wanted), SCALES[0])


def _in_words(need: Need) -> Row:
    """For the notes, where it found no room."""
    places = [f"{AXIS_NAMES[tie.axis]} = {number(tie.first)} to {number(tie.second)}" for tie in need.ties[:1]]
    return [f"{', '.join([*need.features[:2], *places]) or 'face'}:", *(token for row in need.label for token in row)]


class _Layout:
    """All views and tables of a part, at one scale."""

    def __init__(self, views: Views, chosen: dict[View, list[Need]], scale: float, is_first_angle: bool) -> None:
        self.views = views
        self.subject = views.subject
        self.scale = scale
        self.numbers = Numbers()
        self.letters = letters(self.subject.specification.datums)
        self.statements: list[Statement] = []
        self.left_out: list[Need] = []
        self.details: list[Block] = []
        self._detail_letters: dict[str, tuple[str, str]] = {}
        self._captions: dict[View, tuple[str, str]] = {}
        drawn = {view: self._view(view, needs) for view, needs in chosen.items()}
        self._name_sections(drawn)
        self.items = projected(views, {view: each.block for view, each in drawn.items()}, is_first_angle)

    def _annotate(self, sheet: Annotated, view: View, needs: Sequence[Need]) -> None:
        """Lengths lie below a turned part. On any other the ordinates do, and the lengths on the other sides."""
        is_turned = self.subject.form.is_turned
        for line in (need for need in needs if isinstance(need, Line)):
            sheet.line(line)
        levels = [need for need in needs if isinstance(need, Level)]
        spans = [
            as_span(need, view) if isinstance(need, Diameter) else need
            for need in needs
            if isinstance(need, Span | Diameter)
        ]
        for axis in {level.axis for level in levels}:
            if plain := self._as_spans([level for level in levels if level.axis == axis]):
                spans += plain
                levels = [level for level in levels if level.axis != axis]
        if levels:
            sheet.ordinates(levels, self.subject.specification.origin)

        def side(span: Span) -> int:
            is_level = bool(sheet.picture.direction(span.axis).real)
            if span.may_lie_inside or (is_turned and view.axis == 2):
                return 0
            return 1 if span.is_above or (is_level and not is_turned) else -1

        sheet.spans([(span, side(span)) for span in spans])
        sheet.leaders([need for need in needs if isinstance(need, Leader)])
        self.left_out += sheet.left_out
        self.statements += [Statement(need.features, text_of(need.label), need.ties) for need in needs if need.label]

    def _as_spans(self, levels: Sequence[Level]) -> list[Span]:
        """A thickness or two are plain dimensions from the datum's face."""
        origin = self.subject.specification.origin[levels[0].axis]
        base = [level for level in levels if abs(level.witness.level - origin) < SAME_LEVEL]
        others = [level for level in levels if level not in base]
        if not base or not 0 < len(others) <= 2 or not all(level.witness.is_edge for level in levels):
            return []
        spans = []
        for level in others:
            size = level.label[0][0]
            assert isinstance(size, Size)
            lower, upper = size.size.limits or (0.0, 0.0)
            if size.size.nominal < 0:
                size = replace(size, size=Dimension(-size.size.nominal, limits=size.size.limits and (-upper, -lower)))
            ends = base[0].witness, level.witness
            spans.append(Span(features=level.features, axis=level.axis, ends=ends, label=[[size]], ties=level.ties))
        return spans

    def _overall(self, view: View, needs: Sequence[Need]) -> list[Need]:
        """The sizes of the stock, in brackets, where the ordinates do not start at an edge."""
        box = self.subject.form.box
        origin = self.subject.specification.origin
        found: list[Need] = []
        for axis in sorted({need.axis for need in needs if isinstance(need, Level)}):
            faces = [self.subject.face_at(axis, level, box) for level in box[:, axis]]
            if (
                view == self.views.front
                and faces[0]
                and faces[1]
                and np.abs(box[:, axis] - origin[axis]).min() > SAME_LEVEL
            ):
                ends: tuple[Witness, Witness] = faces[0], faces[1]
                size = Size("", Dimension(float(np.ptp(box[:, axis]))), is_auxiliary=True)
                found.append(Span(features=(), axis=axis, ends=ends, label=[[size]]))
        return found

    def _enlarged(self, picture: Picture, scale: float, needs: Sequence[Need]) -> tuple[Annotated, str]:
        sheet = Annotated(picture, scale, self.numbers)
        sheet.spans([(need, 0) for need in needs if isinstance(need, Span)])
        sheet.leaders([need for need in needs if isinstance(need, Leader)])
        self.left_out += sheet.left_out
        return sheet, "; ".join(text_of(need.label) for need in needs)

    def _detail(self, detail: Detail, view: View) -> tuple[complex, str]:
        """Where it lies in its view, and its letter. The first of its form gets the enlarged view, which is a section."""
        parent = self.views.picture(view._replace(cut=float(detail.center[view.axis])) if view.cut is None else view)
        sides = [side for side in around(detail.axis) if abs(parent.frame[2, :3] @ side) < 0.5]
        outward = max(sides, key=lambda side: (parent.frame[1, :3] - 0.1 * parent.frame[0, :3]) @ side)
        center = complex(parent.flat(detail.center + detail.radius * outward))
        if detail.form not in self._detail_letters:
            letter = next(self.letters)
            scale = max(_scale_for(2 * detail.reach, _DETAIL), _scale_for(1, 2 * self.scale))
            sheet, text = self._enlarged(parent.cropped(disc(center, detail.reach)), scale, detail.inner(outward))
            sheet.caption(f"{letter} ({scale_text(scale)})")
            self.details.append(sheet.block)
            self._detail_letters[detail.form] = letter, text
        letter, text = self._detail_letters[detail.form]
        self.statements.append(Statement(detail.features, text, detail.ties))
        return center, letter

    def _view(self, view: View, needs: Sequence[Need]) -> Annotated:
        sheet = Annotated(self.views.picture(view), self.scale, self.numbers)
        details = [(need, *self._detail(need, view)) for need in needs if isinstance(need, Detail)]
        rings = [(need, sheet.ring_detail(center, need.reach), letter) for need, center, letter in details]
        self._annotate(sheet, view, [*needs, *self._overall(view, needs)])
        for need, circle, letter in rings:
            if not sheet.letter_detail(*circle, letter):
                self.left_out.append(replace(need, label=[[f"see detail {letter}"]]))
        # Angles count from X, and the inspection sheet names faces by their Z.
        has_angles = any("°" in text_of(need.label) for need in needs)
        if not self.subject.form.is_turned or view == self.views.front or has_angles:
            sheet.axes()
        return sheet

    def _name_sections(self, drawn: dict[View, Annotated]) -> None:
        """The section along a turned part's axis needs no name."""
        form = self.subject.form
        for view in (
            view for view in drawn if view.cut is not None and not (form.is_turned and view == self.views.front)
        ):
            letter = next(self.letters)
            assert view.cut is not None
            parents = [each for other, each in drawn.items() if other.axis != view.axis]
            for parent in parents[:1]:
                point = complex(
                    parent.picture.flat(view.cut * unit(view.axis) + (1 - unit(view.axis)) * form.box.mean(axis=0))
                )
                parent.cutting_plane(point, -view.sign * parent.picture.direction(view.axis), letter)
            at = view.cut - self.subject.specification.origin[view.axis]
            self._captions[view] = (
                f"{letter}-{letter}",
                "" if form.is_turned else f"at {AXIS_NAMES[view.axis]} = {number(at)}",
            )
        for view, sheet in drawn.items():
            if view in self._captions:
                sheet.caption(*self._captions[view])
            elif abs(self.views.slot(view)) > 1.5 or (view != self.views.front and not self.views.slot(view)):
                sheet.caption(f"Seen from {'+' if view.sign > 0 else '-'}{AXIS_NAMES[view.axis]}")

    def profile(self, profile: Profile) -> Item:
        scale = max(_scale_for(profile.picture.box.size.real, _PROFILE), _scale_for(1, 2 * self.scale))
        sheet, text = self._enlarged(profile.picture, scale, profile.inner)
        sheet.caption(f"{profile.caption} ({scale_text(scale)})")
        self.statements.append(Statement(profile.features, text))
        return Item([sheet.block])

    def listing(self, listing: Listing) -> Iterator[Item]:
        cells = (cell if isinstance(cell, str) else text_of(cell) for row in listing.table.rows for cell in row)
        self.statements.append(Statement(listing.features, "; ".join(cells), listing.ties))
        return (Item([block], "tables") for block in table_blocks(listing.table, self.numbers, _TALLEST_TABLE))

    def notes(self, notes: Sequence[Note]) -> Item:
        self.statements += [Statement(note.features, note.text) for note in notes]
        own = [*(note.text for note in notes), *(_in_words(need) for need in self.left_out)]
        return Item([notes_block([*general_notes(self.subject), *own], self.numbers, TITLE_WIDTH - 45)], "notes")


def _usual_scale(subject: Subject, chosen: dict[View, list[Need]]) -> int:
    """The place in `SCALES` of the smallest that suits how much is said on the fullest view."""
    said = max(
        sum(0.5 if isinstance(need, Level) or getattr(need, "is_tag", False) else 1 for need in needs)
        for needs in chosen.values()
    )
    wanted = min(_LEAST_LENGTH + _PER_NEED * said, _MOST_LENGTH)
    _, breadth, length = np.sort(np.ptp(subject.form.box, axis=0))
    holes = [step.feature.diameter.nominal for stack in subject.stacks for step in stack.steps]
    holes += [each.width.nominal / 3 for each in subject.part.features if isinstance(each, Keyway)]
    legible = length * max(_LEAST_BREADTH / breadth, _LEAST_HOLE / min(holes, default=length))
    return SCALES.index(_scale_for(length, max(wanted, min(legible, _LONGEST_BAR))))


def part_drawing(subject: Subject, title: Title) -> PartDrawing:
    """On the smallest sheet on which everything finds room, at the largest scale that this sheet holds."""
    needs = with_lengths(needs_of(subject), subject)
    views = Views(subject)
    chosen = views.chosen([need for need in needs if not isinstance(need, Listing | Note | Profile)])

    def drawn(scale: float) -> PartDrawing | None:
        layout = _Layout(views, chosen, scale, title.is_first_angle)
        items = [*layout.items, *(Item([block]) for block in layout.details)]
        items += [layout.profile(need) for need in needs if isinstance(need, Profile)]
        items += [item for need in needs if isinstance(need, Listing) for item in layout.listing(need)]
        items.append(layout.notes([need for need in needs if isinstance(need, Note)]))
        sheets = packed(items, "A1")
        if not sheets:
            return None
        characteristics = {given: each for each, given in layout.numbers.given.items()}
        pages = pages_of(sheets, replace(title, scale=scale_text(scale)))
        return PartDrawing(pages, layout.statements, characteristics, len(layout.left_out))

    # If no sheet is large enough for the usual scale, a smaller one must do.
    attempts = ((place, drawn(SCALES[place])) for place in range(_usual_scale(subject, chosen), len(SCALES)))
    place, best = next((place, drawing) for place, drawing in attempts if drawing)
    length = float(np.ptp(subject.form.box, axis=0).max())
    for scale in SCALES[max(place - _MORE_SCALES, 0) : place][::-1]:
        if not any(best.faults) and length * scale > _FILLED * best.pages[0].size.real:
            break
        larger = drawn(scale)
        if not larger or (larger.faults, larger.paper) > (best.faults, best.paper):
            if not any(best.faults):
                break
        else:
            best = larger
    return best
