"""The keys of the tools: how their teeth are eroded, and for a press, its powder and its die."""

from geargen.parts.fit_keys import ShaftSize
from geargen.reading.spec import Angle, Density, Force, Length, Number, Spec, Stress, key, need
from geargen.standards.materials import Material, MaterialKeys, made_of

# A stored report lists every key that has a default, so these stand in for keys that its release did not have.
_WIRE_GAP = 0.025
_RADIAL_SHARE = 0.6
_PLATE_THICKNESS = 20.0
_RING_MATERIAL = "SKD61"


class Erosion(Spec):
    """The electrodes and the wire."""

    spark_gap: Length = key(
        0.03,
        "How much the finishing electrode is undersize on each side, for the spark. Take it from your EDM machine's "
        "table for the finish that you want.",
        ge=0.001,
        le=1,
    )
    roughing_gap: Length | None = key(
        None,
        "How much the roughing electrode is undersize on each side. Left out, it is up to 0.1 more than `spark_gap`.",
        ge=0.001,
        le=2,
    )
    wire_diameter: Length | None = key(
        None,
        "Diameter of the wire that cuts spur teeth. Left out, it is the thickest from 0.1 to 0.3 that fits their corners.",
        ge=0.02,
        le=0.5,
    )
    given_wire_gap: Length | None = key(
        None,
        "How much wider than the wire its cut is, on each side. Left out, it is 0.025.",
        alias="wire_gap",
        ge=0,
        le=0.2,
    )

    def _verify(self) -> None:
        reason = f"must be more than spark_gap, {self.spark_gap:g}."
        need(not self.roughing_gap or self.roughing_gap > self.spark_gap, "roughing_gap", self.roughing_gap, reason)

    @property
    def wire_gap(self) -> float:
        """In mm, on each side."""
        return _WIRE_GAP if self.given_wire_gap is None else self.given_wire_gap


class Tooling(Erosion):
    """The powder, the press, the die and the clearances."""

    green_density: Density = key(
        6900.0, "Density of the pressed compact, before sintering. Iron powders reach 6600 to 7200.", ge=1000, le=20_000
    )
    apparent_density: Density = key(
        3150.0,
        "Density of the loose powder, as it fills the die. Take it from the powder's data sheet; iron powders have "
        "about 3000.",
        ge=300,
        le=20_000,
    )
    pressure: Stress = key(
        600.0,
        "The compacting pressure, which gives the press's force and the tools' stresses. 400 to 800 is usual for "
        "iron powders.",
        gt=0,
    )
    given_radial_share: Number | None = key(
        None,
        "The pressure on the die's wall over the compacting pressure. Powders give 0.4 to 0.6. Left out, it is 0.6.",
        alias="radial_share",
        ge=0.1,
        le=1,
    )
    clearance: Length = key(
        0.01,
        "The gap on each side between a punch and the die, the core rod or another punch. 0.005 to 0.015 is usual: "
        "more leaves burrs, and less may gall.",
        ge=0.001,
        le=0.5,
    )
    guide: Length | None = key(
        None,
        "How far the deepest lower punch stands in the die when it is filled. Left out, it is the gear's width.",
        ge=1,
    )
    entry_length: Length | None = key(
        None,
        "Length of the taper at the die's mouth; 0 gives none. Left out, it is half of the upper punch's way in, up to 3.",
        ge=0,
    )
    entry_angle: Angle | None = key(
        None, "That taper's angle on each side. Left out, it is 0.5°, or as much as the teeth allow.", ge=0.05, le=5
    )
    die_diameter: ShaftSize | None = key(
        None,
        "Outer diameter of the die in its shrink ring. Left out, it is three times the cavity's, or what the pressure needs.",
        gt=0,
    )
    insert_diameter: Length | None = key(
        None,
        "Diameter of the joint between the die and its shrink ring. Left out, both have the same ratio of diameters.",
        gt=0,
    )
    material: Material = made_of(
        "SKD11",
        "The material of the punches and the core rod, and of the die. A cold-work tool steel, such as SKD11, is "
        "usual.",
    )
    die_material: Material | None = key(
        None, 'The material of the die alone, such as "carbide". Left out, it is `material`.'
    )
    given_ring_material: Material | None = key(
        None, "The material of the shrink ring. Left out, it is SKD61.", alias="ring_material"
    )
    given_plate_thickness: Length | None = key(
        None,
        "The room behind each lower holder, for the press's plate that carries it. Left out, it is 20.",
        alias="plate_thickness",
        ge=0,
        le=500,
    )
    press_capacity: Force | None = key(None, "The press's greatest force. Left out, it is not checked.", gt=0)
    press_stroke: Length | None = key(None, "The stroke of the press's upper ram. Left out, it is not checked.", gt=0)
    press_fill_depth: Length | None = key(
        None,
        "The press's greatest depth of fill, which is also its ejection stroke. Left out, it is not checked.",
        gt=0,
    )

    def _verify(self) -> None:
        super()._verify()
        reason = f"must be less than green_density, {self.green_density:g} kg/m³."
        need(self.apparent_density < self.green_density, "apparent_density", self.apparent_density, reason)

    @property
    def radial_share(self) -> float:
        """Of the compacting pressure."""
        return self.given_radial_share or _RADIAL_SHARE

    @property
    def plate_thickness(self) -> float:
        """In mm."""
        return _PLATE_THICKNESS if self.given_plate_thickness is None else self.given_plate_thickness

    @property
    def ring_material(self) -> MaterialKeys:
        return self.given_ring_material or MaterialKeys(name=_RING_MATERIAL)

    @property
    def fill_ratio(self) -> float:
        """The loose powder's depth over the compact's height."""
        return self.green_density / self.apparent_density

    @property
    def radial_pressure(self) -> float:
        """In MPa, on the die's wall and on the core rod."""
        return self.radial_share * self.pressure


class MoldTooling(Erosion):
    """A mold's insert and its electrodes."""

    insert_diameter: ShaftSize | None = key(
        None, "Outer diameter of the cavity insert. Left out, it is 1.5 times the cavity's, and at least 10 more.", gt=0
    )
    material: Material = made_of("SKD61", "The material of the insert. A hardened tool steel, such as SKD61, is usual.")
