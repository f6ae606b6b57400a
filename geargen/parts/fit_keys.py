"""The types of keys that may carry a fit: `bore = "25 H7"`, or `diameter = "30 k6"`."""

import re
from typing import Annotated, Any

from pydantic import PlainSerializer, ValidatorFunctionWrapHandler, WrapValidator

from geargen.model.dimension import FittedSize
from geargen.reading.spec import Length, Meaning
from geargen.reading.units import split_fit
from geargen.standards.tolerances import ToleranceClass

# What is left where a fit or limits were written in another way: "20 H", "20-H7", "20 H7 mm", "20±0.01" or "20 +0.021/0".
_MISSPELT_FIT = re.compile(r"\d ?(±|\+|-\d*[.,]|-[A-Za-z])|\d [A-Za-z]{1,2}\d|\d ?[HhKk]$|\d-$")


def _reader(is_hole: bool) -> WrapValidator:
    def read(value: Any, as_length: ValidatorFunctionWrapHandler) -> float:
        size_text, fit_text = split_fit(_written(value))
        if isinstance(size_text, str) and _MISSPELT_FIT.search(size_text):
            example = "25 H7" if is_hole else "25 k6"
            raise ValueError(
                f'is not a size with one fit. Write it like "{example}"; limits such as ±0.01 are not read.'
            )
        size = as_length(size_text)
        if not fit_text:
            return size
        if "/" in fit_text:
            example = "H7" if is_hole else "k6"
            raise ValueError(
                f'names the fits of both hole and shaft. Give only this one\'s, as in "{size:g} {example}".'
            )
        fit = ToleranceClass.named(fit_text)
        if fit.is_for_holes and not is_hole:
            raise ValueError(f"has a hole's fit, {fit}, on a shaft. A shaft's letter is small, as in h6 or k6.")
        if is_hole and not fit.is_for_holes:
            raise ValueError(f"has a shaft's fit, {fit}, on a hole. A hole's letter is a capital, as in H7.")
        lower, _ = fit.deviations(size)
        if size + lower <= 0:
            raise ValueError(f"has the fit {fit}, whose lower limit leaves nothing of so small a size.")
        return FittedSize(size, str(fit))

    return WrapValidator(read)


def _written(value: Any) -> Any:
    """As a design file holds it."""
    return f"{value:.15g} {value.fit}" if isinstance(value, FittedSize) else value


_WRITER = PlainSerializer(_written, return_type=Any)

HoleSize = Annotated[Length, _reader(is_hole=True), _WRITER, Meaning("", takes_fit="H7")]
ShaftSize = Annotated[Length, _reader(is_hole=False), _WRITER, Meaning("", takes_fit="k6")]
