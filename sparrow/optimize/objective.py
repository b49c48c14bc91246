"""A user's objective as the engine calls it: on a batch, perhaps by workers or from a cache."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from sparrow.arrays import Array
from sparrow.problems.user import UserFunction, real_numbers

Workers = int | Callable[[Callable[[Array], Any], list[Array]], Iterable[Any]]


@dataclass(frozen=True)
class AtOnePoint:
    """Calls `fun` at one point and checks its answer. Unlike a closure, it can be pickled."""

    fun: Callable
    args: tuple

    def __call__(self, x: Array) -> float:
        result = self.fun(x, *self.args)
        if isinstance(result, float):
            return result
        if isinstance(result, tuple | list) and len(result) > 1:
            raise ValueError(
                f"The objective must return one number a point, but returned {len(result)} "
                f"things: {result!r:.80}. Return only the value to minimise."
            )
        value = real_numbers(result, "objective")
        if value.size != 1:
            raise ValueError(
                f"The objective must return one number a point, but returned shape {value.shape}."
            )
        return value.item()


class Objective:
    """Evaluates batches of points. Any workers start with the first batch, and end on `close`."""

    def __init__(
        self, fun: Callable, args: tuple, vectorized: bool, workers: Workers, cache: bool
    ) -> None:
        self._at_one_point = AtOnePoint(fun, args)
        self._on_columns = UserFunction(fun, args, True, "objective") if vectorized else None
        self._workers, self._errors = workers, np.geterr()
        self._pool: Any = None
        self._known: dict[bytes, float] | None = {} if cache else None
        self.calls = 0  # points whose value came back from `fun`
        # The points and values so far of a batch that an exception cut short.
        self.unfinished: tuple[Array, list[float]] | None = None

    def close(self) -> None:
        if self._pool:
            self._pool.close()

    def __call__(self, points: Array) -> Array:
        if self._known is None:
            return self._compute(points)
        keys = [x.tobytes() for x in points + 0.0]  # the sum turns -0.0 into 0.0
        new = {key: row for row, key in enumerate(keys) if key not in self._known}
        if new:
            self._known.update(zip(new, self._compute(points[list(new.values())]), strict=True))
        return np.array([self._known[key] for key in keys])

    def _compute(self, points: Array) -> Array:
        """Call the objective at every point, and count the values that come back."""
        if self._on_columns:
            table = self._on_columns(points)
            if table.shape[1] != 1:
                raise ValueError(
                    f"The objective must return one number a point, not {table.shape[1]}."
                )
            self.calls += len(points)
            return table.ravel()

        values: list[float] = []
        self.unfinished = points, values
        rows = list(points.copy())  # the function may write to its argument
        try:
            with np.errstate(**self._errors):
                if self._workers == 1:  # `map` would swallow the objective's StopIteration
                    for x in rows:
                        values.append(self._at_one_point(x))
                else:
                    values.extend(self._map(rows))
        finally:
            self.calls += len(values)
        if len(values) != len(points):
            values.clear()  # which belongs to which point is unknown
            raise ValueError("workers must act as map does, and return one value for each point.")
        self.unfinished = None
        return np.array(values, dtype=float)

    def _map(self, rows: list[Array]) -> Iterable[float]:
        if callable(self._workers):
            return self._workers(self._at_one_point, rows)
        if self._pool is None:
            from sparrow.optimize.pool import Pool  # joblib is slow to import

            self._pool = Pool(self._workers, self._at_one_point)
        return self._pool.map(rows)
