"""The keys that a screw and a nut share, and the thread that they give."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from math import inf, pi, tan, tau
from typing import ClassVar

from geargen.geometry.numeric import round_down, round_up
from geargen.geometry.thread import BluntStart, Limit, Ridge
from geargen.geometry.threads.form import MOST_STARTS, ThreadForm, ThreadLimits
from geargen.geometry.threads.names import thread_named
from geargen.model.dimension import Dimension
from geargen.model.features.base import NEAR_THE_MIDDLE
from geargen.model.features.threads import Thread
from geargen.model.idle import Idle, idle_material
from geargen.model.part import STEEL, Part
from geargen.reading.spec import REQUIRED, Count, Flag, Hand, Length, Number, Spec, Text, key, need

MOST_PITCHES = 2000
# In mm. A chamfer that ends so near the root or the crest would leave a sliver.
_SLIVER = 2e-3
# In mm: the least root radius, and by how much a typed one may exceed the largest, as a rounded figure does.
_LEAST_ROOT_RADIUS = 0.01
_ROUNDING = 1e-3
# A root whose radius comes within this share of the pitch of a full one is made full, and has no narrow flat.
_NEARLY_FULL = 0.01
# A clearance may take this share of the depth to which screw and nut engage.
_MOST_CLEARANCE = 0.75
# A blunt start rises over so many times its depth, but in no more than this angle.
_RAMP_DEPTHS = 2
_LONGEST_RAMP = pi / 4
# In pitches: the plain metal between a blunt start and the end face, or its chamfer.
_BEFORE_THE_RAMP = 0.1


class ThreadedPart(Spec):
    """What a screw and a nut share."""

    is_nut: ClassVar[bool]

    thread: Text = key(
        REQUIRED,
        'The thread\'s name, with its class if you like: "M8", "M20x1.5", "M10x1.25-6g-LH", "1/4-20 UNC-2A", "#10-32", '
        '"1/2-10 ACME", "1/2-10 STUB ACME" or "Tr40x7". With several starts, give `starts`, or lead and pitch, as '
        '"Tr40x14(P7)".',
    )
    length: Length = key(
        REQUIRED, "The overall length, from end to end. A lead screw's nut is usually 1.5 to 2 diameters long.", ge=0.05
    )
    given_hand: Hand | None = key(
        None,
        'The hand of the thread. Left out, it is right, unless the thread\'s name ends in "LH".',
        alias="hand",
        common=True,
    )
    starts: Count | None = key(
        None, "The number of threads side by side. Left out, it is what the thread's name says.", ge=1, le=MOST_STARTS
    )
    allowance: Length | None = key(
        None,
        "How much is taken off the screw's pitch diameter for play. Left out, it is that of the screw's class.",
        ge=0,
    )
    clearance: Length = key(
        0.0,
        "Extra room for printing: every diameter of a screw's thread is so much smaller, and of a nut's so much "
        "larger. Try 0.2 to 0.4 for a filament printer, and leave it at 0 for cut threads.",
        ge=0,
        common=True,
    )
    root_radius: Length | None = key(
        None,
        "The radius in the corners of the root. Left out, a metric or unified screw has a fully round root, and any "
        "other root is sharp.",
        ge=0,
    )
    chamfer: Length = key(
        0.0, "The size of a 45° chamfer on the crests at both ends. About one pitch passes the root.", ge=0
    )
    blunt_start: Flag = key(
        False,
        "Takes away the incomplete thread at each free end (a Higbee cut), so that it starts at its full section. "
        "It guards a coarse thread against cross-threading.",
        common=True,
    )
    friction: Number = key(
        0.15,
        "The coefficient of friction in the thread, for its efficiency and self-locking. Greased steel on bronze "
        "has about 0.1, and dry steel 0.2.",
        ge=0,
        le=1,
    )

    @cached_property
    def form(self) -> ThreadForm:
        """The sizes that its designation and its starts give."""
        named = thread_named(self.thread)
        if not self.starts:
            return named
        reason = f"contradicts the thread's name, {self.thread}, which has {named.starts}. Leave it out."
        need(named.starts in (1, self.starts), "starts", self.starts, reason)
        return replace(named, lead=self.starts * named.pitch)

    @property
    def hand(self) -> str:
        """ "right" or "left"."""
        return self.given_hand or self.form.hand or "right"

    @property
    def screw_allowance(self) -> float:
        """Off the screw's pitch diameter, in mm."""
        return self.form.allowance if self.allowance is None else self.allowance

    @property
    def tolerance_class(self) -> str:
        """Empty if the user's own allowance or clearance has moved the thread out of it."""
        is_moved = self.clearance or (self.allowance is not None and not self.is_nut)
        return "" if is_moved else self.form.tolerance_class(nut=self.is_nut)

    @property
    def designation(self) -> str:
        """With its hand, but without its class."""
        return self.form.designation(self.hand)

    @cached_property
    def limits_of_size(self) -> ThreadLimits:
        """Those of its class, moved by any clearance."""
        limits = self.form.limits(nut=self.is_nut, allowance=self.screw_allowance)
        return limits.moved(self.clearance if self.is_nut else -self.clearance)

    @property
    def sizes(self) -> dict[str, Dimension]:
        """Its three diameters with their limits."""
        form = self.form
        limits = self.limits_of_size
        return {
            "major diameter": Dimension(form.nut_major_diameter if self.is_nut else form.diameter, limits=limits.major),
            "pitch diameter": Dimension(form.pitch_diameter, limits=limits.pitch),
            "minor diameter": Dimension(
                form.nut_minor_diameter if self.is_nut else form.root_diameter, limits=limits.minor
            ),
        }

    @property
    def diametral_play(self) -> float:
        """The least between the pitch diameters, with a mate that has no clearance of its own."""
        of_the_nut = self.form.limits(nut=True, allowance=0.0).pitch[0]
        of_the_screw = self.form.limits(nut=False, allowance=self.screw_allowance).pitch[1]
        return of_the_nut - of_the_screw + self.clearance

    @property
    def axial_play(self) -> float:
        """What that play allows along the axis."""
        return self.diametral_play * tan(self.form.flank_angle)

    @cached_property
    def ridge(self) -> Ridge:
        """With as much metal as its limits allow."""
        form = self.form

        def rounded(radius: float) -> Ridge:
            return form.ridge(self.hand, self.limits_of_size, nut=self.is_nut, root_radius=radius)

        if not self.root_radius:
            return rounded(form.usual_root_radius(nut=self.is_nut) if self.root_radius is None else 0.0)
        largest = form.largest_root_radius(self.limits_of_size, nut=self.is_nut)
        least = min(_LEAST_ROOT_RADIUS, largest)
        reason = f"does not fit the root. Use 0, or {least:.3g} to {round(largest, 3):g}."
        need(least - _ROUNDING <= self.root_radius <= largest + _ROUNDING, "root_radius", self.root_radius, reason)
        is_nearly_full = rounded(largest).full_root_radius - self.root_radius < _NEARLY_FULL * form.pitch
        return rounded(largest if is_nearly_full else min(self.root_radius, largest))

    @property
    def _chamfered_to(self) -> float:
        """The radius at which the chamfer meets the end face."""
        ridge = self.ridge
        outward = 1 if self.is_nut else -1
        radius = ridge.crest + outward * self.chamfer
        if ridge.root_radius and abs(radius - ridge.root) < _SLIVER:
            # A cone that only touched a round root would end in two cusps.
            return ridge.root + outward * _SLIVER
        return next(
            (circle for circle in (ridge.root, ridge.foot, ridge.crest) if abs(circle - radius) < _SLIVER), radius
        )

    def _blunt_ends(self, *, both: bool) -> BluntStart | None:
        """Each ramp starts as soon as the whole tooth is clear of the end face and of the chamfer."""
        if not self.blunt_start:
            return None
        ridge = self.ridge
        chamfer = abs(self._chamfered_to - ridge.crest)
        low = chamfer + _BEFORE_THE_RAMP * ridge.pitch + ridge.tooth_width(ridge.foot) / 2
        angle = min(_RAMP_DEPTHS * abs(ridge.crest - ridge.foot) / ridge.foot, _LONGEST_RAMP)
        return BluntStart(low, self.length - low if both else inf, angle / tau * abs(ridge.lead))

    def _verify_thread(self, length: float, name: str = "length") -> None:
        """`length` is that of the thread, which the key `name` gives."""
        form = self.form
        need(
            form.hand in ("", self.hand),
            "hand",
            self.hand,
            f"contradicts the thread's name, {self.thread}. Leave it out.",
        )
        most = MOST_PITCHES * form.pitch
        need(
            length <= most,
            name,
            length,
            f"is past the limit of {MOST_PITCHES} pitches of thread. Use at most {round_down(most, 0.1):g}.",
        )
        most = max(form.pitch / 2, form.allowance) if self.allowance is None else form.pitch / 2
        need(
            self.screw_allowance <= most + 1e-9,
            "allowance",
            self.screw_allowance,
            f"thins the thread too far. Use at most {round_down(most, 0.001):g}.",
        )
        engaged = form.diameter - form.nut_minor_diameter - self.screw_allowance
        most = round_down(min(_MOST_CLEARANCE * engaged, form.root_diameter / 2), 0.01)
        reason = f"leaves the thread too little hold. Use at most {most:g}, or a coarser pitch."
        need(self.clearance <= most or not self.clearance, "clearance", self.clearance, reason)
        self.work_out("ridge")

    @property
    def _least_for_blunt_start(self) -> float:
        """The length of thread that leaves one full turn between blunt ends. Without them it is 0."""
        blunt = self._blunt_ends(both=True)
        return round_up(2 * (blunt.low + blunt.ramp) + self.form.pitch, 0.1) if blunt else 0.0

    def _verify_ends(self, length: float, room: float, name: str = "length") -> None:
        """A chamfer may be as large as `room`."""
        most = round_down(min(room, 0.45 * length), 0.01)
        reason = f"does not fit. Use 0, or 0.01 to {most:g}."
        need(not self.chamfer or 0.01 <= self.chamfer <= most, "chamfer", self.chamfer, reason)
        if least := self._least_for_blunt_start:
            reason = f"leaves no full thread behind a blunt start. Use at least {least:g}, or blunt_start = false."
            need(length >= least, name, length, reason)

    def idle_keys(self) -> Idle:
        return idle_material()

    def _thread(self, limits: Sequence[Limit], full_length: float) -> Thread:
        form = self.form
        return Thread(
            ridge=self.ridge,
            limits=tuple(dict.fromkeys(limits)),
            blunt=self._blunt_ends(both=full_length == self.length),
            full_at=NEAR_THE_MIDDLE * full_length,
            is_internal=self.is_nut,
            designation=form.designation(self.hand, self.tolerance_class),
            standards=form.standards,
            clearance=self.clearance,
            sizes=tuple(self.sizes.items()),
        )

    def part(self, name: str, color: str = STEEL) -> Part:
        """As plain data. Its thread starts at z = 0."""
        raise NotImplementedError
