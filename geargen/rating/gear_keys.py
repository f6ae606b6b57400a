"""The keys of the table `rating`, grouped by the methods that read them.

Reports hold a table's defaults, and those of the first release must stay as they are. So later keys default to None.
"""

from typing import Annotated, Any

from geargen.reading.spec import (
    Area,
    Count,
    Flag,
    Length,
    Microns,
    Number,
    Spec,
    Stress,
    Temperature,
    Viscosity,
    choice,
    key,
)

_ENCLOSURES = choice("open", "commercial", "precision", "extra-precision")
_PATTERNS = choice("unchecked", "light-load", "full-load")
_CASTINGS = choice(
    "sand", "chill", "centrifugal", sand_cast="sand", chill_cast="chill", chilled="chill", forged="chill"
)


def _factor(description: str) -> Any:
    return key(None, description, ge=0.001, le=1000)


def _roughness(description: str) -> Any:
    return key(None, description, ge=0.05, le=200)


class PittingKeys(Spec):
    """What every method reads."""

    pitting_safety: Number = key(
        1.0,
        "The least safety against pitting that passes: a ratio of stresses, and for a worm of loads. 1 to 1.2 is "
        "usual.",
        gt=0,
    )
    overload_factor: Number | None = _factor(
        "The factor for shocks from the drive or the driven machine: AGMA's Ko, or ISO's KA. Left out, it is 1. "
        "Take 1.25 for moderate shocks, and 1.75 for heavy ones."
    )


class BendingKeys(PittingKeys):
    """What every method reads that rates roots too."""

    bending_safety: Number = key(
        1.0, "The least safety against tooth breakage that passes. 1.4 or more is usual with an ISO method.", gt=0
    )
    dynamic_factor: Number | None = _factor(
        "The dynamic factor Kv. Left out, it is found from the teeth's accuracy and their speed."
    )


class TemperatureKeys(Spec):
    """What every method reads that rates plastics."""

    temperature: Temperature | None = key(
        None,
        "The oil's temperature, or that of plastic teeth. Left out, it is 70 °C, or 40 °C if a gear is of plastic.",
        ge=-40,
        le=200,
    )


class LineContactKeys(TemperatureKeys, BendingKeys):
    """What AGMA 2001 and both ISO methods read, with the keys of the losses."""

    elastic_coefficient: Number | None = _factor(
        "The elastic coefficient Cp or ZE, in √MPa. Left out, it is found from the two materials."
    )
    viscosity: Viscosity | None = key(
        None, "The oil's viscosity at 40 °C, which is its ISO grade. Left out, it is 220.", ge=2, le=5000
    )
    flank_roughness: Microns | None = _roughness(
        "The flanks' roughness Rz. Left out, it is 4.8 for ground teeth up to class 6, and 8 for coarser ones."
    )
    friction: Number | None = key(
        None,
        "The mean coefficient of friction, for the losses and the flash temperature. Left out, it is Schlenk's.",
        gt=0,
        le=0.5,
    )
    loss_factor: Number | None = _factor("Ohlendorf's loss factor HV. Left out, it is found from the path of contact.")
    oil_factor: Number | None = _factor(
        "The factor XL on Schlenk's friction: 1 for a mineral oil, about 0.8 for a PAO and 0.7 for a polyglycol."
    )
    scuffing_stage: Number | None = key(
        None,
        "The load stage at which the oil fails the FZG scuffing test. Left out, it is 12, as for a CLP oil.",
        ge=1,
        le=16,
    )


class OverhangKeys(Spec):
    """What AGMA 2001 and ISO 10300 read of the bearings."""

    overhung: Flag = key(
        False,
        "The pinion is well off the middle of its bearings, which raises the load distribution factor. "
        "ISO 10300 takes it to be so unless this says false.",
    )


class AgmaKeys(OverhangKeys):
    """What AGMA 2001 alone reads."""

    quality: Number = key(
        8.0,
        "AGMA's transmission accuracy Qv, which sets the dynamic factor. It is about 17 less the ISO class.",
        ge=3,
        le=12,
    )
    enclosure: Annotated[str, _ENCLOSURES[0], _ENCLOSURES[1]] = key(
        "commercial",
        "How the gears are housed, which sets AGMA's mesh alignment factor Cma. `commercial` suits an ordinary "
        "gearbox, and `open` gears that have no case.",
    )
    adjusted: Flag = key(
        False,
        "The gears are adjusted or lapped at assembly, which makes AGMA's Ce 0.8. Set it only if the contact "
        "pattern is really checked and corrected.",
    )
    reliability: Number = key(
        0.99,
        "The share of gears that must last their life, which sets AGMA's factor KR. 0.99 is usual, and 0.999 lowers "
        "the strengths by a fifth.",
        ge=0.5,
        le=0.9999,
    )
    proportion_factor: Number | None = _factor(
        "AGMA's pinion proportion factor Cpf. Left out, it is found from the width and the diameter."
    )
    alignment_factor: Number | None = _factor(
        "AGMA's mesh alignment factor Cma. Left out, it is found from the width and `enclosure`."
    )
    load_distribution_factor: Number | None = _factor(
        "AGMA's load distribution factor Km. Left out, it is found from Cpf and Cma."
    )
    pitting_factor: Number | None = _factor(
        "AGMA's geometry factor I for pitting. Left out, it is found from the mesh by AGMA 908."
    )
    surface_factor: Number | None = _factor(
        "AGMA's surface condition factor Cf, for a rough finish. Left out, it is 1."
    )
    reliability_factor: Number | None = _factor(
        "AGMA's reliability factor KR. Left out, it is found from `reliability`."
    )
    temperature_factor: Number | None = _factor(
        "AGMA's temperature factor KT, which lowers the strengths of hot gears. Left out, it is 1."
    )


class IsoKeys(Spec):
    """What ISO 6336 and ISO 10300 both read."""

    root_roughness: Microns | None = _roughness("The roughness Rz in the root fillets, for ISO. Left out, it is 20.")
    pitting_allowed: Flag | None = key(
        None, "Takes ISO's life curve for flanks on which a little pitting does no harm. Left out, none is allowed."
    )
    contact_pattern: Annotated[str, _PATTERNS[0], _PATTERNS[1]] | None = key(
        None,
        "The load under which each pair's contact pattern is checked and set right, which lowers ISO's KHβ. "
        "Left out, bevels are checked under a light load, and other gears are not.",
    )
    face_load_factor: Number | None = _factor(
        "ISO's face load factor KHβ. Left out, it is found from the misalignment, or from how bevels are mounted."
    )
    root_face_load_factor: Number | None = _factor("ISO's face load factor KFβ for the root. Left out, it follows KHβ.")
    transverse_load_factor: Number | None = _factor(
        "ISO's transverse load factor KHα. Left out, it is found from the pitch deviations."
    )
    root_transverse_load_factor: Number | None = _factor(
        "ISO's transverse load factor KFα for the root. Left out, it follows KHα."
    )
    single_stiffness: Number | None = _factor(
        "ISO's stiffness c′ of one pair of teeth, in N/(mm·µm). Left out, it is the standard's."
    )
    mesh_stiffness: Number | None = _factor(
        "ISO's mean stiffness cγ of the mesh, in N/(mm·µm). Left out, it follows from c′."
    )
    root_helix_factor: Number | None = _factor(
        "ISO's helix factor Yβ for the root, or a bevel's YBS. Left out, it is found from the helix."
    )
    lubricant_factor: Number | None = _factor("ISO's lubricant factor ZL. Left out, it is found from `viscosity`.")
    speed_factor: Number | None = _factor(
        "ISO's velocity factor ZV. Left out, it is found from the pitch-line velocity."
    )
    roughness_factor: Number | None = _factor(
        "ISO's roughness factor ZR. Left out, it is found from `flank_roughness`."
    )


class Iso6336Keys(Spec):
    """What ISO 6336 alone reads."""

    flank_modification_factor: Number | None = _factor(
        "ISO's factor fZCa for helical teeth: 1 if their modifications come from a contact analysis. "
        "Left out, it is 1.07 for modified flanks and 1.2 for plain ones."
    )
    mesh_misalignment: Microns | None = key(
        None, "ISO's misalignment fma from manufacture, over the face. Left out, it follows from `accuracy`.", ge=0
    )
    shaft_misalignment: Microns | None = key(
        None, "ISO's misalignment fsh from the shaft's bending and twist. Left out, it is found from the layout.", ge=0
    )
    bearing_span: Length | None = key(
        None, "The distance between the bearings of the pinion's shaft. `pinion_offset` needs it.", gt=0
    )
    pinion_offset: Length | None = key(
        None, "From the middle of `bearing_span` to the middle of the pinion. Left out, it is 0.", ge=0
    )
    shaft_diameter: Length | None = key(
        None,
        "The diameter with which the pinion's shaft bends. Left out, it is the pinion's bore, or its roots'.",
        gt=0,
    )
    layout_factor: Number | None = key(
        None,
        "ISO's constant K′ for the shaft's layout, which is negative where bending undoes the pinion's twist. "
        "Left out, it is 0.8, or 1.33 for an overhung pinion.",
        ge=-2,
        le=2,
    )
    blank_factor: Number | None = _factor(
        "ISO's gear blank factor CR. Left out, it is found from the webs and the rims."
    )
    rack_factor: Number | None = _factor("ISO's basic rack factor CB. Left out, it is found from the dedendum.")
    root_sharing_factor: Number | None = _factor(
        "ISO's factor fε in YF. Left out, it is found from the contact ratios."
    )
    zone_factor: Number | None = _factor("ISO's zone factor ZH. Left out, it is found from the pressure angles.")
    contact_ratio_factor: Number | None = _factor("ISO's contact ratio factor Zε. Left out, it is found from the mesh.")
    helix_factor: Number | None = _factor("ISO's helix factor Zβ for the flank. Left out, it is found from the helix.")
    deep_tooth_factor: Number | None = _factor(
        "ISO's deep tooth factor YDT. Left out, it is 1 unless fine teeth have a contact ratio over 2.05."
    )


class Iso10300Keys(Spec):
    """What ISO 10300 alone reads."""

    accuracy: Count | None = key(
        None, "The bevel gears' grade by ISO 17485, which gives their pitch deviations. Left out, it is 7.", ge=2, le=11
    )
    wheel_overhung: Flag | None = key(
        None, "The bevel wheel stands outside its bearings. Left out, it is between them."
    )
    effective_width: Length | None = key(
        None, "The length of the contact pattern under load. Left out, it is 0.85 of the face width.", gt=0
    )
    mid_zone_factor: Number | None = _factor("ISO 10300's mid-zone factor ZM-B. Left out, it is found from the mesh.")
    load_sharing_factor: Number | None = _factor(
        "ISO 10300's load sharing factor ZLS. Left out, it is found from the lines of contact."
    )
    root_contact_ratio_factor: Number | None = _factor(
        "ISO 10300's contact ratio factor Yε. Left out, it is found from the mesh."
    )
    bevel_factor: Number | None = _factor(
        "ISO 10300's bevel gear factor ZKP on the flank's limit. Left out, it is 1.2."
    )


class WormMeshKeys(BendingKeys):
    """What AGMA 6034 reads."""

    casting: Annotated[str, _CASTINGS[0], _CASTINGS[1]] | None = key(
        None, "How the wheel's bronze is cast, which sets the materials factor Cs. Left out, it is cast in sand."
    )
    materials_factor: Number | None = key(
        None, "The materials factor Cs. Left out, it is found from `casting` and the pair's size.", gt=0, le=10_000
    )
    ratio_factor: Number | None = _factor("The ratio correction factor Cm. Left out, it is found from the ratio.")
    velocity_factor: Number | None = _factor("The velocity factor Cv. Left out, it is found from the sliding speed.")
    lubricant_factor: Number | None = _factor(
        "A factor on the allowed load for a better oil than a compounded mineral one. Left out, it is 1."
    )
    case_area: Area | None = key(
        None, "The case's outer area, without its base. Left out, it is the least that AGMA advises.", ge=100
    )
    fan: Flag | None = key(None, "A fan on the worm's shaft cools the case. Left out, there is none.")
    cooling: Number | None = key(
        None, "The case's heat transfer, in W/(m²·K). Left out, it is found from the worm's speed and `fan`.", gt=0
    )
    air_temperature: Temperature | None = key(
        None, "The temperature of the air around the case. Left out, it is 20 °C.", ge=-40, le=100
    )
    most_temperature: Temperature | None = key(
        None, "The hottest that the oil in the sump may get. Left out, over 90 °C is only a warning.", ge=0, le=200
    )


class LifeKeys(Spec):
    """What AGMA 2001 and both ISO methods read of one gear."""

    bending_life_factor: Number | None = _factor(
        "The life factor YN or YNT for bending. Left out, it is found from the load cycles."
    )
    contact_life_factor: Number | None = _factor(
        "The life factor ZN or ZNT for pitting. Left out, it is found from the load cycles."
    )
    hardness_factor: Number | None = _factor(
        "The factor CH or ZW for a gear that a harder mate work-hardens. Left out, AGMA's is 1, and ISO's is found."
    )
    reversal_factor: Number | None = _factor(
        "The factor on the bending strength where both flanks are loaded. Left out, it is 0.7 for an idler or planet, else 1."
    )
    flank_roughness: Microns | None = _roughness("The roughness Rz of this gear's flanks. Left out, it is the mesh's.")


class RimKeys(Spec):
    """What AGMA 2001 and ISO 6336 read of one gear."""

    rim_factor: Number | None = _factor(
        "The rim thickness factor KB or YB. Left out, it is found from the rim's thickness."
    )


class AgmaGearKeys(Spec):
    """What AGMA 2001 alone reads of one gear."""

    bending_factor: Number | None = _factor(
        "AGMA's geometry factor J for bending. Left out, it is found from the generated tooth by AGMA 908."
    )
    size_factor: Number | None = _factor(
        "AGMA's size factor Ks, which raises the stresses of large teeth. Left out, it is 1."
    )


class IsoGearKeys(Spec):
    """What ISO 6336 and ISO 10300 both read of one gear."""

    root_roughness: Microns | None = _roughness("The roughness Rz in this gear's roots. Left out, it is the mesh's.")
    pitch_deviation: Microns | None = key(
        None, "This gear's single pitch deviation fp, for ISO. Left out, it is the tolerance of its class.", ge=0
    )
    undercut: Length | None = key(
        None,
        "The undercut spr that a protuberance hob leaves after grinding, for ISO's root. The solid does not show it.",
        ge=0,
        le=10,
    )
    form_factor: Number | None = _factor("ISO's form factor YF or YFa. Left out, it is found from the cut tooth.")
    stress_correction_factor: Number | None = _factor(
        "ISO's stress correction factor YS or YSa. Left out, it is found from the cut fillet."
    )
    notch_factor: Number | None = _factor(
        "ISO's relative notch sensitivity factor YδrelT. Left out, it is found from the fillet and the material."
    )
    root_surface_factor: Number | None = _factor(
        "ISO's relative surface factor YRrelT. Left out, it is found from `root_roughness`."
    )
    root_size_factor: Number | None = _factor(
        "ISO's size factor YX for the root. Left out, it is found from the module."
    )
    contact_size_factor: Number | None = _factor("ISO's size factor ZX for the flank. Left out, it is 1.")


class Iso6336GearKeys(Spec):
    """What ISO 6336 alone reads of one gear."""

    form_deviation: Microns | None = key(
        None, "This gear's profile form deviation ffα. Left out, it is the tolerance of its class.", ge=0
    )
    helix_deviation: Microns | None = key(
        None, "This gear's helix slope deviation fHβ. Left out, it is the tolerance of its class.", ge=0
    )
    root_width: Length | None = key(
        None,
        "The width of this gear's root that carries the load, for ISO. "
        "Left out, it is the shared face and up to a module at each end that stands out.",
        gt=0,
    )
    single_contact_factor: Number | None = _factor(
        "ISO's single pair contact factor ZB or ZD. Left out, it is found from the mesh."
    )


class LewisKeys(Spec):
    """The rating factors of a worm or its wheel."""

    form_factor: Number | None = _factor("The Lewis form factor y. Left out, it is found from the pressure angle.")
    bending_limit: Stress | None = key(
        None,
        "The Lewis stress that is allowed. Left out, it is 165 MPa for bronze, or the material's `bending_strength`.",
        ge=1,
    )
