"""Closed DXF outlines in mm, of lines and tangent arcs."""

from collections.abc import Sequence
from io import StringIO
from typing import Any

import numpy as np

from geargen.geometry.arcs import as_arcs
from geargen.geometry.offset import offset_arcs
from geargen.geometry.outline import Outline
from geargen.reading.errors import DesignError

# Half of the 0.5 µm that wire-EDM programming is promised.
_TOLERANCE = 2.5e-4


def new_document() -> Any:
    """An empty DXF file in mm."""
    import ezdxf  # it takes a third of a second to load, and most builds write no DXF

    ezdxf.options.write_fixed_meta_data_for_testing = True  # no time stamps: the same input gives the same bytes
    document = ezdxf.new("R2010", units=ezdxf.units.MM)
    document.header["$MEASUREMENT"] = 1
    return document


def dxf_bytes(document: Any) -> bytes:
    """The same document always gives the same bytes."""
    # ezdxf would gather these from a set, in an order that changes from run to run.
    for name in sorted(document.entitydb.dxf_types_in_use()):
        document.classes.add_class(name)
    stream = StringIO()
    document.write(stream)
    return stream.getvalue().encode()


def _tool_path(outline: Outline, offset: float) -> list[tuple[float, float, float]]:
    """(x, y, bulge), moved outward by `offset`."""
    vertices = as_arcs(outline, _TOLERANCE)
    path = offset_arcs(vertices, outline.count, offset) if offset else vertices
    if path is None:
        raise DesignError("kerf", f"= {2 * abs(offset):g} is wider than a hole or a slot that it must cut. Use less.")
    return [(point.real, point.imag, bulge) for point, bulge in path]


def outline_dxf(outlines: Sequence[Outline], kerf: float = 0.0) -> bytes:
    """The first outline bounds the metal and the others are holes."""
    document = new_document()
    for index, outline in enumerate(outlines):
        path = _tool_path(outline, -kerf / 2 if index else kerf / 2)
        document.modelspace().add_lwpolyline(path, "xyb", close=True)
    return dxf_bytes(document)


def outline_csv(outline: Outline, per_segment: int = 24) -> bytes:
    """Counter-clockwise points, with unit normals that point into the outline: out of a die's metal."""
    t = np.arange(per_segment) / per_segment
    points = outline.points(per_segment)
    steps = np.concatenate([segment.at(t + 1e-6) - segment.at(t) for segment in outline.period])
    normals = np.outer(
        np.exp(2j * np.pi * np.arange(outline.count) / outline.count), 1j * steps / np.abs(steps)
    ).ravel()
    rows = (f"{p.real:.6f},{p.imag:.6f},{n.real:.6f},{n.imag:.6f}" for p, n in zip(points, normals, strict=True))
    return "\n".join(["x_mm,y_mm,nx,ny", *rows, ""]).encode()
