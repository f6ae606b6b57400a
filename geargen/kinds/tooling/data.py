"""The tester's readings: those of the chosen powder, their statistics, and the traces among them."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from statistics import fmean, stdev
from typing import Any

import numpy as np

from geargen.geometry.numeric import Array
from geargen.geometry.teeth.tooth import Tooth
from geargen.kinds.tooling.keys import Correction
from geargen.reading.errors import DesignError, suggestion
from geargen.reading.measurements import Reading, read_measurements
from geargen.reading.spec import need
from geargen.reading.tester_layout import FLANKS
from geargen.reading.units import tidy

# MeasuredTeeth from +Z with the tooth upwards, the right flank is the clockwise side.
SIDES = "right", "left"


@dataclass(frozen=True)
class Data:
    """All readings, what was noted in reading them, and the keys that choose among them."""

    readings: list[Reading]
    remarks: list[str]
    keys: Correction

    @classmethod
    def read(cls, keys: Correction, folder: Path) -> "Data":
        """From the files that the keys name, which lie in `folder`."""
        readings = list[Reading]()
        remarks = list[str]()
        for name in ("measurements", "traces"):
            if file := getattr(keys, name):
                try:
                    found, said = read_measurements(folder / file.replace("\\", "/"))
                except DesignError as error:
                    raise DesignError(f"correction.{name}", f"= {file}: {error}") from None
                readings = readings + found
                remarks = remarks + [f"{file}: {words}." for words in said]
        return cls(readings, remarks, keys)

    @cached_property
    def chosen(self) -> list[Reading]:
        """Those of the chosen powder and stage."""
        powders = sorted({reading.powder for reading in self.readings} - {""})
        powder = tidy(self.keys.powder or "").upper()
        if powder or len(powders) > 1:
            reason = f"is {'not in the file' if powder else 'missing'}. {suggestion('', powders)}"
            need(powder in powders or not powders, "correction.powder", self.keys.powder, reason)
        return [r for r in self.readings if r.stage == self.keys.stage and (not powder or r.powder in (powder, ""))]

    def errors(self, quantity: str, flanks: tuple[str, ...] = FLANKS) -> list[float]:
        """The single values of "profile" or "lead", in µm."""
        return [r.value for r in self.chosen if r.quantity == quantity and not r.along and r.flank in flanks]

    def statistics(self) -> list[dict[str, Any]]:
        """The mean and the scatter of each group of readings, as rows for the report."""
        groups = defaultdict(list)
        for r in self.readings:
            for flank in (r.flank, "both"):
                quantity = f"{r.quantity} trace" if r.along else r.quantity
                groups[quantity, r.powder, r.stage, flank].append(r.value)
        return [
            dict(zip(("quantity", "powder", "stage", "flank"), group, strict=True))
            | {"mean_um": fmean(values), "deviation_um": stdev(values) if values[1:] else None, "count": len(values)}
            for group, values in sorted(groups.items())
        ]

    def traces(self, quantity: str, side: int, gear: Tooth, width: float) -> list[tuple[Array, Array]]:
        """Roll length or height, and deviation, both in mm: one trace a sample."""
        samples = defaultdict(list)
        low, high = (0.0, width) if quantity == "lead" else (0.0, gear.roll_at(gear.tip_diameter))
        for r in (r for r in self.chosen if (r.quantity, r.flank) == (quantity, SIDES[side]) and r.along):
            at = gear.roll_at(r.position) if r.along == "diameter" else r.position
            inside = low - 0.03 * high <= at <= 1.03 * high and (
                r.along != "diameter" or r.position >= 2 * gear.base_radius
            )
            limits = (
                f"Ø{2 * gear.base_radius:.3f} to Ø{gear.tip_diameter:.3f}"
                if r.along == "diameter"
                else f"0 to {high:.3f}"
            )
            need(
                inside,
                "correction.traces",
                None,
                f"{r.place}, column {r.along}: {r.position:g} is off the flank ({limits}).",
            )
            samples[r.sample].append((at, r.value / 1000))
        for sample, points in samples.items():
            least = 2 if quantity == "lead" else self.keys.degree + 2
            reason = f"has fewer than {least} positions on the {SIDES[side]} {quantity} trace of sample {sample}."
            need(len({at for at, _ in points}) >= least, "correction.traces", None, reason)
        return [(np.array(points)[:, 0], np.array(points)[:, 1]) for points in samples.values()]
