"""Means, signs, ranks and warnings for a reader's results beside the book's."""

import re
from collections.abc import Callable, Iterator
from unicodedata import normalize

import numpy as np
import pandas as pd

from sparrow.algorithms import FAULTY, METHODS
from sparrow.comparison.entries import Entries
from sparrow.comparison.field import Field
from sparrow.comparison.questions import listed
from sparrow.comparison.report import Comparison
from sparrow.comparison.samples import WELCH, Sample, Samples, tested
from sparrow.stats.measures import SIGNIFICANCE, can_reject, friedman, holm, mean_ranks, sign

BUDGET_TOLERANCE = 0.02
PAIR_LIMIT = 30  # algorithms; beyond it, testing every pair of them would take too long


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
            if method.reconstructed:
                rebuilt.add(name)

    def table(figure: Callable[[Sample], float]) -> pd.DataFrame:
        rows = [[figure(on[t]) if t in on else np.nan for on in samples.values()] for t in tasks]
        index = pd.Index([book.label(task) for task in tasks], name="problem")
        return pd.DataFrame(rows, index, list(samples))

    means, shared = table(lambda sample: sample.mean), table(lambda sample: sample.score).dropna()
    budgets = table(lambda sample: sample.evaluations.mean())
    ranks = mean_ranks(shared).rename_axis("algorithm").to_frame("mean_rank")
    ranks["evaluations"] = budgets.mean().round().reindex(ranks.index)
    columns = ["algorithm", "rival", "problem", "p", "p_holm", "sign", "test", "powerless"]
    signs = pd.DataFrame(_tests(samples, yours, book), columns=columns)
    warnings = [*entries.warnings, *_budget_warnings(budgets, yours)]
    warnings += [*_summary_warnings(samples, book), *_name_warnings(yours)]
    if powerless := signs.pop("powerless").sum():
        warnings.append(
            f"The runs are too few for {powerless} of {len(signs)} tests ever to reach 5% after "
            "Holm's correction, so their = is no sign of a tie. Use more runs, on both sides."
        )
    if len(shared) < len(book.records):
        share = f"{len(shared)} of {len(book.records)}"
        warnings.append(f"Ranks cover only the {share} problems on which every algorithm has runs.")
    if rebuilt:
        warnings.append(f"Reconstructions, not the authors' algorithms: {listed(sorted(rebuilt))}.")
    signs = signs if (signs["test"] == WELCH).any() else signs.drop(columns="test")
    return Comparison(book.title, means, signs, ranks, friedman(shared), warnings, entries.account)


def _tests(samples: Samples, yours: list[str], book: Field) -> Iterator[tuple]:
    """Holm's correction runs over the problems of each pair of algorithms."""
    rivals = list(samples)[len(yours) if len(yours) > PAIR_LIMIT else 0 :]
    for name in yours:
        for rival in [other for other in rivals if other != name]:
            own, theirs = samples[name], samples[rival]
            tasks = [task for task in book.records if task in own and task in theirs]
            tests = {task: test for task in tasks if (test := tested(own[task], theirs[task]))}
            adjusted = holm([p for p, _, _ in tests.values()])
            level = SIGNIFICANCE / max((adjusted >= SIGNIFICANCE).sum(), 1)  # where Holm stopped
            for (task, (p, lower, kind)), p_holm in zip(tests.items(), adjusted, strict=True):
                a, b = own[task].runs or 0, theirs[task].runs or 0
                weak = kind != WELCH and p_holm >= SIGNIFICANCE and not can_reject(a, b, level)
                yield name, rival, book.label(task), p, p_holm, sign(p_holm, lower), kind, weak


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


def _summary_warnings(samples: Samples, book: Field) -> Iterator[str]:
    for name, on in samples.items():
        means = {task: sample for task, sample in on.items() if sample.errors is None}
        if any(sample.testable for sample in means.values()):
            yield f"{name} is a summary, so it gets Welch's t-test, not the rank-sum test."
        if untested := [sample for sample in means.values() if not sample.testable]:
            lacks_runs = any(sample.runs is None and sample.std >= 0 for sample in untested)
            advice = " Give --runs." if lacks_runs else ""
            yield (
                f"{name} is ranked by its mean, but not tested on {len(untested)} of {len(on)} "
                f"problems: a test needs a finite mean, a deviation and the number of runs.{advice}"
            )
        rivals = [other for rival, other in samples.items() if rival != name]
        blurred = [
            book.label(task)
            for task, own in means.items()
            if any(0 < abs(r[task].score - own.score) < own.rounding for r in rivals if task in r)
        ]
        if blurred:
            yield f"The means of {name} have too few digits to rank it surely on {listed(blurred)}."


def _name_warnings(yours: list[str]) -> Iterator[str]:
    alike: dict[str, list[str]] = {}
    for name in yours:
        key = re.sub(r"[\s_.-]", "", normalize("NFKC", name).casefold())
        alike.setdefault(key, []).append(name)
    for names in alike.values():
        if len(names) > 1:
            yield f"{' and '.join(names)} count as different algorithms. Are they one?"
    if len(yours) > PAIR_LIMIT:
        yield f"With over {PAIR_LIMIT} algorithms, yours are tested only against the book's."
