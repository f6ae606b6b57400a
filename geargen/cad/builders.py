"""One builder for each type of feature, and the solid of a part."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from geargen.cad.belts import build_belt_teeth, build_pulley_teeth
from geargen.cad.bevel import bevel_wall
from geargen.cad.chains import build_chain_links, build_sprocket_teeth
from geargen.cad.cycloid_drives import build_cycloid_lobes
from geargen.cad.lathe import lathe
from geargen.cad.spiral_bevel import build_spiral_bevel_teeth
from geargen.cad.sweep import sweep
from geargen.cad.thread import build_thread
from geargen.cad.workpiece import Workpiece
from geargen.cad.worm_wheel import wheel_wall
from geargen.geometry.outline import Arc
from geargen.model.features.base import Feature
from geargen.model.features.belts import BeltTeeth, PulleyTeeth
from geargen.model.features.cast import CoredPocket
from geargen.model.features.chains import ChainLinks, SprocketTeeth
from geargen.model.features.cycloid_drives import CycloidLobes, Eccentric
from geargen.model.features.plain import Boss, HolePattern, Plate, Pocket, Recess, Revolution, TappedHoles
from geargen.model.features.racks import RackTeeth
from geargen.model.features.teeth import (
    BevelTeeth,
    CycloidalTeeth,
    InvoluteTeeth,
    SectorTeeth,
    SpiralBevelTeeth,
    SplineTeeth,
    WormWheelTeeth,
)
from geargen.model.features.threads import Thread
from geargen.model.features.turned import Bore, Chamfer, Fillet, Groove, Journal, KeySeat, Keyway, Undercut
from geargen.model.part import Part


def _journal(journal: Journal, work: Workpiece) -> None:
    work.journals.append(journal)


def _bore(bore: Bore, work: Workpiece) -> None:
    if not (work.is_swept or work.journals):
        raise ValueError("A Bore follows a Journal, teeth or a thread. In any other part, use a HolePattern.")
    work.bore = bore
    work.bore_span = bore.low, bore.high
    (work.bore_outline,) = bore.outlines


def _keyway(keyway: Keyway, work: Workpiece) -> None:
    """The bore and its keyway are swept as one outline."""
    (work.bore_outline,) = keyway.outlines


def _groove(groove: Groove, work: Workpiece) -> None:
    if work.is_swept:
        work.tools += groove.pieces
        return
    top = groove.shaft / 2
    floor = groove.diameter.nominal / 2
    work.detours.append(
        [complex(top, groove.low), complex(floor, groove.low), complex(floor, groove.high), complex(top, groove.high)]
    )


def _fillet(fillet: Fillet, work: Workpiece) -> None:
    if work.is_swept:
        work.fillets.append(fillet)
    else:
        work.corners[fillet.corner] = [fillet.arc]


def _undercut(undercut: Undercut, work: Workpiece) -> None:
    if work.is_swept:
        work.tools += undercut.pieces
    elif undercut.direction > 0:
        work.corners[undercut.corner] = undercut.contour
    else:
        # The section runs upward, and so comes to this one from its journal.
        backward = reversed(undercut.contour)
        work.corners[undercut.corner] = [each.reversed() if isinstance(each, Arc) else each for each in backward]


def _chamfer(chamfer: Chamfer, work: Workpiece) -> None:
    if work.is_swept:
        work.tools += chamfer.pieces
        return
    on_face = chamfer.corner + (chamfer.size if chamfer.is_inside else -chamfer.size)
    on_cylinder = chamfer.corner + 1j * chamfer.direction * chamfer.size
    # The section runs up the outside and down the bore.
    face_comes_first = (chamfer.direction > 0) != chamfer.is_inside
    work.corners[chamfer.corner] = [on_face, on_cylinder] if face_comes_first else [on_cylinder, on_face]


def _boolean(feature: Feature, work: Workpiece) -> None:
    work.tools += feature.pieces


def _involute_teeth(teeth: InvoluteTeeth, work: Workpiece) -> None:
    below, above = teeth.shoulders
    shoulders = [(below, None), (None, above)] if teeth.gap else [teeth.shoulders]
    # The metal falls back, so a hole's outline grows and any other shrinks.
    entry = teeth.entry and replace(teeth.entry, flare=teeth.entry.flare * (1 if teeth.tooth.is_hole else -1))
    is_cut = bool(teeth.chamfer)
    walls = [
        sweep(teeth.outlines[0], run, teeth.tolerance, teeth.crowning_angle, run_shoulders, entry, will_be_cut=is_cut)
        for run, run_shoulders in zip(teeth.runs, shoulders, strict=True)
    ]
    if teeth.gap:
        radius = teeth.groove_diameter / 2
        walls += lathe([(radius, walls[0].end.z), (radius, walls[1].start.z)])
    side = work.inside if teeth.tooth.is_hole else work.outside
    side += walls


def _cycloidal_teeth(teeth: CycloidalTeeth, work: Workpiece) -> None:
    levels = [(teeth.low, 0.0), (teeth.high, 0.0)]
    work.outside.append(sweep(teeth.tooth.outline, levels, teeth.tolerance, shoulders=teeth.shoulders))


def _spline_teeth(spline: SplineTeeth, work: Workpiece) -> None:
    """In a hub it is swept as any other bore. On a shaft, its run-out leaves room for a fillet that came before it."""
    if spline.tooth.is_hole:
        (work.bore_outline,) = spline.outlines
        work.bore_span = spline.low, spline.high
    else:
        below, above = spline.shoulders
        below = below and replace(below, length=below.length - work.fillet_radius(spline.low - below.length, 1))
        above = above and replace(above, length=above.length - work.fillet_radius(spline.high + above.length, -1))
        _involute_teeth(replace(spline, shoulders=(below, above)), work)


def _bevel_teeth(teeth: BevelTeeth, work: Workpiece) -> None:
    """For a grooved hub, the teeth run on far behind the heel, and the hub is turned out of them."""
    hub = teeth.grooved_hub
    heel_scale = hub.heel_scale if hub else 1.0
    work.outside.append(bevel_wall(teeth.tooth, teeth.apex, (heel_scale, teeth.toe_scale), teeth.rims))
    if hub:
        work.roughing.append(hub.waste)


def _worm_wheel_teeth(teeth: WormWheelTeeth, work: Workpiece) -> None:
    work.outside.append(wheel_wall(teeth.wheel, teeth.width))


BUILDERS: dict[type[Feature], Callable[[Any, Workpiece], None]] = {
    Journal: _journal,
    Bore: _bore,
    Keyway: _keyway,
    KeySeat: _boolean,
    Groove: _groove,
    Fillet: _fillet,
    Undercut: _undercut,
    Chamfer: _chamfer,
    Plate: _boolean,
    Pocket: _boolean,
    CoredPocket: _boolean,
    Boss: _boolean,
    HolePattern: _boolean,
    TappedHoles: _boolean,
    Revolution: _boolean,
    Recess: _boolean,
    InvoluteTeeth: _involute_teeth,
    SplineTeeth: _spline_teeth,
    SectorTeeth: _involute_teeth,
    CycloidalTeeth: _cycloidal_teeth,
    BevelTeeth: _bevel_teeth,
    SpiralBevelTeeth: build_spiral_bevel_teeth,
    WormWheelTeeth: _worm_wheel_teeth,
    RackTeeth: _boolean,
    PulleyTeeth: build_pulley_teeth,
    BeltTeeth: build_belt_teeth,
    SprocketTeeth: build_sprocket_teeth,
    ChainLinks: build_chain_links,
    CycloidLobes: build_cycloid_lobes,
    Eccentric: _boolean,
    Thread: build_thread,
}


def solid_of_part(part: Part) -> Any:
    """The kernel's solid, with each feature built in its turn."""
    work = Workpiece(part.is_swept)
    for feature in part.features:
        BUILDERS[type(feature)](feature, work)
    return work.solid()
