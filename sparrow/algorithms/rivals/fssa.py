"""SSA with a firefly disturbance (Shi et al. 2021), reconstructed from Hong et al.'s account."""

import numpy as np

from sparrow.algorithms.flock import Flock
from sparrow.algorithms.options import Share
from sparrow.algorithms.ssa import ssa_flights
from sparrow.arrays import Array, compiled
from sparrow.engine import Search

ATTRACTION = 2.0  # beta_0
ABSORPTION = 1.0  # gamma
JITTER = 0.2  # alpha, in the problem's own units


def fssa(
    search: Search, *, producers: Share = 0.2, scouts: Share = 0.1, safety: Share = 0.8
) -> None:
    """Sparrow search, after each iteration of which every sparrow tries one firefly move."""
    flock = Flock(search, search.start())
    everyone, diagonal = np.arange(flock.size), float(np.linalg.norm(search.width))
    counts = flock.count(producers), flock.count(scouts)
    for _ in search.iterations(flock.position):
        ssa_flights(flock, *counts, safety)
        flock.remember()
        draws = search.rng.random(flock.memory.shape)
        flock.attempt(everyone, firefly(flock.memory, flock.best, diagonal, draws))
        flock.rank()


@compiled
def firefly(x: Array, best: Array, diagonal: float, draws: Array) -> Array:
    """x + beta_0 exp(-gamma r^2) (best - x) + alpha (u - 1/2), with r a share of the diagonal."""
    moved = np.empty_like(x)
    for i in range(len(x)):
        squared = 0.0
        for j in range(len(best)):
            squared += (best[j] - x[i, j]) ** 2
        pull = ATTRACTION * np.exp(-ABSORPTION * squared / diagonal**2)
        for j in range(len(best)):
            moved[i, j] = x[i, j] + pull * (best[j] - x[i, j]) + JITTER * (draws[i, j] - 0.5)
    return moved
