"""Kind `platen`."""

from typing import ClassVar

from geargen.kinds.base import Design
from geargen.model.assembly import Assembly, Instance
from geargen.model.summary import Headlines
from geargen.parts.platens.casting import Casting


class Platen(Casting, Design):
    """A ribbed casting with bores for four tie bars."""

    kind: ClassVar[str] = "platen"
    headlines: ClassVar[Headlines] = (
        ("Width", "key:width"),
        ("Height", "key:height"),
        ("Thickness", "key:thickness"),
        ("Bar spacing", "key:bar_spacing"),
        ("Mass", "mass"),
        ("Pockets", "pockets"),
    )

    def model(self) -> Assembly:
        return Assembly(instances=[Instance(self.name, self.part(self.name))])
