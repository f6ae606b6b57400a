"""A robot's tool flange after ISO 9409-1, keyed on its shaft. Its back lies on z = 0."""

from cmath import rect
from dataclasses import dataclass
from functools import cached_property
from math import pi

from geargen.geometry.frames import move, turn
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.plain import HolePattern
from geargen.model.features.turned import LEAD_IN, Journal
from geargen.model.part import RED, Part, Stock
from geargen.model.sheet import Sheet
from geargen.parts.bores import bore_of
from geargen.parts.keyways import KeySize
from geargen.parts.planetary.carrier import hub_around
from geargen.parts.screwed import JointLoad, ScrewSet
from geargen.parts.shafts.spindle_duty import CLEARANCE, ring_envelope, ring_room
from geargen.parts.standard.screws import tapped_holes
from geargen.standards import sources
from geargen.standards.materials import MaterialKeys
from geargen.standards.screws import screw_size
from geargen.standards.tables import table

FLANGE_STEEL = "S45C"
# In mm: the depth that the recess keeps free for the tool's pilot, the floor under it, and the shortest hub.
PILOT = 4.0
_FLOOR = 4.0
SHORTEST_HUB = 12.0
# The tool's plate is taken as steel, so many of its screws' diameters thick.
_TOOL_PLATE = 1.5


@dataclass(frozen=True, kw_only=True)
class ToolFlange:
    """A row of the table, on a shaft of diameter `bore`. The outside and the recess both centre a tool."""

    circle: float
    outside: float
    recess: float
    holes: float
    thread: float
    bore: float
    bore_length: float
    load: JointLoad

    @property
    def designation(self) -> str:
        """As a tool's maker gives it."""
        return f"ISO 9409-1-{self.circle:g}-{self.holes:g}-M{self.thread:g}"

    @cached_property
    def screws(self) -> ScrewSet:
        """The tool's. They lie evenly on both sides of the pin's hole, which is on +X."""
        count = int(self.holes)
        steel = MaterialKeys(name=FLANGE_STEEL)
        return ScrewSet(
            name="tool",
            size=screw_size(self.thread),
            centers=[rect(self.circle / 2, pi * (2 * number + 1) / count) for number in range(count)],
            grip=_TOOL_PLATE * self.thread,
            flange=steel,
            base=steel,
            load=self.load,
            grade="10.9",
        )

    @property
    def length(self) -> float:
        """Its recess also holds the shaft's end and its circlip."""
        return max(self.bore_length + ring_room(self.bore) + PILOT, self.screws.thread_depth)

    def size(self, sheet: Sheet) -> None:
        """The screws that a tool needs."""
        rule = "the bolt circle, the number of holes and their thread"
        sheet.following(sources.ISO_9409).step("interface", self.designation, "", rule)
        self.screws.size_screws(sheet)

    def part(self) -> Part:
        """A disc as thick as its holes are deep, with a hub behind it if the key needs more length."""
        length = self.length
        behind = length - max(self.screws.hole_depth + CLEARANCE, length - self.bore_length + _FLOOR)
        behind = behind if behind >= CLEARANCE else 0.0
        features: list[Feature] = [
            Journal(name="outside", diameter=Dimension(self.outside).fitted("h8"), low=behind, high=length)
        ]
        if behind:
            features.append(Journal(name="hub", diameter=Dimension(hub_around(self.bore)), low=0.0, high=behind))
        from_the_face = move(z=length) @ turn(pi, "x")
        recess = Dimension(self.recess).fitted("H7")
        pin = HolePattern(
            name="pin hole",
            diameter=Dimension(self.thread).fitted("H7"),
            low=-LEAD_IN,
            high=self.thread + LEAD_IN,
            centers=(complex(self.circle / 2),),
        )
        features += [
            *bore_of(self.bore, KeySize().on(self.bore)).features(0.0, self.bore_length),
            HolePattern(name="recess", diameter=recess, low=self.bore_length, high=length + LEAD_IN),
            tapped_holes("tool hole", self.screws.size, self.screws.centers, self.screws.thread_depth).at(
                from_the_face
            ),
            pin.at(from_the_face),
        ]
        notes = (f"The face is that of {self.designation}",)
        return Part(name="flange", material=Stock.of(FLANGE_STEEL), features=features, color=RED, notes=notes)


def smallest_flange(bore: float, bore_length: float, load: JointLoad) -> ToolFlange:
    """The first whose recess takes the shaft's circlip and whose screws hold the load, or else the largest."""
    flanges = [ToolFlange(**row, bore=bore, bore_length=bore_length, load=load) for row in table("tool_flanges")]
    return next((each for each in flanges if each.recess > ring_envelope(bore) and each.screws.passes), flanges[-1])
