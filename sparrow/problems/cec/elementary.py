"""Sine, cosine, exponential, logarithm and power on lanes, without branches or library calls.

Each is a Taylor series on a reduced argument, good to a few units in the last place. NaN and
infinity behave as in NumPy. Subnormal numbers, which are slow, count as zero.
"""

import math
import sys

from sparrow.arrays import inlined
from sparrow.problems.cec.lanes import (
    Lanes,
    exponent,
    mantissa,
    muladd,
    nearest,
    polynomial,
    power_of_two,
    where,
)

_SIN_PI = tuple((-1) ** k * math.pi ** (2 * k + 1) / math.factorial(2 * k + 1) for k in range(11))
_TWICE_EXP = tuple(2 / math.factorial(k) for k in range(14))
_TWICE_ATANH = tuple(2 / (2 * k + 1) for k in range(10))

# ln 2 in two parts. The first has so few bits that its product with an exponent is exact.
_LN2_HIGH = 0.693145751953125
_LN2_LOW = 1.4286068203094173e-06
_LN2 = math.log(2)
_SQRT2 = math.sqrt(2)
_SMALLEST = sys.float_info.min


@inlined
def _sin_pi_near_zero(x: Lanes) -> Lanes:
    return x * polynomial(x * x, _SIN_PI)


@inlined
def sin_pi_squared(x: Lanes) -> Lanes:
    """sin(pi x)^2, which is (1 - cos(2 pi x)) / 2 without the cancellation."""
    sine = _sin_pi_near_zero(x - nearest(x))
    return sine * sine


@inlined
def sin_turns(x: Lanes) -> Lanes:
    """sin(2 pi x)."""
    half_turns = 2.0 * (x - nearest(x))
    whole = nearest(half_turns)
    return _sin_pi_near_zero(where(whole == 0.0, half_turns, whole - half_turns))


@inlined
def cos_turns(x: Lanes) -> Lanes:
    """cos(2 pi x)."""
    return muladd(sin_pi_squared(x), -2.0, 1.0)


@inlined
def sin(x: Lanes) -> Lanes:
    """The error grows with x, as much as if x had been rounded once more."""
    return sin_turns(x * (0.5 / math.pi))


@inlined
def exp(x: Lanes) -> Lanes:
    """Zero below -708."""
    clipped = where(x < -708.0, -708.0, where(x > 710.0, 710.0, x))
    k = nearest(clipped * (1 / _LN2))
    rest = muladd(k, -_LN2_LOW, muladd(k, -_LN2_HIGH, clipped))
    # One factor of 2 is in the series, because 2^1024 does not exist.
    return where(x < -708.0, 0.0, polynomial(rest, _TWICE_EXP) * power_of_two(k - 1.0))


@inlined
def log(x: Lanes) -> Lanes:
    m, k = mantissa(x), exponent(x)
    high = m > _SQRT2
    m, k = where(high, 0.5 * m, m), where(high, k + 1.0, k)
    ratio = (m - 1.0) / (m + 1.0)
    value = muladd(k, _LN2, ratio * polynomial(ratio * ratio, _TWICE_ATANH))
    value = where(x < _SMALLEST, where(x < 0.0, math.nan, -math.inf), value)
    return where(x < math.inf, value, x)


@inlined
def power(x: Lanes, y: Lanes) -> Lanes:
    """x^y for x >= 0 and y > 0. The relative error grows with the logarithm of the result."""
    return exp(y * log(x))
