"""The hand-over to CadQuery. Builds never import it: it doubles the kernel's loading time."""

from typing import Any

import cadquery as cq

from geargen.cad.blocks import transformation
from geargen.cad.builders import solid_of_part
from geargen.model.assembly import Assembly
from geargen.model.part import Part


def cadquery_solid(part: Part) -> Any:
    """A `cadquery.Solid`."""
    return cq.Shape.cast(solid_of_part(part))


def cadquery_assembly(name: str, assembly: Assembly) -> Any:
    """A `cadquery.Assembly` of named and coloured instances."""
    parts = {instance.part.name: instance.part for instance in assembly.instances}
    solids = {part_name: cadquery_solid(part) for part_name, part in parts.items()}
    # CadQuery wants every name in the tree to differ, the root's too.
    is_taken = any(instance.name == name for instance in assembly.instances)
    whole = cq.Assembly(name=f"{name}-assembly" if is_taken else name)
    for instance in assembly.instances:
        place = cq.Location(transformation(instance.pose(0.0)))
        color = cq.Color(*(value / 255 for value in bytes.fromhex(instance.part.color[1:])))
        whole.add(solids[instance.part.name], name=instance.name, loc=place, color=color)
    return whole
