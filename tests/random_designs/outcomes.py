"""How a design ends in `check` and in `build`, as plain data."""

import re
import traceback
from copy import deepcopy
from math import isfinite
from tempfile import TemporaryDirectory

from geargen import DesignError, build, check
from geargen.kinds.catalog import TEMPLATES, from_table
from tests.random_designs.advice import advised_change, changed, wording

# No result whose name ends so can be negative, except for the growth of a size.
NEVER_NEGATIVE = re.compile(
    r"^(?!growth).*(diameter|mass|safety|life|efficiency|width|length|volume|contact_ratio|teeth|area)$"
)
# What Python writes for a figure that is none.
NO_FIGURE = re.compile(r"\b(nan|inf)\b")


def _design(keys):
    """The templates' folder holds the testers' files that some draws name."""
    return from_table(deepcopy(keys), "part", TEMPLATES)


def _figures(value, name=""):
    if isinstance(value, dict):
        for key, each in value.items():
            yield from _figures(each, f"{name}.{key}".lstrip("."))
    elif isinstance(value, list | tuple):
        for each in value:
            yield from _figures(each, name)
    elif isinstance(value, float | int | complex):
        yield name, value


def absurd_figures(report):
    """The results of a passing report that no real part can have."""
    found = []
    for name, value in _figures(report.results):
        if isinstance(value, complex) or not isfinite(value):
            found.append(f"{name} = {value}")
        elif (value < 0 and NEVER_NEGATIVE.search(name)) or (value > 1 and name.endswith("efficiency")):
            found.append(f"{name} = {value:g}")
    texts = [*report.remarks, *(each.advice for each in report.checks if each.status != "pass")]
    return found + [text for text in texts if NO_FIGURE.search(text)]


def _failed(report, stage):
    failed = [each for each in report.checks if each.status == "fail" and each.stage == stage]
    return [
        {"name": each.name, "value": each.value, "limits": [each.min, each.max], "advice": each.advice}
        for each in failed
    ]


def _ending(run, keys):
    """`run` makes a report of a design."""
    try:
        report = run(_design(keys))
        report.to_json()
    except DesignError as error:
        return {"end": "refused", "key": error.key, "message": error.reason}
    except Exception:
        return {"end": "traceback", "message": traceback.format_exc(limit=-4)}
    if failed := _failed(report, "sizing"):
        return {"end": "failed", "checks": failed, "measured": _failed(report, "measured")}
    if failed := _failed(report, "measured"):
        return {"end": "mismeasured", "checks": failed}
    if absurd := absurd_figures(report):
        return {"end": "absurd", "message": "; ".join(absurd)}
    return {"end": "passed"}


def _complaints(outcome):
    """Each with the key that it refuses, if any, and its advice. The figures in it may change, but not its words."""
    if outcome["end"] == "refused":
        return {f"{outcome['key']} {wording(outcome['message'])}": (outcome["key"], outcome["message"])}
    return {each["name"]: ("", each["advice"]) for each in outcome.get("checks", [])}


def _followed(keys, outcome):
    """What comes of the first advice that names a value. It works if that complaint is gone and the value is accepted.

    Another key may still be refused, since a draw can be wrong in several ways.
    """
    for complaint, (key, text) in _complaints(outcome).items():
        if change := advised_change(keys, key, text):
            then = _ending(check, changed(keys, *change))
            is_accepted = then["end"] != "traceback" and then.get("key") != change[0]
            works = is_accepted and complaint not in _complaints(then)
            return {"advice": {"key": change[0], "value": change[1], "works": works, "then": then}}
    return {}


def checked(keys):
    """It ends as passed, failed or refused. The faults are traceback and absurd, and advice that does not work."""
    outcome = _ending(check, keys)
    return outcome | _followed(keys, outcome)


def built(keys, formats):
    """It may also end as mismeasured: sizing accepted it, and a measured check failed."""
    with TemporaryDirectory() as folder:
        return _ending(lambda design: build(design, folder, formats), keys)
