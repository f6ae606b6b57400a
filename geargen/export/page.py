"""`report.html`: one offline file."""

import zipfile
from base64 import b64encode
from collections.abc import Iterator, Sequence
from functools import partial
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from geargen.export.drawing.callouts.tooth_tables import data_rows
from geargen.export.meshes import glb
from geargen.geometry.raster import picture, png
from geargen.geometry.triangles import Triangles
from geargen.model.assembly import Assembly
from geargen.model.built import Built
from geargen.model.figures import figure, limits, reading
from geargen.model.report import Report
from geargen.model.sheet import Later, Plot, Sheet
from geargen.model.tolerancing.demands import Specification
from geargen.model.tolerancing.specify import tooth_specifications

# More than this many different triangles would take the page past about 12 MB.
_MOST_TRIANGLES = 400_000


def _encoded(data: bytes) -> str:
    return b64encode(data).decode()


def render(template: str, **values: Any) -> bytes:
    """A page from one of the templates in `pages`. Every value is escaped."""
    pages = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("pages")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    pages.filters |= {"figure": figure, "limits": limits, "reading": reading, "base64": _encoded}
    return pages.get_template(template).render(**values).encode()


def _three_js() -> Markup:
    """three.js with its glTF loader and trackball, from the viewer that trimesh ships."""
    found = find_spec("trimesh")
    assert found and found.origin
    with zipfile.ZipFile(Path(found.origin).parent / "resources" / "templates" / "viewer.zip") as archive:
        page = archive.read("viewer.html.template").decode()
    return Markup(page[page.index("<script>") + 8 : page.index("var camera,controls")])


def _lighter(mesh: Triangles, tolerance: float) -> Triangles:
    simpler = mesh.manifold().simplify(tolerance).to_mesh64()
    return Triangles(simpler.vert_properties[:, :3], simpler.tri_verts.astype(int)) if len(simpler.tri_verts) else mesh


def _views(built: Built) -> dict[str, Any]:
    meshes = {part: mesh for _, part, mesh, _ in built.scene}
    for coarser in (4, 16, 64):
        if sum(len(mesh.faces) for mesh in meshes.values()) > _MOST_TRIANGLES:
            meshes = {part: _lighter(mesh, coarser * built.chord) for part, mesh in meshes.items()}
    scene = [(name, part, meshes[part], frame) for name, part, _, frame in built.scene]
    still = picture([(mesh.moved(frame), part.color) for _, part, mesh, frame in scene], 900)
    return {"still": png(still), "glb": glb(scene), "three": _three_js()}


def _charts(plots: Sequence[Plot]) -> list[tuple[str, bytes]]:
    from geargen.export.plots import svg  # matplotlib is slow to load

    return [(plot.title, svg(plot)) for plot in plots]


def _flattened(inputs: Any, prefix: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(inputs, list) and inputs and isinstance(inputs[0], dict):
        inputs = dict(enumerate(inputs, 1))
    if not isinstance(inputs, dict):
        yield prefix[:-1], inputs
        return
    for name, value in inputs.items():
        yield from _flattened(value, f"{prefix}{name}.")


def _instructions(report: Report) -> Iterator[tuple[str, str]]:
    """The steps' numbers and their text. Steps that follow each other with one text, as a flange's screws do, are one."""
    for text, steps in groupby(enumerate(report.assembly_steps, 1), lambda numbered: numbered[1]["text"]):
        first, *others = (number for number, _ in steps)
        yield f"{first} to {others[-1]}" if others else str(first), text


def _data_tables(assembly: Assembly) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """Those of the drawings, by the names of their parts."""
    specifications = tooth_specifications(assembly)
    for part in assembly.parts:
        specification = specifications.get(part.name, Specification())
        if rows := [(name, str(value)) for each in part.features for name, value in data_rows(each, specification)]:
            yield part.name, rows


def report_page(report: Report, sheet: Sheet, built: Built | None, later: Later = partial) -> bytes:
    """Without `built` the page has no model, as for a part that was only inspected."""
    charts = later(_charts, [plot.worked_out() for plot in sheet.plots])
    views = _views(built) if built else None
    parts = built.assembly.parts if built else []
    measured = [check for check in report.checks if check.stage == "measured"]
    sections: dict[str, list[Any]] = {}
    for step in report.steps:
        sections.setdefault(step.section, []).append(step)
    return render(
        "report.html",
        report=report,
        attention=sorted((check for check in report.checks if check.status != "pass"), key=lambda check: check.status),
        sizing=[check for check in report.checks if check.stage == "sizing"],
        measured=[
            (name, list(of_subject))
            for name, of_subject in groupby(measured, lambda check: check.name.rpartition(": ")[0])
        ],
        sections=sections,
        fitting=list(_instructions(report)),
        tables=sheet.tables,
        plots=charts(),
        pictures=sheet.pictures,
        data=list(_data_tables(built.assembly)) if built else [],
        colors={part.name: part.color for part in parts},
        views=views,
        inputs=[(name, value) for name, value in _flattened(report.inputs) if value not in ("", [])],
    )
