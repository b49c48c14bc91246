"""A reader's results as errors on the book's problems, with an account of each decision."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache
from math import inf, nan
from typing import Any

import numpy as np

from sparrow.comparison.field import Field, Task
from sparrow.comparison.options import Options
from sparrow.comparison.reading.labels import DIM, SUITE, parse_label, squeezed
from sparrow.comparison.reading.numerals import decimal_mark, parse_number, rounding
from sparrow.comparison.reading.results import Reading, Result, listed
from sparrow.comparison.samples import SOLVED, Sample, Samples
from sparrow.problems import problem

UNNAMED = "Yours"
ROUNDING = 1e-3  # a printed value may fall this share below the optimum
ALGORITHM_LIMIT, LABEL_LIMIT = 200, 2000


@dataclass
class Entries:
    samples: Samples
    account: list[str]  # how the source was read
    warnings: list[str] = field(default_factory=list)


def entries_of(reading: Reading, book: Field, options: Options) -> Entries:
    measure = options.measure or reading.measure
    cells = ((result.place, result.cell) for result in reading.results)
    mark = options.decimal or decimal_mark(cells, reading.separator)
    tasks = _tasks(reading, book, options)
    groups: dict[str, dict[Task, list[Result]]] = defaultdict(lambda: defaultdict(list))
    for result in reading.results:
        if task := tasks[result.label, result.dim]:
            groups[result.algorithm or options.name or UNNAMED][task].append(result)
    if not groups:
        raise ValueError(f"{reading.name} has no runs on {book.title}.")
    if len(groups) > ALGORITHM_LIMIT:
        raise ValueError(f"{reading.name} is over the limit of {ALGORITHM_LIMIT} algorithms.")

    note = book.numbering_note() if _numbered_unusually(tasks, book) else ""
    samples = {
        name: {t: _sample(name, t, rows, measure, mark, options, note) for t, rows in on.items()}
        for name, on in groups.items()
    }
    account = [
        *reading.account,
        *_passed_over(groups, samples),
        f"Numbers: {f'{measure}s' if measure else 'values or errors, as every minimum is 0'}",
        f"Algorithms: {listed(f'{name} ({_size(on)})' for name, on in samples.items())}",
        f"Against: {book.title}",
        *_mapping(tasks, options),
    ]
    warnings = [*reading.warnings, *filter(None, [note]), *_hints(reading, tasks)]
    return Entries(samples, account, warnings)


Tasks = dict[tuple[str, Any], Task | None]  # by the label and the dimension as the file has them


def _tasks(reading: Reading, book: Field, options: Options) -> Tasks:
    places: dict[tuple[str, Any], str] = {}
    for result in reading.results:
        places.setdefault((result.label, result.dim), result.place)
    if len(places) > LABEL_LIMIT:
        raise ValueError(f"{reading.name} is over the limit of {LABEL_LIMIT:,} problems.")
    texts = {label: label for label, _ in places}
    if book.title == "cec2017":
        texts |= _renumbered(list(texts), reading.name, options.numbering)
    elif options.numbering:
        raise ValueError("numbering applies only against cec2017.")
    problem_named, tasks = cache(book.problem_named), {}
    for (label, dim), place in places.items():
        try:
            if not label:
                raise ValueError("The problem is missing.")
            name = problem_named(texts[label]) if texts[label] else ""
            tasks[label, dim] = book.task(name, _dim(label, dim), options.dim) if name else None
        except ValueError as error:
            raise ValueError(f"{place}: {error}") from None
    _check_distinct(tasks, reading.name)
    return tasks


def _check_distinct(tasks: Tasks, name: str) -> None:
    """`F1_small` and `F1_large` are both F1, but their runs are not one sample."""
    first: dict[Task, tuple[str, str]] = {}
    for (text, _), task in tasks.items():
        label = parse_label(text)
        if task and label.number is not None and (rest := squeezed(label.name)):
            other, other_rest = first.setdefault(task, (text, rest))
            if rest != other_rest:
                raise ValueError(
                    f"{name}: {other!r} and {text!r} are both {task[0]}. Spell them alike, or "
                    "put what tells them apart in a column named algorithm."
                )


def _renumbered(texts: list[str], name: str, numbering: str | None) -> dict[str, str]:
    """CEC2017's F2 was withdrawn. Some keep it, some skip it, and some close the gap."""
    labels = {text: parse_label(text) for text in texts}
    labels = {text: a for text, a in labels.items() if a.suite in (None, "cec2017")}
    numbers = {label.number for label in labels.values()}
    if numbering is None and 2 in numbers and 30 not in numbers:
        raise ValueError(
            f"{name} has an F2 and no F30, but CEC2017's F2 was withdrawn. Say --numbering "
            "consecutive if its F2 to F29 are the official F3 to F30, or --numbering official."
        )
    if numbering != "consecutive":
        return {text: "" for text, label in labels.items() if label.number == 2}
    return {
        text: f"F{a.number + 1} {a.name}" for text, a in labels.items() if a.number and a.number > 1
    }


def _dim(label: str, cell: str) -> int | None:
    in_label = parse_label(label).dim
    if cell == "":
        return in_label
    match = re.fullmatch(r"(?i)(?:d(?:im)?[ =]*)?0*([1-9]\d{0,8})(?:[.,]0+)?[ -]?d?", cell)
    if not match or in_label not in (None, int(match[1])):
        raise ValueError(f"{cell!r:.60} is not a dimension of {label!r:.60}.")
    return int(match[1])


def _numbered_unusually(tasks: Tasks, book: Field) -> bool:
    unusual = book.unusually_numbered()
    return any(
        task and task[0] in unusual and not re.search("[a-z]{3}", parse_label(label).name)
        for (label, _), task in tasks.items()
    )


def _sample(
    name: str,
    task: Task,
    results: list[Result],
    measure: str | None,
    mark: str,
    options: Options,
    note: str,
) -> Sample:
    """The runs if there are any, else the summary."""
    runs = [result for result in results if not result.statistic]
    seen, errors, spent, std = set(), [], [], nan
    for result in runs or results:
        if (key := result.statistic or result.run) and key in seen:
            what = f"Run {key}" if runs else f"The {key}"
            raise ValueError(f"{result.place}: {what} of {name!r} on {task[0]} appears twice.")
        seen.add(key)
        try:
            if result.statistic == "std":
                std = _std(result.cell, mark)
                continue
            slack = 0.0 if runs else rounding(result.cell, mark)
            errors.append(_error(parse_number(result.cell, mark), slack, task, measure, note))
            spent.append(_evaluations(result.evaluations, mark) or options.evaluations or nan)
            count = None if runs else _count(result.run) or options.runs
        except ValueError as error:
            column = f"column {result.column!r}: " * bool(result.column)
            raise ValueError(f"{result.place}: {column}{error}") from None
    if not errors:
        raise ValueError(f"{results[0].place}: {name!r} has a deviation on {task[0]}, but no mean.")
    if runs:
        return Sample.of_runs(np.array(errors), np.array(spent))
    return Sample(errors[0], std, count, None, np.array(spent), slack)


def _std(cell: Any, mark: str) -> float:
    if str(cell).lower() in ("nan", "na", "n/a", "-", "–"):  # of one run, or of infinite ones
        return nan
    if (std := parse_number(cell, mark)) < 0:
        raise ValueError(f"A standard deviation cannot be {std:g}.")
    return std


def _count(text: str) -> int | None:
    if text and not re.fullmatch(r"[1-9]\d{0,8}([.,]0+)?", text):
        raise ValueError(f"{text!r:.60} is not a number of runs. Say --column HEADING=ignored.")
    return int(re.split("[.,]", text)[0]) if text else None


def _evaluations(cell: Any, mark: str) -> float | None:
    if cell == "":
        return None
    if isinstance(cell, str) and re.fullmatch(r"\d{1,3}([.,]000)", cell):
        cell = cell[:-4] + "000"  # nobody's budget is 15.0
    if not 0 <= (count := parse_number(cell, mark)) < inf:
        raise ValueError(f"{cell!r} is not a number of evaluations.")
    return count


def _error(number: float, slack: float, task: Task, measure: str | None, note: str) -> float:
    target = _problem(*task)
    if measure != "error" and target.instance:
        raise ValueError("Each BBOB instance has its own optimum, so give errors: --measure error.")
    if measure is None and target.optimum != 0:
        raise ValueError(
            f"Is {number:g} a value or an error? The minimum of {target.name} is "
            f"{target.optimum:g}, so it matters. Say --measure value or --measure error."
        )
    error = number if measure == "error" else number - target.optimum
    if error < -SOLVED - max(slack, ROUNDING * abs(target.optimum)):
        raise ValueError(
            f"The {measure or 'value'} {number:g} is impossible on {target.name}, whose minimum "
            f"is {target.optimum:g}. Are values and errors mixed up (--measure), or is it another "
            f"suite (--against)? {note}".strip()
        )
    return error


_problem = cache(problem)  # which checks the name on every call


def _passed_over(groups: dict[str, dict[Task, list[Result]]], samples: Samples) -> list[str]:
    beside_runs = any(
        samples[name][task].errors is not None and any(result.statistic for result in results)
        for name, on in groups.items()
        for task, results in on.items()
    )
    return ["Rows ignored: means and deviations, where the runs are there too"] * beside_runs


def _size(samples: dict[Task, Sample]) -> str:
    counts = sorted({sample.runs for sample in samples.values() if sample.runs})
    size = " to ".join(map(str, sorted({*counts[:1], *counts[-1:]}))) or "an unknown number of"
    summary = any(sample.errors is None for sample in samples.values())
    return f"{'means of ' * summary}{size} run{'s' * (counts != [1])}"


def _mapping(tasks: Tasks, options: Options) -> list[str]:
    stated = all(dim != "" or parse_label(label).dim for label, dim in tasks)
    source = "as given" if options.dim else "assumed, since the file gives none"
    sizes = sorted({task[1] for task in tasks.values() if task})
    lines = [f"Dimension: {listed(sizes)}, {'from the file' if stated else source}"]
    for (label, _), task in tasks.items():
        if task:
            lines.append(f"{label} = {task[0]} ({_problem(*task).title}), d = {task[1]}")
    left = [label + f" (d = {dim})" * (dim != "") for (label, dim), t in tasks.items() if not t]
    return [*dict.fromkeys(lines), *[f"Left out: {listed(left)}"] * bool(left)]


def _hints(reading: Reading, tasks: Tasks) -> list[str]:
    """A file's name and title decide nothing, but a reader should hear if they disagree."""
    text, hints = f"{reading.name} {reading.titles:.2000}".lower(), []
    used = [task for task in tasks.values() if task]
    years = {f"cec20{year}" for year in SUITE.findall(text)}
    if years and not years & {name.partition("/")[0] for name, _ in used}:
        hints.append(f"{min(years)}, but it was read as another suite. See --against.")
    dims = {int((a or b)[:9]) for a, b in DIM.findall(text)}
    if dims and not dims & {dim for _, dim in used}:
        hints.append(f"dimension {min(dims)}, but it was read in another. See --dim.")
    return [f"The name or title of {reading.name} mentions {hint}" for hint in hints]
