"""Walls whose faces form a grid: strips side by side around the axis, cut into slabs along it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from geargen.numeric import Array
from geargen.profiles.spline import Spline
from geargen.solids.geometry import Path, line_path, net_surface, spline_path, trace
from geargen.solids.patchwork import Edge, Face, Patchwork, Vertex, Wall

UNIT_SQUARE = [(0.0, 0.0), (1.0, 0.0)], [(1.0, 0.0), (1.0, 1.0)], [(0.0, 1.0), (1.0, 1.0)], [(0.0, 0.0), (0.0, 1.0)]


@dataclass(frozen=True)
class Patch:
    """One face. `traces` are Bezier poles in its parameters for the bottom, right, top and left edges."""

    surface: Any
    bottom: Path
    top: Path
    left: Path
    traces: Sequence[Sequence[Any]] | None = UNIT_SQUARE
    inward: bool = False


def net_patch(net: Array, u_degree: int, v_degree: int) -> Patch:
    """The spline face of a pole net whose first index runs counter-clockwise and whose second runs up."""
    bottom, top = (spline_path(Spline(u_degree, net[:, j])) for j in (0, -1))
    return Patch(net_surface(net, u_degree, v_degree), bottom, top, rail(Spline(v_degree, net[0])))


def rail(spline: Spline) -> Path:
    return line_path(*spline.poles) if len(spline.poles) == 2 else spline_path(spline)


def _ring(paths: Sequence[Path], work: Patchwork) -> list[Edge]:
    corners = [Vertex(path.curve.Value(path.first)) for path in paths]
    return [Edge(*items) for items in zip(paths, corners, [*corners[1:], work.following(corners[0])], strict=True)]


def grid_faces(slabs: Sequence[Sequence[Patch]], work: Patchwork) -> tuple[list[Face], list[Edge], list[Edge]]:
    """One period's faces, and its bottom and top edges."""
    faces = []
    bottom = below = _ring([patch.bottom for patch in slabs[0]], work)
    for slab in slabs:
        above = _ring([patch.top for patch in slab], work)
        rails = [Edge(patch.left, a.start, b.start) for patch, a, b in zip(slab, below, above, strict=True)]
        for index, patch in enumerate(slab):
            right = rails[(index + 1) % len(slab)]
            edges = below[index], right, above[index], rails[index]
            traces: list[Any] = [None] * 4
            if patch.traces:
                traces = [trace(uv, edge.path, len(uv) - 1) for uv, edge in zip(patch.traces, edges, strict=True)]
            shared = edges[0], work.following(right) if right is rails[0] else right, *edges[2:]
            sides = list(zip(shared, (True, True, False, False), traces, strict=True))
            if patch.inward:
                sides = [(edge, not forward, uv) for edge, forward, uv in reversed(sides)]
            faces.append(Face(patch.surface, sides, patch.inward))
        below = above
    return faces, bottom, below


def grid_wall(slabs: Sequence[Sequence[Patch]], count: int, tolerance: float, sizes: tuple[float, float]) -> Wall:
    work = Patchwork(tolerance, count)
    faces, bottom, top = grid_faces(slabs, work)
    return Wall(work.everywhere(faces), work.ring(bottom, sizes[0]), work.ring(top, sizes[1]))
