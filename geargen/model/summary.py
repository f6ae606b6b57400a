"""The five to ten figures that a designer asks for first."""

from collections.abc import Iterator, Mapping, Sequence
from fnmatch import fnmatchcase
from typing import Any

from geargen.model.sheet import Sheet, plain
from geargen.reading.reference import key_facts
from geargen.reading.spec import Spec

# Each is a label and the dotted path of a result, or of a key if it starts with `KEY`. Where a "*" matches several
# results, the least counts. One that the design does not have is left out.
Headlines = Sequence[tuple[str, str]]
KEY = "key:"
_FEWEST = 5
_MOST = 10


def label_of(key: str) -> str:
    """A result's key, as words."""
    return key.removesuffix("_um").replace("_", " ")


def figures_in(results: Mapping[Any, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each single value with its dotted path."""
    for key, value in results.items():
        if isinstance(value, dict):
            yield from figures_in(value, f"{prefix}{key}.")
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            yield from figures_in(dict(enumerate(value)), f"{prefix}{key}.")
        elif value is not None and not isinstance(value, list):
            yield f"{prefix}{key}", value


def _key(keys: Any, dotted: str) -> tuple[Any, str]:
    """Its value and its unit."""
    unit = ""
    for name in dotted.split("."):
        if not isinstance(keys, Spec):
            return None, ""
        unit = next(fact.unit for fact in key_facts(type(keys)) if fact.name == name)
        keys = getattr(keys, name)
    return plain(keys), unit


def summary_of(sheet: Sheet, headlines: Headlines = (), keys: Spec | None = None) -> list[dict[str, Any]]:
    """If the headlines give too few, the sheet's first results fill up."""
    figures = dict(figures_in(sheet.results))
    rows = {}
    for label, path in headlines:
        if path.startswith(KEY):
            value, unit = _key(keys, path.removeprefix(KEY))
        else:
            matches = [each for each in figures if fnmatchcase(each, path)]
            path = min(matches, key=lambda each: figures[each], default=path)
            value = figures.get(path)
            unit = sheet.units.get(path, "")
        if value is not None:
            rows[path] = {"label": label, "value": value, "unit": unit}
    for path in sorted(figures, key=lambda each: "." in each):
        if len(rows) < (_FEWEST if headlines else _MOST) and path not in rows:
            label = label_of(path).replace(".", " ")
            rows[path] = {
                "label": label[0].upper() + label[1:],
                "value": figures[path],
                "unit": sheet.units.get(path, ""),
            }
    return list(rows.values())[:_MOST]
