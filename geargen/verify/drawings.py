"""The proof that a part's drawing gives the size and the place of every feature.

It reads what stands on the sheets, and holds that to the features and to the flat faces of the solid that was read back.
"""

import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from geargen.geometry.flats import AXIS_NAMES, axis_of
from geargen.metrology.body import Body
from geargen.model.features.base import Feature, RoundFeature
from geargen.model.features.plain import Boss, Drilled, TappedHoles
from geargen.model.features.teeth import Thread
from geargen.model.features.turned import KeySeat
from geargen.model.part import Part
from geargen.model.sheet import Sheet
from geargen.model.statement import Statement, Tie

# In mm: a drawing gives sizes to the micron.
_AS_PRINTED = 1.1e-3
_NUMBER = re.compile(r"(\d+(?:\.\d+)?)(?: ([A-Za-z]{1,2}\d{1,2})\b)?")
_MOST_NAMED = 6

# A coordinate along an axis, and what lies there.
Place = tuple[int, float, str]


def flat_places(body: Body) -> list[Place]:
    """The faces of a solid that stand square to an axis."""
    cloud = body.cloud
    planes = (cloud.starts[count] for count, face in enumerate(body.faces) if face.kind == "Plane")
    found = ((axis_of(cloud.normals[first]), cloud.points[first]) for first in planes)
    return [(along[0], float(point[along[0]]), "a face") for along, point in found if along]


def _feature_places(feature: Feature) -> Iterator[Place]:
    """Those that no flat face shows."""
    if isinstance(feature, Drilled | Boss) and (along := axis_of(feature.place.frame[:3, 2])):
        for center in feature.points:
            yield from ((axis, float(center[axis]), feature.name) for axis in range(3) if axis != along[0])
    if isinstance(feature, KeySeat):
        yield from ((2, feature.middle + side * feature.length / 2, feature.name) for side in (-1, 1))


def _missing_sizes(feature: Feature, text: str) -> Iterator[str]:
    given = [(float(number), fit) for number, fit in _NUMBER.findall(text)]
    sizes = feature.dimensions | ({feature.name: feature.diameter} if isinstance(feature, Boss) else {})
    for name, size in sizes.items():
        # A round cut may be given by its radius.
        halves = (1, 2) if isinstance(feature, RoundFeature) and not size.fit else (1,)
        if not any(
            abs(each * number - size.nominal) < _AS_PRINTED and size.fit in ("", fit)
            for number, fit in given
            for each in halves
        ):
            yield f"the size of {name}" if not isinstance(feature, TappedHoles) or feature.thread not in text else ""
    thread = (
        feature.thread
        if isinstance(feature, TappedHoles)
        else feature.designation
        if isinstance(feature, Thread)
        else ""
    )
    if thread not in text:
        yield f"the thread of {feature.name}"


def _unplaced(places: Sequence[Place], ties: Iterable[Tie], axis: int) -> Iterator[str]:
    """All places along an axis must follow from each other. Those outside the largest such group are given by no chain."""
    pairs = [(tie.first, tie.second) for tie in ties if tie.axis == axis]
    own = [(level, what) for along, level, what in places if along == axis]
    levels = np.sort([*np.ravel(pairs), *(level for level, _ in own)])
    levels = levels[np.r_[True, np.diff(levels) > _AS_PRINTED]] if len(levels) else levels
    groups = np.arange(len(levels))

    def group(level: float) -> int:
        return int(groups[np.abs(levels - level).argmin()])

    for first, second in pairs:
        groups[groups == group(first)] = group(second)
    if own:
        main = np.bincount([group(level) for level, _ in own]).argmax()
        yield from (
            f"the place of {what} at {AXIS_NAMES[axis]} = {level:.6g}" for level, what in own if group(level) != main
        )


def not_given(part: Part, statements: Sequence[Statement], flats: Sequence[Place]) -> list[str]:
    """In words, each size and each place that a machinist could not take from the statements."""
    missing: list[str] = []
    for feature in part.features:
        own = [statement.text for statement in statements if feature.name in statement.features]
        missing += _missing_sizes(feature, "; ".join(own)) if own else [f"anything of {feature.name}"]
    places = [*flats, *(place for feature in part.features for place in _feature_places(feature))]
    ties = [tie for statement in statements for tie in statement.ties]
    missing += [words for axis in range(3) for words in _unplaced(places, ties, axis)]
    return list(dict.fromkeys(filter(None, missing)))


def check_drawing(sheet: Sheet, part: Part, body: Body, statements: Sequence[Statement], crowded: int) -> None:
    """`crowded` counts the dimensions that found no room on a view."""
    missing = not_given(part, statements, flat_places(body))
    named = sheet.named(f"drawing of {part.name}")
    advice = (
        f"No sheet gives {', '.join(missing[:_MOST_NAMED])}. Add that by hand from the STEP file before you send it."
    )
    named.check("sizes and places on no sheet", len(missing), most=0, advice=advice)
    advice = "They found no room on a view, and stand among the notes. Check that the shop reads them rightly."
    named.check("dimensions among the notes", crowded, most=0, warn=True, advice=advice)
