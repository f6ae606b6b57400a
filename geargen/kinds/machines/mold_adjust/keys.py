"""The keys of a mold-height drive."""

from geargen.parts.fit_keys import ShaftSize
from geargen.parts.gears.keys import MOST_TEETH
from geargen.parts.gears.rating_keys import Rating
from geargen.parts.platens.keys import PlatenKeys
from geargen.reading.spec import (
    REQUIRED,
    Angle,
    Count,
    Flag,
    Force,
    Hand,
    Hours,
    Length,
    Mass,
    Minutes,
    Number,
    Power,
    Spec,
    Speed,
    Stress,
    Text,
    Torque,
    key,
    need,
)
from geargen.standards.catalogues import Catalogues, catalogues_key
from geargen.standards.materials import Material, made_of


def _teeth(description: str) -> int:
    teeth: int = key(REQUIRED, description, ge=8, le=MOST_TEETH)
    return teeth


class Teeth(Spec):
    """The tooth counts, from the nuts back to the motor."""

    a: Count = _teeth(
        "The number of teeth on each of the four nut gears A. Its roots must leave a rim around the bar's thread."
    )
    b: Count = _teeth(
        "The number of teeth on the ring B, which turns the nuts. The teeth of A and B together are about 1.414 "
        "times the bars' spacing over the module."
    )
    c: Count = _teeth(
        "The number of teeth on gear C, which the motor's pinion drives. The first stage's ratio is C over E, and "
        "is usually 2 or more."
    )
    d: Count = _teeth(
        "The number of teeth on gear D, which sits on C's shaft and drives the ring. Fewer teeth slow the nuts, and "
        "raise their torque."
    )
    e: Count = _teeth(
        "The number of teeth on the motor's pinion E. Its roots must leave a rim around the motor's shaft."
    )


class Gears(Spec):
    """The train of five gears."""

    teeth: Teeth = key(REQUIRED, "The numbers of teeth of gears A to E.")
    module: Length = key(
        REQUIRED,
        "Module of the nut gears A, the ring B and the pinion D that drives it. The module times half the teeth of "
        "A and B together must be about 0.707 times the bars' spacing.",
        ge=0.5,
        le=50,
    )
    motor_module: Length | None = key(
        None, "Module of gear C and the motor's pinion E. Left out, it is `module`.", ge=0.5, le=50
    )
    width: Length = key(REQUIRED, "Face width of gears A, B and D. 8 to 14 modules is usual.", ge=10)
    motor_width: Length | None = key(None, "Face width of gears C and E. Left out, it is `width`.", ge=10)
    pressure_angle: Angle = key(20.0, "Pressure angle of all five gears. 20° is usual.", ge=14.5, le=25)
    nut_shift: Number = key(
        0.0,
        "Profile shift of the nut gears A, in modules. A positive one takes up backlash between A and B.",
        ge=-1,
        le=1.5,
    )
    ring_shift: Number = key(
        0.0, "Profile shift of the ring B, in modules. A positive one takes up backlash between A and B.", ge=-2, le=2
    )
    backlash: Length = key(
        0.2,
        "The normal backlash of the meshes D-B and E-C, whose centre distances are opened for it. About 0.05 "
        "modules is usual.",
        ge=0,
        le=2,
    )
    least_rim: Length = key(
        20.0, "The least metal allowed between any gear's bore and its tooth roots. 3 to 4 modules is usual.", gt=0
    )
    ring_rim: Length | None = key(
        None, "The metal between the ring B's bore and its tooth roots. Left out, it is twice `least_rim`.", ge=2
    )
    efficiency: Number = key(
        0.97,
        "The share of the power that each of the three meshes passes on. 0.95 to 0.98 is usual for greased spur gears.",
        ge=0.3,
        le=1,
    )
    pinion_hub: Flag | None = key(
        None,
        "Gives E a hub that reaches down to the shoulder of the motor's shaft, for a longer key. Use it if E's key "
        "is too short.",
    )
    material: Material = made_of(
        "FCD-500", "The material of gears A to D. Ductile iron is usual, and SCM440 carries more."
    )
    pinion_material: Material = made_of(
        "S45C", "The material of the motor's pinion E. It turns most often, so make it at least as hard as the others."
    )


class TieBars(Spec):
    """The four bars that carry the clamp force."""

    thread: Text = key(
        REQUIRED,
        'The bars\' trapezoidal thread, such as "Tr110x6". The shank has the same diameter. A finer pitch needs less '
        "torque, and more time for the stroke.",
    )
    spacing: Length = key(
        REQUIRED,
        "The distance between the bars' centres, which is the same both ways. It is the clear space that the mold "
        "needs, plus one bar's diameter.",
        gt=0,
    )
    hand: Hand | None = key(None, "The hand of the bars' thread. Left out, it is right.")
    allowance: Length | None = key(
        None, "How much is taken off the bars' pitch diameter for play. Left out, it is ISO 2903's position e.", ge=0
    )
    length: Length | None = key(
        None, "The length of each bar that is modelled. Left out, they reach one spacing beyond the platen.", gt=0
    )
    safety: Number = key(
        3.0,
        "The least safety against yield at the root of the bars' thread. The bars are checked in fatigue too, which "
        "mostly decides.",
        gt=0,
    )
    material: Material = made_of("NH48MV", "The material of the four tie bars. A tempered alloy steel is usual.")


class Nuts(Spec):
    """Gear A as a nut."""

    length: Length = key(REQUIRED, "Length of the thread in each gear A. 1.2 bar diameters is usual.", ge=10)
    relieved: Flag = key(
        True,
        "Gives each nut a protruding bearing ring with a groove inside it, which unloads the first turns. Keep it "
        "on, since bars crack at the first turn in the nut.",
    )
    relief_depth: Length | None = key(
        None, "Depth of the relief groove in each nut. Left out, it is 0.3 of the nut's length.", ge=2
    )
    lip: Length | None = key(
        None, "The wall between the thread's roots and the relief groove. Left out, it is 1.25 pitches.", ge=0.5
    )
    safety: Number = key(
        2.0, "The least safety against yield in the nut's thread and its bearing face. 2 is usual.", gt=0
    )


class Friction(Spec):
    """The coefficients that the torque is worked out with."""

    thread: Number = key(
        0.2, "The coefficient of friction between nut and bar. 0.15 to 0.2 allows for poor greasing.", ge=0, le=1
    )
    slide: Number = key(
        0.2,
        "The coefficient of friction between the moving mass and the machine's bed. About 0.2 suits greased slides, "
        "and rollers have far less.",
        ge=0.001,
        le=1,
    )
    thrust: Number = key(
        0.15,
        "The coefficient of friction between a nut and its thrust washer. 0.1 to 0.15 suits greased bronze.",
        ge=0,
        le=1,
    )


class MotorRow(Spec):
    """One gearhead of a catalogue."""

    ratio: Number = key(REQUIRED, "The reduction ratio of this gearhead. For a gearhead of 1/25, give 25.", gt=0)
    torque: Torque = key(
        REQUIRED,
        "The torque that this gearhead allows at its output. Take it from the maker's table, for your mains frequency.",
        gt=0,
    )
    speed: Speed = key(
        REQUIRED,
        "The greatest speed of this gearhead's output. Take it from the maker's table, for your mains frequency.",
        gt=0,
    )


class Motor(Spec):
    """The geared motor."""

    speed: Speed = key(
        REQUIRED,
        "The speed at which the geared motor's output shaft runs. A faster motor needs a higher ratio in the gears.",
        gt=0,
    )
    name: Text | None = key(
        None,
        "A motor of the table of geared motors, which gives its ratings and sizes. Left out, sizes are in proportion to `shaft`.",
    )
    power: Power = key(
        0.75, "The motor's rated power. It sizes the keys, and must be enough for the torque and the speed.", gt=0
    )
    shaft: ShaftSize = key(
        28.0,
        "Diameter of the geared motor's output shaft. Pinion E gets this bore, so a thick shaft needs more teeth on E.",
        gt=6,
        le=130,
    )
    ratio: Number | None = key(
        None,
        "The gearhead's ratio, which picks a row of the catalogue. Left out, it is the strongest that reaches `speed`.",
        gt=0,
    )
    torque: Torque | None = key(
        None, "The output torque to calculate with. Left out, it is what the gearhead allows.", gt=0
    )
    catalogue: tuple[MotorRow, ...] = key(
        (),
        "The gearheads to choose from. Left out, they are a 0.75 kW range at 60 Hz, from 1/5 to 1/25.",
        max_length=100,
    )


class Bounds(Spec):
    """What `geargen optimize` may change."""

    least_teeth: Count = key(
        17, "The fewest teeth that the search gives A, C, D or E. Below 17, standard teeth are undercut.", ge=8
    )
    most_teeth: Count = key(
        80, "The most teeth that the search gives A, C, D or E. Lower it to keep the gears small.", ge=8, le=300
    )
    module_range: Number = key(
        2.0,
        "The factor by which the search may grow or shrink each module. 2 allows half to twice the present module.",
        ge=1,
        le=5,
    )
    seed: Count = key(
        0,
        "The seed of the search's random numbers. The same seed gives the same result. Try another if a result "
        "looks poor.",
        ge=0,
    )

    def _verify(self) -> None:
        need(
            self.least_teeth <= self.most_teeth,
            "least_teeth",
            self.least_teeth,
            f"is more than most_teeth. Use at most {self.most_teeth}.",
        )


class DriveKeys(Spec):
    """The duty, and the tables of the drive's groups."""

    clamp_force: Force = key(
        REQUIRED, 'The clamp force, on the four bars together. It may be written in tonnes, as "285 tf".', gt=0
    )
    stroke: Length = key(REQUIRED, "How far the rear platen travels, from the thinnest mold to the thickest.", ge=1)
    stroke_time: Minutes = key(
        REQUIRED,
        "The longest time that the whole stroke may take. A few minutes is usual. A shorter time needs a larger motor.",
        gt=0,
    )
    moving_mass: Mass = key(
        REQUIRED,
        "The mass of all that the nuts move, with the rear platen and its gears. Count the toggle and the moving "
        "platen too.",
        gt=0,
    )
    incline: Angle = key(
        0.0,
        "The bars' angle from level. At 90° the nuts lift the whole weight. Leave it at 0 for a horizontal machine.",
        ge=0,
        le=90,
    )
    torque_safety: Number = key(
        1.5,
        "The least ratio of the torque that reaches the nuts to what they need. 1.5 allows for friction that is "
        "higher than assumed.",
        gt=0,
    )
    life: Hours = key(
        2000.0,
        "The running time of the drive over the machine's life, for which the gears are rated. The drive runs only "
        "at mold changes, so this is short.",
        gt=0,
    )
    key_strength: Stress = key(343.0, "Yield strength of the steel of the parallel keys. S45C has 343.", gt=0)
    key_safety: Number = key(
        4.0,
        "The least safety of the parallel keys, in shear and in crushing. About 2.5 suits a known, steady torque, "
        "and 4 shocks or reversals.",
        gt=0,
    )
    shaft_diameter: ShaftSize | None = key(
        None,
        "Diameter of the shaft under C and D. Left out, it is the least multiple of 5 whose keys fit the gears.",
        ge=15,
        le=130,
    )
    gears: Gears = key(REQUIRED, "The train of gears from the motor to the four nuts.")
    tie_bars: TieBars = key(REQUIRED, "The four tie bars that carry the clamp force.")
    nuts: Nuts = key(REQUIRED, "The thread and the relief of the four gears A, which are the nuts.")
    motor: Motor = key(REQUIRED, "The geared motor that drives the train.")
    platen: PlatenKeys = key(REQUIRED, "The rear platen, which carries the whole drive.")
    optimize: Bounds = key(
        {}, "The bounds for `geargen optimize`, which looks for the lightest gears.", validate_default=True
    )
    friction: Friction = key(
        {}, "The coefficients of friction that the torque is worked out with.", validate_default=True
    )
    rating: Rating = key(
        {"quality": 6, "enclosure": "open"},
        "The method and the factors of the rating, for all three meshes.",
        validate_default=True,
    )
    catalogues: Catalogues = catalogues_key()
