"""Kind `spline`: a splined shaft, a splined hub, or both as a joint."""

from functools import cached_property
from math import pi
from typing import ClassVar

from geargen.geometry.blocks import Block, Piece, Prism, rod
from geargen.geometry.frames import revolving
from geargen.geometry.numeric import round_down, round_up
from geargen.kinds.base import Design
from geargen.model.assembly import Assembly, Instance
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.turned import Bore, Journal
from geargen.model.idle import Idle, because, idle_material
from geargen.model.joints import Site, SplinedHub
from geargen.model.part import BLUE, STEEL, Part, SizedVolume, Stock
from geargen.model.sheet import Sheet
from geargen.model.summary import Headlines
from geargen.parts.bores import WALL
from geargen.parts.fit_keys import HoleSize, ShaftSize
from geargen.parts.mass import write_mass
from geargen.parts.splines import Spline, SplineKeys
from geargen.rating.splines import SAFETY_HELP, USUAL_SAFETY, check_body
from geargen.reading.spec import REQUIRED, Flag, Length, Number, Torque, key, need
from geargen.standards import sources
from geargen.standards.materials import Material, made_of

# A hub's usual outer diameter, over that of its roots.
_USUAL_HUB = 1.5


class InvoluteSpline(SplineKeys, Design):
    """An involute spline to DIN 5480, ISO 4156 or ANSI B92.1: a shaft, a hub, or both in each other."""

    kind: ClassVar[str] = "spline"
    headlines: ClassVar[Headlines] = (
        ("Designation", "designation"),
        ("Tip diameter", "tip_diameter"),
        ("Root diameter", "root_diameter"),
        ("Pin diameter", "pin_diameter"),
        ("Size over or between pins", "over_pins"),
        ("Least clearance", "least_clearance"),
        ("Flank pressure", "flank_pressure"),
        ("Safety of the flanks", "flank_safety"),
        ("Mass", "mass"),
    )

    length: Length = key(REQUIRED, "The length of the teeth. About one diameter is usual.", ge=0.1)
    with_mate: Flag = key(
        False,
        "Makes the shaft and its hub, in each other. A designation with both classes, such as 9H/8f, does so too.",
    )
    outer_diameter: ShaftSize | None = key(
        None, "Outer diameter of a hub. Left out, it is 1.5 times that of the roots.", gt=0
    )
    bore: HoleSize | None = key(None, "Diameter of a hole through a shaft. Left out, it is solid.", ge=0.1)
    chamfer: Length = key(
        0.0,
        "The size of a 45° chamfer on both ends of the tips, which leads the mate in. Up to half a module is usual.",
        ge=0,
    )
    material: Material = made_of(
        "S45C", "The material, for the mass and the strength. Of a joint, give the softer one."
    )
    torque: Torque | None = key(
        None, "The greatest torque through the spline. Without it, the flanks are not checked.", gt=0
    )
    safety: Number = key(USUAL_SAFETY, SAFETY_HELP, gt=0)

    def _verify(self) -> None:
        super()._verify()
        for member in self.members:
            member.verify()
            tooth = member.tooth
            most = round_down(0.9 * min(tooth.whole_depth, self.length / 3), 0.01)
            reason = f"does not fit on the teeth. Use 0, or 0.01 to {most:g}."
            need(not self.chamfer or 0.01 <= self.chamfer <= most, "chamfer", self.chamfer, reason)
            reaches = f"reaches the tooth roots ({tooth.root_diameter:.6g} mm)."
            if member.is_internal:
                least = round_up(tooth.root_diameter + 2 * WALL, 0.1)
                outer = self._outer_diameter(member)
                need(outer >= least, "outer_diameter", outer, f"{reaches} Use at least {least:g}.")
            else:
                most = round_down(tooth.root_diameter - 2 * WALL, 0.1)
                need((self.bore or 0.0) <= most, "bore", self.bore, f"{reaches} Use at most {most:g}.")

    @cached_property
    def members(self) -> list[Spline]:
        """The one that is named, and then any mate. The keys that measure a spline are only the first one's."""
        named = self.named
        is_hub = named.names_hub and not named.names_shaft
        first = Spline(self, is_hub, self.length)
        if not (self.with_mate or (named.names_hub and named.names_shaft)):
            return [first]
        return [
            first,
            Spline(SplineKeys(designation=self.designation, clearance=self.clearance), not is_hub, self.length),
        ]

    def _outer_diameter(self, hub: Spline) -> float:
        return self.outer_diameter or round_up(_USUAL_HUB * hub.tooth.root_diameter)

    def _name_of(self, member: Spline) -> str:
        return self.name if len(self.members) == 1 else "hub" if member.is_internal else "shaft"

    def _part(self, member: Spline) -> Part:
        teeth = member.feature(0.0, self.length, chamfer=self.chamfer)
        features: list[Feature] = [teeth]
        area = member.tooth.outline.area
        stock: list[Piece] = [Prism(member.tooth.outline, 0, self.length)]
        if member.is_internal:
            outer = self._outer_diameter(member)
            features.insert(0, Journal(name="outside", diameter=Dimension.of(outer), low=0.0, high=self.length))
            area = pi / 4 * outer**2 - area
            stock = [rod(outer, 0, self.length), -stock[0]]
        elif self.bore:
            features.append(Bore(diameter=Dimension.of(self.bore), low=0.0, high=self.length))
            area -= pi / 4 * self.bore**2
        chamfers = [teeth.tip_chamfer(end) for end in ("lower", "upper") if self.chamfer]
        volume = area * self.length
        if chamfers:
            volume -= (
                Block(stock).volume - Block([*stock, *(piece for each in chamfers for piece in each.pieces)]).volume
            )
        skin = teeth.tolerance * 12 * member.tooth.radius * self.length
        return Part(
            name=self._name_of(member),
            material=Stock.of(self.material),
            features=[*features, *chamfers],
            swept_volume=SizedVolume(volume, 2e-4 + skin / volume),
            color=BLUE if member.is_internal else STEEL,
            flat_features=tuple(feature.name for feature in features),
        )

    def size(self, sheet: Sheet) -> None:
        """The first member's results stand at the top, and its mate's in a table."""
        first = self.members[0]
        for member in self.members:
            name = self._name_of(member)
            own = sheet if member is first else sheet.section(name)
            member.size(own)
            write_mass(own, self.modelled.instance(name).part.sized_volume.volume, self.material.density)
            if self.torque:
                other = self._outer_diameter(member) if member.is_internal else self.bore or 0.0
                strength = self.material.yield_strength
                check_body(own.concerning(name), member.sizes, other, self.length, self.torque, strength, self.safety)
        if len(self.members) > 1:
            sheet = sheet.concerning("shaft", "hub")
            self._write_fit(sheet)
        if self.torque:
            first.check_flanks(sheet, self.torque, self.material.yield_strength, self.safety)

    def _write_fit(self, sheet: Sheet) -> None:
        shaft, hub = (member.sizes for member in sorted(self.members, key=lambda member: member.is_internal))
        step = sheet.following(sources.GEOMETRY).step
        rule = "the hub's effective space less the shaft's effective tooth, on the pitch circle"
        least = step("least_clearance", round(hub.effective[0] - shaft.effective[1], 6), "mm", rule)
        step("greatest_clearance", hub.actual[1] - shaft.actual[0], "mm", "the same, at the far actual limits")
        if least < 0:
            sheet.remark("These classes may interfere, so the hub may have to be pressed on.")

    def idle_keys(self) -> Idle:
        idle = idle_material(used=("yield_strength",) if self.torque else ())
        if not self.torque:
            idle |= because("without a torque the flanks are not checked", "safety")
        if self.named.names_hub and self.named.names_shaft:
            idle |= because("the designation names both members", "with_mate")
        if len(self.members) == 1:
            is_hub = self.members[0].is_internal
            idle |= because("a hub has none", "bore") if is_hub else because("a shaft has none", "outer_diameter")
        return idle

    def model(self) -> Assembly:
        instances = [Instance(self._name_of(member), self._part(member), revolving) for member in self.members]
        if len(instances) == 1:
            return Assembly(instances=instances)
        joint = SplinedHub(Site("hub", "spline"), Site("shaft", "spline"), engaged=self.length, play=4 * self.clearance)
        return Assembly(instances=instances, joints=[joint])
