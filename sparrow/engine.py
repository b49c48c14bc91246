"""One run of one algorithm on one problem: the box, the budget, NaN and the best so far."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from typing import Literal

import numpy as np

from sparrow.arrays import Array, in_place
from sparrow.problems.definition import Problem

# Algorithms subtract and average fitness, so they get this in place of NaN and infinity.
FITNESS_LIMIT = 1e300
INFEASIBLE = 1e200
LEAST_INFEASIBLE = INFEASIBLE * 1e-20

Start = Literal["uniform", "diagonal"]


class Stop(Exception):
    """Ends a run from inside the algorithm's call to `evaluate` or `iterations`."""


@dataclass(frozen=True)
class Budget:
    """A run ends at whichever limit it meets first. At least one must be set."""

    iterations: int | None = None
    evaluations: int | None = None


class Search:
    """All that an algorithm sees of the world, and the record of what it did.

    An algorithm is a function of a `Search`. It loops over `iterations`, calls `evaluate`,
    draws only from `rng`, and returns nothing.
    """

    def __init__(
        self,
        problem: Problem,
        population: int,
        budget: Budget,
        rng: np.random.Generator,
        *,
        start: Start = "uniform",
        observer: Callable[["Search"], None] | None = None,
    ) -> None:
        self.lower, self.upper, self.dim = problem.lower, problem.upper, problem.dim
        self.width = self.upper - self.lower
        self.population, self.budget, self.rng = population, budget, rng
        self._problem, self._start, self._observer = problem, start, observer
        self._evaluation_limit = budget.evaluations or np.inf
        self._plain = problem.constraints is None and problem.integers is None and not problem.noisy

        # The papers' T. A budget of evaluations stands for one evaluation a member an iteration.
        self.horizon = int(
            min(budget.iterations or np.inf, np.ceil(self._evaluation_limit / population))
        )
        self.iteration = 0
        self.evaluations = 0
        self.objective_calls = 0  # fewer than `evaluations` only if infeasible points are skipped
        self.progress = 0.0  # share of the budget spent when this iteration began: (t - 1) / T
        self.next_progress = 0.0  # t / T
        self.positions: Array = np.empty((0, self.dim))
        self.events: Counter[str] = Counter()  # for algorithms to count what a chapter reports

        # For `minimize`. It writes a user's first point, or first population, over the first batch.
        self.x0: Array | None = None
        self.init: Array | None = None
        # An algorithm that moves a few members at a time says where it keeps their best points
        # and their fitness, and updates both in place.
        self.members: tuple[Array, Array | list[float]] | None = None

        # The best by fitness guides algorithms. The solution is the best feasible point.
        self.best, self.best_fitness = self.lower.copy(), np.inf
        self.solution, self.value = self.best, np.inf
        self.curve: list[float] = []  # `value` after each iteration
        self.improvements: list[tuple[int, float]] = []  # (evaluations, value)

    def require_population(self, minimum: int) -> None:
        if self.population < minimum:
            raise ValueError(
                f"This method needs a population of at least {minimum}, not {self.population}."
            )

    def uniform(self, points: int) -> Array:
        return self.lower + self.width * self.rng.random((points, self.dim))

    def start(self) -> Array:
        """A first population, not yet evaluated."""
        if self._start == "diagonal":
            return self.lower + self.width * self.rng.random((self.population, 1))
        return self.uniform(self.population)

    def iterations(self, positions: Array) -> Iterator[int]:
        """Count t = 1, 2, ... until the budget is spent.

        Observers watch `positions`, so the algorithm updates that array in place.
        """
        self.positions = positions
        # An algorithm may skip evaluations; the second bound ends it if it skips them all.
        limit = self.budget.iterations or 10 * self._evaluation_limit
        for iteration in count(1):
            if self._observer:
                self._observer(self)
            if iteration > limit or self.evaluations >= self._evaluation_limit:
                raise Stop
            self.progress = max(self.iteration / limit, self.evaluations / self._evaluation_limit)
            self.next_progress = min(1.0, self.progress + 1 / self.horizon)
            self.iteration = iteration
            yield iteration
            self.curve.append(self.value)

    def evaluate(self, points: Array) -> Array:
        """Clip a C-contiguous (n, d) array to the box in place, and return its finite fitness."""
        room = self._evaluation_limit - self.evaluations
        if len(points) > room:
            self.evaluate(points[: int(room)])
            raise Stop
        if not len(points):
            return np.empty(0)

        problem = self._problem
        _clip(points, self.lower, self.upper)
        if problem.integers is not None:
            points = np.where(problem.integers, points.round(), points)
        if problem.constraints is None:
            return self._record(points, self._values(points))
        return self._record(points, self._penalised(points, problem.constraints(points)))

    def evaluate_one(self, point: Array) -> float:
        """`evaluate` for a (1, d) array. It is quicker, since most points set no record."""
        if not self._plain or self.evaluations >= self._evaluation_limit:
            return self.evaluate(point).item()
        _clip(point, self.lower, self.upper)
        values = self._problem.objective(point)
        self.objective_calls += 1
        if self.best_fitness <= (value := values.item()) < FITNESS_LIMIT:
            self.evaluations += 1
            return value
        return self._record(point, values).item()

    def evaluate_apart(self, points: Array) -> tuple[Array, Array]:
        """`evaluate`, returning the objective (NaN where it is hidden) and the constraints."""
        fitness, problem = self.evaluate(points), self._problem
        if problem.constraints is None:
            return fitness, np.empty((len(points), 0))
        if problem.integers is not None:
            points = np.where(problem.integers, points.round(), points)
        constraints = problem.constraints(points)
        if problem.penalty is None:
            return np.where((constraints <= 0).all(axis=1), fitness, np.nan), constraints
        return problem.objective(points), constraints  # the penalty has drowned it in `fitness`

    def _values(self, points: Array) -> Array:
        values = self._problem.objective(points)
        self.objective_calls += len(points)
        return values + self.rng.random(len(points)) if self._problem.noisy else values

    def _penalised(self, points: Array, constraints: Array) -> Array:
        violation = np.maximum(constraints, 0).sum(axis=1)
        feasible = violation == 0
        if self._problem.penalty is None:
            # As in SciPy, the objective never sees an infeasible point.
            fitness = INFEASIBLE * (1e-20 + violation)
            if feasible.any():
                fitness[feasible] = self._values(points[feasible])
        else:
            # Xue and Shen's Eq. 6 with kappa = 1, which leaves the constrained optimum in place.
            fitness = self._values(points) + self._problem.penalty * violation
        self._offer(points, *_make_finite(np.where(feasible, fitness, np.inf)))
        return fitness

    def _record(self, points: Array, fitness: Array) -> Array:
        leader, value = _make_finite(fitness)
        if self._problem.constraints is None:
            self._offer(points, leader, value)
        if value < self.best_fitness or self.best_fitness == np.inf:
            self.best, self.best_fitness = points[leader].copy(), fitness.item(leader)
        self.evaluations += len(points)
        return fitness

    def _offer(self, points: Array, row: int, value: float) -> None:
        if value < self.value:
            self.solution, self.value = points[row].copy(), value
            self.improvements.append((self.evaluations + row + 1, value))

    def run(self, algorithm: Callable[["Search"], None]) -> "Search":
        # Overflow is routine in these algorithms, and `evaluate` repairs what it leaves.
        with suppress(Stop), np.errstate(all="ignore"):
            algorithm(self)
        if len(self.curve) < max(self.iteration, 1):  # the budget ended inside an iteration
            self.curve.append(self.value)
        return self


@in_place
def _clip(points: Array, lower: Array, upper: Array) -> None:
    """NaN goes to the lower bound: the centre would favour functions with their optimum there."""
    for i in range(len(points)):
        for j in range(len(lower)):
            x = points[i, j] if points[i, j] > lower[j] else lower[j]
            points[i, j] = x if x < upper[j] else upper[j]


@in_place
def _make_finite(values: Array) -> tuple[int, float]:
    """Limit `values` in place, and return the row and true value of the least, NaN being +inf."""
    row, least = 0, np.inf
    for i in range(len(values)):
        if values[i] < least:
            row, least = i, values[i]
        values[i] = max(values[i], -FITNESS_LIMIT) if values[i] < FITNESS_LIMIT else FITNESS_LIMIT
    return row, least
