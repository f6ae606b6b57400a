"""A stepped shaft's geometry."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.turned import Chamfer, Fillet, Groove, Journal, KeySeat
from geargen.standards.parallel_keys import ParallelKey
from geargen.standards.tables import RetainingRing

# A fillet takes at most this share of its shoulder's height, so that some flat face is left.
_MOST_OF_A_SHOULDER = 0.8


@dataclass(frozen=True)
class Seat:
    """A key, and its seat in the step with the index `step`."""

    key: ParallelKey
    step: int
    feature: KeySeat


@dataclass(frozen=True)
class ShaftShape:
    """`steps` are (diameter, length); `grooves` are rings with the height of their groove's lower side."""

    steps: Sequence[tuple[float, float]]
    chamfer: float
    fillet: float
    seats: Sequence[Seat] = ()
    grooves: Sequence[tuple[RetainingRing, float]] = ()

    @cached_property
    def levels(self) -> list[float]:
        """Where each step starts, and where the last one ends."""
        return [0.0, *accumulate(length for _, length in self.steps)]

    def _fillets(self) -> list[Feature]:
        fillets: list[Feature] = []
        for z, ((below, _), (above, _)) in zip(self.levels[1:-1], pairwise(self.steps), strict=True):
            if radius := min(self.fillet, _MOST_OF_A_SHOULDER * abs(above - below) / 2):
                direction = 1 if above < below else -1
                shaft = float(min(below, above))
                fillets.append(
                    Fillet(name=f"fillet at {z:g}", radius=radius, shaft=shaft, shoulder=z, direction=direction)
                )
        return fillets

    def _chamfers(self) -> list[Feature]:
        ends = ("lower", self.steps[0][0], 0.0, 1), ("upper", self.steps[-1][0], self.levels[-1], -1)
        return [
            Chamfer(name=f"{end} chamfer", size=self.chamfer, diameter=float(diameter), face=z, direction=direction)
            for end, diameter, z, direction in ends
            if self.chamfer
        ]

    def features(self, usual_fits: Mapping[int, str]) -> list[Feature]:
        """`usual_fits` are those of the steps, by their index, where the user gave none."""
        journals = [
            Journal(
                name=step_name(index), diameter=Dimension.of(diameter, usual_fits.get(index, "")), low=low, high=high
            )
            for index, ((diameter, _), (low, high)) in enumerate(zip(self.steps, pairwise(self.levels), strict=True))
        ]
        grooves = [
            Groove(
                name=groove_name(z),
                diameter=Dimension(ring.groove_diameter).fitted("h11"),
                shaft=ring.shaft,
                low=z,
                high=z + ring.groove_width,
                purpose="for a DIN 471 ring",
            )
            for ring, z in self.grooves
        ]
        return [*journals, *self._fillets(), *self._chamfers(), *grooves, *(seat.feature for seat in self.seats)]


def step_name(index: int) -> str:
    """Of a step's journal."""
    return f"step {index + 1}"


def groove_name(z: float) -> str:
    """Of the ring groove whose lower side lies at that height."""
    return f"ring groove at {z:g}"
