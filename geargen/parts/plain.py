"""Parts made of plain shapes."""

from collections.abc import Callable, Sequence
from typing import Any

from geargen.geometry.blocks import Block, Piece, Prism, box
from geargen.geometry.outline import Outline, slot
from geargen.model.assembly import STEEL, Blueprint, Part
from geargen.model.sheet import Sheet
from geargen.standards.materials import MaterialKeys
from geargen.standards.parallel_keys import ParallelKey


def block_part(
    name: str,
    material: MaterialKeys | str,
    pieces: Sequence[Piece] | Block,
    color: str = STEEL,
    blueprint: Blueprint | None = None,
    also: Callable[[Any, Sheet], None] | None = None,
    outlines: Sequence[Outline] = (),
) -> Part:
    """`also` measures what size, mass and holes do not show."""
    block = pieces if isinstance(pieces, Block) else Block(pieces)
    metal = MaterialKeys(name=material) if isinstance(material, str) else material

    def build() -> Any:
        from geargen.cad.blocks import block_solid

        return block_solid(block.pieces)

    def measure(body: Any, sheet: Sheet) -> None:
        from geargen.verify.blocks import measure_block

        measure_block(body, sheet, block, metal.density)
        if also:
            also(body, sheet)

    return Part(
        name=name, material=metal, build=build, measure=measure, color=color, blueprint=blueprint, outlines=outlines
    )


def key_shape(size: ParallelKey, length: float, low: float, high: float) -> Prism:
    """A key, or the seat that takes it, along X and centred on the origin."""
    if size.form == "B":
        return box((-length / 2, length / 2), (-size.width / 2, size.width / 2), (low, high))
    half = max(length - size.width, 0.1) / 2
    return Prism(slot(-half + 0j, half + 0j, size.width), low, high)
