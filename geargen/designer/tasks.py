"""What the designer's worker processes do. Each task takes a design's text, and gives plain data."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from geargen.cad.kernel import load_kernel
from geargen.designer.form import chosen_rows, values_in_effect
from geargen.designer.teeth import teeth_in_mesh
from geargen.designer.workspace import Source, Workspace, stamp_of
from geargen.export.check_groups import groups_of, tight
from geargen.export.scene import Mesh, packed_scene
from geargen.export.templating import render
from geargen.jobs.build import build
from geargen.jobs.check import report_of
from geargen.jobs.progress import BuildProgress
from geargen.jobs.worker import tell_stage
from geargen.kinds.base import Design
from geargen.kinds.catalog import TEMPLATES, from_table, template_text
from geargen.model.margins import not_passed
from geargen.model.part import Part
from geargen.reading.design_file import parse_toml
from geargen.reading.errors import DesignError, GeargenError
from geargen.reading.folder import reading_only_in

PAGES = Path(__file__).with_name("pages")
_FORMATS = "step", "stl", "html", "pdf"
_PARTS_KEPT = 150

Answer = dict[str, Any]


@dataclass(frozen=True)
class Draft:
    """A design as it stands in the page."""

    workspace: Workspace
    source: Source
    text: str

    @contextmanager
    def design(self) -> Iterator[Design]:
        """It reads its tables only while it is in use, so it is confined for as long."""
        workspace = self.workspace
        folder = TEMPLATES if workspace.lent_tables(self.source, self.text) else workspace.folder_of(self.source)
        with reading_only_in(workspace.root, folder):
            yield from_table(parse_toml(self.text), workspace.name_of(self.source), folder.resolve())


def refusal(error: GeargenError) -> Answer:
    """With the dotted key at fault, if there is one."""
    if isinstance(error, DesignError):
        return {"error": {"key": error.key.rstrip(":"), "message": str(error) if error.key else f"The design {error}"}}
    return {"error": {"key": "", "message": str(error)}}


def answered(task: Callable[[Draft], Answer], draft: Draft) -> Answer:
    """The task's answer, or its refusal."""
    try:
        return task(draft)
    except GeargenError as error:
        return refusal(error)


def checked(draft: Draft) -> Answer:
    """The verdict, the summary and the checks as HTML; what was chosen; and the teeth."""
    with draft.design() as design:
        sheet = design.sized()
        report = report_of(design, sheet)
        values = {
            "report": report,
            "attention": not_passed(report.checks),
            "tight": tight(report.checks),
            "groups": groups_of(report.checks, design.modelled),
        }
        return {
            "head": render("answer_head.html", PAGES, **values).decode(),
            "checks": render("answer_checks.html", PAGES, **values).decode(),
            "chosen": [row for choice in (*design.chosen, *design.picked()) for row in chosen_rows(choice)],
            "in_effect": values_in_effect(design, sheet),
            "teeth": list(teeth_in_mesh(design.modelled)),
        }


@lru_cache(maxsize=_PARTS_KEPT)
def _mesh_of(part: Part) -> Mesh:
    """A changed key leaves most parts as they were."""
    load_kernel()
    from geargen.jobs.solids import display_mesh_of

    return display_mesh_of(part)


def modelled(draft: Draft) -> Answer:
    """The packed scene. Its solids are built and not measured."""
    with draft.design() as design:
        meshes = {}
        for part in {each.part.name: each.part for each in design.modelled.instances}.values():
            tell_stage(part.name)
            meshes[part.name] = _mesh_of(part)
        return {"scene": packed_scene(design.name, design.modelled, meshes)}


def warm_up(with_kernel: bool) -> None:
    """Load what the first answer would wait for."""
    draft = Draft(Workspace(TEMPLATES.resolve()), Source(template="pair"), template_text("pair"))
    answered(modelled if with_kernel else checked, draft)
    # What is loaded now stays, and no answer should wait while it is searched for garbage.
    gc.freeze()


def built(draft: Draft) -> Answer:
    """As `geargen build` with the drawings. It tells each stage with its share of the whole."""
    with draft.design() as design:
        folder = draft.workspace.output_folder(design.name)
        share_of = BuildProgress(design.modelled, _FORMATS)
        report = build(design, folder, _FORMATS, progress=lambda stage: tell_stage((stage, share_of(stage))))
    return {
        "name": report.name,
        "folder": folder.relative_to(draft.workspace.root).as_posix(),
        "files": {name: stamp_of((folder / name).read_bytes()) for name in report.files},
        "verdict": render("answer_built.html", PAGES, report=report, attention=not_passed(report.checks)).decode(),
    }
