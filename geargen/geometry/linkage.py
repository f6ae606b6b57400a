"""The five-point double toggle. Positions are forward + inward·j from the fixed pivot, and α opens it from locked."""

from dataclasses import dataclass
from math import sin
from typing import Any

import numpy as np

from geargen.geometry.numeric import Array


@dataclass(frozen=True, kw_only=True)
class Linkage:
    """The lengths and angles of one half of the toggle."""

    rear_link: float
    front_link: float
    crosshead_link: float
    arm: float
    arm_angle: float
    slant: float
    opening_angle: float
    crosshead_offset: float

    def sines(self, alpha: Any) -> tuple[Any, Any]:
        """Of β, the front link's slant, and φ, the crosshead link's. Beyond ±1 the linkage cannot close."""
        beta = self.rear_link * np.sin(alpha + self.slant) - (self.rear_link + self.front_link) * sin(self.slant)
        phi = self.crosshead_offset - self.arm * np.sin(alpha + self.arm_angle + self.slant)
        return beta / self.front_link, phi / self.crosshead_link

    def angles(self, alpha: Any) -> tuple[Any, Any]:
        """β of the front link and φ of the crosshead link, against the machine's axis."""
        beta, phi = (np.arcsin(np.clip(sine, -1, 1)) for sine in self.sines(alpha))
        return beta, phi

    def folds(self, alpha: Any) -> tuple[Any, Any]:
        """How far the front link and the crosshead link have folded on the rear link. At π each is at a dead centre."""
        beta, phi = self.angles(alpha)
        return alpha + self.slant + beta, alpha + self.arm_angle + self.slant + phi

    def joints(self, alpha: Any) -> tuple[Any, Any, Any, Any]:
        """The knee, the platen's pin, the arm's pin and the crosshead's pin."""
        beta, phi = self.angles(alpha)
        knee = self.rear_link * np.exp(1j * (alpha + self.slant))
        arm = self.arm * np.exp(1j * (alpha + self.arm_angle + self.slant))
        return knee, knee + self.front_link * np.exp(-1j * beta), arm, arm - self.crosshead_link * np.exp(-1j * phi)

    def travels(self, alpha: Any) -> tuple[Any, Any]:
        """Of the platen and the crosshead, from locked."""
        now = self.joints(alpha)
        locked = self.joints(0.0)
        return (locked[1] - now[1]).real, (locked[3] - now[3]).real

    def rates(self, alpha: Any) -> tuple[Any, Any]:
        """Those travels per radian of α."""
        beta, phi = self.angles(alpha)
        knee, drive = self.folds(alpha)
        return self.rear_link * np.sin(knee) / np.cos(beta), self.arm * np.sin(drive) / np.maximum(np.cos(phi), 1e-9)

    def amplification(self, alpha: Any) -> Any:
        """The platen's force over the crosshead's, without friction."""
        platen, crosshead = self.rates(alpha)
        return crosshead / platen

    def sweep(self, count: int = 111) -> Array:
        """Evenly spaced values of α, from locked to open."""
        return np.linspace(0, self.opening_angle, count)

    def speed_curve(self) -> tuple[Array, Array]:
        """The crosshead's way from open (0) to locked (1), and the platen's speed over its mean, at a steady crosshead."""
        alpha = self.sweep()[::-1]
        platen, crosshead = self.travels(alpha)
        platen_rate, crosshead_rate = self.rates(alpha)
        return 1 - crosshead / crosshead[0], platen_rate / np.maximum(crosshead_rate, 1e-3) * crosshead[0] / platen[0]

    @property
    def speed_error(self) -> float:
        """The root mean square distance from the slow-fast-slow half sine."""
        travel, speed = self.speed_curve()
        return float(np.sqrt(abs(np.trapezoid((speed - ideal_speed(travel)) ** 2, travel))))

    def crosshead_force(self, alpha: Array, force: Array, friction: float, radii: tuple[float, float]) -> Array:
        """To close against `force`, by virtual work with Coulomb friction in the three main and two small pins.

        Infinite where friction alone holds the crosshead.
        """
        beta, phi = self.angles(alpha)
        platen, crosshead = self.rates(alpha)
        d_beta = self.rear_link * np.cos(alpha + self.slant) / (self.front_link * np.cos(beta))
        d_phi = -self.arm * np.cos(alpha + self.arm_angle + self.slant) / (self.crosshead_link * np.cos(phi))
        main = friction * radii[0] * (1 + np.abs(1 + d_beta) + np.abs(d_beta)) / np.cos(beta)
        useful = crosshead - friction * radii[1] * (np.abs(1 + d_phi) + np.abs(d_phi)) / np.cos(phi)
        return np.where(useful > 0, force * (platen + main) / np.maximum(useful, 1e-12), np.inf)


def ideal_speed(travel: Array) -> Array:
    """The slow-fast-slow half sine, with a mean of 1, at shares of the crosshead's travel."""
    return np.asarray(np.pi / 2 * np.sin(np.pi * travel))
