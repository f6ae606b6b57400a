"""The `catalogues` table: the user's own ranges of bought parts, in place of those that geargen brings."""

from collections import Counter
from functools import cached_property
from math import pi
from pathlib import Path
from typing import Any

from pydantic import PrivateAttr

from geargen.reading.catalogue import Columns, read_catalogue
from geargen.reading.errors import DesignError, quoted
from geargen.reading.folder import design_folder
from geargen.reading.spec import Spec, Text, key
from geargen.standards.tables import table

_FLANGE = dict.fromkeys(("shaft", "shaft_length", "flange", "spigot", "bolt_circle", "bolt_hole", "body_length"), "mm")
_RATED = {"name": "", "power": "kW", "speed": "rpm", "torque": "N·m"}
# By the name of each key, which is also that of geargen's own CSV file.
COLUMNS = {
    "geared_motors": Columns(
        _RATED | {"ratio": "", **_FLANGE, "body_diameter": "mm", "mass": "kg"}, {"radial_load": "N"}
    ),
    "servo_motors": Columns(
        _RATED | {"peak_torque": "N·m", "inertia": "kg*m^2", **_FLANGE, "mass": "kg"}, {"radial_load": "N"}
    ),
    "bearings": Columns(
        {"name": "", "bore": "mm", "outer_diameter": "mm", "width": "mm", "dynamic_rating": "N", "static_rating": "N"},
        {"shoulder": "mm", "fillet": "mm"},
    ),
    "threads": Columns({"diameter": "mm"}, {"fine": "mm", "normal": "mm", "coarse": "mm", "choice": ""}),
    "belt_ratings": Columns({"name": "", "base_width": "mm", "teeth": "", "speed": "rpm", "rating": "kW"}, {}),
}
# The factor by which a row's power may differ from its torque at its speed. A slow gearhead passes on little of it.
_POWER_SPREAD = {"geared_motors": 30.0, "servo_motors": 2.0}


def _verify_names(rows: list[dict[str, Any]]) -> None:
    """A design file and a parts list know a row by its name alone."""
    for name, count in Counter(row["name"].casefold() for row in rows).items():
        if count > 1:
            written = next(row["name"] for row in rows if row["name"].casefold() == name)
            raise DesignError("", f"has {count} rows named {quoted(written)}. Give each its own name.")


def _verify_power(rows: list[dict[str, Any]], spread: float) -> None:
    """This finds a column in another unit than its title says."""
    for row in rows:
        power = row["torque"] * row["speed"] * pi / 30_000
        if not 1 / spread <= row["power"] / power <= spread:
            reason = f"gives {quoted(row['name'])} {row['power']:g} kW, but its torque and speed make {power:.3g} kW."
            raise DesignError("", f"{reason} Put each column's unit in its title, as in power (W).")


def _file(what: str) -> Any:
    return key(None, f"A CSV file or workbook of {what}. It replaces geargen's own table.")


class Catalogues(Spec):
    """Each key names a file with the columns of geargen's own table of that name, and replaces that table."""

    _folder: Path = PrivateAttr(default_factory=design_folder)

    geared_motors: Text | None = _file("geared motors, for a mold-height drive")
    servo_motors: Text | None = _file("servo motors, for a wrist")
    bearings: Text | None = _file("deep-groove ball bearings")
    threads: Text | None = _file("trapezoidal threads, for tie bars")
    belt_ratings: Text | None = _file("timing belts' base ratings")

    def _verify(self) -> None:
        self.work_out("_own")

    @cached_property
    def _own(self) -> dict[str, list[dict[str, Any]]]:
        own = {}
        for name, columns in COLUMNS.items():
            if path := getattr(self, name):
                try:
                    own[name] = read_catalogue(self._folder / path.replace("\\", "/"), columns)
                    if "name" in columns.needed and name != "belt_ratings":
                        _verify_names(own[name])
                    if name in _POWER_SPREAD:
                        _verify_power(own[name], _POWER_SPREAD[name])
                except DesignError as error:
                    raise DesignError(name, f"= {quoted(path)} {error.reason}") from None
        return own

    def rows(self, name: str) -> list[dict[str, Any]]:
        """Of the user's table of that name, or else of geargen's."""
        return self._own.get(name) or table(name)

    def unused(self, *used: str) -> list[str]:
        """The dotted keys of all tables but the `used` ones."""
        return [f"catalogues.{name}" for name in COLUMNS if name not in used]


def catalogues_key() -> Any:
    """The key `catalogues` of a kind that chooses bought parts."""
    return key(
        {},
        "Files with your own ranges of bought parts, to choose from in place of geargen's tables.",
        validate_default=True,
    )
