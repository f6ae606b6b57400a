"""Helper processes give what this one would, and their failures cost only time."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from geargen import GeargenError
from geargen.jobs.helpers import cores, helpers


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setenv("GEARGEN_CORES", "2")


def leave_mark(path):
    print("noise that is no answer")
    path.touch()
    return os.getpid()


def crash_unless(pid, path):
    path.touch()
    return "done here" if os.getpid() == pid else os._exit(1)


def wait_for(path):
    while not path.exists():
        time.sleep(0.02)


def test_a_task_is_done_in_another_process(tmp_path):
    with helpers(1, int) as later:
        result = later(leave_mark, tmp_path / "mark")
        wait_for(tmp_path / "mark")
        assert result() != os.getpid()


def test_a_small_job_gets_no_helper():
    with helpers(0, int) as later:
        assert later(os.getpid)() == os.getpid()


def test_the_work_of_a_helper_that_died_is_done_here(tmp_path):
    with helpers(1, int) as later:
        first = later(crash_unless, os.getpid(), tmp_path / "mark")
        second = later(sum, [1, 2])
        wait_for(tmp_path / "mark")
        assert (first(), second()) == ("done here", 3)


def test_an_error_of_a_task_is_raised_where_its_result_is_fetched():
    with helpers(1, int) as later:
        result = later(int, "no number")
        with pytest.raises(ValueError, match="no number"):
            result()


def test_a_script_without_a_main_guard_runs_once(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import pathlib, time\n"
        "from geargen.jobs.helpers import helpers\n"
        "print('started', file=open('log', 'a'), flush=True)\n"
        "with helpers(1, int) as later:\n"
        "    later(pathlib.Path('mark').touch)\n"
        "    while not pathlib.Path('mark').exists():\n"
        "        time.sleep(0.02)\n"
    )
    subprocess.run([sys.executable, script], cwd=tmp_path, check=True, timeout=120)
    assert Path(tmp_path / "log").read_text() == "started\n"


def meet(own, other):
    own.touch()
    wait_for(other)
    return os.getpid()


def test_several_helpers_work_side_by_side(tmp_path, monkeypatch):
    monkeypatch.setenv("GEARGEN_CORES", "8")
    with helpers(2, int) as later:
        first = later(meet, tmp_path / "a", tmp_path / "b")
        second = later(meet, tmp_path / "b", tmp_path / "a")
        wait_for(tmp_path / "a")
        wait_for(tmp_path / "b")
        assert len({first(), second(), os.getpid()}) == 3


@pytest.mark.parametrize("given", ["0", "-1", "two", "1.5"])
def test_a_wrong_number_of_cores_is_refused(monkeypatch, given):
    monkeypatch.setenv("GEARGEN_CORES", given)
    with pytest.raises(GeargenError, match="GEARGEN_CORES"):
        cores()
