"""geargen beside py-gearworks and bd-warehouse, in one run. Each STEP file is read and measured by the same gauges."""

import json
import subprocess
import time
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory

import numpy as np
from timing import peers_python

from geargen.cad.builders import solid_of_part
from geargen.cad.kernel import load_kernel
from geargen.export import step
from geargen.kinds.base import Design
from geargen.kinds.elements.gear import Gear
from geargen.kinds.elements.threaded import Screw
from geargen.metrology.body import Body
from geargen.metrology.section import around_axis
from geargen.metrology.step_reader import read_step
from geargen.metrology.teeth import Teeth
from geargen.verify.features.cut_form import cutter_excess

HERE = Path(__file__).resolve().parent
GEARS = (1, 32, 10, 17), (4.5, 40, 60, 0), (4.5, 186, 60, 0), (2, 100, 40, 30)
PEERS = "py-gearworks", "bd-warehouse"


def design_of(case: tuple[float, ...]) -> Design:
    keys = dict(zip(("module", "teeth", "width", "helix_angle"), case, strict=False))
    return Gear(**keys) if case else Screw(thread="Tr110x6", length=120)


def ours(case: tuple[float, ...], path: Path) -> tuple[float, float]:
    """From the keys to a solid, best of three; and from there to the file."""
    times = []
    for _ in range(3):
        start = time.perf_counter()
        solid = solid_of_part(design_of(case).model().parts[0])
        times.append(time.perf_counter() - start)
    start = time.perf_counter()
    path.write_bytes(step.part_file(step.Product("part", step.Geometry.of(solid), "#b4bcc6")))
    return min(times), time.perf_counter() - start


def deviations(body: Body, case: tuple[float, ...]) -> str:
    """Of the flank and of the root from the rack-cut form, in µm, at mid-face."""
    loop = around_axis(body, float(body.box[0, 2] + 0.4999 * np.ptp(body.box[:, 2])), hole=False)
    assert loop
    teeth = Teeth(loop)
    tooth = Gear(**dict(zip(("module", "teeth", "width", "helix_angle"), case, strict=True))).tooth
    points = np.concatenate([flank.points for flank in teeth.flanks[0]]) * np.exp(
        -1j * teeth.angles(teeth.middle)[0].mean()
    )
    misses = 1000 * np.abs(cutter_excess(tooth, points))
    radii = 2 * np.abs(points)
    on_flank = (radii > tooth.form_diameter) & (radii < tooth.tip_diameter - 0.2 * tooth.module)
    return f"{misses[on_flank].max():.3g} | {misses[radii < tooth.form_diameter].max():.3g}"


def main() -> None:
    load_kernel()
    python = peers_python()
    gains = []
    sizes = []
    print("| Case | Generator | Build, s | To STEP, s | STEP, kB | Valid solids | Flank, µm | Root, µm |")
    print("| --- | --- | --- | --- | --- | --- | --- | --- |")
    with TemporaryDirectory() as folder:
        for case in (*GEARS, ()):
            rows = {}
            path = Path(folder, "part.step")
            for name in ("geargen", *PEERS[not case :]):
                command = [python, HERE / "peers.py", name, json.dumps(case), path]
                built, written = (
                    ours(case, path)
                    if name == "geargen"
                    else json.loads(subprocess.check_output(command).splitlines()[-1])
                )
                bodies = [found.placed.body for found in read_step(path.read_bytes(), repair=name != "geargen")]
                rows[name] = built, path.stat().st_size
                label = "m {}, z {}, b {}, β {}".format(*case) if case else "Tr110×6, 120 long"
                figures = f"{built:.3f} | {built + written:.2f} | {rows[name][1] // 1000} | {sum(b.sound_solids for b in bodies)}"
                print(f"| {label} | {name} | {figures} | {deviations(bodies[0], case) if case else '|'} |", flush=True)
            if case:
                gains.append(min(rows[peer][0] for peer in PEERS) / rows["geargen"][0])
                sizes.append(rows["geargen"][1] / rows["py-gearworks"][1])
    print(
        f"\nBuild, against the faster peer: {geometric_mean(gains):.0f} times in geometric mean, {min(gains):.0f} at least."
    )
    print(f"STEP size, against py-gearworks: {max(sizes):.2f} times at most.")


if __name__ == "__main__":
    main()
