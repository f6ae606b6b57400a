"""Drawings without the kernel, and a reading of their sheets that shares nothing with the code that laid them out."""

from functools import cache

import numpy as np
import shapely

from geargen import load
from geargen.export.drawing.assemblies.drawing import assembly_drawing
from geargen.export.drawing.callouts.subject import Subject
from geargen.export.drawing.paper.marks import Hatch, Measure, Stroke, Text, plain_marks
from geargen.export.drawing.paper.sheets import Title
from geargen.export.drawing.parts.drawing import part_drawing
from geargen.model.conventional import form_of
from geargen.model.rows import part_rows
from geargen.model.tolerancing.specify import specifications
from geargen.verify.drawings import not_given


def title(first_angle=False):
    return Title(title="part", design="design", document="Part drawing", number="D", is_first_angle=first_angle)


def part_drawings(item, first_angle=False, but=()):
    """Each made part with its drawing, by its name."""
    model = item.modelled
    specified = specifications(model)
    return {
        part.name: (part, part_drawing(Subject(part, specified[part.name], "D"), title(first_angle)))
        for part in model.parts
        if part.made and part not in but
    }


def drawing_of(item, name=None, first_angle=False):
    model = item.modelled
    part = next(part for part in model.parts if name in (None, part.name))
    return part_drawing(Subject(part, specifications(model)[part.name], "D"), title(first_angle))


@cache
def template_drawing(template, name=None):
    return drawing_of(load(template), name)


def assembly_of(item, first_angle=False):
    return assembly_drawing(item.modelled, part_rows(item.modelled, {}, {}), title(first_angle))


def texts(drawing):
    return [mark.text for page in drawing.pages for mark in plain_marks(page.marks) if isinstance(mark, Text)]


def words(drawing):
    return " ".join(texts(drawing))


def measures(drawing):
    """Each dimension's text, with the size of the part that its points span."""
    found = (mark for page in drawing.pages for mark in page.marks if isinstance(mark, Measure))
    return [(each.text, abs(((each.points[1] - each.points[0]) / each.direction).real) / each.scale) for each in found]


def lacking(part, drawing):
    """What the product's check would miss, with the flat faces of the conventional form for those of the solid."""
    return not_given(part, drawing.statements, [(flat.axis, flat.level, "a face") for flat in form_of(part).flats])


def _xy(points):
    return np.column_stack([points.real, points.imag])


def _hatched(hatch):
    region = shapely.Polygon()
    for loop in hatch.loops:
        region ^= shapely.make_valid(shapely.Polygon(_xy(loop))).buffer(0)
    return region


def faults(page):
    """Text on text, on a line or on hatching; and whatever leaves the frame."""
    marks = list(plain_marks(page.marks))
    written = [mark for mark in marks if isinstance(mark, Text)]
    boxes = shapely.buffer([shapely.Polygon(_xy(mark.points)) for mark in written], -0.05, join_style="mitre")
    # A circle or a box that belongs to a text may graze the empty corners of its room.
    lines = [mark for mark in marks if isinstance(mark, Stroke) and mark.layer != "symbols"]
    shapes = [
        *(shapely.LineString(_xy(mark.points)) for mark in lines),
        *(_hatched(each) for each in marks if isinstance(each, Hatch)),
    ]
    names = [*(mark.layer for mark in lines), *["hatching"] * (len(shapes) - len(lines))]
    found = [
        f"{written[a].text} on {written[b].text}"
        for a, b in shapely.STRtree(boxes).query(boxes, "intersects").T
        if a < b
    ]
    found += [f"{written[a].text} on {names[b]}" for a, b in shapely.STRtree(shapes).query(boxes, "intersects").T]
    points = np.concatenate([mark.points for mark in marks])
    inside = (
        (points.real > 19.99)
        & (points.imag > 9.99)
        & (points.real < page.size.real - 9.99)
        & (points.imag < page.size.imag - 9.99)
    )
    return found + ([] if inside.all() else ["something leaves the frame"])


def crossings(page):
    """The pairs of dimensions whose dimension lines cross."""
    linear = [mark for mark in page.marks if isinstance(mark, Measure) and not mark.is_ordinate]
    lines = np.array([shapely.LineString(_xy(mark.marks[0].points)) for mark in linear], object)
    pairs = shapely.STRtree(lines).query(lines, "crosses").T if linear else []
    return [(linear[a].text, linear[b].text) for a, b in pairs if a < b]
