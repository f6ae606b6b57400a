"""A gear tester's results: one error a flank, or whole traces along the profile and the face."""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from geargen.errors import DesignError, suggestion
from geargen.reading.design_file import key_name
from geargen.reading.tables import Row, Table, read_tables
from geargen.reading.units import decimal, quantity, tidy

FLANKS = "left", "right"
_COLUMNS = {
    "powder": "material 粉末 粉",
    "stage": "state 階段 阶段 段階 狀態 状态",
    "sample": "part specimen 樣本 样本 試片 试样 試料",
    "quantity": "item 項目 项目",
    "flank": "side 齒面 齿面 歯面",
    "left": "left_flank 左 左齒面 左齿面 左歯面",
    "right": "right_flank 右 右齒面 右齿面 右歯面",
    "deviation": "error 誤差 误差 偏差",
    "roll_length": "roll 展開長度 展开长度 作用線長さ",
    "diameter": "直徑 直径",
    "face": "z face_position height 齒寬 齿宽 歯幅",
}
_WORDS = {
    "stage": {"green": "compact pressed 生胚 生坯 圧粉体", "sintered": "sinter 燒結 烧结 焼結", "sized": "coined 精整"},
    "quantity": {"profile": "involute 齒形 齿形 歯形", "lead": "helix 導程 导程 齒向 齿向 歯すじ"},
    "flank": {"left": "l 左", "right": "r 右"},
}
_POSITIONS = "roll_length", "diameter", "face"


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


def _meaning(word: str, words: dict[str, str]) -> str:
    return next((name for name, others in words.items() if word == name or word in others.split()), "")


def _column(title: str) -> tuple[str, str]:
    """What a column holds, and the unit in its title."""
    found = re.fullmatch(r"(.*?)(?:_*[(\[]?(um|μm|mm)[)\]]?)?", key_name(title).lstrip("#_"))
    return (_meaning(found[1], _COLUMNS), found[2] or "") if found else ("", "")


def _score(titles: list[str]) -> int:
    known = {_column(title)[0] for title in titles} - {""}
    return len(known) if len(known) > 1 and known & {"left", "right", "deviation"} else 0


class _Reader:
    def __init__(self, table: Table) -> None:
        self.table, self.empty = table, list[str]()
        self.columns = {name: (k, unit) for k, (name, unit) in enumerate(map(_column, table.header)) if name}
        for name, count in Counter(_column(title)[0] for title in table.header).items():
            if name and count > 1:
                raise DesignError("", f"has {count} columns for {name}. Keep one.")
        if "deviation" in self.columns and "flank" not in self.columns:
            raise DesignError("", "has a deviation column but no flank column. Add one, or use left_um and right_um.")

    def cell(self, row: Row, name: str) -> Any:
        return row.cells.get(self.columns[name][0]) if name in self.columns else None

    def word(self, row: Row, name: str, default: str) -> str:
        if name not in self.columns:
            return default
        if (cell := self.cell(row, name)) is None:
            raise self.table.cell_error(row, self.columns[name][0], "is empty. Fill it in on every row.")
        if name not in _WORDS:
            return tidy(str(cell)).upper()
        if word := _meaning(key_name(str(cell)), _WORDS[name]):
            return word
        raise self.table.cell_error(row, self.columns[name][0], f"is not known. {suggestion(str(cell), _WORDS[name])}")

    def number(self, row: Row, name: str, unit: str, most: float) -> float:
        (column, titled), cell = self.columns[name], self.cell(row, name)
        scale = 1.0 if not titled or (titled == "mm") == (unit == "mm") else 1000.0 if titled == "mm" else 0.001
        text = tidy(cell).removeprefix("'") if isinstance(cell, str) else cell
        try:
            if isinstance(text, str) and re.fullmatch(r"[-+]?[\d.,]+(?:[eE][-+]?\d+)?", text):
                value = decimal(text, self.table.decimal_comma) * scale
            else:
                value = quantity(text, unit) * (1.0 if isinstance(text, str) else scale)
        except ValueError as error:
            raise self.table.cell_error(row, column, str(error)) from None
        if abs(value) > most:
            raise self.table.cell_error(row, column, f"is past the limit of {most:g} {unit}. Check its unit.")
        return value

    def readings(self, row: Row) -> list[Reading]:
        if stray := [k for k in row.cells if k >= len(self.table.header)]:
            raise self.table.cell_error(row, stray[0], "stands under no title. Is a decimal comma splitting a number?")
        given = [name for name in _POSITIONS if self.cell(row, name) is not None]
        what = self.word(row, "quantity", "lead" if given == ["face"] else "profile")
        fitting = [name for name in given if (name == "face") == (what == "lead")]
        if not fitting and (wanted := [name for name in _POSITIONS if name in self.columns]):
            way = "A profile point needs roll_length or diameter, and a lead point needs face."
            raise self.table.cell_error(row, self.columns[wanted[0]][0], f"has no position. {way}")
        along, position = (fitting[0], self.number(row, fitting[0], "mm", 20_000)) if fitting else ("", 0.0)
        about = self.word(row, "powder", ""), self.word(row, "stage", "sintered"), self.word(row, "sample", "1"), what
        found = []
        for name in (name for name in (*FLANKS, "deviation") if name in self.columns):
            if self.cell(row, name) is None:
                self.empty.append(f"{row.place} {name}")
            else:
                flank = self.word(row, "flank", "") if name == "deviation" else name
                found.append(Reading(row.place, *about, flank, self.number(row, name, "µm", 2000), along, position))
        return found


def read_measurements(path: Path) -> tuple[list[Reading], list[str]]:
    """The readings, and a word on everything in the file that is not one."""
    readings, remarks = [], []
    for table in read_tables(path, _score, "columns such as powder, stage, sample, quantity, left_um, right_um"):
        reader = _Reader(table)
        readings += [reading for row in table.rows for reading in reader.readings(row)]
        used = {k for k, _ in reader.columns.values()}
        unused = sorted(
            {table.header[k] or f"number {k + 1}" for row in table.rows for k in row.cells if k not in used}
        )
        remarks += table.skipped + [f"column {title} is not used" for title in unused]
        remarks += [f"{len(reader.empty)} empty cells hold no reading ({', '.join(reader.empty[:5])})"] * bool(
            reader.empty
        )
    return readings, remarks
