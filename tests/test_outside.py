"""Our algorithms against runs of other people's code, and the power of that comparison."""

from itertools import permutations

import numpy as np
import pytest

import sparrow
from sparrow.book import catalogue, outside
from sparrow.runs.cell import Cell
from sparrow.stats.measures import SIGNIFICANCE, rank_sum

THEIRS = outside.outside_runs()
TWELVE = "ssa-matlab gwo woa sogwo ckgsa clpso sade hfpso aosma i-gwo alcpso rdwoa".split()


@pytest.fixture(scope="module")
def comparison():
    return outside.comparison()


def test_none_of_the_twelve_differs_from_its_outside_runs(comparison):
    tested = comparison[comparison["algorithm"] != outside.CONTROL]
    assert set(tested["algorithm"]) == set(TWELVE) and tested["their_runs"].sum() == len(THEIRS)
    assert tested[tested["holm_p"] < SIGNIFICANCE].to_dict("records") == []


def test_the_papers_ssa_is_told_from_the_released_one(comparison):
    row = comparison.set_index(["algorithm", "problem"]).sort_index().loc["ssa", "shifted/sphere"]
    assert row["holm_p"].item() < 1e-6
    assert 5 < (row["our_median"] / row["their_median"]).item() < 20  # the page's "about a tenth"


def test_the_scouts_account_for_that_difference():
    cell = Cell("ssa", "shifted/sphere", 30, 30, 100, 100, options={"scouts": 0.2})
    ours = np.median([cell.search(run).value for run in range(cell.runs)])
    theirs = THEIRS.query("problem == 'shifted/sphere'")["value"].median()
    assert 1 / 2 < ours / theirs < 2


def test_a_rival_is_told_from_the_outside_runs_of_another(comparison):
    """Only among those with the same budget. I-GWO and SOGWO, alone in theirs, are too alike."""
    rivals = comparison.query("dim == 10 and iterations == 100").set_index(["algorithm", "problem"])
    values = THEIRS.groupby(["algorithm", "problem"])["value"]
    names = rivals.index.unique("algorithm")
    assert len(names) == 9
    for ours, theirs in permutations(names, 2):
        p_values = [
            rank_sum(
                outside.rerun(ours, problem, 10, 20, 100, runs),
                values.get_group((theirs, problem)).to_numpy(),
            )[0]
            for problem, runs in rivals.loc[ours, "our_runs"].items()
        ]
        assert min(p_values) * len(comparison) < SIGNIFICANCE, (ours, theirs)


def test_aosmas_last_move_lands_on_the_origin():
    sphere = sparrow.problem("classical/sphere", 10)
    result = sparrow.minimize(sphere, method="aosma", population=20, maxiter=100, rng=0)
    assert result.curve[-2] > 0 and not result.x.any()


def test_the_page_marks_only_the_control_as_different(comparison):
    table = outside.table()
    assert len(table) == len(comparison)
    assert set(table[table["Differs"]].index.get_level_values("Method")) == {"SSA"}


def test_the_catalogue_says_what_each_method_was_checked_against():
    checks = {method: catalogue.checked_against(method) for method in catalogue.ALGORITHMS}
    assert {method for method, text in checks.items() if "outside runs" in text} == set(TWELVE)
    assert set(" ".join(catalogue.CHECKS.values()).split()) <= set(checks)
    assert checks["msssa-wt"] == checks["msssa"] != "nothing independent"
