"""The keys of a gear, as they stand in a gear's file, at the top of a pair's, or in a member's table."""

from typing import Annotated, Any

from pydantic import model_serializer

from geargen.parts.bores import BORE_SHAPES, BoreKeys
from geargen.parts.fit_keys import HoleSize, ShaftSize
from geargen.parts.gears.pitches import DiametralPitch
from geargen.reading.spec import REQUIRED, Angle, Count, Flag, Hand, Length, Microns, Number, Spec, key
from geargen.standards.materials import Material, made_of

MOST_TEETH = 2000
MOST_SHIFT = 5


class Web(Spec):
    """A thinner disc between the hub and the rim."""

    thickness: Length = key(REQUIRED, "Left between the recesses in both faces.", ge=0.1)
    inner_diameter: Length | None = key(None, "Of the recess. Default: the hub's diameter, or 1.8 bores.", gt=0)
    outer_diameter: Length | None = key(None, "Of the recess. Default: 3 modules under the roots.", gt=0)
    holes: Count = key(0, "Number of lightening holes.", ge=0, le=60)
    hole_diameter: Length | None = key(None, "Default: 60 % of the room there is.", ge=0.1)


class Bolts(Spec):
    """Holes on a circle."""

    circle: Length = key(REQUIRED, "Diameter of the bolt circle.", gt=0)
    count: Count = key(REQUIRED, "Number of holes; the first is on +X.", ge=1, le=200)
    diameter: HoleSize = key(REQUIRED, "Of each hole.", ge=0.1)


class Journals(Spec):
    """The shaft that a pinion is cut on."""

    diameter: ShaftSize = key(
        REQUIRED, "Of the shaft. If it is wider than the roots, the cutter runs out into it.", ge=0.1
    )
    below: Length = key(0.0, "Its length under z = 0.", ge=0)
    above: Length = key(0.0, "Its length over the upper face.", ge=0)
    cutter_diameter: Length | None = key(
        None, "Of the hob or milling cutter that runs out. Default: 50 at module 1, 69 at 2 and 104 at 5.", gt=0
    )


class ToothKeys(Spec):
    """The teeth alone."""

    given_module: Length | None = key(None, "Normal module.", alias="module", ge=0.05, le=100)
    diametral_pitch: DiametralPitch | None = key(
        None, "Normal, in teeth per inch; in place of `module`.", ge=0.254, le=508
    )
    given_teeth: Count | None = key(None, "Number of teeth.", alias="teeth", ge=1, le=MOST_TEETH)
    given_width: Length | None = key(None, "Face width.", alias="width", ge=0.01)
    pressure_angle: Angle = key(20.0, "Normal.", ge=8, le=45)
    helix_angle: Angle = key(0.0, "On the reference circle; the direction is `hand`.", ge=0, le=87)
    hand: Hand = key("right", "Right turns counter-clockwise, seen from +Z, as z rises.")
    shift: Number = key(
        0.0, "Profile shift in modules. Positive moves the teeth away from the axis.", ge=-MOST_SHIFT, le=MOST_SHIFT
    )
    addendum: Number = key(1.0, "In modules.", gt=0, le=3)
    dedendum: Number = key(1.25, "In modules.", gt=0, le=3)
    root_radius: Number | None = key(
        None,
        "The cutter's tip round in modules. Default: 0.38, or the most that fits the cutter and clears the mate's tips.",
        ge=0,
        le=2,
    )
    tip_radius: Number = key(0.0, "The rack's root round in modules, which tops the tooth.", ge=0, le=2)
    given_tip_diameter: Length | None = key(None, "In place of what `addendum` gives.", alias="tip_diameter", gt=0)
    thinning: Length = key(0.0, "Off the normal tooth thickness, by feeding the cutter deeper.", ge=0)
    internal: Flag = key(False, "A ring gear, with the root that a pinion cutter leaves.")
    outer_diameter: ShaftSize | None = key(None, "Of a ring. Default: 3.5 modules of rim.", gt=0)
    cutter_teeth: Count | None = key(None, "Of a ring's pinion cutter. Default: about 25.", ge=5, le=MOST_TEETH)
    herringbone: Flag = key(False, "Two opposite helices; `hand` is the lower one's.")
    gap: Length = key(0.0, "Width of the groove between a herringbone's halves.", ge=0)
    tip_relief: Microns = key(0.0, "Taken off at the tip, falling linearly with roll length.", ge=0)
    tip_relief_length: Length | None = key(None, "In roll length. Default: a quarter of the involute.", gt=0)
    profile_crowning: Microns = key(0.0, "Taken off at both ends of the involute, along a parabola.", ge=0)
    lead_crowning: Microns = key(0.0, "Taken off each flank at both ends of a helix, along a parabola.", ge=0)


class GearKeys(BoreKeys, ToothKeys):
    """The teeth, and the body that carries them."""

    bore_shape: Annotated[str, BORE_SHAPES[0], BORE_SHAPES[1]] = key("round", "A D's flat is on +X.")
    web: Web | None = key(None, "Recesses in both faces.")
    bolts: Bolts | None = key(None, "A bolt circle.")
    shaft: Journals | None = key(
        None, "The shaft that the pinion is cut on, in place of a hub. A bore runs through it."
    )
    tooth_chamfer: Length = key(0.0, "45° chamfer on both ends of the tips.", ge=0)
    given_span_teeth: Count | None = key(None, "Default: the count that touches mid-flank.", alias="span_teeth", ge=1)
    given_pin_diameter: Length | None = key(None, "Default: one that touches mid-flank.", alias="pin_diameter", gt=0)
    accuracy: Count = key(
        7,
        "ISO 1328-1 class, for the flank tolerances. Classes 10 and 11 lower the default `rating.quality`.",
        ge=1,
        le=11,
    )
    material: Material = made_of("S45C", "For mass and strength.")
    tolerance: Length = key(0.0001, "How far the exported teeth may stray from the cut form.", ge=0.00001, le=0.01)

    def gear_keys(self) -> dict[str, Any]:
        """Those that were given."""
        return {name: value for name, value in self.given().items() if name in GearKeys.key_names()}


class Member(GearKeys):
    """A gear's table inside another design, where keys left out come from the top."""

    @model_serializer(mode="wrap")
    def _only_given(self, dump: Any) -> dict[str, Any]:
        given = {
            GearKeys.model_fields[name].alias or name for name in self.model_fields_set if name in GearKeys.model_fields
        }
        return {name: value for name, value in dump(self).items() if name in given or name not in GearKeys.key_names()}
