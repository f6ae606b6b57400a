"""The round on a cutter's tip, where the user gives none. Sizes are in modules.

The usual round suits the usual rack: 20° and a clearance of 0.25. With a smaller angle or clearance its fillet may
reach up to where a mate's tips pass. Only then is a smaller round chosen.
"""

from math import sin

from geargen.geometry.numeric import round_down

USUAL_ROUND = 0.38
# How deep a tip may graze a fillet: no more than the teeth's own tolerance.
MOST_INTRUSION = 1e-4
# The same on the virtual spur gears that stand, only nearly, for bevel and crossed gears.
MOST_VIRTUAL_INTRUSION = 1e-3

# A mate on closed-up centres reaches deeper than a rack does, and may need less than the round that clears a rack.
_SHARES = 1.0, 0.75, 0.5, 0.25
ROUND_STEPS = len(_SHARES)
# A sharper root is a notch. That is for the designer to choose, or to avoid with more clearance.
LEAST_CHOSEN_ROUND = 0.1


def round_for_clearance(clearance: float, pressure_angle: float) -> float:
    """The largest round that stays inside the clearance, and so leaves a fillet that even a rack's tips miss."""
    return round_down(clearance / (1 - sin(pressure_angle)), 0.001)


def smaller_rounds(present: float, clearance: float, pressure_angle: float) -> list[float]:
    """The rounds to try in place of `present`, largest first; none if the clearance is too small for any."""
    largest = min(round_for_clearance(clearance, pressure_angle), present)
    if largest < LEAST_CHOSEN_ROUND:
        return []
    return [max(round_down(share * largest, 0.001), LEAST_CHOSEN_ROUND) for share in _SHARES]


def round_remark(gear: str, size: float) -> str:
    """The note that tells the user of a smaller round."""
    return f"The cutter of {gear} gets a tip round of {size:g} modules, to clear its mate's tips."
