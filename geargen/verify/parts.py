"""One solid held to its part: each feature by its gauge, and then the whole."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from math import nan
from typing import Any

import numpy as np

from geargen.geometry.numeric import Array
from geargen.metrology.body import Body, GaugeError, Placed
from geargen.metrology.survey import TOLERANCE, Nominal, Survey
from geargen.model.features.base import Feature
from geargen.model.features.belts import BeltTeeth, PulleyTeeth
from geargen.model.features.cast import CoredPocket
from geargen.model.features.chains import ChainLinks, SprocketTeeth
from geargen.model.features.cycloid_drives import CycloidLobes, Eccentric
from geargen.model.features.plain import Boss, HolePattern, Plate, Pocket, Recess, Revolution, TappedHoles
from geargen.model.features.racks import RackTeeth
from geargen.model.features.teeth import (
    BevelTeeth,
    CycloidalTeeth,
    CylindricalTeeth,
    InvoluteTeeth,
    SectorTeeth,
    SpiralBevelTeeth,
    SplineTeeth,
    WormWheelTeeth,
)
from geargen.model.features.threads import Thread
from geargen.model.features.turned import Bore, Chamfer, Fillet, Groove, Journal, KeySeat, Keyway, Undercut
from geargen.model.part import Part
from geargen.model.sheet import Sheet
from geargen.verify.claims import measure_claim
from geargen.verify.features.belts import BeltTeethGauge, PulleyTeethGauge
from geargen.verify.features.bevels import BevelTeethGauge, SpiralBevelTeethGauge
from geargen.verify.features.chains import ChainLinksGauge, SprocketTeethGauge
from geargen.verify.features.cycloid_drives import CycloidLobesGauge, EccentricGauge
from geargen.verify.features.cycloidal_teeth import CycloidalTeethGauge
from geargen.verify.features.gauge import Gauge, Located, Record
from geargen.verify.features.involute import InvoluteTeethGauge
from geargen.verify.features.other_teeth import WormWheelTeethGauge
from geargen.verify.features.plain import (
    BossGauge,
    CoredPocketGauge,
    HolePatternGauge,
    PlateGauge,
    PocketGauge,
    RecessGauge,
    RevolutionGauge,
)
from geargen.verify.features.racks import RackTeethGauge
from geargen.verify.features.sectors import SectorTeethGauge
from geargen.verify.features.threads import ThreadGauge
from geargen.verify.features.turned import (
    BoreGauge,
    ChamferGauge,
    FilletGauge,
    GrooveGauge,
    JournalGauge,
    KeySeatGauge,
    KeywayGauge,
    UndercutGauge,
)

GAUGES: dict[type[Feature], Callable[[Any], Gauge[Any]]] = {
    Journal: JournalGauge,
    Bore: BoreGauge,
    Keyway: KeywayGauge,
    KeySeat: KeySeatGauge,
    Groove: GrooveGauge,
    Fillet: FilletGauge,
    Undercut: UndercutGauge,
    Chamfer: ChamferGauge,
    Plate: PlateGauge,
    Pocket: PocketGauge,
    CoredPocket: CoredPocketGauge,
    Boss: BossGauge,
    HolePattern: HolePatternGauge,
    TappedHoles: HolePatternGauge,
    Revolution: RevolutionGauge,
    Recess: RecessGauge,
    InvoluteTeeth: InvoluteTeethGauge,
    SplineTeeth: InvoluteTeethGauge,
    SectorTeeth: SectorTeethGauge,
    CycloidalTeeth: CycloidalTeethGauge,
    BevelTeeth: BevelTeethGauge,
    SpiralBevelTeeth: SpiralBevelTeethGauge,
    WormWheelTeeth: WormWheelTeethGauge,
    RackTeeth: RackTeethGauge,
    PulleyTeeth: PulleyTeethGauge,
    BeltTeeth: BeltTeethGauge,
    SprocketTeeth: SprocketTeethGauge,
    ChainLinks: ChainLinksGauge,
    CycloidLobes: CycloidLobesGauge,
    Eccentric: EccentricGauge,
    Thread: ThreadGauge,
}
DO_NOT_CUT = "Do not cut metal from this file."
# The sizing's circles are polygons, which stray by 0.03 % of their diameter. Where two cross at a slant, their corner
# strays several times as far.
_POLYGON_ERROR = 1e-3
# The centre of gravity may lie off by this share of the part's largest size.
_CENTROID_SHARE = 2e-4
# A weighing that uses more than this share of its tolerance is in doubt.
_SURE = 0.9
# Frames that differ by less than this, in mm and in radians, are one frame.
SAME_FRAME = 1e-6


@contextmanager
def gauging(sheet: Sheet, name: str = "") -> Iterator[Sheet]:
    """A solid so wrong that a gauge cannot be set on it has failed that gauge. `name` is what the gauge was after."""
    try:
        with np.errstate(all="ignore"):
            yield sheet
    except MemoryError:
        raise
    except Exception as error:  # the kernel's errors share no base class
        cause = str(error) if isinstance(error, GaugeError) else repr(error)
        advice = f"The gauge did not find {sheet.subject} ({cause}), so it is not proven. {DO_NOT_CUT}"
        sheet.check(f"{name} can be measured".strip(), nan, least=1, advice=advice)


def spot(point: Array) -> str:
    """A point, for a message."""
    return "(" + ", ".join(f"{value + 0.0:.2f}" for value in np.round(point, 2)) + ")"


@dataclass(frozen=True)
class MeasuredPart:
    """`located` holds each feature as it was found, and `readings` each dimension. It `is_right` if no check failed."""

    part: Part
    body: Body
    located: Mapping[str, Sequence[Located]]
    readings: Mapping[str, float]
    is_right: bool


class PartGauges:
    """The gauges of all of a part's features, which can be set on any number of solids."""

    def __init__(self, part: Part) -> None:
        self.part = part
        self._surveys: dict[Body, Survey] = {}

    @cached_property
    def _gauges(self) -> list[Gauge[Any]]:
        return [GAUGES[type(feature)](feature) for feature in self.part.features]

    @cached_property
    def nominal(self) -> Nominal:
        """Where the part should have metal."""
        return Nominal([shape for gauge in self._gauges for shape in gauge.shapes()])

    def survey(self, body: Body) -> Survey:
        """Of a solid that stands in the part's frame."""
        return self._surveys.setdefault(body, Survey(body, self.nominal))

    def stray_share(self, body: Body) -> float:
        """How much of a solid's surface is not where the part's should be; all, if it cannot even be probed."""
        with gauging(Sheet()):
            return self.survey(body).stray_share
        return 1.0

    def measure(self, body: Body, sheet: Sheet, path: str) -> MeasuredPart:
        """`path` is the file that the solid came from."""
        part = self.part
        first_check = len(sheet.checks)
        located: dict[str, Sequence[Located]] = {}
        readings: dict[str, float] = {}
        whole = sheet.about(f"the solid of {part.name} in {path}")
        with gauging(whole):
            whole.near("valid closed solids", body.sound_solids, 1, 0, "")
            advice = "CAD importers may merge or drop so small a face. Change the sizes around it a little."
            whole.check("shortest edge", body.shortest_edge, "mm", least=part.finest_edge, warn=True, advice=advice)
        for gauge in self._gauges:
            feature = gauge.feature
            with gauging(sheet.about(f"the {feature.name} of {part.name} in {path}"), feature.name) as page:
                located[feature.name] = gauge.measure(Record(page, self.survey(body), feature.dimensions, readings))
        with gauging(whole):
            self._measure_strays(body, whole, path)
            self._measure_bulk(body, whole)
            for claim in part.claims:
                measure_claim(claim, body, whole)
        is_right = all(check.status != "fail" for check in sheet.checks[first_check:])
        return MeasuredPart(part, body, located, readings, is_right)

    def _measure_strays(self, body: Body, sheet: Sheet, path: str) -> None:
        """Metal that no feature explains, or metal that is missing."""
        worst = self.survey(body).worst
        advice = ""
        if not abs(worst.distance) <= TOLERANCE:
            fault = "has metal that no feature explains" if worst.distance > 0 else "lacks metal"
            nearest = self.nominal.nearest_owner(worst.point)
            advice = f"In {path}, {self.part.name} {fault} at {spot(worst.point)}, beside its {nearest}. {DO_NOT_CUT}"
        sheet.check("surface, off its features by", abs(worst.distance), "mm", most=TOLERANCE, advice=advice)

    def _measure_bulk(self, body: Body, sheet: Sheet) -> None:
        """Against figures that the sizing has by another method than the gauges and the kernel."""
        part = self.part
        sized = part.sized_volume
        size = np.zeros(3) if part.is_swept else part.block.box[1] - part.block.box[0]
        most_off = _CENTROID_SHARE * float(size.max())
        # A weighing that is in doubt is done again, unless the solid is plainly wrong anyway.
        for volume, centroid in islice(body.weighings(), 1 if self.survey(body).stray_share else None):
            off = 0.0 if part.is_swept else float(np.linalg.norm(centroid - part.block.centroid))
            if abs(volume / sized.volume - 1) < _SURE * sized.share and off <= _SURE * most_off:
                break
        if part.is_swept:
            self._measure_length(body, sheet)
        else:
            # A cut's circle may be far larger than the part.
            widest = np.max([np.ptp(shape.region.box, axis=0) for shape in self.nominal.shapes], axis=0)
            found = np.ptp(body.box, axis=0)
            for index, axis in enumerate("xyz"):
                sheet.near(
                    f"size along {axis}", found[index], size[index], _POLYGON_ERROR * max(widest[index], size[index])
                )
            sheet.check("centre of gravity, off its place by", off, "mm", most=most_off)
        sized_mass = part.material.mass_of(sized.volume)
        sheet.near("mass", part.material.mass_of(volume), sized_mass, sized.share * sized_mass, "kg")

    def _measure_length(self, body: Body, sheet: Sheet) -> None:
        """Between the lowest and the highest flat face. A gear without a hub calls it its width, and a die its height."""
        heights = [z for shape in self.nominal.shapes if not shape.cuts for z in shape.region.flat_heights]
        low = min(heights)
        high = max(heights)
        teeth = [each for each in self.part.features if isinstance(each, CylindricalTeeth | BeltTeeth)]
        teeth = [each for each in teeth if not isinstance(each, SplineTeeth)]
        name = "width" if any(abs(each.width - (high - low)) < 1e-9 for each in teeth) else "length"
        name = "height" if self.part.has("cavity") else name
        flats = body.flats if len(body.flats) else np.full(1, nan)
        sheet.near(name, flats[-1] - low + abs(flats[0] - low), high - low, 1e-4)


def in_part_frame(found: Placed, pose: Array, gauges: PartGauges) -> Placed:
    """The same solid in the same place, split into a body that stands in the part's frame and a frame that places it.

    Our own files are so already. Another program may have moved the solid itself, and left it no frame.
    """
    if np.allclose(found.frame, pose, rtol=0, atol=SAME_FRAME):
        return found
    as_posed = Placed(found.body.moved(np.linalg.inv(pose) @ found.frame), pose)
    return min(as_posed, found, key=lambda each: gauges.stray_share(each.body))
