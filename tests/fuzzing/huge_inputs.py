"""Inputs as large, as deep or as long as they can be made. Run as a module, it reads some of them under a cap on memory.

python -m tests.fuzzing.huge_inputs FOLDER [NAME ...]
"""

import json
import sys
import time
import zipfile
from functools import partial
from io import BytesIO
from pathlib import Path

from geargen import GeargenError, Report, check, load
from geargen.designer.document import Edit, edited_where_possible
from geargen.designer.form import form_of
from geargen.jobs.family.sizing import read_table, size_family
from geargen.kinds.catalog import template_text
from geargen.reading.family.entries import Options
from geargen.reading.points import read_point_table
from tests.reading.design_tables import workbook

MOST_MEMORY = 2 * 2**30
# Nearly the limits of a design file, of one text in it, and of a cell.
FILE = 250_000
TEXT = 9_900
CELL = 9_900
GEAR = 'kind = "gear"\nmodule = 2\nteeth = 24\nwidth = 20\n'
HEADER = "name,module,teeth,width"


def _saved(path, data):
    path.write_bytes(data if isinstance(data, bytes) else data.encode())
    return path


def _design(text, folder):
    check(load(_saved(folder / "part.toml", text)))


def _changed(template, key, value, folder):
    check(load(template, {key: value}))


def _family(make, folder):
    data = make()
    path = _saved(folder / ("rows.xlsx" if isinstance(data, bytes) else "rows.csv"), data)
    size_family(read_table(path, Options()), lambda _: None)


def _named_file(template, key, name, make, folder):
    check(load(template, {key: str(_saved(folder / name, make()))}))


def _sheet(rows="", after=""):
    """A workbook of one gear, with more XML among its rows or after them."""
    workbook(f"{HEADER}\na,2,24,20").save(sound := BytesIO())
    archive = zipfile.ZipFile(sound)
    with zipfile.ZipFile(result := BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
        for name in archive.namelist():
            copy.writestr(name, archive.read(name).decode().replace("</sheetData>", f"{rows}</sheetData>{after}"))
    return result.getvalue()


def _far_cell(address, row):
    return _sheet(f'<row r="{row}"><c r="{address}{row}"><v>1</v></c></row>')


def _merges():
    merges = '<mergeCell ref="A3:A99999"/>' * 50_000
    return _sheet('<row r="99999"><c r="B99999"><v>1</v></c></row>', f"<mergeCells>{merges}</mergeCells>")


def _traces():
    rows = (f"{n // 1000},profile,{1.5 + n % 1000 / 140:.4f},{n % 7},{n % 5}" for n in range(99_000))
    return "tooth,quantity,roll_length_mm,left_um,right_um\n" + "\n".join(rows)


def _endless_report(folder):
    with (folder / "report.json").open("wb") as file:
        file.truncate(2 * MOST_MEMORY)  # a file with a hole, which takes no room on the disk
    try:
        Report.read(folder / "report.json")
    finally:
        (folder / "report.json").unlink()


def _edited(text, edits, folder):
    changed, refusal = edited_where_possible(text, edits)
    if refusal:
        raise refusal
    form_of(changed)


_MEASURED = partial(_named_file, "pm-die-24t", "correction.measurements", "errors.csv")
_HOLES = {"diameter": 1, "x": list(range(1, 300)), "y": list(range(1, 300))}
_FULL_PATTERN = {"diameter": 1, "x": list(range(101, 181, 4)), "y": list(range(2, 82, 4))}
_STEP = {"torque": 10, "share": 1}
CASES = {
    "open quotes": partial(_design, GEAR + '"\\' * (FILE // 2)),
    "open long quotes": partial(_design, GEAR + "notes = " + '\\"' * (FILE // 2)),
    "equals signs": partial(_design, GEAR + "= " * (FILE // 2)),
    "empty lines": partial(_design, GEAR + "=\n" + " \n" * (FILE // 2) + "?"),
    "brackets": partial(_design, GEAR + "a = " + "[" * FILE),
    "dotted key": partial(_design, GEAR + "a." * (FILE // 2) + "a = 1"),
    "dotted key inline": partial(_design, GEAR + "hub = {" + "a." * (FILE // 2) + "a = 1}"),
    "dotted key after a quoted one": partial(_design, GEAR + '"=".' + "a." * (FILE // 2) + "a = 1"),
    "many keys": partial(_design, GEAR + "".join(f"k{n} = 1\n" for n in range(FILE // 11))),
    "long key": partial(_design, GEAR + "k" * FILE + " = 1"),
    "long kind": partial(_design, f'kind = "{"gear " * (FILE // 5)}"'),
    "long number": partial(_design, GEAR + "bore = " + "9" * FILE),
    "long size": partial(_changed, "gear", "bore", "9" * FILE),
    "long temperature": partial(_changed, "pair", "rating.temperature", "deg " * (FILE // 4)),
    "long viscosity": partial(_changed, "pair", "rating.viscosity", "9" * FILE),
    "long pitch": partial(_changed, "spiral-bevel", "diametral_pitch", "9" * FILE),
    "long hardness": partial(_changed, "pair", "material", {"name": "S45C", "hardness": "9" * FILE + "x"}),
    "long payload": partial(_changed, "robot-wrist", "payload", "9 " * (FILE // 2)),
    "long material": partial(_changed, "gear", "material", "S45C " * (FILE // 5)),
    "long thread": partial(_changed, "screw", "thread", "M" + "9" * TEXT),
    "long inch thread": partial(_changed, "screw", "thread", "1 " * (TEXT // 2)),
    "long spline": partial(_changed, "spline", "designation", "ANSI B92.1 " + "9" * TEXT),
    "long chain": partial(_changed, "sprocket", "chain", "9" * TEXT),
    "long belt": partial(_changed, "pulley", "belt", "T" + "9" * TEXT),
    "many steps": partial(_changed, "shaft", "steps", [{"diameter": 20, "length": 1}] * 5000),
    "many loads": partial(_changed, "shaft", "loads", [{"at": 20, "force_x": 1}] * 5000),
    "many gears": partial(_changed, "train", "gears", [{"name": f"g{n}", "teeth": 20} for n in range(5000)]),
    "many ribs": partial(_changed, "platen", "ribs_x", [100 + n / 100 for n in range(10_000)]),
    "many holes": partial(_changed, "platen", "holes", [_HOLES]),
    "many patterns": partial(_changed, "platen", "holes", [_FULL_PATTERN] * 12),
    "many loads in a spectrum": partial(_changed, "pair-contact", "load.spectrum", [_STEP] * 10_000),
    "many rows": partial(_family, lambda: HEADER + "\na,2,24,20" * 150_000),
    "many designs": partial(_family, lambda: HEADER + "\na,2,24,20" * 20_000),
    "many columns": partial(_family, lambda: HEADER + "".join(f",c{n}" for n in range(16_000)) + "\na,2,24,20"),
    "many commas": partial(_family, lambda: HEADER + "\n" + "," * 16_000_000),
    "long heading": partial(_family, lambda: f"{HEADER},{'(' * CELL}\na,2,24,20,1"),
    "long title": partial(_family, lambda: f"{'1' * CELL}\n{HEADER}\na,2,24,20"),
    "long cell": partial(_family, lambda: f"{HEADER},bore,keyway,remarks\na,2,24,20" + f",{'1' * CELL}x" * 3),
    "longer cell": partial(_family, lambda: f"{HEADER},bore\na,2,24,20,{'1' * 10 * CELL}"),
    "far cell": partial(_family, partial(_far_cell, "XFD", 1_048_576)),
    "far cell within the limits": partial(_family, partial(_far_cell, "SF", 99_999)),
    "far cell within the workbook reader's limit": partial(_family, partial(_far_cell, "CU", 1_000_000)),
    "many merges": partial(_family, _merges),
    "long heading of a tester's": partial(_MEASURED, lambda: f"quantity,left,right,{'(' * CELL}\nprofile,1,2,3"),
    "long title of a tester's": partial(_MEASURED, lambda: f"{'1' * CELL}\nquantity,left,right\nprofile,1,2"),
    "many readings": partial(_named_file, "pm-die-hub", "correction.traces", "traces.csv", _traces),
    "long heading of a catalogue": partial(
        _named_file, "shaft", "catalogues.bearings", "own.csv", lambda: f"name,bore,{'(' * CELL}\na,1,1"
    ),
    "long point": lambda _: read_point_table(b"1" * FILE),
    "deep report": lambda folder: Report.read(_saved(folder / "report.json", "[" * 1_000_000)),
    "endless report": _endless_report,
    "many edits": partial(_edited, template_text("pair"), [Edit("width", "20")] * 50_000 + [Edit("..")]),
    "long edit": partial(_edited, template_text("platen"), [Edit("ribs_x", "1, " * 600_000)]),
    "deep edit": partial(_edited, template_text("platen"), [Edit("ribs_x", "[" * 90 + "]" * 90)]),
    "edit under many comments": partial(
        _edited, GEAR + "\n#\n" * (FILE // 6) + "#\n" * (FILE // 4), [Edit("bore", "9")]
    ),
    "edit among many keys": partial(
        _edited, GEAR + "".join(f"a.k{n} = 1\n" for n in range(FILE // 13)), [Edit("bore", "9")]
    ),
    "form of many steps": partial(_edited, 'kind = "shaft"\nsteps = [' + "{}," * (FILE // 3) + "]", []),
}


def main(folder, *names):
    """Prints a line of JSON for each: its name, its time, and its refusal if it has one."""
    import resource  # not on Windows

    resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    for name in names or CASES:
        start = time.process_time()
        refusal = ""
        try:
            CASES[name](Path(folder))
        except GeargenError as error:
            refusal = str(error)
        print(
            json.dumps({"name": name, "seconds": round(time.process_time() - start, 2), "refusal": refusal}), flush=True
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
