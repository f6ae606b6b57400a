"""A platen as its foundry and its machine shop make it."""

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from itertools import count
from math import pi
from typing import Any, Self

from pydantic import PrivateAttr

from geargen.geometry.blocks import Block, Core, Piece
from geargen.geometry.cored_plan import Plan, area_of, depth_in, without_small_arcs
from geargen.geometry.outline import Line
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.cast import CoredPocket
from geargen.model.features.plain import Boss, HolePattern, Plate, Pocket
from geargen.model.features.turned import LEAD_IN
from geargen.model.idle import STIFFNESS, Idle, because, idle_material
from geargen.model.part import IRON, Part, Stock, block_of
from geargen.model.sheet import Sheet
from geargen.parts.mass import write_mass
from geargen.parts.platens.coring import pocket_plans
from geargen.parts.platens.keys import Holes
from geargen.parts.platens.lifting import Lifting, lifting_for, size_lifting
from geargen.parts.platens.lugs import LugRows
from geargen.parts.platens.slab import Slab, Spot
from geargen.parts.standard.screws import tapped_holes
from geargen.standards import sources

_MACHINES_HOLES = "bolt hole", "stud hole"
# What a mold's locating ring is made to fit.
_LOCATING_FIT = "H8"
# The share by which the mass may miss its target.
_MASS_SHARE = 0.03


class Casting(Slab):
    """A platen whose keys are complete. A machine may add what `keeping` and `with_mold_face` say."""

    _kept: tuple[Spot, ...] = PrivateAttr(default=())
    _has_mold_face: bool = PrivateAttr(default=False)

    def replace(self, **changes: Any) -> Self:
        """A copy with some keys changed, and with all that a machine added."""
        copy = super().replace(**changes)
        copy._kept = self._kept
        copy._has_mold_face = self._has_mold_face
        return copy

    def keeping(self, spots: Iterable[Spot | tuple[complex, float]]) -> Self:
        """With a wall of metal around each of a machine's own holes, which the lifting holes avoid too."""
        copy = self.replace()
        copy._kept += tuple(Spot(*spot) for spot in spots)
        return copy

    def with_mold_face(self) -> Self:
        """With a mold on its plain face. If it has no `locating_bore`, its opening is that bore."""
        copy = self.replace()
        copy._has_mold_face = True
        return copy

    @cached_property
    def lug_rows(self) -> LugRows | None:
        """The shape of its lugs."""
        return LugRows(self, self.lugs) if self.lugs else None

    @cached_property
    def plans(self) -> list[Plan]:
        """Those of its pockets, without the little that the lifting holes take from them."""
        return pocket_plans(self, self._kept)

    @cached_property
    def voids(self) -> list[tuple[Spot, float, float]]:
        """Each hole of its keys, and the heights between which it takes metal away."""
        voids = []
        for spot in self.spots:
            is_in_pocket = not spot.depth and any(depth_in(plan, spot.center) > 0 for plan in self.plans)
            is_recessed = self.locating_bore and not spot.center and not spot.depth
            low = self.recess_depth if is_recessed else 0.0
            voids.append((spot, low, spot.depth or (self.floor if is_in_pocket else self.back)))
        return voids

    @cached_property
    def _rough_weighing(self) -> tuple[float, float]:
        """Its mass and the height of its centre of gravity, from its plan alone."""
        layers = [(self.width * self.height, 0.0, self.back), (-sum(map(area_of, self.plans)), self.floor, self.back)]
        layers += [(-pi / 4 * spot.diameter**2, low, high) for spot, low, high in self.voids]
        lumps = [(area * (high - low), (low + high) / 2) for area, low, high in layers]
        if rows := self.lug_rows:
            lumps.append((rows.volume, self.back + (rows.keys.height + rows.keys.eye) / 2))
        volume = sum(size for size, _ in lumps)
        return Stock.of(self.material).mass_of(volume), sum(size * z for size, z in lumps) / volume

    @property
    def rough_mass(self) -> float:
        """In kg, without fillets and pads. It is quick enough for a search."""
        return self._rough_weighing[0]

    @cached_property
    def lifting(self) -> Lifting | None:
        """Its eyebolts. None if it is lifted by hand, or has no room for any."""
        return lifting_for(self, *self._rough_weighing, [*self.spots, *self._kept])

    @cached_property
    def pockets(self) -> CoredPocket | None:
        """None for a solid platen."""
        around_eyebolts = self.lifting.obstacles(self) if self.lifting else []
        plans = pocket_plans(self, self._kept, around_eyebolts) if around_eyebolts else self.plans
        if not plans:
            return None
        return CoredPocket(
            name="pocket",
            plans=tuple(plans),
            low=self.floor,
            high=self.thickness,
            draft=self.draft,
            floor_radius=self.floor_radius,
        )

    def drilled(
        self, name: str, diameter: float, centers: Sequence[complex], depth: float | None = None
    ) -> HolePattern:
        """Holes from the plain face; right through the slab, unless they have a `depth`."""
        return HolePattern(
            name=name,
            diameter=Dimension.of(diameter),
            low=-LEAD_IN,
            high=depth if depth and depth < self.back else self.pad_top + LEAD_IN,
            centers=tuple(centers),
        )

    def _slab(self, top: float) -> Plate:
        across = -self.width / 2, self.width / 2
        return Plate.rectangular("slab", across, (-self.height / 2, self.height / 2), (0, top))

    @property
    def _pads(self) -> list[Feature]:
        """Without lugs, their tops are all that is left of the slab's upper face."""
        if not self.pad_diameter:
            return []
        diameter = Dimension(self.pad_diameter)
        pads = Boss(name="pad", diameter=diameter, low=self.floor, high=self.pad_top, centers=tuple(self.bars))
        if self.lugs:
            return [pads]
        x, y = ((-size / 2 - LEAD_IN, size / 2 + LEAD_IN) for size in (self.width, self.height))
        return [Pocket.rectangular("cast back", x, y, (self.back, self.thickness + LEAD_IN)), pads]

    @property
    def _bores(self) -> list[Feature]:
        """For the pins, the bars, and whatever passes through the middle."""
        bores: list[Feature] = [self.lug_rows.pin_holes] if self.lug_rows else []
        bores.append(self.drilled("tie-bar bore", self.bore, self.bars))
        if self.opening:
            opening = self.drilled("opening", self.opening, [0j])
            bores.append(opening.fitted(_LOCATING_FIT) if self._has_mold_face and not self.locating_bore else opening)
        if self.locating_bore:
            bores.append(
                self.drilled("locating bore", self.locating_bore, [0j], self.recess_depth).fitted(_LOCATING_FIT)
            )
        return bores

    def _pattern(self, name: str, holes: Holes) -> Feature:
        if screw := holes.screw:
            return tapped_holes(name, screw, holes.centers, holes.thread_depth)
        return self.drilled(name, holes.size, holes.centers, holes.depth)

    @cached_property
    def features(self) -> list[Feature]:
        """The slab with its pads and lugs, then its pockets, and then all that is drilled."""
        features = [self._slab(self.thickness), *self._pads]
        features += self.lug_rows.plates if self.lug_rows else []
        features += [self.pockets] if self.pockets else []
        features += self._bores
        features += [self.lifting.holes] if self.lifting else []
        for pattern in self.holes:
            # The user's patterns may share a name, or take one that a machine's own holes will need.
            taken = {*_MACHINES_HOLES, *(feature.name for feature in features)}
            names = (f"{pattern.name} {number}" if number > 1 else pattern.name for number in count(1))
            features.append(self._pattern(next(name for name in names if name not in taken), pattern))
        return features

    @property
    def plain_pieces(self) -> list[Piece]:
        """For finite elements: without draft, fillets, pads and shallow holes, which would multiply the elements."""
        features: list[Feature] = [self._slab(self.back), *(self.lug_rows.plates if self.lug_rows else [])]
        features += self._bores
        deep = [holes for holes in self.holes if (holes.drill_depth or self.thickness) > self.thickness / 2]
        features += [self._pattern(holes.name, holes) for holes in deep]
        wall = Line(1j * self.floor, 1j * (self.back + LEAD_IN))
        cores: list[Piece] = [-Core(without_small_arcs(plan, self.corner_radius), (wall,)) for plan in self.plans]
        return [piece for feature in features for piece in feature.pieces] + cores

    @cached_property
    def block(self) -> Block:
        """For weighing."""
        return block_of(self.features)

    @property
    def mass(self) -> float:
        """In kg."""
        return Stock.of(self.material).mass_of(self.block.volume)

    def size(self, sheet: Sheet) -> None:
        """Its mass, its centre of gravity, and whether it can be cast, drilled and lifted."""
        write_mass(sheet, self.block.volume, self.material.density)
        rule = "x, y and z of the casting's centroid"
        sheet.following(sources.MODEL).step("center_of_gravity", self.block.centroid.round(3), "mm", rule)
        sheet.check(
            "is one piece", int(self.block.is_one_piece), least=1, advice="The holes cut part of it loose. Move them."
        )
        if target := self.target_mass:
            least, most = (target * (1 + side * _MASS_SHARE) for side in (-1, 1))
            sheet.check("mass", self.mass, "kg", least=least, most=most, warn=True, advice="Change pocket_depth.")
        if self.lug_rows:
            covered = [f"({spot.center.real:g}, {spot.center.imag:g})" for spot in self.lug_rows.covered_holes]
            advice = f"Nothing can pass through at {', '.join(covered[:4])}. Move the holes, or give them a depth."
            sheet.check("holes that a lug covers", len(covered), most=0, warn=True, advice=advice)
        size_lifting(sheet, self.lifting, self.mass, self.block.centroid)
        self._remark_on_pockets(sheet)

    def _remark_on_pockets(self, sheet: Sheet) -> None:
        if not self.pocket_depth:
            return
        rule = "those wide enough for a core"
        sheet.following(sources.MODEL).step("pockets", len(self.pockets.plans) if self.pockets else 0, "", rule)
        if not self.pockets:
            sheet.remark("No pocket is wide enough to be cast, so the platen is solid.")
        elif self.corner_radius > self.pocket_radius:
            sheet.remark(
                f"The pockets' corners are R{self.corner_radius:g}: sand does not hold a smaller pocket_radius."
            )

    def idle_keys(self, used_properties: Collection[str] = (), *, is_loaded: bool = False) -> Idle:
        """It `is_loaded` if its strength is checked. `used_properties` are others of its material that a machine uses."""
        idle = idle_material(used=[*used_properties, *((*STIFFNESS, "yield_strength") if is_loaded else ())])
        if not is_loaded:
            idle |= because("no load is put on the platen here", "allowed_deflection")
        if not self.pocket_depth:
            shapes = "boss_diameter", "wall", "rib_thickness", "ribs_x", "ribs_y", "pocket_radius"
            idle |= because("without a pocket_depth the platen is solid", *shapes)
        elif not (self.ribs_x or self.ribs_y):
            idle |= because("there are no ribs", "rib_thickness")
        if self.lugs and self.lugs.count == 1:
            idle |= because("there is one lug on each pin", "lugs.pitch")
        if not self.locating_bore:
            idle |= because("there is no locating_bore", "locating_depth")
        for number, holes in enumerate(self.holes, 1):
            if holes.thread:
                idle |= because("the thread sets the hole's size", f"holes.{number}.diameter")
        return idle

    def part(self, name: str, more: Sequence[Feature] = ()) -> Part:
        """`more` are holes that a machine's other parts call for."""
        notes = ["Machine the plain face and the tops of the pads"] if self.pad_diameter else []
        notes += [self.lifting.note] if self.lifting else []
        features = [*self.features, *more]
        return Part(name=name, material=Stock.of(self.material), features=features, color=IRON, notes=tuple(notes))
