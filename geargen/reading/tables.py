"""CSV, TSV and workbook tables, as testers and spreadsheets save them."""

import csv
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from io import BytesIO, StringIO
from pathlib import Path
from typing import Any

from geargen.reading.design_file import key_name
from geargen.reading.errors import DesignError, quoted
from geargen.reading.formulas import cells_without_values, position_of
from geargen.reading.text import parse_text, read_bytes
from geargen.reading.units import tidy

LARGEST_FILE = 16 * 2**20
MOST_ROWS = 100_000
MOST_COLUMNS = 500
# A workbook is read from A1 to its last cell, with all the empty ones between.
MOST_CELLS = 4_000_000
# In characters, as for a text in a design file.
LONGEST_CELL = 10_000
# Only so much of a heading is read, since the search for its words and its unit takes quadratic time.
_LONGEST_HEADING = 200
_HEADER_WITHIN = 100
_WIDEST_SHEET = 16_384
# The address of a cell of an XLSX sheet that has more than a format.
_FILLED_CELL = re.compile(rb'<c r="([A-Z]{1,3}\d{1,9})"[^<>/]*><[fvi]')
_WITH_DECIMAL_COMMA = re.compile(r"-?[\d.]+,\d+")
_WITH_THOUSANDS_POINT = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
_TOO_BIG = (
    f"is past the limit of {MOST_ROWS:,} rows, {MOST_COLUMNS} columns and {MOST_CELLS:,} cells. "
    "Split it, or delete the rows and columns beyond the table."
)

Grid = list[tuple[int, list[Any]]]
# Says how many cells of a row are known column names; zero if it cannot be the header.
HeaderScore = Callable[[list[str]], int]


class DoubtfulNumber(str):
    """Such as "1.450" in a table whose other numbers have decimal commas. As a name it is good, and as a number refused."""

    reason = "could be a decimal or a thousand, since other cells have decimal commas. Write it with no point."


@dataclass(frozen=True)
class Row:
    """`cells` are text, or a workbook's numbers; empty ones are left out. Their keys are column indices."""

    place: str
    cells: dict[int, Any]


@dataclass(frozen=True)
class Table:
    """`title_lines` are the texts of the rows that were read as title or comment; `sheet` is a workbook's sheet.

    `grid` is every row that is not empty, for a reader that finds a layout of its own. `prefix` opens each row's place.
    `merges_from` are the numbers of the rows in which a workbook's cell begins that is merged down.
    """

    header: list[str]
    rows: list[Row]
    decimal_comma: bool = False
    skipped: list[str] = field(default_factory=list, compare=False)
    title_lines: list[str] = field(default_factory=list, compare=False)
    sheet: str = ""
    grid: Grid = field(default_factory=list, compare=False)
    prefix: str = ""
    merges_from: list[int] = field(default_factory=list)

    @property
    def headings(self) -> list[str]:
        """All text that stands over its rows."""
        return [self.sheet, *self.title_lines] if self.sheet else self.title_lines

    def cell_error(self, row: Row, column: int, reason: str) -> DesignError:
        """An error that names the cell and shows what it holds."""
        name = self.header[column] if column < len(self.header) and self.header[column] else f"{column + 1}"
        shown = f"{quoted(row.cells[column])} " if column in row.cells else ""
        return DesignError("", f"{row.place}, column {name}: {shown}{reason}")


def column_of(title: str) -> tuple[str, str]:
    """The key, and the unit in brackets after it."""
    found = re.fullmatch(r"#? ?(.*?) ?(?:[(\[](.*)[)\]])?", title)
    return (key_name(found[1]), found[2] or "") if found else (title, "")


def _clean(cell: Any) -> Any:
    if isinstance(cell, float) and cell.is_integer():
        return int(cell)
    if isinstance(cell, int | float):
        return cell
    text = str(cell).strip().strip("\u200b\ufeff")
    if len(text) > LONGEST_CELL:
        raise DesignError("", f"has a cell past the limit of {LONGEST_CELL:,} characters: {quoted(text)} Shorten it.")
    return text


def _headings(cells: list[Any]) -> list[str]:
    return [tidy(str(cell))[:_LONGEST_HEADING] for cell in cells]


def _find_header(grid: Grid, score: HeaderScore) -> tuple[int, int]:
    """The best score among the first rows, and that row's index."""
    scores = [score(_headings(cells)) for _, cells in grid[:_HEADER_WITHIN]] or [0]
    return max(scores), scores.index(max(scores))


def _table(grid: Grid, score: HeaderScore, sheet: str = "", decimal_comma: bool = False) -> Table | None:
    best, start = _find_header(grid, score)
    if not best:
        return None
    header = _headings(grid[start][1])
    rows = []
    skipped = [number for number, _ in grid[:start]]
    for number, cells in grid[start + 1 :]:
        repeated = _headings(cells) == header
        if repeated or (str(cells[0]).startswith("#") and not any(map(str, cells[1:]))):
            skipped.append(number)
        else:
            rows.append(Row(f"{sheet}row {number}", {k: cell for k, cell in enumerate(cells) if cell != ""}))
    said = [f"{sheet}row{'s' * (len(skipped) > 1)} {', '.join(map(str, skipped[:20]))} read as title or comment"]
    passed_over = set(skipped)
    titles = [
        " ".join(tidy(str(cell)) for cell in cells if cell != "") for number, cells in grid if number in passed_over
    ]
    return Table(header, rows, decimal_comma, said * bool(skipped), titles, grid=grid, prefix=sheet)


def _records(text: str, delimiter: str, most: int) -> Grid:
    """Unless the text is read whole, the delimiter is only being tried, and nothing is refused."""
    is_whole = most > _HEADER_WITHIN
    reader = csv.reader(StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=is_whole)
    grid = Grid()
    try:
        for number, cells in enumerate(reader, 1):
            if not is_whole:
                cells = [cell[:_LONGEST_HEADING] for cell in cells[:MOST_COLUMNS]]
            # A spreadsheet may pad each row with empty cells, as far as its formats reach.
            if len(cells) > _WIDEST_SHEET or any(map(str.strip, cells[MOST_COLUMNS:])) or len(grid) > MOST_ROWS:
                raise DesignError("", _TOO_BIG)
            if any(cleaned := [_clean(cell) for cell in cells[:MOST_COLUMNS]]):
                grid.append((number, cleaned))
            if len(grid) >= most:
                break
    except csv.Error as error:
        if is_whole:
            raise DesignError("", f"line {reader.line_num}: {error}. Look for a stray quotation mark.") from None
    return grid


def _mark_doubtful_numbers(grid: Grid) -> None:
    """A spreadsheet that writes decimal commas may also set thousands apart by points."""
    if any(_WITH_DECIMAL_COMMA.fullmatch(cell) for _, cells in grid for cell in cells):
        for _, cells in grid:
            cells[:] = [DoubtfulNumber(cell) if _WITH_THOUSANDS_POINT.fullmatch(cell) else cell for cell in cells]


def _text_tables(text: str, score: HeaderScore) -> list[Table]:
    if text.count("\n") > 2 * MOST_ROWS:
        raise DesignError("", _TOO_BIG)
    delimiter = max(",;\t|", key=lambda mark: _find_header(_records(text[:200_000], mark, _HEADER_WITHIN), score)[0])
    grid = _records(text, delimiter, MOST_ROWS + 2)
    if delimiter == ";":
        _mark_doubtful_numbers(grid)
    table = _table(grid, score, decimal_comma=delimiter == ";")
    return [table] if table else []


def _refuse_a_vast_archive(data: bytes) -> None:
    """Before calamine opens it. That sets aside room for a sheet's whole area, and ends the process if there is none."""
    archive = zipfile.ZipFile(BytesIO(data))
    if sum(item.file_size for item in archive.infolist()) > 8 * LARGEST_FILE:
        raise DesignError("", _TOO_BIG)
    for name in (name for name in archive.namelist() if name.startswith("xl/worksheets/") and name.endswith(".xml")):
        height = 0
        width = 0
        for cell in _FILLED_CELL.finditer(archive.read(name)):
            down, across = position_of(cell[1].decode())
            height = max(height, down)
            width = max(width, across)
            if height * width > MOST_CELLS:
                raise DesignError("", _TOO_BIG)


def _sheets(data: bytes, shows_formulas: bool) -> Iterator[tuple[str, Grid, list[int]]]:
    """Each sheet's name and rows, and the numbers of the rows at which merges down begin."""
    from python_calamine import CalamineWorkbook, MergedCellsNotSupported

    if data.startswith(b"PK"):
        _refuse_a_vast_archive(data)
    book = CalamineWorkbook.from_filelike(BytesIO(data))
    unworked = cells_without_values(data) if shows_formulas else {}
    for name in book.sheet_names:
        try:
            sheet = book.get_sheet_by_name(name, load_merged_cells=True)
        except MergedCellsNotSupported:
            sheet = book.get_sheet_by_name(name, load_merged_cells=False)
        if sheet.total_height > MOST_ROWS or sheet.total_width > MOST_COLUMNS:
            raise DesignError("", _TOO_BIG)
        merges = sheet.merged_cell_ranges or ()
        merged_cells = sum(min(bottom, sheet.total_height) - top for (top, _), (bottom, _) in merges if bottom > top)
        if max(sheet.total_height * sheet.total_width, merged_cells) > MOST_CELLS:
            raise DesignError("", _TOO_BIG)
        rows = sheet.to_python(skip_empty_area=False)
        for (down, across), text in unworked.get(name, {}).items():
            if down >= MOST_ROWS or across >= MOST_COLUMNS:
                raise DesignError("", _TOO_BIG)
            rows += [[] for _ in range(down + 1 - len(rows))]
            rows[down] += [""] * (across + 1 - len(rows[down]))
            rows[down][across] = text
        # A cell merged down several rows stands for each of them.
        for (top, left), (bottom, _) in merges:
            for row in rows[top + 1 : bottom + 1]:
                row[left : left + 1] = rows[top][left : left + 1]
        cleaned = [(number, [_clean(cell) for cell in cells]) for number, cells in enumerate(rows, 1)]
        grid = [(number, cells) for number, cells in cleaned if any(map(str, cells))]
        yield name, grid, [top + 1 for (top, _), (bottom, _) in merges if bottom > top]


def _workbook_tables(data: bytes, score: HeaderScore, shows_formulas: bool) -> list[Table]:
    try:
        sheets = [(name, grid, merges) for name, grid, merges in _sheets(data, shows_formulas) if grid]
    except DesignError:
        raise
    except Exception as error:  # zipfile's and calamine's errors share no base class
        raise DesignError("", f"is a damaged or protected workbook ({error}).") from None
    found = {name: _table(grid, score, f"sheet {name}, " if len(sheets) > 1 else "") for name, grid, _ in sheets}
    tables = [replace(table, sheet=name, merges_from=merges) for name, _, merges in sheets if (table := found[name])]
    for table in tables[:1]:
        table.skipped.extend(f"sheet {name} has no such table" for name in found if not found[name])
    return tables


def read_tables(path: Path, score: HeaderScore, wanted: str, *, shows_formulas: bool = False) -> list[Table]:
    """One table from a text file, or one from each sheet that has one. `wanted` describes the header, for the error.

    With `shows_formulas`, a cell whose formula has no value holds that formula or its error, and is not empty.
    """
    data = read_bytes(path, LARGEST_FILE)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        tables = _workbook_tables(data, score, shows_formulas)
    else:
        tables = parse_text(data, lambda text: _text_tables(text, score))
    if not tables:
        raise DesignError("", f"has no header row with {wanted}.")
    if not any(table.rows for table in tables):
        raise DesignError("", "has no rows under its header.")
    return tables
