"""Gear E on the motor's shaft: keyed, against the shaft's shoulder, and clamped by a cap and one screw."""

from dataclasses import dataclass
from functools import cached_property

from geargen.geometry.numeric import round_up
from geargen.model.dimension import Dimension
from geargen.model.features.plain import HolePattern
from geargen.model.features.turned import LEAD_IN, Journal, KeySeat
from geargen.model.part import Part, Stock
from geargen.parts.bores import sleeve
from geargen.parts.keyways import key_seat
from geargen.parts.screwed import ScrewSet
from geargen.parts.standard.geared_motors import GearedMotor
from geargen.rating.keys import LoadedKey
from geargen.reading.spec import need
from geargen.standards.materials import MaterialKeys

# In mm: how far a shaft of no given length stands out of E, and the room that the cap leaves around a shaft's end.
_STANDS_OUT = 2.0
_ROOM_IN_THE_CAP = 1.0
# The cap's plate is this share of its screw's diameter thick, so that the preload does not dish it.
_CAP_THICKNESS = 0.6
# The spacer slides on: its bore is so much wider than the shaft, in mm.
_SPACER_ROOM = 0.2
# A key stays so far from the end of its shaft, in mm.
KEY_MARGIN = 1.0


@dataclass(frozen=True, kw_only=True)
class PinionSeat:
    """Heights count from the shaft's shoulder. The teeth start at `stand_off`, on a hub or else on a spacer."""

    motor: GearedMotor
    key: LoadedKey
    stand_off: float
    width: float
    hub_diameter: float
    has_hub: bool

    @property
    def top(self) -> float:
        """Of gear E."""
        return self.stand_off + self.width

    @property
    def shaft_length(self) -> float:
        """The catalogue's, or else one that suits."""
        return self.motor.shaft_length or self.top + _STANDS_OUT

    @property
    def in_the_bore(self) -> tuple[float, float]:
        """The heights between which the shaft stands in E."""
        return 0.0 if self.has_hub else self.stand_off, min(self.shaft_length, self.top)

    @cached_property
    def key_seat(self) -> KeySeat:
        """For a key that is no longer than E has shaft under it."""
        low = max(self.in_the_bore[0], KEY_MARGIN)
        high = min(self.in_the_bore[1], self.shaft_length - KEY_MARGIN)
        reason = "has too short a shaft to reach gear E. Set gears.pinion_hub = true, or take another motor."
        need(high - low > self.key.key.width or not self.motor.name, "motor.name", self.motor.name, reason)
        return key_seat(self.key.key, self.key.length_within(high - low), self.motor.shaft, (low + high) / 2)

    @property
    def _recess(self) -> float:
        """How deep the cap is hollowed, so that it presses on E and not on the shaft."""
        return max(self.shaft_length + _ROOM_IN_THE_CAP - self.top, 0.0)

    @property
    def _cap_height(self) -> float:
        return self._recess + round_up(max(_CAP_THICKNESS * self.motor.center_screw.diameter, 3))

    @cached_property
    def screw(self) -> ScrewSet:
        """From the end of the shaft. Spur teeth put no thrust on it."""
        steel = MaterialKeys(name="S45C")
        grip = self.top + self._cap_height - self.shaft_length
        return ScrewSet(name="cap", size=self.motor.center_screw, centers=[0j], grip=grip, flange=steel, base=steel)

    @property
    def height(self) -> float:
        """To the top of that screw's head."""
        return self.shaft_length + self.screw.head_height

    def cap(self) -> Part:
        """From z = 0, where it bears on E."""
        outside = Journal(name="outside", diameter=Dimension(self.hub_diameter), low=0.0, high=self._cap_height)
        hollow = HolePattern(
            name="recess",
            diameter=Dimension(self.motor.shaft + _ROOM_IN_THE_CAP),
            low=-LEAD_IN,
            high=self._recess,
        )
        return Part(
            name="pinion-cap", material=Stock.of("S45C"), features=[outside, hollow] if self._recess else [outside]
        )

    def spacer(self) -> Part:
        """Between the shoulder and a gear without a hub."""
        return sleeve("pinion-spacer", "S45C", (self.motor.shaft + _SPACER_ROOM, self.hub_diameter), self.stand_off)

    def shaft(self) -> Part:
        """The motor's, with the key seat."""
        return self.motor.shaft_part(self.key.diameter, self.shaft_length, self.hub_diameter, self.key_seat)
