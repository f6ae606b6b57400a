"""What the specs say of their keys, for flags, the JSON Schema and the key reference."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, get_origin

from geargen.reading.spec import Meaning, Spec, parts_of, table_in

_BOUNDS = {"gt": "exclusiveMinimum", "ge": "minimum", "lt": "exclusiveMaximum", "le": "maximum"}


@dataclass(frozen=True)
class KeyFact:
    """`types` are JSON's names. `table` is the spec of a table key, or of each item if `is_list`."""

    name: str
    description: str
    required: bool
    default: Any
    types: tuple[str, ...]
    unit: str = ""
    takes_fit: str = ""
    choices: tuple[str, ...] = ()
    table: type[Spec] | None = None
    is_list: bool = False
    takes_one: bool = False
    is_common: bool = False
    bounds: dict[str, float] = field(default_factory=dict)

    @property
    def value_form(self) -> str:
        """Its unit, and whether it may carry a fit."""
        return f"{self.unit}, with a fit such as {self.takes_fit} if wanted" if self.takes_fit else self.unit


@cache
def key_facts(spec: type[Spec]) -> Sequence[KeyFact]:
    """Of each key of a table, in its order."""
    facts = []
    for name, about in spec.model_fields.items():
        parts = [*parts_of(about.annotation), *about.metadata]
        meanings = [part for part in parts if isinstance(part, Meaning)]
        facts.append(
            KeyFact(
                name=about.alias or name,
                description=about.description or "",
                required=about.is_required(),
                default=None if about.is_required() or about.default in ((), {}, "") else about.default,
                types=tuple(meaning.type for meaning in meanings if meaning.type),
                takes_fit="".join(meaning.takes_fit for meaning in meanings),
                unit="".join(meaning.unit for meaning in meanings),
                choices=sum((meaning.choices for meaning in meanings), ()),
                table=table_in(about.annotation),
                is_list=any(get_origin(part) is tuple for part in parts),
                takes_one=any(meaning.takes_one for meaning in meanings),
                is_common=about.json_schema_extra == {"common": True},
                bounds={
                    word: getattr(part, bound)
                    for part in about.metadata
                    for bound, word in _BOUNDS.items()
                    if hasattr(part, bound)
                },
            )
        )
    return facts


def _key_schema(fact: KeyFact, tables: dict[str, Any]) -> dict[str, Any]:
    forms: list[dict[str, Any]] = []
    for kind in fact.types:
        if kind in ("number", "integer"):
            forms += [{"type": kind, **fact.bounds}, {"type": "string", "pattern": "[0-9０-９]"}]
        else:
            forms.append({"type": kind})
    if fact.choices:
        forms.insert(0, {"enum": list(fact.choices)})
    if fact.table:
        tables.setdefault(fact.table.__name__, _table_schema(fact.table, tables))
        forms.append({"$ref": f"#/definitions/{fact.table.__name__}"})
    schema: dict[str, Any] = {"type": "array", "items": {"anyOf": forms}} if fact.is_list else {"anyOf": forms}
    if fact.takes_one:
        schema = {"anyOf": [schema, *forms]}
    schema["description"] = fact.description
    if fact.unit:
        schema["description"] += f" ({fact.value_form})"
    return schema if fact.default is None else schema | {"default": fact.default}


def _table_schema(spec: type[Spec], tables: dict[str, Any]) -> dict[str, Any]:
    facts = key_facts(spec)
    # A material's name fills in its other keys.
    required = [fact.name for fact in facts if fact.required][: 1 if spec.is_material() else None]
    keys = {fact.name: _key_schema(fact, tables) for fact in facts}
    return {"type": "object", "properties": keys, "required": required, "additionalProperties": False}


def json_schema(kinds: Mapping[str, type[Spec]]) -> dict[str, Any]:
    """Draft 7, which TOML editors read."""
    tables: dict[str, Any] = {}
    common = {"format": {"const": 1, "description": "The version of the design file's format."}}
    choices = []
    for kind, spec in kinds.items():
        of_kind = _table_schema(spec, tables)
        of_kind["properties"] = {
            "kind": {"const": kind, "description": (spec.__doc__ or "").strip()},
            **common,
            **of_kind["properties"],
        }
        choices.append(of_kind)
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "geargen design file",
        "type": "object",
        "required": ["kind"],
        "properties": {"kind": {"enum": list(kinds), "description": "What the file describes."}},
        "oneOf": choices,
        "definitions": tables,
    }
