"""Writes what the docs derive from the code: `keys.md`, `design.schema.json` and the table of examples in `methods.md`."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path

import tomli_w

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from geargen.cli.schema import schema_text
from geargen.kinds.base import Design
from geargen.kinds.catalog import KINDS, design_class
from geargen.parts.gears.keys import GearKeys, Member
from geargen.reading.reference import KeyFact, key_facts
from geargen.reading.spec import Spec
from tests.published.table import examples

HERE = Path(__file__).resolve().parent
INTRODUCTION = """# Keys

This page lists every key of a design file, with advice on its value. Look up your file's `kind`, and follow the link of
any key whose value is a table. [Design files](design-files.md) explains units and spelling.

The column "Default" says what happens if you leave a key out:

| Default | If the key is left out |
| --- | --- |
| a value | That value is used. |
| empty | The key's meaning says what happens. |
| needed | The design is refused, unless it is [sized from its duty](duty.md). |
| duty | The key is part of a machine's duty, from which the other keys are chosen. |
| chosen | geargen chooses it from the duty. That holds for the keys in its table too. |

`python docs/generate.py` writes this page from the code.
"""
PICTURES = {
    "hands": "Right-hand and left-hand helical gears, threads and spiral bevel pinions",
    "tooth": "The heights and rounds of a tooth, and three profile shifts",
    "flank-changes": "Tip relief, crowning and misalignment, much enlarged",
    "bores": "A keyed, a D-shaped and a hexagonal bore, and a sector",
    "gear-bodies": "A gear's hub and web, and a pinion's shaft",
    "layouts": "Where the members of a pair, a rack and a train stand",
    "bevel": "A bevel pair in section",
    "idler": "The span, position and deflection of a belt's idler",
    "cycloidal-disc": "A cycloidal disc among its pins",
    "shaft-steps": "A shaft's steps, and a load on it",
    "platen-sizes": "The sizes of a platen and of its lugs",
    "toggle-links": "The lengths and angles of a toggle's links",
    "drive-gears": "Gears A to E of the mold-height drive",
    "wrist-stages": "The wrist's stages, and the place of its payload",
    "die-flanks": "The left and the right flank, and the sign of a profile's slope",
    "helix-error": "The sign of a helix error",
    "die-cycle": "A tool set as it fills, presses and ejects",
    "pinion-mounting": "A pinion's place on its shaft",
}
# The pictures that stand in each section, by its title.
SHOWN = {
    "Gear keys": ("tooth", "hands", "flank-changes", "bores", "gear-bodies"),
    "Kind pair": ("layouts",),
    "Kind bevel-pair": ("bevel",),
    "Kind cycloidal-drive": ("cycloidal-disc",),
    "Kind platen": ("platen-sizes",),
    "Kind robot-wrist": ("wrist-stages",),
    "Table Rating": ("pinion-mounting",),
    "Table IdlerKeys": ("idler",),
    "Table Step": ("shaft-steps",),
    "Table Correction": ("die-flanks", "helix-error"),
    "Table Tooling": ("die-cycle",),
    "Table Links": ("toggle-links",),
    "Table Gears": ("drive-gears",),
}
# The further sections that link to each picture.
LINKED = {
    "hands": ("Kind worm-pair", "Kind bevel-pair", "Kind screw", "Kind nut", "Table TieBars"),
    "flank-changes": ("Table ContactKeys",),
    "bores": ("Kind gear", "Kind pulley", "Kind sprocket", "Table KeySize", "Table PairMember"),
    "gear-bodies": ("Table Hub", "Table Web", "Table Journals"),
    "layouts": ("Kind rack", "Kind train", "Table TrainMesh"),
    "bevel": ("Table BevelKeys", "Table Bevels"),
    "idler": ("Kind belt-drive",),
    "shaft-steps": ("Kind shaft", "Table ShaftLoad"),
    "platen-sizes": ("Kind moving-platen", "Table PlatenKeys", "Table Lugs", "Table Holes"),
    "toggle-links": ("Kind toggle-clamp", "Table Goals"),
    "drive-gears": ("Kind mold-adjust", "Table Teeth", "Table Nuts", "Table Bounds"),
    "wrist-stages": ("Table Shafts",),
    "die-flanks": ("Table MoldCorrection",),
    "helix-error": ("Table MoldCorrection",),
}


def _title(table: type[Spec]) -> str:
    return "Gear keys" if table is Member else f"Table {table.__name__}"


def _link(words: str, title: str) -> str:
    return f"[{words}](#{title.lower().replace(' ', '-')})"


def _pictures(title: str) -> list[str]:
    shown = [f"![{PICTURES[name]}](images/{name}.png)\n" for name in SHOWN.get(title, ())]
    linked = [f"Picture: [{PICTURES[name]}](images/{name}.png).\n" for name in LINKED if title in LINKED[name]]
    return shown + linked


def _row(fact: KeyFact, duty: Sequence[str]) -> str:
    forms = [" or ".join(f"`{word}`" for word in fact.choices) or fact.value_form or kind for kind in fact.types]
    forms += [_link("table", _title(fact.table))] if fact.table else []
    default = "needed" if fact.required else ""
    if duty:
        in_duty = [key for key in duty if key.split(".")[0] == fact.name]
        default = "duty" if fact.name in in_duty else "chosen" if fact.required else ""
    if fact.default is not None and not isinstance(fact.default, dict):
        default = f"`{' '.join(tomli_w.dumps({'v': fact.default})[4:].split()).replace(', ]', ' ]')}`"
    return f"| `{fact.name}` | {'list of ' * fact.is_list}{' or '.join(forms)} | {default} | {fact.description.replace('|', '&#124;')} |"


def key_reference() -> str:
    lines = [INTRODUCTION, f"The kinds are {', '.join(_link(kind, f'Kind {kind}') for kind in KINDS)}.\n"]
    written_as = dict[type[Spec], dict[str, None]]()
    tables = list[type[Spec]]()

    def section(title: str, spec: type[Spec], about: str = "") -> None:
        shared = [base for base in (Design, GearKeys) if issubclass(spec, base) and spec is not base]
        facts = [fact for fact in key_facts(spec) if not any(fact.name in base.key_names() for base in shared)]
        lines.extend(
            [
                f"## {title}\n",
                *[f"{about}\n"] * bool(about),
                *["It takes the [gear keys](#gear-keys).\n"] * (GearKeys in shared),
            ]
        )
        duty = spec.duty if issubclass(spec, Design) else ()
        if duty and not spec.needs_duty:
            lines.append("With `ratio` and `load`, the sizes that are left out are [chosen](duty.md#drives).\n")
            duty = ()
        if duty:
            lines.append(f"Its duty is {', '.join(f'`{key}`' for key in duty)}.\n")
        lines.extend(_pictures(title))
        for fact in facts:
            if fact.table:
                written_as.setdefault(fact.table, {})[f"`{fact.name}`"] = None
        rows = [_row(fact, duty) for fact in facts]
        lines.extend(["| Key | Value | Default | Meaning |\n| --- | --- | --- | --- |", *rows, ""] * bool(facts))
        tables.extend(fact.table for fact in facts if fact.table and fact.table not in (Member, *tables))

    section("Every kind", Design, "Beside these, each file has a `kind`, and may have `format = 1`.")
    section("Gear keys", GearKeys, "A gear needs `module` or `diametral_pitch`, `teeth` and `width`.")
    for kind in KINDS:
        section(f"Kind {kind}", design_class(kind), " ".join((design_class(kind).__doc__ or "").split()))
    done = set()
    for table in tables:
        if table not in done:
            done.add(table)
            section(_title(table), table, f"In a design file, this table is {' or '.join(written_as[table])}.")
    return "\n".join(lines)


def methods() -> str:
    page = (HERE / "methods.md").read_text(encoding="utf-8")
    return re.sub(r"(?m)^\| Example and source .*(?:\n\|.*)*", lambda _: examples(), page)


def derived() -> dict[str, str]:
    return {"keys.md": key_reference(), "design.schema.json": schema_text(), "methods.md": methods()}


if __name__ == "__main__":
    for name, text in derived().items():
        (HERE / name).write_text(text, encoding="utf-8", newline="\n")
