"""`geargen build`."""

from argparse import ArgumentParser, Namespace

from geargen.cli import terminal
from geargen.cli.options import add_design, add_output, design_of, formats_of
from geargen.designs.base import Design
from geargen.jobs.build import build, default_folder


def add_arguments(parser: ArgumentParser) -> None:
    add_design(parser)
    add_output(parser)


def build_and_show(design: Design, arguments: Namespace) -> int:
    folder = arguments.output or default_folder(design.name)
    with terminal.progress() as progress:
        report = build(design, folder, formats_of(arguments), progress=progress)
    code = terminal.show(report, arguments.all_checks)
    terminal.say(f"Wrote {len(report.files)} files to {folder}")
    return code


def run(arguments: Namespace) -> int:
    return build_and_show(design_of(arguments), arguments)
