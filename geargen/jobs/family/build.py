"""Build every row of a design table, on all cores."""

import json
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from dataclasses import replace
from functools import partial
from multiprocessing import get_context
from pathlib import Path

from geargen.export.folder import REPORT, listed_files, publish
from geargen.export.spreadsheets import csv_bytes, xlsx_bytes
from geargen.jobs.build import made
from geargen.jobs.family.sizing import RECORD, SUMMARY, Outcome, size_family
from geargen.jobs.family.summary import summary_rows
from geargen.jobs.helpers import cores
from geargen.kinds.catalog import from_table
from geargen.model.report import Report
from geargen.reading.errors import DesignError, GeargenError
from geargen.reading.family.entries import Family
from geargen.reading.paths import of_any_length

WORKBOOK = "summary.xlsx"
_FROM_THE_TABLE = "From the table: "


def _doubts(outcome: Outcome) -> list[str]:
    """They go into the part's own report, which may reach the shop without the summary."""
    return list(dict.fromkeys(_FROM_THE_TABLE + warning for warning in outcome.entry.warnings))


def _stored(outcome: Outcome, folder: Path, formats: list[str]) -> Report | None:
    """The earlier report, if it is of this very design and its files are all there, unchanged since."""
    fresh = outcome.report
    assert fresh
    folder = of_any_length(folder)
    with suppress(DesignError, OSError):
        stored = Report.read(folder / REPORT)
        written = (folder / REPORT).stat().st_mtime
        whole = all(
            (folder / name).stat().st_size > 0 and (folder / name).stat().st_mtime <= written for name in stored.files
        )
        same = (stored.kind, stored.inputs, stored.results) == (fresh.kind, fresh.inputs, fresh.results)
        same_doubts = [remark for remark in stored.remarks if remark.startswith(_FROM_THE_TABLE)] == _doubts(outcome)
        has_formats = all(any(name.endswith(f".{suffix}") for name in stored.files) for suffix in formats)
        if whole and same and same_doubts and _sizing_warnings(stored) == _sizing_warnings(fresh) and has_formats:
            return stored
    return None


def _sizing_warnings(report: Report) -> set[str]:
    return {check.name for check in report.checks if (check.stage, check.status) == ("sizing", "warn")}


def _build_row(outcome: Outcome, home: Path, folder: Path, formats: list[str]) -> Outcome:
    try:
        design = from_table(outcome.table, outcome.name, home)
        sheet = design.sized()
        for doubt in _doubts(outcome):
            sheet.remark(doubt)
        report, files = made(design, sheet, formats, lambda _: None)
        publish(folder / outcome.name, files)
    except (GeargenError, OSError, MemoryError) as error:
        return replace(outcome, status="refused", report=None, message=str(error) or "There is not enough memory.")
    return outcome.with_report(report, "built")


def _in_parallel(jobs: list[Outcome], build_row: Callable[[Outcome], Outcome], workers: int) -> Iterator[Outcome]:
    left = dict(enumerate(jobs))
    pool = ProcessPoolExecutor(workers, get_context("spawn"))
    try:
        futures = {pool.submit(build_row, job): index for index, job in left.items()}
        for future in as_completed(futures):
            with suppress(BrokenProcessPool):
                yield future.result()
                del left[futures[future]]
    finally:
        pool.shutdown(cancel_futures=True)
    # A crash takes the whole pool with it. Halving what is left finds the row that causes it.
    rest = list(left.values())
    if len(jobs) == 1:
        yield from (
            replace(job, status="refused", report=None, message="The kernel crashed on this row.") for job in rest
        )
    else:
        for half in filter(None, (rest[: len(rest) // 2], rest[len(rest) // 2 :])):
            yield from _in_parallel(half, build_row, min(workers, len(half)))


def _write_summaries(family: Family, outcomes: list[Outcome], folder: Path) -> None:
    rows = summary_rows(outcomes)
    files = {SUMMARY: csv_bytes(rows)}
    # A user may have saved the CSV under this name.
    if (folder / WORKBOOK).exists() and WORKBOOK not in listed_files(folder, RECORD):
        family.notes.append(f"{folder / WORKBOOK} was left as it is, since no build wrote it. Move it to get a new one")
    else:
        files[WORKBOOK] = xlsx_bytes({"summary": rows, "columns": [("column", "read as"), *family.columns]})
    record = json.dumps({"format": 1, "files": [RECORD, *files]}).encode()
    publish(folder, files | {RECORD: record}, RECORD)


def build_family(family: Family, folder: Path, formats: list[str], progress: Callable[[str], None]) -> list[Outcome]:
    """Each design goes into a folder of its name. Gives every row's outcome."""
    outcomes = {outcome.entry.place: outcome for outcome in size_family(family, progress)}
    jobs = []
    for place, outcome in outcomes.items():
        if outcome.report and (stored := _stored(outcome, folder / outcome.name, formats)):
            outcomes[place] = outcome.with_report(stored, "up to date")
        elif outcome.report:
            jobs.append(replace(outcome, report=None))
    build_row = partial(_build_row, home=family.path.resolve().parent, folder=folder, formats=formats)
    for done, outcome in enumerate(_in_parallel(jobs, build_row, min(cores(), len(jobs), 60)) if jobs else (), 1):
        progress(f"built {done} of {len(jobs)}: {outcome.name}")
        outcomes[outcome.entry.place] = outcome
    _write_summaries(family, list(outcomes.values()), folder)
    return list(outcomes.values())
