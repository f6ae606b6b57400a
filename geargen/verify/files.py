"""A design's files held to its model. `build` and `verify` both come through here."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from geargen.metrology.body import Body
from geargen.metrology.step_reader import Occurrence, read_step
from geargen.model.assembly import CAVITY_CSV, CAVITY_DXF, Assembly, pmi_path
from geargen.model.built import Built
from geargen.model.part import Part
from geargen.model.rows import part_rows
from geargen.model.sheet import READING, Progress, Sheet
from geargen.model.tasks import UNAIDED, Tasks
from geargen.reading.errors import DesignError
from geargen.verify.meshes import check_mesh, check_reference_meshes
from geargen.verify.outlines import check_outlines, check_points
from geargen.verify.parts import MeasuredPart, PartGauges, gauging, in_part_frame

MESH_SUFFIXES = "stl", "3mf", "glb"
# Nothing is cut from a page, a drawing or a picture. It need only be whole: how each kind begins, and how it ends.
_WHOLE_FILES = {
    "html": (b"<!doctype html", b"</html>"),
    "pdf": (b"%pdf-", b"%%eof"),
    "dxf": (b"section", b"eof"),
    "xlsx": (b"pk\x03\x04", b"pk\x05\x06"),
    "csv": (b",", b"\n"),
    "png": (b"png", b"iend"),
    "vtu": (b"<vtkfile", b"</vtkfile>"),
}


@dataclass
class Proof:
    """`read` gives a file's bytes by its path, or raises a DesignError whose reason follows that path in a message."""

    name: str
    assembly: Assembly
    chord: float
    kerf: float
    sheet: Sheet
    read: Callable[[str], bytes]
    progress: Progress
    tasks: Tasks = UNAIDED
    # By the part's name: its solid as it was measured. If the files hold it several times, a right one.
    parts: dict[str, MeasuredPart] = field(default_factory=dict)

    @cached_property
    def gauges(self) -> dict[str, PartGauges]:
        """By the names of the parts."""
        return {part.name: PartGauges(part) for part in self.assembly.parts}

    @property
    def _files(self) -> Sheet:
        return self.sheet.named("files")

    def check_file(self, path: str, fault: str = "") -> None:
        """`fault` says what is wrong with a file as a whole, if anything is."""
        self._files.check(path, int(not fault), least=1, advice=f"{path} {fault} Build it again.")

    @contextmanager
    def _opening(self, path: str) -> Iterator[None]:
        """A file that cannot be read has failed, and the others are still looked at."""
        self.progress(READING + path)
        with gauging(self._files.about(f"anything to measure in {path}"), path):
            try:
                yield
            except DesignError as error:
                self.check_file(path, error.reason)

    def _keep(self, measured: MeasuredPart) -> None:
        known = self.parts.get(measured.part.name)
        if known is None or (measured.is_right and not known.is_right):
            self.parts[measured.part.name] = measured

    def _solids_in(self, path: str) -> list[Occurrence]:
        found = [each for each in read_step(self.read(path)) if each.placed.body.faces]
        if not found:
            raise DesignError("", "holds no solid.")
        return found

    def check_steps(self, twins: Collection[str], read_top: Callable[[], list[Occurrence]] | None = None) -> None:
        """The top STEP file, and each part's.

        `twins` are the parts whose files are known to hold the very solid that the assembly's does. Reading is the
        slowest step, so those are not read twice. `read_top` gives the top file's solids in packed bodies. Only those can
        be measured on other cores, or be remembered.
        """
        top = f"{self.name}.step"
        if self.assembly.has_several_instances:
            from geargen.verify.assembly import AssemblyProof  # a single part need not load the joints' gauges

            with self._opening(top):
                tasks = self.tasks if read_top else UNAIDED
                proof = AssemblyProof(self.assembly, self.gauges, top, self.chord, self.sheet, self.progress, tasks)
                for measured in proof.run(read_top() if read_top else self._solids_in(top)):
                    self._keep(measured)
        faults = {}
        for part in self.assembly.parts:
            path = f"{self.assembly.stem(self.name, part)}.step"
            if part.name in twins and part.name in self.parts:
                faults[path] = "" if self.parts[part.name].is_right else f"holds the same wrong solid as {top}."
                continue
            with self._opening(path):
                self._check_part_file(part, path)
        for path, fault in faults.items():
            self.check_file(path, fault)

    def _check_part_file(self, part: Part, path: str) -> None:
        found = self._solids_in(path)
        if len(found) > 1:
            raise DesignError("", f"holds {len(found)} parts, and should hold only {part.name}.")
        gauges = self.gauges[part.name]
        body = in_part_frame(found[0].placed, np.eye(4), gauges).body
        # A design of one part needs no title on its checks, and a spare part's solid is in no other file.
        title = "" if len(self.assembly.parts) == 1 else part.name if part in self.assembly.spares else path
        title = path if path == pmi_path(part) else title
        self.progress(f"measuring {part.name}")
        measured = gauges.measure(body, self.sheet.named(title).concerning(part.name), path)
        self._keep(measured)
        if gauges.stray_share(body) > 0.5 and abs(body.volume / part.sized_volume.volume - 1) < 1e-3:
            self.sheet.remark(
                f"{path} has the volume of {part.name}, but little of it is in its place. If the part was moved or turned, "
                "save it again with the origin and the axes that it came with."
            )

    def check_pmi(self) -> None:
        """Metal may be cut from the files with tolerances too, so their solids are measured as any other."""
        for part in (part for part in self.assembly.parts if part.made):
            with self._opening(pmi_path(part)):
                self._check_part_file(part, pmi_path(part))

    def check_meshes(self, suffixes: Sequence[str], solids: Mapping[str, Body]) -> None:
        """`solids` are the right ones, by the names of their parts."""
        check_reference_meshes(solids, self.chord, self.sheet)
        scenes = Built(self.name, self.assembly, solids, self.chord).scenes
        for suffix in suffixes:
            for stem, scene in scenes.items():
                path = f"{stem}.{suffix}"
                with self._opening(path):
                    check_mesh(self.read(path), scene, self.gauges, self.chord, self._files, path)

    def check_outlines(self) -> None:
        """Each part's DXF file. The cut runs half a kerf away from the metal: outside the first outline, inside the rest."""
        for part in (part for part in self.assembly.parts if part.outlines):
            path = f"{self.assembly.stem(self.name, part)}.dxf"
            named = [
                (f"the {name} of {part.name}", each)
                for name in part.flat_features
                for each in part.feature(name).outlines
            ]
            wanted = [
                (name, outline, -self.kerf / 2 if index else self.kerf / 2)
                for index, (name, outline) in enumerate(named)
            ]
            with self._opening(path):
                check_outlines(self.read(path), wanted, self._files.concerning(part.name), path)

    def check_cavity(self) -> None:
        """A die's `cavity.dxf` and `cavity.csv`, if this is a die."""
        cavity = self.assembly.cavity
        if not cavity:
            return
        name = f"the {cavity.feature} of {cavity.part}"
        outline = self.assembly.cavity_outline
        with self._opening(CAVITY_DXF):
            check_outlines(
                self.read(CAVITY_DXF),
                [(name, outline, self.assembly.cavity_side * self.kerf / 2)],
                self._files,
                CAVITY_DXF,
            )
        with self._opening(CAVITY_CSV):
            check_points(self.read(CAVITY_CSV), name, outline, self._files, CAVITY_CSV)

    def check_whole(self, path: str) -> None:
        """A file that nothing is cut from."""
        with self._opening(path):
            data = self.read(path)
            start, end = _WHOLE_FILES.get(path.rpartition(".")[2], (b"", b""))
            is_whole = data and start in data[:2000].lower() and end in data[-2000:].lower()
            self.check_file(path, "" if is_whole else "is cut short, or is another kind of file.")

    @property
    def part_rows(self) -> list[dict[str, Any]]:
        """The bill of materials, with what was measured."""
        volumes = {name: measured.body.volume for name, measured in self.parts.items()}
        return part_rows(self.assembly, volumes, {name: measured.readings for name, measured in self.parts.items()})
