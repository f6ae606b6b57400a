"""A shaft from its keys: the sizes of its keys, the choice of its bearings, and its parts."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from geargen.geometry.frames import carried, move
from geargen.geometry.numeric import round_down
from geargen.model.assembly import Assembly, Instance, Pose
from geargen.model.features.turned import KeySeat
from geargen.model.fits import usual_fits
from geargen.model.idle import Idle, because, idle_material, under
from geargen.model.joints import CylindricalFit, Joint, RingInGroove, Site
from geargen.model.part import STEEL, Part, SizedVolume, Stock
from geargen.model.sheet import Sheet
from geargen.parts.keyways import SHORTEST_FLANK, key_seat
from geargen.parts.mass import write_mass
from geargen.parts.shafts.keyed import KeyedStep, concerning_fitting
from geargen.parts.shafts.keys import ShaftLoad, Step
from geargen.parts.shafts.shape import Seat, ShaftShape, groove_name, step_name
from geargen.parts.shafts.splined import SplinedStep
from geargen.parts.shafts.strength import LoadedShaft
from geargen.parts.standard.fittings import BEARING_CHAMFER, bearing_part, ring_part
from geargen.rating import bearings, shafts
from geargen.rating.keys import LoadedKey
from geargen.rating.splines import SAFETY_HELP, USUAL_SAFETY
from geargen.reading.errors import DesignError, within
from geargen.reading.spec import REQUIRED, Flag, Hours, Length, Number, Spec, Speed, Stress, Torque, key, need
from geargen.standards import sources
from geargen.standards.catalogues import Catalogues, catalogues_key
from geargen.standards.materials import Material, made_of
from geargen.standards.tables import RetainingRing, named, retaining_ring, table

# The share by which a splined shaft's volume may differ from that of the sizing's polygons.
_POLYGON_SHARE = 1e-3


class SteppedShaft(Spec):
    """A shaft with its key seats, ring grooves, bearings and loads."""

    steps: tuple[Step, ...] = key(
        REQUIRED,
        "The shaft's steps, each with its diameter and length, from z = 0 upwards.",
        min_length=1,
        max_length=50,
    )
    chamfer: Length = key(
        0.5,
        "The size of the 45° chamfer on both ends of the shaft. 0.5 to 1 suits most shafts, and leads a bearing or "
        "a seal on.",
        ge=0,
    )
    fillet: Length = key(
        0.3,
        "The radius of the fillet in every shoulder. A larger one lasts longer in fatigue, but must clear the "
        "corner of the bearing or the hub.",
        ge=0,
    )
    material: Material = made_of(
        "S45C", "The material, for the mass and the strength. Name one of the table, or give its properties."
    )
    torque: Torque | None = key(
        None,
        "The torque that the keys and splines must bear. Left out, it is what `loads` put through the shaft there.",
        gt=0,
    )
    key_strength: Stress = key(343.0, "Yield strength of the steel of the parallel keys. S45C has 343.", gt=0)
    key_safety: Number = key(
        4.0,
        "The least safety of the parallel keys, in shear and in crushing. About 2.5 suits a known, steady torque, "
        "and 4 shocks or reversals.",
        gt=0,
    )
    spline_safety: Number = key(USUAL_SAFETY, SAFETY_HELP, gt=0)
    loads: tuple[ShaftLoad, ...] = key(
        (), "The forces and torques on the shaft. They need two steps with a `bearing`.", max_length=50
    )
    speed: Speed | None = key(None, "The shaft's speed, for the bearings' life. It is needed with `loads`.", gt=0)
    life: Hours = key(
        10_000.0, "The running time that the bearings must reach. A year of one shift is about 2000 h.", gt=0
    )
    safety: Number = key(
        2.5,
        "The least safety of the shaft against yield, by distortion energy. 2 to 3 is usual; take more for shocks "
        "or uncertain loads.",
        gt=0,
    )
    fatigue_safety: Number = key(
        1.5, "The least safety against fatigue at any shoulder, groove or key seat. 1.5 to 2 is usual.", gt=0
    )
    reversing: Flag = key(
        False,
        "The torque reverses, so it adds to the swing of stress in fatigue. Set it for a drive that often changes "
        "its direction.",
    )
    most_deflection: Length | None = key(
        None,
        "The greatest deflection that passes. Left out, there is only a warning above 1/2000 of the length plus the bearing span.",
        gt=0,
    )
    fittings: Flag = key(False, "Exports an assembly with the keys, rings and bearings, and not the shaft alone.")
    catalogues: Catalogues = catalogues_key()

    def _verify(self) -> None:
        most = round_down(
            min(min(step.diameter / 4, step.length / 4) for step in (self.steps[0], self.steps[-1])), 0.01
        )
        need(
            not self.chamfer or 0.01 <= self.chamfer <= most,
            "chamfer",
            self.chamfer,
            f"does not fit. Use 0, or 0.01 to {most:g}.",
        )
        most = round_down(min(step.length for step in self.steps) / 4, 0.01)
        need(
            len(self.steps) == 1 or self.fillet <= most,
            "fillet",
            self.fillet,
            f"is too large for the shortest step. Use at most {most:g}.",
        )
        need(
            not self.fillet or self.fillet >= 0.01,
            "fillet",
            self.fillet,
            "is too fine to model. Use 0, or at least 0.01.",
        )
        if self.loads:
            need(
                len(self.bearing_steps) == 2,
                "loads",
                None,
                'need exactly two steps with a bearing, as in bearing = "auto".',
            )
            need(self.speed, "speed", None, "is missing. The bearings' life needs it.")
            torques = [load.torque for load in self.loads]
            reason = f"have torques that add up to {sum(torques):.6g} N·m. What goes in must come out: add a load with the opposite torque."
            need(abs(sum(torques)) <= 1e-3 * max(map(abs, torques)), "loads", None, reason)
            for number, load in enumerate(self.loads, 1):
                need(
                    load.at <= self.length + 1e-9,
                    f"loads.{number}.at",
                    load.at,
                    f"is beyond the shaft's end, {self.length:g}. Use at most {round_down(self.length, 0.001):g}.",
                )
        self.work_out("_plain", "shape", "bearings")

    @cached_property
    def _plain(self) -> ShaftShape:
        steps = [(step.diameter, step.length) for step in self.steps]
        undercut_steps = [index for index, step in enumerate(self.steps) if step.undercut]
        shape = ShaftShape(steps, self.chamfer, self.fillet, undercut_steps=undercut_steps)
        diameters = [0.0, *(step.diameter for step in self.steps), 0.0]
        splines = {}
        for index, step in enumerate(self.steps):
            if step.member:
                low, high = shape.levels[index : index + 2]
                neighbours = diameters[index], diameters[index + 2]
                splines[index] = SplinedStep(step.member, step_name(index), low, high, neighbours, step.spline_length)
                with within(f"steps.{index + 1}"):
                    splines[index].verify()
        return replace(shape, splines=splines)

    def _margins(self, index: int) -> tuple[float, float]:
        """What a key seat or a groove must keep from the lower and the upper end of a step."""
        lower, upper = (max(self.chamfer, self.fillet, width) + 0.1 for width in self._plain.undercut_widths(index))
        return lower, upper

    @property
    def length(self) -> float:
        """Overall."""
        return self._plain.levels[-1]

    @cached_property
    def bearing_steps(self) -> dict[int, float]:
        """The height of each bearing's middle, by its step's index."""
        return {
            k: self._plain.levels[k] + (s.bearing_at or s.length / 2) for k, s in enumerate(self.steps) if s.bearing
        }

    @cached_property
    def beam(self) -> shafts.Beam | None:
        """Its loads on its two bearings; None without loads."""
        if not self.loads:
            return None
        loads = [
            shafts.Load(
                load.at,
                complex(load.force_x, load.force_y),
                load.force_z,
                complex(load.offset_x, load.offset_y),
                1000 * load.torque,
                load.overhang,
            )
            for load in self.loads
        ]
        first, second = self.bearing_steps.values()
        return shafts.Beam(loads, (first, second))

    def _key_torque(self, index: int) -> float:
        if self.torque or not self.beam:
            return self.torque or 0.0
        return (
            float(
                np.abs(
                    self.beam.torque(np.linspace(self._plain.levels[index], self._plain.levels[index + 1], 50))
                ).max()
            )
            / 1000
        )

    def _loaded_key(self, index: int) -> LoadedKey:
        step = self.steps[index]
        assert step.keyway
        return LoadedKey(
            key=step.keyway.on(step.diameter),
            diameter=step.diameter,
            torque=self._key_torque(index),
            strength=self.key_strength,
            safety=self.key_safety,
        )

    def _seat(self, index: int) -> Seat:
        step = self.steps[index]
        loaded = self._loaded_key(index)
        size = loaded.key
        middle = step.key_at or step.length / 2
        below, above = self._margins(index)
        room = 2 * min(middle - below, step.length - middle - above)
        need(
            size.shaft_depth < 0.4 * step.diameter,
            "keyway.shaft_depth",
            size.shaft_depth,
            f"cuts too near the axis. Use less than {0.4 * step.diameter:g}.",
        )
        least = size.idle_length + SHORTEST_FLANK
        reason = f"leaves no room for a key {size.width:g} wide. Lengthen the step, or move the key towards its middle."
        need(room >= least, "key_at" if step.key_at else "length", step.key_at or step.length, reason)
        if step.key_length:
            length = step.key_length
        elif loaded.torque:
            length = loaded.length_within(room)
        else:
            length = size.longest_within(min(room, size.longest))
        reason = f"does not fit the key and its step. Use {least:g} to {round_down(room, 0.01):g}."
        need(least <= length <= room + 1e-9, "key_length", length, reason)
        return Seat(size, index, key_seat(size, length, step.diameter, self._plain.levels[index] + middle))

    def _groove(self, index: int, seat: KeySeat | None) -> tuple[RetainingRing, float]:
        step = self.steps[index]
        assert step.ring_at is not None
        if (ring := retaining_ring(step.diameter)) is None:
            nearest = sorted((row["shaft"] for row in table("rings")), key=lambda size: abs(size - step.diameter))
            sizes = " and ".join(f"{size:g}" for size in sorted(nearest[:2]))
            raise DesignError("ring_at", f"finds no DIN 471 ring for Ø{step.diameter:g}. The nearest are for {sizes}.")
        margin, above = self._margins(index)
        most = step.length - ring.groove_width - above
        z = self._plain.levels[index] + step.ring_at
        need(
            margin <= step.ring_at <= most + 1e-9,
            "ring_at",
            step.ring_at,
            f"is off its step. Use {margin:g} to {most:g}.",
        )
        clear = not seat or abs(z + ring.groove_width / 2 - seat.middle) > (seat.length + ring.groove_width) / 2 + 0.05
        need(clear, "ring_at", step.ring_at, "cuts through the key seat. Move one of them.")
        return ring, z

    @cached_property
    def shape(self) -> ShaftShape:
        """With its key seats and ring grooves."""
        seats = []
        grooves = []
        for index, step in enumerate(self.steps):
            with within(f"steps.{index + 1}"):
                need(
                    step.keyway or not (step.key_length or step.key_at),
                    "keyway",
                    None,
                    "is missing beside key_length or key_at.",
                )
                seats += [self._seat(index)] if step.keyway else []
                grooves += (
                    [self._groove(index, seats[-1].feature if step.keyway else None)]
                    if step.ring_at is not None
                    else []
                )
        return replace(self._plain, seats=seats, grooves=grooves)

    @cached_property
    def _bearing_loads(self) -> list[tuple[float, float]]:
        """Radial and axial."""
        if not self.beam:
            return [(0.0, 0.0)] * len(self.bearing_steps)
        thrust = next((k for k, index in enumerate(self.bearing_steps) if self.steps[index].takes_thrust), 0)
        axial = abs(sum(load.force_z for load in self.loads))
        return [(abs(reaction), axial * (k == thrust)) for k, reaction in enumerate(self.beam.reactions)]

    @cached_property
    def bearings(self) -> list[tuple[bearings.Bearing, float]]:
        """Each with the height of its middle."""
        found = []
        for (index, z), loads in zip(self.bearing_steps.items(), self._bearing_loads, strict=True):
            step = self.steps[index]
            name = f"steps.{index + 1}.bearing"
            middle = step.bearing_at or step.length / 2
            rows = self.catalogues.rows("bearings")
            is_named = bool(step.bearing and step.bearing.casefold() != "auto")
            fitting = [
                bearing
                for bearing in bearings.bearings_for(step.diameter, rows, light=is_named)
                if bearing.width / 2 <= min(middle, step.length - middle) + 1e-9
            ]
            if step.bearing and is_named:
                wanted = named("bearings", step.bearing, name, rows)["name"]
                fitting = [bearing for bearing in fitting if bearing.name == wanted]
            bores = ", ".join(f"{bore:g}" for bore in sorted({row["bore"] for row in rows}))
            reason = f"does not fit a step of Ø{step.diameter:g} x {step.length:g}. The table's bores are {bores}."
            need(fitting, name, step.bearing, reason)
            given = {"dynamic_rating": step.bearing_rating, "static_rating": step.bearing_static_rating}
            fitting = [replace(bearing, **{n: v for n, v in given.items() if v}) for bearing in fitting]  # type: ignore[arg-type]
            found.append((bearings.chosen(fitting, *loads, 60 * (self.speed or 0) * self.life), z))
        return found

    def _size_bearings(self, sheet: Sheet) -> None:
        assert self.beam and self.speed
        for number, ((bearing, z), loads, reaction) in enumerate(
            zip(self.bearings, self._bearing_loads, self.beam.reactions, strict=True), 1
        ):
            section = concerning_fitting(sheet, f"bearing-{number}").section(f"bearing_{number}")
            section = section.following(sources.ISO_281)
            rule = "given, or the smallest that lasts"
            inputs = {"z": z, "C": bearing.dynamic_rating, "C_0": bearing.static_rating}
            section.following(sources.CATALOGUE).step("name", bearing.name, "", rule, **inputs)
            rule = "x and y, from the balance of moments"
            section.following(sources.STATICS).step("reaction", [reaction.real, reaction.imag], "N", rule)
            load = bearing.equivalent_load(*loads)
            x, y = bearing.load_factors(*loads)
            section.step("equivalent_load", load, "N", "X F_r + Y F_a", X=x, F_r=loads[0], Y=y, F_a=loads[1])
            needed = bearings.rating_needed(load, 60 * self.speed * self.life)
            rule = "P (60 n L / 10⁶)^(1/3), with L in hours"
            section.step("rating_needed", needed, "N", rule, P=load, n=self.speed, L=self.life)
            hours = bearing.turns(*loads) / (60 * self.speed)
            rule = "(C / P)³ 10⁶ / (60 n), with C / P taken as 1000 at most"
            section.step("life", hours, "h", rule, C=bearing.dynamic_rating, P=load, n=self.speed)
            advice = "Use a larger step and bearing."
            section.check(f"life of {bearing.name}", hours, "h", least=self.life, advice=advice)
            section.check("static safety", bearing.static_safety(*loads), least=1, advice=advice)

    def size(self, sheet: Sheet) -> None:
        """Its keys and rings and, with loads, its strength and its bearings' life."""
        sheet.following(sources.GEOMETRY).step("length", self.length, "mm", "the sum of its steps' lengths")
        write_mass(sheet, self.shape.volume, self.material.density)
        for number, seat in enumerate(self.shape.seats, 1):
            section = concerning_fitting(sheet, f"key-{number}").section(f"key_{number}")
            self._loaded_key(seat.step).check(
                section, seat.feature.length, "Lengthen the step and its key, or thicken the shaft."
            )
            if keyway := self.steps[seat.step].keyway:
                keyway.remark_on(section, seat.feature.shaft)
        for number, (index, step) in enumerate(self.shape.splines.items(), 1):
            section = sheet.section(f"spline_{number}")
            step.spline.size(section)
            if torque := self._key_torque(index):
                step.spline.check_flanks(section, torque, self.material.yield_strength, self.spline_safety)
            self._check_way_on(section, index)
        for ring, z in self.shape.grooves:
            end = min(z, self.length - z - ring.groove_width)
            sheet.check(
                f"metal beyond the ring groove at {z:g}",
                end,
                "mm",
                least=ring.edge_margin,
                advice="Move the groove inwards.",
            )
        if self.beam:
            loaded = LoadedShaft(self.shape, self.beam, self.material)
            loaded.size(sheet, self.safety, self.fatigue_safety, self.reversing, self.most_deflection)
            self._size_bearings(sheet)

    def _check_way_on(self, sheet: Sheet, index: int) -> None:
        """A hub must pass over every step between its spline and one end of the shaft."""
        spline = self.shape.splines[index].member
        others = [0.0 if step.spline == spline.keys else step.diameter for step in self.steps]
        widest = min(max(others[:index], default=0.0), max(others[index + 1 :], default=0.0))
        hub = spline.keys.named.sizes(0.0, is_internal=True)
        advice = "No hub of one piece can reach this spline. Make the steps on one side of it thinner."
        sheet.check("widest step on the way to it", widest, "mm", most=hub.tip_diameter, warn=True, advice=advice)

    def idle_keys(self) -> Idle:
        has_loaded_spline = any(self._key_torque(index) for index in self.shape.splines)
        of_splines = ("yield_strength",) if has_loaded_spline else ()
        idle = idle_material(
            used=("elastic_modulus", "yield_strength", "tensile_strength") if self.loads else of_splines
        )
        if not has_loaded_spline:
            idle |= because("no spline carries a torque", "spline_safety")
        idle |= because("a shaft takes only bearings from a catalogue", *self.catalogues.unused("bearings"))
        if not self.bearing_steps:
            idle |= because("the shaft has no bearing", "catalogues")
        if not self.loads:
            rated = "speed", "life", "safety", "fatigue_safety", "reversing", "most_deflection"
            idle |= because("without loads nothing is rated", *rated)
        if not any(step.keyway and self._key_torque(index) for index, step in enumerate(self.steps)):
            idle |= because(
                "no key carries a torque", "key_strength", "key_safety", *(() if has_loaded_spline else ("torque",))
            )
        if len({step.diameter for step in self.steps}) == 1:
            idle |= because("the shaft has no shoulder", "fillet")
        if not (self.shape.seats or self.shape.grooves or self.bearings):
            idle |= because("the shaft has no key, ring or bearing", "fittings")
        for number, step in enumerate(self.steps, 1):
            idle |= under(f"steps.{number}", self._idle_in_step(step))
            if step.undercut and not any(self.shape.undercut_widths(number - 1)):
                reason = "that step is too short for one, or has no shoulder that is high enough"
                idle |= because(reason, f"steps.{number}.undercut")
        for number, load in enumerate(self.loads, 1):
            if not load.force_z:
                idle |= under(f"loads.{number}", because("that load has no force_z", "offset_x", "offset_y"))
            if not (load.force_x or load.force_y):
                idle |= under(f"loads.{number}", because("that load has no force_x or force_y", "overhang"))
        return idle

    def _idle_in_step(self, step: Step) -> Idle:
        idle = under("keyway", step.keyway.idle_in_shaft()) if step.keyway else {}
        if step.spline:
            idle |= because("the spline's tips take its place", "diameter")
        rated = "bearing_rating", "bearing_static_rating", "takes_thrust"
        if not step.bearing:
            return idle | because("that step has no bearing", "bearing_at", *rated)
        if not self.loads:
            placed = () if self.fittings else ("bearing", "bearing_at")
            return idle | because(
                "without loads no bearing is rated, and without fittings none is modelled", *rated, *placed
            )
        thrust = next((each for each in self.steps if each.bearing and each.takes_thrust), None)
        if not sum(load.force_z for load in self.loads):
            idle |= because("there is no axial load", "takes_thrust")
        elif step is self.steps[min(self.bearing_steps)] or step is not thrust:
            idle |= because("the first bearing takes the axial load unless only the second asks for it", "takes_thrust")
        return idle

    def part(self, name: str, color: str = STEEL) -> Part:
        """The shaft alone. A step with a key or a bearing has the fit for it, even where that part is not modelled."""
        purposes = {seat.step: "hub" for seat in self.shape.seats}
        purposes |= dict.fromkeys(self.bearing_steps, "bearing on shaft")
        fits = {index: usual_fits(purpose, self.steps[index].diameter)[1] for index, purpose in purposes.items()}
        volume = SizedVolume(self.shape.volume, _POLYGON_SHARE) if self.shape.splines else None
        features = self.shape.features(fits)
        return Part(name=name, material=Stock.of(self.material), features=features, swept_volume=volume, color=color)

    def keyed_steps(self, name: str) -> list[KeyedStep]:
        """From the bottom up, in an assembly where the shaft's instance has that name."""
        return [
            KeyedStep(
                name,
                step_name(seat.step),
                seat.feature,
                f"{name}-key-{number}",
                self.shape.relieved_length(seat.step),
            )
            for number, seat in enumerate(self.shape.seats, 1)
        ]

    def with_fittings(self, name: str, pose: Pose) -> Assembly:
        """The shaft with its keys, rings and bearings. They are called `name`-key-1, `name`-ring-1 and so on."""
        instances = [Instance(name, self.part(name), pose)]
        joints: list[Joint] = []
        for step, seat in zip(self.keyed_steps(name), self.shape.seats, strict=True):
            instances.append(step.key_instance(seat.key, pose))
            joints.append(step.key_in_seat)
        for number, (ring, z) in enumerate(self.shape.grooves, 1):
            in_the_middle = move(z=z + (ring.groove_width - ring.thickness) / 2)
            instances.append(Instance(f"{name}-ring-{number}", ring_part(ring), carried(pose, in_the_middle)))
            joints.append(RingInGroove(Site(name, groove_name(z)), Site(instances[-1].name, "bore")))
        for number, ((bearing, z), index) in enumerate(zip(self.bearings, self.bearing_steps, strict=True), 1):
            instances.append(
                Instance(
                    f"{name}-bearing-{number}", bearing_part(bearing, self.fillet), carried(pose, move(z=z)), idles=True
                )
            )
            # The bearing's own chamfers carry nothing, and the shaft's may reach under it.
            engaged = bearing.width - 2 * max(self.chamfer, self.fillet, BEARING_CHAMFER)
            engaged -= sum(self.shape.undercut_widths(index))
            bore = Site(instances[-1].name, "bore")
            joints.append(
                CylindricalFit(bore, Site(name, step_name(index)), purpose="bearing on shaft", engaged=engaged)
            )
        return Assembly(instances=instances, joints=joints)
