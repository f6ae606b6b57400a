"""Parts and joints as the rows of a report."""

from collections.abc import Mapping
from math import nan
from typing import Any

from geargen.model.assembly import Assembly
from geargen.model.dimension import Dimension
from geargen.model.fits import clearances
from geargen.model.joints import CylindricalFit
from geargen.model.sheet import plain
from geargen.model.tolerancing.teeth import MeshLimits, ToothLimits


def _dimension_row(name: str, dimension: Dimension, measured: float | None) -> dict[str, Any]:
    lower, upper = dimension.deviations
    return {
        "name": name,
        "nominal": dimension.nominal,
        "fit": dimension.fit or None,
        "lower": lower,
        "upper": upper,
        "finish": dimension.finish,
        "measured": measured,
    }


def part_rows(
    assembly: Assembly, volumes: Mapping[str, float], readings: Mapping[str, Mapping[str, float]]
) -> list[dict[str, Any]]:
    """The bill of materials. `volumes` and the `readings` of the dimensions are by part, and may lack some."""
    rows = []
    for item, part in enumerate(assembly.parts, 1):
        measured = readings.get(part.name, {})
        row = {
            "item": item,
            "name": part.name,
            "quantity": sum(instance.part.name == part.name for instance in assembly.instances),
            "material": part.material.name,
            "mass": part.material.mass_of(volumes.get(part.name, nan)),
            "made": part.made,
            "standard": part.standard or None,
            "dimensions": [_dimension_row(name, size, measured.get(name)) for name, size in part.dimensions.items()],
        }
        rows.append(plain(row))
    return rows


def _fit_figures(purpose: str, hole: Dimension, shaft: Dimension) -> dict[str, Any]:
    """A negative clearance is an interference. Beside a bought part, whose limits are its maker's, there is none."""
    # A hole that only gives room makes no fit with its shaft, whatever fits the two have for other joints.
    fits = () if purpose in ("clearance", "loose") else (hole.fit, shaft.fit)
    figures: dict[str, Any] = {"diameter": shaft.nominal, "fit": "/".join(filter(None, fits)) or None}
    if hole.fit and (shaft.fit or (fits and shaft.limits)):
        figures["least_clearance"], figures["greatest_clearance"] = clearances(hole, shaft)
    return figures


def _mesh_figures(limits: MeshLimits) -> dict[str, Any]:
    """The backlash that parts made to the drawings can have, and how far their distance may be off either way."""
    return {
        "least_backlash": round(limits.least, 6),
        "greatest_backlash": round(limits.greatest, 6),
        "distance_tolerance": limits.distance_tolerance,
    }


def joint_rows(assembly: Assembly) -> list[dict[str, Any]]:
    """Each joint with its parts, their features, and what it requires."""
    mesh_limits = ToothLimits(assembly).meshes
    rows = []
    for joint in assembly.joints:
        sites = joint.first, joint.second
        row: dict[str, Any] = {
            "kind": joint.kind,
            "name": joint.title,
            "parts": [site.instance for site in sites],
            "features": [site.feature or "end face" for site in sites],
            **joint.figures,
        }
        if isinstance(joint, CylindricalFit):
            hole, shaft = assembly.round_features(joint)
            row |= _fit_figures(joint.purpose, hole.diameter, shaft.diameter)
        if limits := mesh_limits.get(joint):
            row |= _mesh_figures(limits)
        rows.append(plain(row))
    return rows


def step_rows(assembly: Assembly) -> list[dict[str, Any]]:
    """The steps of putting it together, in their order."""
    return [
        {
            "parts": list(step.parts),
            "onto": list(step.onto),
            "direction": plain(step.direction),
            "how": step.how,
            "text": step.text,
        }
        for step in assembly.steps
    ]


def model_fields(assembly: Assembly) -> dict[str, Any]:
    """The fields of a report that need no solids."""
    return {"joints": joint_rows(assembly), "assembly_steps": step_rows(assembly)}
