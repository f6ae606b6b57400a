"""Kind `pulley`."""

from typing import ClassVar

from geargen.geometry.frames import revolving
from geargen.kinds.base import Design
from geargen.model.assembly import Assembly, Instance
from geargen.model.summary import Headlines
from geargen.parts.pulley import TimingPulley


class Pulley(TimingPulley, Design):
    """A timing pulley."""

    kind: ClassVar[str] = "pulley"
    headlines: ClassVar[Headlines] = (
        ("Belt", "key:belt"),
        ("Teeth", "key:teeth"),
        ("Pitch diameter", "pitch_diameter"),
        ("Outside diameter", "outside_diameter"),
        ("Root diameter", "root_diameter"),
        ("Mass", "mass"),
    )

    def model(self) -> Assembly:
        return Assembly(instances=[Instance(self.name, self.part(self.name), revolving)])
