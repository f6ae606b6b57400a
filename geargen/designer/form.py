"""The form of any kind, from the declarations of its keys and from what its file says."""

import re
from collections.abc import Iterator, Mapping, MutableSequence
from functools import cache
from typing import Any

from tomlkit.items import Item

from geargen.designer.document import document_of, fact_at
from geargen.export.design_text import value_text
from geargen.kinds.base import Design
from geargen.kinds.catalog import class_of, template_names, template_text
from geargen.model.choices import Choice
from geargen.model.figures import rounded
from geargen.model.sheet import Sheet
from geargen.model.summary import figures_in
from geargen.reading.design_file import key_name, parse_toml
from geargen.reading.reference import KeyFact, key_facts
from geargen.reading.spec import Spec
from geargen.standards.tables import table

Field = dict[str, Any]


def field_text(value: Any) -> str:
    """A value as its field shows it: text without quotes, a list without brackets, and a number as it was written."""
    if value is None:
        return ""
    if isinstance(value, str):
        return str(value)
    if isinstance(value, MutableSequence | tuple) and not any(isinstance(item, Mapping) for item in value):
        if len(value) > 1:
            return ", ".join(map(field_text, value))
        return value_text(value.unwrap() if isinstance(value, Item) else list(value))
    if isinstance(value, Item):
        return value_text(value.unwrap()) if isinstance(value, Mapping | MutableSequence) else value.as_string()
    return value_text(value)


def _paths(value: Any, prefix: str = "") -> Iterator[str]:
    """The dotted keys of a table, without the numbers of list items."""
    if isinstance(value, list):
        yield from (path for item in value for path in _paths(item, prefix))
    elif isinstance(value, dict):
        for name, item in value.items():
            yield prefix + name
            yield from _paths(item, f"{prefix}{name}.")


@cache
def _usual_keys(kind: str) -> list[str]:
    """Those that its templates use, in their order. The template that is named as the kind leads."""
    tables = (parse_toml(template_text(name)) for name in sorted(template_names(), key=lambda name: name != kind))
    return list(dict.fromkeys(path for each in tables if each["kind"] == kind for path in _paths(each)))


def _choices(fact: KeyFact) -> list[str]:
    if fact.table and fact.table.is_material():
        return [str(row["name"]) for row in table("materials")]
    return ["true", "false"] if fact.types == ("boolean",) else list(fact.choices)


class _Form:
    def __init__(self, design: type[Design]) -> None:
        self.design = design
        self.usual = _usual_keys(design.kind)
        self.top = {(fact.name, fact.description) for fact in key_facts(design)}
        duty = design.duty if design.needs_duty else ()
        self.duty = {key.rsplit(".", depth)[0] for key in duty for depth in range(key.count(".") + 1)}

    def _rank(self, key: str) -> int:
        """Its place among the usual keys, or one past them."""
        path = re.sub(r"\.\d+", "", key)
        return self.usual.index(path) if path in self.usual else len(self.usual)

    def _field(self, fact: KeyFact, key: str, value: Any, may_need: bool) -> Field:
        is_needed = key in self.duty or (fact.required and may_need and not self.duty)
        # A gear key at the top serves some of the gears that lack it, so its default says nothing of them.
        is_inherited = "." in key and (fact.name, fact.description) in self.top
        is_usual = self._rank(key) < len(self.usual) or (fact.is_common and not is_inherited)
        field = {
            "key": key,
            "label": fact.name.replace("_", " "),
            "help": fact.description.replace("`", ""),
            "is_needed": is_needed,
            "is_given": value is not None,
            "is_common": is_needed or is_usual or value is not None,
        }
        if fact.table and fact.is_list and (value is None or isinstance(value, MutableSequence)):
            items = [self.fields(fact.table, item, f"{key}.{count}.") for count, item in enumerate(value or [], 1)]
            return field | {"type": "list", "items": items, "item_label": re.sub("(?<=sh)es$|s$", "", fact.name)}
        if fact.table and (isinstance(value, Mapping) or (value is None and not fact.types)):
            return field | {"type": "table", "fields": self.fields(fact.table, value, f"{key}.")}
        return field | {
            "type": "value",
            "text": field_text(value).strip("[]") if fact.is_list and not fact.takes_one else field_text(value),
            "default": "" if is_inherited else field_text(fact.default),
            "unit": fact.unit,
            "form": " ".join(
                ["Several values take commas."] * fact.is_list
                + [f"It may carry a fit, as in {fact.takes_fit}."] * bool(fact.takes_fit)
            ),
            "choices": _choices(fact),
            "is_closed": bool(fact.choices) or fact.types == ("boolean",),
            "may_be_table": bool(fact.table and not fact.is_list),
        }

    def fields(self, spec: type[Spec], written: Any, prefix: str = "") -> list[Field]:
        """The duty comes first and the tables last. A key that the kind does not know gets a field, so that it can go."""
        given = {key_name(name): value for name, value in written.items()} if isinstance(written, Mapping) else {}
        # A material's name fills in its other keys.
        may_need = not spec.is_material()
        fields = [
            self._field(fact, prefix + fact.name, given.pop(fact.name, None), may_need) for fact in key_facts(spec)
        ]
        general = () if prefix else Design.key_names()

        def order(field: Field) -> tuple[bool, bool, bool, int]:
            return (
                field["type"] != "value",
                field["key"] not in self.duty,
                field["key"] in general,
                self._rank(field["key"]),
            )

        fields.sort(key=order)
        unknown = (name for name in given if prefix or name not in ("kind", "format"))
        about = "This kind has no such key. Empty the field to remove it."
        facts = (KeyFact(name, about, required=False, default=None, types=()) for name in unknown)
        return [self._field(fact, prefix + fact.name, given[fact.name], may_need) for fact in facts] + fields


def form_of(text: str) -> dict[str, Any]:
    """Each field is a "value", a "table" of fields, or a "list" of such tables."""
    design = class_of(parse_toml(text))
    about = " ".join((design.__doc__ or "").split("\n\n")[0].replace("`", "").split())
    return {"about": about, "fields": _Form(design).fields(design, document_of(text))}


def values_in_effect(design: Design, sheet: Sheet) -> dict[str, str]:
    """By their dotted keys: the results that have a key's name and unit, for fields that are left empty."""
    facts = ((path, value, fact_at(type(design), path.split("."))) for path, value in figures_in(sheet.results))
    return {
        path: rounded(value, fact.unit, 1) for path, value, fact in facts if fact and fact.unit == sheet.units.get(path)
    }


def chosen_rows(choice: Choice) -> Iterator[dict[str, str]]:
    """A table that was chosen whole gives a row for each of its keys. `text` pins the value if it is typed in."""
    yield {"key": choice.key, "text": field_text(choice.value), "reason": choice.reason, "replaces": choice.replaces}
    if isinstance(choice.value, dict):
        for name, value in choice.value.items():
            yield from chosen_rows(Choice(f"{choice.key}.{name}", value, choice.reason))
