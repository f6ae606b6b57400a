"""How a punch or a core rod is held: its head lies in a holder, under a clamp. One that must turn has a thrust bearing.

A mount is described from the back of the head, with Z towards the die.
"""

from cmath import rect
from dataclasses import dataclass
from functools import cached_property
from math import log, pi, sqrt, tau

from geargen.geometry.frames import carried, move
from geargen.geometry.numeric import round_up
from geargen.model.assembly import Pose
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.plain import HolePattern
from geargen.model.features.turned import LEAD_IN, Bore, Journal
from geargen.model.joints import CylindricalFit, End, EndFace, SeatedFace, Site
from geargen.model.part import BRONZE, IRON, Part, Stock
from geargen.model.sheet import Sheet
from geargen.parts.bores import sleeve
from geargen.parts.fastening import screw_down
from geargen.parts.fitter import Fitter, along
from geargen.parts.screwed import JointLoad, ScrewSet, smallest_screws
from geargen.parts.standard.fittings import thrust_bearing_part
from geargen.parts.tooling.die import SAFETY
from geargen.rating.bearings import ThrustBearing, thrust_bearings
from geargen.reading.spec import need
from geargen.standards import sources
from geargen.standards.materials import MaterialKeys
from geargen.standards.screws import ScrewSize

_HOLDER = MaterialKeys(name="SCM440")
_RUNNING_CLAMP = MaterialKeys(name="high-tensile brass")
# In mm: the least shoulder under a clamp, the air around what passes through a hole, and the float of a head that turns.
_SHOULDER = 3.0
_AIR = 0.5
_FLOAT = 0.05
# In mm: the least height of a head and of a holder's floor, and the metal beside a counterbore or under a tapped hole.
_LEAST_HEAD = 6.0
_LEAST_FLOOR = 10.0
_MARGIN = 2.0
# Hardened steel that is bent or pulled at every stroke may take its yield strength over this.
TENSION_SAFETY = 2.5
# A head is taken to be bored to at least this share of its diameter, where a plate is as strong as such a ring.
_LEAST_HOLE = 0.15
# The least static safety of a roller bearing that turns slowly.
_BEARING_SAFETY = 1.0


@dataclass(frozen=True, kw_only=True)
class Mount:
    """`tool` is the name of what it holds, and `pattern` makes the names of its own parts, as "lower-{}" does.

    `outside` and `hole` are the tool's widest diameters. It is pressed into the holder by `push`, and pulled by `pull`.
    """

    tool: str
    pattern: str
    outside: float
    hole: float
    push: float
    pull: float
    turns: bool
    material: MaterialKeys

    @property
    def holder(self) -> str:
        """The name of the part that the press grips."""
        return self.pattern.format("holder")

    @property
    def _passage(self) -> float:
        """For the tools that come through the holder."""
        return round_up(self.hole + 2 * _AIR) if self.hole else 0.0

    @cached_property
    def bearing(self) -> ThrustBearing | None:
        """The smallest that bears the whole force, or else the strongest."""
        if not self.turns:
            return None
        least = self.outside + 2 * _SHOULDER
        fitting = [each for each in thrust_bearings() if each.bore >= self._passage and each.outer_diameter >= least]
        reason = f"needs a thrust bearing under {self.tool}, and none is so large. Use a smaller gear, or spur teeth."
        need(fitting, "gear.helix_angle", None, reason)
        return next((each for each in fitting if each.static_rating >= _BEARING_SAFETY * self.push), fitting[-1])

    @property
    def head_diameter(self) -> float:
        """A head that turns covers its bearing. Any other is large enough for the holder's softer steel."""
        if self.bearing:
            return self.bearing.outer_diameter
        seated = sqrt(4 * self.push * SAFETY / (pi * _HOLDER.yield_strength) + self._passage**2)
        return round_up(max(1.25 * self.outside, self.outside + 2 * _SHOULDER, seated))

    @property
    def head_height(self) -> float:
        """On a bearing, a head is a ring that is twisted between the tool and the rollers (Timoshenko)."""
        usual = round_up(max(self.outside / 4, _LEAST_HEAD))
        if not self.bearing:
            return usual
        arm = abs(self.bearing.bore + self.bearing.outer_diameter - self.outside - self.hole) / 4
        inner = max(self.hole, _LEAST_HOLE * self.head_diameter) / 2
        allowed = self.material.yield_strength / TENSION_SAFETY
        height = sqrt(3 * self.push * arm / (pi * allowed * inner * log(self.head_diameter / 2 / inner)))
        return max(usual, round_up(height))

    @property
    def _bearing_width(self) -> float:
        return self.bearing.width if self.bearing else 0.0

    @property
    def _float(self) -> float:
        return _FLOAT if self.turns else 0.0

    @property
    def _clamp_material(self) -> MaterialKeys:
        return _RUNNING_CLAMP if self.turns else _HOLDER

    def _screws_of(self, size: ScrewSize) -> ScrewSet:
        count = 4 + 2 * int(self.head_diameter / 100)
        circle = round_up(self.head_diameter + size.counterbore + _MARGIN)
        return ScrewSet(
            name="clamp screw",
            size=size,
            centers=[rect(circle / 2, tau * number / count) for number in range(count)],
            grip=round_up(size.counterbore_depth + max(size.diameter, self.head_diameter / 20)),
            flange=self._clamp_material,
            base=_HOLDER,
            load=JointLoad(pull=self.pull),
            grade="12.9",
            is_sunk=True,
        )

    @cached_property
    def screws(self) -> ScrewSet:
        """Of the clamp."""
        return smallest_screws(self._screws_of, least=5)

    @property
    def _outer_diameter(self) -> float:
        return round_up(2 * abs(self.screws.centers[0]) + self.screws.size.counterbore + 2 * _MARGIN)

    @property
    def _seat_depth(self) -> float:
        return self._bearing_width + self.head_height + self._float

    @property
    def _floor(self) -> float:
        return round_up(max(_LEAST_FLOOR, self.head_diameter / 8, self.screws.hole_depth + _MARGIN - self._seat_depth))

    @property
    def behind(self) -> float:
        """From the back of the head to the back of the holder."""
        return self._bearing_width + self._floor

    @property
    def in_clamp(self) -> float:
        """From the head's shoulder to the front of the clamp."""
        return self._float + self.screws.grip

    def _holder_part(self) -> Part:
        top = self._floor + self._seat_depth
        features: list[Feature] = [
            Journal(name="outside", diameter=Dimension(self._outer_diameter).fitted("h6"), low=0.0, high=top)
        ]
        if self._passage:
            features.append(Bore(diameter=Dimension(self._passage), low=0.0, high=top))
        features.append(
            HolePattern(name="seat", diameter=Dimension(self.head_diameter), low=self._floor, high=top + LEAD_IN)
        )
        stands = "0.03 to 0.08 under" if self.turns else "0.02 to 0.05 over"
        notes = (
            f"Grind the top so that the head of {self.tool} stands {stands} it",
            "The press grips the outside and the back",
        )
        return Part(name=self.holder, material=Stock.of(_HOLDER), features=features, color=IRON, notes=notes)

    def _add_bearing(self, fitter: Fitter, bearing: ThrustBearing, pose: Pose) -> EndFace:
        """Gives the face that the head then lies on."""
        place = carried(pose, move(z=-bearing.width))
        name = fitter.add(self.pattern.format("bearing"), thrust_bearing_part(bearing), place, idles=True)
        fitter.join(
            CylindricalFit(Site(self.holder, "seat"), Site(name, "outside"), purpose="locating", engaged=bearing.width),
            SeatedFace(EndFace(self.holder, "low", "seat"), EndFace(name, "low")),
        )
        fitter.fit(name, self.holder, along(pose(0.0), -1), f"Grease {name}, and lay it in {self.holder}.")
        return EndFace(name, "high")

    def add_to(self, fitter: Fitter, pose: Pose) -> None:
        """Around its tool, which the fitter has already. `pose` is the mount's own, which does not turn."""
        inward = along(pose(0.0), -1)
        back: End = "low" if inward[2] < 0 else "high"
        shoulder: End = "high" if inward[2] < 0 else "low"
        fitter.add(self.holder, self._holder_part(), carried(pose, move(z=-self.behind)))
        seat = self._add_bearing(fitter, self.bearing, pose) if self.bearing else EndFace(self.holder, "low", "seat")
        purpose = "running" if self.turns else "locating"
        fitter.join(
            CylindricalFit(
                Site(self.holder, "seat"), Site(self.tool, "head"), purpose=purpose, engaged=self.head_height
            ),
            SeatedFace(seat, EndFace(self.tool, back, "head")),
        )
        fitter.fit(self.tool, self.holder, inward, f"Set the head of {self.tool} in {self.holder}.")
        clamp = self.pattern.format("clamp")
        diameters = round_up(self.outside + 2 * _AIR), self._outer_diameter
        part = sleeve(clamp, self._clamp_material.name, diameters, self.screws.grip, BRONZE if self.turns else IRON)
        fitter.add(clamp, part, carried(pose, move(z=self.head_height + self._float)))
        on_head = EndFace(self.tool, shoulder, "head")
        fitter.join(
            SeatedFace(EndFace(self.holder, "high"), EndFace(clamp, "low")),
            SeatedFace(on_head, EndFace(clamp, "low"), gap=self._float, clamped=not self.turns),
        )
        fitter.fit(clamp, self.holder, inward, f"Pass {clamp} over {self.tool}.")
        screw_down(fitter, self.screws, fitter[clamp].frame, clamp, self.holder)

    def size(self, sheet: Sheet) -> None:
        """The head, the bearing and the clamp's screws."""
        step = sheet.following(sources.OWN_RULE).step
        step("head_diameter", self.head_diameter, "mm", "the bearing's, or what the clamp and the holder's steel need")
        step("head_height", self.head_height, "mm", "a quarter of the tool's diameter, or what its bending needs")
        if bearing := self.bearing:
            catalogue = sheet.following(sources.CATALOGUE)
            catalogue.step("bearing", bearing.name, "", "the smallest that bears the whole force")
            safety = bearing.static_rating / self.push
            catalogue.step("bearing_safety", safety, "", "C₀ / F", **{"C₀": bearing.static_rating, "F": self.push})
            advice = "No bearing of the table takes this force. Press less hard, or a smaller gear."
            view = sheet.concerning(self.pattern.format("bearing"))
            view.check("static safety of the bearing", safety, least=_BEARING_SAFETY, advice=advice)
        self.screws.size_screws(sheet.section("screws").concerning(self.pattern.format("clamp"), self.holder))
