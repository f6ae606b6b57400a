"""A shaft's own fittings, put on in order: its bearings against what stops them, its rings and its keys."""

from bisect import bisect_right
from dataclasses import dataclass

from geargen.geometry.frames import move
from geargen.model.assembly import Assembly, Pose
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.turned import Bore, Chamfer, Journal
from geargen.model.fitting import DOWN, UP
from geargen.model.joints import MOST_FLOAT, CylindricalFit, End, EndFace, SeatedFace, Site
from geargen.model.part import Part, Stock
from geargen.model.sheet import Sheet
from geargen.parts.fastening import ring_play
from geargen.parts.fitter import Fitter
from geargen.parts.shafts.keyed import concerning_fitting
from geargen.parts.shafts.shaft import SteppedShaft
from geargen.parts.shafts.shape import step_name
from geargen.rating.bearings import Bearing

# A spacer slides on: its bore is so much wider than its shaft, in mm.
SPACER_PLAY = 0.2
_ENDS: dict[int, End] = {-1: "low", 1: "high"}


def spacer_part(name: str, shaft: float, outside: float, length: float, chamfer: float = 0.0, end: int = -1) -> Part:
    """From z = 0. A `chamfer` at its lower or upper `end` clears a fillet."""
    bore = shaft + SPACER_PLAY
    features: list[Feature] = [
        Journal(name="outside", diameter=Dimension(outside), low=0.0, high=length),
        Bore(diameter=Dimension(bore), low=0.0, high=length),
    ]
    if chamfer:
        face = length if end > 0 else 0.0
        features.append(Chamfer(name="chamfer", size=chamfer, diameter=bore, face=face, direction=-end, is_inside=True))
    return Part(name=name, material=Stock.of("S45C"), features=features)


@dataclass(frozen=True, kw_only=True)
class _Stop:
    """What stands in a bearing's way on one side: its `face`, `gap` away. A shoulder has a `diameter`, and a ring none."""

    face: EndFace
    gap: float
    diameter: float = 0.0


@dataclass(frozen=True)
class _Mounted:
    """A bearing, the height of its middle, the index of its step, and its number."""

    bearing: Bearing
    z: float
    step: int
    number: int

    def face(self, side: int) -> float:
        return self.z + side * self.bearing.width / 2


@dataclass(frozen=True)
class FittedShaft:
    """The shaft's instance is called `name`."""

    shaft: SteppedShaft
    name: str = "shaft"

    @property
    def _bearings(self) -> list[_Mounted]:
        pairs = zip(self.shaft.bearings, self.shaft.bearing_steps, strict=True)
        return [_Mounted(bearing, z, step, number) for number, ((bearing, z), step) in enumerate(pairs, 1)]

    def _stop(self, mounted: _Mounted, side: int) -> _Stop | None:
        """The nearest ring on the bearing's own step, or else the shoulder at that step's end."""
        shape = self.shaft.shape
        ends = shape.levels[mounted.step : mounted.step + 2]
        stops = []
        for number, (ring, low) in enumerate(shape.grooves, 1):
            near_face = low + ring_play(ring) + (ring.thickness if side < 0 else 0.0)
            if ends[0] <= low < ends[1] and side * (near_face - mounted.z) > 0:
                face = EndFace(f"{self.name}-ring-{number}", _ENDS[-side])
                stops.append(_Stop(face=face, gap=round(side * (near_face - mounted.face(side)), 9)))
        neighbour = mounted.step + side
        if 0 <= neighbour < len(shape.steps) and shape.steps[neighbour][0] > mounted.bearing.bore:
            gap = round(side * (ends[side > 0] - mounted.face(side)), 9)
            face = EndFace(self.name, _ENDS[-side], step_name(neighbour))
            stops.append(_Stop(face=face, gap=gap, diameter=shape.steps[neighbour][0]))
        return min(stops, key=lambda stop: stop.gap, default=None)

    def _thickest_on_the_way(self, step: int, side: int) -> float:
        steps = self.shaft.shape.steps
        return max(diameter for diameter, _ in (steps[step:] if side > 0 else steps[: step + 1]))

    def _free_side(self, step: int, z: float) -> int:
        """The end that a part on that step goes on from: the one with the thinner steps, or else the nearer."""
        nearer = 1 if 2 * z > self.shaft.length else -1
        return min((nearer, -nearer), key=lambda side: self._thickest_on_the_way(step, side))

    def size(self, sheet: Sheet) -> None:
        """Whether each bearing can get to its place, and whether its shoulders suit it."""
        for mounted in self._bearings:
            bearing = mounted.bearing
            section = concerning_fitting(sheet, f"bearing-{mounted.number}").section(f"bearing_{mounted.number}")
            thickest = self._thickest_on_the_way(mounted.step, self._free_side(mounted.step, mounted.z))
            advice = "The bearing cannot be put on from either end. Make the steps on one side of it no thicker than its bore."
            section.check("thickest step on its way", thickest, "mm", most=bearing.bore, advice=advice)
            for side, word in ((-1, "below"), (1, "above")):
                stop = self._stop(mounted, side)
                if not (stop and stop.diameter) or stop.gap > MOST_FLOAT:
                    continue
                least = bearing.bore + bearing.shoulder
                advice = f"So low a shoulder bears only on the chamfer of {bearing.name}. Thicken that step."
                section.check(f"shoulder {word} it", stop.diameter, "mm", least=least, warn=True, advice=advice)
                if not self.shaft.shape.undercut_widths(mounted.step)[side > 0]:
                    advice = (
                        f"{bearing.name} would sit on the fillet. Use less, or set steps.{mounted.step + 1}.undercut."
                    )
                    most = bearing.fillet + stop.gap
                    section.check(f"fillet {word} it", self.shaft.fillet, "mm", most=most, warn=True, advice=advice)

    def _add_spacer(self, fitter: Fitter, mounted: _Mounted, side: int, stop: _Stop) -> str:
        """It fills the gap between a bearing and its stop."""
        bearing = mounted.bearing
        fillet = self.shaft.fillet if stop.diameter else 0.0
        name = f"{self.name}-spacer-{mounted.number}{'ab'[side > 0]}"
        part = spacer_part(name, bearing.bore, bearing.bore + bearing.shoulder + 2 * fillet + 1, stop.gap, fillet, side)
        low = min(mounted.face(side), mounted.face(side) + side * stop.gap)
        fitter.add(name, part, fitter.riding_on(self.name, fitter[self.name].frame @ move(z=low)), idles=True)
        journal = Site(self.name, step_name(mounted.step))
        fitter.join(
            CylindricalFit(
                Site(name, "bore"), journal, purpose="loose", engaged=-self.shaft.shape.relieved_length(mounted.step)
            ),
            SeatedFace(stop.face, EndFace(name, _ENDS[side])),
        )
        return name

    def _has_room_for_a_spacer(self, mounted: _Mounted, stop: _Stop) -> bool:
        """A key on the bearing's own step belongs to a hub, which takes a spacer's place."""
        return stop.gap > 2 * self.shaft.fillet and not self.shaft.steps[mounted.step].keyway

    def assembly(self, pose: Pose) -> Assembly:
        """The shaft is its frame. Whatever it leaves loose, the user's housing may hold."""
        fitter = Fitter()
        fitter.take(self.shaft.with_fittings(self.name, pose))
        shape = self.shaft.shape
        # What goes on along the axis: its name, the height of its middle, and the side that it comes from.
        items = []
        for mounted in self._bearings:
            name = f"{self.name}-bearing-{mounted.number}"
            comes_from = self._free_side(mounted.step, mounted.z)
            items.append((name, mounted.z, comes_from))
            for side in (-1, 1):
                stop = self._stop(mounted, side)
                if stop and 0 <= stop.gap <= MOST_FLOAT:
                    fitter.join(SeatedFace(stop.face, EndFace(name, _ENDS[side]), gap=stop.gap))
                elif stop and self._has_room_for_a_spacer(mounted, stop):
                    spacer = self._add_spacer(fitter, mounted, side, stop)
                    fitter.join(SeatedFace(EndFace(spacer, _ENDS[-side]), EndFace(name, _ENDS[side])))
                    items.append((spacer, mounted.face(side) + side * stop.gap / 2, comes_from))
        rings = [f"{self.name}-ring-{number}" for number in range(1, len(shape.grooves) + 1)]
        for name, (_, z) in zip(rings, shape.grooves, strict=True):
            items.append((name, z, self._free_side(bisect_right(shape.levels, z) - 1, z)))
        for name, _, side in sorted(items, key=lambda item: (item[2], item[2] * item[1])):
            part = fitter[name].part
            text = f"Put {part.standard or part.name} on from the {'upper' if side > 0 else 'lower'} end."
            fitter.fit(name, self.name, DOWN if side > 0 else UP, text, "spring" if name in rings else "slide")
        for step in self.shaft.keyed_steps(self.name):
            fitter.fit_key(step.key, self.name)
        return fitter.assembly([self.name], is_held_by_others=True)
