"""A pair with spiral or Zerol teeth. Its blank is ISO 23509's, by method 0 for face milling."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import atan, cos, degrees, hypot, log, pi, radians, sin, sqrt, tan
from typing import Any

from geargen.geometry.numeric import root, round_down, round_up
from geargen.geometry.teeth.cutter_rounds import LEAST_CHOSEN_ROUND, round_for_clearance
from geargen.geometry.teeth.mesh import Mesh
from geargen.geometry.teeth.spiral_bevel import SpiralTooth, spiral_sine
from geargen.kinds.drives.bevel_pair.keys import NAMES, BevelPairKeys
from geargen.model.choices import Choice
from geargen.model.joints import Site, SpiralBevelMesh
from geargen.model.sheet import Sheet
from geargen.parts.gears.bevel import BevelKeys, virtual_mesh
from geargen.parts.gears.spiral_bevel import SpiralBevelGear
from geargen.reading.errors import within
from geargen.reading.spec import need
from geargen.standards import sources

# The radii of the usual face mills, in mm, from memory: diameters of 0.5 to 18 in, and the large metric ones.
_CUTTERS = 6.35, 13.97, 19.05, 25.4, 34.925, 44.45, 57.15, 63.5, 76.2, 95.25, 114.3, 133.35, 152.4, 177.8, 203.2, 228.6
_LARGE_CUTTERS = 250, 320, 400, 500
# A usual cutter is taken if its radius is within this factor of the mean cone distance.
_NEAR_ENOUGH = 1.3
# In degrees, at either end of the face.
_STEEPEST_SPIRAL = 60
# The usual crowning is the width over this, which leaves a pattern on nearly half of a 25 mm face.
_WIDTH_OVER_CROWNING = 800
# Crowning may change a flank's lengthwise curvature by at most this share.
_MOST_BEND = 0.5
# In mean modules: the usual and the smallest round on the cutter's tip, and the least flat between two rounds.
_USUAL_ROUND = 0.3
_SMALLEST_ROUND = 0.02
_LEAST_LAND = 0.04
# Of the round that just clears a rack's tips. The taper tilts the crown's tip against its flank.
_CLEAR_SHARE = 0.85


@dataclass(frozen=True)
class SpiralBevels:
    """All that differs from a pair with straight teeth."""

    keys: BevelPairKeys

    @property
    def spiral_angle(self) -> float:
        """At the middle of the face."""
        return radians(self.keys.spiral_angle or 0.0)

    @property
    def _mean_distance(self) -> float:
        return self.keys.cone_distance - self.keys.width / 2

    @property
    def _mean_module(self) -> float:
        return self.keys.module * self._mean_distance / self.keys.cone_distance * cos(self.spiral_angle)

    def _steepest_sine(self, cutter_radius: float) -> float:
        ends = self.keys.cone_distance, self.keys.cone_distance - self.keys.width
        return max(abs(spiral_sine(end, self._mean_distance, self.spiral_angle, cutter_radius)) for end in ends)

    @cached_property
    def cutter_radius(self) -> float:
        """The given one, or the usual cutter that is nearest to the mean cone distance."""
        distance = self._mean_distance
        nearest = min((*_CUTTERS, *_LARGE_CUTTERS), key=lambda radius: abs(log(radius / distance)))
        usual = nearest if abs(log(nearest / distance)) < log(_NEAR_ENOUGH) else float(f"{distance:.2g}")
        radius = self.keys.cutter_radius or usual
        most = sin(radians(_STEEPEST_SPIRAL))
        if self._steepest_sine(radius) > most:
            fault = f"bends the teeth past {_STEEPEST_SPIRAL}° at one end of the face."
            need(
                self._steepest_sine(usual) <= most,
                "spiral_angle",
                self.keys.spiral_angle,
                f"{fault} Use less, or less width.",
            )
            limit = root(lambda each: self._steepest_sine(each) - most, radius, usual)
            bound = f"at least {round_up(limit, 0.1):g}" if radius < usual else f"at most {round_down(limit, 0.1):g}"
            need(False, "cutter_radius", radius, f"{fault} Use {bound}; {usual:g} is usual. It is not the diameter.")
        return radius

    @cached_property
    def crowning(self) -> float:
        """Of the pinion, in mm."""
        keys = self.keys
        length = keys.width / cos(self.spiral_angle)
        most = _MOST_BEND / self.cutter_radius * length**2 / 8 * cos(radians(keys.pressure_angle))
        if keys.lead_crowning is None:
            return min(round_up(keys.width / _WIDTH_OVER_CROWNING, 1e-3), round_down(most, 1e-4))
        reason = f"is more than this cutter_radius can give. Use at most {round_down(1000 * most, 0.1):g}."
        need(keys.lead_crowning <= 1000 * most, "lead_crowning", keys.lead_crowning, reason)
        return keys.lead_crowning / 1000

    @cached_property
    def shift(self) -> float:
        """The pinion's. ISO 23509 gives the larger gear the share 0.21 + 0.29 / u² of the working depth."""
        keys = self.keys
        if keys.given_shift is not None:
            return keys.given_shift
        first, second = keys.pitch_angles
        with within("wheel" if second > first else "pinion"):
            keys.verify_member(int(second > first), 0.0)
        squared = keys.wheel.teeth * cos(first) / (keys.pinion.teeth * cos(second))
        shift = 2 * keys.addendum * (0.5 - 0.21 - 0.29 / max(squared, 1 / squared))
        return round(shift if squared > 1 else -shift, 4) + 0.0

    @property
    def _dedendum_angles(self) -> tuple[float, float]:
        """Of the pinion and of the wheel, by ISO 23509's annex C. Each is also the mate's addendum angle."""
        keys = self.keys
        depths = [self._mean_module * (keys.dedendum - shift) for shift in (self.shift, -self.shift)]
        first, second = (atan(depth / self._mean_distance) for depth in depths)
        taper = keys.depth_taper or "standard"
        if taper == "standard":
            return first, second
        narrowing = 1 - self._mean_distance * sin(self.spiral_angle) / self.cutter_radius
        slant = tan(radians(keys.pressure_angle)) * cos(self.spiral_angle)
        duplex = pi / 2 * keys.module / (keys.cone_distance * slant) * narrowing
        total = {"duplex": duplex, "modified": min(duplex, 1.3 * (first + second)), "uniform": 0.0}[taper]
        reason = 'makes the teeth deeper at the toe with so small a cutter_radius. Use "standard", or a larger cutter.'
        need(total >= 0, "depth_taper", taper, reason)
        of_wheel = (keys.addendum - self.shift) / (2 * keys.addendum)
        return total * of_wheel, total * (1 - of_wheel)

    def _tooth(self, member: int, own: BevelKeys) -> SpiralTooth:
        """Without its cutter's round."""
        keys = self.keys
        sign = -1 if member else 1
        shift = sign * self.shift
        keys.verify_member(member, shift)
        dedendum_angle = self._dedendum_angles[member]
        addendum_angle = self._dedendum_angles[1 - member]
        alpha = radians(keys.pressure_angle)
        thicker = 2 * (shift * tan(alpha) + sign * (keys.thickness_shift or 0.0))
        at_heel = sqrt(
            1 - spiral_sine(keys.cone_distance, self._mean_distance, self.spiral_angle, self.cutter_radius) ** 2
        )
        return SpiralTooth(
            module=keys.module,
            teeth=own.teeth,
            pitch_angle=keys.pitch_angles[member],
            pressure_angle=alpha,
            thickness=keys.module * (pi / 2 + thicker) - (own.thinning or 0.0) / at_heel,
            addendum=self._mean_module * (keys.addendum + shift) + keys.width / 2 * tan(addendum_angle),
            dedendum=self._mean_module * (keys.dedendum - shift) + keys.width / 2 * tan(dedendum_angle),
            cutter_round=0.0,
            width=keys.width,
            spiral_angle=self.spiral_angle,
            hand=sign * (-1 if keys.hand == "left" else 1),
            cutter_radius=self.cutter_radius,
            addendum_angle=addendum_angle,
            dedendum_angle=dedendum_angle,
            crowning=0.0 if member else self.crowning,
        )

    def _largest_round(self, tooth: SpiralTooth) -> float:
        """In mean modules."""
        most = min(tooth.largest_round(_LEAST_LAND * self._mean_module), 0.9 * tooth.dedendum_at(tooth.toe_scale))
        return round_down(most / self._mean_module, 0.001)

    def _with_round(self, tooth: SpiralTooth, wanted: float | None) -> SpiralTooth:
        """`wanted` is in mean modules."""
        keys = self.keys
        module = self._mean_module
        most = self._largest_round(tooth)
        need((wanted or 0.0) <= most, "root_radius", wanted, f"does not fit at the toe. Use at most {most:g}.")
        clear = _CLEAR_SHARE * round_for_clearance(keys.dedendum - keys.addendum, tooth.pressure_angle)
        usual = min(_USUAL_ROUND, most, max(round_down(clear, 0.001), LEAST_CHOSEN_ROUND))
        return replace(tooth, cutter_round=(wanted or usual) * module)

    @cached_property
    def gears(self) -> list[SpiralBevelGear]:
        """The pinion and the wheel."""
        keys = self.keys
        self.work_out()
        teeth = []
        for member, own in enumerate(keys.members):
            with within(NAMES[member]):
                tooth = self._tooth(member, own)
                reason = "leaves the cutter no tip at the toe. Use less width, dedendum, shift or pressure_angle."
                need(self._largest_round(tooth) >= _SMALLEST_ROUND, "teeth", own.teeth, reason)
            teeth.append(tooth)
        # The tighter gear comes first, so that the limit named for a shared root_radius suits both.
        for member in sorted((0, 1), key=lambda member: self._largest_round(teeth[member])):
            with keys.naming_round_of(member):
                teeth[member] = self._with_round(teeth[member], keys.members[member].root_radius)
        gears = []
        for member, (tooth, own) in enumerate(zip(teeth, keys.members, strict=True)):
            gears.append(SpiralBevelGear(tooth, keys.width, own, own.material or keys.material))
            with within(NAMES[member]):
                gears[-1].verify()
        return gears

    def work_out(self) -> tuple[Any, ...]:
        """What both gears share, so that a refusal of it names the pair's own key."""
        return self.cutter_radius, self.crowning, self._dedendum_angles

    def picked(self) -> list[Choice]:
        """The keys that were left out, and whose values follow from the others."""
        keys = self.keys
        cutter = Choice("cutter_radius", self.cutter_radius, "The usual cutter nearest to the mean cone distance.")
        crowning = Choice(
            "lead_crowning", round(1000 * self.crowning, 1), "It keeps the pattern off the toe and the heel."
        )
        shift = Choice("pinion.shift", self.shift, "ISO 23509's share of the depth, for this ratio.")
        given = keys.cutter_radius, keys.lead_crowning, keys.given_shift
        return [choice for choice, value in zip((cutter, crowning, shift), given, strict=True) if value is None]

    def _normal_play(self, scale: float) -> float:
        """The backlash in one section."""
        tooth = self.gears[0].tooth
        transverse = round(pi * tooth.module - sum(gear.tooth.thickness for gear in self.gears), 12)
        return float(transverse * tooth.normal_scale_at(scale)) * cos(tooth.pressure_angle)

    def write_mesh(self, sheet: Sheet) -> tuple[Mesh, float]:
        """Gives the virtual gears that stand for the pair, and its contact ratio."""
        tooth = self.gears[0].tooth
        step = sheet.following(sources.ISO_23509).step
        width = self.keys.width
        outer = {"R_e": tooth.cone_distance, "b": width}
        step("mean_cone_distance", tooth.mean_distance, "mm", "R_e - b / 2", **outer)
        step("inner_cone_distance", tooth.cone_distance - width, "mm", "R_e - b", **outer)
        mean = {"R_m": tooth.mean_distance, "β": degrees(self.spiral_angle)}
        rule = "m (R_m / R_e) cos β"
        step("mean_normal_module", tooth.mean_module, "mm", rule, m=tooth.module, R_e=tooth.cone_distance, **mean)
        rule = "asin((2 R_m r sin β - R_m² + R²) / (2 R r))"
        for end, scale in (("outer", 1.0), ("inner", tooth.toe_scale)):
            inputs = {"r": self.cutter_radius, "R": scale * tooth.cone_distance, **mean}
            step(f"{end}_spiral_angle", degrees(tooth.spiral_angle_at(scale)), "°", rule, **inputs)
        step(
            "backlash",
            self._normal_play(1.0),
            "mm",
            "normal, at the heel: both thinnings times the pressure angle's cosine",
        )
        mesh = virtual_mesh(self.gears, tooth.mean_scale)
        step(
            "contact_ratio",
            mesh.contact_ratio,
            "",
            "transverse, of the virtual helical gears at the middle of the face",
        )
        inputs = {"b": width, "β": degrees(self.spiral_angle), "m_n": tooth.mean_module}
        step("overlap_ratio", mesh.overlap_ratio, "", "b sin β / (π m_n)", **inputs)
        inputs = {"ε_α": mesh.contact_ratio, "ε_β": mesh.overlap_ratio}
        rule = "√(ε_α² + ε_β²), for an elliptical pattern"
        total = step("modified_contact_ratio", hypot(*inputs.values()), "", rule, **inputs)
        sheet.remark(
            "The flanks are generated from a crown gear, for five-axis milling, printing or moulding. They are not those "
            "of a particular machine's settings, so make both gears from these files."
        )
        return mesh, total

    @property
    def checked_meshes(self) -> list[Mesh]:
        """The virtual gears on which clearance and interference are checked: those of the heel and of the toe."""
        return [virtual_mesh(self.gears, scale) for scale in (1.0, self.gears[0].scale)]

    def joint(self, pinion: Site, wheel: Site, name: str) -> SpiralBevelMesh:
        tooth = self.gears[1].tooth
        transverse = pi * tooth.module - sum(gear.tooth.thickness for gear in self.gears)
        return SpiralBevelMesh(
            pinion,
            wheel,
            name=name,
            module=tooth.mean_module,
            backlash=self._normal_play(tooth.mean_scale),
            shaft_angle=self.keys.shaft_angle,
            play=round(degrees(2 * transverse / (tooth.module * tooth.teeth)), 12),
            crowning=self.crowning,
        )
