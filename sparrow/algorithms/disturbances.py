"""Two stand-ins for MSSSA's hybrid disturbance, Eqs. 11-17, which the slides do not give.

A disturbance takes the flock and the sparrows whose move failed, and returns a point for each.
Both mix a heavy-tailed step, usual early in a run, with a local one, usual late, and neither
depends on where the origin is.
"""

import numpy as np

from sparrow.algorithms.evolution import distinct
from sparrow.algorithms.flock import Flock
from sparrow.arrays import Array, Indices, Mask, in_place

MANTEGNA_SCALE = 0.6966  # for a Levy index of 1.5


def differential(flock: Flock, who: Indices) -> Array:
    """Step along the gap between two other sparrows: towards the best, or by a Levy flight."""
    search, x = flock.search, flock.recall(who)
    draws = flock.rng.random((len(who), 4))
    far = draws[:, 3] >= search.next_progress
    n = flock.rng.standard_normal((2, np.count_nonzero(far), search.dim))
    levy = MANTEGNA_SCALE * n[0] / np.cbrt(np.square(n[1]))
    others = distinct(draws[:, :2], flock.size - 1)
    step_along_gaps(x, who, others, flock.memory, search.best, far, levy, draws[:, 2])
    return x


@in_place
def step_along_gaps(
    x: Array,
    who: Indices,
    others: Indices,
    memory: Array,
    best: Array,
    far: Mask,
    levy: Array,
    draws: Array,
) -> None:
    """In place, x + L (x_a - x_b) for a sparrow that goes far, else x + F (best - x + x_a - x_b).

    A row of `others` gives a and b, and a draw F. A sparrow that goes far uses up a row of `levy`.
    """
    flights = 0
    for i in range(len(x)):
        a, b = (who[i] + 1 + others[i, 0]) % len(memory), (who[i] + 1 + others[i, 1]) % len(memory)
        f = 0.4 + 0.5 * draws[i]
        for j in range(x.shape[1]):
            gap = memory[a, j] - memory[b, j]
            x[i, j] += levy[flights, j] * gap if far[i] else f * (best[j] - x[i, j] + gap)
        flights += far[i]


def mutation(flock: Flock, who: Indices) -> Array:
    """Move one coordinate by a Gaussian or Cauchy step that shrinks from a tenth of the box."""
    search, x = flock.search, flock.recall(who)
    draws, normals = flock.rng.random((2, len(who))), flock.rng.standard_normal((2, len(who)))
    nudge(x, 0.1 * (1 - search.progress), search.width, search.next_progress, draws, normals)
    return x


@in_place
def nudge(x: Array, scale: float, width: Array, chance: float, draws: Array, n: Array) -> None:
    """A column of draws picks the coordinate and, with this chance, the Gaussian step."""
    for i in range(len(x)):
        j = int(draws[0, i] * len(width))
        step = n[0, i] if draws[1, i] < chance else n[0, i] / n[1, i]  # the ratio is Cauchy
        x[i, j] += scale * width[j] * step


DISTURBANCES = {"differential": differential, "mutation": mutation}
