"""The tables of a worm pair."""

from geargen.designs.keyways import Keyway
from geargen.designs.materials import Material, made_of
from geargen.reading.spec import REQUIRED, Count, Length, Number, Spec, key


class WormKeys(Spec):
    diameter: Length = key(REQUIRED, "Reference diameter.", ge=1)
    starts: Count = key(1, "Number of threads.", ge=1, le=8)
    length: Length | None = key(None, "Of the thread. Default: enough for every tooth in mesh.", ge=1)
    bore: Length | None = key(None, "Diameter; or leave it out for journals.", ge=0.5)
    keyway: Keyway = key(None, "True for a standard keyway on +X, or a table of its sizes.")
    journal_diameter: Length | None = key(None, "Of a shaft end on each side, in place of a bore.", ge=0.5)
    journal_length: Length | None = key(None, "Of each. Default: two of their diameters.", ge=0.5)
    material: Material = made_of("carburised steel", "For the mass.")


class WheelKeys(Spec):
    teeth: Count = key(REQUIRED, "Number of teeth.", ge=10, le=500)
    width: Length | None = key(None, "Default: 2 m √(d₁ / m + 1), or the most that the worm allows.", ge=0.2)
    shift: Number = key(0.0, "Profile shift; it moves the centres apart.", ge=-1, le=1)
    outer_diameter: Length | None = key(None, "Default: the throat diameter and one module.", gt=0)
    bore: Length | None = key(None, "Diameter.", ge=0.5)
    keyway: Keyway = key(None, "True for a standard keyway on +X, or a table of its sizes.")
    material: Material = made_of("bronze", "For the mass.")
