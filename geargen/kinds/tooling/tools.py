"""The tool set: die, punches, core rod and electrode. The die stands on z = 0."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import pi, tau

from geargen.geometry.frames import fixed, move, turn
from geargen.geometry.numeric import round_up
from geargen.geometry.teeth import gear_sizes
from geargen.geometry.teeth.rack_cut import RackCutTooth
from geargen.kinds.tooling.keys import Tooling
from geargen.kinds.tooling.methods import tooth_of
from geargen.model.assembly import CAVITY_DXF, Assembly, Cavity, Instance, Pose
from geargen.model.claims import FlankCorrection
from geargen.model.dimension import Dimension
from geargen.model.features.base import NEAR_THE_MIDDLE, Feature
from geargen.model.features.plain import Plate
from geargen.model.features.teeth import InvoluteTeeth
from geargen.model.features.turned import Journal
from geargen.model.joints import EndFace, Joint, ParallelAxes, SeatedFace, Site, ToothedGuide
from geargen.model.part import BLUE, BRONZE, GREEN, ORANGE, Part, SizedVolume, Stock
from geargen.parts.bores import BoreSection, bore_of
from geargen.parts.gears.gear import CutGear

# Tools are made this many classes of ISO 1328-1 finer than their gear, and to this grade of ISO 286.
_CLASSES_FINER = 3
_TOOL_GRADE = 5
# In mm: how much longer a punch's or the electrode's teeth are than their travel, and what the machine's chuck grips.
_OVERRUN = 5.0
_SHANK_LENGTH = 20.0


@dataclass(frozen=True)
class Tools:
    """`radial` and `axial` are the growth from the die to the finished gear."""

    gear: CutGear
    cavity: RackCutTooth
    keys: Tooling
    radial: float
    axial: float

    @property
    def compact_height(self) -> float:
        """Of the pressed powder, in the die."""
        return self.gear.width / self.axial

    @property
    def fill_depth(self) -> float:
        """Of the loose powder that gives it."""
        return self.compact_height * self.keys.green_density / self.keys.apparent_density

    @property
    def height(self) -> float:
        """Of the die."""
        return round_up(self.fill_depth + (self.keys.guide or self.gear.width))

    @property
    def diameter(self) -> float:
        """Of the die's outside."""
        return self.keys.die_diameter or round_up(3 * self.cavity.tip_diameter, 5)

    @property
    def travel(self) -> float:
        """Of each punch in pressing, so that both ends are compacted alike."""
        return (self.fill_depth - self.compact_height) / 2

    def bore(self, gap: float = 0.0) -> BoreSection | None:
        """The core rod's section, grown by `gap`."""
        finished = self.gear.body.bore
        if not finished:
            return None
        key = finished.key
        if key:
            key = replace(key, width=key.width / self.radial + 2 * gap, hub_depth=key.hub_depth / self.radial)
        flat = finished.across_flat / self.radial + 2 * gap if finished.shape == "d" else None
        return bore_of(finished.diameter / self.radial + 2 * gap, key, finished.shape, flat)

    @property
    def pressed_area(self) -> float:
        """In mm², between the cavity and the core rod."""
        core = self.bore()
        return self.cavity.outline.area - (core.outline.area if core else 0.0)

    def undersize(self, gap: float) -> RackCutTooth:
        """Teeth that fit the cavity with `gap` on every side."""
        return replace(self.cavity.shrunk(gap), is_cavity=False)

    def _teeth(self, tooth: RackCutTooth, width: float) -> InvoluteTeeth:
        return InvoluteTeeth(
            tooth=tooth,
            width=width,
            span_teeth=gear_sizes.best_span_teeth(tooth),
            pin=gear_sizes.best_pin(tooth),
            tolerance=self.gear.tolerance,
            accuracy=max(self.gear.accuracy - _CLASSES_FINER, 1),
            tip_grade=_TOOL_GRADE,
        )

    @cached_property
    def toothing(self) -> InvoluteTeeth:
        """The die's cavity. Its span is taken over as many teeth as the gear's, so that the two can be compared."""
        return replace(self._teeth(self.cavity, self.height), name="cavity", span_teeth=self.gear.span_teeth)

    def _die(self) -> Part:
        outside = Journal(name="outside", diameter=Dimension.of(self.diameter), low=0.0, high=self.height)
        correction = FlankCorrection(drawn=tooth_of(self.gear), cavity=self.cavity, z=NEAR_THE_MIDDLE * self.height)
        return Part(
            name="die",
            material=Stock.of(self.keys.material),
            features=[outside, self.toothing],
            swept_volume=SizedVolume((pi / 4 * self.diameter**2 - self.cavity.outline.area) * self.height),
            claims=(correction,),
            notes=(
                f"Cut the cavity to {CAVITY_DXF}, which is its section at z = 0",
                f"Fill depth {self.fill_depth:.2f}",
            ),
            flat_features=("outside", "cavity"),
        )

    def _plunger(self, name: str, gap: float, length: float, holder: Journal, bore: BoreSection | None) -> Part:
        """A punch or the electrode: teeth `gap` under the cavity, from z = 0 to `length`, with a holder at one end."""
        teeth = self._teeth(self.undersize(gap), length)
        features: list[Feature] = [teeth, holder]
        volume = teeth.tooth.outline.area * length + pi / 4 * holder.diameter.nominal**2 * (holder.high - holder.low)
        if bore:
            low = min(holder.low, 0.0)
            high = max(holder.high, length)
            features += bore.features(low, high, f"H{_TOOL_GRADE}")
            volume -= bore.outline.area * (high - low)
        return Part(
            name=name,
            material=Stock.of(self.keys.material),
            features=features,
            swept_volume=SizedVolume(volume),
            notes=(f"{gap:g} under the cavity on every side, with the cavity's lead",),
            flat_features=("teeth", bore.flat_feature) if bore else ("teeth",),
        )

    @property
    def _head_height(self) -> float:
        return round_up(self.cavity.tip_diameter / 4)

    def _punch(self, name: str, length: float, head_at: float, color: str) -> Part:
        """Its head, which the press grips, starts at the height `head_at`."""
        diameter = Dimension(round_up(1.25 * self.cavity.tip_diameter))
        head = Journal(name="head", diameter=diameter, low=head_at, high=head_at + self._head_height)
        return replace(
            self._plunger(name, self.keys.clearance, length, head, self.bore(self.keys.clearance)), color=color
        )

    def _electrode(self) -> Part:
        length = self.height + _OVERRUN
        diameter = Dimension(round_up(0.5 * self.cavity.root_diameter))
        shank = Journal(name="shank", diameter=diameter, low=length, high=length + _SHANK_LENGTH)
        electrode = self._plunger("electrode", self.keys.spark_gap, length, shank, None)
        return replace(electrode, material=Stock.of("copper"), color=BRONZE)

    def _core_rod(self, section: BoreSection, length: float) -> Part:
        rod: Feature = Plate(name="rod", shapes=(section.outline,), low=0.0, high=length)
        notes: tuple[str, ...] = (f"Ø{section.diameter:.6g}, with the section of core-rod.dxf",)
        if section.shape == "round" and not section.key:
            rod = Journal(
                name="rod", diameter=Dimension(section.diameter).fitted(f"h{_TOOL_GRADE}"), low=0.0, high=length
            )
            notes = ()
        return Part(
            name="core-rod",
            material=Stock.of(self.keys.material),
            features=[rod],
            color=ORANGE,
            notes=notes,
            flat_features=("rod",),
        )

    def model(self) -> Assembly:
        """Shown at the end of pressing. The motion withdraws the upper punch and ejects the compact."""
        twist = self.cavity.twist
        upper_length = round_up(self.travel + _OVERRUN)
        lower_length = self.height + _OVERRUN
        upper_at = self.height - self.travel
        lower_at = upper_at - self.compact_height - lower_length
        ejection = self.travel + self.compact_height
        withdrawal = 1.5 * ejection

        def screwed(start: float, stroke: float) -> Pose:
            return lambda t: move(z=start + t * stroke) @ turn(twist * (start + t * stroke))

        punches = [
            Instance(
                "upper-punch",
                self._punch("upper-punch", upper_length, upper_length, BLUE),
                screwed(upper_at, withdrawal),
            ),
            Instance(
                "lower-punch",
                self._punch("lower-punch", lower_length, -self._head_height, GREEN),
                screwed(lower_at, ejection),
            ),
        ]
        instances = [Instance("die", self._die()), *punches]
        joints: list[Joint] = [
            ToothedGuide(
                Site(punch.name, "teeth"),
                Site("die", "cavity"),
                name=f"{punch.name} in the die",
                module=self.cavity.module,
                backlash=2 * self.keys.clearance,
            )
            for punch in punches
        ]
        if section := self.bore():
            low = lower_at - 2 * self._head_height
            instances.append(Instance("core-rod", self._core_rod(section, self.height - low), fixed(move(z=low))))
            joints += [
                ParallelAxes(Site(punch.name, "bore"), Site("core-rod", "rod"), center_distance=0.0)
                for punch in punches
            ]
            joints.append(SeatedFace(EndFace("die", "high"), EndFace("core-rod", "high")))
        return Assembly(
            instances=instances,
            joints=joints,
            spares=[self._electrode()],
            cavity=Cavity("die", "cavity"),
            turns=abs(twist) * withdrawal / tau,
            duration=2,
            overlap_at=(0, 0.5),
        )
