"""The size of teeth, which every involute kind takes as a module or as a diametral pitch."""

import re
from typing import Annotated, Any

from pydantic import BeforeValidator

from geargen.reading.errors import DesignError
from geargen.reading.spec import Number, need
from geargen.reading.units import tidy
from geargen.standards.parallel_keys import INCH


def _one_number(value: Any) -> Any:
    """Stub teeth and splines are named as 16/32: the first pitch spaces the teeth, and the second gives their height."""
    found = re.fullmatch(r"([1-9]\d{0,2}(?:\.\d+)?) ?/ ?([1-9]\d{0,2}(?:\.\d+)?)", tidy(str(value)))
    if found:
        raise ValueError(
            f"is a two-number pitch, which is not read. Give diametral_pitch = {found[1]}, and the stub tooth's height as "
            f"addendum = {float(found[1]) / float(found[2]):.4g} with its dedendum, both in modules."
        )
    return value


DiametralPitch = Annotated[Number, BeforeValidator(_one_number)]


def module_from(module: float | None, diametral_pitch: float | None) -> float:
    """In mm, from whichever of the two keys was given."""
    if diametral_pitch:
        need(module is None, "diametral_pitch", diametral_pitch, "stands beside module. Give one of them.")
        return INCH / diametral_pitch
    if module is None:
        raise DesignError("module", "is missing. Give it, or diametral_pitch.")
    return module
