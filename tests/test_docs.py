"""The docs' commands and snippets run, their links lead somewhere, and what is derived from the code is current."""

import json
import re
import runpy
import shlex
import tomllib
from pathlib import Path

import jsonschema
import pytest

from geargen.kinds.catalog import TEMPLATES, template_names
from geargen.standards.tables import table
from tests.helpers import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(page):
    return page.read_text(encoding="utf-8")


@pytest.mark.parametrize("page", [page for page in PAGES if "```" in text_of(page)], ids=lambda page: page.name)
def test_commands_and_snippets(cli, page, tmp_path, monkeypatch):
    monkeypatch.setenv("GEARGEN_CACHE", str(tmp_path / "cache"))
    for language, code in re.findall(r"```(\w*)\n(.*?)```", text_of(page), re.DOTALL):
        assert language in ("sh", "python", "csv", "toml")
        if language == "toml":
            Path("keys.toml").write_text(f'kind = "gear"\nmodule = 2\nteeth = 24\nwidth = 10\n{code}')
            assert cli("check", "keys.toml").code == 0
        elif language == "csv":
            Path("sizes.csv").write_text(code)
        elif language == "python":
            exec(code, {})
        for line in code.splitlines() * (language == "sh"):
            run = cli(*shlex.split(line, comments=True)[1:])
            assert run.code == 0, line + run.out + run.err


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target in re.findall(r'(?:\]\(|src=")([^)"]+)', text_of(page)):
        name, _, anchor = target.partition("#")
        linked = page.parent / name if name else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", text_of(linked))
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings], target


def test_the_key_reference_and_schema_are_current():
    for name, text in runpy.run_path(str(ROOT / "docs" / "generate.py"))["derived"]().items():
        assert text_of(ROOT / "docs" / name) == text, "run python docs/generate.py"


def test_the_docs_name_every_material():
    text = " ".join(text_of(ROOT / "docs" / "design-files.md").split())
    assert [row["name"] for row in table("materials") if row["name"] not in text] == []


def test_the_schema_takes_every_template_and_no_typo():
    schema = jsonschema.Draft7Validator(json.loads(text_of(ROOT / "docs" / "design.schema.json")))
    for name in template_names():
        keys = tomllib.loads(text_of(TEMPLATES / f"{name}.toml"))
        assert (name, schema.is_valid(keys), schema.is_valid(keys | {"widht": 1})) == (name, True, False)
