import errno
import json
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from geargen import GeargenError
from geargen.export.folder import publish
from tests.helpers import shell, snapshot

GEAR = "gear", "--module", 1, "--width", 2, "--format", "step", "--teeth"


def files(tag, *names):
    report = json.dumps({"format": 1, "files": [*names, "report.json"], "tag": tag}).encode()
    return {name: f"{tag} {name}".encode() for name in names} | {"report.json": report}


OLD = files("old", "a.step", "parts/b.step", "gone/c.stl")
NEW = files("new", "a.step", "parts/b.step", "d.dxf")


@pytest.fixture
def folder(tmp_path):
    publish(tmp_path / "out", OLD)
    return tmp_path / "out"


def test_a_rebuild_removes_only_what_the_report_lists(folder):
    mine = {"notes.txt": b"mine", "parts/mine.step": b"mine too"}
    for name, data in mine.items():
        (folder / name).write_bytes(data)
    publish(folder, NEW)
    assert snapshot(folder) == NEW | mine
    assert not (folder / "gone").exists()


def test_a_users_file_is_never_overwritten(folder):
    (folder / "d.dxf").write_bytes(b"mine")
    with pytest.raises(GeargenError, match=r"d\.dxf is in the way"):
        publish(folder, NEW)
    assert snapshot(folder) == OLD | {"d.dxf": b"mine"}


def test_a_report_cannot_point_outside_its_folder(folder):
    victim = folder.parent / "victim"
    victim.write_bytes(b"keep")
    (folder / "report.json").write_text(json.dumps({"format": 1, "files": [*OLD, "../victim", str(victim)]}))
    publish(folder, NEW)
    assert victim.read_bytes() == b"keep"


def test_a_full_disk(folder, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    for target in (folder, folder.parent / "fresh" / "deep"):
        with pytest.raises(GeargenError, match="No space left"):
            publish(target, NEW)
    assert snapshot(folder) == OLD
    assert not (folder.parent / "fresh").exists()


@pytest.mark.parametrize("locked", ["a.step", "b.step", "c.stl", "report.json"])
def test_a_file_that_a_cad_program_holds_open(folder, monkeypatch, locked):
    move = Path.replace

    def windows(self, target):
        if self.name == locked and ".geargen-swap" not in self.parts:
            raise PermissionError(errno.EACCES, "The file is in use", str(self))
        return move(self, target)

    monkeypatch.setattr(Path, "replace", windows)
    with pytest.raises(GeargenError, match=f"{locked}.*close it"):
        publish(folder, NEW)
    assert snapshot(folder) == OLD


def killed_at(function, call):
    return f"""
import os, pathlib
real, calls = {function}, []
def dying(*arguments):
    calls.append(0)
    return os._exit(9) if len(calls) == {call} else real(*arguments)
{function} = dying
"""


def test_a_killed_build(tmp_path):
    assert shell(*GEAR, 18, "-o", tmp_path).code == 0
    good = snapshot(tmp_path)
    assert shell(*GEAR, 19, "-o", tmp_path, before=killed_at("os.fsync", 2)).code == 9
    assert good.items() <= snapshot(tmp_path).items()
    # Killed between two renames: no report vouches for a mixture, and the next build starts by putting it right.
    assert shell(*GEAR, 19, "-o", tmp_path, before=killed_at("pathlib.Path.replace", 4)).code == 9
    assert not (tmp_path / "report.json").exists()
    (tmp_path / "other.step").write_bytes(b"mine")
    with pytest.raises(GeargenError):
        publish(tmp_path, files("new", "other.step"))
    assert snapshot(tmp_path) == good | {"other.step": b"mine"}


def test_two_builds_into_one_folder(tmp_path):
    rivals = [files(tag, "a.step", f"{tag}.stl", *(f"parts/{n}.step" for n in range(20))) for tag in "xy"]
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda these: publish(tmp_path, these), rivals * 4))
    assert snapshot(tmp_path) in rivals
