"""What the last build into a folder has worked out, kept for the next one.

It lies in the user's own cache, and not in the folder: that is sent to other people, and nothing in it is ever run.
Whatever goes wrong here costs only time.
"""

import hashlib
import os
import pickle
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from geargen.export.folder import listed_files
from geargen.jobs.fingerprints import Fingerprints, is_the_program_as_loaded, of_the_program
from geargen.model.tasks import Memory

# Past so many bytes in all, the stores of the folders that were built longest ago are deleted.
_MOST_BYTES = 500_000_000
_SUFFIX = ".geargen-kept"


class KeptResults(Memory):
    """`earlier` holds the last build's results by their fingerprints, each pickled and with its checksum."""

    def __init__(self, earlier: dict[bytes, tuple[bytes, int]]) -> None:
        self._earlier = earlier
        self._fingerprints = Fingerprints()
        self._is_keeping = True
        self.used: set[bytes] = set()
        self.new: dict[bytes, tuple[bytes, int]] = {}

    def _name(self, key: Any) -> bytes:
        return self._fingerprints.of((of_the_program(), key))

    def recall(self, key: Any) -> Any:
        name = self._name(key)
        data, checksum = self.new.get(name) or self._earlier.get(name, (b"", -1))
        if not isinstance(data, bytes) or zlib.crc32(data) != checksum:
            return None
        if self._is_keeping:
            self.used.add(name)
        return pickle.loads(data)

    def keep(self, key: Any, result: Any) -> None:
        if self._is_keeping and (name := self._name(key)) not in self.used:
            data = pickle.dumps(result, pickle.HIGHEST_PROTOCOL)
            self.new[name] = data, zlib.crc32(data)

    def forget(self) -> None:
        self._is_keeping = False
        self.used.clear()
        self.new.clear()


def _store_of(folder: Path) -> Path | None:
    """None if the user wants nothing kept."""
    given = os.environ.get("GEARGEN_CACHE", "").strip()
    if given.casefold() == "off":
        return None
    name = hashlib.sha256(os.fsencode(os.path.normcase(os.path.realpath(folder)))).hexdigest()[:24]
    return Path(given or user_cache_path("geargen", appauthor=False), name + _SUFFIX)


def _read(store: Path) -> dict[bytes, tuple[bytes, int]]:
    with suppress(OSError, sqlite3.Error):
        if store.exists():
            with closing(sqlite3.connect(store)) as database:
                return {name: (data, checksum) for name, data, checksum in database.execute("SELECT * FROM results")}
    return {}


def _write(store: Path, results: KeptResults, earlier: set[bytes]) -> None:
    """Only what this build has used or added stays."""
    store.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not earlier:
        store.unlink(missing_ok=True)
    with closing(sqlite3.connect(store)) as database, database:
        # Each result has its checksum, so none need be forced onto the disk.
        database.executescript(
            "PRAGMA page_size = 65536; PRAGMA synchronous = OFF; PRAGMA secure_delete = OFF;"
            "CREATE TABLE IF NOT EXISTS results (name BLOB PRIMARY KEY, data BLOB, checksum INTEGER)"
        )
        database.executemany("DELETE FROM results WHERE name = ?", [(name,) for name in earlier - results.used])
        rows = [(name, *entry) for name, entry in results.new.items()]
        database.executemany("INSERT OR REPLACE INTO results VALUES (?, ?, ?)", rows)
    store.touch()


def _prune(cache: Path) -> None:
    newest_first = sorted(cache.glob(f"*{_SUFFIX}"), key=lambda store: -store.stat().st_mtime)
    total = 0
    for store in newest_first:
        total += store.stat().st_size
        if total > _MOST_BYTES and store != newest_first[0]:
            store.unlink()


@contextmanager
def memory_of(folder: Path) -> Iterator[Memory]:
    """A folder that holds no build has nothing kept. The results of a build that raises an error are not saved."""
    store = _store_of(folder)
    if not (store and is_the_program_as_loaded()):
        yield Memory()
        return
    earlier = _read(store) if listed_files(folder) else {}
    results = KeptResults(earlier)
    yield results
    with suppress(OSError, sqlite3.Error):
        if is_the_program_as_loaded():
            _write(store, results, set(earlier))
            _prune(store.parent)
