"""Putting a build's files in place: all of them or none, and never over a file that is not ours."""

import errno
import hashlib
import json
import os
import shutil
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from filelock import FileLock, Timeout

from geargen.model.report import LARGEST_REPORT
from geargen.reading.errors import DesignError, GeargenError
from geargen.reading.paths import as_typed, of_any_length
from geargen.reading.text import read_bytes

REPORT = "report.json"
_WORK = ".geargen-swap"
# In seconds. On Windows, a virus scanner or a folder's synchronisation holds a new file for a moment.
_PAUSES = 0.02, 0.1, 0.4


def _inside(name: object) -> bool:
    path = PurePosixPath(str(name))
    return (
        isinstance(name, str)
        and bool(path.parts)
        and not path.is_absolute()
        and ".." not in path.parts
        and not {"\\", ":", "\0"} & set(name)
    )


def listed_files(folder: Path, report: str = REPORT) -> set[str]:
    """What the report in `folder` says that its build wrote."""
    try:
        stored = json.loads(read_bytes(of_any_length(folder / report), LARGEST_REPORT))
        return {report, *filter(_inside, stored["files"])} if "format" in stored else set()
    except DesignError, OSError, ValueError, KeyError, TypeError, RecursionError:
        return set()


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    name = hashlib.sha256(os.fsencode(os.path.normcase(folder.resolve()))).hexdigest()[:24]
    try:
        with FileLock(Path(tempfile.gettempdir(), f"geargen-{name}.lock"), timeout=120):
            yield
    except Timeout:
        raise GeargenError(
            f"Another build is still writing to {as_typed(folder)}. Try again when it has ended."
        ) from None


def _roll_back(folder: Path) -> None:
    """Undo a swap that did not end. The journal lists the new files, and exists only while the swap runs."""
    work = folder / _WORK
    with suppress(FileNotFoundError, ValueError):
        for name in filter(_inside, json.loads((work / "journal").read_bytes())):
            if not (work / "new" / name).exists():
                with suppress(FileNotFoundError):
                    _replace(folder / name, work / "new" / name)
        for path in [path for path in (work / "old").rglob("*") if path.is_file()]:
            _move(path, folder / path.relative_to(work / "old"))
    (work / "journal").unlink(missing_ok=True)
    shutil.rmtree(work, ignore_errors=True)


def _replace(source: Path, target: Path) -> None:
    for pause in _PAUSES:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    _replace(source, target)


def _write(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _swap(folder: Path, files: Mapping[str, bytes], report: str) -> set[str]:
    ours = listed_files(folder, report)
    work = folder / _WORK
    for name, data in files.items():
        path = folder / name
        known = name in ours or any(
            (folder / listed).exists() and path.exists() and path.samefile(folder / listed) for listed in ours
        )
        if path.is_dir() or (path.exists() and not known and path.read_bytes() != data):
            raise GeargenError(
                f"{as_typed(path)} is in the way, and no earlier build wrote it. Move it, or choose another folder with -o."
            )
    for name, data in files.items():
        _write(work / "new" / name, data)
    _write(work / "journal", json.dumps(list(files)).encode())
    # The report leaves first and arrives last, so that it never vouches for files of another build.
    for name in sorted(ours | set(files), key=lambda name: name != report):
        if (folder / name).is_file():
            _move(folder / name, work / "old" / name)
    for name in sorted(files, key=lambda name: name == report):
        _move(work / "new" / name, folder / name)
    (work / "journal").unlink()
    return ours


def _advice(error: OSError) -> str:
    is_held = isinstance(error, PermissionError) and error.filename
    return " If a CAD program or a spreadsheet has it open, close it there." if is_held else ""


def publish(folder: Path, files: Mapping[str, bytes], report: str = REPORT) -> None:
    """Replace the files that the earlier `report` lists by `files`, which hold the new one."""
    folder = of_any_length(folder)
    made = [path for path in (folder, *folder.parents) if not os.path.lexists(path)]
    names = set(files)
    try:
        with _locked(folder):
            try:
                folder.mkdir(parents=True, exist_ok=True)
                _roll_back(folder)
                names |= _swap(folder, files, report)
            finally:
                if folder.is_dir():
                    _roll_back(folder)
                for path in [*((folder / name).parent for name in names if "/" in name), *made]:
                    with suppress(OSError):
                        path.rmdir()
    except OSError as error:
        where = as_typed(error.filename or folder).replace(f"{_WORK}{os.sep}new{os.sep}", "")
        raise GeargenError(f"Cannot write {where}: {error.strerror}. Nothing was changed.{_advice(error)}") from None


def write_whole(path: Path, data: bytes) -> None:
    """Write one file, all of it or none. One that is there keeps its permissions, and is not replaced if it is read-only."""
    path = of_any_length(path)
    draft = path.with_name(f".geargen-{os.getpid()}")
    try:
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, "it is read-only")
        try:
            _write(draft, data)
            if path.exists():
                shutil.copymode(path, draft)
            _replace(draft, path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise GeargenError(f"Cannot write {as_typed(path)}: {error.strerror}.{_advice(error)}") from None


def write_new(path: Path, data: bytes) -> None:
    """Write one file whole, unless a different one is there."""
    path = of_any_length(path)
    if not path.exists():
        write_whole(path, data)
    elif path.is_dir() or path.read_bytes() != data:
        raise GeargenError(f"{as_typed(path)} exists already. Move it, or choose another name.")
