"""The solver against closed forms within 2 %, and the studies on coarse meshes."""

import json
from math import pi
from pathlib import Path

import meshio
import ngsolve as ng
import numpy as np
import pytest

from geargen import load
from geargen.cad.blocks import block_solid
from geargen.fea.elasticity import Structure
from geargen.fea.meshing import Side, plane_mesh, solid_mesh
from geargen.fea.record import balance, refined
from geargen.geometry.blocks import box, rod
from geargen.geometry.outline import Arc, Line
from geargen.jobs.studies.nuts import check_relief
from geargen.jobs.studies.worker import run_study
from geargen.model.sheet import Sheet
from geargen.model.study import StudyRun
from geargen.standards.materials import MaterialKeys
from tests.helpers import failures, quiet, shell, snapshot, warnings

STEEL = MaterialKeys(name="S45C")
E = 206_000


def ends(length):
    return lambda center, _: ("root" if center[2] < 1e-6 else "tip" if center[2] > length - 1e-6 else "side", None)


def test_cantilever():
    body = Structure(
        solid_mesh({"beam": block_solid([box((-5, 5), (-10, 10), (0, 300))])}, 12, ends(300)), 2, STEEL, ["root"] * 3
    )
    solution = body.solve(body.traction("tip", ng.CF((0, 100 / 200, 0))))
    assert solution.mean(solution.u[1], "tip") == pytest.approx(100 * 300**3 / (3 * E * 10 * 20**3 / 12), rel=0.02)
    assert body.reaction(solution) == pytest.approx([0, -100, 0], abs=0.01)


def test_a_round_bar_in_tension():
    body = Structure(solid_mesh({"bar": block_solid([rod(20, 0, 300)])}, 10, ends(300)), 3, STEEL, ["root"] * 3)
    solution = body.solve(body.pressure("tip", ng.CF(-50)))
    assert solution.mean(solution.u[2], "tip") == pytest.approx(50 * 300 / E, rel=0.02)
    assert body.reaction(solution)[2] == pytest.approx(-50 * pi * 100, rel=0.02)


def test_a_thick_cylinder():
    corners = [10 + 0j, 20 + 0j, 20 + 5j, 10 + 5j, 10 + 0j]
    sides = [Side(Line(*corners[k : k + 2]), name) for k, name in enumerate(("end", "outside", "top", "bore"))]
    body = Structure(plane_mesh(sides, 3), 3, STEEL, ("", "end"), axisymmetric=True)
    solution = body.solve(body.pressure("bore", ng.CF(60)))
    assert solution.greatest_tension("bore") == pytest.approx(60 * 500 / 300, rel=0.02)
    assert solution.mean(solution.u[0], "bore") == pytest.approx(60 * 10 / E * (5 / 3 + 0.3), rel=0.02)


def test_a_plate_with_a_hole():
    lines = zip(
        (1 + 0j, 40 + 0j, 40 + 40j, 40j), (40 + 0j, 40 + 40j, 40j, 1j), ("bottom", "pulled", "top", "left"), strict=True
    )
    sides = [*(Side(Line(a, b), name) for a, b, name in lines), Side(Arc(1, pi / 2, 0), "hole", 0.2)]
    body = Structure(plane_mesh(sides, 8), 3, STEEL, ("left", "bottom"))
    assert body.solve(body.pressure("pulled", ng.CF(-10))).greatest_tension("hole") == pytest.approx(30, rel=0.02)


def test_what_has_not_converged_enters_no_safety_factor():
    sheet = Sheet()
    found = [
        refined(sheet, "a", (100, 102), "MPa", ""),
        refined(sheet, "b", (100, 130), "MPa", ""),
        refined(sheet, "c", (100, 100), "MPa", "", singular=True),
    ]
    assert (found, [sheet.results[f"{name}_converged"] for name in "abc"]) == ([102, None, None], [True, False, False])
    assert [check.status for check in sheet.checks] == ["pass", "warn"]


def test_a_study_whose_reactions_miss_its_load_fails():
    sheet = Sheet()
    balance(sheet, 995, 1000)
    balance(sheet, 980, 1000)
    assert [check.status for check in sheet.checks] == ["pass", "fail"]


def test_a_spur_mesh_joins_the_report(cli):
    assert cli("build", "pair", "--format", "step,3mf", "-o", "out").code == 0
    assert cli("fea", "pair", "-o", "out", "--coarseness", 1.5).code == 0
    found = json.loads(Path("out/report.json").read_text())["results"]["fea"]
    for gear in ("pinion", "wheel"):
        assert found[gear]["root_stress"] == pytest.approx(found[gear]["iso_root_stress"], rel=0.1)
    assert found["contact_pressure"] == pytest.approx(found["hertz_pressure"], rel=0.02)
    assert meshio.read("out/fea/pinion.vtu").point_data["von_mises_MPa"].max() > 80
    assert Path("out/report.html").read_text(encoding="utf-8").count("FEA pinion: von Mises stress") == 2
    assert Path("out/pair.3mf").exists()


def study(name, which, coarseness, **changes):
    sheet = Sheet()
    chosen = next(each for each in load(name, changes).studies() if each.name == which)
    run_study(chosen, StudyRun(sheet.section("fea", "FEA"), coarseness, quiet))
    return sheet.results["fea"], sheet


def test_an_overloaded_mesh_fails():
    assert {"FEA pinion: root stress against yield", "FEA: contact pressure"} < set(
        failures(study("pair", "mesh", 2, **{"load.torque": 1000})[1])
    )


@pytest.mark.thorough
def test_a_ring_and_a_helical_mesh():
    ring, sheet = study("pair", "mesh", 2, wheel={"teeth": 60, "internal": True})
    assert (failures(sheet), ring["contact_pressure"]) == ([], pytest.approx(ring["hertz_pressure"], rel=0.05))
    assert ring["wheel"]["root_stress"] == pytest.approx(ring["wheel"]["iso_root_stress"], rel=0.15)
    helical, sheet = study("pair", "mesh", 2, helix_angle=20, width=15, **{"load.torque": 40})
    assert (failures(sheet), helical["pinion"]["root_stress"]) == (
        [],
        pytest.approx(helical["pinion"]["iso_root_stress"], rel=0.35),
    )


def test_a_mesh_that_is_rated_by_iso_is_compared_with_that_rating():
    ring = {"teeth": 93, "internal": True, "root_radius": 0.3, "cutter_teeth": 30}
    found, sheet = study("pair", "mesh", 2, wheel=ring, rating={"method": "iso6336"})
    assert (
        found["pinion"]["rated_root_stress"] > found["pinion"]["iso_root_stress"] and "agma_contact_stress" not in found
    )
    assert "FEA wheel: root stress over ISO's" in warnings(sheet)


def test_the_relieved_nut_unloads_its_first_turn():
    found, sheet = study("mold-adjust-285t", "nut", 2.5)
    plain = found["nut"]["plain"]
    relieved = found["nut"]["relieved"]
    assert (sum(plain["shares"]), failures(sheet)) == (pytest.approx(1, abs=1e-3), [])
    assert (np.diff(plain["shares"][:12]) < 0).all()
    assert max(relieved["shares"]) < 0.5 * plain["first_turn_share"]
    assert not plain["bar_peak_stress_converged"]


def test_a_relief_that_loads_the_first_turn_more_is_a_warning():
    sheet = Sheet()
    check_relief(sheet, plain=0.2, relieved=0.25)
    assert (warnings(sheet), sheet.checks[0].value) == (["first turn's relief"], pytest.approx(-25))


def test_the_moving_platen():
    moving, sheet = study("moving-platen-130t", "platen", 2, allowed_deflection=[0.08, 0.1])
    assert "FEA platen: deflection" in warnings(sheet)
    assert (failures(sheet), moving["platen"]["deflection"]) == ([], pytest.approx(0.12346, rel=0.1))
    assert moving["platen"]["ribbed_beam_deflection"] == pytest.approx(moving["platen"]["deflection"], rel=0.1)
    assert moving["platen"]["beam_stress"] == pytest.approx(moving["platen"]["stress"], rel=0.25)


@pytest.mark.thorough
def test_the_solid_rear_platen():
    rear, sheet = study("mold-adjust-285t", "solid-platen", 3)
    assert rear["solid_platen"]["beam_deflection"] == pytest.approx(rear["solid_platen"]["deflection"], rel=0.1)
    assert (failures(sheet), rear["solid_platen"]["bar_stretch"]) == (
        [],
        pytest.approx(rear["solid_platen"]["bar_stretch_by_formula"], rel=0.02),
    )


@pytest.mark.parametrize(
    ("trouble", "message"),
    [
        ({"GEARGEN_MEMORY_GB": "0.001"}, "Raise --coarseness"),
        ({"before": "import sys; sys.modules['ngsolve'] = None"}, 'pip install ".[fea]"'),
        ({"before": "import geargen.jobs.fea as job; job._WORKER = 'a_worker_that_dies'"}, "The study mesh stopped"),
    ],
)
def test_a_study_that_cannot_run_loses_nothing(tmp_path, trouble, message):
    (tmp_path / "report.json").write_text("{}")
    run = shell("fea", "pair", "-o", tmp_path, **trouble)
    assert (run.code, message in run.err, snapshot(tmp_path)) == (2, True, {"report.json": b"{}"})
