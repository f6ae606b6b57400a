"""The designer in a browser, as a user works with it."""

from pathlib import Path

import pytest

from geargen import Report
from geargen.kinds.catalog import template_names, template_text
from tests.browser import chromium
from tests.designer.running import designer

MARKUP = '</textarea><img src=x onerror="window.hacked = 1"> 粗體'


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    with designer(tmp_path_factory.mktemp("work")) as server, chromium(1366, 768) as page:
        yield server, page


@pytest.fixture
def opened(running):
    """Opens a page afresh. Afterwards it must have had no error, and have asked nobody but its own server."""
    server, page = running

    def open_at(fragment=""):
        page.goto("about:blank")
        page.goto(server.address + fragment)
        return server, page

    yield open_at
    assert (page.errors, page.evaluate("window.hacked")) == ([], None)
    assert all(url.startswith(server.address) for url in page.requests)


def settled(page, state="sized"):
    page.wait_for_selector(f"#editor[data-state={state}]")


def typed(page, key, text, state="sized"):
    page.fill(f'[name="{key}"]', text)
    settled(page, state)


def figure(page, label):
    return page.inner_text(f"#summary div:has(dt:text-is('{label}')) dd")


def test_from_the_gallery_to_the_files(opened):
    server, page = opened()
    page.wait_for_function("[...document.images].every((image) => image.naturalWidth > 0)")
    assert page.locator(".cards img").count() == len(template_names())
    page.click(".cards a:has(b:text-is('pair'))")
    settled(page)
    teeth = page.inner_html("#teeth svg")
    typed(page, "wheel.teeth", "57")
    assert (figure(page, "Ratio"), page.inner_html("#teeth svg") != teeth) == ("3", True)

    typed(page, "pinion.bore", "60", "refused")
    assert "pinion.bore = 60 reaches the tooth roots" in page.inner_text('[data-key="pinion.bore"] .error')
    typed(page, "pinion.bore", "0.875 in")
    assert page.locator(".error").count() == 0
    typed(page, "module", "", "refused")
    typed(page, "module", "3")

    page.click("#save")
    page.fill("#ask input", "stage 2")
    page.keyboard.press("Enter")
    page.wait_for_selector("#saved:text-is('saved')")
    expected = template_text("pair").replace("teeth = 37", "teeth = 57").replace("bore = 22", 'bore = "0.875 in"')
    assert (server.folder / "stage 2.toml").read_text() == expected

    page.click("#build")
    page.wait_for_selector("#building progress")
    for text, name in (("STEP", "stage 2.step"), ("Drawings", "stage 2.pdf")):
        with page.expect_download() as download:
            page.click(f".downloads a:text-is('{text}')")
        assert download.value.suggested_filename == name
        assert Path(download.value.path()).read_bytes() == (server.folder / "outputs" / "stage 2" / name).read_bytes()
    assert Report.read(server.folder / "outputs" / "stage 2" / "report.json").results["ratio"] == 3
    with page.expect_popup() as report:
        page.click(".downloads a:text-is('Report')")
    assert figure(report.value, "Wheel teeth") == "57"
    report.value.close()
    assert not page.is_visible(".outdated")
    typed(page, "width", "31")
    assert page.is_visible(".outdated")
    link = page.get_attribute(".downloads a:text-is('STEP')", "href")
    (server.folder / "outputs" / "stage 2" / "stage 2.step").write_text("of another build")
    assert server.request("GET", link)[0] == 410


def test_a_build_that_outlives_its_page_is_not_taken_for_the_design_that_is_open(opened):
    server, page = opened()
    server.post("build", source={"template": "gear"}, text=template_text("gear").replace("24", "25"))
    opened("#template=gear")
    page.wait_for_selector(".downloads a")
    assert page.is_visible(".outdated")


def test_a_double_click_removes_one_step_and_that_can_be_undone(opened):
    _, page = opened("#template=shaft")
    settled(page)
    page.dblclick('[data-key="steps.3"] > summary button', delay=80)
    page.wait_for_selector("#undo:visible")
    assert page.input_value("#text").count("[[steps]]") == 4
    page.click("#undo")
    settled(page)
    assert page.input_value("#text") == template_text("shaft")


def test_the_teeth_roll_and_the_model_follows(opened):
    _, page = opened("#template=pair")
    settled(page)
    page.fill("#teeth input", "0.5")
    turns = [float(each.get_attribute("transform").split("(")[-1][:-1]) for each in page.locator("#teeth g g").all()]
    assert turns == pytest.approx([-180 / 19, 180 + 360 / 37])
    page.click("[data-tab=model]")
    typed(page, "width", "12")
    page.wait_for_selector("#model[data-current=true]")
    assert page.evaluate("designer.view.scene.box.high[2] - designer.view.scene.box.low[2]") == pytest.approx(12)
    page.click(".check:has-text('wheel: pitting safety')")
    assert page.inner_text(".showing span").startswith("wheel")


def test_a_stale_answer_never_replaces_a_newer_one(opened):
    _, page = opened("#template=pair")
    settled(page)
    held = []
    page.route("**/check", lambda route: held.append((route, route.fetch())), times=1)
    page.fill('[name="wheel.teeth"]', "38")
    while not held:
        page.wait_for_timeout(20)
    typed(page, "wheel.teeth", "57")
    route, response = held[0]
    assert "<dd>38</dd>" in response.json()["head"]
    with page.expect_response("**/check"):
        route.fulfill(response=response)
    page.wait_for_selector("#model[data-current=true]", state="attached")
    assert figure(page, "Wheel teeth") == "57"


def test_going_to_a_refused_key_from_the_text_shows_what_was_typed_there(opened):
    _, page = opened("#template=pair")
    settled(page)
    page.click("[data-tab=text]")
    page.fill("#text", page.input_value("#text").replace("teeth = 37", "teeth = -5"))
    settled(page, "refused")
    page.click("text=Go to the key")
    page.wait_for_selector('[name="wheel.teeth"]:focus')
    assert page.input_value('[name="wheel.teeth"]') == "-5"


def test_a_chosen_value_is_shown_as_such_and_can_be_pinned(opened):
    _, page = opened("#template=toggle-clamp-duty")
    settled(page)
    row = page.locator(".field.chosen:visible").first
    key = row.get_attribute("data-key")
    value = row.locator("input").get_attribute("placeholder")
    assert (row.locator("input").input_value(), "Chosen" in row.inner_text()) == ("", True)
    typed(page, "platen_stroke", "-1", "refused")
    assert page.locator(".pin-all button").is_disabled()
    typed(page, "platen_stroke", "600")
    row.locator("button:text-is('Pin')").click()
    settled(page)
    assert page.input_value(f'[name="{key}"]') == value
    assert page.locator(f'.chosen[data-key="{key}"]').count() == 0


def test_it_asks_before_it_replaces_a_file_that_has_changed(running, opened):
    path = running[0].folder / "a & b.toml"
    path.write_text(f"notes = '{MARKUP}'\n'<b>x</b>' = 1\n" + template_text("gear"), encoding="utf-8")
    _, page = opened()
    page.click("#own a:text-is('a & b.toml')")
    settled(page, "refused")
    assert page.input_value("[name=notes]") == MARKUP
    assert "<b>x</b> is not a known key" in page.inner_text("#form .error")
    typed(page, "<b>x</b>", "")
    theirs = "# theirs\n" + template_text("gear")
    path.write_text(theirs)
    page.keyboard.press("Control+s")
    page.click("#ask button:text-is('Cancel')")
    assert (path.read_text(), page.inner_text("#saved")) == (theirs, "changed")
    page.click("#save")
    page.click("#ask button:text-is('Replace it with mine')")
    page.wait_for_selector("#saved:text-is('saved')")
    assert path.read_text(encoding="utf-8") == f"notes = '{MARKUP}'\n" + template_text("gear")
