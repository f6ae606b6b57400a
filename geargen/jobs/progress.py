"""How far a long job has come, judged from the stages that it names."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from geargen.model.assembly import Assembly


@dataclass(frozen=True)
class _Phase:
    """Its stages start with one of `words`. It takes about `weight` parts of the time, over `stages` of them."""

    words: tuple[str, ...]
    weight: float
    stages: float = 1


class BuildProgress:
    """Turns each stage of one build into a share from 0 to 1, which never falls."""

    def __init__(self, assembly: Assembly, formats: Collection[str]) -> None:
        parts = len(assembly.parts)
        has_drawings = "pdf" in formats or "dxf" in formats
        self._phases = [
            _Phase(("loading",), 3 + 30 / parts),
            _Phase(("keeping", "building"), 12, parts),
            _Phase(("reading",), 10),
            _Phase(("measuring", "looking", "putting"), 27, parts + len(assembly.joints) + 2),
            _Phase(("writing meshes", "tolerancing", "reading"), 5, parts + 2),
            _Phase(("drawing",), 30 * has_drawings, sum(part.made for part in assembly.parts) + 1),
            _Phase(("writing the report",), 15 * ("html" in formats)),
            _Phase(("saving",), 1),
        ]
        self._place = 0
        self._seen = -1

    def __call__(self, stage: str) -> float:
        ahead = range(self._place, len(self._phases))
        place = next((place for place in ahead if stage.startswith(self._phases[place].words)), self._place)
        self._seen = self._seen + 1 if place == self._place else 0
        self._place = place
        phase = self._phases[place]
        done = sum(each.weight for each in self._phases[:place]) + phase.weight * min(self._seen / phase.stages, 1)
        return done / sum(each.weight for each in self._phases)


def counted_share(stage: str) -> float | None:
    """For a stage that counts, as in "built 3 of 40". None for any other."""
    found = re.search(r"\b(\d+) of (\d+)\b", stage)
    return min(int(found[1]) / max(int(found[2]), 1), 1.0) if found else None
