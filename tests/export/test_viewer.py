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
from scipy.spatial.transform import Rotation, Slerp

from geargen import load
from geargen.export.motion import tracks
from geargen.export.viewer import is_listening
from tests.browser import chromium
from tests.helpers import shell


def test_the_tracks_are_the_real_motion():
    moves = {
        (name, action): (times, values) for name, action, times, values in tracks(load("mold-adjust-285t").model())
    }
    assert moves["platen", "t"] == ([0, pytest.approx(3.4188 * 60, abs=0.01)], [[0, 0, 0], [0, 0, 400]])
    assert not any(name.startswith("tie-bar") for name, _ in moves)
    for name, turns in (("gear-A-1", 400 / 6), ("gear-E", -400 / 6 * 10 / 3)):
        assert np.unwrap(Rotation.from_quat(moves[name, "q"][1]).as_rotvec()[:, 2])[-1] == pytest.approx(turns * tau)


@pytest.mark.parametrize("name", ["planetary", "toggle-clamp", "rack"])
def test_played_between_its_key_frames_each_part_is_where_the_model_has_it(name):
    model = load(name).modelled
    played = {(each, action): (times, values) for each, action, times, values in tracks(model)}
    for instance, share in ((instance, share) for instance in model.instances for share in (0.0313, 0.4441, 0.8123)):
        still = [0, model.duration]
        times, moves = played.get((instance.name, "t"), (still, np.zeros((2, 3))))
        move = [np.interp(share * model.duration, times, along) for along in np.transpose(moves)]
        times, turns = played.get((instance.name, "q"), (still, [(0, 0, 0, 1)] * 2))
        turn = Slerp(times, Rotation.from_quat(turns))(share * model.duration).as_matrix()
        assert instance.frame[:3, 3] + move == pytest.approx(instance.pose(share)[:3, 3], abs=0.02)
        assert instance.frame[:3, :3] @ turn == pytest.approx(instance.pose(share)[:3, :3], abs=5e-4)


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
