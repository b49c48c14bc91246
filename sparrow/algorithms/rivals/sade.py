"""Differential evolution with strategy adaptation (Qin, Huang and Suganthan 2009)."""

import numpy as np

from sparrow.algorithms.evolution import cross, distinct, keep_unless_worse
from sparrow.algorithms.repair import resample
from sparrow.arrays import Array, Indices, in_place
from sparrow.engine import Search

RAND_1, TO_BEST_2, RAND_2, TO_RAND_1 = range(4)
STRATEGIES = 4
PARTNERS = 5
LEARNING_PERIOD = 50
RATE_SPREAD = 0.1


def sade(search: Search) -> None:
    """Four mutation strategies, each used in proportion to its recent success."""
    search.require_population(PARTNERS)
    x, rng, size = search.start(), search.rng, search.population
    fitness = search.evaluate(x)
    shares, typical_rates = np.full(STRATEGIES, 1 / STRATEGIES), np.full(STRATEGIES, 0.5)
    strategy, trials = np.empty(size, np.intp), np.empty_like(x)
    tries, wins = np.zeros((2, LEARNING_PERIOD, STRATEGIES), np.intp)
    good_rates = np.empty((LEARNING_PERIOD, STRATEGIES, size))
    pool = np.empty(LEARNING_PERIOD * size)
    for generation in search.iterations(x):
        universal_sample(strategy, shares, rng.random())
        rng.shuffle(strategy)
        rates = crossover_rates(typical_rates[strategy], rng)
        partners = distinct(rng.random((size, PARTNERS)), size)
        mutate(trials, x, search.best, strategy, partners, rng.standard_normal(size), rng.random())
        recombine(trials, x, strategy, rates, rng.random((size, search.dim + 1)))
        trial_fitness = search.evaluate(resample(trials, search))
        oldest = generation % LEARNING_PERIOD
        tally(oldest, tries, wins, good_rates, strategy, rates, trial_fitness, fitness)
        keep_unless_worse(x, fitness, trials, trial_fitness)
        if generation >= LEARNING_PERIOD:
            typical_rates = rng.random(STRATEGIES)  # for a strategy without a success
            adapt(shares, typical_rates, tries, wins, good_rates, pool)


@in_place
def universal_sample(strategy: Indices, shares: Array, offset: float) -> None:
    """Stochastic universal sampling: evenly spaced pointers into the cumulative shares."""
    k, edge = 0, shares[0]
    for i in range(len(strategy)):
        while k < len(shares) - 1 and edge <= (i + offset) / len(strategy):
            k += 1
            edge += shares[k]
        strategy[i] = k


def crossover_rates(typical: Array, rng: np.random.Generator) -> Array:
    """Normal about the typical rates, redrawn until they lie in [0, 1]."""
    rates = rng.standard_normal(len(typical))
    strays = _spread(rates, typical)
    while strays:
        strays -= _redraw(rates, typical, rng.standard_normal(strays))
    return rates


@in_place
def _spread(normals: Array, typical: Array) -> int:
    """Turn normal draws into rates, and count the strays outside [0, 1]."""
    strays = 0
    for i in range(len(normals)):
        normals[i] = typical[i] + RATE_SPREAD * normals[i]
        strays += not 0 <= normals[i] <= 1
    return strays


@in_place
def _redraw(rates: Array, typical: Array, normals: Array) -> int:
    """Spend each draw on the first stray that is left, and count those that come back."""
    i = back = 0
    for normal in normals:
        while 0 <= rates[i] <= 1:
            i += 1
        rates[i] = typical[i] + RATE_SPREAD * normal
        back += 0 <= rates[i] <= 1
    return back


@in_place
def mutate(
    v: Array, x: Array, best: Array, used: Indices, partners: Indices, normals: Array, k: float
) -> None:
    """Write each member's mutant into `v`. Its scale F is normal, with mean 0.5 and spread 0.3."""
    coordinates = range(x.shape[1])
    for i in range(len(x)):
        (a, b, c, d, e), f = partners[i], 0.5 + 0.3 * normals[i]
        if used[i] == RAND_1:
            for j in coordinates:
                v[i, j] = x[a, j] + f * (x[b, j] - x[c, j])
        elif used[i] == TO_BEST_2:
            for j in coordinates:
                gaps = x[a, j] - x[b, j] + x[c, j] - x[d, j]
                v[i, j] = x[i, j] + f * (best[j] - x[i, j] + gaps)
        elif used[i] == RAND_2:
            for j in coordinates:
                v[i, j] = x[a, j] + f * (x[b, j] - x[c, j] + x[d, j] - x[e, j])
        else:
            for j in coordinates:
                v[i, j] = x[i, j] + k * (x[a, j] - x[i, j]) + f * (x[b, j] - x[c, j])


@in_place
def recombine(mutants: Array, x: Array, used: Indices, rates: Array, draws: Array) -> None:
    for i in range(len(x)):
        if used[i] != TO_RAND_1:
            cross(mutants[i], x[i], rates[i], draws[i])


@in_place
def tally(
    row: int,
    tries: Indices,
    wins: Indices,
    good_rates: Array,
    used: Indices,
    rates: Array,
    trial_fitness: Array,
    fitness: Array,
) -> None:
    """Record a generation. Strategy k succeeded with the first `wins[row, k]` of its good rates."""
    tries[row] = wins[row] = 0
    for i, k in enumerate(used):
        tries[row, k] += 1
        good_rates[row, k, wins[row, k]] = rates[i]
        wins[row, k] += trial_fitness[i] <= fitness[i]


@in_place
def adapt(
    shares: Array, typical: Array, tries: Indices, wins: Indices, good_rates: Array, pool: Array
) -> None:
    """Set each strategy's share, and its typical rate to the median of its successful ones."""
    for k in range(STRATEGIES):
        tried = won = 0
        for row in range(len(wins)):
            tried += tries[row, k]
            for rate in good_rates[row, k, : wins[row, k]]:
                pool[won] = rate
                won += 1
        shares[k] = won / max(tried, 1) + 0.01
        if won:
            typical[k] = median(pool[:won])
    total = shares.sum()
    for k in range(STRATEGIES):
        shares[k] /= total


@in_place
def median(values: Array) -> float:
    """Quickselect, which reorders the values. Its inner loop has no branch, unlike np.median's."""
    low, high, middle = 0, len(values) - 1, len(values) // 2
    while low < high:
        pivot, smaller = values[high], low
        for i in range(low, high + 1):
            value = values[i]
            values[i], values[smaller] = values[smaller], value
            smaller += value <= pivot
        low, high = (smaller, high) if smaller <= middle else (low, smaller - 2)
    return values[middle] if len(values) % 2 else (max(values[:middle]) + values[middle]) / 2
