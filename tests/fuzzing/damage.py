"""Seeded damage to texts, tables, workbooks and JSON, of the sorts that typing, pasting and programs do."""

import re
import zipfile
from copy import deepcopy
from io import BytesIO

NUMBERS = [
    "0",
    "-0",
    "-1",
    "00",
    "0.0",
    "1e-9",
    "1e-300",
    "1e999",
    "1e308",
    "9" * 30,
    "9" * 400,
    "9" * 5000,
    "nan",
    "inf",
]
NUMBERS += [
    "0.001",
    "0.5",
    "1",
    "2",
    "3",
    "7",
    "1000",
    "99999",
    "1/0",
    "0/0",
    "1,5",
    "1,500",
    "1.2.3",
    ".",
    "１２",
    "²",
]
NUMBERS += ["½", "٣", "①", "1_000", "0x10", "5%", "1e5"]
SIGNS = [*" \t\n\r\0\"'`,;:./\\|-+*^=#%&()[]{}<>xX×°µØ±~?_", "\u200b", "\ufeff", "\xa0", "İ", "ß", "齒", "😀", "\u2028"]
WORDS = [
    "mm",
    "in",
    "H7",
    "k6",
    "LH",
    "N",
    "W",
    "UNC",
    "ACME",
    "DIN",
    "true",
    "#REF!",
    "=A1",
    "2024-01-02",
    "—",
    "left",
]
VALUES = [
    None,
    True,
    False,
    0,
    -1,
    1,
    0.5,
    1e-300,
    1e308,
    -1e308,
    10**400,
    float("nan"),
    float("inf"),
    "",
    "x",
    "\ud800",
]
VALUES += ["\0", "../x", "a" * 300, [], {}, [[]], [None], [1, 2], {"a": 1}]


def _changed_once(draw, text):
    start = draw.randint(0, len(text))
    end = min(len(text), start + draw.choice([0, 1, 1, 2, 5, 20]))
    numbers = list(re.finditer(r"\d+(?:\.\d+)?", text))
    if numbers and draw.random() < 0.5:
        start, end = draw.choice(numbers).span()
        return text[:start] + draw.choice(NUMBERS) + text[end:]
    piece = text[start:end]
    new = draw.choice(
        ["", piece * 2, piece * 60, piece.swapcase(), draw.choice(SIGNS), draw.choice(SIGNS), draw.choice(WORDS)]
    )
    return text[:start] + new + text[end:]


def damaged_text(draw, text):
    for _ in range(draw.choice([1, 1, 1, 2, 4])):
        text = _changed_once(draw, text)
    return text


def damaged_table(draw, text):
    """Of comma-separated lines: in its rows, in one column, in its header or anywhere."""
    rows = [line.split(",") for line in text.splitlines()]
    place = draw.randrange(len(rows))
    column = draw.randrange(len(rows[-1]))
    cell = draw.choice([*NUMBERS, *WORDS, "", ""])
    match draw.randrange(7):
        case 0:
            rows = rows[: draw.randint(1, min(len(rows), 8))]
        case 1:
            rows = [row[:column] + row[column + 1 :] for row in rows]
        case 2:
            rows[2:] = [[*row[:column], cell, *row[column + 1 :]] for row in rows[2:]]
        case 3:
            rows[place][column : column + 1] = [cell]
        case 4:
            rows = [list(row) for row in zip(*(row for row in rows[:30] if len(row) > 1), strict=False)]
        case 5:
            place = draw.randrange(2)
            rows[place] = damaged_text(draw, ",".join(rows[place])).split(",")
        case 6:
            return damaged_text(draw, text)
    return "".join(",".join(row) + "\n" for row in rows)


def damaged_bytes(draw, data):
    place = draw.randrange(len(data))
    return draw.choice([data[:place], data[place:], data[:place] + draw.randbytes(3) + data[place + 3 :]])


def damaged_workbook(draw, data):
    """It stays a sound archive, so that the damage reaches the reader of its sheets."""
    archive = zipfile.ZipFile(BytesIO(data))
    victim = draw.choice([*archive.namelist(), *["xl/worksheets/sheet1.xml"] * 12])
    result = BytesIO()
    with zipfile.ZipFile(result, "w") as copy:
        for name in archive.namelist():
            text = archive.read(name).decode()
            copy.writestr(name, damaged_text(draw, text) if name == victim else text)
    return result.getvalue()


def damaged_tree(draw, tree):
    """Of JSON's lists and tables: one item is dropped, or becomes something else."""
    tree = deepcopy(tree)
    holder = tree
    while True:
        place = draw.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if not (isinstance(holder[place], dict | list) and holder[place]) or draw.random() < 0.2:
            break
        holder = holder[place]
    if draw.random() < 0.15:
        del holder[place]
    else:
        holder[place] = deepcopy(draw.choice(VALUES))
    return tree
