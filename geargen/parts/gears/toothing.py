"""A band of involute teeth on a part: a gear's, a nut's, a die's or a punch's."""

from dataclasses import dataclass
from itertools import pairwise
from math import ceil, degrees, pi
from typing import Any

from geargen.geometry.teeth import gear_sizes
from geargen.geometry.teeth.shoulder import Shoulder
from geargen.geometry.teeth.tooth import Tooth
from geargen.model.sheet import Sheet
from geargen.reading.errors import DesignError
from geargen.reading.units import minutes_and_seconds
from geargen.standards.flank_tolerances import flank_tolerances

MOST_FACES = 20_000


@dataclass(frozen=True, kw_only=True)
class Toothing:
    """From height `low`, where a tooth is centred on +X. `crowning` is the lead crowning in mm."""

    tooth: Tooth
    width: float
    span_teeth: int
    pin: float
    low: float = 0.0
    herringbone: bool = False
    gap: float = 0.0
    crowning: float = 0.0
    chamfer: float = 0.0
    tolerance: float = 1e-4

    @classmethod
    def plain(cls, tooth: Tooth, width: float, **more: Any) -> "Toothing":
        return cls(
            tooth=tooth,
            width=width,
            span_teeth=gear_sizes.best_span_teeth(tooth),
            pin=gear_sizes.best_pin(tooth),
            **more,
        )

    def verify(self, width_key: str = "width") -> None:
        slabs = sum(max(ceil(abs(b[1] - a[1]) / (pi / 2)), 1) for run in self.runs for a, b in pairwise(run))
        faces = slabs * self.tooth.teeth * len(self.tooth.outline.period)
        if faces > MOST_FACES:
            reason = f"needs {faces} faces, past the limit of {MOST_FACES}. Use less width, helix angle or teeth."
            raise DesignError(width_key, f"= {self.width:g} {reason}")

    @property
    def stretch(self) -> float:
        """The width of one helix."""
        return (self.width - self.gap) / 2 if self.herringbone else self.width

    @property
    def runs(self) -> list[list[tuple[float, float]]]:
        """The (z, turn) levels of each unbroken sweep."""
        start = (self.low, 0.0)
        apex = (self.low + self.stretch, self.tooth.twist * self.stretch)
        if not self.herringbone:
            return [[start, apex]]
        end = (self.low + self.width, 0.0)
        return [[start, apex], [(apex[0] + self.gap, apex[1]), end]] if self.gap else [[start, apex, end]]

    @property
    def groove_diameter(self) -> float:
        return self.tooth.root_diameter - self.tooth.sign * self.tooth.module / 2

    @property
    def crowning_angle(self) -> float:
        return self.crowning / self.tooth.base_radius

    def walls(self, below: Shoulder | None = None, above: Shoulder | None = None) -> list[Any]:
        """From bottom to top, with the shoulders that the teeth end in."""
        from geargen.cad.lathe import lathe
        from geargen.cad.sweep import sweep

        shoulders = [(below, None), (None, above)] if self.gap else [(below, above)]
        walls = [
            sweep(self.tooth.outline, run, self.tolerance, self.crowning_angle, own)
            for run, own in zip(self.runs, shoulders, strict=True)
        ]
        if self.gap:
            walls[1:1] = lathe([(self.groove_diameter / 2, z) for z in (walls[0].end.z, walls[1].start.z)])
        return walls

    def measure(self, body: Any, sheet: Sheet) -> None:
        from geargen.verify.teeth import measure_teeth

        measure_teeth(body, sheet, self)

    def data(self, accuracy: int, shift: float | None = None) -> list[tuple[str, str]]:
        """The rows of a drawing's gear table."""
        tooth = self.tooth
        allowed = flank_tolerances(accuracy, tooth.module, 2 * tooth.radius, self.width)
        rows = [
            ("Teeth", f"{tooth.teeth}" + " (internal)" * tooth.is_hole),
            ("Normal module", f"{tooth.module:.6g}"),
            ("Pressure angle", minutes_and_seconds(degrees(tooth.pressure_angle))),
        ]
        if tooth.helix_angle:
            hand = ("right" if tooth.helix_angle > 0 else "left") + ", double" * self.herringbone
            rows += [
                ("Helix", f"{minutes_and_seconds(degrees(abs(tooth.helix_angle)))} {hand}"),
                ("Lead", f"{tooth.lead:.3f}"),
            ]
        pins = f"{'Between' if tooth.is_hole else 'Over'} {'balls' if tooth.helix_angle else 'pins'} Ø{self.pin:g}"
        return [
            *rows,
            ("Normal thickness", f"{tooth.thickness:.4f}") if shift is None else ("Profile shift", f"{shift:.4f}"),
            ("Reference diameter", f"{2 * tooth.radius:.4f}"),
            ("Base diameter", f"{2 * tooth.base_radius:.4f}"),
            ("Form diameter", f"{tooth.form_diameter:.3f}"),
            (f"Span over {self.span_teeth}", f"{gear_sizes.span(tooth, self.span_teeth):.4f}"),
            *([(pins, f"{gear_sizes.over_pins(tooth, self.pin):.4f}")] if tooth.teeth > 1 else []),
            ("ISO 1328-1 class", str(accuracy)),
            *(
                (name.replace("_", " ").capitalize(), f"{value:g} µm")
                for name, value in allowed.items()
                if "pitch" in name or "total" in name
            ),
        ]
