"""A powder press's tools for one compact: their sizes and their places. The die stands on z = 0."""

from dataclasses import dataclass
from functools import cached_property

from geargen.geometry.flare import Entry
from geargen.geometry.numeric import round_up
from geargen.model.features.teeth import InvoluteTeeth
from geargen.parts.gears.cutting import verify_face_count
from geargen.parts.tooling.compact import Compact, Level
from geargen.parts.tooling.contours import Contour, Toothed, perimeter_of
from geargen.parts.tooling.cycle import Cycle, Height
from geargen.parts.tooling.die import ShrunkDie
from geargen.parts.tooling.entry import entry_for, tapered
from geargen.parts.tooling.erosion import Electrodes, verify_tool_teeth
from geargen.parts.tooling.keys import Tooling
from geargen.parts.tooling.mounts import Mount
from geargen.parts.tooling.tool import Head, Tool

# In mm: the nearest that a clamp ever comes to the die, or to the plate in front of it.
_GAP = 5.0
# Of lubricated powder on a polished tool.
WALL_FRICTION = 0.1
# A punch is drawn back against this share of its pressing force, by the powder that has crept into its clearance.
_DRAG = 0.05


@dataclass(frozen=True, kw_only=True)
class PressTool:
    """A punch or the core rod in its mount. `face` is the height of its working end through the motion.

    At the end of pressing, `free_length` of it stands between its head and whatever guides it.
    """

    tool: Tool
    mount: Mount
    face: Height
    free_length: float

    @property
    def name(self) -> str:
        return self.tool.name

    @property
    def is_upper(self) -> bool:
        """It comes from above."""
        return bool(self.tool.head and self.tool.head.is_above)

    def bottom(self, share: float) -> float:
        """The height of its lowest end."""
        return self.face(share) - (0.0 if self.is_upper else self.tool.whole_length)


@dataclass(frozen=True)
class ToolSet:
    """Each wall of the compact is formed by one tool at its exact size. The tools that slide along it have a clearance."""

    compact: Compact
    keys: Tooling
    guide: float

    def verify(self) -> None:
        """Refuse keys that leave a tool nothing of its teeth or its wall."""
        self.shrunk_die.verify()
        for each in self.punches:
            if teeth := each.tool.teeth:
                verify_tool_teeth(teeth.tooth, "tooling.clearance", self.keys.clearance)
        self.electrodes.verify()
        for tool in self.tools:
            if tool.teeth:
                verify_face_count(tool.teeth, "gear.width")

    @cached_property
    def cycle(self) -> Cycle:
        return Cycle(self.compact, self.keys.fill_ratio, self.guide)

    @cached_property
    def shrunk_die(self) -> ShrunkDie:
        return ShrunkDie.around(self.compact.outside, self.keys)

    @cached_property
    def entry(self) -> Entry | None:
        """At the die's mouth."""
        return entry_for(self.compact.outside, self.cycle.travel, self.keys)

    @cached_property
    def die(self) -> Tool:
        cavity = tapered(self.compact.outside, self.entry)
        return Tool(name="die", outside=self.shrunk_die.outside, inside=cavity, length=self.cycle.die_height)

    def friction_on(self, wall: Contour, height: float) -> float:
        """In N, as the pressed compact slides along it."""
        return WALL_FRICTION * self.keys.radial_pressure * perimeter_of(wall) * height

    def _punch_mount(self, name: str, pattern: str, outside: Contour, inside: Contour | None, area: float) -> Mount:
        """A punch turns if it slides along helical teeth that another tool forms."""
        slides_on = [each for each in (outside, inside) if isinstance(each, Toothed) and not each.forms]
        return Mount(
            tool=name,
            pattern=pattern,
            outside=outside.widest,
            hole=inside.widest if inside else 0.0,
            push=self.keys.pressure * area,
            pull=_DRAG * self.keys.pressure * area,
            turns=any(each.twist for each in slides_on),
            material=self.keys.material,
        )

    def _depth_of(self, punch: PressTool) -> float:
        """From a lower punch's face to the back of the press's plate under it."""
        return punch.tool.whole_length + punch.mount.behind + self.keys.plate_thickness

    @property
    def _around_core(self) -> Contour | None:
        return self.compact.core and self.compact.core.moved(self.keys.clearance)

    @cached_property
    def upper_punch(self) -> PressTool:
        outside = self.compact.outside.moved(-self.keys.clearance)
        mount = self._punch_mount("upper-punch", "upper-{}", outside, self._around_core, self.compact.area)
        length = round_up(self.cycle.travel + _GAP + mount.in_clamp)
        head = Head(mount.head_diameter, mount.head_height, is_above=True)
        tool = Tool(name=mount.tool, outside=outside, inside=self._around_core, length=length, head=head)
        return PressTool(tool=tool, mount=mount, face=self.cycle.upper_face, free_length=length - self.cycle.travel)

    def _lower_punch(self, level: Level, outer: PressTool | None) -> PressTool:
        """It passes through the die, or through the `outer` punch and that one's holder."""
        outside = level.outside.moved(-self.keys.clearance)
        inside = self._around_core if level is self.compact.levels[-1] else level.inside
        pattern = "lower-{}-2" if outer else "lower-{}"
        mount = self._punch_mount(pattern.format("punch"), pattern, outside, inside, level.area)
        passes = self._depth_of(outer) if outer else self.cycle.die_height
        length = round_up(passes + _GAP + mount.in_clamp)
        head = Head(mount.head_diameter, mount.head_height)
        face = self.cycle.lower_face(level)
        free = (outer.bottom(0.0) if outer else 0.0) - (face(0.0) - length)
        tool = Tool(name=mount.tool, outside=outside, inside=inside, length=length, head=head)
        return PressTool(tool=tool, mount=mount, face=face, free_length=free)

    @cached_property
    def lower_punches(self) -> list[PressTool]:
        """The outermost first."""
        punches: list[PressTool] = []
        for level in self.compact.levels:
            punches.append(self._lower_punch(level, punches[-1] if punches else None))
        return punches

    @property
    def punches(self) -> list[PressTool]:
        return [self.upper_punch, *self.lower_punches]

    @cached_property
    def core_rod(self) -> PressTool | None:
        """It stands still, level with the die. The compact pulls it on the way out, and pushes it half as hard before."""
        core = self.compact.core
        if not core:
            return None
        top = self.cycle.die_height
        friction = self.friction_on(core, self.compact.height)
        mount = Mount(
            tool="core-rod",
            pattern="core-{}",
            outside=core.widest,
            hole=0.0,
            push=friction / 2,
            pull=friction,
            turns=False,
            material=self.keys.material,
        )
        punch = self.lower_punches[-1]
        passes = self.cycle.fill_depth + self._depth_of(punch)
        length = round_up(passes + _GAP + mount.in_clamp)
        if isinstance(core, Toothed):
            core = tapered(core, entry_for(core, self.cycle.travel, self.keys))
        tool = Tool(
            name=mount.tool, outside=core, inside=None, length=length, head=Head(mount.head_diameter, mount.head_height)
        )
        return PressTool(tool=tool, mount=mount, face=lambda _: top, free_length=punch.bottom(0.0) - (top - length))

    @property
    def mounted(self) -> list[PressTool]:
        """The punches and the core rod."""
        return [*self.punches, *([self.core_rod] if self.core_rod else [])]

    @property
    def tools(self) -> list[Tool]:
        """All that touch the powder."""
        return [self.die, *(each.tool for each in self.mounted)]

    @property
    def former(self) -> Tool:
        """The one that forms the teeth: the die, the punch under a flange, or an internal gear's core rod."""
        return next(
            tool
            for tool in self.tools
            if any(isinstance(each, Toothed) and each.forms for each in (tool.outside, tool.inside))
        )

    @property
    def forming_teeth(self) -> InvoluteTeeth:
        teeth = self.former.teeth
        assert teeth
        return teeth

    @cached_property
    def electrodes(self) -> Electrodes:
        """For the deepest toothed hole. A core rod's teeth are outside, so an internal gear's are for its punches."""
        holes = [(tool, tool.inside) for tool in self.tools if isinstance(tool.inside, Toothed)]
        deepest, teeth = max(holes, key=lambda hole: hole[0].whole_length)
        return Electrodes(teeth, deepest.whole_length, " and ".join(tool.name for tool, _ in holes), self.keys)
