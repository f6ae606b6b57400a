"""What the terminal says."""

import os
import re
import subprocess
import sys

import pytest

from geargen import check, load
from geargen.jobs.progress import BuildProgress
from geargen.kinds.catalog import template_names
from geargen.model.figures import limits, quantity_text, reading
from geargen.model.margins import margin_of, use_of
from geargen.model.sheet import Sheet
from tests.helpers import shell


@pytest.mark.parametrize("name", template_names())
@pytest.mark.halved
def test_the_answer_is_short_and_has_a_summary(cli, monkeypatch, name):
    monkeypatch.setenv("COLUMNS", "80")
    lines = cli("check", name).out.splitlines()
    report = check(load(name))
    assert (len(lines) <= 30, lines[0][:3], "report.html" in lines[-1]) == (True, "OK:", True)
    assert 5 <= len(report.summary) <= 10
    assert all(list(row) == ["label", "value", "unit"] and row["label"] in "".join(lines) for row in report.summary)
    assert ("geargen chose" in "".join(lines)) == bool(report.chosen)


def test_a_failure_comes_with_its_value_and_what_to_change(cli):
    run = cli("check", "pair", "--set", "center_distance=84")
    assert (run.code, run.out[:7]) == (1, "FAILED:")
    assert re.search(r"fail  backlash: -0.4 mm, allowed .*\n +The teeth jam. Change center_distance", run.out)
    assert run.out.index("fail  backlash") < run.out.index("warn  tip clearance")


def test_all_checks_gives_the_rest(cli):
    short, whole = (cli("check", "mold-adjust-duty", *more).out for more in ((), ("--all-checks",)))
    report = check(load("mold-adjust-duty"))
    names = [*(each.name for each in report.checks), *(each["key"] for each in report.chosen)]
    assert all(name in whole for name in names)
    assert not all(name in short for name in names)


def test_the_summary_holds_the_least_of_several():
    report = check(load("pair"))
    rating = report.results["rating"]
    least = min(rating[gear]["bending_safety"] for gear in ("pinion", "wheel"))
    assert {"label": "Least bending safety", "value": least, "unit": ""} in report.summary
    assert {"label": "Centre distance", "value": report.results["center_distance"], "unit": "mm"} in report.summary


@pytest.mark.parametrize(
    ("value", "unit", "text"),
    [
        (509.116882, "mm", "509.117 mm"),
        (0.00394168, "mm", "0.0039 mm"),
        (17.1312, "µm", "17.1 µm"),
        (73.5493, "MPa", "73.5 MPa"),
        (2795850.0, "N", "2796 kN"),
        (5437.807, "N", "5438 N"),
        (1.8069, "", "1.81"),
        (0.999973, "", "0.999973"),
        (17.45761, "°", "17.458°"),
        (186, "", "186"),
    ],
)
def test_a_figure_is_rounded_to_what_it_means(value, unit, text):
    assert quantity_text(value, unit) == text


def one_check(value, **allowed):
    sheet = Sheet()
    sheet.check("it", value, "MPa", **allowed)
    return sheet.checks[0]


def test_a_near_miss_never_reads_as_its_limit():
    missed = one_check(160.004, most=160)
    assert (reading(missed), limits(missed)) == ("160.004 MPa", "≤ 160")


@pytest.mark.parametrize(
    ("value", "allowed", "use", "words"),
    [
        (120.0, {"most": 160}, 0.75, "25 % to spare"),
        (200.0, {"most": 160}, 1.25, "25 % over"),
        (1.25, {"least": 1}, 0.8, "25 % to spare"),
        (0.8, {"least": 1}, 1.25, "20 % under"),
        (17.5, {"least": 10, "most": 20}, 0.5, ""),
        (3.0, {"least": 0}, None, ""),
    ],
)
def test_margins(value, allowed, use, words):
    found = one_check(value, **allowed)
    assert (use_of(found), margin_of(found)) == (use, words)


def test_a_reliability_has_its_chance_of_failure_to_spare():
    sheet = Sheet()
    sheet.check("reliability", 0.9995, least=0.998)
    assert (use_of(sheet.checks[0]), margin_of(sheet.checks[0])) == (pytest.approx(0.25), "75 % to spare")


def test_progress_only_rises():
    share_of = BuildProgress(load("pair").modelled, ["step", "stl", "html"])
    stages = "loading", "building a", "reading a.step", "measuring a", "writing meshes", "reading a.stl", "saving"
    shares = [share_of(stage) for stage in stages]
    assert (shares == sorted(set(shares)), shares[0] < 0.3, 0.95 < shares[-1] <= 1) == (True, True, True)


@pytest.mark.skipif(sys.platform == "win32", reason="It has no pseudo-terminals.")
def test_a_terminal_gets_a_bar_and_a_pipe_gets_none(tmp_path):
    piped = shell("build", "pair", "--format", "step", cwd=tmp_path)
    assert (piped.err, "\x1b" in piped.out, len(piped.out.splitlines()) <= 30) == ("", False, True)
    assert piped.out.endswith(f"Open {os.path.join('outputs', 'pair', 'pair.step')}\n")
    screen, line = os.openpty()
    command = [sys.executable, "-m", "geargen", "build", "gear", "--format", "step"]
    with subprocess.Popen(
        command, cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=line, env=os.environ | {"TERM": "xterm"}
    ):
        shown = b""
        while not re.search("━.* \\d+%", re.sub("\x1b\\[[0-9;?]*.", "", shown.decode(errors="ignore"))):
            shown += os.read(screen, 4096)
    os.close(screen)
    os.close(line)
