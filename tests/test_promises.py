"""What the first release promises: its names keep working, and its stored files keep opening."""

import json
import sys

import pytest

import geargen
from geargen import Report, check, load
from geargen.kinds.catalog import KINDS
from tests.helpers import ROOT, shell, snapshot

STORED = sorted((ROOT / "tests" / "stored").glob("*.toml"))


def names_in(value, prefix=""):
    if not isinstance(value, dict):
        return {prefix}
    return {name for key, item in value.items() for name in names_in(item, f"{prefix}.{key}")}


def test_each_kind_has_stored_files():
    assert {load(path).kind for path in STORED} == set(KINDS)


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_a_stored_design_and_report_open_whole(path):
    stored = Report.read(path.with_suffix(".json"))
    fresh = check(load(path))
    assert json.loads(stored.to_json()) == json.loads(path.with_suffix(".json").read_bytes())
    assert names_in(stored.results) <= names_in(fresh.results)
    assert {name: fresh.inputs[name] for name in stored.inputs} == stored.inputs


def test_the_public_names():
    assert {"DesignError", "Gear", "GeargenError", "Report", "build", "check", "load"} <= set(geargen.__all__)
    assert all(callable(getattr(geargen, name)) for name in geargen.__all__)
    assert geargen.Gear(module=2, teeth=24, width=20).replace(teeth=25).reference_diameter == 50


@pytest.mark.parametrize(
    "words",
    [
        "gear --module 1 --teeth 1e9 --width 1",
        "gear --module 1 --teeth 500 --width 19000 --helix-angle 45",
        "build screw --set thread=Tr40x0.2 --set length=20000 --set thread_length=19000",
        "build rack --set length=20000",
        "build belt-drive --set center_distance=20000",
        "build endless.csv",
    ],
)
def test_past_the_limits_is_refused_in_little_memory(tmp_path, words):
    (tmp_path / "endless.csv").write_text("module,teeth,width\n" + "1,20,3\n" * 2_000_000)
    cap = "import resource; resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))" * (sys.platform == "linux")
    run = shell(*words.split(), before=cap, cwd=tmp_path, OPENBLAS_NUM_THREADS="1")
    assert (run.code, list(snapshot(tmp_path))) == (2, ["endless.csv"])
    assert any(word in run.err for word in ("limit", "must be")), run.err
