"""A ribbed platen. Its plain face lies on z = 0, centred on the axis; pockets and lugs are on top."""

from collections.abc import Collection, Sequence
from functools import cached_property
from itertools import pairwise, product
from math import copysign, pi

from geargen.geometry.blocks import Block, Piece, Prism, box, hole, rod
from geargen.geometry.frames import move, turn
from geargen.geometry.numeric import round_down
from geargen.geometry.outline import Arc, Line, Outline
from geargen.model.assembly import IRON, Blueprint, Part
from geargen.model.idle import Idle, because, idle_material
from geargen.model.sheet import Sheet
from geargen.parts.fit_keys import HoleSize
from geargen.parts.plain import block_part
from geargen.reading.spec import REQUIRED, Count, Length, Mass, Spec, Text, key, need
from geargen.standards.materials import Material, made_of


class Lugs(Spec):
    span: Length = key(REQUIRED, "Between the two pin axes, which run along X.", gt=0)
    pin_diameter: HoleSize = key(REQUIRED, "Of the holes.", ge=1)
    height: Length = key(REQUIRED, "Of the pin axes above the casting's back.", gt=0)
    thickness: Length = key(REQUIRED, "Of each lug.", ge=1)
    count: Count = key(2, "Lugs on each pin.", ge=1, le=12)
    pitch: Length | None = key(None, "From lug to lug. Default: twice the thickness.", gt=0)
    radius: Length | None = key(None, "Of the eye. Default: one pin diameter.", gt=0)

    @property
    def eye(self) -> float:
        return self.radius or self.pin_diameter

    @property
    def places(self) -> list[float]:
        return [(k - (self.count - 1) / 2) * (self.pitch or 2 * self.thickness) for k in range(self.count)]


class Holes(Spec):
    diameter: HoleSize = key(REQUIRED, "Of each hole.", ge=1)
    x: tuple[Length, ...] = key(
        (0.0,), "Every x is taken with every y, and mirrored in both axes.", min_length=1, max_length=20
    )
    y: tuple[Length, ...] = key((0.0,), "See `x`.", min_length=1, max_length=20)
    depth: Length | None = key(None, "From the plain face. Default: through.", gt=0)
    name: Text = key("hole", "For the checks and the drawing.")

    @property
    def centers(self) -> list[complex]:
        mirrored = (complex(i * x, j * y) for x, y, i, j in product(self.x, self.y, (1, -1), (1, -1)))
        return list(dict.fromkeys(mirrored))


class PlatenKeys(Spec):
    width: Length = key(REQUIRED, "Along X.", ge=20)
    height: Length = key(REQUIRED, "Along Y.", ge=20)
    thickness: Length = key(REQUIRED, "Along Z, without the lugs.", ge=5)
    bar_spacing: Length | None = key(None, "Between tie-bar centres. A machine's design fills it in.", gt=0)
    bar_spacing_y: Length | None = key(None, "Where it differs along Y.", gt=0)
    bar_bore: HoleSize | None = key(None, "Diameter of the tie-bar bores. A machine's design fills it in.", ge=1)
    boss_diameter: Length | None = key(None, "Of the metal kept around each bore. Default: 1.8 bores.", gt=0)
    opening: HoleSize = key(0.0, "Diameter of the centre opening.", ge=0)
    pocket_depth: Length = key(0.0, "From the back; 0 for a solid platen.", ge=0)
    wall: Length | None = key(None, "Around the edge and the opening. Default: a twentieth of the width.", ge=1)
    rib_thickness: Length | None = key(None, "Default: as `wall`.", ge=1)
    ribs_x: tuple[Length, ...] = key((), "Where ribs that run along Y stand; mirrored.", max_length=8)
    ribs_y: tuple[Length, ...] = key((), "Where ribs that run along X stand; mirrored.", max_length=8)
    pocket_radius: Length = key(10.0, "In the pockets' corners.", ge=0)
    lugs: Lugs | None = key(None, "Toggle lugs on the back.")
    holes: tuple[Holes, ...] = key((), "Patterns of ejector or mounting holes.", max_length=12)
    target_mass: Mass | None = key(None, "Warn unless the mass is within 3 % of it.", gt=0)
    material: Material = made_of("FCD-500", "For mass and stiffness.")


class Casting(PlatenKeys):
    """A platen whose keys are complete."""

    @property
    def bars(self) -> list[complex]:
        """Counter-clockwise from the first quadrant."""
        x = (self.bar_spacing or 0) / 2
        y = (self.bar_spacing_y or self.bar_spacing or 0) / 2
        return [complex(x, y), complex(-x, y), complex(-x, -y), complex(x, -y)]

    @property
    def bore(self) -> float:
        return self.bar_bore or 0.0

    @property
    def edge_wall(self) -> float:
        return self.wall or self.width / 20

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
        if lugs := self.lugs:
            need(lugs.eye > lugs.pin_diameter / 2 + 0.5, "lugs.radius", lugs.eye, "leaves no metal around the pin.")
            need(lugs.height > lugs.pin_diameter / 2, "lugs.height", lugs.height, "sinks the pins into the casting.")
            need(
                2 * lugs.eye < lugs.span <= self.height - 2 * lugs.eye,
                "lugs.span",
                lugs.span,
                "runs the lugs together, or off the platen.",
            )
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
                "takes the lugs over the bores or off the platen.",
            )
        self._verify_holes()
        _ = self._pockets

    def _verify_holes(self) -> None:
        taken = [(center, self.bore) for center in self.bars] + [(0j, self.opening)] * bool(self.opening)
        for number, pattern in enumerate(self.holes, 1):
            for center in pattern.centers:
                inside = (
                    2 * abs(center.real) + pattern.diameter < self.width
                    and 2 * abs(center.imag) + pattern.diameter < self.height
                )
                clear = all(2 * abs(center - other) > pattern.diameter + size + 0.2 for other, size in taken)
                where = f"puts a hole at ({center.real:g}, {center.imag:g}), {'into another' if inside else 'off the platen'}. Move it."
                need(
                    inside and clear and len(taken) < 400,
                    f"holes.{number}",
                    None,
                    where if len(taken) < 400 else "is past the limit of 400 holes.",
                )
                taken.append((center, pattern.diameter))

    def _bays(self, name: str, size: float, ribs: Sequence[float]) -> list[tuple[float, float]]:
        half = (self.rib_thickness or self.edge_wall) / 2
        reach = size / 2 - self.edge_wall
        places = sorted({side * rib + 0.0 for rib in ribs for side in (1, -1)})
        bays = [(a + half, b - half) for a, b in pairwise([-reach - half, *places, reach + half])]
        fits = all(b - a > 2 * self.pocket_radius + 1 for a, b in bays)
        need(
            fits,
            name if ribs else "wall",
            None,
            "leaves a pocket narrower than its corners. Move the ribs, or lower pocket_radius.",
        )
        return bays

    @cached_property
    def _pockets(self) -> list[Piece]:
        if not self.pocket_depth:
            return []
        top = self.thickness
        floor = self.thickness - self.pocket_depth
        bays = product(self._bays("ribs_x", self.width, self.ribs_x), self._bays("ribs_y", self.height, self.ribs_y))
        pieces: list[Piece] = [-box(x, y, (floor, top + 1), self.pocket_radius) for x, y in bays]
        edge = min(self.width / 2 - self.bars[0].real, self.height / 2 - self.bars[0].imag)
        pieces += [rod(min(self.boss_diameter or 1.8 * self.bore, 2 * edge - 0.5), 0, top, bar) for bar in self.bars]
        # Each boss runs out into its corner, where a pocket would be too narrow to cast.
        far = complex(self.width, self.height) / 2 - (1 + 1j) * self.edge_wall / 2
        for bar in (bar for bar in self.bars if abs(bar.real) < far.real and abs(bar.imag) < far.imag):
            x, y = (sorted((at, copysign(end, at))) for at, end in ((bar.real, far.real), (bar.imag, far.imag)))
            pieces.append(box((x[0], x[1]), (y[0], y[1]), (0, top)))
        collar = min(self.opening + 2 * self.edge_wall, self.width - 1, self.height - 1)
        return pieces + [rod(collar, 0, top)] * bool(self.opening)

    def _lugs(self) -> list[Piece]:
        if not (lugs := self.lugs):
            return []
        axis = self.thickness + lugs.height
        r = lugs.eye
        floor = (self.thickness - self.pocket_depth) / 2
        corners = complex(-r, axis), complex(-r, floor), complex(r, floor), complex(r, axis)
        side = Outline([*(Line(a, b) for a, b in pairwise(corners)), Arc(r, 0, pi, complex(0, axis))])
        # The lugs' outline is drawn in (y, z), and extruded along X.
        frames = [move(y=sign * lugs.span / 2) @ turn(pi / 2) @ turn(pi / 2, "x") for sign in (1, -1)]
        eyes: list[Piece] = [
            Prism(side, x - lugs.thickness / 2, x + lugs.thickness / 2).at(f) for f in frames for x in lugs.places
        ]
        return eyes + [
            hole(lugs.pin_diameter, -self.width, self.width, 1j * axis, "pin hole").at(frame) for frame in frames
        ]

    @cached_property
    def block(self) -> Block:
        top = self.thickness + 1
        drilled = [hole(self.bore, -1, top, bar, "tie-bar bore") for bar in self.bars]
        drilled += [hole(self.opening, -1, top, label="opening")] if self.opening else []
        drilled += [hole(p.diameter, -1, p.depth or top, center, p.name) for p in self.holes for center in p.centers]
        stock = box((-self.width / 2, self.width / 2), (-self.height / 2, self.height / 2), (0, self.thickness))
        return Block([stock, *self._pockets, *self._lugs(), *drilled])

    @property
    def mass(self) -> float:
        return self.block.volume * self.material.density * 1e-9

    def size(self, sheet: Sheet) -> None:
        sheet.step("mass", self.mass, "kg", "volume × density", density=self.material.density)
        sheet.step("center_of_gravity", self.block.centroid.round(3), "mm", "x, y, z")
        sheet.check(
            "is one piece", self.block.is_one_piece * 1, least=1, advice="The holes cut part of it loose. Move them."
        )
        if target := self.target_mass:
            sheet.check(
                "mass",
                self.mass,
                "kg",
                least=0.97 * target,
                most=1.03 * target,
                warn=True,
                advice="Change pocket_depth.",
            )

    def idle_keys(self, used_properties: Collection[str] = ()) -> Idle:
        """`used_properties` are those of its material that a machine's sizing uses."""
        idle = idle_material(used=used_properties)
        if not self.pocket_depth:
            shapes = "boss_diameter", "wall", "rib_thickness", "ribs_x", "ribs_y", "pocket_radius"
            idle |= because("without a pocket_depth the platen is solid", *shapes)
        elif not (self.ribs_x or self.ribs_y):
            idle |= because("there are no ribs", "rib_thickness")
        if self.lugs and self.lugs.count == 1:
            idle |= because("there is one lug on each pin", "lugs.pitch")
        return idle

    def part(self, name: str, more: Sequence[Piece] = (), color: str = IRON) -> Part:
        """`more` are holes that a machine's other parts call for."""
        corner = self.bars[0]
        top = self.thickness
        notes = [f"4 x tie-bar bore Ø{self.bore:g}", f"Opening Ø{self.opening:g}" * bool(self.opening)]
        notes += [
            f"{len(p.centers)} x {p.name} Ø{p.diameter:g}" + (f", {p.depth:g} deep" if p.depth else "")
            for p in self.holes
        ]
        lengths = [(0.0, top - self.pocket_depth), (0.0, top)]
        if self.lugs:
            notes.append(f"Pin holes Ø{self.lugs.pin_diameter:g}, {self.lugs.span:g} apart")
            lengths.append((0.0, top + self.lugs.height))
        widths = [(-corner.real, corner.real), (-self.width / 2, self.width / 2)]
        heights = [(-corner.imag, corner.imag), (-self.height / 2, self.height / 2)]
        block = Block([*self.block.pieces, *more]) if more else self.block
        return block_part(name, self.material, block, color, Blueprint((), lengths, widths, heights, notes))
