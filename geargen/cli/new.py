"""`geargen new`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from pathlib import Path

from geargen.cli.options import add_set, design_of
from geargen.export.folder import write_new
from geargen.jobs.complete import completed_text
from geargen.kinds.catalog import (
    TEMPLATES,
    template_advice,
    template_names,
    template_tables,
    template_text,
    template_title,
)
from geargen.reading.errors import GeargenError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("template", nargs="?", metavar="TEMPLATE", help="leave it out to list them")
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="default: TEMPLATE.toml")
    about = "size a machine from its duty, and write every key that was chosen; TEMPLATE may then be a design file"
    parser.add_argument("--complete", action="store_true", help=about)
    add_set(parser)


def _write(target: Path, files: Mapping[Path, bytes]) -> int:
    """`target` is the design file among `files`. A table that is there already may stay, if it is the same."""
    for path, data in files.items():
        if path.exists() and (path == target or path.read_bytes() != data):
            raise GeargenError(f"{path} exists already. Move it, or choose another name.")
    for path, data in files.items():
        write_new(path, data)
        print(f"Wrote {path}")
    print(f"Edit it, then run: geargen build {target}")
    return 0


def _target(file: Path | None, stem: str) -> Path:
    target = file or Path(f"{stem}.toml")
    return target / f"{stem}.toml" if target.is_dir() else target


def _complete(arguments: Namespace) -> int:
    if arguments.template is None:
        raise GeargenError("--complete needs a template or a design file, as in: geargen new mold-adjust --complete")
    arguments.source = arguments.template
    design = design_of(arguments)
    target = _target(arguments.file, f"{design.name}-complete")
    return _write(target, {target: completed_text(design, target.parent).encode()})


def run(arguments: Namespace) -> int:
    """List the templates, copy one with the tables that it names, or complete a duty."""
    if arguments.complete:
        return _complete(arguments)
    if arguments.set:
        raise GeargenError("--set goes with --complete. A template is copied as it is: edit the copy.")
    names = template_names()
    if arguments.template is None:
        for name in names:
            print(f"{name:20} {template_title(name)}")
        return 0
    if (name := arguments.template.casefold()) not in names:
        raise GeargenError(f"There is no template {arguments.template}. {template_advice(name)}")
    target = _target(arguments.file, name)
    tables = template_tables(name)
    files = {target: template_text(name).encode()} | {target.with_name(t): (TEMPLATES / t).read_bytes() for t in tables}
    return _write(target, files)
