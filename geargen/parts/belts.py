"""The timing belts that there are, by their names."""

from geargen.geometry.teeth.belts import BeltForm, TimingBelt
from geargen.geometry.teeth.trapezoidal_belts import Groove, TrapezoidalBelt
from geargen.reading.units import tidy
from geargen.standards.tables import named, table

BELT = (
    "The belt's tooth form and pitch: 2GT, 3GT, 5GT, HTD 3M, HTD 5M, HTD 8M, T2.5, T5, T10, T20, AT3, AT5, "
    "AT10, AT20, MXL, XL, L or H. A larger pitch carries more power."
)
_OTHER_NAMES = {"gt2": "2GT", "3m": "HTD 3M", "5m": "HTD 5M", "8m": "HTD 8M"}


def belt_form(name: str) -> TimingBelt:
    """The table's row for a belt, by any of its usual names."""
    wanted = _OTHER_NAMES.get(tidy(name).casefold(), tidy(name))
    row = named("belts", wanted, "belt", [*table("belts"), *table("trapezoidal_belts")])
    grooves = [dict(groove) for groove in table("trapezoidal_grooves") if groove["name"] == row["name"]]
    for groove in grooves:
        del groove["name"]
    return TrapezoidalBelt(**row, grooves=tuple(Groove(**each) for each in grooves)) if grooves else BeltForm(**row)
