"""Parts that take up the same room, sought on their meshes."""

from collections.abc import Callable, Mapping
from math import isnan

from geargen.geometry.numeric import Array
from geargen.geometry.triangles import Triangles
from geargen.metrology.overlap import OverlapGauge
from geargen.model.assembly import Assembly
from geargen.model.sheet import Sheet
from geargen.model.soundness import listed
from geargen.model.tasks import UNAIDED, Tasks


def _collisions(
    positions: Mapping[float, list[tuple[str, Triangles, Array]]], chord: float, tasks: Tasks
) -> dict[str, tuple[str, str]]:
    """The pairs that collide, by their descriptions. `positions` are by the share of the motion."""
    gauge = OverlapGauge(chord, tasks.now)
    found: dict[str, tuple[float, tuple[str, str]]] = {}
    for share, meshes in positions.items():
        for first, second, volume in gauge.overlaps(meshes):
            amount = "for all that is known, since one of them is not closed" if isnan(volume) else f"{volume:.3g} mm³"
            found[f"{first} and {second} ({amount})"] = share, (first, second)
    return {f"{text} at {share:.0%} of the motion" if share else text: pair for text, (share, pair) in found.items()}


def overlap_check(
    assembly: Assembly, parts: Mapping[str, tuple[Triangles, Array]], chord: float, tasks: Tasks = UNAIDED
) -> Callable[[Sheet], None]:
    """Give what makes the search and writes its check. `parts` are the meshes and frames that the file has.

    They are tried as they stand, and at the further shares of the motion that the assembly names.
    """
    positions = {
        share: [
            (each.name, parts[each.name][0], each.pose(share) if share else parts[each.name][1])
            for each in assembly.instances
            if each.name in parts and not (share and each.flexes)
        ]
        for share in assembly.overlap_at
    }

    def write(sheet: Sheet) -> None:
        found = _collisions(positions, chord, tasks)
        colliding = sheet.concerning(*dict.fromkeys(name for pair in found.values() for name in pair))
        advice = f"These collide: {listed(list(found), '; ')}."
        colliding.check("overlapping parts", len(found), most=0, advice=advice)

    return write
