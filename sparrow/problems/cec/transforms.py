"""What happens to a block of points before a kernel sees them, and to the values after it.

Points are rows. All arrays but the caller's `x` are padded to a whole number of lanes.
"""

import math

from sparrow.arrays import Array, inlined, routine
from sparrow.problems.cec.elementary import exp, log, sin
from sparrow.problems.cec.lanes import (
    WIDTH,
    Lanes,
    absolute,
    floor,
    full,
    load,
    load_padded,
    muladd,
    sqrt,
    store_padded,
    total,
    where,
)

# Some centres are the origin, which optimisers approach until squares turn subnormal and slow.
# An offset below this changes no value.
_NEGLIGIBLE = 1e-30

# Blending weights are e^100 times the official ones, so that none that counts is subnormal.
_LIFT = 100.0
_UNDERFLOW = math.exp(_LIFT - 1075 * math.log(2))
_WEIGHT_AT_CENTRE = 2.0**473  # the official 1e99, lifted


@inlined
def _offset(point: Array, centre: Array, i: int) -> Lanes:
    u = load(point, i) - load_padded(centre, i)
    return where(absolute(u) < _NEGLIGIBLE, 0.0, u)


@routine
def shift(x: Array, out: Array, centre: Array, factors: Array) -> None:
    for p in range(len(x)):
        for i in range(0, out.shape[1], WIDTH):
            store_padded(out[p], i, _offset(x[p], centre, i) * load_padded(factors, i))


@routine
def scale(z: Array, out: Array, factors: Array) -> None:
    for p in range(len(z)):
        for i in range(0, z.shape[1], WIDTH):
            store_padded(out[p], i, load_padded(z[p], i) * load_padded(factors, i))


@routine
def rotate(z: Array, out: Array, columns: Array) -> None:
    """Four points share each load of the matrix. Those left over go one by one."""
    grouped = len(z) - len(z) % 4
    for p in range(0, grouped, 4):
        q, r, s = p + 1, p + 2, p + 3
        for i in range(0, z.shape[1], WIDTH):
            at_p = at_q = at_r = at_s = full(0.0)
            for j in range(len(columns)):
                column = load_padded(columns[j], i)
                at_p = muladd(column, z[p, j], at_p)
                at_q = muladd(column, z[q, j], at_q)
                at_r = muladd(column, z[r, j], at_r)
                at_s = muladd(column, z[s, j], at_s)
            store_padded(out[p], i, at_p)
            store_padded(out[q], i, at_q)
            store_padded(out[r], i, at_r)
            store_padded(out[s], i, at_s)
    for p in range(grouped, len(z)):
        for i in range(0, z.shape[1], WIDTH):
            at_p = full(0.0)
            for j in range(len(columns)):
                at_p = muladd(load_padded(columns[j], i), z[p, j], at_p)
            store_padded(out[p], i, at_p)


@routine
def oscillate(z: Array, out: Array, dim: int, ends: Array) -> None:
    """T_osz, which changes the first and last coordinates only. They are gathered in `ends`."""
    for p in range(len(z)):
        ends[2 * p], ends[2 * p + 1] = z[p, 0], z[p, dim - 1]
    for i in range(0, 2 * len(z), WIDTH):
        v = load(ends[: 2 * len(z)], i)
        level, positive = log(absolute(v)), v > 0.0
        wobble = sin(level * where(positive, 10.0, 5.5)) + sin(level * where(positive, 7.9, 3.1))
        store_padded(ends, i, where(v == 0.0, 0.0, v * exp(0.049 * wobble)))
    for p in range(len(z)):
        for i in range(0, z.shape[1], WIDTH):
            store_padded(out[p], i, load_padded(z[p], i))
        out[p, 0], out[p, dim - 1] = ends[2 * p], ends[2 * p + 1]


@routine
def skew(z: Array, out: Array, slopes: Array) -> None:
    """T_asy. Where z is not positive, the official code leaves what `out` held before.

    The power is taken in two passes, log and then exp: the CPU can overlap only short chains.
    """
    for p in range(len(z)):
        for i in range(0, z.shape[1], WIDTH):
            v = load_padded(z[p], i)
            size = absolute(v)
            level = muladd(load_padded(slopes, i), sqrt(size), 1.0) * log(size)
            store_padded(out[p], i, where(v <= 0.0, load_padded(out[p], i), level))
    for p in range(len(z)):
        for i in range(0, z.shape[1], WIDTH):
            held = load_padded(out[p], i)
            store_padded(out[p], i, where(load_padded(z[p], i) <= 0.0, held, exp(held)))


@routine
def terrace(z: Array, out: Array) -> None:
    """Round to halves, except within 0.5 of zero."""
    for p in range(len(z)):
        for i in range(0, z.shape[1], WIDTH):
            v = load_padded(z[p], i)
            store_padded(out[p], i, where(absolute(v) > 0.5, 0.5 * floor(2.0 * v + 0.5), v))


@routine
def weigh(x: Array, centre: Array, settings: Array, values: Array, sums: Array) -> None:
    """Move one component's `values` into the running `sums` of a composition."""
    height, width, bias = settings[0], settings[1], settings[2]
    weighted, weights, plain, distances = sums[0], sums[1], sums[2], sums[3]
    for p in range(len(x)):
        terms = full(0.0)
        for i in range(0, x.shape[1], WIDTH):
            u = _offset(x[p], centre, i)
            terms = muladd(u, u, terms)
        distances[p] = total(terms)
    decay = -0.5 / (x.shape[1] * width * width)
    for p in range(0, len(x), WIDTH):
        square = load(distances[: len(x)], p)
        weight = exp(muladd(square, decay, _LIFT)) / sqrt(square)
        weight = where(square == 0.0, _WEIGHT_AT_CENTRE, weight)
        value = muladd(load_padded(values, p), height, bias)
        store_padded(weighted, p, muladd(weight, value, load_padded(weighted, p)))
        store_padded(weights, p, weight + load_padded(weights, p))
        store_padded(plain, p, value + load_padded(plain, p))
        store_padded(values, p, full(0.0))


@routine
def blend(count: int, components: float, values: Array, sums: Array) -> None:
    """The weighted mean, or the plain one far outside the box, where all weights underflow."""
    for p in range(0, count, WIDTH):
        weights = load_padded(sums[1], p)
        vanished = weights < _UNDERFLOW
        above = where(vanished, load_padded(sums[2], p), load_padded(sums[0], p))
        store_padded(values, p, above / where(vanished, components, weights))
