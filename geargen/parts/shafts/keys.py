"""The tables of a shaft's design file."""

from geargen.parts.fit_keys import ShaftSize
from geargen.parts.keyways import KeywayKey
from geargen.reading.spec import REQUIRED, Flag, Force, Length, Spec, Text, Torque, key


class Step(Spec):
    """One diameter of a shaft, with what sits on it."""

    diameter: ShaftSize = key(REQUIRED, "Diameter of this step of the shaft.", ge=0.5)
    length: Length = key(REQUIRED, "Length of this step. Steps follow each other from z = 0.", ge=0.1)
    keyway: KeywayKey = key(None, "True gives this step a standard key seat on +X. A table gives the key's own sizes.")
    key_length: Length | None = key(
        None,
        "The key's length from end to end. Left out, it is the standard length that the torque needs, else the longest that fits.",
        gt=0,
    )
    key_at: Length | None = key(
        None,
        "The distance from the step's start to the middle of its key seat. Left out, the seat is in the step's middle.",
        gt=0,
    )
    ring_at: Length | None = key(
        None,
        "The distance from the step's start to the near side of a DIN 471 ring groove. Left out, there is no groove.",
        ge=0,
    )
    undercut: Flag | None = key(
        None,
        "Puts a DIN 509 F undercut in place of the fillet where it meets a larger step, so that a hub or a bearing seats.",
    )
    bearing: Text | None = key(
        None, 'The number of a ball bearing on this step, or "auto" for the smallest that lasts.'
    )
    bearing_at: Length | None = key(
        None,
        "The distance from the step's start to the bearing's middle. Left out, the bearing is in the step's middle.",
        gt=0,
    )
    bearing_rating: Force | None = key(
        None, "The bearing maker's dynamic load rating C, in place of the table's.", gt=0
    )
    bearing_static_rating: Force | None = key(
        None, "The bearing maker's static load rating C0, in place of the table's.", gt=0
    )
    takes_thrust: Flag = key(
        False, "This step's bearing takes the axial load. If neither is marked, the first one does."
    )


class ShaftLoad(Spec):
    """Forces and a torque at one height."""

    at: Length = key(REQUIRED, "The height along the shaft, from z = 0, at which this load acts.", ge=0)
    force_x: Force = key(0.0, "The force across the shaft's axis, along +X.")
    force_y: Force = key(0.0, "The force across the shaft's axis, along +Y.")
    force_z: Force = key(0.0, "The force along the shaft's axis, towards +Z.")
    offset_x: Length = key(0.0, "How far from the axis `force_z` acts along X, so that it also bends the shaft.")
    offset_y: Length = key(0.0, "How far from the axis `force_z` acts along Y, so that it also bends the shaft.")
    overhang: Length = key(0.0, "How far above `at` the cross forces act, on an arm.")
    torque: Torque = key(0.0, "The torque about +Z. The torques of all loads must add up to zero.")
