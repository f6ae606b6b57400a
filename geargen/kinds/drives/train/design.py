"""The gears of a train, their meshes and their loads."""

from cmath import rect
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, cycle, product
from math import pi, radians, tau
from typing import ClassVar

from geargen.geometry.frames import move_to, turn
from geargen.geometry.teeth.mesh import mate_angle
from geargen.kinds.base import Design
from geargen.model.assembly import Assembly, Instance, Pose
from geargen.model.dimension import Dimension
from geargen.model.features.turned import Journal
from geargen.model.idle import Idle, because
from geargen.model.joints import CylindricalFit, Joint, Site
from geargen.model.part import BLUE, GREEN, ORANGE, RED, VIOLET, YELLOW, Part, Stock
from geargen.model.sheet import Sheet
from geargen.model.summary import Headlines
from geargen.parts.gears.compound import BORE_KEYS, UPPER_TEETH, CompoundGear
from geargen.parts.gears.gear import CutGear
from geargen.parts.gears.idle import idle_among
from geargen.parts.gears.keys import GearKeys, Member
from geargen.parts.gears.load import Load
from geargen.parts.gears.mating import remark_on_mating, shortened, with_clear_fillets, with_ring_root
from geargen.parts.gears.pair import GearPair
from geargen.parts.gears.plans import GearPlan, backlash_at, other_hand, tight_distance, verify_mates
from geargen.parts.gears.rated import MeshLoad, rate_mesh, remark_on_mounting, verify_spectrum, write_efficiency
from geargen.parts.gears.rating_keys import Rating
from geargen.rating.method import GearDuty
from geargen.reading.errors import suggestion
from geargen.reading.spec import REQUIRED, Angle, FileName, Length, Number, Spec, Text, key, need
from geargen.standards import sources

# Gears that are further apart than so many modules get no check of the room between them.
_NEAR = 5


class TrainGear(Member):
    """One gear of a train."""

    name: FileName = key(REQUIRED, "The gear's name in `meshes`, in the results and in the files.")
    on_shaft: Text | None = key(None, "The name of the gear's shaft. Gears that name the same shaft turn together.")
    one_piece_with: Text | None = key(
        None, "The name of another gear with which this one is one part, on that gear's shaft and with its bore."
    )
    z: Length = key(
        0.0,
        "The height of the gear's lower face along its axis. Gears that mesh need faces that overlap, and gears on "
        "one shaft must not.",
    )


class TrainMesh(Spec):
    """Two gears of a train that mesh."""

    driver: Text = key(
        REQUIRED, "The name of the driving gear. It sits on the input's shaft, or on one that an earlier mesh drives."
    )
    driven: Text = key(REQUIRED, "The name of the driven gear. It sits on a shaft that nothing drives yet.")
    direction: Angle = key(
        0.0,
        "The direction from the driver's centre to the driven gear's, counter-clockwise from +X. Use it to fold the "
        "train into the room that you have.",
    )
    center_distance: Length | None = key(
        None, "The distance between the two axes. Left out, it is what the profile shifts give.", gt=0
    )
    share: Number = key(
        1.0,
        "This mesh's weight when a shaft's power is divided among the meshes that leave it. It matters only where "
        "the train branches; equal weights share the power equally.",
        gt=0,
    )
    efficiency: Number = key(
        0.98, "The share of the power that this mesh passes on. 0.97 to 0.99 is usual for oiled gears.", gt=0, le=1
    )


@dataclass(frozen=True)
class _Axle:
    """It stands at `start` + `rate` × the input's turn. `power` is its share of the input's."""

    center: complex
    start: float
    rate: float
    power: float


class Train(GearKeys, Design):
    """A gear key at the top serves every gear. The first mesh's driver is the input."""

    kind: ClassVar[str] = "train"
    headlines: ClassVar[Headlines] = (
        ("Ratio", "ratio"),
        ("Shortest centre distance", "meshes.*.center_distance"),
        ("Least contact ratio", "meshes.*.contact_ratio"),
        ("Least backlash", "meshes.*.backlash"),
        ("Least pitting safety", "*.pitting_safety"),
        ("Least bending safety", "*.bending_safety"),
        ("Shortest bearing life", "*.bearing_*.life"),
    )

    gears: tuple[TrainGear, ...] = key(
        REQUIRED, "The train's gears, each with a name and a gear's keys.", min_length=2, max_length=60
    )
    meshes: tuple[TrainMesh, ...] = key(
        REQUIRED,
        "The meshes, in the order in which the drive flows. It may branch, but not close a loop.",
        min_length=1,
        max_length=60,
    )
    load: Load | None = key(None, "The load on the input gear. It gives each gear's speed and torque, and the rating.")
    rating: Rating = key(
        {},
        "The method and the factors of the rating. Its `pinion` is the smaller gear of each mesh.",
        validate_default=True,
    )

    @cached_property
    def _own(self) -> dict[str, TrainGear]:
        return {gear.name: gear for gear in self.gears}

    def _shaft(self, name: str) -> str:
        name = self.part_name(name)
        return self._own[name].on_shaft or f"of {name}"

    def part_name(self, name: str) -> str:
        """A compound gear is called after the gear that the other one names."""
        return self._own[name].one_piece_with or name

    def _verify_pieces(self) -> None:
        taken = set()
        for number, gear in enumerate(self.gears, 1):
            if (other := gear.one_piece_with) is None:
                continue
            name = f"gears.{number}.one_piece_with"
            others = [each for each in self._own if each != gear.name]
            need(other in others, name, other, f"is no other gear here. {suggestion(other, others)}")
            is_free = other not in taken and not self._own[other].one_piece_with
            need(is_free, name, other, "is one part with a gear already. A part has two toothings at most.")
            taken.add(other)
            shaft = self._own[other].on_shaft
            need(
                gear.on_shaft in (None, shaft),
                f"gears.{number}.on_shaft",
                gear.on_shaft,
                f"is not that of {other}. Leave it out.",
            )
            for shared in (*BORE_KEYS, "material"):
                is_alike = gear.gear_keys().get(shared) in (None, self._own[other].gear_keys().get(shared))
                need(is_alike, f"gears.{number}.{shared}", None, f"belongs to the whole part. Give it with {other}.")

    @cached_property
    def compounds(self) -> dict[str, tuple[str, str, CompoundGear]]:
        """By their parts' names: the names of the lower and of the upper gear, and both as one."""
        found = {}
        tables = {gear.name: f"gears.{number}." for number, gear in enumerate(self.gears, 1)}
        for gear in (each for each in self.gears if each.one_piece_with):
            part = self.part_name(gear.name)
            lower, upper = sorted((part, gear.name), key=lambda name: self._own[name].z)
            spacing = round(self._face(upper)[0] - self._face(lower)[1], 9)
            reason = (
                f"lies within the teeth of {lower}, with which it is one part. Use at least {self._face(lower)[1]:g}."
            )
            need(spacing >= 0, f"{tables[upper]}z", self._own[upper].z, reason)
            both = CompoundGear(
                self.members[lower], self.members[upper], spacing, (tables[lower], tables[upper]), f"{tables[upper]}z"
            )
            both.verify()
            found[part] = lower, upper, both
        return found

    def _site(self, name: str) -> Site:
        part = self.part_name(name)
        return Site(part, UPPER_TEETH if part in self.compounds and self.compounds[part][1] == name else "teeth")

    def _verify(self) -> None:
        verify_spectrum(self.load, self.rating)
        names = [gear.name.casefold() for gear in self.gears]
        for number, gear in enumerate(self.gears, 1):
            free = gear.name.casefold() not in (
                *names[: number - 1],
                "assembly",
            ) and not gear.name.casefold().startswith("shaft-")
            need(free, f"gears.{number}.name", gear.name, "is taken. Use another.")
        self._verify_pieces()
        driven: set[str] = set()
        for number, mesh in enumerate(self.meshes, 1):
            for role, name in (("driver", mesh.driver), ("driven", mesh.driven)):
                need(
                    name in self._own,
                    f"meshes.{number}.{role}",
                    name,
                    f"is not a gear here. {suggestion(name, self._own)}",
                )
            driven = driven or {self._shaft(mesh.driver)}
            need(
                self._shaft(mesh.driver) in driven,
                f"meshes.{number}.driver",
                mesh.driver,
                "is not driven by an earlier mesh. Reorder them.",
            )
            need(
                self._shaft(mesh.driven) not in driven,
                f"meshes.{number}.driven",
                mesh.driven,
                "is driven already: this closes a loop. Take out one of its meshes.",
            )
            driven.add(self._shaft(mesh.driven))
        for number, gear in enumerate(self.gears, 1):
            need(
                self._shaft(gear.name) in driven,
                f"gears.{number}.name",
                gear.name,
                "is driven by nothing. Give it a mesh or a shaft.",
            )
        for number, mesh in enumerate(self.meshes, 1):
            a, b = self._face(mesh.driver)
            c, d = self._face(mesh.driven)
            lined_up = (a, b) == (c, d) if self.members[mesh.driver].herringbone else (a - c) * (b - d) <= 1e-9
            reason = f"joins teeth at z {a:g} to {b:g} and {c:g} to {d:g}. One face must cover the other."
            way_out = f"Change the z or the width of {mesh.driver} or {mesh.driven}."
            need(lined_up, f"meshes.{number}", None, f"{reason} {way_out}")
        self.work_out("compounds")

    def _face(self, name: str) -> tuple[float, float]:
        return self._own[name].z, self._own[name].z + self.members[name].width

    def _ordered(self, mesh: TrainMesh) -> tuple[str, str]:
        """The smaller gear first."""
        first, second = sorted((mesh.driver, mesh.driven), key=lambda name: self._own[name].given_teeth or 0)
        return first, second

    @cached_property
    def _fitted(self) -> tuple[dict[str, GearPlan], dict[str, GearPlan], list[float]]:
        """Each gear before and after its tips are fitted, and each mesh's centre distance."""
        plans = {
            gear.name: GearPlan.of(f"gears.{number}", self.gear_keys(), gear)
            for number, gear in enumerate(self.gears, 1)
        }
        for gear in (each for each in self.gears if each.one_piece_with):
            other = plans[self.part_name(gear.name)].keys
            plans[gear.name] = plans[gear.name].changed(**{n: other[n] for n in (*BORE_KEYS, "material") if n in other})
        distances = []
        for number, mesh in enumerate(self.meshes, 1):
            hand = plans[mesh.driver].get("hand")
            inside = any(plans[name].get("internal") for name in (mesh.driver, mesh.driven))
            if "hand" not in self._own[mesh.driven].gear_keys():
                plans[mesh.driven] = plans[mesh.driven].changed(hand=hand if inside else other_hand(hand))
            small, large = (plans[name] for name in self._ordered(mesh))
            verify_mates(small, large)
            distances.append(mesh.center_distance or tight_distance(small, large))
            backlash_at(small, large, distances[-1], f"meshes.{number}.center_distance")
        fitted = dict(plans)
        for mesh, distance in zip(self.meshes, distances, strict=True):
            for name, mate in (self._ordered(mesh), self._ordered(mesh)[::-1]):
                fitted[name] = with_ring_root(shortened(fitted[name], fitted[mate], distance), fitted[mate], distance)
        # Rounds come last, when every gear has the tips that all its mates call for.
        for mesh, distance in zip(self.meshes, distances, strict=True):
            pinion, wheel = self._ordered(mesh)
            fitted[pinion], fitted[wheel] = with_clear_fillets(fitted[pinion], fitted[wheel], distance)
        return plans, fitted, distances

    @cached_property
    def members(self) -> dict[str, CutGear]:
        """The gears by their names, fitted to all their mates."""
        return {name: plan.gear for name, plan in self._fitted[1].items()}

    def _gear_mesh(self, index: int) -> GearPair:
        small, large = self._ordered(self.meshes[index])
        offset = self._own[large].z - self._own[small].z
        return GearPair(self.members[small], self.members[large], self._fitted[2][index], offset=offset)

    def _power(self, mesh: TrainMesh, axle: _Axle) -> float:
        return (
            axle.power
            * mesh.share
            / sum(m.share for m in self.meshes if self._shaft(m.driver) == self._shaft(mesh.driver))
        )

    @cached_property
    def axles(self) -> dict[str, _Axle]:
        """Where each shaft stands and how it turns, by its name."""
        axles = {self._shaft(self.meshes[0].driver): _Axle(0j, 0.0, 1.0, 1.0)}
        for mesh, distance in zip(self.meshes, self._fitted[2], strict=True):
            axle = axles[self._shaft(mesh.driver)]
            first = self.members[mesh.driver]
            second = self.members[mesh.driven]
            direction = radians(mesh.direction)
            inside = first.internal or second.internal
            # Helical teeth are phased as if both gears reached down to z = 0.
            angle = axle.start - first.tooth.twist * self._own[mesh.driver].z
            start = mate_angle(first.teeth, angle, second.teeth, direction + pi * second.internal, inside)
            axles[self._shaft(mesh.driven)] = _Axle(
                axle.center + rect(distance, direction),
                start + second.tooth.twist * self._own[mesh.driven].z,
                axle.rate * first.teeth / second.teeth * (1 if inside else -1),
                self._power(mesh, axle) * mesh.efficiency,
            )
        return axles

    def size(self, sheet: Sheet) -> None:
        """Each gear with its speed and torque, each mesh, and the room between the others."""
        ratio = 1 / self.axles[self._shaft(self.meshes[-1].driven)].rate
        rule = "the input's speed over the last driven gear's, from the tooth counts; negative if reversed"
        sheet.following(sources.KINEMATICS).step("ratio", ratio, "", rule)
        speed, torque = (self.load.speed, self.load.torque) if self.load else (1.0, 1.0)
        for name in self.members:
            section = sheet.section("gears", "").section(name, name).concerning(self.part_name(name))
            axle = self.axles[self._shaft(name)]
            rule = "x and y, from each mesh's centre distance and direction"
            section.following(sources.GEOMETRY).step("center", [axle.center.real, axle.center.imag], "mm", rule)
            rule = "n / i, with i the ratio from the input; positive counter-clockwise"
            inputs = {"n": speed, "i": 1 / axle.rate}
            section.following(sources.KINEMATICS).step(
                "speed", speed * axle.rate, "rpm" if self.load else "", rule, **inputs
            )
            leaving = [self._power(mesh, axle) for mesh in self.meshes if mesh.driver == name]
            power = axle.power if any(mesh.driven == name for mesh in self.meshes) else sum(leaving)
            rule = "T i s, with s the share of the input's power that goes through its teeth"
            inputs = {"T": torque, "i": 1 / abs(axle.rate), "s": power}
            passed_on = torque * power / abs(axle.rate)
            section.following(sources.STATICS).step("torque", passed_on, "N·m" if self.load else "", rule, **inputs)
            remark_on_mating(sheet, self._fitted[0][name], self._fitted[1][name])
            self._size_gear(section, name)
            is_an_idler = leaving and any(mesh.driven == name for mesh in self.meshes)
            if self.load and not is_an_idler and self.part_name(name) == name:
                self.members[name].body.check_spline(section, passed_on)
        loss = 0.0
        for index, mesh in enumerate(self.meshes):
            names = self._ordered(mesh)
            gears = self._gear_mesh(index)
            title = f"{mesh.driver}-{mesh.driven}"
            section = (
                sheet.section("meshes", "").section(title, f"mesh {title}").concerning(*map(self.part_name, names))
            )
            gears.size(section, names)
            if self.load:
                rates = [abs(self.axles[self._shaft(name)].rate) for name in names]
                duties = [
                    self._duty(role, name, 60 * speed * rate * self.load.life)
                    for role, name, rate in zip(("pinion", "wheel"), names, rates, strict=True)
                ]
                carried = torque * self._power(mesh, self.axles[self._shaft(mesh.driver)]) / rates[0]
                on_mesh = MeshLoad(torque=carried, speed=speed * rates[0], gears=duties, spectrum=self.load.bins)
                loss += rate_mesh(section.section("rating", ""), gears, on_mesh, self.rating)
        if self.load:
            write_efficiency(sheet, self.load, loss)
            remark_on_mounting(sheet, self.rating)
            self.load.check_spectrum(sheet.concerning(self.part_name(self.meshes[0].driver)))
        self._check_room(sheet)

    def _size_gear(self, sheet: Sheet, name: str) -> None:
        gear = self.members[name]
        if self.part_name(name) not in self.compounds:
            gear.size(sheet)
            return
        gear.size_teeth(sheet)
        gear.body.size_rim(sheet)
        if name in self.compounds:
            self.compounds[name][2].size(sheet)

    def idle_keys(self) -> Idle:
        members = [self._fitted[0][name].use(keys, self.members[name]) for name, keys in self._own.items()]
        idle = idle_among(self, members, self.rating.properties_of if self.load else None) | self.rating.idle_keys(
            bool(self.load)
        )
        for number, mesh in enumerate(self.meshes, 1):
            if sum(self._shaft(other.driver) == self._shaft(mesh.driver) for other in self.meshes) == 1:
                idle |= because("no other mesh leaves that shaft", f"meshes.{number}.share")
        for number, gear in enumerate(self.gears, 1):
            if sum(other.on_shaft == gear.on_shaft for other in self.gears) == 1:
                idle |= because("no other gear names that shaft", f"gears.{number}.on_shaft")
        return idle

    def _duty(self, role: str, name: str, turns: float) -> GearDuty:
        drives = sum(mesh.driver == name for mesh in self.meshes)
        idles = any(mesh.driven == name for mesh in self.meshes)
        return GearDuty(role, turns * max(drives, 1), reversed_bending=bool(drives and idles))

    def rounds(self, name: str) -> list[tuple[float, float, float]]:
        """The cylinders that a gear fills, as (radius, low, high): its teeth first, and then any hub or shaft."""
        gear = self.members[name]
        z = self._own[name].z
        cores = [(each.diameter.nominal / 2, z + each.low, z + each.high) for each in gear.body.ends.journals]
        return [(gear.tip_diameter / 2, z, z + gear.width), *cores]

    def _check_room(self, sheet: Sheet) -> None:
        """Between any two gears, with their hubs and shafts. Teeth that mesh have checks of their own."""
        meshed = [{mesh.driver, mesh.driven} for mesh in self.meshes]
        for pair in combinations(self.members, 2):
            if any(self.members[name].internal for name in pair) or len(set(map(self.part_name, pair))) == 1:
                continue
            apart = abs(self.axles[self._shaft(pair[0])].center - self.axles[self._shaft(pair[1])].center)
            rounds = list(product(*map(self.rounds, pair)))[set(pair) in meshed :]
            gaps = [apart - r - s for (r, a, b), (s, c, d) in rounds if min(b, d) > max(a, c) + 1e-9]
            if gaps and min(gaps) < _NEAR * self.members[pair[0]].module:
                advice = "Change a direction, a gear's z, or a hub or shaft."
                name = f"room between {pair[0]} and {pair[1]}"
                sheet.concerning(*map(self.part_name, pair)).check(name, min(gaps), "mm", least=0, advice=advice)

    def _pose(self, shaft: str, z: float) -> Pose:
        axle = self.axles[shaft]
        return lambda t: move_to(axle.center, z) @ turn(axle.start + tau * t * axle.rate)

    def parts_on(self, shaft: str) -> list[str]:
        """The names of the parts that turn together."""
        return [name for name in self.members if self._shaft(name) == shaft and self.part_name(name) == name]

    def gears_of(self, part: str) -> tuple[str, ...]:
        """The names of a part's gears, from the bottom up."""
        return self.compounds[part][:2] if part in self.compounds else (part,)

    def extent_of(self, part: str) -> tuple[float, float]:
        """The heights of its ends."""
        heights = [self._own[name].z + end for name in self.gears_of(part) for end in self.members[name].body.extent]
        return min(heights), max(heights)

    def _instance(self, part: str, color: str) -> Instance:
        whole = self.compounds[part][2] if part in self.compounds else self.members[part]
        return Instance(
            part, whole.part(part, color), self._pose(self._shaft(part), self._own[self.gears_of(part)[0]].z)
        )

    def _joint(self, index: int) -> Joint:
        mesh = self.meshes[index]
        joint = self._gear_mesh(index).joint(f"mesh {mesh.driver}-{mesh.driven}", mesh.driver, mesh.driven)
        return replace(joint, first=self._site(mesh.driver), second=self._site(mesh.driven))

    def _plain_shaft(self, name: str, shaft: str) -> tuple[list[Instance], list[Joint]]:
        """A rod through the gears that turn together, if they have one round bore between them."""
        gears = {each: self.members[each] for each in self.parts_on(shaft)}
        bores = {(gear.bore, "spline" if gear.spline else gear.bore_shape) for gear in gears.values()}
        bore, shape = next(iter(bores))
        if len(gears) < 2 or len(bores) > 1 or not bore or shape != "round":
            return [], []
        faces = [end for each in gears for end in self.extent_of(each)]
        journal = Journal(name="shaft", diameter=Dimension(float(bore)), low=0.0, high=max(faces) - min(faces))
        part = Part(name=name, material=Stock.of("S45C"), features=[journal])
        joints: list[Joint] = [
            CylindricalFit(Site(gear_name, "bore"), Site(name, "shaft"), purpose="hub", engaged=gear.width)
            for gear_name, gear in gears.items()
        ]
        return [Instance(name, part, self._pose(shaft, min(faces)))], joints

    def wheels(self) -> Assembly:
        """The gears and their meshes."""
        colors = cycle((ORANGE, BLUE, GREEN, YELLOW, VIOLET, RED))
        instances = [self._instance(name, next(colors)) for name in self.members if self.part_name(name) == name]
        joints = [self._joint(index) for index in range(len(self.meshes))]
        return Assembly(instances=instances, joints=joints, turns=max(abs(axle.rate) for axle in self.axles.values()))

    def model(self) -> Assembly:
        bare = self.wheels()
        for number, shaft in enumerate(self.axles, 1):
            rods, fits = self._plain_shaft(f"shaft-{number}", shaft)
            bare = replace(bare, instances=[*bare.instances, *rods], joints=[*bare.joints, *fits])
        return bare
