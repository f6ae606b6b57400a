"""The keys of a toggle clamp."""

from math import radians
from typing import Annotated

from geargen.geometry.linkage import Linkage
from geargen.parts.fit_keys import ShaftSize
from geargen.parts.hinge_pins import THICKEST_PIN, THINNEST_PIN, HingePin
from geargen.reading.spec import (
    REQUIRED,
    Angle,
    Count,
    Flag,
    Force,
    Length,
    Number,
    Spec,
    Stress,
    Text,
    choice,
    key,
    need,
)
from geargen.standards.catalogues import Catalogues, catalogues_key
from geargen.standards.materials import Material, made_of

# The share by which the links' stroke may differ from `platen_stroke`.
STROKE_TOLERANCE = 0.01
_GOALS = choice("weighted", "stroke_ratio", "amplification", "speed_error", speed="speed_error")


class Links(Spec):
    """The dimensions of the linkage."""

    rear_link: Length = key(
        REQUIRED,
        "Length L1 of the rear link, from the fixed pivot to the knee. It sets the stroke, and is about 0.6 of it "
        "in the template.",
        ge=10,
    )
    front_link: Length = key(
        REQUIRED,
        "Length L2 of the front link, from the knee to the moving platen. L1 is usually 0.7 to 0.9 of it.",
        ge=10,
    )
    crosshead_link: Length = key(
        REQUIRED, "Length L4 of the crosshead link, from the arm to the crosshead. The template's is 0.35 of L1.", ge=5
    )
    arm: Length = key(
        REQUIRED,
        "Length L5 of the rear link's arm, from the fixed pivot to the crosshead link. A longer arm amplifies more, "
        "and lengthens the crosshead's stroke. The template's is 0.95 of L1.",
        ge=10,
    )
    arm_angle: Angle = key(
        REQUIRED, "The angle γ between the rear link and its arm. The template has 23°.", ge=5, le=60
    )
    slant: Angle = key(
        REQUIRED, "The angle θ of the locked links against the machine's axis. 3° to 6° is usual.", ge=0, le=15
    )
    opening_angle: Angle = key(
        REQUIRED,
        "The angle α by which the rear link swings from locked to fully open. 90° to 120° is usual, and more gives "
        "a longer stroke.",
        ge=10,
        le=160,
    )
    crosshead_offset: Length = key(
        REQUIRED,
        "The distance Ed from the fixed pivot to the line that the crosshead's pin runs on. Choose it so that the "
        "locked crosshead link stands at 70° to 85° to the axis.",
        gt=0,
    )

    @property
    def linkage(self) -> Linkage:
        """The same, with angles in radians."""
        angles = "arm_angle", "slant", "opening_angle"
        return Linkage(
            **{name: radians(value) if name in angles else value for name, value in self.model_dump().items()}
        )


class Joints(Spec):
    """The pins, and the plates on them."""

    pin_diameter: ShaftSize = key(
        REQUIRED,
        "Diameter of the three main pins on each side. A thicker pin lowers the pressure in its bushes, and adds "
        "friction.",
        ge=4,
    )
    small_pin_diameter: ShaftSize | None = key(
        None, "Diameter of the crosshead link's pins. Left out, it is 0.6 of the main pins'.", ge=2
    )
    eye_radius: Length | None = key(
        None, "Outer radius of the links around the main pins. Left out, it is 0.95 pin diameters.", gt=0
    )
    leaves: Count = key(
        3,
        "The number of plates in each front link. The rear link has one more. More plates lower the bushes' "
        "pressure, and need more room between the bars.",
        ge=1,
        le=6,
    )
    thickness: Length = key(REQUIRED, "Thickness of each plate of the links. About 0.8 pin diameters is usual.", ge=2)
    friction: Number = key(
        0.08,
        "The coefficient of friction in the pins' bushes, which raises the crosshead's force. Greased bronze has "
        "0.05 to 0.1.",
        ge=0,
        le=0.5,
    )
    most_pressure: Stress = key(
        120.0,
        "The greatest mean pressure allowed in the bushes. Above 140 they are of high-tensile brass. A lower limit "
        "gives thicker pins, and less wear.",
        gt=0,
    )
    safety: Number = key(
        2.0,
        "The least safety against yield and buckling in pins, links, crosshead, bars and nuts. Pins and links are "
        "not checked in fatigue, so do not go below the default.",
        gt=0,
    )
    link_material: Material = made_of(
        "FCD-500", "The material of the links, the crosshead and the platens. FCD-700 serves where FCD-500 is too weak."
    )
    pin_material: Material = made_of(
        "SCM440", "The material of the hinges' pins. A tempered alloy steel, such as SCM440, is usual."
    )

    def _verify(self) -> None:
        for name, size in (("pin_diameter", self.pin_diameter), ("small_pin_diameter", self.small_pin)):
            reason = f"cannot take a grease nipple and circlips. Use {THINNEST_PIN:g} to {THICKEST_PIN:g}."
            need(THINNEST_PIN <= size <= THICKEST_PIN, name, size, reason)
        least = round(HingePin(self.pin_diameter).bush_outside / 2 + 1, 9)
        need(self.eye >= least, "eye_radius", self.eye, f"leaves no metal around the bush. Use at least {least:g}.")

    @property
    def eye(self) -> float:
        """The radius of a link around a main pin."""
        return self.eye_radius or 0.95 * self.pin_diameter

    @property
    def small_pin(self) -> float:
        """The diameter of the crosshead link's pins."""
        return self.small_pin_diameter or 0.6 * self.pin_diameter


class Frame(Spec):
    """The platens and the tie bars."""

    thread: Text = key(
        REQUIRED,
        'The tie bars\' trapezoidal thread, such as "Tr60x4". The shank has the same diameter. Left out of a duty, '
        "it is the thinnest that lasts in fatigue.",
    )
    bar_spacing: Length = key(
        REQUIRED,
        "The distance between the bars' centres, which is the same both ways. It is the clear space that the mold "
        "needs, plus one bar's diameter.",
        gt=0,
    )
    platen_thickness: Length = key(
        REQUIRED,
        "Thickness of the moving platen, and of the other two unless they are given their own. About 0.35 bar "
        "spacings is a good start.",
        ge=20,
    )
    rear_platen_thickness: Length | None = key(
        None, "Thickness of the rear platen, where it differs from `platen_thickness`.", ge=20
    )
    front_platen_thickness: Length | None = key(
        None, "Thickness of the front platen, where it differs from `platen_thickness`.", ge=20
    )
    mold_height: Length = key(
        REQUIRED,
        "The gap for the mold between the platens when the toggle is locked. Give the closed mold's height.",
        ge=1,
    )
    other_compliance: Number = key(
        0.25,
        "How much platens, pins and mold give under load, as a share of what bars and links give. A larger share "
        "needs more `preload` for the same force.",
        ge=0,
        le=10,
    )
    bar_material: Material = made_of("SCM440", "The material of the four tie bars. A tempered alloy steel is usual.")


class Goals(Spec):
    """What `geargen optimize` aims for, and within which bounds."""

    objective: Annotated[str, _GOALS[0], _GOALS[1]] = key(
        "weighted", "What the search aims for: one objective, or all three by `weights`."
    )
    weights: tuple[Number, ...] = key(
        (1.0, 1.0, 1.0),
        "The weights of the stroke ratio, the amplification and the speed error, in that order. Raise the one that "
        "matters most to you.",
        min_length=3,
        max_length=3,
    )
    no_worse: Flag = key(
        True,
        "A weighted result must beat the present design on all three objectives, if one can. Turn it off to let one "
        "objective gain at another's cost.",
    )
    change: Number = key(
        0.2,
        "The share by which the four lengths and `arm_angle` may move. Beyond it the castings are new ones.",
        ge=0,
        le=0.6,
    )
    slant: tuple[Angle, ...] = key(
        (3.0, 6.0),
        "The least and greatest slant of the locked links. Slant lengthens the stroke, but side-loads the pivots.",
        min_length=2,
        max_length=2,
    )
    opening_angle: tuple[Angle, ...] = key(
        (90.0, 120.0),
        "The least and greatest opening angle. A greater one needs a deeper rear platen.",
        min_length=2,
        max_length=2,
    )
    locked_angle: tuple[Angle, ...] = key(
        (70.0, 85.0),
        "The least and greatest angle φ of the locked crosshead link, which sets the offset. A steeper one amplifies more.",
        min_length=2,
        max_length=2,
    )
    link_ratio: tuple[Number, ...] = key(
        (0.70, 0.91),
        "The least and greatest L1 / L2. Near 1 the front link side-loads the platen. The default is the usual range.",
        min_length=2,
        max_length=2,
    )
    most_crosshead_link_angle: Angle = key(
        85.0,
        "The greatest angle φ of the crosshead link at any time. Nearer 90°, friction locks the crosshead.",
        gt=0,
        lt=90,
    )
    most_length: Length = key(
        432.0,
        "The greatest L1 + L2, which sets the machine's length. The default is the template's, so give your own "
        "machine's.",
        gt=0,
    )
    most_knee_fold: Angle = key(
        155.0, "The greatest α + θ + β, which keeps a transmission angle at the open knee.", gt=0, lt=180
    )
    most_drive_fold: Angle = key(
        163.0, "The greatest α + γ + θ + φ, which keeps the open linkage from locking itself.", gt=0, lt=180
    )
    least_platen_stroke: Length | None = key(
        None,
        "The least stroke that gets the part out. Left out, it is `platen_stroke`, or else the present stroke.",
        gt=0,
    )
    least_amplification: Number | None = key(
        None,
        "The least amplification at `rating_angle`, so that the drive still locks the toggle. Left out, it is the present one.",
        gt=0,
    )
    seed: Count = key(
        0,
        "The seed of the search's starting points. The same seed gives the same result. Try another if a result "
        "looks poor.",
        ge=0,
    )

    def _verify(self) -> None:
        for name, low, high in (
            ("slant", 0, 15),
            ("opening_angle", 10, 160),
            ("locked_angle", 0, 89),
            ("link_ratio", 0.1, 2),
        ):
            first, second = getattr(self, name)
            need(
                low <= first <= second <= high,
                name,
                None,
                f"must be a least and a greatest value, from {low} to {high}.",
            )
        need(min(self.weights) >= 0 < max(self.weights), "weights", None, "must not be negative, nor all zero.")


class ToggleKeys(Spec):
    """The duty, and the tables of the clamp's groups."""

    clamp_force: Force | None = key(
        None, "The force on the mold when the toggle is locked. Give it, or `preload`.", gt=0
    )
    preload: Length | None = key(
        None, "By how much the mold is thicker than the locked gap. Give it in place of `clamp_force`.", gt=0
    )
    platen_stroke: Length | None = key(
        None,
        "The moving platen's stroke. Links are chosen for it, and links that are given must agree with it to 1 %.",
        ge=10,
    )
    rating_angle: Angle = key(
        2.0,
        "The rear link's angle α from locked, at which the amplification is quoted. Keep it the same for the "
        "designs that you compare.",
        ge=0.1,
        le=10,
    )
    most_crosshead_force: Force | None = key(
        None,
        "The greatest force that the cylinder or screw gives. Left out, the crosshead's force is not checked.",
        gt=0,
    )
    links: Links = key(REQUIRED, "The linkage's seven dimensions, and the crosshead's offset.")
    joints: Joints = key(REQUIRED, "The pins of the hinges, and the plates on them.")
    frame: Frame = key(REQUIRED, "The three platens and the four tie bars.")
    optimize: Goals = key({}, "The objectives and the constraints for `geargen optimize`.", validate_default=True)
    catalogues: Catalogues = catalogues_key()
