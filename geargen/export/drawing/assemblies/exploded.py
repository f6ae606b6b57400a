"""An assembly taken apart against the order of its steps. A group that is put together beforehand has its own view."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from geargen.export.drawing.assemblies.scene import Copy, moved_copy
from geargen.geometry.frames import placed
from geargen.geometry.numeric import Array
from geargen.geometry.raster import looking
from geargen.model.fitting import AssemblyStep

# A group of fewer copies is taken apart where it stands.
_LEAST_GROUP = 6
# The air between two parts, over the size of a group of one step. It falls with the root of their number.
_AIR = 0.35


@dataclass(frozen=True)
class Group:
    """`steps` have their numbers in the whole assembly. It is made `count` times."""

    names: tuple[str, ...]
    steps: Sequence[tuple[int, AssemblyStep]]
    count: int = 1


def groups_of(steps: Sequence[AssemblyStep], copies: Sequence[Copy]) -> list[Group]:
    """In the order in which they are finished, and the whole assembly last. Groups that are alike count as one."""
    parts = {copy.name: copy.part.name for copy in copies}
    left = list(enumerate(steps, 1))
    found: dict[tuple[str, ...], Group] = {}
    for names in [*(step.parts for step in steps if len(step.parts) >= _LEAST_GROUP), tuple(parts)]:
        own = [(count, step) for count, step in left if {*step.parts, *step.onto} <= set(names)]
        left = [each for each in left if each not in own]
        kind = tuple(sorted(parts[name] for name in names))
        if own:
            known = found.get(kind)
            found[kind] = Group(known.names, known.steps, known.count + 1) if known else Group(names, own)
    return list(found.values())


def _spans(copies: Sequence[Copy], frame: Array) -> Array:
    """The box around each, in a frame."""
    corners = [placed(frame @ copy.frame, copy.form.hull[:: len(copy.form.hull) // 128 + 1]) for copy in copies]
    return np.array([(each.min(axis=0), each.max(axis=0)) for each in corners])


def taken_apart(group: Group, copies: Sequence[Copy]) -> tuple[list[Copy], Array]:
    """Each step's parts stand back along their way, clear of all that is there before them; and a line along each way."""
    standing = {copy.name: copy for copy in copies if copy.name in group.names}
    sizes = np.ptp(np.concatenate([copy.corners for copy in standing.values()]), axis=0)
    air = _AIR * float(sizes.mean()) / len(group.steps) ** 0.5
    ways: list[tuple[Copy, Array]] = []
    for _, step in group.steps:
        back = -np.array(step.direction)
        frame = looking(back, np.eye(3)[np.abs(back).argmin()])
        moving, fixed = (_spans([standing[name] for name in names], frame) for names in (step.parts, step.onto))
        is_in_line = (
            (moving[:, None, 0, :2] < fixed[None, :, 1, :2]) & (fixed[None, :, 0, :2] < moving[:, None, 1, :2])
        ).all(axis=2)
        behind = (fixed[None, :, 1, 2] - moving[:, None, 0, 2])[is_in_line]
        travel = back * (behind.max(initial=0.0) + air)
        ways.append((standing[step.parts[0]], travel))
        for name in step.parts:
            standing[name] = moved_copy(standing[name], travel)
    trails = []
    for copy, travel in ways:
        middle = standing[copy.name].corners.mean(axis=0)
        trails.append((middle, middle - travel))
    return list(standing.values()), np.array(trails)


def oblique_view(group: Group, hand: int) -> Array:
    """From beside the way along which most parts travel, and a little from where they come. `hand` is 1 or -1."""
    ways = np.array([step.direction for _, step in group.steps])
    axis = int(np.abs(ways).sum(axis=0).argmax())
    side, up = {0: (2, 1), 1: (0, 2), 2: (0, 1)}[axis]
    eye = np.zeros(3)
    eye[[axis, side, up]] = -0.5 if ways[:, axis].sum() > 0 else 0.5, 0.78 * hand, 0.38
    return looking(eye, np.eye(3)[up])
