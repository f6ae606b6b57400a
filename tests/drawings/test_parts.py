"""What a part's sheet says."""

import re
from math import cos, radians

import numpy as np
import pytest
import shapely

from geargen import load
from geargen.export.drawing.paper.marks import Hatch, Measure, Stroke, Text, plain_marks
from tests.helpers import design
from tests.paper import drawing_of, measures, template_drawing, texts, words

DRIVE = "mold-adjust-285t"
GEAR = {"module": 2, "teeth": 30, "width": 20, "bore": 20}


def after(drawing, label):
    """The cell beside one in a table."""
    written = texts(drawing)
    return written[next(index for index, text in enumerate(written) if text.startswith(label)) + 1]


def requirements(drawing):
    return {each.name: each for each in drawing.characteristics.values()}


def marks_of(drawing, kind, layer=None):
    found = (mark for page in drawing.pages for mark in page.marks if isinstance(mark, kind))
    return [mark for mark in found if layer is None or mark.layer == layer]


def is_a_circle(stroke):
    return len(stroke.points) > 100 and stroke.points[0] == stroke.points[-1]


def scale_of(drawing):
    first, second = after(drawing, "Scale").split(":")
    return float(first) / float(second)


def test_a_fit_has_its_limits():
    """The spot values of the case: 25 k6 is +15 / +2, and 25 H7 is +21 / 0."""
    shaft = requirements(template_drawing("shaft"))["step 2"]
    assert (shaft.requirement, shaft.least, shaft.most) == ("Ø25 k6 +0.015/+0.002", 25.002, 25.015)
    gear = drawing_of(design("gear", **GEAR | {"bore": 25}))
    assert (requirements(gear)["bore"].least, requirements(gear)["bore"].most) == (25, 25.021)
    assert {"Ø25 H7", "+0.021"} <= set(texts(gear))


def test_a_shaft_has_its_designations_and_its_details():
    said = words(template_drawing("shaft"))
    for expected in (
        "DIN 509 - F 0.6 x 0.3",
        "DIN 332 - A 2.5 x 5.3",
        "DIN 6885-1 A 8x7",
        "DIN 471",
        "8 N9",
        "1 x 45°",
        "R0.6",
    ):
        assert expected in said
    assert len(re.findall(r"\b[A-Z] \((?:5|10):1\)", said)) == 3  # two sizes of groove, and the undercut


def test_no_length_is_given_twice():
    """The lengths of a shaft tie its faces together without a loop."""
    for name in ("input-shaft", "output-cover", "flange"):
        ties = [tie for each in template_drawing("robot-wrist", name).statements for tie in each.ties if tie.axis == 2]
        lengths = [each for each in ties if name != "flange" or abs(each.second - each.first) not in (6, 15.5)]
        assert len(lengths) == len({round(level, 3) for tie in lengths for level in tie[1:]}) - 1, name


def test_a_bearing_never_jams_between_its_shoulder_and_its_ring():
    """A 16002 is 8 wide and its ring 1 thick, and neither is ever more."""
    drawing = template_drawing("robot-wrist", "input-shaft")
    rooms = [
        each for each in drawing.characteristics.values() if each.name.startswith("length") and each.nominal == 9.1
    ]
    assert [(each.least, each.most) for each in rooms] == [(9.1, 9.15)] * 2


def test_every_dimension_measures_what_it_says():
    for template, name in ((DRIVE, "shaft"), (DRIVE, "bracket"), ("robot-wrist", "housing"), ("bevel-pair", "wheel")):
        for page in template_drawing(template, name).pages:
            for measure in (mark for mark in page.marks if isinstance(mark, Measure)):
                written = next(mark.text for mark in measure.marks if isinstance(mark, Text))
                measured = abs(((measure.points[1] - measure.points[0]) / measure.direction).real) / measure.scale
                assert float(re.search(r"[\d.]+", written)[0]) == pytest.approx(measured, abs=6e-4), (name, written)


def test_a_gear_is_drawn_without_its_teeth():
    """ISO 2203: the section hatches only up to the roots, and the pitch surface is a chain line."""
    drawing = drawing_of(design("gear", **GEAR))
    scale = scale_of(drawing)
    section = marks_of(drawing, Hatch)[0]
    assert sum(shapely.Polygon(np.c_[loop.real, loop.imag]).area for loop in section.loops) == pytest.approx(
        (55 - 20) * 20 * scale**2, rel=1e-3
    )
    axis = (section.points.imag.min() + section.points.imag.max()) / 2
    chains = {round((each.points[0].imag - axis) / scale, 2) for each in marks_of(drawing, Stroke, "centre")}
    assert {-30, 0, 30} <= chains
    assert "Tooth, square to the axis" in words(drawing)


def test_a_plain_gear_needs_one_view_and_a_keyed_one_two():
    def circles(**more):
        lines = marks_of(drawing_of(design("gear", **GEAR, **more)), Stroke, "outline")
        return sum(map(is_a_circle, lines))

    assert (circles(), circles(keyway=True) > 0) == (0, True)


def test_a_thread_has_thin_roots_and_the_limits_of_its_class():
    """Tr40x7-7e: the pitch diameter is 36.375 to 36.020, and the minor one no less than 31.431."""
    drawing = template_drawing("screw")
    sizes = requirements(drawing)
    assert (sizes["thread, pitch diameter"].most, sizes["thread, pitch diameter"].least) == (36.375, 36.02)
    assert sizes["thread, minor diameter"].least == 31.431
    levels = [
        each.points[0].imag
        for each in marks_of(drawing, Stroke, "thin")
        if np.ptp(each.points.real) > 90 * scale_of(drawing)
    ]
    assert np.ptp(levels) == pytest.approx(32 * scale_of(drawing))
    assert ("<>", pytest.approx(110)) in measures(drawing)
    nut = requirements(template_drawing("nut"))["thread, pitch diameter"]
    assert (nut.least, nut.most) == (36.5, 36.975)


def test_a_tapped_holes_root_is_three_quarters_of_a_circle():
    drawing = template_drawing("robot-wrist", "gear-cover")
    (root,) = (each.points for each in marks_of(drawing, Stroke, "thin") if len(each.points) > 20)
    middle = complex(root.real.min() + root.real.max(), root.imag.min() + root.imag.max()) / 2
    angles = np.degrees(np.angle(root - middle))
    assert np.abs(root - middle) == pytest.approx(3 * scale_of(drawing), rel=0.02)
    assert not ((angles > 5) & (angles < 75)).any()


def test_span_limits_follow_from_the_allowances():
    """DIN 3966-1's example: m 3.5, z 17, x 0.518, with the upper allowance -0.040, spans 27.868 at most."""
    drawing = drawing_of(design("gear", module=3.5, teeth=17, shift=0.518, width=30, thinning=0.04, span_teeth=3))
    span = requirements(drawing)["span over 3 teeth"]
    lower = float(after(drawing, "Thickness allowances").split("/")[1])
    assert span.most == pytest.approx(27.868, abs=1.1e-3)
    assert span.least == pytest.approx(span.most + lower * cos(radians(20)), abs=1.1e-3)


@pytest.mark.parametrize("more", [{}, {"helix_angle": 20}, {"internal": True, "bore": None}, {"teeth": 31}])
def test_pin_limits_are_those_of_the_thinnest_gear(more):
    item = design("gear", **GEAR | more)
    drawing = drawing_of(item)
    allowances = after(drawing, "Space width allowances" if item.internal else "Thickness allowances")
    lower = -max(abs(float(each)) for each in allowances.split("/"))
    pins = next(each for name, each in requirements(drawing).items() if " two " in name)
    thinnest = item.replace(thinning=-lower, pin_diameter=item.pin_diameter)
    assert [pins.least, pins.most] == pytest.approx(sorted((item.over_pins, thinnest.over_pins)), abs=6e-4)


def test_a_gears_table_names_each_mate():
    said = words(template_drawing(DRIVE, "gear-B"))
    assert re.search(r"gear-D, \d+ teeth", said)
    assert "gear-A, 40 teeth" in said
    assert re.search(r"Centre distance 509.117 ±0.05", said)
    assert "ISO 1328-1:2013, class 7" in said


def test_the_platen_has_its_holes_and_its_ribs():
    drawing = template_drawing(DRIVE, "platen")
    said = words(drawing)
    for expected in ("16x M8-6H", "4x M12-6H", "Ø34 H7", "4x Ø111 through", "ISO 8062-3", "-466.735"):
        assert expected in said
    assert ("<> rib", pytest.approx(60)) in measures(drawing)


def test_the_bracket_is_cut_through_its_bores():
    drawing = template_drawing(DRIVE, "bracket")
    assert "at X = 0" in texts(drawing)
    (section,) = marks_of(drawing, Hatch)
    assert len(section.loops) == 3
    assert requirements(drawing)["bush seat"].requirement == "Ø58 H7 +0.03/0"


def test_first_angle_swaps_the_views():
    def end_view_is_right(first_angle):
        drawing = drawing_of(design("gear", **GEAR, keyway=True), first_angle=first_angle)
        circle = next(filter(is_a_circle, marks_of(drawing, Stroke, "outline")))
        section = max(marks_of(drawing, Hatch), key=lambda each: np.ptp(each.points.imag))
        assert circle.points.imag.mean() == pytest.approx(
            (section.points.imag.min() + section.points.imag.max()) / 2, abs=0.5
        )
        assert after(drawing, "Projection") == ("First-angle" if first_angle else "Third-angle")
        return circle.points.real.mean() > section.points.real.mean()

    assert [end_view_is_right(first) for first in (False, True)] == [True, False]


def test_each_line_of_the_inspection_sheet_has_its_number_on_the_drawing():
    drawing = drawing_of(load("robot-wrist"), "output-shaft")
    marks = list(plain_marks(drawing.pages[0].marks))
    rings = [
        each.points[:-1].mean()
        for each in marks
        if isinstance(each, Stroke) and each.layer == "symbols" and len(each.points) > 20
    ]
    circled = {
        each.text for each in marks if isinstance(each, Text) and np.abs(np.array(rings) - each.points.mean()).min() < 1
    }
    assert circled == set(map(str, drawing.characteristics))
    assert len(circled) > 25


def test_a_lone_shafts_ring_is_measured_from_its_shoulder():
    steps = [{"diameter": "25 k6", "length": 30, "ring_at": 15}, {"diameter": 32, "length": 40}]
    drawing = drawing_of(design("shaft", steps=steps))
    lengths = [each for name, each in requirements(drawing).items() if name.startswith("length")]
    assert [each.least == each.nominal < each.most for each in lengths] == [True]
    assert "face at Z = 30, run-out" in requirements(drawing)


def test_a_cavity_is_described_by_its_spaces():
    drawing = template_drawing("pm-die-32t", "die")
    sizes = requirements(drawing)
    assert sizes["minor diameter"].least == sizes["minor diameter"].nominal < sizes["major diameter"].nominal
    assert after(drawing, "Space width allowances").startswith("+")
    assert "outside, run-out" in sizes


def test_a_span_that_no_micrometer_can_take_is_not_inspected():
    drawing = drawing_of(design("gear", **GEAR | {"helix_angle": 40, "width": 5}))
    assert "cannot be measured" in words(drawing)
    assert not any(name.startswith("span") for name in requirements(drawing))


def test_tip_relief_says_where_it_starts():
    """Its length is in roll, which is √(r² - rb²)."""
    drawing = drawing_of(design("gear", **GEAR, tip_relief=20, tip_relief_length=3))
    base = 30 * cos(radians(20))
    start = 2 * np.hypot(base, np.sqrt(32**2 - base**2) - 3)
    assert after(drawing, "Tip relief starts at") == f"Ø{start:.3f}, linear"


def test_a_large_gears_tips_have_limits():
    """IT11 from 630 to 800 is 500 µm."""
    tips = requirements(drawing_of(design("gear", module=10, teeth=70, width=60)))["tip diameter"]
    assert (tips.most, tips.least) == (720, pytest.approx(719.5, abs=0.005))
