"""What the specs say of their keys, for flags, the JSON Schema and the key reference."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, get_args, get_origin

from geargen.reading.spec import Meaning, Spec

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
    choices: tuple[str, ...] = ()
    table: type[Spec] | None = None
    is_list: bool = False
    bounds: dict[str, float] = field(default_factory=dict)


def _parts(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _parts(argument)


def key_facts(spec: type[Spec]) -> list[KeyFact]:
    facts = []
    for name, about in spec.model_fields.items():
        parts = [*_parts(about.annotation), *about.metadata]
        meanings = [part for part in parts if isinstance(part, Meaning)]
        table = next((part for part in parts if isinstance(part, type) and issubclass(part, Spec)), None)
        facts.append(
            KeyFact(
                name=about.alias or name,
                description=about.description or "",
                required=about.is_required(),
                default=None if about.is_required() or about.default in ((), {}, "") else about.default,
                types=tuple(meaning.type for meaning in meanings),
                unit="".join(meaning.unit for meaning in meanings),
                choices=sum((meaning.choices for meaning in meanings), ()),
                table=table,
                is_list=any(get_origin(part) is tuple for part in parts),
                bounds={
                    word: getattr(part, bound)
                    for part in about.metadata
                    for bound, word in _BOUNDS.items()
                    if hasattr(part, bound)
                },
            )
        )
    return facts
