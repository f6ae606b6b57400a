"""`geargen gear`: each flag is the design file's key of the same name."""

from argparse import SUPPRESS, ArgumentParser, Namespace
from typing import Any

from geargen.cli.build import build_and_show
from geargen.cli.options import add_output, add_set
from geargen.kinds.elements.gear import Gear
from geargen.reading.design_file import assign, overrides, typed
from geargen.reading.reference import key_facts


def add_arguments(parser: ArgumentParser) -> None:
    """A flag for each key of a gear."""
    add_output(parser)
    add_set(parser)
    group = parser.add_argument_group("the gear's keys")
    for fact in sorted(
        key_facts(Gear),
        key=lambda fact: fact.name in ("name", "notes", "chord_tolerance", "kerf", "projection", "drawing"),
    ):
        flags = dict.fromkeys([f"--{fact.name.replace('_', '-')}", f"--{fact.name}"])
        bare: dict[str, Any] = {"nargs": "?", "const": "true"} if "boolean" in fact.types else {}
        for index, flag in enumerate(flags):
            about = SUPPRESS if index else fact.description.replace("%", "%%")
            group.add_argument(
                flag, dest=f"key:{fact.name}", metavar=fact.unit.replace("°", "deg").upper() or "X", help=about, **bare
            )


def run(arguments: Namespace) -> int:
    """Build the gear that the flags describe."""
    keys: dict[str, Any] = {"name": "gear"}
    flags = {
        name[4:]: value for name, value in vars(arguments).items() if name.startswith("key:") and value is not None
    }
    for dotted, value in (
        {n: v if n in ("name", "notes") else typed(v) for n, v in flags.items()} | overrides(arguments.set)
    ).items():
        assign(keys, dotted, value)
    return build_and_show(Gear(**keys), arguments)
