"""Builds one case with another generator. `compare.py` runs this in the peers' own environment."""

import json
import math
import sys
import time
from typing import Any

import build123d
from bd_warehouse import gear, thread
from py_gearworks import HelicalGear, SpurGear


def make(peer: str, module: float, teeth: int, width: float, helix: float) -> Any:
    if peer == "py-gearworks":
        sizes = {"number_of_teeth": teeth, "module": module, "height": width, "dedendum_coefficient": 1.25}
        return (HelicalGear(**sizes, helix_angle=math.radians(helix)) if helix else SpurGear(**sizes)).build_part()
    sizes = {"module": module, "tooth_count": teeth, "pressure_angle": 20, "thickness": width}
    return gear.HelicalGear(**sizes, helix_angle=helix) if helix else gear.SpurGear(**sizes)


def screw() -> Any:
    """The thread and its core, left as two solids: fusing them is slow, and has given wrong solids."""
    ridge = thread.TrapezoidalThread(
        diameter=110, pitch=6, thread_angle=30, length=120, end_finishes=("square", "square")
    )
    core = build123d.Cylinder(
        ridge.root_radius, 120, align=(build123d.Align.CENTER, build123d.Align.CENTER, build123d.Align.MIN)
    )
    return build123d.Compound([core, *ridge.solids()])


if __name__ == "__main__":
    name = sys.argv[1]
    case = json.loads(sys.argv[2])
    path = sys.argv[3]
    times: list[float] = []
    while len(times) < 3 and sum(times) < 3:
        start = time.perf_counter()
        part = make(name, *case) if case else screw()
        times.append(time.perf_counter() - start)
    start = time.perf_counter()
    build123d.export_step(part, path)
    print(json.dumps([min(times), time.perf_counter() - start]))
