"""The part as it stands in the die: its levels, each pressed by a lower punch of its own. Its top is flat."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

from geargen.geometry.numeric import round_down, round_up
from geargen.geometry.teeth.tooth import Tooth
from geargen.parts.gears.gear import CutGear
from geargen.parts.tooling.contours import Contour, Plain, Toothed
from geargen.reading.spec import need

# In mm: no punch can be made with a thinner wall. One between the teeth and a hub or a flange needs more.
_LEAST_WALL = 0.1
# A diameter changes by twice its wall, and a little more for the growth between the tool and the part.
_SIZE_FOR_WALL = 2.1
_LEAST_STEP = 0.3


@dataclass(frozen=True)
class Level:
    """The ring between two walls, or the disc within one. `height` is the pressed powder's."""

    name: str
    outside: Contour
    inside: Contour | None
    height: float

    @property
    def area(self) -> float:
        """In mm²."""
        return self.outside.outline.area - (self.inside.outline.area if self.inside else 0.0)

    @property
    def wall(self) -> float:
        """The least metal between its two walls, or across it."""
        return (self.outside.narrowest - self.inside.widest) / 2 if self.inside else self.outside.narrowest


@dataclass(frozen=True)
class Compact:
    """The outermost level comes first, and is the shallowest. A gear with a hub `is_turned_over`, to have that below."""

    levels: tuple[Level, ...]
    is_turned_over: bool = False

    @classmethod
    def of(cls, gear: CutGear, cavity: Tooth, sizes: Mapping[str, float]) -> Self:
        """`cavity` is the corrected tooth, as seen from the gear's own top. `sizes` are the tool's, by the gear's keys."""
        teeth = Toothed(cavity, gear)
        width = sizes["width"]
        if gear.internal:
            rim = Plain.round(sizes["outer_diameter"])
            return cls((Level("rim", rim, teeth, width),))
        core = Plain.core_for(gear.body.bore, sizes["bore"]) if gear.body.bore else None
        if not gear.hub:
            return cls((Level("teeth", teeth, core, width),))
        hub = Plain.round(sizes["hub_diameter"])
        length = gear.hub.length * width / gear.width
        if hub.widest > teeth.widest:
            return cls((Level("flange", hub, teeth, length), Level("teeth", teeth, core, width + length)))
        # Turned over, a gear keeps its hand, and its left flanks come to the right.
        teeth = Toothed(replace(cavity, changes=(cavity.changes[1], cavity.changes[0])), gear)
        return cls((Level("teeth", teeth, hub, width), Level("hub", hub, core, width + length)), is_turned_over=True)

    def verify(self, gear: CutGear, clearance: float) -> None:
        """Refuse walls so near each other that no punch fits between them."""
        if gear.hub:
            margin = 2 * (_LEAST_STEP + clearance) + 0.1
            inner = round_down(gear.root_diameter - margin, 0.1)
            outer = round_up(gear.tip_diameter + margin, 0.1)
            reason = f"leaves no room for a punch beside the teeth. Use at most {inner:g}, or {outer:g} for a flange."
            need(self.levels[0].wall > _LEAST_STEP + clearance, "gear.hub.diameter", gear.hub.diameter, reason)
        name, size = ("gear.outer_diameter", gear.outer_diameter) if gear.internal else ("gear.bore", gear.bore)
        lacking = _LEAST_WALL + 2 * clearance - self.levels[-1].wall
        way_out = "Use more teeth."
        if size and gear.internal:
            way_out = f"Use at least {round_up(size + _SIZE_FOR_WALL * lacking + 0.01, 0.1):g}."
        elif size and (most := round_down(size - _SIZE_FOR_WALL * lacking - 0.01, 0.1)) > 0:
            way_out = f"Use at most {most:g}."
        need(lacking < 0, name, size, f"leaves the punches no wall. {way_out}")

    @property
    def outside(self) -> Contour:
        """What the die forms."""
        return self.levels[0].outside

    @property
    def core(self) -> Contour | None:
        """What the core rod forms."""
        return self.levels[-1].inside

    @property
    def height(self) -> float:
        """Of its deepest level."""
        return self.levels[-1].height

    @property
    def area(self) -> float:
        """That the upper punch presses."""
        return sum(level.area for level in self.levels)
