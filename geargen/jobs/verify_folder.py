"""Which files a folder should hold, and their proof. Importing this loads the CAD kernel."""

from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from geargen.export.folder import REPORT, listed_files
from geargen.jobs.check import report_of
from geargen.jobs.make import check_cutting_files, proof_of
from geargen.jobs.solids import fresh_solid, step_files
from geargen.kinds.base import Design
from geargen.metrology.body import Body
from geargen.model.assembly import CAVITY_CSV, CAVITY_DXF, Assembly, pmi_path
from geargen.model.report import Report
from geargen.model.rows import model_fields
from geargen.model.sheet import Progress
from geargen.reading.errors import DesignError
from geargen.reading.text import read_bytes
from geargen.verify.files import MESH_SUFFIXES, Proof

_LARGEST_FILE = 2**31
_CUTTING_SUFFIXES = ("step", *MESH_SUFFIXES, "dxf")
# How the paths begin of the files that people read, and no machine.
_FOR_READING = "drawings/", "inspection/", "bom.csv"


def _as_built(design: Design, folder: Path, listed: Collection[str]) -> Design:
    """A build names its top files for the design. If it was given another name than the design has now, that counts."""
    if any(path.rpartition(".")[0] == design.name for path in listed):
        return design
    with suppress(DesignError):
        return design.replace(name=Report.read(folder / REPORT).name)
    return design


def _paths(design: Design, assembly: Assembly, suffix: str) -> list[str]:
    """What a format gives for cutting: the top file, and each part's."""
    if suffix == "pmi":
        return [pmi_path(part) for part in assembly.parts if part.made]
    parts = [part for part in assembly.parts if suffix != "dxf" or part.outlines]
    paths = [f"{assembly.stem(design.name, part)}.{suffix}" for part in parts]
    return [f"{design.name}.{suffix}", *paths] if suffix != "dxf" and assembly.has_several_instances else paths


def verify_folder(design: Design, folder: Path, progress: Progress, crashing: Collection[str] = ()) -> Report:
    """`crashing` are the files that the kernel is known not to survive."""

    def read(path: str) -> bytes:
        if path in crashing:
            raise DesignError("", "is so damaged that the CAD kernel crashes on it.")
        if not (folder / path).exists():
            raise DesignError("", "is missing.")
        return read_bytes(folder / path, _LARGEST_FILE)

    listed = listed_files(folder)
    design = _as_built(design, folder, listed)
    assembly = design.modelled
    sheet = design.sized()
    # A format counts if the report lists one of its files, or if one lies in the folder all the same.
    expected = {suffix: _paths(design, assembly, suffix) for suffix in (*_CUTTING_SUFFIXES, "pmi")}
    formats = [
        suffix
        for suffix, paths in expected.items()
        if any(path in listed or (folder / path).exists() for path in paths)
    ]
    if "step" in formats or not (formats or listed):
        proof = proof_of(design, assembly, sheet, read, progress)
    else:
        # Without STEP files, the other files are held to solids that are built and proven now, as in that build.
        proof = proof_of(design, assembly, sheet, step_files(design.name, assembly, progress).__getitem__, progress)
        proof.read = read

    def right_solids() -> dict[str, Body]:
        proven = {name: measured.body for name, measured in proof.parts.items() if measured.is_right}
        return {part.name: proven.get(part.name) or fresh_solid(part) for part in assembly.parts}

    check_cutting_files(proof, formats, right_solids)
    measured = {path for suffix in formats for path in expected[suffix]}
    measured |= {CAVITY_DXF, CAVITY_CSV} if assembly.cavity else set()
    _check_the_rest(proof, folder, listed, measured)
    return report_of(design, sheet, parts=proof.part_rows, files=sorted(listed | measured), **model_fields(assembly))


def _check_the_rest(proof: Proof, folder: Path, listed: Collection[str], measured: Collection[str]) -> None:
    """The report, and whatever else it lists."""
    state = "is not a readable report" if (folder / REPORT).exists() else "is missing"
    proof.check_file(REPORT, "" if listed else f"{state}, so nothing says which files the build wrote.")
    for path in sorted({*listed} - {*measured, REPORT}):
        is_for_cutting = path.rpartition(".")[2] in (*_CUTTING_SUFFIXES, "csv") and not path.startswith(_FOR_READING)
        if is_for_cutting:
            proof.check_file(path, "belongs to no part of this design, so it is not proven.")
        else:
            proof.check_whole(path)
    lying_about = (path.relative_to(folder).as_posix() for path in (*folder.glob("*.*"), *folder.glob("parts/*.*")))
    for path in sorted({*lying_about} - {*listed, *measured}):
        if path.rpartition(".")[2].lower() in (*_CUTTING_SUFFIXES, "stp"):
            proof.sheet.remark(f"{path} is no file of this build, so it was not measured.")
