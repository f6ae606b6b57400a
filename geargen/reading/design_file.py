"""TOML design files and `--set` overrides, as plain tables with tidy keys."""

import re
import tomllib
from collections.abc import Iterable, Sized
from functools import lru_cache
from pathlib import Path
from typing import Any

from geargen.reading.errors import DesignError, quoted
from geargen.reading.text import parse_text, read_bytes
from geargen.reading.units import tidy

LARGEST_FILE = 2**18
DEEPEST = 8
# No text opens at an escaped quote. Trying each of them would take quadratic time.
_TEXT_OR_COMMENT = re.compile(r'""".*?"""|\'\'\'.*?\'\'\'|(?<!\\)"(?:\\.|[^"\\\n])*"|\'[^\'\n]*\'|#[^\n]*', re.DOTALL)


@lru_cache(maxsize=1024)
def key_name(text: str) -> str:
    """One spelling for a key, whatever its case, spaces and dashes."""
    return re.sub(r"[ -]+", "_", tidy(text).casefold())


def tidied(value: Any, depth: int = 0) -> Any:
    """`value` with every key in its one spelling."""
    if depth > DEEPEST:
        raise DesignError("", f"is nested deeper than the limit of {DEEPEST} tables.")
    if isinstance(value, list):
        return [tidied(item, depth + 1) for item in value]
    if not isinstance(value, dict):
        return value
    table = {}
    for key, item in value.items():
        if key_name(str(key)) in table:
            raise DesignError(key_name(str(key)), "is given twice, in two spellings. Keep one.")
        table[key_name(str(key))] = tidied(item, depth + 1)
    return table


def _tidy_words(text: str) -> str:
    """The spaces between them stay, since the designer saves this text."""
    return re.sub(r"[^ \t\n]+", lambda word: tidy(word[0]), text)


def plain_syntax(text: str) -> str:
    """Outside strings and comments, undo what input methods and word processors do to TOML."""
    text = re.sub(r'(?m)^([^"#\n]*=\s*)[“”]([^“”"\n]*)[“”]', r'\1"\2"', text)
    code = [
        re.sub(r"(?i)(?<==)\s*(true|false)\b", lambda found: found[0].lower(), _tidy_words(part))
        for part in _TEXT_OR_COMMENT.split(text)
    ]
    return "".join(a + b for a, b in zip(code, [*_TEXT_OR_COMMENT.findall(text), ""], strict=True))


def parse_toml(text: str) -> dict[str, Any]:
    """A syntax error is refused with its line."""
    # tomllib takes quadratic time and memory on one long dotted key.
    if re.search(r"(?m)^[^#=\n.]*(?:\.[^#=\n.]*){200}", text):
        raise DesignError("", f"is nested deeper than the limit of {DEEPEST} tables.")
    problem: Exception | None = None
    for repair in (str, plain_syntax):
        try:
            return dict(tidied(tomllib.loads(repair(text))))
        except DesignError:
            raise
        except RecursionError:
            raise DesignError("", f"is nested deeper than the limit of {DEEPEST} tables.") from None
        except tomllib.TOMLDecodeError as error:
            problem = error
        except ValueError:  # Python converts no integer of over 4,300 digits
            raise DesignError("", "holds a number with thousands of digits. Write a usual one.") from None
    where = re.search(r"at line (\d+)", str(problem))
    line = text.rstrip("\n").split("\n")[int(where[1]) - 1 if where else -1 :][:1]
    raise DesignError(
        "",
        f"is not valid TOML: {str(problem)[:200]}, in {quoted(''.join(line).strip())}. "
        'Decimals take a point; text and values with units go in straight quotes, like "1 in".',
    )


def read_design(path: Path) -> dict[str, Any]:
    """A design file's keys, whatever its encoding."""
    return parse_text(read_bytes(path, LARGEST_FILE), parse_toml)


def typed(text: str) -> Any:
    """A list or table in TOML's syntax. Anything else stays text, for its key to interpret."""
    stripped = text.strip()
    if stripped[:1] in ("[", "{", '"', "'") and "\n" not in stripped:
        try:
            return parse_toml(f"value = {stripped}")["value"]
        except DesignError:
            pass
    return stripped


def key_parts(dotted: str) -> list[str]:
    """The names and the numbers in a dotted key."""
    parts = [key_name(part) for part in dotted.split(".")]
    if not all(parts) or len(parts) > DEEPEST:
        raise DesignError("", f"{quoted(dotted)} is not a key. Write it like pinion.teeth.")
    return parts


def is_item_of(part: str, items: Sized) -> bool:
    """Whether a part of a dotted key picks from this list, counting from 1."""
    return part.isascii() and part.isdigit() and 1 <= int(part[:9]) <= len(items)


def assign(table: dict[str, Any], dotted: str, value: Any) -> None:
    """Set a dotted key, making tables on the way. A number picks from a list, counting from 1."""
    parts = key_parts(dotted)
    holder: Any = table
    for depth, part in enumerate(parts):
        place: Any = part
        if isinstance(holder, list):
            if not is_item_of(part, holder):
                raise DesignError(
                    ".".join(parts[:depth]), f"is a list: pick an item by a number from 1 to {len(holder)}."
                )
            place = int(part) - 1
        elif depth < len(parts) - 1 and not isinstance(holder.get(part), dict | list):
            holder[part] = {"name": holder[part]} if part.endswith("material") and part in holder else {}
        if depth == len(parts) - 1:
            holder[place] = value
        elif not isinstance(holder := holder[place], dict | list):
            raise DesignError(".".join(parts[: depth + 1]), "is a value, not a table.")


def overrides(settings: Iterable[str]) -> dict[str, Any]:
    """The dotted keys and the values of `--set`."""
    changes = {}
    for setting in settings:
        key, equals, value = setting.partition("=")
        if not equals:
            raise DesignError("--set", f"{quoted(setting)} has no value. Write it like teeth=24.")
        changes[key] = typed(value)
    return changes
