"""The tables of a worm pair."""

from geargen.parts.bores import BoreKeys
from geargen.parts.fit_keys import ShaftSize
from geargen.reading.spec import REQUIRED, Count, Length, Number, key
from geargen.standards.materials import Material, made_of


class WormKeys(BoreKeys):
    """The worm."""

    diameter: Length = key(REQUIRED, "Reference diameter.", gt=0)
    starts: Count = key(1, "Number of threads.", ge=1, le=20)
    length: Length | None = key(None, "Of the thread. Default: enough for every tooth in mesh.", gt=0)
    journal_diameter: ShaftSize | None = key(
        None, "Of a shaft end on each side. If it is wider than the roots, the thread runs out into it.", ge=0.5
    )
    journal_length: Length | None = key(None, "Of each. Default: two of their diameters.", ge=0.5)
    material: Material = made_of("carburised steel", "Of the worm. It is not rated, so only the density acts.")


class WheelKeys(BoreKeys):
    """Its wheel."""

    teeth: Count = key(REQUIRED, "Number of teeth.", ge=3, le=500)
    width: Length | None = key(None, "Default: 2 m √(d₁ / m + 1), or the most that the worm allows.", ge=0.2)
    shift: Number = key(0.0, "Profile shift; it moves the centres apart.", ge=-3, le=3)
    outer_diameter: Length | None = key(
        None, "Default: the throat diameter and one module, or less if the teeth would be pointed.", gt=0
    )
    material: Material = made_of("bronze", "Of the wheel. It is not rated, so only the density acts.")
