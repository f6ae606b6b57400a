"""Changes to a design file's text that leave its comments, its order and its units as they were."""

import json
import re
from collections.abc import Mapping, MutableMapping, MutableSequence, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

import tomlkit
from tomlkit.container import OutOfOrderTableProxy
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Bool, Float, Integer, Item, Table

from geargen.kinds.catalog import class_of
from geargen.reading.design_file import is_item_of, key_name, key_parts, parse_toml, plain_syntax, tidied
from geargen.reading.errors import DesignError, quoted
from geargen.reading.reference import KeyFact, key_facts
from geargen.reading.spec import Spec

# The form's limits. tomlkit takes quadratic time over dotted keys, and the largest designs hold under 1,000 values.
MOST_VALUES = 2000
MOST_EDITS = 1000
MOST_TYPED = 50_000  # characters, in all the edits
# A letter that is kept for private use, and so is in no design file.
_TIE = "\uf8f0"
_OVER_A_HEADING = re.compile(r"(?m)(?<=\n\n)((?:[ \t]*#.*\n)+)([ \t]*\[\[?[\w. \t-]+\]\]?[ \t]*(?:#.*)?)$")


@dataclass(frozen=True)
class Edit:
    """`key` is dotted, and a number in it picks from a list, counting from 1.

    "set" gives it what a user typed as `text`, and no text removes it. "add" makes it a table, or adds one to its list.
    """

    key: str
    text: str = ""
    action: Literal["set", "add"] = "set"


def _count_of_values(value: Any) -> int:
    items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return 1 + sum(map(_count_of_values, items))


def document_of(text: str) -> tomlkit.TOMLDocument:
    """Of a text that `parse_toml` accepts. What it may hold beyond strict TOML, such as curly quotes, is mended."""
    if _count_of_values(parse_toml(text)) > MOST_VALUES:
        raise DesignError("", f"is past the form's limit of {MOST_VALUES:,} values. Change it as text.")
    for repair in (str, plain_syntax):
        with suppress(TOMLKitError):
            return tomlkit.parse(repair(text))
    raise DesignError("", "cannot be edited in the form. Change it as text.")


def fact_at(spec: type[Spec] | None, parts: Sequence[str]) -> KeyFact | None:
    """Of the key with those dotted parts, if the table has one."""
    fact = None
    for part in (part for part in parts if not part.isdigit()):
        fact = next((each for each in key_facts(spec) if each.name == part), None) if spec else None
        spec = fact.table if fact else None
    return fact


def _literal(text: str) -> Any:
    """A number, a flag, a list or a table as it was typed. Anything else is text, for its key to interpret."""
    with suppress(TOMLKitError, ValueError, RecursionError):
        value = tomlkit.value(text)
        if isinstance(value, Integer | Float | Bool | MutableSequence | MutableMapping) or text[0] in "\"'":
            return value
    return text


def _value(key: str, text: str, fact: KeyFact | None) -> Any:
    if fact and fact.types == ("string",) and not fact.is_list and not (fact.table and text.startswith("{")):
        return text
    if fact and fact.is_list and not text.startswith("[") and re.search(r"\d,\d", text):
        reason = (
            "could be one value or several. Write decimals with a point, and put a space after a comma between values."
        )
        raise DesignError(key, f"= {quoted(text)} {reason}")
    items = [item.strip() for item in re.split("[,;]", text) if item.strip()]
    if fact and fact.is_list and not text.startswith("[") and not (fact.takes_one and len(items) == 1):
        return tomlkit.item([_literal(item) for item in items])
    return _literal(text)


def _place(holder: Any, part: str, key: str) -> Any:
    """An index, or the key in the spelling that the file has for it."""
    if isinstance(holder, MutableMapping):
        return next((written for written in holder if key_name(written) == part), part)
    if isinstance(holder, MutableSequence) and is_item_of(part, holder):
        return int(part) - 1
    raise DesignError("", f"{quoted(key)} is not a key of this design.")


def _new_table(holder: Any) -> Any:
    """Only the top level gets tables with headings."""
    if isinstance(holder, tomlkit.TOMLDocument | AoT):
        return tomlkit.table()
    return {} if type(holder) in (dict, list) else tomlkit.inline_table()


def _as_table(holder: Any, place: Any, fact: KeyFact | None, top: Any) -> Any:
    """The material that held there stays as the `name` of its table, and a gear's count as its `teeth`."""
    was = holder.get(place) if isinstance(holder, MutableMapping) else holder[place]
    if not isinstance(was, MutableMapping | MutableSequence):
        # In place of a value it is an inline table, so that it keeps its line and its comment.
        table = _new_table(holder) if was is None or type(holder) is dict else tomlkit.inline_table()
        if fact and fact.name.endswith("material"):
            usual = was or top.get(_place(top, fact.name, "")) or fact.default
            name = usual.get("name") if isinstance(usual, Mapping) else usual
            table.update({"name": str(name)} if name else {})
        elif was is not None and not isinstance(was, bool) and fact and fact.types == ("integer",):
            table["teeth"] = was.unwrap() if isinstance(was, Item) else was
        holder[place] = table
    return holder[place]


def _add_item(holder: Any, place: str) -> None:
    if not isinstance(holder.get(place), MutableSequence) or not holder[place]:
        is_top = isinstance(holder, tomlkit.TOMLDocument)
        holder[place] = [] if type(holder) is dict else tomlkit.aot() if is_top else tomlkit.array()
    holder[place].append(_new_table(holder[place]))


def _has_no_line(table: Any) -> bool:
    """It is known only from its dotted keys, and would go with the last of them."""
    return isinstance(table, OutOfOrderTableProxy) or (isinstance(table, Table) and table.is_super_table())


def _apply(top: Any, edit: Edit, spec: type[Spec]) -> None:
    """To tomlkit's document, or in the same way to plain tables."""
    parts = key_parts(edit.key)
    text = edit.text.strip()
    is_removal = edit.action == "set" and not text
    holder = top
    for depth, part in enumerate(parts[:-1], 1):
        place = _place(holder, part, edit.key)
        is_there = isinstance(place, int) or isinstance(holder.get(place), MutableMapping | MutableSequence)
        if is_removal and not is_there:
            return
        holder = _as_table(holder, place, fact_at(spec, parts[:depth]), top)
    place = _place(holder, parts[-1], edit.key)
    fact = fact_at(spec, parts)
    if is_removal:
        if isinstance(place, int) or place in holder:
            del holder[place]
        if isinstance(place, int) and not holder:
            _apply(top, Edit(".".join(parts[:-1])), spec)
        elif not holder and len(parts) > 1 and _has_no_line(holder):
            _apply(top, Edit(".".join(parts[:-1])), spec)
            _apply(top, Edit(".".join(parts[:-1]), "{}"), spec)
    elif edit.action == "set":
        value = _value(edit.key, text, fact)
        holder[place] = value.unwrap() if isinstance(value, Item) and type(top) is dict else value
    elif fact and fact.is_list and isinstance(holder, MutableMapping):
        _add_item(holder, place)
    else:
        _as_table(holder, place, fact, top)


def _with_comments_tied(text: str) -> str:
    """A block of comments over a table's heading is put on the heading's own line.

    tomlkit would take it for the end of the table before, and so remove it with that one or put new keys under it.
    """
    if _TIE in text or '''"""''' in text or "'''" in text:
        return text
    return _OVER_A_HEADING.sub(lambda found: f"{found[2]}#{_TIE}{found[1].replace(chr(10), _TIE)}", text)


def _with_comments_loose(text: str) -> str:
    return re.sub(f"(?m)^(.*?)#{_TIE}(.*){_TIE}$", lambda found: f"{found[2].replace(_TIE, chr(10))}\n{found[1]}", text)


def _comparable(table: dict[str, Any]) -> str:
    """As text, in which even not-a-number equals itself."""
    return json.dumps(table, sort_keys=True, default=str)


def edited(text: str, edits: Sequence[Edit]) -> str:
    """The new text is read again, and refused unless it holds just what the edits make of the old one's keys."""
    if not edits:
        return text
    expected = parse_toml(text)
    document = document_of(_with_comments_tied(text))
    spec = class_of(expected)
    with suppress(TOMLKitError, KeyError):
        for edit in edits:
            _apply(expected, edit, spec)
            _apply(document, edit, spec)
        changed = _with_comments_loose(tomlkit.dumps(document))
        with suppress(DesignError):
            if _comparable(parse_toml(changed)) == _comparable(tidied(expected)):
                return changed
    raise DesignError(edits[-1].key, "cannot be written into this file as it is laid out. Change it under Text.")


def edited_where_possible(text: str, edits: Sequence[Edit]) -> tuple[str, DesignError | None]:
    """With every edit that can be made, and the refusal of the first that cannot."""
    if len(edits) > MOST_EDITS or sum(len(edit.key) + len(edit.text) for edit in edits) > MOST_TYPED:
        limit = f"{MOST_EDITS:,} fields and {MOST_TYPED:,} characters"
        return text, DesignError("", f"has changes past the form's limit of {limit}. Shorten what was typed last.")
    with suppress(DesignError):
        return edited(text, edits), None
    refusal = None
    for edit in edits:
        try:
            text = edited(text, [edit])
        except DesignError as error:
            refusal = refusal or error
    return text, refusal
