"""A reading checked against its own numbers, whatever its headings and layout."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import permutations
from math import factorial
from typing import Any

import numpy as np

from sparrow.arrays import Array
from sparrow.comparison.options import Options
from sparrow.comparison.questions import Refusal, listed
from sparrow.comparison.reading.headings import dim_in, names_a_quantity, role
from sparrow.comparison.reading.layouts import Result, iterations
from sparrow.comparison.reading.numerals import decimal_mark, is_number, number_in
from sparrow.comparison.reading.results import Reading
from sparrow.comparison.reading.table import is_run

Group = list[Result]  # one algorithm's results on one problem, in the file's order
NUMBER_THEM = "If all are runs, number them 1, 2, 3 in a column, and say --column HEADING=run."


def check(reading: Reading, options: Options) -> None:
    """Find the decimal mark, and add to the table's questions whatever the numbers put in doubt."""
    table, found = reading.table, defaultdict(list)
    try:
        cells = ((result.place, result.cell) for result in reading.results)
        reading.mark = options.decimal or decimal_mark(cells, table.separator)
    except Refusal as question:
        table.questions.append(question)
    for result in reading.results:
        if result.statistic != "std":
            found[result.label, result.algorithm, result.dim, result.statistic].append(result)
    groups = [group for group in found.values() if len(group) > 1]
    _check_columns(reading, groups)
    _check_pooling(reading, groups)
    groups = [group for group in groups if not group[0].statistic]
    if groups and not table.questions:
        texts = [f"{text} {NUMBER_THEM}" for text in _curves(reading, groups)]
        texts += _footers(groups, reading.mark, options.runs)
        table.questions += map(Refusal, texts[:1])


def _numbers(rows: Iterable[Iterable[Any]], mark: str) -> list[Array]:
    return [np.array([number_in(cell, mark) for cell in row]) for row in rows]


def _check_columns(reading: Reading, groups: list[Group]) -> None:
    """Ask if columns presumed to be algorithms, or iterations, look like something else."""
    table, columns = reading.table, reading.rivals or iterations(reading.table)
    names = [table.header[i] for i in columns]
    rows = {r.place: r.row for r in reading.results[:2000] if r.column in names}.values()
    matrix = np.array(_numbers(([row[i] for i in columns] for row in rows), reading.mark))
    if not reading.rivals:
        if (np.diff(matrix) > 0).sum() > matrix.size / 10:
            text = "Its iterations often rise, unlike a best so far. If they are runs, call them"
            table.ask(f"{text} Run1, Run2 and so on.", columns[-1:], "result if only it counts")
        return
    odd = [name for name in names if role(name)]
    if len(names) > 1 and rows:
        odd += filter(names_a_quantity, names)
        if 0 < sum(dim_in(name) >= 10 for name in names) < len(names):
            odd += filter(dim_in, names)
        odd += [name for name, column in zip(names, matrix.T, strict=True) if _is_fixed(column)]
        odd += [names[i] for i in _statistics_among(matrix[np.isfinite(matrix).all(axis=1)])]
        (steps,) = _numbers([[re.sub(r"^[^\d.]*|\D*$", "", name) for name in names]], ".")
        odd += names if _chance_of_falling([steps] * len(rows), matrix) < 0.2 else []
        if len(counted := [g[0].column for g in groups if _counts([r.cell for r in g])]) > 1:
            odd += [name for name in counted if counted.count(name) * len(names) == len(groups)]
    if odd:
        text = f"These may not be algorithms: {listed(dict.fromkeys(odd))}."
        roles = "result (an algorithm's runs, or a last checkpoint), mean, std (one of each), run"
        table.ask(text, columns, roles)


def _is_fixed(column: Array) -> bool:
    """Whether it is one whole number throughout, as a setting is."""
    return len(set(column)) == 1 and len(column) > 2 and column[0] > 0 and column[0].is_integer()


def _counts(cells: Sequence[Any]) -> bool:
    """Whether the cells count up by one, as in `1, 2, 3` or `Run0, Run1`."""
    found = [re.search(r"\d{1,18}$", str(cell)) if is_run(cell) else None for cell in cells]
    starts = {int(match[0]) - i if match else None for i, match in enumerate(found)}
    return len(starts) == 1 and None not in starts


def _statistics_among(matrix: Array) -> Sequence[int]:
    """A last column that is the mean of the rest, or a best, mean, worst and deviation."""
    matrix = matrix[np.ptp(matrix, axis=1) > 0]
    rows, columns = matrix.shape
    if rows > 1 and columns > 2 and all(_is_near(row[-1], row[:-1].mean(), row) for row in matrix):
        return [columns - 1]
    if rows < 4 or columns > 6:  # some four would fit by chance
        return []
    for four in permutations(range(columns), 4):
        best, mean, worst, std = matrix[:, four].T
        span = worst - best  # a deviation of up to 100 runs lies within these shares of it
        if ((best <= mean) & (mean <= worst) & (span / 15 <= std) & (std <= span * 0.71)).all():
            return four
    return []


def _is_near(number: float, statistic: float, values: Array) -> bool:
    """Equal to three digits, and much closer than the values are to one another."""
    return abs(number - statistic) <= min(0.005 * abs(statistic), 0.005 * np.ptp(values))


def _check_pooling(reading: Reading, groups: list[Group]) -> None:
    """Ask about an unread column that divides what would be pooled, as algorithms' names do."""
    table = reading.table
    if all(len({result.run for result in group}) == len(group) for group in groups):
        return
    for column in reading.spare:
        parts = [Counter(result.row[column] for result in group) for group in groups]
        cells = list({cell: None for part in parts for cell in part})
        recur = 2 * len(cells) <= len(table.rows) or groups[0][0].statistic
        free = table.roles[column] in (None, "experiment")
        named = free and not any(is_number(cell) or is_run(cell) for cell in cells)
        even = all(len(set(part.values())) == 1 < min(part.values()) for part in parts)
        if (named and recur or even) and any(len(part) > 1 for part in parts):
            text = f"{table.heading(column)!r} divides a function's rows into {listed(cells, 5)}."
            table.ask(text, [column], "algorithm, dim")


def _curves(reading: Reading, groups: list[Group]) -> Iterator[str]:
    """Runs come in no order, so results that fall steadily are a curve."""
    table, runs = reading.table, [[result.run for result in group] for group in groups]
    values = _numbers(([result.cell for result in group] for group in groups), reading.mark)
    labelled, counted = all(len(set(run)) == len(run) for run in runs), all(map(_counts, runs))
    advice = "These look like checkpoints, not runs: keep only the last of each run."
    vouched = counted and table.told & {*table.having("run")}  # as NUMBER_THEM asks
    spare = [] if vouched else sorted({*reading.spare} - {*iterations(table)})
    for column in spare:
        steps = [[result.row[column] for result in group] for group in groups]
        kind, heading = table.roles[column], table.header[column]
        if kind == "step" and not labelled and any(len(set(step)) > 1 for step in steps):
            yield f"{table.name} has a row for each {heading!r}. {advice}"
        elif heading and kind in (None, "step", "evaluations", "budget"):
            chance = _chance_of_falling(_numbers(steps, reading.mark), values)
            if chance < (0.05 if labelled else 1):
                yield f"In {table.name}, the results only fall as {heading!r} rises. {advice}"
    in_order = _chance_of_falling([np.arange(len(row), dtype=float) for row in values], values)
    if counted and in_order < 1e-4:
        table.warnings.append("Every run is no worse than the one before. Are they checkpoints?")
    elif not counted and in_order < (0.05 if all(is_number(run[0]) for run in runs) else 0.01):
        yield f"In {table.name}, each function's results only fall. {advice}"


def _chance_of_falling(steps: Iterable[Array], values: Iterable[Array]) -> float:
    """The chance that runs would fall as these values do while their steps rise."""
    chance = 1.0
    for series in zip(steps, values, strict=True):
        stages = defaultdict(list)  # several runs may share their steps
        for step, value in zip(*series, strict=True):
            stages[step].append(value)
        if len(set(map(len, stages.values()))) > 1 or not (np.diff(list(stages)) > 0).all():
            return 1.0
        levels = np.sort(list(stages.values()))
        orders = factorial(min(len(np.unique(levels, axis=0)), 20))
        # One function that rises counts against the rest, but does not overrule them.
        chance *= 1 / orders if (levels[1:] <= levels[:-1]).all() else 1000
    return chance


def _footers(groups: list[Group], mark: str, runs: int | None) -> Iterator[str]:
    """Find rows that are taken for runs, but have no run's number or sum up the others."""
    for group in groups:
        odd = [result for result in group if not re.search(r"\d", result.run)]
        if odd and len(odd) < len(group) and is_run(group[0].run):
            yield f"{odd[0].place}: {odd[0].run!r} is not a run's number. Remove or number it."
    samples = _numbers(([result.cell for result in group] for group in groups), mark)
    samples = [s for s in samples if np.isfinite(s).all() and np.ptp(s) and len(s) != runs]
    for count in range(1, 6):
        if samples and all(_sums_up(sample[-count:], sample[:-count]) for sample in samples):
            yield (
                f"{groups[0][-count].place}: from here, each function's results look like "
                f"statistics. Remove them, or if they are runs, say --runs {len(samples[0])}."
            )


def _sums_up(last: Array, runs: Array) -> bool:
    """Whether the last numbers are all statistics of the runs, and one is their mean."""
    if len(runs) < 4:
        return False
    known = [runs.mean(), runs.std(), runs.std(ddof=1), runs.min(), runs.max(), np.median(runs)]
    near = np.array([[_is_near(number, value, runs) for value in known] for number in last])
    return bool(near.any(axis=1).all() and near[:, 0].any())
