"""`geargen build`."""

from argparse import ArgumentParser, Namespace
from collections import Counter
from pathlib import Path

from geargen.cli import answer, terminal
from geargen.cli.options import add_design, add_output, design_of, formats_of
from geargen.jobs.build import build
from geargen.jobs.formats import chosen_formats, default_folder
from geargen.jobs.progress import BuildProgress
from geargen.kinds.base import Design
from geargen.reading.design_file import overrides
from geargen.reading.family import SUFFIXES


def add_arguments(parser: ArgumentParser) -> None:
    add_design(parser, "a TOML file, a template's name, or a CSV or xlsx table with a design in each row")
    add_output(parser)


def build_and_show(design: Design, arguments: Namespace) -> int:
    """Build one design, print its report, and give the exit code."""
    folder = arguments.output or default_folder(design.name)
    formats = chosen_formats(formats_of(arguments))
    with terminal.progress(BuildProgress(design.modelled, formats)) as progress:
        report = build(design, folder, formats, progress=progress)
    code = answer.show(report, arguments.all_checks)
    answer.show_files(report, folder)
    return code


def _build_table(path: Path, arguments: Namespace) -> int:
    from geargen.jobs.family import SUMMARY, build_family

    folder = arguments.output or default_folder(path.stem)
    formats = chosen_formats(formats_of(arguments))
    with terminal.progress() as progress:
        outcomes, remarks = build_family(path, folder, formats, overrides(arguments.set), progress)
    terminal.show_rows(("", "name", "status", ""), [(own.place, own.name, own.status, own.message) for own in outcomes])
    for remark in remarks:
        terminal.say(f"note  {remark}")
    counts = Counter(outcome.status for outcome in outcomes)
    terminal.say(f"{', '.join(f'{count} {status}' for status, count in counts.items())}. Wrote {folder / SUMMARY}")
    return 0 if all(outcome.ok for outcome in outcomes) else 1


def run(arguments: Namespace) -> int:
    """Build a design, or each row of a table of designs."""
    if Path(arguments.source).suffix.casefold() in SUFFIXES:
        return _build_table(Path(arguments.source), arguments)
    return build_and_show(design_of(arguments), arguments)
