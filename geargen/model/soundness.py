"""The checks that any assembly gets from its model alone: held, carrying its loads, tapped in metal, and all fitted."""

from collections.abc import Sequence
from functools import lru_cache

from geargen.geometry.blocks import Block, tube
from geargen.geometry.frames import move_to
from geargen.model.assembly import Assembly
from geargen.model.features.plain import TappedHoles
from geargen.model.held import Mobility
from geargen.model.load_paths import traced
from geargen.model.part import Part
from geargen.model.sheet import Sheet
from geargen.standards import sources

_MOST_NAMED = 8
# A thread needs whole metal between these multiples of its tap drill's diameter. The first lies at its own roots.
_THREAD_WALL = 1.2, 1.5
# The share of that wall which may be missing, as where a hole enters a round face, and how far in it is first wanted.
_MOST_MISSING = 0.02
_MOUTH = 0.15


def listed(names: Sequence[str], separator: str = ", ") -> str:
    """The first few, and how many more there are."""
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return separator.join(names[:_MOST_NAMED]) + more


def _check_held(sheet: Sheet, assembly: Assembly) -> None:
    loose = [f"{name} can {how}" for name, how in Mobility(assembly).loose_parts().items()]
    advice = f"Nothing stops this: {listed(loose, '; ')}."
    sheet.check("parts that are not held", len(loose), most=0, advice=advice, warn=assembly.is_held_by_others)


def _check_load_paths(sheet: Sheet, assembly: Assembly) -> None:
    for path in assembly.load_paths:
        route, breaks = traced(assembly, path)
        rule = "the shortest way through faces, pins and threads"
        sheet.following(sources.MODEL).step(f"path_of_{path.name.replace(' ', '_')}", route, "", rule)
        sheet.check(f"breaks in the path of the {path.name}", len(breaks), most=0, advice=" ".join(breaks))


@lru_cache(maxsize=256)
def _breaking_out(part: Part, holes: TappedHoles) -> list[str]:
    """Most parts stay as they were when a machine is sized again."""
    inner, outer = (share * holes.diameter.nominal for share in _THREAD_WALL)
    wall = tube(inner, outer, _MOUTH * holes.diameter.nominal, holes.thread_depth)
    walls = Block([wall.at(holes.place.frame @ move_to(center)) for center in holes.centers])
    missing = (walls.mesh - part.block.around(walls).mesh).volume()
    return [f"{holes.name} {holes.thread} of {part.name}"] if missing > _MOST_MISSING * Block([wall]).volume else []


def _check_tapped_holes(sheet: Sheet, assembly: Assembly) -> None:
    tapped = [
        (part, feature)
        for part in assembly.parts
        for feature in part.features
        if isinstance(feature, TappedHoles) and part.made and not part.is_swept
    ]
    if tapped:
        faulty = [name for part, holes in tapped for name in _breaking_out(part, holes)]
        advice = f"These miss the metal, or leave it too thin a wall: {listed(faulty)}. Enlarge that part."
        at_fault = dict.fromkeys(part.name for part, holes in tapped if _breaking_out(part, holes))
        sheet.concerning(*at_fault).check("tapped holes that break out", len(faulty), most=0, advice=advice)


def _check_steps(sheet: Sheet, assembly: Assembly) -> None:
    last = assembly.steps[-1]
    left = [each.name for each in assembly.instances if each.name not in (*last.parts, *last.onto)]
    sheet.check("parts that no step fits", len(left), most=0, advice=f"These are left over: {listed(left)}.")


def check_soundness(sheet: Sheet, assembly: Assembly) -> None:
    """Whichever of them the assembly has the data for."""
    _check_tapped_holes(sheet, assembly)
    _check_load_paths(sheet, assembly)
    if assembly.frame:
        _check_held(sheet, assembly)
    if assembly.steps:
        _check_steps(sheet, assembly)
