"""A user's own catalogue of bought parts: a row a part, a column a figure."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from geargen.reading.errors import DesignError, suggestion
from geargen.reading.tables import DoubtfulNumber, Row, Table, column_of, read_tables
from geargen.reading.units import decimal, quantity, tidy

MOST_ROWS = 5000
_LONGEST_NAME = 60
_LARGEST_FIGURE = 1e9
_TOTALS = "total", "totals", "sum", "summe", "合計", "合计"


@dataclass(frozen=True)
class Columns:
    """`needed` and `optional` map each column to its unit. A `name` is text, and every other cell a positive number."""

    needed: Mapping[str, str]
    optional: Mapping[str, str]

    @property
    def units(self) -> dict[str, str]:
        """Of all of them."""
        return {**self.needed, **self.optional}


def _number(table: Table, row: Row, index: int, unit: str) -> float:
    """In `unit`, from the cell's own unit or else from that in the column's title."""
    cell = row.cells[index]
    if isinstance(cell, DoubtfulNumber):
        raise table.cell_error(row, index, cell.reason)
    title_unit = column_of(table.header[index])[1].strip("- ")
    try:
        if isinstance(cell, str) and tidy(cell)[-1:].isdigit() and " " not in tidy(cell):
            cell = decimal(tidy(cell).removeprefix("'"), table.decimal_comma)
        value = quantity(f"{cell} {title_unit}" if title_unit and not isinstance(cell, str) else cell, unit)
    except ValueError as error:
        raise table.cell_error(row, index, str(error)) from None
    if not 0 < value < _LARGEST_FIGURE:
        raise table.cell_error(row, index, f"must be more than 0, and less than {_LARGEST_FIGURE:g}.")
    return value


def _rows(table: Table, columns: Columns) -> list[dict[str, Any]]:
    names = [column_of(title)[0] for title in table.header]
    for name in columns.units:
        if names.count(name) > 1:
            raise DesignError("", f"has two columns {name}. Keep one.")
    for name in (name for name in columns.needed if name not in names):
        advice = suggestion(name, [each for each in names if each])
        hint = f" Rename {advice.removeprefix('Did you mean ')[:-1]} if it is that." if advice.endswith("?") else ""
        raise DesignError("", f"has no column {name}.{hint} It needs {', '.join(columns.needed)}.")
    found = []
    for row in table.rows:
        if max(row.cells) >= len(names):
            raise table.cell_error(row, max(row.cells), "has no title above it. Is a decimal comma splitting a number?")
        figures: dict[str, Any] = {}
        for name, unit in ((name, unit) for name, unit in columns.units.items() if name in names):
            index = names.index(name)
            if index not in row.cells:
                if name in columns.needed:
                    raise table.cell_error(row, index, "is empty.")
            elif name == "name":
                figures[name] = tidy(str(row.cells[index])).removeprefix("'")[:_LONGEST_NAME]
                if figures[name].casefold().rstrip(":") in _TOTALS:
                    raise table.cell_error(row, index, "is a row of totals, and no part. Delete it.")
            else:
                figures[name] = _number(table, row, index, unit)
        found.append(figures)
    return found


def read_catalogue(path: Path, columns: Columns) -> list[dict[str, Any]]:
    """Each row by its columns, in standard units. Other columns, such as a price, are passed over."""

    def score(titles: list[str]) -> int:
        known = sum(column_of(title)[0] in columns.units for title in titles)
        return known if known > 1 else 0

    tables = read_tables(path, score, ", ".join(columns.needed))
    if sum(len(table.rows) for table in tables) > MOST_ROWS:
        raise DesignError("", f"has more than the limit of {MOST_ROWS:,} rows.")
    return [row for table in tables for row in _rows(table, columns)]
