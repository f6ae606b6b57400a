"""A gear tester's results: its characteristics, one error a flank, or whole traces along the profile and the face."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from geargen.reading import tester_doubts as doubts
from geargen.reading import tester_words as words
from geargen.reading.characteristics import (
    OTHER,
    PLAIN,
    PROFILE_SLOPE,
    SIGNED,
    UNSIGNED,
    characteristic_of,
    is_a_symbol,
)
from geargen.reading.design_file import key_name
from geargen.reading.errors import DesignError, quoted, suggestion
from geargen.reading.tables import Row, Table, read_tables
from geargen.reading.tester_layout import POSITIONS, Layout, ValueColumn, header_score
from geargen.reading.tester_units import unit_of_bare
from geargen.reading.units import decimal, quantity, tidy

_LABELS = "sample", "tooth"
_BARE_NUMBER = re.compile(r"[-+]?[\d.,]+(?:[eE][-+]?\d+)?")
# In µm: no reading is taken to be larger, and on a gear of module 1 none is likely to be.
_LARGEST_READING = 2000.0
_LARGEST_LIKELY = 100.0
_LARGEST_POSITION = 20_000.0


@dataclass(frozen=True)
class Reading:
    """`value` is in µm, with the file's own sign. A point of a trace has a `position` `along` something, in mm or degrees.

    `label` is what the file calls the quantity, and `unit` what it gave the value in. That is empty if it did not say.
    """

    place: str
    powder: str
    stage: str
    sample: str
    quantity: str
    flank: str
    value: float
    along: str = ""
    position: float = 0.0
    label: str = ""
    unit: str = ""

    @property
    def lot(self) -> tuple[str, ...]:
        """The readings of one lot are averaged over its samples."""
        return self.powder, self.stage, self.quantity, self.flank

    @property
    def subject(self) -> tuple[Any, ...]:
        """What was measured. Readings of one subject are repeats."""
        return self.powder, self.stage, self.sample, self.quantity, self.flank, self.along, self.position


class _Reader:
    """Reads one table, and keeps what it passed over."""

    def __init__(self, table: Table) -> None:
        self.layout = Layout(table)
        self.table = self.layout.table
        self.columns = self.layout.columns
        self.summaries = [row for row in self.table.rows if self._is_summary(row)]
        self.rows = [row for row in self.table.rows if not self._is_summary(row)]
        self.unread = [index for index in self.layout.unread if any(index in row.cells for row in self.rows)]
        self.empty: list[str] = []
        self.undefined: list[str] = []
        self._has_symbols = any(map(is_a_symbol, {str(self._cell(row, "quantity")) for row in self.rows}))
        self._tooth = ""

    def _cell(self, row: Row, name: str) -> Any:
        return row.cells.get(self.columns[name]) if name in self.columns else None

    def _error(self, row: Row, name: str, reason: str) -> DesignError:
        return self.table.cell_error(row, self.columns[name], reason)

    def _is_summary(self, row: Row) -> bool:
        labels = (self._cell(row, name) for name in _LABELS)
        return any(isinstance(label, str) and words.is_summary(label) for label in labels)

    def _filled(self, row: Row, name: str) -> str:
        if (cell := self._cell(row, name)) is None:
            raise self._error(row, name, "is empty. Fill it in on every row.")
        return tidy(str(cell))

    def _word(self, row: Row, name: str, default: str) -> str:
        if name not in self.columns:
            return default
        cell = self._filled(row, name)
        if name not in words.WORDS:
            return cell.upper()
        if word := words.meaning(key_name(cell), words.WORDS[name]):
            return word
        raise self._error(row, name, f"is not known. {suggestion(cell, words.WORDS[name])}")

    def _unit(self, row: Row, column: ValueColumn) -> str:
        """As the column's title gives it, or the row's unit column; empty if neither does."""
        if "unit" not in self.columns:
            return column.unit
        unit = words.unit_of(self._filled(row, "unit"))
        if not unit:
            raise self._error(row, "unit", "is not known. Use um, mm or in.")
        if column.unit and column.unit != unit:
            raise self._error(row, "unit", f"contradicts the title {self.table.header[column.index]}.")
        return unit

    def _number(self, row: Row, index: int, own_unit: str) -> tuple[float, bool]:
        """A cell's number, and whether the cell has a unit of its own. If it has, the number is in `own_unit`."""
        cell = row.cells[index]
        text = tidy(cell).removeprefix("'") if isinstance(cell, str) else cell
        try:
            if not isinstance(text, str):
                return quantity(text, own_unit), False
            if _BARE_NUMBER.fullmatch(text):
                return decimal(text, self.table.decimal_comma), False
            if words.title_unit_of(text):
                raise ValueError("is a unit. A row of units must stand right under the titles.")
            return quantity(text, own_unit), True
        except ValueError as error:
            raise self.table.cell_error(row, index, str(error)) from None

    def _limited(self, row: Row, index: int, value: float, most: float, unit: str) -> float:
        if abs(value) > most:
            reason = "Check its unit, or empty the cell if the tester has no reading there."
            raise self.table.cell_error(row, index, f"is past the limit of {most:g} {unit}. {reason}")
        return value

    def _value(self, row: Row, column: ValueColumn) -> tuple[float, str]:
        """In µm, with the unit that it was given in. One that has no unit stays as it is."""
        value, has_unit = self._number(row, column.index, "um")
        unit = "um" if has_unit else self._unit(row, column)
        scale = words.MICRONS_IN[unit] if unit else 1.0
        if self.layout.nominal in row.cells:
            nominal, has_unit = self._number(row, self.layout.nominal, "um")
            value -= nominal / scale if has_unit else nominal
        return self._limited(row, column.index, value * scale, _LARGEST_READING, "um"), unit

    def _position(self, row: Row, quantity: str) -> tuple[str, float]:
        """What a point of a trace is measured along, and how far. Only plain errors make traces."""
        wanted = [name for name in POSITIONS if name in self.columns]
        if quantity not in PLAIN or not wanted:
            return "", 0.0
        fitting = [name for name in wanted if (name == "face") == (quantity == "lead")]
        along = next((name for name in fitting if self._cell(row, name) is not None), "")
        if not along:
            reason = "A profile point needs roll_length, roll_angle or diameter, and a lead point needs face."
            raise self._error(row, wanted[0], f"has no position. {reason}")
        unit = "°" if along == "roll_angle" else "mm"
        position, has_unit = self._number(row, self.columns[along], unit)
        if self.layout.units[along] and not has_unit:
            position *= words.POSITION_SCALES[self.layout.units[along]]
        return along, self._limited(row, self.columns[along], position, _LARGEST_POSITION, unit)

    def _sample(self, row: Row) -> str:
        """Each tooth is a sample of its own, since each trace has its own zero."""
        sample = self._word(row, "sample", "1")
        if "tooth" not in self.columns:
            return sample
        # A tooth's number is often written only on its first row.
        self._tooth = tidy(str(row.cells.get(self.columns["tooth"], self._tooth)))
        return f"{sample}, tooth {self._tooth}"

    def _characteristic(self, row: Row, column: ValueColumn) -> tuple[str, str, str]:
        """The quantity, the flank if its label has one, and that label."""
        if column.quantity:
            return column.quantity, "", self.table.header[column.index]
        if "quantity" not in self.columns:
            given = [name for name in POSITIONS if self._cell(row, name) is not None]
            return "lead" if given == ["face"] else "profile", "", ""
        label = self._filled(row, "quantity")
        found, flank = characteristic_of(label)
        if not (found or self._has_symbols):
            raise self._error(row, "quantity", f"is not known. {suggestion(label, (*PLAIN, 'fHa', 'fHb'))}")
        return found or OTHER, flank, label

    def _reading(self, row: Row, column: ValueColumn, blank: Reading) -> Reading:
        """`blank` has all that is known of it before its cell is read."""
        flank = column.flank or blank.flank or self._word(row, "flank", "")
        if not flank and blank.quantity in SIGNED:
            raise DesignError("", "has a deviation column but no flank column. Add one, or use left_um and right_um.")
        along, position = self._position(row, blank.quantity)
        value, unit = self._value(
            row, replace(column, unit=column.unit or words.unit_of(words.without_unit(blank.label)[1]))
        )
        return replace(blank, flank=flank, value=value, along=along, position=position, unit=unit)

    def _readings(self, row: Row) -> Iterator[Reading]:
        if stray := [index for index in row.cells if index >= len(self.table.header)]:
            raise self.table.cell_error(row, stray[0], "stands under no title. Is a decimal comma splitting a number?")
        about = self._word(row, "powder", ""), self._word(row, "stage", "sintered"), self._sample(row)
        for column in self.layout.values:
            what, flank, label = self._characteristic(row, column)
            blank = Reading(row.place, *about, what, flank, 0.0, label=label)
            cell = row.cells.get(column.index)
            if what not in SIGNED:
                # It is only shown, so nothing is wrong with the file if it cannot be read.
                with suppress(DesignError):
                    yield from [] if cell is None or words.is_undefined(cell) else [self._reading(row, column, blank)]
            elif cell is None:
                self.empty.append(f"{row.place} {column.flank or label or 'deviation'}")
            elif words.is_undefined(cell):
                self.undefined.append(row.place)
            else:
                yield self._reading(row, column, blank)

    def _has_signed_cells(self, row: Row) -> bool:
        """It could hold a reading that a die is corrected by."""
        return any(self._characteristic(row, column)[0] in SIGNED for column in self.layout.values)

    def read(self) -> list[Reading]:
        """Those that have no unit are not yet converted."""
        table = self.table
        answered = self.layout.answered
        by_row = [(row, list(self._readings(row))) for row in self.rows]
        used = [row for row in self.rows if self._has_signed_cells(row)]
        doubts.refuse_telling_cells(table, used, answered, self.unread)
        numbering = [index for index in self.unread if words.is_numbering(table.header[index])]
        for index in (*numbering, *(self.columns[name] for name in _LABELS if name in self.columns)):
            doubts.refuse_odd_labels(table, used, index, answered)
        alike = defaultdict(list)
        first_rows: dict[tuple[str, ...], dict[str, Row]] = defaultdict(dict)
        for row, found in by_row:
            for reading in (reading for reading in found if reading.quantity in SIGNED):
                alike[reading.subject].append(row)
                first_rows[reading.lot].setdefault(reading.sample, row)
        repeats = [rows for rows in alike.values() if len(rows) > 1]
        for row in (row for rows in repeats for row in rows):
            if "tooth" in self.columns and self._cell(row, "tooth") is None:
                raise self._error(row, "tooth", "is empty, so this row may be a summary. Number it, or delete it.")
        doubts.refuse_telling_columns(table, repeats, self.unread)
        doubts.refuse_telling_headings(table, answered)
        doubts.refuse_sorting_columns(table, [list(rows.values()) for rows in first_rows.values()], self.unread)
        return [reading for _, found in by_row for reading in found]

    @property
    def labels(self) -> list[str]:
        """All the text that says what the table's figures are."""
        in_rows = dict.fromkeys(str(self._cell(row, "quantity") or "") for row in self.rows)
        return [*self.table.headings, *self.table.header, *in_rows]

    def _remarks_on_columns(self) -> list[str]:
        said = []
        unused = []
        for index in self.unread:
            title = self.table.header[index] or f"number {index + 1}"
            cells = list(dict.fromkeys(row.cells[index] for row in self.rows if index in row.cells))
            if len(cells) == 1 or words.is_a_limit(title):
                unused.append(title)
                continue
            shown = ", ".join(map(quoted, cells[:3])) + (", ..." if cells[3:] else "")
            said.append(f"column {title} differs between rows ({shown}), and they are averaged whatever it says")
        if unused:
            said.append(
                f"columns {', '.join(unused)} are not used" if unused[1:] else f"column {unused[0]} is not used"
            )
        return said

    def remarks(self) -> list[str]:
        """After `read`: a word on everything in the table that is not a reading."""
        said = self.table.skipped + self._remarks_on_columns()
        if self.summaries:
            places = ", ".join(row.place for row in self.summaries[:20])
            said.append(f"{len(self.summaries)} rows of summaries or limits are left out ({places})")
        if self.empty:
            said.append(f"{len(self.empty)} empty cells hold no reading ({', '.join(self.empty[:5])})")
        if self.undefined:
            places = ", ".join(list(dict.fromkeys(self.undefined))[:5])
            said.append(f"{len(self.undefined)} points that the tester marks as undefined are left out ({places})")
        return said


def _in_microns(readings: list[Reading], table: Table, unit: str, most: float) -> tuple[list[Reading], list[str]]:
    """With those converted for which the file gives no unit, and a remark on that."""
    bare = defaultdict(list)
    for reading in (reading for reading in readings if not reading.unit and reading.quantity in SIGNED):
        bare[reading.lot].append(reading.value)
    if not bare:
        return readings, []
    said = f"the readings have no unit, and are taken in correction.unit, {unit}"
    if not unit:
        totals = [each.value for each in readings if not each.unit and each.quantity in UNSIGNED]
        unit, said = unit_of_bare(bare.values(), totals, table.headings, most)
    scale = words.MICRONS_IN[unit]
    largest = scale * max(abs(value) for values in bare.values() for value in values)
    if largest > _LARGEST_READING:
        raise DesignError("", f"has a reading of {largest:g} µm, if they are in {unit}. Check correction.unit.")
    return [each if each.unit else replace(each, value=scale * each.value) for each in readings], [said]


def _refuse_telling_sheets(sheets: dict[str, list[Reading]]) -> None:
    """Sheets that repeat each other's subjects must differ by a number alone, as "Run 1" and "Run 2" do."""
    first_sheets: dict[tuple[Any, ...], str] = {}
    for name, readings in sheets.items():
        for reading in (reading for reading in readings if reading.quantity in SIGNED):
            first = first_sheets.setdefault(reading.subject, name)
            if re.sub(r"[\d ()]", "", first) != re.sub(r"[\d ()]", "", name):
                raise DesignError(
                    "",
                    f"has rows on the sheets {quoted(first)} and {quoted(name)} that only the sheet's name tells apart, "
                    "so they would be averaged. Add a column for the powder, stage, sample or quantity.",
                )


def read_measurements(
    path: Path, unit: str = "", module: float = 1.0, has_range: bool = False
) -> tuple[list[Reading], list[str]]:
    """The readings, and a word on everything in the file that is not one.

    `unit` is that of readings for which the file gives none. Without it, the gear's `module` says what is likely.
    Unless the design `has_range`, a file that gives its slopes an evaluation range of its own is refused.
    """
    wanted = "a column for each flank, such as left_um and right_um, or with flank and deviation_um or fHa"
    sheets = {}
    remarks = []
    for table in read_tables(path, header_score, wanted):
        reader = _Reader(table)
        sheets[table.sheet], said = _in_microns(reader.read(), table, unit, _LARGEST_LIKELY * module)
        remarks += reader.remarks() + said
        if not has_range and any(reading.quantity.startswith(PROFILE_SLOPE) for reading in sheets[table.sheet]):
            doubts.refuse_an_unread_range(reader.labels)
    _refuse_telling_sheets(sheets)
    return [reading for readings in sheets.values() for reading in readings], remarks
