"""What goes beside the drawings: the bill of materials, and each part's inspection sheet."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from geargen.export.drawing.paper.sheets import Item, Page, Title, packed, pages_of
from geargen.export.drawing.paper.tables import Table, table_blocks
from geargen.export.drawing.paper.tokens import Characteristic, number
from geargen.export.spreadsheets import csv_bytes, xlsx_bytes
from geargen.model.part import Part

_BILL_HEAD = (
    "item",
    "source",
    "quantity",
    "name",
    "standard",
    "material",
    "heat_treatment",
    "drawing",
    "mass_kg",
    "total_mass_kg",
)
_INSPECTION_HEAD = "number", "characteristic", "requirement", "nominal", "lower_limit", "upper_limit", "reading"
# In mm, on an A4 sheet: each column of the inspection's table, and its height.
_WIDTHS = 10, 72, 62, 20, 22, 22, 42
_TALLEST = 138.0


def bill_files(
    parts: Sequence[Part], bill: Sequence[Mapping[str, Any]], numbers: Mapping[str, str]
) -> dict[str, bytes]:
    """The made parts come first, and have a sheet of their own in the workbook. A loose part counts once."""
    rows: dict[bool, list[list[Any]]] = {True: [], False: []}
    for part, row in zip(parts, bill, strict=True):
        count = row["quantity"] or 1
        stock = (
            [part.material.designation, part.material.heat_treatment, numbers[part.name]] if part.made else ["", "", ""]
        )
        masses = [float(f"{each * row['mass']:.4g}") for each in (1, count)]
        rows[part.made].append(
            [row["item"], "made" if part.made else "bought", count, part.name, part.standard, *stock, *masses]
        )
    sheets = {"Made": [_BILL_HEAD, *rows[True]], "Bought": [_BILL_HEAD, *rows[False]]}
    return {"bom.csv": csv_bytes([_BILL_HEAD, *rows[True], *rows[False]]), "bom.xlsx": xlsx_bytes(sheets)}


def _inspection_rows(characteristics: Mapping[int, Characteristic]) -> list[list[Any]]:
    return [
        [count, each.name, each.requirement, each.nominal, each.least, each.most, None]
        for count, each in characteristics.items()
    ]


def inspection_csv(characteristics: Mapping[int, Characteristic]) -> bytes:
    """The limits are sizes in mm, not deviations."""
    return csv_bytes([_INSPECTION_HEAD, *_inspection_rows(characteristics)])


def inspection_pages(characteristics: Mapping[int, Characteristic], title: Title) -> list[Page]:
    """The same, to print and fill in."""
    rows = [
        [str(count), name, requirement, *("" if size is None else number(size, 4) for size in sizes)]
        for count, name, requirement, *sizes in _inspection_rows(characteristics)
    ]
    none = [["", "No size has limits of its own.", "ISO 2768-mK", "", "", "", ""]]
    head = ["No.", "Characteristic", "Requirement", "Nominal", "Least", "Greatest", "Reading"]
    heading = "Serial no.: ________________    Inspector: ________________    Date: ____________    Sizes in mm"
    table = Table(heading, rows or none, head, widest=_WIDTHS[1] - 3, least_widths=_WIDTHS)
    sheets = [
        sheet
        for block in table_blocks(table, None, _TALLEST)
        for sheet in packed([Item([block], "tables")], "A4") or []
    ]
    return pages_of(sheets, replace(title, document="Inspection sheet", scale=""))
