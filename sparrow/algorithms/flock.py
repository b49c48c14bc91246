"""The state that every sparrow search shares."""

import numpy as np

from sparrow.algorithms.evolution import shuffle_top
from sparrow.arrays import Array, Indices, in_place
from sparrow.engine import Search

SMALL_FLOCK = 200


class Flock:
    """Where each sparrow is now (`position`), and the best place it has been (`memory`).

    Row i is always the same sparrow. `order`, `best` and `worst` describe the memories as they
    stood at the last `rank`.
    """

    def __init__(self, search: Search, start: Array, fitness: Array | None = None) -> None:
        self.search, self.rng, self.size = search, search.rng, len(start)
        self.position = start
        self.fitness = search.evaluate(start) if fitness is None else fitness
        self.memory, self.memory_fitness = start.copy(), self.fitness.copy()
        search.members = self.memory, self.memory_fitness
        self.rank()

    def rank(self) -> None:
        self.order = ranking(self.memory_fitness)
        first, last = self.order.item(0), self.order.item(-1)
        self.best, self.best_fitness = self.memory[first].copy(), self.memory_fitness.item(first)
        self.worst, self.worst_fitness = self.memory[last].copy(), self.memory_fitness.item(last)

    def count(self, share: float) -> int:
        """A share of the flock, halves rounded up, and at least one unless the share is 0."""
        return max(int(share > 0), int(share * self.size + 0.5))

    def sample(self, count: int) -> Indices:
        deck = np.arange(self.size)
        shuffle_top(deck, self.rng.random(count))
        return deck[:count]

    def recall(self, who: Indices) -> Array:
        """A copy of these sparrows' memories, from which their next moves start."""
        return self.memory.take(who, 0)

    def leader(self) -> Array:
        """The best current position: x_p, once the producers have moved."""
        return self.position[self.fitness.argmin()]

    def fly(self, who: Indices, points: Array) -> None:
        """Move these sparrows, for better or worse."""
        place(self.position, self.fitness, who, points, self.search.evaluate(points))

    def remember(self) -> None:
        """End an iteration: each sparrow keeps its position if it beats its memory."""
        keep_better(self.memory, self.memory_fitness, self.position, self.fitness)
        self.rank()

    def attempt(self, who: Indices, points: Array) -> None:
        """A greedy trial: these sparrows take a point only if it beats their memory."""
        trial = who, points, self.search.evaluate(points)
        _take_better(self.position, self.fitness, self.memory, self.memory_fitness, *trial)


def ranking(fitness: Array) -> Indices:
    """From best to worst, ties in row order. In a small flock, counting is quicker than sorting."""
    if len(fitness) > SMALL_FLOCK:
        return fitness.argsort(kind="stable")
    order = np.empty(len(fitness), np.intp)
    _rank_by_counting(order, fitness)
    return order


@in_place
def _rank_by_counting(order: Indices, fitness: Array) -> None:
    order[:] = -1
    for i in range(len(fitness)):
        rank = 0
        for other in range(len(fitness)):
            rank += fitness[other] < fitness[i]
        while order[rank] >= 0:
            rank += 1
        order[rank] = i


@in_place
def _take_better(
    position: Array,
    fitness: Array,
    memory: Array,
    memory_fitness: Array,
    who: Indices,
    new: Array,
    new_fitness: Array,
) -> None:
    for row, i in enumerate(who):
        if new_fitness[row] < memory_fitness[i]:
            fitness[i] = memory_fitness[i] = new_fitness[row]
            for j in range(new.shape[1]):
                position[i, j] = memory[i, j] = new[row, j]


@in_place
def place(points: Array, fitness: Array, who: Indices, new: Array, new_fitness: Array) -> None:
    for row, i in enumerate(who):
        fitness[i] = new_fitness[row]
        for j in range(new.shape[1]):
            points[i, j] = new[row, j]


@in_place
def keep_better(points: Array, fitness: Array, new: Array, new_fitness: Array) -> None:
    for i in range(len(new)):
        if new_fitness[i] < fitness[i]:
            fitness[i] = new_fitness[i]
            for j in range(new.shape[1]):
                points[i, j] = new[i, j]
