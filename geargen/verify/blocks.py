"""Size, mass, holes and bores."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from geargen.geometry.blocks import Block, Piece, Prism
from geargen.metrology.body import Body
from geargen.metrology.section import around_axis, bore_sizes
from geargen.model.sheet import Sheet


def measure_mass(body: Body, sheet: Sheet, volume: float, density: float, share: float = 2e-4) -> None:
    mass = volume * density * 1e-9
    found = body.volume if abs(body.volume / volume - 1) < share / 2 else body.careful_volume()
    sheet.near("mass", found * density * 1e-9, mass, share * mass, "kg")


def measure_length(body: Body, sheet: Sheet, low: float, high: float, name: str = "length") -> None:
    """Between the lowest and the highest plane face."""
    flats = body.flats if len(body.flats) else np.full(1, np.nan)
    sheet.near(name, flats[-1] - low + abs(flats[0] - low), high - low, 1e-4)


def measure_holes(body: Body, sheet: Sheet, pieces: Sequence[Piece]) -> None:
    """Count the labelled round features that are there, at their size and on their axis, within 1 µm."""
    found: dict[str, list[bool]] = defaultdict(list)
    for piece in pieces:
        if isinstance(piece, Prism) and piece.diameter and piece.label:
            ends = [piece.frame[:3, 3] + z * piece.frame[:3, 2] for z in (piece.low, piece.high)]
            alike = (c for c in body.cylinders if abs(c.diameter - piece.diameter) < 1e-3)
            found[f"{piece.label} Ø{piece.diameter:g}"].append(any(max(map(c.offset, ends)) < 1e-3 for c in alike))
    for name, hits in found.items():
        sheet.near(f"{name}, in place", sum(hits), len(hits), 0, "")


def measure_block(body: Body, sheet: Sheet, block: Block, density: float) -> None:
    size = block.box[1] - block.box[0]
    # The sizing's circles are polygons, which stray by up to 0.02 % of their diameter.
    for axis, name in enumerate("xyz"):
        sheet.near(f"size along {name}", float(np.ptp(body.box[:, axis])), size[axis], 3e-4 * size[axis] + 1e-3)
    measure_mass(body, sheet, block.volume, density, 5e-4)
    off = float(np.linalg.norm(body.centroid - block.centroid))
    sheet.check("centre of gravity, off its place by", off, "mm", most=2e-4 * float(size.max()))
    measure_holes(body, sheet, block.pieces)


def measure_bore(body: Body, sheet: Sheet, z: float, expected: dict[str, float]) -> None:
    """`expected` has the keys of `bore_sizes` that matter."""
    loop = around_axis(body, z, hole=True)
    sizes = bore_sizes(loop) if loop else dict.fromkeys(expected, np.nan)
    names = {"diameter": "bore", "across": "bore, across keyway or flat", "keyway_width": "keyway width"}
    for size, value in expected.items():
        sheet.near(names[size], sizes[size], value, 1e-3)
