"""The keys of a platen. Its plain face lies on z = 0, centred on the axis; pockets and lugs are on its back."""

from itertools import product

from geargen.parts.fit_keys import HoleSize
from geargen.parts.standard.screws import drilled_depth
from geargen.reading.errors import DesignError, quoted
from geargen.reading.spec import REQUIRED, Count, Length, Mass, Spec, Text, key, need
from geargen.reading.spelling import bare
from geargen.standards.materials import Material, made_of
from geargen.standards.screws import ScrewSize, screw_sizes

# A thread in cast iron is this many diameters deep, so that the screw breaks before it strips.
_THREAD_DEPTH = 2


class Lugs(Spec):
    """The eyes that hold two toggle pins."""

    span: Length = key(
        REQUIRED, "The distance between the two pin axes, which run along X. It is usually 0.85 to 1 bar spacing.", gt=0
    )
    pin_diameter: HoleSize = key(
        REQUIRED, "Diameter of the holes for the toggle pins. A thicker pin lowers the pressure in the lugs.", ge=1
    )
    height: Length = key(
        REQUIRED, "Height of the pin axes above the casting's back. About 1.3 pin diameters is usual.", gt=0
    )
    thickness: Length = key(REQUIRED, "Thickness of each lug, along its pin. About 0.8 pin diameters is usual.", ge=1)
    count: Count = key(
        2, "The number of lugs on each of the two pins. 2 or 3 is usual, and more share the force.", ge=1, le=12
    )
    pitch: Length | None = key(
        None, "The distance from one lug to the next along a pin. Left out, it is twice the thickness.", gt=0
    )
    radius: Length | None = key(None, "Outer radius of each lug's eye. Left out, it is one pin diameter.", gt=0)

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

    diameter: HoleSize | None = key(None, "Diameter of each plain hole of the pattern. Give it, or a `thread`.", ge=1)
    thread: Text | None = key(None, 'The thread of each tapped hole, such as "M16". Give it in place of a `diameter`.')
    x: tuple[Length, ...] = key(
        (0.0,),
        "The holes' places along X. Every x is taken with every y, and mirrored in both axes.",
        min_length=1,
        max_length=20,
    )
    y: tuple[Length, ...] = key(
        (0.0,),
        "The holes' places along Y. Every y is taken with every x, and mirrored in both axes.",
        min_length=1,
        max_length=20,
    )
    depth: Length | None = key(
        None,
        "Depth from the plain face, or a tapped hole's full thread. Left out, holes go through, and threads are two diameters deep.",
        gt=0,
    )
    name: Text = key("hole", "The pattern's name in the checks and on the drawing.")

    def _verify(self) -> None:
        need(self.diameter or self.thread, "diameter", None, 'is missing. Add it, or a thread such as "M16".')
        if (screw := self.screw) and self.diameter:
            agrees = self.diameter in (screw.diameter, screw.tap_drill)
            need(agrees, "diameter", self.diameter, f"is not that of {screw.name} or of its tap drill. Leave it out.")

    @property
    def screw(self) -> ScrewSize | None:
        """The size that a tapped hole takes."""
        if not self.thread:
            return None
        for size in screw_sizes():
            if bare(self.thread) in (bare(size.name), bare(f"{size.name}x{size.pitch:g}")):
                return size
        names = ", ".join(size.name for size in screw_sizes())
        raise DesignError("thread", f"= {quoted(self.thread)} is no coarse metric thread. Use one of: {names}.")

    @property
    def size(self) -> float:
        """The diameter that each hole takes from the metal, over its thread if it has one."""
        return screw.diameter if (screw := self.screw) else self.diameter or 0.0

    @property
    def thread_depth(self) -> float:
        """Of a tapped hole."""
        return self.depth or _THREAD_DEPTH * self.size

    @property
    def drill_depth(self) -> float | None:
        """None for a hole that goes through."""
        return drilled_depth(screw, self.thread_depth) if (screw := self.screw) else self.depth

    @property
    def centers(self) -> list[complex]:
        """Each once."""
        mirrored = (complex(i * x, j * y) for x, y, i, j in product(self.x, self.y, (1, -1), (1, -1)))
        return list(dict.fromkeys(mirrored))


class PlatenKeys(Spec):
    """A platen, of which a machine may fill in the bars."""

    width: Length = key(REQUIRED, "The platen's overall size along X. About 1.3 to 1.5 bar spacings is usual.", ge=20)
    height: Length = key(REQUIRED, "The platen's overall size along Y. About 1.3 to 1.5 bar spacings is usual.", ge=20)
    thickness: Length = key(
        REQUIRED,
        "The platen's size along Z, without the lugs. A platen that has none is this thick over its pads. It does "
        "most for the stiffness; 0.35 to 0.6 bar spacings is usual.",
        ge=5,
    )
    bar_spacing: Length | None = key(
        None, "The distance between the tie bars' centres. A machine's design fills it in.", gt=0
    )
    bar_spacing_y: Length | None = key(
        None, "The distance between the tie bars' centres along Y, where it differs from `bar_spacing`.", gt=0
    )
    bar_bore: HoleSize | None = key(
        None,
        "Diameter of the tie-bar bores. A machine's design fills it in. For a platen by itself, allow for the bar's "
        "bush or its clearance.",
        ge=1,
    )
    boss_diameter: Length | None = key(
        None, "Diameter of the metal that is kept around each tie bar's bore. Left out, it is 1.8 bores.", gt=0
    )
    opening: HoleSize = key(0.0, "Diameter of the opening through the platen's centre. Give 0 for none.", ge=0)
    locating_bore: HoleSize | None = key(
        None, "Diameter of the H8 recess in the plain face that centres the mold. Left out, the opening serves.", ge=1
    )
    locating_depth: Length | None = key(
        None,
        "Depth of the recess that centres the mold. Left out, it is 20, or half the thickness if that is less.",
        gt=0,
    )
    pocket_depth: Length = key(
        0.0,
        "Depth of the cored pockets, from the back. Give 0 for a solid platen. About 0.55 of `thickness` is usual.",
        ge=0,
    )
    wall: Length | None = key(
        None, "Thickness of the wall around the edge and the opening. Left out, it is a twentieth of the width.", ge=1
    )
    rib_thickness: Length | None = key(
        None, "Thickness of the ribs between the pockets. Left out, it is that of `wall`.", ge=1
    )
    ribs_x: tuple[Length, ...] = key(
        (), "The places along X of the ribs that run along Y. Each is mirrored. Put them under the lugs.", max_length=8
    )
    ribs_y: tuple[Length, ...] = key(
        (),
        "The places along Y of the ribs that run along X. Each is mirrored. Leave it out for no such ribs.",
        max_length=8,
    )
    pocket_radius: Length = key(
        10.0,
        "The radius in the pockets' corners. The floor's fillet is a little under half of it. 10 to 20 is usual, "
        "and a larger one casts more easily.",
        ge=0,
    )
    lugs: Lugs | None = key(None, "The lugs on the back that hold the toggle's pins.")
    holes: tuple[Holes, ...] = key(
        (), "Patterns of ejector holes or mounting holes, each mirrored in both axes.", max_length=12
    )
    allowed_deflection: Length | None = key(
        None,
        "How far the face may bend under a machine's clamp force. Left out, it is a two-thousandth of the bar spacing.",
        gt=0,
    )
    target_mass: Mass | None = key(
        None,
        "The mass that the platen should have. It gets a warning if it misses that by more than 3 %. Use it when "
        "you copy a known casting.",
        gt=0,
    )
    material: Material = made_of(
        "FCD-500",
        "The casting's material, for its mass, its stiffness and its strength. Ductile iron, such as FCD-500, is "
        "usual.",
    )
