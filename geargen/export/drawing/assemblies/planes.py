"""Where to look at an assembly from, and where to cut it so that it shows how it works."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from geargen.export.drawing.assemblies.scene import Copy
from geargen.export.drawing.needs import unit
from geargen.geometry.flats import axis_of
from geargen.geometry.frames import placed
from geargen.geometry.numeric import Array
from geargen.geometry.raster import looking
from geargen.model.assembly import Assembly

_MOST_SECTIONS = 4
# A section must show at least this much that no earlier one does: a made part counts 2, and a bought one 1.
_LEAST_NEWS = 3
# In an assembly of so few copies, each gets a whole section along its axis.
_FEW = 5
# A skew plane is harder to read, and what it shows counts only so much.
_SKEW = 0.65
# A view that is longer than this, over its height, lies on its side. A part that is so many times as long as most of
# the others in a section is broken off.
_LONG = 1.5
_BROKEN_OFF = 6
# A section is cropped if what it is for takes less than this share of it.
_SMALL_SHARE = 0.55


@dataclass(frozen=True, eq=False)
class Plane:
    """`view` takes the assembly to the eye's frame, in which the plane lies at `depth`. Only the `window` is shown."""

    view: Array
    depth: float
    window: Array | None = None


def turning_copies(assembly: Assembly, copies: Sequence[Copy]) -> list[Copy]:
    """Those that turn as the machine moves."""
    return [
        copy
        for copy in copies
        if not np.allclose(assembly.instance(copy.name).pose(0.0137)[:3, :3], copy.frame[:3, :3])
    ]


def front_view(copies: Sequence[Copy], turning: Sequence[Copy]) -> Array:
    """Along the axis that most parts turn about, from the side on which they lie."""
    axes = Counter(along[0] for copy in turning if (along := axis_of(copy.frame[:3, 2])))
    axis = max(axes, key=lambda each: (axes[each], each), default=2)
    corners = np.concatenate([copy.corners for copy in copies])
    largest = max(copies, key=lambda copy: copy.form.solid.volume())
    offset = np.mean([copy.corners.mean(axis=0) for copy in turning or copies], axis=0) - largest.corners.mean(axis=0)
    sizes = np.ptp(corners, axis=0)
    level, upright = {0: (2, 1), 1: (0, 2), 2: (0, 1)}[axis]
    sign = -1 if offset[axis] < -0.05 * sizes[axis] else 1
    return looking(sign * unit(axis), unit(level if sizes[upright] > _LONG * sizes[level] else upright))


def _axes(copies: Sequence[Copy]) -> list[tuple[Array, Array]]:
    """A point and the direction of each line that a made part, or else a bought one, is round about."""
    lines: dict[tuple[float, ...], tuple[Array, Array]] = {}
    for copy in sorted(copies, key=lambda copy: not copy.part.made):
        direction = copy.frame[:3, 2] * np.sign(copy.frame[np.abs(copy.frame[:3, 2]).argmax(), 2])
        point = copy.frame[:3, 3] - direction * (direction @ copy.frame[:3, 3])
        if copy.form.is_turned and (copy.part.made or len(lines) < 2):
            lines[tuple(np.r_[point, direction].round(3) + 0.0)] = point, direction
    return list(lines.values())


def _planes_along(copies: Sequence[Copy]) -> Iterator[tuple[Array, float, Array]]:
    """The normal, the offset and the direction of the axes of each plane through one axis or through two."""
    axes = _axes(copies)
    for point, direction in axes:
        for normal in (unit(axis) for axis in (0, 1, 2) if abs(direction[axis]) < 1e-9):
            yield normal, float(normal @ point), direction
    for (first, along), (second, other) in combinations(axes, 2):
        is_parallel = abs(along @ other) > 1 - 1e-9
        normal = np.cross(along, second - first if is_parallel else other)
        normal = normal / np.linalg.norm(normal)
        normal *= np.sign(normal[np.abs(normal).argmax()])
        if abs(normal @ (second - first)) < 1e-6:
            yield normal, float(normal @ first), along


def _window(copies: Sequence[Copy], shown: Sequence[Copy], view: Array, depth: float) -> Array | None:
    """Around one copy of each part that the section is for. None if that is most of the section."""

    def box(copy: Copy) -> Array:
        points = placed(view @ copy.frame, copy.form.mesh.points)
        return np.array([points.min(axis=0), points.max(axis=0)])

    # Of a part that the plane holds twice, the upper copy stands for both.
    chosen = {copy.part.name: box(copy) for copy in sorted(shown, key=lambda copy: round(box(copy)[:, 1].sum(), 1))}
    boxes = np.array(list(chosen.values()))[:, :, :2]
    sizes = np.ptp(boxes, axis=1).max(axis=1)
    kept = boxes[sizes <= _BROKEN_OFF * np.quantile(sizes, 0.7)]
    window = np.array([kept[:, 0].min(axis=0), kept[:, 1].max(axis=0)])
    window += np.outer([-1, 1], np.full(2, 0.06 * np.ptp(window, axis=0).max()))
    cut = np.concatenate([box(copy) for copy in copies if box(copy)[0, 2] < depth])[:, :2]
    whole = np.array([cut.min(axis=0), cut.max(axis=0)])
    is_small = np.ptp(window.clip(*whole), axis=0).prod() < _SMALL_SHARE * np.ptp(whole, axis=0).prod()
    return window if is_small else None


def sections_along(copies: Sequence[Copy]) -> list[Plane]:
    """Each holds the axes of as many parts as it can that no earlier one does. The axes lie level."""
    held = [
        (plane, [copy for copy in copies if copy.has_axis_in(plane[0], plane[1])]) for plane in _planes_along(copies)
    ]
    seen: set[str] = set()
    planes: list[Plane] = []
    is_small = len(copies) <= _FEW

    def news(shown: Sequence[Copy]) -> int:
        return sum({copy.part.name: 1 + copy.part.made for copy in shown if copy.part.name not in seen}.values())

    def merit(each: tuple[tuple[Array, float, Array], list[Copy]]) -> tuple[float, int, float]:
        (normal, offset, _), shown = each
        cut = {copy.part.name for copy in copies if np.ptp(np.sign(copy.corners @ normal - offset))} if is_small else ()
        return news(shown) * (1 if axis_of(normal) else _SKEW), len(cut), -round(abs(offset), 3)

    while held and len(planes) < _MOST_SECTIONS:
        (normal, offset, along), shown = max(held, key=merit)
        if news(shown) < (_LEAST_NEWS if planes and not is_small else 1):
            break
        # The eye looks towards the middle of the assembly, so that the most stays standing behind the cut.
        side = 1 if offset >= normal @ np.mean([copy.frame[:3, 3] for copy in copies], axis=0) - 1e-6 else -1
        up = np.cross(side * normal, along)
        view = looking(side * normal, up * np.sign(up[np.abs(up).argmax()]))
        new = [copy for copy in shown if copy.part.name not in seen]
        planes.append(Plane(view, side * offset, None if is_small else _window(copies, new, view, side * offset)))
        seen |= {copy.part.name for copy in shown}
    return planes


def section_across(copies: Sequence[Copy], turning: Sequence[Copy], front: Array) -> Plane | None:
    """Square to the front view, through the most teeth and links. None if the front view shows them anyway."""
    eye = front[2, :3]
    working = [
        copy
        for copy in turning
        if abs(eye @ copy.frame[:3, 2]) > 1 - 1e-9
        and (copy.part.is_swept or (copy.part.made and not copy.form.is_turned))
    ]
    axes = {tuple(np.cross(eye, copy.frame[:3, 3]).round(3) + 0.0) for copy in working}
    if len(axes) < 2 or len(turning) == len(copies):
        return None
    spans = []
    for copy in working:
        pitch = next((each.pitch for each in copy.form.conventions if each.pitch), None)
        heights = [pitch[0].imag, pitch[-1].imag] if pitch else copy.form.box[:, 2]
        spans.append(sorted(eye @ (copy.frame[:3, 3] + z * copy.frame[:3, 2]) for z in heights))
    middles = [sum(span) / 2 for span in spans]
    depth = max(
        middles,
        key=lambda middle: (
            len({copy.part.name for copy, span in zip(working, spans, strict=True) if span[0] < middle < span[1]}),
            middle,
        ),
    )
    return Plane(front, float(depth))
