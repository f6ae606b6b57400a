"""Seeded draws are built, and nothing that is measured on them may fail."""

import pytest

from tests.helpers import built
from tests.random_designs import random_design
from tests.random_designs.threads_and_belts import KINDS

SEEDS = {"screw": range(6), "nut": range(6), "pulley": range(3), "rack": [0], "belt-drive": [1]}


@pytest.mark.parametrize(("kind", "seed"), [(kind, seed) for kind, seeds in SEEDS.items() for seed in seeds])
def test_a_random_design_is_what_it_should_be(kind, seed):
    report, _ = built(random_design(kind, seed, KINDS))
    measured = [check for check in report.checks if check.stage == "measured"]
    assert len(measured) > 10
    assert [check for check in measured if check.status == "fail"] == []
