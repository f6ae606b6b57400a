"""Any input gives a solid that passes its measurements, or a refusal that names a key."""

from hypothesis import event, given
from hypothesis import strategies as st

from geargen import DesignError
from tests.helpers import built, design


def reals(low, high, *usual):
    return st.sampled_from(usual) | st.floats(low, high) | st.floats(low, high).map(lambda value: round(value, 2))


def scaled(keys):
    """Lengths are drawn in modules, so that most draws make a gear."""
    lengths = (
        "width",
        "thinning",
        "bore",
        "gap",
        "tooth_chamfer",
        "tip_relief",
        "profile_crowning",
        "lead_crowning",
        "backlash",
    )
    return {name: value * keys["module"] if name in lengths else value for name, value in keys.items()}


SIZE = {"module": reals(0.05, 50, 1, 2, 0.3), "width": reals(0.2, 20, 8)}
RACK = {
    "pressure_angle": reals(10, 33, 14.5, 25),
    "helix_angle": reals(0, 60, 15, 0.001),
    "hand": st.sampled_from(["left", "right"]),
    "addendum": reals(0.5, 1.3, 0.8),
    "dedendum": reals(0.9, 1.6, 1.4),
    "root_radius": reals(0, 0.45, 0, 0.25),
    "thinning": reals(0, 0.3, 0.03),
}
OWN = {"shift": reals(-0.9, 1.3, 0.5), "bore": reals(0, 12, 2)}
RARE = st.sampled_from([{}, {}, {}, {"internal": True}, {"keyway": True, "bore": 8}]) | st.one_of(
    st.fixed_dictionaries({"tip_radius": reals(0, 0.5, 0.2)}),
    st.fixed_dictionaries(
        {"herringbone": st.just(True), "helix_angle": reals(1, 45, 30)}, optional={"gap": reals(0, 3, 1)}
    ),
    st.fixed_dictionaries(
        {}, optional=dict.fromkeys(("tip_relief", "profile_crowning", "lead_crowning"), reals(0, 12, 5))
    ),
    st.fixed_dictionaries({"internal": st.just(True)}),
    st.fixed_dictionaries({"tooth_chamfer": reals(0, 1, 0.3)}),
)


def right_or_refused(kind, keys):
    try:
        item = design(kind, **keys)
    except DesignError as error:
        event("refused")
        assert error.key
        assert len(error.reason) > 10
        return
    report, _ = built(item, ["step", "stl"])
    sound = all(check.status != "fail" for check in report.checks if check.stage == "sizing")
    event("built" if sound else "built, with a failed sizing check")
    # A pair whose sizing already fails may well collide, but each of its gears must still be right.
    own = [c for c in report.checks if c.stage == "measured" and (sound or c.name.startswith(("pinion", "wheel")))]
    assert [check for check in own if check.status != "pass"] == []


@given(st.fixed_dictionaries(SIZE | {"teeth": st.integers(3, 60)}, optional=RACK | OWN), RARE)
def test_gears(keys, rare):
    keys = {name: value for name, value in keys.items() if name != "bore" or "internal" not in rare}
    right_or_refused("gear", scaled(keys | rare) | {"chord_tolerance": min(max(keys["module"] / 50, 0.001), 1)})


@given(
    st.fixed_dictionaries(SIZE, optional=RACK | {"backlash": reals(0, 0.3, 0.04)}),
    st.fixed_dictionaries({"teeth": st.integers(7, 30)}, optional={"shift": OWN["shift"]}),
    st.fixed_dictionaries({"teeth": st.integers(7, 60)}, optional={"shift": OWN["shift"], "internal": st.booleans()}),
)
def test_pairs(keys, pinion, wheel):
    chord = min(max(keys["module"] / 20, 0.001), 1)
    right_or_refused("pair", scaled(keys) | {"pinion": pinion, "wheel": wheel, "chord_tolerance": chord})


@given(
    st.sampled_from(["screw", "nut"]),
    reals(0.2, 44, 0.4, 2, 6),
    reals(2, 40, 5),
    st.integers(1, 6),
    reals(0.05, 12, 1, 2.5),
    reals(0, 1.2, 0, 0, 0.5),
    st.sampled_from(["left", "right"]),
)
def test_threads(kind, pitch, size, starts, turns, chamfer, hand):
    pitch = round(pitch, 2)
    thread = f"Tr{pitch * size:.1f}x{pitch * starts:.2f}(P{pitch})"
    keys = {"thread": thread, "length": pitch * turns, "chamfer": pitch * chamfer, "hand": hand}
    right_or_refused(kind, keys | {"chord_tolerance": pitch / 50})
