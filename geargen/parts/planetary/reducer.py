"""A planetary set as a sealed reducer, with a keyed shaft end for a coupling on each side."""

from contextlib import suppress

from geargen.parts.gears.load import Load
from geargen.parts.planetary.gearbox import Gearbox, carrier_end, sun_end
from geargen.parts.planetary.train import PlanetaryTrain
from geargen.parts.screwed import JointLoad
from geargen.parts.shafts.spindle import Spindle
from geargen.parts.shafts.spindle_duty import ShaftEnd, SpindleDuty, SpindleKeys
from geargen.parts.shafts.spindle_sizes import SEATS, smallest_spindle
from geargen.reading.errors import DesignError
from geargen.standards.catalogues import Catalogues

# The shafts' steel, and the keys' safety under a torque that is steady and runs one way.
_SHAFT_STEEL = "SCM440"
_KEY_SAFETY = 1.5
# A coupling's hub is about so many diameters long.
_COUPLING = 2.0
# A large set's output shaft goes on past the usual seats, as far as the table's bearings have seals and circlips.
_LARGE_SEATS = range(50, 95, 5)
KEY_TOO_HIGH = "the sun's key is too high for its seats"


def _why_not(train: PlanetaryTrain) -> str:
    sun = train.sun
    if sun.shaft:
        return "the sun has a shaft of its own"
    if not (sun.bore and sun.keyway):
        return "the sun has no keyed bore"
    if train.ring.bolts:
        return "the ring has bolt holes for a housing of your own"
    key = sun.keyway.on(sun.bore)
    return KEY_TOO_HIGH if key.height > key.shaft_depth + key.hub_depth + 1e-9 else ""


def _spindle(inner: ShaftEnd, ratio: float, load: Load | None, size: float | None, catalogues: Catalogues) -> Spindle:
    """Behind a reduction of `ratio`, for a given `size` or else the least."""
    duty = SpindleDuty(
        keys=SpindleKeys(material=_SHAFT_STEEL, key_safety=_KEY_SAFETY),
        catalogues=catalogues,
        ends=(inner, ShaftEnd(length=_COUPLING * (size or SEATS[0]), grows=True, is_bare=True)),
        mouth="low",
        torque=load.torque * ratio if load else 0.0,
        speed=load.speed / ratio if load else 0.0,
        life=load.life if load else 0.0,
        reversing=False,
        is_sealed=True,
    )
    return smallest_spindle(duty, size and float(size))


def _output_spindle(train: PlanetaryTrain, load: Load | None, given: float | None, catalogues: Catalogues) -> Spindle:
    """It is as strong in torsion as the sun's shaft, unless its size is given or its load asks for more."""
    seat = float(train.sun.bore or 0.0)
    inner = carrier_end(train, load.torque if load else 0.0, seat)
    if given:
        return _spindle(inner, train.ratio, load, given, catalogues)
    as_strong = next((size for size in SEATS if size >= seat * train.ratio ** (1 / 3)), SEATS[-1])
    spindle = _spindle(inner, train.ratio, load, as_strong, catalogues)
    if spindle.faults:
        spindle = _spindle(inner, train.ratio, load, None, catalogues)
    if spindle.diameter >= seat and not any(check.status == "fail" for check in spindle.faults):
        return spindle
    for size in (size for size in _LARGE_SEATS if size >= seat):
        with suppress(DesignError):
            larger = _spindle(inner, train.ratio, load, size, catalogues)
            if not larger.faults:
                return larger
    return spindle


def reducer_around(
    train: PlanetaryTrain, load: Load | None, carrier_bore: float | None, catalogues: Catalogues
) -> Gearbox | str:
    """The set in its case, or the reason why standard parts make none."""
    if reason := _why_not(train):
        return reason
    torque = load.torque if load else 0.0
    name = "sun's"
    try:
        sun = _spindle(sun_end(train, torque), 1.0, load, train.sun.bore, catalogues)
        name = "carrier's"
        output = _output_spindle(train, load, carrier_bore, catalogues)
    except DesignError as error:
        return f"the {name} shaft {error.reason.partition('. ')[0].rstrip('.')}"
    reaction = JointLoad(twist=torque * train.ratio)
    box = Gearbox(train=train, sun=sun, output=output, load=reaction, carrier_bore=carrier_bore)
    return next((f"the set is too small for the {name}" for name, room in box.rooms.items() if room < 0), box)
