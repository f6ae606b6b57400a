"""The measured relation of two toothed parts."""

from typing import Any

from geargen.model.assembly import Fit
from geargen.model.sheet import Sheet


def mesh_fit(
    name: str,
    first: str,
    second: str,
    *,
    module: float,
    backlash: float,
    center_distance: float | None = None,
    shaft_angle: float | None = None,
    relief: float = 0.0,
    within: float = 1e-3,
    label: str = "backlash",
) -> Fit:
    """Gears placed in phase share their normal backlash between both flanks, so it is twice the least gap.

    `relief` is what flank modifications may add to it.
    """

    def measure(a: Any, b: Any, sheet: Sheet) -> None:
        from geargen.metrology.gaps import flank_gap

        if center_distance is not None:
            sheet.near("centre distance", a.axis_distance(b), center_distance, 1e-4)
        if shaft_angle is not None:
            sheet.near("shaft angle", a.axis_angle(b), shaft_angle, 1e-4, "°")
        gap = flank_gap(a, b, module / 3, abs(backlash) + relief + module / 20)
        sheet.check(label, 2 * gap, "mm", least=backlash - within, most=backlash + relief + within)

    return Fit(name, first, second, measure)
