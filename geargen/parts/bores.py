"""The bore and the hub, which every toothed part takes in the same keys."""

from contextlib import suppress
from dataclasses import dataclass
from math import pi, sqrt
from typing import Annotated, Literal

from geargen.geometry.blocks import Block, Piece, Prism, rod
from geargen.geometry.frames import move, turn
from geargen.geometry.numeric import round_down, round_up
from geargen.geometry.outline import Outline
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.plain import HolePattern
from geargen.model.features.turned import LEAD_IN, Bore, Journal, Keyway
from geargen.model.idle import Idle, because, under
from geargen.model.part import STEEL, Part, Stock
from geargen.model.sheet import Sheet
from geargen.parts.fit_keys import HoleSize, ShaftSize
from geargen.parts.keyways import KeywayKey, keyway_reach, keyway_width
from geargen.parts.splines import Spline, SplineKey
from geargen.rating.splines import USUAL_SAFETY
from geargen.reading.errors import DesignError, within
from geargen.reading.spec import REQUIRED, Length, Spec, choice, key, need
from geargen.standards.materials import MaterialKeys
from geargen.standards.parallel_keys import ParallelKey

# The thinnest wall that is modelled, in mm.
WALL = 0.05
BORE_SHAPES = choice("round", "d", "hex", hexagon="hex", hexagonal="hex", d_shaped="d", flat="d", circular="round")

_FINEST_BORE = 0.05
# Shares of a D bore's diameter across its flat: the usual, the least and the most.
_USUAL_FLAT = 0.9
_FLAT_RANGE = 0.55, 0.995
# A hole as wide as the bore would only touch its sides. So a wider one stops where the bore has this share of its width.
_SET_SCREW_REACH = 0.95
# The kernel's seam on the hole is turned away from the keyway's and the hub's own planes.
_SEAM_TURN = 0.5


@dataclass(frozen=True)
class BoreSection:
    """A bore's shape. A hexagon's `diameter` is across its flats, and a D is `across_flat` wide.

    A spline's is that of its tips.
    """

    diameter: float
    shape: Literal["round", "d", "hex", "spline"] = "round"
    across_flat: float = 0.0
    key: ParallelKey | None = None
    spline: Spline | None = None

    @property
    def reach(self) -> float:
        """The diameter through its furthest corner."""
        if self.spline:
            return self.spline.tooth.root_diameter
        if self.key:
            return keyway_reach(self.diameter, self.key)
        return 2 * self.diameter / sqrt(3) if self.shape == "hex" else self.diameter

    def features(self, low: float, high: float, usual_fit: str = "H7") -> list[Feature]:
        """The bore between two heights, and its keyway."""
        if self.shape == "spline":
            assert self.spline
            return [self.spline.feature(low, high)]
        size = Dimension.of(self.diameter, usual_fit)
        features: list[Feature] = [
            Bore(diameter=size, shape=self.shape, across_flat=self.across_flat, low=low, high=high)
        ]
        if key := self.key:
            width = keyway_width(key, "JS9")
            features.append(
                Keyway(bore=size.nominal, width=width, depth=key.hub_depth, low=low, high=high, key=key.designation)
            )
        return features

    @property
    def flat_feature(self) -> str:
        """The name of the feature whose outline is the whole section."""
        return "spline" if self.spline else "keyway" if self.key else "bore"

    @property
    def outline(self) -> Outline:
        """With its keyway, if it has one."""
        return self.features(0.0, 1.0)[-1].outlines[0]


def bore_of(
    diameter: float, key: ParallelKey | None = None, shape: str = "round", flat: float | None = None
) -> BoreSection:
    """A D bore gets its usual flat unless one is given."""
    if shape == "hex":
        return BoreSection(diameter, "hex")
    if shape != "d":
        return BoreSection(diameter, key=key)
    flat = flat or _USUAL_FLAT * diameter
    least, most = (share * diameter for share in _FLAT_RANGE)
    reason = f"does not suit this bore. Use {round_up(least, 0.001):g} to {round_down(most, 0.001):g}."
    need(least - 1e-9 <= flat <= most + 1e-9, "bore_flat", flat, reason)
    return BoreSection(diameter, "d", flat)


def verify_wall(name: str, diameter: float, bore: BoreSection | None) -> None:
    """Refuse a hub or shaft, given by the key `name`, that its bore leaves nothing of."""
    least = (bore.reach if bore else 0.0) + 2 * WALL
    reason = f"leaves no wall around the bore. Use at least {round_up(least, 0.01):g}."
    need(diameter >= least - 1e-9, name, diameter, reason)


class Hub(Spec):
    """A plain cylinder on one face of a toothed part."""

    diameter: ShaftSize = key(
        REQUIRED, "Outer diameter of the hub. It may be wider than the tooth roots. 1.6 to 2 bores is usual.", gt=0
    )
    length: Length = key(
        REQUIRED,
        "How far the hub stands out from the toothed part. Make it long enough for the key or the set screw.",
        ge=0.01,
    )
    set_screw: Length | None = key(
        None,
        "Diameter of a radial hole for a set screw, on +X and half way along the hub. Left out, there is none.",
        ge=0.5,
    )

    def set_screw_holes(self, bore: BoreSection | None, start: float) -> list[Feature]:
        """One or none, for a hub that runs up from the height `start`."""
        screw = self.set_screw
        if not screw:
            return []
        need(bore, "hub.set_screw", screw, "needs a bore. Give bore, or leave it out.")
        assert bore
        need(not bore.spline, "hub.set_screw", screw, "would cut into the spline. Leave it out.")
        most = min(self.length - 2 * WALL, 0.9 * self.diameter)
        need(
            screw <= most + 1e-9,
            "hub.set_screw",
            screw,
            f"is too wide for the hub. Use at most {round_down(most, 0.01):g}.",
        )
        is_wide = screw > _SET_SCREW_REACH * bore.diameter
        floor = bore.diameter / 2 * sqrt(1 - _SET_SCREW_REACH**2) if is_wide else 0.0
        radial = move(z=start + self.length / 2) @ turn(pi / 2, "y") @ turn(_SEAM_TURN)
        outside = self.diameter / 2 + LEAD_IN
        drilled = HolePattern(name="set-screw hole", diameter=Dimension(screw), low=floor, high=outside)
        return [drilled.at(radial)]

    def drilled_volume(self, bore: BoreSection | None) -> float:
        """What the set screw's hole takes out of the bored hub."""
        if not (self.set_screw and bore):
            return 0.0
        bored: list[Piece] = [rod(self.diameter, 0, self.length), -Prism(bore.outline, -1, self.length + 1)]
        drilled = [piece for hole in self.set_screw_holes(bore, 0.0) for piece in hole.pieces]
        return Block(bored).volume - Block(bored + drilled).volume


class BoreKeys(Spec):
    """The bore and the hub of any toothed part."""

    bore: HoleSize | None = key(
        None,
        "Diameter of the bore, or the size across flats of a hexagon. Give the shaft's diameter, or 0 for no bore.",
        ge=0,
    )
    bore_shape: Annotated[str, BORE_SHAPES[0], BORE_SHAPES[1]] | None = key(
        None,
        "The shape of the bore. Left out, it is round; a D has its flat on +X. A D or a hexagon carries a light "
        "torque without a key.",
    )
    bore_flat: Length | None = key(
        None, "The size from a D bore's flat to its far side. Left out, it is 0.9 of the bore.", gt=0
    )
    keyway: KeywayKey = key(None, "True gives the bore a standard keyway on +X. A table gives the keyway's own sizes.")
    spline: SplineKey = key(
        None, 'An involute spline in place of `bore`, by its designation, such as "DIN 5480 N 25x1.25x18x9H".'
    )
    hub: Hub | None = key(
        None, "A plain hub on the upper face, or behind a bevel gear. Add one for a longer key, or for a set screw."
    )

    def _bore_of(self, diameter: float) -> BoreSection:
        key_size = self.keyway.on(diameter) if self.keyway else None
        return bore_of(diameter, key_size, self.bore_shape or "round", self.bore_flat)

    def bore_section(self) -> BoreSection | None:
        """The bore that these keys describe. Keys that cannot go together are refused."""
        shape = self.bore_shape or "round"
        if self.spline:
            for name, given in (
                ("keyway", self.keyway),
                ("bore_shape", shape != "round"),
                ("bore_flat", self.bore_flat),
            ):
                need(not given, name, None, "stands beside spline. Give one of them.")
            spline = Spline(self.spline, is_internal=True)
            with within("spline"):
                spline.verify()
            return BoreSection(spline.tooth.tip_diameter, "spline", spline=spline)
        if not self.bore:
            for name, given in (
                ("keyway", self.keyway),
                ("bore_shape", shape != "round"),
                ("bore_flat", self.bore_flat),
            ):
                need(not given, name, None, "needs a bore. Give bore, or leave it out.")
            return None
        need(self.bore >= _FINEST_BORE, "bore", self.bore, f"is too fine to model. Use at least {_FINEST_BORE}, or 0.")
        need(shape == "round" or not self.keyway, "keyway", None, "needs a round bore. Leave one of them out.")
        need(shape == "d" or not self.bore_flat, "bore_flat", self.bore_flat, 'needs bore_shape = "d".')
        return self._bore_of(self.bore)

    def bore_within(self, diameter: float, limit: str, remedy: str) -> BoreSection | None:
        """`bore_section`, refused if it leaves no wall inside `diameter`. `limit` names that circle for the message."""
        bore = self.bore_section()
        room = diameter - 2 * WALL
        if bore is None or bore.reach <= room + 1e-9:
            return bore
        reason = (
            f"has roots of Ø{bore.reach:.6g}, which reach {limit} ({diameter:.6g} mm). Use a smaller one, or {remedy}."
        )
        need(not self.spline, "spline", self.spline and self.spline.designation, reason)
        largest = self._largest_bore(room)
        reason = f"Use at most {largest:g}, or {remedy}." if largest else f"Leave it out, or use {remedy}."
        with_keyway = " with its keyway" if self.keyway else ""
        raise DesignError("bore", f"= {self.bore:g} reaches {limit} ({diameter:.6g} mm){with_keyway}. {reason}")

    def _largest_bore(self, room: float) -> float:
        """In tenths, and of the same shape: a smaller bore may take a smaller key. Zero if none fits."""
        for tenths in range(int(10 * room + 1e-6), 0, -1):
            with suppress(DesignError):
                if self._bore_of(tenths / 10).reach <= room + 1e-9:
                    return tenths / 10
        return 0.0

    def idle_bore_keys(self) -> Idle:
        """Those that have no effect where no key is modelled."""
        if self.spline:
            return because("the spline takes its place", "bore")
        return under("keyway", self.keyway.idle_in_hub()) if self.keyway else {}

    def remark_on_bore(self, sheet: Sheet, length: float) -> None:
        """Write the sizes of a spline of that length, or point out an unlikely key."""
        if self.spline:
            Spline(self.spline, is_internal=True, length=length).size(sheet.section("spline"))
        elif self.keyway and self.bore:
            self.keyway.remark_on(sheet, self.bore)

    def check_spline(self, sheet: Sheet, length: float, torque: float, material: MaterialKeys) -> None:
        """Its flanks, if the bore has one. The shaft is taken to be as strong as the hub."""
        if self.spline:
            spline = Spline(self.spline, is_internal=True, length=length)
            spline.check_flanks(sheet.section("spline"), torque, material.yield_strength, USUAL_SAFETY)


class LooseHubKeys(BoreKeys):
    """Pulleys and bevel gears have a hub by default sizes, which may also be given one by one."""

    hub_diameter: ShaftSize | None = key(
        None, "Outer diameter of the hub, in place of `hub`. Left out, it is 1.8 bores, or what the roots leave.", gt=0
    )
    hub_length: Length | None = key(None, "How far the hub stands out, in place of `hub`.", ge=0)

    def idle_hub_keys(self, hub: Hub | None) -> Idle:
        """`hub` is the one that the part has."""
        return self.idle_bore_keys() | ({} if hub else because("the hub has no length", "hub_diameter"))

    def hub_around(self, bore: BoreSection | None, usual_length: float, widest: float) -> Hub | None:
        """The hub that was given, or else the usual one, which is no wider than `widest` if its bore allows."""
        if self.hub:
            for name in ("hub_diameter", "hub_length"):
                need(not getattr(self, name), name, getattr(self, name), "stands beside hub. Give one of them.")
            verify_wall("hub.diameter", self.hub.diameter, bore)
            return self.hub
        length = usual_length if self.hub_length is None else self.hub_length
        if length < 0.01:
            return None
        usual = min(round_up(1.8 * bore.diameter), widest) if bore else widest
        if bore and usual <= bore.reach + 2 * WALL:
            usual = round_up(1.3 * bore.reach)
        verify_wall("hub_diameter", self.hub_diameter or usual, bore)
        return Hub(diameter=self.hub_diameter or usual, length=length)


def sleeve(name: str, material: str, diameters: tuple[float, float], length: float, color: str = STEEL) -> Part:
    """A plain ring from z = 0, with an inner and an outer diameter: a bush, a washer or a collar."""
    features = [
        Journal(name="outside", diameter=Dimension(diameters[1]), low=0.0, high=length),
        Bore(diameter=Dimension(diameters[0]), low=0.0, high=length),
    ]
    return Part(name=name, material=Stock.of(material), features=features, color=color)
