"""Solids to STEP, and the STEP back under the gauges."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from geargen.export import step
from geargen.export.built import Built
from geargen.metrology.body import GaugeError, Placed
from geargen.metrology.overlap import OverlapGauge
from geargen.metrology.step_reader import read_step
from geargen.model.assembly import Model, Part
from geargen.model.sheet import Sheet
from geargen.reading.errors import GeargenError

Progress = Callable[[str], None]


def _product(part: Part) -> step.Product:
    try:
        return step.Product(part.name, step.Geometry.of(part.build()), part.color)
    except (GeargenError, MemoryError):
        raise
    except Exception as error:  # the kernel's errors share no base class
        raise GeargenError(f"The kernel could not build {part.name} ({error!r}). Change its sizes a little.") from error


def step_files(name: str, model: Model, progress: Progress) -> dict[str, bytes]:
    products = {}
    for part in model.parts:
        progress(f"building {part.name}")
        products[part] = _product(part)
    first = model.placements[0].part
    files = {
        f"parts/{part.name}.step": step.part_file(products[part])
        for part in products
        if model.is_assembly or part is not first
    }
    occurrences = [(placement.name, products[placement.part], placement.pose(0.0)) for placement in model.placements]
    whole = step.assembly_file(name, occurrences) if model.is_assembly else step.part_file(products[first])
    return {f"{name}.step": whole} | files


@contextmanager
def _gauging(sheet: Sheet) -> Iterator[Sheet]:
    """A solid so wrong that a gauge cannot be set on it has failed that gauge."""
    try:
        with np.errstate(all="ignore"):
            yield sheet
    except MemoryError:
        raise
    except Exception as error:
        cause = str(error) if isinstance(error, GaugeError) else repr(error)
        advice = f"A gauge did not find its feature ({cause}), so this is not proven. Do not cut metal from it."
        sheet.check("can be measured", np.nan, least=1, advice=advice)


def measure_overlap(built: Built, placed: dict[str, Placed], sheet: Sheet) -> None:
    """As the file has the parts, and at the model's further poses."""
    gauge = OverlapGauge(built.chord)
    found = dict[str, float]()
    placements = built.model.placements
    for share in built.model.poses:
        parts = [
            (p.name, built.triangles(p.part), p.pose(share) if share else placed[p.name].frame)
            for p in placements
            if not (share and p.flexes)
        ]
        found |= {f"{a} and {b} ({volume:.3g} mm³)": share for a, b, volume in gauge.overlaps(parts)}
    shown = [f"{pair}" + f" at {share:.0%} of the motion" * bool(share) for pair, share in found.items()]
    sheet.check("overlapping parts", len(found), most=0, advice=f"These collide: {'; '.join(shown[:6])}.")


def measure(name: str, model: Model, files: dict[str, bytes], chord: float, sheet: Sheet, progress: Progress) -> Built:
    """Everything here comes from the bytes in `files`, and nothing from the solids that were written."""
    progress(f"reading {name}.step back")
    occurrences = read_step(files[f"{name}.step"])
    bodies = {found.part: found.placed.body for found in occurrences}
    for part in model.spares:
        bodies |= {found.part: found.placed.body for found in read_step(files[f"parts/{part.name}.step"])}
    if missing := [part.name for part in model.parts if part.name not in bodies]:
        raise GeargenError(f"The STEP file came back without {', '.join(missing)}. Change its sizes a little.")
    built = Built(name, model, {part: bodies[part.name] for part in model.parts}, chord)
    for part, body in built.bodies.items():
        progress(f"measuring {part.name}")
        with _gauging(sheet.named(part.name if len(built.bodies) > 1 else "")) as own:
            own.near("valid closed solids", body.sound_solids, 1, 0, "")
            advice = "CAD importers may merge or drop so small a face. Change the sizes around it a little."
            own.check("shortest edge", body.shortest_edge, "mm", least=part.finest_edge, warn=True, advice=advice)
            part.measure(body, own)
    if model.is_assembly:
        placed = {found.name: found.placed for found in occurrences}
        there = [
            p.name in placed and np.allclose(placed[p.name].frame, p.pose(0.0), rtol=0, atol=1e-6)
            for p in model.placements
        ]
        sheet.near("parts in their places", sum(there) - abs(len(occurrences) - len(there)), len(there), 0, "")
        for fit in model.fits:
            progress(f"measuring {fit.name}")
            with _gauging(sheet.named(fit.name)) as own:
                fit.measure(placed[fit.first], placed[fit.second], own)
        progress("looking for overlap")
        with _gauging(sheet):
            measure_overlap(built, placed, sheet)
    return built


def measure_meshes(built: Built, sheet: Sheet) -> None:
    leaks = {part.name: count for part in built.bodies if (count := built.triangles(part).open_edges)}
    advice = f"The mesh of {', '.join(leaks)} is not watertight. Try another chord_tolerance; the STEP is not affected."
    sheet.check("open edges in the meshes", sum(leaks.values()), most=0, advice=advice)
    deviations = {part.name: body.mesh(built.chord).deviation for part, body in built.bodies.items()}
    worst = max(deviations, key=lambda name: deviations[name])
    advice = f"The mesh of {worst} cannot be brought within chord_tolerance. Try another; the STEP is not affected."
    sheet.check("meshes, off their solids by", deviations[worst], "mm", most=built.chord, advice=advice)
