"""Each statistic and each kind of claim, on made-up runs whose answer is known both ways."""

import numpy as np
import pandas as pd
import pytest
from support import NOISE, judged, league, made_up

from sparrow.page import tables
from sparrow.page.statements import CLAIM, Statement
from sparrow.stats import claims, cost, measures, speed
from sparrow.stats.outcome import across_guesses


def test_signs_need_five_percent_and_tie_below_the_floor():
    ranks = np.arange(10.0) + 1
    errors = {"f1": ranks + 4, "f2": ranks + 3, "f3": ranks - 0.9, "f4": ranks / 99}
    runs = {("a", name): ranks for name in errors} | {("b", k): v for k, v in errors.items()}
    runs |= {("a", "f5"): ranks * 1e-200, ("b", "f5"): ranks * 1e-10}
    # By the normal approximation, shifts of 4 and 3 have p = 0.017 and 0.058.
    found = measures.signs(made_up(runs), "a")
    assert found["b"].tolist() == ["+", "=", "=", "-", "="]
    assert measures.tally(found).loc["b"].tolist() == [1, 3, 1]


def test_accuracy_and_stability_are_two_scores():
    runs = made_up({("a", "f"): [1, 3], ("b", "f"): [5, 5]})
    found = [measures.scores(runs, q).loc["f"].tolist() for q in ("accuracy", "stability")]
    assert found == [[2, 5], pytest.approx([2**0.5, 0])]


def test_two_readings_are_never_pooled():
    runs = made_up({("a", "f"): [1, 3]})
    with pytest.raises(ValueError, match="several readings"):
        measures.summary(pd.concat([runs, runs.assign(cell="other")], ignore_index=True))


@pytest.mark.parametrize(
    ("won", "lost", "verdict"),
    [(12, 0, "holds"), (11, 1, "holds"), (9, 3, "partly holds"), (6, 6, "fails"), (0, 12, "fails")],
)
def test_more_accurate(won, lost, verdict):
    assert claims.beats(league(a=[1] * 12, b=[9] * won + [0.1] * lost), "a").verdict == verdict


def test_more_accurate_needs_more_wins_than_chance_and_every_rival():
    assert claims.beats(league(a=[0] * 12, b=[1] + [0] * 11), "a").verdict == "fails"
    assert claims.beats(league(a=[0] * 12, b=[1] * 3 + [0] * 9), "a").verdict == "holds"
    assert claims.beats(league(a=[1], b=[2], c=[2], d=[0.5]), "a").verdict == "partly holds"


@pytest.mark.parametrize(
    ("won", "lost", "verdict"),
    [(16, 1, "holds"), (18, 2, "partly holds"), (15, 0, "partly holds"), (10, 0, "fails")],
)
def test_a_claimed_count_of_wins(won, lost, verdict):
    runs = league(a=[0] * (20 - lost) + [1] * lost, b=[1] * won + [0] * (20 - won))
    assert claims.wins(runs, "a", 19).verdict == verdict


def test_leading_on_each_function():
    runs = league(a=[1, 1, 1, 0], b=[2, 2, 0.5, 0], c=[3, 3, 3, 3])
    found = [claims.leads(runs, name).verdict for name in "abc"]
    assert found == ["partly holds", "fails", "fails"]  # b has half, which is not most
    assert claims.leads(runs, "c", last=True).verdict == "holds"


def test_ranking_first():
    runs = league(a=[1, 1, 3], b=[2, 2, 1], c=[3, 3, 2])
    assert [claims.ranks_first(runs, name).verdict for name in "ab"] == ["holds", "holds"]
    assert claims.ranks_first(runs, "c").verdict == "fails"
    assert claims.ranks_first(runs, "c", last=True).verdict == "holds"
    assert claims.ranks_first(runs, "b", groups={"early": ["f1", "f2"]}).verdict == "fails"


@pytest.mark.parametrize(
    ("share", "always", "verdict"),
    [(0.9, False, "holds"), (0.1, False, "fails"), (0.55, False, "inconclusive")]
    + [(1, True, "holds"), (0.95, True, "fails")],
)
def test_true_of_most_runs(share, always, verdict):
    runs = made_up({("a", "f"): np.arange(20) < 20 * share})
    assert claims.mostly(runs, "error", "runs", always=always).verdict == verdict


def test_a_verdict_that_resampling_moves_is_inconclusive():
    def lower(runs):
        mean = runs.groupby("algorithm")["error"].mean()
        return pd.DataFrame({"Holds": [mean["a"] < mean["b"]]})

    for runs, verdict in [
        (league(a=[1], b=[1.001]), "inconclusive"),
        (league(a=[1], b=[2]), "holds"),
    ]:
        assert (
            claims.leads(runs, "a").verdict == claims.resampled(runs, lower, "").verdict == verdict
        )
    assert claims.resampled(league(a=[2], b=[1]), lower, "").verdict == "fails"


def test_a_claim_is_tried_on_the_papers_own_table():
    table, runs = judged({"a": [5, 5], "b": [1, 1]}, {"a": [1, 1], "b": [5, 5]})
    for test in (claims.beats, claims.leads, claims.ranks_first):
        outcome = test(runs, "a", paper=table)
        assert (outcome.verdict, outcome.on_paper) == ("holds", "fails")
        assert test(runs, "b", paper=table).on_paper == "holds"


def test_the_table_shows_our_mean_best_and_spread_in_their_own_columns():
    table, _ = judged({"a": [2]}, {"a": [2]})
    row = tables.side_by_side(table.assign(best="1.0", std="1.0", worst="")).iloc[0]
    found = [row[name, "ours"].value for name in ("Mean", "Best", "Std")]
    assert found == pytest.approx([2.1, 2, 2 * NOISE.std(ddof=1)])


@pytest.mark.parametrize(("size", "verdict"), [(3, "inconclusive"), (5, "holds")])
def test_a_test_that_cannot_reject_is_inconclusive(size, verdict):
    runs = league(a=[1e-122] * 6, b=[395] * 6).query(f"run < {size}")
    outcome = claims.beats(runs, "a")
    assert outcome.verdict == verdict and ("With 3 runs" in outcome.doubt) == (size == 3)


def test_a_verdict_that_depends_on_a_guess_is_inconclusive():
    won, lost = (claims.beats(league(a=[1] * 6, b=[rival] * 6), "a") for rival in (9, 0.1))
    assert across_guesses(won, [won]).verdict == "holds"
    assert across_guesses(won, [won, lost]).verdict == "inconclusive"


def costly(spent):
    """Runs in which a wins everywhere, on `spent` evaluations to b's 1,000."""
    runs = league(a=[1] * 6, b=[9] * 6)
    runs.loc[runs["algorithm"] == "a", "evaluations"] = spent
    return runs


@pytest.mark.parametrize(("spent", "flagged"), [(1050, False), (1060, True), (500, False)])
def test_a_win_bought_with_more_evaluations_says_so(spent, flagged):
    for test in (claims.beats, claims.leads, claims.ranks_first):
        assert (cost.UNTRIED in cost.sentence(test(costly(spent), "a"))) == flagged


@pytest.mark.parametrize(
    ("error", "spent", "ending"),
    [
        (9, 1400, "tests, at equal evaluations too."),
        (0.1, 1400, "tests; at equal evaluations, it wins none and loses 6."),
        (0.1, 1100, f"{cost.UNTRIED}."),  # a control that still spends less is none
    ],
)
def test_the_result_at_equal_cost_stands_in_the_same_sentence(error, spent, ending):
    control = league(b=[error] * 6).assign(evaluations=spent)
    sentence = cost.sentence(cost.with_control(claims.beats, costly(1400), "a", control=control))
    assert sentence.startswith("a wins 6 and loses none of 6") and sentence.endswith(ending)


def with_curves(width=1.1, unit="Iteration", **medians):
    """Runs of one function, given each median curve and the factor out to its quartiles."""
    curves = pd.concat(
        pd.DataFrame({"cell": f"{name} f1", "step": range(len(curve)), "median": curve})
        for name, curve in medians.items()
    )
    curves["lower_quartile"] = curves["median"] / width
    curves["upper_quartile"] = curves["median"] * width
    return speed.with_heights(league(**dict.fromkeys(medians, [1])), curves.assign(unit=unit))


def test_speed_is_not_set_by_the_first_iterations():
    # On a linear axis a has much the larger area under its curve.
    runs = with_curves(a=[1e6, 1e-2, 1e-4], b=[1e2, 1e1, 1e0])
    assert measures.scores(runs, "speed").loc["f1"].tolist() == pytest.approx([10**-0.5, 10])
    assert [claims.leads(runs, name, "speed").verdict for name in "ab"] == ["holds", "fails"]


def test_a_curve_by_evaluations_starts_at_its_first_value():
    runs = with_curves(unit="Evaluations", a=[np.inf, 100, 1], b=[np.inf] * 3)
    assert measures.scores(runs, "speed").loc["f1"].tolist() == pytest.approx([10, np.inf])


def test_speed_gains_nothing_below_the_floor():
    runs = with_curves(a=[1, 1e-7, 1e-300], b=[1, 1e-8, 0])
    assert [claims.leads(runs, name, "speed").verdict for name in "ab"] == ["fails", "holds"]


@pytest.mark.parametrize(("width", "verdict"), [(1.1, "holds"), (100, "inconclusive")])
def test_a_lead_in_speed_must_exceed_the_scatter_of_the_runs(width, verdict):
    assert claims.leads(with_curves(width, a=[1, 1], b=[2, 2]), "a", "speed").verdict == verdict


@pytest.mark.parametrize(
    ("low", "high", "verdict"),
    [(1, 9, "holds"), (1, 11, "fails"), (11, 1, "holds"), (1e-200, 1e-9, "holds")],
)
def test_an_error_may_grow_tenfold_with_the_dimension(low, high, verdict):
    runs = [league(a=[error]).assign(dim=dim) for dim, error in {30: low, 70: high}.items()]
    assert claims.keeps_accuracy(pd.concat(runs, ignore_index=True)).verdict == verdict


@pytest.mark.parametrize(
    ("method", "won", "verdict", "wording"),
    [
        ("ssa", 10, "holds", "holds"),
        ("ssa", 9, "holds", "roughly holds"),
        ("ssa", 0, "fails", "fails"),
        ("ihssa", 10, "holds", "seen in our version"),
        ("ihssa", 0, "fails", "not seen in our version"),
    ],
)
def test_the_wording_says_what_a_verdict_is_worth(method, won, verdict, wording):
    runs = league(**{method: [0] * 10, "random": [1] * won + [0] * (10 - won)})
    entry = Statement("id", CLAIM, "", claims.wins(runs, method, 10), our_version=True).entry()
    assert (entry["verdict"], entry["wording"]) == (verdict, wording)


def test_of_two_curves_that_reach_the_floor_early_the_earlier_is_faster():
    runs = with_curves(1, a=[1] * 3 + [0] * 997, b=[1] * 2 + [0] * 998)
    assert [claims.leads(runs, name, "speed").verdict for name in "ab"] == ["fails", "holds"]
