"""The whole way: sizing, solids, STEP, measurement, the other files and the report."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from importlib import import_module
from multiprocessing import parent_process
from os import PathLike
from pathlib import Path

from geargen.cad.kernel import load_kernel
from geargen.export.folder import publish
from geargen.jobs.check import report_of
from geargen.jobs.formats import DEFAULT_FORMATS, chosen_formats, default_folder
from geargen.kinds.base import Design
from geargen.model.assembly import Assembly
from geargen.model.built import Built
from geargen.model.report import Report
from geargen.model.rows import model_fields
from geargen.model.sheet import Sheet
from geargen.model.tasks import UNAIDED, Memory, Tasks

# A helper process must load the kernel too, and takes some 400 MB. So a build gets one for every so many different parts.
_PARTS_FOR_A_HELPER = 5
_MOST_HELPERS = 5


def with_report(
    report: Report,
    files: dict[str, bytes],
    sheet: Sheet,
    built: Built | None,
    *,
    page: bool,
    keys: Design | None = None,
    tasks: Tasks = UNAIDED,
) -> tuple[Report, dict[str, bytes]]:
    """The report listing every file, and `files` joined by the report's own."""
    report_files = ["report.json", "report.html"] if page else ["report.json"]
    report = replace(report, files=sorted([*files, *report_files]))
    if page:
        from geargen.export.page import report_page  # Jinja is slow to load

        files = files | {"report.html": report_page(report, sheet, built, keys, tasks)}
    return report, files | {"report.json": report.to_json().encode()}


def _load_the_kernel_code() -> None:
    load_kernel()
    import_module("geargen.jobs.make")
    import_module("geargen.verify.assembly")


@contextmanager
def _tasks_for(assembly: Assembly, folder: Path | None) -> Iterator[Tasks]:
    """A single part has nothing to keep, and nothing to share out."""
    if not assembly.has_several_instances:
        yield UNAIDED
        return
    from geargen.jobs.helpers import helpers
    from geargen.jobs.kept import memory_of

    # The rows of a family are in processes of their own, which keep the cores busy.
    count = 0 if parent_process() else min(len(assembly.parts) // _PARTS_FOR_A_HELPER, _MOST_HELPERS)
    with (
        helpers(count, _load_the_kernel_code) as later,
        memory_of(folder) if folder else nullcontext(Memory()) as memory,
    ):
        yield Tasks(later, memory)


def made(
    design: Design,
    sheet: Sheet,
    formats: list[str],
    progress: Callable[[str], None],
    more: Mapping[str, bytes] | None = None,
    folder: Path | None = None,
) -> tuple[Report, dict[str, bytes]]:
    """The report, and every file's bytes by its path. `sheet` holds the sizing; `more` are files made elsewhere.

    If the files are meant for a `folder`, all that is unchanged since the last build into it is kept.
    """
    assembly = design.modelled
    with _tasks_for(assembly, folder) as tasks:
        progress("loading the CAD kernel")
        load_kernel()
        from geargen.jobs.make import proven_files  # the one way into the kernel

        files, built, parts = proven_files(
            design, assembly, formats, sheet, progress, tasks, folder if assembly.has_several_instances else None
        )
        if "html" in formats:
            progress("writing the report")
        report = report_of(design, sheet, parts=parts, **model_fields(assembly))
        return with_report(
            report, files | dict(more or {}), sheet, built, page="html" in formats, keys=design, tasks=tasks
        )


def build(
    design: Design,
    folder: str | PathLike[str] | None = None,
    formats: str | Iterable[str] = DEFAULT_FORMATS,
    *,
    progress: Callable[[str], None] = lambda _: None,
) -> Report:
    """Build, export and measure a design into `folder` (default `outputs/NAME`). Failed checks do not stop it."""
    target = default_folder(design.name) if folder is None else Path(folder)
    report, files = made(design, design.sized(), chosen_formats(formats), progress, folder=target)
    progress("saving")
    publish(target, files)
    return report
