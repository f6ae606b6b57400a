"""How fast the designer answers, timed in Chromium from the key press to the changed page."""

import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import Page

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tests.browser import chromium
from tests.designer.running import designer

# The template, the key and its values, the tab in front, what is waited for, and the target in ms.
SIZED = "#editor[data-state=sized]"
MODELLED = "#model[data-current=true]"
CASES = [
    ("a pair's summary, checks and teeth", "pair", "wheel.teeth", range(38, 58), "teeth", SIZED, 150),
    ("a gear's 3D model", "gear", "teeth", range(25, 35), "model", MODELLED, 1000),
    ("a pair's 3D model", "pair", "wheel.teeth", range(38, 43), "model", MODELLED, None),
    ("the drive's checks, from its duty", "mold-adjust-duty", "stroke", range(401, 406), "teeth", SIZED, None),
]
TYPE_AND_WAIT = """async ([key, text, selector]) => {
  const input = document.getElementsByName(key)[0];
  const started = performance.now();
  input.value = text;
  input.dispatchEvent(new Event("input"));
  while (!document.querySelector(selector)) await new Promise((done) => setTimeout(done, 1));
  return performance.now() - started;
}"""


def timed(page: Page, key: str, value: int, selector: str) -> float:
    page.wait_for_selector(MODELLED, state="attached")
    page.wait_for_timeout(500)
    return page.evaluate(TYPE_AND_WAIT, [key, str(value), selector])


if __name__ == "__main__":
    print("| After a changed key | Median, ms | Slowest, ms | Target, ms |\n| --- | --- | --- | --- |")
    with TemporaryDirectory() as folder, designer(folder) as server, chromium(1366, 768) as page:
        for title, template, key, values, tab, selector, target in CASES:
            page.goto("about:blank")
            page.goto(f"{server.address}#template={template}")
            page.wait_for_selector(SIZED)
            page.click(f"[data-tab={tab}]")
            times = [timed(page, key, value, selector) for value in values]
            print(f"| {title} | {median(times):.0f} | {max(times):.0f} | {target or ''} |", flush=True)
