"""Short ways to size, build and read designs in tests."""

import json
import os
import subprocess
import sys
from dataclasses import dataclass, replace
from functools import cache
from io import StringIO
from pathlib import Path
from zlib import crc32

import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf.path import make_path

from geargen import check, load
from geargen.cad.kernel import load_kernel
from geargen.cli.main import main
from geargen.export import step
from geargen.geometry.frames import turn
from geargen.jobs.build import made
from geargen.jobs.solids import step_files, twins_in
from geargen.jobs.verify_folder import verify_folder
from geargen.kinds.catalog import from_table
from geargen.metrology.step_reader import read_step
from geargen.model.assembly import Assembly, Instance
from geargen.model.joints import BeltMesh
from geargen.model.sheet import Sheet
from geargen.verify.files import Proof
from geargen.verify.joints.by_type import measure_joint
from geargen.verify.overlap import overlap_check
from geargen.verify.parts import PartGauges

ROOT = Path(__file__).parents[1]
# With GEARGEN_THOROUGH=1, the tests also try the slow cases that repeat what quicker ones show.
IS_THOROUGH = bool(os.environ.get("GEARGEN_THOROUGH"))
load_kernel()


def design(kind, **keys):
    return from_table({"kind": kind, **keys}, "part", Path())


def quiet(_):
    pass


def built(item, formats=("step",)):
    """The report and the files' bytes, with nothing written."""
    return made(item, item.sized(), list(formats), quiet)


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


def proof_of_files(model, files, chord=0.01):
    """The STEP files among `files`, held to a model whose design is called "part"."""
    proof = Proof("part", model, chord, 0.0, Sheet().measuring(), files.__getitem__, quiet)
    proof.check_steps(twins_in("part", model, files.__getitem__))
    return proof


def measured(model, exported=None, chord=0.01):
    """Measure STEP files made from `exported` as if they were `model`'s."""
    return proof_of_files(model, step_files("part", exported or model, quiet), chord).sheet


def proven_model(model, chord=0.1):
    """The proof of a model's STEP files, in which nothing may fail."""
    proof = proof_of_files(model, step_files("part", model, quiet), chord)
    assert failures(proof.sheet) == [], blame(proof.sheet)
    return proof


def step_of(shape, name="part"):
    return step.part_file(step.Product(name, step.Geometry.of(shape), "#808080"))


def measured_as(part, shape):
    """Measure any kernel shape as if it were the file of `part`."""
    return proof_of_files(Assembly(instances=[Instance("part", part)]), {"part.step": step_of(shape)}).sheet


def posed(model, share=0.0, **nudges):
    """The model frozen at a share of its motion, with named instances moved in their own frames."""

    def frozen(instance):
        frame = instance.pose(share)
        frame = frame @ nudges[instance.name] if instance.name in nudges else frame
        return replace(instance, pose=lambda _: frame)

    return replace(model, instances=[frozen(instance) for instance in model.instances], overlap_at=(0.0,))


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


def measured_parts(model, files, name):
    """Each part of an assembly's file under its gauges, by its name."""
    bodies = {found.part: found.placed.body for found in read_step(files[f"{name}.step"])}
    return {
        part.name: PartGauges(part).measure(bodies[part.name], Sheet(), name)
        for part in model.parts
        if part.name in bodies
    }


def joints_measured(model, parts, chord=0.01, overlap=True):
    """Every joint and the overlap, with measured `parts` standing as the model has them."""
    sheet = Sheet().measuring()
    instances = {each.name: (parts[each.part.name], each.pose(0)) for each in model.instances}
    for joint in model.joints:
        measure_joint(joint, instances, chord, sheet, "part.step")
    if overlap:
        meshes = {name: (part.body.triangles(chord), frame) for name, (part, frame) in instances.items()}
        overlap_check(model, meshes, chord)(sheet)
    return sheet


def rolled(item, files, shares, parts=None, **nudges):
    """The same on the solids of `files`, at shares of the motion. A belt keeps its shape only at the start."""
    model = item.model()
    parts = parts or measured_parts(model, files, item.name)
    rigid = [each for each in model.instances if not each.flexes]
    model = replace(model, instances=rigid, joints=[joint for joint in model.joints if not isinstance(joint, BeltMesh)])
    sheet = Sheet()
    for share in shares:
        sheet.checks += joints_measured(posed(model, share, **nudges), parts, item.chord_tolerance).checks
    return sheet


def assert_rolls(item, pitch, gear, nudge=None):
    """Through one `pitch` (a share of the motion) the gaps hold and nothing overlaps; `gear` out of phase is caught."""
    report, files = proven(item, ["step"])
    parts = measured_parts(item.model(), files, item.name)
    assert failures(rolled(item, files, [pitch * fifth / 5 for fifth in range(1, 5)], parts)) == []
    failed = failures(rolled(item, files, [0], parts, **{gear: turn(0.06) if nudge is None else nudge}))
    assert "overlapping parts" in failed
    assert any("backlash" in name for name in failed)
    return report


def restore(folder, files):
    for path, data in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(data)


def verified(item, folder):
    """What `geargen verify` reports, without a process of its own."""
    return verify_folder(item, folder, quiet)


def blame(report):
    """All that the failed checks say."""
    return " ".join(f"{check.name}. {check.advice}" for check in report.checks if check.status == "fail")


def furthest_apart(first, second):
    """Of two rings of Shapely: the most that a corner of either lies from the other."""
    found = []
    for ring, other in ((first, second), (second, first)):
        corners = shapely.get_coordinates(other)
        sides = shapely.STRtree(shapely.linestrings(np.stack([corners[:-1], corners[1:]], axis=1)))
        found.append(sides.query_nearest(shapely.points(shapely.get_coordinates(ring)), return_distance=True)[1].max())
    return max(found)


def optimized(cli, name, *words):
    assert cli("optimize", name, "-o", "out", *words).code == 0
    report = check(load(f"out/{name}-optimized.toml"))
    assert report.ok
    return report.results


def in_the_sample(label, one_in):
    """Whether a case is among the fixed share that a quick run tries."""
    return IS_THOROUGH or crc32(label.encode()) % one_in == 0


def cases(names, only_if_thorough):
    return [pytest.param(name, marks=[pytest.mark.thorough] * (name in only_if_thorough)) for name in names]
