"""Timing-belt teeth and pulley grooves, all of circular arcs."""

from cmath import phase, rect
from dataclasses import dataclass
from functools import cached_property
from math import acos, asin, cos, pi, sqrt, tau

import numpy as np

from geargen.geometry.numeric import wrapped
from geargen.geometry.outline import Arc, Line, Outline, Segment, ends
from geargen.geometry.plain_data import PlainData


@dataclass(frozen=True, kw_only=True)
class BeltForm:
    """A row of the belts' table. `offset` is from the pitch line to the land between the teeth."""

    name: str
    pitch: float
    offset: float
    tooth_height: float
    bottom_radius: float
    flank_radius: float
    tip_radius: float
    flank_offset: float

    def pitch_radius(self, teeth: int) -> float:
        """Of a pulley with that many teeth."""
        return self.pitch * teeth / tau

    def half_groove(self, outside: float, clearance: float) -> list[Arc]:
        """From the bottom of a groove on +X, counter-clockwise, to the circle of radius `outside`."""
        bottom = self.bottom_radius + clearance
        flank = self.flank_radius + clearance
        tip = self.tip_radius
        low = complex(outside - self.tooth_height + self.bottom_radius, 0)
        side = low + complex(sqrt((flank - bottom) ** 2 - self.flank_offset**2), -self.flank_offset)
        spread = acos(((outside - tip) ** 2 + abs(side) ** 2 - (flank + tip) ** 2) / (2 * (outside - tip) * abs(side)))
        crest = rect(outside - tip, phase(side) + spread)
        leaving = phase(crest - side)
        joint = phase(low - side) if self.flank_offset else pi
        arcs = [
            Arc(bottom, pi, joint, low),
            Arc(flank, joint, leaving, side),
            Arc(tip, leaving - pi, phase(crest), crest),
        ]
        return [arc for arc in arcs if arc.start != arc.end]

    def pulley(self, teeth: int, clearance: float) -> Outline:
        """With a tooth centred on +X."""
        outside = self.pitch_radius(teeth) - self.offset
        half = pi / teeth
        rising = self.half_groove(outside, clearance)
        groove = [
            *(arc.mirrored() for arc in reversed(rising[1:])),
            Arc(rising[0].radius, tau - rising[0].end, rising[0].end, rising[0].center),
            *rising[1:],
        ]
        land = half - rising[-1].end
        turned = [Arc(arc.radius, arc.start + half, arc.end + half, arc.center * rect(1, half)) for arc in groove]
        return Outline([Arc(outside, -land, land), *turned], teeth)


def _through(a: complex, b: complex, c: complex) -> Segment:
    bend = phase((c - b) / (b - a))
    if abs(bend) < 1e-5:
        return Line(a, c)
    center = (a + c) / 2 + 1j * (c - a) / 2 / np.tan(bend)
    return Arc(abs(a - center), phase(a - center), phase(a - center) + 2 * bend, complex(center))


@dataclass(frozen=True)
class BeltPath(PlainData):
    """The pitch line about two pulleys: the first on the origin, the second on +X."""

    first: float
    second: float
    distance: float

    @property
    def slant(self) -> float:
        """The angle of the straight spans against the line of centres."""
        return asin((self.second - self.first) / self.distance)

    @cached_property
    def joints(self) -> list[float]:
        """Counter-clockwise from the point furthest along -X: where the lower span starts and ends, and half way."""
        start = self.first * (pi / 2 - self.slant)
        end = start + self.distance * cos(self.slant)
        return [start, end, end + self.second * (pi / 2 + self.slant)]

    @property
    def length(self) -> float:
        """Of the whole pitch line."""
        return 2 * self.joints[2]

    def at(self, along: float, outward: float) -> complex:
        from_start = wrapped(along, self.length)
        start, end, half = self.joints
        if abs(from_start) <= start:
            point = -rect(self.first + outward, abs(from_start) / self.first)
        elif abs(from_start) <= end:
            point = rect(1, -self.slant) * complex(abs(from_start) - start, -self.first - outward)
        else:
            point = self.distance + rect(self.second + outward, (abs(from_start) - half) / self.second)
        return point if from_start >= 0 else point.conjugate()

    def back(self, outward: float) -> Outline:
        """The belt's smooth side, `outward` of the pitch line."""
        a = self.first + outward
        b = self.second + outward
        slant = self.slant
        arcs = Arc(a, pi / 2 + slant, 1.5 * pi - slant), Arc(b, -pi / 2 - slant, pi / 2 + slant, complex(self.distance))
        return Outline(
            [arcs[0], Line(ends(arcs[0])[1], ends(arcs[1])[0]), arcs[1], Line(ends(arcs[1])[1], ends(arcs[0])[0])]
        )

    def teeth(self, form: BeltForm) -> Outline:
        """The belt's inside, with a tooth on -X. Each arc of the straight belt is bent through three of its points."""
        flat = 1e5
        half = [complex(p) - flat for arc in form.half_groove(flat, 0.0) for p in arc.at(np.array([0, 0.5]))]
        half.append(complex(0, ends(form.half_groove(flat, 0.0)[-1])[1].imag))
        tooth = [*(p.conjugate() for p in half[:1:-1]), half[0], *half[2:], complex(0, form.pitch / 2)]
        count = round(self.length / form.pitch)
        points = [self.at(k * form.pitch + p.imag, p.real - form.offset) for k in range(count) for p in tooth]
        return Outline(
            [_through(points[k], points[k + 1], points[(k + 2) % len(points)]) for k in range(0, len(points), 2)]
        )

    def section_area(self, form: BeltForm, back: float) -> float:
        """Of the whole belt, seen along the pulleys' axes. Its back lies `back` outside the pitch line."""
        return self.back(back).area - self.teeth(form).area
