"""Where users wait, as ratios within one run, so that the machine's speed drops out. Name groups to run only those."""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from timing import Run, geargen, peers_python, timed

PEER = """
import build123d
from py_gearworks import SpurGear
gear = SpurGear(number_of_teeth={teeth}, module=2, height=20, dedendum_coefficient=1.25)
build123d.export_step(gear.build_part(), "peer.step")
"""
DRIVE = "build mold-adjust-285t"
# Each changes other parts: the motor's pinion, the nuts and their bars, the platen, and none.
CHANGES = "gears.motor_width=52", "nuts.length=138", "platen.pocket_depth=215", "friction.slide=0.18"
PLANETARY = """
kind = "planetary"
module = {module}
width = {width}
sun = {{ teeth = 19, shift = 0.617 }}
planet = {{ teeth = 17, shift = 0.802 }}
ring = {{ teeth = 56, shift = 0.502 }}
"""

# What is compared, and the runs above and below the line.
Row = tuple[str, Run, Run]


def in_turns(commands: Sequence[Sequence[str | Path]], folder: str, rounds: int) -> list[Run]:
    """The best run of each."""
    runs = [[timed(command, folder) for command in commands] for _ in range(rounds)]
    return [min(of_one) for of_one in zip(*runs, strict=True)]


def beside_the_peer(folder: str) -> Iterator[Row]:
    for teeth in (24, 186):
        theirs = [peers_python(), "-c", PEER.format(teeth=teeth)]
        ours = geargen(f"gear --module 2 --teeth {teeth} --width 20 --format step")
        peer, own = in_turns([theirs, ours], folder, 3)
        yield f"py-gearworks over geargen, {teeth} teeth", peer, own
    peer, kernel = in_turns(
        [[peers_python(), "-c", PEER.format(teeth=24)], [sys.executable, "-c", "import OCP"]], folder, 3
    )
    yield "py-gearworks, 24 teeth, over `import OCP` alone", peer, kernel


def rebuilds(folder: str) -> Iterator[Row]:
    """Each build differs from the one before it by one key."""
    first = timed(geargen(DRIVE), folder)
    words = DRIVE
    for change in CHANGES:
        words += f" --set {change}"
        yield f"The drive after `{change}`, over its first build", timed(geargen(words), folder, keeps=True), first


def sizes(folder: str) -> Iterator[Row]:
    Path(folder, "small.toml").write_text(PLANETARY.format(module=4.5, width=49.1))
    Path(folder, "large.toml").write_text(PLANETARY.format(module=45, width=491))
    large, small = in_turns([geargen("build large.toml"), geargen("build small.toml")], folder, 2)
    yield "A planetary of module 45, over one of 4.5", large, small


GROUPS = {"peer": beside_the_peer, "rebuild": rebuilds, "size": sizes}


def main(groups: Sequence[str]) -> None:
    print("| Comparison | Seconds | Ratio | Peak MB |\n| --- | --- | --- | --- |")
    with TemporaryDirectory() as folder:
        for title, above, below in (row for group in groups or GROUPS for row in GROUPS[group](folder)):
            times = f"{above.seconds:.2f} / {below.seconds:.2f} | {above.seconds / below.seconds:.2f}"
            print(f"| {title} | {times} | {above.megabytes:.0f} / {below.megabytes:.0f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
