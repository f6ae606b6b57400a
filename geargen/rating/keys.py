"""The strength of a parallel key. Only the straight part of its flanks carries load."""

from dataclasses import dataclass

from geargen.model.sheet import Sheet
from geargen.standards import sources
from geargen.standards.parallel_keys import STANDARD_NAMES, ParallelKey

# Every standard key stands at least this share of its height in both the shaft and the hub.
_LEAST_USUAL_ENGAGEMENT = 0.35


@dataclass(frozen=True, kw_only=True)
class LoadedKey:
    """A key on a shaft of `diameter`. `torque` is in N·m, and `strength` is the key's yield strength."""

    key: ParallelKey
    diameter: float
    torque: float
    strength: float
    safety: float

    @property
    def _area_needed(self) -> float:
        """The area, in mm², on which the key's force times the safety gives the yield strength."""
        return 2000 * self.torque / self.diameter * self.safety / self.strength

    @property
    def pressed_height(self) -> float:
        """Half of the key's height; or, where its seats share that height unevenly, the lesser part."""
        key = self.key
        lesser = min(key.shaft_depth, key.height - key.shaft_depth)
        if lesser >= _LEAST_USUAL_ENGAGEMENT * key.height:
            return key.height / 2
        return max(lesser, 1e-6)

    @property
    def shear_length(self) -> float:
        """The bearing length needed in shear, at half the yield strength."""
        return 2 * self._area_needed / self.key.width

    @property
    def crushing_length(self) -> float:
        """The bearing length needed against crushing."""
        return self._area_needed / self.pressed_height

    @property
    def least_length(self) -> float:
        """From end to end."""
        return max(self.shear_length, self.crushing_length) + self.key.idle_length

    @property
    def standard_length(self) -> float:
        """The shortest of the standard's lengths that is strong enough."""
        return self.key.next_length(self.least_length)

    def length_within(self, room: float) -> float:
        """The standard length, shortened where it does not fit in `room`. `check` tells whether that still holds."""
        return min(self.standard_length, self.key.longest_within(room))

    def check(self, sheet: Sheet, length: float, advice: str) -> None:
        """Write the sizing, and hold the key that is modelled, `length` from end to end, to it."""
        key = self.key
        given = {"T": self.torque, "d": self.diameter, "S_y": self.strength, "n": self.safety}
        standard = sheet.following(STANDARD_NAMES[key.standard])
        sheet = sheet.following(sources.STRENGTH)
        rule = "the table's section for the shaft's diameter d, unless given"
        standard.step("size", key.size, "mm", rule, d=self.diameter)
        standard.step("form", key.form, "", "round ends" if key.idle_length else "square ends")
        sheet.following(sources.STATICS).step("torque", self.torque, "N·m", "what the shaft passes on at this key")
        rule = "4000 T n / (d b S_y), in shear at half the yield strength"
        sheet.step("shear_length", self.shear_length, "mm", rule, b=key.width, **given)
        rule = "2000 T n / (d h S_y), with h the height pressed"
        sheet.step("crushing_length", self.crushing_length, "mm", rule, h=self.pressed_height, **given)
        rule = "the longer of the two and the round ends, up to a standard length"
        inputs = {"shear": self.shear_length, "crushing": self.crushing_length, "ends": key.idle_length}
        standard.step("length", self.standard_length, "mm", rule, **inputs)
        sheet.following(sources.MODEL).step("seat_length", length, "mm", "as modelled")
        bearing_length = key.bearing_length(length)
        rule = "L - e, with e the length of its round ends"
        sheet.following(sources.GEOMETRY).step(
            "bearing_length", bearing_length, "mm", rule, L=length, e=key.idle_length
        )
        if not self.torque:
            return
        share = bearing_length / max(self.shear_length, self.crushing_length)
        inputs = {
            "n": self.safety,
            "l": bearing_length,
            "l_shear": self.shear_length,
            "l_crushing": self.crushing_length,
        }
        sheet.step("safety", self.safety * share, "", "n l / max(l_shear, l_crushing)", **inputs)
        sheet.check("length", length, "mm", least=self.least_length, advice=advice)
        if length > key.longest:
            advice = "The standard has no key so long in this size, and its far end carries little. Thicken the shaft."
            sheet.check("length within the standard's range", length, "mm", most=key.longest, warn=True, advice=advice)
