"""The report of a check or a build, as `report.json` holds it."""

import json
from dataclasses import asdict, dataclass, field, fields
from math import isfinite
from os import PathLike
from pathlib import Path
from typing import Any, get_args, get_origin

from geargen.model.sheet import Check, Sheet, Step, plain
from geargen.model.summary import Headlines, summary_of
from geargen.reading.errors import DesignError, quoted
from geargen.reading.spec import Spec
from geargen.reading.text import read_bytes

FORMAT = 1
# In bytes. A whole machine's report has under one MB.
LARGEST_REPORT = 64 * 2**20
# The first reports of this format lack these fields.
_ADDED_FIELDS = "joints", "chosen", "assembly_steps", "summary"
# Their checks and steps lack these, which are written only where they hold something.
_ADDED_IN_ROWS = {"checks": "parts", "steps": "source"}


def _finite(text: str) -> float:
    if not isfinite(value := float(text)):
        raise ValueError(f"{quoted(text)} is not a finite number")
    return value


def _is_of_type(value: Any, annotation: Any) -> bool:
    """Of a field, and of its items if it is a list."""
    if get_origin(annotation) is list:
        return isinstance(value, list) and all(_is_of_type(item, get_args(annotation)[0]) for item in value)
    return isinstance(value, get_origin(annotation) or annotation)


@dataclass(frozen=True, kw_only=True)
class Report:
    """docs/outputs.md describes each field."""

    kind: str
    name: str
    inputs: dict[str, Any]
    results: dict[str, Any]
    checks: list[Check]
    files: list[str] = field(default_factory=list)
    parts: list[dict[str, Any]] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    joints: list[dict[str, Any]] = field(default_factory=list)
    chosen: list[dict[str, Any]] = field(default_factory=list)
    assembly_steps: list[dict[str, Any]] = field(default_factory=list)
    summary: list[dict[str, Any]] = field(default_factory=list)
    # The fields that a stored report is too old to have. It is written back without them.
    _absent: tuple[str, ...] = field(default=(), repr=False, compare=False)

    @classmethod
    def of(
        cls,
        sheet: Sheet,
        kind: str,
        name: str,
        inputs: dict[str, Any],
        headlines: Headlines = (),
        keys: Spec | None = None,
        **more: Any,
    ) -> Report:
        """From a calculation sheet. `headlines` pick the summary from it and the `keys`. `more` are other fields."""
        return cls(
            kind=kind,
            name=name,
            inputs=inputs,
            results=sheet.results,
            checks=sheet.checks,
            remarks=sheet.remarks,
            steps=sheet.steps,
            summary=summary_of(sheet, headlines, keys),
            **more,
        )

    @classmethod
    def read(cls, path: str | PathLike[str]) -> Report:
        """A stored `report.json`."""
        try:
            data = read_bytes(Path(path), LARGEST_REPORT)
        except DesignError as error:
            raise DesignError("", f"{path} is not a readable geargen report: it {error}") from None
        try:
            stored = json.loads(data, parse_float=_finite, parse_constant=_finite)
            if stored["format"] != FORMAT:
                reason = "is not one that this geargen reads. Update geargen."
                raise DesignError("format", f"= {quoted(stored['format'])} {reason}")
            stored["checks"] = [Check(**item) for item in stored["checks"]]
            stored["steps"] = [Step(**item) for item in stored["steps"]]
            absent = tuple(name for name in _ADDED_FIELDS if name not in stored)
            types = {each.name: each.type for each in fields(cls) if each.name not in ("_absent", *absent)}
            for name in (name for name in types if not _is_of_type(stored[name], types[name])):
                raise TypeError(f"{name} is of the wrong type")
            return cls(**{name: stored[name] for name in types}, _absent=absent)
        except DesignError:
            raise
        except (ValueError, KeyError, TypeError, RecursionError) as error:
            raise DesignError("", f"{path} is not a readable geargen report ({error}).") from None

    @property
    def ok(self) -> bool:
        """No check failed. Warnings are allowed."""
        return all(check.status != "fail" for check in self.checks)

    def to_json(self) -> str:
        """The text of `report.json`."""
        head = {"format": FORMAT, "kind": self.kind, "name": self.name, "ok": self.ok}
        body = {name: value for name, value in asdict(self).items() if name not in ("_absent", *self._absent)}
        for rows, added in _ADDED_IN_ROWS.items():
            body[rows] = [{name: value for name, value in row.items() if value or name != added} for row in body[rows]]
        # Results are rounded to twelve digits, but the inputs keep all of theirs.
        written = plain(head | body) | {"inputs": self.inputs}
        return json.dumps(written, indent=1, allow_nan=False) + "\n"
