"""The whole way: sizing, solids, STEP, measurement, the other files and the report."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from geargen.cad.kernel import load_kernel
from geargen.jobs.check import report_of, sized
from geargen.kinds.base import Design
from geargen.model.report import Report
from geargen.model.sheet import Sheet
from geargen.reading.errors import DesignError, quoted, suggestion

if TYPE_CHECKING:
    from geargen.export.built import Built

FORMATS = ("step", "stl", "3mf", "glb", "dxf", "html", "pdf")
DEFAULT_FORMATS = ("step", "stl", "html")


def chosen_formats(formats: str | Iterable[str]) -> list[str]:
    words = formats.replace(",", " ").split() if isinstance(formats, str) else list(formats)
    chosen = ["step" if word == "stp" else word for word in (word.casefold().lstrip(".") for word in words)]
    for word in chosen or [""]:
        if word not in FORMATS:
            raise DesignError("--format", f"{quoted(word)} is not known. {suggestion(word, FORMATS)}")
    return [word for word in FORMATS if word in chosen]


def default_folder(name: str) -> Path:
    return Path("outputs", name)


def _other_files(
    design: Design, built: "Built", formats: list[str], sheet: Sheet, progress: Callable[[str], None]
) -> dict[str, bytes]:
    from geargen.export.meshes import mesh_files
    from geargen.jobs.measure import measure_meshes

    files = {path: write() for path, write in built.model.files.items()}
    if meshes := [suffix for suffix in formats if suffix in ("stl", "3mf", "glb")]:
        progress("writing meshes")
        measure_meshes(built, sheet.measuring())
        for suffix in meshes:
            files |= mesh_files(built, suffix)
    if "dxf" in formats:
        from geargen.export.outlines import outline_dxf

        files |= {f"{built.stem(p)}.dxf": outline_dxf(p.outlines, design.kerf) for p in built.bodies if p.outlines}
    if "dxf" in formats or "pdf" in formats:
        from geargen.export.drawing.files import drawing_files

        files |= drawing_files(built, formats, design.projection == "first", sheet, progress)
    return files


def with_report(
    report: Report, files: dict[str, bytes], sheet: Sheet, built: "Built | None", *, page: bool
) -> tuple[Report, dict[str, bytes]]:
    """The report listing every file, and `files` joined by the report's own."""
    report = replace(report, files=sorted([*files, "report.json", *["report.html"] * page]))
    if page:
        from geargen.export.page import report_page

        files = files | {"report.html": report_page(report, sheet, built)}
    return report, files | {"report.json": report.to_json().encode()}


def made(
    design: Design,
    sheet: Sheet,
    formats: list[str],
    progress: Callable[[str], None],
    more: Mapping[str, bytes] | None = None,
) -> tuple[Report, dict[str, bytes]]:
    """The report, and every file's bytes by its path. `sheet` holds the sizing; `more` are files made elsewhere."""
    model = design.model()
    progress("loading the CAD kernel")
    load_kernel()
    from geargen.jobs.measure import measure, step_files

    steps = step_files(design.name, model, progress)
    built = measure(design.name, model, steps, design.chord_tolerance, sheet.measuring(), progress)
    files = (
        (steps if "step" in formats else {}) | _other_files(design, built, formats, sheet, progress) | dict(more or {})
    )
    if "html" in formats:
        progress("writing the report")
    return with_report(report_of(design, sheet, parts=built.bill), files, sheet, built, page="html" in formats)


def build(
    design: Design,
    folder: str | PathLike[str] | None = None,
    formats: str | Iterable[str] = DEFAULT_FORMATS,
    *,
    progress: Callable[[str], None] = lambda _: None,
) -> Report:
    """Build, export and measure a design into `folder` (default `outputs/NAME`). Failed checks do not stop it."""
    from geargen.export.folder import publish

    report, files = made(design, sized(design), chosen_formats(formats), progress)
    progress("saving")
    publish(default_folder(design.name) if folder is None else Path(folder), files)
    return report
