"""`geargen verify`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from geargen.cli import answer, terminal
from geargen.cli.check import add_json, print_report
from geargen.cli.options import add_all_checks, add_design, design_of
from geargen.jobs.formats import default_folder
from geargen.jobs.verify import verify


def add_arguments(parser: ArgumentParser) -> None:
    add_design(parser)
    parser.add_argument(
        "folder", nargs="?", type=Path, metavar="DIR", help="the build's folder (default: outputs/NAME)"
    )
    add_json(parser)
    add_all_checks(parser)


def run(arguments: Namespace) -> int:
    """Measure a build's folder, and print the report."""
    design = design_of(arguments)
    folder = arguments.folder or default_folder(design.name)
    if arguments.json:
        return print_report(verify(design, folder), as_json=True)
    with terminal.progress() as progress:
        report = verify(design, folder, progress)
    code = answer.show(report, arguments.all_checks)
    terminal.say(f"Measured the files in {folder}. Nothing was written.")
    return code
