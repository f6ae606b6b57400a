"""The whole set of a design: its drawings, their inspection sheets and the bill of materials, as files."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from geargen.export.drawing.assemblies.drawing import assembly_drawing
from geargen.export.drawing.callouts.subject import Subject
from geargen.export.drawing.callouts.tooth_rows import drawing_number
from geargen.export.drawing.lists import bill_files, inspection_csv, inspection_pages
from geargen.export.drawing.paper.dxf import sheets_dxf
from geargen.export.drawing.paper.lettering import is_embedded
from geargen.export.drawing.paper.marks import Text, plain_marks
from geargen.export.drawing.paper.pdf import pdf_bytes
from geargen.export.drawing.paper.sheets import Page, Title
from geargen.export.drawing.parts.drawing import part_drawing
from geargen.model.assembly import Assembly
from geargen.model.drawing_keys import DrawingKeys
from geargen.model.part import Part
from geargen.model.sheet import Progress
from geargen.model.statement import Statement
from geargen.model.tasks import Later, from_the_last
from geargen.model.tolerancing.demands import Specification
from geargen.model.tolerancing.specify import specifications

_ASSEMBLY = "assembly"


@dataclass(frozen=True)
class Drawn:
    """One drawing, and its files by their paths. `crowded` counts the dimensions that stand among its notes."""

    pages: Sequence[Page]
    files: dict[str, bytes]
    statements: Sequence[Statement] = ()
    inspection: Sequence[Page] = ()
    crowded: int = 0


@dataclass(frozen=True)
class DrawingSet:
    """`drawings` are by the names of their parts. The PDF files lack the shapes of some letters unless `has_all_fonts`."""

    files: dict[str, bytes]
    drawings: dict[str, Drawn] = field(default_factory=dict)
    has_all_fonts: bool = True


def _mass(kilograms: float) -> str:
    return f"{float(f'{1000 * kilograms:.3g}'):g} g" if kilograms < 1 else f"{float(f'{kilograms:.4g}'):g} kg"


def _sheet_files(name: str, pages: Sequence[Page], title: Title, formats: Collection[str]) -> dict[str, bytes]:
    files = {f"drawings/{name}.dxf": sheets_dxf(pages)} if "dxf" in formats else {}
    if "pdf" in formats:
        files[f"drawings/{name}.pdf"] = pdf_bytes(title.title, title.author, [(title.title, pages)])
    return files


def _draw_part(part: Part, specification: Specification, prefix: str, title: Title, formats: Collection[str]) -> Drawn:
    drawing = part_drawing(Subject(part, specification, prefix), title)
    files = _sheet_files(part.name, drawing.pages, title, formats)
    files[f"inspection/{part.name}.csv"] = inspection_csv(drawing.characteristics)
    inspection = inspection_pages(drawing.characteristics, title) if "pdf" in formats else []
    if inspection:
        files[f"inspection/{part.name}.pdf"] = pdf_bytes(title.title, title.author, [(title.title, inspection)])
    return Drawn(drawing.pages, files, drawing.statements, inspection, drawing.crowded)


def drawing_set(
    name: str,
    assembly: Assembly,
    bill: Sequence[Mapping[str, Any]],
    keys: DrawingKeys,
    formats: Collection[str],
    *,
    is_first_angle: bool = False,
    progress: Progress = lambda _: None,
    later: Later = partial,
) -> DrawingSet:
    """Bought parts get no drawing. The parts are drawn by `later`, while the assembly is drawn here."""
    whole = Title(
        title=name,
        design=name,
        document="Assembly drawing",
        number=keys.number or name,
        revision=keys.revision,
        company=keys.company,
        author=keys.author,
        approver=keys.approver,
        date=keys.date,
        material="See the parts list",
        mass=_mass(sum(row["mass"] * row["quantity"] for row in bill)),
        is_first_angle=is_first_angle,
    )
    prefix = whole.number if len(assembly.parts) > 1 else ""
    numbers = {row["name"]: drawing_number(prefix, row["item"]) if prefix else whole.number for row in bill}
    specified = specifications(assembly)
    waiting = {}
    for part, row in zip(assembly.parts, bill, strict=True):
        if part.made:
            stock = part.material
            title = replace(
                whole, title=part.name, document="Part drawing", number=numbers[part.name], mass=_mass(row["mass"])
            )
            title = replace(title, material=stock.designation, heat_treatment=stock.heat_treatment or "None")
            waiting[part.name] = later(_draw_part, part, specified[part.name], prefix, title, tuple(formats))
    documents: list[tuple[str, Sequence[Page]]] = []
    files = bill_files(assembly.parts, bill, numbers)
    if assembly.has_several_instances:
        progress(f"drawing {name}")
        pages = assembly_drawing(assembly, bill, whole).pages
        # A user's own part may bear the usual name.
        stem = next(
            each
            for each in (_ASSEMBLY + "-" * count for count in range(len(bill) + 1))
            if each not in map(str.casefold, waiting)
        )
        files |= _sheet_files(stem, pages, whole, formats)
        documents.append((f"{whole.number} {_ASSEMBLY}", pages))
    drawings = {}
    for part_name, fetch in from_the_last(waiting):
        progress(f"drawing {part_name}")
        drawings[part_name] = fetch()
    drawings = {part_name: drawings[part_name] for part_name in waiting}
    for drawn in drawings.values():
        files |= drawn.files
    if "pdf" not in formats:
        return DrawingSet(files, drawings)
    documents += [(f"{numbers[each]} {each}", drawn.pages) for each, drawn in drawings.items()]
    inspections = [(f"{numbers[each]} {each}, inspection", drawn.inspection) for each, drawn in drawings.items()]
    files[f"{name}.pdf"] = pdf_bytes(name, keys.author, documents + inspections)
    texts = (
        mark.text
        for _, pages in documents
        for page in pages
        for mark in plain_marks(page.marks)
        if isinstance(mark, Text)
    )
    return DrawingSet(files, drawings, is_embedded("".join(texts)))
