"""Sampling, crossover and selection, as in differential evolution, for any algorithm to use."""

import numpy as np

from sparrow.arrays import Array, Indices, in_place


def distinct(draws: Array, size: int) -> Indices:
    """Turn each row of uniform draws into indices below `size`, no two of them alike."""
    picks = np.empty(draws.shape, np.intp)
    _deal(picks, np.arange(size), draws)
    return picks


@in_place
def _deal(picks: Indices, deck: Indices, draws: Array) -> None:
    for i in range(len(draws)):
        shuffle_top(deck, draws[i])
        for k in range(draws.shape[1]):
            picks[i, k] = deck[k]


@in_place
def shuffle_top(deck: Indices, draws: Array) -> None:
    """The first steps of a Fisher-Yates shuffle, one a draw."""
    for i, draw in enumerate(draws):
        j = i + int(draw * (len(deck) - i))
        deck[i], deck[j] = deck[j], deck[i]


@in_place
def cross(mutant: Array, parent: Array, rate: float, draws: Array) -> None:
    """Binomial crossover, in place. Of the d + 1 draws, the last picks a coordinate to keep."""
    forced = int(draws[-1] * len(mutant))
    for j in range(len(mutant)):
        new, old = mutant[j], parent[j]  # with both read first, the choice needs no branch
        mutant[j] = new if (draws[j] < rate) | (j == forced) else old


@in_place
def keep_unless_worse(points: Array, fitness: Array, new: Array, new_fitness: Array) -> None:
    """Greedy selection in which a tie goes to the new point."""
    for i in range(len(points)):
        if new_fitness[i] <= fitness[i]:
            fitness[i] = new_fitness[i]
            for j in range(new.shape[1]):
                points[i, j] = new[i, j]
