"""The hand-over to CadQuery. Builds never import it: it doubles the kernel's loading time."""

from typing import Any

import cadquery as cq

from geargen.cad.blocks import transformation
from geargen.model.assembly import Model, Part


def solid(part: Part) -> Any:
    return cq.Shape.cast(part.build())


def assembly(name: str, model: Model) -> Any:
    solids = {part: solid(part) for part in {placement.part for placement in model.placements}}
    # CadQuery wants every name in the tree to differ, the root's too.
    whole = cq.Assembly(name=name + "-assembly" * any(placement.name == name for placement in model.placements))
    for placement in model.placements:
        place = cq.Location(transformation(placement.pose(0.0)))
        color = cq.Color(*(value / 255 for value in bytes.fromhex(placement.part.color[1:])))
        whole.add(solids[placement.part], name=placement.name, loc=place, color=color)
    return whole
