"""The multi-strategy enhanced sparrow search algorithm (Meng, Chen and Xin 2022).

The outline is Algorithm 2 of the authors' slides. Eqs. 5-17 are reconstructed.
"""

from math import pi, tan
from typing import Literal

from sparrow.algorithms.disturbances import DISTURBANCES
from sparrow.algorithms.evolution import keep_unless_worse
from sparrow.algorithms.flock import Flock
from sparrow.algorithms.options import Share
from sparrow.algorithms.ssa import ssa_flights
from sparrow.algorithms.tent import tent_opposition_start
from sparrow.engine import Search

FIXED_SHARE = 0.2  # SSA's


def msssa(
    search: Search,
    *,
    tent_start: bool = True,
    adaptive_share: bool = True,
    disturbance: Literal["differential", "mutation", "none"] = "differential",
    scouts: Share = 0.1,
    safety: Share = 0.8,
) -> None:
    """SSA with a chaotic start, a falling share of producers, and a second try after a failure."""
    search.require_population(3)
    flock = Flock(search, *tent_opposition_start(search) if tent_start else (search.start(),))
    watchers = flock.count(scouts)
    for _ in search.iterations(flock.position):
        share = producer_share(search.next_progress) if adaptive_share else FIXED_SHARE
        ssa_flights(flock, flock.count(share), watchers, safety)  # lines 5-15
        (failed,) = (flock.fitness > flock.memory_fitness).nonzero()
        settle(flock)  # lines 18-19
        if disturbance != "none":
            flock.fly(failed, DISTURBANCES[disturbance](flock, failed))  # line 21
            settle(flock)  # lines 22-23
        flock.rank()


def producer_share(progress: float) -> float:
    """Eqs. 8-10, reconstructed: from 0.4 down to 0.1. The rest of the flock scrounges."""
    return 0.1 + 0.3 * tan(pi / 4 * (1 - progress))


def settle(flock: Flock) -> None:
    """Unlike SSA, MSSSA accepts a tie."""
    keep_unless_worse(flock.memory, flock.memory_fitness, flock.position, flock.fitness)
