"""What carries the teeth: bore, hub, web, bolt circle, shaft and chamfers."""

from cmath import rect
from dataclasses import dataclass
from functools import cached_property
from math import pi, sin, tau
from typing import Any

from geargen.geometry.blocks import Block, Piece, Prism, hole, rod, tube, turning
from geargen.geometry.numeric import round_down, round_up
from geargen.geometry.outline import ends, is_land, length_of
from geargen.geometry.slivers import SHORTEST_EDGE
from geargen.geometry.teeth import gear_sizes
from geargen.model.sheet import Sheet
from geargen.parts.bores import WALL, Bore, verify_wall
from geargen.parts.gears.ends import GearEnds
from geargen.parts.gears.keys import GearKeys
from geargen.parts.gears.toothing import Toothing
from geargen.reading.spec import need


@dataclass(frozen=True)
class GearBody:
    keys: GearKeys
    toothing: Toothing

    @property
    def floor(self) -> float:
        """The diameter that the body's features must stay clear of."""
        return self.toothing.groove_diameter if self.toothing.gap else self.toothing.tooth.root_diameter

    @cached_property
    def bore(self) -> Bore | None:
        if self.keys.internal:
            return self.keys.bore_section()
        return self.keys.bore_within(self.floor, "the tooth roots", "more teeth")

    @cached_property
    def ends(self) -> GearEnds:
        return GearEnds(self.keys, self.toothing)

    @property
    def finest_edge(self) -> float:
        """What the user's own sizes ask for: a thin tip, a faint tip round, a sharp root or a short shaft end."""
        tooth = self.toothing.tooth
        root = tooth.root_diameter / 2
        sizes = [length_of(own) for own in tooth.outline.period if not is_land(own) or abs(ends(own)[0]) > root + 1e-9]
        sizes += [gear_sizes.tip_thickness(tooth) - 2 * self.toothing.crowning_angle * tooth.tip_diameter / 2]
        sizes += [core.length for core in self.ends.cores]
        return min(SHORTEST_EDGE, 0.9 * min(size for size in sizes if size > 0))

    @property
    def outer_diameter(self) -> float:
        return self.keys.outer_diameter or round_up(self.floor + 7 * self.toothing.tooth.module)

    @property
    def extent(self) -> tuple[float, float]:
        return self.ends.extent

    @property
    def recess(self) -> tuple[float, float]:
        """The web's inner and outer diameter."""
        web = self.keys.web
        core = self.keys.hub or self.keys.shaft
        assert web
        inner = core.diameter if core else max(1.8 * (self.keys.bore or 0), self.floor / 5)
        return web.inner_diameter or inner, web.outer_diameter or self.floor - 6 * self.toothing.tooth.module

    @property
    def rim(self) -> float | None:
        """The least metal under the roots."""
        if self.keys.internal:
            return (self.outer_diameter - self.floor) / 2
        inner = self.recess[1] if self.keys.web else self.bore and self.bore.reach
        return (self.floor - inner) / 2 if inner else None

    def verify(self) -> None:
        keys = self.keys
        given = {name: value for name, value in keys.gear_keys().items() if value not in (None, False, "round", 0)}
        barred = ("bore", "keyway", "hub", "web", "shaft") if keys.internal else ("outer_diameter", "cutter_teeth")
        for name in barred:
            need(
                name not in given,
                name,
                None,
                f"is only for an {'external' if keys.internal else 'internal'} gear. Leave it out.",
            )
        need(not (keys.shaft and keys.hub), "shaft", None, "takes the place of a hub. Leave one of them out.")
        if keys.internal:
            least = round_up(self.floor + 2 * WALL, 0.1)
            reason = f"reaches the tooth roots ({self.floor:.6g} mm). Use at least {least:g}."
            need(self.outer_diameter >= least, "outer_diameter", self.outer_diameter, reason)
        self._verify_core()
        most = 0.9 * min(
            abs(self.toothing.tooth.tip_diameter - self.toothing.tooth.root_diameter) / 2, self.toothing.stretch / 3
        )
        reason = f"does not fit on the teeth. Use 0, or 0.01 to {round_down(most, 0.01):g}."
        need(not keys.tooth_chamfer or 0.01 <= keys.tooth_chamfer <= most, "tooth_chamfer", keys.tooth_chamfer, reason)
        steep = "cannot be cut reliably on a helix steeper than 45°. Leave it out."
        need(not keys.tooth_chamfer or keys.helix_angle <= 45, "tooth_chamfer", keys.tooth_chamfer, steep)
        _ = self.cuts

    def _verify_core(self) -> None:
        keys = self.keys
        bore = self.bore
        for name, core in (("hub", keys.hub), ("shaft", keys.shaft)):
            if core:
                verify_wall(f"{name}.diameter", core.diameter, bore)
        self.ends.verify()

    def _holes(self, name: str, count: int, diameter: float, on: float, between: tuple[float, float]) -> list[Piece]:
        most = min(on - between[0], between[1] - on, on * sin(pi / max(count, 2))) - 2 * WALL
        reason = f"does not fit {count} times on Ø{on:.6g}, between Ø{between[0]:.6g} and Ø{between[1]:.6g}."
        need(diameter <= most, name, diameter, reason + f" Use at most {round_down(most, 0.1):g}." * (most > 0.1))
        low, high = self.extent
        label = name.split(".")[0].removesuffix("s") + " hole"
        return [hole(diameter, low - 1, high + 1, rect(on / 2, tau * k / count), label) for k in range(count)]

    def _web(self) -> list[Piece]:
        web = self.keys.web
        width = self.toothing.width
        inner, outer = self.recess
        assert web
        core = self.keys.hub or self.keys.shaft
        least = core.diameter if core else (self.bore.reach if self.bore else 0) + 2 * WALL
        need(web.thickness < width - WALL, "web.thickness", web.thickness, f"must be less than the width, {width:g}.")
        need(
            inner >= least,
            "web.inner_diameter",
            inner,
            f"cuts into the hub or bore. Use at least {round_up(least, 0.01):g}.",
        )
        reason = f"must lie between the recess's inner diameter ({inner:.4g}) and the roots ({self.floor:.6g})."
        need(inner + 1 < outer <= self.floor - 2 * WALL, "web.outer_diameter", outer, reason)
        depth = (width - web.thickness) / 2
        middle = (inner + outer) / 2
        cuts: list[Piece] = [-tube(inner, outer, 0, depth), -tube(inner, outer, width - depth, width)]
        if web.holes:
            size = web.hole_diameter or 0.6 * min((outer - inner) / 2, middle * sin(pi / max(web.holes, 2)))
            cuts += self._holes("web.hole_diameter", web.holes, round(size, 3), middle, (inner, outer))
        return cuts

    @property
    def chamfered_faces(self) -> list[tuple[float, int]]:
        """The height of each face whose tips no hub or shaft covers, and the way from it into the teeth."""
        foot = self.toothing.tooth.tip_diameter / 2 - 1.2 * self.keys.tooth_chamfer
        covered = [core.face for core in self.ends.cores if core.radius > foot]
        return [(face, up) for face, up in ((0.0, 1), (self.toothing.width, -1)) if face not in covered]

    @cached_property
    def cuts(self) -> list[Piece]:
        keys = self.keys
        tooth = self.toothing.tooth
        width = self.toothing.width
        cuts = self._web() if keys.web else []
        if bolts := keys.bolts:
            inner = keys.shaft.diameter if keys.shaft else self.bore.reach if self.bore else 0.0
            between = (self.floor, self.outer_diameter) if keys.internal else (inner, self.floor)
            cuts += self._holes("bolts.diameter", bolts.count, bolts.diameter, bolts.circle, between)
        if keys.hub:
            cuts += keys.hub.set_screw_holes(self.bore, width)
        if size := keys.tooth_chamfer:
            tip = tooth.tip_diameter / 2
            out = tooth.sign
            past = min(tooth.module / 20, size / 10)
            for face, up in self.chamfered_faces:
                corners = [(tip - out * (size + past), face - up * past), (tip + out * past, face - up * past)]
                corners.append((tip + out * past, face + up * (size + past)))
                cuts.append(-turning(corners[:: out * up]))
        return cuts

    @property
    def volume(self) -> float:
        toothing = self.toothing
        low, high = self.extent
        toothed = toothing.tooth.outline.area * (toothing.width - toothing.gap) + pi / 4 * self.floor**2 * toothing.gap
        stock: list[Piece] = [Prism(toothing.tooth.outline, 0, toothing.width)]
        if self.keys.internal:
            toothed = pi / 4 * self.outer_diameter**2 * toothing.width - toothed
            stock = [rod(self.outer_diameter, 0, toothing.width), -stock[0]]
        volume = toothed + sum(core.volume(toothing.tooth.outline, toothing.crowning_angle) for core in self.ends.cores)
        stock += [piece for core in self.ends.cores for piece in core.rods()]
        if self.bore:
            volume -= self.bore.outline.area * (high - low)
            stock.append(-Prism(self.bore.outline, low, high))
        if toothing.crowning:
            tooth = toothing.tooth
            swept = abs(tooth.tip_diameter**2 - tooth.root_diameter**2) / 4 * tooth.teeth / tooth.base_radius
            volume -= swept * toothing.crowning / 3 * (toothing.width - toothing.gap)
        # Cuts are either turned or clear of the teeth, so a straight prism loses as much to them as a twisted one.
        return volume - (Block(stock).volume - Block(stock + self.cuts).volume if self.cuts else 0.0)

    def build(self) -> Any:
        from geargen.cad.lathe import lathe
        from geargen.cad.shell import solid_of
        from geargen.cad.sweep import extrude

        shoulders = {core.direction: core.shoulder for core in self.ends.cores}
        teeth = self.toothing.walls(shoulders.get(-1), shoulders.get(1))
        if self.keys.internal:
            solid = solid_of(lathe([(self.outer_diameter / 2, z) for z in self.extent]), teeth)
        else:
            cores = [wall for core in self.ends.cores for wall in core.plain_walls()]
            inside = [extrude(self.bore.outline, *self.extent)] if self.bore else []
            solid = solid_of(sorted(teeth + cores, key=lambda wall: wall.start.z), inside)
        if not self.cuts:
            return solid
        from geargen.cad.blocks import machined

        return machined(solid, self.cuts)

    def measure(self, body: Any, sheet: Sheet) -> None:
        from geargen.verify.blocks import measure_bore, measure_holes, measure_length, measure_mass
        from geargen.verify.teeth import measure_run_out

        self.toothing.measure(body, sheet)
        measure_length(body, sheet, *self.extent, "width" if self.extent == (0, self.toothing.width) else "length")
        if self.bore:
            measure_bore(body, sheet, 0.4999 * self.toothing.stretch, self.bore.sizes)
        for core in self.ends.cores:
            measure_run_out(body, sheet, core, self.toothing.tooth)
        cores = [piece for core in self.ends.cores for piece in core.rods("hub" if self.keys.hub else "shaft")]
        outside = [rod(self.outer_diameter, *self.extent, label="outside")] if self.keys.internal else []
        measure_holes(body, sheet, [*self.cuts, *cores, *outside])
        # A thin rim magnifies the share of the volume that the fitting tolerance may take.
        skin = self.toothing.tolerance * 12 * self.toothing.tooth.radius * self.toothing.width / (volume := self.volume)
        measure_mass(body, sheet, volume, self.keys.material.density, 2e-4 + skin)
