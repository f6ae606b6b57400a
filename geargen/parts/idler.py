"""An idler: a toothed pulley inside a belt, or a plain roller on its back."""

from dataclasses import dataclass
from functools import cached_property
from math import pi
from typing import Annotated

from geargen.geometry.numeric import round_down
from geargen.geometry.teeth.belts import TimingBelt
from geargen.model.dimension import Dimension
from geargen.model.features.turned import Journal
from geargen.model.idle import Idle, because, idle_material
from geargen.model.part import Part, Stock
from geargen.model.sheet import Sheet
from geargen.parts.bores import BoreKeys, BoreSection
from geargen.parts.fit_keys import HoleSize
from geargen.parts.mass import write_mass
from geargen.parts.pulley import TimingPulley
from geargen.reading.spec import Count, Flag, Length, Number, Spec, choice, key, need
from geargen.standards import sources
from geargen.standards.materials import Material, made_of

SPANS = choice("lower", "upper", slack="lower", tight="upper")
# A bore that is left out takes no more than this share of the solid metal's diameter.
_LARGEST_BORE = 0.6


class IdlerKeys(Spec):
    """A third wheel on one span of the belt."""

    teeth: Count | None = key(
        None,
        "The teeth of an idler that runs inside the belt. Give this or `diameter`. Give it at least the small "
        "pulley's teeth.",
        ge=4,
        le=400,
        common=True,
    )
    diameter: Length | None = key(
        None,
        "The diameter of a plain idler that runs outside, on the belt's back. Make it larger than the small pulley, "
        "since it bends the belt backwards.",
        ge=2,
        common=True,
    )
    span: Annotated[str, SPANS[0], SPANS[1]] = key(
        "lower",
        'The span that it acts on. The "lower" one, towards -Y, is slack while the driver turns counter-clockwise. '
        "Choose the slack one.",
    )
    position: Number = key(
        0.5,
        "Where it stands along that span, from 0 at the driver to 1 at the driven pulley. Put a plain idler nearer "
        "to the small pulley, and a toothed one nearer to the large.",
        ge=0.05,
        le=0.95,
    )
    deflection: Length | None = key(
        None,
        "How far it pushes the span out of its straight line. It is moved to suit a belt of whole teeth. Left out, it is "
        "about an eighth of the span.",
        ge=0.1,
    )
    bore: HoleSize | None = key(
        None,
        "Diameter of the bore. Left out, it is the smaller of the pulleys' bores, if that fits. Give 0 for none.",
        ge=0,
    )
    flanges: Flag = key(
        True, "Gives a toothed idler a flange on both sides. It can do without them if the pulleys have flanges."
    )
    material: Material = made_of(
        "aluminium", "The material, whose density gives the mass. Name one of the table, or give its properties."
    )

    def _verify(self) -> None:
        reason = "or diameter must be given, and not both: teeth for an idler inside the belt, and diameter for one on its back."
        need(bool(self.teeth) != bool(self.diameter), "teeth", self.teeth, reason)

    def pitch_radius(self, form: TimingBelt) -> float:
        """Of the belt's pitch line about it; negative on the belt's back."""
        return form.pitch_radius(self.teeth) if self.teeth else -(self.diameter or 0.0) / 2 - form.back


@dataclass(frozen=True)
class Idler:
    """It is as long as the pulley `like` between its flanges' outer faces. `usual_bore` is for one that names none."""

    keys: IdlerKeys
    like: TimingPulley
    usual_bore: float

    def _toothed(self, bore: float | None) -> TimingPulley:
        keys = self.keys
        shared = {"belt": self.like.belt, "width": self.like.width}
        return TimingPulley(teeth=keys.teeth, bore=bore, flanges=keys.flanges, material=keys.material, **shared)

    @cached_property
    def solid_diameter(self) -> float:
        """Of the metal under any teeth."""
        return self.keys.diameter or self._toothed(None).root_diameter

    @property
    def _bore(self) -> float:
        if self.keys.bore is not None:
            return self.keys.bore
        return min(float(self.usual_bore), round_down(_LARGEST_BORE * self.solid_diameter))

    @cached_property
    def pulley(self) -> TimingPulley | None:
        """None for a plain roller."""
        return self._toothed(self._bore) if self.keys.teeth else None

    @cached_property
    def hole(self) -> BoreSection | None:
        """Its bore, which must leave a wall."""
        if self.pulley:
            return self.pulley.hole
        return BoreKeys(bore=self._bore).bore_within(self.solid_diameter, "the rim", "a larger diameter")

    @property
    def length(self) -> float:
        """Through the bore. The belt runs in its middle."""
        return self.pulley.length if self.pulley else self.like.top

    @property
    def radius(self) -> float:
        """The largest of anything on it."""
        return self.pulley.rim_radius if self.pulley else self.solid_diameter / 2

    @property
    def running_face(self) -> str:
        """The name of the feature that the belt runs on."""
        return "teeth" if self.pulley else "outside"

    def size(self, sheet: Sheet) -> None:
        """Its diameters and its mass."""
        if self.pulley:
            self.pulley.size(sheet)
            return
        sheet.following(sources.DESIGN_FILE).step("outside_diameter", self.solid_diameter, "mm", "given")
        write_mass(sheet, pi / 4 * (self.solid_diameter**2 - self._bore**2) * self.length, self.keys.material.density)

    def idle_keys(self) -> Idle:
        """Of its own table."""
        return idle_material() | ({} if self.pulley else because("a plain idler has none", "flanges"))

    def part(self, name: str) -> Part:
        """From z = 0."""
        if self.pulley:
            return self.pulley.part(name)
        outside = Journal(name="outside", diameter=Dimension(self.solid_diameter), low=0.0, high=self.length)
        bore = self.hole.features(0.0, self.length) if self.hole else []
        return Part(name=name, material=Stock.of(self.keys.material), features=[outside, *bore])
