"""Charts as SVG."""

from io import BytesIO
from typing import Any

import numpy as np
from matplotlib import style
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from geargen.model.sheet import Plot, Series

_STYLES: dict[str, dict[str, Any]] = {
    "line": {"linewidth": 1.4},
    "dashed": {"linewidth": 1.1, "linestyle": "--"},
    "faint": {"linewidth": 0.5, "color": "#9aa3ad", "zorder": 1},
    "points": {"linestyle": "", "marker": "o", "markersize": 5},
}
_SETTINGS = {
    "svg.fonttype": "none",
    "svg.hashsalt": "geargen",
    "font.size": 9,
    "text.parse_math": False,
    "font.family": "sans-serif",
}


def _draw_map(figure: Figure, axes: Any, field: Series) -> None:
    """Where its heights are nothing, it stays white."""
    assert field.heights is not None
    levels = MaxNLocator(12).tick_values(0, field.heights.max())
    levels[0] = levels[1] / 20
    bands = axes.contourf(field.x, field.y, field.heights, levels=levels, cmap="YlOrRd")
    figure.colorbar(bands, ax=axes, ticks=levels[2::2], fraction=0.12).ax.set_title(field.label, fontsize=8)


def svg(plot: Plot) -> bytes:
    """Text stays text, so the browser's fonts show it. The user's own settings for matplotlib have no say."""
    with style.context(["default", _SETTINGS]):
        figure = Figure(figsize=(5.2, 3.5))
        axes = figure.add_axes((0.14, 0.14, 0.83, 0.73))
        series = plot.series()
        for line in series:
            if line.heights is None:
                axes.plot(line.x, line.y, label=line.label, **_STYLES[line.style])
            else:
                _draw_map(figure, axes, line)
        axes.set(xlabel=plot.x_label, ylabel=plot.y_label)
        for axis, setter, logarithmic in (
            (axes.xaxis, axes.set_xscale, plot.log_x),
            (axes.yaxis, axes.set_yscale, plot.log_y),
        ):
            if logarithmic:
                setter("log")
                axis.set_major_formatter("{x:g}")
                axis.set_minor_formatter("")
        if plot.to_scale:
            solid = np.concatenate(
                [np.column_stack([s.x, s.y]) for s in series if s.style != "faint" and s.heights is None]
            )
            low = np.nanmin(solid, axis=0)
            high = np.nanmax(solid, axis=0)
            half = 0.55 * max((high - low) / (4.316, 2.555)) * np.array([4.316, 2.555])
            axes.set(
                xlim=((low + high) / 2 + [[-1], [1]] * half)[:, 0], ylim=((low + high) / 2 + [[-1], [1]] * half)[:, 1]
            )
        axes.grid(color="#e6e9ec", linewidth=0.6)
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, frameon=False, fontsize=8, borderaxespad=0.1)
        stream = BytesIO()
        figure.savefig(stream, format="svg", metadata={"Date": None, "Creator": None})
    return stream.getvalue()
