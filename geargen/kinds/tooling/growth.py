"""The growth that a round of correction works with, and the cavity that answers that growth alone."""

from dataclasses import replace

from geargen.geometry.teeth import die_correction
from geargen.geometry.teeth.tooth import Tooth
from geargen.kinds.tooling.aim import OF_THE_TEETH
from geargen.kinds.tooling.keys import DIAMETERS, Measured
from geargen.kinds.tooling.rounds import Round
from geargen.parts.tooling.growth import AS_RADIAL, GIVEN, MEASURED, STARTING_VALUE, Growth
from geargen.reading.spec import need

# From the weakest basis to the strongest. A later round keeps a stronger one than its own keys have.
_BASES = "", AS_RADIAL, STARTING_VALUE, GIVEN, MEASURED
# The least and the greatest factor that a measured size may give, which are those of the growth keys.
_POSSIBLE = 0.75, 1.1
# In mm. A report keeps twelve figures of a size.
_SAME = 1e-7


def _measured_factors(keys: Measured, tool: dict[str, float]) -> dict[str, float]:
    factors = {}
    for name, size in keys.sizes.items():
        need(name in tool, f"correction.{name}", size, "is a size that this gear does not have. Leave it out.")
        factors[name] = size / tool[name]
        reason = f"is far from the tool's {tool[name]:.4f}. Give the size that was measured on a part, in mm."
        need(_POSSIBLE[0] <= factors[name] <= _POSSIBLE[1], f"correction.{name}", size, reason)
    return factors


def _is_stronger(basis: str, other: str) -> bool:
    return other in _BASES and _BASES.index(basis) < _BASES.index(other)


def growth_of(keys: Measured, start: Round) -> Growth:
    """Measured sizes count first, then the keys, and last a starting value. `start` is the tool that made the part."""
    planned = keys.planned_growth
    before = start.growth
    growth = before if not planned.radial_basis or _is_stronger(planned.radial_basis, before.radial_basis) else planned
    growth = replace(growth, own=before.own)
    along = before if not planned.axial_basis or _is_stronger(planned.axial_basis, before.axial_basis) else planned
    growth = replace(growth, axial=along.axial, axial_basis=along.axial_basis)
    tool = start.tool_sizes
    factors = _measured_factors(keys, tool)
    if fresh := {name: factors[name] for name in DIAMETERS if name in factors}:
        own = {name: factor for name, factor in before.own.items() if name in tool} | fresh
        growth = replace(growth, own=own)
        # The flanks grow with the teeth's own diameters. Others stand in for those only against a starting value.
        telling = [name for name in OF_THE_TEETH if name in own] or list(own) * (growth.radial_basis != GIVEN)
        if telling:
            # By least squares, a larger diameter counts for more.
            radial = sum(own[name] * tool[name] ** 2 for name in telling) / sum(tool[name] ** 2 for name in telling)
            growth = replace(growth, radial=radial, radial_basis=MEASURED, doubt=0.0)
    if "width" in factors:
        return replace(growth, axial=factors["width"], axial_basis=MEASURED)
    follows = growth.radial_basis and growth.axial_basis in ("", AS_RADIAL)
    return replace(growth, axial=growth.radial, axial_basis=AS_RADIAL) if follows else growth


def regrown(tooth: Tooth, start: Round, growth: Growth) -> Tooth:
    """The rack of `start`, changed by just as much as the growth is now known better, with the circles for `tooth`."""
    before = start.growth
    has_other_circles = any(abs(getattr(tooth, name) - start.aimed[name]) > _SAME for name in OF_THE_TEETH)
    if growth == before and not has_other_circles:
        return start.rack
    twist = start.rack.twist * growth.axial / before.axial
    rack = die_correction.rescaled(start.rack, before.radial / growth.radial, twist)
    if not (growth.own or has_other_circles):
        return rack
    tip, root = (getattr(tooth, name) / growth.of(name) for name in OF_THE_TEETH)
    return die_correction.with_fitting_round(replace(rack, tip_diameter=tip, root_diameter=root))
