"""Tables and lists of notes, as blocks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from geargen.export.drawing.paper.labels import typeset
from geargen.export.drawing.paper.lettering import width_of, wrapped
from geargen.export.drawing.paper.marks import TEXT, Block, Box, Mark, Text, moved, outline_of, stroke
from geargen.export.drawing.paper.tokens import Label, Numbers, Row

Cell = str | Label
_PADDING = 1.3
_LEAST_ROW = 5.5
_HEADING = 7.0


@dataclass(frozen=True)
class Table:
    """Words are wrapped to `widest` mm. A column is at least as wide as its `least_widths`.

    If it `spans_last`, a cell of the last column also takes the room of the empty ones under it.
    """

    title: str
    rows: Sequence[Sequence[Cell]]
    head: Sequence[str] = ()
    widest: float = 75.0
    least_widths: Sequence[float] = ()
    spans_last: bool = False


def _cell(cell: Cell, widest: float, numbers: Numbers | None) -> Block | None:
    label = [[line] for line in wrapped(cell, TEXT, widest) if line] if isinstance(cell, str) else cell
    return typeset(label, numbers).block if any(label) else None


@dataclass(eq=False)
class _Row:
    """One that `is_spanned` lies beside the last cell of a row above it."""

    cells: list[Block | None]
    height: float
    is_spanned: bool = False


def _rows(table: Table, numbers: Numbers | None) -> list[_Row]:
    rows = []
    # What a spanning cell still needs of the rows under it.
    lacking = 0.0
    for index, row in enumerate(table.rows):
        cells = [_cell(cell, table.widest, numbers) for cell in row]
        heights = [cell.box.size.imag + _PADDING if cell else 0.0 for cell in cells]
        is_spanned = table.spans_last and not cells[-1]
        goes_on = table.spans_last and index + 1 < len(table.rows) and not table.rows[index + 1][-1]
        lacking = lacking if is_spanned else heights[-1]
        rows.append(_Row(cells, max(_LEAST_ROW, *heights[:-1], 0.0 if goes_on else lacking), is_spanned))
        lacking -= rows[-1].height
    return rows


def _drawn(title: str, rows: Sequence[_Row], widths: Sequence[float]) -> Block:
    edges = [0.0, *accumulate(widths)]
    marks: list[Mark] = [Text(title, complex(_PADDING, 2.2))]
    top = 0.0
    for row in rows:
        marks.append(stroke([1j * top, edges[-2 if row.is_spanned else -1] + 1j * top], "symbols"))
        for cell, left in zip(row.cells, edges, strict=False):
            if cell:
                spare = max(min(row.height, _LEAST_ROW) - cell.box.size.imag, _PADDING) / 2
                marks += moved(cell.marks, complex(left + _PADDING, top - spare - cell.box.high.imag))
        top -= row.height
    marks += [stroke([edge, edge + 1j * top], "symbols") for edge in edges[1:-1]]
    return Block([*marks, outline_of(Box(1j * top, complex(edges[-1], _HEADING)), "frame")])


def table_blocks(table: Table, numbers: Numbers | None, tallest: float) -> list[Block]:
    """One block, or several with the same head if it is taller than `tallest` mm."""
    head = _rows(replace(table, rows=[table.head], spans_last=False), None) if table.head else []
    rows = _rows(table, numbers)
    columns = zip(*(row.cells for row in head + rows), strict=True)
    widths = [max([cell.box.high.real for cell in column if cell], default=0.0) + 2 * _PADDING for column in columns]
    for index, least in enumerate(table.least_widths):
        widths[index] = max(widths[index], least)
    runs: list[list[_Row]] = [[]]
    for row in rows:
        height = _HEADING + sum(each.height for each in head + runs[-1])
        # The rows beside a spanning cell stay with it as far as it reaches.
        holder = next((each for each in reversed(runs[-1]) if not each.is_spanned), None)
        cell = holder.cells[-1] if holder and row.is_spanned else None
        is_held = (
            holder
            and cell
            and sum(each.height for each in runs[-1][runs[-1].index(holder) :]) < cell.box.size.imag + _PADDING
        )
        if runs[-1] and height + row.height > tallest and not is_held:
            runs.append([])
            row.is_spanned = False
        runs[-1].append(row)
    titles = [table.title, *[f"{table.title}, continued"] * (len(runs) - 1)]
    widths[-1] += max(width_of(titles[-1], TEXT) + 2 * _PADDING - sum(widths), 0.0)
    return [_drawn(title, head + run, widths) for title, run in zip(titles, runs, strict=True)]


def notes_block(notes: Sequence[str | Row], numbers: Numbers | None, widest: float) -> Block:
    """Numbered, under a heading."""
    marks: list[Mark] = [Text("Notes", 0)]
    indent = 7.0
    top = -2.5
    for count, note in enumerate(notes, 1):
        block = _cell(note if isinstance(note, str) else [note], widest - indent, numbers)
        assert block
        level = top - block.box.high.imag
        marks += [Text(f"{count}.", 1j * level), *moved(block.marks, complex(indent, level))]
        top = level + block.box.low.imag - _PADDING
    return Block(marks)


def without_empty_columns(table: Table) -> Table:
    """For a list whose columns need not all apply."""
    kept = [index for index, column in enumerate(zip(*table.rows, strict=True)) if any(column)]
    rows = [[row[index] for index in kept] for row in table.rows]
    return replace(table, rows=rows, head=[table.head[index] for index in kept])
