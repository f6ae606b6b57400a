"""What every study says of its set-up."""

from geargen.model.sheet import Sheet
from geargen.standards import sources


def state_set_up(sheet: Sheet, *, supports: str, loads: str) -> None:
    """In words: how the model is held, and how it is loaded."""
    sheet = sheet.following(sources.FINITE_ELEMENTS)
    sheet.step("supports", supports, "", "as modelled")
    sheet.step("loads", loads, "", "as modelled")
