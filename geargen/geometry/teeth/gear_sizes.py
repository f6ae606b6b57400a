"""The sizes by which a shop checks tooth thickness: span, pins and chord."""

from math import ceil, cos, nan, pi, sin, tan

from geargen.geometry.numeric import arc_involute, root
from geargen.geometry.teeth.tooth import Tooth


def _added(tooth: Tooth, roll: float) -> float:
    """What flank changes add to the base thickness at a roll length."""
    if not tooth.is_modified:
        return 0.0
    low, high = sorted(tooth.active_rolls)
    return tooth.sign * float(sum(change.at(min(max(roll, low), high)) for change in tooth.changes))


def _bare_span(tooth: Tooth, spanned: int) -> float:
    return (spanned - 1) * tooth.base_pitch + 2 * tooth.base_radius * tooth.base_half_angle


def span_roll(tooth: Tooth, spanned: int) -> float:
    """The roll length at which the anvils touch."""
    return _bare_span(tooth, spanned) * cos(tooth.base_helix_angle) ** 2 / 2


def span(tooth: Tooth, spanned: int) -> float:
    """Normal distance over `spanned` teeth (spaces, in a ring) along a base tangent."""
    return (_bare_span(tooth, spanned) + _added(tooth, span_roll(tooth, spanned))) * cos(tooth.base_helix_angle)


def on_flank(tooth: Tooth, roll: float) -> bool:
    """That roll length lies on the involute."""
    return min(tooth.active_rolls) < roll < max(tooth.active_rolls)


def _middle_roll(tooth: Tooth) -> float:
    """Where tooth and space of the generating rack are equally wide, if that is well inside the involute."""
    shift = (tooth.thickness - pi * tooth.module / 2) / 2 / tan(tooth.pressure_angle)
    low, high = sorted(tooth.active_rolls)
    return min(max(tooth.roll_at(2 * (tooth.radius + shift)), 0.8 * low + 0.2 * high), 0.2 * low + 0.8 * high)


def most_span_teeth(tooth: Tooth) -> int:
    """More would go round the gear."""
    return max(tooth.teeth - 1, 1)


def best_span_teeth(tooth: Tooth) -> int:
    """The count that touches nearest mid-flank; of two equally near, the smaller."""
    per_tooth = span_roll(tooth, 2) - span_roll(tooth, 1)
    ideal = 1 + (_middle_roll(tooth) - span_roll(tooth, 1)) / per_tooth
    most = most_span_teeth(tooth)
    nearest = min(max(ceil(ideal - 0.5 - 1e-6), 1), most)
    counts = (k for k in (nearest, nearest - 1, nearest + 1) if 1 <= k <= most)
    return next((k for k in counts if on_flank(tooth, span_roll(tooth, k))), nearest)


def _side(tooth: Tooth) -> int:
    return -1 if tooth.is_hole else 1


def _pin_angle(tooth: Tooth, pin: float, added: float = 0.0) -> float:
    """The pressure angle at the centre of a pin (on helical teeth, a ball) that lies in a space."""
    half_pin = pin / (2 * tooth.base_radius * cos(tooth.base_helix_angle))
    half_tooth = tooth.base_half_angle + added / (2 * tooth.base_radius)
    return arc_involute(half_tooth - half_pin if tooth.is_hole else half_tooth + half_pin - pi / tooth.teeth)


def pin_roll(tooth: Tooth, pin: float) -> float:
    """The roll length at which the pin touches; not positive if it cannot."""
    angle = _pin_angle(tooth, pin)
    return tooth.base_radius * tan(angle) - _side(tooth) * pin / 2 * cos(tooth.base_helix_angle) if angle else 0.0


def pin_circle(tooth: Tooth, pin: float) -> float:
    """The diameter through the centres of the pins."""
    return 2 * tooth.base_radius / cos(_pin_angle(tooth, pin, _added(tooth, pin_roll(tooth, pin))))


def over_pins(tooth: Tooth, pin: float) -> float:
    """Over two pins, or between them in a ring. With odd teeth they do not lie opposite; one tooth has room for one."""
    if tooth.teeth == 1:
        return nan
    return pin_circle(tooth, pin) * cos(pi / tooth.teeth / 2 * (tooth.teeth % 2)) + _side(tooth) * pin


def best_pin(tooth: Tooth) -> float:
    """A diameter, to three figures, that touches near mid-flank and stands clear of the root."""
    m, low, high = tooth.module, *sorted(tooth.active_rolls)
    pin = root(lambda d: pin_roll(tooth, d) - _middle_roll(tooth), 0.2 * m, 4 * m)
    if tooth.is_hole:
        # A pin that fills the space's mouth may still bottom; a larger one rides higher.
        pin = next((d for d in (pin * (1 + step / 50) for step in range(12)) if pin_seats(tooth, d * 0.995)), pin)
    elif over_pins(tooth, pin) < tooth.tip_diameter + 0.1 * m:
        proud = root(lambda d: over_pins(tooth, d) - tooth.tip_diameter - 0.1 * m, pin, 4 * m)
        pin = proud if pin_roll(tooth, proud) < 0.1 * low + 0.9 * high else pin
    return float(f"{pin:.3g}")


def pin_seats(tooth: Tooth, pin: float) -> bool:
    """A pin of that diameter touches both involutes, and stands clear of the root."""
    floor = tooth.tip_diameter if tooth.is_cavity else tooth.root_diameter
    clear_of_root = _side(tooth) * (pin_circle(tooth, pin) - floor) > pin
    return tooth.teeth > 1 and clear_of_root and on_flank(tooth, pin_roll(tooth, pin))


def chord(tooth: Tooth) -> tuple[float, float]:
    """Normal chordal thickness on the reference circle, and its height below the tip, on the virtual spur gear."""
    radius = tooth.radius / cos(tooth.helix_angle) ** 2
    half_angle = (tooth.thickness if tooth.sign > 0 else pi * tooth.module - tooth.thickness) / (2 * radius)
    height = tooth.sign * (tooth.tip_diameter / 2 - tooth.radius + radius * (1 - cos(half_angle)))
    return 2 * radius * sin(half_angle), height


def tip_thickness(tooth: Tooth) -> float:
    """Normal, before any topping round."""
    roll = tooth.roll_at(tooth.tip_diameter)
    half_angle = tooth.half_angle(roll) + _added(tooth, roll) / (2 * tooth.base_radius)
    width = tooth.tip_diameter * (half_angle if tooth.sign > 0 else pi / tooth.teeth - half_angle)
    return float(width / (1 + (tooth.twist * tooth.tip_diameter / 2) ** 2) ** 0.5)
