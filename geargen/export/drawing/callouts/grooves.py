"""The enlarged views of ring grooves and undercuts."""

import numpy as np

from geargen.export.drawing.callouts.subject import Subject
from geargen.export.drawing.needs import Detail, Leader, Level, Need, Sight, Span, Witness, box_of, cylinder_box, unit
from geargen.export.drawing.paper.tokens import Label, Size, number
from geargen.geometry.numeric import Array
from geargen.model.dimension import Dimension
from geargen.model.features.turned import Groove, Undercut
from geargen.model.statement import Tie


def groove_needs(
    subject: Subject,
    name: str,
    floor: Dimension,
    mouth: float,
    walls: tuple[float, float],
    purpose: str,
    center: Array,
    axis: int = 2,
) -> list[Need]:
    """Of a groove from the diameter `mouth` to `floor`, in a shaft or in a bore. The wall that the ring bears on is placed."""
    width = Dimension(round(walls[1] - walls[0], 6)).fitted("H13")
    is_in_bore = floor.nominal > mouth
    middle = center + (sum(walls) / 2 - center[axis]) * unit(axis)
    title = f"groove Ø{number(floor.nominal)}"

    def inner(outward: Array) -> list[Need]:
        across = box_of(middle + outward * floor.nominal / 2, middle + outward * mouth / 2)
        ends = Witness(walls[0], across), Witness(walls[1], across)
        point = middle + outward * floor.nominal / 2
        label: Label = [[Size(title, floor, "Ø")], [purpose] if purpose else []]
        normals = np.array([-outward if is_in_bore else outward])
        return [
            Span(features=(), axis=axis, ends=ends, label=[[Size(f"{title}, width", width)]]),
            Leader(features=(), label=label, points=np.array([point]), normals=normals, is_seen=False),
        ]

    sight = Sight(across=axis, cut=tuple(center) if is_in_bore else None)
    detail = Detail(
        features=(name,),
        form=f"{floor} {mouth:g} {width}",
        axis=axis,
        center=middle,
        radius=(floor.nominal + mouth) / 4,
        reach=max(1.5 * width.nominal, abs(floor.nominal - mouth)),
        inner=inner,
        ties=(Tie(axis, *walls),),
        sight=sight,
    )
    bearing = [seat.level for seat in subject.specification.seats if seat.axis == axis]
    wall = next((wall for wall in walls if any(abs(wall - level) < 1e-4 for level in bearing)), walls[0])
    witness = Witness(wall, cylinder_box(axis, center, max(floor.nominal, mouth) / 2, wall, wall))
    return [detail, Level(features=(name,), axis=axis, witness=witness, sight=sight, is_local=True)]


def groove(groove: Groove, subject: Subject) -> list[Need]:
    walls = groove.low, groove.high
    return groove_needs(subject, groove.name, groove.diameter, groove.shaft, walls, groove.purpose, np.zeros(3))


def undercut(undercut: Undercut, subject: Subject) -> list[Need]:
    designation = f"DIN 509 - F {undercut.radius:g} x {undercut.depth:g}"
    along = undercut.direction * unit(2)
    (depth,) = undercut.dimensions.values()

    def inner(outward: Array) -> list[Need]:
        point = (
            undercut.shoulder * unit(2) + along * 0.4 * undercut.width + outward * (undercut.shaft / 2 - undercut.depth)
        )
        label: Label = [[designation], ["depth", Size(f"undercut {designation}, depth", depth)]]
        return [Leader(features=(), label=label, points=np.array([point]), normals=np.array([outward]), is_seen=False)]

    detail = Detail(
        features=(undercut.name,),
        form=designation,
        axis=2,
        center=undercut.shoulder * unit(2) + along * 0.3 * undercut.width,
        radius=undercut.shaft / 2 + 0.2 * undercut.width,
        reach=undercut.width,
        inner=inner,
        sight=Sight(across=2),
    )
    return [detail]
