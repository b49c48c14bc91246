"""The one compiled function that evaluates every CEC problem, by following a list of steps."""

from enum import IntEnum, auto

import numpy as np

from sparrow.arrays import Array, Indices, in_place, inlined
from sparrow.problems.cec import kernels, transforms

_CACHE_LINE = 64  # bytes; a vector that straddles two lines takes twice as long to load
_BLOCK = 32  # points at a time, which with a matrix fit the first-level cache
_SCRATCH = 2 * _BLOCK  # T_osz gathers two numbers a point
_WIDEST = 112  # 100 dimensions, padded to whole lanes


def aligned_zeros(size: int) -> Array:
    memory = np.zeros(size + _CACHE_LINE // 8)
    return memory[-memory.ctypes.data % _CACHE_LINE // 8 :][:size]


# Every call works in this, which is safe because compiled code keeps the interpreter's lock.
_WORKSPACE = aligned_zeros(5 * _SCRATCH + 2 * _BLOCK * _WIDEST)


class Step(IntEnum):
    # Transformations, each of which replaces the current points
    SHIFT = auto()
    SCALE = auto()
    ROTATE = auto()
    OSCILLATE = auto()
    SKEW = auto()
    TERRACE = auto()
    # Composition
    WEIGH = auto()
    BLEND = auto()
    # Kernels, each of which adds to the current values
    SQUARES = auto()
    POWERS = auto()
    ROSENBROCK = auto()
    GRIEWANK_ROSENBROCK = auto()
    SCHAFFER7 = auto()
    SCHAFFER6 = auto()
    ACKLEY = auto()
    WEIERSTRASS = auto()
    GRIEWANK = auto()
    RASTRIGIN = auto()
    FUNNELS = auto()
    SCHWEFEL = auto()
    KATSUURA = auto()
    HAPPYCAT = auto()
    HGBAT = auto()
    ZAKHAROV = auto()
    LEVY = auto()
    CHEBYSHEV = auto()
    HILBERT = auto()
    LENNARD_JONES = auto()


@inlined
def _kernel(step: int, z: Array, constants: Array) -> float:
    if step == Step.SQUARES:
        return kernels.squares(z, constants)
    if step == Step.POWERS:
        return kernels.powers(z, constants)
    if step == Step.ROSENBROCK:
        return kernels.rosenbrock(z)
    if step == Step.GRIEWANK_ROSENBROCK:
        return kernels.griewank_rosenbrock(z)
    if step == Step.SCHAFFER7:
        return kernels.schaffer7(z)
    if step == Step.SCHAFFER6:
        return kernels.schaffer6(z)
    if step == Step.ACKLEY:
        return kernels.ackley(z)
    if step == Step.WEIERSTRASS:
        return kernels.weierstrass(z)
    if step == Step.GRIEWANK:
        return kernels.griewank(z, constants)
    if step == Step.RASTRIGIN:
        return kernels.rastrigin(z, constants)
    if step == Step.FUNNELS:
        return kernels.funnels(z)
    if step == Step.SCHWEFEL:
        return kernels.schwefel(z)
    if step == Step.KATSUURA:
        return kernels.katsuura(z)
    if step == Step.HAPPYCAT:
        return kernels.happycat(z)
    if step == Step.HGBAT:
        return kernels.hgbat(z)
    if step == Step.ZAKHAROV:
        return kernels.zakharov(z, constants)
    if step == Step.LEVY:
        return kernels.levy(z, constants)
    if step == Step.CHEBYSHEV:
        return kernels.chebyshev(z)
    if step == Step.HILBERT:
        return kernels.hilbert(z)
    return kernels.lennard_jones(z)


@inlined
def _run(steps: Indices, table: Array, x: Array, z: Array, spare: Array, scratch: Array) -> None:
    """Leave the values of one block in scratch[0]. `spare` holds the points one step back."""
    values, sums, dim = scratch[0], scratch[1:], x.shape[1]
    for k in range(len(steps)):
        step, row, start, stop = steps[k, 0], steps[k, 1], steps[k, 2], steps[k, 3]
        if step > Step.BLEND:
            for p in range(len(x)):
                values[p] += _kernel(step, z[p, start:stop], table[row])
        elif step == Step.WEIGH:
            transforms.weigh(x, table[row], table[row + 1], values, sums)
        elif step == Step.BLEND:
            transforms.blend(len(x), table[row, 0], values, sums)
        else:
            if step == Step.SHIFT:
                transforms.shift(x, spare, table[row], table[row + 1])
            elif step == Step.SCALE:
                transforms.scale(z, spare, table[row])
            elif step == Step.ROTATE:
                transforms.rotate(z, spare, table[row : row + dim])
            elif step == Step.OSCILLATE:
                transforms.oscillate(z, spare, dim, scratch[4])
            elif step == Step.SKEW:
                transforms.skew(z, spare, table[row])
            else:
                transforms.terrace(z, spare)
            z, spare = spare, z


def evaluate(steps: Indices, table: Array, x: Array) -> Array:
    """Evaluate the rows of x.

    A step is (what to do, its first row in `table`, its first coordinate, one past its last).
    Row 0 of the table holds the dimension and the optimal value.
    """
    values = np.empty(len(x))  # Numba takes longer to return an array than to evaluate a point
    _fill(values, steps, table, np.ascontiguousarray(x), _WORKSPACE)
    return values


@in_place
def _fill(values: Array, steps: Indices, table: Array, x: Array, memory: Array) -> None:
    if x.shape[1] != table[0, 0]:
        raise ValueError("The points do not have the problem's dimension.")
    width = table.shape[1]
    scratch = memory[: 5 * _SCRATCH].reshape(5, _SCRATCH)
    points = memory[5 * _SCRATCH :][: 2 * _BLOCK * width].reshape(2, _BLOCK, width)
    for first in range(0, len(x), _BLOCK):
        block = x[first : first + _BLOCK]
        for row in range(len(scratch)):
            for p in range(_BLOCK):
                scratch[row, p] = 0.0
        _run(steps, table, block, points[0, : len(block)], points[1, : len(block)], scratch)
        for p in range(len(block)):
            values[first + p] = scratch[0, p] + table[0, 1]
