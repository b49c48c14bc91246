"""Moving an optimum changes where it is, and not how low."""

import numpy as np
import pytest
from scipy import stats

import sparrow
from sparrow.problems import problem_names

MOVED = problem_names("diagonal", "shifted")


def original_of(moved):
    return sparrow.problem(f"classical/{moved.name.split('/')[1]}", moved.dim)


@pytest.mark.parametrize("dim", [2, 30])
@pytest.mark.parametrize("name", MOVED)
def test_the_optimum_moves_inside_the_box_and_keeps_its_value(name, dim):
    moved = sparrow.problem(name, dim)
    original = original_of(moved)
    assert moved.bounds == original.bounds and moved.optimum == original.optimum
    assert np.all((moved.lower < moved.minimizer) & (moved.minimizer < moved.upper))
    assert not np.allclose(moved.minimizer, original.minimizer)
    assert (np.ptp(moved.minimizer) == 0) == name.startswith("diagonal/")
    assert moved.objective(moved.minimizer[None])[0] == pytest.approx(moved.optimum, abs=1e-9)


@pytest.mark.parametrize("name", MOVED)
def test_no_lower_value_appears(name):
    plane = sparrow.problem(name, 2)
    axis = np.linspace(plane.lower[0], plane.upper[0], 301)
    assert plane.objective(np.dstack(np.meshgrid(axis, axis)).reshape(-1, 2)).min() >= (
        plane.optimum - 1e-9
    )

    moved = sparrow.problem(name, 30)
    along_each_axis = np.tile(moved.minimizer, (30, len(axis), 1))
    along_each_axis[np.arange(30), :, np.arange(30)] = axis
    assert moved.objective(along_each_axis.reshape(-1, 30)).min() >= moved.optimum - 1e-9


@pytest.mark.parametrize("name", problem_names("nudged"))
def test_a_nudge_moves_each_coordinate_by_up_to_its_share_of_the_box(name):
    key, share = name.removeprefix("nudged/").split("-by-")
    nudged, original = sparrow.problem(name, 30), sparrow.problem(f"classical/{key}", 30)
    moves = (nudged.minimizer - original.minimizer) / (original.upper - original.lower)
    assert 0.5 < abs(moves).max() / float(share) <= 1 and moves.min() < 0 < moves.max()
    assert nudged.objective(nudged.minimizer[None])[0] == pytest.approx(original.optimum, abs=1e-9)


@pytest.mark.parametrize("suite", ["diagonal", "shifted"])
def test_schwefel_keeps_its_values_where_a_plain_shift_would_undercut_them(suite):
    moved = sparrow.problem(f"{suite}/schwefel-2.26", 30)
    original = original_of(moved)
    x = np.random.default_rng(0).uniform(-500, 500, (2, 3000, 30))
    assert stats.ks_2samp(moved(x[0]), original(x[1])).pvalue > 0.001

    wall = np.full(30, 500.0)
    plain_shift = original(wall - moved.minimizer + original.minimizer)
    assert moved(wall) != pytest.approx(plain_shift)
    assert original(np.full(30, 713.0)) < original.optimum


@pytest.mark.parametrize("number", range(1, 25))
def test_bbob_instances_differ_and_know_their_optima(number):
    pytest.importorskip("ioh")
    first = sparrow.problem(f"bbob/f{number}")
    last = first.instance(15)
    assert first.bounds == [(-5, 5)] * 10
    assert not np.array_equal(first.minimizer, last.minimizer)
    x = np.random.default_rng(0).uniform(-5, 5, (50, 10))
    for function in first, last:
        assert function(function.minimizer) == pytest.approx(function.optimum, abs=1e-9)
        assert function(x).min() > function.optimum
        assert function(x)[7] == function(x[7])
