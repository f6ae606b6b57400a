"""Kind `shaft`."""

from typing import ClassVar

from geargen.geometry.frames import revolving
from geargen.kinds.base import Design
from geargen.model.assembly import Assembly, Instance
from geargen.parts.shafts.shaft import SteppedShaft


class Shaft(SteppedShaft, Design):
    """A stepped shaft with key seats, ring grooves and bearings, with or without loads."""

    kind: ClassVar[str] = "shaft"

    def model(self) -> Assembly:
        if self.fittings and (assembly := self.with_fittings("shaft", revolving)).has_several_instances:
            return assembly
        return Assembly(instances=[Instance(self.name, self.part(self.name), revolving)])
