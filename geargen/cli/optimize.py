"""`geargen optimize`."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from geargen.cli import answer, terminal
from geargen.cli.options import add_design, add_folder, design_of
from geargen.export.folder import publish
from geargen.jobs.formats import default_folder
from geargen.model.figures import rounded
from geargen.model.idle import FOR_THE_OPTIMIZER


def add_arguments(parser: ArgumentParser) -> None:
    add_design(parser)
    add_folder(parser)
    parser.add_argument("--objective", help="in place of the design's optimize.objective")


def run(arguments: Namespace) -> int:
    """Search, and write the best design that was found."""
    design = design_of(arguments)
    from geargen.jobs.optimize import RECORD, optimize

    with terminal.progress() as progress:
        found = optimize(design, arguments.objective, progress)
    folder = arguments.output or default_folder(design.name)
    publish(folder, found.files, RECORD)
    terminal.show_rows(
        ("", "before", "after"), [(label, *(rounded(each, "", 1) for each in values)) for label, *values in found.rows]
    )
    report = found.best.report
    remarks = [remark for remark in report.remarks if FOR_THE_OPTIMIZER not in remark]
    code = answer.show_verdict(replace(report, remarks=remarks))
    for name in found.files:
        terminal.say(f"Wrote {folder / name}")
    return code
