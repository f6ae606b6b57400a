"""An assembly's file read back, but for the solids that an earlier build has read from the very same records."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from geargen.export import step
from geargen.jobs.solids import occurrences_of
from geargen.metrology.body import Body, PackedBody, Placed
from geargen.metrology.step_reader import Occurrence, read_step
from geargen.model.assembly import Assembly
from geargen.model.part import Part
from geargen.model.tasks import Memory
from geargen.reading.errors import DesignError
from geargen.reading.text import read_bytes

_LARGEST_KEPT_FILE = 2**28


@dataclass(frozen=True)
class KeptPart:
    """A part's STEP file, and the solid that was read from it."""

    file: bytes
    body: Body


def _key(part: Part, file: bytes) -> tuple[str, Part, bytes]:
    return "solid", part, file


def _path(part: Part) -> str:
    return f"parts/{part.name}.step"


def kept_parts(assembly: Assembly, folder: Path, memory: Memory) -> dict[str, KeptPart]:
    """By their names: the parts that are as they were, and whose files in `folder` are byte for byte as they were."""
    kept = {}
    for part in {each.part.name: each.part for each in assembly.instances}.values():
        with suppress(DesignError):
            file = read_bytes(folder / _path(part), _LARGEST_KEPT_FILE)
            if body := memory.recall(_key(part, file)):
                kept[part.name] = KeptPart(file, body)
    return kept


def solids_of_assembly(
    name: str,
    assembly: Assembly,
    twins: Mapping[str, step.Product],
    read: Callable[[str], bytes],
    kept: Mapping[str, KeptPart],
    memory: Memory,
) -> list[Occurrence]:
    """With packed bodies. `twins` are the parts whose own files hold the very records that the assembly's does.

    The kernel reads the names and the places of all instances. In place of a kept part's records it is given a stand-in.
    """
    if kept:
        data = step.assembly_file(name, occurrences_of(assembly, twins), hollow=[twins[each] for each in kept])
    else:
        data = read(f"{name}.step")
    parts = {part.name: part for part in assembly.parts}
    packed: dict[Body, Body] = {}
    found = []
    for each in read_step(data):
        body = each.placed.body
        if body not in packed:
            packed[body] = kept[each.part].body if each.part in kept else PackedBody.of(body)
            if each.part in twins:
                memory.keep(_key(parts[each.part], read(_path(parts[each.part]))), packed[body])
        found.append(replace(each, placed=Placed(packed[body], each.placed.frame)))
    return found
