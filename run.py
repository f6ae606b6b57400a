"""Run geargen from a fresh clone, with nothing installed but Python 3.11 or later.

    python run.py build mold-adjust-285t    any geargen command
    python run.py test                      the tests; further words go to pytest
    python run.py lint                      ruff, mypy and the import rules

The first run makes the environment in .venv, or in the folder that GEARGEN_VENV names.
"""

import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = Path(os.environ.get("GEARGEN_VENV") or ROOT / ".venv")
TOOLS = HOME / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(TOOLS / "python")


def prepare(extra: str) -> None:
    """Install what is missing. A stamp remembers which requirements were met."""
    wanted = hashlib.sha256(b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt")))
    stamp = HOME / f"ready-{extra}-{wanted.hexdigest()[:12]}"
    if stamp.exists():
        return
    print(f"Installing into {HOME}. This happens once, and takes a few minutes.", file=sys.stderr, flush=True)
    # The pinned versions are those of Python 3.11 on Linux; elsewhere pip picks what fits.
    pins = ["-c", "constraints.txt"] if sys.platform == "linux" and sys.version_info[:2] == (3, 11) else []
    try:
        if not any(TOOLS.glob("pip*")):  # pip comes last, so this also finishes an environment left half made
            venv.create(HOME, with_pip=True, symlinks=os.name != "nt")
        install = [PYTHON, "-m", "pip", "install", "-qq", *pins, "-e", f".[{extra}]" if extra else "."]
        subprocess.run(install, cwd=ROOT, check=True, stdout=sys.stderr)
    except (subprocess.CalledProcessError, OSError) as error:
        sys.exit(f"The set-up failed: {error}\nOn Debian or Ubuntu, Python needs: sudo apt-get install python3-venv")
    stamp.touch()


def main(words: list[str]) -> int:
    if words[:1] == ["test"]:
        prepare("test")
        # The workers take a core each already, so more threads in NumPy would only get in each other's way.
        environment = {"OPENBLAS_NUM_THREADS": "1"} | dict(os.environ)
        workers = ["-n", "auto", "--maxprocesses", "4", "--dist", "worksteal"]
        return subprocess.call([PYTHON, "-m", "pytest", *workers, *words[1:]], cwd=ROOT, env=environment)
    if words[:1] == ["lint"]:
        prepare("lint")
        commands = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
        return max(subprocess.call([str(TOOLS / tool), *rest], cwd=ROOT) for tool, *rest in commands)
    prepare("fea" if words[:1] == ["fea"] else "")
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C reaches geargen too, which ends in good order
    return subprocess.call([PYTHON, "-m", "geargen", *words])


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("geargen needs Python 3.11 or later.")
    sys.exit(main(sys.argv[1:]))
