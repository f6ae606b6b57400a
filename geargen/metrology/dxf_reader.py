"""The closed loops of a DXF file, as points that lie on them, in mm."""

from collections.abc import Iterable, Iterator
from io import BytesIO
from math import inf
from typing import Any

import numpy as np

from geargen.geometry.numeric import Array
from geargen.reading.errors import DesignError

# Each line and arc is probed at these shares of its length.
_SHARES = np.arange(4) / 4
# Other curves are followed to this many mm, and ends this near each other are joined.
_SAGITTA = 1e-4
_JOINED = 1e-3
# What these show is never cut.
_NOTES = "TEXT", "MTEXT", "DIMENSION", "LEADER", "MULTILEADER", "POINT", "HATCH", "ATTDEF", "VIEWPORT"


def _along_polyline(rows: Array, is_closed: bool) -> Array:
    """From rows of x, y and bulge, which is the tangent of a quarter of the arc to the next row."""
    starts = rows[:, 0] + 1j * rows[:, 1]
    ends = np.roll(starts, -1)
    count = len(starts) if is_closed else len(starts) - 1
    swept = 4 * np.arctan(rows[:count, 2:])
    is_arc = np.abs(swept) > 1e-9
    shares = np.where(is_arc, np.expm1(1j * swept * _SHARES) / np.expm1(1j * np.where(is_arc, swept, 1)), _SHARES)
    points = starts[:count, None] + (ends - starts)[:count, None] * shares
    return np.r_[points.ravel(), ends[count - 1]]


def _chains(entities: Iterable[Any]) -> Iterator[Array]:
    """Points along each entity, from its start to its end."""
    for entity in entities:
        kind = entity.dxftype()
        if kind == "LWPOLYLINE" and entity.dxf.extrusion.z > 0:
            yield _along_polyline(np.array(entity.get_points("xyb")), entity.closed)
        elif kind in ("LWPOLYLINE", "POLYLINE", "INSERT"):
            yield from _chains(entity.virtual_entities())
        elif kind == "LINE":
            yield _along_polyline(np.array([[end.x, end.y, 0] for end in (entity.dxf.start, entity.dxf.end)]), False)
        elif kind in ("ARC", "CIRCLE"):
            angles = entity.angles(len(_SHARES) + 1) if kind == "ARC" else np.linspace(0, 360, 4 * len(_SHARES) + 1)
            yield np.array([complex(point.x, point.y) for point in entity.vertices(angles)])
        elif kind in ("ELLIPSE", "SPLINE"):
            yield np.array([complex(point.x, point.y) for point in entity.flattening(_SAGITTA)])
        elif kind not in _NOTES:
            raise DesignError("", f"holds a {kind}, which is no line, arc or spline.")


def _joined(chains: list[Array]) -> list[Array]:
    """End to end, in whichever order and direction they were drawn."""
    loops = []
    ends = np.array([(chain[0], chain[-1]) for chain in chains])
    is_free = np.ones(len(chains), bool)
    while is_free.any():
        first = int(is_free.argmax())
        is_free[first] = False
        pieces = [chains[first]]
        while True:
            at = pieces[-1][-1]
            gaps = np.where(is_free[:, None], np.abs(ends - at), inf)
            if abs(at - pieces[0][0]) <= min(_JOINED, gaps.min()):
                break
            if gaps.min() > _JOINED:
                raise DesignError("", f"has an outline that is open at ({at.real:.3f}, {at.imag:.3f}).")
            number, end = divmod(int(gaps.argmin()), 2)
            is_free[number] = False
            pieces.append(chains[number][::-1] if end else chains[number])
        loops.append(np.concatenate(pieces))
    return loops


def read_loops(data: bytes) -> list[Array]:
    """Each is an array of complex points. A DesignError's reason follows the file's name."""
    from ezdxf import recover, units  # it takes a third of a second to load, and most builds write no DXF

    damaged = DesignError("", "is cut short or damaged, or is not a DXF file.")
    if b"EOF" not in data[-200:]:
        raise damaged
    try:
        document, _ = recover.read(BytesIO(data))
        to_mm = units.conversion_factor(document.units, units.MM) if document.units else 1.0
        chains = [chain * to_mm for chain in _chains(document.modelspace())]
    except (DesignError, MemoryError):
        raise
    except Exception:  # a damaged file can fail anywhere in the reader
        raise damaged from None
    if not all(np.isfinite(chain).all() for chain in chains):
        raise damaged
    return _joined(chains)
