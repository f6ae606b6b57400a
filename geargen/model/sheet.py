"""The calculation sheet that sizing and measuring write on: results, steps, checks and plots."""

from collections.abc import Callable, Sequence
from copy import copy, deepcopy
from dataclasses import dataclass, field, replace
from math import isfinite
from typing import Any, Literal

import numpy as np

from geargen.geometry.numeric import Array

# Is told each stage of a long job. A stage that opens a file is `READING` and the file's path.
Progress = Callable[[str], None]
READING = "reading "

Stage = Literal["sizing", "measured"]
Status = Literal["pass", "warn", "fail"]


@dataclass(frozen=True)
class Check:
    """A value against its limits. `advice` says what to change, if it did not pass.

    `parts` are the names of the parts or the instances that it is about: one, or those of a joint.
    """

    name: str
    stage: Stage
    status: Status
    value: float | None
    min: float | None
    max: float | None
    unit: str
    advice: str = ""
    parts: Sequence[str] = field(default_factory=list, hash=False)


@dataclass(frozen=True)
class Step:
    """One figure of the sizing, with the formula and inputs that gave it, and the `source` of that formula."""

    section: str
    key: str
    value: Any
    unit: str
    formula: str
    inputs: dict[str, Any]
    source: str = ""


@dataclass(frozen=True)
class Series:
    """One line of a chart; or, with `heights` for each y and x, a map in colours."""

    label: str
    x: Array | Sequence[float]
    y: Array | Sequence[float]
    style: Literal["line", "dashed", "faint", "points"] = "line"
    heights: Array | None = None

    @classmethod
    def of(cls, label: str, points: Array, style: Any = "line") -> Series:
        """From points of the plane, as complex numbers."""
        return cls(label, points.real, points.imag, style)


@dataclass(frozen=True)
class Plot:
    """A chart. Its series are worked out only if a page is written."""

    title: str
    x_label: str
    y_label: str
    series: Callable[[], Sequence[Series]]
    to_scale: bool = False
    log_x: bool = False
    log_y: bool = False

    def worked_out(self) -> Plot:
        """With its lines in place of the function that gives them, so that it can go to another process."""
        return replace(self, series=list(self.series()).copy)


@dataclass(frozen=True)
class Table:
    """Like rows for the report's page."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Any]]


def plain(value: Any) -> Any:
    """`value` in the types that JSON holds."""
    if isinstance(value, float):
        return float(f"{value:.12g}") + 0.0 if isfinite(value) else None
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value


@dataclass
class Sheet:
    """Its views share one set of lists, and differ only in where they write."""

    stage: Stage = "sizing"
    title: str = ""
    subject: str = "the exported solid"
    source: str = ""
    parts: tuple[str, ...] = ()
    # Added to the advice of each check that does not pass.
    remedy: str = ""
    # The dotted way to this view's `results` from the top, and the unit of every result by its way.
    path: str = ""
    units: dict[str, str] = field(default_factory=dict)
    results: dict[str, Any] = field(default_factory=dict)
    steps: list[Step] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    plots: list[Plot] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    pictures: list[tuple[str, bytes]] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    def copied(self) -> Sheet:
        """A sheet of its own, with all that is written on this one."""
        lists = {name: list(value) for name, value in vars(self).items() if isinstance(value, list)}
        own: dict[str, Any] = lists | {"results": deepcopy(self.results), "units": dict(self.units)}
        return replace(self, **own)

    def blank(self) -> Sheet:
        """An empty sheet of its own, that writes checks as this view does."""
        return Sheet(self.stage, self.title, self.subject, self.source, self.parts)

    def take_over(self, page: Sheet) -> None:
        """Add the checks, the charts and the notes of a page that was written elsewhere."""
        self.checks += page.checks
        self.plots += page.plots
        self.remarks += [remark for remark in page.remarks if remark not in self.remarks]

    def named(self, title: str) -> Sheet:
        """The same sheet, with `title` before the names of what is written next. It follows no source yet."""
        view = copy(self)
        view.source = ""
        view.title = f"{self.title} {title}".strip()
        return view

    def section(self, key: str, title: str | None = None) -> Sheet:
        """A named view whose results go into the table `key`."""
        view = self.named(key.replace("_", " ") if title is None else title)
        view.results = self.results.setdefault(key, {})
        view.path = f"{self.path}{key}."
        return view

    def following(self, source: str) -> Sheet:
        """The same sheet, for steps whose formulas come from one standard, book or principle."""
        view = copy(self)
        view.source = source
        return view

    def concerning(self, *parts: str) -> Sheet:
        """The same sheet, for checks of one part or of the parts of one joint. Its sections concern them too."""
        view = copy(self)
        view.parts = parts
        return view

    def remedied_by(self, remedy: str) -> Sheet:
        """The same sheet, for a part that has no keys of its own. `remedy` names those by which a user changes it."""
        view = copy(self)
        view.remedy = remedy
        return view

    def measuring(self) -> Sheet:
        """The same sheet, for what is measured on the files."""
        view = copy(self)
        view.stage = "measured"
        return view

    def about(self, subject: str) -> Sheet:
        """The same sheet. A measured check that fails will name `subject`, such as "the bore of wheel in pair.step"."""
        view = copy(self)
        view.subject = subject
        return view

    def titled(self, name: str) -> str:
        """A name as this view writes it."""
        return f"{self.title}: {name}" if self.title else name

    def step[Value](self, key: str, value: Value, unit: str = "", formula: str = "", /, **inputs: Any) -> Value:
        """Record a result, and hand it back."""
        self.results[key] = plain(value)
        self.units[self.path + key] = unit
        self.steps.append(Step(self.title, key, plain(value), unit, formula, plain(inputs), self.source))
        return value

    def check(
        self,
        name: str,
        value: float,
        unit: str = "",
        *,
        least: float | None = None,
        most: float | None = None,
        advice: str = "",
        warn: bool = False,
    ) -> bool:
        """Hold `value` between its limits. Outside them it fails, or only warns; not-a-number never passes."""
        slack = 1e-9 * max(1.0, abs(value)) if isfinite(value) else 0.0
        passed = bool((least is None or value >= least - slack) and (most is None or value <= most + slack))
        status: Status = "pass" if passed else "warn" if warn else "fail"
        if not passed and not advice and self.stage == "measured":
            finding = (
                f"There is a fault in {self.subject}." if isfinite(value) else f"The gauge did not find {self.subject}."
            )
            advice = f"{finding} Do not cut metal from this file."
        limits = plain(value), plain(least), plain(most)
        advice = "" if passed else f"{advice} {self.remedy}".strip()
        self.checks.append(Check(self.titled(name), self.stage, status, *limits, unit, advice, list(self.parts)))
        return passed

    def near(
        self, name: str, value: float, target: float, tolerance: float, unit: str = "mm", advice: str = ""
    ) -> bool:
        """Hold `value` within `tolerance` of `target`."""
        return self.check(name, value, unit, least=target - tolerance, most=target + tolerance, advice=advice)

    def plot(self, title: str, x: str, y: str, series: Callable[[], Sequence[Series]], **options: bool) -> None:
        """Add a chart. `x` and `y` label its axes."""
        self.plots.append(Plot(self.titled(title), x, y, series, **options))

    def table(self, key: str, title: str, rows: Sequence[dict[str, Any]]) -> None:
        """Record a result that is a list of like rows."""
        self.results[key] = plain(list(rows))
        if rows:
            columns = [column.replace("_", " ") for column in rows[0]]
            self.tables.append(Table(self.titled(title), columns, [list(row.values()) for row in self.results[key]]))

    def remark(self, text: str) -> None:
        """Add a note, once."""
        if self.titled(text) not in self.remarks:
            self.remarks.append(self.titled(text))

    @property
    def ok(self) -> bool:
        """No check failed. Warnings are allowed."""
        return all(check.status != "fail" for check in self.checks)
