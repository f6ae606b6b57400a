"""What a die makes of a tester's characteristics: their sign, their plane and their evaluation range."""

from math import asin, cos, degrees, hypot, radians, sin
from pathlib import Path

import numpy as np
import pytest

from geargen import DesignError, check
from tests.helpers import design

GEAR = {"module": 1, "teeth": 24, "width": 10}
RING = {"module": 1, "teeth": 60, "width": 8, "internal": True}
SLOPES = "Item,Left,Right / Fα,12,13 / fHα,-10,-11 / fHβ,5,7 / Fp,25,28"
# Of that gear: its base radius, and the roll lengths of its form circle and its tip.
BASE = 12 * cos(radians(20))
FORM = 12 * sin(radians(20)) - 1 / sin(radians(20))
TIP = (13**2 - BASE**2) ** 0.5


def report_of(text, gear=GEAR, method="rack", **keys):
    Path("t.csv").write_text(text.replace(" / ", "\n"), encoding="utf-8")
    return check(design("die", gear=gear, correction={"method": method, "measurements": "t.csv", **keys}))


def test_the_slope_is_used_and_the_total_is_not(cli):
    report = report_of(SLOPES)
    assert report.results["profile_error_um"] == pytest.approx(-10.5)
    assert report.results["b0_change_um"] > 0
    understood = {row["in_the_file"]: (row["read_as"], row["use"]) for row in report.results["understood"]}
    assert understood["fHα"] == ("profile slope", "corrects the flanks")
    assert understood["Fα"] == ("profile total", "none: it has no sign")
    assert any("Not used" in remark and "Fα, Fp" in remark for remark in report.remarks)


@pytest.mark.parametrize(("hand", "turn"), [("right", 6), ("left", -6)])
def test_a_helical_gears_slopes_are_transverse_and_follow_its_hand(cli, hand, turn):
    results = report_of(SLOPES, GEAR | {"helix_angle": 30, "hand": hand}).results
    assert results["profile_error_um"] == pytest.approx(-10.5 * cos(asin(sin(radians(30)) * cos(radians(20)))))
    assert (results["helix_error_um"], abs(results["taper_um"]), results["helix_corrected_um"]) == (turn, 1, 0)


def test_a_shorter_evaluation_range_is_carried_on_to_the_whole_flank(cli):
    start, end = (2 * hypot(BASE, FORM + share * (TIP - FORM)) for share in (0.1, 0.9))
    found = report_of(SLOPES, evaluation_start=start, evaluation_end=end).results["profile_error_um"]
    assert found == pytest.approx(-10.5 / 0.8, abs=0.01)
    with pytest.raises(DesignError, match="evaluation_end = 27 is off the flank"):
        report_of(SLOPES, evaluation_end=27)


@pytest.mark.parametrize("method", ["rack", "fit"])
@pytest.mark.parametrize(
    ("title", "position"),
    [
        ("Roll length", lambda roll: roll),
        ("Roll (deg)", lambda roll: degrees(roll / BASE)),
        ("Diameter", lambda roll: 2 * hypot(BASE, roll)),
        ("Diameter (in)", lambda roll: 2 * hypot(BASE, roll) / 25.4),
    ],
)
def test_a_trace_gives_its_slope_along_whatever_it_is_measured(cli, method, title, position):
    rows = [f"{position(roll)},{2 * roll},{2 * roll}" for roll in np.linspace(1.3, 6.4, 12)]
    found = report_of(" / ".join([f"{title},Left (um),Right (um)", *rows]), method=method).results
    assert found["profile_error_um"] == pytest.approx(2 * (TIP - FORM), abs=0.01)


def test_points_outside_the_evaluation_range_do_not_count(cli):
    rows = [f"{roll},{2 * roll},{2 * roll}" for roll in np.linspace(1.3, 6, 12)]
    text = " / ".join(["roll_length,left_um,right_um", *rows, "6.4,-60,-60", "7.5,-400,-400"])
    found = report_of(text, method="fit", evaluation_end=2 * hypot(BASE, 6.1)).results
    assert found["profile_error_um"] == pytest.approx(2 * (TIP - FORM), abs=0.01)


@pytest.mark.parametrize(
    ("text", "gear", "said", "keys", "error"),
    [
        ("Item,Left,Right / fHa,10,-11", GEAR, "profile_sign is missing", {"profile_sign": "right reversed"}, 10.5),
        ("Item,Left,Right / fHa,10,11", RING, "profile_sign is missing.*internal", {"profile_sign": "reversed"}, -10.5),
        ("Item,Left,Right / fHa,0.002,0.003", GEAR, "Set correction.unit", {"unit": "mm"}, 2.5),
        ("Item,Left,Right / Fa,12,13", GEAR, "Fα, which has no sign.*profile_error", {"profile_error": 9}, 9),
    ],
)
def test_what_is_open_is_refused_and_its_key_settles_it(cli, text, gear, said, keys, error):
    with pytest.raises(DesignError, match=said):
        report_of(text, gear)
    assert report_of(text, gear, **keys).results["profile_error_um"] == pytest.approx(error)


def test_a_testers_own_mean_counts_only_without_the_teeth(cli):
    assert report_of("Item,Left,Right / fHαm,8,8").results["profile_error_um"] == 8
    assert report_of("Item,Tooth,Left,Right / fHα,1,4,4 / fHα,9,6,6 / fHαm,,8,8").results["profile_error_um"] == 5


def test_one_flank_alone_is_pointed_out(cli):
    assert any("Only one flank" in remark for remark in report_of("Item,Left,Right / fHα,8,").remarks)
    assert not any("Only one flank" in remark for remark in report_of(SLOPES).remarks)
