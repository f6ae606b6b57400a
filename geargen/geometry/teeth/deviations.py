"""A trace's total, slope and form deviation, as ISO 1328-1 evaluates them."""

from collections.abc import Iterable

import numpy as np

from geargen.geometry.numeric import Array


def evaluated(name: str, traces: Iterable[tuple[Array, Array]]) -> dict[str, float]:
    """The worst of each over `traces` of (position, deviation). `name` is "profile" or "helix"."""
    rows = []
    for position, deviation in traces:
        line = np.polyfit(position, deviation, 1)
        rows.append((np.ptp(deviation), line[0] * np.ptp(position), np.ptp(deviation - np.polyval(line, position))))
    worst = (float(max(column, key=abs)) for column in zip(*rows, strict=True))
    return dict(zip((f"{name}_total", f"{name}_slope", f"{name}_form"), worst, strict=True))
