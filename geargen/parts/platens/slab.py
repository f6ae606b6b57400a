"""The plain sizes that follow from a platen's keys, and the keys that cannot go together."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise, product
from math import atan, radians, tan
from typing import NamedTuple

from geargen.geometry.cored_plan import Obstacle
from geargen.geometry.numeric import round_down, round_up
from geargen.parts.platens.keys import PlatenKeys
from geargen.reading.spec import need

# A boss's diameter over its bore's, as on most hubs.
_USUAL_BOSS = 1.8
# In mm, as the table of mold faces has it.
_USUAL_LOCATING_DEPTH = 20.0
# Enough for a pattern to leave the sand. Draft may take no more than this share of a wall from each of its sides.
_DRAFT = radians(1)
_MOST_LOST_TO_DRAFT = 0.25
# In mm: the least radius that sand holds in a pocket's corner.
_SHARPEST_CORNER = 2.0
# The floor's fillet over the corners' radius there. Under a half, it rounds each corner as a plain torus.
_FILLET_PER_CORNER = 0.45
# In mm: a pad stands this far above the cast back, for the cutter to run out, and this far inside its boss.
_PAD_HEIGHT = 3.0
PAD_MARGIN = 2.0


class Spot(NamedTuple):
    """A hole from the plain face, in the platen's frame. Without a `depth` it goes through."""

    center: complex
    diameter: float
    depth: float | None = None


class Slab(PlatenKeys):
    """A platen whose keys are complete, before its pockets are drawn."""

    @property
    def bars(self) -> list[complex]:
        """Counter-clockwise from the first quadrant."""
        x = (self.bar_spacing or 0) / 2
        y = (self.bar_spacing_y or self.bar_spacing or 0) / 2
        return [complex(x, y), complex(-x, y), complex(-x, -y), complex(x, -y)]

    @property
    def bore(self) -> float:
        """The diameter of the tie-bar bores."""
        return self.bar_bore or 0.0

    @property
    def edge_wall(self) -> float:
        """The thickness of the wall around the pockets."""
        return self.wall or self.width / 20

    @property
    def rib(self) -> float:
        """The thickness of the ribs."""
        return self.rib_thickness or self.edge_wall

    @property
    def thinnest_wall(self) -> float:
        """Of the walls and of the ribs that there are."""
        return min(self.edge_wall, self.rib) if self.ribs_x or self.ribs_y else self.edge_wall

    @property
    def floor(self) -> float:
        """The thickness of the metal under the pockets."""
        return self.thickness - self.pocket_depth

    @property
    def draft(self) -> float:
        """Of the pockets' walls, in radians."""
        most = _MOST_LOST_TO_DRAFT * self.thinnest_wall
        return min(_DRAFT, atan(2 * most / self.pocket_depth)) if self.pocket_depth else 0.0

    @property
    def lean(self) -> float:
        """How far the draft moves a pocket's wall from its place at mid depth, at the rim and at the floor."""
        return self.pocket_depth / 2 * tan(self.draft)

    @property
    def corner_radius(self) -> float:
        """Of the pockets at mid depth. It is more than `pocket_radius` where that would leave the floor sharp."""
        return max(self.pocket_radius, round_up(self.lean + _SHARPEST_CORNER))

    @property
    def floor_radius(self) -> float:
        """Of the fillet between a pocket's walls and its floor."""
        return min(round_down(_FILLET_PER_CORNER * (self.corner_radius - self.lean), 0.5), self.pocket_depth / 2)

    @property
    def boss(self) -> float:
        """The diameter of the metal around each tie-bar bore, at the pockets' mid depth."""
        return max(self.boss_diameter or _USUAL_BOSS * self.bore, round_up(self.bore + 2 * self.lean + 1))

    @property
    def edge_distance(self) -> float:
        """From a bar's axis to the nearer edge."""
        return min(self.width / 2 - self.bars[0].real, self.height / 2 - self.bars[0].imag)

    @property
    def pad_diameter(self) -> float:
        """Of the machined pad around each bar on the back; 0 if there is none, as on a solid platen."""
        corner = self.bars[0]
        radius = min(self.boss / 2 - self.lean, self.edge_distance, corner.real, corner.imag) - PAD_MARGIN
        has_pads = self.pocket_depth and radius > self.bore / 2 + PAD_MARGIN
        return round_down(2 * radius) if has_pads else 0.0

    @property
    def _pad_height(self) -> float:
        """It stays well clear of the pins, and of the fillets of shallow pockets."""
        under_pins = self.lugs.height - self.lugs.pin_diameter / 2 if self.lugs else self.thickness
        return min(_PAD_HEIGHT, self.pocket_depth / 4, under_pins / 2) if self.pad_diameter else 0.0

    @property
    def back(self) -> float:
        """The height of the cast back. Without lugs the pads are the highest metal, and it lies below `thickness`."""
        return self.thickness if self.lugs else self.thickness - self._pad_height

    @property
    def pad_top(self) -> float:
        """The height at which a nut or a washer bears on the back."""
        return self.thickness + self._pad_height if self.lugs else self.thickness

    @property
    def recess_depth(self) -> float:
        """Of the locating bore."""
        return self.locating_depth or min(_USUAL_LOCATING_DEPTH, self.thickness / 2)

    @cached_property
    def spots(self) -> list[Spot]:
        """Every hole that the keys put in the plain face."""
        spots = [Spot(bar, self.bore) for bar in self.bars]
        if self.opening:
            spots.append(Spot(0j, self.opening))
        if self.locating_bore:
            spots.append(Spot(0j, self.locating_bore, self.recess_depth))
        for pattern in self.holes:
            depth = pattern.drill_depth
            blind = depth if depth and depth < self.back else None
            size = pattern.size
            spots += [Spot(center, size, blind) for center in pattern.centers]
        return spots

    @cached_property
    def bays(self) -> list[Obstacle]:
        """The rectangles between the walls and the ribs."""
        if not self.pocket_depth:
            return []
        spans = self._between("ribs_x", self.width, self.ribs_x), self._between("ribs_y", self.height, self.ribs_y)
        return [Obstacle.between(complex(x[0], y[0]), complex(x[1], y[1])) for x, y in product(*spans)]

    def _between(self, name: str, size: float, ribs: Sequence[float]) -> list[tuple[float, float]]:
        half = self.rib / 2
        reach = size / 2 - self.edge_wall
        places = sorted({side * rib + 0.0 for rib in ribs for side in (1, -1)})
        bays = [(a + half, b - half) for a, b in pairwise([-reach - half, *places, reach + half])]
        fits = all(b - a > 2 * self.corner_radius + 1 for a, b in bays)
        need(
            fits,
            name if ribs else "wall",
            None,
            "leaves a pocket narrower than its corners. Move the ribs, or lower pocket_radius.",
        )
        return bays

    def _verify(self) -> None:
        for name in ("bar_spacing", "bar_bore"):
            need(getattr(self, name), name, None, "is missing. Add it.")
        corner = self.bars[0]
        bore = self.bore
        for name, size, at in (("width", self.width, corner.real), ("height", self.height, corner.imag)):
            need(
                size > 2 * at + bore + 1,
                name,
                size,
                f"leaves the tie-bar bores outside. Use more than {2 * at + bore + 1:g}.",
            )
        need(
            2 * min(corner.real, corner.imag) > bore + 1, "bar_bore", bore, "runs the bores together. Space them wider."
        )
        most = min(2 * abs(corner) - bore, self.width, self.height) - 2
        need(
            self.opening <= most,
            "opening",
            self.opening,
            f"reaches the bores or the edge. Use at most {round_down(most):g}.",
        )
        reason = f"goes through the platen. Use less than {self.thickness - 1:g}."
        need(self.pocket_depth < self.thickness - 1, "pocket_depth", self.pocket_depth, reason)
        need(
            (self.boss_diameter or 2 * bore) > bore + 1,
            "boss_diameter",
            self.boss_diameter,
            f"must exceed the bore, {bore:g}.",
        )
        self._verify_locating_bore(most)
        self._verify_lugs()
        self._verify_holes()
        self.work_out("bays")

    def _verify_locating_bore(self, most: float) -> None:
        if not (bore := self.locating_bore):
            return
        need(bore <= most, "locating_bore", bore, f"reaches the bores or the edge. Use at most {round_down(most):g}.")
        reason = f"is lost in the opening. Use at least {self.opening + 1:g}, or leave it out."
        need(bore >= self.opening + 1, "locating_bore", bore, reason)
        reason = f"goes through the platen. Use at most {self.back - 1:g}."
        need(self.recess_depth <= self.back - 1, "locating_depth", self.locating_depth, reason)

    def _verify_lugs(self) -> None:
        corner = self.bars[0]
        bore = self.bore
        if lugs := self.lugs:
            pin_radius = lugs.pin_diameter / 2
            reason = f"leaves no metal around the pin. Use more than {pin_radius + 0.5:g}."
            need(lugs.eye > pin_radius + 0.5, "lugs.radius", lugs.eye, reason)
            reason = f"sinks the pins into the casting. Use more than {pin_radius:g}."
            need(lugs.height > pin_radius, "lugs.height", lugs.height, reason)
            least = round_down(2 * lugs.eye) + 1
            most = round_down(self.height - 2 * lugs.eye)
            way_out = f"Use {least:g} to {most:g}." if least <= most else "Use a smaller lugs.radius, or more height."
            reason = f"runs the lugs together, or off the platen. {way_out}"
            need(2 * lugs.eye < lugs.span <= self.height - 2 * lugs.eye, "lugs.span", lugs.span, reason)
            need(
                (lugs.pitch or 2 * lugs.thickness) > lugs.thickness,
                "lugs.pitch",
                lugs.pitch,
                "must exceed the lugs' thickness.",
            )
            reach = 2 * lugs.places[-1] + lugs.thickness
            clear = reach < 2 * corner.real - bore or abs(lugs.span / 2 - corner.imag) > lugs.eye + bore / 2
            need(
                reach <= self.width and clear,
                "lugs.count",
                lugs.count,
                "takes the lugs over the bores or off the platen. Use fewer, or a smaller lugs.pitch.",
            )

    def _verify_holes(self) -> None:
        taken = [(center, self.bore) for center in self.bars]
        if middle := self.locating_bore or self.opening:
            taken.append((0j, middle))
        for number, pattern in enumerate(self.holes, 1):
            if pattern.thread and (drilled := pattern.drill_depth or 0.0) > self.back - 1:
                reason = (
                    f"needs a drill {drilled:g} deep, which breaks through the platen. Use less, or a thicker platen."
                )
                need(False, f"holes.{number}.depth", pattern.thread_depth, reason)
            size = pattern.size
            for center in pattern.centers:
                inside = 2 * abs(center.real) + size < self.width and 2 * abs(center.imag) + size < self.height
                clear = all(2 * abs(center - other) > size + its_size + 0.2 for other, its_size in taken)
                where = f"puts a hole at ({center.real:g}, {center.imag:g}), {'into another' if inside else 'off the platen'}. Move it."
                need(
                    inside and clear and len(taken) < 400,
                    f"holes.{number}",
                    None,
                    where if len(taken) < 400 else "is past the limit of 400 holes.",
                )
                taken.append((center, size))
