"""Writing a function down as steps and constants for the evaluator."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
from numpy.typing import ArrayLike

from sparrow.arrays import Array
from sparrow.paths import DATA
from sparrow.problems.cec.evaluator import Step, aligned_zeros, evaluate
from sparrow.problems.cec.lanes import WIDTH
from sparrow.problems.definition import Problem


@dataclass(frozen=True)
class Kernel:
    step: Step
    scale: float = 1.0  # maps [-100, 100] to the function's customary box
    constants: Callable[[int], ArrayLike] = np.ones  # one for each of n coordinates


def rising(n: int) -> Array:
    """From 0 at the first coordinate to 1 at the last."""
    return np.arange(n) / (n - 1)


SPHERE = Kernel(Step.SQUARES)
ELLIPTIC = Kernel(Step.SQUARES, constants=lambda n: 1e6 ** rising(n))
CIGAR = Kernel(Step.SQUARES, constants=lambda n: np.where(np.arange(n) == 0, 1.0, 1e6))
DISCUS = Kernel(Step.SQUARES, constants=lambda n: np.where(np.arange(n) == 0, 1e6, 1.0))
# The official code divides integers here, though the report's exponent rises smoothly.
POWERS = Kernel(Step.POWERS, constants=lambda n: 2.0 + 4 * np.arange(n) // (n - 1))
ROSENBROCK = Kernel(Step.ROSENBROCK, 0.02048)
GRIEWANK_ROSENBROCK = Kernel(Step.GRIEWANK_ROSENBROCK, 0.05)
SCHAFFER7 = Kernel(Step.SCHAFFER7)
SCHAFFER6 = Kernel(Step.SCHAFFER6)
ACKLEY = Kernel(Step.ACKLEY)
WEIERSTRASS = Kernel(Step.WEIERSTRASS, 0.005)
GRIEWANK = Kernel(Step.GRIEWANK, 6.0, lambda n: 0.5 / np.pi / np.sqrt(np.arange(1, n + 1)))
RASTRIGIN = Kernel(Step.RASTRIGIN, 0.0512)
RIPPLES = Kernel(Step.RASTRIGIN, constants=np.zeros)
FUNNELS = Kernel(Step.FUNNELS)
SCHWEFEL = Kernel(Step.SCHWEFEL, 10.0)
KATSUURA = Kernel(Step.KATSUURA, 0.05)
HAPPYCAT = Kernel(Step.HAPPYCAT, 0.05)
HGBAT = Kernel(Step.HGBAT, 0.05)
ZAKHAROV = Kernel(Step.ZAKHAROV, constants=lambda n: 0.5 * np.arange(1, n + 1))
LEVY = Kernel(Step.LEVY, constants=np.zeros)
LEVY_AT_ONES = Kernel(Step.LEVY, constants=np.ones)
CHEBYSHEV = Kernel(Step.CHEBYSHEV)
HILBERT = Kernel(Step.HILBERT)
LENNARD_JONES = Kernel(Step.LENNARD_JONES)


@cache
def official(suite: str, key: str) -> np.ndarray:
    """One array of the organisers' constants; data/cec/README.md lists the keys."""
    with np.load(DATA / "cec" / f"{suite}.npz") as archive:
        array = archive[key]
    array.flags.writeable = False
    return array


class Recipe:
    """The steps of one function, in the order in which they are added."""

    def __init__(self, dim: int, optimum: float) -> None:
        self.dim = dim
        self.optimum = optimum
        self._steps: list[tuple[int, int, int, int]] = []
        self._rows: list[ArrayLike] = [(dim, optimum)]

    def add(self, step: Step, *rows: ArrayLike) -> None:
        self._steps.append((step, len(self._rows), 0, self.dim))
        self._rows += rows

    def shift(self, centre: Array, scale: float | Array = 1.0) -> None:
        """Start again from the caller's points, as scale (x - centre)."""
        self.add(Step.SHIFT, centre, np.full(self.dim, scale))

    def multiply(self, matrix: Array) -> None:
        diagonal = np.diag(matrix)
        if np.array_equal(matrix, np.diag(diagonal)):
            self.add(Step.SCALE, diagonal)
        else:
            self.add(Step.ROTATE, *matrix.T)

    def measure(self, kernel: Kernel, start: int = 0, stop: int | None = None) -> None:
        """Add the kernel's value on a range of the coordinates. Its scale is not applied."""
        stop = self.dim if stop is None else stop
        self._steps.append((kernel.step, len(self._rows), start, stop))
        self._rows.append(kernel.constants(stop - start))

    def compose(
        self,
        component: Callable[[int], None],
        centres: Array,
        heights: Sequence[float],
        widths: Sequence[float],
        biases: Sequence[float] | None = None,
    ) -> None:
        """Blend components, where `component(k)` adds the steps of number k."""
        for k, (height, width) in enumerate(zip(heights, widths, strict=True)):
            component(k)
            self.add(Step.WEIGH, centres[k], (height, width, biases[k] if biases else 100 * k))
        self.add(Step.BLEND, [len(heights)])

    def problem(self, name: str, title: str, minimizer: ArrayLike, bound: float = 100) -> Problem:
        width = -(-self.dim // WIDTH) * WIDTH
        table = aligned_zeros(len(self._rows) * width).reshape(-1, width)
        for target, row in zip(table, self._rows, strict=True):
            target[: np.size(row)] = row
        upper = np.full(self.dim, float(bound))
        return Problem(
            name,
            partial(evaluate, np.array(self._steps, dtype=np.intp), table),
            -upper,
            upper,
            optimum=float(self.optimum),
            minimizer=np.array(minimizer, dtype=float),
            title=title,
        )
