"""Cells as catalogues and CAD programs write them, turned into what a design file would hold."""

import re
import unicodedata
from typing import Any

from geargen.reading.design_file import typed
from geargen.reading.errors import DesignError
from geargen.reading.reference import KeyFact
from geargen.reading.tables import DoubtfulNumber
from geargen.reading.units import split_fit, tidy

NUMBER = r"[-+]?(?:\d*[.,])?\d+(?:[eE][-+]\d{1,3})?"
_FRACTION = r"(?:(\d+)[ -])?(\d+)/([1-9]\d*)"
_NONE = re.compile(r"(?i)[-‐‑‒–—―─ー_/]+|n/?a|n\.a\.?|none|nil|null|not applicable|なし|無|无|ohne|keine")
_DITTO = re.compile(r"""(?i)"|''|〃|↑|do\.|ditto|same|同上""")
_SUPPRESSED = "s", "suppress", "suppressed", "exclude", "unterdrücken", "unterdrückt"
_PRESENT = "u", "r", "compute", "unsuppressed", "resolved", "include", "berechnen", "nicht unterdrückt"
_FLAGS = {
    **dict.fromkeys(
        ("y", "yes", "true", "with", "provided", "ja", "✓", "✔", "○", "●", "有", "あり", *_PRESENT[2:], "u"), True
    ),
    **dict.fromkeys(("n", "no", "false", "without", "not provided", "w/o", "nein", *_SUPPRESSED), False),
}
# What is written before and after the number, by the last part of the key.
_MARKS = {
    "module": (r"m|mn|mod\.?|module?", r"m|mod\.?|module?"),
    "diametral_pitch": (r"d\.?p\.?|p", r"d\.?p\.?|p|pitch|(?:1|ul)? ?/ ?in(?:ch)?"),
    "teeth": (r"[ztn]", r"[tz]|teeth|tooth|枚|歯|齒|齿"),
    "pressure_angle": (r"p\.?a\.?|α", r"p\.?a\.?"),
    "circular pitch": (r"cp", r"cp"),
}
_SIGN_OF_DIAMETER = r"^(?:[Øø⌀∅ΦφϕФ]|dia\.?) ?| ?(?:[Øø⌀∅]|dia\.?)$"


def text_of(cell: Any) -> str:
    """In one spelling, without the marks that make a spreadsheet keep it as text. 14½ becomes 14 1/2."""
    text = re.sub("[¼-¾⅐-⅞]", lambda found: " " + unicodedata.normalize("NFKC", found[0]), str(cell))
    text = tidy(text).replace("⁄", "/").removeprefix("'")
    return re.sub(r'^="([^"]*)"$', r"\1", text)


def is_none(cell: Any) -> bool:
    """Whether it says that the part has no such thing."""
    return bool(_NONE.fullmatch(tidy(str(cell))))


def is_ditto(cell: Any) -> bool:
    """Whether it stands for the cell above."""
    return bool(_DITTO.fullmatch(tidy(str(cell))))


def is_number_like(cell: Any) -> bool:
    """Whether it is a value such as 8, φ8, m1 or 5/16", and neither a heading nor a sentence."""
    text = text_of(cell)
    starts_so = re.match(r"(?i)[(=]? ?(?:[Øø⌀∅ΦφϕФ]|m|dp)? ?[-+]?[.,]?\d", text)
    return bool(starts_so) and not re.search(r"(?i)[a-z]{4}|^1/(min|in)", text.replace("inch", "in"))


def has_bare_fraction(cell: Any) -> bool:
    """Whether it is a size such as 5/16, which nobody writes for millimetres."""
    return bool(re.fullmatch(rf"{_FRACTION}(?: ?x ?{_FRACTION})?", text_of(cell)))


def is_state(cell: Any) -> bool:
    """Whether it is Inventor's word for the state of a feature."""
    word = text_of(cell).casefold()
    return len(word) > 1 and word in (*_SUPPRESSED, *_PRESENT)


def is_suppressed(cell: Any) -> bool:
    """In a column of states. SolidWorks also takes 1 for suppressed, and 0 for not."""
    word = text_of(cell).casefold()
    if word not in (*_SUPPRESSED, *_PRESENT, "0", "1"):
        raise ValueError("is not the state of a feature. Write S for suppressed, or U for unsuppressed.")
    return word in (*_SUPPRESSED, "1")


def flag_in(cell: Any) -> bool | None:
    """Yes or no in any of their spellings, or None for anything else."""
    return _FLAGS.get(text_of(cell).casefold())


def has_mark_of(key: str, cell: Any) -> bool:
    """Whether the cell itself says what it is, as m1 and 24DP do."""
    before, after = _MARKS[key]
    return bool(re.fullmatch(rf"(?i)(?:{before}) ?=? ?{NUMBER}|{NUMBER} ?(?:{after})", text_of(cell)))


def _unmarked(text: str, key: str) -> str:
    text = re.sub(r"^= ?|[ *†‡※]+$|^[*†‡※]+ ?", "", text)
    # A size in brackets is given for reference.
    text = re.sub(r"^\((.*)\)$", r"\1", text)
    if key in _MARKS:
        before, after = _MARKS[key]
        # "0.002 m" is in metres, and "2M" is a module.
        is_in_metres = re.fullmatch(r"0[.,]0\d+ ?m", text)
        text = text if is_in_metres else re.sub(rf"(?i)^(?:{before}) ?=? ?(?=[.\d])|(?<=[\d°]) ?(?:{after})$", "", text)
    return re.sub(r"(?<=\d) ?ul$", "", text)


def _decimal(found: re.Match[str]) -> str:
    return f"{int(found[1] or 0) + int(found[2]) / int(found[3]):.10g}"


def _length(text: str, unit: str) -> str:
    text = re.sub(_SIGN_OF_DIAMETER, "", text, flags=re.IGNORECASE)
    text = re.sub(r"(?i)(?<=\d) ?(?:''|in\.|inches)(?=$| )", " in", text)
    size, fit = split_fit(re.sub(r" ?\((\w{1,2}\d{1,2})\)$", r" \1", text))
    size = str(size)
    if unit and re.fullmatch(f"{NUMBER}|{_FRACTION}", size):
        size = f"{size} {unit}"
    return f"{size} {fit}".strip()


def number_in(cell: Any, key: str, wanted: str, unit: str = "", *, decimal_comma: bool = False) -> Any:
    """A number for a key whose unit is `wanted`, in a column whose unit is `unit`. What is not one stays as it is."""
    name = key.rpartition(".")[2]
    text = _unmarked(text_of(cell), name)
    if decimal_comma:
        text = re.sub(r"(?<=\d),(?=\d)|^,(?=\d)", ".", text)
    # The m of "Module (m)" is its symbol, unless the number is one of metres.
    if name == "module" and unit == "m" and not re.match(r"0[.,]0", text):
        unit = ""
    if not isinstance(cell, str) and not unit:
        return cell
    if wanted == "mm":
        return _length(text, unit)
    if wanted == "°" and text.count("/") == 1:
        text = re.sub(rf"^{_FRACTION}(?= ?(°|deg|$))", lambda found: _decimal(found) if found[1] else found[0], text)
    if wanted == "°":
        text = re.sub(r"(?i)(?<=\d) ?(?:degrees?|deg\.)$", "°", text)
    return f"{text} {unit}" if unit and re.fullmatch(NUMBER, text) else text


def value_in(cell: Any, key: str, fact: KeyFact | None, unit: str = "", *, decimal_comma: bool = False) -> Any:
    """The value of a key. A list or a table in TOML's syntax is read as a design file's is."""
    if isinstance(cell, DoubtfulNumber) and fact and {"number", "integer"} & set(fact.types):
        raise DesignError(key, f"= {cell} {cell.reason}")
    value = typed(cell) if isinstance(cell, str) else cell
    if isinstance(value, list | dict | bool):
        return value
    types = fact.types if fact else ()
    if "boolean" in types and (flag := flag_in(value)) is not None:
        return flag
    if fact and ("number" in types or "integer" in types):
        return number_in(value, key, fact.unit, unit, decimal_comma=decimal_comma)
    text = text_of(value)
    if not re.fullmatch(NUMBER, text):
        return value
    value = (text.replace(",", ".") if decimal_comma else text) if isinstance(value, str) else value
    return f"{value} {unit}" if unit and "boolean" not in types else value
