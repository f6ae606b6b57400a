"""The drive as a kind."""

from functools import cached_property
from typing import ClassVar

from geargen.designs.base import Design
from geargen.designs.mold_adjust.assembly import assemble
from geargen.designs.mold_adjust.calculation import size_drive
from geargen.designs.mold_adjust.keys import DriveKeys
from geargen.designs.mold_adjust.layout import Layout
from geargen.model import Model
from geargen.sheet import Sheet


class MoldAdjust(DriveKeys, Design):
    """The mold-height drive of an injection machine."""

    kind: ClassVar[str] = "mold-adjust"

    def _verify(self) -> None:
        self.layout.verify()

    @cached_property
    def layout(self) -> Layout:
        return Layout(self)

    def size(self, sheet: Sheet) -> None:
        size_drive(sheet, self.layout)

    def model(self) -> Model:
        return assemble(self.layout)
