import gc
import os

import pytest
from hypothesis import HealthCheck, Phase, settings

from tests.helpers import Cli

# As the command line does: the kernel's many small objects would keep Python looking for garbage.
gc.set_threshold(200_000)

# The test workers keep the cores busy, so a helper process would only get in their way. Tests of helpers ask for them.
os.environ["GEARGEN_CORES"] = "1"
# Nothing is kept from one build to the next, nor written to the user's cache, unless a test asks for it.
os.environ["GEARGEN_CACHE"] = "off"

# GEARGEN_EXAMPLES=2000 turns the quick, seeded property tests into a long search.
settings.register_profile(
    "geargen",
    max_examples=int(os.environ.get("GEARGEN_EXAMPLES", "20")),
    derandomize=True,
    deadline=None,
    database=None,
    phases=[Phase.generate],  # shrinking would rebuild solids for minutes
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("geargen")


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
