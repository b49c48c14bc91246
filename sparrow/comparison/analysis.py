"""Means, signs, ranks and warnings for a reader's results beside the book's."""

import os
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import ClassVar
from unicodedata import normalize

import numpy as np
import pandas as pd

from sparrow import formats
from sparrow.algorithms import FAULTY, METHODS
from sparrow.comparison.entries import Entries
from sparrow.comparison.field import Field
from sparrow.comparison.page import report_page
from sparrow.comparison.reading.results import listed
from sparrow.comparison.samples import SOLVED, WELCH, Sample, Samples, tested
from sparrow.problems import problem
from sparrow.stats.measures import friedman, holm, mean_ranks, sign

BUDGET_TOLERANCE = 0.02
FEW_RUNS = 5
PAIR_LIMIT = 30  # algorithms; beyond it, testing every pair of them would take too long


@dataclass(frozen=True)
class Comparison:
    against: str
    means: pd.DataFrame  # mean error: a row a problem, a column an algorithm
    signs: pd.DataFrame  # a row a test: algorithm, rival, problem, p, p_holm, sign
    ranks: pd.DataFrame  # a row an algorithm, best first: mean_rank, evaluations
    friedman_p: float
    warnings: list[str]
    reading: list[str] = field(default_factory=list)  # how the source was read

    TABLES: ClassVar = ("means", "signs", "ranks")
    FILES: ClassVar = ["report.html", *(f"{t}.{kind}" for t in TABLES for kind in ("csv", "tex"))]

    def save(self, folder: str | os.PathLike) -> None:
        """Write report.html, and each table as CSV and LaTeX."""
        tables = [getattr(self, name) for name in self.TABLES]
        texts = [write(table) for table in tables for write in (formats.to_csv, _latex)]
        Path(folder).mkdir(parents=True, exist_ok=True)
        for name, text in zip(self.FILES, [report_page(**vars(self)), *texts], strict=True):
            Path(folder, name).write_text(text, encoding="utf-8", errors="replace")


def _latex(table: pd.DataFrame) -> str:
    text = formats.to_latex(table)
    if re.search("[^\0-\xff]", text):
        return f"% Needs XeLaTeX, with a font that has these names (for Chinese: xeCJK).\n{text}"
    return text


def analyse(entries: Entries, book: Field) -> Comparison:
    book.fetch()
    samples, yours = dict(entries.samples), list(entries.samples)
    tasks = [task for task in book.records if any(task in samples[name] for name in yours)]
    taken, rebuilt = {name.lower() for name in yours}, set()
    for task in tasks:
        for record in book.records[task]:
            method = (METHODS | FAULTY)[record.cell.algorithm]
            name = method.label
            while name.lower() in taken:
                name += " (book)"
            samples.setdefault(name, {})[task] = Sample.of_runs(record.error, record.evaluations)
            rebuilt |= {name} if method.reconstructed else set()

    def table(figure: Callable[[Sample], float]) -> pd.DataFrame:
        rows = [[figure(on[t]) if t in on else np.nan for on in samples.values()] for t in tasks]
        index = pd.Index([book.label(task) for task in tasks], name="problem")
        return pd.DataFrame(rows, index, list(samples))

    shared = table(lambda sample: sample.floored.mean).dropna()
    budgets = table(lambda sample: sample.evaluations.mean())
    ranks = mean_ranks(shared).to_frame("mean_rank").assign(evaluations=budgets.mean().round())
    warnings = [*entries.warnings, *_budget_warnings(budgets, yours)]
    warnings += [*_sample_warnings(entries.samples, book), *_summary_warnings(samples, book)]
    warnings += _name_warnings(yours)
    if len(shared) < len(book.records):
        warnings.append(
            f"Ranks cover only the {len(shared)} of {len(book.records)} problems on which "
            "every algorithm has runs."
        )
    if rebuilt:
        warnings.append(
            f"Reconstructions, not the authors' own algorithms: {', '.join(sorted(rebuilt))}."
        )
    signs = pd.DataFrame(
        _tests(samples, yours, book),
        columns=["algorithm", "rival", "problem", "p", "p_holm", "sign", "test"],
    )
    return Comparison(
        book.title,
        table(lambda sample: sample.mean),
        signs if (signs["test"] == WELCH).any() else signs.drop(columns="test"),
        ranks.rename_axis("algorithm"),
        friedman(shared),
        warnings,
        entries.account,
    )


def _tests(samples: Samples, yours: list[str], book: Field) -> Iterator[tuple]:
    """Holm's correction runs over the problems of each pair of algorithms."""
    rivals = list(samples)[len(yours) if len(yours) > PAIR_LIMIT else 0 :]
    for name in yours:
        for rival in [other for other in rivals if other != name]:
            tasks = [
                task for task in book.records if task in samples[name] and task in samples[rival]
            ]
            tests = {
                t: test for t in tasks if (test := tested(samples[name][t], samples[rival][t]))
            }
            adjusted = holm([p for p, _, _ in tests.values()])
            for (task, (p, lower, kind)), p_holm in zip(tests.items(), adjusted, strict=True):
                yield name, rival, book.label(task), p, p_holm, sign(p_holm, lower), kind


def _budget_warnings(budgets: pd.DataFrame, yours: list[str]) -> Iterator[str]:
    for name in yours:
        known = budgets.dropna(subset=name)
        if known.empty:
            yield f"The budget of {name} is unknown, and may differ. Give its evaluations."
            continue
        differs = (known.div(known[name], axis=0) - 1).abs().max() > BUDGET_TOLERANCE
        if differs.any():
            means = known.mean()
            others = ", ".join(f"{rival} {means[rival]:,.0f}" for rival in means.index[differs])
            yield f"Budgets differ: {name} used {means[name]:,.0f} evaluations a run; {others}."


def _sample_warnings(yours: Samples, book: Field) -> Iterator[str]:
    for name, on in yours.items():
        if (fewest := min(sample.runs or FEW_RUNS for sample in on.values())) < FEW_RUNS:
            yield f"{name} has only {fewest} runs on some problem, so the tests can show little."
        if doubtful := [book.label(task) for task in on if on[task].ends_in_summary]:
            yield (
                f"On {listed(doubtful)}, the last two runs of {name} equal the mean and deviation "
                "of the others. If that is what they are, label their rows Mean and Std."
            )
        least = {task: s.mean if s.errors is None else s.errors.min() for task, s in on.items()}
        if below := [book.label(task) for task in on if least[task] < -SOLVED]:
            yield (
                f"{name} is below the minimum on {listed(below)}, by up to "
                f"{-min(least.values()):.2g}. That may be rounding, and counts as solved."
            )
        optima = {task: problem(*task).optimum for task in on}
        raised = [least[task] / optimum for task, optimum in optima.items() if optimum > 0]
        if raised and min(raised) >= 1 - 1e-6 and min(raised) < 1.5:
            yield f"No error of {name} is below the function's minimum value. Are they values?"


def _summary_warnings(samples: Samples, book: Field) -> Iterator[str]:
    for name, on in samples.items():
        means = {task: sample.floored for task, sample in on.items() if sample.errors is None}
        if not means:
            continue
        if any(sample.testable for sample in means.values()):
            yield f"{name} is a summary, so it gets Welch's t-test, not the rank-sum test."
        if untested := [sample for sample in means.values() if not sample.testable]:
            advice = " Give --runs." * any(s.runs is None and s.std >= 0 for s in untested)
            yield (
                f"{name} is ranked by its mean, but not tested on {len(untested)} of {len(on)} "
                f"problems: a test needs a finite mean, a deviation and the number of runs.{advice}"
            )
        rivals = [other for rival, other in samples.items() if rival != name]
        blurred = [
            book.label(task)
            for task, own in means.items()
            if any(
                0 < abs(r[task].floored.mean - own.mean) < own.rounding for r in rivals if task in r
            )
        ]
        if blurred:
            yield f"The means of {name} have too few digits to rank it surely on {listed(blurred)}."


def _name_warnings(yours: list[str]) -> Iterator[str]:
    alike: dict[str, list[str]] = {}
    for name in yours:
        alike.setdefault(re.sub(r"[\s_.-]", "", normalize("NFKC", name).casefold()), []).append(
            name
        )
    for names in alike.values():
        if len(names) > 1:
            yield f"{' and '.join(names)} count as different algorithms. Are they one?"
    if len(yours) > PAIR_LIMIT:
        yield f"With over {PAIR_LIMIT} algorithms, yours are tested only against the book's."
