"""Writes what the docs derive from the code: `keys.md` and `design.schema.json`; with "pictures", the README's images."""

import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import tomli_w

from geargen import build, load
from geargen.cli.schema import schema_text
from geargen.kinds.base import Design
from geargen.kinds.catalog import KINDS, design_class
from geargen.parts.gears.keys import GearKeys, Member
from geargen.reading.reference import KeyFact, key_facts
from geargen.reading.spec import Spec

HERE = Path(__file__).resolve().parent
INTRODUCTION = """# Keys

Every key of every kind. `python docs/generate.py` writes this page from the code. [Design files](design-files.md)
explains units and spelling. A key with no default is optional unless it says "needed". A machine needs only its
duty: it [chooses](duty.md) any other key that is left out, in its tables too.
"""


def _title(table: type[Spec]) -> str:
    return "Gear keys" if table is Member else f"Table {table.__name__}"


def _row(fact: KeyFact, duty: Sequence[str]) -> str:
    forms = [" or ".join(f"`{word}`" for word in fact.choices) or fact.value_form or kind for kind in fact.types]
    forms += [f"[table](#{_title(fact.table).lower().replace(' ', '-')})"] if fact.table else []
    default = "needed" if fact.required else ""
    if duty:
        in_duty = [key for key in duty if key.split(".")[0] == fact.name]
        default = "duty" if fact.name in in_duty else "chosen" if fact.required else ""
    if fact.default is not None and not isinstance(fact.default, dict):
        default = f"`{' '.join(tomli_w.dumps({'v': fact.default})[4:].split()).replace(', ]', ' ]')}`"
    return f"| `{fact.name}` | {'list of ' * fact.is_list}{' or '.join(forms)} | {default} | {fact.description.replace('|', '&#124;')} |"


def key_reference() -> str:
    lines = [INTRODUCTION]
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
        if duty:
            lines.append(f"Its duty is {', '.join(f'`{key}`' for key in duty)}.\n")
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
            section(_title(table), table)
    return "\n".join(lines)


def derived() -> dict[str, str]:
    return {"keys.md": key_reference(), "design.schema.json": schema_text()}


def pictures() -> None:
    sys.path.insert(0, str(HERE.parent))
    from geargen.geometry.raster import picture, png
    from geargen.metrology.step_reader import read_step
    from tests.browser import chromium

    with TemporaryDirectory() as folder:
        build(drive := load("mold-adjust-285t"), folder, ["step"])
        colors = {part.name: part.color for part in drive.model().parts}
        found = read_step(Path(folder, f"{drive.name}.step").read_bytes())
        meshes = [(item.placed.body.triangles(0.05).moved(item.placed.frame), colors[item.part]) for item in found]
        fine = picture(meshes, 1600)
        rows = len(fine) // 2
        columns = fine.shape[1] // 2
        smooth = fine[: 2 * rows, : 2 * columns].reshape(rows, 2, columns, 2, 3).mean(axis=(1, 3)).astype("uint8")
        (HERE / "images" / "drive.png").write_bytes(png(smooth))
        build(load("pm-die-32t"), Path(folder, "die"), ["html"])
        with chromium(1000, 1150) as page:
            page.goto(Path(folder, "die", "report.html").as_uri())
            page.wait_for_selector("#model[data-ready]")
            page.screenshot(path=HERE / "images" / "report.png")


def drawing_picture() -> None:
    import pypdfium2

    with TemporaryDirectory() as folder:
        build(load("robot-wrist"), folder, ["pdf"])
        page = pypdfium2.PdfDocument(Path(folder, "drawings", "output-shaft.pdf").read_bytes())[0]
        page.render(scale=1.7).to_pil().convert("L").quantize(8).save(HERE / "images" / "drawing.png", optimize=True)


if __name__ == "__main__":
    for name, text in derived().items():
        (HERE / name).write_text(text, encoding="utf-8", newline="\n")
    if "pictures" in sys.argv:
        pictures()
        drawing_picture()
