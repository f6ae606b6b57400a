"""Headless Chromium for the tests that need a browser."""

import os
import shutil
from contextlib import contextmanager

import pytest

FLAGS = (
    "--use-angle=swiftshader --enable-unsafe-swiftshader --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)


@contextmanager
def chromium(width=1200, height=900):
    """A page, with lists of its console errors and of what it asked the network for."""
    names = "chromium", "chromium-browser", "google-chrome", "chrome", "msedge"
    path = os.environ.get("GEARGEN_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    if not path:
        pytest.skip("no Chromium on PATH; install it, or name it in GEARGEN_CHROMIUM")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=path, args=FLAGS.split()).new_page(
            viewport={"width": width, "height": height}
        )
        page.set_default_timeout(90_000)
        page.errors = []
        page.requests = []
        page.on("console", lambda message: message.type == "error" and page.errors.append(message.text))
        page.on("pageerror", lambda error: page.errors.append(str(error)))
        page.on("request", lambda sent: sent.url.startswith(("data:", "blob:")) or page.requests.append(sent.url))
        yield page
