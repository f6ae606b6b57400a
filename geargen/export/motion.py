"""An assembly's motion as key frames, no more of them than a viewer needs to play it truly."""

from collections.abc import Callable, Iterator
from functools import cache
from math import ceil, tau
from typing import Any

import numpy as np

from geargen.geometry.numeric import Array
from geargen.model.assembly import Assembly, Instance

# An instance's name, "t" or "q", times in seconds, and its moves or its turns from where it starts.
Track = tuple[str, str, list[float], list[Any]]

# Shares of the motion that no whole number of turns falls on.
_PROBES = np.array([0.0, 0.1237, 0.3819, 0.5772, 0.7071, 0.9159, 1.0])
# Between two key frames a viewer turns the short way at an even speed, so an even turn needs only a few for each round.
_PER_EVEN_TURN = 4
_FEWEST = 32
_MOST = 8192
# How far a played pose may stray from the true one: in mm, and in radians.
_STRAY = {"t": 0.02, "q": 2e-4}


def _refined(values_at: Callable[[Array], Array], stray: float, count: int) -> tuple[Array, Array]:
    """Shares and values, so close that half way between two of them their mean is true."""
    while True:
        shares = np.linspace(0, 1, 2 * count + 1)
        values = values_at(shares)
        if np.abs((values[:-2:2] + values[2::2]) / 2 - values[1::2]).max() < stray or 2 * count >= _MOST:
            return shares, values
        count *= 2


def _instance_tracks(instance: Instance, most_turns: float) -> Iterator[tuple[str, Array, Array]]:
    from scipy.spatial.transform import Rotation

    pose = cache(instance.pose)
    start = pose(0.0)

    def moves(shares: Array) -> Array:
        return np.array([pose(share)[:3, 3] for share in shares.tolist()]) - start[:3, 3]

    def turns(shares: Array) -> Any:
        return Rotation.from_matrix(start[:3, :3].T @ np.array([pose(share)[:3, :3] for share in shares.tolist()]))

    def quaternions(shares: Array) -> Array:
        found = turns(shares).as_quat()
        flips = np.sign(np.r_[1, (found[1:] * found[:-1]).sum(axis=1)])
        return np.asarray(found * np.cumprod(flips)[:, None])

    probed = moves(_PROBES)
    if not np.allclose(probed, np.outer(_PROBES, probed[-1]), atol=1e-6):
        # A prime count, so that the first samples do not all fall on whole orbits.
        yield "t", *_refined(moves, _STRAY["t"], _FEWEST - 1)
    elif np.abs(probed).max() > 1e-9:
        yield "t", _PROBES[[0, -1]], probed[[0, -1]]
    if turns(_PROBES).magnitude().max() < 1e-9:
        return
    nudge = 0.01 / max(most_turns, 1)
    whole = turns(np.array([nudge])).as_rotvec()[0] / nudge
    if (Rotation.from_rotvec(np.outer(_PROBES, whole)).inv() * turns(_PROBES)).magnitude().max() < _STRAY["q"]:
        shares = np.linspace(0, 1, ceil(_PER_EVEN_TURN * np.linalg.norm(whole) / tau) + 2)
        yield "q", shares, Rotation.from_rotvec(np.outer(shares, whole)).as_quat()
    else:
        yield "q", *_refined(quaternions, _STRAY["q"], max(_FEWEST - 1, ceil(_PER_EVEN_TURN * most_turns)))


def tracks(model: Assembly) -> Iterator[Track]:
    """Of each instance that moves."""
    for instance in model.instances:
        for action, shares, values in _instance_tracks(instance, model.turns):
            yield instance.name, action, (shares * model.duration).round(7).tolist(), values.round(6).tolist()
