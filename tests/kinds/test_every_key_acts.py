"""Every key of every kind is varied. Each must change a result or a solid, or be named in a note that it does not.

A quick run tries a quarter of the keys.
"""

import copy
import re
from collections import defaultdict
from io import BytesIO
from itertools import islice
from math import pi, sqrt

import numpy as np
import pytest
from OCP.BRepTools import BRepTools

from geargen import DesignError, check, load
from geargen.cad.builders import solid_of_part
from geargen.kinds.catalog import TEMPLATES, design_class, from_table, template_names
from geargen.model.idle import GEAR_LIMITS
from geargen.reading.design_file import assign, read_design
from geargen.reading.reference import key_facts
from geargen.standards.materials import MaterialKeys
from tests.helpers import built, design, in_the_sample

NOTE = " no effect on the sizing or the solids"
# These act on the files and pages alone. `test_the_keys_of_the_files` has them.
OF_THE_FILES = {"name", "notes", "chord_tolerance", "kerf", "projection", "drawing"}
# Only labels: of a material and its treatment, and of a pattern of holes.
LABELS = ("material.name", "material.heat_treatment", "holes.1.name", "holes.2.name")

# A member's transverse_module is not varied: its mates leave it one value, which gives the same teeth.
# A mate leaves each of these one value, and the other is refused.
FORCED = {"gears.2.hand", "pinion.herringbone"}
# These belong to the whole part, and are refused in its second toothing.
REFUSED = {"compound.material", "compound.keyway"}
# The wrist is slow to size. It hands these keys on unread to its stages' own kinds, where they are varied.
HANDED_ON = re.compile(
    r"planetary\.(?!(sun\.|planet\.|ring\.)?(teeth|bore|keyway|outer_diameter|material\.yield_strength)$"
    r"|module|width|planets|least_sun_teeth|ratio_tolerance|carrier_|hub\.|ring\.bolts\.count)"
    r"|bevel\.rating\.(?!quality)|belt\.driven\.(?!teeth|bore$|material\.yield_strength)"
)

# Tables to put in where a design has none, so that their keys can be varied: the first that is accepted.
TABLES = {
    "keyway": [{}],
    "hub": [{"diameter": size, "length": 8} for size in (16, 22, 30, 40, 50, 70)],
    "web": [{"thickness": 4}, {"thickness": 4, "inner_diameter": 26, "outer_diameter": 34}],
    "bolts": [{"circle": size, "count": 3, "diameter": 1.5} for size in (16, 22, 36, 44, 70, 122)],
    "shaft": [{"diameter": size, "above": 20} for size in (16, 30, 50)],
    "load": [{"torque": 5, "speed": 500}],
    "lugs": [{"span": 300, "pin_diameter": 30, "height": 40, "thickness": 30}],
}
SIZES = (2, 10, 0.5, 30, 0.05, 100, 5, 20, 45, 300, 1000, 0.2, 14, 1.4, 60, 120, 30_000, 2e8, 12, 11)
TEXTS = {
    "belt": ["5GT", "3GT"],
    "chain": ["10B", "08B-2"],
    "thread": ["Tr110x8", "Tr60x6", "M12"],
    "bearing": ["6205", "6005", "HK2512"],
    "powder": ["A", "C"],
    "measurements": ["pm-errors-24t.csv", "pm-errors-32t.csv"],
    "traces": ["pm-errors-24t.csv"],
    "grade": ["FC-0208", "FN-0205"],
    "resin": ["PA6", "PC"],
    "on_shaft": ["other"],
    "designation": ["DIN 5480 30x2x14x9H/8f"],
    "spline": ["DIN 5480 N 14x1x12", "DIN 5480 W 25x1.25x18"],
}

# Beside the templates: designs in which other keys come into play, or fall idle.
SMALL = {"module": 2, "width": 8}
PAIR = SMALL | {"pinion": {"teeth": 20}, "wheel": {"teeth": 31}}
MORE = {
    "bare gear": {"kind": "gear", "teeth": 20, "tip_diameter": 43.5, "bore": 9, "bore_shape": "d"} | SMALL,
    "ring": {"kind": "gear", "teeth": 60, "internal": True} | SMALL,
    "pinion shaft": {"kind": "gear", "teeth": 12, "shaft": {"diameter": 27, "below": 20, "above": 20}} | SMALL,
    "unloaded pair": {"kind": "pair", "center_distance": 51.3} | PAIR,
    "pair with given factors": {
        "kind": "pair",
        "load": {"power": 1, "speed": 900},
        "rating": {"load_distribution_factor": 1.3, "reliability_factor": 1.1, "dynamic_factor": 1.2},
    }
    | PAIR,
    "pair by ISO": {"kind": "pair", "helix_angle": 12, "load": {"power": 1, "speed": 900}}
    | {"rating": {"method": "iso6336", "bearing_span": 90, "pinion_offset": 20}}
    | PAIR,
    "bevels by ISO": {
        "kind": "bevel-pair",
        "load": {"power": 1, "speed": 900},
        "rating": {"method": "iso10300", "overhung": False},
    }
    | PAIR,
    "planetary by ratio": {"kind": "planetary", "ratio": 4.6} | SMALL,
    "unloaded bevels": {"kind": "bevel-pair", "bore": 10, "keyway": True} | PAIR,
    "unloaded belt": {"kind": "belt-drive", "belt": "3GT", "belt_teeth": 80, "width": 6}
    | {"driver": {"teeth": 26}, "driven": {"teeth": 30}},
    "bored worm": {"kind": "worm-pair", "module": 2, "worm": {"diameter": 24, "bore": 9}, "wheel": {"teeth": 30}},
    "plain shaft": {
        "kind": "shaft",
        "steps": [{"diameter": 25, "length": 40}, {"diameter": 25, "length": 30, "bearing": "auto"}],
    },
    "solid platen": {
        "kind": "platen",
        "width": 500,
        "height": 500,
        "thickness": 90,
        "bar_spacing": 380,
        "bar_bore": 50,
    },
    "grown die": {
        "kind": "die",
        "gear": {"teeth": 16, "bore": 9} | SMALL,
        "correction": {"method": "growth", "radial_springback": 0.2},
    },
}
# The two dies' templates have the same keys, and a duty would be chosen again for each key.
LEFT_OUT = {"pm-die-32t", "moving-platen", "robot-wrist-5kg", "mold-adjust-duty", "toggle-clamp-duty", "pair-duty"}
DESIGNS = {name: read_design(TEMPLATES / f"{name}.toml") for name in template_names() if name not in LEFT_OUT} | MORE
# A planetary's case is slow to model, so only the keys that bear on it are varied with it.
DESIGNS["cased planetary"] = DESIGNS["planetary"]
DESIGNS["planetary"] = DESIGNS["planetary"] | {"housing": False}
ONLY = {"cased planetary": ("bore", "keyway", "housing", "carrier_", "load.")}
ONLY |= dict.fromkeys(("pair by ISO", "bevels by ISO"), ("rating.", "material.", "load."))
ONLY["pair-contact"] = "contact.", "tip_relief", "lead_crowning", "profile_crowning", "ratio"
# Each of these has its kind's other keys in common with that kind's own template.
ONLY["spiral-bevel"] = "spiral_angle", "hand", "cutter_", "depth_taper", "lead_", "profile_", "thickness_"
ONLY["sector-gear"] = "sector_", "teeth", "module", "width", "tooth_chamfer", "hub."
ONLY["compound-gear"] = "compound."
ONLY["belt-idler"] = "idler.", "belt", "center_distance", "tooth_strength", "base_rating"
# The other dies vary the gear's keys and the tools'.
ONLY["pm-die-hub"] = "correction.", "gear.hub.", "tooling.die_material.", "tooling.wire_"
# One list holds these idle wherever no gear is rated, so a few designs stand for all.
OF_ISO_MATERIALS = tuple(f"material.{name}" for name in GEAR_LIMITS)
WITH_ISO_MATERIALS = {"gear", "pair", "rack", "crossed-pair", "worm-pair", "shaft", "pair by ISO", "bevels by ISO"}


def made(table, changes):
    table = copy.deepcopy(table)
    for key, value in changes.items():
        assign(table, key, copy.deepcopy(value))
    return from_table(table, "part", TEMPLATES)


def first_accepted(table, key, values):
    for value in values:
        try:
            return value, made(table, {key: value})
        except DesignError as error:
            if " is a key of " in str(error):
                break
    return None, None


def other_values(fact, present):
    if fact.choices:
        return [choice for choice in fact.choices if choice != (present or fact.choices[0])]
    if fact.types == ("boolean",):
        return [not present]
    if fact.types == ("string",):
        return [text for text in TEXTS.get(fact.name, []) if text != present]
    if fact.is_list:
        return [[size * factor + 5 for size in present] for factor in (1.1, 0.9)] if present else [[30], [100]]
    if "integer" in fact.types:
        near = [present + change for change in (3, -3, present, 2, 1, -1)] if present is not None else []
        return [count for count in (*near, 3, 12, 30, 80) if count != present]
    near = [present * factor for factor in (1.3, 0.7, 0.01, 5, 1.01, 0.99)] if present else []
    return [size for size in (*near, *SIZES) if size != present]


def variations(table, spec, holder, prefix=""):
    """For each key under `holder`: the design's keys before the change, the dotted key, and other values for it."""
    for fact in key_facts(spec):
        key = prefix + fact.name
        attribute = next(name for name, field in spec.model_fields.items() if (field.alias or name) == fact.name)
        present = getattr(holder, attribute, None)
        if (
            key in OF_THE_FILES | FORCED | REFUSED
            or key.endswith((*LABELS, ".transverse_module"))
            or HANDED_ON.match(key)
        ):
            continue
        if not fact.table:
            # A member's key that is not given has the value at the top.
            taken = fact.default if isinstance(table.get(fact.name), dict) else table.get(fact.name, fact.default)
            taken = taken[0] if isinstance(taken, list) and not fact.is_list else taken
            taken = None if isinstance(taken, str) and "number" in fact.types else taken  # it has a unit
            yield table, key, other_values(fact, taken if present is None else present)
        elif fact.is_list:
            for number, item in enumerate((present or ())[:2], 1):
                yield from variations(table, fact.table, item, f"{key}.{number}.")
        else:
            inner = present
            filled = copy.deepcopy(table)
            if fact.table is MaterialKeys:
                inner = present or MaterialKeys(name="S45C")
                assign(filled, key, {"name": inner.name})
            elif "integer" in fact.types and present:
                assign(filled, key, present.given())
            elif present is None or fact.name == "keyway":
                sample, accepted = first_accepted(table, key, TABLES.get(fact.name, [{}]))
                if accepted is None:
                    continue
                assign(filled, key, copy.deepcopy(sample))
                inner = fact.table(**sample)
            elif fact.default and fact.name not in holder.model_fields_set:
                assign(filled, key, dict(fact.default))
            yield from variations(filled, fact.table, inner, f"{key}.")


def checks_of(report):
    # A key that is too high for its seats is pointed out even where only one of the seats is modelled.
    checks = [own for own in report.checks if not own.name.endswith("height of the key")]
    return [(own.name, own.status, own.value, own.min, own.max) for own in checks]


def keys_noted_in(report):
    subjects = [said.partition(NOTE)[0] for said in report.remarks if NOTE in said]
    return {word for subject in subjects for word in re.split("[, ]", subject)}


def solid_of(part):
    written = BytesIO()
    BRepTools.Write_s(solid_of_part(part), written)
    return part.material.density, written.getvalue()


def places_in(model):
    return [np.round(instance.pose(0.0), 9).tolist() for instance in model.instances]


class Trial:
    """A design before one of its keys is changed."""

    def __init__(self, table):
        self.table = table
        self.design = made(table, {})
        self.report = check(self.design)
        self.solids = {}

    def has_other_solids_than(self, changed):
        before = self.design.model()
        after = changed.model()
        parts = {part.name: part for part in before.parts}
        if places_in(before) != places_in(after) or set(parts) != {part.name for part in after.parts}:
            return True
        # Building is slow, and parts of the same data have the same solid.
        for part in (part for part in after.parts if part != parts[part.name]):
            if part.name not in self.solids:
                self.solids[part.name] = solid_of(parts[part.name])
            if solid_of(part) != self.solids[part.name]:
                return True
        return False

    def effect_of(self, key, values):
        """One of "acts", "noted", "wrongly noted" or "silent"; None if no other value is accepted."""
        if "rating." in key:
            # A key of another method is refused whatever its value.
            values = values if first_accepted(self.table, key, values)[1] else []
        accepted = (first_accepted(self.table, key, [value])[1] for value in values)
        effect = None
        # A value may happen to be the one that a default gives, or to leave a choice as it was.
        for changed in islice(filter(None, accepted), 4):
            report = check(changed)
            has_other_checks = checks_of(report) != checks_of(self.report)
            if key in keys_noted_in(report):
                return "wrongly noted" if has_other_checks else "noted"
            if has_other_checks or report.results != self.report.results:
                return "acts"
            if self.has_other_solids_than(changed):
                return "acts"
            effect = "silent"
        return effect


@pytest.mark.parametrize("name", DESIGNS)
def test_every_key_acts_or_says_that_it_does_not(name):
    table = DESIGNS[name]
    trials = {}
    effects = defaultdict(list)
    for filled, key, values in variations(table, design_class(table["kind"]), made(table, {})):
        if not key.startswith(ONLY.get(name, "")) or (
            key.endswith(OF_ISO_MATERIALS) and name not in WITH_ISO_MATERIALS
        ):
            continue
        if len(effects["acts"]) > 4 and not in_the_sample(name + key, 4):
            continue
        if repr(filled) not in trials:
            trials[repr(filled)] = Trial(filled)
        effects[trials[repr(filled)].effect_of(key, values)].append(key)
    assert len(effects["acts"]) > 4
    assert effects["silent"] == []
    assert effects["wrongly noted"] == []


def test_the_keys_of_the_files():
    gear = {"kind": "gear", "teeth": 12} | SMALL
    formats = ["stl", "dxf", "html"]
    plain = built(made(gear, {}), formats)[1]
    changes = {"name": "other", "notes": "Deburr.", "chord_tolerance": 0.05, "kerf": 0.2, "projection": "first"}
    changes["drawing"] = {"company": "Works"}
    assert set(changes) == OF_THE_FILES
    for key, file in (
        ("chord_tolerance", "part.stl"),
        ("kerf", "part.dxf"),
        ("projection", "drawings/part.dxf"),
        ("drawing", "drawings/part.dxf"),
    ):
        assert built(made(gear, {key: changes[key]}), formats)[1][file] != plain[file], key
    assert "other.stl" in built(made(gear, {"name": changes["name"]}), formats)[1]
    assert b"Deburr." in built(made(gear, {"notes": changes["notes"]}), formats)[1]["report.html"]


def test_a_kerf_with_nothing_to_cut_is_noted():
    assert "kerf" in keys_noted_in(check(load("screw", {"kerf": 0.2})))


@pytest.mark.parametrize("name", ["worm-pair", "belt-drive", "crossed-pair"])
def test_a_life_that_is_not_rated_is_noted(name):
    without_bearings = {"housing": False} if name == "belt-drive" else {}
    report = check(load(name, {"load": {"torque": 1, "speed": 500, "life": 500}} | without_bearings))
    assert "load.life" in keys_noted_in(report)


def test_a_coarse_class_raises_the_dynamic_factor():
    def dynamic_factor(**more):
        loaded = design("pair", **PAIR, load={"power": 1, "speed": 900}, **more)
        return check(loaded).results["rating"]["dynamic_factor"]

    # AGMA 2001 at Qv = 6: B = 0.25 (12 - 6)^(2/3), A = 50 + 56 (1 - B), Kv = ((A + √(200 v)) / A)^B.
    exponent = 0.25 * 6 ** (2 / 3)
    speed = pi * 0.040 * 900 / 60
    constant = 50 + 56 * (1 - exponent)
    assert dynamic_factor(accuracy=11) == pytest.approx((1 + sqrt(200 * speed) / constant) ** exponent, rel=1e-4)
    assert dynamic_factor(accuracy=11, rating={"quality": 8}) == dynamic_factor()
