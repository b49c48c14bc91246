"""An FSSA that may have given the FSSA column of Hong et al.'s Table 1.

It was fitted, with every row in view.
"""

import numpy as np

from sparrow.algorithms.faulty.memoryless_ssa import memoryless_iteration, ranked_start
from sparrow.algorithms.flock import keep_better
from sparrow.algorithms.rivals.fssa import firefly
from sparrow.engine import Search

PRODUCERS, SCOUTS, SAFETY = 0.7, 0.2, 0.6  # the values with which the memoryless form circulates


def memoryless_fssa(search: Search) -> None:
    """The memoryless sparrow search, with one greedy firefly move a sparrow after each iteration.

    The move aims at the flock's best sparrow, and the sort that follows it is sound.
    """
    x, fitness = ranked_start(search)
    diagonal = float(np.linalg.norm(search.width))
    for _ in search.iterations(x):
        memoryless_iteration(search, x, fitness, PRODUCERS, SCOUTS, SAFETY)
        trial = firefly(x, x[0], diagonal, search.rng.random(x.shape))
        keep_better(x, fitness, trial, search.evaluate(trial))
        order = fitness.argsort(kind="stable")
        x[:], fitness[:] = x[order], fitness[order]
