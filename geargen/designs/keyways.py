"""The `keyway` key: true for the standard's size, or a table that changes it."""

from math import hypot
from typing import Annotated, Any

from pydantic import BeforeValidator

from geargen.errors import DesignError
from geargen.reading.spec import Length, Meaning, Spec, key, need, truth
from geargen.standards.tables import Key, key_row


class KeySize(Spec):
    width: Length | None = key(None, "Of the key. Each value defaults to DIN 6885-1's for the diameter.", ge=0.5)
    height: Length | None = key(None, "Of the key.", ge=0.5)
    shaft_depth: Length | None = key(None, "Of the seat in the shaft (t1).", ge=0.1)
    hub_depth: Length | None = key(None, "Of the keyway beyond the bore (t2).", ge=0.1)

    def on(self, diameter: float, name: str = "keyway") -> Key:
        sizes = key_row(diameter) | {n: v for n in KeySize.model_fields if (v := getattr(self, n)) is not None}
        if "shortest" not in sizes and "width" in sizes and "hub_depth" in sizes:
            sizes = {"height": 2 * sizes["hub_depth"], "shaft_depth": sizes["hub_depth"]} | sizes
        elif "shortest" not in sizes:
            raise DesignError(
                name,
                f"has no standard size for a diameter of {diameter:g}: the table covers over 6 to 130. "
                f"Give one, as in {name} = {{ width = 2, hub_depth = 1 }}.",
            )
        most = 0.7 * diameter
        need(
            sizes["width"] <= most,
            f"{name}.width",
            sizes["width"],
            f"is too wide for Ø{diameter:g}. Use at most {most:g}.",
        )
        return Key(**sizes)


def table_or_flag(value: Any) -> Any:
    return value if value is None or isinstance(value, dict | Spec) else {} if truth(value) else None


Keyway = Annotated[KeySize | None, BeforeValidator(table_or_flag), Meaning("boolean")]


def keyway_reach(diameter: float, size: Key) -> float:
    """The diameter through the keyway's corners."""
    return 2 * hypot(diameter / 2 + size.hub_depth, size.width / 2)
