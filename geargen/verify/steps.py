"""The steps of an assembly, each swept through the solids that its file holds."""

from collections.abc import Callable, Mapping, Sequence
from itertools import product

from geargen.geometry.numeric import Array
from geargen.geometry.triangles import Triangles
from geargen.metrology.passage import PassageGauge
from geargen.model.assembly import Assembly
from geargen.model.fitting import AssemblyStep, How
from geargen.model.joints import (
    BeltMesh,
    ChainMesh,
    CrossedMesh,
    GearMesh,
    Joint,
    RingInGroove,
    ThreadPair,
    ToothedGuide,
)
from geargen.model.sheet import Sheet
from geargen.model.soundness import listed
from geargen.model.tasks import UNAIDED, Tasks

# The joints whose two parts get past each other by turning, by springing or by flexing. Their own gauges prove them.
_GIVING_WAY: dict[How, tuple[type[Joint], ...]] = {
    "slide": (),
    "screw": (ThreadPair, GearMesh, CrossedMesh, ToothedGuide),
    "spring": (RingInGroove,),
    "flex": (BeltMesh, ChainMesh),
}


def _pairs_giving_way(assembly: Assembly, how: How) -> list[tuple[str, str]]:
    joints = (joint for joint in assembly.joints if isinstance(joint, _GIVING_WAY[how]))
    return [(joint.first.instance, joint.second.instance) for joint in joints]


def _faults(
    steps: Sequence[AssemblyStep],
    giving_way: Mapping[How, Sequence[tuple[str, str]]],
    parts: dict[str, tuple[Triangles, Array]],
    chord: float,
) -> dict[str, tuple[str, str]]:
    """The first pair that blocks each step, by its description."""
    gauge = PassageGauge(parts, chord)
    passing = {how: set(map(frozenset, pairs)) for how, pairs in giving_way.items()}
    faults = {}
    for number, step in enumerate(steps, 1):
        for moving, standing in product(step.parts, step.onto):
            counts = moving in parts and standing in parts and {moving, standing} not in passing[step.how]
            if counts and gauge.is_blocked(moving, standing, step.direction):
                faults[f"in step {number}, {moving} cannot get past {standing}"] = moving, standing
                break
    return faults


def steps_check(
    assembly: Assembly, parts: Mapping[str, tuple[Triangles, Array]], chord: float, tasks: Tasks = UNAIDED
) -> Callable[[Sheet], None]:
    """Start the sweeps, and give what writes their check. `parts` are the meshes and frames that the file has."""
    giving_way = {how: _pairs_giving_way(assembly, how) for how in _GIVING_WAY}
    sweeps = tasks.later(_faults, assembly.steps, giving_way, dict(parts), chord)

    def write(sheet: Sheet) -> None:
        faults = sweeps()
        advice = f"It cannot be put together: {listed(list(faults), '; ')}."
        blocked = sheet.concerning(*dict.fromkeys(name for pair in faults.values() for name in pair))
        blocked.check("assembly steps that are blocked", len(faults), most=0, advice=advice)

    return write
