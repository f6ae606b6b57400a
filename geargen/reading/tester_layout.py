"""What each column of a tester's table holds."""

import re
from collections import Counter
from dataclasses import dataclass, replace

from geargen.reading import tester_words as words
from geargen.reading.characteristics import SIGNED, characteristic_of, is_a_symbol
from geargen.reading.errors import DesignError
from geargen.reading.tables import Table

FLANKS = "left", "right"
POSITIONS = "roll_length", "roll_angle", "diameter", "face"
_PLAIN_VALUES = (*FLANKS, "deviation")


@dataclass(frozen=True)
class ValueColumn:
    """A column of readings. Its title may give their `quantity`, their `flank` and their `unit`."""

    index: int
    quantity: str = ""
    flank: str = ""
    unit: str = ""


def _value_column(index: int, title: str) -> ValueColumn | None:
    name, unit = words.column_of(title)
    if name:
        return ValueColumn(index, flank=name * (name in FLANKS), unit=unit) if name in _PLAIN_VALUES else None
    quantity, flank = characteristic_of(title)
    return ValueColumn(index, quantity, flank, words.unit_of(words.without_unit(title)[1])) if quantity else None


def header_score(titles: list[str]) -> int:
    """How many of a row's cells are known titles; zero if it cannot be the header."""
    known = {words.column_of(title)[0] for title in titles} - {""}
    values = [column for index, title in enumerate(titles) if (column := _value_column(index, title))]
    named = {(column.quantity, column.flank) for column in values if column.quantity}
    is_wide = "flank" in known or any(flank for _, flank in named)
    count = len(known) + len(named) * is_wide
    return count if count > 1 and (known & {*_PLAIN_VALUES, "actual"} or (named and is_wide)) else 0


def _titled(title: str, unit: str, place: str) -> str:
    """With the unit that stands under it."""
    own = words.without_unit(title)[1]
    if own and unit and own != unit:
        raise DesignError("", f"{place} gives {unit} for the column {title}, which contradicts its title.")
    return f"{title} ({unit})" if unit and not own else title


def _with_units_row(table: Table) -> Table:
    """A row under the titles that has a unit where a reading or a position should be becomes part of them."""
    if not table.rows:
        return table
    first = table.rows[0]
    units = [words.title_unit_of(str(first.cells.get(index, ""))) for index in range(len(table.header))]
    measured = [
        index
        for index, title in enumerate(table.header)
        if _value_column(index, title) or words.column_of(title)[0] in (*POSITIONS, "actual")
    ]
    has_numbers = any(re.search(r"\d", str(first.cells.get(index, ""))) for index in measured)
    if has_numbers or not any(units[index] for index in measured):
        return table
    # Nothing but a reading or a position has a unit that matters.
    kept = [unit if index in measured else "" for index, unit in enumerate(units)]
    header = [_titled(title, unit, first.place) for title, unit in zip(table.header, kept, strict=True)]
    said = f"{first.place} gives the columns' units"
    return replace(table, header=header, rows=table.rows[1:], skipped=[*table.skipped, said])


class Layout:
    """`values` are the columns of readings. `columns` are all others that are known, by what they hold."""

    def __init__(self, table: Table) -> None:
        self.table = _with_units_row(table)
        header = self.table.header
        titles = [words.column_of(title) for title in header]
        self.values = [column for index, title in enumerate(header) if (column := _value_column(index, title))]
        if any(not column.quantity for column in self.values):
            # Beside left and right, a column called "lead" or "pitch" is gear data.
            self.values = [column for column in self.values if not column.quantity]
        self.columns = {name: index for index, (name, _) in enumerate(titles) if name not in ("", *_PLAIN_VALUES)}
        self.units = dict(titles)
        self._refuse_twins([name for name, _ in titles if name])
        self._refuse_twins([f"{each.quantity} {each.flank}".strip() for each in self.values if each.quantity in SIGNED])
        self._find_column_of_symbols()
        actual = self.columns.pop("actual", None)
        nominal = self.columns.pop("nominal", None)
        # Without a deviation, it is the actual value less the nominal one.
        self.nominal = None if self.values else nominal
        if not self.values and actual is not None:
            self.values = [ValueColumn(actual, unit=self.units["actual"])]

    @staticmethod
    def _refuse_twins(names: list[str]) -> None:
        for name, count in Counter(names).items():
            if count > 1:
                raise DesignError("", f"has {count} columns for {name}. Keep one.")

    def _find_column_of_symbols(self) -> None:
        """Whatever its title, a column that is full of characteristics says what each row holds."""
        if any(column.quantity for column in self.values):
            return
        taken = {*self.columns.values(), *(column.index for column in self.values)}
        named = [self.columns["quantity"]] if "quantity" in self.columns else []
        for index in (*named, *(index for index in range(len(self.table.header)) if index not in taken)):
            cells = {str(row.cells[index]) for row in self.table.rows if index in row.cells}
            if index in named and any(characteristic_of(cell)[0] for cell in cells):
                return
            if any(is_a_symbol(cell) and characteristic_of(cell)[0] in SIGNED for cell in cells):
                self.columns["quantity"] = index
                return

    @property
    def answered(self) -> set[str]:
        """What its columns, or their titles, say of each reading."""
        return set(self.columns) | ({"quantity"} if any(column.quantity for column in self.values) else set())

    @property
    def unread(self) -> list[int]:
        """The columns that hold something, and mean nothing to it."""
        taken = {*self.columns.values(), *(column.index for column in self.values), self.nominal}
        filled = {index for row in self.table.rows for index in row.cells}
        return [index for index in range(len(self.table.header)) if index in filled and index not in taken]
