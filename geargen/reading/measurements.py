"""A gear tester's results: one error a flank, or whole traces along the profile and the face."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from geargen.reading import tester_doubts as doubts
from geargen.reading import tester_words as words
from geargen.reading.design_file import key_name
from geargen.reading.errors import DesignError, quoted, suggestion
from geargen.reading.tables import Row, Table, read_tables
from geargen.reading.units import decimal, quantity, tidy

FLANKS = "left", "right"
_VALUES = (*FLANKS, "deviation")
_POSITIONS = "roll_length", "diameter", "face"
_LABELS = "sample", "tooth"
_BARE_NUMBER = re.compile(r"[-+]?[\d.,]+(?:[eE][-+]?\d+)?")


@dataclass(frozen=True)
class Reading:
    """`value` is in µm, positive for extra metal. A point of a trace has a `position` in mm, measured `along` something."""

    place: str
    powder: str
    stage: str
    sample: str
    quantity: str
    flank: str
    value: float
    along: str = ""
    position: float = 0.0

    @property
    def lot(self) -> tuple[str, ...]:
        """The readings of one lot are averaged over its samples."""
        return self.powder, self.stage, self.quantity, self.flank

    @property
    def subject(self) -> tuple[Any, ...]:
        """What was measured. Readings of one subject are repeats."""
        return self.powder, self.stage, self.sample, self.quantity, self.flank, self.along, self.position


def _score(titles: list[str]) -> int:
    known = {words.column_of(title)[0] for title in titles} - {""}
    return len(known) if len(known) > 1 and known & set(_VALUES) else 0


class _Reader:
    """Reads one table, and keeps what it passed over."""

    def __init__(self, table: Table) -> None:
        self.table = table
        titles = [words.column_of(title) for title in table.header]
        self.columns = {name: index for index, (name, _) in enumerate(titles) if name}
        self.units = dict(titles)
        for name, count in Counter(name for name, _ in titles).items():
            if name and count > 1:
                raise DesignError("", f"has {count} columns for {name}. Keep one.")
        if "deviation" in self.columns and "flank" not in self.columns:
            raise DesignError("", "has a deviation column but no flank column. Add one, or use left_um and right_um.")
        self.summaries = [row for row in table.rows if self._is_summary(row)]
        self.rows = [row for row in table.rows if not self._is_summary(row)]
        filled = {index for row in self.rows for index in row.cells}
        self.unread = [index for index, (name, _) in enumerate(titles) if not name and index in filled]
        self.empty: list[str] = []
        self.bare: list[float] = []  # the readings for which the file gives no unit
        self._tooth = ""

    def _cell(self, row: Row, name: str) -> Any:
        return row.cells.get(self.columns[name]) if name in self.columns else None

    def _error(self, row: Row, name: str, reason: str) -> DesignError:
        return self.table.cell_error(row, self.columns[name], reason)

    def _is_summary(self, row: Row) -> bool:
        labels = (self._cell(row, name) for name in _LABELS)
        return any(isinstance(label, str) and words.is_summary(label) for label in labels)

    def _word(self, row: Row, name: str, default: str) -> str:
        if name not in self.columns:
            return default
        if (cell := self._cell(row, name)) is None:
            raise self._error(row, name, "is empty. Fill it in on every row.")
        if name not in words.WORDS:
            return tidy(str(cell)).upper()
        if word := words.meaning(key_name(str(cell)), words.WORDS[name]):
            return word
        if name == "quantity" and words.is_other_characteristic(str(cell)):
            raise self._error(row, name, doubts.OTHER_CHARACTERISTIC)
        raise self._error(row, name, f"is not known. {suggestion(str(cell), words.WORDS[name])}")

    def _unit(self, row: Row, name: str) -> str:
        """As the column's title gives it or, for a reading, the row's unit column; empty if neither does."""
        titled = self.units[name]
        if name in _POSITIONS or "unit" not in self.columns:
            return titled
        unit = words.unit_of(self._word(row, "unit", ""))
        if not unit:
            raise self._error(row, "unit", "is not known. Use um, mm or in.")
        if titled and words.UNITS[titled] != words.UNITS[unit]:
            raise self._error(row, "unit", f"contradicts the title {self.table.header[self.columns[name]]}.")
        return unit

    def _number(self, row: Row, name: str, unit: str, most: float) -> float:
        """`unit` is "mm" or "um"."""
        cell = self._cell(row, name)
        text = tidy(cell).removeprefix("'") if isinstance(cell, str) else cell
        try:
            if isinstance(text, str) and not _BARE_NUMBER.fullmatch(text):
                value = quantity(text, unit)
            else:
                value = decimal(text, self.table.decimal_comma) if isinstance(text, str) else quantity(text, unit)
                if given := self._unit(row, name):
                    value *= words.UNITS[given] / words.UNITS[unit]
                elif name in _VALUES:
                    self.bare.append(value)
        except DesignError:
            raise
        except ValueError as error:
            raise self._error(row, name, str(error)) from None
        if abs(value) > most:
            reason = "Check its unit, or empty the cell if the tester has no reading there."
            raise self._error(row, name, f"is past the limit of {most:g} {unit}. {reason}")
        return value

    def _sample(self, row: Row) -> str:
        """Each tooth is a sample of its own, since each trace has its own zero."""
        sample = self._word(row, "sample", "1")
        if "tooth" not in self.columns:
            return sample
        # A tooth's number is often written only on its first row.
        self._tooth = tidy(str(row.cells.get(self.columns["tooth"], self._tooth)))
        return f"{sample}, tooth {self._tooth}"

    def _readings(self, row: Row) -> list[Reading]:
        if stray := [index for index in row.cells if index >= len(self.table.header)]:
            raise self.table.cell_error(row, stray[0], "stands under no title. Is a decimal comma splitting a number?")
        for name in (*_VALUES, *_POSITIONS):
            if words.unit_of(str(self._cell(row, name))):
                raise self._error(row, name, "is a unit. Move it into the title, as in left_mm, and delete this row.")
        given = [name for name in _POSITIONS if self._cell(row, name) is not None]
        what = self._word(row, "quantity", "lead" if given == ["face"] else "profile")
        fitting = [name for name in given if (name == "face") == (what == "lead")]
        if not fitting and (wanted := [name for name in _POSITIONS if name in self.columns]):
            reason = "A profile point needs roll_length or diameter, and a lead point needs face."
            raise self._error(row, wanted[0], f"has no position. {reason}")
        along = fitting[0] if fitting else ""
        position = self._number(row, along, "mm", 20_000) if along else 0.0
        about = self._word(row, "powder", ""), self._word(row, "stage", "sintered"), self._sample(row), what
        found = []
        for name in (name for name in _VALUES if name in self.columns):
            if self._cell(row, name) is None:
                self.empty.append(f"{row.place} {name}")
                continue
            flank = self._word(row, "flank", "") if name == "deviation" else name
            found.append(Reading(row.place, *about, flank, self._number(row, name, "um", 2000), along, position))
        return found

    def read(self) -> list[Reading]:
        table = self.table
        doubts.refuse_telling_cells(table, self.rows, self.columns, self.unread)
        numbering = [index for index in self.unread if words.is_numbering(table.header[index])]
        for index in (*numbering, *(self.columns[name] for name in _LABELS if name in self.columns)):
            doubts.refuse_odd_labels(table, self.rows, index, self.columns)
        readings = []
        alike = defaultdict(list)
        first_rows: dict[tuple[str, ...], dict[str, Row]] = defaultdict(dict)
        bare: dict[tuple[str, ...], list[float]] = defaultdict(list)
        for row in self.rows:
            known = len(self.bare)
            for reading in self._readings(row):
                readings.append(reading)
                alike[reading.subject].append(row)
                first_rows[reading.lot].setdefault(reading.sample, row)
                bare[reading.lot] += self.bare[known:]
        repeats = [rows for rows in alike.values() if len(rows) > 1]
        for row in (row for rows in repeats for row in rows):
            if "tooth" in self.columns and self._cell(row, "tooth") is None:
                raise self._error(row, "tooth", "is empty, so this row may be a summary. Number it, or delete it.")
        doubts.refuse_telling_columns(table, repeats, self.unread)
        doubts.refuse_telling_headings(table, self.columns, bool(self.bare))
        doubts.refuse_sorting_columns(table, [list(rows.values()) for rows in first_rows.values()], self.unread)
        doubts.refuse_small_readings(bare.values())
        return readings

    def _remark_on_column(self, index: int) -> str:
        title = self.table.header[index] or f"number {index + 1}"
        cells = list(dict.fromkeys(row.cells[index] for row in self.rows if index in row.cells))
        if len(cells) == 1:
            return f"column {title} is not used"
        shown = ", ".join(map(quoted, cells[:3])) + (", ..." if cells[3:] else "")
        return f"column {title} differs between rows ({shown}), and they are averaged whatever it says"

    def remarks(self) -> list[str]:
        """After `read`: a word on everything in the table that is not a reading."""
        said = self.table.skipped + [self._remark_on_column(index) for index in self.unread]
        if self.summaries:
            places = ", ".join(row.place for row in self.summaries[:20])
            said.append(f"{len(self.summaries)} rows of summaries or limits are left out ({places})")
        if self.empty:
            said.append(f"{len(self.empty)} empty cells hold no reading ({', '.join(self.empty[:5])})")
        if self.bare:
            said.append("the readings have no unit, and are taken as µm")
        return said


def _refuse_telling_sheets(sheets: dict[str, list[Reading]]) -> None:
    """Sheets that repeat each other's subjects must differ by a number alone, as "Run 1" and "Run 2" do."""
    first_sheets: dict[tuple[Any, ...], str] = {}
    for name, readings in sheets.items():
        for reading in readings:
            first = first_sheets.setdefault(reading.subject, name)
            if re.sub(r"[\d ()]", "", first) != re.sub(r"[\d ()]", "", name):
                raise DesignError(
                    "",
                    f"has rows on the sheets {quoted(first)} and {quoted(name)} that only the sheet's name tells apart, "
                    "so they would be averaged. Add a column for the powder, stage, sample or quantity.",
                )


def read_measurements(path: Path) -> tuple[list[Reading], list[str]]:
    """The readings, and a word on everything in the file that is not one."""
    wanted = "a column for each flank, such as left_um and right_um, or with flank and deviation_um"
    sheets = {}
    remarks = []
    for table in read_tables(path, _score, wanted):
        reader = _Reader(table)
        sheets[table.sheet] = reader.read()
        remarks += reader.remarks()
    _refuse_telling_sheets(sheets)
    return [reading for readings in sheets.values() for reading in readings], remarks
