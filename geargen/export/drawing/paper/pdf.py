"""Sheets as a PDF file, with their text as text."""

from cmath import rect
from collections import defaultdict
from collections.abc import Iterable, Sequence
from io import BytesIO
from math import radians
from typing import Any

import numpy as np
from reportlab.pdfgen.canvas import Canvas

from geargen.export.drawing.paper.lettering import CAPITAL, NARROWING, runs_of
from geargen.export.drawing.paper.marks import DASHES, LINE_WEIGHTS, Box, Fill, Hatch, Layer, Stroke, Text, plain_marks
from geargen.export.drawing.paper.sheets import Page
from geargen.geometry.numeric import Array

_POINTS_PER_MM = 72 / 25.4


def _path(chains: Iterable[Array]) -> str:
    """In the operators of PDF. A sheet has tens of thousands of points, for which the canvas's own calls are too slow."""
    return "\n".join(
        ("%.2f %.2f m" + " %.2f %.2f l" * (len(chain) - 1)) % tuple(np.ascontiguousarray(chain).view(float).tolist())
        for chain in chains
    )


def _hatch(hatch: Hatch) -> str:
    """Lines across its box, clipped to its loops."""
    direction = rect(1, radians(hatch.angle))
    box = Box.around(hatch.points / direction)
    levels = np.arange(np.ceil(box.low.imag / hatch.spacing), box.high.imag / hatch.spacing) * hatch.spacing
    lines = (np.array([box.low.real, box.high.real]) + 1j * levels[:, None]) * direction
    return f"q {LINE_WEIGHTS['hatch']} w {_path(hatch.loops)} W* n {_path(lines)} S Q" if len(lines) else ""


def _write(canvas: Any, text: Text) -> None:
    writing = canvas.beginText()
    x = text.direction.real
    y = text.direction.imag
    writing.setTextTransform(x * NARROWING, y * NARROWING, -y, x, float(text.at.real), float(text.at.imag))
    for font, run in runs_of(text.text):
        writing.setFont(font, text.height / CAPITAL)
        writing.textOut(run)
    canvas.drawText(writing)


def _draw(canvas: Any, page: Page) -> None:
    canvas.setPageSize((page.size.real * _POINTS_PER_MM, page.size.imag * _POINTS_PER_MM))
    canvas.scale(_POINTS_PER_MM, _POINTS_PER_MM)
    canvas.setLineCap(1)
    canvas.setLineJoin(1)
    lines: dict[Layer, list[Array]] = defaultdict(list)
    for mark in plain_marks(page.marks):
        if isinstance(mark, Stroke):
            lines[mark.layer].append(mark.points)
        elif isinstance(mark, Fill):
            canvas.addLiteral(f"{_path([mark.points])} f")
        elif isinstance(mark, Hatch):
            canvas.addLiteral(_hatch(mark))
        else:
            _write(canvas, mark)
    for layer, chains in lines.items():
        dashes = " ".join(map(str, DASHES.get(layer, ())))
        canvas.addLiteral(f"{LINE_WEIGHTS[layer]} w [{dashes}] 0 d {_path(chains)} S")


def pdf_bytes(title: str, author: str, documents: Sequence[tuple[str, Sequence[Page]]]) -> bytes:
    """Each document has a bookmark of its name. The same input gives the same bytes."""
    stream = BytesIO()
    canvas = Canvas(stream, invariant=True, pageCompression=True, initialFontName=runs_of("a")[0][0])
    canvas.setTitle(title)
    canvas.setAuthor(author)
    canvas.setSubject("")
    canvas.setCreator("geargen")
    for count, (name, pages) in enumerate(documents):
        canvas.bookmarkPage(f"document-{count}")
        canvas.addOutlineEntry(name, f"document-{count}")
        for page in pages:
            _draw(canvas, page)
            canvas.showPage()
    canvas.save()
    return stream.getvalue()
