"""What the test of a claim finds, and whether resampling the runs would change it."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from sparrow.arrays import Array

RESAMPLES, STEADY = 200, 0.9


@dataclass(frozen=True)
class Outcome:
    """The result of a claim's test, with its evidence."""

    found: str  # the verdict on the runs as they are
    summary: str  # one short sentence, with the figures
    evidence: pd.DataFrame = field(default_factory=pd.DataFrame)
    runs: pd.DataFrame | None = None
    doubt: str = ""  # a sentence on why `found` cannot stand as the verdict
    on_paper: str | None = None  # the verdict on the paper's own table
    roughly: bool = False  # it holds with fewer wins than were claimed
    cost: float = 1.0  # the champion's evaluations over its cheapest rival's
    at_equal_cost: "Outcome | None" = None
    brief: str = ""  # the summary's figures alone, to follow "at equal evaluations, "

    @property
    def verdict(self) -> str:
        return "inconclusive" if self.doubt else self.found


def across_guesses(outcome: Outcome, others: Iterable[Outcome]) -> Outcome:
    """Make a verdict inconclusive if another guess, as good as ours, gives a different one."""
    if all(other.found == outcome.found for other in others):
        return outcome
    doubt = "It depends on a choice that the paper leaves open."
    return replace(outcome, doubt=f"{outcome.doubt} {doubt}".strip())


def worded(holds: ArrayLike, partly: ArrayLike) -> Array:
    """Turn two conditions into "holds", "partly holds" or "fails"."""
    return np.where(holds, "holds", np.where(partly, "partly holds", "fails"))


def of_cases(held: ArrayLike) -> Array:
    """Judge cases along the last axis: it holds if all do, and partly if more than half."""
    held = np.asarray(held, dtype=bool)
    if not held.size:
        raise ValueError("A claim needs at least one case to be judged on.")
    return worded(held.all(axis=-1), held.mean(axis=-1) > 0.5)


def steadied(
    verdicts: Array, summary: str, evidence: pd.DataFrame, runs: pd.DataFrame, on_paper: str | None
) -> Outcome:
    """Give the first verdict, with a doubt if too few of the rest, from resamples, repeat it."""
    share, doubt = (verdicts[1:] == verdicts[0]).mean(), ""
    if share < STEADY:
        doubt = f"Chance could change this: only {int(100 * share)}% of resamples agree."
    return Outcome(str(verdicts[0]), summary, evidence, runs, doubt, on_paper)


def with_resamples(values: Array) -> Array:
    """Stack the runs themselves on top of their resamples, drawn apart for every cell."""
    draws = np.random.default_rng(0).integers(values.shape[-1], size=(RESAMPLES, *values.shape))
    return np.r_[values[None], np.take_along_axis(values[None], draws, axis=-1)]
