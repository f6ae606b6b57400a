"""The part of a build that needs the CAD kernel: solids, their files, and the proof of those files."""

from collections.abc import Callable, Collection, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from geargen.export.meshes import mesh_files
from geargen.export.outlines import outline_csv, outline_dxf
from geargen.jobs.read_back import KeptPart, kept_parts, solids_of_assembly
from geargen.jobs.solids import step_files, twins_in
from geargen.kinds.base import Design
from geargen.metrology.body import Body
from geargen.model.assembly import CAVITY_CSV, CAVITY_DXF, Assembly, pmi_path
from geargen.model.built import Built
from geargen.model.drawing_keys import DrawingKeys
from geargen.model.sheet import Progress, Sheet
from geargen.model.tasks import UNAIDED, Tasks
from geargen.model.tolerancing.specify import specifications
from geargen.reading.errors import GeargenError
from geargen.verify.drawings import check_drawing
from geargen.verify.files import MESH_SUFFIXES, Proof


def proof_of(
    design: Design,
    assembly: Assembly,
    sheet: Sheet,
    read: Callable[[str], bytes],
    progress: Progress,
    tasks: Tasks = UNAIDED,
    kept: Mapping[str, KeptPart] | None = None,
) -> Proof:
    """With the STEP files measured. `read` gives the bytes of a file by its path."""
    proof = Proof(design.name, assembly, design.chord_tolerance, design.kerf, sheet.measuring(), read, progress, tasks)
    twins = twins_in(design.name, assembly, read, tasks)
    read_top = partial(solids_of_assembly, design.name, assembly, twins, read, kept or {}, tasks.memory)
    proof.check_steps(twins, read_top if twins else None)
    return proof


def check_cutting_files(proof: Proof, formats: Collection[str], solids: Callable[[], Mapping[str, Body]]) -> None:
    """All that metal is cut from, beside the STEP files. `solids` gives what the meshes should follow."""
    if meshes := [suffix for suffix in MESH_SUFFIXES if suffix in formats]:
        proof.check_meshes(meshes, solids())
    if "dxf" in formats:
        proof.check_outlines()
    if "pmi" in formats:
        proof.check_pmi()
    proof.check_cavity()


def _outline_files(design: Design, built: Built, formats: Collection[str]) -> dict[str, bytes]:
    files = {}
    if built.assembly.cavity:
        files[CAVITY_DXF] = outline_dxf([built.assembly.cavity_outline], built.assembly.cavity_side * design.kerf)
        files[CAVITY_CSV] = outline_csv(built.assembly.cavity_outline)
    if "dxf" in formats:
        flat_parts = [part for part in built.assembly.parts if part.outlines]
        files |= {f"{built.stem(part)}.dxf": outline_dxf(part.outlines, design.kerf) for part in flat_parts}
    return files


def _drawing_files(design: Design, proof: Proof, formats: Collection[str]) -> dict[str, bytes]:
    """Each part's drawing is held to its solid."""
    from geargen.export.drawing.files import drawing_set  # its libraries take half a second to load

    drawn = drawing_set(
        design.name,
        proof.assembly,
        proof.part_rows,
        design.drawing or DrawingKeys(),
        formats,
        is_first_angle=design.projection == "first",
        progress=proof.progress,
        later=proof.tasks.later,
    )
    for name, each in drawn.drawings.items():
        check_drawing(proof.sheet, proof.parts[name].part, proof.parts[name].body, each.statements, each.crowded)
    if not drawn.has_all_fonts:
        # The user may install one before the next build.
        proof.tasks.memory.forget()
        proof.sheet.remark(
            "This machine has no font for some letters on the drawings, so the PDF files leave them to the reader's own "
            "fonts. To have them in the files, install a TrueType font that has them, such as WenQuanYi Micro Hei."
        )
    return drawn.files


def _pmi_files(proof: Proof) -> dict[str, bytes]:
    from geargen.export.pmi.file import pmi_file  # it needs the drawings' libraries

    files = {}
    for name, specification in specifications(proof.assembly).items():
        proof.progress(f"tolerancing {name}")
        part = proof.parts[name].part
        body = proof.parts[name].body
        files[pmi_path(part)] = pmi_file(part, specification, body.shape, body.cloud)
    return files


def proven_files(
    design: Design,
    assembly: Assembly,
    formats: Collection[str],
    sheet: Sheet,
    progress: Progress,
    tasks: Tasks,
    folder: Path | None,
) -> tuple[dict[str, bytes], Built, list[dict[str, Any]]]:
    """Every file but the report, by its path; the solids as they were read back; and the bill of materials.

    `folder` may hold an earlier build.
    """
    kept = kept_parts(assembly, folder, tasks.memory) if folder else {}
    steps = step_files(design.name, assembly, progress, tasks, {name: each.file for name, each in kept.items()})
    files = dict(steps)
    proof = proof_of(design, assembly, sheet, files.__getitem__, progress, tasks, kept)
    if missing := [part.name for part in assembly.parts if part.name not in proof.parts]:
        raise GeargenError(f"The STEP file came back without {', '.join(missing)}. Change its sizes a little.")
    solids = {part.name: proof.parts[part.name].body for part in assembly.parts}
    built = Built(design.name, assembly, solids, design.chord_tolerance)
    for suffix in (suffix for suffix in MESH_SUFFIXES if suffix in formats):
        progress("writing meshes")
        files |= mesh_files(built, suffix)
    files |= _outline_files(design, built, formats)
    if "pmi" in formats:
        files |= _pmi_files(proof)
    check_cutting_files(proof, formats, lambda: solids)
    if "dxf" in formats or "pdf" in formats:
        files |= _drawing_files(design, proof, formats)
    written = {path: data for path, data in files.items() if "step" in formats or path not in steps}
    return written, built, proof.part_rows
