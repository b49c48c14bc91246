"""The basic functions, each from one transformed point z to a number.

`load` gives zeros past the end of z. Most terms vanish there; the others are masked.
"""

import math

from sparrow.arrays import Array, inlined, routine
from sparrow.problems.cec.elementary import cos_turns, power, sin, sin_pi_squared, sin_turns
from sparrow.problems.cec.lanes import (
    WIDTH,
    Lanes,
    absolute,
    floor,
    full,
    index,
    load,
    load_padded,
    mantissa,
    muladd,
    nearest,
    product,
    sqrt,
    total,
    where,
)

_CHEBYSHEV_AT_EDGE = 72.66066687999998  # T_8(1.2)
_LENNARD_JONES_DEPTH = 12.7120622568


@inlined
def _successors(z: Array, i: int) -> Lanes:
    """The coordinates after those at i. The first follows the last."""
    return where(index(i) == len(z) - 1, z[0], load(z, i + 1))


@inlined
def _valley(left: Lanes, right: Lanes) -> Lanes:
    """Rosenbrock's term, moved so that its minimum is at the origin."""
    across = muladd(left, left + 2.0, 0.0 - right)
    return muladd(100.0 * across, across, left * left)


@routine
def squares(z: Array, weights: Array) -> float:
    """Sphere, elliptic, bent cigar and discus, which differ only in their weights."""
    terms = full(0.0)
    for i in range(0, len(z), WIDTH):
        v = load(z, i)
        terms = muladd(load_padded(weights, i) * v, v, terms)
    return total(terms)


@routine
def powers(z: Array, exponents: Array) -> float:
    """The exponents are whole numbers from 2 to 6."""
    terms = full(0.0)
    for i in range(0, len(z), WIDTH):
        size, wanted = absolute(load(z, i)), load_padded(exponents, i)
        term = size * size
        for k in range(3, 7):
            term = where(wanted >= k, term * size, term)
        terms += term
    return math.sqrt(total(terms))


@routine
def rosenbrock(z: Array) -> float:
    terms = full(0.0)
    for i in range(0, len(z) - 1, WIDTH):
        terms += _valley(load(z[:-1], i), load(z, i + 1))
    return total(terms)


@routine
def griewank_rosenbrock(z: Array) -> float:
    terms = full(0.0)
    for i in range(0, len(z), WIDTH):
        t = _valley(load(z, i), _successors(z, i))
        terms += muladd(t * (1 / 4000), t, 2.0 * sin_pi_squared(t * (0.5 / math.pi)))
    return total(terms)


@routine
def schaffer7(z: Array) -> float:
    terms = full(0.0)
    for i in range(0, len(z) - 1, WIDTH):
        left, right = load(z[:-1], i), load(z, i + 1)
        tenth_root = power(muladd(left, left, right * right), 0.05)
        fifth_root = tenth_root * tenth_root
        root = fifth_root * fifth_root * tenth_root
        terms += muladd(root, sin_pi_squared(fifth_root * (50 / math.pi)), root)
    mean = total(terms) / (len(z) - 1)
    return mean * mean


@routine
def schaffer6(z: Array) -> float:
    terms = full(0.0)
    for i in range(0, len(z), WIDTH):
        left, right = load(z, i), _successors(z, i)
        q = muladd(left, left, right * right)
        damping = muladd(q, 0.001, 1.0)
        terms += 0.5 + (sin_pi_squared(sqrt(q) * (1 / math.pi)) - 0.5) / (damping * damping)
    return total(terms)


@routine
def ackley(z: Array) -> float:
    """CEC2013 F8 passes coordinates of 1e20 and more, whose official cosines are rounding noise.

    Such doubles are whole numbers, so their exact cosine is 1, which would open a false basin
    0.9 below what optimisers reach. Their low bits serve as the phase, and the noise stays.
    """
    radius, waves = full(0.0), full(0.0)
    for i in range(0, len(z), WIDTH):
        v = load(z, i)
        radius = muladd(v, v, radius)
        waves += sin_pi_squared(where(absolute(v) > 2.0**45, mantissa(v) * 2.0**26, v))
    funnel = 20.0 - 20.0 * math.exp(-0.2 * math.sqrt(total(radius) / len(z)))
    return funnel + (math.e - math.exp(1.0 - 2.0 * total(waves) / len(z)))


@routine
def weierstrass(z: Array) -> float:
    """Cubing cos + i sin triples the angle. The real recurrence for cos is too inexact near 0."""
    terms = full(0.0)
    for i in range(0, len(z), WIDTH):
        v = load(z, i)
        cosine, sine = cos_turns(v), sin_turns(v)
        waves, weight = cosine, 1.0
        for _ in range(20):
            cosine2, sine2 = cosine * cosine, sine * sine
            cosine *= muladd(sine2, -3.0, cosine2)
            # This is minus the sine, which saves a negation: only its square is ever used.
            sine *= muladd(cosine2, -3.0, sine2)
            weight *= 0.5
            waves = muladd(cosine, weight, waves)
        terms += (2.0 - weight) - waves
    return total(terms)


@routine
def griewank(z: Array, frequencies: Array) -> float:
    radius, waves = full(0.0), full(1.0)
    for i in range(0, len(z), WIDTH):
        v = load(z, i)
        radius = muladd(v, v, radius)
        waves *= cos_turns(v * load_padded(frequencies, i))
    return 1.0 + total(radius) / 4000 - product(waves)


@routine
def rastrigin(z: Array, bowl: Array) -> float:
    """`bowl` weighs the squares: 1 in Rastrigin's own function, 0 in Lunacek's."""
    terms = full(0.0)
    for i in range(0, len(z), WIDTH):
        v = load(z, i)
        terms += muladd(sin_pi_squared(v), 20.0, load_padded(bowl, i) * v * v)
    return total(terms)


@routine
def funnels(z: Array) -> float:
    """The lower of the two bowls of Lunacek's function."""
    flatness = 1.0 - 1.0 / (2.0 * math.sqrt(len(z) + 20.0) - 8.2)
    gap = 2.5 + math.sqrt(5.25 / flatness)
    near, far = full(0.0), full(0.0)
    for i in range(0, len(z), WIDTH):
        v = load(z, i)
        moved = where(index(i) < len(z), v + gap, 0.0)
        near, far = muladd(v, v, near), muladd(moved, moved, far)
    return min(total(near), len(z) + flatness * total(far))


@routine
def schwefel(z: Array) -> float:
    terms, steepness = full(0.0), 1e-4 / len(z)
    for i in range(0, len(z), WIDTH):
        w = load(z, i) + 420.9687462275036
        size = absolute(w)
        outside = size > 500.0
        folded = where(outside, absolute(muladd(floor(size * 0.002) + 1.0, -500.0, size)), size)
        excess = where(outside, size - 500.0, 0.0)
        term = muladd(where(w < 0.0, folded, 0.0 - folded), sin(sqrt(folded)), 418.9828872724338)
        # At the minimum only the rounding error of 419 is left. Dropping it gives an exact 0.
        terms += muladd(steepness * excess, excess, where(term < 4e-13, 0.0, term))
    return total(terms)


@routine
def katsuura(z: Array) -> float:
    """The distance to the multiples of 2^-j follows from that for j - 1 by one exact fold."""
    factors = full(1.0)
    for i in range(0, len(z), WIDTH):
        doubled = 2.0 * load(z, i)
        distance = 0.5 * absolute(doubled - nearest(doubled))
        distances, spacing = distance, 0.5
        for _ in range(31):
            spacing *= 0.5
            mirrored = spacing - distance
            distance = where(mirrored < distance, mirrored, distance)
            distances += distance
        factors *= muladd(index(i + 1), distances, 1.0)
    n = float(len(z))
    return 10.0 / (n * n) * (product(factors) ** (10.0 / n**1.2) - 1.0)


@inlined
def _moments(z: Array) -> tuple[float, float]:
    """The sums of z - 1 and of its square."""
    first, second = full(0.0), full(0.0)
    for i in range(0, len(z), WIDTH):
        v = where(index(i) < len(z), load(z, i) - 1.0, 0.0)
        first, second = first + v, muladd(v, v, second)
    return total(first), total(second)


@routine
def happycat(z: Array) -> float:
    s, q = _moments(z)
    return math.sqrt(math.sqrt(abs(q - len(z)))) + (0.5 * q + s) / len(z) + 0.5


@routine
def hgbat(z: Array) -> float:
    s, q = _moments(z)
    return math.sqrt(abs(q * q - s * s)) + (0.5 * q + s) / len(z) + 0.5


@routine
def zakharov(z: Array, slopes: Array) -> float:
    radius, tilt = full(0.0), full(0.0)
    for i in range(0, len(z), WIDTH):
        v = load(z, i)
        radius, tilt = muladd(v, v, radius), muladd(load_padded(slopes, i), v, tilt)
    square = total(tilt) ** 2
    return total(radius) + square + square * square


@routine
def levy(z: Array, minimizer: Array) -> float:
    """u is w - 1 in the usual notation. The last coordinate has a wave of its own."""
    terms = full(0.0)
    for i in range(0, len(z), WIDTH):
        u, last = 0.25 * (load(z, i) - load_padded(minimizer, i)), index(i) == len(z) - 1
        wave = sin_pi_squared(where(last, 2.0 * u, u + 1 / math.pi))
        terms = muladd(u * u, muladd(where(last, 1.0, 10.0), wave, 1.0), terms)
        if i == 0:
            terms += where(index(0) == 0.0, sin_pi_squared(u), 0.0)
    return total(terms)


@routine
def chebyshev(z: Array) -> float:
    """As in the official code, the penalty at 1.2 is P^2, twice, and not the report's (P - d)^2."""
    terms = full(0.0)
    for j in range(0, 289, WIDTH):
        t, height = muladd(index(j), 1 / 144, -1.0), full(0.0)
        for coefficient in z:
            height = muladd(height, t, coefficient)
        excess = where(index(j) < 289, absolute(height) - 1.0, 0.0)
        terms += where(excess < 0.0, 0.0, excess * excess)
    edge = 0.0
    for coefficient in z:
        edge = 1.2 * edge + coefficient
    return total(terms) + (2.0 * edge * edge if edge < _CHEBYSHEV_AT_EDGE else 0.0)


@routine
def hilbert(z: Array) -> float:
    value = 0.0
    for i in range(4):
        for j in range(4):
            entry = 0.0
            for k in range(4):
                entry += 1.0 / (i + k + 1) * z[4 * k + j]
            value += abs(entry - 1.0 if i == j else entry)
    return value


@routine
def lennard_jones(z: Array) -> float:
    energy = 0.0
    for a in range(0, len(z), 3):
        for b in range(a + 3, len(z), 3):
            dx, dy, dz = z[a] - z[b], z[a + 1] - z[b + 1], z[a + 2] - z[b + 2]
            square = dx * dx + dy * dy + dz * dz
            sixth = square * square * square
            inverse = 1.0 / sixth
            energy += 1e20 if sixth <= 1e-10 else (inverse - 2.0) * inverse
    return energy + _LENNARD_JONES_DEPTH
