"""The sheet of a part, and the sheet of an assembly."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from textwrap import wrap
from typing import Any

import numpy as np

from geargen.export.drawing.callouts import Callout, Diameter, callouts_of
from geargen.export.drawing.paper import COLUMN, HEIGHT, MARGIN, ROW, Paper, standard_scale
from geargen.geometry.frames import placed
from geargen.geometry.numeric import Array
from geargen.geometry.raster import OBLIQUE, Raster, looking, visible_lines
from geargen.geometry.triangles import Triangles
from geargen.model.built import Built
from geargen.model.part import Part

# A part lies with its axis level and +X up.
_FRONT = looking((0, 1, 0), (1, 0, 0))
_END = looking((0, 0, 1), (1, 0, 0))
_TOP = looking((1, 0, 0), (0, -1, 0))
_STEP = 7.0
_SPACE = 14.0
_ROOM = np.array([COLUMN - MARGIN - 16, HEIGHT - 2 * MARGIN - 16])


@dataclass(frozen=True)
class _View:
    """`corner` is where the lower left of the whole model's view goes on the paper."""

    paper: Paper
    whole: Triangles
    frame: Array
    corner: Array

    @property
    def extent(self) -> Array:
        return self.whole.moved(self.frame).box[:, :2]

    @property
    def far_corner(self) -> Array:
        return self.flat(self.extent[1])

    def flat(self, points: Array) -> Array:
        return np.asarray(self.corner + (points - self.extent[0]) * self.paper.scale)

    def at(self, x: float, y: float, z: float) -> Array:
        return self.flat(placed(self.frame, np.array([x, y, z]))[:2])

    def draw(self, mesh: Triangles | None = None) -> Raster:
        seen = (mesh or self.whole).moved(self.frame)
        low = self.extent[0]
        raster = Raster.of(seen, 1500)
        for chain in visible_lines(seen, raster):
            self.paper.line(self.corner + (chain - low) * self.paper.scale, "outline")
        return raster

    def centre_line(self, upright: bool = False) -> None:
        axis = int(upright)
        ends = np.tile(self.at(0, 0, 0), (2, 1))
        ends[:, axis] = self.corner[axis] - 3, self.far_corner[axis] + 3
        self.paper.line(ends, "centre")


def _section(view: _View) -> None:
    solid = view.whole.manifold()
    half = solid.trim_by_plane((0, -1, 0), 0).to_mesh64()
    view.draw(Triangles(half.vert_properties[:, :3], half.tri_verts.astype(int)) if len(half.tri_verts) else None)
    if loops := solid.transform(_FRONT[:3]).slice(1e-4).to_polygons():
        view.paper.hatch([view.flat(loop) for loop in loops])
    view.centre_line()


def _spans(pairs: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
    """Shortest first. The longest always stays, and a span that would close a chain of dimensions is left out."""
    spans = sorted(
        {(round(a, 5), round(b, 5)) for a, b in pairs if b - a > 1e-6}, key=lambda span: (span[1] - span[0], span)
    )
    # For each level, all the levels that it is already tied to.
    tied = {level: {level} for span in spans for level in span}
    kept = []
    for a, b in spans[-1:] + spans[:-1]:
        if b not in tied[a]:
            kept.append((a, b))
            tied |= dict.fromkeys(tied[a] | tied[b], tied[a] | tied[b])
    return [span for span in spans if span in kept]


@dataclass(frozen=True)
class _Diameters:
    """Those to stack left of the section, those to stack right of it, and those drawn in place, as on a shaft."""

    left: list[Diameter]
    right: list[Diameter]
    in_place: list[Diameter]

    @classmethod
    def of(cls, callout: Callout, low: float, high: float) -> "_Diameters":
        """`low` and `high` are the part's ends."""
        ordered = sorted(set(callout.diameters), key=lambda each: (each.size.nominal, each.z))
        is_long = high - low > max((each.size.nominal for each in ordered), default=0)
        in_place = [each for each in ordered if is_long and min(each.z - low, high - each.z) > 0.02 * (high - low)]
        stacked = [each for each in ordered if each not in in_place]
        left = [each for each in stacked if 2 * each.z < low + high]
        return cls(left, [each for each in stacked if each not in left], sorted(in_place, key=lambda each: each.z))


def _dimension(front: _View, end: _View, top: _View, callout: Callout, diameters: _Diameters) -> None:
    paper = front.paper
    for stack, edge, outward in ((diameters.left, front.corner[0], -1), (diameters.right, front.far_corner[0] + 3, 1)):
        for index, each in enumerate(stack, 1):
            ends = (front.at(side * each.size.nominal / 2, 0, each.z) for side in (-1, 1))
            paper.dimension(next(ends), next(ends), edge + outward * index * _STEP, True, "Ø", each.size.fit)
    last = 0.0
    for each in diameters.in_place:
        last = max(top.at(0, 0, each.z)[0], last + 5.5)
        ends = (top.at(0, side * each.size.nominal / 2, each.z) for side in (1, -1))
        paper.dimension(next(ends), next(ends), last, True, "Ø", each.size.fit)
    for index, pair in enumerate(_spans(callout.lengths), 1):
        a, b = ((front.at(0, 0, z)[0], front.corner[1]) for z in pair)
        paper.dimension(a, b, front.corner[1] - 2 - index * _STEP, False)
    for index, pair in enumerate(_spans(callout.widths), 1):
        a, b = ((end.far_corner[0], end.at(x, 0, 0)[1]) for x in pair)
        paper.dimension(a, b, end.far_corner[0] + 3 + index * _STEP, True)
    for index, pair in enumerate(_spans(callout.heights), 1):
        a, b = ((end.at(0, y, 0)[0], end.corner[1]) for y in pair[::-1])
        paper.dimension(a, b, end.corner[1] - 2 - index * _STEP, False)


def part_sheet(built: Built, part: Part, first_angle: bool) -> Paper:
    """A section along the axis, with the end view beside it and the view from +X above (third angle) or below."""
    mesh = built.triangles(part)
    callout = callouts_of(part)
    callout = replace(callout, lengths=[*callout.lengths, tuple(mesh.box[:, 2])])
    x, y, z = np.ptp(mesh.box, axis=0)
    diameters = _Diameters.of(callout, *mesh.box[:, 2])
    left, right, beside = (
        _STEP * count + 6 for count in (len(diameters.left), len(diameters.right), len(_spans(callout.widths)))
    )
    under = _STEP * max(len(_spans(callout.lengths)), len(_spans(callout.heights))) + 4
    fixed = np.array([left + right + beside + _SPACE, under + 2 * _SPACE])
    paper = Paper(standard_scale(min((_ROOM - fixed) / (z + y, x + y))))
    x = x * paper.scale
    y = y * paper.scale
    z = z * paper.scale
    x0, y0 = MARGIN + 8 + (_ROOM - fixed - (z + y, x + y)) / 2
    front_at = np.array([x0 + left, y0 + under]) + first_angle * np.array([y + beside + _SPACE, y + _SPACE])
    end_at = np.array([x0 if first_angle else front_at[0] + z + right + _SPACE, front_at[1]])
    top_at = np.array([front_at[0], y0 if first_angle else front_at[1] + x + 1.5 * _SPACE])
    front, end, top = (_View(paper, mesh, *place) for place in ((_FRONT, front_at), (_END, end_at), (_TOP, top_at)))
    _section(front)
    paper.text("Section A-A", front_at[0] + z / 2, front_at[1] + x + 7, 3, centred=True)
    for view in (end, top):
        view.draw()
        view.centre_line()
    end.centre_line(upright=True)
    for level, outward in ((end.far_corner[1], 1), (end.corner[1], -1))[: 1 if callout.heights else 2]:
        cut = end.at(0, 0, 0)[0]
        at = level + 6 * outward
        paper.line(
            [
                (cut, level + 3 * outward),
                (cut, at),
                (cut + 6, at),
                (cut + 4, at + 0.7),
                (cut + 4, at - 0.7),
                (cut + 6, at),
            ],
            "outline",
        )
        paper.text("A", cut + 8, at, 3)
    _dimension(front, end, top, callout, diameters)
    mass = built.mass(part)
    floor = paper.title_block(part.name, built.name, part.material.name, mass, first_angle)
    level = paper.table(callout.table, (54, 46), HEIGHT - MARGIN) - 6
    lines = [line for note in callout.notes for line in wrap(note, 46, subsequent_indent="    ")]
    for index, line in enumerate(lines):
        pitch = min(4.6, (level - floor - 3) / len(lines))
        paper.text(line, COLUMN + 1.2 + 3 * line.startswith(" "), level - index * pitch, pitch * 0.54, 96)
    return paper


def _anchors(built: Built, view: _View, raster: Raster) -> list[tuple[Any, int]]:
    """A point on each part for its leader: where it shows, or its middle if it is hidden."""
    items = [built.assembly.parts.index(part) + 1 for _, part, _, _ in built.scene]
    shown = np.where(
        raster.face < 0, 0, np.repeat(items, [len(mesh.faces) for _, _, mesh, _ in built.scene])[raster.face]
    )[::3, ::3]
    anchors = []
    for item in sorted(set(items)):
        _, _, mesh, frame = built.scene[items.index(item)]
        pixels = 3 * np.argwhere(shown == item)[:, ::-1]
        point = placed(view.frame @ frame, mesh.box.mean(axis=0))[:2]
        if len(pixels):
            point = (
                pixels[np.linalg.norm(pixels - np.median(pixels, axis=0), axis=1).argmin()] / raster.scale
                + raster.origin[:2]
            )
        anchors.append((view.flat(point), item))
    return anchors


def assembly_sheet(built: Built, first_angle: bool) -> Paper:
    """An oblique view with a balloon for each part, beside the parts list."""
    whole = Triangles.joined([mesh.moved(frame) for _, _, mesh, frame in built.scene])
    size = np.ptp(whole.moved(OBLIQUE).box[:, :2], axis=0)
    paper = Paper(standard_scale(min((_ROOM - (44, 0)) / size)))
    view = _View(paper, whole, OBLIQUE, MARGIN + 8 + (_ROOM - size * paper.scale) / 2)
    anchors = sorted(_anchors(built, view, view.draw()), key=lambda anchor: anchor[0][0])
    half = len(anchors) // 2
    for column, x in ((anchors[:half], view.corner[0] - 14), (anchors[half:], view.far_corner[0] + 14)):
        reach = min(max(size[1] * paper.scale, 12 * len(column)), _ROOM[1]) / 2
        heights = HEIGHT / 2 + reach * (2 * (np.arange(len(column)) + 0.5) / max(len(column), 1) - 1)
        radius = min(4.0, 0.9 * reach / max(len(column), 1))
        for (point, item), y in zip(sorted(column, key=lambda anchor: anchor[0][1]), heights, strict=True):
            paper.line([point, (x, y) + radius * (point - (x, y)) / np.linalg.norm(point - (x, y))])
            paper.circle(point, 0.5, "outline")
            paper.circle((x, y), radius)
            paper.text(str(item), x, y, 0.75 * radius, centred=True)
    rows = [
        [str(row[column]) for column in ("item", "name", "quantity", "material")]
        for row in built.bill
        if row["quantity"]
    ]
    overall = " x ".join(f"{length:.0f}" for length in np.ptp(whole.box, axis=0))
    mass = sum(row["mass"] * row["quantity"] for row in built.bill)
    floor = paper.title_block(built.name, f"assembly, {overall}", "see the parts list", mass, first_angle)
    height = min(ROW, (HEIGHT - MARGIN - floor - 4) / (len(rows) + 1))
    paper.table([("Item", "Part", "Qty", "Material"), *rows], (11, 42, 10, 37), HEIGHT - MARGIN, height)
    return paper
