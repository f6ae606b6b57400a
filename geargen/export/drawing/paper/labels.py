"""Labels set in type: sizes with their deviations, tolerance frames, and the symbols of finish and of datums."""

from dataclasses import dataclass

from geargen.export.drawing.paper.lettering import width_of
from geargen.export.drawing.paper.marks import (
    SMALL,
    TEXT,
    Block,
    Box,
    Fill,
    Mark,
    Text,
    centred,
    moved,
    outline_of,
    ring,
    stroke,
)
from geargen.export.drawing.paper.tokens import Frame, Label, Numbers, Roughness, Row, Size, Token, number
from geargen.model.tolerancing.demands import Kind

_SPACE = 1.0
_BETWEEN_ROWS = 1.0
_FRAME = 5.0
_BALLOON = 2.0
_TRIANGLE = 1.5
# The strokes of ISO 1101's symbols, about the middle of their cell.
_SYMBOLS: dict[Kind, list[list[complex]]] = {
    "flatness": [[-1.8 - 0.9j, 0.8 - 0.9j, 1.8 + 0.9j, -0.8 + 0.9j, -1.8 - 0.9j]],
    "parallelism": [[-1.4 - 1.5j, 0.2 + 1.5j], [-0.2 - 1.5j, 1.4 + 1.5j]],
    "squareness": [[-1.6 - 1.5j, 1.6 - 1.5j], [-1.5j, 1.5j]],
    "position": [[-1.8, 1.8], [-1.8j, 1.8j]],
    "symmetry": [[-1.7, 1.7], [-1 + 0.9j, 1 + 0.9j], [-1 - 0.9j, 1 - 0.9j]],
    "run-out": [[-1.2 - 1.6j, 1.2 + 1.6j]],
}


def datum_flag(letter: str, foot: complex, direction: complex) -> list[Mark]:
    """ISO 5459's triangle on `foot`, and its letter in a box further along the unit `direction`."""
    middle = foot + direction * (3.4 + _FRAME / 2)
    triangle = stroke(
        [foot + 1j * direction * _TRIANGLE, foot - 1j * direction * _TRIANGLE, foot + 2.2 * direction], "symbols"
    )
    return [
        Fill(triangle.points, "symbols"),
        stroke([foot, foot + 3.4 * direction], "symbols"),
        outline_of(Box(middle, middle).grown(_FRAME / 2), "symbols"),
        centred(letter, middle),
    ]


def _frame(frame: Frame) -> list[Mark]:
    tolerance = frame.tolerance
    level = 1j * TEXT / 2
    middle = _FRAME / 2 + level
    marks: list[Mark] = [stroke([middle + point for point in line], "symbols") for line in _SYMBOLS[tolerance.kind]]
    if tolerance.kind == "position":
        marks.append(ring(middle, 1.1, "symbols"))
    if tolerance.kind == "run-out":
        marks.append(
            Fill(stroke([middle + 1.2 + 1.6j, middle - 0.2 + 0.5j, middle + 0.55 - 0.05j], "symbols").points, "symbols")
        )
    edge = _FRAME
    for cell in (f"{'Ø' * tolerance.is_round}{number(tolerance.value)}", *tolerance.datums):
        width = width_of(cell, TEXT) + 2 * _SPACE
        marks += [
            stroke([edge + level - 0.5j * _FRAME, edge + level + 0.5j * _FRAME], "symbols"),
            Text(cell, edge + _SPACE),
        ]
        edge += width
    marks.append(outline_of(Box(level - 0.5j * _FRAME, edge + level + 0.5j * _FRAME), "symbols"))
    return marks + (datum_flag(frame.datum, middle - 0.5j * _FRAME, -1j) if frame.datum else [])


def _roughness(roughness: Roughness) -> list[Mark]:
    """ISO 1302's tick, with the bar that says that metal is removed."""
    text = Text(str(roughness), 4.9 + 0.4j)
    tip = 1.4 - 1.0j
    corner = tip + 2.75 + 4.7j
    arm = tip - 1.4 + 2.4j
    return [stroke([tip + 1.4 + 2.4j, arm, tip, corner, corner + text.width + 1.0], "symbols"), text]


def _size(size: Size) -> list[Mark]:
    head = Text(size.head, _SPACE if size.is_exact else 0)
    if size.is_exact:
        return [head, outline_of(Box(-0.85j, complex(head.width + 2 * _SPACE, TEXT + 0.7)), "symbols")]
    after = head.width + 0.7
    if len(size.deviations) == 1:
        return [head, Text(size.deviations[0], after)]
    # A zero has no sign, and stands under the other's first digit.
    stacked = zip(size.deviations, (1.85j, -0.55j), strict=False)
    return [head, *(Text(text, after + rise + 1.3 * (text == "0"), SMALL) for text, rise in stacked)]


def _token(token: Token) -> list[Mark]:
    """It starts at the origin, on the line y = 0."""
    if isinstance(token, Size):
        return _size(token)
    if isinstance(token, Frame):
        return _frame(token)
    if isinstance(token, Roughness):
        return _roughness(token)
    return [Text(" ".join(str(token).split()), 0)]


def balloon(text: str, middle: complex, radius: float = _BALLOON) -> list[Mark]:
    """A number in a circle."""
    height = min(0.9 * radius, 1.45 * radius / width_of(text, 1))
    return [ring(middle, radius, "symbols"), centred(text, middle + 0.05j * height, height)]


def _row(row: Row, numbers: Numbers | None, numbers_first: bool) -> Block:
    marks: list[Mark] = []
    edge = 0.0
    for token in row:
        count = numbers.of(token) if numbers else None
        pieces = [_token(token), *([balloon(str(count), _BALLOON + 0.5j * TEXT)] if count else [])]
        is_reversed = numbers_first and isinstance(token, Frame)
        edge -= (2 * _BALLOON + _SPACE) if is_reversed and count and not marks else 0.0
        for piece in reversed(pieces) if is_reversed else pieces:
            marks += moved(piece, edge)
            edge += Block(piece).box.high.real + _SPACE
    return Block(marks)


@dataclass(frozen=True)
class SetLabel:
    """Its first row stands on y = 0. A leader joins it at the height `joint`, between the two x of `reach`."""

    block: Block
    joint: float
    reach: tuple[float, float]
    has_shelf: bool


def typeset(label: Label, numbers: Numbers | None, *, leader_at_right: bool = False) -> SetLabel:
    """Toleranced sizes get their `numbers`. A frame's number stands on the side that its leader does not."""
    marks: list[Mark] = []
    bottom = None
    shelf = 0.0
    frame = None
    has_words = any(not isinstance(row[0], Frame | Roughness) for row in label if row)
    for row in (row for row in label if row):
        block = _row(row, numbers, leader_at_right and not has_words)
        # The tip of a finish's symbol stands on the frame under it.
        gap = 0.0 if isinstance(row[0], Frame) and not has_words else _BETWEEN_ROWS
        level = 0.0 if bottom is None else bottom - gap - block.box.high.imag
        shelf = shelf if marks else block.box.low.imag - (0.25 if has_words else 0.0)
        if isinstance(row[0], Frame):
            frame = level + TEXT / 2, Block(_token(row[0])).box.high.real
        marks += moved(block.marks, 1j * level)
        bottom = level + block.box.low.imag
    whole = Block(marks)
    if frame and not has_words:
        return SetLabel(whole, frame[0], (0.0, frame[1]), has_shelf=False)
    return SetLabel(whole, shelf, (whole.box.low.real, whole.box.high.real), has_shelf=True)


def size_and_rest(row: Row, numbers: Numbers | None) -> tuple[Block, Block] | None:
    """A dimension's size alone, and apart from it its number, its finish and its frame. None if it has no such rest."""
    count = numbers.of(row[0]) if numbers else None
    rest = balloon(str(count), -_BALLOON - _SPACE + 0.5j * TEXT) if count else []
    rest += _row(row[1:], numbers, numbers_first=False).marks
    return (Block(_token(row[0])), Block(rest)) if rest else None


def cad_text(label: Label, value: float) -> str:
    """A dimension's first row in the codes of a DXF file, with <> for the size that the dimension measures."""
    words = []
    for token in label[0]:
        if isinstance(token, Size):
            is_measured = abs(abs(token.size.nominal) - value) < 1e-3
            text = token.around(f"{'-' if token.size.nominal < 0 else ''}<>") if is_measured else token.head
            limits = token.deviations
            stacked = f"{{\\H{SMALL / TEXT:g}x;\\S{'^ '.join(limits)};}}" if len(limits) == 2 else "".join(limits)
            words.append(f"{text} {stacked}".strip())
        elif not isinstance(token, Frame):
            words.append(str(token))
    return " ".join(words).replace("Ø", "%%c").replace("±", "%%p")
