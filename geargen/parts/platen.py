"""A ribbed platen. Its plain face lies on z = 0, centred on the axis; pockets and lugs are on top."""

from collections.abc import Collection, Sequence
from functools import cached_property
from itertools import count, pairwise, product
from math import pi

from geargen.geometry.blocks import Block, rectangle
from geargen.geometry.frames import turn
from geargen.geometry.numeric import round_down
from geargen.geometry.outline import Arc, Line, Outline
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.plain import Boss, HolePattern, Plate, Pocket
from geargen.model.features.turned import LEAD_IN
from geargen.model.idle import Idle, because, idle_material
from geargen.model.part import IRON, Part, Stock, block_of
from geargen.model.sheet import Sheet
from geargen.parts.fit_keys import HoleSize
from geargen.reading.spec import REQUIRED, Count, Length, Mass, Spec, Text, key, need
from geargen.standards.materials import Material, made_of

# A boss's diameter over its bore's, as on most hubs.
_USUAL_BOSS = 1.8
_MACHINES_HOLES = "bolt hole", "stud hole"


class Lugs(Spec):
    """The eyes that hold two toggle pins."""

    span: Length = key(REQUIRED, "Between the two pin axes, which run along X.", gt=0)
    pin_diameter: HoleSize = key(REQUIRED, "Of the holes.", ge=1)
    height: Length = key(REQUIRED, "Of the pin axes above the casting's back.", gt=0)
    thickness: Length = key(REQUIRED, "Of each lug.", ge=1)
    count: Count = key(2, "Lugs on each pin.", ge=1, le=12)
    pitch: Length | None = key(None, "From lug to lug. Default: twice the thickness.", gt=0)
    radius: Length | None = key(None, "Of the eye. Default: one pin diameter.", gt=0)

    @property
    def eye(self) -> float:
        """The radius around a pin."""
        return self.radius or self.pin_diameter

    @property
    def places(self) -> list[float]:
        """The x of each lug's middle."""
        return [(k - (self.count - 1) / 2) * (self.pitch or 2 * self.thickness) for k in range(self.count)]


class Holes(Spec):
    """A pattern that is mirrored in both axes."""

    diameter: HoleSize = key(REQUIRED, "Of each hole.", ge=1)
    x: tuple[Length, ...] = key(
        (0.0,), "Every x is taken with every y, and mirrored in both axes.", min_length=1, max_length=20
    )
    y: tuple[Length, ...] = key((0.0,), "See `x`.", min_length=1, max_length=20)
    depth: Length | None = key(None, "From the plain face. Default: through.", gt=0)
    name: Text = key("hole", "For the checks and the drawing.")

    @property
    def centers(self) -> list[complex]:
        """Each once."""
        mirrored = (complex(i * x, j * y) for x, y, i, j in product(self.x, self.y, (1, -1), (1, -1)))
        return list(dict.fromkeys(mirrored))


class PlatenKeys(Spec):
    """A platen, of which a machine may fill in the bars."""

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
        """The diameter of the tie-bar bores."""
        return self.bar_bore or 0.0

    @property
    def edge_wall(self) -> float:
        """The thickness of the wall around the pockets."""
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
        self.work_out("_pockets")

    def _verify_holes(self) -> None:
        taken = [(center, self.bore) for center in self.bars]
        if self.opening:
            taken.append((0j, self.opening))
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
    def _pockets(self) -> list[Feature]:
        """The bays between the ribs, and the metal that is kept in them around the bores and the opening."""
        if not self.pocket_depth:
            return []
        top = self.thickness
        bays = product(self._bays("ribs_x", self.width, self.ribs_x), self._bays("ribs_y", self.height, self.ribs_y))
        shapes = tuple(rectangle(x, y, self.pocket_radius) for x, y in bays)
        features: list[Feature] = [
            Pocket(name="pocket", shapes=shapes, low=top - self.pocket_depth, high=top + LEAD_IN)
        ]
        corner = self.bars[0]
        edge = min(self.width / 2 - corner.real, self.height / 2 - corner.imag)
        boss = min(self.boss_diameter or _USUAL_BOSS * self.bore, 2 * edge - 0.5)
        features.append(Boss(name="boss", diameter=Dimension(boss), low=0.0, high=top, centers=tuple(self.bars)))
        # Each boss runs out into its corner, where a pocket would be too narrow to cast.
        far = complex(self.width, self.height) / 2 - (1 + 1j) * self.edge_wall / 2
        if corner.real < far.real and corner.imag < far.imag:
            spans = [[(near, end), (-end, -near)] for near, end in ((corner.real, far.real), (corner.imag, far.imag))]
            features.append(
                Plate(name="corner fill", shapes=tuple(rectangle(x, y) for x, y in product(*spans)), low=0.0, high=top)
            )
        if self.opening:
            collar = min(self.opening + 2 * self.edge_wall, self.width - 1, self.height - 1)
            features.append(Boss(name="collar", diameter=Dimension(collar), low=0.0, high=top))
        return features

    def _lugs(self) -> list[Feature]:
        """Each is a pair, one on each pin. They are drawn in (y, z), and run along X from the lowest x."""
        if not (lugs := self.lugs):
            return []
        along_x = turn(pi / 2) @ turn(pi / 2, "x")
        pins = tuple(complex(side * lugs.span / 2, self.thickness + lugs.height) for side in (1, -1))
        foot = 1j * (self.thickness - self.pocket_depth) / 2
        shapes = []
        for pin in pins:
            corners = pin - lugs.eye, pin.real - lugs.eye + foot, pin.real + lugs.eye + foot, pin + lugs.eye
            shapes.append(Outline([*(Line(a, b) for a, b in pairwise(corners)), Arc(lugs.eye, 0, pi, pin)]))
        half = lugs.thickness / 2
        plates = [
            Plate(name=f"lug {number}", shapes=tuple(shapes), low=x - half, high=x + half)
            for number, x in enumerate(lugs.places, 1)
        ]
        remark = f"{lugs.span:g} apart, at {pins[0].imag:g}"
        holes = HolePattern(
            name="pin hole",
            diameter=Dimension.of(lugs.pin_diameter),
            low=-self.width,
            high=self.width,
            centers=pins,
            remark=remark,
        )
        return [*(plate.at(along_x) for plate in plates), holes.at(along_x)]

    def drilled(
        self, name: str, diameter: float, centers: Sequence[complex], depth: float | None = None
    ) -> HolePattern:
        """Holes from the plain face; right through the slab, unless they have a `depth`."""
        return HolePattern(
            name=name,
            diameter=Dimension.of(diameter),
            low=-LEAD_IN,
            high=depth or self.thickness + LEAD_IN,
            centers=tuple(centers),
            remark=f"{depth:g} deep" if depth else "",
        )

    @cached_property
    def features(self) -> list[Feature]:
        """The slab, its pockets and lugs, and then all that is drilled."""
        slab = Plate.rectangular(
            "slab", (-self.width / 2, self.width / 2), (-self.height / 2, self.height / 2), (0, self.thickness)
        )
        features = [slab, *self._pockets, *self._lugs(), self.drilled("tie-bar bore", self.bore, self.bars)]
        if self.opening:
            features.append(self.drilled("opening", self.opening, [0j]))
        for pattern in self.holes:
            # The user's patterns may share a name, or take one that a machine's own holes will need.
            taken = {*_MACHINES_HOLES, *(feature.name for feature in features)}
            names = (f"{pattern.name} {number}" if number > 1 else pattern.name for number in count(1))
            name = next(name for name in names if name not in taken)
            features.append(self.drilled(name, pattern.diameter, pattern.centers, pattern.depth))
        return features

    @cached_property
    def block(self) -> Block:
        """For weighing."""
        return block_of(self.features)

    @property
    def mass(self) -> float:
        """In kg."""
        return self.block.volume * self.material.density * 1e-9

    def size(self, sheet: Sheet) -> None:
        """Its mass and its centre of gravity."""
        sheet.step("mass", self.mass, "kg", "volume × density", density=self.material.density)
        sheet.step("center_of_gravity", self.block.centroid.round(3), "mm", "x, y, z")
        sheet.check(
            "is one piece", int(self.block.is_one_piece), least=1, advice="The holes cut part of it loose. Move them."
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

    def part(self, name: str, more: Sequence[Feature] = ()) -> Part:
        """`more` are holes that a machine's other parts call for."""
        return Part(name=name, material=Stock.of(self.material), features=[*self.features, *more], color=IRON)
