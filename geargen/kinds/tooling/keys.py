"""The table `correction` of a die and of a mold: what was measured on their parts, and how to answer it."""

import re
from typing import Annotated, Any, ClassVar

from geargen.model.idle import Idle, because
from geargen.parts.tooling.growth import AS_RADIAL, GIVEN, STARTING_VALUE, Growth
from geargen.reading.spec import REQUIRED, Count, Flag, Length, Microns, Number, Percent, Spec, Text, choice, key, need
from geargen.standards.tables import named, table

_DIE_METHODS = choice("rack", "growth", "fit")
_MOLD_METHODS = choice("shrinkage", "rack", "fit")
_STAGES = choice("sintered", "green", "sized")
_AIMS = choice("nominal", "middle")
_BASES = choice("green", "die")
_UNITS = choice("um", "mm", "in", "mil", "tenths", inch="in", micron="um", microns="um", thou="mil", μm="um")
_SIGNS = choice("iso", "reversed", "left-reversed", "right-reversed")
# The sizes that may be measured on a part, to find its growth.
DIAMETERS = "tip_diameter", "root_diameter", "bore", "hub_diameter", "outer_diameter"
SIZES = (*DIAMETERS, "width")
HIGHEST_DEGREE = 8
# MPIF's designation ends in the strength, as in FC-0208-50 or FN-0205-80HT.
_STRENGTH_CODE = re.compile(r"(?<=\d{4})[- ]\d{2,3} ?(HT)?$", re.IGNORECASE)


def _measured(size: str) -> Any:
    return key(None, f"The {size} as measured on a finished part. It gives that size's own growth.", gt=0)


class Measured(Spec):
    """What a die and a mold have in common."""

    # The keys that only one method takes, and those that give the growth.
    own_keys: ClassVar[dict[str, tuple[str, ...]]] = {
        "rack": ("profile_error",),
        "fit": ("absolute", "free_form", "degree"),
    }
    growth_keys: ClassVar[tuple[str, ...]]

    method: str
    measurements: Text | None = key(
        None, "A tester's file of errors, characteristics or traces: CSV, TSV or a workbook."
    )
    traces: Text | None = key(None, "A second file of measurements, for traces that are kept apart from the errors.")
    unit: Annotated[str, _UNITS[0], _UNITS[1]] | None = key(
        None,
        "The unit of readings for which the file gives none. A mil is 0.001 in, and a tenth 0.0001 in. Left out, it "
        "is told from the size of the readings.",
    )
    profile_sign: Annotated[str, _SIGNS[0], _SIGNS[1]] | None = key(
        None,
        "How the file signs a profile's error. In ISO 1328, extra metal towards the tip is positive on both flanks. "
        "Left out, the file is taken to follow ISO 1328, and geargen asks if that is in doubt.",
    )
    evaluation_start: Length | None = key(
        None, "The diameter from which the tester evaluated the profile. Left out, it is the form circle.", gt=0
    )
    evaluation_end: Length | None = key(
        None, "The diameter to which the tester evaluated the profile. Left out, it is the tip.", gt=0
    )
    helix_error: Microns | None = key(
        None,
        "The counter-clockwise turn of the part's top, on the base circle. Left out, it is taken from the lead traces.",
    )
    profile_error: Microns | None = key(
        None,
        "For the method rack, in place of `measurements`: the profile's slope from the form circle to the tip, "
        "along the normal. Extra metal at the tip is positive.",
    )
    tip_diameter: Length | None = _measured("diameter over the tips")
    root_diameter: Length | None = _measured("diameter at the roots")
    bore: Length | None = _measured("diameter of the bore")
    hub_diameter: Length | None = _measured("diameter of the hub or the flange")
    outer_diameter: Length | None = _measured("outer diameter of a ring gear")
    width: Length | None = _measured("face width")
    span: Length | None = key(
        None,
        "The span that was measured on the part, over the gear's `span_teeth`. Give it or `over_pins`, since traces "
        "do not tell the teeth's thickness.",
        gt=0,
    )
    over_pins: Length | None = key(
        None,
        "The size that was measured on the part over pins of the gear's `pin_diameter`. Give it or `span`, since "
        "traces do not tell the teeth's thickness.",
        gt=0,
    )
    absolute: Flag = key(
        False,
        "For the method fit: the traces' zero is the drawing's flank, so they tell the thickness themselves. Most "
        "testers zero each trace by itself, so leave it off unless yours does not.",
    )
    free_form: Flag = key(
        False,
        "For the method fit: also corrects, flank by flank, what thickness and pressure angle cannot. Use it if the "
        "traces show the same wave on every tooth.",
    )
    degree: Count = key(
        4,
        "For the method fit: the degree of the polynomial that smooths the traces. Left out, a free form beside the growth "
        "takes a higher one where the traces bear that out.",
        ge=2,
        le=HIGHEST_DEGREE,
    )
    aim: Annotated[str, _AIMS[0], _AIMS[1]] | None = key(
        None,
        "The sizes that the tool is cut for: the gear's nominal ones, or the middle of their limits. Left out, the "
        "nominal. Use `middle` for a tool that will really be cut.",
    )
    previous: Text | None = key(
        None,
        "The report.json or design file of the tool that made the measured parts. Give it from the second round on.",
    )

    def _verify(self) -> None:
        for method, names in self.own_keys.items():
            for name in names:
                idle = method != self.method and getattr(self, name) != type(self).model_fields[name].default
                need(not idle, name, getattr(self, name), f'belongs to method = "{method}". Leave it out.')
        has_file = self.traces or self.measurements
        has_error = self.profile_error is not None or has_file
        need(self.method != "rack" or has_error, "profile_error", None, "is missing. Give it, or measurements.")
        need(self.method != "fit" or has_file, "traces", None, "is missing. Name the tester's file.")
        sources = [name for name in ("span", "over_pins", "absolute") if getattr(self, name)]
        reason = f"and {''.join(sources[:1])} both tell the thickness. Keep one."
        need(len(sources) < 2, "".join(sources[1:2]), None, reason)

    @property
    def sizes(self) -> dict[str, float]:
        """Those that were measured, by their keys."""
        return {name: size for name in SIZES if (size := getattr(self, name))}

    @property
    def has_measured_sizes(self) -> bool:
        """Any size of a part is given, its teeth's thickness and their helix included."""
        return bool(self.sizes or self.span or self.over_pins or self.helix_error is not None)

    @property
    def planned_growth(self) -> Growth:
        """What the keys say of it, apart from any measured size."""
        raise NotImplementedError

    @property
    def lot(self) -> tuple[str, str | None]:
        """The key that picks one material's rows of the measurements, and its value."""
        raise NotImplementedError

    @property
    def measured_stage(self) -> str:
        """Whose rows of the measurements are used. A file that names none is of finished parts."""
        return "sintered"

    @property
    def sensitivities(self) -> tuple[float | None, float | None]:
        """The shop's own, for b0 and for the pressure angle."""
        return None, None

    def idle_growth_keys(self) -> Idle:
        """Those that other keys of the growth make idle."""
        raise NotImplementedError


def _factor(percent: float) -> float:
    return 1 + percent / 100


def _middle_of(least: float, most: float) -> tuple[float, float]:
    """Of a range in per cent: its middle as a factor, and how far its ends lie from that."""
    return _factor((least + most) / 2), (most - least) / 200


class Correction(Measured):
    """What was measured on sintered parts, and how to answer it."""

    own_keys: ClassVar = Measured.own_keys | {"rack": ("profile_error", "b0_sensitivity", "angle_sensitivity")}
    growth_keys: ClassVar = (
        *("radial_springback", "radial_sintering", "axial_springback", "axial_sintering"),
        *("sintering_basis", "grade"),
    )

    method: Annotated[str, _DIE_METHODS[0], _DIE_METHODS[1]] = key(
        REQUIRED,
        "How the flanks are corrected: from the profile's slope (rack), by the growth alone (growth), or from "
        "traces (fit). `fit` is the most exact, so use it if you have traces.",
    )
    powder: Text | None = key(
        None, "The powder whose rows of the measurements are used. It is not needed if the file has only one."
    )
    stage: Annotated[str, _STAGES[0], _STAGES[1]] = key(
        "sintered",
        "The stage of production whose rows of the measurements are used. Choose the stage at which the part must "
        "meet its drawing.",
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
        0.0,
        "How much the diameters grow from the die to the green part. Iron powders have about 0.2. Take it from the "
        "powder's data sheet.",
        ge=-10,
        le=10,
    )
    radial_sintering: Percent = key(
        0.0,
        "How much the diameters grow in sintering, from `sintering_basis`. It is negative for shrinkage. Take it "
        "from the powder's data sheet.",
        ge=-25,
        le=10,
    )
    axial_springback: Percent | None = key(
        None,
        "How much the height grows from the die to the green part. Left out, it is the radial figure.",
        ge=-10,
        le=10,
    )
    axial_sintering: Percent | None = key(
        None, "How much the height grows in sintering. Left out, it is the radial figure.", ge=-25, le=10
    )
    sintering_basis: Annotated[str, _BASES[0], _BASES[1]] | None = key(
        None,
        "What the sintering figures count from. Left out, it is the green part; from the die they include the spring-back.",
    )
    grade: Text | None = key(
        None, 'A grade of powder, such as "FC-0208". It gives starting values for the growth keys that are left out.'
    )

    def _verify(self) -> None:
        super()._verify()
        self.work_out("planned_growth")
        grades = ", ".join(row["name"] for row in table("powders"))
        need(
            self.method != "growth" or self.planned_growth.axial_basis or self.sizes or self.previous,
            "radial_springback",
            None,
            f"is missing. Give it or radial_sintering, in per cent; or a measured tip_diameter; or a grade: {grades}.",
        )

    def _is_given(self, name: str) -> bool:
        """A report lists the radial keys as 0 whatever the method, so a lone 0 says nothing beside rack or fit."""
        counts = getattr(self, name) or self.method == "growth" or self.grade or self.sintering_basis
        return name in self.model_fields_set and bool(counts)

    @property
    def _includes_springback(self) -> bool:
        """The radial sintering figure is given, and counts from the die."""
        return self.sintering_basis == "die" and self._is_given("radial_sintering")

    @property
    def _takes_the_grade(self) -> bool:
        """Some figure that the growth needs is the grade's."""
        has_both = self._is_given("radial_sintering") and self._is_given("radial_springback")
        return bool(self.grade) and not (has_both or self._includes_springback)

    @property
    def planned_growth(self) -> Growth:
        row = named("powders", _STRENGTH_CODE.sub("", self.grade), "grade") if self.grade else {}
        springback = _factor(self.radial_springback)
        doubt = 0.0
        if self._takes_the_grade and not self._is_given("radial_springback"):
            springback, doubt = _middle_of(row["least_springback"], row["most_springback"])
        radial = _factor(self.radial_sintering) * (1.0 if self._includes_springback else springback)
        if self._takes_the_grade and not self._is_given("radial_sintering"):
            radial, doubt = _middle_of(row["least_growth"], row["most_growth"])
        basis = GIVEN if self._is_given("radial_springback") or self._is_given("radial_sintering") else ""
        basis = STARTING_VALUE if self._takes_the_grade else basis
        has_axial = self.axial_springback is not None or self.axial_sintering is not None
        return Growth(
            radial=radial,
            axial=self._axial(springback, radial) if has_axial else radial,
            radial_basis=basis,
            axial_basis=GIVEN if has_axial else basis and AS_RADIAL,
            doubt=doubt,
        )

    def _axial(self, springback: float, radial: float) -> float:
        """From the radial factors of the spring-back and of the whole growth, which stand in for what is left out."""
        along = springback if self.axial_springback is None else _factor(self.axial_springback)
        if self.axial_sintering is not None:
            return _factor(self.axial_sintering) * (1.0 if self.sintering_basis == "die" else along)
        return radial if self._includes_springback else along * radial / springback

    @property
    def lot(self) -> tuple[str, str | None]:
        return "powder", self.powder

    @property
    def measured_stage(self) -> str:
        return self.stage

    @property
    def sensitivities(self) -> tuple[float | None, float | None]:
        return self.b0_sensitivity, self.angle_sensitivity

    def idle_growth_keys(self) -> Idle:
        idle = {} if self._takes_the_grade else because("the growth keys give every figure", "grade")
        if self._includes_springback:
            idle |= because("a figure that counts from the die includes it", "radial_springback", "axial_springback")
        if not (self._is_given("radial_sintering") or self.axial_sintering is not None):
            idle |= because("no sintering figure is given", "sintering_basis")
        return idle


class MoldCorrection(Measured):
    """The resin's shrinkage, and what was measured on molded parts."""

    growth_keys: ClassVar = "radial_shrinkage", "axial_shrinkage"

    method: Annotated[str, _MOLD_METHODS[0], _MOLD_METHODS[1]] = key(
        "shrinkage",
        "How the flanks are corrected: by the shrinkage alone, from the profile's slope (rack), or from traces "
        "(fit). Start with the shrinkage, and use `fit` once you have measured shots.",
    )
    resin: Text | None = key(None, 'The resin, such as "POM". It gives a starting value for the shrinkage.')
    radial_shrinkage: Percent | None = key(
        None,
        "How much smaller the part's diameters are than the cavity's, in per cent of the cavity's. Take it from the "
        "resin's data sheet; POM has about 2. Left out, it comes from `resin`.",
        ge=-1,
        le=20,
    )
    axial_shrinkage: Percent | None = key(
        None,
        "How much smaller the part's width is than the cavity's, in per cent of the cavity's. Left out, it is the "
        "radial figure.",
        ge=-1,
        le=20,
    )

    def _verify(self) -> None:
        super()._verify()
        resins = ", ".join(row["name"] for row in table("resins"))
        reason = f"is missing. Give one of {resins}; or radial_shrinkage, in per cent."
        need(self.planned_growth.radial_basis or self.previous, "resin", None, reason)

    @property
    def planned_growth(self) -> Growth:
        radial = self.radial_shrinkage
        basis = "" if radial is None else GIVEN
        doubt = 0.0
        if self.resin and radial is None:
            row = named("resins", self.resin, "resin")
            radial = row["usual_shrinkage"]
            basis = STARTING_VALUE
            doubt = max(row["most_shrinkage"] - radial, radial - row["least_shrinkage"]) / 100
        axial = radial if self.axial_shrinkage is None else self.axial_shrinkage
        return Growth(
            radial=_factor(-(radial or 0.0)),
            axial=_factor(-(axial or 0.0)),
            radial_basis=basis,
            axial_basis=basis and AS_RADIAL if self.axial_shrinkage is None else GIVEN,
            doubt=doubt,
        )

    @property
    def lot(self) -> tuple[str, str | None]:
        return "resin", self.resin

    def idle_growth_keys(self) -> Idle:
        return {} if self.radial_shrinkage is None else because("radial_shrinkage is given", "resin")
