"""What was read from the tester's files, and how it was understood, for the report."""

from collections import defaultdict
from statistics import fmean, stdev
from typing import Any

from geargen.kinds.tooling.data import Data
from geargen.kinds.tooling.lead import TRACED
from geargen.kinds.tooling.methods import Corrector
from geargen.model.sheet import Sheet
from geargen.reading.characteristics import HELIX_SLOPE, MEAN, OTHER, PROFILE_SLOPE, UNSIGNED
from geargen.reading.measurements import Reading
from geargen.reading.tester_layout import FLANKS

_CORRECTS = "corrects the flanks"
_WHY_NOT = {
    **dict.fromkeys(UNSIGNED, "it has no sign"),
    "pitch": "every tooth of a cavity is cut alike",
    "runout": "every tooth of a cavity is cut alike",
    OTHER: "it is no error of a flank's slope",
}


def _quantity_of(reading: Reading) -> str:
    return f"{reading.quantity} trace" if reading.along else reading.quantity


def statistics(data: Data) -> list[dict[str, Any]]:
    """The mean and the scatter of each group of readings, with the file's own signs."""
    groups = defaultdict(list)
    for reading in (reading for reading in data.readings if reading.quantity != OTHER):
        for flank in filter(None, (reading.flank, "both")):
            groups[_quantity_of(reading), reading.powder, reading.stage, flank].append(reading.value)
    return [
        dict(zip(("quantity", "powder", "stage", "flank"), group, strict=True))
        | {"mean_um": fmean(values), "deviation_um": stdev(values) if values[1:] else None, "count": len(values)}
        for group, values in sorted(groups.items())
    ]


def _uses(corrector: Corrector) -> dict[str, str]:
    """Of the quantities that count in this round."""
    keys = corrector.data.keys
    uses = {}
    if keys.method == "fit":
        uses["profile trace"] = _CORRECTS
    elif keys.method == "rack" and keys.profile_error is None:
        uses[corrector.data.slopes[0]] = _CORRECTS
    if lead := corrector.lead:
        corrects = lead.quantity == TRACED and corrector.helix_error is not None and keys.helix_error is None
        uses[lead.quantity] = "corrects the lead" if corrects else "is split into helix error and taper"
    return uses


def _rows(corrector: Corrector) -> list[dict[str, Any]]:
    groups = defaultdict(list)
    for reading in corrector.data.chosen:
        groups[_quantity_of(reading), reading.label if reading.quantity in _WHY_NOT else ""].append(reading)
    uses = _uses(corrector)
    rows = []
    for (quantity, _), readings in groups.items():
        means = {flank: [each.value for each in readings if each.flank == flank and not each.along] for flank in FLANKS}
        is_spare = quantity.endswith(MEAN) and (quantity.removesuffix(MEAN), "") in groups
        use = "" if is_spare else uses.get(quantity.removesuffix(MEAN))
        rows.append(
            {
                "in_the_file": ", ".join(dict.fromkeys(each.label for each in readings if each.label)) or "no label",
                "read_as": quantity + (f", along {readings[0].along.replace('_', ' ')}" if readings[0].along else ""),
                "count": len(readings),
                **{f"{flank}_um": fmean(values) if values else None for flank, values in means.items()},
                "use": use or f"none: {_WHY_NOT.get(quantity, 'this round takes another quantity')}",
            }
        )
    return rows


def _remark_on_characteristics(sheet: Sheet, corrector: Corrector, rows: list[dict[str, Any]]) -> None:
    keys = corrector.data.keys
    if _uses(corrector).get(PROFILE_SLOPE):
        is_ranged = keys.evaluation_start or keys.evaluation_end
        extent = "over the given evaluation range" if is_ranged else "from the form circle to the tip"
        sign = "extra metal at the tip positive (ISO 1328)"
        sign = sign if keys.profile_sign in (None, "iso") else f"its sign {keys.profile_sign.replace('-', ' ')}"
        sheet.remark(f"The correction takes the slope fHα: {extent}, in the transverse plane, with {sign}.")
    taken = [row for row in rows if row["use"] == _CORRECTS and (row["left_um"] is None) != (row["right_um"] is None)]
    if taken:
        sheet.remark("Only one flank was measured. The other is corrected as if it were the same.")
    if unused := [row["in_the_file"] for row in rows if row["read_as"] in _WHY_NOT]:
        sheet.remark(f"Not used, since no cavity is corrected by them: {', '.join(unused[:12])}.")
    if _uses(corrector).get(HELIX_SLOPE):
        sheet.remark(
            "fHβ is read as in ISO 1328, where a steeper helix is positive, and on a spur gear a right-hand one."
        )


def show_readings(sheet: Sheet, corrector: Corrector) -> None:
    """Two tables, and a note on everything that was passed over or assumed."""
    rows = _rows(corrector)
    sheet.table("understood", "What was read, and how it was understood", rows)
    sheet.table("measurements", "Measurements", statistics(corrector.data))
    _remark_on_characteristics(sheet, corrector, rows)
    for remark in corrector.data.remarks:
        sheet.remark(remark)
