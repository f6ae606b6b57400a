"""The thread gauge: every flank face is probed, and fitted as a helicoid."""

from dataclasses import dataclass
from math import atan, degrees, tau

import numpy as np

from geargen.geometry.frames import placed
from geargen.geometry.numeric import Array, wrapped
from geargen.metrology.body import Body


@dataclass(frozen=True)
class ThreadReading:
    """`lead` is negative for left hand. `lower` and `upper` are the heights of the ridge's flanks on +X at `radius`."""

    radius: float
    lead: float
    pitch: float
    flank_angle: float
    lower: float
    upper: float
    scatter: float

    @property
    def width(self) -> float:
        return (self.upper - self.lower) % self.pitch

    @property
    def pitch_diameter(self) -> float:
        """Where ridge and groove are equally wide."""
        return 2 * self.radius + (self.width - self.pitch / 2) / float(np.tan(np.radians(self.flank_angle)))


def _probes(body: Body, within: float) -> Array:
    """Ten points on the whole surface under each spline face nearer the axis than `within`."""
    if ("thread", within) not in body.kept:
        shares = np.array([(u, v) for u in (0.05, 0.3, 0.5, 0.7, 0.95) for v in (0.1, 0.9)])
        found = [face.slopes(shares)[:, 0] for face in body.faces if face.kind == "BSplineSurface"]
        body.kept["thread", within] = np.array([p for p in found if np.hypot(p[:, 0], p[:, 1]).max() < within])
    return np.asarray(body.kept["thread", within])


def read_thread(body: Body, radius: float, within: float, frame: Array | None = None) -> ThreadReading:
    points = _probes(body, within).reshape(-1, 10, 3)
    points = points if frame is None else placed(frame, points)
    flat = points[..., 0] + 1j * points[..., 1]
    terms = np.stack([np.ones(flat.shape), np.unwrap(np.angle(flat), axis=1), np.abs(flat) - radius], axis=-1)
    height, rise, slope = (np.linalg.pinv(terms) @ points[..., 2:])[..., 0].T
    lead = float(rise.mean() * tau)
    # A ridge narrows outwards: its lower flank climbs and its upper flank falls.
    lower = height[slope > 0]
    upper = height[slope < 0]
    offsets = np.sort(wrapped(lower - lower[0] + abs(lead) / 1000, abs(lead)))
    starts = int((np.diff(offsets, append=offsets[0] + abs(lead)) > abs(lead) / 100).sum())
    pitch = abs(lead) / starts
    # The fitted lead is good to a few nanometres a turn; over many turns the flanks' own spacing is better.
    if turns := round(float(np.ptp(lower)) / pitch):
        pitch = float(np.ptp(lower)) / turns
    scatter = max(np.ptp(wrapped(side - side[0], pitch)) for side in (lower, upper))
    angle = degrees(atan(np.abs(slope).mean()))
    nearest = (float(side[np.abs(side).argmin()]) for side in (lower, upper))
    return ThreadReading(radius, float(np.copysign(pitch * starts, lead)), pitch, angle, *nearest, float(scatter))  # type: ignore[call-arg]
