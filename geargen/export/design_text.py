"""A design as the text of its TOML file."""

from collections.abc import Iterator, Mapping
from typing import Any

import tomli_w

# Comments start in this column, unless the key and its value are longer.
_COMMENT_COLUMN = 32


def value_text(value: Any) -> str:
    """On one line."""
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{name} = {value_text(item)}" for name, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(value_text, value)) + "]"
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return tomli_w.dumps({"value": value}).removeprefix("value = ").strip()


def _lines(table: Mapping[str, Any], comments: Mapping[str, str], prefix: str) -> Iterator[str]:
    inner = {name: value for name, value in table.items() if isinstance(value, dict) and prefix + name not in comments}
    for name, value in table.items():
        if name in inner or value is None:
            continue
        line = f"{name} = {value_text(value)}"
        comment = comments.get(prefix + name)
        yield f"{line:{_COMMENT_COLUMN - 1}} # {' '.join(comment.split())}" if comment else line
    for name, value in inner.items():
        yield f"\n[{prefix}{name}]"
        yield from _lines(value, comments, f"{prefix}{name}.")


def design_text(heading: str, table: Mapping[str, Any], comments: Mapping[str, str]) -> str:
    """`comments` stand beside the values of their dotted keys."""
    return "\n".join([f"# {heading}", *_lines(table, comments, "")]) + "\n"
