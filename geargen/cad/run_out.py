"""The grooves that a cutter leaves in a shaft as it runs out of the teeth.

Each edge of a space is carried on as one face. That face ends on the shaft's cylinder where it has risen to it, or on
the shaft's end if that comes first.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from OCP.gp import gp_Pnt

from geargen.cad.geometry import lift, net_surface, spline_path, trace
from geargen.cad.shell import Edge, Face, Vertex
from geargen.cad.shoulder import Side, ToothedEnd, points_on, straight
from geargen.geometry.numeric import Array, root
from geargen.geometry.spline import fit

# Of the fits, in mm: well inside the tolerance of the edges that they share with the teeth.
_TOLERANCE = 2e-6


@dataclass(frozen=True)
class _Lip:
    """An edge at which a groove's face ends. On the cylinder, `unrolled` holds its poles as rows of (angle, z)."""

    edge: Edge
    on_groove: Any
    unrolled: Array | None
    degree: int

    def side(self, end: ToothedEnd, in_next_period: bool = False) -> Side:
        assert self.unrolled is not None
        if in_next_period:
            return end.work.following(self.edge), True, self.unrolled + np.array([end.pitch, 0]), self.degree
        return self.edge, True, self.unrolled, self.degree


class _Groove:
    """The surface that one edge of the space sweeps: by the share of that edge, and the distance past the face."""

    def __init__(self, end: ToothedEnd, edge: Edge, start_angle: float) -> None:
        self.end = end
        self.edge = edge
        self.start_angle = start_angle
        self.reach = float(self.distances(np.linspace(0, 1, 33)).max())

    def radii(self, shares: Array) -> Array:
        return np.abs(points_on(self.edge.path, shares))

    def distances(self, shares: Array) -> Array:
        """At which the surface ends."""
        shoulder = self.end.shoulder
        radii = self.radii(shares)
        on_cylinder = radii > shoulder.radius - 1e-10
        return np.where(on_cylinder, 0.0, np.minimum(shoulder.run_out(radii), shoulder.length))

    def angles(self, shares: Array, distances: Array) -> Array:
        turns = np.angle(points_on(self.edge.path, shares) * np.exp(-1j * self.start_angle))
        return np.asarray(self.start_angle + turns + self.end.twist * distances)

    def points(self, shares: Array, distances: Array) -> Array:
        """The last axis of `distances` runs with `shares`."""
        radii = self.radii(shares) + self.end.shoulder.lift(distances)
        flat = radii * np.exp(1j * self.angles(shares, distances))
        return lift(flat, self.end.z + self.end.direction * distances)

    def surface(self) -> Any:
        def sections(shares: Array, distances: Array) -> Array:
            return self.points(shares, distances[:, None]).transpose(1, 0, 2)

        across = fit(lambda t: sections(t, np.linspace(0, self.reach, 5)), _TOLERANCE)
        along = fit(
            lambda v: across.following(lambda t: sections(t, v * self.reach)).poles.transpose(1, 0, 2), _TOLERANCE
        )
        return net_surface(along.poles.transpose(1, 0, 2), across.degree, along.degree)

    def stretches(self) -> list[tuple[float, float]]:
        """The edge's shares, parted where the surface changes from ending on the cylinder to ending with the shaft."""
        shoulder = self.end.shoulder

        def beyond(share: float) -> float:
            return float(shoulder.run_out(self.radii(np.array([share])))[0]) - shoulder.length

        shares = np.linspace(0, 1, 9).tolist()
        changes = [root(beyond, a, b) for a, b in pairwise(shares) if beyond(a) * beyond(b) < 0]
        return list(pairwise([0.0, *changes, 1.0]))

    def _pacing(self, first: float, last: float) -> Callable[[Array], Array]:
        """Shares at even steps along a lip. Near the face its distance grows as the square root of the share."""
        start, stop = self.distances(np.array([first, last]))
        if abs(stop - start) < 1e-3 * max(start, stop):
            return lambda t: first + t * (last - first)
        return lambda t: first + (last - first) * ((start + t * (stop - start)) ** 2 - start**2) / (stop**2 - start**2)

    def lip(self, first: float, last: float, start: Any, stop: Any) -> _Lip:
        pacing = self._pacing(first, last)
        radius = self.end.shoulder.radius

        def described(t: Array) -> Array:
            """In space, on the groove and on the cylinder, all in mm, so that one fit holds the three together."""
            shares = pacing(t)
            distances = self.distances(shares)
            unrolled = radius * self.angles(shares, distances)
            return np.column_stack([self.points(shares, distances), shares * radius, distances, unrolled])

        spline = fit(described, _TOLERANCE)
        poles = spline.poles
        path = spline_path(spline.with_poles(poles[:, :3]))
        on_groove = trace((poles[:, 3:5] / [radius, self.reach]).tolist(), path, spline.degree)
        on_cylinder = self.distances(np.array([(first + last) / 2]))[0] < self.end.shoulder.length
        unrolled = np.column_stack([poles[:, 5] / radius, poles[:, 2]]) if on_cylinder else None
        return _Lip(Edge(path, start, stop), on_groove, unrolled, spline.degree)

    def far_vertex(self, share: float) -> Vertex:
        shares = np.array([share])
        return Vertex(gp_Pnt(*self.points(shares, self.distances(shares))[0].tolist()))

    def rail(self) -> Edge:
        """From the end of the edge, out to where the surface ends."""
        last = np.ones(1)
        distance = self.distances(last)[0]
        spline = fit(lambda t: self.points(last, t[:, None] * distance)[:, 0], _TOLERANCE)
        return Edge(spline_path(spline), self.edge.end, self.far_vertex(1.0))

    def face(self, before: Edge | None, after: Edge | None) -> tuple[Face, list[_Lip]]:
        """Between the rails that it shares with its neighbours; the first and the last face lack one."""
        stretches = self.stretches()
        corners = [
            before.end if before else self.edge.start,
            *(self.far_vertex(last) for _, last in stretches[:-1]),
            after.end if after else self.edge.end,
        ]
        lips = [self.lip(*stretch, *ends) for stretch, ends in zip(stretches, pairwise(corners), strict=True)]
        heights = self.distances(np.array([0.0, 1.0])) / self.reach
        sides = [(self.edge, True, trace([(0, 0), (1, 0)], self.edge.path))]
        if after:
            sides.append((after, True, trace([(1, 0), (1, heights[1])], after.path)))
        sides += [(lip.edge, False, lip.on_groove) for lip in reversed(lips)]
        if before:
            sides.append((before, False, trace([(0, 0), (0, heights[0])], before.path)))
        return Face(self.surface(), sides, inward=self.end.direction < 0), lips


def _grooves(end: ToothedEnd) -> tuple[list[Face], list[_Lip]]:
    angle = end.tooth_angles[1]
    faces = []
    lips = []
    before = None
    for edge in end.space:
        groove = _Groove(end, edge, angle)
        after = None if edge is end.space[-1] else groove.rail()
        face, groove_lips = groove.face(before, after)
        faces.append(face)
        lips += groove_lips
        before = after
        angle = float(groove.angles(np.ones(1), np.zeros(1))[0])
    return faces, lips


def run_out(end: ToothedEnd) -> tuple[list[Face], list[Edge]]:
    """The faces of a shoulder that the spaces run out into, and the edges of its far end."""
    faces, lips = _grooves(end)
    first, last = end.tooth_angles
    across_tooth, flats = end.closed(end.tooth, (first, last))
    following = end.work.following
    pitch = end.pitch
    far = end.far_z

    # One face of the cylinder runs from the far end of a groove down its side, over a tooth, and up the next groove.
    through = [index for index, lip in enumerate(lips) if lip.unrolled is None]
    if through:
        rising = lips[: through[0]]
        falling = lips[through[-1] + 1 :]
    else:
        heights = [end.direction * lip.side(end)[2][0, 1] for lip in lips]
        furthest = int(np.argmax(heights))
        rising = lips[:furthest]
        falling = lips[furthest:]
    near_sides = [
        *(lip.side(end) for lip in falling),
        straight(following(across_tooth), True, (first + pitch, end.z), (last + pitch, end.z)),
        *(lip.side(end, in_next_period=True) for lip in rising),
    ]
    start, start_z = near_sides[0][2][0].tolist()
    stop = float(near_sides[-1][2][-1, 0])

    if through:
        crest = end.arc((start, stop), far, falling[0].edge.start, following(rising[-1].edge.end))
        far_sides = [straight(crest, False, (start, far), (stop, far))]
        rim = [*(lips[index].edge for index in through), crest]
    else:
        corner = end.vertex(start, far)
        ruling = end.ruling(start, start_z, falling[0].edge.start, corner)
        rim = [end.arc((start, stop), far, corner, following(corner))]
        far_sides = [
            straight(following(ruling), True, (stop, start_z), (stop, far)),
            straight(rim[0], False, (start, far), (stop, far)),
            straight(ruling, False, (start, start_z), (start, far)),
        ]
    return [*faces, *flats, end.cylinder_face(near_sides + far_sides)], rim
