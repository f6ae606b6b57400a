"""The tables of a shaft's design file."""

from functools import cached_property

from geargen.parts.fit_keys import ShaftSize
from geargen.parts.keyways import KeywayKey
from geargen.parts.splines import Spline, SplineKey
from geargen.reading.errors import within
from geargen.reading.spec import REQUIRED, Flag, Force, Length, Spec, Text, Torque, key, need

# In modules: a splined step may be given its reference or its pitch diameter.
_NEAR_THE_TIPS = 1.9


class Step(Spec):
    """One diameter of a shaft, with what sits on it."""

    given_diameter: ShaftSize | None = key(
        None,
        "Diameter of this step of the shaft. A step with a `spline` needs none. Give a bearing's step a standard "
        "bore, such as 20, 25 or 30.",
        alias="diameter",
        ge=0.5,
    )
    length: Length = key(
        REQUIRED,
        "Length of this step. Steps follow each other from z = 0. Allow for the hub or the bearing that sits on it, "
        "and for a ring groove.",
        ge=0.1,
    )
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
    spline: SplineKey = key(
        None, 'An involute spline on this step, by its designation, such as "DIN 5480 W 25x1.25x18x8f".'
    )
    spline_length: Length | None = key(
        None,
        "The length of a spline's whole teeth, from the step's free end; a hob runs out in the rest. Left out, the teeth "
        "take the whole step, but for a relief groove at a shoulder.",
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
        None,
        "The bearing maker's dynamic load rating C, in place of the table's. Ratings differ between makers by up to "
        "a quarter.",
        gt=0,
    )
    bearing_static_rating: Force | None = key(
        None,
        "The bearing maker's static load rating C0, in place of the table's. Give it together with `bearing_rating`.",
        gt=0,
    )
    takes_thrust: Flag = key(
        False, "This step's bearing takes the axial load. If neither is marked, the first one does."
    )

    def _verify(self) -> None:
        if not self.member:
            need(self.given_diameter, "diameter", None, "is missing. Add it, or a spline.")
            need(
                not self.spline_length,
                "spline_length",
                self.spline_length,
                "needs a spline. Give one, or leave it out.",
            )
            return
        with within("spline"):
            self.member.verify()
        for name in ("keyway", "ring_at", "bearing", "undercut"):
            reason = "cannot share a step with a spline. Give it a step of its own."
            need(getattr(self, name) in (None, False), name, None, reason)
        tooth = self.member.tooth
        is_near = abs((self.given_diameter or tooth.tip_diameter) - tooth.tip_diameter) <= _NEAR_THE_TIPS * tooth.module
        reason = f"is not that of the spline's tips, {tooth.tip_diameter:.6g}. Leave it out."
        need(is_near, "diameter", self.given_diameter, reason)

    @cached_property
    def member(self) -> Spline | None:
        """Its spline."""
        return Spline(self.spline, is_internal=False) if self.spline else None

    @property
    def diameter(self) -> float:
        """With any fit that the user gave. A spline's is that of its tips."""
        return self.member.tooth.tip_diameter if self.member else self.given_diameter or 0.0


class ShaftLoad(Spec):
    """Forces and a torque at one height."""

    at: Length = key(
        REQUIRED,
        "The height along the shaft, from z = 0, at which this load acts. Give the middle of the gear, pulley or "
        "coupling.",
        ge=0,
    )
    force_x: Force = key(
        0.0,
        "The force across the shaft's axis, along +X. For a gear that meshes on +X, it is the radial force, and "
        "negative.",
    )
    force_y: Force = key(
        0.0, "The force across the shaft's axis, along +Y. For a gear that meshes on +X, it is the tangential force."
    )
    force_z: Force = key(
        0.0, "The force along the shaft's axis, towards +Z. It is the thrust of a helical, bevel or worm gear."
    )
    offset_x: Length = key(
        0.0,
        "How far from the axis `force_z` acts along X, so that it also bends the shaft. For a gear that meshes on "
        "+X, give its pitch radius.",
    )
    offset_y: Length = key(
        0.0,
        "How far from the axis `force_z` acts along Y, so that it also bends the shaft. For a gear that meshes on "
        "+Y, give its pitch radius.",
    )
    overhang: Length = key(
        0.0,
        "How far above `at` the cross forces act, on an arm. Use it for a load beyond the shaft's end, such as a "
        "tool on a flange.",
    )
    torque: Torque = key(0.0, "The torque about +Z. The torques of all loads must add up to zero.")
