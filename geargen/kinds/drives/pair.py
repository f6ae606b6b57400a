"""Kind `pair`: a pinion and its wheel on parallel axes."""

from collections.abc import Collection
from functools import cached_property
from math import degrees, pi, sin, tau
from typing import ClassVar

from geargen.geometry.frames import move, turn
from geargen.geometry.numeric import Array, round_up
from geargen.geometry.teeth.mesh import Mesh, center_distance
from geargen.kinds.base import Design
from geargen.kinds.drives.cycloidal_pair import CycloidalPair
from geargen.kinds.drives.relief import ReliefSearch
from geargen.kinds.studies import MeshStudy
from geargen.model.assembly import Assembly, Instance
from geargen.model.choices import Choice
from geargen.model.idle import STIFFNESS, Idle, because, without_yield_strength
from geargen.model.part import BLUE, ORANGE
from geargen.model.search import Shortlist
from geargen.model.sheet import Sheet
from geargen.model.study import Study
from geargen.model.summary import Headlines
from geargen.parts.gears.contact import Contact, ContactKeys, check_against_rating, runs_through, size_contact
from geargen.parts.gears.cycloidal import CycloidalKeys
from geargen.parts.gears.gear import CutGear
from geargen.parts.gears.idle import idle_among
from geargen.parts.gears.keys import GearKeys, Member
from geargen.parts.gears.least_size import smallest_that_pass
from geargen.parts.gears.load import Load
from geargen.parts.gears.mating import remark_on_mating, shortened, with_clear_fillets, with_ring_root
from geargen.parts.gears.pair import GearPair
from geargen.parts.gears.plans import (
    GearPlan,
    backlash_at,
    least_distance,
    other_hand,
    rounding_at,
    thinned,
    tight_distance,
    verify_mates,
)
from geargen.parts.gears.rated import MeshLoad, nominal_stresses, rate_mesh, verify_spectrum, write_efficiency
from geargen.parts.gears.rating_keys import Rating
from geargen.parts.gears.sector import SectorGear, SectorKeys
from geargen.rating import geometry_factors
from geargen.rating.agma_2001 import BENDING_RULE
from geargen.reading.errors import within
from geargen.reading.spec import REQUIRED, Flag, Length, key, need
from geargen.standards import sources
from geargen.standards.materials import MaterialKeys

_RING_KEYS = ("internal", "outer_diameter", "cutter_teeth")


def _as_sector(plan: GearPlan, member: SectorKeys) -> CutGear:
    if not member.sector_keys:
        return plan.gear
    with within(plan.table):
        return SectorGear(**plan.keys, **member.sector_keys)


class PairMember(SectorKeys, Member):
    """One gear of a pair. It may be a sector."""


class Pair(CycloidalKeys, GearKeys, Design):
    """Two gears in mesh. A gear key at the top serves both; `hand` is the pinion's and `internal` the wheel's."""

    kind: ClassVar[str] = "pair"
    headlines: ClassVar[Headlines] = (
        ("Ratio", "ratio"),
        ("Centre distance", "center_distance"),
        ("Module", "pinion.module"),
        ("Pinion teeth", "pinion.teeth"),
        ("Wheel teeth", "wheel.teeth"),
        ("Contact ratio", "contact_ratio"),
        ("Least pitting safety", "*.pitting_safety"),
        ("Least bending safety", "*.bending_safety"),
        ("Transmission error", "contact.transmission_error_um"),
        ("Peak pressure", "contact.peak_pressure"),
        ("Backlash", "backlash"),
        ("Tangential force", "rating.tangential_force"),
    )

    pinion: PairMember = key(REQUIRED, "The gear that stands on the Z axis, and takes the `load`.")
    wheel: PairMember = key(REQUIRED, "The pinion's mate, which meshes with it on +X.")
    center_distance: Length | None = key(
        None,
        "The distance between the two axes. Left out, it is what the shifts and `backlash` give.",
        gt=0,
        common=True,
    )
    backlash: Length | None = key(
        None,
        "The normal backlash to reach. The centres move apart for it, or the teeth are thinned if `center_distance` "
        "is given. About 0.05 modules is usual.",
        ge=0,
        common=True,
    )
    fit_shifts: Flag = key(
        False,
        "Finds the profile shifts that fit `center_distance`. A shift that is given stays. Use it when the "
        "housing's distance is fixed.",
    )
    shorten_tips: Flag = key(
        True,
        "Lowers the tips to keep the clearance, and a ring's tips to clear the pinion's fillet. Turn it off only to "
        "copy a drawing's tips.",
    )
    load: Load | None = key(None, "The load on the pinion. Without it, the teeth are not rated.")
    rating: Rating = key(
        {}, "The method, the least safeties and the factors of the rating, which needs a `load`.", validate_default=True
    )

    contact: Contact = key(
        None,
        "Solves the mesh under load, for its transmission error, its stiffness and its pressure. Use it to choose a "
        "relief or a crowning.",
    )

    def _verify(self) -> None:
        if self.cycloidal:
            self._verify_cycloidal(self.cycloidal)
            return
        need(
            not self.contact or self.contact.pinion_torque or self.load,
            "contact",
            None,
            "needs a load, or its own pinion_torque.",
        )
        verify_spectrum(self.load, self.rating)
        gears = self.gears
        reason = "must be the pinion's, with the same gap, so that the apexes line up."
        aligned = (gears.pinion.width, gears.pinion.gap) == (gears.wheel.width, gears.wheel.gap)
        need(aligned or not gears.pinion.herringbone, "wheel.width", gears.wheel.width, reason)

    @cached_property
    def cycloidal(self) -> CycloidalPair | None:
        """The pair, if its teeth are cycloidal. None of what follows from involutes then holds."""
        if not self.is_cycloidal:
            return None
        plans = GearPlan.of("pinion", self.gear_keys(), self.pinion), GearPlan.of("wheel", self.gear_keys(), self.wheel)
        return CycloidalPair(plans, self.rolling_circle, self.backlash)

    def _verify_cycloidal(self, pair: CycloidalPair) -> None:
        for name in ("load", "contact"):
            need(
                not getattr(self, name),
                name,
                None,
                "needs involute teeth: no standard rates cycloidal ones. Leave it out.",
            )
        need(not self.fit_shifts, "fit_shifts", True, "needs involute teeth. Leave it out.")
        for name, member in (("pinion", self.pinion), ("wheel", self.wheel)):
            for given in member.sector_keys:
                need(False, f"{name}.{given}", None, "is not modelled with cycloidal teeth. Leave it out.")
        distance = pair.center_distance
        module = (self.center_distance or distance) / distance * pair.gears[0].tooth.module
        reason = (
            f"is not the {distance:.6g} at which cycloidal teeth run true. Leave it out, or use module = {module:.8g}."
        )
        need(abs((self.center_distance or distance) - distance) < 1e-4, "center_distance", self.center_distance, reason)

    @cached_property
    def _plans(self) -> tuple[GearPlan, GearPlan]:
        shared = self.gear_keys()
        pinion = GearPlan.of(
            "pinion", {name: value for name, value in shared.items() if name not in _RING_KEYS}, self.pinion
        )
        internal = self.wheel.gear_keys().get("internal", self.internal)
        hand = pinion.get("hand") if internal else other_hand(pinion.get("hand"))
        if "hand" not in pinion.keys and (hand := self.wheel.gear_keys().get("hand", hand)):
            pinion = pinion.changed(hand=hand if internal else other_hand(hand))
        bodies = ("bore", "spline", "bore_shape", "bore_flat", "keyway", "hub", "web", "shaft") if internal else ()
        wheel = GearPlan.of(
            "wheel", {name: value for name, value in shared.items() if name not in bodies}, self.wheel, hand=hand
        )
        verify_mates(pinion, wheel)
        return self._shifted(pinion, wheel) if self.fit_shifts else (pinion, wheel)

    def _shifted(self, pinion: GearPlan, wheel: GearPlan) -> tuple[GearPlan, GearPlan]:
        need(self.center_distance, "fit_shifts", True, "needs a center_distance.")
        assert self.center_distance
        least = least_distance(pinion, wheel)
        reason = f"brings the base circles together, which no shift mends. Use at least {round_up(least, 0.001):g}."
        need(self.center_distance >= least, "center_distance", self.center_distance, reason)
        free = ["shift" not in plan.keys for plan in (pinion, wheel)]
        need(any(free), "fit_shifts", True, "finds both shifts given. Leave one of them out.")
        first, second = (plan.changed(thinning=0).blank for plan in (pinion, wheel))
        spare = Mesh(first, second, self.center_distance, 0).shift_to_close
        if wheel.get("internal"):
            return (pinion, wheel.changed(shift=-spare)) if free[1] else (pinion.changed(shift=spare), wheel)
        # When both are free, the smaller gear takes the larger share of a gain, and the smaller share of a loss.
        share = (wheel if spare > 0 else pinion).blank.teeth / (pinion.blank.teeth + wheel.blank.teeth)
        share = share if all(free) else free[0]
        shifts = pinion.get("shift") + spare * share, wheel.get("shift") + spare * (1 - share)
        return pinion.changed(shift=round(shifts[0], 10)), wheel.changed(shift=round(shifts[1], 10))

    @cached_property
    def _fitted(self) -> tuple[GearPlan, GearPlan, float]:
        pinion, wheel = self._plans
        distance = self.center_distance or tight_distance(pinion, wheel)
        if self.backlash is not None and self.center_distance is None:
            distance = center_distance(pinion.blank, wheel.blank, self.backlash)
            need(
                self.backlash < pinion.blank.module,
                "backlash",
                self.backlash,
                "is a module or more. Use about 0.04 of one.",
            )
        present = backlash_at(pinion, wheel, distance, "center_distance" if self.center_distance else "backlash")
        if self.backlash is not None and self.center_distance is not None:
            reason = f"is less than the {present:.4f} that center_distance leaves. Set fit_shifts = true, or move the centres."
            spare = rounding_at(pinion, wheel, distance) + 1e-6
            need(self.backlash > present - spare, "backlash", self.backlash, reason)
            pinion, wheel = (thinned(plan, max(self.backlash - present, 0) / 2) for plan in (pinion, wheel))
        if self.shorten_tips:
            pinion = shortened(pinion, wheel, distance)
            wheel = shortened(wheel, pinion, distance)
        wheel = with_ring_root(wheel, pinion, distance)
        pinion, wheel = with_clear_fillets(pinion, wheel, distance)
        return pinion, wheel, distance

    @cached_property
    def gears(self) -> GearPair:
        """Both gears, fitted to each other."""
        pinion, wheel, distance = self._fitted
        return GearPair(_as_sector(pinion, self.pinion), _as_sector(wheel, self.wheel), distance)

    @property
    def swing(self) -> float | None:
        """How far the pinion may turn each way, in radians, before a sector runs out of teeth. None without a sector."""
        gears = self.gears
        counts = [member.sector_teeth for member in (self.pinion, self.wheel) if member.sector_teeth]
        if not counts:
            return None
        # Only while the whole path of contact lies on its teeth does the mesh run as the whole gears' would.
        engaged = gears.mesh.contact_ratio + 2 * gears.mesh.overlap_ratio
        return max(min(counts) - 1 - engaged, 0.0) * pi / gears.pinion.teeth

    def size(self, sheet: Sheet) -> None:
        """The mesh and both gears; the rating if there is a load; and the loaded contact if it is asked for."""
        if self.cycloidal:
            self.cycloidal.size(sheet)
            return
        self.size_and_rate(sheet)
        sheet = sheet.concerning("pinion", "wheel")
        if self.swing is not None:
            rule = "of the pinion, from end to end, with the whole path of contact on the sector's teeth"
            swing = sheet.following(sources.KINEMATICS).step("swing", degrees(2 * self.swing), "°", rule)
            sheet.check("swing of the pinion", swing, "°", least=1, warn=True, advice="Give the sector more teeth.")
        if self.load and self.gears.is_ratable:
            self._add_to_rating(sheet, self.load)
        if self.contact and runs_through(self.gears):
            size_contact(sheet.section("contact"), self.gears, *self.contact_load)
            if self.load and self.contact_load[0] >= self.load.torque:
                check_against_rating(sheet.named("contact"), sheet.results["contact"], sheet.results["rating"])
        elif self.contact:
            sheet.remark("The loaded contact is not solved, since the teeth do not stay in mesh.")

    @property
    def contact_load(self) -> tuple[float, float]:
        """The torque and the misalignment that the loaded contact is solved for."""
        contact = self.contact or ContactKeys()
        return contact.pinion_torque or (self.load.torque if self.load else 0.0), contact.misalignment

    def relief_search(self) -> Shortlist | None:
        """For the relief and the crowning that suit its load, if it has one."""
        if not (self.load or self.contact):
            return None
        need(
            runs_through(self.gears),
            "center_distance",
            None,
            "leaves the teeth out of mesh. Make geargen check pass first.",
        )
        return ReliefSearch(self.gears, *self.contact_load).shortlist()

    def size_and_rate(self, sheet: Sheet) -> None:
        """All that decides whether the pair will do."""
        sheet = sheet.concerning("pinion", "wheel")
        gears = self.gears
        gears.size(sheet)
        for member, (before, after) in enumerate(zip(self._plans, self._fitted[:2], strict=True)):
            remark_on_mating(sheet, before, after)
            section = sheet.section(after.table).concerning(after.table)
            (gears.wheel if member else gears.pinion).size(section)
            if self.load:
                after.gear.body.check_spline(section, self.load.torque * (gears.mesh.ratio if member else 1))
            if gears.is_ratable:
                factor = geometry_factors.bending_factor(gears.mesh, member)
                section.following(sources.AGMA_908).step("bending_factor", factor, "", BENDING_RULE)
        if self.load:
            loss = rate_mesh(sheet.section("rating", ""), gears, MeshLoad.of(self.load, gears.mesh.ratio), self.rating)
            if gears.is_ratable:
                write_efficiency(sheet, self.load, loss)

    def picked(self) -> list[Choice]:
        if not self.fit_shifts or "shift" in self.gear_keys():
            return []
        members = zip(
            ("pinion", "wheel"), (self.pinion, self.wheel), (self.gears.pinion, self.gears.wheel), strict=True
        )
        reason = "It fits the teeth to center_distance, by fit_shifts."
        return [
            Choice(f"{name}.shift", gear.shift, reason, replaces="fit_shifts")
            for name, keys, gear in members
            if "shift" not in keys.gear_keys()
        ]

    def _unrated_properties(self, _: MaterialKeys) -> Collection[str]:
        return STIFFNESS if self.contact else ()

    def idle_keys(self) -> Idle:
        if self.cycloidal:
            unused = because("the teeth are cycloidal", "rating", "shorten_tips", "center_distance")
            return self.cycloidal.idle_keys(self) | unused
        members = [
            plan.use(keys, gear)
            for plan, keys, gear in zip(
                self._plans, (self.pinion, self.wheel), (self.gears.pinion, self.gears.wheel), strict=True
            )
        ]
        idle = idle_among(
            self, members, self.rating.properties_of if self.load else self._unrated_properties
        ) | self.rating.idle_keys(bool(self.load))
        for name, gear in (("pinion", self.gears.pinion), ("wheel", self.gears.wheel)):
            if self.load and gear.spline:
                idle = without_yield_strength(idle, name)
        idle |= self.idle_form_keys()
        distance = self.gears.center_distance
        first, second = self._plans
        if shortened(first, second, distance) is first and shortened(second, first, distance) is second:
            idle |= because("no tips need shortening", "shorten_tips")
        return idle

    def _add_to_rating(self, sheet: Sheet, load: Load) -> None:
        gears = self.gears
        smallest_that_pass(sheet.section("rating", ""), gears, MeshLoad.of(load, gears.mesh.ratio), self.rating)
        section = sheet.section("iso_6336", "ISO 6336").following(sources.ISO_6336)
        names = "contact", "pinion_root", "wheel_root"
        for name, stress in zip(names, nominal_stresses(gears, load.torque), strict=True):
            section.step(f"{name}_stress", stress, "MPa", "nominal, with every load factor at 1", T=load.torque)

    def studies(self) -> list[Study]:
        if not self.load:
            return []
        reason = "leaves the teeth out of mesh. Make geargen check pass first."
        need(self.gears.is_ratable, "center_distance", None, reason)
        sized = Sheet()
        self.size(sized)
        rating = sized.results["rating"]
        return [MeshStudy("mesh", gears=self.gears, torque=self.load.torque, names=("pinion", "wheel"), rating=rating)]

    def model(self) -> Assembly:
        if self.cycloidal:
            return self.cycloidal.model()
        gears = self.gears
        center = move(gears.mesh.wheel.sign * gears.center_distance)
        swing = self.swing

        def pinion_angle(t: float) -> float:
            return tau * t if swing is None else swing * sin(tau * t)

        def wheel_pose(t: float) -> Array:
            return center @ turn(gears.wheel_angle(pinion_angle(t), 0) % (2 * pi))

        return Assembly(
            instances=[
                Instance("pinion", gears.pinion.part("pinion", ORANGE), lambda t: turn(pinion_angle(t))),
                Instance("wheel", gears.wheel.part("wheel", BLUE), wheel_pose),
            ],
            joints=[gears.joint("mesh", "pinion", "wheel")],
            overlap_at=(0.0,) if swing is None else (0.0, 0.25, 0.75),
        )
