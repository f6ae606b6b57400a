"""`report.html`: one offline file."""

import gzip
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from typing import Any

from markupsafe import Markup

from geargen.export.check_groups import groups_of, tight
from geargen.export.drawing.callouts.tooth_tables import data_rows
from geargen.export.scene import Mesh, packed_scene, viewer_file
from geargen.export.templating import render
from geargen.geometry.numeric import Array
from geargen.geometry.raster import picture, png
from geargen.geometry.triangles import Triangles
from geargen.model.assembly import Assembly
from geargen.model.built import Built, Solid
from geargen.model.figures import figure
from geargen.model.margins import not_passed
from geargen.model.report import Report
from geargen.model.sheet import Plot, Sheet, plain
from geargen.model.tasks import UNAIDED, Tasks, from_the_last
from geargen.model.tolerancing.demands import Specification
from geargen.model.tolerancing.specify import tooth_specifications
from geargen.reading.reference import key_facts
from geargen.reading.spec import Spec

# Past this many different triangles the model is meshed more coarsely, so that the page stays under about 15 MB.
_MOST_TRIANGLES = 600_000
_COARSENESS = 1, 4, 16


@cache
def _viewer_script() -> bytes:
    return gzip.compress(viewer_file("js"), mtime=0)


def triangles_of(mesh: Mesh) -> Triangles:
    """Without its edges and its normals."""
    return Triangles(mesh["vertices"].reshape(-1, 3).astype(float), mesh["triangles"].reshape(-1, 3).astype(int))


def _display_mesh(solid: Solid, coarseness: float) -> Mesh:
    from geargen.cad.display import display_mesh  # a page without a model needs no kernel

    return display_mesh(solid.shape, coarseness)


def _display_meshes(built: Built, tasks: Tasks) -> dict[str, Mesh]:
    """By the names of the parts."""
    names = list(dict.fromkeys(each.part.name for each in built.assembly.instances))
    largest_first = sorted(names, key=lambda name: -built.solids[name].bulk)
    for coarseness in _COARSENESS:
        started = {name: tasks.later(_display_mesh, built.solids[name], coarseness) for name in largest_first}
        meshes = {name: fetch() for name, fetch in from_the_last(started)}
        if sum(mesh["triangles"].size // 3 for mesh in meshes.values()) <= _MOST_TRIANGLES:
            break
    return {name: meshes[name] for name in names}


def _still(instances: Sequence[tuple[Triangles, Array, str]]) -> bytes:
    """Each instance is a mesh, its frame and its colour."""
    return png(picture([(mesh.moved(frame), color) for mesh, frame, color in instances], 900))


def _views(built: Built, tasks: Tasks) -> dict[str, Any]:
    """The picture is for print, and for a browser that cannot show the model."""
    script = tasks.later(_viewer_script)
    meshes = _display_meshes(built, tasks)
    bare = {name: triangles_of(mesh) for name, mesh in meshes.items()}
    still = tasks.later(
        _still, [(bare[each.part.name], each.frame, each.part.color) for each in built.assembly.instances]
    )
    scene = gzip.compress(packed_scene(built.name, built.assembly, meshes), 5, mtime=0)
    return {"still": still(), "scene": scene, "script": script(), "style": Markup(viewer_file("css").decode())}


def _charts(plots: Sequence[Plot]) -> list[tuple[str, bytes]]:
    from geargen.export.plots import svg  # matplotlib is slow to load

    return [(plot.title, svg(plot)) for plot in plots]


def _key_rows(keys: Spec, prefix: str = "", is_given: bool = True) -> Iterator[tuple[str, str, bool]]:
    """Each key with its value and its unit, and whether it was set. A table with no keys is one that was asked for."""
    for name, fact in zip(type(keys).model_fields, key_facts(type(keys)), strict=True):
        value = getattr(keys, name)
        is_set = is_given and name in keys.model_fields_set
        if isinstance(value, Spec):
            rows = list(_key_rows(value, f"{prefix}{fact.name}.", is_set))
            is_bare = is_set and not any(row[2] for row in rows)
            yield from [(prefix + fact.name, "yes", True)] * is_bare + rows
        elif fact.table and isinstance(value, tuple):
            for count, item in enumerate(value, 1):
                yield from _key_rows(item, f"{prefix}{fact.name}.{count}.", is_set)
        elif value not in (None, "", ()):
            words = figure(plain(value)), getattr(value, "fit", "") or fact.unit
            yield prefix + fact.name, " ".join(words).strip(), is_set


def _inputs(report: Report, keys: Spec | None) -> list[tuple[str, str, bool]]:
    """A part that was only inspected has no keys, but a few inputs."""
    if keys is None:
        return [(name, figure(value), True) for name, value in report.inputs.items()]
    return list(_key_rows(keys))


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


def report_page(report: Report, sheet: Sheet, built: Built | None, keys: Spec | None, tasks: Tasks = UNAIDED) -> bytes:
    """Without `built` the page has no model, as for a part that was only inspected."""
    charts = tasks.later(_charts, [plot.worked_out() for plot in sheet.plots])
    views = _views(built, tasks) if built else None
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
        inputs=_inputs(report, keys),
    )
