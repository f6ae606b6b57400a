"""A mounted gear of unknown origin: the design that it shows, and its deviations."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from math import cos, degrees, radians, tan, tau
from typing import Any

import numpy as np

from geargen.geometry.numeric import Array
from geargen.geometry.teeth.deviations import evaluated
from geargen.geometry.teeth.identify import MeasuredTeeth, Reading, reading, readings
from geargen.metrology.section import Loop, around_axis, bore_sizes
from geargen.metrology.setup import Mounted
from geargen.metrology.teeth import Teeth, twist_between
from geargen.metrology.traces import Trace, best_base_radius, flank_angles, profile_trace, working_zone
from geargen.model.sheet import Series, Sheet
from geargen.parts.gears.gear import CutGear
from geargen.reading.errors import DesignError
from geargen.standards.flank_tolerances import accuracy_class, flank_tolerances
from geargen.verify.features.cut_form import cutter_excess

_SIDES = "right", "left"
# A helix this near (mm over the face) a round angle is taken to be that angle, in error.
_HELIX_ERROR = 0.025


@dataclass(frozen=True)
class Inspection:
    """What can be said of a gear whose design is not known."""

    mounted: Mounted

    @cached_property
    def herringbone(self) -> bool:
        """Its teeth lean one way near one face, and the other way near the other."""
        low, high = self.mounted.face
        first, second = (self.mounted.teeth(low + share * (high - low)).lean for share in (0.1171, 0.8771))
        return first * second < 0 and abs(first - second) * (high - low) > 1e-3

    @cached_property
    def cuts(self) -> list[tuple[float, Teeth]]:
        """Across the face, or a herringbone's lower half. Sections through a chamfer or groove are left out."""
        low, high = self.mounted.face
        heights = low + np.linspace(0.0513, 0.9493, 9) * (high - low) / (1 + self.herringbone)
        cuts = [(float(z), self.mounted.teeth(z)) for z in heights]
        depths = [teeth.outer_diameter - teeth.inner_diameter for _, teeth in cuts]
        whole = [
            cut
            for cut, depth in zip(cuts, depths, strict=True)
            if depth > 0.7 * max(depths) and cut[1].count == cuts[4][1].count
        ]
        loop = cuts[4][1].loop
        root = loop.radii > loop.radii.max() - 1e-6 if loop.is_hole else loop.radii < loop.radii.min() + 1e-6
        circles = [(teeth.inner_diameter, teeth.outer_diameter) for _, teeth in whole[1:-1]]
        if (
            not circles
            or np.abs(loop.normals[root, 2]).min() > 0.1
            or np.ptp(circles, axis=0).sum() > 0.25 * max(depths)
        ):
            raise DesignError(
                "",
                "is not a spur or helical gear: its section changes across the face, as a bevel's or worm wheel's does.",
            )
        return whole

    @property
    def teeth(self) -> Teeth:
        """The section at mid-face."""
        return self.cuts[len(self.cuts) // 2][1]

    @property
    def width(self) -> float:
        """Of its teeth."""
        return self.mounted.face[1] - self.mounted.face[0]

    @property
    def probed(self) -> list[int]:
        """The numbers of four teeth around the gear, as a tester would choose them."""
        return sorted({self.teeth.count * k // 4 for k in range(4)})

    @cached_property
    def zone(self) -> tuple[float, float]:
        """The radii between which the flanks are meant to be involutes."""
        return working_zone(self.teeth)

    @cached_property
    def seen(self) -> MeasuredTeeth:
        """What the solid fixes, before any module is assumed."""
        teeth = self.teeth
        flanks = [flank for k in self.probed for flank in self.teeth.flanks[k]]
        base = best_base_radius(flanks, self.zone)
        radius = sum(self.zone) / 2
        rolls, trace = profile_trace(flanks[0], base, self.zone)
        return MeasuredTeeth(
            teeth=teeth.count,
            internal=self.mounted.internal,
            base_radius=base,
            twist=twist_between(self.cuts[0][1], self.cuts[-1][1], self.cuts[-1][0] - self.cuts[0][0]),
            inner_radius=teeth.inner_diameter / 2,
            outer_radius=teeth.outer_diameter / 2,
            radius=radius,
            half_angle=float(np.diff(teeth.angles(radius)).mean() / 2),
            form_share=float(np.ptp(trace) / np.ptp(rolls)),
        )

    def identify(self, sheet: Sheet) -> Reading:
        """The likeliest module and pressure angle. The next likeliest goes into a note."""
        best, *others = readings(self.seen)
        rounded = round(2 * best.helix_angle) / 2
        near = abs(tan(radians(rounded)) - tan(radians(best.helix_angle))) * self.width < _HELIX_ERROR
        helix = rounded if near else round(best.helix_angle, 4)
        if abs(helix - best.helix_angle) > 1e-3:
            sheet.remark(
                f"The helix measures {abs(best.helix_angle):.4f}°. It is read as {abs(helix):g}° with a slope deviation."
            )
        rival = next(other for other in others if abs(other.module / best.module - 1) > 0.005)
        how = "the likeliest standard pair" if best.is_standard else "the likeliest pair, though not a standard one"
        sheet.remark(
            f"A solid fixes only the base pitch, so several readings fit. Module {best.module:.5g} at {best.pressure_angle:g}° is {how}. "
            f"The next is module {rival.module:.5g} at {rival.pressure_angle:g}°."
        )
        return reading(self.seen, best.module, best.pressure_angle, helix, pitch=best.diametral_pitch)

    def _body_keys(self) -> dict[str, Any]:
        z = self.cuts[len(self.cuts) // 2][0]
        internal = self.mounted.internal
        if not (loop := around_axis(self.mounted.body, z, hole=not internal)):
            return {}
        if internal:
            return {"outer_diameter": round(2 * float(loop.radii.min()), 4)}
        bore = 2 * float(np.median(loop.radii))
        slot = loop.points[loop.radii > bore / 2 + 0.05 * (loop.radii.max() - bore / 2) + 1e-3]
        keys: dict[str, Any] = {"bore": round(bore, 4)}
        if len(slot) and (toward := slot[np.abs(slot) > loop.radii.max() - 1e-4].mean()):
            sizes = bore_sizes(Loop(loop.points * abs(toward) / toward, loop.normals, True))
            keys["keyway"] = sizes["keyway_width"] > 0.5 and {
                "width": round(sizes["keyway_width"], 3),
                "hub_depth": round(sizes["across"] - bore, 3),
            }
        return keys

    def design_keys(self, found: Reading, sheet: Sheet) -> dict[str, Any]:
        """Those of a gear that rebuilds it."""
        seen = self.seen
        m = found.module
        slope = tan(radians(found.pressure_angle))
        sign = -1 if seen.internal else 1
        radius = m * seen.teeth / cos(radians(found.helix_angle)) / 2
        tip = seen.inner_radius if seen.internal else seen.outer_radius
        root = seen.outer_radius if seen.internal else seen.inner_radius
        # A tooth a little thinner than its tip calls for was thinned for backlash, not shifted.
        was_thinned = -2e-4 < sign * (found.tip_shift - found.thickness_shift) < 0.15
        shift = round(found.tip_shift if was_thinned else found.thickness_shift, 4) + 0.0
        thinning = max(round(sign * (shift - found.thickness_shift) * 2 * m * slope, 4), 0.0)
        keys: dict[str, Any] = {"diametral_pitch": found.diametral_pitch} if found.diametral_pitch else {"module": m}
        keys |= {
            "teeth": seen.teeth,
            "width": round(self.width, 4),
            "pressure_angle": found.pressure_angle,
            "shift": shift,
            "thinning": thinning,
        }
        keys |= {
            "helix_angle": abs(found.helix_angle),
            "hand": "left" if found.helix_angle < 0 else "right",
            "tip_diameter": round(2 * tip, 4),
        }
        keys |= {"dedendum": round((sign * (radius + shift * m - root) - thinning / slope / 2) / m, 4)}
        keys |= {
            name: True for name, is_so in (("internal", seen.internal), ("herringbone", self.herringbone)) if is_so
        }
        points = np.concatenate([flank.points for flank in self.teeth.flanks[0]]) * np.exp(
            -1j * self.teeth.angles(seen.radius)[0].mean()
        )
        misses = {}
        for round_ in (None, *np.arange(0, 0.48, 0.01).round(2).tolist()):
            with suppress(DesignError):
                misses[round_] = round(
                    float(np.abs(cutter_excess(CutGear(**keys, root_radius=round_).tooth, points[::4])).max()), 4
                )
        if misses:
            best = min(misses, key=lambda round_: misses[round_])
            keys |= {} if best is None else {"root_radius": best}
            sheet.step(
                "rebuild_deviation_um",
                1000 * misses[best],
                "µm",
                "of this tooth, root included, from the design file's",
            )
        with suppress(DesignError):
            CutGear(**(whole := keys | self._body_keys()))
            return whole
        sheet.remark("The design file leaves out the bore, or needs correcting: geargen cannot cut this gear as it is.")
        return keys

    def _traces(self, base: float, twist: float, gear: CutGear | None) -> dict[str, dict[str, list[Trace]]]:
        """By quantity and flank, in µm of extra metal. A design's own flank modifications are taken off."""
        sign = -1 if self.mounted.internal else 1
        heights = np.array([z for z, _ in self.cuts]) - self.mounted.face[0]
        angles = flank_angles(self.cuts, self.seen.radius, twist)
        traces: dict[str, dict[str, list[Trace]]] = {"profile": {}, "helix": {}}
        crown = gear.toothing.crowning * (2 * heights / gear.toothing.helix_width - 1) ** 2 if gear else 0.0
        for side, name in enumerate(_SIDES):
            profiles = [profile_trace(self.teeth.flanks[k][side], base, self.zone) for k in self.probed]
            profiles = [(x, sign * y - (gear.tooth.changes[side].at(x) if gear else 0)) for x, y in profiles]
            helices = [(heights, sign * (2 * side - 1) * base * angles[:, k, side] + crown) for k in self.probed]
            for quantity, by_tooth in (("profile", profiles), ("helix", helices)):
                traces[quantity][name] = [(x, 1000 * (y - y.mean())) for x, y in by_tooth]
        return traces

    def grade(self, sheet: Sheet, module: float, angle: float, helix: float, gear: CutGear | None) -> None:
        """ISO 1328's deviations from the gear of these three values, with their charts."""
        radius = module * self.teeth.count / cos(radians(helix)) / 2
        base = radius / np.hypot(1, tan(radians(angle)) / cos(radians(helix)))
        deviations = dict[str, float]()
        for quantity, flanks in self._traces(base, tan(radians(helix)) / radius, gear).items():
            deviations |= evaluated(quantity, (trace for of_flank in flanks.values() for trace in of_flank))
            lines = [
                Series(name, *np.concatenate([np.c_[trace, [np.nan] * 2] for trace in of_flank], axis=1))
                for name, of_flank in flanks.items()
            ]
            sheet.plot(
                f"{quantity.capitalize()} traces of four teeth",
                "roll length (mm)" if quantity == "profile" else "height (mm)",
                "µm",
                lines.copy,
            )
        # ISO carries the helix's mean line on to both ends of the face.
        deviations["helix_slope"] *= self.width / (1 + self.herringbone) / (self.cuts[-1][0] - self.cuts[0][0])
        count = self.teeth.count
        at = self.seen.radius
        index: Array = 1000 * radius * (self.teeth.angles(at) - tau * np.arange(count)[:, None] / count)
        deviations |= {
            "single_pitch": np.abs(np.roll(index, -1, axis=0) - index).max(),
            "total_pitch": np.ptp(index, axis=0).max(),
        }
        lines = [
            Series(name, np.arange(1, count + 1), index[:, side] - index[0, side]) for side, name in enumerate(_SIDES)
        ]
        sheet.plot("Cumulative pitch deviation", "tooth", "µm", lines.copy)
        size = module, 2 * radius, self.width
        for name, value in deviations.items():
            sheet.step(f"{name}_um", round(value, 2), "µm", f"class {accuracy_class({name: value}, *size)}")
        sheet.step("accuracy", accuracy_class(deviations, *size), "", "ISO 1328-1 class; 12 is beyond the standard")
        allowed = flank_tolerances(gear.accuracy if gear else 4, *size)
        usual = "It is outside the design's accuracy class." if gear else "A model should be far better than class 4."
        advice = {"profile_form": "The flank is not a true involute: an arc, a coarse spline, or relieved."}
        for name, value in deviations.items():
            sheet.measuring().check(
                f"{name.replace('_', ' ')} deviation",
                abs(value),
                "µm",
                most=allowed[name],
                warn=not gear,
                advice=advice.get(name, usual),
            )

    def compare(self, sheet: Sheet, gear: CutGear) -> None:
        """Hold it to a design."""
        seen = self.seen
        section = sheet.measuring()
        advice = "The part differs from the design."
        same = section.near("tooth count", seen.teeth, gear.teeth, 0, "", advice) & section.near(
            "internal", int(seen.internal), int(gear.internal), 0, "", advice
        )
        tip = 2 * (seen.inner_radius if gear.internal else seen.outer_radius)
        root = 2 * (seen.outer_radius if gear.internal else seen.inner_radius)
        sizes = {
            "tip diameter": (tip, gear.tip_diameter),
            "root diameter": (root, gear.root_diameter),
            "width": (self.width, gear.width),
        }
        if gear.bore and gear.bore_shape == "round":
            sizes["bore"] = self._body_keys().get("bore", 0.0), gear.bore
        for name, (found, sized) in sizes.items():
            section.near(name, found, sized, 0.005 + 0.005 * gear.module, advice=advice)
        if gear.helix_angle:
            same &= section.near(
                "hand (1 right, -1 left)", np.sign(seen.twist), np.sign(gear.tooth.twist), 0, "", advice
            )
        if same and gear.tooth.base_radius < seen.radius:
            spans = self.teeth.spans(gear.span_teeth, gear.tooth.base_radius, seen.radius, seen.twist)
            section.near(
                f"span over {gear.span_teeth} teeth", spans.mean(), gear.span, 0.002 + 2 * gear.relief, advice=advice
            )
            self.grade(sheet, gear.module, gear.pressure_angle, degrees(gear.tooth.helix_angle), gear)
