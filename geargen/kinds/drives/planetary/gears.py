"""The keys of a planetary set, and the three gears that they make."""

from dataclasses import dataclass
from functools import cached_property
from math import hypot, inf, pi, radians, sin, tan
from typing import Annotated, Any

from pydantic import BeforeValidator, WrapSerializer

from geargen.geometry.numeric import round_down
from geargen.geometry.teeth.mesh import Mesh
from geargen.geometry.teeth.planetary import ToothSet, nearest_sets, sets_for
from geargen.geometry.teeth.rounding import backlash_per_distance
from geargen.model.part import Stock
from geargen.parts.fit_keys import HoleSize
from geargen.parts.gears.keys import MOST_SHIFT, GearKeys, Member
from geargen.parts.gears.load import Load
from geargen.parts.gears.mating import shortened, with_clear_fillets, with_ring_root
from geargen.parts.gears.pair import GearPair
from geargen.parts.gears.plans import (
    GearPlan,
    backlash_at,
    least_distance,
    other_hand,
    rounding_at,
    tight_distance,
    verify_mates,
)
from geargen.parts.gears.rating_keys import GearFactors, Rating
from geargen.parts.planetary.pins import PlanetLoad, PlanetPin, PlanetRoom, pin_for
from geargen.reading.errors import DesignError, within
from geargen.reading.spec import Count, Flag, Length, Meaning, Number, Spec, key, need

_SUN_KEYS = "bore", "bore_shape", "bore_flat", "keyway", "spline", "hub", "web", "bolts", "shaft", "shift"
_RING_KEYS = "outer_diameter", "cutter_teeth"
# A ring further than this from the shift that closes its mesh has a tenth of a module of backlash: it is a wrong ring.
_LOOSEST_SHIFT = 0.15
# Two shifts that are printed to three decimals may together be so far off.
_ROUNDED_SHIFTS = 0.001
# A pin is usually this share of its planet's root diameter, in steps of so many mm, and at most so many modules.
_USUAL_PIN = 0.3, 0.5, 12
# In modules: 1.2 tooth depths of rim under a planet's roots, below which AGMA 2001 lowers the teeth's strength.
_PLANET_RIM = 2.7
# In mm, on the diameter: how much wider the carrier's hole is than a hub that passes it, and the metal beside its keyway.
ROOM_FOR_THE_SUN = 1.0
AROUND_THE_CARRIER_BORE = 8.0


def _as_table(value: Any) -> Any:
    return value if isinstance(value, dict | Spec) else {"teeth": value}


def _as_count(value: Any, dump: Any) -> Any:
    table = dump(value)
    return table["teeth"] if list(table) == ["teeth"] else table


Toothed = Annotated[Member, BeforeValidator(_as_table), WrapSerializer(_as_count), Meaning("integer")]


class RingRating(Spec):
    """The factors of the mesh between a planet and the ring."""

    dynamic_factor: Number | None = key(
        None, "The dynamic factor Kv of this mesh. Give it only if it differs from the sun's mesh.", ge=0.001, le=1000
    )
    face_load_factor: Number | None = key(
        None,
        "ISO's face load factor KHβ of this mesh. Give it only if it differs from the sun's mesh.",
        ge=0.001,
        le=1000,
    )
    load_distribution_factor: Number | None = key(
        None,
        "AGMA's load distribution factor Km of this mesh. Give it only if it differs from the sun's mesh.",
        ge=0.001,
        le=1000,
    )
    pinion: GearFactors | None = key(None, "The planet's rating factors in this mesh, in place of `rating.pinion`.")
    wheel: GearFactors | None = key(None, "The ring's rating factors, in place of `rating.wheel`.")


class PlanetaryKeys(GearKeys):
    """A planetary set, here or as a stage of a machine."""

    sun: Toothed | None = key(
        None,
        "The sun's number of teeth, or a table of gear keys. `hand`, `shift`, `bore` and the like at the top are the sun's.",
    )
    planet: Toothed | None = key(
        None,
        "A planet's number of teeth, or a table of gear keys. With a `bore` it runs on a pin of that diameter, with no bearing.",
    )
    ring: Toothed | None = key(
        None, "The ring's number of teeth, or a table of gear keys. Its shift follows the others' unless it is given."
    )
    planets: Count = key(
        3,
        "The number of planets, which are equally spaced around the sun. Three is usual. More carry more torque, "
        "but have room only at low ratios.",
        ge=1,
        le=12,
    )
    ratio: Number | None = key(
        None,
        "The wanted ratio from sun to carrier, with the ring held. The tooth counts are then found for it, and with a "
        "`load` so are a module and a width that are left out.",
        gt=2,
        le=30,
        common=True,
    )
    ratio_tolerance: Number = key(
        0.02, "The share by which the tooth counts that are found may miss `ratio`. 0.01 is 1 %.", ge=0, le=0.5
    )
    center_distance: Length | None = key(
        None,
        "From the sun's axis to a planet's. The planets are shifted to suit it. Left out, it is what the shifts give.",
        gt=0,
    )
    least_sun_teeth: Count = key(
        17,
        "The fewest teeth that the sun may get when the tooth counts are found from `ratio`. Below 17, unshifted "
        "spur teeth are undercut.",
        ge=8,
        le=200,
    )
    fit_shifts: Flag = key(
        False,
        "Shifts the ring, so that tooth counts become concentric that otherwise are not. Use it when the ring's "
        "teeth are not the sun's plus two planets'.",
    )
    load_sharing: Number | None = key(
        None,
        "The worst planet's load over the mean. Left out, it is 1.1 for two or three planets, and 0.1 more for each further one.",
        ge=1,
        le=12,
    )
    carrier_gap: Length | None = key(
        None, "The gap from the gears' upper face to the carrier. Left out, it is one module.", ge=0.1
    )
    carrier_thickness: Length | None = key(
        None, "Thickness of the carrier's disc. Left out, it is the widest gear's width.", ge=0.5
    )
    carrier_bore: HoleSize | None = key(
        None,
        "The carrier's bore for the output shaft, with a standard keyway. Left out, it has none unless the set gets a case.",
        gt=6,
        le=130,
    )
    rating: Rating = key(
        {},
        "The method and the factors of the rating. Its `pinion` is the smaller gear of each mesh.",
        validate_default=True,
    )
    ring_rating: RingRating | None = key(
        None, "The factors in which the planets' mesh with the ring differs from `rating`."
    )

    @property
    def rating_in_ring(self) -> Rating:
        """Of a planet's mesh with the ring."""
        if not self.ring_rating:
            return self.rating
        with within("ring_rating"):
            return self.rating.replace(**self.ring_rating.given())


def _distance_rounding(sun: GearPlan, planet: GearPlan) -> float:
    """How far the rounding of the sun's and the planets' shifts leaves the planets' centres in doubt."""
    distance = tight_distance(sun, planet)
    return rounding_at(sun, planet, distance) / backlash_per_distance(Mesh(sun.blank, planet.blank, distance, 0))


@dataclass(frozen=True)
class GearSet:
    """From the keys to three gears that mesh with each other. `load` is on the sun, and briefly `peak` times as much."""

    keys: PlanetaryKeys
    load: Load | None = None
    peak: float = 1.0

    @cached_property
    def teeth(self) -> ToothSet:
        """As given, or found from the ratio."""
        keys = self.keys
        need(
            keys.given_teeth is None and not keys.internal,
            "teeth" if keys.given_teeth else "internal",
            None,
            "does not belong at the top here. Leave it out, and give the teeth as sun, planet and ring.",
        )
        sun, planet, ring = (member.given_teeth if member else None for member in (keys.sun, keys.planet, keys.ring))
        if keys.ratio and not (sun and (planet or ring)):
            need(not (sun or planet or ring), "ratio", keys.ratio, "stands beside tooth counts. Give one or the other.")
            found = sets_for(keys.ratio, keys.planets, keys.least_sun_teeth, keys.ratio_tolerance)
            need(
                found,
                "ratio",
                keys.ratio,
                f"is out of reach with {keys.planets} planets. Use fewer, or raise ratio_tolerance.",
            )
            return found[0]
        need(sun, "sun", None, "is missing. Give the teeth of sun, planet and ring, or ratio.")
        need(planet or ring, "planet", None, "is missing. Give its teeth, or the ring's.")
        assert sun
        planet = planet or max(((ring or 0) - sun) // 2, 3)
        teeth = ToothSet(sun, planet, ring or sun + 2 * planet, keys.planets)
        is_met = not keys.ratio or abs(teeth.ratio / keys.ratio - 1) <= keys.ratio_tolerance + 1e-12
        need(
            is_met,
            "ratio",
            keys.ratio,
            f"stands beside tooth counts that give {teeth.ratio:.4g}. Give one or the other.",
        )
        return teeth

    def _refuse(self, name: str, value: int, reason: str) -> DesignError:
        near = ", ".join(f"{found} (ratio {found.ratio:.3f})" for found in nearest_sets(self.teeth))
        return DesignError(
            name,
            f"= {value} {reason} "
            + (
                f"The nearest sets that work with {self.keys.planets} planets: {near}."
                if near
                else "Use fewer planets."
            ),
        )

    @cached_property
    def _unbored(self) -> list[GearPlan]:
        """Of sun, planet and ring, before the planet has its bearing."""
        keys = self.keys
        teeth = self.teeth
        top = self.keys.gear_keys()
        shared = {name: value for name, value in top.items() if name not in _SUN_KEYS + _RING_KEYS}
        sun = GearPlan.of(
            "sun", {name: value for name, value in top.items() if name not in _RING_KEYS}, keys.sun, teeth=teeth.sun
        )
        hand = other_hand(sun.get("hand"))
        planet = GearPlan.of("planet", shared, keys.planet, teeth=teeth.planet, hand=hand)
        ring = GearPlan.of(
            "ring",
            shared | {n: top[n] for n in _RING_KEYS if n in top},
            keys.ring,
            teeth=teeth.ring,
            hand=hand,
            internal=True,
        )
        verify_mates(sun, planet)
        verify_mates(planet, ring)
        planet = self._at_distance(sun, planet)
        return [sun, planet, self._concentric(sun, planet, ring)]

    def _at_distance(self, sun: GearPlan, planet: GearPlan) -> GearPlan:
        """The planet, with the shift that a given centre distance calls for."""
        distance = self.keys.center_distance
        if not distance:
            return planet
        backlash_at(sun, planet, distance)
        unthinned = Mesh(sun.changed(thinning=0).blank, planet.changed(thinning=0).blank, distance, 0)
        needed = round(planet.get("shift") + unthinned.shift_to_close, 10)
        if "shift" not in planet.keys:
            return planet.changed(shift=needed)
        reason = f"is not the {tight_distance(sun, planet):.4f} that the shifts give. Leave it out, or planet.shift."
        need(abs(needed - planet.get("shift")) <= _ROUNDED_SHIFTS, "center_distance", distance, reason)
        return planet

    @cached_property
    def plans(self) -> list[GearPlan]:
        """Of sun, planet and ring, before their tips and rounds are fitted."""
        sun, planet, ring = self._unbored
        return [sun, planet if "bore" in planet.keys else planet.changed(bore=self.pin.bore), ring]

    @property
    def load_sharing(self) -> float:
        """The worst planet's load over the mean."""
        planets = self.keys.planets
        return self.keys.load_sharing or (1.0 if planets == 1 else 1.1 + 0.1 * max(planets - 3, 0))

    def _pin_load(self, load: Load, planet: GearKeys) -> PlanetLoad:
        teeth = self.teeth
        diameter = 2 * self._unbored[1].blank.radius
        carrier_speed = load.speed / teeth.ratio
        driving = 1000 * load.torque * teeth.ratio * self.load_sharing / (teeth.planets * self.distance)
        mass = Stock.of(planet.material).mass_of(pi / 4 * diameter**2 * (planet.given_width or 0.0))
        centrifugal = mass * self.distance / 1000 * (carrier_speed * pi / 30) ** 2
        # The thrusts of the two meshes are equal and opposite, and a diameter apart.
        thrust = 0.0 if planet.herringbone else driving / 2 * tan(radians(planet.helix_angle))
        return PlanetLoad(
            force=hypot(driving, centrifugal),
            tilt=thrust * diameter,
            speed=(load.speed - carrier_speed) * teeth.sun / teeth.planet,
            life=load.life,
            peak=self.peak,
            centrifugal=centrifugal,
        )

    @cached_property
    def pin(self) -> PlanetPin:
        """With the bearing that fits the planet and carries its load."""
        keys = self.keys
        members = [GearKeys(**plan.keys) for plan in self._unbored]
        sun, planet, _ = members
        blank = self._unbored[1].blank
        share, step, most_modules = _USUAL_PIN
        usual = min(max(round_down(share * blank.root_diameter, step), step), most_modules * blank.module)
        core = sun.hub or sun.shaft
        beside_core = 2 * self.distance - core.diameter - ROOM_FOR_THE_SUN if core else inf
        # A web or a bolt circle is laid out around a bore of the usual size.
        most_bore = usual if planet.web or planet.bolts else blank.root_diameter - 2 * _PLANET_RIM * blank.module
        room = PlanetRoom(
            root=blank.root_diameter,
            width=planet.given_width or 0.0,
            reach=max(gear.given_width or 0.0 for gear in members) + (keys.carrier_gap or blank.module),
            widest=min(blank.root_diameter - blank.module / 2, beside_core),
            most_bore=most_bore,
            most_pin=max(2 * self.distance - (keys.carrier_bore or 0.0) - AROUND_THE_CARRIER_BORE, usual),
            load=self._pin_load(self.load, planet) if self.load else None,
        )
        if planet.bore or planet.keyway or planet.bore_shape != "round" or not planet.given_width:
            return PlanetPin(room, float(planet.bore or usual), float(planet.bore or usual))
        return pin_for(room, usual)

    def _concentric(self, sun: GearPlan, planet: GearPlan, ring: GearPlan) -> GearPlan:
        """The ring, with the shift that lets the planets mesh with it and with the sun."""
        teeth = self.teeth
        distance = tight_distance(sun, planet)
        concentric = teeth.sun + 2 * teeth.planet
        reason = f"is not concentric with the sun and planets, which call for {concentric}"
        if distance < least_distance(planet, ring):
            raise self._refuse("ring", teeth.ring, f"{reason}, and no shift makes up so many teeth.")
        unthinned = Mesh(planet.changed(thinning=0).blank, ring.changed(thinning=0).blank, distance, 0)
        needed = round(ring.get("shift") - unthinned.shift_to_close, 10)
        if abs(needed) > MOST_SHIFT:
            raise self._refuse("ring", teeth.ring, f"{reason}, and no shift makes up so many teeth.")
        if "shift" not in ring.keys and (self.keys.fit_shifts or sun.get("shift") or planet.get("shift")):
            return ring.changed(shift=needed)
        jam = -Mesh(planet.blank, ring.blank, distance, 0).backlash
        explained = rounding_at(planet, ring, distance, _distance_rounding(sun, planet)) + 1e-6 * ring.blank.module
        if jam <= explained and abs(unthinned.shift_to_close) <= _LOOSEST_SHIFT:
            return ring
        if "shift" in ring.keys:
            fault = "jams the planets" if jam > 0 else "leaves the planets loose"
            raise DesignError("ring.shift", f"= {ring.get('shift'):g} {fault}. Use {needed:.4f}, or leave it out.")
        raise self._refuse("ring", teeth.ring, f"{reason} or a shift (fit_shifts = true).")

    @cached_property
    def distance(self) -> float:
        """From the sun's axis to a planet's."""
        return tight_distance(*self._unbored[:2])

    @cached_property
    def fitted(self) -> list[GearPlan]:
        """The same, with tips and rounds that clear their mates."""
        sun, planet, ring = self.plans
        distance = self.distance
        sun = shortened(sun, planet, distance)
        planet = shortened(shortened(planet, sun, distance), ring, distance)
        sun, planet = with_clear_fillets(sun, planet, distance)
        ring = with_ring_root(shortened(ring, planet, distance), planet, distance)
        planet, ring = with_clear_fillets(planet, ring, distance)
        return [sun, planet, ring]

    @property
    def neighbour_gap(self) -> float:
        """Between the tips of two planets."""
        return 2 * self.distance * sin(pi / max(self.keys.planets, 2)) - self.fitted[1].blank.tip_diameter

    @cached_property
    def meshes(self) -> tuple[GearPair, GearPair]:
        """Sun with planet, and planet in ring."""
        teeth = self.teeth
        sun_plan, planet_plan, _ = self.plans  # they refuse a ring that is not concentric
        if not teeth.assembles:
            raise self._refuse(
                "planets",
                teeth.planets,
                f"cannot be spaced equally: sun and ring have {teeth.sun + teeth.ring} teeth together.",
            )
        if self.neighbour_gap <= 0:
            raise self._refuse(
                "planets", teeth.planets, f"makes neighbouring planets overlap by {-self.neighbour_gap:.3g} mm."
            )
        sun, planet, ring = (plan.gear for plan in self.fitted)
        same = len({(gear.width, gear.gap) for gear in (sun, planet, ring)}) == 1
        need(
            same or not sun.herringbone,
            "width",
            sun.width,
            "must be the same on all three herringbones, so that the apexes line up.",
        )
        need(
            not (planet.hub or planet.shaft or planet.spline) and planet.bore and planet.bore_shape != "d",
            "planet",
            None,
            "needs a plain bore for its pin, and no hub or shaft.",
        )
        in_doubt = _distance_rounding(sun_plan, planet_plan)
        return GearPair(sun, planet, self.distance), GearPair(planet, ring, self.distance, in_doubt)
