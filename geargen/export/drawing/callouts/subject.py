"""The part that is being drawn, and the needs that many types of feature share."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from geargen.export.drawing.callouts.stacks import Stack, stacks_of
from geargen.export.drawing.needs import (
    Diameter,
    Leader,
    Level,
    Need,
    Sight,
    Witness,
    around,
    box_of,
    cylinder_box,
    unit,
)
from geargen.export.drawing.paper.tokens import Label, Row, demand_rows, number
from geargen.geometry.flats import AXIS_NAMES, SAME_LEVEL, Flat, areas_of, flats_at
from geargen.geometry.frames import boxes_meet
from geargen.geometry.numeric import Array
from geargen.model.conventional import Form, form_of
from geargen.model.features.turned import Groove, Undercut
from geargen.model.part import Part
from geargen.model.tolerancing.demands import Specification
from geargen.model.tolerancing.rules import area_of

# So many places on a face are offered to its leader.
_MOST_TIPS = 16


@dataclass(frozen=True)
class Subject:
    """`prefix` begins the drawing numbers of its assembly."""

    part: Part
    specification: Specification
    prefix: str = ""

    @cached_property
    def form(self) -> Form:
        return form_of(self.part)

    @cached_property
    def stacks(self) -> list[Stack]:
        """Its holes."""
        return stacks_of(self.form)

    @cached_property
    def front(self) -> tuple[int, int]:
        """The axis and the side from which most is seen of a part that is not turned: where its holes open."""
        counts = {(2, 1): 0.6, (2, -1): 0.0}
        for stack in self.stacks:
            for side in stack.sides:
                counts[stack.axis, side] = counts.get((stack.axis, side), 0.0) + (1 if stack.axis == 2 else 0.2)
        return max(counts, key=lambda view: counts[view])

    def place_of(self, axis: int, level: float) -> str:
        """In words, for the inspection sheet: along a turned part from its first end, and on any other from the datums."""
        start = self.form.box[0, axis] if self.form.is_turned else self.specification.origin[axis]
        return f"{AXIS_NAMES[axis]} = {number(level - start)}"

    def name_of(self, flat: Flat) -> str:
        return f"face at {self.place_of(flat.axis, flat.level)}"

    def face_at(self, axis: int, level: float, box: Array, facing: int = 0) -> Witness | None:
        """The flat face at a level, as far as it lies in `box`. None if the part has none there that looks that way."""
        flats = [flat for flat in flats_at(self.form.flats, axis, level) if facing in (0, flat.facing)]
        corners = np.concatenate([np.zeros((0, 3, 3)), *(self.form.flats[flat] for flat in flats)])
        inner = box + np.outer([1, -1], 1 - unit(axis)) * 1e-3
        corners = corners[boxes_meet(np.stack([corners.min(axis=1), corners.max(axis=1)], axis=1), inner, SAME_LEVEL)]
        if not len(corners):
            return None
        middles = corners.mean(axis=1)
        is_within = boxes_meet(np.stack([middles, middles], axis=1), box, SAME_LEVEL)
        inside = middles[(areas_of(corners) * (is_within + 1e-6)).argmax()]
        return Witness(level, np.clip(box_of(corners), *box), is_edge=True, inside=tuple(inside.round(1)))

    def faces(self, name: str, axis: int, levels: Iterable[float], box: Array | None = None) -> list[Need]:
        """A level for each of them at which a feature has a face."""
        found = (self.face_at(axis, level, self.form.box if box is None else box) for level in levels)
        return [Level(features=(name,), axis=axis, witness=each, sight=Sight(across=axis)) for each in found if each]

    def face_leader(self, flat: Flat, label: Label) -> Leader:
        """To a flat face, in a view that sees it edge-on."""
        corners = self.form.flats[flat]
        rim = 0.0
        if self.form.is_turned and flat.axis == 2:
            radii = np.hypot(corners[..., 0], corners[..., 1])
            rim = float(radii.max())
            # A whole disc has corners only on its rim.
            inner = 0.0 if area_of(self.form, flat) > 0.99 * np.pi * rim**2 else radii.min()
            points = np.concatenate([(inner + share * (rim - inner)) * around(2) for share in (0.5, 0.8, 0.25)])
            points += flat.level * unit(2)
        else:
            points = corners[np.argsort(-areas_of(corners), kind="stable")[:_MOST_TIPS]].mean(axis=1)
        normals = np.tile(flat.facing * unit(flat.axis), (len(points), 1))
        return Leader(
            features=(),
            label=label,
            points=points,
            normals=normals,
            sight=Sight(across=flat.axis),
            is_on_profile=bool(rim),
            rim=rim,
        )

    def _is_plain_at(self, z: float) -> bool:
        """No groove or undercut lies there, which a leader might seem to mean."""
        for feature in self.part.features:
            if isinstance(feature, Groove) and abs(2 * z - feature.low - feature.high) < 3 * (
                feature.high - feature.low
            ):
                return False
            if isinstance(feature, Undercut) and 0 <= (z - feature.shoulder) * feature.direction < 1.3 * feature.width:
                return False
        return True

    def cylinder(
        self,
        name: str,
        size: Row,
        radius: float,
        span: tuple[float, float],
        *,
        is_hole: bool,
        center: Array | None = None,
        axis: int = 2,
    ) -> list[Need]:
        """A diameter with its datum, and a leader for its tolerance. A finish goes with the tolerance if there is one."""
        middle = np.zeros(3) if center is None else center
        demand = self.specification.of(name)
        rows = demand_rows(name, demand, with_datum=False)
        sight = Sight(across=axis, cut=tuple(middle) if is_hole else None)
        box = cylinder_box(axis, middle, radius, *span)
        # A tolerance on an axis belongs to the dimension of its size, and one on a surface has a leader.
        has_leader = bool(demand.tolerance and not demand.tolerance.is_round)
        label = [size] if has_leader else [[*size, *(token for row in rows for token in row)]]
        is_edge = not (is_hole or self.form.is_turned)
        needs: list[Need] = [
            Diameter(
                features=(name,), label=label, axis=axis, box=box, datum=demand.datum, sight=sight, is_edge=is_edge
            )
        ]
        if has_leader:
            heights = [span[0] + share * (span[1] - span[0]) for share in (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.1, 0.9)]
            heights = [height for height in heights if self._is_plain_at(height)] or heights
            on_axis = [middle + (height - middle[axis]) * unit(axis) for height in heights]
            points = np.concatenate([point + radius * around(axis) for point in on_axis])
            normals = np.tile(-around(axis) if is_hole else around(axis), (len(heights), 1))
            needs.append(Leader(features=(name,), label=rows, points=points, normals=normals, sight=sight))
        return needs
