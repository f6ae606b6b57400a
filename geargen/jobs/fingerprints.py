"""Hashes that are equal only for equal data, or for equal code."""

import hashlib
import pickle
import platform
import sys
from dataclasses import fields, is_dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import geargen

_PACKAGE = Path(__file__).parents[1]
# Those whose results are kept. A library that is installed anew gets new files.
_LIBRARIES = (
    "OCP",
    "numpy",
    "scipy",
    "shapely",
    "manifold3d",
    "ocp_tessellate",
    "ocp_viewer",
    "matplotlib",
    "reportlab",
    "ezdxf",
    "PIL",
)


class Fingerprints:
    """Of plain data. A frozen dataclass counts by its fields, not by what it has cached, and is hashed only once."""

    def __init__(self) -> None:
        # Each object is held, so that no other one gets its id.
        self._known: dict[int, tuple[Any, bytes]] = {}

    def _of_dataclass(self, item: Any) -> bytes:
        if id(item) not in self._known:
            self._known[id(item)] = item, self.of([type(item), *(getattr(item, each.name) for each in fields(item))])
        return self._known[id(item)][1]

    def of(self, data: Any) -> bytes:
        """Equal data may now and then get two fingerprints. That costs only time."""
        digest = hashlib.sha256()
        _Hasher(digest, self._of_dataclass).dump(data)
        return digest.digest()


class _Hasher(pickle.Pickler):
    def __init__(self, digest: Any, of_dataclass: Any) -> None:
        super().__init__(SimpleNamespace(write=digest.update), pickle.HIGHEST_PROTOCOL)
        self._of_dataclass = of_dataclass
        # Otherwise the bytes would tell whether two equal values are one object.
        self.fast = True

    def reducer_override(self, item: Any) -> Any:
        if is_dataclass(item) and not isinstance(item, type) and item.__dataclass_params__.frozen:  # type: ignore[attr-defined]
            return bytes, (self._of_dataclass(item),)
        return NotImplemented


def _own_files() -> list[Path]:
    return sorted([*_PACKAGE.rglob("*.py"), *_PACKAGE.rglob("*.csv")])


def _library_files() -> list[Path]:
    return [Path(found.origin) for found in map(find_spec, _LIBRARIES) if found and found.origin]


def is_the_program_as_loaded() -> bool:
    """Not after an upgrade under a process that goes on running. Its fingerprint would then be that of other code."""
    return all(path.stat().st_mtime < geargen._IMPORTED_AT for path in (*_own_files(), *_library_files()))


@cache
def of_the_program() -> bytes:
    """Of geargen's own files, of its libraries, and of the Python and the machine that run them."""
    digest = hashlib.sha256(repr((sys.version, sys.platform, platform.machine(), platform.node())).encode())
    for path in _own_files():
        digest.update(path.read_bytes())
    for path in _library_files():
        state = path.stat()
        digest.update(repr((path, state.st_size, state.st_mtime_ns, state.st_ino)).encode())
    return digest.digest()
