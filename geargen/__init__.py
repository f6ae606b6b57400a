"""geargen sizes gears, screws and machine drives, builds them as exact solids, and measures its own STEP files.

The names below are the public interface. Every module under this package is internal.
"""

from importlib import import_module
from time import time
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from geargen.jobs.build import build
    from geargen.jobs.check import check
    from geargen.kinds.catalog import load
    from geargen.kinds.elements.gear import Gear
    from geargen.model.report import Report
    from geargen.reading.errors import DesignError, GeargenError

# A file that changes after this may not be the code that is running.
_IMPORTED_AT = time()

__version__ = "1.0.0"
__all__ = ["DesignError", "Gear", "GeargenError", "Report", "build", "check", "load"]

# Imported on first use, so that the command line loads only what a command needs.
_HOMES = {
    "DesignError": "reading.errors",
    "Gear": "kinds.elements.gear",
    "GeargenError": "reading.errors",
    "Report": "model.report",
    "build": "jobs.build",
    "check": "jobs.check",
    "load": "kinds.catalog",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'geargen' has no attribute {name!r}")
    return getattr(import_module(f"geargen.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
