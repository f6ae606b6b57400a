"""A cavity's table of points, as geargen writes it or as a spreadsheet saves it again."""

import csv

from geargen.reading.errors import DesignError
from geargen.reading.tables import LONGEST_CELL
from geargen.reading.text import parse_text
from geargen.reading.units import decimal, tidy

_HEADINGS = "x_mm", "y_mm", "nx", "ny"


def _number(cell: str) -> float | None:
    try:
        return decimal(cell, comma=True)
    except ValueError:
        return None


def _rows(text: str) -> list[list[float]]:
    """Lines of words above the table are titles. In the table, every line that is not empty must be a point."""
    rows: list[list[float]] = []
    columns: list[int] = []
    for number, line in enumerate(text.splitlines(), 1):
        if len(line) > LONGEST_CELL:
            raise DesignError("", f"is damaged: line {number} is past the limit of {LONGEST_CELL:,} characters.")
        delimiter = next((mark for mark in ";\t|" if mark in line), ",")
        cells = [tidy(cell) for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])]
        headings = [cell.casefold() for cell in cells]
        if set(_HEADINGS) <= set(headings):
            columns = [headings.index(name) for name in _HEADINGS]
            continue
        if not any(cells) or line.startswith("# "):
            continue
        wanted = [cells[index] for index in columns if index < len(cells)] if columns else list(filter(None, cells))
        row = [found for cell in wanted if (found := _number(cell)) is not None]
        if len(row) == len(wanted) == len(_HEADINGS):
            rows.append(row)
        elif rows or len(row) > 1:
            raise DesignError("", f"is cut short or damaged: line {number} does not hold x, y, nx and ny.")
    return rows


def read_point_table(data: bytes) -> list[list[float]]:
    """Rows of x, y, nx and ny. A DesignError's reason follows the file's name."""
    rows = parse_text(data, _rows)
    if len(rows) < 3:
        raise DesignError("", "holds no table of points.")
    return rows
