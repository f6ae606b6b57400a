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

    company: Text = key("", "The owner of the drawings.")
    author: Text = key("", "Who made the design.")
    approver: Text = key("", "Who approved it.")
    number: Text = key(
        "", "Of the drawing. In an assembly, each part's number adds its item. Default: the design's name."
    )
    revision: Text = key("", "A letter or a number.")
    date: Annotated[Text, BeforeValidator(_day)] = key(
        "", "Of issue. It is never filled in for you, so that builds repeat."
    )
