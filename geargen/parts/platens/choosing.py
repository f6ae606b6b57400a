"""The lightest platen of preferred sizes that meets a duty."""

from bisect import bisect_left
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from geargen.geometry.numeric import round_down, round_up
from geargen.model.choices import Choices, first_failure, shortfall
from geargen.model.sheet import Sheet
from geargen.parts.platens.casting import Casting
from geargen.parts.platens.keys import PlatenKeys
from geargen.parts.platens.mold_face import MoldFace
from geargen.parts.platens.proportions import STEP, PlatenDuty, Proportions
from geargen.parts.platens.slab import Slab
from geargen.parts.platens.strength import size_front_platen, size_moving_platen, size_rear_platen
from geargen.reading.errors import DesignError, within
from geargen.reading.open_keys import open_form
from geargen.reading.spec import REQUIRED, Force, Spec, key

__all__ = ["MoreChecks", "PlatenDuty", "choose_platen", "platen_keys"]

# Writes a machine's own checks of a platen that is being tried.
MoreChecks = Callable[[Sheet, Casting], None]

# Shares of the bar spacing by which real platens deflect, far less than is allowed. The rear one is the 285 t
# platen's, and the moving one the 130 t platen's. The front one carries the other half of the same mold.
_USUAL_DEFLECTION = {"rear": 1 / 12_500, "moving": 1 / 3_750, "front": 1 / 3_750}
# Shares of the thickness. Deeper pockets than the first would leave too thin a floor to take the screws.
_POCKET_DEPTHS = 0.55, 0.4
_SHALLOWER_POCKETS = 0.25, 0.0
# Shares of the bar spacing. Beyond the second, a platen is no plate any more.
_THINNEST = 0.1
_THICKEST = 1.0
# Above this thickness, in mm, it goes by twice the step.
_COARSE_FROM = 500


@dataclass
class _Search:
    """Tries thicknesses and pocket depths on one plan."""

    plan: Proportions
    more_checks: MoreChecks | None
    # For each thickness and depth that was tried: the limit that it missed, or nothing.
    _faults: dict[tuple[float, float], str] = field(default_factory=dict)
    _deflections: dict[tuple[float, float], float] = field(default_factory=dict)

    def table(self, trial: Mapping[str, Any]) -> dict[str, Any]:
        """The platen's keys so far, with those of a trial that the user did not give."""
        plan = self.plan
        table = plan.choices.table({f"{plan.prefix}.{name}": value for name, value in trial.items()})[plan.prefix]
        return {"bar_spacing": plan.duty.bar_spacing, "bar_bore": plan.duty.bar_bore, **table}

    def casting(self, thickness: float, depth: float) -> Casting:
        ribs = {name: value for name, (value, _) in self.plan.ribs().items() if depth}
        with within(self.plan.prefix):
            return Casting(**self.table({"thickness": thickness, "pocket_depth": depth} | ribs))

    def _rate(self, sheet: Sheet, casting: Casting) -> float:
        duty = self.plan.duty
        if self.more_checks:
            self.more_checks(sheet, casting)
        sheet = sheet.section("platen", f"{duty.role} platen")
        if duty.role == "rear":
            return size_rear_platen(sheet, casting, duty.force, duty.seat, duty.slant)
        if duty.role == "front":
            return size_front_platen(sheet, casting, duty.force, duty.seat)
        return size_moving_platen(sheet, casting, duty.force, duty.slant)

    def fault(self, thickness: float, depth: float, deflection: float | None) -> str:
        """The limit that these sizes miss, if there is one. `deflection` is the one to design for."""
        sizes = thickness, depth
        if sizes not in self._faults:
            try:
                sheet = Sheet()
                self._deflections[sizes] = self._rate(sheet, self.casting(thickness, depth))
                failed = first_failure(sheet)
                self._faults[sizes] = shortfall(failed) if failed else ""
            except DesignError as error:
                self._faults[sizes] = str(error).partition(". ")[0].rstrip(".")
        if not self._faults[sizes] and deflection and self._deflections[sizes] > deflection:
            return f"it deflects by more than {deflection:.3g} mm"
        return self._faults[sizes]

    @property
    def thicknesses(self) -> list[float]:
        """The preferred ones, thinnest first."""
        low, high = (round(round_up(share * self.plan.duty.bar_spacing, STEP)) for share in (_THINNEST, _THICKEST))
        sizes = range(low, high + 1, round(STEP))
        usual = [float(size) for size in sizes if size <= _COARSE_FROM or size % (2 * STEP) == 0]
        return self.plan.choices.options(f"{self.plan.prefix}.thickness", usual)

    def depth(self, thickness: float, share: float) -> float:
        given = self.plan.given("pocket_depth")
        return round_down(share * thickness, STEP) if given is None else float(given)

    def _thinnest(self, share: float, deflection: float | None) -> tuple[float, float, str] | None:
        """The thickness and the depth, and what stops the next thinner one."""
        sizes = [(thickness, self.depth(thickness, share)) for thickness in self.thicknesses]
        index = bisect_left(sizes, True, key=lambda pair: not self.fault(pair[0], pair[1], deflection))
        if index == len(sizes):
            return None
        thinner, its_depth = sizes[index - 1]
        return *sizes[index], self.fault(thinner, its_depth, deflection) if index else ""

    def lightest(self, deflection: float | None) -> tuple[float, float, str] | None:
        """Shallow pockets are tried only if no deep ones serve."""
        for shares in (_POCKET_DEPTHS, _SHALLOWER_POCKETS):
            if found := [sizes for share in shares if (sizes := self._thinnest(share, deflection))]:
                return min(found, key=lambda sizes: self.casting(*sizes[:2]).rough_mass)
        return None


def _choose_holes(plan: Proportions, search: _Search) -> None:
    """A mold face's. They do not depend on the thickness, so the thickest platen stands in."""
    # Keys that cannot go together are refused by the search, with its way out.
    with suppress(DesignError):
        slab: Slab = search.casting(search.thicknesses[-1], 0.0)
        face = MoldFace.of(plan.duty.force)
        holes = face.tapped_patterns(slab.locating_bore or slab.opening, slab.bars[0])
        if plan.duty.role == "moving" and slab.lugs:
            holes += face.ejector_patterns(slab, slab.lugs.span / 2 - slab.lugs.eye)
        plan.choose("holes", holes, "the mold face of this clamp force")


def choose_platen(choices: Choices, prefix: str, duty: PlatenDuty, more_checks: MoreChecks | None = None) -> Casting:
    """Choose the keys that the user left out of the table `prefix`, but for the bars' spacing and bore.

    It is made as stiff as real platens are. Where the user's keys forbid that, it only has to pass its checks.
    """
    plan = Proportions(choices, prefix, duty)
    material = plan.given("material") or open_form(PlatenKeys)().material  # type: ignore[attr-defined]
    plan.choose_outline(plan.choose_lugs(material.yield_strength))
    plan.choose_middle()
    search = _Search(plan, more_checks)
    if duty.role != "rear":
        _choose_holes(plan, search)
    usual = _USUAL_DEFLECTION[duty.role] * duty.bar_spacing
    found = search.lightest(plan.given("allowed_deflection") or duty.deflection or usual) or search.lightest(None)
    if not found:
        thickest = search.thicknesses[-1]
        limit = search.fault(thickest, search.depth(thickest, 0.0), None)
        relax = "Lower the force, space the bars wider, allow more deflection, or leave out sizes of the platen."
        raise choices.refusal("clamp_force", f"at a thickness of {thickest:g}, {limit}", relax)
    thickness, depth, limit = found
    plan.choose(
        "thickness",
        thickness,
        f"the lightest that passes; one step thinner, {limit}" if limit else "the least that is cast",
    )
    if plan.choose("pocket_depth", depth, "the depth that gives the lightest platen"):
        for name, (value, reason) in plan.ribs().items():
            plan.choose(name, value, reason)
    casting = search.casting(thickness, depth)
    return casting if duty.role == "rear" else casting.with_mold_face()


class _Request(Spec):
    """A platen as a machine's table."""

    clamp_force: Force = key(REQUIRED, "The nominal clamp force that the platen carries.", gt=0)
    platen: PlatenKeys = key(REQUIRED, "The platen's keys that are settled already.")


def platen_keys(duty: PlatenDuty, given: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """All keys of a `Casting`, for a machine that has no table for it. Those `given`, also under "lugs", are kept."""
    written = {"clamp_force": duty.force, "platen": dict(given or {})}
    return choose_platen(Choices(open_form(_Request)(**written), written), "platen", duty).given()
