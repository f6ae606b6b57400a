"""Deep-groove ball bearings, by the basic rating life of ISO 281."""

from dataclasses import dataclass

import numpy as np

from geargen.standards.tables import table


def rating_needed(load: float, turns: float) -> float:
    """The dynamic rating C at which nine in ten bearings last so many turns."""
    return float(load * (turns / 1e6) ** (1 / 3))


@dataclass(frozen=True, kw_only=True)
class Bearing:
    """A row of the table. Its ratings are in N."""

    name: str
    bore: float
    outer_diameter: float
    width: float
    dynamic_rating: float
    static_rating: float

    def equivalent_load(self, radial: float, axial: float) -> float:
        """The radial load that would give the same life: X F_r + Y F_a."""
        rows = table("bearing_factors")
        shares = [row["axial_share"] for row in rows]
        e, y = (float(np.interp(axial / self.static_rating, shares, [row[name] for row in rows])) for name in "ey")
        return 0.56 * radial + y * axial if axial > e * radial else radial

    def turns(self, radial: float, axial: float) -> float:
        """That nine in ten such bearings outlast."""
        return 1e6 * min(self.dynamic_rating / max(self.equivalent_load(radial, axial), 1e-9), 1e3) ** 3

    def static_safety(self, radial: float, axial: float) -> float:
        """C0 over the equivalent static load."""
        return min(self.static_rating / max(radial, 0.6 * radial + 0.5 * axial, 1e-9), 999.0)


def bearings_for(bore: float) -> list[Bearing]:
    """Smallest first."""
    rows = [Bearing(**row) for row in table("bearings") if row["bore"] == bore]
    return sorted(rows, key=lambda bearing: (bearing.outer_diameter, bearing.width))


def chosen(candidates: list[Bearing], radial: float, axial: float, turns: float) -> Bearing:
    """The first that lasts; if none does, the strongest."""
    lasting = (b for b in candidates if b.turns(radial, axial) >= turns and b.static_safety(radial, axial) >= 1)
    return next(lasting, max(candidates, key=lambda bearing: bearing.dynamic_rating))
