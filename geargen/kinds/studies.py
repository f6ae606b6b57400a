"""The finite-element study that several kinds ask for."""

from dataclasses import dataclass
from typing import Any

from geargen.model.study import Study
from geargen.parts.gears.pair import GearPair


@dataclass(frozen=True, kw_only=True)
class MeshStudy(Study):
    """Root and contact stresses of two gears, beside their `rating`, which is that table of the sizing's results.

    `torque` is the pinion's. The results go into the table `section`, if there is one.
    """

    gears: GearPair
    torque: float
    names: tuple[str, str]
    rating: dict[str, Any]
    section: str = ""
    title: str = ""
