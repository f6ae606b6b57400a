"""What carries the teeth: bore, hub, web, bolt circle, shaft and chamfers."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import pi, sin

from geargen.geometry.blocks import Block, Piece, Prism, rod
from geargen.geometry.numeric import round_down, round_up
from geargen.geometry.outline import circle, ends, is_land, length_of
from geargen.geometry.slivers import SHORTEST_EDGE
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.plain import HolePattern, Recess
from geargen.model.features.teeth import CylindricalTeeth
from geargen.model.features.turned import Journal
from geargen.model.part import Part, SizedVolume, Stock
from geargen.model.sheet import Sheet
from geargen.parts.bores import WALL, BoreSection, verify_wall
from geargen.parts.gears.ends import GearEnds
from geargen.parts.gears.keys import GearKeys
from geargen.parts.mass import write_mass
from geargen.reading.spec import need
from geargen.standards import sources


@dataclass(frozen=True)
class GearBody:
    """All of a gear but its teeth."""

    keys: GearKeys
    toothing: CylindricalTeeth

    @property
    def floor(self) -> float:
        """The diameter that the body's features must stay clear of."""
        return self.toothing.groove_diameter if self.toothing.gap else self.toothing.tooth.root_diameter

    @cached_property
    def bore(self) -> BoreSection | None:
        """It must leave a wall under the roots."""
        if self.keys.internal:
            return self.keys.bore_section()
        return self.keys.bore_within(self.floor, "the tooth roots", "more teeth")

    @cached_property
    def ends(self) -> GearEnds:
        """Its hub or shaft."""
        return GearEnds(self.keys, self.toothing)

    @property
    def finest_edge(self) -> float:
        """What the user's own sizes ask for: a thin tip, a faint tip round, a sharp root or a short shaft end."""
        tooth = self.toothing.tooth
        root = tooth.root_diameter / 2
        sizes = [
            length_of(segment)
            for segment in tooth.outline.period
            if not is_land(segment) or abs(ends(segment)[0]) > root + 1e-9
        ]
        sizes.append(self.toothing.tip_land)
        sizes += [core.length for core in self.ends.cores]
        return min(SHORTEST_EDGE, 0.9 * min(size for size in sizes if size > 0))

    @property
    def outer_diameter(self) -> float:
        """Of a ring."""
        return self.keys.outer_diameter or round_up(self.floor + 7 * self.toothing.tooth.module)

    @property
    def extent(self) -> tuple[float, float]:
        """The heights of the whole part's ends."""
        return self.ends.extent

    @property
    def recess(self) -> tuple[float, float]:
        """The web's inner and outer diameter."""
        web = self.keys.web
        core = self.keys.hub or self.keys.shaft
        assert web
        inner = core.diameter if core else max(1.8 * (self.bore.diameter if self.bore else 0), self.floor / 5)
        return web.inner_diameter or inner, web.outer_diameter or self.floor - 6 * self.toothing.tooth.module

    @property
    def rim(self) -> float | None:
        """The least metal under the roots."""
        if self.keys.internal:
            return (self.outer_diameter - self.floor) / 2
        inner = self.recess[1] if self.keys.web else self.bore and self.bore.reach
        return (self.floor - inner) / 2 if inner else None

    def verify(self) -> None:
        """Refuse what does not fit on this gear."""
        keys = self.keys
        given = {name: value for name, value in keys.gear_keys().items() if value not in (None, False, "round", 0)}
        barred = (
            ("bore", "spline", "keyway", "hub", "web", "shaft") if keys.internal else ("outer_diameter", "cutter_teeth")
        )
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
        most = 0.9 * min(self.toothing.tooth.whole_depth, self.toothing.helix_width / 3)
        reason = f"does not fit on the teeth. Use 0, or 0.01 to {round_down(most, 0.01):g}."
        need(not keys.tooth_chamfer or 0.01 <= keys.tooth_chamfer <= most, "tooth_chamfer", keys.tooth_chamfer, reason)
        steep = "cannot be cut reliably on a helix steeper than 45°. Leave it out."
        need(not keys.tooth_chamfer or keys.helix_angle <= 45, "tooth_chamfer", keys.tooth_chamfer, steep)
        self.cut_features()  # it refuses holes and recesses that do not fit

    def _verify_core(self) -> None:
        keys = self.keys
        bore = self.bore
        for name, core in (("hub", keys.hub), ("shaft", keys.shaft)):
            if core:
                verify_wall(f"{name}.diameter", core.diameter, bore)
        self.ends.verify()

    def _holes(self, name: str, count: int, diameter: float, on: float, between: tuple[float, float]) -> Feature:
        most = min(on - between[0], between[1] - on, on * sin(pi / max(count, 2))) - 2 * WALL
        reason = f"does not fit {count} times on Ø{on:.6g}, between Ø{between[0]:.6g} and Ø{between[1]:.6g}."
        if most > 0.1:
            reason += f" Use at most {round_down(most, 0.1):g}."
        else:
            reason += " Use fewer holes, or put their circle midway between those."
        need(diameter <= most + 1e-9, name, diameter, reason)
        label = name.split(".")[0].removesuffix("s") + " hole"
        return HolePattern.on_circle(label, diameter, count, on, self.extent)

    def _web(self) -> list[Feature]:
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
        narrowest = round_up(inner + 1.01, 0.01)
        widest = round_down(self.floor - 2 * WALL, 0.01)
        reason = f"must lie between the recess's inner diameter ({inner:.4g}) and the roots ({self.floor:.6g})."
        way_out = (
            f"Use {narrowest:g} to {widest:g}." if narrowest <= widest else "Use a smaller bore or hub, or no web."
        )
        need(inner + 1 < outer <= self.floor - 2 * WALL, "web.outer_diameter", outer, f"{reason} {way_out}")
        depth = (width - web.thickness) / 2
        middle = (inner + outer) / 2
        cuts: list[Feature] = [
            Recess.between("lower recess", (inner, outer), (0, depth)),
            Recess.between("upper recess", (inner, outer), (width - depth, width)),
        ]
        if web.holes:
            size = web.hole_diameter or 0.6 * min((outer - inner) / 2, middle * sin(pi / max(web.holes, 2)))
            cuts.append(self._holes("web.hole_diameter", web.holes, round(size, 3), middle, (inner, outer)))
        return cuts

    @property
    def chamfered_faces(self) -> list[tuple[float, int]]:
        """The height of each face whose tips no hub or shaft covers, and the way from it into the teeth."""
        foot = self.toothing.tooth.tip_diameter / 2 - 1.2 * self.keys.tooth_chamfer
        covered = [core.face for core in self.ends.cores if core.radius > foot]
        return [(face, up) for face, up in ((0.0, 1), (self.toothing.width, -1)) if face not in covered]

    def cut_features(self) -> list[Feature]:
        """What is cut from the finished blank: recesses, holes and chamfers."""
        keys = self.keys
        cuts = self._web() if keys.web else []
        if bolts := keys.bolts:
            bored = self.bore.reach if self.bore else 0.0
            inner = keys.shaft.diameter if keys.shaft else bored
            between = (self.floor, self.outer_diameter) if keys.internal else (inner, self.floor)
            cuts.append(self._holes("bolts.diameter", bolts.count, bolts.diameter, bolts.circle, between))
        if keys.hub:
            cuts += keys.hub.set_screw_holes(self.bore, self.toothing.width)
        if keys.tooth_chamfer:
            cuts += [self.toothing.tip_chamfer("lower" if up > 0 else "upper") for _, up in self.chamfered_faces]
        return cuts

    @property
    def features(self) -> list[Feature]:
        """The blank, then the teeth, the bore and the other cuts."""
        blank = self.ends.journals
        if self.keys.internal:
            blank = [
                Journal(name="outside", diameter=Dimension.of(self.outer_diameter), low=0.0, high=self.toothing.width)
            ]
        teeth = replace(self.toothing, shoulders=self.ends.shoulders)
        bore = self.bore.features(*self.extent) if self.bore else []
        return [*blank, teeth, *bore, *self.cut_features()]

    @property
    def flat_features(self) -> tuple[str, ...]:
        """Those that a laser or a wire can cut: all that go straight through."""
        names = ["outside", "teeth"] if self.keys.internal else ["teeth"]
        names += [self.bore.flat_feature] if self.bore else []
        names += [cut.name for cut in self.cut_features() if isinstance(cut, HolePattern) and cut.place.is_upright]
        return tuple(names)

    @cached_property
    def volume(self) -> float:
        """In mm³, from the tooth's outline."""
        toothing = self.toothing
        low, high = self.extent
        toothed = toothing.outlines[0].area * (toothing.width - toothing.gap) + pi / 4 * self.floor**2 * toothing.gap
        # Only a chamfer cuts into the teeth. Other cuts are weighed on the root cylinder, which is far quicker.
        section = toothing.tooth.outline if toothing.chamfer else circle(toothing.tooth.root_diameter)
        stock: list[Piece] = [Prism(section, 0, toothing.width)]
        if self.keys.internal:
            toothed = pi / 4 * self.outer_diameter**2 * toothing.width - toothed
            stock = [rod(self.outer_diameter, 0, toothing.width), -stock[0]]
        volume = toothed + sum(core.volume(toothing.tooth.outline, toothing.crowning_angle) for core in self.ends.cores)
        stock += [rod(each.diameter.nominal, each.low, each.high) for each in self.ends.journals]
        if self.bore:
            volume -= self.bore.outline.area * (high - low)
            stock.append(-Prism(self.bore.outline, low, high))
        if toothing.crowning_angle:
            tooth = toothing.tooth
            swept = abs(tooth.tip_diameter**2 - tooth.root_diameter**2) / 4 * tooth.teeth
            volume -= swept * toothing.crowning_angle / 3 * (toothing.width - toothing.gap)
        # Cuts are either turned or clear of the teeth, so a straight prism loses as much to them as a twisted one.
        if cuts := [piece for feature in self.cut_features() for piece in feature.pieces]:
            volume -= Block(stock).volume - Block(stock + cuts).volume
        return volume

    @property
    def sized_volume(self) -> SizedVolume:
        """A thin rim magnifies the share of the volume that the flanks' fitting tolerance may take."""
        # The outline of a gear's teeth is about twelve radii long.
        skin = self.toothing.tolerance * 12 * self.toothing.tooth.radius * self.toothing.width
        return SizedVolume(self.volume, 2e-4 + skin / self.volume)

    def check_spline(self, sheet: Sheet, torque: float) -> None:
        """If its bore has one."""
        self.keys.check_spline(sheet, self.extent[1] - self.extent[0], torque, self.keys.material)

    def size(self, sheet: Sheet) -> None:
        """Its mass, its bore and its rim."""
        write_mass(sheet, self.volume, self.keys.material.density)
        self.keys.remark_on_bore(sheet, self.extent[1] - self.extent[0])
        self.ends.size_run_outs(sheet)
        self.size_rim(sheet)

    def size_rim(self, sheet: Sheet) -> None:
        """The metal under the roots, if it has a bore or a recess."""
        if self.rim is not None:
            rim = sheet.following(sources.MODEL).step("rim", self.rim, "mm", "the least metal under the roots")
            advice = "A thin rim cracks through. Use a smaller bore or more teeth."
            sheet.check("rim under the roots", rim, "mm", least=self.toothing.tooth.module, warn=True, advice=advice)

    def part(self, name: str, color: str) -> Part:
        """The whole gear as plain data."""
        return Part(
            name=name,
            material=Stock.of(self.keys.material),
            features=self.features,
            swept_volume=self.sized_volume,
            color=color,
            notes=tuple(self.ends.run_out_notes),
            flat_features=self.flat_features,
            finest_edge=self.finest_edge,
        )
