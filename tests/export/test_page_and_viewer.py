import os
import queue
import socket
import subprocess
import sys
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from math import tau

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from geargen import build, load
from geargen.export.motion import tracks
from geargen.export.viewer import is_listening
from tests.browser import chromium
from tests.helpers import shell

NAME = "齒輪 & 'x' {{7+7}} #1 50%"
NOTES = '</p></script><script>window.hacked = 1</script><img src="x.png" onerror="window.hacked = 1"> <b>粗體</b>'


def test_the_report_is_offline_safe_and_alive(tmp_path):
    material = {
        "name": "<i>steel</i>",
        "density": 7800,
        "elastic_modulus": 2e5,
        "yield_strength": 300,
        "tensile_strength": 500,
    }
    material |= {"bending_strength": 1, "contact_strength": 1500}
    report = build(load("pair", {"name": NAME, "notes": NOTES, "material": material}), tmp_path)
    with chromium() as page:
        page.goto((tmp_path / "report.html").as_uri())
        page.wait_for_selector("#model[data-ready]")
        assert (page.inner_text("h1"), page.inner_text(".notes"), page.evaluate("window.hacked")) == (NAME, NOTES, None)
        assert "<i>steel</i>" in page.inner_text("#bill")
        assert not report.ok
        assert page.inner_text("#verdict").startswith("Fails")
        assert "Use a larger module" in page.inner_text("#verdict")
        assert (
            page.evaluate("[...document.images].every((image) => image.naturalWidth > 0) && document.images.length")
            == 4
        )
        assert f"{NAME}.step" in page.evaluate(
            "[...document.links].map((a) => decodeURIComponent(a.pathname.split('/').pop()))"
        )
        canvas = page.locator("#model canvas")
        frames = [canvas.screenshot()]
        canvas.drag_to(canvas, source_position={"x": 300, "y": 200}, target_position={"x": 420, "y": 260})
        frames.append(canvas.screenshot())
        page.mouse.wheel(0, -600)
        page.wait_for_timeout(300)
        assert len({*frames, canvas.screenshot()}) == 3
        page.set_viewport_size({"width": 360, "height": 700})
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        page.emulate_media(media="print")
        assert (canvas.is_visible(), page.locator("#model img").is_visible()) == (False, True)
        assert (page.errors, len(page.requests)) == ([], 1)


def test_the_tracks_are_the_real_motion():
    moves = {
        (name, action): (times, values) for name, action, times, values in tracks(load("mold-adjust-285t").model())
    }
    assert moves["platen", "t"] == ([0, pytest.approx(3.4188 * 60, abs=0.01)], [[0, 0, 0], [0, 0, 400]])
    assert not any(name.startswith("tie-bar") for name, _ in moves)
    for name, turns in (("gear-A-1", 400 / 6), ("gear-E", -400 / 6 * 10 / 3)):
        assert np.unwrap(Rotation.from_quat(moves[name, "q"][1]).as_rotvec()[:, 2])[-1] == pytest.approx(turns * tau)


@contextmanager
def viewing(home, *words):
    """`geargen view` on a port chosen here. Gives a function that waits for a line of its output."""
    lines = queue.Queue()
    command = [sys.executable, "-m", "geargen", "view", *map(str, words)]
    environment = os.environ | {"HOME": str(home), "USERPROFILE": str(home)}
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, env=environment
    ) as process:
        threading.Thread(target=lambda: [lines.put(line) for line in process.stdout], daemon=True).start()

        def wait_for(text):
            while text not in (line := lines.get(timeout=120)):
                assert "Traceback" not in line
            return line

        try:
            yield wait_for
        finally:
            process.terminate()


def unused_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def assert_nothing_is_shown(home, port, cause):
    run = shell("view", "nut", "--port", port, HOME=str(home), USERPROFILE=str(home))
    assert (run.code, "Showing" in run.out, cause in run.err) == (2, False, True), run.err


def test_view_fails_when_another_program_has_the_port(tmp_path):
    with HTTPServer(("127.0.0.1", 0), BaseHTTPRequestHandler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            assert_nothing_is_shown(tmp_path, server.server_port, "is no OCP CAD Viewer")
        finally:
            server.shutdown()


def test_view_fails_when_the_viewer_has_no_page_open(tmp_path):
    port = unused_port()
    with viewing(tmp_path, "nut", "--port", port, "--no-browser") as wait_for:
        wait_for("The viewer is at")
        assert_nothing_is_shown(tmp_path, port, "has no page open")


def test_view_starts_a_viewer_animates_and_follows_edits(cli, tmp_path):
    port = unused_port()
    path = tmp_path / "my pair.v2.toml"
    cli("new", "pair", path)
    good = path.read_text(encoding="utf-8")
    with (
        chromium() as page,
        viewing(tmp_path, path, "--port", port, "--animate", "--watch", "--no-browser") as wait_for,
    ):
        page.goto(wait_for("The viewer is at").split()[-1])
        wait_for("Showing my pair.v2")
        for part in ("pinion", "wheel"):
            page.wait_for_selector(f".tv-node-label:text-is('{part}')")
        slider = page.locator(".tcv_animation_slider")
        frames = []
        for position in ("0", "25"):
            slider.fill(position)
            page.wait_for_timeout(500)
            frames.append(page.screenshot(clip={"x": 350, "y": 150, "width": 700, "height": 550}))
        assert frames[0] != frames[1]
        path.write_text(good + "teth = 1", encoding="utf-8")
        assert "load.teth" in wait_for("The last good model stays")
        path.write_text('name = "edited"\n' + good, encoding="utf-8")
        wait_for("Showing edited")
        page.wait_for_selector(".tv-node-label:text-is('edited')")
        # A viewer that is already listening, as VS Code's is, just gets the model.
        with viewing(tmp_path, "nut", "--port", port) as second:
            second("Showing nut")
        page.wait_for_selector(".tv-node-label:text-is('nut')")
        assert page.errors == []
    assert not is_listening(port) or sys.platform == "win32"
