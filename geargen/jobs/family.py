"""Build every row of a design table, on all cores."""

import csv
import json
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from dataclasses import dataclass, replace
from io import StringIO
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from geargen.export.folder import REPORT, publish
from geargen.export.spreadsheets import as_text
from geargen.jobs.build import build
from geargen.jobs.check import check
from geargen.jobs.second_core import cores
from geargen.kinds.base import Design
from geargen.kinds.catalog import KINDS, design_class, from_table
from geargen.model.report import Report
from geargen.reading.design_file import assign
from geargen.reading.errors import DesignError, GeargenError, suggestion
from geargen.reading.family import Entry, read_family

RECORD = "family.json"
SUMMARY = "summary.csv"


@dataclass(frozen=True)
class Outcome:
    """`status` is "built", "up to date", "failed" (a check did) or "refused"."""

    place: str
    name: str
    status: str
    message: str = ""
    report: Report | None = None

    @property
    def ok(self) -> bool:
        """Its files are there, and no check failed."""
        return self.status in ("built", "up to date")


def _design(entry: Entry, overrides: Mapping[str, Any], path: Path, number: int) -> Design:
    if entry.problem:
        raise DesignError("", entry.problem)
    table: dict[str, Any] = {"kind": "gear"}
    for dotted, value in (entry.keys | dict(overrides)).items():
        assign(table, dotted, value)
    return from_table(table, f"{path.stem}-{number}", path.resolve().parent)


def _stored(design: Design, folder: Path, formats: list[str]) -> Report | None:
    """The earlier report, if it is of this very design and its files are all there, unchanged since."""
    with suppress(DesignError, OSError):
        stored = Report.read(folder / REPORT)
        fresh = check(design)
        written = (folder / REPORT).stat().st_mtime
        whole = all(
            (folder / name).stat().st_size > 0 and (folder / name).stat().st_mtime <= written for name in stored.files
        )
        same = (stored.kind, stored.inputs, stored.results) == (fresh.kind, fresh.inputs, fresh.results)
        if whole and same and all(any(name.endswith(f".{suffix}") for name in stored.files) for suffix in formats):
            return stored
    return None


def _finished(outcome: Outcome, report: Report, status: str) -> Outcome:
    failed = "; ".join(found.name for found in report.checks if found.status == "fail")
    return replace(outcome, status="failed" if failed else status, message=failed, report=report)


def _build_row(outcome: Outcome, table: dict[str, Any], home: Path, folder: Path, formats: list[str]) -> Outcome:
    try:
        return _finished(outcome, build(from_table(table, outcome.name, home), folder / outcome.name, formats), "built")
    except (GeargenError, OSError, MemoryError) as error:
        return replace(outcome, message=str(error) or "There is not enough memory.")


def _in_parallel(jobs: list[tuple[Any, ...]], workers: int) -> Iterator[Outcome]:
    left = dict(enumerate(jobs))
    pool = ProcessPoolExecutor(workers, get_context("spawn"))
    try:
        futures = {pool.submit(_build_row, *job): index for index, job in left.items()}
        for future in as_completed(futures):
            with suppress(BrokenProcessPool):
                yield future.result()
                del left[futures[future]]
    finally:
        pool.shutdown(cancel_futures=True)
    # A crash takes the whole pool with it. Halving what is left finds the row that causes it.
    rest = list(left.values())
    if len(jobs) == 1:
        yield from (replace(job[0], message="The kernel crashed on this row.") for job in rest)
    else:
        for half in filter(None, (rest[: len(rest) // 2], rest[len(rest) // 2 :])):
            yield from _in_parallel(half, min(workers, len(half)))


def _summary(outcomes: list[Outcome]) -> bytes:
    rows = []
    for outcome in outcomes:
        results = outcome.report.results if outcome.report else {}
        figures = {name: value for name, value in results.items() if not isinstance(value, dict | list)}
        rows.append(
            {"row": outcome.place, "name": outcome.name, "status": outcome.status, "message": outcome.message} | figures
        )
    writer = csv.DictWriter(stream := StringIO(), list(dict.fromkeys(name for row in rows for name in row)))
    writer.writeheader()
    writer.writerows({name: as_text(value) for name, value in row.items()} for row in rows)
    return stream.getvalue().encode("utf-8-sig")


def build_family(
    path: Path, folder: Path, formats: list[str], overrides: Mapping[str, Any], progress: Callable[[str], None]
) -> tuple[list[Outcome], list[str]]:
    """Each design goes into a folder of its name. Gives every row's outcome, and a word on what was passed over."""
    known = {"kind", "format", *(name for kind in KINDS for name in design_class(kind).key_names())}
    entries, remarks = read_family(path, known)
    for name in {dotted for entry in entries for dotted in entry.keys if dotted.split(".")[0] not in known}:
        raise DesignError(
            name, f"heads a column, but is not a known key. {suggestion(name, design_class('gear').key_names())}"
        )
    outcomes = {}
    jobs = []
    taken = {RECORD: "the summary", SUMMARY: "the summary"}
    for number, entry in enumerate(entries, 1):
        progress(f"sizing {entry.place}")
        outcome = Outcome(entry.place, str(entry.keys.get("name", "")), "refused")
        try:
            design = _design(entry, overrides, path, number)
            if (owner := taken.setdefault(design.name.casefold(), entry.place)) != entry.place:
                raise DesignError("name", f"= {design.name} is taken by {owner}.")
            outcome = replace(outcome, name=design.name)
            if stored := _stored(design, folder / design.name, formats):
                outcome = _finished(outcome, stored, "up to date")
            else:
                jobs.append((outcome, design.table(), path.resolve().parent, folder, formats))
        except DesignError as error:
            outcome = replace(outcome, message=str(error))
        outcomes[entry.place] = outcome
    if not jobs and not any(outcome.report for outcome in outcomes.values()):
        first = next(iter(outcomes.values()))
        raise DesignError("", f"has no row that can be built. In {first.place}: {first.message}")
    for done, outcome in enumerate(_in_parallel(jobs, min(cores(), len(jobs), 60)) if jobs else (), 1):
        progress(f"built {done} of {len(jobs)}: {outcome.name}")
        outcomes[outcome.place] = outcome
    record = json.dumps({"format": 1, "files": [RECORD, SUMMARY]}).encode()
    publish(folder, {SUMMARY: _summary(list(outcomes.values())), RECORD: record}, RECORD)
    return list(outcomes.values()), remarks
