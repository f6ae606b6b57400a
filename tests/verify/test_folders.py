"""`geargen verify` on whole folders: files that are wrong, damaged, or right but saved again by another program."""

import json
import re
from dataclasses import replace
from functools import cache
from io import BytesIO, StringIO
from math import pi
from pathlib import Path

import ezdxf
import numpy as np
import pytest
import trimesh

from geargen import DesignError, Report, load
from geargen.cad.builders import solid_of_part
from geargen.export.outlines import dxf_bytes, new_document, outline_csv, outline_dxf
from geargen.geometry.frames import fixed, move, turn
from geargen.jobs.solids import step_files
from geargen.jobs.verify import verify
from geargen.model.assembly import Assembly, Instance
from geargen.model.dimension import Dimension
from geargen.model.sheet import Sheet
from geargen.verify.outlines import check_outlines, check_points
from tests import other_programs
from tests.helpers import (
    blame,
    built,
    design,
    failures,
    posed,
    proof_of_files,
    quiet,
    restore,
    snapshot,
    step_of,
    value,
    verified,
)

SMALL = {"module": 2, "width": 6, "chord_tolerance": 0.05}
PAIR = design(
    "pair", pinion={"teeth": 17, "bore": 10, "keyway": True}, wheel={"teeth": 18, "bore": 12}, thinning=0.05, **SMALL
)
DIE = design(
    "die",
    gear={"module": 2, "teeth": 12, "width": 5, "bore": 6},
    correction={"method": "rack", "profile_error": 9},
    chord_tolerance=0.1,
)
DESIGNS = {
    "pair": (PAIR, ["step", "stl", "3mf", "glb", "dxf"]),
    "die": (DIE, ["step"]),
    "gear": (design("gear", teeth=12, bore=8, keyway=True, kerf=0.01, **SMALL), ["step", "stl", "dxf", "html", "pdf"]),
    "planetary": (design("planetary", sun=18, planet=18, ring=54, planets=2, thinning=0.05, **SMALL), ["step"]),
    "belt": (
        design(
            "belt-drive",
            belt="HTD 5M",
            belt_teeth=32,
            width=9,
            driver={"teeth": 14},
            driven={"teeth": 14},
            chord_tolerance=0.05,
        ),
        ["step"],
    ),
    "shaft": (load("shaft", {"name": "part", "fittings": True, "chord_tolerance": 0.1}), ["step"]),
}


@cache
def files_of(name):
    report, files = built(*DESIGNS[name])
    assert failures(report) == []
    return files


@pytest.fixture
def verify_with(tmp_path):
    """Verify a build after some of its files were changed. None takes a file away, and only the `formats` stay listed."""

    def run(name, changes, formats=("step",)):
        files = {
            path: data for path, data in files_of(name).items() if path.endswith(formats) or path.startswith("cavity")
        }
        files["report.json"] = json.dumps(json.loads(files_of(name)["report.json"]) | {"files": list(files)}).encode()
        restore(tmp_path, {path: data for path, data in (files | changes).items() if data is not None})
        return verified(DESIGNS[name][0], tmp_path)

    return run


def moved(name, **nudges):
    """The assembly's file, with instances moved in their own frames."""
    return {"part.step": step_files("part", posed(DESIGNS[name][0].model(), **nudges), quiet)["part.step"]}


def failed_files(report):
    return {re.search(r"[\w/-]+\.\w+", name)[0] for name in failures(report)}


def test_a_fresh_build_passes_with_the_checks_that_build_made(tmp_path):
    restore(tmp_path, files_of("pair"))
    report = verified(PAIR, tmp_path)
    assert (failures(report), snapshot(tmp_path)) == ([], files_of("pair"))
    stored = Report.read(tmp_path / "report.json")
    only_at_build = [each.name for each in stored.checks if each not in report.checks]
    assert all(name.startswith("drawing of ") for name in only_at_build)
    assert (report.parts, report.joints) == (stored.parts, stored.joints)


def test_a_wheel_slid_along_its_shaft_out_of_mesh(verify_with):
    report = verify_with("pair", moved("pair", wheel=move(z=7)))
    assert value(report, "mesh: width that the teeth share") == pytest.approx(-1)
    assert "the teeth of wheel" in blame(report)
    assert "Out of place: wheel." in blame(report)


def test_a_planet_carrier_out_of_place(verify_with):
    assert "the pin hole of carrier" in blame(verify_with("planetary", moved("planetary", carrier=move(z=0.5))))


def test_a_pulley_turned_out_of_its_belts_teeth(verify_with):
    report = verify_with("belt", moved("belt", **{"driver-pulley": turn(pi / 14)}))
    assert "the teeth of driver-pulley with the teeth of belt" in blame(report)


def test_a_part_that_is_missing_from_the_assembly_and_one_too_many(verify_with):
    model = DESIGNS["shaft"][0].model()
    extra = replace(model.instances[1], name="spare key", pose=fixed(move(99)))
    wrong = Assembly(instances=[*(each for each in model.instances if each.name != "shaft-ring-1"), extra])
    report = verify_with("shaft", {"part.step": step_files("part", wrong, quiet)["part.step"]})
    assert "Missing: shaft-ring-1. Not of this design: spare key." in blame(report)


@pytest.mark.parametrize(
    ("damage", "said"),
    [
        (lambda files: b"garbage", "is not a STEP file"),
        (lambda files: b"", "is not a STEP file"),
        (lambda files: None, "is missing"),
        (lambda files: files["parts/wheel.step"][:50_000], "is cut short"),
        (lambda files: files["parts/wheel.step"][:20_000] + files["parts/wheel.step"][40_000:], "wheel"),
        (lambda files: files["parts/wheel.step"].replace(b".MILLI.", b".CENTI."), "the teeth of wheel"),
        (lambda files: files["parts/pinion.step"], "the teeth of wheel"),
        (lambda files: files["part.step"], "holds 2 parts"),
        (lambda files: files["parts/wheel.stl"], "is not a STEP file"),
    ],
)
def test_a_damaged_or_foreign_part_file_is_named(verify_with, damage, said):
    report = verify_with("pair", {"parts/wheel.step": damage(files_of("pair"))})
    assert (failed_files(report), said in blame(report)) == ({"parts/wheel.step"}, True)


@pytest.mark.parametrize(
    "path", ["part.stl", "part.dxf", "report.html", "drawings/part.pdf", "drawings/part.dxf", "report.json"]
)
def test_every_other_file_must_be_there_and_whole(verify_with, tmp_path, path):
    whole = files_of("gear")[path]
    for damaged in (whole[: len(whole) // 2], b"\x00\xff" * 99, None):
        (tmp_path / path).unlink(missing_ok=True)
        assert failed_files(verify_with("gear", {path: damaged}, (path.rpartition(".")[2], "step"))) == {path}


@pytest.mark.parametrize("suffix", ["stl", "3mf", "glb"])
def test_the_mesh_of_another_part(verify_with, suffix):
    files = files_of("pair")
    changes = {
        f"parts/wheel.{suffix}": files[f"parts/pinion.{suffix}"],
        f"part.{suffix}": files[f"part.{suffix}"][:999],
    }
    assert failed_files(verify_with("pair", changes, (suffix,))) == set(changes)


def stl_of(change, **options):
    mesh = trimesh.load(BytesIO(files_of("gear")["part.stl"]), "stl")
    data = change(mesh).export(**{"file_type": "stl"} | options)
    return {"part.stl": data.encode() if isinstance(data, str) else data}


def test_a_mesh_is_judged_by_its_geometry(verify_with):
    def shuffled(mesh):
        return trimesh.Trimesh(mesh.vertices, mesh.faces[::-1]).subdivide()

    def with_wider_bore(mesh):
        in_bore = np.hypot(*mesh.vertices[:, :2].T) < 4.01
        return trimesh.Trimesh(mesh.vertices * np.where(in_bore[:, None], [1.05, 1.05, 1], 1), mesh.faces)

    def judged(change, **options):
        return blame(verify_with("gear", stl_of(change, **options), ("stl",)))

    assert judged(shuffled, file_type="stl_ascii") == ""
    assert "beside the bore of part" in judged(with_wider_bore)
    assert "more than once" in judged(lambda mesh: trimesh.util.concatenate([mesh, mesh]))
    assert "inside out" in judged(lambda mesh: trimesh.Trimesh(mesh.vertices, mesh.faces[:, ::-1]))
    assert "part.stl" in judged(
        lambda mesh: trimesh.Trimesh(mesh.vertices, np.delete(mesh.faces, mesh.area_faces.argmin(), 0))
    )


def dxf_of(data, change):
    document = ezdxf.read(StringIO(data.decode()))
    change(document.modelspace())
    return dxf_bytes(document)


def test_an_outline_is_judged_by_its_geometry(verify_with):
    def exploded_in_inches(space):
        for outline in list(space):
            outline.scale_uniform(1 / 25.4).explode()
        space.doc.units = ezdxf.units.IN
        space.add_text("gear")

    def opened(space):
        space[0].closed = False

    def traced_twice(space):
        space[0].set_points(2 * list(space[0].get_points("xyb")), "xyb")

    def bore_in_an_array(space):
        space.doc.blocks.new("bore").add_entity(space[1].copy())
        space.delete_entity(space[1])
        space.add_blockref("bore", (0, 0)).grid(size=(2, 2), spacing=(5, 5))

    def judged(data):
        return blame(verify_with("gear", {"part.dxf": data}, ("part.dxf", "step")))

    right = files_of("gear")["part.dxf"]
    assert judged(dxf_of(right, exploded_in_inches)) == ""
    assert "the keyway of part" in judged(dxf_of(right, lambda space: space[1].translate(0.004, 0, 0)))
    assert "part.dxf, off its outline by" in judged(dxf_of(right, traced_twice))
    assert "has 5 closed outlines, where the design has 2" in judged(dxf_of(right, bore_in_an_array))
    assert "is open at" in judged(dxf_of(right, opened))
    assert "has 1 closed outlines, where the design has 2" in judged(
        dxf_of(right, lambda space: space.delete_entity(space[1]))
    )
    for kerf in (0, -0.01):
        assert "part.dxf, off its outline by" in judged(outline_dxf(DESIGNS["gear"][0].part("part").outlines, kerf))


@pytest.mark.parametrize("teeth", [16, 24, 32])
def test_an_outline_without_its_teeth_fails_wherever_it_is_probed(teeth):
    outline = design("gear", module=2, teeth=teeth, width=4).tooth.outline
    document = new_document()
    document.modelspace().add_circle((0, 0), teeth + 2)
    sheet = Sheet()
    check_outlines(dxf_bytes(document), [("the teeth", outline, 0.0)], sheet, "gear.dxf")
    assert (failures(sheet), sheet.checks[0].value > 1) == (["gear.dxf, off its outline by"], True)


def test_an_outline_that_is_binary_hidden_or_tilted(verify_with):
    def hidden(space):
        space.doc.layers.add("bore").freeze()
        space[1].dxf.layer = "bore"

    def tilted(space):
        for line in space[1].explode().query("LINE"):
            line.dxf.end += (0, 0, 5)

    def judged(data):
        return blame(verify_with("gear", {"part.dxf": data}, ("part.dxf", "step")))

    right = files_of("gear")["part.dxf"]
    binary = BytesIO()
    ezdxf.read(StringIO(right.decode())).write(binary, fmt="bin")
    assert judged(binary.getvalue()) == ""
    assert "holds a hidden LWPOLYLINE" in judged(dxf_of(right, hidden))
    assert "leaves the XY plane" in judged(dxf_of(right, tilted))


def test_a_wrong_cavity_electrode_or_punch_bore(verify_with):
    uncorrected = DIE.part.tooth.outline
    parts = {part.name: part for part in DIE.model().parts}
    electrode = next(
        part for part in DIE.replace(tooling={"spark_gap": 0.035}).model().parts if part.name == "electrode"
    )
    bore = parts["upper-punch"].feature("bore")
    punch = parts["upper-punch"].with_feature(replace(bore, diameter=Dimension(bore.diameter.nominal - 0.02)))
    changes = {
        "cavity.dxf": outline_dxf([uncorrected]),
        "cavity.csv": outline_csv(uncorrected),
        "parts/electrode.step": step_of(solid_of_part(electrode)),
        "parts/upper-punch.step": step_of(solid_of_part(punch)),
    }
    said = blame(verify_with("die", changes))
    for words in (
        "In cavity.dxf, the outline of the cavity of die",
        "In cavity.csv, the cavity of die",
        "the teeth of electrode in parts/electrode.step",
        "the bore of upper-punch in parts/upper-punch.step",
    ):
        assert words in said


def test_a_cavitys_points_are_judged_by_their_geometry():
    head, *rows = files_of("die")["cavity.csv"].decode().splitlines()

    def judged(lines):
        sheet = Sheet().measuring()
        check_points(
            "\r\n".join(lines).encode("utf-8-sig"), "the cavity", DIE.model().cavity_outline, sheet, "cavity.csv"
        )
        return failures(sheet)

    assert judged([line.replace(",", ";").replace(".", ",") for line in (head, *rows[::-1])]) == []
    assert "cavity.csv, longest step" in judged([head, *rows[:-40]])
    assert judged([head, *rows, *rows]) == ["cavity.csv, off its outline by"]
    swapped = [*rows[:10], *rows[12:9:-1], *rows[13:]]
    assert "cavity.csv, places where it turns back" in judged([head, *swapped])
    assert judged([head, *(",".join([*row.split(",")[:2], "1", "0"]) for row in rows)]) == [
        "cavity.csv, normals off by"
    ]

    def with_normals_times(factor):
        table = np.array([row.split(",") for row in rows], float)
        normals = (table[:, 2] + 1j * table[:, 3]) * factor
        return [head, *(f"{x},{y},{n.real:.6f},{n.imag:.6f}" for (x, y), n in zip(table[:, :2], normals, strict=True))]

    assert "cavity.csv, length of the normals" in judged(with_normals_times(0))
    assert judged(with_normals_times(np.exp(0.04j))) == ["cavity.csv, normals off by"]
    with pytest.raises(DesignError, match="cut short"):
        judged([head, *rows[:99], rows[99][:12]])


@pytest.mark.parametrize("program", ["as_splines", "merged", "split", "in_inches"])
def test_a_part_that_another_program_saved_again_passes(program):
    parts = [DESIGNS["gear"][0].part("gear"), design("nut", thread="Tr20x4", length=6).part("nut")]
    for part in [*parts, *(part for part in DESIGNS["shaft"][0].model().parts if part.name in ("shaft", "ring-28"))]:
        data = getattr(other_programs, program)(step_of(solid_of_part(part)))
        assert failures(proof_of_files(Assembly(instances=[Instance("part", part)]), {"part.step": data}).sheet) == []


def test_an_assembly_without_names_or_instances_is_still_judged(verify_with):
    right = other_programs.flattened(files_of("shaft")["part.step"])
    assert failures(verify_with("shaft", {"part.step": right})) == []
    wrong = other_programs.flattened(moved("shaft", **{"shaft-bearing-2": move(z=0.5)})["part.step"])
    assert "of bearing-" in blame(verify_with("shaft", {"part.step": wrong}))


def test_a_part_that_was_moved_as_a_whole_is_told_so(verify_with):
    turned = other_programs.opened(files_of("gear")["part.step"]).rotate((0, 0, 0), (1, 0, 0), 90)
    report = verify_with("gear", {"part.step": other_programs.saved(turned)})
    assert (report.ok, "moved or turned" in report.remarks[-1]) == (False, True)


def test_a_listed_file_of_no_part_is_not_proven(tmp_path):
    files = {path: data for path, data in files_of("pair").items() if path.endswith(".step")}
    files["parts/idler.step"] = files["parts/wheel.step"]
    restore(tmp_path, files | {"report.json": json.dumps({"format": 1, "files": list(files)}).encode()})
    restore(tmp_path, {"parts/wheel-old.step": b"old"})
    report = verified(PAIR, tmp_path)
    assert failures(report) == ["files: parts/idler.step"]
    assert "parts/wheel-old.step is no file of this build" in report.remarks[-1]


def test_the_command(cli):
    assert cli("build", "nut", "--set", "name=螺母", "-o", "made", "--format", "step").code == 0
    before = snapshot(Path())
    run = cli("verify", "nut", "made", "--json")
    assert (run.code, run.json["ok"], run.json["name"], snapshot(Path())) == (0, True, "螺母", before)
    run = cli("verify", "nut", "made", "--set", "length=61")
    assert (run.code, "FAILED" in run.out, "螺母.step" in run.out) == (1, True, True)
    run = cli("verify", "nut")
    assert (run.code, "There is no folder" in run.err) == (2, True)


def test_a_file_that_crashes_the_kernel_is_a_failed_check(tmp_path, monkeypatch):
    """The worker's Python runs this `sitecustomize`, which makes it die as a kernel would on reading that file."""
    restore(tmp_path / "made", {path: files_of("gear")[path] for path in ("part.step", "report.json")})
    hook = "lambda event, args: event == 'open' and str(args[0]).endswith('part.step') and os._exit(139)"
    crash = f"import os, sys\nsys.addaudithook({hook})\n"
    (tmp_path / "sitecustomize.py").write_text(crash)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert "part.step is so damaged that the CAD kernel crashes on it" in blame(
        verify(DESIGNS["gear"][0], tmp_path / "made")
    )


def test_an_assembly_in_metres_fails_without_being_meshed(verify_with, monkeypatch):
    in_metres = files_of("pair")["part.step"].replace(b".MILLI.,.METRE.", b"$,.METRE.")
    monkeypatch.setattr("geargen.metrology.body.measured_mesh", lambda *_: pytest.fail("it was meshed"))
    report = verify_with("pair", {"part.step": in_metres})
    assert "In part.step, pinion has metal that no feature explains" in blame(report)
    assert "far too large" in blame(report)
