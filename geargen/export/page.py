"""`report.html`: one offline file."""

import gzip
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import groupby
from typing import Any

from markupsafe import Markup

from geargen.export.check_groups import groups_of, not_passed, tight
from geargen.export.drawing.callouts.tooth_tables import data_rows
from geargen.export.scene import Mesh, packed_scene, viewer_file
from geargen.export.templating import render
from geargen.geometry.raster import picture, png
from geargen.geometry.triangles import Triangles
from geargen.model.assembly import Assembly
from geargen.model.built import Built
from geargen.model.report import Report
from geargen.model.sheet import Later, Plot, Sheet
from geargen.model.tolerancing.demands import Specification
from geargen.model.tolerancing.specify import tooth_specifications

# Past this many different triangles the model is meshed more coarsely, so that the page stays under about 15 MB.
_MOST_TRIANGLES = 600_000
_COARSENESS = 1, 4, 16


@cache
def _viewer_script() -> bytes:
    return gzip.compress(viewer_file("js"), mtime=0)


def triangles_of(mesh: Mesh) -> Triangles:
    """Without its edges and its normals."""
    return Triangles(mesh["vertices"].reshape(-1, 3).astype(float), mesh["triangles"].reshape(-1, 3).astype(int))


def _views(built: Built) -> dict[str, Any]:
    """The picture is for print, and for a browser that cannot show the model."""
    from geargen.cad.display import display_mesh  # a page without a model needs no kernel

    instances = built.assembly.instances
    for coarseness in _COARSENESS:
        names = dict.fromkeys(each.part.name for each in instances)
        meshes = {name: display_mesh(built.solids[name].shape, coarseness) for name in names}
        if sum(mesh["triangles"].size // 3 for mesh in meshes.values()) <= _MOST_TRIANGLES:
            break
    still = picture(
        [(triangles_of(meshes[each.part.name]).moved(each.frame), each.part.color) for each in instances], 900
    )
    return {
        "still": png(still),
        "scene": gzip.compress(packed_scene(built.name, built.assembly, meshes), 5, mtime=0),
        "script": _viewer_script(),
        "style": Markup(viewer_file("css").decode()),
    }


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


def _instructions(report: Report) -> Iterator[tuple[int, str, str]]:
    """The first step's number, all the numbers, and the text. Steps in a row with one text, as a flange's screws have, are one."""
    for text, steps in groupby(enumerate(report.assembly_steps, 1), lambda numbered: numbered[1]["text"]):
        first, *others = (number for number, _ in steps)
        yield first, f"{first} to {others[-1]}" if others else str(first), text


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
    sections: dict[str, list[Any]] = {}
    for step in report.steps:
        # A rating repeats some of the geometry's figures.
        if step not in sections.setdefault(step.section, []):
            sections[step.section].append(step)
    return render(
        "report.html",
        report=report,
        attention=not_passed(report.checks),
        tight=tight(report.checks),
        groups=groups_of(report.checks, built.assembly if built else None),
        sections=sections,
        fitting=list(_instructions(report)),
        tables=sheet.tables,
        plots=charts(),
        pictures=sheet.pictures,
        data=dict(_data_tables(built.assembly)) if built else {},
        colors={part.name: part.color for part in parts},
        views=views,
        inputs=[(name, value) for name, value in _flattened(report.inputs) if value not in ("", [])],
    )
