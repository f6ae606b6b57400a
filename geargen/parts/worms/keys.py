"""The tables of a worm pair."""

from geargen.parts.bores import BoreKeys
from geargen.parts.fit_keys import ShaftSize
from geargen.reading.spec import REQUIRED, Count, Length, Number, key
from geargen.standards.materials import Material, made_of


class WormKeys(BoreKeys):
    """The worm."""

    diameter: Length = key(
        REQUIRED,
        "Reference diameter of the worm. A thicker worm has a smaller lead angle, and a lower efficiency. 8 to 12.5 "
        "modules is usual.",
        gt=0,
    )
    starts: Count = key(
        1,
        "The number of threads side by side. More starts raise the efficiency, and lower the ratio. 1 to 4 is "
        "usual, and a self-locking worm mostly has 1.",
        ge=1,
        le=20,
    )
    length: Length | None = key(
        None, "Length of the worm's thread. Left out, it is enough for every tooth in mesh.", gt=0
    )
    journal_diameter: ShaftSize | None = key(
        None,
        "Diameter of a shaft end on each side of the worm. If it is wider than the roots, the thread runs out into it.",
        ge=0.5,
    )
    journal_length: Length | None = key(None, "Length of each shaft end. Left out, it is twice their diameter.", ge=0.5)
    material: Material = made_of(
        "carburised steel", "The worm's material. The rating is for a hardened and ground steel."
    )


class WheelKeys(BoreKeys):
    """Its wheel."""

    teeth: Count = key(
        REQUIRED,
        "The number of teeth on the wheel. The ratio is this over the worm's starts. 28 or more is usual.",
        ge=3,
        le=500,
    )
    width: Length | None = key(
        None, "Face width of the wheel. Left out, it is 2 m √(d₁ / m + 1), or the most that the worm allows.", ge=0.2
    )
    shift: Number = key(
        0.0,
        "The wheel's profile shift in modules. A positive one moves the centres apart. Use up to about ±0.5 to "
        "reach a round centre distance.",
        ge=-3,
        le=3,
    )
    outer_diameter: Length | None = key(
        None,
        "The wheel's greatest diameter. Left out, it is the throat diameter and one module, or less if the teeth would be pointed.",
        gt=0,
    )
    material: Material = made_of(
        "bronze", "The wheel's material. The rating has limits for bronze, and needs your own for another."
    )
