"""The `load` and `rating` tables, and the rating of a mesh from them."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import atan, cos, degrees, pi
from typing import Annotated, Any

from geargen.model.idle import Idle, because, under
from geargen.model.sheet import Sheet
from geargen.parts.gears.gear import CutGear
from geargen.parts.gears.pair import GearPair
from geargen.rating import agma_2001 as agma
from geargen.rating import geometry_factors, iso_6336
from geargen.reading.errors import DesignError
from geargen.reading.spec import REQUIRED, Flag, Hours, Number, Power, Spec, Speed, Torque, choice, key, need
from geargen.standards import sources
from geargen.standards.materials import MaterialKeys
from geargen.standards.tables import MODULES

_TOOTH_KEYS = (
    "teeth",
    "pressure_angle",
    "helix_angle",
    "hand",
    "herringbone",
    "shift",
    "addendum",
    "dedendum",
    "root_radius",
    "internal",
    "material",
    "accuracy",
)
# AGMA 2001 takes an accuracy class A for the quality 17 - A.
_QUALITY_AND_CLASS = 17
UNRATED_LIFE = because("this kind has no rating for a life", "load.life")
_ENCLOSURES = choice(*agma.ENCLOSURES)


def _factor(description: str) -> Any:
    return key(None, description, ge=0.001, le=1000)


class Load(Spec):
    """What drives the first gear."""

    given_torque: Torque | None = key(
        None, "The torque on the driving gear, pulley or worm. Give it, or `power`.", alias="torque", gt=0
    )
    power: Power | None = key(None, "The power that is put in. Give it in place of `torque`.", gt=0)
    speed: Speed = key(REQUIRED, "The speed of the driving gear, pulley or worm.", gt=0)
    life: Hours = key(10_000.0, "The running time at this load, which gears and bearings must last.", gt=0)

    def _verify(self) -> None:
        need(self.given_torque or self.power, "torque", None, "is missing. Give it, or power.")
        need(not (self.given_torque and self.power), "power", self.power, "stands beside torque. Give one of them.")

    @property
    def torque(self) -> float:
        """In N·m, as given or from the power."""
        return self.given_torque or (self.power or 0.0) * 30_000 / (pi * self.speed)


class GearFactors(Spec):
    """The rating factors of one gear."""

    bending_factor: Number | None = _factor(
        "The geometry factor J for bending. Left out, it is found from the generated tooth by AGMA 908."
    )
    size_factor: Number | None = _factor(
        "The size factor Ks, which raises the stresses of large teeth. Left out, it is 1."
    )
    rim_factor: Number | None = _factor("The rim thickness factor KB. Left out, it is found from the rim's thickness.")
    bending_life_factor: Number | None = _factor(
        "The stress cycle factor YN for bending. Left out, it is found from the load cycles."
    )
    contact_life_factor: Number | None = _factor(
        "The stress cycle factor ZN for pitting. Left out, it is found from the load cycles."
    )
    hardness_factor: Number | None = _factor(
        "The hardness ratio factor CH, for a gear that a harder mate work-hardens. Left out, it is 1."
    )
    reversal_factor: Number | None = _factor(
        "The factor on the bending strength where both flanks are loaded. Left out, it is 0.7 for an idler or planet, else 1."
    )


class Rating(Spec):
    """The rating factors of a mesh, by AGMA 2001."""

    quality: Number = key(
        8.0,
        "AGMA's transmission accuracy Qv, which sets the dynamic factor. It is about 17 less the ISO class.",
        ge=3,
        le=12,
    )
    enclosure: Annotated[str, _ENCLOSURES[0], _ENCLOSURES[1]] = key(
        "commercial", "How the gears are housed, which sets the mesh alignment factor Cma."
    )
    adjusted: Flag = key(False, "The gears are adjusted or lapped at assembly, which makes Ce 0.8.")
    overhung: Flag = key(
        False, "The pinion is well off the middle of its bearings, which makes Cpm 1.1, or a bevel pair's Kmb 1.25."
    )
    reliability: Number = key(
        0.99, "The share of gears that must last their life, which sets the factor KR.", ge=0.5, le=0.9999
    )
    bending_safety: Number = key(1.0, "The least safety against tooth breakage that passes.", gt=0)
    pitting_safety: Number = key(1.0, "The least safety against pitting that passes, as a ratio of stresses.", gt=0)
    overload_factor: Number | None = _factor(
        "The overload factor Ko, for shocks from the drive or the driven machine. Left out, it is 1."
    )
    dynamic_factor: Number | None = _factor(
        "The dynamic factor Kv. Left out, it is found from `quality` and the pitch-line velocity."
    )
    proportion_factor: Number | None = _factor(
        "The pinion proportion factor Cpf. Left out, it is found from the width and the diameter."
    )
    alignment_factor: Number | None = _factor(
        "The mesh alignment factor Cma. Left out, it is found from the width and `enclosure`."
    )
    load_distribution_factor: Number | None = _factor(
        "The load distribution factor Km. Left out, it is found from Cpf and Cma."
    )
    elastic_coefficient: Number | None = _factor(
        "The elastic coefficient Cp, in √MPa. Left out, it is found from the two materials."
    )
    pitting_factor: Number | None = _factor(
        "The geometry factor I for pitting. Left out, it is found from the mesh by AGMA 908."
    )
    surface_factor: Number | None = _factor("The surface condition factor Cf, for a rough finish. Left out, it is 1.")
    reliability_factor: Number | None = _factor("The reliability factor KR. Left out, it is found from `reliability`.")
    temperature_factor: Number | None = _factor(
        "The temperature factor KT, which lowers the strengths of hot gears. Left out, it is 1."
    )
    pinion: GearFactors | None = key(None, "The rating factors of the smaller or driving gear of a mesh.")
    wheel: GearFactors | None = key(None, "The rating factors of the pinion's mate.")

    def idle_keys(self, is_loaded: bool) -> Idle:
        """As the table `rating`."""
        if not is_loaded:
            return because("without a load nothing is rated", "rating")
        idle: Idle = {}
        if self.load_distribution_factor:
            parts = "enclosure", "adjusted", "overhung", "proportion_factor", "alignment_factor"
            idle |= because("rating.load_distribution_factor is given whole", *parts)
        elif self.alignment_factor:
            idle |= because("rating.alignment_factor is given in its place", "enclosure")
        if self.reliability_factor:
            idle |= because("rating.reliability_factor is given in its place", "reliability")
        return under("rating", idle)

    def quality_for(self, sheet: Sheet, gears: Sequence[CutGear]) -> float:
        """Qv. A class that the gears were given lowers the default, and is pointed out wherever it does not set it."""
        classes = [gear.accuracy for gear in gears if "accuracy" in gear.model_fields_set]
        if not classes or self.dynamic_factor:
            return self.quality
        coarsest = max(gear.accuracy for gear in gears)
        matching = min(_QUALITY_AND_CLASS - coarsest, 12)
        is_given = "quality" in self.model_fields_set
        if matching < self.quality and not is_given:
            sheet.remark(f"accuracy = {coarsest} is rated with the dynamic factor of rating.quality = {matching}.")
            return matching
        if matching != self.quality:
            sheet.remark(
                f"accuracy = {coarsest} has no effect on the dynamic factor, which is that of rating.quality = "
                f"{self.quality:g}. That class matches a quality of about {matching}."
            )
        return self.quality


@dataclass(frozen=True)
class Duty:
    """Of one gear in a mesh: its name in the results, its load cycles, and whether both its flanks work."""

    name: str
    cycles: float
    reversed_bending: bool = False


def rated(
    duty: Duty, metal: MaterialKeys, bending_factor: float, given: GearFactors | None, rim: float | None = None
) -> agma.Rated:
    """One gear as the rating sees it. `rim` is in tooth depths."""
    if metal.bending_strength is None or metal.contact_strength is None:
        raise DesignError(
            "material",
            f'= "{metal.name}" has no gear strengths to rate {duty.name} by. Give it as a table with '
            "bending_strength and contact_strength.",
        )
    return agma.Rated(
        name=duty.name,
        bending_factor=bending_factor,
        cycles=max(duty.cycles, 1.0),
        bending_strength=metal.bending_strength,
        contact_strength=metal.contact_strength,
        compliance=(1 - metal.poisson_ratio**2) / metal.elastic_modulus,
        rim=rim,
        reversed_bending=duty.reversed_bending,
        given=given.model_dump() if given else {},
    )


def _rim_depths(gear: CutGear) -> float | None:
    return gear.body.rim and 2 * gear.body.rim / abs(gear.tip_diameter - gear.root_diameter)


def rate_mesh(
    sheet: Sheet, gears: GearPair, torque: float, speed: float, duties: Sequence[Duty], rating: Rating
) -> bool:
    """`torque` (N·m) and `speed` (rpm) are the pinion's."""
    if not gears.is_ratable:
        return sheet.check("mesh can be rated", 0, least=1, advice="Mend the contact ratio or the interference first.")
    mesh = gears.mesh
    members = (gears.pinion, gears.wheel)
    force, radial, axial = mesh.forces(torque)
    sheet = sheet.following(sources.STATICS)
    sheet.step("torque", torque, "N·m", "on the first gear of this mesh, from the load")
    sheet.step("radial_force", radial, "N", "W_t tan α_w", W_t=force, α_w=degrees(mesh.working_pressure_angle))
    if gears.pinion.herringbone:
        sheet.step("axial_force", 0.0, "N", "none, as the two helices cancel")
    else:
        helix = degrees(atan(abs(mesh.pinion.twist) * mesh.working_radius))
        sheet.step("axial_force", axial, "N", "W_t tan β_w", W_t=force, β_w=helix)
    running = agma.Running(
        force=force,
        speed=speed,
        diameter=2 * mesh.working_radius,
        width=mesh.width,
        transverse_module=mesh.pinion.module / cos(mesh.pinion.helix_angle),
        pitting_factor=geometry_factors.pitting_factor(mesh),
        in_inches=bool(gears.pinion.diametral_pitch),
        crowned=any(gear.lead_crowning for gear in members),
    )
    both = [
        rated(duty, gear.material, geometry_factors.bending_factor(mesh, index), given, _rim_depths(gear))
        for index, (gear, duty, given) in enumerate(zip(members, duties, (rating.pinion, rating.wheel), strict=True))
    ]
    return agma.rate(sheet, running, both, rating.model_dump() | {"quality": rating.quality_for(sheet, members)})


def simple_duties(names: Sequence[str], ratio: float, speed: float, life: float) -> list[Duty]:
    """One mesh a turn for both gears."""
    return [Duty(names[0], 60 * speed * life), Duty(names[1], 60 * speed * life / ratio)]


def nominal_stresses(gears: GearPair, torque: float) -> tuple[float, float, float]:
    """ISO 6336's contact stress, and its root stress of pinion and wheel."""
    members = gears.pinion, gears.wheel
    compliance = sum((1 - gear.material.poisson_ratio**2) / gear.material.elastic_modulus for gear in members)
    first, second = (
        iso_6336.root_stress(gears.mesh, k, torque, gear.width - gear.gap) for k, gear in enumerate(members)
    )
    return iso_6336.contact_stress(gears.mesh, torque, compliance), first, second


def _resized(gears: GearPair, module: float, width: float) -> GearPair:
    """The same teeth at another size, on solid blanks."""
    scale = module / gears.pinion.module

    def gear(original: CutGear) -> CutGear:
        kept = {name: value for name, value in original.gear_keys().items() if name in _TOOTH_KEYS}
        sizes = {
            "thinning": original.thinning * scale,
            "gap": original.gap and max(original.gap * scale, 0.01),
            "tip_diameter": original.tip_diameter * scale,
            "lead_crowning": min(original.lead_crowning, module),
        }
        return CutGear(**kept | sizes | {"module": module, "width": width})

    return GearPair(gear(gears.pinion), gear(gears.wheel), gears.center_distance * scale)


def smallest_that_pass(sheet: Sheet, gears: GearPair, load: Load, rating: Rating) -> None:
    """The least module, and the least width, at which these teeth would carry the load."""
    duties = simple_duties(("pinion", "wheel"), gears.mesh.ratio, load.speed, load.life)
    module = gears.pinion.module
    width = min(gears.pinion.width, gears.wheel.width)

    def passes(new_module: float, new_width: float) -> bool:
        try:
            return rate_mesh(Sheet(), _resized(gears, new_module, new_width), load.torque, load.speed, duties, rating)
        except DesignError:
            return False

    def first(sizes: Sequence[float], test: Callable[[float], bool]) -> float | None:
        index = bisect_left(sizes, True, key=test)
        return sizes[index] if index < len(sizes) else None

    step = 1.0 if module >= 1 else 0.1
    widths = [round(step * k, 1) for k in range(1, int(2 * gears.pinion.reference_diameter / step) + 1)]
    sheet = sheet.following(sources.AGMA_2001)
    rule = "the least standard module that passes at this width over module, on solid blanks"
    least = sheet.step("least_module", first(MODULES, lambda m: passes(m, width * m / module)), "mm", rule)
    rule = "b m_least / m"
    inputs = {"b": width, "m_least": least, "m": module}
    sheet.following(sources.GEOMETRY).step(
        "width_at_least_module", least and width * least / module, "mm", rule, **inputs
    )
    rule = "the least that passes at this module; none if over two diameters"
    sheet.step("least_width", first(widths, lambda b: passes(module, b)), "mm", rule)
