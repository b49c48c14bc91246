"""SSA against Xue and Shen's Eqs. 3-5: by hand, and as a plain transcription."""

import numpy as np
import pytest
from support import Recorded, Scripted, sphere_search

import sparrow
from sparrow.algorithms.equations import starve
from sparrow.algorithms.flock import SMALL_FLOCK, Flock, ranking
from sparrow.algorithms.ssa import producer_move, ssa_flights

# Values 32, 5, 100, 10, 25 and 13, so the ranks are 5, 1, 6, 2, 4 and 3.
START = [[4, 4], [1, 2], [-6, 8], [3, -1], [0, -5], [2, -3]]


def flock_with(**draws):
    return Flock(sphere_search(Scripted(**draws), 6), np.array(START, dtype=float))


def test_one_iteration_worked_by_hand():
    alarm, alpha, coins, sample, k = 0.5, 0.5, [0.9, 0.1, 0.9, 0.9], [0.2, 0], [0.75, 0.1]
    q, beta = [1, -2, 0.5], [9, 9, 1, -0.5]
    flock = flock_with(random=[alarm, alpha, *coins, *sample, *k], standard_normal=[*q, *beta])
    ssa_flights(flock, producers=1, scouts=2, safety=0.8)
    flock.remember()

    # The producer flies to (1, 2) exp(-1/5) = (0.818731, 1.637462), and leads.
    expected = [
        [4, 1],  # a scout: (1, 2) + (1, -0.5) |(4, 4) - (1, 2)|
        [0.963158, 1.968421],  # the best, as a scout: (1, 2) + 0.5 (7, 6) / (5 - 100)
        [0.5, 0.5],  # the worst starves: 0.5 exp(0)
        [0.590634, 1.409365],  # follows: the leader + (2.181269 - 2.637462) / 2
        [0.687289, 2.253535],  # starves: exp((-6, 13) / 4^2)
        [3.728096, 4.546827],  # follows: the leader + (1.181269 + 4.637462) / 2
    ]
    assert flock.position == pytest.approx(np.array(expected), abs=1e-6)
    assert flock.memory == pytest.approx(np.array([*expected[:5], START[5]]), abs=1e-6)
    assert flock.search.evaluations == 6 + 6 + 2


@pytest.mark.parametrize("size", [1, 2, 30, SMALL_FLOCK, SMALL_FLOCK + 1])
def test_sparrows_that_tie_are_ranked_in_row_order(size):
    fitness = np.random.default_rng(size).normal(size=size).round(1)
    assert ranking(fitness).tolist() == sorted(range(size), key=fitness.item)


def test_alarmed_producers_step_along_the_diagonal():
    who, x = producer_move(flock_with(random=[0.8], standard_normal=[0.5, -1]), 2, safety=0.8)
    assert who.tolist() == [1, 3] and x.tolist() == [[1.5, 2.5], [2, -2]]


@pytest.mark.parametrize("reach", [1e-9, 0.249, 0.3, 50])
def test_the_series_for_exp_is_exact_to_rounding(reach):
    x = np.linspace(-reach, reach, 101)[None]
    expected = 2 * np.exp(-x)
    starve(x, np.zeros(101), 1, np.array([2.0]))
    assert x == pytest.approx(expected, rel=1e-15, abs=0)


def transcription(f, low, high, n, d, iterations, rng):
    """Algorithm 1, a sparrow at a time, with the paper's matrices written out."""
    x = low + (high - low) * rng.random((n, d))
    fit = np.array([f(v) for v in x])
    memory, memory_fit, ones = x.copy(), fit.copy(), np.ones((1, d))

    def land(s, point):
        x[s] = np.clip(point, low, high)
        fit[s] = f(x[s])

    for _ in range(iterations):
        order = sorted(range(n), key=lambda s: memory_fit[s])
        best, worst = order[0], order[-1]
        r2, leader = rng.random(), None
        for i, s in enumerate(order, 1):
            if i <= n // 5 and r2 < 0.8:
                land(s, memory[s] * np.exp(-i / (rng.random() * iterations)))
            elif i <= n // 5:
                land(s, memory[s] + rng.standard_normal() * ones)
            elif i > n / 2:
                land(s, rng.standard_normal() * np.exp((memory[worst] - memory[s]) / i**2))
            else:
                a = np.where(rng.random((1, d), np.float32) < 0.5, -1, 1)
                a_plus = a.T @ np.linalg.inv(a @ a.T)
                land(s, leader + abs(memory[s] - leader) @ a_plus @ ones)
            if i == n // 5:
                leader = x[fit.argmin()].copy()

        deck = list(range(n))
        for i in range(n // 10):
            j = i + int(rng.random() * (n - i))
            deck[i], deck[j] = deck[j], deck[i]
        betas = rng.standard_normal((n // 10, d))
        for s, beta in zip(deck, betas, strict=False):
            k = 2 * rng.random() - 1
            if memory_fit[s] > memory_fit[best]:
                land(s, memory[best] + beta * abs(memory[s] - memory[best]))
            else:
                gap = memory_fit[s] - memory_fit[worst] + 1e-50
                land(s, memory[s] + k * abs(memory[s] - memory[worst]) / gap)
        better = fit < memory_fit
        memory[better], memory_fit[better] = x[better], fit[better]


@pytest.mark.parametrize("seed", range(3))
def test_the_tuned_path_follows_a_plain_transcription(seed):
    def bowl(x):  # rounded, since a follower can land on the leader, give or take the last bit
        return round(((x - [3, -1, 2, 0.5]) ** 2).sum(), 8)

    plain, tuned = Recorded(bowl), Recorded(bowl)
    transcription(plain, -8, 10, n=30, d=4, iterations=25, rng=np.random.default_rng(seed))
    sparrow.minimize(tuned, [(-8, 10)] * 4, population=30, maxiter=25, rng=seed)
    assert np.array(tuned.points) == pytest.approx(np.array(plain.points), rel=1e-9, abs=1e-9)
