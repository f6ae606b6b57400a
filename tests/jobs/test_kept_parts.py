"""A build keeps what is unchanged since the last one into its folder, and gives the files of a fresh build."""

import shutil
from dataclasses import dataclass
from functools import cached_property

import matplotlib
import numpy as np
import pytest

from geargen import build
from geargen.export.plots import svg
from geargen.jobs import kept
from geargen.jobs.fingerprints import Fingerprints
from geargen.model.sheet import Plot, Series
from tests.helpers import design, failures, snapshot, verified

PARTS = {"pinion", "wheel"}


def pair(bore=10, **more):
    return design("pair", module=2, width=10, pinion={"teeth": 12}, wheel={"teeth": 19, "bore": bore}, **more)


def build_into(folder, item, formats="step"):
    """The names of the parts that were kept."""
    stages = []
    report = build(item, folder, formats, progress=stages.append)
    assert [check.name for check in report.checks if check.stage == "measured" and check.status != "pass"] == []
    return {stage.removeprefix("keeping ") for stage in stages if stage.startswith("keeping ")}


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("GEARGEN_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def folder(tmp_path, cache):
    """With a first build in it."""
    assert build_into(tmp_path / "out", pair()) == set()
    return tmp_path / "out"


def test_only_the_changed_part_is_built_and_every_file_is_that_of_a_fresh_build(tmp_path, cache, monkeypatch):
    formats = "step,stl,html,pdf"
    build_into(tmp_path / "again", pair(), formats)
    assert build_into(tmp_path / "again", pair(bore=12), formats) == {"pinion"}
    monkeypatch.setenv("GEARGEN_CACHE", "off")
    assert build_into(tmp_path / "fresh", pair(bore=12), formats) == set()
    assert snapshot(tmp_path / "again") == snapshot(tmp_path / "fresh")
    assert failures(verified(pair(bore=12), tmp_path / "again")) == []


def test_a_kept_part_is_neither_built_nor_measured_nor_meshed(folder, monkeypatch):
    first = snapshot(folder)
    for name in ("jobs.solids.solid_of_part", "verify.parts.PartGauges.measure", "metrology.body.measured_mesh"):
        monkeypatch.setattr(f"geargen.{name}", None)
    for _ in range(2):
        assert build_into(folder, pair()) == PARTS
        assert snapshot(folder) == first


def test_kept_parts_that_stand_otherwise_are_measured_against_each_other_again(folder):
    stages = []
    report = build(pair(center_distance=31.2, fit_shifts=False), folder, "step", progress=stages.append)
    assert sum(stage.startswith("keeping") for stage in stages) == 2
    measured = {check.name.rpartition(": ")[2]: check.value for check in report.checks if check.stage == "measured"}
    assert measured["centre distance"] == pytest.approx(31.2)


def test_a_file_that_was_changed_by_one_byte_or_removed_is_built_again(folder):
    first = snapshot(folder)
    (folder / "parts/wheel.step").write_bytes(first["parts/wheel.step"].replace(b",10.)", b",11.)", 1))
    assert snapshot(folder) != first
    assert build_into(folder, pair()) == {"pinion"}
    (folder / "parts/pinion.step").unlink()
    assert build_into(folder, pair()) == {"wheel"}
    assert snapshot(folder) == first


def test_nothing_is_kept_from_other_versions_or_for_an_emptied_folder(folder, monkeypatch):
    monkeypatch.setattr(kept, "of_the_program", lambda: b"another version")
    assert build_into(folder, pair()) == set()
    shutil.rmtree(folder)
    assert build_into(folder, pair()) == set()


def test_a_program_that_was_upgraded_while_it_ran_saves_nothing(tmp_path, cache, monkeypatch):
    monkeypatch.setattr("geargen._IMPORTED_AT", 0.0)
    build_into(tmp_path / "out", pair())
    assert not cache.exists()


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data[: len(data) // 2],
        lambda data: b"no database",
        lambda data: data.replace(b"Open CASCADE", b"Open cascade"),
    ],
    ids=["cut short", "another file", "changed inside"],
)
def test_a_damaged_store_costs_only_time(folder, cache, damage):
    first = snapshot(folder)
    (store,) = cache.iterdir()
    store.write_bytes(damage(store.read_bytes()))
    assert build_into(folder, pair()) == set()
    assert snapshot(folder) == first
    assert build_into(folder, pair()) == PARTS


def test_a_cache_that_cannot_be_written_is_no_error(tmp_path, cache):
    cache.write_text("a file in the way")
    assert build_into(tmp_path / "out", pair()) == set()


def test_the_oldest_stores_make_room(folder, cache, tmp_path, monkeypatch):
    (old,) = cache.iterdir()
    (cache / "notes.txt").write_text("not geargen's")
    monkeypatch.setattr(kept, "_MOST_BYTES", 1.5 * old.stat().st_size)
    build_into(tmp_path / "other", pair())
    assert not old.exists()
    assert len(list(cache.iterdir())) == 2


@dataclass(frozen=True)
class Disc:
    sizes: object

    @cached_property
    def weigh(self):
        return lambda: 1


def test_fingerprints_tell_the_least_difference_and_ignore_what_is_cached():
    used = Disc((1.0, "a"))
    assert used.weigh() == 1
    assert Fingerprints().of([used, used]) == Fingerprints().of([Disc((1.0, "a")), Disc((1.0, "a"))])
    different = [
        1.0,
        np.nextafter(1.0, 2).item(),
        1,
        "1",
        (1.0,),
        Disc(1.0),
        np.ones(2),
        np.ones((1, 2)),
        np.ones(2, int),
        None,
    ]
    assert len({Fingerprints().of(Disc(each)) for each in different}) == len(different)


def test_a_chart_does_not_depend_on_the_users_settings():
    chart = Plot("a line", "x", "y", [Series("line", [0, 1], [0, 1])].copy)
    with matplotlib.rc_context({"axes.facecolor": "yellow"}):
        with_settings = svg(chart)
    assert with_settings == svg(chart)
