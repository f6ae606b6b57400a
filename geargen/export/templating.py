"""HTML from the templates in `pages`."""

from base64 import b64encode
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from geargen.model.figures import figure, limits, quantity_text, reading, rounded
from geargen.model.margins import TIGHT, margin_of, use_of
from geargen.model.summary import label_of

PAGES = Path(__file__).with_name("pages")


@cache
def _environment() -> Environment:
    pages = Environment(loader=FileSystemLoader(PAGES), autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    pages.filters |= {
        "figure": figure,
        "rounded": rounded,
        "quantity": quantity_text,
        "limits": limits,
        "reading": reading,
        "use": use_of,
        "margin": margin_of,
        "label": label_of,
        "base64": lambda data: b64encode(data).decode(),
    }
    pages.globals["TIGHT"] = TIGHT
    return pages


def render(template: str, **values: Any) -> bytes:
    """Every value is escaped."""
    return _environment().get_template(template).render(**values).encode()
