"""Arguments that several commands share."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from geargen.jobs.formats import DEFAULT_FORMATS, FORMATS
from geargen.kinds.base import Design
from geargen.kinds.catalog import load
from geargen.reading.design_file import overrides


def add_set(parser: ArgumentParser) -> None:
    """`--set key=value`."""
    parser.add_argument(
        "--set", action="append", default=[], metavar="KEY=VALUE", help="override a key, dotted for tables; may repeat"
    )


def add_design(parser: ArgumentParser, about: str = "a TOML file or a template's name") -> None:
    """The design to work on, and `--set`."""
    parser.add_argument("source", metavar="DESIGN", help=about)
    add_set(parser)


def add_folder(parser: ArgumentParser, default: str = "outputs/NAME") -> None:
    """`-o DIR`."""
    parser.add_argument("-o", "--output", type=Path, metavar="DIR", help=f"the folder to write (default: {default})")


def add_output(parser: ArgumentParser) -> None:
    """The options of every command that builds."""
    add_folder(parser)
    about = f"any of {','.join(FORMATS)} (default: {','.join(DEFAULT_FORMATS)})"
    parser.add_argument("--format", action="append", metavar="LIST", help=about)
    add_all_checks(parser)


def add_all_checks(parser: ArgumentParser) -> None:
    """`--all-checks`."""
    parser.add_argument(
        "--all-checks", action="store_true", help="list the passed checks, all results and all choices too"
    )


def formats_of(arguments: Namespace) -> str:
    """All that `--format` named, however often it was given."""
    return ",".join(arguments.format or DEFAULT_FORMATS)


def design_of(arguments: Namespace) -> Design:
    """The design that the arguments name, with their overrides."""
    return load(arguments.source, overrides(arguments.set))
