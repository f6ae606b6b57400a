"""`geargen new`."""

import re
from argparse import ArgumentParser, Namespace
from pathlib import Path

from geargen.export.folder import write_new
from geargen.kinds.catalog import TEMPLATES, template_advice, template_names
from geargen.reading.errors import GeargenError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("template", nargs="?", metavar="TEMPLATE", help="leave it out to list them")
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="default: TEMPLATE.toml")


def _text(name: str) -> str:
    return (TEMPLATES / f"{name}.toml").read_text(encoding="utf-8")


def run(arguments: Namespace) -> int:
    """List the templates, or copy one with the tables that it names."""
    names = template_names()
    if arguments.template is None:
        for name in names:
            print(f"{name:20} {_text(name).splitlines()[0].lstrip('# ')}")
        return 0
    if (name := arguments.template.casefold()) not in names:
        raise GeargenError(f"There is no template {arguments.template}. {template_advice(name)}")
    target: Path = arguments.file or Path(f"{name}.toml")
    target = target / f"{name}.toml" if target.is_dir() else target
    tables = re.findall(r'(?m)^\w+ = "(.+\.csv)"', _text(name))
    files = {target: _text(name).encode()} | {target.with_name(t): (TEMPLATES / t).read_bytes() for t in tables}
    for path, data in files.items():
        if path.exists() and (path == target or path.read_bytes() != data):
            raise GeargenError(f"{path} exists already. Move it, or choose another name.")
    for path, data in files.items():
        write_new(path, data)
        print(f"Wrote {path}")
    print(f"Edit it, then run: geargen build {target}")
    return 0
