"""What in a tester's table could make its rows mean something other than they are read as.

A die is cut to the mean of these rows, so a doubt is a refusal that names its cause, never a guess.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from itertools import groupby
from typing import Any

from geargen.reading import tester_words as words
from geargen.reading.design_file import key_name
from geargen.reading.errors import DesignError, quoted
from geargen.reading.tables import Row, Table
from geargen.reading.tester_layout import POSITIONS

_OTHER_CHARACTERISTIC = (
    "is a characteristic, but not in a column named quantity. Add one, with fHa or fHb for a slope, and with profile or "
    "lead for a plain error."
)


# The total and the form deviation of a profile, by their symbols and by their names.
_UNSIGNED = re.compile(
    r"(?<!\w)(f_?f?_?α|ffa)(?!\w)|profil.*(?<!\w)fa(?!\w)|(total|gesamt)\W*profil|profile?\W*(total|form|gesamt)"
)
_EVALUATION_RANGE = re.compile(
    r"eval\w*[\W_]*(start|end|range|begin|from|to\b|length|dia)|auswerte?(bereich|anfang|ende|beginn|strecke)"
)


def refuse_an_unread_range(texts: Iterable[str]) -> None:
    """A slope holds for its evaluation range, which testers write in too many ways to be read."""
    for text in (text for text in texts if _EVALUATION_RANGE.search(text.casefold())):
        raise DesignError(
            "",
            f"gives an evaluation range, {quoted(text)}, which is not read. Give it as diameters, in "
            "correction.evaluation_start and correction.evaluation_end.",
        )


def _names_other_rows(text: str, columns: Collection[str]) -> str:
    """Why a stray word says that rows are not the sintered profile errors that they are taken for; or empty."""
    subject = words.subject_of(text)
    if words.is_other_characteristic(text) and "quantity" not in columns:
        return _OTHER_CHARACTERISTIC
    if words.meaning(subject, words.WORDS["quantity"]) == "lead" and not {"quantity", "face"} & set(columns):
        return "says that rows hold lead errors, but not in a column named quantity. Add one, with profile or lead."
    if words.meaning(subject, words.WORDS["stage"]) in ("green", "sized") and "stage" not in columns:
        return "says that rows are not of sintered parts, but not in a column named stage. Add one."
    return ""


def _answered(headings: Sequence[str], columns: Collection[str]) -> set[str]:
    """The columns, with those that the table does without because a heading or a position says what its rows are."""
    said = {word for line in headings for word in words.subjects_in(line)}
    answered = set(columns)
    for column, usual in (("quantity", "profile"), ("stage", "sintered")):
        if any(words.meaning(word, words.WORDS[column]) == usual for word in said):
            answered.add(column)
    if answered & set(POSITIONS):
        answered.add("quantity")
    return answered


def _mentions_other_rows(heading: str, answered: Collection[str]) -> str:
    """As `_names_other_rows`, for any word of `heading`."""
    # Two letters may as well be initials, and "pressed" is what every such gear is.
    telling = [word for word in words.subjects_in(heading) if len(word) > 2 and word not in ("pressed", "compact")]
    return next(filter(None, (_names_other_rows(word, answered) for word in telling)), "")


def refuse_telling_headings(table: Table, columns: Collection[str]) -> None:
    """A title or a sheet's name that says what was measured, where no column does."""
    answered = _answered(table.headings, columns)
    for heading in table.headings:
        if _UNSIGNED.search(heading.casefold()) and not {"quantity", *POSITIONS} & set(columns):
            reason = "names a deviation that has no sign. Give the slope fHα, in a column named quantity."
            raise DesignError("", f"has the heading {quoted(heading)}, which {reason}")
        if reason := _names_other_rows(heading, columns) or _mentions_other_rows(heading, answered):
            raise DesignError("", f"has the heading {quoted(heading)}, which {reason}")


def refuse_telling_cells(table: Table, rows: Sequence[Row], columns: Collection[str], unread: Sequence[int]) -> None:
    """A cell that is not read, and yet names a characteristic, a stage, a unit or a summary."""
    for column in unread:
        first_rows = {str(row.cells[column]): row for row in reversed(rows) if column in row.cells}
        for text, row in reversed(first_rows.items()):
            reason = ""
            if words.is_only_summary(text):
                reason = "marks a summary, not a reading. Delete such rows."
            elif words.unit_of(text) not in ("", "um"):
                reason = "is a unit. If it is the readings', name this column unit; if not, delete the column."
            elif not words.is_bookkeeping(table.header[column]):
                reason = _names_other_rows(text, columns)
            if reason:
                raise table.cell_error(row, column, reason)


def refuse_odd_labels(table: Table, rows: Sequence[Row], column: int, columns: Collection[str]) -> None:
    """Among numbered or lettered samples, a row labelled otherwise is something else: a heading, a limit or a summary."""
    labelled = [(row, str(row.cells[column])) for row in rows if column in row.cells]
    patterns = [_pattern_of(label) for _, label in labelled]
    series = Counter(pattern for pattern in patterns if re.search("[#@]", pattern))
    usual = max(series, key=lambda pattern: series[pattern], default="")
    # A name such as "ISO 1328" among samples named in words is not a series.
    is_series = usual in ("#", "@") or series[usual] >= max(len(patterns) / 2, 2)
    all_doubtful = all(words.is_doubtful_label(label) for _, label in labelled)
    for (row, label), pattern in zip(labelled, patterns, strict=True):
        if reason := _names_other_rows(label, columns):
            raise table.cell_error(row, column, reason)
        is_odd = is_series and pattern != usual
        if is_odd or (words.is_doubtful_label(label) and not all_doubtful):
            raise table.cell_error(row, column, "is not numbered as the other rows are. Number it, or delete the row.")


def _pattern_of(label: str) -> str:
    """With # for a number and @ for a lone letter: "S12" gives "@#". "2-1" and "2b" are numbers like "2"."""
    name = key_name(label).lstrip("'#+_.")
    name = re.sub(r"(?<![a-z])[a-z](?![a-z])", "@", name)
    return re.sub(r"\d+([_./]\d+)*@?", "#", name).replace("_", "").replace(".", "")


def refuse_telling_columns(table: Table, alike: Sequence[Sequence[Row]], unread: Sequence[int]) -> None:
    """`alike` are the groups of rows that are read as repeats of one measurement. No other column may part them."""
    for column in unread:
        if words.is_bookkeeping(table.header[column]):
            continue
        for first, *others in alike:
            other = next((row for row in others if row.cells.get(column) != first.cells.get(column)), None)
            if other:
                raise table.cell_error(
                    other,
                    column,
                    f"tells this row apart from {first.place}, and is not understood, so both would be averaged. If they "
                    "are repeats, delete the column or name it run. If not, keep only the rows that the die is for. "
                    "A trace's position is roll_length, roll_angle, diameter or face.",
                )


def _sorts_rows(cells: Sequence[Any]) -> bool:
    """Words that differ sort rows into kinds. Figures do so where they stay the same over each of several runs of rows."""
    if any(isinstance(cell, str) and re.search(r"[^\W\d_]", cell) for cell in cells):
        return len(set(cells)) > 1
    runs = [len(list(run)) for _, run in groupby(cells)]
    return len(runs) > 1 and min(runs) > 1


def refuse_sorting_columns(table: Table, averaged: Sequence[Sequence[Row]], unread: Sequence[int]) -> None:
    """`averaged` are the groups of rows, one for each sample, whose mean is taken. No other column may sort them."""
    for column in unread:
        if words.is_bookkeeping(table.header[column]) or words.is_commentary(table.header[column]):
            continue
        for group in averaged:
            rows = [row for row in group if column in row.cells]
            if _sorts_rows([row.cells[column] for row in rows]):
                other = next(row for row in rows if row.cells[column] != rows[0].cells[column])
                raise table.cell_error(
                    other,
                    column,
                    f"tells this row apart from {rows[0].place}, and is not understood, so both would be averaged. If "
                    "that is right, delete the column or name it remark. If not, name it powder, stage or quantity, "
                    "or keep only the rows that the die is for.",
                )
