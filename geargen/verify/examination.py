"""All that is found out about one solid by itself, as a task whose answer is plain data."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from geargen.metrology.body import Body
from geargen.model.part import Part
from geargen.model.sheet import Sheet
from geargen.model.tasks import Tasks
from geargen.verify.features.gauge import Located
from geargen.verify.parts import MeasuredPart, PartGauges, gauging

# A face that is so many times as large as its whole part is not meshed, unless the part proves right.
_HUGE = 3.0


@dataclass(frozen=True)
class Examined:
    """`page` holds the part's checks. A solid that `is_wild` has failed them, and would take hours to mesh."""

    measured: MeasuredPart
    page: Sheet
    is_wild: bool


@dataclass(frozen=True)
class _Answer:
    located: Mapping[str, Sequence[Located]]
    readings: Mapping[str, float]
    findings: Mapping[str, Any]
    page: Sheet
    is_wild: bool


def _is_huge(body: Body, gauges: PartGauges) -> bool:
    """By the rough boxes of its faces. So is a solid in the wrong unit, or with one wild number."""
    with gauging(Sheet()):
        return not np.ptp(body.face_boxes, axis=1).max() <= _HUGE * np.ptp(gauges.nominal.box, axis=0).max()
    return True


def _examine(part: Part, body: Body, view: Sheet, path: str, chord: float) -> _Answer:
    gauges = PartGauges(part)
    page = view.blank()
    measured = gauges.measure(body, page, path)
    is_wild = not measured.is_right and _is_huge(body, gauges)
    if not is_wild:
        # If this fails, it fails again in the check that needs the mesh.
        with gauging(Sheet()):
            body.mesh(chord)
    return _Answer(measured.located, measured.readings, body.findings, page, is_wild)


def examine(part: Part, body: Body, view: Sheet, path: str, chord: float, tasks: Tasks) -> Callable[[], Examined]:
    """Start measuring and meshing a solid, and give what fetches the result. Its checks are titled as `view` would."""
    fetch = tasks.later(_examine, part, body, view.blank(), path, chord)

    def examined() -> Examined:
        answer: _Answer = fetch()
        body.adopt(answer.findings)
        measured = MeasuredPart(part, body, answer.located, answer.readings, answer.page.ok)
        return Examined(measured, answer.page, answer.is_wild)

    return examined
