"""A sprocket for a roller chain. Its first row of teeth starts at z = 0, and its hub stands above the last."""

from functools import cached_property
from math import degrees, pi, tan
from typing import Annotated

from geargen.geometry.numeric import round_down, round_up
from geargen.geometry.teeth.sprocket import AnsiGap, Gap, IsoGap, SprocketTooth, depth_of_relief
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.chains import SprocketTeeth
from geargen.model.features.turned import Journal
from geargen.model.idle import Idle, because, idle_material
from geargen.model.part import Part, SizedVolume, Stock
from geargen.model.sheet import Sheet
from geargen.parts.bores import BoreSection, Hub, LooseHubKeys
from geargen.parts.mass import write_mass
from geargen.reading.spec import REQUIRED, Count, Length, Text, choice, key, need
from geargen.standards import sources
from geargen.standards.chains import RollerChain, roller_chain
from geargen.standards.materials import Material, made_of

CHAIN = (
    'The roller chain of ISO 606 or ANSI B29.1, with up to three strands, such as "08B", "08B-2", "ANSI 40" or '
    '"#35". Take the smallest pitch that carries the load, since it runs most smoothly.'
)
_FORMS = choice("ISO", "ANSI", iso_606="ISO", din="ISO", din_8196="ISO", asa="ANSI", **{"ansi_b29.1": "ANSI"})
_GAPS = choice("mean", "smallest", "largest", min="smallest", minimum="smallest", max="largest", maximum="largest")
_GAP_SHARES = {"smallest": 0.0, "mean": 0.5, "largest": 1.0}
# Shares of the pitch: the thinnest tip, and the flat side that the relief leaves over the roots.
_LEAST_LAND = 0.02
_FLAT_OVER_ROOTS = 0.02
# The relief of both sides leaves at least a fifth of a narrow tooth's width.
_MOST_RELIEF = 0.4
# ISO 606 gives these narrow chains less relief.
_NARROW_CHAINS = "081", "085", "ANSI 41"
# ISO 606 has sprockets from so many teeth on.
_FEWEST_STANDARD_TEETH = 9


class SprocketKeys(LooseHubKeys):
    """A sprocket, of which a drive fills in the chain."""

    teeth: Count = key(REQUIRED, "The number of teeth. A fast drive runs smoothly from 17 on.", ge=6, le=200)
    hub_length: Length = key(
        0.0,
        "How far the hub stands out above the teeth, in place of `hub`. Make it long enough for the key or the set "
        "screw; 0 gives no hub.",
        ge=0,
    )
    tooth_form: Annotated[str, _FORMS[0], _FORMS[1]] | None = key(
        None, "The gaps of ISO 606 or of ANSI B29.1. Left out, they are of the standard that the chain is named by."
    )
    tooth_gap: Annotated[str, _GAPS[0], _GAPS[1]] = key(
        "mean", "Which of the gaps that ISO 606 allows is cut. The largest suits printed parts and dirt."
    )
    tip_diameter: Length | None = key(
        None, "The diameter over the teeth. Left out, it is the middle of ISO's range, or ANSI's usual one.", gt=0
    )
    tooth_width: Length | None = key(
        None, "The width of each row of teeth, such as a sheet's thickness. Left out, it is ISO 606's.", gt=0
    )
    material: Material = made_of(
        "S45C", "The material, whose density gives the mass. Name one of the table, or give its properties."
    )


class ChainSprocket(SprocketKeys):
    """A sprocket with the key of its chain."""

    chain: Text = key(REQUIRED, CHAIN)

    @cached_property
    def roller_chain(self) -> RollerChain:
        """Its chain's sizes, from the table."""
        return roller_chain(self.chain)

    @cached_property
    def gap(self) -> Gap:
        """Between two teeth."""
        chain = self.roller_chain
        if self.tooth_form == "ANSI" or (chain.is_ansi and not self.tooth_form):
            return AnsiGap.of(self.teeth, chain.pitch, chain.roller)
        return IsoGap.of(self.teeth, chain.pitch, chain.roller, _GAP_SHARES[self.tooth_gap])

    @property
    def _iso_tips(self) -> tuple[float, float]:
        """ISO 606's least and greatest tip diameter."""
        gap = self.gap
        base = gap.pitch_diameter - gap.roller
        return base + gap.pitch * (1 - 1.6 / self.teeth), base + 1.25 * gap.pitch

    @cached_property
    def _largest_tip(self) -> float:
        """Just before the teeth come to a point."""
        return round_down(self.gap.largest_tip(_LEAST_LAND * self.gap.pitch), 0.01)

    @property
    def _usual_tip(self) -> float:
        if isinstance(self.gap, AnsiGap):
            return self.gap.pitch * (0.6 + 1 / tan(pi / self.teeth))
        return round(sum(self._iso_tips) / 2, 1)

    @property
    def _width_share(self) -> float:
        """ISO 606's tooth width, over the width between the chain's plates."""
        chain = self.roller_chain
        if chain.strands == 1:
            return 0.93 if chain.pitch <= 12.7 else 0.95
        return 0.91 if chain.pitch <= 12.7 else 0.93

    @cached_property
    def tooth(self) -> SprocketTooth:
        """On short teeth, the relief keeps its radius and is cut less deep."""
        chain = self.roller_chain
        pitch = chain.pitch
        tip = self.tip_diameter or min(self._usual_tip, self._largest_tip)
        width = self.tooth_width or round(self._width_share * chain.inner_width, 2)
        if isinstance(self.gap, AnsiGap):
            radius = 1.063 * pitch
            relief = min(pitch / 8, chain.inner_width / 3)
        else:
            radius = pitch
            relief = (0.06 if chain.name in _NARROW_CHAINS else 0.13) * pitch
        depth = depth_of_relief(radius, min(relief, _MOST_RELIEF * width))
        room = (tip - self.gap.root_diameter) / 2 - _FLAT_OVER_ROOTS * pitch
        return SprocketTooth(
            gap=self.gap, tip_diameter=tip, width=width, relief_radius=radius, relief_depth=min(depth, room)
        )

    @property
    def _under_plates(self) -> float:
        """The diameter that the chain's plates would touch."""
        return self.gap.pitch / tan(pi / self.teeth) - self.roller_chain.plate_height

    @property
    def largest_hub(self) -> float:
        """ISO 606's largest shroud, which clears the plates of a chain that is a little worn."""
        return self._under_plates - 0.04 * self.roller_chain.plate_height - 0.76

    @cached_property
    def toothing(self) -> SprocketTeeth:
        """The feature of all its rows."""
        return SprocketTeeth(
            chain=self.roller_chain, tooth=self.tooth, shroud_diameter=round_down(self.largest_hub, 0.5)
        )

    @cached_property
    def hole(self) -> BoreSection | None:
        """Its bore, which must leave a wall under the seats, and between the rows."""
        if self.roller_chain.strands > 1:
            return self.bore_within(self.toothing.shroud_diameter, "the groove between the rows", "more teeth")
        return self.bore_within(self.gap.root_diameter, "the seats", "more teeth")

    @cached_property
    def sized_hub(self) -> Hub | None:
        """The given one, or the usual one if only its length was given."""
        return self.hub_around(self.hole, 0.0, self.toothing.shroud_diameter)

    @property
    def length(self) -> float:
        """Through the bore."""
        return self.toothing.high + (self.sized_hub.length if self.sized_hub else 0.0)

    @property
    def _set_screw_holes(self) -> list[Feature]:
        return self.sized_hub.set_screw_holes(self.hole, self.toothing.high) if self.sized_hub else []

    def _verify(self) -> None:
        chain = self.roller_chain
        if self.tip_diameter:
            least = round_up(self.gap.pitch_diameter, 0.01)
            reason = f"must lie between the pitch circle and pointed teeth. Use {least:g} to {self._largest_tip:g}."
            need(least <= self.tip_diameter <= self._largest_tip, "tip_diameter", self.tip_diameter, reason)
        if self.tooth_width:
            least = round_up(chain.inner_width / 4, 0.01)
            most = round_down(0.99 * chain.inner_width, 0.01)
            reason = f"does not suit plates that stand {chain.inner_width:g} apart. Use {least:g} to {most:g}."
            need(least <= self.tooth_width <= most, "tooth_width", self.tooth_width, reason)
        self.work_out("hole", "_set_screw_holes")
        if self.sized_hub and self.sized_hub.diameter > self._under_plates:
            most = round_down(self.largest_hub, 0.1)
            reason = f"would lift the chain's plates. Use a hub of at most {most:g}, or more teeth."
            if self.hub or self.hub_diameter:
                need(False, "hub.diameter" if self.hub else "hub_diameter", self.sized_hub.diameter, reason)
            need(False, "bore", self.bore, f"needs a hub of {self.sized_hub.diameter:g}, which {reason}")

    @property
    def volume(self) -> float:
        """In mm³."""
        teeth = self.toothing
        rows = len(teeth.rows)
        volume = rows * self.tooth.volume + pi / 4 * teeth.shroud_diameter**2 * (teeth.high - rows * self.tooth.width)
        if hub := self.sized_hub:
            volume += pi / 4 * hub.diameter**2 * hub.length - hub.drilled_volume(self.hole)
        return volume - (self.hole.outline.area * self.length if self.hole else 0.0)

    def _size_tips(self, sheet: Sheet) -> None:
        tip = self.tooth.tip_diameter
        gap = self.gap
        inputs = {"d": gap.pitch_diameter, "p": gap.pitch, "z": self.teeth, "d₁": gap.roller}
        if self.tip_diameter:
            sheet.following(sources.DESIGN_FILE).step("tip_diameter", tip, "mm", "given")
        elif tip < self._usual_tip:
            sheet.following(sources.OWN_RULE).step("tip_diameter", tip, "mm", "where the teeth come nearly to a point")
        elif isinstance(gap, AnsiGap):
            sheet.step("tip_diameter", tip, "mm", "p (0.6 + 1 / tan(180 / z))", p=gap.pitch, z=self.teeth)
        else:
            sheet.step(
                "tip_diameter", tip, "mm", "d + p (1.125 - 0.8 / z) - d₁, the middle of the range, rounded", **inputs
            )
        if self.tip_diameter:
            least, most = self._iso_tips
            most = most if isinstance(gap, IsoGap) else max(most, self._usual_tip)
            advice = "It lies outside ISO 606's range. Leave tip_diameter out."
            sheet.check("tip diameter", tip, "mm", least=least, most=most, warn=True, advice=advice)

    def _size_sides(self, sheet: Sheet) -> None:
        tooth = self.tooth
        chain = self.roller_chain
        iso = sheet.following(sources.ISO_606)
        if self.tooth_width:
            sheet.following(sources.DESIGN_FILE).step("tooth_width", tooth.width, "mm", "given")
        else:
            iso.step(
                "tooth_width", tooth.width, "mm", f"{self._width_share:g} b₁, rounded", **{"b₁": chain.inner_width}
            )
        rule = "the standard's, or less on short or narrow teeth"
        sheet.step("side_relief", tooth.relief_width, "mm", rule, p=chain.pitch)
        sheet.step("side_radius", tooth.relief_radius, "mm", f"{tooth.relief_radius / chain.pitch:g} p", p=chain.pitch)
        inputs = {"n": chain.strands, "p_t": chain.transverse_pitch, "b": tooth.width}
        iso.step("width_over_teeth", self.toothing.high, "mm", "(n - 1) p_t + b", **inputs)
        inputs = {"p": chain.pitch, "z": self.teeth, "h₂": chain.plate_height}
        iso.step("largest_hub", self.largest_hub, "mm", "p / tan(180 / z) - 1.04 h₂ - 0.76", **inputs)
        if self.sized_hub:
            advice = "The plates of a worn chain will rub on it. Use a thinner hub, or more teeth."
            sheet.check("hub diameter", self.sized_hub.diameter, "mm", most=self.largest_hub, warn=True, advice=advice)

    def size(self, sheet: Sheet) -> None:
        """Its diameters, its gaps, its sides and its mass."""
        gap = self.gap
        is_ansi = isinstance(gap, AnsiGap)
        sheet = sheet.following(sources.ANSI_B29_1 if is_ansi else sources.ISO_606)
        sheet.step("chain", self.roller_chain.designation, "", "the table's", p=gap.pitch, **{"d₁": gap.roller})
        d = sheet.step("pitch_diameter", gap.pitch_diameter, "mm", "p / sin(180 / z)", p=gap.pitch, z=self.teeth)
        self._size_tips(sheet)
        rule = (
            "(1.005 d₁ + 0.0762) / 2" if is_ansi else f"0.505 d₁ + {0.069 * _GAP_SHARES[self.tooth_gap]:g} d₁^(1 / 3)"
        )
        roller = {"d₁": gap.roller}
        sheet.step("seat_radius", gap.seat_radius, "mm", rule, **roller)
        rule = "110 - 120 / z" if is_ansi else f"{140 - 20 * _GAP_SHARES[self.tooth_gap]:g} - 90 / z"
        sheet.step("seat_angle", degrees(gap.seat_angle), "°", rule, z=self.teeth)
        if is_ansi:
            sheet.step("root_diameter", gap.root_diameter, "mm", "d - 2 r", d=d, r=gap.seat_radius)
        else:
            sheet.step("root_diameter", gap.root_diameter, "mm", "d - d₁", d=d, **roller)
        rule = "(d_f + d₁) cos(90 / z) + d₁" if self.teeth % 2 else "d_f + 2 d₁"
        sheet.step(
            "over_rollers", self.toothing.over_rollers, "mm", rule, d_f=gap.root_diameter, z=self.teeth, **roller
        )
        self._size_sides(sheet)
        write_mass(sheet, self.volume, self.material.density)
        self.remark_on_bore(sheet, self.length)
        advice = "On so few teeth the chain runs very unevenly, and wears quickly. Use more."
        sheet.check("teeth", self.teeth, least=_FEWEST_STANDARD_TEETH, warn=True, advice=advice)

    def idle_keys(self) -> Idle:
        idle = self.idle_hub_keys(self.sized_hub) | idle_material()
        return idle | (because("ANSI B29.1 has only one gap", "tooth_gap") if isinstance(self.gap, AnsiGap) else {})

    def part(self, name: str) -> Part:
        """The sprocket as plain data."""
        features: list[Feature] = [self.toothing]
        if hub := self.sized_hub:
            features.append(
                Journal(name="hub", diameter=Dimension.of(hub.diameter), low=self.toothing.high, high=self.length)
            )
        features += self.hole.features(0.0, self.length) if self.hole else []
        return Part(
            name=name,
            material=Stock.of(self.material),
            features=[*features, *self._set_screw_holes],
            swept_volume=SizedVolume(self.volume),
            flat_features=("teeth", self.hole.flat_feature) if self.hole else ("teeth",),
        )
