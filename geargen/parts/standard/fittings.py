"""The standard parts that sit on a shaft or around it, as their envelopes."""

from cmath import rect
from functools import cache
from math import asin, pi

from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.plain import Boss, HolePattern, Plate, Pocket, Recess
from geargen.model.features.turned import LEAD_IN, Bore, Chamfer, Journal, KeySeat, key_outline
from geargen.model.part import BRONZE, DARK, RED, YELLOW, Part, Stock
from geargen.rating.bearings import Bearing, NeedleBearing, ThrustBearing
from geargen.standards.parallel_keys import ParallelKey
from geargen.standards.tables import BoreRing, RetainingRing, table

# A bearing's edges are broken by at least this much, in mm.
BEARING_CHAMFER = 0.3
# Each race takes this share of a bearing's section, and the shields stand at this share of its width.
_RACE_SHARE = 0.28
_SHIELD_SHARE = 0.85


def key_part(key: ParallelKey, seat: KeySeat) -> Part:
    """The key that fills a seat. It lies along X, and rises from z = 0."""
    size = f"{key.width:g}x{key.height:g}x{seat.length:g}"
    shape = key_outline(key.width, seat.length, seat.has_round_ends)
    return Part(
        name=f"key-{size}-B" if key.form == "B" else f"key-{size}",
        material=Stock.of("S45C"),
        features=[Plate(name="key", shapes=(shape,), low=0.0, high=key.height)],
        made=False,
        standard=f"{key.designation}x{seat.length:g}",
        color=RED,
    )


@cache
def ring_part(ring: RetainingRing) -> Part:
    """As it sits in its groove, from z = 0, with its gap on -X. The table gives no more than the sizes of its band."""
    inner = ring.groove_diameter / 2
    lug = ring.lug_height
    gap = ring.shaft / 20
    # The band is widest opposite the gap, and half as wide beside it. The lugs stand on both sides of the gap.
    band = Dimension(2 * inner + 1.5 * ring.radial_width)
    eye_circle = inner + 0.55 * lug
    eyes = tuple(rect(eye_circle, pi + side * (gap + 0.45 * lug) / eye_circle) for side in (-1, 1))
    below = -LEAD_IN
    above = ring.thickness + LEAD_IN
    features = [
        Boss(name="band", diameter=band, low=0.0, high=ring.thickness, centers=(complex(0.25 * ring.radial_width),)),
        Boss(name="lugs", diameter=Dimension(0.8 * lug), low=0.0, high=ring.thickness, centers=eyes),
        HolePattern(name="bore", diameter=Dimension(ring.groove_diameter), low=below, high=above),
        Pocket.rectangular("gap", (-ring.shaft, 0), (-gap / 2, gap / 2), (below, above)),
        HolePattern(name="eye", diameter=Dimension(0.35 * lug), low=below, high=above, centers=eyes),
    ]
    return Part(
        name=f"ring-{ring.shaft:g}",
        material=Stock.of("bearing steel"),
        features=features,
        made=False,
        standard=f"DIN 471 {ring.shaft:g}x{ring.thickness:g}",
        color=DARK,
    )


@cache
def bore_ring_part(ring: BoreRing) -> Part:
    """As it sits in its groove, from z = 0, with its gap on -X and its lugs inside."""
    outer = ring.groove_diameter / 2
    lug = ring.lug_height
    gap = ring.bore / 6
    inside = Dimension(2 * outer - 1.5 * ring.radial_width)
    eye_circle = outer - 0.55 * lug
    eyes = tuple(rect(eye_circle, pi + side * asin((gap / 2 + 0.45 * lug) / eye_circle)) for side in (-1, 1))
    below = -LEAD_IN
    above = ring.thickness + LEAD_IN
    features = [
        Journal(name="outside", diameter=Dimension(ring.groove_diameter), low=0.0, high=ring.thickness),
        HolePattern(name="inside", diameter=inside, low=below, high=above, centers=(complex(-ring.radial_width / 4),)),
        Pocket.rectangular("gap", (-ring.bore, 0), (-gap / 2, gap / 2), (below, above)),
        Boss(name="lugs", diameter=Dimension(0.8 * lug), low=0.0, high=ring.thickness, centers=eyes),
        HolePattern(name="eye", diameter=Dimension(0.35 * lug), low=below, high=above, centers=eyes),
    ]
    return Part(
        name=f"bore-ring-{ring.bore:g}",
        material=Stock.of("bearing steel"),
        features=features,
        made=False,
        standard=f"DIN 472 {ring.bore:g}x{ring.thickness:g}",
        color=DARK,
    )


def _tube(bore: float, outer: float, low: float, high: float) -> list[Feature]:
    return [
        Journal(name="outside", diameter=Dimension(outer), low=low, high=high),
        Bore(diameter=Dimension(bore), low=low, high=high),
    ]


def bush_outside(bore: float) -> float:
    """The outer diameter of a plain bush: ISO 4379's, and off its table the wall of the nearest size."""
    row = min(table("bushes"), key=lambda row: abs(row["bore"] - bore))
    return float(bore + row["outer_diameter"] - row["bore"])


def bush_part(bore: float, length: float, name: str = "") -> Part:
    """Of bronze, from z = 0. It is bought if ISO 4379 has that size, and else turned."""
    outer = bush_outside(bore)
    size = f"{bore:g}x{outer:g}x{length:g}"
    is_stock = any(
        row["bore"] == bore and length in (row["short"], row["middle"], row["long"]) for row in table("bushes")
    )
    return Part(
        name=name or f"bush-{size}",
        material=Stock.of("bronze"),
        features=_tube(float(bore), outer, 0.0, length),
        made=not is_stock,
        standard=f"ISO 4379 C {size}" if is_stock else "",
        color=BRONZE,
    )


def seal_part(shaft: float, bore: float, width: float) -> Part:
    """A rotary lip seal from z = 0, with its open side on top, where the lubricant is."""
    case = (bore - shaft) / 5
    features = _tube(shaft, bore, 0.0, width)
    features.append(Recess.between("open side", (shaft + 2 * case, bore - case), (width / 4, width + LEAD_IN)))
    size = f"{shaft:g}x{bore:g}x{width:g}"
    return Part(
        name=f"seal-{size}",
        material=Stock.of("rubber"),
        features=features,
        made=False,
        standard=f"ISO 6194-1 {size}",
        color=DARK,
    )


def needle_bearing_part(bearing: NeedleBearing) -> Part:
    """Centred on z = 0. Its bore is the circle under its needles."""
    return Part(
        name=f"bearing-{bearing.name}",
        material=Stock.of("bearing steel"),
        features=_tube(bearing.bore, bearing.outer_diameter, -bearing.width / 2, bearing.width / 2),
        made=False,
        standard=f"DIN 618 {bearing.name}",
        color=YELLOW,
    )


def thrust_bearing_part(bearing: ThrustBearing) -> Part:
    """With both its washers, from z = 0."""
    return Part(
        name=f"bearing-{bearing.name}",
        material=Stock.of("bearing steel"),
        features=_tube(bearing.bore, bearing.outer_diameter, 0.0, bearing.width),
        made=False,
        standard=f"DIN 722 {bearing.name}",
        color=YELLOW,
    )


def inner_race(bearing: Bearing) -> float:
    """The diameter up to which a shoulder or a spacer bears on its inner ring."""
    return bearing.bore + _RACE_SHARE * (bearing.outer_diameter - bearing.bore)


def bearing_part(bearing: Bearing, fillet: float = 0.0) -> Part:
    """Centred on z = 0, with the shields set back between the races. Its bore's chamfers clear a shaft's `fillet`."""
    half = bearing.width / 2
    chamfer = max(fillet, BEARING_CHAMFER)
    race = _RACE_SHARE * (bearing.outer_diameter - bearing.bore)
    shield = bearing.bore + max(race, 2.4 * chamfer), bearing.outer_diameter - race
    features = _tube(bearing.bore, bearing.outer_diameter, -half, half)
    for side, direction in (("lower", 1), ("upper", -1)):
        face = -direction * half
        low, high = sorted((_SHIELD_SHARE * face, face - direction * LEAD_IN))
        features += [
            Chamfer(
                name=f"{side} outer chamfer",
                size=BEARING_CHAMFER,
                diameter=bearing.outer_diameter,
                face=face,
                direction=direction,
            ),
            Chamfer(
                name=f"{side} inner chamfer",
                size=chamfer,
                diameter=bearing.bore,
                face=face,
                direction=direction,
                is_inside=True,
            ),
        ]
        if shield[0] < shield[1]:
            features.append(Recess.between(f"{side} shield", shield, (low, high)))
    return Part(
        name=f"bearing-{bearing.name}",
        material=Stock.of("bearing steel"),
        features=features,
        made=False,
        standard=f"DIN 625 {bearing.name}",
        color=YELLOW,
    )
