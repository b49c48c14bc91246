"""L-SHADE against steps worked by hand, a plain transcription and its official results."""

import numpy as np
import pytest
from scipy import stats
from support import Recorded

import sparrow
from sparrow.algorithms.baselines import l_shade
from sparrow.algorithms.baselines.l_shade import FROZEN
from sparrow.runs.cell import Cell
from sparrow.runs.record import measure

BOX = [(-5, 5)] * 3


def test_a_trial_worked_by_hand():
    x = np.array([[1.0, 1, 1, 1], [2, 0, 4, 0], [0, 4, -4, 3], [3, 3, 3, 3]])
    archive = np.array([[1.0, -4, 9, 0]])
    # Member 1 takes member 0 as the elite, member 2 as a, and the archive's entry as b.
    # Its mutant is (1, 4.5, -4, 2). It crosses at 0 and 1 by chance, and at 2 by force.
    draws = np.tile([0.4, 0.5, 0.9, 0.1, 0.2, 0.8, 0.7, 0.6], (4, 1))
    trials, half = np.empty_like(x), np.full(4, 0.5)
    l_shade.make_trials(trials, x, archive, half, half, np.full(4, -3.0), np.full(4, 4.0), draws)
    assert trials[1].tolist() == [1, (4 + 0) / 2, (-3 + 4) / 2, 0]


def test_every_allowed_choice_of_donors_is_as_likely():
    size, archived = 30, 5  # 11% of 30 rounds to 3
    middles = [(np.arange(n) + 0.5) / n for n in (3, size - 1, size + archived - 2)]
    draws = np.stack(np.meshgrid(*middles), axis=-1).reshape(-1, 3)
    allowed = [(e, a, b) for e, a, b in np.ndindex(3, size, size + archived) if 7 != a != b != 7]
    assert sorted(l_shade.donors(7, size, archived, row) for row in draws) == allowed


def test_f_is_cauchy_drawn_again_until_positive_and_cr_is_normal():
    rng, memory = np.random.default_rng(0), np.tile([0.05, 0.9], (6, 1))
    f, cr = l_shade.settings(memory, rng.random((20_000, 2)), rng.standard_normal(20_000))
    cauchy = 0.05 + 0.1 * rng.standard_cauchy(30_000)
    assert stats.ks_2samp(f, np.minimum(cauchy[cauchy > 0], 1)).pvalue > 0.01
    assert stats.ks_2samp(cr, rng.normal(0.9, 0.1, 20_000).clip(0, 1)).pvalue > 0.01


def test_one_slot_serves_both_draws_and_a_frozen_one_gives_zero():
    memory = np.array([[0.5, 0.5]] * 5 + [[0.1, FROZEN]])
    # With a centre of 0.1 the angles span 135 degrees, so a draw of 1/3 is 45 degrees.
    f, cr = l_shade.settings(memory, np.array([[0.99, 1 / 3], [0, 0]]), np.array([3.0, -1]))
    assert f == pytest.approx([0.2, 1]) and cr == pytest.approx([0, 0.4])


def test_a_slot_learns_lehmer_means_weighted_by_gain():
    slot, (f, cr, gains) = np.zeros(2), np.array([[0.2, 0.6], [1, 0.5], [3, 1]])
    l_shade.learn(slot, f, cr, gains, False)
    assert slot == pytest.approx([(0.12 + 0.36) / (0.6 + 0.6), (3 + 0.25) / (3 + 0.5)])


@pytest.mark.parametrize(("thaws", "centre"), [(False, FROZEN), (True, 0.25)])
def test_a_frozen_slot_thaws_only_in_the_competitions_form(thaws, centre):
    slot, one = np.full(2, 0.5), np.ones(1)
    l_shade.learn(slot, one, 0 * one, one, thaws)
    assert slot[1] == FROZEN
    l_shade.learn(slot, one, 0.25 * one, one, thaws)
    assert slot[1] == centre


def test_a_newcomer_always_enters_the_competitions_full_archive():
    old, new = np.arange(3.0)[:, None], np.array([[8.0], [9.0]])
    archive = l_shade.overwritten(old, new, 4, np.random.default_rng(1))
    assert len(archive) == 4 and (archive != [[0], [1], [2], [8]]).sum() == 1 and 9 in archive


def transcription(function, dim, size, budget, form, rng):
    """Every point that L-SHADE evaluates on [-5, 5]^dim, a member and a coordinate at a time.

    It shares no code with the method, but takes its random numbers in the same order.
    """
    first, seen = size, list(-5 + 10 * rng.random((size, dim)))
    members = sorted(seen, key=function)
    centres, slot, archive = [(0.5, 0.5)] * 6, 0, []
    while len(seen) < budget:
        (picks, chances), normals = rng.random((size, 2)).T, rng.standard_normal(size)
        survivors, successes = [], []
        for i, (x, u) in enumerate(zip(members, rng.random((size, 4 + dim)), strict=True)):
            f_centre, cr_centre = centres[int(6 * picks[i])]
            cr = 0 if cr_centre is None else min(max(cr_centre + 0.1 * normals[i], 0), 1)
            cauchy = stats.cauchy(f_centre, 0.1)
            f = min(cauchy.isf(chances[i] * cauchy.sf(0)), 1)
            elite = members[int(u[0] * max(2, round(0.11 * size)))]
            others = members[:i] + members[i + 1 :]
            a = others.pop(int(u[1] * len(others)))
            b = (others + archive)[int(u[2] * len(others + archive))]
            mutant, trial = x + f * (elite - x) + f * (a - b), x.copy()
            for j in range(dim):
                if abs(mutant[j]) > 5:
                    mutant[j] = (5 * np.sign(mutant[j]) + x[j]) / 2
                if u[3 + j] < cr or j == int(u[-1] * dim):
                    trial[j] = mutant[j]
            seen.append(trial)
            gain = function(x) - function(trial)
            survivors.append(trial if gain >= 0 else x)
            if gain > 0:
                successes.append((f, cr, gain, x if form == "paper" else trial))
        fs, crs, gains, newcomers = zip(*successes, strict=True) if successes else [()] * 4
        if successes:
            frozen = max(crs) == 0 or (form == "paper" and centres[slot][1] is None)
            centres[slot] = lehmer(fs, gains), None if frozen else lehmer(crs, gains)
            slot = (slot + 1) % 6
        before, size = size, round(first + (4 - first) * len(seen) / budget)
        members = sorted(survivors, key=function)[:size]
        if form == "paper":
            archive += newcomers
            while len(archive) > round(2.6 * size):
                archive[int(rng.random() * len(archive))] = archive[-1]
                archive.pop()
        else:
            for point in newcomers:
                if len(archive) < int(2.6 * before):
                    archive.append(point)
                else:
                    archive[int(rng.random() * len(archive))] = point
            del archive[int(2.6 * size) :]
    return np.array(seen[:budget])


def lehmer(values, weights):
    return np.dot(weights, np.square(values)) / np.dot(weights, values)


@pytest.mark.parametrize("form", ["paper", "competition"])
def test_a_whole_run_follows_a_transcription(form):
    def terraces(x):  # rounded, so that some trials tie with their parents
        return ((x - [4.5, -4, 1]) ** 2).sum().round(2)

    fun = Recorded(terraces)
    sparrow.minimize(fun, BOX, "l-shade", population=30, maxfev=701, rng=2, options={"form": form})
    expected = transcription(terraces, 3, 30, 701, form, np.random.default_rng(2))
    assert np.allclose(fun.points, expected, rtol=0, atol=1e-9)


def test_the_population_falls_from_18_a_dimension_to_4():
    sizes = []

    def bowl(x):
        sizes.append(x.shape[1])
        return (x**2).sum(axis=0)

    result = sparrow.minimize(bowl, BOX, "l-shade", maxfev=1000, vectorized=True, rng=0)
    assert sizes[:4] == [54, 54, 49, 46]  # 54 - 50 * 108 / 1000, then 54 - 50 * 157 / 1000
    assert len(result.population) == 4


@pytest.mark.parametrize("settings", [{}, {"maxiter": 50}])
def test_it_asks_for_a_budget_of_evaluations_before_spending_any(settings):
    fun = Recorded()
    with pytest.raises(ValueError, match=r"needs a budget of evaluations.*maxfev.*30,000"):
        sparrow.minimize(fun, BOX, "l-shade", **settings)
    assert not fun.points


def test_it_solves_the_rotated_ellipsoid_as_all_its_official_runs_do():
    cell = Cell("l-shade", "cec2014/f1", 30, runs=1, population=540, evaluations=300_000)
    assert measure(cell).error[0] < 1e-8
