"""Each key's description stands by itself, as it does beside its field in a form."""

import pytest

from geargen.kinds.catalog import KINDS, design_class
from geargen.reading.reference import key_facts


def descriptions(spec, path=""):
    for fact in key_facts(spec):
        yield path + fact.name, fact.description
        if fact.table:
            yield from descriptions(fact.table, f"{path}{fact.name}.")


def is_fragment(text):
    return len(text.split()) < 5 or text.startswith("Of ") or not text.endswith(".")


@pytest.mark.parametrize("kind", KINDS)
def test_no_description_is_a_fragment(kind):
    assert {key: text for key, text in descriptions(design_class(kind)) if is_fragment(text)} == {}
