"""What geargen chooses so that a gear suits its mates: the cutter's round, and a ring's root."""

from math import radians, sin

import pytest

from geargen import DesignError, Gear, check, load
from tests.helpers import assert_rolls, design, failures, last_digit, proven

OLD_INCH_RACK = {"diametral_pitch": 16, "width": 10, "dedendum": 1.157, "pressure_angle": 14.5}
CLEARS_A_RACK = pytest.approx(0.157 / (1 - sin(radians(14.5))), abs=0.001)


def test_a_small_clearance_gets_a_smaller_round():
    pair = design("pair", pinion={"teeth": 48}, wheel={"teeth": 96}, **OLD_INCH_RACK)
    report, _ = proven(pair, ["step"])
    assert (report.results["pinion"]["root_radius"], failures(report)) == (CLEARS_A_RACK, [])
    assert "0.209" in report.remarks[0]
    assert failures(check(pair.replace(root_radius=0.38))) == ["involute interference at the root of pinion"]


@pytest.mark.parametrize(
    ("kind", "keys"),
    [
        ("rack", {"length": 80, "pinion": {"teeth": 48}}),
        ("planetary", {"sun": 48, "planet": 72, "ring": 192}),
        ("crossed-pair", {"helix_angle": 45, "pinion": {"teeth": 30}, "wheel": {"teeth": 60}}),
        (
            "train",
            {
                "gears": [{"name": "a", "teeth": 48}, {"name": "b", "teeth": 96}, {"name": "c", "teeth": 50}],
                "meshes": [{"driver": "a", "driven": "b"}, {"driver": "b", "driven": "c"}],
            },
        ),
    ],
)
def test_every_kind_of_mesh_gets_it(kind, keys):
    item = design(kind, **keys, **OLD_INCH_RACK)
    assert failures(check(item)) == []
    assert any("fillet" in name or "interference" in name for name in failures(check(item.replace(root_radius=0.38))))


def test_a_racks_own_fillet_is_checked():
    rack = design("rack", module=1, width=5, length=40, root_radius=0.38, pinion={"teeth": 150, "addendum": 1.15})
    assert failures(check(rack)) == ["pinion's tips clear of the rack's fillet"]
    assert check(rack.replace(root_radius=None)).ok


def test_khks_gleason_bevels():
    pair = design(
        "bevel-pair", module=3, width=22, dedendum=1.188, pinion={"teeth": 20, "shift": 0.345}, wheel={"teeth": 40}
    )
    report, _ = proven(pair, ["step"])
    tips = [report.results[gear]["tip_diameter"] for gear in ("pinion", "wheel")]
    assert (tips, failures(report)) == ([last_digit("67.2180"), last_digit("121.7575")], [])
    assert failures(check(pair.replace(root_radius=0.38))) == ["involute interference"]


def test_teeth_that_clear_keep_the_usual_round():
    pair = design("pair", module=2, width=10, pressure_angle=14.5, pinion={"teeth": 34}, wheel={"teeth": 40})
    rounds = [
        check(pair).results["pinion"]["root_radius"],
        check(Gear(teeth=48, **OLD_INCH_RACK)).results["root_radius"],
    ]
    assert rounds == [0.38, 0.38]
    assert check(load("bevel-pair")).results["pinion"]["root_radius"] == 0.38


def test_a_well_shifted_ring_gets_a_shallower_root():
    shifted = {"teeth": 12, "shift": 0.5}
    planetary = design("planetary", module=1, width=10, thinning=0.02, sun=shifted, planet=shifted, ring=36)
    found = assert_rolls(planetary, 1 / 36, "sun").results
    assert found["ring"]["shift"] == pytest.approx(1.5)
    room = found["ring"]["root_diameter"] / 2 - found["center_distance"] - found["planet"]["tip_diameter"] / 2
    assert room == pytest.approx(0.25, abs=0.002)
    with pytest.raises(DesignError, match=r"^ring\.dedendum = 1\.25 closes"):
        planetary.replace(ring={"teeth": 36, "dedendum": 1.25})


def test_fine_crossed_gears_keep_a_round_whose_graze_cannot_be_measured():
    pair = design(
        "crossed-pair", module=0.3, dedendum=1.2, width=3, helix_angle=45, pinion={"teeth": 11}, wheel={"teeth": 84}
    )
    assert [gear.tooth.cutter_round for gear in pair.gears] == pytest.approx([0.38 * 0.3] * 2)


@pytest.mark.parametrize("module", [0.5, 0.8, 1, 1.25, 3, 7])
def test_a_standard_gear_gets_no_note_on_its_round(module):
    assert list(check(design("gear", module=module, teeth=24, width=10)).remarks) == []
