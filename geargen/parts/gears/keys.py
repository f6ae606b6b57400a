"""The keys of a gear, as they stand in a gear's file, at the top of a pair's, or in a member's table."""

from typing import Annotated, Any

from pydantic import model_serializer

from geargen.parts.bores import BORE_SHAPES, BoreKeys
from geargen.parts.fit_keys import HoleSize, ShaftSize
from geargen.reading.spec import REQUIRED, Angle, Count, Flag, Hand, Length, Microns, Number, Spec, key
from geargen.standards.materials import Material, made_of

MOST_TEETH = 2000
MOST_SHIFT = 5


class Web(Spec):
    """A thinner disc between the hub and the rim."""

    thickness: Length = key(
        REQUIRED,
        "The thickness that is left between the recesses in both faces. About a third of the face width is usual.",
        ge=0.1,
    )
    inner_diameter: Length | None = key(
        None, "Inner diameter of the recesses. Left out, it is the hub's diameter, or 1.8 bores.", gt=0
    )
    outer_diameter: Length | None = key(
        None, "Outer diameter of the recesses. Left out, it lies 3 modules under the roots.", gt=0
    )
    holes: Count = key(
        0, "The number of lightening holes through the web. 4 to 8 is usual, and 0 gives none.", ge=0, le=60
    )
    hole_diameter: Length | None = key(
        None, "Diameter of each lightening hole. Left out, it is 60 % of the room that there is.", ge=0.1
    )


class Bolts(Spec):
    """Holes on a circle."""

    circle: Length = key(
        REQUIRED,
        "Diameter of the circle through the bolt holes' centres. Leave metal between the holes and both the bore "
        "and the roots.",
        gt=0,
    )
    count: Count = key(REQUIRED, "The number of bolt holes. The first is on +X. 4, 6 or 8 is usual.", ge=1, le=200)
    diameter: HoleSize = key(
        REQUIRED, "Diameter of each bolt hole through the gear. Give the clearance hole, such as 9 for M8.", ge=0.1
    )


class Journals(Spec):
    """The shaft that a pinion is cut on."""

    diameter: ShaftSize = key(
        REQUIRED, "Diameter of the shaft. If it is wider than the roots, the cutter runs out into it.", ge=0.1
    )
    below: Length = key(
        0.0,
        "The shaft's length under the gear's lower face. Allow for a bearing and a seal; 0 gives no shaft on that "
        "side.",
        ge=0,
    )
    above: Length = key(
        0.0,
        "The shaft's length over the gear's upper face. Allow for a bearing and a seal; 0 gives no shaft on that side.",
        ge=0,
    )
    cutter_diameter: Length | None = key(
        None,
        "Diameter of the hob or milling cutter that runs out. Left out, it is 50 at module 1, 69 at 2 and 104 at 5.",
        gt=0,
    )


class ToothKeys(Spec):
    """The teeth alone."""

    given_module: Length | None = key(
        None,
        "Module in the normal plane, which sets the size of the teeth and must be the mate's. Cutters are stocked "
        "for 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8 and 10. Give it, or `diametral_pitch`.",
        alias="module",
        ge=0.05,
        le=100,
    )
    diametral_pitch: Number | None = key(
        None,
        "Teeth per inch of pitch diameter, in the normal plane, in place of `module`. 8, 12, 16, 24, 32 and 48 are "
        'common. Stub teeth have two, as in "6/8": the second gives their height.',
        ge=0.254,
        le=508,
    )
    transverse_module: Length | None = key(
        None,
        "Module square to the axis of a helical gear, in place of `module`. The pressure angle, the heights and the "
        "shift are then in that plane too. Use it only if a drawing or a catalogue gives that module.",
        ge=0.05,
        le=100,
    )
    given_teeth: Count | None = key(
        None,
        "The number of teeth. Below 17, standard spur teeth are undercut unless they are shifted.",
        alias="teeth",
        ge=1,
        le=MOST_TEETH,
    )
    given_width: Length | None = key(
        None, "Face width of the teeth, along the axis. 8 to 12 modules is usual.", alias="width", ge=0.01
    )
    pressure_angle: Angle = key(
        20.0, "Pressure angle in the normal plane. 20° is usual; older inch gears have 14.5°.", ge=8, le=45, common=True
    )
    helix_angle: Angle = key(
        0.0,
        "Helix angle on the reference circle, which is 0 for a spur gear. Its direction is `hand`. 10° to 30° is "
        "usual: more runs more quietly, and gives more axial thrust.",
        ge=0,
        le=87,
        common=True,
    )
    hand: Hand = key(
        "right",
        "The direction of the helix. Seen from +Z, a right-hand tooth turns counter-clockwise as z rises. An "
        "external mate on a parallel axis needs the other hand.",
        common=True,
    )
    shift: Number = key(
        0.0,
        "Profile shift in modules. A positive one moves the teeth away from the axis, which thickens an external "
        "gear's roots and sharpens its tips. A pinion of 10 to 16 teeth needs about 0.4 to 0.1 against undercut.",
        ge=-MOST_SHIFT,
        le=MOST_SHIFT,
    )
    addendum: Number = key(
        1.0,
        "Height of the teeth from the reference circle to the tips, in modules and before any shift. 1 is standard, "
        "and stub teeth have 0.8.",
        gt=0,
        le=3,
    )
    dedendum: Number = key(
        1.25,
        "Depth of the teeth from the reference circle to the roots, in modules and before any shift. 1.25 is "
        "standard. Keep it about 0.25 above the mate's `addendum`.",
        gt=0,
        le=3,
    )
    root_radius: Number | None = key(
        None,
        "The cutter's tip round, in modules. Left out, it is 0.38, or the most that fits the cutter and clears the "
        "mate's tips. A larger round gives a stronger root.",
        ge=0,
        le=2,
    )
    tip_radius: Number = key(
        0.0,
        "The round in the cutting rack's root, in modules, which rounds off the tooth's tip. Leave it at 0 for cut "
        "gears. About 0.3 suits pressed and molded ones.",
        ge=0,
        le=2,
    )
    given_tip_diameter: Length | None = key(
        None,
        "The diameter over the tips, in place of what `addendum` gives. Give it to copy a drawing whose tips are "
        "not standard.",
        alias="tip_diameter",
        gt=0,
    )
    thinning: Length = key(
        0.0,
        "How much is taken off the normal tooth thickness for backlash, by feeding the cutter deeper. A fortieth of "
        "the module on each gear is usual. At 0, a pair has no backlash at its standard distance.",
        ge=0,
    )
    internal: Flag = key(
        False,
        "Makes it a ring gear with internal teeth, and the roots that a pinion cutter leaves. Give it at least 10 "
        "teeth more than its pinion, or their tips may collide.",
    )
    outer_diameter: ShaftSize | None = key(
        None, "Outer diameter of a ring gear. Left out, it leaves 3.5 modules of rim.", gt=0
    )
    cutter_teeth: Count | None = key(
        None,
        "The number of teeth on the pinion cutter that cuts a ring gear. Left out, it is about 25.",
        ge=5,
        le=MOST_TEETH,
    )
    herringbone: Flag = key(
        False, "Gives the gear two opposite helices. `hand` is then the lower one's. Their axial thrusts cancel."
    )
    gap: Length = key(
        0.0,
        "Width of the groove between a herringbone's halves. Hobbed teeth need one for the cutter to run out. "
        "Printed and molded ones need none.",
        ge=0,
    )
    tip_relief: Microns = key(
        0.0,
        "How much is taken off the flank at the tip. The relief falls linearly with roll length. It eases loaded "
        "teeth into mesh. `geargen optimize` finds it for a pair's load.",
        ge=0,
    )
    tip_relief_length: Length | None = key(
        None, "The roll length over which the tip relief runs. Left out, it is a quarter of the involute.", gt=0
    )
    profile_crowning: Microns = key(
        0.0,
        "How much is taken off at both ends of the involute, along a parabola. It serves the same end as "
        "`tip_relief`. Leave it at 0 unless the drawing has it.",
        ge=0,
    )
    lead_crowning: Microns = key(
        0.0,
        "How much is taken off each flank at both ends of a helix, along a parabola. About half of the expected "
        "misalignment keeps the load off the edges.",
        ge=0,
    )


class GearKeys(BoreKeys, ToothKeys):
    """The teeth, and the body that carries them."""

    bore_shape: Annotated[str, BORE_SHAPES[0], BORE_SHAPES[1]] = key(
        "round", "The shape of the bore. A D has its flat on +X. A D or a hexagon carries a light torque without a key."
    )
    web: Web | None = key(
        None,
        "Recesses in both faces, which leave a thinner web between the hub and the rim. They lighten a large wheel.",
    )
    bolts: Bolts | None = key(
        None, "A circle of bolt holes through the gear. Use it for a gear that is screwed to a flange."
    )
    shaft: Journals | None = key(
        None,
        "The shaft that the pinion is cut on, in place of a hub. A bore runs through it. Use it where a bore would "
        "leave too little metal under the roots.",
    )
    tooth_chamfer: Length = key(
        0.0,
        "The size of a 45° chamfer on both ends of the tips. A tenth to a fifth of the module protects them from "
        "burrs and knocks.",
        ge=0,
    )
    given_span_teeth: Count | None = key(
        None,
        "The number of teeth that the span is measured over. Left out, it is the count that touches mid-flank.",
        alias="span_teeth",
        ge=1,
    )
    given_pin_diameter: Length | None = key(
        None,
        "Diameter of the measuring pins or balls. Left out, it is one that touches mid-flank.",
        alias="pin_diameter",
        gt=0,
    )
    accuracy: Count = key(
        7,
        "The ISO 1328-1 class, for the flank tolerances. Ground teeth have 4 to 6, hobbed ones 7 to 9. Classes 10 "
        "and 11 lower the default `rating.quality`.",
        ge=1,
        le=11,
    )
    material: Material = made_of(
        "S45C", "The material, for the mass and the strength. Name one of the table, or give its properties."
    )
    tolerance: Length = key(
        0.0001,
        "How far the exported teeth may stray from the cut form. The default is finer than any cutting, so it "
        "seldom needs changing.",
        ge=0.00001,
        le=0.01,
    )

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
