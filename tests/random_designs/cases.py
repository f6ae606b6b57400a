"""The families of draws. A family's name and a seed give the same case on every machine."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass
from random import Random

from tests.random_designs import any_body, drives, elements, gears, machines, threads_and_belts, tooling
from tests.random_designs.past import push


@dataclass(frozen=True)
class Family:
    """`checks` and `builds` are its shares of a sweep of 10,000 and 500. Slow kinds get few."""

    usual: Callable
    checks: int
    builds: int


# A name is the kind, and after a slash what sets the family apart.
FAMILIES = {
    "gear": Family(gears.gear, 1550, 90),
    "gear/ring": Family(gears.ring_gear, 300, 16),
    "gear/sector": Family(gears.sector_or_compound, 400, 20),
    "pair": Family(gears.pair, 900, 30),
    "pair/internal": Family(gears.internal_pair, 300, 12),
    "pair/clock": Family(gears.clock_pair, 200, 10),
    "pair/duty": Family(drives.pair_duty, 150, 8),
    "rack": Family(gears.rack, 450, 20),
    "crossed-pair": Family(gears.crossed_pair, 400, 14),
    "worm-pair": Family(gears.worm_pair, 400, 12),
    "worm-pair/duty": Family(drives.worm_duty, 50, 4),
    "train": Family(gears.train, 250, 8),
    "planetary": Family(gears.planetary, 250, 8),
    "planetary/duty": Family(drives.planetary_duty, 40, 3),
    "bevel-pair": Family(gears.bevel_pair, 400, 16),
    "bevel-pair/spiral": Family(gears.spiral_bevels, 300, 8),
    "bevel-pair/duty": Family(drives.bevel_duty, 80, 4),
    "pulley": Family(drives.pulley, 400, 28),
    "belt-drive": Family(drives.belt_drive, 300, 8),
    "belt-drive/duty": Family(drives.belt_duty, 60, 3),
    "sprocket": Family(drives.sprocket, 400, 24),
    "chain-drive": Family(drives.chain_drive, 200, 4),
    "cycloidal-drive": Family(drives.cycloidal_drive, 150, 4),
    "screw": Family(elements.screw, 400, 28),
    "nut": Family(elements.nut, 400, 32),
    "spline": Family(elements.spline, 400, 26),
    "shaft": Family(elements.shaft, 350, 28),
    "platen": Family(elements.platen, 130, 6),
    "die": Family(tooling.die, 80, 3),
    "die/measured": Family(tooling.measured_die, 30, 2),
    "gear-mold": Family(tooling.gear_mold, 80, 5),
    "robot-wrist": Family(machines.wrist, 24, 2),
    "robot-wrist/duty": Family(machines.wrist_duty, 20, 2),
    "moving-platen": Family(machines.moving_platen, 36, 2),
    "moving-platen/duty": Family(machines.platen_duty, 30, 2),
    "toggle-clamp": Family(machines.toggle, 24, 2),
    "toggle-clamp/duty": Family(machines.toggle_duty, 20, 2),
    "mold-adjust": Family(machines.mold_adjust, 26, 2),
    "mold-adjust/duty": Family(machines.mold_adjust_duty, 20, 2),
}
# Draws whose keys take no regard of each other. They count as past the usual.
CARELESS = {
    "gear": [any_body.KINDS["gear"]],
    "gear/sector": [any_body.KINDS["gear, sector or compound"]],
    "pair": [any_body.KINDS["pair"]],
    "pair/clock": [any_body.KINDS["pair, cycloidal"]],
    "bevel-pair": [any_body.KINDS["bevel-pair"]],
    "bevel-pair/spiral": [any_body.KINDS["bevel-pair, curved"]],
    "belt-drive": [threads_and_belts.KINDS["belt-drive"]],
    **{
        name: [any_body.KINDS[name]]
        for name in ("worm-pair", "shaft", "spline", "sprocket", "chain-drive", "cycloidal-drive")
    },
    **{name: [any_body.KINDS[name], threads_and_belts.KINDS[name]] for name in ("rack", "screw", "nut", "pulley")},
}


def kind_of(family):
    return family.partition("/")[0]


def label_of(seed):
    """Even seeds are usual designs, and odd ones lie past them."""
    return "past" if seed % 2 else "usual"


def keys_of(family, seed):
    """As a design file would hold them."""
    draw = Random(f"sweep {family} {seed}")
    kind = {"kind": kind_of(family)}
    if label_of(seed) == "past" and family in CARELESS and draw.random() < 0.3:
        keys = draw.choice(CARELESS[family])(draw)
        return kind | {name: value for name, value in keys.items() if value is not None}
    keys = deepcopy(kind | FAMILIES[family].usual(draw))
    if label_of(seed) == "past":
        push(draw, keys)
    return keys
