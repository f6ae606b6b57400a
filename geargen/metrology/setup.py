"""Setting up a gear that came from anywhere: finding its axis, its teeth and its faces."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepBuilderAPI import BRepBuilderAPI_Transform
from OCP.gp import gp_Ax3, gp_Dir, gp_Pnt, gp_Trsf
from OCP.TopAbs import TopAbs_VERTEX
from OCP.TopoDS import TopoDS

from geargen.geometry.frames import placed
from geargen.geometry.numeric import Array
from geargen.metrology.body import Body, Placed
from geargen.metrology.face import explore
from geargen.metrology.section import Loop, around_axis, section
from geargen.metrology.teeth import Teeth
from geargen.reading.errors import DesignError

SAMPLES = 33


@dataclass(frozen=True)
class Mounted:
    """`body` has the gear's axis on Z. `origin` and `axis` say where that is in the file."""

    body: Body
    internal: bool
    found_at: float
    origin: Array
    axis: Array

    def teeth(self, z: float) -> Teeth:
        """Its section at a height."""
        loop = around_axis(self.body, z, self.internal, SAMPLES)
        if loop is None:
            raise DesignError("", "is not a gear that can be measured: its teeth do not run across the face.")
        return Teeth(loop)

    @cached_property
    def face(self) -> tuple[float, float]:
        """The heights between which there are teeth."""
        teeth = self.teeth(self.found_at)
        corners = _corners(self.body)
        depth = teeth.outer_diameter - teeth.inner_diameter
        off_middle = 2 * (np.hypot(corners[:, 0], corners[:, 1]) - teeth.middle) * (-1 if self.internal else 1)
        heights = corners[(off_middle > -0.45 * depth) & (off_middle < 0.52 * depth), 2]
        return float(heights.min()), float(heights.max())


def _corners(body: Body) -> Array:
    return np.array([BRep_Tool.Pnt_s(TopoDS.Vertex(vertex)).Coord() for vertex in explore(body.shape, TopAbs_VERTEX)])


def _upright(body: Body, origin: Array, axis: Array) -> Body:
    moved = gp_Trsf()
    moved.SetTransformation(gp_Ax3(gp_Pnt(*origin), gp_Dir(*axis)))
    return Body(BRepBuilderAPI_Transform(body.shape, moved, True).Shape())


def _directions(body: Body) -> list[Array]:
    """The likeliest axes: the inertia's odd one out, set true by the planes and cylinders that agree with it."""
    exact = [np.array(face.surface.Plane().Axis().Direction().Coord()) for face in body.faces if face.kind == "Plane"]
    exact += [cylinder.direction for cylinder in body.cylinders]
    moments, axes = np.linalg.eigh(body.inertia)
    votes = Counter(tuple(np.round(d * np.sign(d[np.abs(d).argmax()]), 9)) for d in exact)
    common = [np.array(direction) for direction, _ in votes.most_common(3)]
    odd = axes[:, 0 if moments[1] - moments[0] > moments[2] - moments[1] else 2]
    nearest = max(exact, key=lambda d: abs(d @ odd), default=odd)
    return [d * np.sign(d[np.abs(d).argmax()]) for d in (nearest if abs(nearest @ odd) > 0.99 else odd, *common)]


def _center(loop: Loop) -> complex:
    following = np.roll(loop.points, -1)
    return complex((loop.points.conj() * following).imag @ (loop.points + following) / (6 * loop.area))


def _is_toothed(loop: Loop) -> bool:
    teeth = Teeth(Loop(loop.points - _center(loop), loop.normals, loop.is_hole))
    if teeth.count < 5:
        return False
    steps = np.diff(teeth.angles(teeth.middle)[:, 0]) * teeth.count / (2 * np.pi)
    depth = (teeth.outer_diameter - teeth.inner_diameter) / 2 / (2 * teeth.middle / teeth.count)
    return bool(np.abs(steps - 1).max() < 0.1 and 0.8 < depth < 4.5)


def mount(found: Placed) -> Mounted:
    """Find the axis about which a section shows evenly spaced teeth, and stand the body on it."""
    body = found.body
    for axis in _directions(body):
        trial = _upright(body, body.centroid, axis)
        low = _corners(trial)[:, 2].min()
        high = _corners(trial)[:, 2].max()
        for share in (0.4871, 0.2371, 0.7371, 0.1171, 0.8771, 0.3571, 0.6171, 0.0471, 0.9571):
            z = low + share * (high - low)
            for loop in (loop for loop in section(trial, z)[:2] if _is_toothed(loop)):
                # The bore, or a tip or root cylinder, is a better datum than the teeth, which may be in error.
                centers = [complex(*c.point[:2]) for c in trial.cylinders if abs(c.direction[2]) > 1 - 1e-9]
                center = min(centers, key=lambda c: abs(c - _center(loop)), default=_center(loop))
                center = center if abs(center - _center(loop)) < 0.002 * loop.radii.mean() else _center(loop)
                frame = gp_Ax3(gp_Pnt(*body.centroid), gp_Dir(*axis))
                origin = (
                    body.centroid
                    + center.real * np.array(frame.XDirection().Coord())
                    + center.imag * np.array(frame.YDirection().Coord())
                )
                return Mounted(
                    _upright(body, origin, axis),
                    loop.is_hole,
                    z,
                    placed(found.frame, origin),
                    found.frame[:3, :3] @ axis,
                )
    raise DesignError("", "is not a spur or helical gear: no section of it shows five or more evenly spaced teeth.")
