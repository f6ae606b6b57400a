"""What the pictures of the keys are drawn with: views and sections of a design's own parts, dimensions and labels.

Points of a picture are complex numbers in mm, with the real part to the right.
"""

import re
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from geargen.cad.kernel import load_kernel
from geargen.export.page import triangles_of
from geargen.geometry.numeric import Array
from geargen.geometry.raster import Raster, looking, picture
from geargen.geometry.triangles import Triangles
from geargen.kinds.base import Design
from geargen.model.assembly import Instance
from geargen.model.conventional import form_of

METAL = "#dde3ea"
INK = "#0b4f9e"
FROM_ABOVE = looking((0, 0, 1), (0, 1, 0))
FROM_THE_FRONT = looking((0, -1, 0), (0, 0, 1))
_PIXELS = 900
_PAPER = {"fc": "w", "ec": "none", "pad": 1, "alpha": 0.85}


def panels(*titles: str, size: tuple[float, float], widths: tuple[float, ...] | None = None) -> list[Axes]:
    """A row of bare panels in one figure, each true to scale."""
    figure = Figure(figsize=size, layout="constrained")
    row = list(figure.subplots(1, len(titles), width_ratios=widths, squeeze=False)[0])
    for axes, title in zip(row, titles, strict=True):
        axes.set_aspect(1)
        axes.set_title(title, size=11)
        axes.axis("off")
    return row


def _instances(design: Design, names: str) -> list[Instance]:
    return [each for each in design.modelled.instances if re.fullmatch(names, each.name)]


def shade(axes: Axes, design: Design, view: Array, names: str = ".*", color: str | None = None) -> None:
    """The real solids whose names match, as seen in `view`. No `color` takes each part's own."""
    load_kernel()
    from geargen.jobs.solids import display_mesh_of

    instances = _instances(design, names)
    meshes = {part: triangles_of(display_mesh_of(part, 0.5)) for part in {each.part for each in instances}}
    placed = [(meshes[each.part].moved(each.frame), color or each.part.color) for each in instances]
    image = picture(placed, _PIXELS, view)
    raster = Raster.of(Triangles.joined([mesh for mesh, _ in placed]).moved(view), _PIXELS)
    left, bottom, _ = raster.origin
    axes.imshow(
        image, extent=(left, left + image.shape[1] / raster.scale, bottom, bottom + image.shape[0] / raster.scale)
    )


def cut(
    axes: Axes, design: Design, view: Array, names: str = ".*", depth: float = 0.001, color: str | None = METAL
) -> None:
    """A section, `depth` towards the eye. Teeth are drawn as a plain body, as on a drawing. No `color` takes each part's own."""
    for instance in _instances(design, names):
        loops = form_of(instance.part).solid.transform((view @ instance.frame)[:3]).slice(depth).to_polygons()
        if loops:
            outline = Path.make_compound_path(*(Path([*loop, loop[0]], closed=True) for loop in loops))
            axes.add_patch(PathPatch(outline, fc=color or instance.part.color, ec="k", lw=0.7))
    axes.autoscale_view()


def seen(view: Array, x: float, y: float, z: float) -> complex:
    """Where a point of the model lies in the picture."""
    right, up, _ = view[:3, :3] @ (x, y, z)
    return complex(right, up)


def line(axes: Axes, *points: Any, style: str = "-", color: str = "k", width: float = 0.6) -> None:
    axes.plot(np.real(points), np.imag(points), style, color=color, lw=width)


def text(axes: Axes, at: complex, words: str, color: str = INK, **style: Any) -> None:
    axes.text(at.real, at.imag, words, color=color, bbox=_PAPER, **({"ha": "center", "va": "center"} | style))
    axes.update_datalim([(at.real, at.imag)])


def arrow(axes: Axes, start: complex, end: complex, heads: str = "->", color: str = INK) -> None:
    style = {"arrowstyle": heads, "color": color, "lw": 0.9, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", (end.real, end.imag), (start.real, start.imag), arrowprops=style, annotation_clip=False)
    line(axes, start, end, width=0)


def label(axes: Axes, point: complex, at: complex, words: str, color: str = INK) -> None:
    """Words at `at`, with a leader to `point`."""
    leader = {"arrowstyle": "-", "color": color, "lw": 0.7, "shrinkB": 0}
    place = {"ha": "center", "va": "center", "annotation_clip": False}
    axes.annotate(
        words, (point.real, point.imag), (at.real, at.imag), color=color, bbox=_PAPER, arrowprops=leader, **place
    )
    line(axes, point, at, width=0)


def dimension(axes: Axes, start: complex, end: complex, aside: complex, words: str, beside: complex = 0j) -> None:
    """A dimension line, moved `aside` from its two points. Its words stand on it, or `beside` its middle."""
    for point in (start, end):
        line(axes, point, point + aside, color=INK, width=0.4)
    arrow(axes, start + aside, end + aside, "<->")
    is_upright = abs((end - start).real) < 1e-6 and not beside
    text(axes, (start + end) / 2 + aside + beside, words, rotation=90 * is_upright)


def angle(axes: Axes, center: complex, radius: float, start: float, end: float, words: str, beyond: float) -> None:
    """An arc from one direction to another, in radians, with its words `beyond` its middle."""
    arc = center + radius * np.exp(1j * np.linspace(start, end, 30))
    line(axes, *arc, color=INK, width=0.9)
    arrow(axes, arc[-3], arc[-1])
    text(axes, center + (radius + beyond) * np.exp(0.5j * (start + end)), words)


def triad(axes: Axes, view: Array, length: float, at: complex = 0j) -> None:
    """The model's axes, but for one that points at the eye."""
    for name, direction in zip("XYZ", np.eye(3), strict=True):
        step = seen(view, *direction)
        if abs(step) > 0.2:
            arrow(axes, at, at + length * step, color="k")
            text(axes, at + 1.25 * length * step, name, color="k")
