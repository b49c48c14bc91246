"""The quick draws against NumPy's own, to the last bit."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

import sparrow
from sparrow import draws
from sparrow.draws import quickened

DRAWS = [
    lambda rng, size: rng.random(size),
    lambda rng, size: rng.random(size, np.float32),
    lambda rng, size: rng.random(size, "float64"),
    lambda rng, size: rng.random(out=np.empty(size or ())),
    lambda rng, size: rng.standard_normal(size),
    lambda rng, size: rng.standard_normal(size, np.float32),
    lambda rng, size: rng.integers(9, size=size),  # takes half a word, and may leave the other
]
SIZES = st.none() | st.integers(0, 300) | st.lists(st.integers(0, 20), max_size=2).map(tuple)


@settings(max_examples=200)
@given(st.integers(0, 2**64), st.lists(st.tuples(st.sampled_from(DRAWS), SIZES), max_size=12))
def test_any_sequence_of_draws_is_numpys_and_advances_the_original(seed, calls):
    official, original = np.random.default_rng(seed), np.random.default_rng(seed)
    quick = quickened(original)
    for draw, size in calls:
        assert_array_equal(draw(quick, size), draw(official, size), strict=True)
    assert_array_equal(original.integers(2**31, size=3), official.integers(2**31, size=3))


@pytest.mark.parametrize(("size", "calls"), [(1, 40_000), (7, 10_000), (500_000, 1)])
def test_normals_agree_in_the_tails(size, calls):
    ours, theirs = (
        np.array([rng.standard_normal(size) for _ in range(calls)])
        for rng in (quickened(np.random.default_rng(0)), np.random.default_rng(0))
    )
    assert theirs.min() < -3.66 and theirs.max() > 3.66  # past the ziggurat's last layer
    assert_array_equal(ours, theirs)


def test_the_default_generator_is_quickened_and_others_are_left_alone():
    default, other = np.random.default_rng(0), np.random.Generator(np.random.PCG64DXSM(0))
    assert quickened(default) is not default and quickened(other) is other


def test_a_state_laid_out_otherwise_is_left_to_numpy(monkeypatch):
    wide, rng = draws._wide, np.random.default_rng(0)
    monkeypatch.setattr(draws, "_wide", lambda number: wide(number)[::-1])
    assert quickened(rng) is rng


@pytest.mark.parametrize("method", ["ssa", "ssa-acu", "msssa", "sade", "de"])
def test_a_run_is_the_same_without_them(method, monkeypatch):
    def run():
        rng = np.random.default_rng(0)
        result = sparrow.minimize(
            sparrow.problem("shifted/sphere", 5), method=method, maxiter=20, rng=rng
        )
        return result.curve.tolist(), rng.random()

    quick = run()
    monkeypatch.setattr("sparrow.engine.quickened", lambda rng: rng)
    assert run() == quick
