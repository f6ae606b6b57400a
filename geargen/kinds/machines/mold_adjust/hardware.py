"""The drive's plain parts: retainers, washers, rollers, the bracket and the motor."""

from cmath import rect
from dataclasses import dataclass
from math import pi

from geargen.geometry.blocks import Piece, box, hole, rod, tube, turning
from geargen.geometry.frames import turn
from geargen.geometry.numeric import round_up
from geargen.kinds.machines.mold_adjust.layout import GAP, Layout
from geargen.model.assembly import BRONZE, DARK, STEEL, VIOLET, Blueprint, Part
from geargen.parts.plain import block_part, key_shape
from geargen.parts.shafts.shape import Seat

# Axial play of the nuts and the ring.
_FLOAT = 0.5


@dataclass(frozen=True)
class Hardware:
    layout: Layout

    @property
    def bolt(self) -> float:
        return round(self.layout.plate / 2)

    @property
    def retainer_bolts(self) -> list[complex]:
        """In the retainer's frame, whose +X points away from the ring."""
        return [rect(self.layout.retainer_radius - self.layout.plate / 2, k * pi / 3) for k in (-1.5, -0.5, 0.5, 1.5)]

    def retainer(self) -> Part:
        """A cup over the nut, open towards the ring. It pulls the platen along when the nuts back off."""
        layout = self.layout
        outer = layout.retainer_radius
        lid = layout.top + _FLOAT
        inner = outer - layout.plate
        bore = layout.nut.form.diameter / 2 + GAP
        top = lid + layout.plate
        cup = turning([(inner, 0), (outer, 0), (outer, top), (bore, top), (bore, lid), (inner, lid)])
        window = -rod(layout.gears["b"].tip_diameter + 4 * GAP, -1, top + 1, -layout.meshes["ab"].center_distance + 0j)
        sight = -box((0.8 * inner, outer + 2 * GAP), (-0.3 * inner, 0.3 * inner), (layout.plate, layout.top - GAP), GAP)
        sights = [sight.at(turn(k * pi / 3)) for k in (-1, 0, 1)]
        bolts = [hole(self.bolt + 1, -1, top + 1, center, "bolt hole") for center in self.retainer_bolts]
        blueprint = Blueprint(
            [(2 * inner, 0.0, "Ø"), (2 * outer, 0.0, "Ø"), (2 * bore, top, "Ø")], [(0.0, lid), (0.0, top)]
        )
        return block_part("retainer", "S45C", [cup, window, *sights, *bolts], STEEL, blueprint)

    def washer(self) -> Part:
        layout = self.layout
        nut = self.layout.gear_a
        seat = tube(layout.nut.form.nut_major_diameter + 2, 2 * nut.collar_radius, 0, layout.nut_height + nut.bottom)
        return block_part("thrust-washer", "bronze", [seat], BRONZE)

    @property
    def roller_radius(self) -> float:
        return round_up((self.layout.gears["b"].bore or 0) / 22)

    @property
    def rollers(self) -> list[complex]:
        reach = (self.layout.gears["b"].bore or 0) / 2 - self.roller_radius - 0.1
        return [rect(reach, pi / 4 + k * pi / 2) for k in range(4)]

    def roller(self) -> Part:
        """It runs in the ring's bore, and its flanges hold the ring's height. Its middle is at z = 0."""
        r = self.roller_radius
        half = self.layout.keys.gears.width / 2 + _FLOAT
        lower = [(r / 2, -half - GAP), (r + GAP, -half - GAP), (r + GAP, -half), (r, -half)]
        return block_part("guide-roller", "S45C", [turning([*lower, *((x, -z) for x, z in reversed(lower))])], DARK)

    def stud(self) -> Part:
        r = self.roller_radius
        low = self.layout.upper_deck - GAP - 2 * _FLOAT
        high = self.layout.top + GAP + 2 * _FLOAT
        contour = [(0, -r), (r / 2, -r), (r / 2, 0), (0.8 * r, 0), (0.8 * r, low), (r / 2, low), (r / 2, high)]
        return block_part(
            "roller-stud", "S45C", [turning([*contour, (0.7 * r, high), (0.7 * r, high + GAP), (0, high + GAP)])]
        )

    @property
    def _bracket_half(self) -> float:
        return round_up(max(self.layout.gears[k].tip_diameter for k in "cd") / 2 + GAP) + self.layout.plate

    @property
    def bracket_bolts(self) -> list[complex]:
        edge = self.layout.platen.height / 2
        plate = self.layout.plate
        return [
            complex(side * (self._bracket_half - 2 * plate), edge - row * plate) for side in (1, -1) for row in (1, 3)
        ]

    def bracket(self) -> Part:
        """Bolted to the platen's face, and reaching over its edge: a base for the motor, and a bridge for the shaft."""
        layout = self.layout
        half = self._bracket_half
        plate = self.layout.plate
        shaft = layout.shaft_center
        motor = layout.motor_center
        flange = 3 * layout.keys.motor.shaft
        reach = 1.2 * layout.shaft_diameter
        bush = layout.shaft_diameter + 5
        roof = layout.top + GAP
        start = min(layout.platen.height / 2 - 4 * plate, shaft.imag - reach - GAP)
        wall = max(shaft.imag - reach, layout.gears["b"].tip_diameter / 2 + GAP), shaft.imag + reach
        pieces: list[Piece] = [
            box((-half, half), (start, motor.imag + flange), (0, plate), plate),
            *(box(x, wall, (plate, roof)) for x in ((-half, plate - half), (half - plate, half))),
            box((-half, half), (shaft.imag - reach, shaft.imag + reach), (roof, roof + plate)),
            hole(bush, -1, roof + plate + 1, shaft, "bush seat"),
            hole(layout.keys.motor.shaft + 2 * GAP, -1, plate + 1, motor, "motor hole"),
            *(hole(self.bolt + 1, -1, plate + 1, center, "bolt hole") for center in self.bracket_bolts),
        ]
        blueprint = Blueprint(
            (), [(0.0, plate), (0.0, roof), (0.0, roof + plate)], [(-half, half)], [(shaft.imag, motor.imag)]
        )
        return block_part("bracket", "FCD-500", pieces, VIOLET, blueprint)

    def bush(self) -> Part:
        d = self.layout.shaft_diameter
        return block_part("bush", "bronze", [tube(d - 5, d + 5, 0, self.layout.plate)], BRONZE)

    @property
    def motor_seat(self) -> Seat:
        layout = self.layout
        middle = layout.lower_deck + layout.motor_width / 2
        return Seat(layout.motor_key.key, layout.motor_key_length, middle, layout.keys.motor.shaft)

    def motor_shaft(self) -> Part:
        seat = self.motor_seat
        top = self.layout.lower_deck + self.layout.motor_width + 2
        cut = -key_shape(seat.size, seat.length, 0, seat.size.height).at(seat.frame)
        return block_part("motor-shaft", "S45C", [rod(seat.diameter, 0, top, label="shaft").at(turn(pi)), cut])

    def motor(self) -> Part:
        """The room that a flange-mounted geared motor takes, under z = 0."""
        d = self.layout.keys.motor.shaft
        outline = [(0, -12), (2.6, -12), (2.9, -11.5), (2.9, -5), (2.4, -4.6), (2.4, -0.5), (3, -0.5), (3, 0), (0, 0)]
        housing = turning([(r * d, z * d) for r, z in outline])
        return block_part(
            "motor", "aluminium", [housing, box((-1.2 * d, 1.2 * d), (2 * d, 4.2 * d), (-9 * d, -6 * d))], "#3f6f8f"
        )

    def platen_holes(self) -> list[Piece]:
        """In the platen's own frame, which is the assembly's turned over about X."""
        layout = self.layout
        depth = min(2.5 * self.bolt, 0.8 * (self.layout.platen.thickness - self.layout.platen.pocket_depth))
        bolts = [
            bar + bolt * bar / abs(bar) for bar in layout.platen.bars for bolt in self.retainer_bolts
        ] + self.bracket_bolts
        holes = [(self.bolt, depth, center, "bolt hole") for center in bolts]
        holes += [(self.roller_radius, self.roller_radius + 2, center, "stud hole") for center in self.rollers]
        half = complex(layout.platen.width, layout.platen.height) / 2

        def on_metal(size: float, center: complex) -> bool:
            inside = abs(center.real) + size < half.real and abs(center.imag) + size < half.imag
            return inside and abs(center) > layout.platen.opening / 2 + size

        return [hole(d, -1, z, center.conjugate(), label) for d, z, center, label in holes if on_metal(d, center)]
