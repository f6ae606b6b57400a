"""ISO 2904 trapezoidal threads, and the torque to turn them."""

import re
from dataclasses import dataclass
from math import atan, cos, pi, radians, tan

from geargen.errors import DesignError, quoted
from geargen.profiles.thread import Ridge
from geargen.standards.tables import crest_clearance

FLANK_ANGLE = radians(15)
_SIZE = r"(\d{1,5}(?:[.,]\d{1,6})?)"
_NAME = re.compile(rf"tr{_SIZE}[x*]{_SIZE}(?:\(p{_SIZE}\)|p{_SIZE})?-?(lh|rh)?(?:-?[789]([ceh]))?-?(lh|rh)?", re.ASCII)


@dataclass(frozen=True)
class Thread:
    """`hand` and `position` (the tolerance letter) are empty unless the name gave them."""

    diameter: float
    lead: float
    pitch: float
    hand: str = ""
    position: str = ""

    @classmethod
    def named(cls, name: str) -> "Thread":
        found = _NAME.fullmatch("".join(name.casefold().split()))
        shown = f"= {quoted(name)}"
        if not found:
            raise DesignError("thread", f'{shown} is no trapezoidal thread. Write it like "Tr40x7" or "Tr40x14(P7)".')
        diameter, lead, pitch = (
            float(s.replace(",", ".")) for s in (found[1], found[2], found[3] or found[4] or found[2])
        )
        if not (0.2 <= pitch <= 100 and diameter <= 2000):
            raise DesignError("thread", f"{shown} is past the limits: pitch 0.2 to 100, diameter up to 2000.")
        if abs(lead / pitch - round(lead / pitch)) > 1e-6 or not 1 <= round(lead / pitch) <= 20:
            raise DesignError("thread", f"{shown} needs a lead of 1 to 20 whole pitches.")
        hand = {"lh": "left", "rh": "right"}.get(found[5] or found[7], "")
        thread = cls(diameter, round(lead / pitch) * pitch, pitch, hand, found[6] or "")
        if thread.root_diameter < diameter / 4:
            raise DesignError("thread", f"{shown} leaves almost no core. Use a finer pitch or a larger diameter.")
        return thread

    def __str__(self) -> str:
        return f"Tr{self.diameter:g}x{self.lead:g}" + (f"(P{self.pitch:g})" if self.starts > 1 else "")

    @property
    def starts(self) -> int:
        return round(self.lead / self.pitch)

    @property
    def pitch_diameter(self) -> float:
        return self.diameter - self.pitch / 2

    @property
    def root_diameter(self) -> float:
        """Of the screw."""
        return self.nut_minor_diameter - 2 * crest_clearance(self.pitch)

    @property
    def nut_minor_diameter(self) -> float:
        return self.diameter - self.pitch

    @property
    def nut_major_diameter(self) -> float:
        return self.diameter + 2 * crest_clearance(self.pitch)

    @property
    def lead_angle(self) -> float:
        return atan(self.lead / (pi * self.pitch_diameter))

    def ridge(self, hand: str, *, nut: bool, allowance: float = 0.0) -> Ridge:
        inner, outer = (
            (self.nut_minor_diameter, self.nut_major_diameter) if nut else (self.root_diameter, self.diameter)
        )
        return Ridge(
            inner_radius=inner / 2,
            outer_radius=outer / 2,
            half_width=self.pitch / 4 - (outer - self.pitch_diameter + allowance) / 2 * tan(FLANK_ANGLE),
            flank_angle=FLANK_ANGLE,
            pitch=self.pitch,
            lead=self.lead if hand == "right" else -self.lead,
        )

    def friction_angle(self, friction: float) -> float:
        return atan(friction / cos(FLANK_ANGLE))

    def torque(self, force: float, friction: float) -> float:
        """To drive against an axial force, in N·m."""
        return force * self.pitch_diameter / 2000 * tan(self.lead_angle + self.friction_angle(friction))
