"""What a design hands to the exporters: parts, where each copy stands as it moves, and which copies must fit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np

from geargen.geometry.numeric import Array
from geargen.geometry.outline import Outline
from geargen.geometry.slivers import SHORTEST_EDGE
from geargen.model.sheet import Sheet

STEEL = "#b4bcc6"
DARK = "#4a515b"
IRON = "#7d8f86"
BRONZE = "#b9853f"
BLUE = "#4d86c4"
ORANGE = "#e08a3c"
GREEN = "#5fa568"
RED = "#c9564f"
YELLOW = "#d9bb4a"
VIOLET = "#8f72b8"


class Substance(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def density(self) -> float: ...


@dataclass(frozen=True)
class Blueprint:
    """What a part's drawing shows, in the part's frame.

    `diameters` are (size, z, text before it); `lengths` are pairs of z; `widths` are (x, x) and `heights` (y, y).
    """

    diameters: Sequence[tuple[float, float, str]] = ()
    lengths: Sequence[tuple[float, float]] = ()
    widths: Sequence[tuple[float, float]] = ()
    heights: Sequence[tuple[float, float]] = ()
    notes: Sequence[str] = ()
    data: Sequence[tuple[str, str]] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Part:
    """`build` makes the kernel solid; `measure` holds the one read back from STEP (a metrology Body) to the sizing.

    No edge may be shorter than `finest_edge`, which is less than usual only where the user's own feature is.
    """

    name: str
    material: Substance
    build: Callable[[], Any]
    measure: Callable[[Any, Sheet], None]
    color: str = STEEL
    blueprint: Blueprint | None = None
    outlines: Sequence[Outline] = ()
    finest_edge: float = SHORTEST_EDGE


@dataclass(frozen=True, eq=False)
class Placement:
    """`pose` gives the part's frame at a share, 0 to 1, of the model's motion. Files show it at 0.

    A part that `flexes`, like a belt, has its true shape only there.
    """

    name: str
    part: Part
    pose: Callable[[float], Array] = lambda _: np.eye(4)
    flexes: bool = False


@dataclass(frozen=True)
class Fit:
    """Two placements whose relation is measured: `measure(a, b, sheet)` gets both as placed metrology bodies."""

    name: str
    first: str
    second: str
    measure: Callable[[Any, Any, Sheet], None]


@dataclass(frozen=True, kw_only=True)
class Model:
    """`duration` is the motion's real time in seconds; `turns` is how far its fastest part turns, to space key frames.

    `spares` are parts that get files but stand in no assembly. `poses` are where overlap is measured.
    """

    placements: Sequence[Placement]
    fits: Sequence[Fit] = ()
    spares: Sequence[Part] = ()
    duration: float = 4.0
    turns: float = 1.0
    poses: Sequence[float] = (0.0,)
    files: dict[str, Callable[[], bytes]] = field(default_factory=dict)

    @property
    def parts(self) -> list[Part]:
        return list(dict.fromkeys([*(placement.part for placement in self.placements), *self.spares]))

    @property
    def is_assembly(self) -> bool:
        return len(self.placements) > 1
