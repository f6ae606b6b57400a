"""The check that a drawing lacks nothing fails when one number is taken off it."""

from dataclasses import replace
from functools import cache

import pytest

from geargen import load
from tests.paper import lacking, template_drawing

DRIVE = "mold-adjust-285t"


@cache
def part_of(template, name):
    return next(part for part in load(template).modelled.parts if name in (None, part.name))


@pytest.mark.parametrize(
    ("template", "name", "printed", "missed"),
    [
        ("shaft", None, "25 k6", "the size of diameter of step"),
        ("shaft", None, "8 N9", "width"),
        (DRIVE, "gear-B", "Normal module; 4", "the module of teeth"),
        (DRIVE, "platen", "466.735", "the place of"),
        (DRIVE, "platen", "60 rib", "the place of a wall"),
        (DRIVE, "platen", "Draft", "the draft"),
        ("robot-wrist", "flange", "on Ø", "the place of"),
        ("robot-wrist", "housing", " deep", "the thread's depth"),
        ("screw", None, "Tr40x7", "the thread of"),
    ],
)
def test_a_number_that_is_not_printed_is_missed(template, name, printed, missed):
    drawing = template_drawing(template, name)
    part = part_of(template, name)
    assert lacking(part, drawing) == []

    def without_numbers(statement):
        """It keeps its features and its ties, and so still claims to give them."""
        kept = [row for row in statement.text.split("; ") if printed not in row]
        return replace(statement, text="; ".join(kept) if ";" not in printed else statement.text.replace(printed, ""))

    damaged = replace(drawing, statements=[without_numbers(each) for each in drawing.statements])
    assert any(missed in each for each in lacking(part, damaged))
