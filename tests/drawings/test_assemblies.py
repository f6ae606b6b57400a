"""What an assembly's sheets show."""

from functools import cache

import pytest

from geargen import check, load
from geargen.export.drawing.assemblies.exploded import groups_of, taken_apart
from geargen.export.drawing.assemblies.planes import sections_along
from geargen.export.drawing.assemblies.scene import Copy, scene_of
from tests.paper import assembly_of, measures, texts, words


def copies_of(name):
    return [Copy(each.name, each.part, each.frame) for each in load(name).modelled.instances]


@cache
def planetary():
    return assembly_of(load("planetary"))


def test_the_lists_hold_every_part_fit_and_torque():
    said = words(planetary())
    report = check(load("planetary"))
    for part in load("planetary").modelled.parts:
        assert f"{part.name} {part.material.name if part.made else part.standard}" in said
    for joint in report.joints:
        assert not joint.get("fit") or f"Ø{joint['diameter']:g} {joint['fit']}" in said
        assert not joint.get("tightening_torque") or f"{joint['tightening_torque']:g} N·m" in said
    assert "6x M5 x 12.5 deep on Ø137" in said
    assert sorted(size for _, size in measures(planetary()))[:2] == pytest.approx([148, 148], abs=0.05)


def test_every_step_is_in_one_group_in_its_order():
    model = load("planetary").modelled
    groups = groups_of(model.steps, copies_of("planetary"))
    numbers = [[count for count, _ in group.steps] for group in groups]
    assert all(each == sorted(each) for each in numbers)
    assert sum(len(each) * group.count for each, group in zip(numbers, groups, strict=True)) == len(model.steps)
    assert sum("exploded" in text for text in texts(planetary())) == len(groups) > 1


def test_an_exploded_part_stands_back_along_its_way_and_clear_of_the_rest():
    copies = copies_of("belt-drive")
    home = {copy.name: copy for copy in copies}
    for group in groups_of(load("belt-drive").modelled.steps, copies):
        apart = {copy.name: copy for copy in taken_apart(group, copies)[0]}
        for _, step in group.steps:
            moving, fixed = (
                apart[name].frame[:3, 3] - home[name].frame[:3, 3] for name in (step.parts[0], step.onto[0])
            )
            assert (moving - fixed) @ step.direction < 0
            first = apart[step.parts[0]]
            for other in (apart[name] for name in step.onto):
                assert (
                    first.form.solid.transform(first.frame[:3]) ^ other.form.solid.transform(other.frame[:3])
                ).is_empty()


def test_a_section_leaves_shafts_whole():
    copies = copies_of("belt-drive")
    plane = sections_along(copies)[0]
    names = list(dict.fromkeys(copy.part.name for copy in copies))
    cut = {names[each.pattern] for each in scene_of(copies, plane.view, plane.depth).picture.cuts}
    assert {"driver-pulley", "driven-pulley", "base-plate", "top-plate"} <= cut
    assert not {"shaft-1", "shaft-2"} & cut


def test_the_drive_is_cut_through_its_motor_and_through_a_nut():
    copies = copies_of("mold-adjust-285t")
    held = [
        {copy.part.name for copy in copies if copy.has_axis_in(plane.view[2, :3], plane.depth)}
        for plane in sections_along(copies)
    ]
    assert any({"gear-E", "gear-C", "gear-D", "gear-B"} <= each for each in held)
    assert any({"gear-A", "tie-bar", "guide-roller", "retainer"} <= each for each in held)
