"""The sheets of an assembly."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from geargen.export.drawing.annotated import Annotated
from geargen.export.drawing.assemblies import lists
from geargen.export.drawing.assemblies.exploded import groups_of, oblique_view, taken_apart
from geargen.export.drawing.assemblies.planes import Plane, front_view, section_across, sections_along, turning_copies
from geargen.export.drawing.assemblies.scene import Copy, Scene, scene_of
from geargen.export.drawing.letters import letters
from geargen.export.drawing.needs import Span, Witness, box_of
from geargen.export.drawing.paper.leaders import Tip, place_balloon, place_leader
from geargen.export.drawing.paper.marks import Box, Mark
from geargen.export.drawing.paper.room import BODY
from geargen.export.drawing.paper.sheets import (
    TITLE_WIDTH,
    Item,
    Page,
    Title,
    packed,
    pages_of,
    scale_text,
    scale_within,
)
from geargen.export.drawing.paper.tables import Table, notes_block, table_blocks, without_empty_columns
from geargen.export.drawing.paper.tokens import Size, number
from geargen.export.drawing.parts.projection import beside
from geargen.geometry.flats import axis_of
from geargen.geometry.frames import placed
from geargen.geometry.numeric import Array
from geargen.geometry.raster import looking
from geargen.model.assembly import Assembly
from geargen.model.dimension import Dimension
from geargen.model.joints import BevelMesh, CylindricalFit, ThreadPair, ToothContact, ToothedGuide
from geargen.model.rows import joint_rows
from geargen.model.tolerancing.uses import frame_of

# In mm of paper: the most room for the two outside views, for a section and for an exploded view. An assembly of
# `_MANY` different parts or more gets all of it, and a smaller one less.
_OUTSIDE = 560 + 330j
_SECTION = 560 + 400j
_EXPLODED = 620 + 440j
_MANY = 30
_LEAST_SHARE = 0.36
_TALLEST_TABLE = 240.0
# In mm: how far the many small curves of an assembly may be thinned out.
_STRAY = 0.02


@dataclass(frozen=True)
class AssemblyDrawing:
    """`ballooned` are the names of the parts that have a balloon on some view."""

    pages: Sequence[Page]
    ballooned: frozenset[str]


def _tables(*tables: Table) -> list[Item]:
    filled = (without_empty_columns(table) for table in tables if table.rows)
    return [Item([block], "tables") for table in filled for block in table_blocks(table, None, _TALLEST_TABLE)]


def _room(most: complex, parts: int) -> complex:
    return most * float(np.clip((parts / _MANY) ** 0.5, _LEAST_SHARE, 1))


class _Layout:
    def __init__(self, assembly: Assembly, is_first_angle: bool) -> None:
        self.assembly = assembly
        self.is_first_angle = is_first_angle
        self.copies = [Copy(each.name, each.part, each.frame) for each in assembly.instances]
        self.items = lists.items_of(assembly)
        self.mountings = lists.mountings(assembly)
        self.ballooned: set[str] = set()
        self.letters = letters()
        turning = turning_copies(assembly, self.copies)
        self.front = front_view(self.copies, turning)
        across = section_across(self.copies, turning, self.front)
        self.planes = [*sections_along(self.copies), *([across] if across else [])]
        side = looking(self.front[0, :3], self.front[1, :3])
        self.outside = [scene_of(self.copies, view) for view in (self.front, side)]
        first, second = (scene.picture.box.size for scene in self.outside)
        self.scale = scale_within(complex(first.real + second.real, first.imag), _room(_OUTSIDE, len(self.items)))
        self._marks: list[tuple[Plane, str]] = []
        self._fits_shown: set[tuple[str, ...]] = set()

    def _annotated(self, scene: Scene, scale: float) -> Annotated:
        """Many parts that lie close would run together in thick lines."""
        sheet = Annotated(scene.picture, scale, None, _STRAY, "fine outline" if len(self.copies) > _MANY else "outline")
        for outline in scene.outlines:
            if len(outline) > 3:
                sheet.room.claim_area([outline * scale], BODY)
        return sheet

    def _balloons(self, sheet: Annotated, scene: Scene, names: Sequence[str]) -> None:
        """Those nearest the edge of the view first, so that they do not cut off the others' way out."""
        box = scene.picture.box

        def depth(name: str) -> float:
            spots = scene.spots[name]
            return float(min(min(each.real.min(), each.imag.min()) for each in (spots - box.low, box.high - spots)))

        for name in sorted((name for name in names if name in scene.spots), key=depth):
            if place_balloon(
                sheet.room, [Tip(complex(spot) * sheet.scale) for spot in scene.spots[name]], str(self.items[name])
            ):
                self.ballooned.add(name)

    def _fits(self, sheet: Annotated, plane: Plane) -> None:
        """Each fit whose axis lies in the plane, once."""
        assembly = self.assembly
        tips: dict[tuple[str, ...], list[Tip]] = defaultdict(list)
        for joint, row in zip(assembly.joints, joint_rows(assembly), strict=True):
            # The two sides of a guide differ in their nominal sizes, so one diameter would misstate the other.
            if not isinstance(joint, CylindricalFit) or not row["fit"] or joint.purpose == "guide":
                continue
            features = assembly.round_features(joint)
            frames = [
                plane.view @ assembly.instance(name).frame @ frame_of(each)
                for name, each in zip(row["parts"], features, strict=True)
            ]
            shaft = frames[1]
            if abs(shaft[2, 2]) > 1e-6 or abs(shaft[2, 3] - plane.depth) > 1e-3:
                continue
            along = complex(*shaft[:2, 2])
            spans = [
                sorted((complex(*placed(frame, np.array([0, 0, z]))[:2]) / along).real for z in (each.low, each.high))
                for frame, each in zip(frames, features, strict=True)
            ]
            low = max(span[0] for span in spans)
            high = min(span[1] for span in spans)
            level = (complex(*shaft[:2, 3]) / along).imag
            key = (
                f"Ø{number(row['diameter'])} {row['fit']}",
                *(assembly.instance(name).part.name for name in row["parts"]),
            )
            for share, side in ((share, side) for share in (0.5, 0.25, 0.75) for side in (1, -1)):
                at = complex(low + share * (high - low), level + side * row["diameter"] / 2) * along
                if sheet.picture.box.meets(Box(at, at)):
                    tips[key].append(Tip(at * sheet.scale, side * 1j * along))
        for key in (key for key in tips if key not in self._fits_shown):
            if place_leader(sheet.room, tips[key][:12], [[key[0]]], None):
                self._fits_shown.add(key)

    def sections(self) -> Iterator[Item]:
        """A screw is drawn over its nut, and of two gears one over the other."""
        covered = defaultdict(list)
        for joint in self.assembly.joints:
            if isinstance(joint, ThreadPair):
                covered[joint.first.instance].append(joint.second.instance)
            elif isinstance(joint, ToothContact):
                covered[joint.second.instance].append(joint.first.instance)
        for plane in self.planes:
            scene = scene_of(self._within(plane), plane.view, plane.depth, covered=covered)
            scene = scene if plane.window is None else scene.cropped(shapely.box(*plane.window.ravel()))
            cut = {
                copy.part.name
                for copy in self.copies
                if np.ptp(np.sign(placed(plane.view, copy.corners)[:, 2] - plane.depth))
            }
            names = [name for name in self.items if name in cut and name in scene.spots]
            scale = scale_within(scene.picture.box.size, _room(_SECTION, len(names)))
            sheet = self._annotated(scene, scale)
            if plane.window is not None:
                sheet.room.claim_area([scene.picture.box.corners * scale], BODY)
            self._fits(sheet, plane)
            self._balloons(sheet, scene, names)
            letter = next(self.letters)
            sheet.caption(f"{letter}-{letter} ({scale_text(scale)})")
            self._marks.append((plane, letter))
            yield Item([sheet.block])

    def _within(self, plane: Plane) -> list[Copy]:
        """Those that reach into its window."""
        if plane.window is None:
            return self.copies
        boxes = (box_of(placed(plane.view, copy.corners))[:, :2] for copy in self.copies)
        return [
            copy
            for copy, box in zip(self.copies, boxes, strict=True)
            if (box[0] < plane.window[1]).all() and (box[1] > plane.window[0]).all()
        ]

    def _spans(self, view: Array, axes: Sequence[int]) -> list[Span]:
        """The overall sizes along `axes`, and the spacing of the mounting holes and bars that the view looks along."""
        points = np.concatenate([placed(copy.frame, copy.form.hull) for copy in self.copies])
        patterns = [(each.centers, each.direction) for each in self.mountings if lists.is_a_rectangle(each.centers)]
        bars = [self.assembly.instance(name) for name in self.assembly.frame]
        patterns += [(np.array([each.frame[:3, 3] for each in bars]), bars[0].frame[:3, 2])] if len(bars) > 1 else []
        wanted = [(points, axis, 1) for axis in axes]
        wanted += [
            (centers, axis, 3)
            for centers, along in patterns
            if abs(along @ view[2, :3]) > 1 - 1e-9
            for axis in range(3)
        ]
        spans = {}
        for among, axis, decimals in wanted:
            low, high = box_of(among)[:, axis]
            if abs(view[2, axis]) < 0.5 and high - low > 1e-3:
                first, second = (
                    Witness(level, box_of(among[np.abs(among[:, axis] - level) < 1e-3])) for level in (low, high)
                )
                size = Size("", Dimension(round(high - low, decimals)), is_auxiliary=True)
                spans[axis, round(low, 3), round(high, 3)] = Span(
                    features=(), axis=axis, ends=(first, second), label=[[size]]
                )
        return list(spans.values())

    def outside_views(self) -> Item:
        """With the balloons that no section has, and the ends of each cutting plane."""
        depth = (axis_of(self.front[2, :3]) or (2, 1))[0]
        sheets = [self._annotated(scene, self.scale) for scene in self.outside]
        for sheet, scene, axes in zip(
            sheets, self.outside, ([axis for axis in range(3) if axis != depth], [depth]), strict=True
        ):
            sheet.spans([(span, 0) for span in self._spans(scene.picture.frame, axes)])
            self._balloons(sheet, scene, [name for name in self.items if name not in self.ballooned])
        for plane, letter in self._marks:
            normal = plane.view[2, :3]
            sheet = min(sheets, key=lambda each: round(float(abs(each.picture.frame[2, :3] @ normal)), 6))
            looks = -complex(*(sheet.picture.frame[:2, :3] @ normal))
            sheet.cutting_plane(complex(sheet.picture.flat(normal * plane.depth)), looks / abs(looks), letter)
        front = sheets[0].block
        return Item([front, beside(sheets[1].block, [front], -1 if self.is_first_angle else 1)])

    def exploded(self) -> Iterator[list[Item]]:
        """Each view with its steps."""
        groups = groups_of(self.assembly.steps, self.copies) if self.assembly.steps else []
        for count, group in enumerate(groups, 1):
            copies, trails = taken_apart(group, self.copies)
            names = {
                self.assembly.instance(name).part.name
                for _, step in group.steps
                for name in (step.parts[0], step.onto[0])
            }
            scene = scene_of(copies, oblique_view(group, 1), trails=trails)
            if names - self.ballooned - set(scene.spots):
                other = scene_of(copies, oblique_view(group, -1), trails=trails)
                scene = max(scene, other, key=lambda each: len((names - self.ballooned) & set(each.spots)))
            scale = scale_within(scene.picture.box.size, _room(_EXPLODED, len(group.steps) // 2))
            sheet = self._annotated(scene, scale)
            self._balloons(sheet, scene, [name for name in self.items if name in names or name not in self.ballooned])
            title = (
                "Final assembly"
                if count == len(groups)
                else f"Group {count}, made {group.count} times"
                if group.count > 1
                else f"Group {count}"
            )
            sheet.caption(f"{title}, exploded ({scale_text(scale)})")
            steps = _tables(lists.steps_table(self.assembly, group, f"{title}: steps"))
            view = sheet.block
            # A short list of steps stays beside its view.
            (table,) = steps[0].blocks
            if len(steps) == 1 and view.box.size.real < _EXPLODED.real / 2:
                corner = view.box.high + 8 - complex(table.box.low.real, table.box.high.imag)
                yield [Item([view, table.moved(corner)])]
            else:
                yield [Item([view]), *steps]


def _notes(assembly: Assembly) -> Item:
    notes = ["Sizes in mm. Those in brackets follow from the parts, and are for information."]
    if any(not part.made for part in assembly.parts):
        notes.append("Bought parts are drawn as their envelopes.")
    if any(isinstance(joint, ToothContact) and not isinstance(joint, ToothedGuide) for joint in assembly.joints):
        notes.append(
            "Each backlash holds at the distance beside it. Play in bearings and fits is not counted, so measure "
            "the backlash at four places around each gear, and turn every mesh once round by hand."
        )
    if any(isinstance(joint, BevelMesh) for joint in assembly.joints):
        notes.append(
            "The lengths around a bevel gear do not hold its mounting distance by themselves. Measure it, and face "
            "the gear's back or shim it."
        )
    if unnamed := [part.name for part in assembly.parts if not part.made and not part.standard]:
        notes.append(
            f"The design names no make for {' and '.join(unnamed)}. Order by the sizes and ratings in the report."
        )
    return Item([notes_block(notes, None, TITLE_WIDTH - 45)], "notes")


def _sheets(groups: Sequence[Sequence[Item]]) -> list[tuple[str, list[Mark]]]:
    """Groups that follow each other share a sheet while that is no larger than A2, or than one of them needs anyway."""
    sheets: list[tuple[str, list[Mark]]] = []
    held: list[Item] = []
    for group in groups:
        alone = packed(group, "A1") or []
        if held and len(alone) == 1:
            together = packed([*held, *group], min("A2", sheets[-1][0], alone[0][0]), one_sheet=True)
            if together:
                sheets[-1:] = together
                held += group
                continue
        sheets += alone
        held = list(group) if len(alone) == 1 else []
    return sheets


def assembly_drawing(assembly: Assembly, bill: Sequence[Mapping[str, Any]], title: Title) -> AssemblyDrawing:
    """The outside with the parts list, the sections with the fits, and the exploded views with the steps."""
    layout = _Layout(assembly, title.is_first_angle)
    sections = [*layout.sections(), *_tables(lists.fits_table(assembly), lists.meshes_table(assembly))]
    first = [layout.outside_views(), *_tables(*lists.parts_lists(bill, title.number))]
    first += [
        *_tables(lists.mountings_table(assembly, layout.mountings), lists.torques_table(assembly)),
        _notes(assembly),
    ]
    groups = [group for group in (first, sections) if group]
    exploded = list(layout.exploded())
    sheets = _sheets(groups + exploded) if len(exploded) <= 1 else _sheets(groups) + _sheets(exploded)
    pages = pages_of(sheets, replace(title, scale=scale_text(layout.scale)), later_scale="as noted")
    return AssemblyDrawing(pages, frozenset(layout.ballooned))
