"""Where each punch's face stands through one stroke of the press. The die stands on z = 0, and does not move.

The motion starts and ends with the compact pressed. It then ejects, fills and presses again.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from geargen.geometry.numeric import round_up
from geargen.parts.tooling.compact import Compact, Level

# Shares of the motion at which each of these is done.
_WITHDRAWN = 0.15
_STRIPPED = 0.3
EJECTED = 0.38
_PUSHED_OFF = 0.46
FILLED = 0.6
_SHOE_GONE = 0.7
_CLOSED = 0.82
# In mm: the room that the feed shoe needs, over that for the ejected part.
_FEED_ROOM = 20.0

Height = Callable[[float], float]


def _eased(stations: Sequence[tuple[float, float]]) -> Height:
    """Through each (share, height), coming to rest at each."""
    shares, heights = np.transpose(stations)

    def height(share: float) -> float:
        leg = min(int(np.searchsorted(shares, share, "right")), len(shares) - 1)
        way = (share - shares[leg - 1]) / (shares[leg] - shares[leg - 1])
        return float(heights[leg - 1] + way**2 * (3 - 2 * way) * (heights[leg] - heights[leg - 1]))

    return height


@dataclass(frozen=True)
class Cycle:
    """`guide` is how far the deepest lower punch stands in the die when that is filled."""

    compact: Compact
    fill_ratio: float
    guide: float

    def fill(self, level: Level) -> float:
        """The depth of loose powder that gives a level its height."""
        return self.fill_ratio * level.height

    @property
    def fill_depth(self) -> float:
        """Of the deepest level."""
        return self.fill(self.compact.levels[-1])

    @property
    def die_height(self) -> float:
        return round_up(self.fill_depth + self.guide)

    @property
    def travel(self) -> float:
        """Of the upper punch in the die. The outermost lower punch rises as far, so that both ends are pressed alike."""
        level = self.compact.levels[0]
        return (self.fill(level) - level.height) / 2

    def pressing_stroke(self, level: Level) -> float:
        """Of its lower punch, from the fill to the end of pressing."""
        return self.fill(level) - level.height - self.travel

    @property
    def upper_stroke(self) -> float:
        """From the end of pressing to where the part and the feed shoe pass under the punch."""
        return self.travel + self.compact.height + _FEED_ROOM

    @property
    def upper_face(self) -> Height:
        pressed = self.die_height - self.travel
        clear = pressed + self.upper_stroke
        return _eased(
            [(0, pressed), (_WITHDRAWN, clear), (_SHOE_GONE, clear), (_CLOSED, self.die_height), (1, pressed)]
        )

    def lower_face(self, level: Level) -> Height:
        """All rise together until the outermost is level with the die. The inner one then pushes the part off it."""
        top = self.die_height
        pressed = top - self.travel - level.height
        stripped = top - level.height + self.compact.levels[0].height
        filled = top - self.fill(level)
        ejecting = [(0, pressed), (_WITHDRAWN, pressed), (_STRIPPED, stripped), (EJECTED, top), (_PUSHED_OFF, top)]
        return _eased([*ejecting, (FILLED, filled), (_CLOSED, filled), (1, pressed)])
