"""The folder that the designer was started in. Nothing outside it is read or written."""

import hashlib
import os
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from geargen.export.folder import write_new, write_whole
from geargen.jobs.formats import default_folder
from geargen.kinds.catalog import TEMPLATES, template_names, template_tables, template_text
from geargen.reading.design_file import LARGEST_FILE, parse_toml
from geargen.reading.errors import DesignError, GeargenError, quoted
from geargen.reading.folder import is_inside
from geargen.reading.spec import file_name
from geargen.reading.text import read_bytes, saved_like, text_of

# The gallery looks so deep for design files, and lists so many.
_DEPTH = 3
_MOST_FOLDERS = 2000
_MOST_FILES = 60


class ConflictError(GeargenError):
    """The file is not as it was when it was opened."""


@dataclass(frozen=True)
class Source:
    """Where an open design came from: a `file`, by its path from the folder, or else a `template`."""

    file: str = ""
    template: str = ""


def stamp_of(data: bytes) -> str:
    """It differs for any other content."""
    return hashlib.sha256(data).hexdigest()


@dataclass(frozen=True)
class Workspace:
    """`root` is resolved."""

    root: Path

    def inside(self, path: str | Path) -> Path:
        """The whole path of one that starts from the folder."""
        if not is_inside(self.root / path, self.root):
            raise GeargenError(f"{quoted(str(path))} lies outside the folder in which the designer was started.")
        return self.root / path

    def _design_file(self, file: str) -> Path:
        path = self.inside(file)
        if path.suffix.casefold() != ".toml":
            raise GeargenError(f"{quoted(file)} is no design file. Its name must end in .toml.")
        return path

    def _template(self, source: Source) -> str:
        if source.template not in template_names():
            raise GeargenError(f"There is no template {quoted(source.template)}.")
        return source.template

    def design_files(self) -> list[str]:
        """The newest first."""
        found = []
        for folder, inner, names in islice(os.walk(self.root), _MOST_FOLDERS):
            is_deepest = len(Path(folder).relative_to(self.root).parts) + 1 >= _DEPTH
            inner[:] = [] if is_deepest else [name for name in inner if not name.startswith(".")]
            paths = (Path(folder, name) for name in names if name.casefold().endswith(".toml"))
            found += [path for path in paths if self._is_a_design(path)]
        found.sort(key=lambda path: -path.stat().st_mtime)
        return [path.relative_to(self.root).as_posix() for path in found[:_MOST_FILES]]

    def _is_a_design(self, path: Path) -> bool:
        try:
            lines = self.read(Source(file=str(path)))[0].casefold().splitlines()
        except GeargenError:
            return False
        return any(line.strip("\"' ").startswith("kind") for line in lines) and str(path).isprintable()

    def read(self, source: Source) -> tuple[str, str]:
        """Its text, and a stamp by which `save` knows whether the file has changed."""
        if not source.file:
            return template_text(self._template(source)), ""
        try:
            data = read_bytes(self._design_file(source.file), LARGEST_FILE)
            return text_of(data, parse_toml), stamp_of(data)
        except DesignError as error:
            raise GeargenError(f"{source.file} {error}") from None

    def name_of(self, source: Source) -> str:
        """Of the design, unless its keys give another."""
        return Path(source.file).stem if source.file else self._template(source)

    def folder_of(self, source: Source) -> Path:
        """Where the paths in its keys start from."""
        return self._design_file(source.file).resolve().parent if source.file else self.root

    def lent_tables(self, source: Source, text: str) -> list[str]:
        """The tables of its template that an unsaved design still names, and that the folder does not have."""
        tables = [] if source.file else template_tables(self._template(source))
        return [name for name in tables if f'"{name}"' in text and not os.path.lexists(self.root / name)]

    def output_folder(self, name: str) -> Path:
        """As `geargen build` would choose it, if it were run in this folder."""
        folder = self.inside(default_folder(name))
        for link in (path for path in folder.rglob("*") if path.is_symlink()):
            self.inside(link.relative_to(self.root))
        return folder

    def save(self, source: Source, text: str, stamp: str | None, name: str = "") -> tuple[Source, str]:
        """Over its file, or under a new `name` beside it. Unless `stamp` is None, the file must still have that one.

        Gives the saved design's source and stamp.
        """
        file = source.file
        if name or not file:
            try:
                name = file_name(name)
            except ValueError as error:
                raise GeargenError(f"{quoted(name)} {error}") from None
            name += "" if name.casefold().endswith(".toml") else ".toml"
            file = Path(source.file).with_name(name).as_posix() if source.file else name
        path = self._design_file(file).resolve()
        try:
            earlier = read_bytes(path, LARGEST_FILE) if path.exists() else None
        except DesignError as error:
            raise GeargenError(f"{file} {error}") from None
        if stamp is not None and file != source.file and earlier is not None:
            raise ConflictError(f"{file} exists already.")
        if stamp is not None and file == source.file and (earlier is None or stamp_of(earlier) != stamp):
            raise ConflictError(
                f"{file} has {'changed on' if earlier is not None else 'gone from'} the disk since you opened it."
            )
        for table in self.lent_tables(source, text):
            write_new(self.root / table, (TEMPLATES / table).read_bytes())
        data = saved_like(text, earlier or b"")
        write_whole(path, data)
        return Source(file=file), stamp_of(data)
