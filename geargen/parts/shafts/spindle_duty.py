"""What sits on a spindle and what it must carry, and the room that its keys and circlips need."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import inf

from geargen.geometry.numeric import round_up
from geargen.model.joints import End
from geargen.model.sheet import Sheet
from geargen.parts.keyways import SHORTEST_FLANK, KeySize
from geargen.parts.shafts.shape import undercut_at
from geargen.rating.keys import LoadedKey
from geargen.reading.spec import Number, Spec, Stress, key
from geargen.standards.catalogues import Catalogues
from geargen.standards.materials import Material, made_of
from geargen.standards.tables import RetainingRing, retaining_ring

# In mm: between a turning part and its housing, and the metal around a bearing.
CLEARANCE = 1.5
BOSS_WALL = 5.0
HOUSING = "aluminium"
# In mm: the shaft's end chamfers, and the flat face that a shoulder keeps beside its undercut.
END_CHAMFER = 0.5
_SHOULDER_FACE = 0.2
# In mm: a key keeps so far from the undercut at one end of its hub, and from the circlip at the other.
KEY_MARGINS = 0.1, 0.3


class SpindleKeys(Spec):
    """The material and the safeties of shafts that geargen sizes."""

    safety: Number = key(
        2.5,
        "The least safety of the shafts against yield, by distortion energy. 2 to 3 is usual; take more for shocks "
        "or uncertain loads.",
        gt=0,
    )
    fatigue_safety: Number = key(
        1.5, "The least safety against fatigue at any shoulder, groove or key seat. 1.5 to 2 is usual.", gt=0
    )
    key_strength: Stress = key(372.0, "Yield strength of the steel of the parallel keys. S45C has 343.", gt=0)
    key_safety: Number = key(
        2.5,
        "The least safety of the parallel keys, in shear and in crushing. About 2.5 suits a known, steady torque, "
        "and 4 shocks or reversals.",
        gt=0,
    )
    material: Material = made_of("AISI 1045", "The material of the shafts, for their strength.")


def ring_for(diameter: float) -> RetainingRing:
    """Of a diameter that is known to have one."""
    ring = retaining_ring(diameter)
    assert ring
    return ring


def ring_room(diameter: float) -> float:
    """From what a circlip holds to the end of its shaft: the groove, the metal that DIN 471 wants, and a chamfer."""
    ring = ring_for(diameter)
    return round(ring.groove_width + max(ring.edge_margin, END_CHAMFER + _SHOULDER_FACE) + END_CHAMFER, 3)


def ring_envelope(diameter: float) -> float:
    """The diameter over a circlip's lugs, while it is spread to pass over its shaft."""
    return diameter + 2 * ring_for(diameter).lug_height


def ring_width(diameter: float) -> float:
    """The same, once it sits in its groove."""
    ring = ring_for(diameter)
    return ring.groove_diameter + 2 * ring.lug_height


def shoulder_for(diameter: float) -> float:
    """The least diameter of a shoulder that has room for its undercut."""
    return round_up(diameter + 2 * (undercut_at(diameter, 0.0, 1).rise + _SHOULDER_FACE), 0.5)


def beside_a_key(diameter: float) -> float:
    """The length of a hub that its key cannot have."""
    return undercut_at(diameter, 0.0, 1).width + sum(KEY_MARGINS)


@dataclass(frozen=True, kw_only=True)
class ShaftEnd:
    """What sits on one end. A hub that `grows` is made longer than `length` where its key needs that.

    `forces` are keys of a shaft's load. They act at the share `at` of the hub's length from its shoulder or, on the upper
    end, `overhang` beyond the hub. The housing ends `stand_off` short of the shoulder. `hub_strength` is in yield. An end
    that `is_bare` has its key, but no hub and no circlip.
    """

    length: float
    forces: Mapping[str, float] = field(default_factory=dict)
    at: float = 0.5
    overhang: float | None = None
    stand_off: float = CLEARANCE
    grows: bool = False
    is_bare: bool = False
    hub_strength: float = inf
    keyway: KeySize = field(default_factory=KeySize)

    def takes_a_key(self, diameter: float) -> bool:
        """It is long enough for the shortest key of a shaft of that diameter."""
        least = self.keyway.on(diameter).idle_length + SHORTEST_FLANK + beside_a_key(diameter)
        return self.grows or self.length >= least


@dataclass(frozen=True, kw_only=True)
class SpindleDuty:
    """`ends` are the lower and the upper. Without a `torque` nothing is rated. `peak` is a brief multiple of all loads.

    `mouth` is the end from which the shaft goes in. If the seal must `pass_the_key`, no hand can reach that key later.
    """

    keys: SpindleKeys
    catalogues: Catalogues
    ends: tuple[ShaftEnd, ShaftEnd]
    mouth: End
    torque: float = 0.0
    speed: float = 0.0
    life: float = 0.0
    peak: float = 1.0
    reversing: bool = True
    is_sealed: bool = False
    pass_the_key: bool = False


def keys_at(keys: SpindleKeys, end: ShaftEnd, diameter: float, torque: float, peak: float) -> list[LoadedKey]:
    """An end's key at the rated torque with its safety, and at the peak with the weakest of key, hub and shaft."""
    size = end.keyway.on(diameter)
    weakest = min(keys.key_strength, end.hub_strength, keys.material.yield_strength)
    return [
        LoadedKey(key=size, diameter=diameter, torque=torque, strength=keys.key_strength, safety=keys.key_safety),
        LoadedKey(key=size, diameter=diameter, torque=peak * torque, strength=weakest, safety=1.0),
    ]


def hub_needed(keys: SpindleKeys, end: ShaftEnd, diameter: float, torque: float, peak: float) -> float:
    """The shortest hub that holds a standard key which is strong enough."""
    longest = max(each.standard_length for each in keys_at(keys, end, diameter, torque, peak))
    return round_up(longest + beside_a_key(diameter))


def key_safety(loaded: LoadedKey, length: float) -> float:
    """Of a key that is so long from end to end."""
    return loaded.safety * loaded.key.bearing_length(length) / (loaded.least_length - loaded.key.idle_length)


def check_at_peak(sheet: Sheet, name: str, safety: float) -> None:
    """Nothing may yield."""
    advice = "Use a thicker shaft or a longer hub, or limit the peak torque."
    sheet.check(f"safety of {name} at the peak torque", safety, least=1, advice=advice)
