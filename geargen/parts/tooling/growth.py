"""By how much a finished part is larger than the tool that formed it, and how that is known."""

from collections.abc import Mapping
from dataclasses import dataclass, field

GIVEN = "given"
MEASURED = "measured"
STARTING_VALUE = "a starting value"
AS_RADIAL = "taken to be the radial growth"


@dataclass(frozen=True, kw_only=True)
class Growth:
    """Each is a factor from the tool to the part, and is under 1 for shrinkage. Without a basis it is not known.

    A diameter that was measured has a factor of its `own`. A starting value may be off by `doubt` either way.
    """

    radial: float = 1.0
    axial: float = 1.0
    radial_basis: str = ""
    axial_basis: str = ""
    own: Mapping[str, float] = field(default_factory=dict)
    doubt: float = 0.0

    def of(self, diameter: str) -> float:
        """The factor of one diameter, by the name of its key."""
        return self.own.get(diameter, self.radial)
