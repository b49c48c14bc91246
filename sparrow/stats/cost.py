"""The equal-cost rule: a win over a rival that spent less is tested again at equal evaluations."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import pandas as pd

from sparrow.stats.outcome import Outcome

EQUAL = 1.05  # the largest ratio of evaluations that counts as equal
UNTRIED = "we did not try equal evaluations"


def ratio(runs: pd.DataFrame, champion: str) -> float:
    """The champion's mean evaluations over those of its cheapest rival."""
    spent = runs.groupby("algorithm")["evaluations"].mean()
    return float(spent[champion] / spent.drop(champion).min())


def with_control(
    test: Callable[..., Outcome],
    runs: pd.DataFrame,
    champion: str,
    *arguments: Any,
    control: pd.DataFrame,
    paper: pd.DataFrame | None = None,
    **options: Any,
) -> Outcome:
    """Make a test such as `claims.beats`, and again with the cells of `control` put in their place.

    `control` holds the champion on a smaller budget, or its rivals on a larger one.
    """
    keys = ["problem", "dim", "algorithm"]
    cells = [pd.MultiIndex.from_frame(frame[keys]) for frame in (runs, control)]
    equal = pd.concat([runs[~cells[0].isin(cells[1])], control[cells[1].isin(cells[0])]])
    again = test(equal.reset_index(drop=True), champion, *arguments, **options)
    return replace(test(runs, champion, *arguments, paper=paper, **options), at_equal_cost=again)


def sentence(outcome: Outcome) -> str:
    """The outcome's summary, with its cost in the same sentence if it was bought dear."""
    found, again = outcome.summary.removesuffix("."), outcome.at_equal_cost
    if again is not None and again.cost <= EQUAL:
        if again.summary == outcome.summary:
            return f"{found}, at equal evaluations too."
        return f"{found}; at equal evaluations, {again.brief or again.summary}"
    if outcome.cost > EQUAL and outcome.found != "fails":
        return f"{found}, but spends {outcome.cost:.2f} times as much, and {UNTRIED}."
    return outcome.summary
