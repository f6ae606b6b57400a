"""Run a design's studies, each in a process of its own, so that a mesher's crash or a full memory loses nothing."""

import pickle
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from geargen.designs.base import Design
from geargen.designs.catalog import from_table
from geargen.errors import DesignError, GeargenError, quoted, suggestion
from geargen.fea.study import Bench
from geargen.jobs.check import sized
from geargen.sheet import Sheet

_SAYS = "geargen: "


def _merge(into: dict[str, Any], more: dict[str, Any]) -> None:
    for name, value in more.items():
        if isinstance(value, dict) and isinstance(into.get(name), dict):
            _merge(into[name], value)
        else:
            into[name] = value


def _in_worker(
    design: Design, name: str, coarseness: float, progress: Callable[[str], None]
) -> tuple[Sheet, dict[str, bytes]]:
    with TemporaryDirectory() as folder:
        post, said = Path(folder, "post"), ""
        post.write_bytes(pickle.dumps(({"kind": design.kind} | design.given(), name, coarseness)))
        command = [sys.executable, "-u", "-m", __name__, str(post)]
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace"
        ) as worker:
            for line in worker.stdout or ():
                said = line.strip() or said
                if line.startswith(_SAYS):
                    progress(f"{name}: {said.removeprefix(_SAYS)}")
        if worker.returncode:
            why = "most likely for want of memory" if worker.returncode in (-9, 137) else f"last saying {quoted(said)}"
            raise GeargenError(f"The study {name} stopped, {why}. Try a larger --coarseness. Nothing was changed.")
        answer = pickle.loads(post.read_bytes())
    if isinstance(answer, GeargenError):
        raise answer
    sheet, files = answer
    return sheet, files


def studied(
    design: Design, names: Sequence[str], coarseness: float, progress: Callable[[str], None]
) -> tuple[Sheet, dict[str, bytes]]:
    """The design's sizing with the studies' results, and their files. No `names` means all of them."""
    known = [study.name for study in design.studies()]
    if not known:
        raise DesignError(
            "kind",
            f'= "{design.kind}" has no study here. geargen fea takes a pair with a load, mold-adjust and moving-platen.',
        )
    for name in (name for name in names if name not in known):
        raise DesignError("--study", f"{quoted(name)} is not known. {suggestion(name, known)}")
    if not 0.2 <= coarseness <= 5:
        raise GeargenError("--coarseness must lie between 0.2 and 5.")
    if not find_spec("ngsolve"):
        raise GeargenError('The studies need ngsolve. In geargen\'s folder, run: pip install ".[fea]"')
    sheet, files = sized(design), dict[str, bytes]()
    for name in (name for name in known if name in names or not names):
        progress(f"{name}: starting")
        own, more = _in_worker(design, name, coarseness, progress)
        _merge(sheet.results, own.results)
        for part in ("steps", "checks", "plots", "pictures", "remarks"):
            getattr(sheet, part).extend(getattr(own, part))
        files |= more
    return sheet, files


def _work(post: Path) -> None:
    table, name, coarseness = pickle.loads(post.read_bytes())
    sheet = Sheet()
    answer: Any
    bench = Bench(sheet.section("fea", "FEA"), coarseness, lambda stage: print(_SAYS + stage))
    try:
        next(study for study in from_table(table, "part", Path()).studies() if study.name == name).run(bench)
        sheet.plots[:] = [replace(plot, series=list(plot.series()).copy) for plot in sheet.plots]
        answer = sheet, bench.files
    except GeargenError as error:
        answer = error
    except MemoryError:
        answer = GeargenError(f"The study {name} ran out of memory. Try a larger --coarseness. Nothing was changed.")
    post.write_bytes(pickle.dumps(answer))


if __name__ == "__main__":
    _work(Path(sys.argv[1]))
