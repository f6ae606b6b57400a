"""A design as its STEP files gave it back. Meshes, drawings and the report's pictures are made from this."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from geargen.geometry.numeric import Array
from geargen.geometry.triangles import Triangles
from geargen.model.assembly import Assembly
from geargen.model.part import Part
from geargen.model.rows import part_rows

# What stands in one file: each instance's name, part, mesh and frame.
Scene = Sequence[tuple[str, Part, Triangles, Array]]


class Solid(Protocol):
    """What the exporters need of a solid that was read back."""

    @property
    def volume(self) -> float: ...

    def triangles(self, chord: float) -> Triangles: ...


@dataclass(frozen=True)
class Built:
    """`solids` are by the names of their parts. Their meshes lie within `chord` mm of them."""

    name: str
    assembly: Assembly
    solids: Mapping[str, Solid]
    chord: float

    def triangles(self, part: Part) -> Triangles:
        """Its mesh, in its own frame."""
        return self.solids[part.name].triangles(self.chord)

    def mass(self, part: Part) -> float:
        """Of one piece, in kg."""
        return part.material.mass_of(self.solids[part.name].volume)

    @cached_property
    def scene(self) -> Scene:
        """The whole assembly."""
        return [(each.name, each.part, self.triangles(each.part), each.pose(0.0)) for each in self.assembly.instances]

    @property
    def scenes(self) -> dict[str, Scene]:
        """What each mesh file holds, by its path without the suffix."""
        whole = {self.name: self.scene} if self.assembly.has_several_instances else {}
        return whole | {
            self.stem(part): [(part.name, part, self.triangles(part), np.eye(4))] for part in self.assembly.parts
        }

    def stem(self, part: Part) -> str:
        """The path of a part's files, without the suffix."""
        return self.assembly.stem(self.name, part)

    @cached_property
    def bill(self) -> list[dict[str, Any]]:
        """The bill of materials, with the masses of these solids."""
        return part_rows(self.assembly, {name: solid.volume for name, solid in self.solids.items()}, {})
