"""The set as a kind: in a case on two shafts where its sun can be keyed to one, and otherwise bare."""

from dataclasses import replace
from functools import cached_property
from math import tau
from typing import ClassVar

from geargen.geometry.frames import move
from geargen.geometry.numeric import round_down
from geargen.kinds.base import Design
from geargen.kinds.drives.planetary.gears import AROUND_THE_CARRIER_BORE, ROOM_FOR_THE_SUN, PlanetaryKeys
from geargen.kinds.drives.planetary.stage import PlanetaryStage
from geargen.model.assembly import Assembly
from geargen.model.choices import Choice
from geargen.model.fitting import Drive
from geargen.model.idle import Idle, because
from geargen.model.sheet import Sheet
from geargen.model.summary import Headlines
from geargen.parts.fitter import Fitter
from geargen.parts.gears.load import Load
from geargen.parts.gears.rated import verify_spectrum
from geargen.parts.planetary.carrier import Carrier
from geargen.parts.planetary.gearbox import COVER, SUN_HOUSING, Gearbox
from geargen.parts.planetary.gearbox_fitting import FittedGearbox
from geargen.parts.planetary.reducer import KEY_TOO_HIGH, reducer_around
from geargen.parts.planetary.train import FittedTrain
from geargen.reading.spec import Flag, key, need
from geargen.standards.catalogues import Catalogues, catalogues_key

# The smallest bore that has a standard keyway, in mm.
_LEAST_KEYED = 7


class Planetary(PlanetaryKeys, Design):
    """Sun, planets, ring, pins and carrier."""

    kind: ClassVar[str] = "planetary"
    headlines: ClassVar[Headlines] = (
        ("Ratio", "ratio"),
        ("Sun teeth", "sun.teeth"),
        ("Planet teeth", "planet.teeth"),
        ("Ring teeth", "ring.teeth"),
        ("Planets", "planets"),
        ("Centre distance", "center_distance"),
        ("Output torque", "output_torque"),
        ("Least pitting safety", "*.pitting_safety"),
        ("Least bending safety", "*.bending_safety"),
        ("Shortest bearing life", "*.life"),
    )

    load: Load | None = key(None, "The load on the sun. Without it, the teeth and the pins are not rated.")
    housing: Flag = key(
        True,
        "Puts the set in a case with two shafts, bearings and seals, if its sun has a keyed bore. False gives the "
        "bare set, for a housing of your own.",
        common=True,
    )
    catalogues: Catalogues = catalogues_key()

    def _verify(self) -> None:
        verify_spectrum(self.load, self.rating)
        self.work_out("rating_in_ring")
        train = self.stage.train
        most = 2 * train.distance - train.pin.diameter - AROUND_THE_CARRIER_BORE
        advice = f"Use at most {round_down(most):g}." if most > _LEAST_KEYED else "Leave it out."
        need((self.carrier_bore or 0) <= max(most, 0), "carrier_bore", self.carrier_bore, f"reaches the pins. {advice}")
        if core := train.sun.hub or train.sun.shaft:
            name = "hub" if train.sun.hub else "shaft"
            name = f"sun.{name}" if self.sun and getattr(self.sun, name) else name
            most = 2 * train.distance - train.pin.envelope
            reason = f"reaches the planets' pins. Use less than {round_down(most, 0.01):g}."
            need(core.diameter < most, f"{name}.diameter", core.diameter, reason)
            reason = "stands in the carrier's bore, which has no room for a recess. Raise carrier_gap above its length."
            need(self._bare_carrier.room >= 0, name, None, reason)

    @cached_property
    def stage(self) -> PlanetaryStage:
        """The gears, their pins and their rating."""
        return PlanetaryStage(self, self.load)

    @cached_property
    def _reducer(self) -> Gearbox | str:
        return reducer_around(self.stage.train, self.load, self.carrier_bore, self.catalogues)

    @property
    def gearbox(self) -> Gearbox | None:
        """Its case and its shafts, if it has them."""
        return self._reducer if self.housing and isinstance(self._reducer, Gearbox) else None

    @property
    def _bare_carrier(self) -> Carrier:
        """A hub or shaft on the sun goes through it, or into a recess under its bore."""
        train = self.stage.train
        core = train.sun.hub or train.sun.shaft
        top = train.sun.body.extent[1]
        recess = core.diameter + ROOM_FOR_THE_SUN if core else 0.0
        is_in_the_way = top > train.pin.room.reach and recess > (self.carrier_bore or 0.0)
        top = top + ROOM_FOR_THE_SUN if is_in_the_way else 0.0
        return train.carrier(self.carrier_bore or 0.0, train.carrier_thickness, recess, top)

    def size(self, sheet: Sheet) -> None:
        """The gears, the pins and the carrier, and then the shafts and the case."""
        self.stage.size(sheet)
        if self.load:
            self.load.check_spectrum(sheet.concerning("sun"))
        if not (box := self.gearbox):
            self._bare_carrier.size(sheet.section("carrier"))
            cause = self._reducer if self.housing else "housing = false"
            sheet.remark(
                f"The shafts and bearings of sun and carrier, and the ring's housing, are left to you: {cause}."
            )
            return
        box.carrier.size(sheet.section("carrier"))
        sun_shaft = sheet.remedied_by("This shaft is as thick as the sun's bore. Or use housing = false.")
        box.sun.size(sun_shaft.section("sun_shaft").concerning("sun-shaft"), SUN_HOUSING)
        output_shaft = sheet.remedied_by("This shaft is as thick as carrier_bore. Or use housing = false.")
        box.output.size(output_shaft.section("output_shaft").concerning("output-shaft"), COVER)
        box.screws.size_screws(sheet.section("ring_screws").concerning(COVER, "ring", SUN_HOUSING))
        if not box.has_nipple:
            sheet.remark("The cover has no room for a grease nipple. Pack the set with grease before it is closed.")

    def picked(self) -> list[Choice]:
        found = []
        for name in ("sun", "planet", "ring"):
            keys = getattr(self, name)
            if keys is None or "teeth" not in keys.gear_keys():
                reason = (
                    "The tooth counts come nearest to the ratio."
                    if self.ratio
                    else "It is concentric with the other two."
                )
                teeth = getattr(self.stage.train, name).teeth
                found.append(Choice(f"{name}.teeth" if keys else name, teeth, reason, "ratio" if self.ratio else ""))
        return found

    def idle_keys(self) -> Idle:
        idle = self.stage.idle_keys()
        idle |= because("a planetary set takes only bearings from a catalogue", *self.catalogues.unused("bearings"))
        if self.gearbox or (self.housing and self._reducer == KEY_TOO_HIGH):
            keyway = "sun.keyway" if self.sun and self.sun.keyway else "keyway"
            for name in ("shaft_depth", "height", "standard", *(["form"] if self.gearbox else [])):
                idle.pop(f"{keyway}.{name}", None)
        if isinstance(self._reducer, str):
            idle |= because(self._reducer, "housing")
        return idle if self.gearbox else idle | because("no ball bearing is modelled", "catalogues.bearings")

    def model(self) -> Assembly:
        train = self.stage.train
        fitter = Fitter()

        def sun_angle(share: float) -> float:
            return tau * train.ratio * share

        motion = {"turns": train.ratio * max(1, train.sun.teeth / train.planet.teeth), "duration": 8}
        if self.gearbox:
            gearbox = FittedGearbox(fitter, self.gearbox, move(), sun_angle)
            gearbox.begin()
            gearbox.close()
            model = fitter.assembly([SUN_HOUSING], drive=Drive("sun-shaft", SUN_HOUSING), **motion)
        else:
            bare = FittedTrain(fitter, train, move(), sun_angle)
            bare.add(self._bare_carrier)
            bare.fit_bare()
            model = fitter.assembly(["ring"], drive=Drive("sun", "ring"), is_held_by_others=True, **motion)
        return replace(model, steps=()) if train.ring.herringbone else model
