"""The tables of a die's design file."""

from typing import Annotated

from geargen.parts.fit_keys import ShaftSize
from geargen.reading.spec import (
    REQUIRED,
    Count,
    Density,
    Flag,
    Length,
    Microns,
    Number,
    Percent,
    Spec,
    Stress,
    Text,
    choice,
    key,
    need,
)
from geargen.standards.materials import Material, made_of

_METHODS = choice("rack", "growth", "fit")
_STAGES = choice("sintered", "green", "sized")
_OWN_KEYS = {
    "rack": ("profile_error", "b0_sensitivity", "angle_sensitivity"),
    "growth": ("radial_springback", "radial_sintering", "axial_springback", "axial_sintering"),
    "fit": ("span", "over_pins", "absolute", "free_form", "degree", "previous"),
}


class Correction(Spec):
    """What was measured, and how to answer it."""

    method: Annotated[str, _METHODS[0], _METHODS[1]] = key(
        REQUIRED,
        "How the cavity is found: from the error at the tip (rack), from the part's growth (growth), or from traces (fit).",
    )
    measurements: Text | None = key(None, "A CSV file, TSV file or workbook of measured errors, or of traces.")
    traces: Text | None = key(None, "A second file of measurements, for traces that are kept apart from the errors.")
    powder: Text | None = key(
        None, "The powder whose rows of the measurements are used. It is not needed if the file has only one."
    )
    stage: Annotated[str, _STAGES[0], _STAGES[1]] = key(
        "sintered", "The stage of production whose rows of the measurements are used."
    )
    helix_error: Microns | None = key(
        None,
        "The counter-clockwise turn of the part's top, on the base circle. Left out, it is taken from the lead traces.",
    )
    profile_error: Microns | None = key(
        None, "For the method rack: the mean error at the tip, in place of `measurements`."
    )
    b0_sensitivity: Number | None = key(
        None,
        "For the method rack: the shop's own µm of flank for each µm of b0. Left out, the exact figure is used.",
        ge=0.1,
        le=10,
    )
    angle_sensitivity: Number | None = key(
        None,
        "For the method rack: the shop's own µm at the tip for each degree. Left out, the exact figure is used.",
        ge=0.1,
    )
    radial_springback: Percent = key(
        0.0, "For the method growth: how much the diameters grow from the die to the green part.", ge=-10, le=10
    )
    radial_sintering: Percent = key(
        0.0,
        "For the method growth: how much the diameters grow in sintering. It is negative for shrinkage.",
        ge=-25,
        le=10,
    )
    axial_springback: Percent | None = key(
        None,
        "For the method growth: how much the height grows from the die to the green part. Left out, it is the radial figure.",
        ge=-10,
        le=10,
    )
    axial_sintering: Percent | None = key(
        None,
        "For the method growth: how much the height grows in sintering. Left out, it is the radial figure.",
        ge=-25,
        le=10,
    )
    span: Length | None = key(
        None, "For the method fit: the span that was measured on the part, over the gear's `span_teeth`.", gt=0
    )
    over_pins: Length | None = key(
        None, "For the method fit: the size that was measured on the part over pins of the gear's `pin_diameter`.", gt=0
    )
    absolute: Flag = key(
        False, "For the method fit: the traces' zero is the drawing's flank, so they tell the thickness themselves."
    )
    free_form: Flag = key(
        False, "For the method fit: also corrects, flank by flank, what thickness and pressure angle cannot."
    )
    degree: Count = key(4, "For the method fit: the degree of the polynomial that smooths the traces.", ge=2, le=8)
    previous: Text | None = key(
        None, "For the method fit: the report.json or design file of the die that made the measured parts."
    )

    def _verify(self) -> None:
        for method, names in _OWN_KEYS.items():
            for name in names:
                idle = method != self.method and getattr(self, name) != Correction.model_fields[name].default
                need(not idle, name, getattr(self, name), f'belongs to method = "{method}". Leave it out.')
        if self.method == "rack":
            need(
                self.profile_error is not None or self.measurements,
                "profile_error",
                None,
                "is missing. Give it, or measurements.",
            )
        if self.method == "growth":
            given = self.model_fields_set & set(_OWN_KEYS["growth"])
            need(given, "radial_springback", None, "is missing. Give it, or radial_sintering, in per cent.")
        need(
            self.method != "fit" or self.traces or self.measurements,
            "traces",
            None,
            "is missing. Name the tester's file.",
        )
        sources = [name for name in ("span", "over_pins", "absolute") if getattr(self, name)]
        need(
            len(sources) < 2,
            "".join(sources[1:2]),
            None,
            f"and {''.join(sources[:1])} both tell the thickness. Keep one.",
        )


class Tooling(Spec):
    """The powder, the press and the clearances."""

    green_density: Density = key(6900.0, "Density of the pressed compact, before sintering.", ge=1000, le=20_000)
    apparent_density: Density = key(3150.0, "Density of the loose powder, as it fills the die.", ge=300, le=20_000)
    pressure: Stress = key(
        600.0, "The compacting pressure, which gives the press's force and the punches' stress.", gt=0
    )
    clearance: Length = key(
        0.01,
        "The gap on each side between a punch and the die, and between a punch and the core rod.",
        ge=0.001,
        le=0.5,
    )
    spark_gap: Length = key(0.03, "How much the electrode is undersize on each side, for the spark.", ge=0.001, le=1)
    guide: Length | None = key(
        None, "How far the lower punch stands in the die when it is filled. Left out, it is the gear's width.", ge=1
    )
    die_diameter: ShaftSize | None = key(None, "Outer diameter of the die. Left out, it is three tip diameters.", gt=0)
    material: Material = made_of("SKD11", "The material of the die, the punches and the core rod.")

    def _verify(self) -> None:
        reason = f"must be less than green_density, {self.green_density:g} kg/m³."
        need(self.apparent_density < self.green_density, "apparent_density", self.apparent_density, reason)
