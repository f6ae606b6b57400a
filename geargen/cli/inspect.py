"""`geargen inspect`."""

import re
from argparse import ArgumentParser, Namespace
from pathlib import Path

from geargen.cad.kernel import load_kernel
from geargen.cli.check import add_json, print_report
from geargen.cli.options import add_folder
from geargen.cli.terminal import say
from geargen.export.folder import publish
from geargen.jobs.formats import default_folder
from geargen.kinds.catalog import load
from geargen.kinds.elements.gear import Gear
from geargen.reading.errors import DesignError, GeargenError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("source", type=Path, metavar="PART.step", help="a spur or helical gear from any program")
    parser.add_argument(
        "--against", metavar="DESIGN", help="compare it with this gear, in place of writing a design file"
    )
    parser.add_argument("--part", metavar="NAME", help="which part of an assembly")
    add_folder(parser, "outputs/PART-inspection")
    add_json(parser)


def _design(source: str) -> Gear:
    try:
        design = load(source)
    except DesignError as error:
        raise GeargenError(f"--against {source}: {error}") from None
    if not isinstance(design, Gear):
        raise GeargenError(f'--against {source} is of kind "{design.kind}". It must be a gear.')
    return design


def run(arguments: Namespace) -> int:
    """Measure one gear of a STEP file, and write what was found."""
    against = _design(arguments.against) if arguments.against else None
    name = re.sub(r'[<>:"/\\|?*\0-\x1f]', "_", arguments.part or arguments.source.stem).strip(". ")[:40] or "gear"
    load_kernel()
    from geargen.jobs.inspect import inspect

    report, files = inspect(arguments.source, name, against, arguments.part)
    publish(folder := arguments.output or default_folder(f"{name}-inspection"), files)
    code = print_report(report, arguments.json)
    if not arguments.json:
        say(f"Wrote {', '.join(report.files)} to {folder}")
    return code
