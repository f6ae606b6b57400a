"""Parts are plain data, and every type of feature and of joint has all that it needs."""

import pickle
import pkgutil
import re
from collections import Counter
from importlib import import_module

import pytest

from geargen import Gear, load
from geargen.cad.builders import BUILDERS
from geargen.export.drawing.callouts.by_type import CALLOUTS
from geargen.kinds.catalog import template_names
from geargen.model.features.base import Feature
from geargen.model.features.teeth import InvoluteTeeth
from geargen.model.joints import BevelMesh, GearMesh, Joint
from geargen.verify.joints.by_type import JOINT_GAUGES
from geargen.verify.parts import GAUGES
from tests.helpers import ROOT

ALSO_USED = InvoluteTeeth, GearMesh, BevelMesh


def concrete(base):
    """The subclasses that have none of their own, and those that are used as they are beside theirs."""
    for module in pkgutil.iter_modules([str(ROOT / "geargen" / "model" / "features")]):
        import_module(f"geargen.model.features.{module.name}")
    own = [each for each in base.__subclasses__() if each.__module__.startswith("geargen.")]
    return {leaf for each in own for leaf in concrete(each)} | ({base} if not own or base in ALSO_USED else set())


def test_each_type_of_feature_has_a_builder_a_gauge_and_a_callout():
    assert concrete(Feature) == set(BUILDERS) == set(GAUGES) == set(CALLOUTS)


def test_each_type_of_joint_has_a_gauge():
    assert concrete(Joint) == set(JOINT_GAUGES)


@pytest.mark.parametrize("name", template_names())
@pytest.mark.halved
def test_parts_can_be_compared_hashed_and_sent_to_another_process(name):
    model = load(name).model()
    for part, again in zip(model.parts, load(name).model().parts, strict=True):
        assert part.sized_volume.volume > 0  # whatever that caches must stay behind
        copy = pickle.loads(pickle.dumps(part))
        assert (copy, hash(copy)) == (again, hash(again))
    joined = {site.instance for joint in model.joints for site in (joint.first, joint.second)}
    assert joined == ({each.name for each in model.instances} if model.has_several_instances else set())


def test_parts_that_differ_in_a_micron_are_different():
    first, second = (Gear(module=2, teeth=24, width=9, tip_relief=relief).part("gear") for relief in (10, 11))
    assert first != second


def test_kinds_and_parts_hold_no_builder_gauge_or_drawing_code():
    for path in [*(ROOT / "geargen" / "kinds").rglob("*.py"), *(ROOT / "geargen" / "parts").rglob("*.py")]:
        imported = set(
            re.findall(r"from geargen\.(cad|metrology|verify|export|fea)\b", path.read_text(encoding="utf-8"))
        )
        assert imported == ({"cad"} if path.name == "base.py" else set()), path


def test_no_package_holds_a_third_of_the_source():
    lines = Counter()
    for path in (ROOT / "geargen").rglob("*.py"):
        lines[path.relative_to(ROOT / "geargen").parts[0]] += path.read_bytes().count(b"\n")
    assert max(lines.values()) < 0.3 * lines.total()
