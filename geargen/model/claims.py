"""Figures of a part's sizing that no single feature shows, and that are measured on its solid as well."""

from dataclasses import dataclass

from geargen.geometry.teeth.tooth import Tooth


@dataclass(frozen=True, kw_only=True)
class BendingSection:
    """The area and the second moment of the cut y = 0, each with the share by which the solid's may differ."""

    area: float
    area_share: float
    second_moment: float
    second_moment_share: float


@dataclass(frozen=True, kw_only=True)
class FlankCorrection:
    """At the height `z`, the flanks of a die's `cavity` lie as far from those of the `drawn` tooth as was reported."""

    drawn: Tooth
    cavity: Tooth
    z: float


Claim = BendingSection | FlankCorrection
