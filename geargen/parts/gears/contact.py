"""The table `contact`, and what the loaded contact of a pair writes on the sheet."""

from collections.abc import Mapping
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator

from geargen.geometry.numeric import Array, round_up
from geargen.model.sheet import Plot, Series, Sheet
from geargen.parts.gears.gear import CutGear
from geargen.parts.gears.pair import GearPair
from geargen.rating.contact.compliance import ElasticTooth
from geargen.rating.contact.slices import LoadedMesh
from geargen.rating.iso_6336.stiffness import UNIT
from geargen.rating.method import check_range
from geargen.reading.spec import Meaning, Microns, Spec, Torque, key, truth
from geargen.standards import sources

# A tip that carries less than this share of the mean line load counts as relieved.
_UNLOADED_TIP = 0.05
# In modules: teeth that bend further than this no longer keep the shape that was solved for.
_MOST_DEFLECTION = 0.07
# In tooth heights: a thinner rim bends, which a body that is a half plane does not.
_THINNEST_RIM = 1.2
# Slices that do not support each other may overstate the load at an edge by about this factor.
_SLICES_OVERSTATE = 1.1


class ContactKeys(Spec):
    """The mesh under load, on its real flanks."""

    misalignment: Microns = key(
        0.0,
        "The gap that tilted axes open between the flanks, from z = 0 to the other end of the face. A negative one "
        "opens it at z = 0. Give the tilt in radians times the face width in µm.",
    )
    pinion_torque: Torque | None = key(None, "The pinion's torque for this analysis. Left out, it is the load's.", gt=0)


def _as_table(value: Any) -> Any:
    return value if isinstance(value, dict | Spec) else {} if truth(value) else None


Contact = Annotated[ContactKeys | None, BeforeValidator(_as_table), Meaning("boolean")]


def loaded_mesh(gears: GearPair, torque: float, misalignment: float = 0.0) -> LoadedMesh:
    """With the pinion at `torque`."""
    members = gears.pinion, gears.wheel
    first, second = (
        ElasticTooth(gear.tooth, gear.material.elastic_modulus, gear.material.poisson_ratio) for gear in members
    )
    crownings = tuple((gear.lead_crowning, gear.toothing.helix_width) for gear in members)
    return LoadedMesh(
        mesh=gears.mesh, teeth=(first, second), torque=torque, crownings=crownings, misalignment=misalignment
    )


def runs_through(gears: GearPair) -> bool:
    """Some pair of teeth touches at every position, so that the mesh can be solved."""
    return gears.is_ratable and gears.mesh.contact_ratio + gears.mesh.overlap_ratio >= 1


def _over_the_flank(loaded: LoadedMesh) -> tuple[Array, Array]:
    """Roll lengths of the pinion, and the pressure at each of them in each slice."""
    bearing = loaded.places[loaded.loads > 0]
    spare = loaded.mesh.pinion.base_pitch / 20
    rolls = np.linspace(bearing.min() - spare, bearing.max() + spare, 160)
    columns = []
    for index in range(len(loaded.heights)):
        places = loaded.places[:, index].ravel()
        order = np.argsort(places)
        columns.append(np.interp(rolls, places[order], loaded.pressures[:, index].ravel()[order], left=0, right=0))
    return rolls, np.array(columns).T


def error_plot(loaded: LoadedMesh) -> Plot:
    """Through two pitches."""

    def series() -> list[Series]:
        return [Series("under load", np.r_[loaded.positions, loaded.positions + 1], np.tile(loaded.errors, 2))]

    return Plot("Transmission error", "turn of the pinion, in pitches", "lag along the line of action, µm", series)


def pressure_plot(loaded: LoadedMesh) -> Plot:
    """In the slice that bears the highest."""

    def series() -> list[Series]:
        rolls, pressures = _over_the_flank(loaded)
        worst = int(pressures.max(axis=0).argmax())
        return [Series(f"at z = {loaded.heights[worst]:.3g}", rolls, pressures[:, worst])]

    return Plot("Pressure along the path of contact", "roll length of the pinion, mm", "MPa", series)


def _flank_plot(loaded: LoadedMesh) -> Plot:
    def series() -> list[Series]:
        rolls, pressures = _over_the_flank(loaded)
        width = loaded.mesh.width
        to_the_edges = np.column_stack([pressures[:, 0], pressures, pressures[:, -1]])
        lines = [
            Series(label, [0, width], [roll, roll], "dashed")
            for label, roll in zip(("start of the path", "end of the path"), loaded.mesh.contact, strict=True)
        ]
        return [Series("MPa", np.r_[0, loaded.heights, width], rolls, heights=to_the_edges), *lines]

    return Plot("Pressure across the flank", "along the face, mm", "roll length of the pinion, mm", series)


def _twist(gear: CutGear) -> float:
    """Along the line of action, in µm for each N."""
    spread = 1 / (gear.bore or gear.root_diameter) ** 2 - 1 / gear.root_diameter**2
    return 1000 * gear.base_diameter**2 * spread / (4 * np.pi * gear.material.shear_modulus * gear.width)


def size_contact(sheet: Sheet, gears: GearPair, torque: float, misalignment: float) -> None:
    """The transmission error, the stiffness and the pressure, with their plots."""
    loaded = loaded_mesh(gears, torque, misalignment)
    sheet = sheet.following(sources.LOADED_CONTACT)
    step = sheet.step
    rule = "F = 1000 T / r_b, along the line of action"
    sheet.following(sources.STATICS).step("force", loaded.force, "N", rule, T=torque, r_b=gears.mesh.pinion.base_radius)
    grid = {"slices": len(loaded.heights), "positions": len(loaded.positions)}
    step(
        "transmission_error_um", loaded.transmission_error, "µm", "from peak to peak, along the line of action", **grid
    )
    deflection = step(
        "deflection_um", float(loaded.errors.mean()), "µm", "the wheel's mean lag along the line of action"
    )
    rule = "the mean of the line load over the approach from the first touch"
    stiffness = step("mesh_stiffness", float(loaded.stiffnesses.mean()), UNIT, rule)
    if gears.pinion.bore and gears.wheel.bore:
        twist = (_twist(gears.pinion) + _twist(gears.wheel)) * gears.mesh.width
        rule = "1 / (1 / c + t), with t the twist of both blanks as plain discs, from their bores to their roots"
        step("stiffness_at_bores", 1 / (1 / stiffness + twist), UNIT, rule, c=stiffness, t=twist)
    step("least_stiffness", float(loaded.stiffnesses.min()), UNIT, "the least of that through one pitch")
    step(
        "peak_pressure",
        float(loaded.pressures.max()),
        "MPa",
        "the greatest Hertz pressure on any slice, at any position",
    )
    step("face_load_factor", loaded.face_load_factor, "", "the load on the most loaded slice, over the mean")
    step("contact_ratio", loaded.contact_ratio, "", "the mean number of pairs that touch under load")
    tip = step("tip_load", loaded.tip_load, "", "the most that a tip's corner carries, over the mean line load")
    if tip > _UNLOADED_TIP:
        sheet.remark(
            f"The tips' corners carry up to {100 * tip:.0f} % of the line load, and press harder there than Hertz's formula "
            "says. geargen optimize finds the tip_relief that unloads them."
        )
    why = "The teeth bend so far that their shape changes. Take the results as a guide."
    check_range(sheet, "deflection", deflection, "µm", most=1000 * _MOST_DEFLECTION * gears.pinion.module, why=why)
    for gear, part in zip((gears.pinion, gears.wheel), sheet.parts, strict=True):
        if gear.body.rim is not None:
            rim = gear.body.rim / gear.tooth.whole_depth
            why = "So thin a rim bends, and the mesh is softer than this."
            check_range(sheet.concerning(part), f"rim of {part} in tooth heights", rim, least=_THINNEST_RIM, why=why)
    sheet.plots.extend([error_plot(loaded), pressure_plot(loaded), _flank_plot(loaded)])


def check_against_rating(sheet: Sheet, contact: Mapping[str, float], rating: Mapping[str, Any]) -> None:
    """Warn where the loaded mesh is worse off than its rating took it to be. Both are tables of the results."""
    allowed = min(rating[gear]["contact_stress"] * rating[gear]["pitting_safety"] for gear in ("pinion", "wheel"))
    advice = (
        "The flanks may pit where it peaks. Lower the misalignment, or let geargen optimize find relief and crowning."
    )
    sheet.check("peak pressure", contact["peak_pressure"], "MPa", most=allowed, warn=True, advice=advice)
    name = "face_load_factor" if "face_load_factor" in rating else "load_distribution_factor"
    found = contact["face_load_factor"]
    advice = f"The rating took a more even load, so its safeties are too high. Give rating.{name} = {round_up(found, 0.01):g}."
    sheet.check("face load factor", found, most=_SLICES_OVERSTATE * rating[name], warn=True, advice=advice)
