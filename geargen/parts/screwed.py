"""A set of like screws that holds a flange on a base: their size, their length, their preload and their checks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import pi

import numpy as np

from geargen.geometry.numeric import round_up
from geargen.model.sheet import Sheet
from geargen.parts.standard.screws import drilled_depth, thread_length
from geargen.rating.bolts import PreloadedScrew, Springs, endurance_limit, tensile_strength
from geargen.standards import sources
from geargen.standards.materials import MaterialKeys
from geargen.standards.screws import SCREW_LENGTHS, ScrewSize, screw_sizes

# Oiled black screws, tightened with a torque wrench, on dry machined faces.
_FRICTION = 0.12
_SCATTER = 1.6
_SLIP_FRICTION = 0.15
# VDI 2230's least safeties against slip and against fatigue.
_SLIP_SAFETY = 1.2
_FATIGUE_SAFETY = 1.2
# The pressure that a face bears under a head, over its tensile strength: the least of VDI 2230's steels, irons and alloys.
_LIMITING_PRESSURE = 1.1
# A washer spreads the head's pressure over this many of its thicknesses, on the diameter (VDI 2230).
_SPREAD_IN_A_WASHER = 1.6
# So deep in diameters, times the screw's strength over the base's, the screw breaks before the thread strips.
_ENGAGEMENT = 0.75
# The thread is tapped so many pitches deeper than the screw reaches.
_SPARE_PITCHES = 2


@dataclass(frozen=True, kw_only=True)
class JointLoad:
    """On all the screws together, about their middle. `tilt` and `twist` are in N·m, and `twist` is about their axes."""

    pull: float = 0.0
    shear: float = 0.0
    tilt: float = 0.0
    twist: float = 0.0


@dataclass(frozen=True, kw_only=True)
class ScrewSet:
    """`centers` lie in the joint's face, z = 0. The flange is `grip` thick above it, and the base is tapped below it.

    A head either stands on a washer, or `is_sunk` in a counterbore of the flange, which is deeper than usual by
    `sunk_further`. `name` heads the holes and the checks.
    """

    name: str
    size: ScrewSize
    centers: Sequence[complex]
    grip: float
    flange: MaterialKeys
    base: MaterialKeys
    load: JointLoad = field(default_factory=JointLoad)
    grade: str = "8.8"
    is_sunk: bool = False
    sunk_further: float = 0.0

    @property
    def washer(self) -> float:
        """Its thickness, or 0."""
        return 0.0 if self.is_sunk else self.size.washer_thickness

    @property
    def seat(self) -> float:
        """The height of the flange's face under the washer or the head."""
        return self.grip - (self.size.counterbore_depth + self.sunk_further if self.is_sunk else 0.0)

    @property
    def head_height(self) -> float:
        """How far the screws reach above the joint's face."""
        return self.seat + self.washer + self.size.diameter

    @property
    def least_engagement(self) -> float:
        """At least one diameter, and more in a soft base."""
        return self.size.diameter * max(_ENGAGEMENT * tensile_strength(self.grade) / self.base.tensile_strength, 1.0)

    @cached_property
    def length(self) -> float:
        """The shortest standard one that engages enough, or else the longest."""
        lengths = [each for each in SCREW_LENGTHS if self.size.shortest <= each <= self.size.longest]
        least = self.seat + self.washer + self.least_engagement
        return float(next((length for length in lengths if length >= least - 1e-9), lengths[-1]))

    @property
    def engaged(self) -> float:
        """The length of thread in the base."""
        return round(self.length - self.seat - self.washer, 6)

    @property
    def thread_depth(self) -> float:
        """Of the tapped holes."""
        return round_up(max(self.engaged, self.size.diameter) + _SPARE_PITCHES * self.size.pitch, 0.5)

    @property
    def hole_depth(self) -> float:
        """To which they are drilled."""
        return drilled_depth(self.size, self.thread_depth)

    @property
    def designation(self) -> str:
        """As a parts list gives it."""
        return f"ISO 4762 {self.size.name}x{self.length:g} {self.grade}"

    @cached_property
    def worst_loads(self) -> tuple[float, float]:
        """The axial force and the cross force on the worst screw. The flange is stiff, and tilts the way that is worst."""
        load = self.load
        points = np.array(self.centers) - np.mean(self.centers)
        count = len(points)
        # A flange that tilts bears on its edge, which is at least a washer's radius from a single screw or a row.
        least_arm = self.size.washer_diameter / 2
        arms = (points[:, None] * np.exp(1j * np.linspace(0, pi, 12, endpoint=False))).real
        shares = np.maximum(np.abs(arms).max(axis=0), least_arm) / np.maximum(
            (arms**2).sum(axis=0), count * least_arm**2
        )
        axial = load.pull / count + 1000 * load.tilt * float(shares.max())
        cross = load.shear / count + 1000 * load.twist / float(np.maximum(np.abs(points), least_arm / 2).sum())
        return axial, cross

    @cached_property
    def screw(self) -> PreloadedScrew:
        """The worst loaded one."""
        size = self.size
        axial, cross = self.worst_loads
        springs = Springs.of(
            size,
            grip=max(self.seat, size.pitch) + self.washer,
            plain=self.length - thread_length(size, self.length),
            modulus=self.flange.elastic_modulus,
            outer=size.washer_diameter,
        )
        pressed = min(size.bearing_face + _SPREAD_IN_A_WASHER * self.washer, size.washer_diameter)
        pressed_area = pi / 4 * (pressed**2 - size.hole**2)
        return PreloadedScrew(
            size=size,
            grade=self.grade,
            bearing_face=(size.bearing_face, size.washer_bore if self.washer else size.hole),
            friction=_FRICTION,
            scatter=_SCATTER,
            load_factor=springs.load_factor,
            settling_loss=springs.settling_loss(2 if self.washer else 1, is_sheared=cross > 0),
            axial=axial,
            shear=_SLIP_SAFETY * cross,
            slip_friction=_SLIP_FRICTION,
            most_preload=_LIMITING_PRESSURE * self.flange.tensile_strength * pressed_area,
        )

    def size_screws(self, sheet: Sheet) -> None:
        """The preload and the torque, and the checks of VDI 2230."""
        screw = self.screw
        step = sheet.following(sources.VDI_2230).step
        statics = sheet.following(sources.STATICS)
        count = len(self.centers)
        load = self.load
        rule = "a size that suits the joint, in the shortest standard length that engages"
        sheet.following(sources.OWN_RULE).step("screw", self.designation, "", rule, count=count)
        rule = "on the worst of n screws under a stiff flange, from the pull F and the tilt M"
        statics.step("axial_force", screw.axial, "N", rule, F=load.pull, M=load.tilt, n=count)
        rule = "on the worst of n screws, from the shear F and the twist T"
        statics.step("cross_force", self.worst_loads[1], "N", rule, F=load.shear, T=load.twist, n=count)
        rule = "α_A (S_G F_Q / μ_T + (1 - Φ) F_A + F_Z)"
        factors = {"α_A": screw.scatter, "μ_T": screw.slip_friction, "Φ": screw.load_factor, "F_Z": screw.settling_loss}
        forces = {"F_Q": self.worst_loads[1], "F_A": screw.axial}
        needed = step("preload_needed", screw.preloads_needed[1], "N", rule, S_G=_SLIP_SAFETY, **forces, **factors)
        rule = "tightened to 90 % of the yield strength R_p, or to what the face under the head bears"
        step("preload", screw.preload, "N", rule, R_p=screw.yield_strength)
        outer, inner = screw.bearing_face
        inputs = {
            "F": screw.preload,
            "P": self.size.pitch,
            "d₂": self.size.pitch_diameter,
            "μ": screw.friction,
            "d_w": outer,
            "d_h": inner,
        }
        step("tightening_torque", screw.torque, "N·m", "F (0.16 P + 0.58 d₂ μ + μ (d_w + d_h) / 4) / 1000", **inputs)
        advice = "The joint would slip or open. It needs larger screws than it has room for: lower its load."
        sheet.check("preload", screw.preload, "N", least=needed, advice=advice)
        if screw.axial:
            most = endurance_limit(self.size.diameter) / _FATIGUE_SAFETY
            sheet.check("stress amplitude", screw.amplitude, "MPa", most=most, advice=advice)
        advice = "No standard screw of this size suits a flange of this thickness. Change the sizes around it."
        most = thread_length(self.size, self.length)
        sheet.check("thread engaged", self.engaged, "mm", least=self.least_engagement, most=most, advice=advice)

    @property
    def passes(self) -> bool:
        """Every check of `size_screws` does."""
        sheet = Sheet()
        self.size_screws(sheet)
        return sheet.ok


def smallest_screws(screws_of: Callable[[ScrewSize], ScrewSet], least: float = 3, most: float = 48) -> ScrewSet:
    """The first size between two diameters that passes; if none does, the largest, whose checks then say why."""
    sizes = [size for size in screw_sizes() if least <= size.diameter <= max(most, least)] or [screw_sizes()[-1]]
    return next((screws for screws in map(screws_of, sizes) if screws.passes), screws_of(sizes[-1]))
