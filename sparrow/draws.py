"""NumPy's random numbers, bit for bit, in a fraction of the time.

NumPy steps its generator, PCG64 (O'Neill 2014), once for each 64-bit word. Here the same state
jumps ahead to many words at once. Only speed depends on this: any other generator, and any other
kind of draw, is left to NumPy.
"""

import ctypes
from itertools import accumulate
from typing import Any

import numpy as np
from numba.np.random import _constants as ziggurat
from numpy import uint64
from numpy.random import PCG64, Generator
from numpy.typing import NDArray

from sparrow.arrays import Array, in_place, inlined, routine

Words = NDArray[uint64]
Wide = tuple[uint64, uint64]  # a 128-bit number, its low word first


def _wide(number: int) -> Wide:
    return uint64(number % 2**64), uint64(number % 2**128 >> 64)


# A step takes the state s to a s + c. k steps move it 1 + a + ... + a^(k - 1) times as far as one.
_A, _BLOCK = 0x2360ED051FC65DA44385DF649FCCF645, 128
_A_LESS_ONE = _wide(_A - 1)
_LOW, _HIGH = np.array([*map(_wide, accumulate(_A**k for k in range(_BLOCK)))]).T.copy()


def quickened(rng: Generator) -> Generator:
    """A generator that shares `rng`'s stream, or `rng` if its state is laid out otherwise."""
    if type(rng) is not Generator or type(rng.bit_generator) is not PCG64:
        return rng
    quick, official = _Quick(rng.bit_generator), rng.bit_generator.state["state"]
    return quick if [*quick.state] == [*_wide(official["state"]), *_wide(official["inc"])] else rng


class _Quick(Generator):
    def __init__(self, bits: PCG64) -> None:
        super().__init__(bits)
        # NumPy keeps a pointer to s and c, and then a flag: whether half a word is left over.
        address = bits.ctypes.state_address
        pointer = ctypes.c_size_t.from_address(address)
        self.state = np.ctypeslib.as_array((ctypes.c_uint64 * 4).from_address(pointer.value))
        self._half_left = ctypes.c_int.from_address(address + ctypes.sizeof(pointer))

    def random(self, size: Any = None, dtype: Any = np.float64, out: Any = None) -> Any:
        new = size is not None and out is None
        if new and dtype is np.float64:
            out = np.empty(size)
            _fill_uniform(out, self.state)
            return out
        if new and dtype is np.float32:
            out = np.empty(size, dtype)
            if not (out.size % 2 or self._half_left):
                _fill_single(out, self.state)
                return out
        return Generator.random(self, size, dtype, out)

    def standard_normal(self, size: Any = None, dtype: Any = np.float64, out: Any = None) -> Any:
        if size is None or out is not None or dtype is not np.float64:
            return Generator.standard_normal(self, size, dtype, out)
        out = np.empty(size)
        _fill_normal(out, self.state)
        return out


@inlined
def _multiply_add(a: Wide, b: Wide, c: Wide) -> Wide:
    """a b + c, modulo 2^128. The low words are multiplied by halves, to keep what overflows."""
    half, mask = uint64(32), uint64(2**32 - 1)
    a0, a1, b0, b1 = a[0] & mask, a[0] >> half, b[0] & mask, b[0] >> half
    first = a1 * b0 + (c[0] >> half) + (a0 * b0 + (c[0] & mask) >> half)
    second = a0 * b1 + (first & mask)
    overflow = a1 * b1 + (first >> half) + (second >> half)
    return a[0] * b[0] + c[0], a[0] * b[1] + a[1] * b[0] + c[1] + overflow


@routine
def _fill_words(words: Words, state: Words) -> None:
    """Within a block no state waits for the one before, so the loop vectorises."""
    for start in range(0, len(words), _BLOCK):
        block, old = words[start : start + _BLOCK], (state[0], state[1])
        step = _multiply_add(_A_LESS_ONE, old, (state[2], state[3]))
        for k in range(len(block)):
            low, high = _multiply_add((_LOW[k], _HIGH[k]), step, old)
            mixed, turn = low ^ high, high >> uint64(58)
            block[k] = mixed >> turn | mixed << (-turn & uint64(63))
        state[0], state[1] = _multiply_add((_LOW[len(block) - 1], _HIGH[len(block) - 1]), step, old)


@inlined
def _unit(word: uint64) -> float:
    return (word >> uint64(11)) * 2.0**-53


@in_place
def _fill_uniform(out: Array, state: Words) -> None:
    numbers = out.reshape(-1)
    _fill_words(numbers.view(uint64), state)
    for i in range(len(numbers)):
        numbers[i] = _unit(numbers.view(uint64)[i])


@in_place
def _fill_single(out: NDArray[np.float32], state: Words) -> None:
    """Each half of a word gives a number."""
    numbers = out.reshape(-1)
    _fill_words(numbers.view(uint64), state)
    for i in range(len(numbers)):
        numbers[i] = np.float32(numbers.view(np.uint32)[i] >> 8) * np.float32(2.0**-24)


@in_place
def _fill_normal(out: Array, state: Words) -> None:
    """Each number takes a word or more, so it can be written over words that are already spent."""
    numbers = out.reshape(-1)
    words, spent = numbers.view(uint64), 0
    _fill_words(words, state)
    for i in range(len(numbers)):
        numbers[i], spent = _normal(words, spent, state)


@inlined
def _normal(words: Words, spent: int, state: Words) -> tuple[float, int]:
    """Marsaglia and Tsang's ziggurat, with NumPy's tables as Numba holds them."""
    while True:
        word, spent = _word(words, spent, state), spent + 1
        layer, place = np.intp(word & uint64(255)), word >> uint64(9) & uint64(2**52 - 1)
        x = place * ziggurat.wi_double[layer] * _sign(word)
        if place < ziggurat.ki_double[layer]:  # under the curve, 99 times in 100
            return x, spent
        while layer == 0:  # the tail
            u, v = _unit(_word(words, spent, state)), _unit(_word(words, spent + 1, state))
            excess, spent = -ziggurat.ziggurat_nor_inv_r * np.log1p(-u), spent + 2
            if -2 * np.log1p(-v) > excess * excess:
                return (ziggurat.ziggurat_nor_r + excess) * _sign(place), spent
        top, bottom = ziggurat.fi_double[layer - 1], ziggurat.fi_double[layer]
        u, spent = _unit(_word(words, spent, state)), spent + 1
        if (top - bottom) * u + bottom < np.exp(-0.5 * x * x):
            return x, spent


@inlined
def _word(words: Words, k: int, state: Words) -> uint64:
    """Past the end, new words pass through the last place, which is the last to get its number."""
    if k >= len(words):
        _fill_words(words[-1:], state)
    return words[min(k, len(words) - 1)]


@inlined
def _sign(word: uint64) -> float:
    return 1.0 - 2.0 * (word >> uint64(8) & uint64(1))
