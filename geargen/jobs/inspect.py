"""Measure a spur or helical gear from any program, and find the design that rebuilds it."""

from pathlib import Path

import numpy as np
import tomli_w

from geargen.jobs.build import with_report
from geargen.kinds.catalog import FORMAT
from geargen.kinds.elements.gear import Gear
from geargen.metrology.setup import Mounted, mount
from geargen.metrology.step_reader import read_step
from geargen.model.report import Report
from geargen.model.sheet import Sheet
from geargen.reading.errors import DesignError, suggestion
from geargen.reading.text import read_bytes
from geargen.verify.foreign_gear import Inspection

LARGEST_FILE = 256 * 2**20
_UNITS = dict.fromkeys(("module", "width", "thinning", "tip_diameter", "bore"), "mm")
_UNITS |= dict.fromkeys(("pressure_angle", "helix_angle"), "°")


def _mounted(path: Path, part: str | None) -> Mounted:
    found = {
        item.part: item.placed
        for item in read_step(read_bytes(path, LARGEST_FILE), repair=True)
        if item.placed.body.faces
    }
    if not found:
        raise DesignError("", "holds no solid.")
    if part not in found and (part or len(found) > 1):
        raise DesignError("", f"holds {len(found)} parts. Pick one with --part. {suggestion(part or '', found)}")
    return mount(found[part] if part else next(iter(found.values())))


def inspect(
    path: Path, name: str, against: Gear | None = None, part: str | None = None
) -> tuple[Report, dict[str, bytes]]:
    """The report and its files. With a design to measure `against` it is graded, and without one it is identified."""
    sheet = Sheet()
    files = {}
    try:
        with np.errstate(all="ignore"):
            inspection = Inspection(_mounted(path, part))
            found = inspection.identify(sheet)
            keys = inspection.design_keys(found, sheet)
            for key, value in ({"module": found.module} | keys).items():
                sheet.step(key, value, _UNITS.get(key, ""))
            sheet.step("axis", inspection.mounted.axis.round(6), "", "in the file")
            sheet.step("axis_point", inspection.mounted.origin.round(4), "mm", "in the file")
            if against:
                inspection.compare(sheet, against)
            else:
                inspection.grade(sheet, found.module, found.pressure_angle, found.helix_angle, None)
                files[f"{name}.toml"] = tomli_w.dumps({"format": FORMAT, "kind": "gear"} | keys).encode()
    except DesignError:
        raise
    except (ArithmeticError, ValueError, IndexError, RuntimeError, StopIteration) as error:
        raise DesignError("", f"is not a spur or helical gear that can be measured ({error!r}).") from error
    inputs = {"file": path.name} | ({"against": against.given()} if against else {})
    return with_report(Report.of(sheet, "inspection", name, inputs), files, sheet, None, page=True)
