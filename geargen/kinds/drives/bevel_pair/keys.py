"""The keys of a bevel pair, and what follows from them whatever the run of its teeth."""

from contextlib import AbstractContextManager, nullcontext
from functools import cached_property
from math import atan, atan2, cos, degrees, pi, radians, sin
from typing import Annotated

from geargen.geometry.numeric import round_down
from geargen.parts.bores import BoreKeys
from geargen.parts.gears.bevel import BevelKeys
from geargen.parts.gears.load import Load
from geargen.parts.gears.pitches import module_from
from geargen.parts.gears.rated import verify_spectrum
from geargen.parts.gears.rating_keys import BevelRating
from geargen.reading.errors import within
from geargen.reading.spec import REQUIRED, Angle, Hand, Length, Microns, Number, choice, key, need
from geargen.standards.materials import Material, made_of

NAMES = "pinion", "wheel"
# The keys that only curved teeth have.
CURVED_KEYS = "hand", "depth_taper", "lead_crowning", "thickness_shift"
# Of the cone distance. Past it the toe's teeth are under 0.4 of the heel's, and no cutter that fits there reaches both.
_WIDEST_SHARE = 0.6
_TAPERS = choice(
    "standard",
    "duplex",
    "modified",
    "uniform",
    constant_slot_width="duplex",
    modified_slot_width="modified",
    tilted_root_line="modified",
    uniform_depth="uniform",
)


class BevelPairKeys(BoreKeys):
    """A bore or hub at the top serves both gears."""

    given_module: Length | None = key(
        None,
        "Module at the heel, the large end of the teeth. Catalogues give this module. Give it, or `diametral_pitch`.",
        alias="module",
        ge=0.05,
        le=100,
    )
    diametral_pitch: Number | None = key(
        None, "Teeth per inch of pitch diameter at the heel. Give it in place of `module`.", ge=0.254, le=508
    )
    width: Length = key(REQUIRED, "Face width along the pitch cone. Keep it to a third of the cone distance.", ge=0.1)
    shaft_angle: Angle = key(90.0, "The angle between the two gears' axes. Most drives have 90°.", ge=5, le=170)
    pressure_angle: Angle = key(20.0, "Pressure angle of both gears. 20° is usual.", ge=8, le=45, common=True)
    spiral_angle: Angle | None = key(
        None,
        "The slant of the teeth at the middle of the face. 35° is usual. Left out, the teeth are straight; 0 with a "
        "`cutter_radius` gives Zerol teeth.",
        ge=0,
        le=50,
        common=True,
    )
    hand: Hand | None = key(None, "The hand of the pinion's spiral. Left out, it is right. The wheel has the other.")
    cutter_radius: Length | None = key(
        None,
        "The radius of the arc that curved teeth follow, which is half a face mill's diameter. Left out, it is that of "
        "the usual cutter nearest to the mean cone distance.",
        gt=0,
    )
    depth_taper: Annotated[str, _TAPERS[0], _TAPERS[1]] | None = key(
        None,
        "How the depth of curved teeth falls towards the toe, by ISO 23509. Left out, it is standard: the roots point "
        "at the apex. Duplex keeps the slots' width, modified lies between those two, and uniform keeps the depth.",
    )
    lead_crowning: Microns | None = key(
        None,
        "How far the flanks of a pinion with curved teeth fall back at the toe and the heel. More bears more "
        "misalignment, on a shorter pattern. Left out, it is the width over 800.",
        ge=0,
    )
    thickness_shift: Number | None = key(
        None,
        "What each flank of a pinion with curved teeth gains and the wheel's loses, in normal modules, to balance "
        "their roots. It is ISO 23509's x_smn, and half of AGMA's thickness factor. Raise it if the pinion's "
        "bending safety is much lower than the wheel's.",
        ge=-0.5,
        le=0.5,
    )
    addendum: Number = key(
        1.0,
        "Height of the teeth above the pitch cone at the heel, in modules; of curved teeth at mid-face, in normal "
        "modules. 1 is standard.",
        gt=0,
        le=3,
    )
    dedendum: Number = key(
        1.25,
        "Depth of the roots below the pitch cone, in the same measure as `addendum`. Keep it about 0.25 above "
        "`addendum`, for clearance.",
        gt=0,
        le=3,
    )
    root_radius: Number | None = key(
        None,
        "The generating tooth's tip round, in modules. Left out, it is 0.38, or 0.3 on curved teeth, or the most "
        "that fits it and clears the mate's tips.",
        ge=0.02,
    )
    thinning: Length = key(
        0.0,
        "How much is taken off each gear's tooth thickness at the heel, to give backlash. A fortieth of the module "
        "is usual.",
        ge=0,
    )
    material: Material = made_of("S45C", "The material of both gears, unless one is given its own.")
    pinion: BevelKeys = key(REQUIRED, "The driving gear, which stands on the Z axis.")
    wheel: BevelKeys = key(REQUIRED, "The driven gear, which meets the pinion on +X.")
    load: Load | None = key(None, "The load on the pinion. Without it, no forces are found and nothing is rated.")
    rating: BevelRating = key(
        {}, "The method, the least safeties and the factors of the rating, which needs a `load`.", validate_default=True
    )

    def _verify(self) -> None:
        verify_spectrum(self.load, self.rating)
        pattern = self.rating.effective_width or 0.0
        need(
            pattern <= self.width,
            "rating.effective_width",
            pattern,
            f"is more than the width. Use at most {self.width:g}.",
        )
        shifts = self.pinion.shift, self.wheel.shift
        reason = "must be minus the pinion's, or the shaft angle would change. Leave it out."
        need(None in shifts or abs(sum(shift or 0 for shift in shifts)) < 1e-9, "wheel.shift", self.wheel.shift, reason)
        steepest = round_down(degrees(atan(pi / 4 / self.dedendum)), 0.1)
        reason = f"makes the generating tooth pointed before it reaches the root. Use at most {steepest:g}, or less dedendum."
        need(self.pressure_angle <= steepest + 0.1, "pressure_angle", self.pressure_angle, reason)
        most = _WIDEST_SHARE * self.cone_distance
        reason = (
            f"comes too near the apex. Use at most {round_down(most, 0.01):g}. "
            f"A third of the cone distance, {self.cone_distance / 3:.3g}, is usual."
        )
        need(self.width <= most, "width", self.width, reason)
        reason = "is missing. Give it with cutter_radius: 35 is usual, and 0 makes Zerol teeth."
        need(self.spiral_angle is not None or not self.cutter_radius, "spiral_angle", None, reason)

    @property
    def is_curved(self) -> bool:
        """Its teeth are spiral or Zerol."""
        return bool(self.spiral_angle or self.cutter_radius)

    @property
    def module(self) -> float:
        """At the heel."""
        return module_from(self.given_module, self.diametral_pitch)

    def _keys_of(self, member: BevelKeys) -> BevelKeys:
        """With what the top gives both gears."""
        of_member = member.given()
        shared = {
            name: value
            for name, value in self.given().items()
            if name in ("thinning", "root_radius", *BoreKeys.key_names())
        }
        if of_member.keys() & {"hub_diameter", "hub_length"}:
            shared.pop("hub", None)
        return BevelKeys(**shared | of_member)

    @property
    def pitch_angles(self) -> tuple[float, float]:
        """Of the pinion and of the wheel, in radians."""
        total = radians(self.shaft_angle)
        first = atan2(sin(total), self.wheel.teeth / self.pinion.teeth + cos(total))
        return first, total - first

    @cached_property
    def members(self) -> tuple[BevelKeys, BevelKeys]:
        """The keys of the pinion and of the wheel."""
        return self._keys_of(self.pinion), self._keys_of(self.wheel)

    @property
    def cone_distance(self) -> float:
        """From the apex to the heel."""
        return self.module * self.pinion.teeth / 2 / sin(self.pitch_angles[0])

    @property
    def given_shift(self) -> float | None:
        """The pinion's, if either gear was given one."""
        if self.pinion.shift is None and self.wheel.shift is not None:
            return -self.wheel.shift + 0.0
        return self.pinion.shift

    def naming_round_of(self, member: int) -> AbstractContextManager[None]:
        """A refusal of a root radius names the key that the user wrote: the gear's own, or the pair's."""
        is_the_pairs = self.root_radius and not (self.pinion, self.wheel)[member].root_radius
        return nullcontext() if is_the_pairs else within(NAMES[member])

    def verify_member(self, member: int, shift: float) -> None:
        """Refuse a pinion (0) or a wheel whose cone or whose depth cannot be made."""
        reason = "makes a crown or internal bevel. Use a smaller ratio or shaft_angle."
        need(self.pitch_angles[member] < pi / 2, "teeth", self.members[member].teeth, reason)
        has_depth = self.dedendum - shift > 0.2 and self.addendum + shift > 0.05
        way_out = "Use one nearer to 0." if shift else "Use more addendum and dedendum."
        need(has_depth, "shift", shift, f"leaves the teeth no addendum or dedendum. {way_out}")
