"""What a label can hold. A label is rows of these, and knows nothing yet of where it will stand."""

from collections.abc import Sequence
from dataclasses import dataclass

from geargen.model.dimension import Dimension
from geargen.model.tolerancing.demands import Demand, Tolerance


def number(value: float, decimals: int = 3) -> str:
    """Without zeros at its end."""
    return f"{round(value, decimals) + 0.0:.{decimals}f}".rstrip("0").rstrip(".")


def deviation(value: float) -> str:
    """With its sign, unless it is zero."""
    text = number(value, 4)
    return f"+{text}" if value > 0 and text != "0" else text


@dataclass(frozen=True)
class Characteristic:
    """One line of an inspection sheet. What a gauge only passes or fails has no limits."""

    name: str
    requirement: str
    nominal: float | None = None
    least: float | None = None
    most: float | None = None


@dataclass(frozen=True)
class Size:
    """`name` is for the inspection sheet. One that `is_exact` stands in a box, and one that `is_auxiliary` in brackets."""

    name: str
    size: Dimension
    prefix: str = ""
    is_exact: bool = False
    is_auxiliary: bool = False

    @property
    def has_limits(self) -> bool:
        return bool(self.size.fit or self.size.limits) and not self.is_auxiliary

    def around(self, value: str) -> str:
        """All but its deviations, with `value` for its number."""
        text = f"{self.prefix}{value} {self.size.fit}".strip()
        return f"({text})" if self.is_auxiliary else text

    @property
    def head(self) -> str:
        return self.around(number(self.size.nominal))

    @property
    def deviations(self) -> list[str]:
        """None; one for both ways; or the upper and the lower."""
        if not self.has_limits:
            return []
        lower, upper = self.size.deviations
        return [f"±{number(upper, 4)}"] if abs(lower + upper) < 1e-9 else [deviation(upper), deviation(lower)]

    @property
    def characteristic(self) -> Characteristic | None:
        if not self.has_limits:
            return None
        nominal = round(self.size.nominal, 3)
        least, most = (round(nominal + each, 4) for each in self.size.deviations)
        return Characteristic(self.name, str(self), nominal, least, most)

    def __str__(self) -> str:
        return f"{self.head} {'/'.join(self.deviations)}".strip()


@dataclass(frozen=True)
class Limits:
    """A size that is given by its greatest and its least value, as a span is."""

    name: str
    least: float
    most: float

    @property
    def characteristic(self) -> Characteristic:
        return Characteristic(self.name, str(self), None, round(self.least, 3), round(self.most, 3))

    def __str__(self) -> str:
        return f"{self.most:.3f} / {self.least:.3f}"


@dataclass(frozen=True)
class Gauged:
    """Words that an inspector must prove, such as a thread's designation. `most` is their limit in mm, if they have one."""

    name: str
    text: str
    most: float | None = None

    @property
    def characteristic(self) -> Characteristic:
        return Characteristic(self.name, self.text, None, None if self.most is None else 0.0, self.most)

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Frame:
    """A geometric tolerance in its frame. The datum that its feature is may hang from it."""

    name: str
    tolerance: Tolerance
    datum: str = ""

    @property
    def characteristic(self) -> Characteristic:
        return Characteristic(
            f"{self.name}, {self.tolerance.kind}", str(self.tolerance), None, 0.0, self.tolerance.value
        )

    def __str__(self) -> str:
        return str(self.tolerance)


@dataclass(frozen=True)
class Roughness:
    """The symbol of a machined surface, with its Ra in µm."""

    value: float

    def __str__(self) -> str:
        return f"Ra {self.value:g}"


Token = str | Size | Limits | Gauged | Frame | Roughness
Row = Sequence[Token]
Label = Sequence[Row]


def text_of(label: Label) -> str:
    """As plain words."""
    return "; ".join(" ".join(map(str, row)) for row in label if row)


def demand_rows(name: str, demand: Demand, *, with_datum: bool = True) -> list[Row]:
    """A finish, with the tolerance under it."""
    rows: list[Row] = []
    if demand.roughness:
        rows.append([Roughness(demand.roughness), *filter(None, [demand.remark])])
    if demand.tolerance:
        rows.append([Frame(name, demand.tolerance, demand.datum if with_datum else "")])
    return rows


class Numbers:
    """The toleranced sizes of one drawing. Each gets the next number when it is first set."""

    def __init__(self) -> None:
        self.given: dict[Characteristic, int] = {}

    def of(self, token: Token) -> int | None:
        """None for what has no tolerance of its own."""
        characteristic = getattr(token, "characteristic", None)
        return self.given.setdefault(characteristic, len(self.given) + 1) if characteristic else None
