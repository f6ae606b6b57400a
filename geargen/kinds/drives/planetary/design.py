"""The set's sizing and assembly. The ring is held, the sun drives, and the carrier stands above the gears."""

from cmath import rect
from collections.abc import Callable
from functools import cached_property
from math import tau
from typing import ClassVar

from geargen.geometry.frames import move, move_to, turn
from geargen.geometry.numeric import Array, round_down, round_up
from geargen.kinds.base import Design
from geargen.kinds.drives.planetary.gears import GearSet, PlanetaryKeys
from geargen.model.assembly import Assembly, Instance
from geargen.model.dimension import Dimension
from geargen.model.features.base import Feature
from geargen.model.features.plain import HolePattern
from geargen.model.features.turned import Bore, Journal
from geargen.model.idle import Idle, because
from geargen.model.joints import CylindricalFit, EndFace, Joint, SeatedFace, Site
from geargen.model.part import BLUE, GREEN, ORANGE, VIOLET, Part, Stock
from geargen.model.sheet import Sheet
from geargen.parts.bores import bore_of
from geargen.parts.gears.gear import CutGear
from geargen.parts.gears.idle import idle_among
from geargen.parts.gears.mating import remark_on_mating
from geargen.parts.gears.pair import GearPair
from geargen.parts.gears.rated import Duty, Load, rate_mesh
from geargen.parts.keyways import KeySize
from geargen.reading.spec import key, need

# In mm: a planet's play over the head of its pin, and how much wider the carrier's bore is than a hub that passes it.
_PLANET_FLOAT = 0.1
_ROOM_FOR_THE_SUN = 1.0


class Planetary(PlanetaryKeys, Design):
    """Sun, planets, ring, pins and carrier."""

    kind: ClassVar[str] = "planetary"

    load: Load | None = key(None, "On the sun, for the rating.")

    def _verify(self) -> None:
        most = 2 * self.set.distance - self.pin - 8 if self.set.meshes else 0
        need(
            (self.carrier_bore or 0) <= max(most, 0),
            "carrier_bore",
            self.carrier_bore,
            f"reaches the pins. Use at most {round_down(most):g}." if most > 7 else "reaches the pins. Leave it out.",
        )

    @cached_property
    def set(self) -> GearSet:
        """The three gears and their two meshes."""
        return GearSet(self)

    @property
    def members(self) -> tuple[CutGear, CutGear, CutGear]:
        """Sun, planet and ring."""
        first, second = self.set.meshes
        return first.pinion, first.wheel, second.wheel

    @property
    def pin(self) -> float:
        """The diameter of the planets' pins."""
        return float(self.members[1].bore or 0.0)

    @property
    def carrier_span(self) -> tuple[float, float]:
        """From and to which height."""
        top = max(gear.width for gear in self.members)
        low = top + (self.carrier_gap or self.members[0].module)
        return low, low + (self.carrier_thickness or top)

    @property
    def carrier_radius(self) -> float:
        """It leaves 0.4 of a pin's diameter outside each pin."""
        return round_up(self.set.distance + 0.9 * self.pin, 0.5)

    def size(self, sheet: Sheet) -> None:
        """The ratios, both meshes, the three gears, and the rating if there is a load."""
        teeth = self.set.teeth
        outer, inner = self.set.meshes
        step = sheet.step
        step("tooth_set", str(teeth), "", "sun / planet / ring")
        step("planets", teeth.planets)
        step("ratio", teeth.ratio, "", "1 + z_ring / z_sun; sun to carrier, ring held")
        step("ratio_carrier_held", -teeth.ring / teeth.sun, "", "sun to ring")
        step("ratio_sun_held", 1 + teeth.sun / teeth.ring, "", "ring to carrier")
        step("center_distance", self.set.distance, "mm")
        step(
            "assembly_number",
            (teeth.sun + teeth.ring) // teeth.planets,
            "",
            "(z_sun + z_ring) / planets, which must be whole",
        )
        gap = step("neighbour_gap", self.set.neighbour_gap, "mm", "2 a sin(180° / planets) - the planet's tip diameter")
        sheet.check(
            "gap between planets", gap, "mm", least=self.members[0].module / 2, warn=True, advice="Use fewer planets."
        )
        outer.size(sheet.section("sun_planet", "sun-planet"), ("sun", "planet"))
        inner.size(sheet.section("planet_ring", "planet-ring"), ("planet", "ring"))
        for before, after in zip(self.set.plans, self.set.fitted, strict=True):
            remark_on_mating(sheet, before, after)
            after.gear.size(sheet.section(after.table))
        if self.load:
            self._rate(sheet, self.load)

    def idle_keys(self) -> Idle:
        tables = self.sun, self.planet, self.ring
        members = [plan.use(keys, gear) for plan, keys, gear in zip(self.set.plans, tables, self.members, strict=True)]
        idle = idle_among(self, members, bool(self.load)) | self.rating.idle_keys(bool(self.load))
        if not self.load:
            idle |= because("without a load nothing is rated", "load_sharing")
        if not self.ratio:
            idle |= because("the teeth are given, not found from a ratio", "ratio_tolerance", "least_sun_teeth")
        idle |= because("the ring is always internal", "ring.internal")
        teeth = self.set.teeth
        if self.ring and "shift" in self.ring.gear_keys():
            idle |= because("ring.shift is given", "fit_shifts")
        elif teeth.ring == teeth.sun + 2 * teeth.planet or self.members[0].shift or self.members[1].shift:
            idle |= because("the ring's shift follows the others' without it", "fit_shifts")
        return idle

    def _rate(self, sheet: Sheet, load: Load) -> None:
        teeth = self.set.teeth
        outer, inner = self.set.meshes
        step = sheet.step
        step("output_torque", load.torque * teeth.ratio, "N·m", "T i, without losses")
        carrier = step("carrier_speed", load.speed / teeth.ratio, "rpm", "n / i")
        step("tangential_force", outer.mesh.forces(load.torque)[0], "N", "2 T / d_sun, all planets together")
        usual = 1.0 if teeth.planets == 1 else 1.1 + 0.1 * max(teeth.planets - 3, 0)
        torque = load.torque * step("load_sharing", self.load_sharing or usual, "", "K_γ") / teeth.planets
        # Teeth meet at their speed relative to the carrier. The sun and ring meet every planet; a planet meets each once.
        speed = load.speed - carrier
        minutes = 60 * load.life
        step_up = teeth.planet / teeth.sun
        sun = Duty("sun", speed * minutes * teeth.planets)
        ring = Duty("ring", carrier * minutes * teeth.planets)
        planet = Duty("planet", speed / step_up * minutes, reversed_bending=True)
        section = sheet.section("sun_planet", "sun-planet").section("rating", "")
        if step_up >= 1:
            rate_mesh(section, outer, torque, speed, (sun, planet), self.rating)
        else:
            rate_mesh(
                section,
                GearPair(outer.wheel, outer.pinion, outer.center_distance),
                torque * step_up,
                speed / step_up,
                (planet, sun),
                self.rating,
            )
        section = sheet.section("planet_ring", "planet-ring").section("rating", "")
        rate_mesh(section, inner, torque * step_up, speed / step_up, (planet, ring), self.rating)

    def _carrier(self) -> Part:
        low, high = self.carrier_span
        thickness = high - low
        sun = self.members[0]
        features: list[Feature] = [
            Journal(name="outside", diameter=Dimension(2 * self.carrier_radius), low=0.0, high=thickness)
        ]
        core = sun.hub or sun.shaft
        if self.carrier_bore:
            features += bore_of(self.carrier_bore, KeySize().on(self.carrier_bore)).features(0.0, thickness)
        elif core and sun.body.extent[1] > low:
            features.append(Bore(diameter=Dimension(core.diameter + _ROOM_FOR_THE_SUN), low=0.0, high=thickness))
        features.append(
            HolePattern.on_circle("pin hole", self.pin, self.planets, 2 * self.set.distance, (0.0, thickness))
        )
        return Part(name="carrier", material=Stock.of("S45C"), features=features, color=VIOLET)

    def _pin(self) -> Part:
        """Pressed into the carrier, with a head under the planet that stays inside its roots."""
        head = min(1.25 * self.pin, (self.pin + self.members[1].root_diameter) / 2)
        head_height = min(self.pin / 6, 2)
        features = [
            Journal(name="head", diameter=Dimension(head), low=-_PLANET_FLOAT - head_height, high=-_PLANET_FLOAT),
            Journal(name="shank", diameter=Dimension(self.pin), low=-_PLANET_FLOAT, high=self.carrier_span[1]),
        ]
        return Part(name="planet-pin", material=Stock.of("SCM440"), features=features)

    def _planet_joints(self, planet: str, pin: str) -> list[Joint]:
        outer, inner = self.set.meshes
        low, high = self.carrier_span
        return [
            outer.joint(f"mesh sun-{planet}", "sun", planet),
            inner.joint(f"mesh {planet}-ring", planet, "ring"),
            CylindricalFit(Site(planet, "bore"), Site(pin, "shank"), purpose="running pin", engaged=outer.wheel.width),
            SeatedFace(EndFace(pin, "high", "head"), EndFace(planet, "low"), gap=_PLANET_FLOAT),
            CylindricalFit(Site("carrier", "pin hole"), Site(pin, "shank"), purpose="pressed pin", engaged=high - low),
            SeatedFace(EndFace("carrier", "high"), EndFace(pin, "high")),
        ]

    @property
    def ring_angle(self) -> float:
        """At which the ring is in phase with the first planet."""
        outer, inner = self.set.meshes
        return inner.wheel_angle(outer.wheel_angle(0.0, 0.0), 0.0)

    def running(self, frame: Array, sun_angle: Callable[[float], float]) -> Assembly:
        """Standing in `frame`, with the sun at `sun_angle` over the motion."""
        outer, _ = self.set.meshes
        ratio = self.set.teeth.ratio
        sun, planet, ring = (
            gear.part(*look)
            for gear, look in zip(self.members, (("sun", ORANGE), ("planet", GREEN), ("ring", BLUE)), strict=True)
        )

        def orbiting(k: int, spins: bool) -> Callable[[float], Array]:
            def pose(t: float) -> Array:
                direction = sun_angle(t) / ratio + tau * k / self.planets
                spin = outer.wheel_angle(sun_angle(t), direction) if spins else direction
                return frame @ move_to(rect(self.set.distance, direction)) @ turn(spin)

            return pose

        instances = [
            Instance("sun", sun, lambda t: frame @ turn(sun_angle(t))),
            Instance("ring", ring, lambda _: frame @ turn(self.ring_angle)),
            Instance(
                "carrier", self._carrier(), lambda t: frame @ move(z=self.carrier_span[0]) @ turn(sun_angle(t) / ratio)
            ),
        ]
        joints = []
        pin = self._pin()
        for k in range(self.planets):
            name = f"planet-{k + 1}"
            instances += [
                Instance(name, planet, orbiting(k, True)),
                Instance(f"planet-pin-{k + 1}", pin, orbiting(k, False)),
            ]
            joints += self._planet_joints(name, f"planet-pin-{k + 1}")
        return Assembly(
            instances=instances,
            joints=joints,
            turns=ratio * max(1, self.set.teeth.sun / self.set.teeth.planet),
            duration=8,
        )

    def model(self) -> Assembly:
        return self.running(move(), lambda t: tau * self.set.teeth.ratio * t)
