"""How much a tester's readings bear out: how far their mean may be off at 95 % confidence, and how much shape they hold."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import log, sqrt
from statistics import stdev

import numpy as np
from numpy.polynomial import legendre

from geargen.geometry.numeric import Array
from geargen.kinds.tooling.data import Trace

# From fewer values than this, Student's t says nothing that is of use.
_FEWEST_VALUES = 4
_FEWEST_TRACES = 3
# A polynomial needs so many positions for each of its degrees, or it swings between them.
_POSITIONS_PER_DEGREE = 3
# In mm: no tester resolves less, so no smaller miss speaks for a higher degree.
_RESOLUTION = 5e-5


def _student(freedom: int) -> float:
    from scipy.special import stdtrit  # it takes a tenth of a second to load, and only measurements need it

    return float(stdtrit(freedom, 0.975))


def doubt_of_mean(values: Sequence[float]) -> float | None:
    """Of a few values it is half their range, and of a single one it is not known."""
    if len(values) < _FEWEST_VALUES:
        return (max(values) - min(values)) / 2 if values[1:] else None
    return _student(len(values) - 1) * stdev(values) / sqrt(len(values))


@dataclass(frozen=True)
class _Regression:
    """Polynomials through several traces at once. Unless `absolute`, each trace has a zero of its own."""

    traces: Sequence[Trace]
    absolute: bool

    @property
    def extent(self) -> tuple[float, float]:
        return min(x.min() for x, _ in self.traces), max(x.max() for x, _ in self.traces)

    def _centred(self, values: Array) -> Array:
        return values if self.absolute else np.asarray(values - values.mean(axis=0))

    def terms(self, x: Array, degree: int) -> Array:
        low, high = self.extent
        return self._centred(legendre.legvander((2 * x - low - high) / (high - low), degree))

    def all_terms(self, degree: int) -> Array:
        return np.concatenate([self.terms(x, degree) for x, _ in self.traces])

    def misses(self, degree: int) -> Array:
        """Of every point from the one polynomial."""
        terms = self.all_terms(degree)
        points = np.concatenate([self._centred(y) for _, y in self.traces])
        return np.asarray(points - terms @ np.linalg.lstsq(terms, points, rcond=1e-9)[0])

    def own_polynomials(self, degree: int) -> list[Array]:
        """The coefficients of each trace by itself."""
        return [np.linalg.lstsq(self.terms(x, degree), self._centred(y), rcond=1e-9)[0] for x, y in self.traces]


def supported_degree(traces: Sequence[Trace], least: int, most: int, absolute: bool) -> int:
    """The best by Schwarz's criterion, which lets a further term in only if it takes out more than noise."""
    regression = _Regression(traces, absolute)
    most = max(least, min(most, min(len(set(x)) for x, _ in traces) // _POSITIONS_PER_DEGREE))

    def criterion(degree: int) -> float:
        misses = regression.misses(degree)
        return len(misses) * log(float(np.mean(misses**2)) + _RESOLUTION**2) + degree * log(len(misses))

    return min(range(least, most + 1), key=criterion)


def doubt_of_traces(traces: Sequence[Trace], degree: int, smoothing: int, absolute: bool) -> float:
    """The most along the polynomial of `degree` through the traces.

    It is the greater of two: from the points' scatter about a curve of the degree `smoothing`, and from the traces'
    scatter about each other.
    """
    regression = _Regression(traces, absolute)
    misses = regression.misses(smoothing)
    freedom = max(len(misses) - smoothing - (1 if absolute else len(traces)), 1)
    terms = regression.all_terms(degree)
    along = regression.terms(np.linspace(*regression.extent, 21), degree)
    leverage = float(np.einsum("ij,jk,ik->i", along, np.linalg.pinv(terms.T @ terms, 1e-12), along).max())
    of_points = _student(freedom) * sqrt(leverage * float(misses @ misses) / freedom)
    if len(traces) < _FEWEST_TRACES:
        return of_points
    curves = [along @ own for own in regression.own_polynomials(degree)]
    return max(of_points, _student(len(traces) - 1) * float(np.std(curves, axis=0, ddof=1).max()) / sqrt(len(traces)))
