"""Whole processes under the clock. Needs Linux, for their peak memory."""

import os
import shutil
import subprocess
import sys
import time
import venv
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple


class Run(NamedTuple):
    """`megabytes` is the peak of the largest process."""

    seconds: float
    megabytes: float


def timed(command: Sequence[str | Path], folder: str | Path, keeps: bool = False) -> Run:
    """Unless it `keeps` what earlier builds in `folder` have worked out, a build is a first one."""
    cache = Path(folder, "cache")
    if not keeps:
        shutil.rmtree(cache, ignore_errors=True)
    # As for a user, Python compiles each module only once.
    environment = os.environ | {"GEARGEN_CACHE": str(cache), "PYTHONDONTWRITEBYTECODE": ""}
    start = time.perf_counter()
    process = subprocess.Popen(
        command, cwd=folder, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{' '.join(map(str, command))} ended with status {status}.")
    return Run(time.perf_counter() - start, usage.ru_maxrss / 1000)


def geargen(words: str) -> list[str]:
    """Its command line."""
    return [sys.executable, "-m", "geargen", *words.split()]


def peers_python() -> Path:
    """The other generators use another build of the kernel, so they get their own environment."""
    home = Path(os.environ.get("GEARGEN_PEERS") or Path(__file__).resolve().parents[1] / "outputs" / "peers")
    python = home / ("Scripts" if os.name == "nt" else "bin") / "python"
    if not home.exists():
        venv.create(home, with_pip=True)
        subprocess.run(
            [python, "-m", "pip", "install", "-qq", "py-gearworks==0.0.24", "bd-warehouse==0.4.0"], check=True
        )
    return python
