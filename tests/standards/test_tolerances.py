"""ISO 286 and ISO 2768, against values printed in the standards' tables."""

import pytest

from geargen.standards.thread_tolerances import crest_tolerance
from geargen.standards.tolerances import ToleranceClass, general_tolerance, standard_tolerance


@pytest.mark.parametrize(
    ("size", "fit", "lower", "upper"),
    [
        (25, "H7", 0, 21), (25, "g6", -20, -7), (25, "k6", 2, 15), (25, "p6", 22, 35), (30, "h6", -13, 0),
        (30.01, "h6", -16, 0), (40, "k5", 2, 13), (40, "m6", 9, 25), (20, "js6", -6.5, 6.5), (50, "f7", -50, -25),
        (12, "F8", 16, 43), (62, "K7", -21, 9), (100, "P7", -59, -24), (17, "j6", -3, 8), (25, "j6", -4, 9),
        (40, "j6", -5, 11), (52, "J7", -12, 18), (60, "r6", 41, 60), (300, "M6", -41, -9), (50, "s6", 43, 59),
        (3, "P9", -31, -6), (8, "P9", -51, -15), (3, "N9", -29, -4), (14, "N9", -43, 0), (14, "JS9", -21.5, 21.5),
        (25, "k8", 0, 33), (25, "H13", 0, 330), (25, "c11", -240, -110), (25, "U7", -61, -40), (2, "K7", -10, 0),
    ],
)  # fmt: skip
def test_limits(size, fit, lower, upper):
    assert ToleranceClass.named(fit).deviations(size) == pytest.approx((lower / 1000, upper / 1000))


@pytest.mark.parametrize("letter", "kmnprsu")
@pytest.mark.parametrize("size", [5, 28, 70, 190, 450])
def test_a_fit_on_a_basic_shaft_is_its_twin_on_a_basic_hole(letter, size):
    def clearances(hole, shaft):
        hole, shaft = (ToleranceClass.named(name).deviations(size) for name in (hole, shaft))
        return hole[0] - shaft[1], hole[1] - shaft[0]

    assert clearances(f"{letter.upper()}7", "h6") == pytest.approx(clearances("H7", f"{letter}6"))


def test_the_general_tolerance():
    assert [general_tolerance(size) for size in (3, 6, 6.1, 120, 121, 1500)] == [0.1, 0.1, 0.2, 0.3, 0.5, 1.2]


def test_the_formulas_for_the_crests_of_trapezoidal_threads_meet_the_table():
    """Off the table, a pitch gets the formula's value. Rounding to the series R40 may differ by one step."""
    pitches = 1.5, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16
    nuts = [190, 236, 315, 375, 450, 500, 560, 630, 670, 710, 800, 900, 1000]
    screws = [150, 180, 236, 300, 335, 375, 425, 450, 500, 530, 600, 670, 710]
    assert [1000 * crest_tolerance(pitch + 1e-6, nut=True) for pitch in pitches] == pytest.approx(nuts, rel=0.07)
    assert [round(1000 * crest_tolerance(pitch, nut=True)) for pitch in pitches] == nuts
    assert [1000 * crest_tolerance(pitch + 1e-6, nut=False) for pitch in pitches] == pytest.approx(screws, rel=0.07)


def test_a_grade_carries_on_past_the_table():
    """ISO 286 has 70 µm for IT7 over 500 to 630, and 140 for IT8 over 800 to 1000."""
    assert [standard_tolerance(561, 7), standard_tolerance(894, 8)] == pytest.approx([0.07, 0.14], abs=0.003)
