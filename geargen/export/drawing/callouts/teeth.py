"""What a drawing says of teeth and threads: the sizes of the blank, a table, and an enlarged profile."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from geargen.export.drawing.callouts import profiles
from geargen.export.drawing.callouts.subject import Subject
from geargen.export.drawing.callouts.tooth_tables import data_rows
from geargen.export.drawing.needs import (
    Diameter,
    Level,
    Listing,
    Need,
    Note,
    Sight,
    Span,
    Witness,
    box_of,
    cylinder_box,
    rim_leader,
)
from geargen.export.drawing.paper.tables import Table
from geargen.export.drawing.paper.tokens import Gauged, Row, Size, number
from geargen.model.conventional import full_thread
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.teeth import (
    BeltTeeth,
    BevelTeeth,
    InvoluteTeeth,
    PulleyTeeth,
    RackTeeth,
    Thread,
    WormWheelTeeth,
)
from geargen.model.features.turned import Keyway
from geargen.model.statement import Tie

_FROM_THE_SIDE = Sight(across=2)


def _listing(title: str, feature: Feature, subject: Subject, ties: tuple[Tie, ...] = ()) -> Listing:
    rows = data_rows(feature, subject.specification, subject.prefix)
    table = Table(title, [[name, value if isinstance(value, str) else [[value]]] for name, value in rows])
    return Listing(features=(feature.name,), table=table, ties=ties)


def _plain_diameter(name: str, diameter: float, span: tuple[float, float], *, is_hole: bool = False) -> Diameter:
    """One that no tolerance of its feature belongs to."""
    box = cylinder_box(2, np.zeros(3), diameter / 2, *span)
    sight = Sight(across=2, cut=(0.0, 0.0, 0.0) if is_hole else None)
    return Diameter(features=(name,), label=[[Size(name, Dimension(diameter), "Ø")]], axis=2, box=box, sight=sight)


def _height(name: str, z: float, radius: float) -> Level:
    """A place on the axis at which there is no flat face."""
    witness = Witness(z, cylinder_box(2, np.zeros(3), radius, z, z))
    return Level(features=(name,), axis=2, witness=witness, sight=_FROM_THE_SIDE, is_local=True)


def _ends(name: str, heights: tuple[float, ...], radius: float, subject: Subject) -> list[Need]:
    """Teeth that run into a shaft as wide as their tips end where there is no face."""
    return [need for z in heights for need in subject.faces(name, 2, [z]) or [_height(name, z, radius)]]


def involute_teeth(teeth: InvoluteTeeth, subject: Subject) -> list[Need]:
    tooth = teeth.tooth
    (tip,) = teeth.dimensions.values()
    span = teeth.low, teeth.high
    size = Size(teeth.circle_names[0], tip, "Ø")
    needs = subject.cylinder(teeth.name, [size], tip.nominal / 2, span, is_hole=tooth.is_hole)
    needs += _ends(teeth.name, span, tip.nominal / 2, subject)
    if teeth.gap:
        start = teeth.low + teeth.helix_width
        needs += subject.faces(teeth.name, 2, (start, start + teeth.gap))
        needs.append(
            _plain_diameter(teeth.name, teeth.groove_diameter, (start, start + teeth.gap), is_hole=tooth.is_hole)
        )
    if any(isinstance(each, Keyway) for each in subject.part.features):
        where = ", at the end towards -Z" if tooth.helix_angle else ""
        needs.append(Note(features=(teeth.name,), text=f"A tooth is centred on the keyway{where}."))
    return [
        *needs,
        _listing("Cavity data" if tooth.is_cavity and tooth.is_hole else "Gear data", teeth, subject),
        profiles.involute_profile(teeth),
    ]


def bevel_teeth(teeth: BevelTeeth, subject: Subject) -> list[Need]:
    """The mounting distance runs from the back face to the apex of the cones."""
    tooth = teeth.tooth
    tip, mounting = teeth.dimensions.values()
    crown = teeth.apex - float(tooth.on_back_cone(tooth.tip_angle)[1])
    back, toe = (
        teeth.apex - scale * float(tooth.on_back_cone(rim)[1])
        for scale, rim in zip((1, teeth.toe_scale), teeth.rims, strict=True)
    )
    size = Size("tip diameter", tip, "Ø")
    needs = subject.cylinder(teeth.name, [size], tip.nominal / 2, (crown, crown), is_hole=False)
    allowed = min((mate.limits.distance_tolerance for mate in subject.specification.mates), default=0.0)
    limited = replace(mounting, limits=(-allowed, allowed)) if allowed else mounting
    face = subject.face_at(2, 0.0, subject.form.box) or Witness(0.0, box_of((0, 0, 0)))
    ends = face, Witness(teeth.apex, box_of((0, 0, teeth.apex)))
    label = [[Size("mounting distance", limited)]]
    return [
        *needs,
        Span(
            features=(teeth.name,),
            axis=2,
            ends=ends,
            label=label,
            sight=_FROM_THE_SIDE,
            ties=(Tie(2, 0.0, teeth.apex),),
        ),
        replace(_height(teeth.name, crown, tip.nominal / 2), is_local=False),
        *subject.faces(teeth.name, 2, (back, toe)),
        _listing("Bevel gear data", teeth, subject),
        profiles.bevel_profile(teeth),
    ]


def _middle_plane(teeth: WormWheelTeeth, subject: Subject) -> list[Need]:
    """The worm's axis must lie in it as closely as at its distance, so it is measured from the face that locates."""
    middle = teeth.width / 2
    plane = _height(teeth.name, middle, float(teeth.wheel.tip_radius(0.0)))
    seat = subject.specification.origin[2]
    face = subject.face_at(2, seat, subject.form.box)
    allowed = min((mate.limits.distance_tolerance for mate in subject.specification.mates), default=0.0)
    if not face or not allowed:
        return [plane]
    label = [[Size("middle plane, from the face", Dimension(abs(middle - seat), limits=(-allowed, allowed)))]]
    ties = (Tie(2, seat, middle),)
    return [
        Span(features=(teeth.name,), axis=2, ends=(face, plane.witness), label=label, ties=ties, sight=_FROM_THE_SIDE)
    ]


def worm_wheel_teeth(teeth: WormWheelTeeth, subject: Subject) -> list[Need]:
    wheel = teeth.wheel
    (throat,) = teeth.dimensions.values()
    middle = teeth.width / 2
    size = Size("throat diameter", throat, "Ø")
    aside = min(wheel.throat_height, middle) / 2
    on_throat = complex(float(wheel.tip_radius(aside)), middle + aside)
    label = [[f"R{number(wheel.throat_radius)}, about the middle plane"]]
    return [
        *subject.cylinder(teeth.name, [size], throat.nominal / 2, (middle, middle), is_hole=False),
        _plain_diameter(teeth.name, 2 * float(wheel.tip_radius(middle)), (0.0, teeth.width)),
        rim_leader((teeth.name,), label, on_throat, complex(wheel.center_distance, middle) - on_throat),
        *subject.faces(teeth.name, 2, (0.0, teeth.width)),
        *_middle_plane(teeth, subject),
        _listing("Worm wheel data", teeth, subject),
        profiles.worm_wheel_profile(teeth),
    ]


def pulley_teeth(teeth: PulleyTeeth, subject: Subject) -> list[Need]:
    (tip,) = teeth.dimensions.values()
    span = teeth.low, teeth.high
    return [
        *subject.cylinder(teeth.name, [Size("tip diameter", tip, "Ø")], tip.nominal / 2, span, is_hole=False),
        *_ends(teeth.name, span, tip.nominal / 2, subject),
        _listing("Pulley data", teeth, subject),
        profiles.pulley_profile(teeth),
    ]


def rack_teeth(teeth: RackTeeth, subject: Subject) -> list[Need]:
    rack = teeth.rack
    box = subject.form.box
    faces = [need for axis in range(3) for need in subject.faces(teeth.name, axis, box[:, axis])]
    on_pitch_line = box_of((-rack.height, *box[0, 1:]), (-rack.height, *box[1, 1:]))
    pitch_line = Level(
        features=(teeth.name,), axis=0, witness=Witness(-rack.height, on_pitch_line), sight=Sight(along=2)
    )
    depth = Tie(0, box[0, 0], rack.dedendum - rack.height)
    return [*faces, pitch_line, _listing("Rack data", teeth, subject, (depth,)), profiles.rack_profile(teeth)]


def belt_teeth(belt: BeltTeeth, subject: Subject) -> list[Need]:
    return [*subject.faces(belt.name, 2, (0.0, belt.width)), _listing("Belt data", belt, subject)]


def _thread_ends(thread: Thread) -> list[Need]:
    """Its chamfers and its run-outs: where the limits of its radius change from one height to the next."""
    ridge = thread.ridge
    outward = -1 if thread.is_internal else 1
    needs: list[Need] = []
    for before, after in pairwise(thread.limits):
        length = after[0] - before[0]
        crests = [
            max(each[1], ridge.inner_radius) if thread.is_internal else min(each[2], ridge.outer_radius)
            for each in (before, after)
        ]
        middle = complex(sum(crests) / 2, before[0] + length / 2)
        rise = crests[1] - crests[0]
        if abs(rise) > 1e-6 and length > 1e-6:
            end = (max if thread.is_internal else min)(crests)
            text = (
                f"{number(length)} x 45°"
                if abs(abs(rise) - length) < 1e-6
                else f"chamfer {number(length)} long, to Ø{number(2 * end)}"
            )
            needs.append(rim_leader((thread.name,), [[text]], middle, outward * complex(length, -rise)))
        elif not thread.is_internal and max(before[1], after[1]) > ridge.inner_radius + 1e-6 and before[1] != after[1]:
            needs.append(rim_leader((thread.name,), [[f"run-out {number(length)} long"]], middle, 1))
    return needs


def thread(thread: Thread, subject: Subject) -> list[Need]:
    ridge = thread.ridge
    spans = [(thread.low, thread.high)] if thread.is_internal else full_thread(thread)
    radius = ridge.outer_radius
    size: Row = [Gauged("thread", f"{len(spans)}x {thread.designation}" if len(spans) > 1 else thread.designation)]
    if thread.worm_of:
        size = [Size("tip diameter", dict(thread.sizes)["major diameter"], "Ø")]
    needs = subject.cylinder(thread.name, size, radius, spans[0], is_hole=thread.is_internal)
    if thread.is_internal:
        # The hatching runs on to the crests, and only they are edges that a leader can point at.
        inner = subject.cylinder(thread.name, size, ridge.inner_radius, spans[0], is_hole=True)
        needs = [needs[0], *inner[1:]]
    needs += subject.faces(thread.name, 2, (thread.low, thread.high))
    for span in spans:
        # A threaded length is given whole, from wherever it starts.
        first, last = (need for need in _ends(thread.name, span, radius, subject) if isinstance(need, Level))
        needs += [first, last]
        if not (first.witness.is_edge and last.witness.is_edge):
            label = [[Size("threaded length", Dimension(span[1] - span[0]))]]
            ends = first.witness, last.witness
            needs.append(
                Span(
                    features=(thread.name,), axis=2, ends=ends, label=label, ties=(Tie(2, *span),), sight=_FROM_THE_SIDE
                )
            )
    title = "Worm data" if thread.worm_of else "Thread data"
    return [*needs, *_thread_ends(thread), _listing(title, thread, subject), profiles.thread_profile(thread)]
