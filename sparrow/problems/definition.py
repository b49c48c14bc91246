"""What every problem has in common."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sparrow.arrays import Array, Mask

# Takes a C-contiguous (n, d) array, leaves it unchanged, and returns a new array with n rows.
Batch = Callable[[Array], Array]


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    """A function to minimise on a box. Call it on one point (d,) or on a batch (n, d)."""

    name: str
    objective: Batch
    lower: Array
    upper: Array
    optimum: float = np.nan
    minimizer: Array | None = None
    title: str = ""
    formula: str = ""  # LaTeX
    constraints: Batch | None = None  # (n, m); a point is feasible where all are <= 0
    penalty: float | None = 1e10  # Xue and Shen's phi; with None, any feasible point ranks first
    integers: Mask | None = None  # coordinates rounded before evaluation
    noisy: bool = False  # U[0, 1) is added to every value
    instance: Callable[[int], "Problem"] | None = None  # for suites where run r solves instance r
    held_out: Callable[[Array], float] | None = None  # scores a point on data that no search sees

    @property
    def dim(self) -> int:
        return len(self.lower)

    @property
    def bounds(self) -> list[tuple[float, float]]:
        return list(zip(self.lower.tolist(), self.upper.tolist(), strict=True))

    def __call__(self, x: ArrayLike) -> Any:
        points = np.array(x, dtype=float, order="C")
        if points.ndim not in (1, 2) or points.shape[-1] != self.dim:
            raise ValueError(
                f"{self.name} takes shape ({self.dim},) or (n, {self.dim}), not {points.shape}."
            )
        values = self.objective(points.reshape(-1, self.dim))
        if self.noisy:
            values += np.random.default_rng().random(len(values))
        return float(values[0]) if points.ndim == 1 else values

    def __repr__(self) -> str:
        return f"problem({self.name!r}, dim={self.dim})"


def check_fixed_dim(name: str, dim: int | None, fixed: int) -> None:
    if dim not in (None, fixed):
        raise ValueError(f"{name} exists only with dim={fixed}, not dim={dim}.")
