"""The whole way: sizing, solids, STEP, measurement, the other files and the report."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from multiprocessing import parent_process
from os import PathLike
from pathlib import Path

from geargen.cad.kernel import load_kernel
from geargen.export.folder import publish
from geargen.jobs.check import report_of
from geargen.jobs.formats import DEFAULT_FORMATS, chosen_formats, default_folder
from geargen.jobs.second_core import second_core
from geargen.kinds.base import Design
from geargen.model.built import Built
from geargen.model.report import Report
from geargen.model.rows import model_fields
from geargen.model.sheet import Later, Sheet

# A helper process must load the kernel too, so only a build of so many different parts gets one.
_PARTS_FOR_TWO_CORES = 15


def with_report(
    report: Report,
    files: dict[str, bytes],
    sheet: Sheet,
    built: Built | None,
    *,
    page: bool,
    keys: Design | None = None,
    later: Later = partial,
) -> tuple[Report, dict[str, bytes]]:
    """The report listing every file, and `files` joined by the report's own."""
    report_files = ["report.json", "report.html"] if page else ["report.json"]
    report = replace(report, files=sorted([*files, *report_files]))
    if page:
        from geargen.export.page import report_page  # Jinja is slow to load

        files = files | {"report.html": report_page(report, sheet, built, keys, later)}
    return report, files | {"report.json": report.to_json().encode()}


def made(
    design: Design,
    sheet: Sheet,
    formats: list[str],
    progress: Callable[[str], None],
    more: Mapping[str, bytes] | None = None,
) -> tuple[Report, dict[str, bytes]]:
    """The report, and every file's bytes by its path. `sheet` holds the sizing; `more` are files made elsewhere."""
    assembly = design.modelled
    # The rows of a family are in processes of their own, which keep the cores busy.
    with second_core(len(assembly.parts) >= _PARTS_FOR_TWO_CORES and not parent_process()) as later:
        progress("loading the CAD kernel")
        later(load_kernel)  # for the helper's share of the solids
        load_kernel()
        from geargen.jobs.make import proven_files  # the one way into the kernel

        files, built, parts = proven_files(design, assembly, formats, sheet, progress, later)
        if "html" in formats:
            progress("writing the report")
        report = report_of(design, sheet, parts=parts, **model_fields(assembly))
        return with_report(
            report, files | dict(more or {}), sheet, built, page="html" in formats, keys=design, later=later
        )


def build(
    design: Design,
    folder: str | PathLike[str] | None = None,
    formats: str | Iterable[str] = DEFAULT_FORMATS,
    *,
    progress: Callable[[str], None] = lambda _: None,
) -> Report:
    """Build, export and measure a design into `folder` (default `outputs/NAME`). Failed checks do not stop it."""
    report, files = made(design, design.sized(), chosen_formats(formats), progress)
    progress("saving")
    publish(default_folder(design.name) if folder is None else Path(folder), files)
    return report
