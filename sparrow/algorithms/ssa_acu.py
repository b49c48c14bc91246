"""SSA with adaptive collaborative updating (Hong et al. 2024). Equation numbers are theirs."""

import numpy as np

from sparrow.algorithms.equations import starve
from sparrow.algorithms.flock import Flock
from sparrow.algorithms.logistic import orbits
from sparrow.algorithms.options import Share
from sparrow.algorithms.ssa import Move, producer_move, scout_move, scrounger_move
from sparrow.arrays import Array, Indices, compiled, in_place
from sparrow.engine import Search

FIRST_LOCATION, SCALE = 0.5, 0.1  # mu and sigma of alpha's Cauchy distribution
QUATRE_F = 0.7


def ssa_acu(
    search: Search,
    *,
    producers: Share = 0.2,
    scouts: Share = 0.1,
    safety: Share = 0.8,
    logistic_start: bool = True,
    adaptive_alpha: bool = True,
    quatre_followers: bool = True,
    stacked_matrix: bool = False,
    fixed_f: bool = False,
) -> None:
    """Sparrow search with a chaotic start, an adaptive alpha and followers that move as in QUATRE.

    With all three switched off it is SSA. Two options depart from the paper: `stacked_matrix`
    repeats a square triangle down the matrix A, and `fixed_f` takes 0.7 for the random F.
    """
    search.require_population(3)
    flock = Flock(search, chaotic_start(search) if logistic_start else search.start())
    leaders, watchers, location = flock.count(producers), flock.count(scouts), FIRST_LOCATION
    ones = ones_per_row(flock.size - leaders, search.dim, stacked_matrix)
    for _ in search.iterations(flock.position):
        alpha = cauchy_alpha(location, search.rng.random(leaders)) if adaptive_alpha else None
        who, x = producer_move(flock, leaders, safety, alpha)
        flock.fly(who, x)
        improved = flock.fitness[who] < flock.memory_fitness[who]
        if quatre_followers:
            flock.fly(*collaborative_move(flock, leaders, ones, fixed_f))
        else:
            flock.fly(*scrounger_move(flock, leaders))
        flock.fly(*scout_move(flock, watchers))
        flock.remember()
        if alpha is not None and np.count_nonzero(improved):
            gaps = flock.memory_fitness[who[improved]] - flock.best_fitness
            location = adapt(location, alpha[improved], gaps)


def chaotic_start(search: Search) -> Array:
    """Eqs. 8 and 9: sparrow n + 1 is the image of sparrow n, for one r drawn from [0, 1)."""
    theta = orbits(search.rng.random(search.dim), search.population, r=search.rng.random())
    return search.lower + search.width * theta


@compiled
def cauchy_alpha(location: float, draws: Array) -> Array:
    """Eq. 10, reconstructed: Cauchy, given that it is positive, and capped at 1.

    Drawing the angle above the one that gives alpha = 0 equals redrawing until alpha > 0.
    """
    lowest = np.arctan(-location / SCALE)
    angle = np.pi / 2 - draws * (np.pi / 2 - lowest)
    return np.minimum(location + SCALE * np.tan(angle), 1.0)


def adapt(location: float, alpha: Array, gaps: Array) -> float:
    """Eq. 11: the Lehmer mean of the successful alphas, weighted by their gaps f_i - f_min.

    The equation's other factors cancel. If every gap is 0, it is 0/0 and the location stays.
    """
    weighted = gaps * alpha
    total = weighted.sum()
    return float((weighted * alpha).sum() / total) if total > 0 else location


def ones_per_row(rows: int, dim: int, stacked: bool) -> Indices:
    """Line 4 of Algorithm 1: the row sums of a lower triangular matrix, or of a stack of them."""
    return np.arange(rows) % dim + 1 if stacked else np.minimum(np.arange(rows) + 1, dim)


def collaborative_move(flock: Flock, producers: int, ones: Indices, fixed_f: bool) -> Move:
    """Eq. 13. The better half of the flock crosses with mutants; the rest starve, as in SSA."""
    rng, who = flock.rng, flock.order[producers:]
    x = flock.recall(who)
    fed = max(0, flock.size // 2 - producers)
    draws = rng.random((fed, 3))
    if fixed_f:
        draws[:, 2] = QUATRE_F
    b = mutants(x, flock.best, draws)
    cross(x, b, rng.permutation(ones), rng.random(b.shape))
    starve(x[fed:], flock.worst, producers + fed + 1, rng.standard_normal(len(x) - fed))
    return who, x


@compiled
def mutants(x: Array, best: Array, draws: Array) -> Array:
    """Eq. 12: B_i = x_P + F (x_r1 - x_r2). A row of draws gives r1, r2 and F; i, r1, r2 differ."""
    b = np.empty((len(draws), len(best)))
    for i in range(len(draws)):
        first, second = int(draws[i, 0] * (len(x) - 1)), int(draws[i, 1] * (len(x) - 2))
        second += second >= first
        r1, r2 = (i + 1 + first) % len(x), (i + 1 + second) % len(x)
        for j in range(len(best)):
            b[i, j] = best[j] + draws[i, 2] * (x[r1, j] - x[r2, j])
    return b


@in_place
def cross(x: Array, b: Array, ones: Indices, draws: Array) -> None:
    """Eqs. 13 and 15, in place: x_i takes `ones[i]` coordinates from B_i.

    Taking each with chance wanted/left makes every choice as likely as shuffling the row of A does.
    """
    dim = b.shape[1]
    for i in range(len(b)):
        wanted = ones[i]
        for j in range(dim):
            taken = int(draws[i, j] * (dim - j)) < wanted  # whole numbers compare sooner
            new, old = b[i, j], x[i, j]  # with both read first, the choice needs no branch
            x[i, j] = new if taken else old
            wanted -= taken
