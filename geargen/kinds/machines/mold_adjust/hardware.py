"""The drive's plain parts: retainers, washers, rollers, the bracket and the motor."""

from cmath import rect
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import pi, radians

from geargen.geometry.blocks import rectangle
from geargen.geometry.frames import turn
from geargen.geometry.numeric import round_up
from geargen.kinds.machines.mold_adjust.layout import GAP, Layout
from geargen.model.dimension import Dimension
from geargen.model.features.plain import HolePattern, Plate, Pocket
from geargen.model.features.turned import LEAD_IN, Bore, Journal, KeySeat
from geargen.model.part import BRONZE, DARK, VIOLET, Part, Stock
from geargen.parts.bores import sleeve
from geargen.parts.keyways import key_seat
from geargen.parts.standard.motors import motor_shaft

# Axial play of the nuts and the ring, in mm.
FLOAT = 0.5
# In mm: how much wider a hole is than its bolt, and the play between a guide roller and the ring's bore.
_BOLT_ROOM = 1.0
_ROLLER_PLAY = 0.1
# A bush has this wall, in mm. The shaft's journals are thinner than its seats by as much, so that the gears go over them.
_BUSH_WALL = 5.0
# The ring's bore is this many of a roller's radii, which leaves the rollers room beside the platen's opening.
_BORE_PER_ROLLER = 22
# A bolt in cast iron is screwed in this many diameters deep, but at most through this share of the metal there.
_BOLT_DEPTH = 2.5
_MOST_OF_THE_FLOOR = 0.8


@dataclass(frozen=True)
class Hardware:
    """Each part in its own frame. Places are in the assembly's."""

    layout: Layout

    @property
    def bolt(self) -> float:
        """The diameter of all bolts: half the thickness of what they hold."""
        return round(self.layout.plate / 2)

    def _bolt_holes(self, centers: Sequence[complex], top: float) -> HolePattern:
        diameter = Dimension(self.bolt + _BOLT_ROOM)
        return HolePattern(
            name="bolt hole", diameter=diameter, low=-LEAD_IN, high=top + LEAD_IN, centers=tuple(centers)
        )

    @property
    def _retainer_bolts(self) -> list[complex]:
        """In the middle of its wall, 60° apart, in the retainer's frame, whose +X points away from the ring."""
        radius = self.layout.retainer_radius - self.layout.plate / 2
        return [rect(radius, radians(angle)) for angle in (-90, -30, 30, 90)]

    def bolts_around(self, bar: complex) -> list[complex]:
        """Of the retainer on that tie bar."""
        return [bar + bolt * bar / abs(bar) for bolt in self._retainer_bolts]

    def retainer(self) -> Part:
        """A cup over the nut, open towards the ring. It pulls the platen along when the nuts back off."""
        layout = self.layout
        outer = layout.retainer_radius
        inner = outer - layout.plate
        lid = layout.top + FLOAT
        top = lid + layout.plate
        ring_center = complex(-layout.meshes["ab"].center_distance)
        around_ring = Dimension(layout.gears["b"].tip_diameter + 4 * GAP)
        # Three windows between the bolts show the nut's teeth.
        window = Pocket.rectangular(
            "", (0.8 * inner, outer + 2 * GAP), (-0.3 * inner, 0.3 * inner), (layout.plate, layout.top - GAP), GAP
        )
        features = [
            Journal(name="outside", diameter=Dimension(2 * outer), low=0.0, high=top),
            Bore(diameter=Dimension(layout.nut.form.diameter + 2 * GAP), low=0.0, high=top),
            HolePattern(name="cup", diameter=Dimension(2 * inner), low=-LEAD_IN, high=lid, remark=f"{lid:g} deep"),
            HolePattern(
                name="ring clearance", diameter=around_ring, low=-LEAD_IN, high=top + LEAD_IN, centers=(ring_center,)
            ),
            *(
                replace(window, name=f"window {number}").at(turn(radians(angle)))
                for number, angle in enumerate((-60, 0, 60), 1)
            ),
            self._bolt_holes(self._retainer_bolts, top),
        ]
        return Part(name="retainer", material=Stock.of("S45C"), features=features)

    def washer(self) -> Part:
        """Between the platen and a nut's bearing face."""
        layout = self.layout
        diameters = layout.nut.form.nut_major_diameter + 2, 2 * layout.gear_a.collar_radius
        return sleeve("thrust-washer", "bronze", diameters, layout.nut_height + layout.gear_a.bottom, BRONZE)

    @property
    def ring_bore(self) -> float:
        """The diameter that the guide rollers run in."""
        return self.layout.gears["b"].bore or 0.0

    @property
    def roller_radius(self) -> float:
        """Of its tread. Its stud is as thick as this."""
        return round_up(self.ring_bore / _BORE_PER_ROLLER)

    @property
    def rollers(self) -> list[complex]:
        """Their centres: one behind each nut."""
        reach = self.ring_bore / 2 - self.roller_radius - _ROLLER_PLAY
        return [rect(reach, pi / 4 + quarter * pi / 2) for quarter in range(4)]

    def roller(self) -> Part:
        """It runs in the ring's bore, and its flanges hold the ring's height. Its middle is at z = 0."""
        radius = self.roller_radius
        half = self.layout.keys.gears.width / 2 + FLOAT
        flange = Dimension(2 * (radius + GAP))
        features = [
            Journal(name="lower flange", diameter=flange, low=-half - GAP, high=-half),
            Journal(name="tread", diameter=Dimension(2 * radius), low=-half, high=half),
            Journal(name="upper flange", diameter=flange, low=half, high=half + GAP),
            Bore(diameter=Dimension(radius), low=-half - GAP, high=half + GAP),
        ]
        return Part(name="guide-roller", material=Stock.of("S45C"), features=features, color=DARK)

    def stud(self) -> Part:
        """Its foot is pressed into the platen, and its collar and head leave the roller its float."""
        size = self.roller_radius
        low = self.layout.upper_deck - GAP - 2 * FLOAT
        high = self.layout.top + GAP + 2 * FLOAT
        features = [
            Journal(name="foot", diameter=Dimension(size), low=-size, high=0.0),
            Journal(name="collar", diameter=Dimension(1.6 * size), low=0.0, high=low),
            Journal(name="journal", diameter=Dimension(size), low=low, high=high),
            Journal(name="head", diameter=Dimension(1.4 * size), low=high, high=high + GAP),
        ]
        return Part(name="roller-stud", material=Stock.of("S45C"), features=features)

    @property
    def _bracket_half(self) -> float:
        return round_up(max(self.layout.gears[letter].tip_diameter for letter in "cd") / 2 + GAP) + self.layout.plate

    @property
    def bracket_bolts(self) -> list[complex]:
        """Two rows, just inside the platen's edge."""
        edge = self.layout.platen.height / 2
        plate = self.layout.plate
        return [
            complex(side * (self._bracket_half - 2 * plate), edge - row * plate) for side in (1, -1) for row in (1, 3)
        ]

    def bracket(self) -> Part:
        """Bolted to the platen's face, and reaching over its edge: a base for the motor, and a bridge for the shaft."""
        layout = self.layout
        half = self._bracket_half
        plate = layout.plate
        shaft = layout.shaft_center
        motor = layout.motor_center
        motor_flange = 3 * layout.keys.motor.shaft
        reach = 1.2 * layout.shaft_diameter
        roof = layout.top + GAP
        base_start = min(layout.platen.height / 2 - 4 * plate, shaft.imag - reach - GAP)
        beside_ring = max(shaft.imag - reach, layout.gears["b"].tip_diameter / 2 + GAP), shaft.imag + reach
        walls = tuple(rectangle(x, beside_ring) for x in ((-half, plate - half), (half - plate, half)))
        bush = Dimension(layout.shaft_diameter + _BUSH_WALL)
        around_motor = Dimension(layout.keys.motor.shaft + 2 * GAP)
        features = [
            Plate.rectangular("base", (-half, half), (base_start, motor.imag + motor_flange), (0, plate), plate),
            Plate(name="walls", shapes=walls, low=plate, high=roof),
            Plate.rectangular("roof", (-half, half), (shaft.imag - reach, shaft.imag + reach), (roof, roof + plate)),
            HolePattern(name="bush seat", diameter=bush, low=-LEAD_IN, high=roof + plate + LEAD_IN, centers=(shaft,)),
            HolePattern(name="motor hole", diameter=around_motor, low=-LEAD_IN, high=plate + LEAD_IN, centers=(motor,)),
            self._bolt_holes(self.bracket_bolts, plate),
        ]
        return Part(name="bracket", material=Stock.of("FCD-500"), features=features, color=VIOLET)

    def bush(self) -> Part:
        """For each end of the shaft."""
        diameter = self.layout.shaft_diameter
        return sleeve("bush", "bronze", (diameter - _BUSH_WALL, diameter + _BUSH_WALL), self.layout.plate, BRONZE)

    @property
    def motor_seat(self) -> KeySeat:
        """Under the middle of gear E."""
        layout = self.layout
        middle = layout.lower_deck + layout.motor_width / 2
        return key_seat(layout.motor_key.key, layout.motor_key_length, layout.keys.motor.shaft, middle)

    def motor_shaft(self) -> Part:
        """It stands 2 mm out of gear E."""
        layout = self.layout
        return motor_shaft(layout.keys.motor.shaft, layout.lower_deck + layout.motor_width + 2, self.motor_seat)

    def on_platen(self, diameter: float, centers: Iterable[complex]) -> list[complex]:
        """Those of some holes that meet the platen's metal, clear of its edge and of its opening."""
        platen = self.layout.platen
        return [
            center
            for center in centers
            if abs(center.real) + diameter < platen.width / 2
            and abs(center.imag) + diameter < platen.height / 2
            and abs(center) > platen.opening / 2 + diameter
        ]

    def platen(self) -> Part:
        """With the holes for bolts and studs. Its own frame is the assembly's, turned over about X."""
        casting = self.layout.platen
        bolts = [center for bar in casting.bars for center in self.bolts_around(bar)] + self.bracket_bolts
        bolt_depth = min(_BOLT_DEPTH * self.bolt, _MOST_OF_THE_FLOOR * (casting.thickness - casting.pocket_depth))
        stud = self.roller_radius
        patterns = ("bolt hole", self.bolt, bolts, bolt_depth), ("stud hole", stud, self.rollers, stud + 2)
        holes = [
            casting.drilled(name, diameter, [center.conjugate() for center in on_metal], depth)
            for name, diameter, centers, depth in patterns
            if (on_metal := self.on_platen(diameter, centers))
        ]
        return casting.part("platen", holes)
