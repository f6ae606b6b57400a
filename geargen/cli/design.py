"""`geargen design`."""

import threading
import webbrowser
from argparse import ArgumentParser, Namespace
from pathlib import Path

from geargen.cli.terminal import say
from geargen.designer.server import serve
from geargen.designer.workspace import Source, Workspace
from geargen.kinds.catalog import locate
from geargen.reading.errors import GeargenError


def add_arguments(parser: ArgumentParser) -> None:
    about = "a TOML file under this folder, or a template's name (default: the gallery)"
    parser.add_argument("source", nargs="?", metavar="DESIGN", help=about)
    parser.add_argument("--port", type=int, default=0, metavar="N", help="default: any free one")
    parser.add_argument("--no-browser", action="store_true", help="print the address, and do not open it")


def _source(workspace: Workspace, design: str) -> Source:
    path = locate(design)
    if path != Path(design):
        return Source(template=path.stem)
    whole = path.resolve()
    if not whole.is_relative_to(workspace.root):
        raise GeargenError(
            f"{design} lies outside this folder, and the designer keeps to the folder in which it is started. "
            f"Start it in {whole.parent}."
        )
    source = Source(file=whole.relative_to(workspace.root).as_posix())
    workspace.read(source)
    return source


def run(arguments: Namespace) -> int:
    """Serve the designer until it is stopped."""
    if not 0 <= arguments.port < 65536:
        raise GeargenError("--port must lie between 1 and 65535.")
    workspace = Workspace(Path.cwd().resolve())
    source = _source(workspace, arguments.source) if arguments.source else None

    def announce(address: str) -> None:
        say(f"The designer is at {address}")
        say(f"It reads and writes only under {workspace.root}. Press Ctrl-C to stop.")
        if not arguments.no_browser:
            # A browser in the terminal would not give way until it is closed.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    serve(workspace, source, arguments.port, announce)
    return 0
