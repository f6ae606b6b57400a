"""A measured lead error, split into a turn of the teeth, which a die can take out, and a taper, which it cannot."""

from dataclasses import dataclass
from math import copysign
from statistics import fmean

from geargen.geometry.teeth.die_correction import Smooth
from geargen.kinds.tooling.data import Data
from geargen.reading.characteristics import HELIX_SLOPE
from geargen.reading.spec import need

TRACED = "lead trace"


@dataclass(frozen=True)
class LeadError:
    """`left` and `right` are the extra metal at each flank's top, in µm. `quantity` is what the file had of them.

    `sign` is the tooth's. Only traces tell for sure towards which end an error runs.
    """

    left: float
    right: float
    quantity: str
    sign: int

    @property
    def helix(self) -> float:
        """The counter-clockwise turn of the top, on the base circle."""
        return self.sign * (self.left - self.right) / 2

    @property
    def taper(self) -> float:
        """On each flank."""
        return (self.left + self.right) / 2


def lead_error(data: Data) -> LeadError | None:
    """None if no lead was measured."""
    gear = data.gear
    sign = gear.tooth.sign
    traces = [data.traces("lead", side, least=2) for side in (0, 1)]
    need(
        all(traces) or not any(traces),
        "correction.traces",
        None,
        "has lead traces of one flank only. Taper needs both.",
    )
    if all(traces):
        lines = [Smooth.through(of_flank, 1, absolute=False) for of_flank in traces]
        right, left = (1000 * float(line(gear.width) - line(0.0)) for line in lines)
        return LeadError(left, right, TRACED, sign)
    if (slopes := data.singles(HELIX_SLOPE)) and all(slopes.values()):
        # ISO 1328 counts a steeper helix as positive, and on a spur gear a right-hand one.
        to_metal = sign * copysign(1, gear.tooth.helix_angle)
        return LeadError(to_metal * fmean(slopes["left"]), -to_metal * fmean(slopes["right"]), HELIX_SLOPE, sign)
    if (errors := data.singles("lead")) and all(errors.values()):
        return LeadError(fmean(errors["left"]), fmean(errors["right"]), "lead", sign)
    return None
