"""The keys of the table `drawing`, which fill the title blocks."""

import datetime
from typing import Annotated, Any

from pydantic import BeforeValidator

from geargen.reading.spec import Spec, Text, key


def _day(value: Any) -> Any:
    """TOML and spreadsheets read a date without quotes as a date."""
    return value.strftime("%Y-%m-%d") if isinstance(value, datetime.date) else value


class DrawingKeys(Spec):
    """The title blocks of the drawings."""

    company: Text = key("", "The company that owns the drawings. Left out, its field is empty.")
    author: Text = key("", "The person who made the design. Left out, the field is empty.")
    approver: Text = key("", "The person who approved the design. Leave it out until the drawing is released.")
    number: Text = key(
        "", "The drawing's number, to which each part of an assembly adds its item. Left out, it is the design's name."
    )
    revision: Text = key(
        "", "The revision of the drawings, as a letter or a number. Raise it with each change after a release."
    )
    date: Annotated[Text, BeforeValidator(_day)] = key(
        "", "The date of issue. It is never filled in for you, so that builds repeat."
    )
