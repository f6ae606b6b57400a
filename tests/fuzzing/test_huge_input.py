"""An input past a limit is refused by that limit, at once and within a cap on memory."""

import json
import subprocess
import sys

import pytest

from tests.helpers import ROOT

# What each refusal says. An empty text means that the input is read.
ENDS = {
    "open quotes": "not valid TOML",
    "open long quotes": "not valid TOML",
    "brackets": "limit of 8 tables",
    "dotted key inline": "limit of 8 tables",
    "long number": "thousands of digits",
    "long size": "not a number",
    "long temperature": "not a number",
    "long thread": "limit of 100 characters",
    "long spline": "is not read",
    "long chain": "is not known",
    "long belt": "is not known",
    "many steps": "limit of 50 items",
    "many patterns": "limit of 400 holes",
    "many columns": "500 columns",
    "many commas": "500 columns",
    "long heading": "",
    "long cell": "not a number",
    "longer cell": "limit of 10,000 characters",
    "far cell": "4,000,000 cells",
    "far cell within the limits": "4,000,000 cells",
    "far cell within the workbook reader's limit": "4,000,000 cells",
    "many merges": "4,000,000 cells",
    "long heading of a tester's": "",
    "long heading of a catalogue": "has no column",
    "long point": "limit of 10,000 characters",
    "deep report": "not a readable geargen report",
    "endless report": "limit of 64 MB",
    "many edits": "1,000 fields",
    "long edit": "50,000 characters",
    "edit among many keys": "limit of 2,000 values",
    "form of many steps": "limit of 2,000 values",
}


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux holds a process to a cap on its memory.")
def test_each_huge_input_meets_its_limit(tmp_path):
    command = [sys.executable, "-m", "tests.fuzzing.huge_inputs", tmp_path, *ENDS]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stdout[-300:] + done.stderr[-2000:]
    refusals = {row["name"]: row["refusal"] for row in map(json.loads, done.stdout.splitlines())}
    for name, end in ENDS.items():
        assert end in refusals[name] if end else not refusals[name], name
