"""The report in a browser, with the network off."""

import gzip
import re
from base64 import b64decode
from io import BytesIO

import numpy as np
from PIL import Image
from pypdf import PdfReader

from geargen import build, load
from tests.browser import chromium

NAME = "齒輪 & 'x' {{7+7}} #1 50%"
NOTES = '</p></script><script>window.hacked = 1</script><img src="x.png" onerror="window.hacked = 1"> <b>粗體</b>'
WEAK_STEEL = {
    "name": "<i>steel</i>",
    "density": 7800,
    "elastic_modulus": 2e5,
    "yield_strength": 300,
    "tensile_strength": 500,
    "bending_strength": 1,
    "contact_strength": 1500,
}


def opened(page, folder):
    page.context.set_offline(True)
    page.goto((folder / "report.html").as_uri())
    page.wait_for_selector("#model[data-ready]")


def metal(page):
    """Where the middle of the model's canvas is not white."""
    picture = np.asarray(Image.open(BytesIO(page.locator("#model canvas").screenshot())).convert("L"))
    return picture[60:-60, 100:-100] < 245


def test_the_report_is_offline_safe_and_alive(tmp_path):
    report = build(load("pair", {"name": NAME, "notes": NOTES, "material": WEAK_STEEL}), tmp_path)
    with chromium() as page:
        opened(page, tmp_path)
        assert (page.inner_text("h1"), page.inner_text(".notes"), page.evaluate("window.hacked")) == (NAME, NOTES, None)
        assert page.locator(".tv-node-label").first.inner_text() == NAME
        assert "<i>steel</i>" in page.inner_text("#bill")
        assert (report.ok, page.inner_text("#verdict")[:5]) == (False, "Fails")
        assert "Use a larger module" in page.inner_text("#verdict")
        assert page.locator("h2").all_inner_texts()[:4] == ["Model", "Tight or failing", "Parts", "Calculation"]
        assert (
            page.evaluate("[...document.querySelectorAll('figure img')].map((each) => each.naturalWidth > 0)")
            == [True] * 3
        )
        assert f"{NAME}.step" in page.evaluate(
            "[...document.links].map((a) => decodeURIComponent(a.pathname.split('/').pop()))"
        )

        whole = metal(page)
        page.click("[data-do=cut]")
        assert 0.3 < metal(page).sum() / whole.sum() < 0.85
        page.click("[data-do=cut]")
        page.click("[data-do=play]")
        assert any((metal(page) ^ whole).sum() > 50 for _ in range(5))
        page.click("[data-do=explode]")
        assert (metal(page) ^ whole).sum() > 0.3 * whole.sum()

        group = page.locator(".group[data-name=wheel]")
        shown = group.locator(".check:visible")
        assert set(shown.locator(".status").all_inner_texts()) == {"fail"}
        assert shown.locator(".bar i").first.get_attribute("style") == "width: 100%"
        shown.first.click()
        assert (page.get_attribute("#model", "data-shown"), page.inner_text(".showing span")[:5]) == ("1", "wheel")

        page.set_viewport_size({"width": 360, "height": 700})
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        printed = " ".join(each.extract_text() for each in PdfReader(BytesIO(page.pdf())).pages)
        assert all(word in printed for word in ("Formula", "Source", "AGMA", "Signature", "pitting safety"))
        assert all(row in printed for row in ("wheel.keyway yes", "load.speed 1450 rpm"))
        page.emulate_media(media="print")
        assert (page.is_visible("#model canvas"), page.is_visible("#model > img")) == (False, True)
        assert (page.errors, len(page.requests)) == ([], 1)


def test_the_steps_of_assembly_can_be_gone_through(tmp_path):
    steps = build(load("belt-drive"), tmp_path, "html").assembly_steps
    with chromium() as page:
        opened(page, tmp_path)
        for number in (1, 2):
            page.click("[data-do=next]")
            step = steps[number - 1]
            assert page.inner_text(".showing span") == f"Step {number} of {len(steps)}: {step['text']}"
            assert page.get_attribute("#model", "data-shown") == str(len(step["parts"] + step["onto"]))
        page.click(".showing button")
        assert page.get_attribute("#model", "data-shown") == str(len(steps[-1]["parts"] + steps[-1]["onto"]))
        assert page.errors == []


def test_the_verdict_shows_before_the_model_is_read(tmp_path):
    build(load("gear"), tmp_path, "html")
    text = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert text.index('id="summary"') < 20_000 < text.index('id="three-cad-viewer"') < text.index('id="scene"')
    viewer = re.search(r'id="three-cad-viewer"[^>]*>([^<]*)', text)[1]
    assert b"class Viewer" in gzip.decompress(b64decode(viewer))
