"""A reader's own results, or optimiser, beside the book's runs.

A file goes from `reading` to `entries` (errors on the book's problems) to `analysis`.
The book's side is a `field`.
"""

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from sparrow.comparison.against import load_field
from sparrow.comparison.analysis import analyse
from sparrow.comparison.entries import Entries, entries_of
from sparrow.comparison.field import Field
from sparrow.comparison.optimiser import entries_of_optimiser
from sparrow.comparison.options import Options
from sparrow.comparison.reading import read_source
from sparrow.comparison.report import Comparison
from sparrow.comparison.suite import USUAL_RUNS, Suite

__all__ = ["compare"]


def compare(
    source: str | os.PathLike | pd.DataFrame | Callable,
    against: str = "ssa",
    *,
    measure: str | None = None,
    name: str | None = None,
    dim: int | None = None,
    problems: Sequence[str] | None = None,
    runs: int | None = None,
    evaluations: int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    columns: Mapping[str, str] | None = None,
    numbering: str | None = None,
    out: str | os.PathLike | None = None,
) -> Comparison:
    """Set your results, or your optimiser, beside one of the book's experiments or on a suite.

    `source` is a CSV, TSV or xlsx file, a DataFrame laid out like one, a competition matrix or a
    folder of them, or a function `optimiser(fun, bounds, maxfev, rng)`. `against` is a chapter
    such as "ssa-acu", a chapter and experiment such as "audit/league", "shift" for the shift
    test, or a suite such as "cec2017", on which the book's side is run at your budget.

    `measure` says whether a table holds a "value" or an "error". `name` names an algorithm that
    the source does not. `dim` and `problems` narrow the experiment. `runs` and `evaluations` set
    the size of whatever is run; for a table they also say how many runs a mean is of, and what a
    run was given. `encoding`, `decimal`, `columns` (a role for a heading, such as
    `{"Cost": "error"}`) and `numbering` (of CEC2017) settle a file that could be read in two ways.

    The result has the DataFrames `means`, `signs` and `ranks`, a list of `warnings`, and in
    `reading` how the source was read. With `out`, a self-contained report.html and each table as
    CSV and LaTeX go to that folder.
    """
    options = Options(
        measure, name, dim, problems, runs, evaluations, encoding, decimal, columns, numbering
    )
    comparison = analyse(*prepare(source, against, options, out))
    if out is not None:
        comparison.save(out)
    return comparison


def prepare(
    source: object, against: str, options: Options, out: str | os.PathLike | None
) -> tuple[Entries, Field]:
    """Both sides, before any run of the book's, so that a reader can check the reading first."""
    written = [] if out is None else [Path(out, name).resolve() for name in Comparison.FILES]
    if isinstance(source, str | os.PathLike) and Path(source).resolve() in written:
        raise ValueError(f"The report would overwrite {source}. Choose another folder for it.")
    book = load_field(against, options)
    if callable(source):
        return entries_of_optimiser(source, book, options), book

    reading = read_source(source, options, book.title, book.experiment)
    entries = entries_of(reading, book, options)
    samples = [pair for on in entries.samples.values() for pair in on.items()]
    counts = {sample.runs for _, sample in samples}
    if options.runs and options.runs not in counts and not isinstance(book, Suite):
        entries.warnings.append(f"runs is {options.runs}, but the file has another number.")
    spent = [(task, np.nan_to_num(sample.evaluations).max()) for task, sample in samples]
    entries.account += book.plan(spent, max(filter(None, counts), default=USUAL_RUNS), options)
    return entries, book
