"""Where a spur gear's time goes, at the usual size and at ten times that."""

import gc
from itertools import pairwise
from time import perf_counter

import numpy as np

from geargen import Gear
from geargen.cad.builders import solid_of_part
from geargen.cad.kernel import load_kernel
from geargen.export import step
from geargen.metrology.step_reader import read_step
from geargen.model.sheet import Sheet
from geargen.verify.parts import PartGauges


def stages(teeth: int) -> list[float]:
    marks = [perf_counter()]
    part = Gear(module=2, teeth=teeth, width=20).model().parts[0]
    solid = solid_of_part(part)
    marks.append(perf_counter())
    data = step.part_file(step.Product(part.name, step.Geometry.of(solid), part.color))
    marks.append(perf_counter())
    body = read_step(data)[0].placed.body
    marks.append(perf_counter())
    assert body.sound_solids == 1
    marks.append(perf_counter())
    PartGauges(part).measure(body, Sheet(), "gear.step")
    return [after - before for before, after in pairwise([*marks, perf_counter()])]


if __name__ == "__main__":
    gc.set_threshold(200_000)  # as the command line does
    load_kernel()
    stages(40)  # the first call pays for imports
    print("| Teeth | Build | Write STEP | Read STEP | Validity | Gauges | All |\n" + "| --- " * 7 + "|")
    best = {count: np.min([stages(count) for _ in range(3)], axis=0) for count in (40, 400)}
    for count, row in best.items():
        print(f"| {count} | {' | '.join(f'{seconds:.3f}' for seconds in (*row, row.sum()))} |")
    growths = *(best[400] / best[40]), best[400].sum() / best[40].sum()
    print(f"| Ratio | {' | '.join(f'{growth:.1f}' for growth in growths)} |")
