"""A simulated press and gear tester, which share no code with the correction. `python -m tests.press` prints its table.

The press takes a cavity's points, grows them, and distorts the flanks in ways that no method assumes. The tester holds
them against its own involute, adds noise, and writes a file.
"""

from contextlib import chdir
from dataclasses import dataclass, field
from io import BytesIO
from math import atan, cos, pi, radians, tan
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from geargen import check
from geargen.export.outlines import outline_csv
from tests.helpers import design

THESIS_GEAR = {"module": 1, "teeth": 32, "width": 10, "helix_angle": 17, "hand": "left", "shift": 0.234, "bore": 12}


class Drawing:
    """A gear's nominal sizes, from the textbook's formulas. On a ring, angles are those of a space."""

    def __init__(self, keys):
        self.keys = keys
        self.sign = -1 if keys.get("internal") else 1
        self.teeth = keys["teeth"]
        self.width = keys["width"]
        module = keys["module"]
        shift = keys.get("shift", 0)
        helix = radians(keys.get("helix_angle", 0)) * (-1 if keys.get("hand") == "left" else 1)
        pressure_angle = atan(tan(radians(20)) / cos(helix))
        radius = module * self.teeth / cos(helix) / 2
        self.base = radius * cos(pressure_angle)
        self.twist = tan(helix) / radius
        self.tip = 2 * (radius + module * (shift + self.sign))
        self.root = 2 * (radius + module * (shift - 1.25 * self.sign))
        self.base_half_angle = (
            (pi / 2 + 2 * shift * tan(radians(20))) / self.teeth + tan(pressure_angle) - pressure_angle
        )
        self.span_teeth = round(self.teeth / 9 + 0.5 + shift)
        turned = pi * (self.span_teeth - 1) / self.teeth + self.base_half_angle
        self.span = 2 * self.base * turned * cos(atan(self.base * self.twist))
        self.tip_roll = np.sqrt(self.tip**2 / 4 - self.base**2)
        # An external flank starts where a rack's straight edge ends. A ring's is traced to where a pinion's tips reach.
        self.form_roll = radius * np.sin(pressure_angle) - module * (1 - shift) / np.sin(pressure_angle)
        if self.sign < 0:
            self.form_roll = np.sqrt((radius + module * (shift + 0.9)) ** 2 - self.base**2)
        # The tester leaves out the last of each end, and more where a tip is rounded or has grown away.
        last = 0.92 if self.sign < 0 or keys.get("tip_radius") else 0.97
        self.rolls = self.form_roll + np.linspace(0.03, last, 48) * (self.tip_roll - self.form_roll)


@dataclass
class Cavity:
    """One tooth's outline as points, and the tool's other sizes."""

    points: np.ndarray
    twist: float
    depth: float
    bore: float

    @classmethod
    def of(cls, item):
        """As the files and the report of a design give it."""
        rows = np.loadtxt(BytesIO(outline_csv(item.modelled.cavity_outline, 200)), delimiter=",", skiprows=1)
        points = rows[:, 0] + 1j * rows[:, 1]
        results = item.sized().results
        if [row["level"] for row in results.get("levels", ())] == ["teeth", "hub"]:
            points = points.conj()  # it is pressed with its hub down, and measured with its hub up
        sizes = {row["size"]: row["in_the_tool"] for row in results["part_sizes"]}
        twist = (-1 if item.gear.hand == "left" else 1) * 2 * pi / (results["cavity"]["lead"] or np.inf)
        return cls(points[np.abs(np.angle(points)) < pi / item.part.teeth], twist, sizes["width"], sizes.get("bore", 0))


@dataclass
class Press:
    """`radial` and `axial` are its growth in per cent. The rest are in µm: a `tilt` and a `wave` of the profile, an even
    `swell`, a `turn` of the top, a `taper`, and the tester's `noise`.
    """

    gear: dict = field(default_factory=lambda: THESIS_GEAR)
    radial: float = 0.35
    axial: float = 0.15
    tilt: float = 4.0
    wave: float = 3.0
    swell: float = 3.0
    turn: float = 5.0
    taper: float = 6.0
    noise: float = 0.4
    seed: int = 1

    def __post_init__(self):
        self.drawing = Drawing(self.gear)
        self.random = np.random.default_rng(self.seed)

    @classmethod
    def that_only_grows(cls, gear=THESIS_GEAR, **more):
        return cls(gear, tilt=0, wave=0, swell=0, turn=0, taper=0, noise=0, **more)

    def design(self, kind="die", **correction):
        return design(kind, gear=self.gear | {"span_teeth": self.drawing.span_teeth}, correction=correction)

    def uncorrected(self):
        """A tool that is cut to the drawing."""
        return self.design(method="growth", radial_springback=0)

    def make(self, item):
        """A finished part from that design's tool."""
        cavity = Cavity.of(item)
        drawing = self.drawing
        points = cavity.points * (1 + self.radial / 100)
        rolls = np.sqrt(np.maximum(np.abs(points) ** 2 - drawing.base**2, 0))
        along = np.clip((rolls - drawing.form_roll) / (drawing.tip_roll - drawing.form_roll), 0, 1)
        side = np.sign(points.imag)
        added = self.swell + self.tilt * along + self.wave * (1 + 0.4 * side) * np.sin(1.5 * pi * along)
        points = points * np.exp(1j * side * drawing.sign * added / 1000 / drawing.base)
        twist = cavity.twist / (1 + self.axial / 100) + self.turn / 1000 / drawing.base / drawing.width
        return Part(self, points, twist, cavity.depth * (1 + self.axial / 100), cavity.bore * (1 + self.radial / 100))


@dataclass
class Part:
    press: Press
    points: np.ndarray
    twist: float
    width: float
    bore: float

    @property
    def drawing(self):
        return self.press.drawing

    def _flank(self, side):
        """Its points from the inside out. `side` is +1 for the left flank, and -1 for the right."""
        radii = np.abs(self.points)
        inner = max(radii.min(), self.drawing.base) + 1e-5
        flank = self.points[(self.points.imag * side > 0) & (radii > inner) & (radii < radii.max() - 1e-5)]
        return flank[np.argsort(np.abs(flank))]

    def _deviations(self, side):
        """Roll lengths, and the extra metal there in µm."""
        base = self.drawing.base
        flank = self._flank(side)
        rolls = np.sqrt(np.abs(flank) ** 2 - base**2)
        nominal = self.drawing.base_half_angle - rolls / base + np.arctan(rolls / base)
        off = self.drawing.sign * 1000 * base * (np.abs(np.angle(flank)) - nominal)
        return rolls, off

    def profile(self, side):
        """At the drawing's rolls."""
        return np.interp(self.drawing.rolls, *self._deviations(side))

    def slope(self, side):
        """fHα, carried on to the form circle and the tip."""
        drawing = self.drawing
        return np.polyfit(drawing.rolls, self.profile(side), 1)[0] * (drawing.tip_roll - drawing.form_roll)

    @property
    def flank_error(self):
        """The most that a flank lies off the drawing's. A gear has no angular datum, so it is first turned to fit."""
        left, right = self.profile(1), self.profile(-1)
        turned = (left - right).mean() / 2
        return max(np.abs(left - turned).max(), np.abs(right + turned).max())

    @property
    def helix_error(self):
        """The turn of its top on the base circle, in µm."""
        return 1000 * (self.twist - self.drawing.twist) * self.drawing.base * self.drawing.width

    @property
    def span(self):
        """Between two anvils, which lie across the part's own helix and face each other along their normal."""
        drawing = self.drawing
        slant = cos(atan(drawing.base * self.twist))
        touch = drawing.span * slant / 2
        across = drawing.span / cos(atan(drawing.base * drawing.twist))
        for side in (1, -1):
            below, there, above = np.interp(touch + np.array([-0.1, 0, 0.1]), *self._deviations(side)) / 1000
            # An anvil meets a tilted flank a little to one side, where it stands out further.
            across += drawing.sign * there + ((above - below) / 0.2 * drawing.base) ** 2 / (2 * touch)
        return across * slant

    @property
    def sizes(self):
        """By the keys of a correction."""
        outer = 2 * np.abs(self.points).max()
        inner = 2 * np.abs(self.points).min()
        tip, root = (outer, inner) if self.drawing.sign > 0 else (inner, outer)
        return {"tip_diameter": tip, "root_diameter": root, "width": self.width} | (
            {"bore": self.bore} if self.bore else {}
        )

    @property
    def errors(self):
        """All in µm."""
        drawing = self.drawing
        drawn = {
            "tip_diameter": drawing.tip,
            "root_diameter": drawing.root,
            "width": drawing.width,
            "bore": drawing.keys.get("bore"),
        }
        sizes = {name: 1000 * (size - drawn[name]) for name, size in self.sizes.items()}
        return {"flank": self.flank_error, "span": 1000 * (self.span - drawing.span), "helix": self.helix_error} | sizes

    def gauged(self, *names):
        """Sizes as the shop reads them: the mean of several readings, each with the tester's noise."""
        sizes = self.sizes | {"span": self.span}
        return {
            name: float(sizes[name] + self.press.random.normal(0, self.press.noise / 2000)) for name in names or sizes
        }

    def _noisy(self, values):
        """A trace has a zero of its own."""
        random = self.press.random
        return values + random.normal(0, 20) + random.normal(0, self.press.noise, len(values))

    def write_traces(self, path, teeth=4):
        lines = ["tooth,quantity,roll_length_mm,face_mm,left_um,right_um"]
        heights = np.linspace(0, self.drawing.width, 21)
        turn = self.drawing.sign * self.helix_error
        for tooth in range(1, teeth + 1):
            profiles = [self._noisy(self.profile(side)) for side in (1, -1)]
            leads = [self._noisy((self.press.taper + side * turn) * heights / heights[-1]) for side in (1, -1)]
            lines += [
                f"{tooth},profile,{at:.3f},,{a:.2f},{b:.2f}"
                for at, a, b in zip(self.drawing.rolls, *profiles, strict=True)
            ]
            lines += [f"{tooth},lead,,{at:.2f},{a:.2f},{b:.2f}" for at, a, b in zip(heights, *leads, strict=True)]
        Path(path).write_text("\n".join(lines) + "\n", encoding="utf-8")
        return str(path)

    def write_characteristics(self, path, teeth=4):
        lines = ["Characteristic,Tooth,Left (µm),Right (µm)"]
        for tooth in range(1, teeth + 1):
            totals = [np.ptp(self.profile(side)) for side in (1, -1)]
            slopes = [self.slope(side) + self.press.random.normal(0, self.press.noise) for side in (1, -1)]
            lines += [f"Fα,{tooth},{totals[0]:.2f},{totals[1]:.2f}", f"fHα,{tooth},{slopes[0]:.2f},{slopes[1]:.2f}"]
        Path(path).write_text("\n".join(lines) + "\n", encoding="utf-8")
        return str(path)


# What the shop does with a part, for each method: the keys that it then writes.
METHODS = {
    "rack": lambda part, file: {"method": "rack", "measurements": part.write_characteristics(file)},
    "growth, with sizes": lambda part, _: {"method": "growth", **part.gauged()},
    "rack, with sizes": lambda part, file: METHODS["rack"](part, file) | part.gauged(),
    "fit, with sizes": lambda part, file: {"method": "fit", "traces": part.write_traces(file), **part.gauged()},
    "fit and free form, with sizes": lambda part, file: METHODS["fit, with sizes"](part, file) | {"free_form": True},
}


def two_rounds(press, method):
    """The parts from the uncorrected die, and from the first and the second correction. It writes in this folder."""
    parts = [press.make(press.uncorrected())]
    more = {"profile_sign": "iso"} if press.drawing.sign < 0 else {}
    for number in (1, 2):
        item = press.design(**METHODS[method](parts[-1], f"round-{number}.csv"), **more)
        Path(f"round-{number}.json").write_text(check(item).to_json(), encoding="utf-8")
        more["previous"] = f"round-{number}.json"
        parts.append(press.make(item))
    return parts


def worst_of_runs(method, seeds=range(10)):
    """For each of those three parts, the largest of each error over several runs."""
    with TemporaryDirectory() as folder, chdir(folder):
        runs = [two_rounds(Press(seed=seed), method) for seed in seeds]
    return [{name: max(abs(run[k].errors[name]) for run in runs) for name in runs[0][0].errors} for k in range(3)]


if __name__ == "__main__":
    for method in METHODS:
        for number, errors in enumerate(worst_of_runs(method)):
            print(f"{method}, round {number}:", ", ".join(f"{name} {error:.1f}" for name, error in errors.items()))
