"""The thread gauge: every point that was probed on a flank is fitted to one helicoid."""

from dataclasses import dataclass
from math import atan, copysign, degrees, inf, tau

import numpy as np

from geargen.metrology.body import Cloud, GaugeError
from geargen.metrology.regions import beyond, in_plane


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
        """Of the ridge along the axis, at `radius`."""
        return (self.upper - self.lower) % self.pitch

    @property
    def pitch_diameter(self) -> float:
        """Where ridge and groove are equally wide."""
        return 2 * self.radius + (self.width - self.pitch / 2) / float(np.tan(np.radians(self.flank_angle)))


# A surface that climbs less than this, in mm a radian, is a crest, a root or a chamfer.
_LEAST_RISE = 0.01


def read_thread(cloud: Cloud, radius: float, radii: tuple[float, float], heights: tuple[float, float]) -> ThreadReading:
    """Of the flanks between two `radii` and two `heights`. Their places are given on the cylinder of `radius`."""
    outward, around, along = cloud.polar_normals
    flat = in_plane(cloud.points)
    z = cloud.points[:, 2]
    rises = -np.abs(flat) * around / np.where(np.abs(along) < 0.01, inf, along)
    is_flank = (np.abs(rises) > _LEAST_RISE) & (beyond(np.abs(flat), *radii) < 0) & (beyond(z, *heights) < 0)
    slopes = -outward[is_flank] / along[is_flank]
    # A ridge narrows outwards: its lower flank climbs and its upper flank falls.
    is_lower = slopes > 0
    if is_lower.all() or not is_lower.any():
        raise GaugeError("no thread's flanks lie there")
    z = z[is_flank]
    turns = np.angle(flat[is_flank]) / tau
    outside = np.sign(slopes) * (np.abs(flat[is_flank]) - radius)

    # The normals give the lead and the flank angle nearly, and so each point's flank's height on +X.
    lead = tau * float(np.median(rises[is_flank]))
    on_x = z - lead * turns - np.median(np.abs(slopes)) * outside
    phases = np.sort(on_x[is_lower] % abs(lead))
    starts = max(int((np.diff(phases, append=phases[0] + abs(lead)) > abs(lead) / 100).sum()), 1)
    firsts = [side[np.abs(side).argmin()] for side in (on_x[is_lower], on_x[~is_lower])]
    numbers = np.round((on_x - np.where(is_lower, *firsts)) * starts / abs(lead))

    # With each point's turn known, their places give the pitch exactly.
    terms = np.column_stack([is_lower, ~is_lower, numbers + copysign(starts, lead) * turns, outside])
    fitted = np.linalg.lstsq(terms, z, rcond=None)[0]
    lower, upper, pitch, slope = fitted.tolist()
    scatter = float(np.ptp(terms @ fitted - z))
    return ThreadReading(radius, copysign(pitch * starts, lead), pitch, degrees(atan(slope)), lower, upper, scatter)
