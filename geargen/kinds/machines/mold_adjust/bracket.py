"""The bracket that carries the motor and the lower bush, and the bridge with the upper bush that is screwed to it."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import sqrt

from geargen.geometry.blocks import rectangle
from geargen.geometry.numeric import round_down, round_up
from geargen.kinds.machines.mold_adjust.layout import FLOAT, GAP, JOURNAL_STEP, SHAFT_SAFETIES, Layout
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.plain import HolePattern, Plate, Pocket
from geargen.model.features.turned import LEAD_IN
from geargen.model.part import BRONZE, VIOLET, Part, Stock
from geargen.model.sheet import Sheet
from geargen.parts.bores import sleeve
from geargen.parts.screwed import JointLoad, ScrewSet, smallest_screws
from geargen.parts.shafts.strength import LoadedShaft
from geargen.parts.standard.fittings import bush_outside, bush_part
from geargen.rating import shafts
from geargen.rating.bushes import size_bush
from geargen.standards import sources
from geargen.standards.materials import MaterialKeys
from geargen.standards.screws import ScrewSize
from geargen.standards.tables import STANDARD_GRAVITY

# The bridge reaches this many bush diameters from the shaft, each way.
_AROUND_THE_BUSH = 1.1
# A screw stands so many of its diameters from an edge, and a dowel is this share of the screws beside it.
_EDGE_DISTANCE = 1.5
_DOWEL = 0.8
# The two rows of screws in the platen lie this share of the motor's overhang apart, so that they take its moment.
_ROW_SPACING = 0.4
# Whatever their load, screws are at least this share of the shaft: thinner ones are soon overtightened.
_SCREW_PER_SHAFT = 0.2
# In mm: the room around the motor's flange in its recess, and around the journal in a thrust washer.
_AROUND_THE_FLANGE = 1.0
_WASHER_PLAY = 0.4
_SAFETY = 3.0
# The shaft's upper end may give way by this share of the module.
_MOST_GIVE = 0.025
_IRON = MaterialKeys(name="FCD-500")


def _hole(name: str, diameter: float, center: complex, heights: tuple[float, float]) -> HolePattern:
    return HolePattern(name=name, diameter=Dimension(diameter), low=heights[0], high=heights[1], centers=(center,))


@dataclass(frozen=True)
class Bracket:
    """Both parts are drawn in the assembly's frame. The base lies on the platen's face, and reaches over its edge."""

    layout: Layout

    @property
    def journal(self) -> float:
        """The diameter of the shaft in the bushes."""
        return self.layout.shaft_diameter - JOURNAL_STEP

    @property
    def _reach(self) -> float:
        return round_up(_AROUND_THE_BUSH * bush_outside(self.journal))

    @property
    def roof(self) -> float:
        """The height of the walls' tops, on which the bridge lies."""
        return self.layout.top + GAP

    @cached_property
    def beam(self) -> shafts.Beam:
        """The shaft on its two bushes."""
        layout = self.layout
        heights = layout.lower_deck + layout.motor_width / 2, layout.top - layout.keys.gears.width / 2
        torques = 1000 * layout.shaft_torque, -1000 * layout.shaft_torque
        loads = [
            shafts.Load(z, force, torque=torque)
            for z, force, torque in zip(heights, layout.tooth_forces, torques, strict=True)
        ]
        return shafts.Beam(loads, (layout.plate / 2, self.roof + layout.plate / 2))

    @property
    def inside(self) -> float:
        """From the shaft to each wall."""
        return round_up(max(self.layout.gears[letter].tip_diameter for letter in "cde") / 2 + GAP)

    def _wall_for(self, size: ScrewSize) -> tuple[float, tuple[float, float]]:
        """A wall's thickness, and where it starts and ends along Y. It takes two screws with a dowel between them."""
        ring = self.layout.gears["b"].tip_diameter / 2 + GAP
        start = max(self.layout.shaft_center.imag - self._reach, round_up(sqrt(max(ring**2 - self.inside**2, 0.0))))
        thickness = round_up(2 * _EDGE_DISTANCE * size.diameter, 2)
        return thickness, (start, start + max(2 * self._reach, 3 * thickness))

    def _bridge_screws_of(self, size: ScrewSize) -> ScrewSet:
        layout = self.layout
        thickness, (start, end) = self._wall_for(size)
        rows = start + thickness / 2, end - thickness / 2
        push = abs(self.beam.reactions[1])
        off_center = abs(layout.shaft_center.imag - (start + end) / 2)
        return ScrewSet(
            name="bridge",
            size=size,
            centers=[complex(side * (self.inside + thickness / 2), y) for side in (1, -1) for y in rows],
            grip=layout.plate,
            flange=_IRON,
            base=_IRON,
            load=JointLoad(shear=push, tilt=push * layout.plate / 2000, twist=push * off_center / 1000),
        )

    @property
    def _least_screw(self) -> float:
        return max(_SCREW_PER_SHAFT * self.layout.shaft_diameter, 5)

    @cached_property
    def bridge_screws(self) -> ScrewSet:
        """Two in each wall."""
        return smallest_screws(self._bridge_screws_of, self._least_screw)

    @property
    def half(self) -> float:
        """From the shaft to the walls' outer faces."""
        return self.inside + self._wall_for(self.bridge_screws.size)[0]

    @property
    def _motor_moment(self) -> float:
        """In N·m, of the motor's weight about its flange. The bars lie level, so it hangs sideways."""
        motor = self.layout.motor.unit
        return STANDARD_GRAVITY * motor.mass * motor.body_length / 2000

    def _base_screws_of(self, size: ScrewSize) -> ScrewSet:
        layout = self.layout
        edge = max(_EDGE_DISTANCE * size.diameter, size.counterbore / 2 + 3)
        beside_the_motor = layout.motor_center.imag - layout.motor.unit.flange / 2 - GAP
        upper = round_down(min(layout.platen.height / 2, beside_the_motor) - edge)
        lower = upper - round_up(max(_ROW_SPACING * (layout.motor_center.imag - upper), 4 * edge))
        push = abs(layout.tooth_forces[1])
        pitch_point = layout.shaft_center.imag - layout.gears["d"].reference_diameter / 2
        across = max(self.inside - round_up(edge), round_up(bush_outside(self.journal) / 2 + edge))
        return ScrewSet(
            name="bracket",
            size=size,
            centers=[complex(side * across, y) for side in (1, -1) for y in (lower, upper)],
            grip=layout.plate,
            flange=_IRON,
            base=layout.keys.platen.material,
            load=JointLoad(
                tilt=push * layout.top / 1000 + self._motor_moment,
                twist=push * abs(pitch_point - (lower + upper) / 2) / 1000,
            ),
            is_sunk=True,
        )

    @cached_property
    def base_screws(self) -> ScrewSet:
        """Sunk, since gear C turns over them. Two dowels take the push of the teeth."""
        return smallest_screws(self._base_screws_of, min(self._least_screw, self.layout.plate / 2.5))

    @cached_property
    def motor_screws(self) -> ScrewSet:
        """From the back of the motor's flange, where their nuts are. The spigot takes the push of the teeth."""
        layout = self.layout
        motor = layout.motor.unit
        arm = layout.lower_deck + layout.motor_width / 2 - layout.motor_face
        screws = ScrewSet(
            name="motor",
            size=motor.screw,
            centers=motor.bolts,
            grip=layout.plate - layout.motor_face + motor.flange_thickness,
            flange=_IRON,
            base=MaterialKeys(name="S45C"),
            load=JointLoad(
                tilt=abs(layout.tooth_forces[0]) * arm / 1000 + self._motor_moment, twist=layout.motor.torque
            ),
            is_sunk=True,
        )
        return screws if screws.passes else replace(screws, grade="10.9")

    def dowels(self, screws: ScrewSet) -> tuple[float, list[complex]]:
        """Their least diameter and their centres: one between each two screws of a set."""
        first, second, third, fourth = screws.centers
        return _DOWEL * screws.size.diameter, [(first + second) / 2, (third + fourth) / 2]

    @cached_property
    def outline(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """Where the base starts and ends along X and along Y."""
        layout = self.layout
        around_the_motor = layout.motor.unit.flange / 2 + 2 * GAP
        half = max(self.half, around_the_motor)
        lowest_screw = self.base_screws.centers[0].imag - self.base_screws.size.counterbore
        start = round_down(min(lowest_screw, layout.shaft_center.imag - self._reach - GAP))
        end = max(layout.motor_center.imag + around_the_motor, self._wall_for(self.bridge_screws.size)[1][1] + 2 * GAP)
        return (-half, half), (start, round_up(end))

    def room_beside(self, center: complex, radius: float) -> float:
        """Between the base and something round that stands on the platen."""
        (_, half), (start, end) = self.outline
        across = max(abs(center.real) - half, 0.0)
        along = max(start - center.imag, center.imag - end, 0.0)
        under_c = abs(center - self.layout.shaft_center) - (self.inside - GAP)
        return min(abs(complex(across, along)), under_c) - radius

    def _size_walls(self, sheet: Sheet) -> None:
        """Both are cantilevers from the base, and share the upper bush's load across their thin way."""
        layout = self.layout
        thickness, (start, end) = self._wall_for(self.bridge_screws.size)
        height = self.roof - layout.plate
        push = abs(self.beam.reactions[1]) / 2
        advice = "The bracket's walls are too slender for gears this wide. Use a larger module and less width."
        sheet = sheet.following(sources.BEAMS)
        wall = {"F": push, "h": height, "L": end - start, "t": thickness}
        rule = "6 F h / (L t²)"
        stress = sheet.step("wall_stress", 6 * push * height / ((end - start) * thickness**2), "MPa", rule, **wall)
        sheet.check("stress in the walls", stress, "MPa", most=_IRON.yield_strength / _SAFETY, advice=advice)
        # The bridge keeps their tops level, which makes them four times as stiff as free ones.
        give = push * height**3 / (_IRON.elastic_modulus * (end - start) * thickness**3)
        sheet.step("wall_deflection", give, "mm", "F h³ / (E L t³)", **wall, E=_IRON.elastic_modulus)
        sheet.check("deflection of the walls", give, "mm", most=_MOST_GIVE * layout.keys.gears.module, advice=advice)

    def _size_motor_plate(self, sheet: Sheet) -> None:
        """The thin part of the base is a cantilever, which the motor's weight and the teeth's forces bend."""
        layout = self.layout
        (_, half), _ = self.outline
        moment = 1000 * self.motor_screws.load.tilt
        thickness = layout.plate - layout.motor_face
        width = 2 * half - layout.motor.unit.spigot
        stress = 6 * moment / (width * thickness**2)
        rule = "6000 M / (b t²), beside the spigot"
        sheet.following(sources.BEAMS).step(
            "motor_plate_stress", stress, "MPa", rule, M=moment / 1000, b=width, t=thickness
        )
        advice = "Give E more teeth or less width, or take a motor with a larger flange."
        sheet.check("stress in the motor's plate", stress, "MPa", most=_IRON.yield_strength / _SAFETY, advice=advice)

    def size_shaft(self, sheet: Sheet) -> None:
        """Its keys, its strength and its bushes."""
        sheet = sheet.concerning("shaft")
        layout = self.layout
        layout.shaft.size(sheet)
        LoadedShaft(layout.shaft.shape, self.beam, layout.shaft.material).size(sheet, *SHAFT_SAFETIES, True, None)
        speed = layout.keys.motor.speed / layout.first_ratio
        for number, reaction in enumerate(self.beam.reactions, 1):
            section = sheet.section(f"bush_{number}").concerning(f"bush-{number}", "shaft")
            size_bush(section, abs(reaction), self.journal, layout.plate, speed, "Raise shaft_diameter.")

    def size(self, sheet: Sheet) -> None:
        """Its walls, and all three sets of screws."""
        sheet = sheet.concerning("bracket")
        self._size_walls(sheet)
        self._size_motor_plate(sheet)
        self.base_screws.size_screws(sheet.section("screws").concerning("bracket", "platen"))
        self.bridge_screws.size_screws(sheet.section("bridge_screws").concerning("bridge", "bracket"))
        self.motor_screws.size_screws(sheet.section("motor_screws").concerning("motor", "bracket"))

    def base_part(self) -> Part:
        """With its two walls. The screws and dowels bring their own holes."""
        layout = self.layout
        motor = layout.motor.unit
        through = -LEAD_IN, layout.plate + LEAD_IN
        _, along = self._wall_for(self.bridge_screws.size)
        walls = tuple(rectangle(x, along) for x in ((-self.half, -self.inside), (self.inside, self.half)))
        features: list[Feature] = [
            Plate.rectangular("base", *self.outline, (0, layout.plate), corner_radius=GAP),
            Plate(name="walls", shapes=walls, low=layout.plate, high=self.roof),
            _hole("bush seat", bush_outside(self.journal), layout.shaft_center, through),
            _hole("motor hole", motor.spigot, layout.motor_center, through),
        ]
        if layout.motor_face:
            # It is open at the sides, where the motor's nuts go in.
            (_, half), (_, end) = self.outline
            along = layout.motor_center.imag - motor.flange / 2 - _AROUND_THE_FLANGE, end + LEAD_IN
            across = -half - LEAD_IN, half + LEAD_IN
            features.append(Pocket.rectangular("motor recess", across, along, (-LEAD_IN, layout.motor_face)))
        return Part(name="bracket", material=Stock.of(_IRON), features=features, color=VIOLET)

    def bridge_part(self) -> Part:
        """It lies on both walls."""
        layout = self.layout
        start, end = self._wall_for(self.bridge_screws.size)[1]
        along = min(start, layout.shaft_center.imag - self._reach), end
        top = self.roof + layout.plate
        features = [
            Plate.rectangular("plate", (-self.half, self.half), along, (self.roof, top), corner_radius=GAP),
            _hole("bush seat", bush_outside(self.journal), layout.shaft_center, (self.roof - LEAD_IN, top + LEAD_IN)),
        ]
        return Part(name="bridge", material=Stock.of(_IRON), features=features, color=VIOLET)

    def bush_part(self) -> Part:
        """For each end of the shaft."""
        return bush_part(self.journal, self.layout.plate, "bush")

    def washer_part(self) -> Part:
        """Between each gear and its bush. The two leave the shaft its float."""
        diameters = self.journal + _WASHER_PLAY, round_up(bush_outside(self.journal) + 3 * GAP)
        return sleeve("gear-washer", "bronze", diameters, GAP - FLOAT / 2, BRONZE)
