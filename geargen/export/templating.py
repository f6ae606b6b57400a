"""HTML from the templates in `pages`."""

import re
from base64 import b64encode
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from geargen.model.figures import figure, limits, quantity_text, reading, rounded
from geargen.model.margins import TIGHT, margin_of, use_of
from geargen.model.summary import label_of

PAGES = Path(__file__).with_name("pages")


def _with_subscripts(formula: str) -> Markup:
    """A single letter and what follows its underscore, as in "d_b". A key's name, such as "tip_diameter", stays."""
    return Markup(re.sub(r"(?<!\w)([^\W\d_])_([^\W_]+)", r"\1<sub>\2</sub>", str(escape(formula))))


@cache
def _environment(folder: Path) -> Environment:
    loader = FileSystemLoader([folder, PAGES])
    pages = Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    pages.filters |= {
        "figure": figure,
        "rounded": rounded,
        "quantity": quantity_text,
        "limits": limits,
        "reading": reading,
        "use": use_of,
        "margin": margin_of,
        "label": label_of,
        "symbols": _with_subscripts,
        "base64": lambda data: b64encode(data).decode(),
    }
    pages.globals["TIGHT"] = TIGHT
    return pages


def render(template: str, folder: Path = PAGES, /, **values: Any) -> bytes:
    """Every value is escaped. A template of another `folder` may use those in `pages`."""
    return _environment(folder).get_template(template).render(**values).encode()
