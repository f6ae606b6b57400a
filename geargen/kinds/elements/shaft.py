"""Kind `shaft`."""

from typing import ClassVar

from geargen.geometry.frames import revolving
from geargen.kinds.base import Design
from geargen.model.assembly import Assembly, Instance
from geargen.model.choices import Choice
from geargen.model.sheet import Sheet
from geargen.model.summary import Headlines
from geargen.parts.shafts.fittings import FittedShaft
from geargen.parts.shafts.shaft import SteppedShaft


class Shaft(SteppedShaft, Design):
    """A stepped shaft with key seats, ring grooves and bearings, with or without loads."""

    kind: ClassVar[str] = "shaft"
    headlines: ClassVar[Headlines] = (
        ("Length", "length"),
        ("Mass", "mass"),
        ("Greatest moment", "greatest_moment"),
        ("Least diameter needed", "least_diameter"),
        ("Least key safety", "key_*.safety"),
        ("Shortest bearing life", "bearing_*.life"),
        ("Least fatigue safety", "fatigue.*.safety"),
        ("Deflection", "deflection"),
    )

    def size(self, sheet: Sheet) -> None:
        if self.fittings and self.modelled.has_several_instances:
            sheet = sheet.concerning(*self.modelled.frame)
        SteppedShaft.size(self, sheet)
        if self.loads or self.fittings:
            FittedShaft(self).size(sheet)

    def picked(self) -> list[Choice]:
        if not self.loads and not self.fittings:
            return []
        reason = "The smallest that fits its step and lasts."
        return [
            Choice(f"steps.{index + 1}.bearing", bearing.name, reason)
            for index, (bearing, _) in zip(self.bearing_steps, self.bearings, strict=True)
            if (self.steps[index].bearing or "").casefold() == "auto"
        ]

    def model(self) -> Assembly:
        if self.fittings and (assembly := FittedShaft(self).assembly(revolving)).has_several_instances:
            return assembly
        return Assembly(instances=[Instance(self.name, self.part(self.name), revolving)])
