"""Gauges for bevel gears."""

from dataclasses import dataclass

import numpy as np

from geargen.geometry.numeric import Array
from geargen.metrology.body import Body


@dataclass(frozen=True)
class Cone:
    """A face that narrows towards +Z: its half angle, its apex's height, and its widest circle."""

    angle: float
    apex: float
    diameter: float
    widest_at: float


def converging_cones(body: Body, apex: float) -> list[Cone]:
    """The conical faces whose apex lies within 1 mm of the height `apex`."""
    found = []
    for face in (face for face in body.faces if face.kind == "Cone"):
        cone = face.surface.Cone()
        corners = face.slopes(face.grid(2, 2))[:, 0]
        radii = np.hypot(corners[:, 0], corners[:, 1])
        if abs(cone.Apex().Z() - apex) < 1:
            found.append(
                Cone(abs(cone.SemiAngle()), cone.Apex().Z(), 2 * float(radii.max()), float(corners[radii.argmax(), 2]))
            )
    return found


def flank_points(body: Body, across: int, along: int) -> Array:
    """Points on every spline face."""
    return np.concatenate([f.slopes(f.grid(across, along))[:, 0] for f in body.faces if f.kind == "BSplineSurface"])
