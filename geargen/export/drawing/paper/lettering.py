"""The font of the drawings, the width of a text, and other fonts for the letters that it lacks."""

import re
from contextlib import suppress
from functools import cache, lru_cache
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path
from typing import Any

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFError, TTFont

# A text's height is that of its capitals, which is this share of the font's size.
CAPITAL = 0.729
# Letters are this much narrower than the font's own, as on a stencil. So Arial, in a CAD program, takes no more room.
NARROWING = 0.9
_FONT = "geargen-sans"
_EAST_ASIAN = (
    "JhengHei|YaHei|Yu Gothic|Meiryo|MS Gothic|Malgun|SimHei|Heiti|WenQuanYi|Droid Sans Fallback|IPA|Arial Unicode|CJK"
)
# Fonts that a PDF reader supplies itself, each with an encoding that has the same letters.
_READERS_FONTS = (
    ("MSung-Light", "big5"),
    ("STSong-Light", "gbk"),
    ("HeiseiKakuGo-W5", "shift_jis"),
    ("HYGothic-Medium", "euc_kr"),
)


@cache
def _main_font() -> Any:
    """DejaVu Sans comes with matplotlib, which need not be loaded for it."""
    found = find_spec("matplotlib")
    assert found and found.origin
    font = TTFont(_FONT, str(Path(found.origin).parent / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf"))
    pdfmetrics.registerFont(font)
    return font


@cache
def _installed() -> list[str]:
    """The files of this machine's Chinese, Japanese and Korean fonts. matplotlib's stored list would lack a new one."""
    from matplotlib.font_manager import findSystemFonts
    from matplotlib.ft2font import FT2Font

    found = []
    for path in findSystemFonts():
        with suppress(RuntimeError, OSError):
            font = FT2Font(path)
            if re.search(_EAST_ASIAN, font.family_name):
                found.append((font.style_name != "Regular", font.family_name, path))
    return [path for *_, path in sorted(found)]


@cache
def _loaded(path: str) -> Any:
    """None for a font whose outlines cannot be put into a PDF."""
    with suppress(TTFError, OSError):
        font = TTFont(f"geargen-{Path(path).stem}", path)
        pdfmetrics.registerFont(font)
        return font
    return None


@cache
def _font_for(letter: str) -> tuple[str, bool]:
    """Its name, and whether the file will hold the letter's shape."""
    if ord(letter) in _main_font().face.charToGlyph:
        return _FONT, True
    for path in _installed():
        if (font := _loaded(path)) and ord(letter) in font.face.charToGlyph:
            return font.fontName, True
    for name, encoding in _READERS_FONTS:
        if letter.encode(encoding, "ignore"):
            pdfmetrics.registerFont(UnicodeCIDFont(name))
            return name, False
    return _FONT, False


def runs_of(text: str) -> list[tuple[str, str]]:
    """Each stretch of the text with the name of its font."""
    return [(font, "".join(letters)) for font, letters in groupby(text, lambda letter: _font_for(letter)[0])]


def is_embedded(text: str) -> bool:
    """This machine has a font for every letter."""
    return all(_font_for(letter)[1] for letter in set(text))


@lru_cache(maxsize=20_000)
def _ems(text: str) -> float:
    """A letter from another font is taken as a square, so that the layout is the same on every machine."""
    widths = _main_font().face.charWidths
    return sum(widths.get(ord(letter), 1000) for letter in text) / 1000


def width_of(text: str, height: float) -> float:
    """In mm."""
    return _ems(text) * height / CAPITAL * NARROWING


def wrapped(text: str, height: float, room: float) -> list[str]:
    """Lines no wider than `room`. They break at spaces, or inside a word that is too long by itself."""
    lines = [""]
    for word in text.split():
        joined = f"{lines[-1]} {word}".lstrip()
        if width_of(joined, height) <= room:
            lines[-1] = joined
            continue
        lines += [""] if lines[-1] else []
        for letter in word:
            if lines[-1] and width_of(lines[-1] + letter, height) > room:
                lines.append("")
            lines[-1] += letter
    return lines
