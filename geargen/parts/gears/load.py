"""The table `load`: what drives the first gear, at one load or under a spectrum."""

from geargen.geometry.numeric import round_up
from geargen.model.sheet import Sheet
from geargen.rating.method import LoadBin
from geargen.rating.power import power_of, torque_of
from geargen.reading.spec import REQUIRED, Hours, Number, Power, Spec, Speed, Torque, key, need

_MOST_BINS = 200


class _TorqueKeys(Spec):
    given_torque: Torque | None = key(
        None, "The torque on the driving gear, pulley or worm. Give it, or `power`.", alias="torque", gt=0
    )
    power: Power | None = key(None, "The power that is put in. Give it in place of `torque`.", gt=0)

    def _verify(self) -> None:
        need(self.given_torque or self.power, "torque", None, "is missing. Give it, or power.")
        need(not (self.given_torque and self.power), "power", self.power, "stands beside torque. Give one of them.")


class SpectrumStep(_TorqueKeys):
    """One step of a load spectrum."""

    share: Number = key(
        REQUIRED, "This step's part of `life`. The shares are weights, so they may be hours or per cent.", gt=0
    )
    speed: Speed | None = key(None, "The speed during this step. Left out, it is the load's own.", gt=0)


class Load(_TorqueKeys):
    """What drives the first gear."""

    speed: Speed = key(
        REQUIRED,
        "The speed of the driving gear, pulley or worm. Give the running speed under load, such as 1450 for a "
        "four-pole motor at 50 Hz.",
        gt=0,
    )
    life: Hours = key(
        10_000.0,
        "The running time at this load, which gears and bearings must last. A year of one shift is about 2000 h.",
        gt=0,
    )
    spectrum: tuple[SpectrumStep, ...] | None = key(
        None,
        "The loads that the teeth really see over `life`, for an ISO rating by Miner's rule. "
        "Shafts, bearings and losses still go by the load's own torque.",
        min_length=1,
        max_length=_MOST_BINS,
    )

    @property
    def torque(self) -> float:
        """In N·m, as given or from the power."""
        return self.given_torque or torque_of(self.power or 0.0, self.speed)

    @property
    def input_power(self) -> float:
        """In kW."""
        return power_of(self.torque, self.speed)

    @property
    def bins(self) -> list[LoadBin]:
        """The spectrum over the nominal load, so that it serves each mesh of a drive."""
        whole = sum(step.share for step in self.spectrum or ())
        bins = []
        for step in self.spectrum or ():
            speed = step.speed or self.speed
            torque = step.given_torque or torque_of(step.power or 0.0, speed)
            bins.append(LoadBin(step.share / whole, torque / self.torque, speed / self.speed))
        return bins

    def check_spectrum(self, sheet: Sheet) -> None:
        """Of a drive whose shafts, keys and bearings are sized: they know only the load's own torque."""
        if self.spectrum:
            highest = max(step.torque for step in self.bins) * self.torque
            advice = f"Only the teeth are rated by the spectrum. Set load.torque = {round_up(highest, 0.001):g} to size the rest for it."
            sheet.check("highest torque of the spectrum", highest, "N·m", most=self.torque, warn=True, advice=advice)

    def refuse_spectrum(self, way_out: str) -> None:
        """Where nothing is rated by one."""
        need(not self.spectrum, "load.spectrum", None, f"is not used by this rating. {way_out}")
