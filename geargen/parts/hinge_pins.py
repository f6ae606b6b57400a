"""A hinge's pin, with the bushes, thrust washers and circlips that go with its diameter."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

from geargen.geometry.numeric import round_up
from geargen.model.dimension import Dimension
from geargen.model.features.turned import Chamfer, Journal
from geargen.model.part import BRONZE, DARK, Part, Stock
from geargen.parts.bores import sleeve
from geargen.parts.shafts.shape import ring_groove
from geargen.standards.materials import MaterialKeys
from geargen.standards.tables import RetainingRing, table

# In mm. A thinner pin cannot be tapped for a grease nipple, and DIN 471's largest ring does not spread over a thicker one.
THINNEST_PIN = 10.0
THICKEST_PIN = 310.0
# Sizes for which there are rings and ground bar.
PREFERRED_PINS = (10, 12, 14, 16, 18, 20, 22, 25, 28, 30, 32, *range(35, 100, 5), *range(100, 301, 10))
# In mm: on each side of a thrust washer; by how much its bore is wider than the pin; and the pin's lead-in.
SIDE_PLAY = 0.1
_WASHER_PLAY = 0.4
_CHAMFER = 1.0
# Up to which pin, the thickness. The walls are ISO 3547's, which leave more of an eye than a cast bush's would.
_BUSH_WALLS = (18, 1.0), (25, 1.5), (40, 2.0), (inf, 2.5)
# Of a bush's grease groove: its width over the pin's diameter, and its depth over the wall.
_GREASE_GROOVE_WIDTH = 0.1
_GREASE_GROOVE_DEPTH = 0.3
_WASHERS = (50, 1.5), (100, 2.0), (inf, 3.0)


@dataclass(frozen=True)
class HingePin:
    """`diameter` may carry a fit, and `pressure` is the most that its bushes must take, in MPa."""

    diameter: float
    pressure: float = 0.0

    @property
    def bush_material(self) -> str:
        """Bronze, as far as that does not yield."""
        return "bronze" if self.pressure <= MaterialKeys(name="bronze").yield_strength else "high-tensile brass"

    @cached_property
    def ring(self) -> RetainingRing:
        """A pin of an odd size takes the next smaller ring, in a groove that is so much deeper."""
        rows = [row for row in table("rings") if row["shaft"] <= self.diameter]
        return RetainingRing(**rows[-1])

    @property
    def bush_outside(self) -> float:
        """The diameter of a bushed eye's hole."""
        return self.diameter + 2 * next(wall for up_to, wall in _BUSH_WALLS if self.diameter <= up_to)

    @property
    def washer(self) -> float:
        """The thickness of a thrust washer."""
        return next(thickness for up_to, thickness in _WASHERS if self.diameter <= up_to)

    @property
    def radius(self) -> float:
        """Of the washers, which cover the rings."""
        return round_up(self.diameter + 2 * self.ring.lug_height) / 2

    @property
    def tail(self) -> float:
        """From the face that a ring stops to the pin's end."""
        return round_up(self.ring.groove_width + self.ring.edge_margin + _CHAMFER, 0.5)

    @property
    def overhang(self) -> float:
        """From a plate's face to the pin's end, with a washer under the ring."""
        return SIDE_PLAY + self.washer + self.tail

    def part(self, name: str, material: MaterialKeys, low: float, high: float) -> Part:
        """Its rings stop faces at the heights `low` and `high`."""
        size = float(self.diameter)
        ring = replace(self.ring, shaft=size)
        bottom = round(low - self.tail, 9)
        top = round(high + self.tail, 9)
        features = [
            Journal(name="pin", diameter=Dimension.of(self.diameter), low=bottom, high=top),
            ring_groove(ring, round(low - ring.groove_width, 9)),
            ring_groove(ring, round(high, 9)),
            Chamfer(name="lower chamfer", size=_CHAMFER, diameter=size, face=bottom, direction=1),
            Chamfer(name="upper chamfer", size=_CHAMFER, diameter=size, face=top, direction=-1),
        ]
        stock = Stock.of(material)
        if not material.heat_treatment and "arden" not in stock.heat_treatment:
            stock = replace(stock, heat_treatment="Harden by induction, 50-55 HRC")
        return Part(name=name, material=stock, features=features, color=DARK)

    def bush_part(self, name: str, length: float) -> Part:
        """From z = 0."""
        bush = sleeve(name, self.bush_material, (float(self.diameter), self.bush_outside), length, BRONZE)
        width = max(round(_GREASE_GROOVE_WIDTH * min(self.diameter, length)), 1)
        depth = (self.bush_outside - self.diameter) / 2 * _GREASE_GROOVE_DEPTH
        groove = f"Cut a round grease groove in the middle of the bore, {width} wide and {depth:.1f} deep. The solid has none"
        return replace(bush, notes=("Finish the bore after pressing in", groove))

    def washer_part(self, name: str, thickness: float) -> Part:
        """A thrust washer or a spacer, from z = 0."""
        return sleeve(name, "bronze", (round(self.diameter + _WASHER_PLAY, 9), 2 * self.radius), thickness, BRONZE)
