"""Which sheets a model gets, and their files."""

from collections.abc import Callable, Collection, Iterator

from geargen.export.drawing.paper import Paper
from geargen.export.drawing.sheets import assembly_sheet, part_sheet
from geargen.export.outlines import dxf_bytes
from geargen.model.built import Built
from geargen.model.sheet import Sheet


def papers(built: Built, first_angle: bool) -> Iterator[tuple[str, Paper]]:
    """Bought parts get no sheet."""
    if built.assembly.has_several_instances:
        yield "assembly", assembly_sheet(built, first_angle)
    for part in built.assembly.parts:
        if part.made:
            yield part.name, part_sheet(built, part, first_angle)


def drawing_files(
    built: Built, formats: Collection[str], first_angle: bool, sheet: Sheet, progress: Callable[[str], None]
) -> dict[str, bytes]:
    """Every sheet as DXF, PDF or both, by its path."""
    files = {}
    for name, paper in papers(built, first_angle):
        progress(f"drawing {name}")
        if "dxf" in formats:
            files[f"drawings/{name}.dxf"] = dxf_bytes(paper.document)
        if "pdf" in formats:
            from geargen.export.drawing.pdf import pdf_bytes  # matplotlib is slow to load

            files[f"drawings/{name}.pdf"], complete = pdf_bytes(paper)
            if not complete:
                sheet.remark(
                    "The PDF drawings lack some letters of a name. Install a font that has them, such as Noto Sans CJK."
                )
    return files
