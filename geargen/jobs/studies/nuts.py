"""A nut on its bar, about their axis: each turn of the thread is taken as a closed ring."""

from collections.abc import Sequence
from itertools import pairwise
from math import tan

import ngsolve as ng
import numpy as np

from geargen.fea.elasticity import Solution, Structure, press_together
from geargen.fea.meshing import Side, plane_mesh
from geargen.fea.record import balance, contours, refined, within_strength
from geargen.geometry.frames import move
from geargen.geometry.numeric import Array
from geargen.geometry.outline import Line
from geargen.geometry.thread import Ridge
from geargen.jobs.studies.set_up import state_set_up
from geargen.kinds.machines.mold_adjust.layout import Layout
from geargen.kinds.machines.mold_adjust.nut_gear import NutGear
from geargen.model.sheet import Series, Sheet
from geargen.model.study import StudyRun
from geargen.standards import sources


def _lines(points: Sequence[complex], name: str = "free", size: float | None = None) -> list[Side]:
    return [Side(Line(a, b), name, size) for a, b in pairwise(points)]


def _rings(ridge: Ridge, centers: Array, touching: tuple[float, float], low: float, high: float) -> list[Side]:
    """The thread's section, rising from `low` to `high`. The bar pulls down, so each ring's lower flank is loaded."""
    sides = []
    at = complex(ridge.inner_radius, low)
    fine = ridge.pitch / 5
    for turn, z in enumerate(centers.tolist()):

        def flank(radius: float, side: int, z: float = z) -> complex:
            return complex(
                radius, z + side * (ridge.half_width + (ridge.outer_radius - radius) * tan(ridge.flank_angle))
            )

        start = flank(touching[0], -1)
        end = flank(touching[1], -1)
        after = [end, flank(ridge.outer_radius, -1), flank(ridge.outer_radius, 1), flank(ridge.inner_radius, 1)]
        sides += _lines(list(dict.fromkeys([at, flank(ridge.inner_radius, -1), start])), size=fine)
        sides += _lines([start, end], f"turn{turn}", fine) + _lines(list(dict.fromkeys(after)), size=fine)
        at = after[-1]
    return sides + _lines([at, complex(ridge.inner_radius, high)])


def _nut_outside(nut: NutGear) -> list[Side]:
    """From the thread's foot, along the bearing face and up the outside, to the thread's top."""
    inner, outer = nut.bearing_radii
    minor = nut.nut.threading.ridge.inner_radius
    length = nut.nut.length
    seat = complex(inner, nut.bottom)
    root = nut.gear.root_diameter / 2
    if nut.relief_depth:
        arc = nut.groove.period[-1]
        right, left = (complex(p) for p in arc.at(np.array([0.0, 1.0])))
        sides = [
            *_lines([minor + 0j, complex(left.real, 0), left]),
            Side(arc.reversed(), size=abs(right - left) / 5),
            *_lines([right, seat]),
        ]
    else:
        sides = _lines([minor + 0j, seat])
    corners = [
        (outer, nut.bottom),
        (outer, nut.toothing.low),
        (root, nut.toothing.low),
        (root, length),
        (minor, length),
    ]
    return sides + _lines([seat, complex(*corners[0])], "held") + _lines([complex(*corner) for corner in corners])


def _solve(layout: Layout, nut: NutGear, scale: float) -> tuple[Array, list[Solution]]:
    """Each turn's share of the force, and the bar's and the nut's solutions."""
    bar = layout.bar.threading.ridge
    groove = nut.nut.threading.ridge
    length = nut.nut.length
    centers = np.arange(0.8 * bar.pitch, length - 0.45 * bar.pitch, bar.pitch)
    touching = (groove.inner_radius, bar.outer_radius)
    low = -2 * bar.outer_radius
    high = length + 2 * bar.pitch
    shank = [
        *_lines([complex(bar.inner_radius, high), 1j * high]),
        *_lines([1j * high, 1j * low], "axis"),
        *_lines([1j * low, complex(bar.inner_radius, low)], "held"),
    ]
    inside = [
        Side(side.segment.reversed(), side.name, side.size)
        for side in reversed(_rings(groove, centers, touching, 0, length))
    ]
    meshes = (
        plane_mesh(sides, 1.5 * bar.pitch, scale)
        for sides in (_rings(bar, centers, touching, low, high) + shank, _nut_outside(nut) + inside)
    )
    metals = (layout.keys.tie_bars.material, nut.gear.material)
    held = (("axis", "held"), ("", "held"))
    bodies = [
        Structure(mesh, 3, metal, fixed, axisymmetric=True)
        for mesh, metal, fixed in zip(meshes, metals, held, strict=True)
    ]
    out = (ng.x - touching[0]) / (touching[1] - touching[0])
    loads = [
        np.array([body.pressure(f"turn{k}", hat) for k in range(len(centers)) for hat in (1 - out, out)])
        for body in bodies
    ]
    axial = np.array([abs(bodies[0].resultant(load)[1]) for load in loads[0]])
    force = layout.keys.clamp_force / 4
    strengths = press_together(list(zip(bodies, loads, strict=True)), 0 * axial, axial, force)
    return (strengths * axial).reshape(-1, 2).sum(axis=1) / force, [
        body.solve(strengths @ unit_loads) for body, unit_loads in zip(bodies, loads, strict=True)
    ]


def check_relief(sheet: Sheet, plain: float, relieved: float) -> None:
    """From the first turn's share of the force in each of the two nuts."""
    meaning = "share by which the relieved nut unloads its first turn"
    relief = sheet.following(sources.FINITE_ELEMENTS).step("first_turn_relief", 1 - relieved / plain, "", meaning)
    advice = "Deepen nuts.relief_depth, or thin nuts.lip."
    sheet.check("first turn's relief", 100 * relief, "%", least=0, warn=True, advice=advice)


def study_nut(run: StudyRun, sheet: Sheet, layout: Layout) -> None:
    """How the turns share one bar's force, in a plain nut and in a relieved one."""
    force = layout.keys.clamp_force / 4
    form = layout.nut.form
    curves = []
    firsts = []
    sheet = sheet.following(sources.FINITE_ELEMENTS)
    state_set_up(
        sheet,
        supports="the nut's bearing face held along the axis and free to slide; the bar held one diameter under it",
        loads="a quarter of the clamp force, through frictionless contact on every turn",
    )
    for name in ("plain", "relieved"):
        run.progress(f"solving the {name} nut")
        section = sheet.section(name).following(sources.FINITE_ELEMENTS)
        nut = layout.nut_gear(name == "relieved")
        nut.verify()
        runs = [_solve(layout, nut, scale * run.coarseness) for scale in (1.5, 0.9)]
        shares, solutions = runs[1]
        rule = "of the finer meshes"
        section.step("unknowns", sum(solution.structure.space.ndof for solution in solutions), "", rule)
        balance(section, float(solutions[1].structure.reaction(solutions[1])[1]), force)
        section.results["shares"] = shares.round(5).tolist()
        firsts.append(refined(section, "first_turn_share", [float(run[0][0]) for run in runs], "", "of the force"))
        most = refined(section, "greatest_share", [float(run[0].max()) for run in runs], "", "on any one turn")
        for index, part in enumerate(("bar", "nut")):
            refined(
                section,
                f"{part}_peak_stress",
                [run[1][index].peak for run in runs],
                "MPa",
                "von Mises, in a sharp thread root",
                singular=True,
            )
        bulk = refined(
            section,
            "nut_stress",
            [run[1][1].bulk_stress() for run in runs],
            "MPa",
            "von Mises, that 99 % of the nut stays under",
        )
        shear = most and most * force / (np.pi * form.diameter * 0.634 * form.pitch)
        if shear:
            rule = "s F / (0.634 π d P), with s the share of the most loaded turn"
            inputs = {"s": most, "F": force, "d": form.diameter, "P": form.pitch}
            section.following(sources.STRENGTH).step("turn_shear", shear, "MPa", rule, **inputs)
        if (name == "relieved") == layout.keys.nuts.relieved:
            strength = nut.gear.material.yield_strength
            within_strength(section, "stress against yield", bulk, strength, "Use a larger or stronger nut.")
            within_strength(
                section,
                "shear of the most loaded turn",
                shear,
                strength / 3**0.5,
                "Relieve the nut, or use a coarser pitch.",
            )
        contours(run, section, solutions, move())
        curves.append(Series(name, np.arange(1, len(shares) + 1), 100 * shares))
    if firsts[0] and firsts[1] is not None:
        check_relief(sheet, firsts[0], firsts[1])
    sheet.plot("Load on each turn", "turn, from the bearing face", "%", lambda: curves)
