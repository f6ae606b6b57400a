"""What the terminal shows: progress, results and the table of checks."""

import sys
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby
from typing import Any, TextIO

from rich.console import Console
from rich.table import Table
from rich.text import Text

from geargen.figures import figure, limits
from geargen.report import Report
from geargen.sheet import Check, Step

_STYLES = {"pass": "green", "warn": "yellow", "fail": "bold red"}
_ASCII = {
    "Ø": "dia ",
    "°": " deg",
    "µ": "u",
    "·": "*",
    "×": "x",
    "²": "2",
    "³": "3",
    "⁴": "4",
    "±": "+/-",
    "′": "'",
    "″": '"',
    "≥": ">=",
    "≤": "<=",
}


def printable(text: str, stream: TextIO) -> str:
    """`text` without control codes, and with plain spellings for the signs that the stream's code page lacks."""
    for sign, spelled in _ASCII.items():
        if not sign.encode(stream.encoding or "utf-8", "ignore"):
            text = text.replace(sign, spelled)
    return "".join(c if c.isprintable() or c == "\n" else " " for c in text)


def _text(text: str, style: str = "") -> Text:
    return Text(printable(text, sys.stdout), style)


def say(text: str, style: str = "") -> None:
    Console(highlight=False, soft_wrap=True).print(_text(text, style))


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """A spinner on a terminal; elsewhere a line, at most every two seconds."""
    console, last = Console(stderr=True), time.monotonic()
    if console.is_terminal:
        with console.status("sizing", spinner="line") as status:
            yield lambda stage: status.update(Text(printable(stage, sys.stderr)))
        return

    def line(stage: str) -> None:
        nonlocal last
        if time.monotonic() - last > 2:
            last = time.monotonic()
            print(printable(f"... {stage}", sys.stderr), file=sys.stderr, flush=True)

    yield line


def _table(*columns: str) -> Table:
    table = Table(box=None, pad_edge=False, header_style="dim")
    for column in columns:
        table.add_column(column, justify="right" if column == "value" else "left", overflow="fold")
    return table


def _rows(checks: list[Check], every: bool) -> Iterator[tuple[str, ...]]:
    """In an assembly, the measured checks that pass fold into a line a part."""
    for (stage, subject), group in groupby(checks, lambda check: (check.stage, check.name.rpartition(": ")[0])):
        own = list(group)
        passed = [check for check in own if check.status == "pass"]
        fold = stage == "measured" and subject and len(passed) > 2 and not every
        if fold:
            yield "pass", stage, f"{subject}: {len(passed)} measurements", "", ""
        for check in own:
            if not fold or check.status != "pass":
                yield check.status, stage, check.name, f"{figure(check.value)} {check.unit}".strip(), limits(check)


def _print(table: Any) -> None:
    console = Console(highlight=False)
    console.width = console.width if console.is_terminal else 140
    with console.capture() as captured:
        console.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()), end="\n\n")


def show(report: Report, every: bool = False, steps: Sequence[Step] | None = None) -> int:
    """Print a report, and give its exit code. `steps` are the results to list; by default those at the top."""
    say(f"{report.name} ({report.kind})\n", "bold")
    results = _table("result", "value", "")
    for step in steps or [
        step for step in report.steps if not step.section and not isinstance(step.value, list | dict)
    ]:
        doubt = " (not converged)" * ("NOT CONVERGED" in step.formula)
        name = f"{step.section} {step.key.removesuffix('_um').replace('_', ' ')}".strip()
        results.add_row(*map(_text, (name, figure(step.value), step.unit + doubt)))
    checks = _table("", "stage", "check", "value", "allowed")
    for status, *cells in _rows(report.checks, every):
        checks.add_row(_text(status, _STYLES[status]), *map(_text, cells))
    for table in (results, checks):
        if table.row_count:
            _print(table)
    return show_verdict(report)


def show_rows(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    table = _table(*columns)
    for row in rows:
        table.add_row(*(_text(figure(cell)) for cell in row))
    _print(table)


def show_verdict(report: Report) -> int:
    for remark in report.remarks:
        say(f"note  {remark}")
    for check in sorted(
        (check for check in report.checks if check.status != "pass"), key=lambda c: c.status, reverse=True
    ):
        say(f"{check.status}  {check.name}. {check.advice}", _STYLES[check.status])
    counts = Counter(check.status for check in report.checks)
    verdict = f"{'OK' if report.ok else 'FAILED'}: {counts['pass']} pass, {counts['warn']} warn, {counts['fail']} fail."
    say(verdict, _STYLES["pass" if report.ok else "fail"])
    return 0 if report.ok else 1
