"""The designer's guards and its workers, tried on a server that these tests start."""

import json
import os
import signal
import socket
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from geargen.kinds.catalog import TEMPLATES, template_text
from tests.designer.running import designer
from tests.helpers import shell, snapshot

PAIR = {"source": {"template": "pair"}, "text": template_text("pair")}
DRIVE = {"source": {"template": "mold-adjust-285t"}, "text": template_text("mold-adjust-285t")}
ON_LINUX = pytest.mark.skipif(sys.platform != "linux", reason="It reads /proc.")


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """Its folder stands beside a design and a table that are not its own, and has a link to them."""
    outer = tmp_path_factory.mktemp("designer")
    (outer / "secret.toml").write_text(template_text("gear"))
    (outer / "errors.csv").write_bytes((TEMPLATES / "pm-errors-32t.csv").read_bytes())
    (outer / "work").mkdir()
    (outer / "work" / "mine.toml").write_text(template_text("gear"))
    if sys.platform != "win32":
        (outer / "work" / "link").symlink_to(outer)
    with designer(outer / "work") as running:
        yield running


def workers_of(server):
    tasks = Path(f"/proc/{server.process.pid}/task").iterdir()
    return [int(pid) for task in tasks for pid in (task / "children").read_text().split()]


def finished_build(server):
    while (state := server.get("build")).get("running"):
        time.sleep(0.1)
    return state


@ON_LINUX
def test_it_listens_on_loopback_only(server):
    rows = [
        line.split()
        for name in ("tcp", "tcp6")
        if (path := Path("/proc/net", name)).exists()
        for line in path.read_text().splitlines()
    ]
    assert [row[1] for row in rows if row[1].endswith(f":{server.port:04X}") and row[3] == "0A"] == [
        f"0100007F:{server.port:04X}"
    ]


@pytest.mark.parametrize("path", ["/", "/files", "/static/form.js", f"/{'0' * 32}/", "/%E9%BD%92/"])
def test_it_needs_its_token(server, path):
    assert [server.request(method, path)[0] for method in ("GET", "POST")] == [403, 403]
    assert server.request("GET", server.prefix[:-2] + "/")[0] == 403
    assert server.request("GET", "")[0] == 200


def test_it_refuses_other_hosts_and_origins(server):
    def status(**headers):
        return server.request("POST", "open", json.dumps(PAIR), **headers)[0]

    own = f"127.0.0.1:{server.port}"
    assert status() == status(Origin=f"http://{own}") == status(Host=f"localhost:{server.port}") == 200
    for host in (f"example.test:{server.port}", "127.0.0.1", f"{own}.example.test"):
        assert status(Host=host) == 403
    for origin in ("http://example.test", "null", "http://127.0.0.1:1", f"https://{own}"):
        assert status(Origin=origin) == 403


def test_it_limits_the_size_of_requests(server):
    assert server.request("POST", "check", b"", **{"Content-Length": str(2**30)})[0] == 413
    assert server.request("POST", "check", iter([b" " * 2**16] * 33))[0] == 413
    assert "larger than the limit" in server.post("check", text="#" * 300_000)["error"]["message"]


@pytest.mark.parametrize("body", [b"", b"[", b"[]", b'{"text": 1}', b'{"text": "\\ud800"}', b"\xff"])
def test_a_request_of_another_form_is_refused(server, body):
    assert server.request("POST", "edit", body)[0] == 400


def test_it_reads_and_writes_only_under_its_folder(server):
    outer = server.folder.parent
    ways = ["../secret.toml", str(outer / "secret.toml"), *["link/secret.toml"] * (sys.platform != "win32")]
    before = sorted(outer.iterdir()), (outer / "secret.toml").read_bytes()
    for file in ways:
        for path in ("open", "save", "check"):
            answer = server.post(path, source={"file": file}, text="# gone", stamp=None)
            assert "lies outside the folder" in answer["error"]["message"]
        text = template_text("pm-die-32t").replace(
            '"pm-errors-32t.csv"', json.dumps(file.replace("secret.toml", "errors.csv"))
        )
        assert (
            "lies outside the folder"
            in server.post("check", source={"file": "mine.toml"}, text=text)["error"]["message"]
        )
    assert "no safe file name" in server.post("save", **PAIR, name="../new.toml")["error"]["message"]
    assert "no design file" in server.post("save", source={"file": "run.py"}, stamp=None)["error"]["message"]
    assert "no template" in server.post("open", source={"template": "../pyproject"})["error"]["message"]
    for path in ("builds/1/../../mine.toml", "builds/1/..%2F..%2F..%2Fsecret.toml", "static/..%2Fserver.py"):
        assert server.request("GET", path)[0] == 404
    assert (sorted(outer.iterdir()), (outer / "secret.toml").read_bytes()) == before
    assert server.get("files") == {"files": ["mine.toml"]}


@pytest.mark.skipif(sys.platform == "win32", reason="Links need rights there.")
def test_a_build_follows_no_link_out_of_the_folder(server):
    (server.folder / "outputs").mkdir(exist_ok=True)
    (server.folder / "outputs" / "away").symlink_to(server.folder.parent)
    server.post("build", **PAIR | {"text": 'name = "away"\n' + PAIR["text"]})
    assert "lies outside the folder" in finished_build(server)["error"]["message"]


def test_only_the_newest_question_is_answered(server):
    with ThreadPoolExecutor() as pool:
        slow = pool.submit(server.post, "model", **DRIVE)
        time.sleep(0.5)
        quick = server.post("model", **PAIR)
    assert (slow.result(), b'"pinion"' in quick) == ({"overtaken": True}, True)


@ON_LINUX
def test_it_outlives_a_crash_of_the_kernel(server):
    server.post("model", **PAIR)
    with ThreadPoolExecutor() as pool:
        asked = pool.submit(server.post, "model", **DRIVE)
        time.sleep(0.5)
        for pid in workers_of(server):
            os.kill(pid, signal.SIGKILL)
    assert "crashed" in asked.result()["error"]["message"]
    assert "Passes" in server.post("check", **PAIR)["head"]
    assert b'"pinion"' in server.post("model", **PAIR)


def test_a_long_build_holds_nothing_up_and_can_be_cancelled(server):
    assert server.post("build", **DRIVE)["running"]
    while not server.get("build")["stage"].startswith("building"):
        time.sleep(0.1)
    assert 0 < server.get("build")["share"] < 0.5
    assert "Passes" in server.post("check", **PAIR)["head"]
    assert "Another build is running" in server.post("build", **PAIR)["error"]["message"]
    assert server.post("cancel")["cancelled"]
    assert not (server.folder / "outputs" / "mold-adjust-285t").exists()


def test_a_busy_port_and_a_file_elsewhere_are_refused(tmp_path):
    (tmp_path / "inner").mkdir()
    (tmp_path / "a.toml").write_text(template_text("gear"))
    with socket.create_server(("127.0.0.1", 0)) as taken:
        busy = shell("design", "--no-browser", "--port", taken.getsockname()[1], cwd=tmp_path)
    elsewhere = shell("design", "../a.toml", "--no-browser", cwd=tmp_path / "inner")
    assert (busy.code, "Pick another with --port" in busy.err) == (2, True)
    assert (elsewhere.code, "lies outside this folder" in elsewhere.err) == (2, True)
    assert list(snapshot(tmp_path)) == ["a.toml"]
