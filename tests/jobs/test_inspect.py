"""`geargen inspect`, on our own gears and on gears that CadQuery draws from a formula, with errors put in."""

from math import cos, pi, radians, tan
from pathlib import Path

import cadquery as cq
import numpy as np
import pytest

from geargen import Gear, Report, load
from tests.helpers import failures, template, warnings

ANYWHERE = cq.Location((40, -13, 7), (1, 2, 0.5), 67)


def inspected(cli, shape, *words, **options):
    shape.exportStep("part.step", **options)
    run = cli("inspect", "part.step", "--json", "-o", "out", *words)
    assert run.code < 2, run.err
    return run.json["results"], Report.read("out/report.json")


@pytest.mark.parametrize(
    "keys",
    [
        {
            "module": 2.5,
            "teeth": 19,
            "width": 14,
            "helix_angle": 17.3,
            "hand": "left",
            "shift": 0.31,
            "thinning": 0.06,
            "bore": 16,
            "keyway": True,
        },
        {
            "diametral_pitch": 8,
            "teeth": 12,
            "width": 12.7,
            "pressure_angle": 25,
            "root_radius": 0.2,
            "hub": {"diameter": 20, "length": 25},
        },
        {"module": 1, "teeth": 45, "width": 6, "internal": True},
        {"module": 2.17, "teeth": 9, "width": 30},  # the base pitch of module 2.25 at 25°, within 0.2 µm
    ],
    ids=str,
)
def test_the_design_file_rebuilds_the_gear(cli, keys):
    gear = Gear(**keys)
    found, report = inspected(
        cli, gear.solid().moved(ANYWHERE), outputUnit="INCH" if "diametral_pitch" in keys else "MM"
    )
    again = load("out/part.toml")
    for name in ("teeth", "module", "pressure_angle", "helix_angle", "shift", "width"):
        assert found[name] == pytest.approx(getattr(gear, name), abs=2e-3) == getattr(again, name)
    assert (again.hand, again.internal, again.bore, bool(again.keyway)) == (
        gear.hand,
        gear.internal,
        gear.bore,
        bool(gear.keyway),
    )
    assert (again.span, again.root_diameter, again.form_diameter) == pytest.approx(
        (gear.span, gear.root_diameter, gear.form_diameter), abs=2e-3
    )
    assert (found["accuracy"], warnings(report), "several readings" in report.remarks[-1]) == (1, [], True)


def drawn(slope=0.0, pitch=0.0, helix=0.0, arc=False):
    """m 2, z 20, 20°, width 10, with radial flanks under the base circle. Errors are in µm."""
    base = 20 * cos(radians(20))
    rolls = np.linspace(0.3, (22**2 - base**2) ** 0.5, 3 if arc else 25)
    half = (
        pi / 40
        + tan(radians(20))
        - radians(20)
        - rolls / base
        + np.arctan(rolls / base)
        + slope / 1000 * (rolls - 6.84) / base
    )
    flank = np.hypot(base, rolls) * np.exp(1j * half)
    sketch = cq.Workplane()

    def xy(points):
        return [(p.real, p.imag) for p in np.atleast_1d(points)]

    for k in range(20):
        turn = np.exp(1j * (pi * k / 10 + (k == 7) * pitch / 20_000))
        up = flank.conj() * turn
        down = flank[::-1] * turn
        sketch = (sketch.lineTo if k else sketch.moveTo)(*xy(17.5 * up[0] / abs(up[0]))[0]).lineTo(*xy(up[0])[0])
        for curve in (up, np.array([up[-1], 22 * turn, down[0]]), down):
            sketch = (
                sketch.threePointArc(*xy(curve[1:]))
                if len(curve) == 3
                else sketch.spline(xy(curve[1:]), includeCurrent=True)
            )
        sketch = sketch.lineTo(*xy(17.5 * down[-1] / abs(down[-1]))[0])
    sketch = sketch.close()
    solid = sketch.twistExtrude(10, np.degrees(helix / 1000 / base)) if helix else sketch.extrude(10)
    return solid.cut(cq.Workplane().circle(4).extrude(10)).val().moved(ANYWHERE)


def test_known_errors_are_found(cli):
    found, _ = inspected(cli, drawn(slope=1.5, pitch=12, helix=9))
    assert [found[name] for name in ("module", "pressure_angle", "teeth", "helix_angle")] == [2, 20, 20, 0]
    assert (found["single_pitch_um"], found["total_pitch_um"], abs(found["helix_slope_um"])) == pytest.approx(
        (12, 12, 9), abs=0.3
    )
    # The evaluated roll length lies between 9 and 11.4 mm.
    assert 1.5 * 9 < found["profile_slope_um"] < 1.5 * 11.4
    assert (found["profile_form_um"] < 0.5, found["accuracy"] in (8, 9)) == (True, True)


def test_a_flank_drawn_as_an_arc_is_exposed(cli):
    found, report = inspected(cli, drawn(arc=True))
    assert (found["module"], found["teeth"], found["profile_form_um"] > 15) == (2, 20, True)
    assert "not a true involute" in next(
        check.advice for check in report.checks if check.name == "profile form deviation"
    )


def test_against_a_design(cli):
    assert inspected(cli, load("gear").solid(), "--against", "gear")[1].ok
    _, report = inspected(cli, load("gear", {"thinning": 0.07}).solid(), "--against", "gear")
    assert "span over 3 teeth" in [check.name for check in report.checks if check.status == "fail"]


def test_against_a_design_of_other_teeth_or_another_hand(cli):
    Path("left.toml").write_text('kind = "gear"\nmodule = 2\nteeth = 48\nwidth = 6\nhelix_angle = 15\nhand = "left"\n')
    ring = Gear(module=2, teeth=50, width=6, helix_angle=15, hand="right", internal=True)
    _, report = inspected(cli, ring.solid(), "--against", "left.toml")
    assert {"tooth count", "internal", "hand (1 right, -1 left)"} <= set(failures(report))


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (lambda: template("shaft")[1]["shaft.step"], "is not a spur or helical gear"),
        (lambda: template("bevel-pair")[1]["parts/pinion.step"], "is not a spur or helical gear"),
        (lambda: template("pair")[1]["parts/pinion.step"][:90_000], "is cut short"),
        (lambda: template("pair")[1]["pair.step"], "Pick one with --part"),
        (lambda: b"solid ascii", "is not a STEP file"),
    ],
)
def test_refusals(cli, source, message):
    Path("part.step").write_bytes(source())
    run = cli("inspect", "part.step")
    assert (run.code, message in run.err, Path("outputs").exists()) == (2, True, False), run.err
