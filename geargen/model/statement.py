"""What stands on a drawing, in the form in which it is held to the part."""

from dataclasses import dataclass
from typing import NamedTuple


class Tie(NamedTuple):
    """Two coordinates along one axis of a part, whose distance a drawing gives."""

    axis: int
    first: float
    second: float


@dataclass(frozen=True)
class Statement:
    """One dimension, callout, table or note that found its place on a sheet: its `text`, and the `features` it is about."""

    features: tuple[str, ...]
    text: str
    ties: tuple[Tie, ...] = ()
