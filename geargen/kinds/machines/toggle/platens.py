"""The clamp's three castings, and the bushes in them."""

import json
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import pi, sin
from typing import Any

from geargen.geometry.numeric import round_down, round_up
from geargen.kinds.machines.toggle.machine import Machine
from geargen.kinds.machines.toggle.search import GAP
from geargen.model.part import Part, Stock
from geargen.model.sheet import Sheet
from geargen.parts.platens.casting import Casting
from geargen.parts.platens.coring import hole_wall
from geargen.parts.platens.mold_face import MoldFace
from geargen.parts.platens.proportions import STEP, Role
from geargen.parts.platens.slab import PAD_MARGIN
from geargen.parts.platens.strength import allowed_deflection, size_front_platen, size_moving_platen, size_rear_platen
from geargen.parts.standard.fittings import bush_outside, bush_part
from geargen.parts.standard.screws import drilled_depth
from geargen.rating.bushes import MOST_PRESSURE
from geargen.reading.errors import DesignError
from geargen.standards import sources
from geargen.standards.screws import screw_size
from geargen.standards.tables import STANDARD_GRAVITY

ROLES: tuple[Role, ...] = "rear", "moving", "front"
# Shares of the thickness. The front platen has no lugs to spread the mold's force, so it keeps more of its metal.
_POCKET_DEPTH = {"rear": 0.35, "moving": 0.35, "front": 0.25}
# Shares of the width, and of the bar spacing.
_POCKET_RADIUS = 1 / 60
_RIBS_AT = 0.25
# In mm: the outline goes by this step; a bar's room in a bore; and the grease between the two bushes on a bar.
_OUTLINE_STEP = 10.0
_BAR_ROOM = 0.5
_GREASE_ROOM = 12.0
# In diameters: a longer bush only wears at its ends.
_GUIDE_LENGTH = 1.0
_ROD_BUSH_LENGTH = 2.0


@lru_cache(maxsize=64)
def _casting(keys: str, *, has_mold_face: bool) -> Casting:
    """From its keys as JSON. Its pockets take long to draw, and a search asks for the same platen again and again."""
    casting = Casting(**json.loads(keys))
    return casting.with_mold_face() if has_mold_face else casting


@dataclass(frozen=True)
class Platens:
    """All three are as wide as the nuts' retainers need, and each is as high as its own lugs need."""

    machine: Machine

    @property
    def _mold_face(self) -> MoldFace:
        return MoldFace.of(self.machine.force)

    @property
    def _for_mold_screws(self) -> float:
        """The least thickness that takes the tapped holes of a mold face."""
        face = self._mold_face
        return drilled_depth(screw_size(face.thread), face.thread_depth) + hole_wall(face.thread)

    def _lugs(self, out: float, height: float, count: int) -> dict[str, Any]:
        joints = self.machine.keys.joints
        return {
            "span": 2 * out,
            "height": height,
            "count": count,
            "pitch": 2 * self.machine.pitch,
            "radius": joints.eye,
            "pin_diameter": float(joints.pin_diameter),
            "thickness": joints.thickness,
        }

    def _own_keys(self, role: Role) -> dict[str, Any]:
        """Its lugs and its bores."""
        machine = self.machine
        leaves = machine.keys.joints.leaves
        out = machine.pivot[0]
        locating = self._mold_face.locating_bore
        if role == "moving":
            linkage = machine.linkage
            inward = (linkage.rear_link + linkage.front_link) * sin(linkage.slant)
            return {
                "lugs": self._lugs(out - inward, machine.lug_height, leaves + 1),
                "bar_bore": bush_outside(machine.thread.diameter),
                "locating_bore": locating,
                # The centre ejector passes through half of it.
                "opening": round_up(locating / 2, STEP),
            }
        nutted = {
            "bar_bore": machine.thread.diameter + _BAR_ROOM,
            "boss_diameter": round_up(2 * (machine.retainer.radius + PAD_MARGIN), STEP),
        }
        if role == "front":
            return nutted | {"opening": locating}
        return nutted | {"lugs": self._lugs(out, machine.rear_lug_height, leaves), "opening": bush_outside(machine.rod)}

    def casting(self, role: Role, thickness: float) -> Casting:
        """One of them, of any thickness."""
        machine = self.machine
        spacing = machine.keys.frame.bar_spacing
        width = round_up(spacing + 2 * (machine.retainer.radius + GAP), _OUTLINE_STEP)
        keys = self._own_keys(role)
        for_lugs = keys["lugs"]["span"] + 2 * (machine.keys.joints.eye + GAP) if "lugs" in keys else 0.0
        if role != "rear" and thickness >= self._for_mold_screws:
            face = self._mold_face
            keys["holes"] = face.tapped_patterns(face.locating_bore, complex(spacing, spacing) / 2)
        keys |= {
            "width": width,
            "height": max(width, round_up(for_lugs, _OUTLINE_STEP)),
            "thickness": thickness,
            "pocket_depth": round_down(_POCKET_DEPTH[role] * thickness),
            "pocket_radius": round_up(_POCKET_RADIUS * width),
            "ribs_y": [_RIBS_AT * spacing],
            "bar_spacing": spacing,
            "material": machine.keys.joints.link_material.model_dump(exclude_none=True),
        }
        try:
            return _casting(json.dumps(keys), has_mold_face=role != "rear")
        except DesignError:
            reason = f"= {spacing:g} leaves the {role} platen no room for its lugs, bores and holes."
            way_out = "Space the bars wider, or use thinner bars, or fewer or thinner leaves."
            raise DesignError("frame.bar_spacing", f"{reason} {way_out}") from None

    @cached_property
    def castings(self) -> dict[Role, Casting]:
        """As thick as the keys say."""
        return {role: self.casting(role, self.machine.thickness(role)) for role in ROLES}

    @property
    def guide_length(self) -> float:
        """Of each of the two bushes on a bar."""
        room = (self.castings["moving"].pad_top - _GREASE_ROOM) / 2
        return round_down(min(_GUIDE_LENGTH * self.machine.thread.diameter, room))

    @property
    def rod_bush_length(self) -> float:
        """In the rear platen."""
        return min(_ROD_BUSH_LENGTH * self.machine.rod, self.machine.thickness("rear"))

    @cached_property
    def guide_bush(self) -> Part:
        """In the moving platen."""
        return bush_part(self.machine.thread.diameter, self.guide_length, "guide-bush")

    def rate(self, sheet: Sheet, role: Role, casting: Casting) -> None:
        """Its strength and its stiffness."""
        machine = self.machine
        seat = casting.bore, machine.nut.outer_diameter
        if role == "rear":
            size_rear_platen(sheet, casting, machine.force, seat, machine.linkage.slant)
            return
        if role == "moving":
            size_moving_platen(sheet, casting, machine.force, machine.linkage.slant)
        else:
            size_front_platen(sheet, casting, machine.force, seat)
        advice = "The mold's tapped holes would break through. Make the platen thicker."
        sheet.check(
            "thickness for the mold's screws", casting.thickness, "mm", least=self._for_mold_screws, advice=advice
        )

    def _size_guides(self, sheet: Sheet) -> None:
        """The axis lies level. Half of the largest mold, a block of steel between the bars, hangs on the moving platen."""
        machine = self.machine
        frame = machine.keys.frame
        moving = self.castings["moving"]
        bar = machine.thread.diameter
        mold = Stock.of("S45C").mass_of((frame.bar_spacing - bar) ** 2 * frame.mold_height / 2)
        rule = "(m_platen + m_mold) g, in kg and m/s², with half of the largest mold"
        inputs = {"m_platen": moving.mass, "m_mold": mold, "g": STANDARD_GRAVITY}
        weight = sheet.following(sources.STATICS).step(
            "weight", (moving.mass + mold) * STANDARD_GRAVITY, "N", rule, **inputs
        )
        inputs = {"W": weight, "d": bar, "L": self.guide_length}
        _check_bush(sheet, weight / (8 * bar * self.guide_length), "W / (8 d L)", inputs, "Use thicker bars.")
        span = machine.front_at - machine.thickness("rear")
        stiffness = frame.bar_material.elastic_modulus * pi * bar**4 / 64
        rule = "W L³ / (4 × 192 E J)"
        inputs = {"W": weight, "L": span, "E": frame.bar_material.elastic_modulus, "J": pi * bar**4 / 64}
        sag = sheet.following(sources.BEAMS).step("sag", weight / 4 * span**3 / (192 * stiffness), "mm", rule, **inputs)
        advice = "The bars alone do not keep the mold's halves in line. Carry the moving platen on shoes on the bed."
        sheet.check("sag of the bars", sag, "mm", most=allowed_deflection(moving), warn=True, advice=advice)

    def size_by_weight(self, sheet: Sheet, crosshead: Part) -> None:
        """The castings and their bushes. The links centre the `crosshead`, so its bush carries only its weight."""
        for role, casting in self.castings.items():
            casting.size(sheet.section(f"{role}_platen").concerning(f"{role}-platen"))
        self._size_guides(sheet.section("guide_bushes").concerning("guide-bush", "tie-bar"))
        length = self.rod_bush_length
        weight = crosshead.material.mass_of(crosshead.sized_volume.volume) * STANDARD_GRAVITY
        overhang = self.machine.rod_length - self.machine.thickness("rear") + length / 2
        pressure = weight / (self.machine.rod * length) * (1 + 6 * overhang / length)
        sheet = sheet.concerning("rod-bush", "crosshead")
        inputs = {"W": weight, "d": self.machine.rod, "L": length, "a": overhang}
        _check_bush(
            sheet.section("rod_bush"), pressure, "W / (d L) (1 + 6 a / L)", inputs, "Make the rear platen thicker."
        )


def _check_bush(sheet: Sheet, pressure: float, formula: str, inputs: dict[str, float], advice: str) -> None:
    sheet.following(sources.STATICS).step("pressure", pressure, "MPa", formula, **inputs)
    sheet.check("pressure", pressure, "MPa", most=MOST_PRESSURE, advice=advice)
