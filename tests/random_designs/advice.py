"""Follows advice as a user would who reads no further than its first number."""

import re
from copy import deepcopy

from geargen.reading.design_file import assign

NUMBER = r"-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?"
KEY = r"[a-z][a-z_]*(?:\.[a-z_\d]+)*"
# What follows these is a value for the key that was refused.
BOUND = re.compile(rf"(?:Use|must be) (?:at most |at least |about |(more|less) than )?({NUMBER})(?![\w/]|\.\d)")
NAMED = re.compile(
    rf"(?:Use|Give|Try|Set|With) (?:an? )?({KEY})(?: =| of| to)(?: at most| at least| about)? ({NUMBER})"
)
LEAVE_OUT = re.compile(r"Leave it out|Without it, ")
# "Less than" is followed by this share less.
MARGIN = 0.01


def _number(text):
    value = float(text.replace(",", ""))
    return int(value) if value.is_integer() else value


def _has(table, dotted):
    for part in dotted.split("."):
        if isinstance(table, list) and part.isdigit() and int(part) <= len(table):
            table = table[int(part) - 1]
        elif isinstance(table, dict) and part in table:
            table = table[part]
        else:
            return False
    return True


def advised_change(keys, refused_key, text):
    """The dotted key and its new value, which is None to leave it out. None if the text names no such thing."""
    if named := NAMED.search(text):
        if named[1] in refused_key.split("."):  # "a hub of at most 30" is said of hub.diameter
            return refused_key, _number(named[2])
        beside = f"{refused_key.rpartition('.')[0]}.{named[1]}"
        is_sibling = "." in refused_key and "." not in named[1] and not _has(keys, named[1])
        return beside if is_sibling or _has(keys, beside) else named[1], _number(named[2])
    if not re.fullmatch(KEY, refused_key):
        return None
    if bound := BOUND.search(text):
        value = _number(bound[2])
        step = {"more": MARGIN, "less": -MARGIN, None: 0}[bound[1]] * (abs(value) or 1)
        return refused_key, value + step
    return (refused_key, None) if LEAVE_OUT.search(text) else None


def _without_none(value):
    if isinstance(value, dict):
        return {name: _without_none(each) for name, each in value.items() if each is not None}
    return [_without_none(each) for each in value] if isinstance(value, list) else value


def changed(keys, dotted, value):
    """A copy. A planetary's `sun = 21` is short for a table, and becomes one."""
    keys = deepcopy(keys)
    table, _, rest = dotted.partition(".")
    if rest and isinstance(keys.get(table), int):
        keys[table] = {"teeth": keys[table]}
    assign(keys, dotted, value)
    return _without_none(keys)


def wording(text):
    """A message without its figures, by which like messages are told from others."""
    return re.sub(NUMBER, "#", text)
