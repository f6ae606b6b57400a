"""The four rollers that carry the ring B, each in a bush on a stud that is pressed into the platen."""

from cmath import rect
from dataclasses import dataclass
from functools import cached_property
from math import pi, sqrt

from geargen.geometry.numeric import round_up
from geargen.kinds.machines.mold_adjust.layout import FLOAT, GAP, Layout
from geargen.model.dimension import Dimension
from geargen.model.features.turned import Bore, Journal
from geargen.model.part import DARK, Part, Stock
from geargen.model.sheet import Sheet
from geargen.parts.bores import sleeve
from geargen.parts.shafts.shape import ShaftShape
from geargen.parts.standard.fittings import bush_outside, bush_part
from geargen.rating.bushes import size_bush
from geargen.standards import sources
from geargen.standards.materials import MaterialKeys
from geargen.standards.tables import STANDARD_GRAVITY, RetainingRing, retaining_ring, table

# In mm: the play between a roller and the ring's bore, and that of the loose flange on its stud.
_ROLLER_PLAY = 0.1
_FLANGE_PLAY = 0.2
# A stud's foot and its collar, in diameters of its journal: the bending moment grows towards the platen.
_FOOT = 1.3
_COLLAR = 1.7
# The foot stands so many of its own diameters deep, and its hole is deeper by so many mm.
_FOOT_DEPTH = 1.25
_UNDER_THE_FOOT = 2.0
# A roller's tread is this many times its bush, which leaves a wall that the press fit does not stretch.
_TREAD = 1.5
# The smallest stud that takes a grease nipple in its end.
_SMALLEST_STUD = 16
_SAFETY = 2.0
# The ring may give way at D by this share of the module, through its studs and again through its own rim.
_MOST_GIVE = 0.025
_STEEL = MaterialKeys(name="S45C")


@dataclass(frozen=True)
class Rollers:
    """`stud` is the diameter of the journals. A roller's own z = 0 is its lower face."""

    layout: Layout
    stud: float

    @property
    def ring_bore(self) -> float:
        """The diameter that they run in."""
        return self.layout.gears["b"].bore or 0.0

    @property
    def tread(self) -> float:
        """Its diameter."""
        return round_up(_TREAD * bush_outside(self.stud), 2)

    @property
    def flange(self) -> float:
        """The diameter of both flanges, which reach over the ring's faces."""
        return self.tread + 2 * GAP

    @property
    def centers(self) -> list[complex]:
        """One behind each nut."""
        reach = self.ring_bore / 2 - self.tread / 2 - _ROLLER_PLAY
        return [rect(reach, pi / 4 + quarter * pi / 2) for quarter in range(4)]

    @property
    def low(self) -> float:
        """The height of a roller's lower face."""
        return self.layout.upper_deck - FLOAT - GAP

    @property
    def length(self) -> float:
        """Of a roller, with its one fixed flange."""
        return GAP + self.layout.keys.gears.width + 2 * FLOAT

    @property
    def bush_length(self) -> float:
        """The longest standard one that the tread covers, or else the ring's width."""
        width = self.layout.keys.gears.width
        listed = (
            row[size] for row in table("bushes") if row["bore"] == self.stud for size in ("short", "middle", "long")
        )
        return max((length for length in listed if length <= width), default=width)

    @property
    def middle(self) -> float:
        """The height of the middle of the ring and of the bushes."""
        return (self.layout.upper_deck + self.layout.top) / 2

    @property
    def foot(self) -> float:
        """Its diameter."""
        return round_up(_FOOT * self.stud, 2)

    @property
    def collar(self) -> float:
        """Its diameter."""
        return round_up(max(_COLLAR * self.stud, bush_outside(self.stud) + GAP), 2)

    @property
    def foot_length(self) -> float:
        """In the platen."""
        return round_up(_FOOT_DEPTH * self.foot)

    @property
    def hole_depth(self) -> float:
        """In the platen."""
        return self.foot_length + _UNDER_THE_FOOT

    @property
    def ring(self) -> RetainingRing:
        """The circlip over the loose flange."""
        ring = retaining_ring(self.stud)
        assert ring
        return ring

    @property
    def circlip_height(self) -> float:
        """Of the loose flange's upper face."""
        return self.low + self.length + GAP

    @property
    def stud_top(self) -> float:
        """Beyond the groove lies the standard's margin, and then the chamfer."""
        return round_up(self.circlip_height + self.ring.groove_width + self.ring.edge_margin + 1)

    @cached_property
    def force(self) -> float:
        """On one roller: D's whole push, and the weight of the ring. The four nuts' forces cancel."""
        return abs(self.layout.tooth_forces[1]) + STANDARD_GRAVITY * self.layout.gears["b"].mass

    def _size_stud(self, sheet: Sheet) -> None:
        step = sheet.following(sources.BEAMS).step
        advice = "No stud is thick enough for this ring. Give D more teeth, or use a weaker motor."
        rule = "the least with a standard bush and circlip that passes"
        sheet.following(sources.OWN_RULE).step("diameter", self.stud, "mm", rule)
        overhang = self.middle - self.low
        places = (self.middle, self.foot), (overhang, self.stud)
        arm, diameter = max(places, key=lambda place: place[0] / place[1] ** 3)
        stress = self.force * (arm / (pi * diameter**3 / 32))
        rule = "32 F l / (π d³), at the foot or the journal, whichever is worse"
        step("bending_stress", stress, "MPa", rule, F=self.force, l=arm, d=diameter)
        sheet.check("bending stress", stress, "MPa", most=_STEEL.yield_strength / _SAFETY, advice=advice)
        moment = self.force * (self.middle + self.foot_length / 2)
        pressure = (self.force + 6 * moment / self.foot_length) / (self.foot * self.foot_length)
        inputs = {"F": self.force, "M": moment / 1000, "L": self.foot_length, "d": self.foot}
        step("pressure_in_the_platen", pressure, "MPa", "(F + 6000 M / L) / (d L)", **inputs)
        most = self.layout.keys.platen.material.yield_strength / _SAFETY
        foot = sheet.concerning("roller-stud", "platen")
        foot.check("pressure in the platen", pressure, "MPa", most=most, advice=advice)
        cubes = (self.middle**3 - overhang**3) / self.collar**4 + overhang**3 / self.stud**4
        give = 64 * self.force * cubes / (3 * pi * _STEEL.elastic_modulus)
        rule = "64 F ((L³ - l³) / D⁴ + l³ / d⁴) / (3 π E), for a stepped cantilever"
        sizes = {"L": self.middle, "l": overhang, "D": self.collar, "d": self.stud}
        step("deflection", give, "mm", rule, F=self.force, **sizes, E=_STEEL.elastic_modulus)
        sheet.check("deflection", give, "mm", most=_MOST_GIVE * self.layout.keys.gears.module, advice=advice)

    def size(self, sheet: Sheet) -> None:
        """The studs, the bushes, and the contact with the ring."""
        layout = self.layout
        metal = layout.keys.gears.material
        self._size_stud(sheet.section("stud").concerning("roller-stud"))
        ring_speed = layout.keys.motor.speed / layout.first_ratio / layout.meshes["db"].mesh.ratio
        speed = ring_speed * self.ring_bore / self.tread
        advice = "Widen the gears, or give D more teeth."
        bush = sheet.section("bush").concerning("roller-bush", "roller-stud")
        size_bush(bush, self.force, self.stud, self.bush_length, speed, advice)
        compliance = sum((1 - each.poisson_ratio**2) / each.elastic_modulus for each in (metal, _STEEL))
        curvature = max(2 / self.tread - 2 / self.ring_bore, 0.0)
        pressure = sqrt(self.force / layout.keys.gears.width * curvature / (pi * compliance))
        rule = "√(F max(2 / d - 2 / D, 0) / (π b c)), for a roller in a bore, with c the sum of both (1 - ν²) / E"
        inputs = {"F": self.force, "d": self.tread, "D": self.ring_bore, "b": layout.keys.gears.width, "c": compliance}
        sheet.following(sources.HERTZ).step("contact_pressure", pressure, "MPa", rule, **inputs)
        most = metal.contact_strength or metal.yield_strength
        contact = sheet.concerning("guide-roller", "gear-B")
        contact.check("contact pressure on gear B", pressure, "MPa", most=most, advice=advice)

    def size_ring(self, sheet: Sheet) -> None:
        """Gear B's rim, as a beam that is built in at two rollers, with D pushing between them."""
        layout = self.layout
        ring = layout.gears["b"]
        rim = (ring.root_diameter - self.ring_bore) / 2
        span = pi / 4 * (self.ring_bore + rim)
        push = layout.tooth_forces[1].imag
        advice = "The ring bends away from D. Raise gears.ring_rim or gears.width."
        stress = push * span / 8 / (ring.width * rim**2 / 6)
        sheet = sheet.following(sources.BEAMS)
        beam = {"F": push, "L": span, "b": ring.width, "h": rim}
        sheet.step("rim_stress", stress, "MPa", "6 F L / (8 b h²)", **beam)
        sheet.check("stress in the rim", stress, "MPa", most=ring.material.yield_strength / _SAFETY, advice=advice)
        give = push * span**3 / (192 * ring.material.elastic_modulus * ring.width * rim**3 / 12)
        sheet.step("rim_deflection", give, "mm", "12 F L³ / (192 E b h³)", **beam, E=ring.material.elastic_modulus)
        sheet.check("deflection of the rim", give, "mm", most=_MOST_GIVE * ring.module, warn=True, advice=advice)

    def roller_part(self) -> Part:
        """Its upper flange is loose, so that the ring can be laid on."""
        features = [
            Journal(name="lower flange", diameter=Dimension(self.flange), low=0.0, high=GAP),
            Journal(name="tread", diameter=Dimension(self.tread), low=GAP, high=self.length),
            Bore(diameter=Dimension(bush_outside(self.stud)), low=0.0, high=self.length),
        ]
        return Part(name="guide-roller", material=Stock.of(_STEEL), features=features, color=DARK)

    def flange_part(self) -> Part:
        """The loose one."""
        return sleeve("roller-flange", "S45C", (self.stud + _FLANGE_PLAY, self.flange), GAP, DARK)

    def bush_part(self) -> Part:
        """Pressed into a roller."""
        return bush_part(self.stud, self.bush_length, "roller-bush")

    def stud_part(self) -> Part:
        """Its z = 0 is the end of its foot. Its steps are the foot, the collar and the journal."""
        collar_top = self.low - FLOAT
        steps = [(self.foot, self.foot_length), (self.collar, collar_top), (self.stud, self.stud_top - collar_top)]
        shape = ShaftShape(steps, chamfer=1.0, fillet=0.0, undercut_steps=(0, 2))
        return Part(name="roller-stud", material=Stock.of(_STEEL), features=shape.features({}))


def smallest_rollers(layout: Layout) -> Rollers:
    """With the thinnest studs that pass, or else the thickest that the ring has room for."""
    sizes = [row["bore"] for row in table("bushes") if row["bore"] >= _SMALLEST_STUD and retaining_ring(row["bore"])]
    found = Rollers(layout, sizes[0])
    for rollers in (Rollers(layout, size) for size in sizes):
        if rollers.flange > abs(rollers.centers[0]):
            break
        found = rollers
        sheet = Sheet()
        found.size(sheet)
        if sheet.ok:
            break
    return found
