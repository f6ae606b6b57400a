"""Kind `shaft`."""

from typing import ClassVar

from geargen.geometry.frames import revolving
from geargen.kinds.base import Design
from geargen.model.assembly import Model, Placement
from geargen.parts.shafts.shaft import SteppedShaft


class Shaft(SteppedShaft, Design):
    """A stepped shaft with key seats, ring grooves and bearings, with or without loads."""

    kind: ClassVar[str] = "shaft"

    def model(self) -> Model:
        if self.fittings and len(placements := self.placements("shaft", revolving, {})) > 1:
            return Model(placements=placements)
        return Model(placements=[Placement(self.name, self.part(self.name), revolving)])
