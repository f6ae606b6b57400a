"""The section of one wall of a formed part, toothed or plain. One tool has it as a hole, and the next as its outside."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from geargen.geometry.flare import Entry
from geargen.geometry.outline import Outline, length_of
from geargen.geometry.teeth import gear_sizes
from geargen.geometry.teeth.tooth import Tooth
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.plain import Plate
from geargen.model.features.teeth import InvoluteTeeth
from geargen.model.features.turned import Bore, Journal, Keyway
from geargen.parts.bores import BoreSection, bore_of
from geargen.parts.gears.gear import CutGear
from geargen.standards.tolerances import standard_tolerance

# Tools are made this many classes of ISO 1328-1 finer than their gear, and to this grade of ISO 286.
_CLASSES_FINER = 3
TOOL_GRADE = 5
_FREE_FORM = "No true involute: cut and check to the files"


@dataclass(frozen=True)
class Toothed:
    """The `tooth` of a tool for `gear`. The one that `forms` the gear is measured as that is, so that the two compare."""

    tooth: Tooth
    gear: CutGear
    forms: bool = True
    entry: Entry | None = None

    @property
    def outline(self) -> Outline:
        return self.tooth.outline

    @property
    def widest(self) -> float:
        """The diameter that holds all of it."""
        return max(self.tooth.tip_diameter, self.tooth.root_diameter)

    @property
    def narrowest(self) -> float:
        """The diameter that lies all inside it."""
        return min(self.tooth.tip_diameter, self.tooth.root_diameter)

    @property
    def twist(self) -> float:
        """Its turn for each mm of height."""
        return self.tooth.twist

    def moved(self, gap: float) -> Self:
        """Outward on every side, or inward if `gap` is negative."""
        return replace(self, tooth=self.tooth.shrunk(-gap), forms=False, entry=None)

    def teeth(self, name: str, low: float, high: float, *, is_hole: bool) -> InvoluteTeeth:
        """Between two heights."""
        tooth = replace(self.tooth, is_cavity=is_hole != (self.tooth.sign < 0))
        return InvoluteTeeth(
            name=name,
            tooth=tooth,
            low=low,
            width=high - low,
            span_teeth=self.gear.span_teeth if self.forms else gear_sizes.best_span_teeth(tooth),
            pin=gear_sizes.best_pin(tooth),
            entry=self.entry,
            modifications=(("Flanks", _FREE_FORM),) if tooth.is_modified else (),
            tolerance=self.gear.tolerance,
            accuracy=max(self.gear.accuracy - _CLASSES_FINER, 1),
            tip_grade=TOOL_GRADE,
        )

    def as_outside(self, low: float, high: float) -> Feature:
        """Of a punch, a core or an electrode."""
        return self.teeth("teeth", low, high, is_hole=False)

    def as_hole(self, low: float, high: float) -> list[Feature]:
        """Right through a tool."""
        return [self.teeth("cavity" if self.forms else "teeth", low, high, is_hole=True)]


@dataclass(frozen=True)
class Plain:
    """A circle, or the shape of a bore. `name` is that of a tool's outside which has it."""

    section: BoreSection
    name: str = "body"
    twist: float = 0.0

    @classmethod
    def round(cls, diameter: float) -> Self:
        """A circle."""
        return cls(BoreSection(float(diameter)))

    @classmethod
    def core_for(cls, finished: BoreSection, diameter: float) -> Self:
        """Of a core rod of that diameter, with the shape of the `finished` bore."""
        growth = finished.diameter / diameter
        key = finished.key
        if key:
            key = replace(key, width=key.width / growth, hub_depth=key.hub_depth / growth)
        return cls(bore_of(diameter, key, finished.shape, finished.across_flat / growth), "rod")

    @cached_property
    def outline(self) -> Outline:
        return self.section.outline

    @property
    def is_round(self) -> bool:
        return self.section.shape == "round" and not self.section.key

    @property
    def widest(self) -> float:
        """The diameter that holds all of it."""
        return self.section.reach

    @property
    def narrowest(self) -> float:
        """The diameter that lies all inside it."""
        section = self.section
        return 2 * section.across_flat - section.diameter if section.shape == "d" else section.diameter

    def moved(self, gap: float) -> Self:
        """Outward on every side, or inward if `gap` is negative."""
        section = self.section
        key = section.key and replace(section.key, width=section.key.width + 2 * gap)
        flat = section.across_flat and section.across_flat + 2 * gap
        return replace(self, section=replace(section, diameter=section.diameter + 2 * gap, key=key, across_flat=flat))

    def as_outside(self, low: float, high: float) -> Feature:
        """Of a punch or a core rod."""
        if not self.is_round:
            return Plate(name=self.name, shapes=(self.outline,), low=low, high=high)
        size = Dimension(self.section.diameter).fitted(f"h{TOOL_GRADE}")
        return Journal(name=self.name, diameter=size, low=low, high=high)

    def as_hole(self, low: float, high: float) -> list[Feature]:
        """Right through a tool. A flat or a slot slides on the core rod as closely as the bore does."""
        fit = f"H{TOOL_GRADE}"
        features: list[Feature] = []
        for feature in self.section.features(low, high, fit):
            if isinstance(feature, Keyway):
                width = Dimension(feature.width.nominal).fitted(fit)
                features.append(replace(feature, width=width, depth_fit=fit, key="of the core rod"))
            elif isinstance(feature, Bore):
                features.append(replace(feature, flat_fit=fit))
        return features

    @property
    def limits_note(self) -> str:
        """For the drawing of a rod that is not round, whose outline is dimensioned without limits."""
        section = self.section
        sizes = {"across flats" if section.shape == "hex" else "diameter": section.diameter}
        if section.shape == "d":
            sizes["across the flat"] = section.across_flat
        if key := section.key:
            sizes |= {"key's width": key.width, "across the key": section.diameter + key.hub_depth}
        limited = (f"{name} {size:.3f} 0/-{standard_tolerance(size, TOOL_GRADE):.3f}" for name, size in sizes.items())
        return f"The rod forms the bore. Finish it to Ra 0.2, keep its edges sharp, and hold: {'; '.join(limited)}"


Contour = Toothed | Plain


def perimeter_of(contour: Contour) -> float:
    """In mm."""
    return contour.outline.count * sum(length_of(segment) for segment in contour.outline.period)
