"""Every sheet can be read: nothing lies on anything else, nothing leaves the frame, and nothing is missing."""

from dataclasses import replace

import pytest

from geargen import load
from geargen.export.drawing.paper.marks import Measure, Text, moved, stroke
from geargen.export.drawing.paper.sheets import SIZES
from geargen.kinds.catalog import template_names
from tests.helpers import cases, design
from tests.paper import assembly_of, crossings, drawing_of, faults, lacking, part_drawings, template_drawing, texts
from tests.random_designs import KINDS, random_design

STANDARD_SCALES = {f"{each}:1" for each in (1, 2, 5, 10, 20, 50)} | {f"1:{each}" for each in (2, 5, 10, 20, 50, 100)}
# Another template has the same parts in other sizes.
SECOND_OF_A_KIND = (
    "toggle-clamp-duty",
    "robot-wrist-5kg",
    "mold-adjust-duty",
    "moving-platen-130t",
    "pm-die-32t",
    "pair-duty",
)


def assert_readable(drawing):
    assert [fault for page in drawing.pages for fault in faults(page) + crossings(page)] == []
    assert all(page.size in SIZES.values() for page in drawing.pages)
    written = texts(drawing)
    assert written[written.index("Scale") + 1] in STANDARD_SCALES


def assert_all_drawn(item, first_angle):
    for part, drawing in part_drawings(item, first_angle).values():
        assert_readable(drawing)
        assert (lacking(part, drawing), drawing.crowded) == ([], 0), part.name
    model = item.modelled
    if model.has_several_instances:
        drawing = assembly_of(item, first_angle)
        assert_readable(drawing)
        assert drawing.ballooned == {each.part.name for each in model.instances}


@pytest.mark.parametrize("name", cases(template_names(), only_if_thorough=SECOND_OF_A_KIND))
def test_the_sheets_of_a_template(name):
    assert_all_drawn(load(name), first_angle=len(name) % 2 == 0)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.halved
def test_the_sheets_of_random_designs(kind):
    for seed in range(
        {"moving-platen": 1, "cycloidal-drive": 1, "chain-drive": 1, "gear": 10, "shaft": 6}.get(kind, 2)
    ):
        assert_all_drawn(random_design(kind, seed), first_angle=seed % 2 == 1)


def test_the_reading_of_a_sheet_finds_each_kind_of_fault():
    (page,) = template_drawing("shaft").pages
    word = next(mark for mark in page.marks if isinstance(mark, Text) and mark.text == "Notes")
    measure = next(mark for mark in page.marks if isinstance(mark, Measure))
    middle = measure.marks[0].points.mean()

    def with_marks(*marks):
        return replace(page, marks=[*page.marks, *marks])

    assert faults(with_marks(Text("more", word.at + 2))) == ["Notes on more"]
    assert faults(with_marks(stroke([word.at + 1j, word.at + 5 + 1j], "outline"))) == ["Notes on outline"]
    assert faults(with_marks(Text("out", 12 + 50j))) == ["something leaves the frame"]
    assert crossings(with_marks(*moved([measure], middle - 1j * middle, 1j)))


def test_a_part_with_more_to_say_gets_a_larger_sheet():
    def width(count):
        steps = [
            {"diameter": f"{20 + 2 * min(place, count - place)} k6", "length": 30, "keyway": True}
            for place in range(count)
        ]
        drawing = drawing_of(design("shaft", steps=steps))
        assert_readable(drawing)
        return drawing.pages[0].size.real

    assert width(1) == 297 < width(4) < width(12)


def test_a_table_that_no_sheet_holds_goes_on():
    holes = [{"name": "hole", "diameter": 6 + row / 10, "x": [30, 80, 130], "y": [25 * row]} for row in range(1, 8)]
    item = design("platen", width=700, height=700, thickness=80, bar_spacing=520, bar_bore=60, holes=holes)
    ((part, drawing),) = part_drawings(item).values()
    assert_readable(drawing)
    assert lacking(part, drawing) == []
    assert any(text.endswith("continued") for text in texts(drawing))
