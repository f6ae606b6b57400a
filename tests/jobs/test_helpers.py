"""The helper process gives what this one would, and its failures cost only time."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from geargen.jobs import second_core as module
from geargen.jobs.helpers import second_core


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr(module, "cores", lambda: 2)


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
    with second_core(True) as later:
        result = later(leave_mark, tmp_path / "mark")
        wait_for(tmp_path / "mark")
        assert result() != os.getpid()


def test_a_small_job_gets_no_helper():
    with second_core(False) as later:
        assert later(os.getpid)() == os.getpid()


def test_the_work_of_a_helper_that_died_is_done_here(tmp_path):
    with second_core(True) as later:
        first = later(crash_unless, os.getpid(), tmp_path / "mark")
        second = later(sum, [1, 2])
        wait_for(tmp_path / "mark")
        assert (first(), second()) == ("done here", 3)


def test_an_error_of_a_task_is_raised_where_its_result_is_fetched():
    with second_core(True) as later:
        result = later(int, "no number")
        with pytest.raises(ValueError, match="no number"):
            result()


def test_a_script_without_a_main_guard_runs_once(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import pathlib, time\n"
        "from geargen.jobs import second_core as module\n"
        "module.cores = lambda: 2\n"
        "print('started', file=open('log', 'a'), flush=True)\n"
        "with module.second_core(True) as later:\n"
        "    later(pathlib.Path('mark').touch)\n"
        "    while not pathlib.Path('mark').exists():\n"
        "        time.sleep(0.02)\n"
    )
    subprocess.run([sys.executable, script], cwd=tmp_path, check=True, timeout=120)
    assert Path(tmp_path / "log").read_text() == "started\n"
