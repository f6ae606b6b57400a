"""What stands on each axis, and the shaft that carries it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

from geargen.geometry.numeric import round_up
from geargen.model.assembly import Pose
from geargen.model.dimension import Dimension
from geargen.model.fits import chosen_fits, clearances
from geargen.model.sheet import Sheet
from geargen.parts.bores import BoreSection
from geargen.parts.keyways import KeySize
from geargen.parts.shafts.shaft import SteppedShaft
from geargen.parts.standard.fittings import inner_race
from geargen.rating.bearings import Bearing, bearings_for
from geargen.rating.press_fits import ShrinkFit
from geargen.reading.errors import DesignError
from geargen.standards.materials import MaterialKeys
from geargen.standards.tables import table

# In mm: the least that a journal is thinner than the seat beside it, and the shafts' chamfers.
_LEAST_SHOULDER = 2.0
_CHAMFER = 0.3
# A bearing's inner ring is at least so much wider than the seat beside it, in mm, for the spacer to bear on.
_LEAST_LEDGE = 1.0
# A shaft's free end is so many of its diameters long, as DIN 748's long ends are about.
_END_LENGTH = 2.2
# The thinnest end that a standard key fits.
_LEAST_KEYED_END = 6.5
_KEY_SAFETY = 2.0
_SLIP_SAFETY = 1.5
_SHAFT_SAFETY = 2.0
_STEELS = "S45C", "SCM440"


class NoFrame(Exception):
    """These wheels cannot stand in such a frame. The message completes the sentence "..., because"."""


@dataclass(frozen=True, kw_only=True)
class Wheel:
    """A gear or a pulley, by its instance's `name`. Its bore runs from the height `low` to `high`.

    `rounds` are the cylinders that it fills, as (radius, low, high). `outside` is the diameter of the solid metal around
    its bore. `loads` are a shaft's, with `at` as a height in the assembly.
    """

    name: str
    bore: BoreSection | None
    low: float
    high: float
    rounds: Sequence[tuple[float, float, float]]
    outside: float
    material: MaterialKeys
    loads: Sequence[dict[str, float]] = ()

    @property
    def diameter(self) -> float:
        """Of its bore."""
        return float(self.bore.diameter) if self.bore else 0.0

    @property
    def torque(self) -> float:
        """In N·m, that passes between it and its shaft."""
        return abs(sum(load["torque"] for load in self.loads))


@dataclass(frozen=True, kw_only=True)
class Axle:
    """`wheels` are in rising order. `pose` is that of the axis at z = 0. One that `is_coupled` has a free end."""

    name: str
    center: complex
    pose: Pose
    wheels: Sequence[Wheel]
    is_coupled: bool
    speed: float = 0.0
    life: float = 0.0

    def verify(self) -> None:
        """Raise `NoFrame` unless one stepped shaft can take all its wheels."""
        for wheel in self.wheels:
            if not wheel.bore or wheel.bore.shape != "round":
                raise NoFrame(f"{wheel.name} has no round bore")
        for lower, upper in pairwise(self.wheels):
            if upper.low < lower.high - 1e-9:
                raise NoFrame(f"{lower.name} and {upper.name} overlap")
        for index, wheel in enumerate(self.wheels):
            sides = self.wheels[: index + 1], self.wheels[index:]
            if all(max(other.diameter for other in side) > wheel.diameter for side in sides):
                raise NoFrame(f"{wheel.name} lies between two larger bores")


def _bearings_beside(wheel: Wheel) -> list[Bearing]:
    """Of the largest bore that leaves a shoulder beside that wheel's seat: those on whose inner ring its spacer bears."""
    bores = [row["bore"] for row in table("bearings") if row["bore"] <= wheel.diameter - _LEAST_SHOULDER]
    found = [each for each in bearings_for(max(bores, default=0)) if inner_race(each) >= wheel.diameter + _LEAST_LEDGE]
    if not found:
        raise NoFrame(f"the table has no ball bearing that suits the bore of {wheel.name}")
    return found


@dataclass(frozen=True, kw_only=True)
class AxleShaft:
    """Its seats fill the `span` between the plates, and its free end starts at `outside`, over the upper plate."""

    axle: Axle
    span: tuple[float, float]
    outside: float
    bearings: tuple[Bearing, Bearing]
    material: str

    @property
    def low(self) -> float:
        """The height of its lower end, which is its own z = 0."""
        return self.span[0] - self.bearings[0].width

    @cached_property
    def seats(self) -> list[tuple[float, float]]:
        """Where each wheel's step starts and ends. Between two wheels, the step is at the larger bore's face."""
        wheels = self.axle.wheels
        between = [a.high if a.diameter > b.diameter else b.low for a, b in pairwise(wheels)]
        return list(pairwise([self.span[0], *between, self.span[1]]))

    def _seat_step(self, wheel: Wheel, low: float, high: float) -> dict[str, Any]:
        step: dict[str, Any] = {"diameter": wheel.diameter, "length": high - low}
        if not (wheel.bore and (key := wheel.bore.key)):
            return step
        sizes = {
            name: getattr(key, name) for name in ("standard", "form", "width", "height", "shaft_depth", "hub_depth")
        }
        length = key.longest_within(min(wheel.high - wheel.low - 2 * (_CHAMFER + 0.2), key.longest))
        return step | {"keyway": sizes, "key_length": length, "key_at": (wheel.low + wheel.high) / 2 - low}

    @cached_property
    def shaft(self) -> SteppedShaft:
        """Its steps are a journal, a seat for each wheel, and a journal that may go on as the free end."""
        axle = self.axle
        lower, upper = self.bearings
        loads = [load | {"at": load["at"] - self.low} for wheel in axle.wheels for load in wheel.loads]
        top = {"diameter": upper.bore, "length": upper.width, "bearing": upper.name, "bearing_at": upper.width / 2}
        top |= {"undercut": True, "takes_thrust": sum(load.get("force_z", 0.0) for load in loads) > 0}
        if axle.is_coupled:
            free = round_up(_END_LENGTH * upper.bore)
            top["length"] = self.outside - self.span[1] + free
            middle = self.outside - self.span[1] + free / 2
            top |= {"keyway": True, "key_at": middle} if upper.bore >= _LEAST_KEYED_END else {}
            if top.get("keyway"):
                top["key_length"] = KeySize().on(upper.bore).longest_within(free - 2)
            if loads:
                loads.append({"at": self.span[1] + middle - self.low, "torque": -sum(load["torque"] for load in loads)})
        steps = [{"diameter": lower.bore, "length": lower.width, "bearing": lower.name, "undercut": True}]
        steps += [self._seat_step(wheel, *seat) for wheel, seat in zip(axle.wheels, self.seats, strict=True)]
        rated = {"loads": loads, "speed": axle.speed, "life": axle.life} if loads else {}
        return SteppedShaft(
            steps=[*steps, top],
            chamfer=_CHAMFER,
            fillet=0,
            material=self.material,
            safety=_SHAFT_SAFETY,
            key_safety=_KEY_SAFETY,
            **rated,
        )

    def _shrink_fit(self, wheel: Wheel, purpose: str) -> ShrinkFit:
        assert wheel.bore
        hole = Dimension.of(wheel.bore.diameter)
        seat = Dimension(wheel.diameter)
        hole_fit, seat_fit = chosen_fits(purpose, hole, seat)
        tightest, loosest = clearances(hole.fitted(hole_fit), seat.fitted(seat_fit))
        return ShrinkFit(
            interferences=(-loosest, -tightest),
            diameter=wheel.diameter,
            length=wheel.high - wheel.low,
            outside=wheel.outside,
            hub=wheel.material,
            shaft=self.shaft.material,
        )

    def shrinking(self, wheel: Wheel) -> str:
        """The purpose of the fit of a wheel without a key: the lighter one, if that carries its torque."""
        return (
            "shrunk"
            if self._shrink_fit(wheel, "shrunk").slip_torque >= _SLIP_SAFETY * wheel.torque
            else "heavily shrunk"
        )

    def _size_shrink_fit(self, sheet: Sheet, wheel: Wheel) -> None:
        fit = self._shrink_fit(wheel, self.shrinking(wheel))
        advice = f"The fit alone would slip. Give {wheel.name} a keyway, or a larger bore."
        least = _SLIP_SAFETY * wheel.torque
        sheet.check(f"torque that the fit of {wheel.name} holds", fit.slip_torque, "N·m", least=least, advice=advice)
        advice = f"The fit would stretch its bore for good. Give {wheel.name} a keyway."
        most = wheel.material.yield_strength
        sheet.check(f"stress of that fit in {wheel.name}", fit.hub_stress, "MPa", most=most, warn=True, advice=advice)

    def size(self, sheet: Sheet) -> None:
        """The shaft with its keys and bearings, and the fits of the wheels that have no key."""
        wheels = " and ".join(wheel.name for wheel in self.axle.wheels)
        remedy = f"This shaft and its bearings follow the bore of {wheels}. Or use housing = false."
        self.shaft.size(sheet.concerning(self.axle.name).remedied_by(remedy))
        for wheel in self.axle.wheels:
            if wheel.torque and wheel.bore and not wheel.bore.key:
                self._size_shrink_fit(sheet.concerning(wheel.name, self.axle.name), wheel)

    @cached_property
    def failures(self) -> list[str]:
        """The names of the shaft's checks that fail."""
        sheet = Sheet()
        self.shaft.size(sheet)
        return [check.name for check in sheet.checks if check.status == "fail"]


def _with_lasting_bearings(shaft: AxleShaft) -> AxleShaft:
    """Each bearing that fails is replaced by the next larger of its bore, as long as there is one."""
    while True:
        bearings = list(shaft.bearings)
        for end, bearing in enumerate(shaft.bearings):
            fails = any(name.startswith(f"bearing {end + 1}") for name in shaft.failures)
            stronger = [
                each
                for each in _bearings_beside(shaft.axle.wheels[-end])
                if each.dynamic_rating > bearing.dynamic_rating
            ]
            bearings[end] = stronger[0] if fails and stronger else bearing
        if tuple(bearings) == shaft.bearings:
            return shaft
        shaft = replace(shaft, bearings=(bearings[0], bearings[1]))


def lightest_shaft(axle: Axle, span: tuple[float, float], outside: float) -> AxleShaft:
    """With the smallest bearings that last, and of the plainer steel unless the stronger fails fewer checks."""
    lower, upper = (_bearings_beside(wheel)[0] for wheel in (axle.wheels[0], axle.wheels[-1]))
    plain, strong = _STEELS
    try:
        shaft = AxleShaft(axle=axle, span=span, outside=outside, bearings=(lower, upper), material=plain)
        shaft = _with_lasting_bearings(shaft)
    except DesignError:
        raise NoFrame(f"the keys of {axle.name} do not fit it") from None
    return min(shaft, replace(shaft, material=strong), key=lambda each: len(each.failures)) if shaft.failures else shaft
