"""Whole commands, from the shell, against their targets. Name groups to run only those."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from timing import Run, geargen, timed

GEAR = "gear --module 2 --teeth 24 --width 20"
DUTIES = "mold-adjust-duty", "robot-wrist-5kg", "toggle-clamp-duty", "moving-platen"
ELEMENTS = "metric-screw", "acme-nut", "sprocket", "pulley-at10", "sector-gear", "compound-gear"
# Each is sized for this ratio, at 1.5 kW and 1450 rpm.
DRIVES = {"planetary": 5, "bevel-pair": 2.5, "worm-pair": 30, "belt-drive": 2.5}
# Each is a command, and its target in seconds.
GROUPS: dict[str, list[tuple[str, float | None]]] = {
    "check": [("check mold-adjust-285t", 0.6), ("check pm-die-32t", 1.5), ("check search.toml", 1)],
    "duty": [(f"check {name}", 3) for name in DUTIES],
    "ratings": [
        *((f"{command} {name}", 2) for command in ("check", "optimize") for name in ("pair-contact", "pair-duty")),
        *((f"check {kind}.toml", None) for kind in DRIVES),
    ],
    "gear": [("import cadquery", None), (f"{GEAR} --format step", None)],
    "drive": [("build mold-adjust-285t", 30), ("build mold-adjust-duty", 30)],
    "drawings": [(f"build mold-adjust-285t --format step,stl,html{more}", None) for more in ("", ",pdf", ",pdf,dxf")],
    "build": [("build pm-die-32t", 20), ("build robot-wrist", 30), ("build worm-pair", 20)],
    "elements": [
        *((f"build {name} --format step", 5) for name in ELEMENTS),
        *((f"build spline --set designation={member}25x1.25x18 --format step", 5) for member in "WN"),
        ("gear --module 1 --teeth 60 --width 4 --tooth-form cycloidal --format step", 5),
        *(
            (f"build {name} --format step", None)
            for name in ("spline", "clock-pair", "herringbone-rack", "chain-drive")
        ),
        ("build spiral-bevel --format step", 20),
        ("build cycloidal-drive --format step", 20),
    ],
    "inspect": [
        ("gear --module 2 --teeth 40 --width 20 --helix-angle 15 --format step", None),
        ("inspect outputs/gear/gear.step", 10),
    ],
    "optimize": [
        ("optimize toggle-clamp --objective stroke_ratio", 5),
        ("optimize toggle-clamp", 30),
        ("optimize mold-adjust-285t", None),
    ],
    "fea": [
        ("fea pair --format step", 10),
        ("fea moving-platen-130t --format step", 90),
        ("fea mold-adjust-285t --study platen --format step", 90),
    ],
    "family": [("build family.csv --format step", 90)],
    "scaling": [
        *((f"gear --module 2 --teeth {teeth} --width 20 --format step", None) for teeth in (40, 400)),
        *(
            (f"build screw --set thread_length={turns * 7} --set length={turns * 7} --format step", None)
            for turns in (40, 400)
        ),
    ],
}


def run_of(words: str, folder: str) -> Run:
    return timed([sys.executable, "-c", words] if words.startswith("import") else geargen(words), folder)


def main(groups: list[str]) -> None:
    print("| Command | Seconds | Target | Peak MB |\n| --- | --- | --- | --- |")
    with TemporaryDirectory() as folder:
        rows = [f"{(1, 1.5, 2, 3)[k % 4]},{17 + k // 2},{10 + k % 7},{(0, 15, 25)[k % 3]},6" for k in range(100)]
        Path(folder, "family.csv").write_text("\n".join(["module,teeth,width,helix_angle,bore", *rows]))
        Path(folder, "search.toml").write_text('kind = "planetary"\nmodule = 1\nwidth = 10\nratio = 6.552\n')
        for kind, ratio in DRIVES.items():
            Path(folder, f"{kind}.toml").write_text(
                f'kind = "{kind}"\nratio = {ratio}\nload = {{ power = 1.5, speed = 1450 }}\n'
            )
        for words, target in (case for group in groups or GROUPS for case in GROUPS[group]):
            runs = [run_of(words, folder)]
            while len(runs) < 3 and runs[0][0] < 2.5:
                runs.append(run_of(words, folder))
            print(f"| `{words}` | {min(runs)[0]:.2f} | {target or ''} | {min(runs)[1]:.0f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
