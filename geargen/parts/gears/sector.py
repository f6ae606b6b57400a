"""A sector gear: a gear of which only some teeth are left."""

from functools import cached_property
from math import degrees, tau
from typing import Any

from geargen.geometry.numeric import round_down, round_up
from geargen.geometry.teeth import gear_sizes
from geargen.geometry.teeth.sector import Sector
from geargen.model.features.teeth import InvoluteTeeth, SectorTeeth
from geargen.model.sheet import Sheet
from geargen.parts.bores import WALL
from geargen.parts.gears.gear import CutGear
from geargen.reading.spec import Count, Length, Spec, key, need
from geargen.standards import sources

# The usual boss, over the diameter through its bore's corners; and at least so many modules.
_USUAL_BOSS = 1.8
_LEAST_BOSS = 4
# In modules: a boss is this much wider than its hub, and is a whole disc if it is this near to the roots.
_BEYOND_THE_HUB = 1
_NEAR_THE_ROOTS = 0.05
_NOT_ON_A_SECTOR = "internal", "web", "bolts", "shaft", "gap", "tooth_chamfer", "lead_crowning"


class SectorKeys(Spec):
    """What makes a gear a sector."""

    sector_teeth: Count | None = key(
        None,
        "Leaves only so many teeth, around +X, as a sector. `teeth` stays the whole gear's count. Allow a tooth or "
        "two more than the swing needs.",
        ge=1,
    )
    sector_boss: Length | None = key(
        None,
        "Diameter of a sector's round part about its bore. Left out, it is 1.8 bores. The root diameter or more leaves "
        "a whole disc with some teeth.",
        gt=0,
    )

    @property
    def sector_keys(self) -> dict[str, Any]:
        """Those that were given."""
        return {name: value for name, value in self.given().items() if name in SectorKeys.key_names()}


class SectorGear(SectorKeys, CutGear):
    """A gear that may be a sector."""

    def _verify(self) -> None:
        need(self.sector_teeth or not self.sector_boss, "sector_boss", self.sector_boss, "needs sector_teeth.")
        if count := self.sector_teeth:
            for name in _NOT_ON_A_SECTOR:
                need(not getattr(self, name), name, None, "is not modelled on a sector. Leave it out.")
            reason = f"leaves no tooth out. Use at most {self.teeth - 1}, and give the whole gear's count as teeth."
            need(count < self.teeth, "sector_teeth", count, reason)
            reason = f"is more than the sector has. Use at most {count}."
            need((self.given_span_teeth or 0) <= count, "span_teeth", self.given_span_teeth, reason)
        super()._verify()

    @cached_property
    def sector(self) -> Sector | None:
        """Its outline, if it is one."""
        if not self.sector_teeth:
            return None
        roots = self.root_diameter
        bore = self.bore_within(roots, "the tooth roots", "more teeth")
        reach = bore.reach if bore else 0.0
        hub = self.hub.diameter if self.hub else 0.0
        most = round_down(roots - 2 * WALL, 0.1)
        need(hub <= most, "hub.diameter", hub, f"reaches the roots of a sector. Use at most {most:g}.")
        usual = round_up(max(_USUAL_BOSS * reach, hub + _BEYOND_THE_HUB * self.module, _LEAST_BOSS * self.module))
        boss = self.sector_boss or usual
        least = round_up(max(reach, hub) + 2 * WALL, 0.1)
        need(boss >= least, "sector_boss", boss, f"leaves no metal around the bore or the hub. Use at least {least:g}.")
        return Sector(self.tooth, self.sector_teeth, roots if boss > roots - _NEAR_THE_ROOTS * self.module else boss)

    @cached_property
    def span_teeth(self) -> int:
        """No more than a sector has."""
        return min(self.given_span_teeth or gear_sizes.best_span_teeth(self.tooth), self.sector_teeth or self.teeth)

    @cached_property
    def toothing(self) -> InvoluteTeeth:
        whole = super().toothing
        return SectorTeeth(**whole.__getstate__(), sector=self.sector) if self.sector else whole

    def size(self, sheet: Sheet) -> None:
        super().size(sheet)
        if sector := self.sector:
            step = sheet.following(sources.GEOMETRY).step
            step(
                "sector_angle", degrees(tau * sector.count / self.teeth), "°", "360 n / z", n=sector.count, z=self.teeth
            )
            sheet.following(sources.MODEL).step("sector_boss", sector.boss, "mm", "given, or 1.8 bores")

    def size_over_pins(self, sheet: Sheet) -> None:
        """A sector has no opposite spaces, so it is measured from its axis over one pin."""
        if not self.sector:
            super().size_over_pins(sheet)
            return
        circle = gear_sizes.pin_circle(self.tooth, self.pin_diameter)
        rule = "(d_M + D) / 2, with d_M the circle through the pins' centres"
        sheet.step("radius_over_pin", (circle + self.pin_diameter) / 2, "mm", rule, d_M=circle, D=self.pin_diameter)
