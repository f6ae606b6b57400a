"""What becomes of the fits that the user wrote."""

from collections.abc import Iterator
from typing import Any

from geargen.model.assembly import Assembly
from geargen.model.dimension import Dimension, FittedSize
from geargen.model.fits import allowed_clearances, clearances
from geargen.model.joints import CylindricalFit
from geargen.model.sheet import Sheet
from geargen.reading.spec import Spec


def given_fits(value: Any, key: str = "") -> Iterator[tuple[str, Dimension]]:
    """Each dotted key under `value` that carries a fit, with its size."""
    if isinstance(value, FittedSize):
        yield key.lstrip("."), Dimension.of(value)
    elif isinstance(value, Spec):
        for name, field in type(value).model_fields.items():
            yield from given_fits(getattr(value, name), f"{key}.{field.alias or name}")
    elif isinstance(value, tuple):
        for number, item in enumerate(value, 1):
            yield from given_fits(item, f"{key}.{number}")


def check_given_fits(sheet: Sheet, given: dict[str, Dimension], assembly: Assembly) -> None:
    """Point out a fit that reaches no part, and one with which a joint cannot do its job."""
    used = {size for part in assembly.parts for size in part.dimensions.values()}
    for key, size in given.items():
        if size not in used:
            sheet.remark(f"The fit {size.fit} of {key} has no effect: no part that is made here has that size.")
    checked = set()
    for joint in (joint for joint in assembly.joints if isinstance(joint, CylindricalFit)):
        hole, shaft = (feature.diameter for feature in assembly.round_features(joint))
        if not (hole.fit and shaft.fit) or (joint.purpose, hole, shaft) in checked:
            continue
        checked.add((joint.purpose, hole, shaft))
        least, greatest = clearances(hole, shaft)
        least_allowed, most_allowed = allowed_clearances(joint.purpose, shaft.nominal)
        fit = f"{hole.fit}/{shaft.fit}"
        view = sheet.concerning(joint.first.instance, joint.second.instance)
        if least_allowed is not None:
            advice = f"{fit} can bind, where the parts must slide or turn. Give a looser fit, or leave it out."
            view.check(f"{joint.title}: least clearance", least, "mm", least=least_allowed, warn=True, advice=advice)
        if most_allowed is not None:
            advice = f"{fit} can be loose, where the fit alone holds the part. Give a tighter fit, or leave it out."
            name = f"{joint.title}: greatest clearance"
            view.check(name, greatest, "mm", most=most_allowed, warn=True, advice=advice)
