"""The `keyway` key: true for the standard's size, or a table that changes it."""

from math import hypot, inf
from typing import Annotated, Any

from pydantic import BeforeValidator

from geargen.geometry.numeric import round_down
from geargen.model.dimension import Dimension
from geargen.model.features.turned import KeySeat
from geargen.model.idle import Idle, because
from geargen.model.sheet import Sheet
from geargen.reading.errors import DesignError
from geargen.reading.spec import Length, Meaning, Spec, choice, key, need, truth
from geargen.standards.parallel_keys import DIAMETER_RANGES, INCH, ParallelKey, ansi_depths, ansi_section, din_sizes

_FORMS = choice("A", "B", round="A", rounded="A", round_ends="A", square="B", square_ends="B")
_STANDARDS = choice(
    "DIN",
    "ANSI",
    **dict.fromkeys(("din_6885", "din_6885_1", "din6885", "metric"), "DIN"),
    **dict.fromkeys(("ansi_b17.1", "asme_b17.1", "b17.1", "asme", "inch"), "ANSI"),
)
_SIZES = "width", "height", "shaft_depth", "hub_depth"
# Past this share of the diameter a keyway takes away the bore that should centre the part.
_WIDEST_SHARE = 0.7
# In inches, for ANSI B17.1's class 1: up to which width of key, how much wider its seat may be.
_ANSI_WIDTHS = (0.5, 0.002), (1.0, 0.003), (inf, 0.004)
# A key with round ends keeps at least this much straight flank between them, in mm.
SHORTEST_FLANK = 0.1
NO_KEY_MODELLED = "only the keyway through the bore is modelled, and no key"


class KeySize(Spec):
    """A key's sizes, where they are not the standard's."""

    standard: Annotated[str, _STANDARDS[0], _STANDARDS[1]] | None = key(
        None, "The standard that gives the key's sizes. Left out, it is DIN 6885-1; ANSI B17.1 suits a bore in inches."
    )
    form: Annotated[str, _FORMS[0], _FORMS[1]] | None = key(
        None, "The form of a key in a shaft. Left out, it is A, whose round ends carry no load. B has square ends."
    )
    width: Length | None = key(None, "Width of the key. Left out, it is the standard's for the diameter.", ge=0.5)
    height: Length | None = key(None, "Height of the key. Left out, it is the standard's for the diameter.", ge=0.5)
    shaft_depth: Length | None = key(
        None, "Depth t1 of the key's seat in the shaft. Left out, it is the standard's.", ge=0.1
    )
    hub_depth: Length | None = key(
        None, "Depth t2 of the keyway beyond the bore. Left out, it is the standard's.", ge=0.1
    )

    def on(self, diameter: float, name: str = "keyway") -> ParallelKey:
        """The key for a shaft or bore of `diameter`."""
        standard = self.standard or "DIN"
        given = {size: getattr(self, size) for size in _SIZES if getattr(self, size) is not None}
        sizes: dict[str, Any] = (ansi_section(diameter) if standard == "ANSI" else din_sizes(diameter)) | given
        widest = _WIDEST_SHARE * diameter
        reason = f"is too wide for Ø{diameter:g}. Use at most {round_down(widest, 0.01):g}."
        need(sizes.get("width", 0) <= widest + 1e-9, f"{name}.width", sizes.get("width"), reason)
        if standard == "ANSI" and "width" in sizes:
            sizes.setdefault("height", sizes["width"])
            sizes = ansi_depths(diameter, sizes["width"], sizes["height"]) | sizes
            reason = f"does not reach into the hub at a width of {sizes['width']:g}. Use a higher key."
            need(sizes["hub_depth"] > 0, f"{name}.height", sizes["height"], reason)
        if "width" not in sizes or "hub_depth" not in sizes:
            width = max(round(diameter / 4), 1)
            raise DesignError(
                name,
                f"has no standard size for a diameter of {diameter:g}: the table covers {DIAMETER_RANGES[standard]}. "
                f"Give one, as in {name} = {{ width = {width}, hub_depth = {width / 2:g} }}.",
            )
        sizes = {"height": 2 * sizes["hub_depth"], "shaft_depth": sizes["hub_depth"]} | sizes
        return ParallelKey(**sizes, form=self.form or "A", standard=standard)

    def idle_in_hub(self) -> Idle:
        """Of a keyway in a bore, where neither the key nor the shaft's seat is modelled."""
        names = ["form", "shaft_depth"]
        names += ["height"] if self.standard != "ANSI" or self.hub_depth else []
        names += ["standard"] if self.width and self.hub_depth else []
        return because(NO_KEY_MODELLED, *names)

    def idle_in_shaft(self) -> Idle:
        """Of a key seat, where no hub is modelled."""
        return because("only the shaft's seat is modelled, and no hub", "hub_depth")

    def remark_on(self, sheet: Sheet, diameter: float) -> None:
        """Point out a metric key on a diameter in inches, and a key that its own seats have no room for."""
        sixteenths = diameter / INCH * 16
        is_in_inches = abs(sixteenths - round(sixteenths)) < 0.002 and abs(2 * diameter - round(2 * diameter)) > 1e-6
        if is_in_inches and self.standard is None and self.width is None and ansi_section(diameter):
            sheet.remark(
                f"Ø{diameter:g} is {diameter / INCH:g} in, but its key is a metric one. "
                'For an inch key, write keyway = { standard = "ANSI" }.'
            )
        size = self.on(diameter)
        room = size.shaft_depth + size.hub_depth
        if size.height > room + 1e-9:
            advice = "The hub would not go over the key. Deepen keyway.shaft_depth or keyway.hub_depth."
            sheet.check("height of the key", size.height, "mm", most=room, warn=True, advice=advice)


def table_or_flag(value: Any) -> Any:
    """`true` stands for an empty table, and `false` for none."""
    return value if value is None or isinstance(value, dict | Spec) else {} if truth(value) else None


KeywayKey = Annotated[KeySize | None, BeforeValidator(table_or_flag), Meaning("boolean")]


def keyway_reach(diameter: float, size: ParallelKey) -> float:
    """The diameter through the keyway's corners."""
    return 2 * hypot(diameter / 2 + size.hub_depth, size.width / 2)


def keyway_width(key: ParallelKey, fit: str) -> Dimension:
    """With DIN's `fit` for a key in its normal seats. An ANSI keyseat may only be wider than its key."""
    if key.standard == "DIN":
        return Dimension(key.width).fitted(fit)
    wider = next(allowed for up_to, allowed in _ANSI_WIDTHS if key.width <= up_to * INCH + 1e-6)
    return Dimension(key.width, limits=(0.0, round(wider * INCH, 3)))


def key_seat(key: ParallelKey, length: float, shaft: float, middle: float) -> KeySeat:
    """For a key of that length, centred at the height `middle` on a journal of diameter `shaft`."""
    return KeySeat(
        name=f"key seat at {middle:g}",
        shaft=float(shaft),
        width=keyway_width(key, "N9"),
        depth=key.shaft_depth,
        length=max(length, key.idle_length + SHORTEST_FLANK),
        middle=middle,
        has_round_ends=key.form == "A",
        key=key.designation,
    )
