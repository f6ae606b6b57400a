"""Parallel keys of DIN 6885-1 and ANSI B17.1, and the depths of their seats. Lengths are mm."""

from dataclasses import dataclass
from math import inf, sqrt

from geargen.standards.tables import table

INCH = 25.4
STANDARD_NAMES = {"DIN": "DIN 6885-1", "ANSI": "ANSI B17.1"}
DIAMETER_RANGES = {"DIN": "over 6 to 500", "ANSI": "over 5/16 to 11 in"}

DIN_LENGTHS = (
    *(6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 56),
    *(63, 70, 80, 90, 100, 110, 125, 140, 160, 180, 200, 220, 250, 280, 320, 360, 400),
)
# ANSI B17.1 lists no lengths. Keys are cut from stock, by custom to the eighth of an inch.
_INCH_LENGTHS = tuple(round(eighths * INCH / 8, 3) for eighths in range(2, 161))
# ANSI B17.1's allowance over a parallel key, in the hub.
_ANSI_TOP_CLEARANCE = 0.005 * INCH
# Stock sizes lie on the upper ends of the table's ranges, and are often rounded up to mm: 7/8 in as 22.23.
_ROUNDING_OF_INCH_SIZES = 0.051


@dataclass(frozen=True, kw_only=True)
class ParallelKey:
    """A parallel key. Form A has round ends and form B square ones.

    `shaft_depth` (t1) counts in from the shaft's surface and `hub_depth` (t2) out from the bore, both on the centre
    line. `shortest` and `longest` are the standard's range of lengths.
    """

    width: float
    height: float
    shaft_depth: float
    hub_depth: float
    shortest: float = 0.0
    longest: float = inf
    form: str = "A"
    standard: str = "DIN"

    @property
    def size(self) -> str:
        """Width by height, as "8 x 7"."""
        return f"{self.width:g} x {self.height:g}"

    @property
    def designation(self) -> str:
        """Without its length."""
        return f"{STANDARD_NAMES[self.standard]} {self.form} {self.width:g}x{self.height:g}"

    @property
    def idle_length(self) -> float:
        """How much of the key's length carries no load: its two round ends."""
        return self.width if self.form == "A" else 0.0

    def bearing_length(self, length: float) -> float:
        """The length of flank that carries load."""
        return max(length - self.idle_length, 0.0)

    @property
    def _lengths(self) -> tuple[float, ...]:
        return _INCH_LENGTHS if self.standard == "ANSI" else DIN_LENGTHS

    def next_length(self, least: float) -> float:
        """The shortest standard length of at least `least`; past the end of the series, `least` itself."""
        least = max(least, self.shortest)
        return next((float(length) for length in self._lengths if length >= least - 1e-9), least)

    def longest_within(self, room: float) -> float:
        """The longest length of the series that fits in `room`; if none does, `room` itself."""
        return max((float(length) for length in self._lengths if self.idle_length < length <= room), default=room)


def din_sizes(diameter: float) -> dict[str, float]:
    """The fields of `ParallelKey` for a shaft's diameter; empty outside the table."""
    for row in table("keys"):
        if row["over"] < diameter <= row["up_to"]:
            return {column: size for column, size in row.items() if column not in ("over", "up_to")}
    return {}


def ansi_section(diameter: float) -> dict[str, float]:
    """The width and height of the preferred key, square up to 6 1/2 in; empty outside the table."""
    inches = (diameter - _ROUNDING_OF_INCH_SIZES) / INCH
    for row in table("inch_keys"):
        if row["over"] < inches <= row["up_to"]:
            return {name: round(row[name] * INCH, 9) for name in ("width", "height")}
    return {}


def ansi_depths(diameter: float, width: float, height: float) -> dict[str, float]:
    """ANSI B17.1 sinks half of the key's height at the seat's sides, which lie a chord's height under the surface."""
    chord_height = (diameter - sqrt(diameter**2 - width**2)) / 2
    return {
        "shaft_depth": round(height / 2 + chord_height, 4),
        "hub_depth": round(height / 2 - chord_height + _ANSI_TOP_CLEARANCE, 4),
    }


def depth_limits(width: float) -> tuple[float, float]:
    """Of the seat and of the keyway for a key so wide. They may only be deeper, or the key would jam (DIN 6885-1)."""
    return 0.0, 0.1 if width <= 6 else 0.2 if width <= 32 else 0.3


def length_limits(length: float) -> tuple[float, float]:
    """Of a seat, which may only be longer than its key (DIN 6885-1)."""
    return 0.0, 0.2 if length <= 28 else 0.3 if length <= 80 else 0.5
