"""L-SHADE (Tanabe and Fukunaga 2014), the winner of CEC2014. Equation numbers are the paper's."""

from typing import Literal

import numpy as np
from numpy.random import Generator

from sparrow.algorithms.evolution import cross, keep_unless_worse
from sparrow.arrays import Array, compiled, in_place, inlined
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
    memory, slot = np.full((SLOTS, 2), 0.5), 0  # a slot holds a centre for F and one for CR
    archive = np.empty((0, search.dim))
    for _ in search.iterations(x):
        f, cr = settings(memory, rng.random((len(x), 2)), rng.standard_normal(len(x)))
        trials, draws = np.empty_like(x), rng.random((len(x), 4 + search.dim))
        make_trials(trials, x, archive, f, cr, search.lower, search.upper, draws)
        trial_fitness = search.evaluate(trials)
        gains = fitness - trial_fitness
        (won,) = (gains > 0).nonzero()
        if len(won):
            learn(memory[slot], f[won], cr[won], gains[won], form == "competition")
            slot = (slot + 1) % SLOTS

        size = next_size(search.population, search.evaluations / budget)
        if form == "paper":
            archive = np.concatenate((archive, x.take(won, axis=0)))
            excess = max(0, len(archive) - round(ARCHIVE * size))
            archive = archive[: thin(archive, rng.random(excess))]
        else:
            newcomers, capacity = trials.take(won, axis=0), int(ARCHIVE * len(x))
            archive = overwritten(archive, newcomers, capacity, rng)[: int(ARCHIVE * size)]
        keep_unless_worse(x, fitness, trials, trial_fitness)  # Eq. 6
        x, fitness = search.members = best_first(x, fitness, size)
        search.positions = x


@compiled
def settings(memory: Array, draws: Array, normals: Array) -> tuple[Array, Array]:
    """Eqs. 1 and 2: each member's scale F and crossover rate CR, about one slot's centres."""
    slots = (SLOTS * draws[:, 0]).astype(np.intp)
    # The tangent of a uniform angle is Cauchy. Only the arc of angles that give F > 0 is used.
    arcs = np.pi / 2 + np.arctan(memory[:, 0] / SPREAD)
    f = memory[slots, 0] + SPREAD * np.tan(np.pi / 2 - arcs[slots] * draws[:, 1])
    cr = memory[slots, 1] + SPREAD * normals
    return np.minimum(f, 1), np.minimum(np.maximum(cr, 0), 1)


@compiled
def learn(slot: Array, f: Array, cr: Array, gains: Array, thaws: bool) -> None:
    """Eqs. 7-9: write the successes' Lehmer means, weighted by their gains, to a slot."""
    weights = gains / gains.sum()
    frozen = (weights * cr).sum() == 0 or (slot[1] == FROZEN and not thaws)
    slot[0] = (weights * f**2).sum() / (weights * f).sum()
    slot[1] = FROZEN if frozen else (weights * cr**2).sum() / (weights * cr).sum()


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


@in_place
def thin(archive: Array, draws: Array) -> int:
    """Drop a random entry for each draw, moving the last into its place. Return how many stay."""
    size = len(archive)
    for draw in draws:
        dropped, size = int(draw * size), size - 1
        for j in range(archive.shape[1]):
            archive[dropped, j] = archive[size, j]
    return size


def overwritten(archive: Array, new: Array, capacity: int, rng: Generator) -> Array:
    """Fill the archive, and then let each newcomer replace a random entry."""
    room = capacity - len(archive)
    archive = np.concatenate((archive, new[:room]))
    archive[(capacity * rng.random(len(new[room:]))).astype(int)] = new[room:]
    return archive
