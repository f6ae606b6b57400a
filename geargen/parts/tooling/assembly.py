"""A tool set put together: its parts, its joints, the order of fitting and its motion."""

from itertools import pairwise
from math import pi, tau

from geargen.geometry.frames import fixed, move, turn
from geargen.geometry.numeric import Array
from geargen.model.assembly import CAVITY_DXF, Assembly, Cavity, Pose
from geargen.model.features.base import Feature
from geargen.model.features.plain import Plate
from geargen.model.features.teeth import InvoluteTeeth
from geargen.model.features.turned import Chamfer, Journal
from geargen.model.fitting import DOWN, How
from geargen.model.joints import CylindricalFit, EndFace, Joint, ParallelAxes, SeatedFace, Site, ToothedGuide
from geargen.model.part import BLUE, GREEN, ORANGE, VIOLET, Part, Stock
from geargen.parts.fitter import Fitter
from geargen.parts.tooling.contours import Plain
from geargen.parts.tooling.cycle import EJECTED
from geargen.parts.tooling.entry import round_entry
from geargen.parts.tooling.tool import Tool
from geargen.parts.tooling.tool_set import PressTool, ToolSet

_COLORS = {"upper-punch": BLUE, "lower-punch": GREEN, "lower-punch-2": VIOLET, "core-rod": ORANGE}
# In mm: the chamfer that leads the upper punch onto a round core rod, unless the rod is thin.
_ROD_CHAMFER = 0.2
# In seconds. A real press is several times as fast, and too fast to follow.
_DURATION = 6.0


def _forming_note(tools: ToolSet, tool: Tool) -> list[str]:
    return [f"Cut the teeth to {CAVITY_DXF}, which is their section at their lower end"] * (tool is tools.former)


def _die_part(tools: ToolSet) -> Part:
    die = tools.die
    cuts = []
    if tools.entry and isinstance(die.inside, Plain):
        cuts.append(round_entry(die.inside.widest, die.length, tools.entry))
    notes = (
        f"Shrink it into shrink-ring before the cavity is cut. That closes the cavity by {tools.shrunk_die.closure:.3f}",
        *_forming_note(tools, die),
        f"Fill depth {tools.cycle.fill_depth:.2f}",
    )
    return die.part(Stock.of(tools.shrunk_die.material), tuple(cuts), notes=notes)


def _mounted_part(tools: ToolSet, each: PressTool) -> Part:
    tool = each.tool
    cuts: list[Feature] = []
    notes = _forming_note(tools, tool)
    if each is not tools.core_rod:
        notes.append(f"It slides in the other tools with {tools.keys.clearance:g} on every side. Lap it to them")
    elif isinstance(rod := tool.outer, Journal):
        size = min(_ROD_CHAMFER, rod.diameter.nominal / 10)
        cuts.append(Chamfer(name="lead-in", size=size, diameter=rod.diameter.nominal, face=rod.high, direction=-1))
    elif isinstance(tool.outside, Plain):
        notes.append(tool.outside.limits_note)
    if each.is_upper and each.mount.turns:
        notes.append("The press must keep it from turning while it is out of the die, so that it enters in phase")
    return tool.part(Stock.of(tools.keys.material), tuple(cuts), color=_COLORS[each.name], notes=tuple(notes))


def _pose_of(tools: ToolSet, each: PressTool) -> Pose:
    """A punch's teeth follow the helix of the tool that forms them. Above the die, the upper punch stops turning."""
    former = next((other for other in tools.mounted if other.tool is tools.former), None)
    forming = tools.forming_teeth
    teeth = each.tool.teeth

    def pose(share: float) -> Array:
        bottom = each.bottom(share)
        if not (teeth and each.mount.turns):
            return move(z=bottom)
        start = forming.low + (former.bottom(share) if former else 0.0)
        guided = min(bottom, tools.cycle.die_height)
        return move(z=bottom) @ turn(forming.tooth.twist * (guided + teeth.low - start))

    return pose


def _mount_pose(each: PressTool) -> Pose:
    if each.is_upper:
        return lambda share: move(z=each.bottom(share) + each.tool.whole_length) @ turn(pi, "x")
    return lambda share: move(z=each.bottom(share))


def _guide(tools: ToolSet, hole: Tool, inner: Tool, engaged: float) -> Joint:
    """The joint of a tool that slides in another. A rod that is not round can only be held to its axis."""
    sites = Site(hole.name, hole.inner[0].name), Site(inner.name, inner.outer.name)
    name = f"{inner.name} in {'the die' if hole is tools.die else hole.name}"
    if isinstance(inner.outer, InvoluteTeeth):
        module = inner.outer.tooth.module
        return ToothedGuide(sites[1], sites[0], name=name, module=module, backlash=2 * tools.keys.clearance)
    if isinstance(inner.outer, Plate):
        return ParallelAxes(*sites, name=name, center_distance=0.0)
    return CylindricalFit(*sites, name=name, purpose="guide", engaged=engaged)


def _nest(fitter: Fitter, tools: ToolSet) -> None:
    """From the innermost tool outward, each is lowered over those that stand; then the die, and the upper punch."""
    core = [tools.core_rod.tool] if tools.core_rod else []
    nested = [*core, *(each.tool for each in reversed(tools.lower_punches)), tools.die]
    for inner, outer in pairwise(nested):
        fitter.join(_guide(tools, outer, inner, tools.guide))
        how: How = "screw" if isinstance(inner.outer, InvoluteTeeth) and inner.outer.tooth.twist else "slide"
        turning = ", and let the punch turn" if how == "screw" else ""
        fitter.fit(outer.name, inner.name, DOWN, f"Lower {outer.name} over {inner.name}{turning}.", how)
    upper = tools.upper_punch
    # The taper and the chamfer guide nothing.
    engaged = max(tools.cycle.travel - (tools.entry.length if tools.entry else 0.0) - _ROD_CHAMFER, 0.0)
    fitter.join(
        _guide(tools, tools.die, upper.tool, engaged), *(_guide(tools, upper.tool, rod, engaged) for rod in core)
    )
    text = f"Lower {upper.name} into the die by hand, and only then clamp the holders in the press."
    fitter.fit(upper.name, "die", DOWN, text, "screw" if upper.mount.turns else "slide")


def tool_set_model(tools: ToolSet) -> Assembly:
    """At the end of pressing. The press holds the shrink ring and each holder, so those are its frame."""
    fitter = Fitter()
    height = tools.cycle.die_height
    fitter.add("die", _die_part(tools), fixed(move()))
    ring = fitter.add("shrink-ring", tools.shrunk_die.ring_part(height), fixed(move()))
    fitter.join(
        CylindricalFit(Site(ring, "bore"), Site("die", "outside"), purpose="shrink ring", engaged=height),
        SeatedFace(EndFace(ring, "high"), EndFace("die", "high")),
    )
    text = f"Heat {ring} to {tools.shrunk_die.heat:g} °C, and drop the die in. Cut the cavity when both are cold."
    fitter.fit("die", ring, DOWN, text)
    for each in tools.mounted:
        fitter.add(each.name, _mounted_part(tools, each), _pose_of(tools, each))
    for each in tools.mounted:
        each.mount.add_to(fitter, _mount_pose(each))
    _nest(fitter, tools)
    if tools.core_rod:
        fitter.join(SeatedFace(EndFace("die", "high"), EndFace("core-rod", "high")))
    return fitter.assembly(
        [ring, *(each.mount.holder for each in tools.mounted)],
        spares=tools.electrodes.parts,
        cavity=Cavity(tools.former.name, tools.forming_teeth.name),
        turns=abs(tools.forming_teeth.tooth.twist) * tools.cycle.fill_depth / tau,
        duration=_DURATION,
        overlap_at=(0, EJECTED),
    )
