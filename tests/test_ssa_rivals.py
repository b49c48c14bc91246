"""PSO, GWO and GSA against steps worked by hand."""

import numpy as np
import pytest
from support import Scripted, sphere_search

import sparrow
from sparrow.algorithms.repair import resample
from sparrow.algorithms.rivals.gsa import attraction, masses
from sparrow.algorithms.rivals.gwo import Pack, encircle
from sparrow.algorithms.rivals.pso import glide


def test_a_particle_is_pulled_and_limited():
    x, velocity = np.array([[1.0, 1]]), np.array([[2.0, 2]])
    memory, best = np.array([[3.0, 0]]), np.array([0.0, 9])
    draws = np.array([[[0.5, 0.5]], [[0.25, 1]]])
    glide(x, velocity, memory, best, 0.5, 2.0, np.array([4.0, 4]), draws)
    # 1 + 2 (0.5 * 2 - 0.25 * 1) = 2.5, and 1 + 2 (-0.5 + 8) = 16, limited to 4
    assert velocity.tolist() == [[2.5, 4]] and x.tolist() == [[3.5, 5]]


def test_rebound_keeps_the_swarm_off_the_walls():
    sphere = sparrow.problem("shifted/sphere")
    stuck, free = (
        sparrow.minimize(sphere, method="pso", maxiter=500, rng=0, options={"rebound": rebound})
        for rebound in (False, True)
    )
    assert np.abs(stuck.x).max() == 100 and free.fun < 1e-6


def test_a_wolf_goes_to_the_mean_of_three_pulls():
    draws = np.array([[1, 0.5], [0, 1], [0.5, 0.3]]).reshape(3, 2, 1, 1)
    moved = encircle(np.array([[5.0]]), np.array([[1.0], [2], [3]]), 2.0, draws)
    assert moved.item() == pytest.approx(((1 - 2 * 4) + (2 + 2 * 1) + 3) / 3)


def test_a_displaced_leader_is_not_demoted():
    fitness = np.array([3.0, 1, 5, 4, 9])
    pack = Pack(sphere_search(None, 5, dim=1), fitness[:, None] * 10, fitness)
    assert pack.fitness.tolist() == [1, 4, 9] and pack.leaders.ravel().tolist() == [10, 40, 90]


def test_masses_follow_the_lead_over_the_worst():
    assert masses(np.array([1.0, 3, 4])).tolist() == [0.75, 0.25, 0]
    assert masses(np.array([2.0, 2])).tolist() == [0.5, 0.5]


def test_an_agent_is_pulled_along_the_unit_vector():
    x, mass = np.array([[0.0, 0], [3, 4]]), np.array([0.25, 0.75])
    pull = attraction(x, mass, np.array([1]), np.random.default_rng(0))
    expected = np.random.default_rng(0).random(2) * 0.75 * [0.6, 0.8]
    assert pull == pytest.approx(np.array([expected, [0, 0]]))


def test_the_pull_of_a_large_swarm_is_the_plain_sum():
    x, mass = np.random.default_rng(1).random((70, 30)), np.linspace(0, 1, 70)
    heaviest = np.arange(69, 9, -1)
    gaps = x[heaviest] - x[:, None]
    units = gaps / (np.linalg.norm(gaps, axis=2, keepdims=True) + 2.0**-52)
    terms = np.random.default_rng(0).random(gaps.shape) * mass[heaviest, None] * units
    pull = attraction(x, mass, heaviest, np.random.default_rng(0))
    assert pull == pytest.approx(terms.sum(axis=1))


def test_only_stray_coordinates_are_redrawn():
    search = sphere_search(Scripted(random=[0.25, 0.75]), 2)
    assert resample(np.array([[11.0, 1], [2, np.nan]]), search).tolist() == [[-5, 1], [2, 5]]
