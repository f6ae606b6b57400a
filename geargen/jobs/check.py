"""Sizing alone."""

from typing import Any

from geargen.kinds.base import Design
from geargen.model.report import Report
from geargen.model.rows import model_fields
from geargen.model.sheet import Sheet, plain


def report_of(design: Design, sheet: Sheet, **more: Any) -> Report:
    """`more` are the fields that no sheet holds."""
    inputs = design.model_dump(mode="json", by_alias=True, exclude_none=True)
    chosen = [
        {"key": each.key, "value": plain(each.value), "reason": each.reason}
        for each in (*design.chosen, *design.picked())
    ]
    return Report.of(sheet, design.kind, design.name, inputs, design.headlines, design, chosen=chosen, **more)


def check(design: Design) -> Report:
    """Size a design and check it, without loading the CAD kernel."""
    return report_of(design, design.sized(), **model_fields(design.modelled))
