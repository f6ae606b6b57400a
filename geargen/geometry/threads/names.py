"""A thread of any family, from its name as people type it."""

import re
from dataclasses import replace

from geargen.geometry.threads.form import MOST_STARTS, ThreadForm
from geargen.geometry.threads.inch_names import inch_thread
from geargen.geometry.threads.metric import metric_thread
from geargen.geometry.trapezoidal import TrapezoidalThread
from geargen.reading.errors import DesignError, quoted
from geargen.reading.units import tidy

_HAND = re.compile(r"[-, ]*(?:([lr])\.?h\b\.?|(l)eft(?:[- ]?hand(?:ed)?)?|(r)ight(?:[- ]?hand(?:ed)?)?)", re.IGNORECASE)
_STARTS = re.compile(r"[-, ]+\(?(\d{1,3})[- ]?starts?\)?|[-, ]*\((\d{1,3})[- ]?starts?\)", re.IGNORECASE | re.ASCII)
_NOT_MODELLED = re.compile(r"npt|nps|bs[pwf]|unj|^mj|^(g|r[cpd]?|pg|s) ?\d", re.IGNORECASE)
_LONGEST_NAME = 100
_FAMILIES = "ISO metric, unified, ACME, stub ACME and trapezoidal threads"


def _typed_plainly(name: str) -> str:
    """With a space before a fraction of one character, and with points for decimal commas."""
    text = tidy(re.sub("([¼-¾⅐-⅞])", r" \1", name)).replace("⁄", "/")
    return re.sub(r"(?<=\d),(?=\d(?![a-hA-H]))", ".", text)


def thread_named(name: str) -> ThreadForm:
    """Such as "M10x1.25-6g-LH", "1/4-20 UNC-2A", "1/2-10 ACME (2 starts)" or "Tr40x14(P7)"."""
    if len(name) > _LONGEST_NAME:
        reason = f'is past the limit of {_LONGEST_NAME} characters. Write it like "M8" or "1/4-20 UNC".'
        raise DesignError("thread", f"= {quoted(name)} {reason}")
    text = _typed_plainly(name)
    starts = _STARTS.search(text)
    text = _STARTS.sub("", text)
    try:
        form = TrapezoidalThread.named(text) if text[:2].casefold() == "tr" else _other_thread(text)
        if starts:
            count = int(starts[1] or starts[2])
            if not 1 <= count <= MOST_STARTS or form.starts not in (1, count):
                raise ValueError(f"needs 1 to {MOST_STARTS} starts, and as many as its lead says.")
            form = replace(form, lead=count * form.pitch)
    except DesignError:
        raise
    except ValueError as error:
        raise DesignError("thread", f"= {quoted(name)} {error}") from None
    return form


def _other_thread(text: str) -> ThreadForm:
    if _NOT_MODELLED.search(text):
        raise ValueError(f'is of a family that is not modelled. There are {_FAMILIES}, such as "M8" or "1/4-20 UNC".')
    letter = "".join(found.groups("")).casefold() if (found := _HAND.search(text)) else ""
    text = _HAND.sub("", text, count=1).strip()
    form = metric_thread(text) if text[:1].casefold() == "m" else inch_thread(text)
    if form.root_diameter < form.diameter / 4:
        raise ValueError("leaves almost no core. Use a finer pitch or a larger diameter.")
    return replace(form, hand={"l": "left", "r": "right"}.get(letter, ""))
