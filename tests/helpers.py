"""Short ways to size, build and read designs in tests."""

import json
import os
import subprocess
import sys
from dataclasses import dataclass, replace
from functools import cache
from io import StringIO
from pathlib import Path

import ezdxf
import pytest
import shapely
from ezdxf.path import make_path

from geargen import load
from geargen.cad.kernel import load_kernel
from geargen.cli.main import main
from geargen.export.built import Built
from geargen.geometry.frames import turn
from geargen.jobs.build import made
from geargen.jobs.check import sized
from geargen.jobs.measure import measure, measure_overlap, step_files
from geargen.kinds.catalog import from_table
from geargen.metrology.body import Placed
from geargen.metrology.step_reader import read_step
from geargen.model.sheet import Sheet

ROOT = Path(__file__).parents[1]
load_kernel()


def design(kind, **keys):
    return from_table({"kind": kind, **keys}, "part", Path())


def quiet(_):
    pass


def built(item, formats=("step",)):
    """The report and the files' bytes, with nothing written."""
    return made(item, sized(item), list(formats), quiet)


@cache
def template(name, *formats):
    return built(load(name), formats or ("step",))


def failures(report):
    return [check.name for check in report.checks if check.status == "fail"]


def warnings(report):
    return [check.name for check in report.checks if check.status == "warn"]


def value(report, name, stage=None):
    return next(check.value for check in report.checks if check.name == name and stage in (None, check.stage))


def proven(item, formats=("step", "stl")):
    """Build, and insist that every measurement passes."""
    report, files = built(item, formats)
    measured = [check for check in report.checks if check.stage == "measured"]
    assert len(measured) > 4
    assert [check for check in measured if check.status != "pass"] == []
    return report, files


def body_of(item):
    """The one solid of a design, read back from its STEP."""
    return read_step(step_files("part", item.model(), quiet)["part.step"])[0].placed.body


def measured(model, exported=None, chord=0.01):
    """Measure a STEP made from `exported` as if it were `model`'s."""
    sheet = Sheet().measuring()
    measure("part", model, step_files("part", exported or model, quiet), chord, sheet, quiet)
    return sheet


def posed(model, share=0.0, **nudges):
    """The model frozen at a share of its motion, with named placements moved in their own frames."""

    def frozen(placement):
        frame = placement.pose(share)
        frame = frame @ nudges[placement.name] if placement.name in nudges else frame
        return replace(placement, pose=lambda _: frame)

    return replace(model, placements=[frozen(placement) for placement in model.placements], poses=(0.0,))


def last_digit(text):
    """A published figure, allowing one in its last digit."""
    return pytest.approx(float(text), abs=1.0001 * 10 ** -len(text.partition(".")[2]))


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


class Cli:
    def __init__(self, capsys):
        self.capsys = capsys

    def __call__(self, *words):
        code = main([str(word) for word in words])
        return Run(code, *self.capsys.readouterr())


def shell(*words, before="", cwd=None, **environment):
    """The command line in a process of its own, after the Python statements `before`."""
    program = f"{before}\nfrom geargen.cli.main import run\nrun()"
    command = [sys.executable, "-c", program, *map(str, words)]
    done = subprocess.run(command, capture_output=True, cwd=cwd, env=os.environ | environment, timeout=300)
    return Run(done.returncode, done.stdout.decode(errors="replace"), done.stderr.decode(errors="replace"))


def snapshot(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()
    }


def polylines(data):
    document = ezdxf.read(StringIO(data.decode()))
    assert document.units == ezdxf.units.MM
    assert all(entity.dxftype() == "LWPOLYLINE" and entity.closed for entity in document.modelspace())
    return [
        shapely.Polygon([(p.x, p.y) for p in make_path(entity).flattening(1e-5)]) for entity in document.modelspace()
    ]


def iso_example(**more):
    """ISO/TR 6336-30's example 1, thinned to its spans."""
    shared = {"module": 8, "helix_angle": 15.8, "width": 100, "dedendum": 1.4, "root_radius": 0.39}
    gears = {
        "pinion": {"teeth": 17, "shift": 0.14522, "tip_diameter": 159.66, "span_teeth": 2},
        "wheel": {"teeth": 103, "tip_diameter": 872.35, "span_teeth": 13},
    }
    for keys, span in zip(gears.values(), (38.196, 307.943), strict=True):
        keys["thinning"] = (design("gear", **shared, **keys).span - span) / 0.9396926
    return design("pair", center_distance=500, **shared, **gears, **more)


def rolled(item, files, shares, **nudges):
    """Every fit and the overlap, measured on the solids of `files` at shares of the motion."""
    model = item.model()
    sheet = Sheet().measuring()
    bodies = {found.part: found.placed.body for found in read_step(files[f"{item.name}.step"])}
    for share in shares:
        still = posed(model, share, **nudges)
        still = replace(still, placements=[p for p in still.placements if not p.flexes])
        placed = {p.name: Placed(bodies[p.part.name], p.pose(0)) for p in still.placements}
        for fit in model.fits:
            fit.measure(placed[fit.first], placed[fit.second], sheet.named(fit.name))
        measure_overlap(
            Built("", still, {part: bodies[part.name] for part in still.parts}, item.chord_tolerance), placed, sheet
        )
    return sheet


def assert_rolls(item, pitch, gear, nudge=None):
    """Through one `pitch` (a share of the motion) the gaps hold and nothing overlaps; `gear` out of phase is caught."""
    report, files = proven(item, ["step"])
    assert failures(rolled(item, files, [pitch * step / 5 for step in range(1, 5)])) == []
    failed = failures(rolled(item, files, [0], **{gear: turn(0.06) if nudge is None else nudge}))
    assert "overlapping parts" in failed
    assert any("backlash" in name for name in failed)
    return report
