"""Frozen data that can be compared, hashed and sent to another process."""

from dataclasses import dataclass, fields
from typing import Any


@dataclass(frozen=True)
class PlainData:
    """What it has worked out and cached stays behind when it is pickled: a cached outline holds functions."""

    def __getstate__(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)}
