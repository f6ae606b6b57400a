"""A design as its STEP files gave it back. Meshes and the report's pictures are made from this."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from geargen.geometry.numeric import Array
from geargen.geometry.triangles import Triangles
from geargen.model.assembly import Assembly
from geargen.model.part import Part

# What stands in one file: each instance's name, part, mesh and frame.
Scene = Sequence[tuple[str, Part, Triangles, Array]]


class Solid(Protocol):
    """What the exporters need of a solid that was read back."""

    @property
    def volume(self) -> float: ...

    @property
    def bulk(self) -> int: ...

    @property
    def shape(self) -> Any: ...

    def triangles(self, chord: float) -> Triangles: ...


class Probes(Protocol):
    """Points on every face of a solid, with their normals. A face's points follow each other, from its index in `starts`."""

    @property
    def points(self) -> Array: ...

    @property
    def normals(self) -> Array: ...

    @property
    def starts(self) -> Array: ...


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
