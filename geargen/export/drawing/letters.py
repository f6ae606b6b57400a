"""The letters that name sections and details."""

from collections.abc import Collection, Iterator
from itertools import count

# ISO 128 leaves out I, O and Q. X, Y and Z name the axes.
_LETTERS = "ABCDEFGHJKLMNPRSTUVW"


def letters(taken: Collection[str] = ()) -> Iterator[str]:
    """A to W, and then AA, BB and so on, without those that datums have `taken`."""
    return (letter * times for times in count(1) for letter in _LETTERS if letter * times not in taken)
