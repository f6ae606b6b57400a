"""`geargen schema`."""

import json
from argparse import ArgumentParser, Namespace

from geargen.kinds.catalog import KINDS, design_class
from geargen.reading.reference import json_schema


def add_arguments(parser: ArgumentParser) -> None:
    """It takes none."""


def schema_text() -> str:
    """The JSON Schema of all kinds."""
    return json.dumps(json_schema({kind: design_class(kind) for kind in KINDS}), indent=1) + "\n"


def run(arguments: Namespace) -> int:
    print(schema_text(), end="")
    return 0
