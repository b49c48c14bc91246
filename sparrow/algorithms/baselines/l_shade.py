"""L-SHADE (Tanabe and Fukunaga 2014), the winner of CEC2014. Equation numbers are the paper's."""

from typing import Literal

import numpy as np
from numpy.random import Generator

from sparrow.algorithms.evolution import cross, keep_unless_worse
from sparrow.arrays import Array, in_place, inlined
from sparrow.engine import Search

LAST_SIZE, SLOTS, ELITE, ARCHIVE = 4, 6, 0.11, 2.6  # Table II
SPREAD = 0.1  # of F and CR about their centres
FROZEN = -np.inf  # every CR drawn about this centre is clipped to 0


def l_shade(search: Search, *, form: Literal["paper", "competition"] = "paper") -> None:
    """Differential evolution that learns its settings, and shrinks as its evaluations run out.

    `population` is the first size, which the paper sets to 18 d. The program that ran in the
    competition archives trials in place of parents, overwrites old entries, and lets slots thaw.
    """
    budget, rng = search.budget.evaluations, search.rng
    if budget is None:
        raise ValueError(
            "L-SHADE needs a budget of evaluations, by which it shrinks its population. Set maxfev "
            f"(in a notebook, evaluations). Its paper would spend {10_000 * search.dim:,} here."
        )
    search.require_population(LAST_SIZE)
    x = search.start()
    x, fitness = search.members = best_first(x, search.evaluate(x), len(x))
    memory, archive = Memory(thaws=form == "competition"), np.empty((0, search.dim))
    for _ in search.iterations(x):
        f, cr = memory.draw(len(x), rng)
        trials, draws = np.empty_like(x), rng.random((len(x), 4 + search.dim))
        make_trials(trials, x, archive, f, cr, search.lower, search.upper, draws)
        trial_fitness = search.evaluate(trials)

        (won,) = (trial_fitness < fitness).nonzero()
        memory.learn(f[won], cr[won], fitness[won] - trial_fitness[won])
        size = next_size(search.population, search.evaluations / budget)
        if form == "paper":
            archive = thinned(np.concatenate((archive, x[won])), round(ARCHIVE * size), rng)
        else:
            archive = overwritten(archive, trials[won], int(ARCHIVE * len(x)), rng)
            archive = archive[: int(ARCHIVE * size)]
        keep_unless_worse(x, fitness, trials, trial_fitness)  # Eq. 6
        x, fitness = search.members = best_first(x, fitness, size)
        search.positions = x


class Memory:
    """Centres for the scale F and the crossover rate CR, from the last generations' successes."""

    def __init__(self, thaws: bool) -> None:
        self.f, self.cr = np.full(SLOTS, 0.5), np.full(SLOTS, 0.5)
        self.slot, self.thaws = 0, thaws

    def draw(self, size: int, rng: Generator) -> tuple[Array, Array]:
        """Eqs. 1 and 2: each member's F and CR, about the centres of one random slot."""
        slots = (SLOTS * rng.random(size)).astype(int)
        cr = self.cr[slots] + SPREAD * rng.standard_normal(size)
        # The tangent of a uniform angle is Cauchy. Only angles that give F > 0 are drawn.
        arc = np.pi / 2 + np.arctan(self.f / SPREAD)
        f = self.f[slots] + SPREAD * np.tan(np.pi / 2 - arc[slots] * rng.random(size))
        return np.minimum(f, 1), cr.clip(0, 1)

    def learn(self, f: Array, cr: Array, gains: Array) -> None:
        """Eqs. 7-9: write the successes' Lehmer means, weighted by gain, to the next slot."""
        if not len(gains):
            return
        weights = gains / gains.sum()
        stays_frozen = self.cr[self.slot] == FROZEN and not self.thaws
        self.f[self.slot] = (weights @ f**2) / (weights @ f)
        if stays_frozen or weights @ cr == 0:
            self.cr[self.slot] = FROZEN
        else:
            self.cr[self.slot] = (weights @ cr**2) / (weights @ cr)
        self.slot = (self.slot + 1) % SLOTS


@in_place
def make_trials(
    out: Array, x: Array, archive: Array, f: Array, cr: Array, low: Array, high: Array, draws: Array
) -> None:
    """Eqs. 3-5, for members sorted best first. A member's first three draws pick its donors."""
    for i in range(len(x)):
        elite, a, b = donors(i, len(x), len(archive), draws[i])
        other = x[b] if b < len(x) else archive[b - len(x)]
        for j in range(x.shape[1]):
            mutant = x[i, j] + f[i] * (x[elite, j] - x[i, j]) + f[i] * (x[a, j] - other[j])
            out[i, j] = repaired(mutant, x[i, j], low[j], high[j])
        cross(out[i], x[i], cr[i], draws[i, 3:])


@inlined
def donors(i: int, size: int, archived: int, draws: Array) -> tuple[int, int, int]:
    """Pick one of the elite, a member a other than i, and a row b other than either."""
    elite = int(draws[0] * max(2, round(ELITE * size)))
    a = int(draws[1] * (size - 1))
    a += a >= i
    b = int(draws[2] * (size + archived - 2))
    b += b >= min(i, a)
    b += b >= max(i, a)
    return elite, a, b


@inlined
def repaired(mutant: float, parent: float, low: float, high: float) -> float:
    """Eq. 4: a coordinate outside the box goes halfway from its parent to the bound."""
    if mutant < low:
        return (low + parent) / 2
    return (high + parent) / 2 if mutant > high else mutant


def next_size(first: int, spent: float) -> int:
    """Eq. 10: the population falls in step with the share of the budget spent."""
    return round(first - (first - LAST_SIZE) * spent)


def best_first(x: Array, fitness: Array, size: int) -> tuple[Array, Array]:
    """Keep the best `size` members, in order."""
    order = fitness.argsort(kind="stable")[:size]
    return x.take(order, axis=0), fitness[order]


def thinned(archive: Array, capacity: int, rng: Generator) -> Array:
    """Drop random entries of an overfull archive."""
    if len(archive) <= capacity:
        return archive
    return archive.take(rng.permutation(len(archive))[:capacity], axis=0)


def overwritten(archive: Array, new: Array, capacity: int, rng: Generator) -> Array:
    """Fill the archive, and then let each newcomer replace a random entry."""
    room = capacity - len(archive)
    archive = np.concatenate((archive, new[:room]))
    archive[rng.integers(capacity, size=len(new[room:]))] = new[room:]
    return archive
