"""Remakes the images of the manual, and those of the designer's gallery. Run it from anywhere; it needs Chromium."""

import re
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import pypdfium2
from matplotlib.figure import Figure
from PIL import Image, ImageDraw, ImageOps

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from docs.die_pictures import die_cycle, die_flanks, die_rounds
from docs.key_pictures import PICTURES
from geargen import build, load
from geargen.cad.kernel import load_kernel
from geargen.export.page import triangles_of
from geargen.export.plots import svg
from geargen.geometry.raster import OBLIQUE, looking, picture
from geargen.kinds.catalog import TEMPLATES, template_names
from tests.browser import chromium
from tests.designer.running import designer

IMAGES = Path(__file__).resolve().with_name("images")
CARD = 360, 240
CAPTION = 40
RANGE = (
    "gear herringbone sector-gear compound-gear clock-pair herringbone-rack",
    "bevel-pair spiral-bevel worm-pair crossed-pair planetary cycloidal-drive",
    "spline shaft metric-screw acme-nut pulley-at10 sprocket",
    "train belt-idler chain-drive robot-wrist toggle-clamp pm-die-24t",
)
# Covers that would hide what a template is about, and the templates whose teeth face away from the usual view.
LEFT_OUT = {"train": "top-plate", "belt-drive": "top-plate", "planetary": "output-cover"}
LEFT_OUT["chain-drive"] = "top-plate"
LEFT_OUT["cycloidal-drive"] = "cover|screw-.*|washer-.*|output-(shaft|bearing).*|ring-\\d.*"
LEFT_OUT |= dict.fromkeys(("pm-die-24t", "pm-die-32t", "pm-die-hub"), "upper-.*|screw-.*|.*-(holder|clamp|bearing).*")
FROM_BEHIND = {
    "bevel-pair": looking((0.45, 0.42, -0.8), (0, 1, 0)),
    "spiral-bevel": looking((-0.7, 0.5, -0.5), (0, 1, 0)),
    "herringbone-rack": looking((-0.6, 0.55, 0.6), (0, 0, 1)),
}


def shaded(name: str, size: int) -> Image.Image:
    load_kernel()
    from geargen.jobs.solids import display_mesh_of

    instances = [each for each in load(name).modelled.instances if not re.fullmatch(LEFT_OUT.get(name, ""), each.name)]
    meshes = {part: triangles_of(display_mesh_of(part, 0.5)) for part in {each.part for each in instances}}
    placed = [(meshes[each.part].moved(each.frame), each.part.color) for each in instances]
    return Image.fromarray(picture(placed, size, FROM_BEHIND.get(name, OBLIQUE)))


def gallery() -> None:
    """Those that are missing. Delete a picture to have it made again."""
    for name in (name for name in template_names() if not (TEMPLATES / "pictures" / f"{name}.png").exists()):
        card = ImageOps.pad(shaded(name, 800), CARD, Image.Resampling.LANCZOS, "white")
        card.quantize(96).save(TEMPLATES / "pictures" / f"{name}.png", optimize=True)


def whole_range() -> None:
    """Of the gallery's pictures."""
    width, height = CARD[0] * 2 // 3, CARD[1] * 2 // 3
    cell = height + CAPTION
    rows = [row.split() for row in RANGE]
    sheet = Image.new("RGB", (width * len(rows[0]), cell * len(rows)), "white")
    pen = ImageDraw.Draw(sheet)
    for row, names in enumerate(rows):
        for column, name in enumerate(names):
            card = Image.open(TEMPLATES / "pictures" / f"{name}.png").convert("RGB")
            sheet.paste(card.resize((width, height), Image.Resampling.LANCZOS), (column * width, row * cell))
            pen.text(((column + 0.5) * width, row * cell + height + 4), name, "#333", anchor="ma", font_size=20)
    sheet.quantize(192).save(IMAGES / "range.png", optimize=True)


def drive() -> None:
    shaded("mold-adjust-285t", 1600).reduce(2).save(IMAGES / "drive.png", optimize=True)


def sheet_of(template: str, part: str, image: str) -> None:
    with TemporaryDirectory() as folder:
        build(load(template), folder, ["pdf"])
        page = pypdfium2.PdfDocument(Path(folder, "drawings", f"{part}.pdf").read_bytes())[0]
        page.render(scale=1.7).to_pil().convert("L").quantize(8).save(IMAGES / image, optimize=True)


def drawing() -> None:
    sheet_of("robot-wrist", "output-shaft", "drawing.png")


def gear_drawing() -> None:
    sheet_of("gear", "gear", "gear-drawing.png")


def report() -> None:
    with TemporaryDirectory() as folder, chromium(1200, 1130) as page:
        build(load("planetary"), folder, ["html"])
        page.goto(Path(folder, "report.html").as_uri())
        page.click("[data-do=cut]")
        page.evaluate("scrollTo(0, 0)")
        page.wait_for_timeout(2000)
        page.screenshot(path=IMAGES / "report.png")


def designer_page() -> None:
    with TemporaryDirectory() as folder, designer(folder, "mold-adjust-duty") as server, chromium(1366, 768) as page:
        page.goto(server.address)
        page.wait_for_selector("#model[data-current=true]", state="attached")
        page.click("[data-tab=model]")
        page.wait_for_timeout(2000)
        page.screenshot(path=IMAGES / "designer.png")


def contact() -> None:
    with TemporaryDirectory() as folder, chromium(1100, 380) as page:
        plots = load("pair-contact").sized().plots
        charts = b"".join(svg(plot).partition(b'svg11.dtd">')[2] for plot in (plots[-3], plots[-1]))
        Path(folder, "charts.html").write_bytes(b'<meta charset="utf-8">' + charts)
        page.goto(Path(folder, "charts.html").as_uri())
        page.screenshot(path=IMAGES / "contact.png", clip={"x": 0, "y": 15, "width": 1020, "height": 335})


def _save(draw: Callable[[], Figure]) -> None:
    path = IMAGES / f"{draw.__name__.replace('_', '-')}.png"
    draw().savefig(path, dpi=110, bbox_inches="tight")
    Image.open(path).convert("RGB").quantize(64).save(path, optimize=True)


def dies() -> None:
    for draw in (die_flanks, die_cycle, die_rounds):
        _save(draw)


def keys() -> None:
    for draw in PICTURES:
        _save(draw)


if __name__ == "__main__":
    for make in (gallery, whole_range, drive, drawing, gear_drawing, report, designer_page, contact, dies, keys):
        if make.__name__ in sys.argv[1:] or not sys.argv[1:]:
            make()
