"""A design as its STEP file gave it back. Every other file is made from this."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from geargen.geometry.numeric import Array
from geargen.geometry.triangles import Triangles
from geargen.metrology.body import Body
from geargen.model.assembly import Model, Part


@dataclass(frozen=True)
class Built:
    name: str
    model: Model
    bodies: dict[Part, Body]
    chord: float

    def triangles(self, part: Part) -> Triangles:
        return self.bodies[part].triangles(self.chord)

    @cached_property
    def scene(self) -> list[tuple[str, Part, Triangles, Array]]:
        """Each placement's name, part, mesh and frame."""
        return [(p.name, p.part, self.triangles(p.part), p.pose(0.0)) for p in self.model.placements]

    def stem(self, part: Part) -> str:
        """The path of a part's files, without the suffix."""
        alone = not self.model.is_assembly and part is self.model.placements[0].part
        return self.name if alone else f"parts/{part.name}"

    @cached_property
    def bill(self) -> list[dict[str, Any]]:
        """The bill of materials. Masses are measured, in kg, of one piece."""
        return [
            {
                "item": item,
                "name": part.name,
                "quantity": sum(placement.part is part for placement in self.model.placements),
                "material": part.material.name,
                "mass": self.bodies[part].volume * part.material.density * 1e-9,
            }
            for item, part in enumerate(self.model.parts, 1)
        ]
