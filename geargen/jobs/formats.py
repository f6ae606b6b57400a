"""What a build writes, and where."""

from collections.abc import Iterable
from pathlib import Path

from geargen.reading.errors import DesignError, quoted, suggestion

FORMATS = ("step", "stl", "3mf", "glb", "dxf", "html", "pdf", "pmi")

DEFAULT_FORMATS = ("step", "stl", "html")


def chosen_formats(formats: str | Iterable[str]) -> list[str]:
    """From names in any case and order. An unknown one is refused."""
    words = formats.replace(",", " ").split() if isinstance(formats, str) else list(formats)
    chosen = ["step" if word == "stp" else word for word in (word.casefold().lstrip(".") for word in words)]
    for word in chosen or [""]:
        if word not in FORMATS:
            raise DesignError("--format", f"{quoted(word)} is not known. {suggestion(word, FORMATS)}")
    return [word for word in FORMATS if word in chosen]


def default_folder(name: str) -> Path:
    """Where a design of that name is built unless `-o` says otherwise."""
    return Path("outputs", name)
