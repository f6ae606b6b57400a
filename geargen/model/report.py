"""The report of a check or a build, as `report.json` holds it."""

import json
from dataclasses import asdict, dataclass, field, fields
from os import PathLike
from pathlib import Path
from typing import Any

from geargen.model.sheet import Check, Sheet, Step, plain
from geargen.reading.errors import DesignError

FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Report:
    kind: str
    name: str
    inputs: dict[str, Any]
    results: dict[str, Any]
    checks: list[Check]
    files: list[str] = field(default_factory=list)
    parts: list[dict[str, Any]] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)

    @classmethod
    def of(cls, sheet: Sheet, kind: str, name: str, inputs: dict[str, Any], **more: Any) -> "Report":
        written = {part: getattr(sheet, part) for part in ("results", "checks", "remarks", "steps")}
        return cls(kind=kind, name=name, inputs=inputs, **written, **more)

    @classmethod
    def read(cls, path: str | PathLike[str]) -> "Report":
        """A stored `report.json`."""
        try:
            stored = json.loads(Path(path).read_bytes())
            if stored["format"] != FORMAT:
                raise DesignError("format", f"= {stored['format']} is not one that this geargen reads. Update geargen.")
            stored |= {
                name: [row(**item) for item in stored[name]] for name, row in (("checks", Check), ("steps", Step))
            }
            return cls(**{part.name: stored[part.name] for part in fields(cls)})
        except (OSError, json.JSONDecodeError, UnicodeError, KeyError, TypeError) as error:
            raise DesignError("", f"{path} is not a readable geargen report ({error}).") from None

    @property
    def ok(self) -> bool:
        """No check failed. Warnings are allowed."""
        return all(check.status != "fail" for check in self.checks)

    def to_json(self) -> str:
        head = {"format": FORMAT, "kind": self.kind, "name": self.name, "ok": self.ok}
        return (
            json.dumps(
                plain(head | asdict(self) | {"inputs": None}) | {"inputs": self.inputs}, indent=1, allow_nan=False
            )
            + "\n"
        )
