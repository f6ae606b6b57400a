"""The keys of a belt and its two pulleys."""

from geargen.kinds.drives.belt_layout import MOST_TEETH
from geargen.parts.belts import BELT
from geargen.parts.pulley import PulleyKeys
from geargen.reading.spec import REQUIRED, Count, Length, Number, Power, Spec, Text, key


class BeltKeys(Spec):
    """A belt and its two pulleys, here or as a stage of a machine."""

    belt: Text = key(REQUIRED, BELT)
    driver: PulleyKeys = key(REQUIRED, "The pulley that drives the belt, as a table of pulley keys.")
    driven: PulleyKeys = key(REQUIRED, "The pulley that the belt drives, as a table of pulley keys.")
    center_distance: Length | None = key(
        None,
        "The wanted distance between the pulleys' axes. It is moved to suit the nearest belt of whole teeth, unless "
        "there is an idler. It must be more than the sum of both pulleys' radii, flanges included.",
        gt=0,
    )
    belt_teeth: Count | None = key(
        None,
        "The number of teeth on the belt. Give it in place of `center_distance`, or beside it if there is an idler. "
        "Use it to get a belt that you have in stock.",
        ge=12,
        le=MOST_TEETH,
        common=True,
    )
    width: Length | None = key(
        None, "Width of the belt. Left out, it is the least usual width that carries the load.", ge=1, common=True
    )
    service_factor: Number = key(
        1.5,
        "The factor on the power for shocks and long running. Belt makers list it by driven machine, from about 1.2 "
        "for a light, smooth load to 2 or more for shocks.",
        ge=1,
        le=5,
    )
    base_rating: Power | None = key(
        None,
        "The belt maker's rated power for the small pulley at its speed. Left out, it is taken from the catalogue.",
        gt=0,
    )
    base_width: Length | None = key(
        None,
        "The belt width that `base_rating` is for. Left out, it is the narrowest usual one, such as 6 for 3GT and 10 for T5.",
        ge=1,
    )
    length_factor: Number = key(
        1.0, "The belt maker's factor on the rating for the belt's length. It is below 1 for short belts.", gt=0
    )
    width_factor: Number | None = key(
        None,
        "The maker's factor on the rating for this `width`. Left out, it is (width / base width)^1.14, or that ratio "
        "itself for T and AT belts.",
        gt=0,
    )
