"""What a kind declares so that `geargen fea` can study it. This module needs no ngsolve."""

from collections.abc import Callable
from dataclasses import dataclass, field

from geargen.model.sheet import Sheet


@dataclass(frozen=True)
class StudyRun:
    """What a study writes on. `coarseness` multiplies its element sizes."""

    sheet: Sheet
    coarseness: float = 1.0
    progress: Callable[[str], None] = lambda _: None
    files: dict[str, bytes] = field(default_factory=dict)


@dataclass(frozen=True)
class Study:
    """What a kind asks to have studied. Each subclass holds its subject, and has its set-up in `jobs/studies`."""

    name: str
