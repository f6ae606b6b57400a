"""A cavity's table of points, as geargen writes it or as a spreadsheet saves it again."""

import csv

from geargen.reading.errors import DesignError
from geargen.reading.text import parse_text
from geargen.reading.units import decimal, tidy

_COLUMNS = 4


def _rows(text: str) -> list[list[float]]:
    """Lines above the first row of numbers are titles. Below it, every line that is not empty must be one."""
    rows: list[list[float]] = []
    for number, line in enumerate(text.splitlines(), 1):
        delimiter = next((mark for mark in ";\t|" if mark in line), ",")
        cells = [tidy(cell) for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])]
        cells = [cell for cell in cells if cell]
        try:
            row = [decimal(cell, comma=True) for cell in cells]
        except ValueError:
            row = []
        if len(row) == _COLUMNS:
            rows.append(row)
        elif rows and cells and not cells[0].startswith("#"):
            raise DesignError("", f"is cut short or damaged: line {number} does not hold x, y, nx and ny.")
    return rows


def read_point_table(data: bytes) -> list[list[float]]:
    """Rows of x, y, nx and ny. A DesignError's reason follows the file's name."""
    rows = parse_text(data, _rows)
    if len(rows) < 3:
        raise DesignError("", "holds no table of points.")
    return rows
