"""What Windows does otherwise, as far as another system can act it out."""

import errno
import io
import json
import subprocess
import sys
from pathlib import Path

import pytest

from geargen import DesignError, GeargenError
from geargen.cli.terminal import printable
from geargen.export import folder as writing
from geargen.jobs.inspection.files import file_name_of
from geargen.reading.paths import as_typed, extended
from tests.helpers import design, shell, snapshot

GEAR = {"module": 1, "teeth": 12, "width": 2}


@pytest.mark.parametrize(
    ("typed", "long"),
    [
        (r"C:\Users\王\gears", r"\\?\C:\Users\王\gears"),
        (r"\\shop\cad\gears", r"\\?\UNC\shop\cad\gears"),
    ],
)
def test_a_path_without_a_limit_is_shown_as_it_was_typed(typed, long):
    assert extended(typed) == extended(long) == long
    assert as_typed(long) == typed


def test_a_deep_folder_is_reached_only_by_its_long_form(tmp_path, monkeypatch):
    """A link stands for the long form, and a file that is named without it is not found."""
    (tmp_path / "real").mkdir()
    (tmp_path / "long").symlink_to(tmp_path / "real")
    short = tmp_path / "short"
    monkeypatch.setattr(writing, "of_any_length", lambda path: Path(str(path).replace("short", "long")))
    report = json.dumps({"format": 1, "files": ["parts/a.step"]}).encode()
    writing.publish(short / "out", {"parts/a.step": b"a", "report.json": report})
    writing.write_new(short / "design.toml", b"b")
    assert writing.listed_files(short / "out") == {"parts/a.step", "report.json"}
    assert set(snapshot(tmp_path / "real")) == {"out/parts/a.step", "out/report.json", "design.toml"}
    assert not short.exists()


@pytest.mark.parametrize("name", ["CON", "aux.v2", "Nul .x", "com1", "COM0", "LPT³", "CONOUT$"])
def test_a_devices_name_is_no_files(name):
    with pytest.raises(DesignError, match="device name"):
        design("gear", name=name, **GEAR)
    assert design("gear", name=file_name_of(name), **GEAR).name == f"_{name}"


def held_for(monkeypatch, tries):
    move = Path.replace
    left = iter(range(tries))

    def replace(self, target):
        if next(left, None) is not None:
            raise PermissionError(errno.EACCES, "The file is in use", str(self))
        return move(self, target)

    monkeypatch.setattr(Path, "replace", replace)


def test_a_file_that_a_scanner_holds_for_a_moment(tmp_path, monkeypatch):
    held_for(monkeypatch, 2)
    writing.publish(tmp_path, {"report.json": b"{}"})
    assert snapshot(tmp_path) == {"report.json": b"{}"}


def test_a_design_that_stays_held_is_kept(tmp_path, monkeypatch):
    (tmp_path / "design.toml").write_bytes(b"old")
    held_for(monkeypatch, 100)
    with pytest.raises(GeargenError, match=r"design\.toml.*close it"):
        writing.write_whole(tmp_path / "design.toml", b"new")
    assert snapshot(tmp_path) == {"design.toml": b"old"}


@pytest.mark.parametrize(
    ("page", "shown"),
    [("cp1252", "Ø8, 5 µm, beta >= 20°"), ("cp950", "dia 8, 5 um, β >= 20°"), ("cp437", "dia 8, 5 µm, beta ≥ 20°")],
)
def test_a_console_gets_the_signs_that_it_has(page, shown):
    assert printable("Ø8, 5 µm, β ≥ 20°", io.TextIOWrapper(io.BytesIO(), page)) == shown


def test_no_file_is_read_or_written_in_the_local_code_page(tmp_path):
    temporary = tmp_path / "王 größe"
    temporary.mkdir()
    (tmp_path / "gear.toml").write_text('kind = "gear"\nnotes = "Ø 齒"\nmodule = 1\nteeth = 12\nwidth = 2', "utf-8")
    strict = "import warnings; warnings.filterwarnings('error', category=EncodingWarning, module='geargen')"
    places = dict.fromkeys(("TMPDIR", "TEMP"), str(temporary))
    words = "build", "gear.toml", "--format", "step,stl,dxf,pdf,html"
    run = shell(*words, before=strict, cwd=tmp_path, PYTHONWARNDEFAULTENCODING="1", PYTHONIOENCODING="ascii", **places)
    assert run.code == 0, run.err
    assert json.loads((tmp_path / "outputs/gear/report.json").read_bytes())["inputs"]["notes"] == "Ø 齒"


def test_python_finds_a_clone_under_any_name(tmp_path):
    """An editable install records the clone in UTF-8, in a file that Pythons before 3.13 read in the local code page."""
    clone = tmp_path / "王 größe"
    clone.mkdir()
    (tmp_path / "clone.pth").write_text(str(clone), "utf-8")
    program = (
        "import locale, site, sys; locale.getencoding = lambda: 'cp1252'; "
        "site.addsitedir(sys.argv[1]); print(ascii(sys.path[-1]))"
    )
    run = subprocess.run([sys.executable, "-c", program, tmp_path], capture_output=True, text=True, check=True)
    assert run.stdout.strip() == ascii(str(clone))


def test_a_script_without_a_guard_runs_once(tmp_path):
    """Windows starts processes by spawn, which would import the script again."""
    script = tmp_path / "mine.py"
    script.write_text(
        "import geargen, geargen.jobs.build as job, geargen.jobs.helpers as helper\n"
        "job._PARTS_FOR_TWO_CORES = 1\n"
        "helper.cores = lambda: 2\n"
        "open('runs', 'a').write('x')\n"
        "assert geargen.build(geargen.load('crossed-pair'), 'out', ['step']).ok\n"
    )
    subprocess.run([sys.executable, script], cwd=tmp_path, check=True)
    assert (tmp_path / "runs").read_text() == "x"
