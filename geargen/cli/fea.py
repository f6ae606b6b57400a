"""`geargen fea`."""

from argparse import ArgumentParser, Namespace

from geargen.cli import answer, terminal
from geargen.cli.options import add_design, add_output, design_of, formats_of
from geargen.export.folder import listed_files, publish
from geargen.jobs.build import made
from geargen.jobs.fea import studied
from geargen.jobs.formats import FORMATS, chosen_formats, default_folder


def add_arguments(parser: ArgumentParser) -> None:
    add_design(parser)
    add_output(parser)
    parser.add_argument("--study", action="append", default=[], metavar="NAME", help="run only this study; may repeat")
    parser.add_argument(
        "--coarseness", type=float, default=1.0, metavar="X", help="multiplies the element sizes (default: 1)"
    )


def run(arguments: Namespace) -> int:
    """Build a design together with the results of its studies."""
    design = design_of(arguments)
    folder = arguments.output or default_folder(design.name)
    # The studies join a fresh build, which keeps the formats that the folder has.
    kept = [
        suffix
        for suffix in FORMATS
        if not arguments.format and any(name.endswith(f".{suffix}") for name in listed_files(folder))
    ]
    formats = chosen_formats(",".join([formats_of(arguments), *kept]))
    with terminal.progress() as progress:
        sheet, studies = studied(design, arguments.study, arguments.coarseness, progress)
        report, files = made(design, sheet, formats, progress, studies, folder)
    publish(folder, files)
    figures = [step for step in report.steps if step.section.startswith("FEA") and not isinstance(step.value, str)]
    code = answer.show(report, arguments.all_checks, figures)
    answer.show_files(report, folder)
    return code
