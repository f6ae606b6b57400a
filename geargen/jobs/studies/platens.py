"""Platens under the clamp force. A quarter is solved, since both are symmetric."""

from collections.abc import Callable
from math import hypot, pi
from typing import Any

import ngsolve as ng
import numpy as np

from geargen.cad.blocks import block_solid
from geargen.fea.elasticity import Solution, Structure
from geargen.fea.meshing import solid_mesh
from geargen.fea.record import balance, contours, refined, within_strength
from geargen.geometry.blocks import Piece, box, rod, tube
from geargen.geometry.frames import move_to
from geargen.geometry.numeric import Array
from geargen.geometry.raster import looking
from geargen.jobs.studies.set_up import state_set_up
from geargen.kinds.machines.mold_adjust.layout import Layout
from geargen.kinds.machines.moving_platen.design import MovingPlaten
from geargen.model.sheet import Sheet
from geargen.model.study import StudyRun
from geargen.parts.platens.casting import Casting
from geargen.parts.platens.strength import size_moving_platen, size_rear_platen
from geargen.reading.errors import DesignError
from geargen.standards import sources

_VIEW = looking((-0.55, -0.5, 0.67), (0, 0, 1))


def _quarter_mesh(run: StudyRun, platen: Casting, more: dict[str, list[Piece]], end: float | None = None) -> Any:
    """Faces are named "x" and "y" on the planes of symmetry, "face", "pins", and "end" at the height `end`."""
    if not (lugs := platen.lugs):
        raise DesignError("platen.lugs", "is missing. The study loads the platen through its toggle pins.")
    far = 2 * max(platen.width, platen.height, platen.thickness + lugs.height)
    axis = (lugs.span / 2, platen.thickness + lugs.height)
    halves: list[Piece] = [-box((-far, 0), (-far, far), (-far, far)), -box((-far, far), (-far, 0), (-far, far))]
    solids = {"platen": block_solid([*platen.plain_pieces, *halves])} | {
        name: block_solid(added) for name, added in more.items()
    }

    def label(center: Array, extent: Array) -> tuple[str, float | None]:
        flat = np.ptp(extent, axis=0) < 0.01
        planes = {"x": (0, 0.0), "y": (1, 0.0), "face": (2, 0.0), "end": (2, end)}
        for name, (along, at) in planes.items():
            if flat[along] and at is not None and abs(center[along] - at) < 0.01:
                return name, None
        if end and extent[1, 2] > end - 0.01:
            return "free", 0.4 * platen.bore
        is_pin = not flat[0] and np.abs(extent[:, 1:] - axis).max() < 0.6 * lugs.pin_diameter
        return "pins" if is_pin else "free", None

    run.progress("meshing the platen")
    return solid_mesh(solids, platen.width / 14 * run.coarseness, label)


def _bearing(platen: Casting) -> Any:
    """A pin's cosine pressure on the side of its hole that is towards the platen."""
    assert platen.lugs
    under = (platen.thickness + platen.lugs.height - ng.z) / platen.lugs.pin_diameter
    return ng.IfPos(under, under * under, 0)


def _bump(where: Any, at: float, reach: float) -> Any:
    return ng.exp(-(((where - at) / reach) ** 2))


def _solved(run: StudyRun, solve: Callable[[int], Solution]) -> list[Solution]:
    solutions = []
    for order in (2, 3):
        run.progress(f"solving, with elements of order {order}")
        solutions.append(solve(order))
    return solutions


def _stresses(run: StudyRun, sheet: Sheet, solutions: list[Solution], platen: Casting, load: float) -> None:
    fine = solutions[1]
    sheet.following(sources.FINITE_ELEMENTS).step("unknowns", fine.structure.space.ndof, "", "of the finer mesh")
    balance(sheet, 4 * abs(float(fine.structure.reaction(fine)[2])), load)
    refined(sheet, "peak_stress", [s.peak for s in solutions], "MPa", "von Mises, in a sharp corner", singular=True)
    bulk = refined(
        sheet,
        "stress",
        [s.bulk_stress("platen") for s in solutions],
        "MPa",
        "von Mises, that 99 % of the casting stays under",
    )
    within_strength(
        sheet,
        "stress against half the yield strength",
        bulk,
        platen.material.yield_strength / 2,
        "Use a thicker platen.",
    )
    contours(run, sheet, [fine], _VIEW)


def _beam_stress(sheet: Sheet, beams: Sheet) -> None:
    stress = max(beams.results[f"bending_stress_{axis}"] for axis in "xy")
    sheet.following(sources.BEAMS).step("beam_stress", stress, "MPa", "the sizing's greater bending stress")


def study_rear_platen(run: StudyRun, sheet: Sheet, layout: Layout, platen: Casting) -> None:
    """A quarter of the platen, on its nut and its bar."""
    keys = layout.keys
    bar = platen.bars[0]
    size = layout.nut.form.diameter
    length = layout.bar.length - layout.bar_top
    top = -layout.keys.nuts.length
    nut: list[Piece] = [
        tube(max(2 * layout.gear_a.bearing_radii[0], 1.15 * platen.bore), 2 * layout.gear_a.collar_radius, -6, 0).at(
            move_to(bar)
        ),
        rod(2 * layout.gear_a.collar_radius, top, -6, bar),
    ]
    mesh = _quarter_mesh(run, platen, {"nut": nut, "bar": [rod(size, -6, length, bar)]}, length)
    metals = {"platen": platen.material, "nut": keys.gears.material, "bar": keys.tie_bars.material}
    sheet = sheet.following(sources.FINITE_ELEMENTS)
    state_set_up(
        sheet,
        supports=f"two planes of symmetry; the bar fixed {length:g} mm from the platen's face; the nut bonded to bar and platen",
        loads="the clamp force, along the bars, as a cosine pressure in the toggle pins' holes",
    )
    sheet.following(sources.MODEL).step("mass", platen.mass, "kg", "of the casting")

    def solve(order: int) -> Solution:
        body = Structure(mesh, order, metals, ("x|end", "y|end", "end"))
        return body.solve(
            body.traction(
                "pins",
                ng.CF((0, 0, -keys.clamp_force / 4 / body.integral(_bearing(platen), "pins"))) * _bearing(platen),
            )
        )

    def in_bar(value: Any, at: float) -> float:
        weight = _bump(ng.z, at, size / 2)
        region = mesh.Materials("bar")
        return float(
            ng.Integrate(value * weight, mesh, definedon=region, order=8)
            / ng.Integrate(weight, mesh, definedon=region, order=8)
        )

    def bow(solution: Solution) -> float:
        at_bar = _bump(ng.sqrt((ng.x - bar.real) ** 2 + (ng.y - bar.imag) ** 2), 0, size)
        return solution.mean(solution.u[2], "face", at_bar) - float(solution.sampled(solution.u[2], "face").min())

    def bending(solution: Solution) -> float:
        moments = (in_bar(solution.stress[2, 2] * arm, 1.5 * size) for arm in (ng.x - bar.real, ng.y - bar.imag))
        return hypot(*moments) * 8 / size

    solutions = _solved(run, solve)
    refined(sheet, "deflection", [bow(s) for s in solutions], "mm", "of the plain face, from the nuts")
    beams = Sheet()
    seat = max(2 * layout.gear_a.bearing_radii[0], platen.bore), 2 * layout.gear_a.collar_radius
    rule = "the sizing's two beams"
    sheet.following(sources.TIMOSHENKO).step(
        "beam_deflection", size_rear_platen(beams, platen, keys.clamp_force, seat), "mm", rule
    )
    _beam_stress(sheet, beams)
    stretches = [-in_bar(s.u[2], 1.5 * size) * (length + 6) / (length - 1.5 * size) for s in solutions]
    refined(
        sheet,
        "bar_stretch",
        stretches,
        "mm",
        "over the modelled length",
    )
    tension = keys.clamp_force / (pi * size**2)
    inputs = {"σ": tension, "L": length + 6, "E": keys.tie_bars.material.elastic_modulus}
    sheet.following(sources.STRENGTH).step(
        "bar_stretch_by_formula",
        tension * (length + 6) / keys.tie_bars.material.elastic_modulus,
        "mm",
        "σ L / E",
        **inputs,
    )
    bent = refined(
        sheet, "bar_bending_stress", [bending(s) for s in solutions], "MPa", "M / W, inside the platen's bore"
    )
    within_strength(
        sheet,
        "bar tension and bending",
        bent and bent + tension,
        keys.tie_bars.material.yield_strength / 2,
        "Stiffen the platen.",
    )
    _stresses(run, sheet, solutions, platen, keys.clamp_force)


def study_moving_platen(run: StudyRun, sheet: Sheet, design: MovingPlaten) -> None:
    """A quarter of the platen, between its pins and the mold."""
    platen = design.casting
    span = design.span
    force = design.mean_force
    mesh = _quarter_mesh(run, platen, {})
    clear = platen.bars[0].real - platen.bore / 2
    mold = 1 / (1 + ng.exp((ng.y - span / 4) / (span / 100))) / (1 + ng.exp((ng.x - clear) / (span / 100)))
    sheet = sheet.following(sources.FINITE_ELEMENTS)
    state_set_up(
        sheet,
        supports="two planes of symmetry; soft springs in the toggle pins' holes, which share the load and let the platen turn",
        loads="the mean clamp force, even over the middle half of the hinge span and the width between the bars",
    )

    def solve(order: int) -> Solution:
        body = Structure(mesh, order, platen.material, ("x", "y"), springs=("pins", 20 * _bearing(platen)))
        return body.solve(body.traction("face", ng.CF((0, 0, force / 4 / body.integral(mold, "face"))) * mold))

    def sag(solution: Solution) -> float:
        middle, hinge = (solution.mean(solution.u[2], "face", _bump(ng.y, at, span / 40)) for at in (0, span / 2))
        return middle - hinge

    solutions = _solved(run, solve)
    found = refined(
        sheet,
        "deflection",
        [sag(s) for s in solutions],
        "mm",
        "of the mold face from the hinge lines, mean across the width",
    )
    rule = "the sizing's, by bending and shear"
    sheet.following(sources.PLATEN_PAPER).step("beam_deflection", sum(design.deflections), "mm", rule)
    beams = Sheet()
    size_moving_platen(beams, platen, force)
    rule = "the sizing's, with the section at each y"
    sheet.following(sources.TIMOSHENKO).step("ribbed_beam_deflection", beams.results["deflection_y"], "mm", rule)
    _beam_stress(sheet, beams)
    if found is not None:
        advice = "The casting bends more than the beam formula says, since its ribs do not all carry alike. Stiffen it."
        sheet.check("deflection", found, "mm", most=design.allowed_deflection[1], warn=True, advice=advice)
    _stresses(run, sheet, solutions, platen, force)
