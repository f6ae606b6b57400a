"""The checks of a report as the pages show them: what needs attention, and all of them by part and by joint."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from geargen.model.assembly import Assembly
from geargen.model.margins import TIGHT, not_passed, tightest, use_of
from geargen.model.sheet import Check

_FEWEST_TIGHT = 3
_MOST_TIGHT = 10


@dataclass
class Group:
    """The checks of one part, of the parts of a joint, or with no `parts` of the whole design."""

    parts: tuple[str, ...]
    checks: list[Check] = field(default_factory=list)

    @property
    def title(self) -> str:
        if len(self.parts) < 2:
            return self.parts[0] if self.parts else "The whole design"
        return f"{', '.join(self.parts[:-1])} and {self.parts[-1]}"

    @property
    def open(self) -> list[Check]:
        """Those that did not pass."""
        return not_passed(self.checks)

    def passed(self, stage: str) -> list[Check]:
        return [check for check in self.checks if check.status == "pass" and check.stage == stage]

    @property
    def worst(self) -> Check | None:
        """The one that stands for the group while it is folded."""
        return next(iter(self.open or tightest(self.checks)), None)


def tight(checks: Sequence[Check]) -> list[Check]:
    """Those that pass with little to spare; or if there are few of them, the nearest."""
    ranked = tightest(checks)[:_MOST_TIGHT]
    return [check for place, check in enumerate(ranked) if place < _FEWEST_TIGHT or (use_of(check) or 0) >= TIGHT]


def groups_of(checks: Sequence[Check], assembly: Assembly | None) -> list[Group]:
    """The whole design, each part in the order of the parts list, and then the joints."""
    parts = [part.name for part in assembly.parts] if assembly else []
    part_of = (
        {name: name for name in parts} | {each.name: each.part.name for each in assembly.instances} if assembly else {}
    )
    groups = {names: Group(names) for names in [(), *((name,) for name in parts)]}
    for check in checks:
        named = parts if len(parts) == 1 else {part_of[name] for name in check.parts if name in part_of}
        names = tuple(sorted(named, key=parts.index))
        groups.setdefault(names, Group(names)).checks.append(check)
    ordered = sorted(groups.values(), key=lambda group: (min(len(group.parts), 2), [*map(parts.index, group.parts)]))
    return [group for group in ordered if group.checks]
