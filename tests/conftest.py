import gc
import os
from collections import Counter

import pytest
from hypothesis import HealthCheck, Phase, settings

from tests.helpers import IS_THOROUGH, Cli

# As the command line does: the kernel's many small objects would keep Python looking for garbage.
gc.set_threshold(200_000)

# The test workers keep the cores busy, so a helper process would only get in their way. Tests of helpers ask for them.
os.environ["GEARGEN_CORES"] = "1"
# Nothing is kept from one build to the next, nor written to the user's cache, unless a test asks for it.
os.environ["GEARGEN_CACHE"] = "off"

# GEARGEN_EXAMPLES=2000 turns the quick, seeded property tests into a long search.
settings.register_profile(
    "geargen",
    max_examples=int(os.environ.get("GEARGEN_EXAMPLES", "20" if IS_THOROUGH else "10")),
    derandomize=True,
    deadline=None,
    database=None,
    phases=[Phase.generate],  # shrinking would rebuild solids for minutes
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("geargen")


def pytest_collection_modifyitems(items):
    """A quick run leaves out the `thorough` tests, and every second case of the `halved` ones."""
    if IS_THOROUGH:
        return
    seen = Counter()

    def is_tried(item):
        test = item.path, item.originalname
        seen[test] += 1
        is_left_out = item.get_closest_marker("halved") and seen[test] % 2 == 0
        return not (is_left_out or item.get_closest_marker("thorough"))

    items[:] = filter(is_tried, list(items))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("GEARGEN_NO_SKIPS"):
        report.outcome = "failed"
    return report


@pytest.fixture(autouse=True)
def unhurried(monkeypatch):
    """No result of a test depends on the machine's speed."""
    monkeypatch.setattr("geargen.kinds.ways_out._MOST_SECONDS", float("inf"))


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """The command line, run in an empty folder."""
    monkeypatch.chdir(tmp_path)
    return Cli(capsys)
