"""An assembly's STEP file held to the model: which solid is which part, every joint, overlap, and the steps."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from geargen.geometry.frames import placed
from geargen.geometry.numeric import Array
from geargen.metrology.body import Body, Placed
from geargen.metrology.step_reader import Occurrence, each_solid
from geargen.model.assembly import Assembly, Instance
from geargen.model.joints import Joint
from geargen.model.sheet import Progress, Sheet
from geargen.model.soundness import listed
from geargen.model.tasks import UNAIDED, Tasks, from_the_last
from geargen.verify.examination import Examined, examine
from geargen.verify.joints.by_type import measure_joint
from geargen.verify.overlap import overlap_check
from geargen.verify.parts import SAME_FRAME, MeasuredPart, PartGauges, gauging, in_part_frame
from geargen.verify.steps import steps_check

# A solid without a known name is taken for a part only if the cube roots of their volumes agree to this share.
_LIKE_IN_SIZE = 0.1


def _by_name(assembly: Assembly, occurrences: Sequence[Occurrence]) -> dict[str, Occurrence]:
    counts = Counter(occurrence.name for occurrence in occurrences)
    wanted = {instance.name for instance in assembly.instances}
    return {each.name: each for each in occurrences if each.name in wanted and counts[each.name] == 1}


def _by_place(
    instances: Sequence[Instance], occurrences: Sequence[Occurrence], gauges: Mapping[str, PartGauges]
) -> dict[str, Occurrence]:
    """Other programs rename instances, or drop their names. Then each goes to the solid most like it in size and place."""
    if not (instances and occurrences):
        return {}
    from scipy.optimize import linear_sum_assignment

    found_middles = np.array([placed(each.placed.frame, each.placed.body.centroid) for each in occurrences])
    found_sizes = np.cbrt([abs(each.placed.body.volume) for each in occurrences])
    sizes = np.cbrt([instance.part.sized_volume.volume for instance in instances])
    costs = []
    for instance, size in zip(instances, sizes, strict=True):
        middle = placed(instance.frame, gauges[instance.part.name].nominal.middle)
        # A part's volume is known closely and its middle only roughly, so a size counts a hundredfold.
        costs.append(((found_middles - middle) ** 2).sum(axis=1) + (100 * (found_sizes - size)) ** 2)
    rows, columns = linear_sum_assignment(np.nan_to_num(costs))
    pairs = zip(rows, columns, strict=True)
    return {
        instances[row].name: occurrences[column]
        for row, column in pairs
        if abs(found_sizes[column] / sizes[row] - 1) < _LIKE_IN_SIZE
    }


def _joint_page(
    joint: Joint, instances: Mapping[str, tuple[MeasuredPart, Array]], chord: float, view: Sheet, path: str
) -> Sheet:
    page = view.blank()
    measure_joint(joint, instances, chord, page, path)
    return page


@dataclass(frozen=True)
class AssemblyProof:
    """`gauges` are by the names of the parts. `path` names the file in messages, and `chord` is the meshes' tolerance."""

    assembly: Assembly
    gauges: Mapping[str, PartGauges]
    path: str
    chord: float
    sheet: Sheet
    progress: Progress
    tasks: Tasks = UNAIDED

    def run(self, occurrences: Sequence[Occurrence]) -> list[MeasuredPart]:
        """Check the file's solids. Each different one is measured once, and given back."""
        matched = _by_name(self.assembly, occurrences)
        unnamed = [instance for instance in self.assembly.instances if instance.name not in matched]
        others = [solid for each in occurrences if each.name not in matched for solid in each_solid(each)]
        matched |= _by_place(unnamed, others, self.gauges)
        present = [each for each in self.assembly.instances if each.name in matched]
        solids = {
            each.name: in_part_frame(matched[each.name].placed, each.frame, self.gauges[each.part.name])
            for each in present
        }
        examined = self._examine(present, solids)
        for each in examined.values():
            self.sheet.take_over(each.page)
        of_instance = {each.name: examined[each.part.name, solids[each.name].body] for each in present}
        left_out = {name for name, each in of_instance.items() if each.is_wild}
        on_meshes = self._start_on_meshes({name: solid for name, solid in solids.items() if name not in left_out})
        instances = {name: (each.measured, solids[name].frame) for name, each in of_instance.items()}
        taken = {id(each) for each in matched.values()}
        self._check_places(instances, [each.name or "a solid" for each in others if id(each) not in taken])
        instances = {name: found for name, found in instances.items() if name not in left_out}
        for joint in self.assembly.joints:
            self.progress(f"measuring {joint.title}")
            own = {
                site.instance: instances[site.instance]
                for site in (joint.first, joint.second)
                if site.instance in instances
            }
            self.sheet.take_over(self.tasks.now(_joint_page, joint, own, self.chord, self.sheet.blank(), self.path))
        for stage, about, write in on_meshes:
            self.progress(stage)
            with gauging(about):
                write(self.sheet)
        return [each.measured for each in examined.values()]

    def _examine(self, present: Sequence[Instance], solids: Mapping[str, Placed]) -> dict[tuple[str, Body], Examined]:
        """Each different solid, by its part's name and its body. The second of one part bears its instance's name."""
        titles: dict[tuple[str, Body], str] = {}
        parts = {each.part.name: each.part for each in present}
        for each in present:
            is_second = any(known == each.part.name for known, _ in titles)
            titles.setdefault((each.part.name, solids[each.name].body), each.name if is_second else each.part.name)
        started = {}
        for name, body in sorted(titles, key=lambda solid: -solid[1].bulk):
            view = self.sheet.named(titles[name, body]).concerning(titles[name, body])
            started[name, body] = examine(parts[name], body, view, self.path, self.chord, self.tasks)
        examined = {}
        for solid, fetch in from_the_last(started):
            self.progress(f"measuring {titles[solid]}")
            examined[solid] = fetch()
        return {solid: examined[solid] for solid in titles}

    def _start_on_meshes(self, solids: Mapping[str, Placed]) -> list[tuple[str, Sheet, Callable[[Sheet], None]]]:
        """The checks that need only meshes can run beside the gauges. Gives each one's stage, subject and ending."""
        checks = [("looking for overlap", f"the overlap in {self.path}", overlap_check)]
        if self.assembly.steps:
            checks.append(("putting it together", f"the way in for each part of {self.path}", steps_check))
        started = []
        for stage, subject, start in checks:
            about = self.sheet.about(subject)
            with gauging(about):
                meshes = {name: (solid.body.triangles(self.chord), solid.frame) for name, solid in solids.items()}
                started.append((stage, about, start(self.assembly, meshes, self.chord, self.tasks)))
        return started

    def _check_places(self, instances: Mapping[str, tuple[MeasuredPart, Array]], extras: Sequence[str]) -> None:
        """The joints prove the design. This proves that the file has the design's parts, each where the design has it."""
        expected = self.assembly.instances
        missing = [each.name for each in expected if each.name not in instances]
        moved = [
            each.name
            for each in expected
            if each.name in instances and not np.allclose(instances[each.name][1], each.frame, rtol=0, atol=SAME_FRAME)
        ]
        faults = {"Missing": missing, "Out of place": moved, "Not of this design": extras}
        found = " ".join(f"{fault}: {listed(names)}." for fault, names in faults.items() if names)
        in_place = len(expected) - len(missing) - len(moved) - len(extras)
        self.sheet.concerning(*missing, *moved).near(
            "parts in their places", in_place, len(expected), 0, "", f"{self.path} is not as designed. {found}"
        )
