"""The cavity of one round of correction: what its report keeps of it, and how the next round starts from that."""

from collections.abc import Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from math import cos, degrees, pi, radians
from pathlib import Path
from typing import Any

from geargen.geometry.teeth import die_correction
from geargen.geometry.teeth.die_correction import Smooth
from geargen.geometry.teeth.tooth import Tooth
from geargen.kinds.catalog import load
from geargen.kinds.tooling.aim import OF_THE_TEETH, THICKNESS, Aim, form_of
from geargen.model.report import Report
from geargen.model.sheet import Sheet, plain
from geargen.parts.gears.gear import CutGear
from geargen.parts.tooling.growth import GIVEN, Growth
from geargen.reading.errors import DesignError
from geargen.reading.spec import LONGEST, need

_ROUNDS: ContextVar[int] = ContextVar("rounds", default=0)
_MOST_ROUNDS = 10
_SIZES = "module", "thickness", "tip_diameter", "root_diameter", "cutter_round"
_OWN_SIZES = {1: ("topping_round",), -1: ("cutter_shift",)}
_ANGLES = "pressure_angle", "helix_angle"
# In degrees. No growth and no correction turns a helix so far.
_ANOTHER_HELIX = 5.0
# No powder and no resin changes a size by such a factor, either way.
_MOST_GROWTH = 2.0


@dataclass(frozen=True, kw_only=True)
class Round:
    """`rack` is the cavity without its free `forms`. By their keys, `aimed` are the sizes that it was cut for, `form` is
    the shape of the gear's teeth, and `evidence` is what was measured to find it.
    """

    rack: Tooth
    aimed: Mapping[str, float] = field(default_factory=dict)
    form: Mapping[str, Any] = field(default_factory=dict)
    forms: Sequence[Smooth] = ()
    growth: Growth = field(default_factory=Growth)
    evidence: Mapping[str, Any] = field(default_factory=dict)

    @property
    def cavity(self) -> Tooth:
        """With its free forms."""
        return replace(die_correction.with_free_form(self.rack, self.forms), is_cavity=True)

    @property
    def tool_sizes(self) -> dict[str, float]:
        """Those of the tool itself, for each of the part's sizes that can be measured."""
        sizes = {name: size / self.growth.of(name) for name, size in self.aimed.items() if name != THICKNESS}
        teeth = {name: getattr(self.rack, name) for name in OF_THE_TEETH}
        return sizes | teeth | {"width": self.aimed["width"] / self.growth.axial}

    def record(self) -> dict[str, Any]:
        """All that a later round needs of it."""
        rack = self.rack
        growth = self.growth
        return {
            "teeth": rack.teeth,
            **{name: getattr(rack, name) for name in (*_SIZES, *_OWN_SIZES[rack.sign])},
            **{name: degrees(getattr(rack, name)) for name in _ANGLES},
            "free_form": [[form.low, form.high, *form.terms] for form in self.forms],
            "growth": [growth.radial, growth.axial],
            "growth_basis": [growth.radial_basis, growth.axial_basis],
            "growth_doubt": growth.doubt,
            "own_growth": dict(growth.own),
            "aimed": dict(self.aimed),
            "form": dict(self.form),
            "evidence": dict(self.evidence),
        }


def _growth_in(kept: Mapping[str, Any]) -> Growth:
    """A report of the first release has the two factors alone."""
    radial, axial = map(float, kept["growth"])
    bases = kept.get("growth_basis", [GIVEN if factor != 1 else "" for factor in (radial, axial)])
    own = {name: float(factor) for name, factor in kept.get("own_growth", {}).items()}
    doubt = float(kept.get("growth_doubt", 0.0))
    return Growth(radial=radial, axial=axial, radial_basis=bases[0], axial_basis=bases[1], own=own, doubt=doubt)


def _refuse_another_form(gear: CutGear, kept: Mapping[str, Any]) -> None:
    """A report of the first release has only the cavity's own helix to go by."""
    form = form_of(gear)
    changed = [name for name, value in kept.get("form", {}).items() if plain(form[name]) != value]
    if abs(kept["helix_angle"] - degrees(gear.tooth.helix_angle)) > _ANOTHER_HELIX:
        changed = changed or ["helix_angle"]
    reason = f"is of a gear with another {' and '.join(changed)}. Leave it out, and give its growth in per cent."
    need(not changed, "", None, reason)


def _is_sound(recorded: Round) -> bool:
    """Whether its figures can be those of any tool. Another program or an editor may have saved the report again."""
    rack = recorded.rack
    growth = recorded.growth
    factors = [growth.radial, growth.axial, *growth.own.values()]
    rounds = [getattr(rack, name) for name in (*_SIZES, *_OWN_SIZES[rack.sign]) if name.endswith("_round")]
    circles = [
        size / (rack.teeth * rack.module / cos(rack.helix_angle)) for size in (rack.tip_diameter, rack.root_diameter)
    ]
    return (
        all(1 / _MOST_GROWTH < factor < _MOST_GROWTH for factor in factors)
        and all(isinstance(basis, str) for basis in (growth.radial_basis, growth.axial_basis))
        and 0 <= growth.doubt < 1
        and all(0 < size < LONGEST for size in recorded.aimed.values())
        and all(0 < circle < 3 for circle in circles)
        and rack.sign * (rack.tip_diameter - rack.root_diameter) > 0
        and 0 < rack.thickness < pi * rack.module
        and 0 < rack.pressure_angle < pi / 2
        and all(0 <= radius < 2 * rack.module for radius in rounds)
        and len(recorded.forms) in (0, 2)
        and all(-LONGEST < form.low < form.high < LONGEST and form.terms for form in recorded.forms)
        and all(abs(term) < rack.module for form in recorded.forms for term in form.terms)
    )


def _recorded(gear: CutGear, kept: Mapping[str, Any]) -> Round:
    tooth = gear.tooth
    own = _OWN_SIZES[tooth.sign]
    is_alike = kept["teeth"] == tooth.teeth and abs(kept["module"] / tooth.module - 1) < 0.3 and own[0] in kept
    need(is_alike, "", None, "is another gear's die. Name one for the same teeth and module, or leave it out.")
    _refuse_another_form(gear, kept)
    sizes: dict[str, Any] = {name: float(kept[name]) for name in (*_SIZES, *own)}
    sizes |= {name: radians(kept[name]) for name in _ANGLES}
    recorded = Round(
        rack=replace(tooth, **sizes),
        aimed=Aim(gear).sizes | {name: float(size) for name, size in kept.get("aimed", {}).items()},
        forms=[Smooth(low, high, tuple(terms)) for low, high, *terms in kept["free_form"]],
        growth=_growth_in(kept),
        evidence=dict(kept.get("evidence", {})),
    )
    need(_is_sound(recorded), "", None, "holds a cavity with impossible figures. Name that tool's design file instead.")
    return recorded


def previous_round(gear: CutGear, path: Path) -> Round:
    """From the report or the design file of a tool for the same `gear`. Only its sizes may have changed since."""
    token = _ROUNDS.set(_ROUNDS.get() + 1)
    try:
        need(
            _ROUNDS.get() <= _MOST_ROUNDS + 1,
            "",
            None,
            f"leads back to itself, or through more than {_MOST_ROUNDS} dies.",
        )
        if path.suffix.casefold() == ".json":
            results = Report.read(path).results
        else:
            load(path).size(sheet := Sheet())
            results = sheet.results
        return _recorded(gear, results["cavity"]["record"])
    except DesignError as error:
        reason = error.reason if error.key == "correction.previous" else f"= {path.name}: {error}"
        raise DesignError("correction.previous", reason) from None
    except ArithmeticError, AttributeError, LookupError, TypeError, ValueError:
        raise DesignError("correction.previous", f"= {path.name} is not a die's report or design file.") from None
    finally:
        _ROUNDS.reset(token)
