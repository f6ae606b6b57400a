"""The taper at the mouth of a die or on the end of a core rod. It leads the upper punch in, and lets the compact out."""

from dataclasses import replace
from math import atan, degrees, inf, radians, tan

from geargen.geometry.flare import Entry, largest_flare
from geargen.geometry.numeric import round_down
from geargen.geometry.outline import polygon
from geargen.model.features.plain import Recess
from geargen.model.features.turned import LEAD_IN
from geargen.parts.tooling.contours import Contour, Toothed
from geargen.parts.tooling.keys import Tooling
from geargen.reading.spec import need

_USUAL_ANGLE = 0.5
# In mm: the longest that is chosen, and the shortest and the faintest that can be made.
_LONGEST = 3.0
_SHORTEST = 0.2
_FAINTEST = 0.002
# In modules. Powder would creep into a wider gap beside the punch.
_WIDEST = 0.04


def _largest_on(teeth: Toothed, twist: float) -> float:
    tooth = teeth.tooth
    outward = 1 if tooth.sign > 0 else -1
    return min(largest_flare(tooth.outline, twist, outward), tooth.cutter_round, _WIDEST * tooth.module)


def entry_for(contour: Contour, travel: float, keys: Tooling) -> Entry | None:
    """It ends above the pressed compact, which lies `travel` under the die's top. None if there is no room for one."""
    usual = min(_LONGEST, round_down(travel / 2, 0.1))
    length = usual if keys.entry_length is None else keys.entry_length
    if keys.entry_length:
        longest = round_down(0.9 * travel, 0.1)
        way_out = f"Use {_SHORTEST:g} to {longest:g}, or 0." if longest >= _SHORTEST else "Use 0."
        reason = f"must end above the compact, which lies {travel:.2f} under the die's top. {way_out}"
        need(_SHORTEST <= length <= longest, "tooling.entry_length", length, reason)
    if length < _SHORTEST:
        return None
    # A ring's teeth are those of a pinion cutter, which is described in the transverse plane.
    twist = contour.twist if isinstance(contour, Toothed) and contour.tooth.sign > 0 else 0.0
    most = _largest_on(contour, twist) if isinstance(contour, Toothed) else inf
    flare = length * tan(radians(keys.entry_angle or _USUAL_ANGLE))
    steepest = round_down(degrees(atan(most / length)), 0.01)
    reason = f"would wipe out the fillets of the teeth. Use at most {steepest:g}, or a shorter entry_length."
    need(not keys.entry_angle or flare <= most, "tooling.entry_angle", keys.entry_angle, reason)
    return Entry(length, min(flare, most), twist) if min(flare, most) >= _FAINTEST else None


def tapered(contour: Contour, entry: Entry | None) -> Contour:
    """Teeth carry their taper themselves."""
    return replace(contour, entry=entry) if isinstance(contour, Toothed) else contour


def round_entry(diameter: float, top: float, entry: Entry) -> Recess:
    """The same taper, at the `top` of a round hole."""
    start = complex(diameter / 2, top - entry.length)
    beyond = start + complex(entry.flare, entry.length) * (1 + LEAD_IN / entry.length)
    return Recess(name="entry taper", section=polygon([1j * start.imag, start, beyond, 1j * beyond.imag]))
