"""A reader's optimiser, run by the book's engine on the book's problems."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from tqdm import tqdm

from sparrow.comparison.entries import UNNAMED, Entries
from sparrow.comparison.field import Field
from sparrow.comparison.options import Options
from sparrow.comparison.questions import listed
from sparrow.comparison.samples import Sample
from sparrow.comparison.suite import USUAL_RUNS
from sparrow.engine import Budget, Search
from sparrow.problems import problem


def entries_of_optimiser(optimiser: Callable, book: Field, options: Options) -> Entries:
    name = options.name or getattr(optimiser, "__name__", UNNAMED).replace("<lambda>", UNNAMED)
    account = [f"Against: {book.title}"]
    if not book.cells:  # a suite
        tasks = (book.task(p, None, options.dim or problem(p).dim) for p in book.chosen)
        account += book.plan([(task, 0) for task in tasks if task], USUAL_RUNS, options)
    account.append(f"Dimension: {listed(sorted({dim for _, dim in book.cells}))}")
    samples = {}
    for task, cells in tqdm(book.cells.items(), name, unit="problem", mininterval=1):
        cell = replace(cells[0], algorithm="", options={})  # seeds of its own
        budget = options.evaluations or cell.evaluations
        budget = budget or cell.population * ((cell.iterations or 0) + 1)
        errors, spent = [], []
        for run in range(options.runs or cell.runs):
            target = cell.problem_of(run)
            search = Search(target, 1, Budget(evaluations=budget), cell.rng_of(run))
            search.run(partial(_drive, optimiser))
            if not search.evaluations:
                raise ValueError(f"The optimiser {name!r} returned without calling fun.")
            errors.append(search.value - target.optimum)
            spent.append(search.evaluations)
        samples[task] = Sample.of_runs(np.array(errors), np.array(spent))
    return Entries({name: samples}, account)


def _drive(optimiser: Callable, search: Search) -> None:
    def fun(x: ArrayLike) -> Any:
        points = np.array(x, dtype=float, order="C")
        if points.ndim not in (1, 2) or points.shape[-1] != search.dim:
            raise ValueError(f"fun takes ({search.dim},) or (n, {search.dim}), not {points.shape}.")
        fitness = search.evaluate(points.reshape(-1, search.dim))
        return float(fitness[0]) if points.ndim == 1 else fitness

    bounds = list(zip(search.lower.tolist(), search.upper.tolist(), strict=True))
    optimiser(fun, bounds, search.budget.evaluations, search.rng)
