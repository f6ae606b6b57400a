"""A quick slice of benchmarks/sweep.py, and the cases that its long runs have found."""

import json
import subprocess
import sys
from dataclasses import replace

import pytest

from geargen import check, load
from geargen.kinds.catalog import KINDS
from tests.helpers import ROOT, blame, body_of, design
from tests.random_designs import outcomes
from tests.random_designs.advice import advised_change
from tests.random_designs.cases import FAMILIES, keys_of, kind_of, label_of
from tests.random_designs.outcomes import absurd_figures, built, checked

# One in so many of the long run's cases, and at least one of each family.
SHARE = 120
SCREW = {"kind": "screw", "thread": "M6", "length": 20}
GEAR = {"kind": "gear", "module": 2, "teeth": 60, "width": 20}
PLATEN = {"kind": "platen", "width": 700, "height": 680, "thickness": 240, "bar_spacing": 480, "bar_bore": 76}
LUGS = {"span": 420, "pin_diameter": 50, "height": 65, "thickness": 40}
CLOCK = {"kind": "pair", "tooth_form": "cycloidal", "module": 1, "width": 3, "pinion": {"teeth": 8}}


def test_every_kind_is_drawn():
    assert {kind_of(family) for family in FAMILIES} == set(KINDS)
    assert sum(family.checks for family in FAMILIES.values()) == 10_000
    assert sum(family.builds for family in FAMILIES.values()) == 500


@pytest.mark.parametrize("family", FAMILIES)
def test_each_design_ends_soundly(family):
    for seed in range(max(1, FAMILIES[family].checks // SHARE)):
        outcome = checked(keys_of(family, seed))
        ends = ("passed", "failed") if label_of(seed) == "usual" else ("passed", "failed", "refused")
        assert outcome["end"] in ends, f"{family}:{seed} {outcome}"
        assert outcome.get("advice", {"works": True})["works"], f"{family}:{seed} {outcome}"


@pytest.mark.parametrize("family", ["gear", "gear/sector", "nut", "spline", "shaft"])
def test_a_drawn_design_is_built_and_measured(family):
    assert built(keys_of(family, 0), ["step"]) == {"end": "passed"}


def test_the_sweep_resumes_and_counts(tmp_path):
    log = tmp_path / "sweep.jsonl"
    log.write_text(json.dumps({"command": "check", "family": "nut", "seed": 0, "label": "usual", "end": "hang"}) + "\n")
    command = [sys.executable, ROOT / "benchmarks" / "sweep.py", "nut", "--checks=75", "--builds=0", "--jobs=1"]
    done = subprocess.run([*command, "--faults", "--out", log], capture_output=True, text=True, timeout=120)
    assert done.returncode == 1 and "check nut:0 hang" in done.stdout and "| nut | 3 |" in done.stdout
    assert [json.loads(line)["seed"] for line in log.read_text().splitlines()] == [0, 1, 2]


def test_the_sweep_sees_each_fault(monkeypatch):
    report = check(load("gear"))
    results = {"mass": -1.0, "mesh": {"efficiency": 1.2, "ratio": float("nan")}, "shift": -0.3}
    assert absurd_figures(replace(report, results=results)) == [
        "mass = -1",
        "mesh.efficiency = 1.2",
        "mesh.ratio = nan",
    ]
    for advice in (("bore", 200), ("bore", -1), ("nonsense", 1)):
        monkeypatch.setattr(outcomes, "advised_change", lambda *_, advice=advice: advice)
        assert not checked(GEAR | {"bore": 300})["advice"]["works"]
    monkeypatch.setattr(outcomes, "check", lambda _: 1 / 0)
    assert checked(GEAR)["end"] == "traceback"


@pytest.mark.parametrize(
    ("text", "change"),
    [
        ("is too large. Use at most 58.9, or more teeth.", ("pinion.bore", 58.9)),
        ("makes the teeth pointed. Set tip_diameter to 17.2 or less.", ("pinion.tip_diameter", 17.2)),
        ("is too much. With load.torque = 1,200 the duty can be met.", ("load.torque", 1200)),
        ("has no use. Leave it out.", ("pinion.bore", None)),
        ("is too large. Use more teeth.", None),
    ],
)
def test_advice_is_read_as_a_user_reads_it(text, change):
    assert advised_change({"pinion": {"bore": 70}}, "pinion.bore", text) == change


@pytest.mark.parametrize(
    "keys",
    [
        keys_of("screw", 21),
        SCREW | {"thread": "5/16-24", "length": 34, "thread_length": 61},
        SCREW | {"thread": "3/4-6 ACME", "allowance": 30},
        {"kind": "nut", "thread": "#6-32", "length": 4, "outer_diameter": 2},
        GEAR | {"bore": 20, "web": {"thickness": 8, "outer_diameter": 36.2}},
        keys_of("gear/ring", 12) | {"bolts": {"circle": 181, "count": 8, "diameter": 13.3}},
        {"kind": "rack", "module": 1.5, "width": 15, "length": 2250, "pinion": {"teeth": 20}},
        keys_of("bevel-pair/spiral", 2) | {"root_radius": 1.5},
        CLOCK | {"wheel": {"teeth": 60, "sector_boss": 9}},
        PLATEN | {"lugs": LUGS | {"span": 900}},
        PLATEN | {"lugs": LUGS | {"radius": 20}},
        PLATEN | {"lugs": LUGS | {"height": 20}},
        {
            "kind": "die",
            "gear": GEAR | {"kind": None, "teeth": 20, "bore": 34.8},
            "correction": {"method": "growth", "grade": "FN-0205"},
        },
    ],
    ids=lambda keys: keys["kind"],
)
def test_the_value_that_a_refusal_names_is_accepted(keys):
    outcome = checked(keys)
    assert outcome["end"] == "refused"
    assert outcome["advice"]["then"]["end"] in ("passed", "failed"), outcome


@pytest.mark.parametrize(("bore", "width", "depth"), [(140, 36, 8.4), (200, 45, 10.4), (500, 100, 19.5)])
def test_a_large_bore_has_its_standard_keyway(bore, width, depth):
    gear = design("gear", module=20, teeth=50, width=200, bore=bore, keyway=True)
    (keyway,) = [feature for feature in gear.modelled.parts[0].features if feature.name == "keyway"]
    assert (keyway.width.nominal, keyway.depth) == (width, depth)


def test_a_large_planetary_set_gets_an_output_shaft_that_carries_its_load():
    keys = {"module": 6, "width": 70, "sun": 22, "planet": 20, "ring": 62, "planets": 4, "bore": 50, "keyway": True}
    keys |= {"material": "carburised steel", "load": {"torque": 800, "speed": 100}}
    report = check(design("planetary", **keys))
    assert report.ok and report.results["output_shaft"]["diameter"] > 50
    assert "carrier_bore" in blame(check(design("planetary", **keys, carrier_bore=45)))


def test_a_frames_failing_shaft_names_the_bores_that_it_follows():
    assert "follow the bore of wheel0 and pinion1" in blame(check(design(**keys_of("train", 33))))


def test_a_chamfer_leaves_a_helical_tip_land_valid():
    gear = design("gear", module=0.5, teeth=13, width=6, helix_angle=25, tooth_chamfer=0.15)
    assert body_of(gear).sound_solids == 1


def test_a_bevels_shift_that_is_too_low_is_not_lowered():
    outcome = checked(keys_of("bevel-pair", 113))
    assert outcome["key"] == "pinion.shift" and outcome["message"].endswith("Use one nearer to 0.")
