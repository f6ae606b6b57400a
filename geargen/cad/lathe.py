"""Turned walls: cylinders and cones about the Z axis."""

from collections.abc import Sequence
from itertools import pairwise
from math import pi

from geargen.cad.geometry import UV, Turned, arc_path, lift, line_path
from geargen.cad.grid import Patch, grid_wall
from geargen.cad.shell import Wall


def turned_patch(low: UV, high: UV, start: float, end: float) -> Patch:
    """The face between two circles, each (radius, z), and two angles."""
    turned = Turned(low, high, (start + end) / 2)
    a, b, c, d = (turned.uv(angle, z) for z in (low[1], high[1]) for angle in (start, end))
    bottom, top = (arc_path(0j, z, radius, start, end) for radius, z in (low, high))
    along = complex(*bottom.curve.Value(0).Coord()[:2]) / low[0]
    left = line_path(lift(low[0] * along, low[1]), lift(high[0] * along, high[1]))
    return Patch(turned.surface, bottom, top, left, [[a, b], [b, d], [c, d], [a, c]])


def lathe(contour: Sequence[UV]) -> list[Wall]:
    """Walls along (radius, z) points. A step at one height parts two walls, which `solid_of` joins with a plane."""
    runs: list[list[UV]] = [[contour[0]]]
    for before, point in pairwise(contour):
        if abs(point[1] - before[1]) > 1e-9:
            runs[-1].append(point)
        elif abs(point[0] - before[0]) > 1e-9:
            runs.append([point])
    walls = []
    for run in (run for run in runs if len(run) > 1):
        rising = sorted(run, key=lambda point: point[1])
        slabs = [[turned_patch(a, b, angle, angle + pi) for angle in (-pi / 2, pi / 2)] for a, b in pairwise(rising)]
        wall = grid_wall(slabs, 1, 1e-7, (rising[0][0], rising[-1][0]))
        walls.append(wall if rising == run else wall.reversed())
    return walls
