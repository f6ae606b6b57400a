"""The four bars of a clamp, whose force comes and goes with every cycle."""

from math import pi

from geargen.geometry.trapezoidal import TrapezoidalThread

# VDI 2230's safety against fatigue, with which a bar is chosen.
FATIGUE_SAFETY = 1.2


def stress_area(thread: TrapezoidalThread) -> float:
    """In mm²: of the mean of the pitch diameter and the root diameter."""
    return pi / 4 * ((thread.pitch_diameter + thread.root_diameter) / 2) ** 2


def thread_amplitude(clamp_force: float, thread: TrapezoidalThread) -> float:
    """In MPa: half the stress that a quarter of the clamp force puts on the thread's stress area."""
    return clamp_force / 8 / stress_area(thread)
