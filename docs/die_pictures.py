"""The figures of the page on dies."""

from contextlib import chdir
from tempfile import TemporaryDirectory

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from geargen import Gear, load
from geargen.geometry.frames import turn
from geargen.kinds.tooling.die import Die
from geargen.model.conventional import form_of
from geargen.parts.tooling.cycle import EJECTED, FILLED
from tests.press import Press, two_rounds

POWDER = "#e8cf8a"
LABELS = {
    "upper-holder": (30, 0.6),
    "upper-clamp": (30, 0.5),
    "upper-punch": (14, 0.05),
    "die": (26, 0.8),
    "shrink-ring": (48, 0.45),
    "lower-punch": (14, 0.42),
    "lower-holder": (30, 0.3),
    "lower-punch-2": (8, 0.3),
    "lower-holder-2": (20, 0.3),
    "core-rod": (0, 0.17),
    "core-holder": (14, 0.3),
}


def die_flanks() -> Figure:
    """Which flank is which, and what the slope is."""
    figure = Figure(figsize=(9, 3.4))
    left, right = figure.subplots(1, 2, width_ratios=(1, 1.2))
    tooth = Gear(module=1, teeth=24, width=10).tooth
    outline = 1j * tooth.outline.points(periods=(-1, 0, 1))
    left.fill([*outline.real, outline.real[-1], outline.real[0]], [*outline.imag, 9.4, 9.4], fc="#dde3ea", ec="k")
    arc = 1j * np.exp(1j * np.linspace(-0.2, 0.2))
    for diameter, name in ((tooth.form_diameter, "form circle"), (tooth.tip_diameter, "tip circle")):
        left.plot(diameter / 2 * arc.real, diameter / 2 * arc.imag, "k--", lw=0.7)
        left.annotate(name, (2.7, diameter / 2 - 0.35), bbox={"fc": "w", "ec": "none", "pad": 1})
    for side, name in ((-1, "left flank"), (1, "right flank")):
        left.annotate(name, (0.66 * side, 12.4), (1.4 * side, 13.7), ha="center", arrowprops={"arrowstyle": "->"})
    left.set(xlim=(-2.6, 4.6), ylim=(10.2, 14.2), aspect=1, title="Seen from the part's top")
    left.axis("off")
    along = np.linspace(0, 1)
    right.plot(along[2:-2], (10 * along + 1.2 * np.sin(11 * along))[2:-2], label="the tester's trace")
    right.plot(along, 10 * along, "k--", lw=0.8, label="its mean line")
    right.plot([0, 1.05], [0, 0], "k", lw=0.5)
    right.annotate("", (1.03, 10), (1.03, 0), arrowprops={"arrowstyle": "<->"})
    right.text(1.05, 5, "fHα, positive", va="center")
    right.set(xticks=[0, 1], xticklabels=["form circle", "tip"], yticks=[], ylabel="extra metal →", xlim=(-0.05, 1.35))
    right.legend(frameon=False)
    right.spines[["top", "right"]].set_visible(False)
    return figure


def _powder(axes: Axes, die: Die, share: float) -> None:
    cycle = die.tools.cycle
    for level in die.tools.compact.levels:
        low = cycle.lower_face(level)(share)
        high = cycle.die_height if share == FILLED else low + level.height
        if share == EJECTED:
            high = cycle.die_height + die.tools.compact.height
            low = high - level.height
        inner = level.inside.widest / 2 if level.inside else 0
        for side in (-1, 1):
            axes.fill_between([side * inner, side * level.outside.widest / 2], low, high, fc=POWDER, ec="k", lw=0.4)


def die_cycle() -> Figure:
    """The template with a hub, in section, as it fills, presses and ejects."""
    die = load("pm-die-hub")
    assert isinstance(die, Die)
    figure = Figure(figsize=(8.5, 8))
    panels = figure.subplots(1, 3, sharey=True, width_ratios=(1, 1, 1.75))
    for axes, title, share in zip(panels, ("Fill", "Press", "Eject"), (FILLED, 0, EJECTED), strict=True):
        for instance in die.modelled.instances:
            solid = form_of(instance.part).solid.transform((turn(-np.pi / 2, "x") @ instance.pose(share))[:3])
            for loop in solid.slice(0.01).to_polygons():
                axes.fill(*loop.T, fc=instance.part.color, ec="k", lw=0.4)
            if share == EJECTED and instance.name in LABELS:
                x, up = LABELS[instance.name]
                _, low, _, _, high, _ = solid.bounding_box()
                height = low + up * (high - low)
                axes.annotate(
                    instance.name, (x, height), (68, height), va="center", arrowprops={"arrowstyle": "-", "lw": 0.6}
                )
        _powder(axes, die, share)
        axes.set(aspect=1, xlim=(-60, 150 if share == EJECTED else 60))
        axes.text(0, 145, title, ha="center", size=12)
        axes.axis("off")
    return figure


def die_rounds() -> Figure:
    """The simulated press's flanks, from the uncorrected die and after each round."""
    with TemporaryDirectory() as folder, chdir(folder):
        parts = two_rounds(Press(), "fit and free form, with sizes")
    figure = Figure(figsize=(9, 3))
    titles = "Die cut to the drawing", "After one round", "After two"
    for axes, part, title in zip(figure.subplots(1, 3), parts, titles, strict=True):
        left = part.profile(1)
        right = part.profile(-1)
        turned = (left - right).mean() / 2
        axes.plot(part.drawing.rolls, left - turned, "--", label="left")
        axes.plot(part.drawing.rolls, right + turned, label="right")
        axes.set(title=title, xlabel="roll length (mm)", ylim=(0, 40) if part is parts[0] else (-1, 1))
        axes.grid(lw=0.3)
    figure.axes[0].set_ylabel("extra metal (µm)")
    figure.axes[0].legend()
    figure.tight_layout()
    return figure
