"""The worm and its wheel as parts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import degrees, pi, tau
from typing import Any

import numpy as np

from geargen.geometry.blocks import Piece, Prism, rod
from geargen.geometry.numeric import wrapped
from geargen.geometry.teeth.worm_wheel import WormWheel
from geargen.model.assembly import BRONZE, STEEL, Blueprint, Part
from geargen.model.sheet import Sheet
from geargen.parts.bores import Bore
from geargen.parts.cores import Core
from geargen.parts.threaded import Threading
from geargen.parts.worms.keys import WheelKeys, WormKeys


@dataclass(frozen=True)
class Toothed:
    """What both parts share: a wall of teeth or thread from z = 0 to `length`, and what carries it.

    `cores` are the turned stretches beyond that wall. `journals` is the shaft's diameter and its length on each side.
    """

    keys: WormKeys | WheelKeys
    length: float
    bore: Bore | None
    cores: Sequence[Core] = ()
    journals: tuple[float, float] = 0.0, 0.0

    @property
    def extent(self) -> tuple[float, float]:
        reach = self.journals[1]
        return -reach, self.length + (self.keys.hub.length if self.keys.hub else reach)

    @property
    def cuts(self) -> list[Piece]:
        return self.keys.hub.set_screw_holes(self.bore, self.length) if self.keys.hub else []

    def volume(self, toothed: float) -> float:
        """`toothed` is the volume that the wall of teeth or thread encloses."""
        low, high = self.extent
        volume = toothed + sum(pi * core.radius**2 * core.length for core in self.cores)
        volume -= self.bore.outline.area * (high - low) if self.bore else 0.0
        return volume - (self.keys.hub.drilled_volume(self.bore) if self.keys.hub else 0.0)

    def _build(self, wall: Any) -> Any:
        from geargen.cad.blocks import machined
        from geargen.cad.shell import solid_of
        from geargen.cad.sweep import extrude

        walls = [wall, *(own for core in self.cores for own in core.plain_walls())]
        inside = [extrude(self.bore.outline, *self.extent)] if self.bore else []
        return machined(solid_of(sorted(walls, key=lambda own: own.start.z), inside), self.cuts)

    def _measure(self, body: Any, sheet: Sheet, toothed: float) -> None:
        from geargen.verify.blocks import measure_bore, measure_holes, measure_length, measure_mass

        measure_length(body, sheet, *self.extent)
        if self.bore:
            measure_bore(body, sheet, 0.4999 * self.length, self.bore.sizes)
        turned: list[Prism] = [rod(self.journals[0], *self.extent, label="journal")] if self.journals[0] else []
        turned += [rod(self.keys.hub.diameter, *self.extent, label="hub")] if self.keys.hub else []
        measure_holes(body, sheet, [*turned, *self.cuts])
        measure_mass(body, sheet, self.volume(toothed), self.keys.material.density)

    def _blueprint(self, diameters: list[float], data: list[tuple[str, str]]) -> Blueprint:
        low, high = self.extent
        hub = self.keys.hub
        at_top = [self.journals[0], hub.diameter if hub else 0.0, self.keys.bore or 0.0]
        sizes = [(size, low, "Ø") for size in diameters] + [(size, high, "Ø") for size in at_top if size]
        notes = [feature.note for feature in (self.bore, hub) if feature]
        return Blueprint(sizes, [(0.0, self.length), (low, high)], notes=notes, data=data)

    def part(
        self,
        name: str,
        color: str,
        wall: Callable[[], Any],
        gauge: Callable[[Any, Sheet], None],
        volume: float,
        diameters: list[float],
        data: list[tuple[str, str]],
    ) -> Part:
        """`wall` builds the teeth or the thread, `gauge` measures them, and `volume` is what they enclose."""

        def measure(body: Any, sheet: Sheet) -> None:
            gauge(body, sheet)
            self._measure(body, sheet, volume)

        return Part(
            name=name,
            material=self.keys.material,
            build=lambda: self._build(wall()),
            measure=measure,
            color=color,
            blueprint=self._blueprint(diameters, data),
        )


def worm_part(body: Toothed, threading: Threading, data: list[tuple[str, str]]) -> Part:
    ridge = threading.ridge
    data = [*data, ("Axial flank angle", f"{degrees(ridge.flank_angle):.4f}°"), ("Lead", f"{abs(ridge.lead):.4f}")]
    return body.part(
        "worm",
        STEEL,
        threading.wall,
        threading.measure,
        threading.volume,
        [2 * ridge.outer_radius, 2 * ridge.inner_radius],
        data,
    )


def wheel_part(body: Toothed, wheel: WormWheel, data: list[tuple[str, str]]) -> Part:
    width = body.length

    def wall() -> Any:
        from geargen.cad.worm_wheel import wheel_wall

        return wheel_wall(wheel, width)

    def gauge(solid: Any, sheet: Sheet) -> None:
        from geargen.metrology.rolling import RackTool, hob_excess
        from geargen.metrology.section import section
        from geargen.verify.teeth import measure_circles

        measure_circles(
            solid, sheet, 0.49999 * width, wheel.teeth, 2 * wheel.tip_radius(0.0), 2 * wheel.root_radius(0.0)
        )
        hob = RackTool(
            rolling_radius=wheel.radius,
            pitch=pi * wheel.module,
            space=pi * wheel.module / 2,
            flank_angle=wheel.flank_angle,
            helix_angle=0,
            depth=wheel.dedendum,
            height=1.5 * wheel.addendum,
            tip_round=wheel.hob_round,
            root_round=0,
        )
        worst = 0.0
        for z in width * np.array([0.03, 0.27, 0.49999, 0.69, 0.97]):
            points = section(solid, z)[0].points
            points = points[np.abs(points) < wheel.tip_radius(z - width / 2) - 1e-3]
            points = np.unique(np.round(np.abs(points) * np.exp(1j * wrapped(np.angle(points), tau / wheel.teeth)), 6))
            worst = max(
                worst,
                np.abs(
                    hob_excess(hob, wheel.center_distance, wheel.hob_radius, wheel.lead, points, z - width / 2)
                ).max(),
            )
        sheet.check("deviation from the hob's envelope", 1000 * worst, "µm", most=0.1)

    sizes = [2 * wheel.tip_radius(width / 2), 2 * wheel.tip_radius(0.0)]
    return body.part(
        "wheel",
        BRONZE,
        wall,
        gauge,
        wheel.volume(width / 2),
        sizes,
        [*data, ("Throat radius", f"{wheel.throat_radius:.3f}")],
    )
