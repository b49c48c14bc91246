"""The gravitational search algorithm (Rashedi, Nezamabadi-pour and Saryazdi 2009)."""

from collections.abc import Callable

import numpy as np

from sparrow.algorithms.options import NonNegative
from sparrow.algorithms.repair import resample
from sparrow.arrays import Array, Indices, in_place
from sparrow.engine import Search

EPSILON = float(np.finfo(float).eps)
MOST_DRAWS = 20_000  # at a time: an iteration takes up to n^2 d


def gsa(search: Search, *, gravity: NonNegative = 100.0, decay: NonNegative = 20.0) -> None:
    """Agents fall towards the heaviest, whose share shrinks from all to 2%. Quadratic in n."""

    def attractors() -> int:
        return max(1, round(search.population * (0.02 + 0.98 * (1 - search.next_progress))))

    gravitate(search, gravity, decay, attractors)


def gravitate(search: Search, gravity: float, decay: float, attractors: Callable[[], int]) -> None:
    x = search.start()
    fitness, velocity = search.evaluate(x), np.zeros_like(x)
    for _ in search.iterations(x):
        mass = masses(fitness)
        heaviest = np.argsort(-mass, kind="stable")[: attractors()]
        pull = attraction(x, mass, heaviest, search.rng)
        velocity *= search.rng.random(x.shape)
        velocity += gravity * np.exp(-decay * search.next_progress) * pull
        x += velocity
        fitness = search.evaluate(resample(x, search))


def masses(fitness: Array) -> Array:
    """In proportion to the lead over the worst agent, summing to 1."""
    lead = fitness.max() - fitness
    return lead / lead.sum() if lead.any() else np.full(len(lead), 1 / len(lead))


def attraction(x: Array, mass: Array, heaviest: Indices, rng: np.random.Generator) -> Array:
    """Sum over the heaviest k of r m_k (x_k - x) / (distance + eps), r drawn per coordinate."""
    pull, sources, weights = np.zeros_like(x), x[heaviest], mass[heaviest]
    step = 1 + MOST_DRAWS // max(sources.size, 1)  # CKGSA can have no attractors
    for first in range(0, len(x), step):
        agents = x[first : first + step]
        draws = rng.random((len(agents), *sources.shape))
        _add_pulls(pull[first : first + step], agents, sources, weights, draws)
    return pull


@in_place
def _add_pulls(pull: Array, x: Array, sources: Array, mass: Array, draws: Array) -> None:
    for i in range(len(x)):
        for k in range(len(sources)):
            squared = 0.0
            for j in range(x.shape[1]):
                squared += (sources[k, j] - x[i, j]) ** 2
            strength = mass[k] / (np.sqrt(squared) + EPSILON)
            for j in range(x.shape[1]):
                pull[i, j] += draws[i, k, j] * strength * (sources[k, j] - x[i, j])
