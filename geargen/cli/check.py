"""`geargen check`."""

from argparse import ArgumentParser, Namespace

from geargen.cli.options import add_design, design_of
from geargen.jobs.check import check
from geargen.model.report import Report


def add_json(parser: ArgumentParser) -> None:
    """The flag of every command that can print its report as JSON."""
    parser.add_argument("--json", action="store_true", help="print the report as JSON, and nothing else")


def add_arguments(parser: ArgumentParser) -> None:
    add_design(parser)
    add_json(parser)


def print_report(report: Report, as_json: bool) -> int:
    """As JSON or with all its checks. Gives the exit code."""
    if as_json:
        print(report.to_json(), end="")
        return 0 if report.ok else 1
    from geargen.cli.terminal import show

    return show(report, every=True)


def run(arguments: Namespace) -> int:
    """Size a design and print its report."""
    return print_report(check(design_of(arguments)), arguments.json)
