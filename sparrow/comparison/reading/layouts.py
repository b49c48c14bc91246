"""The layouts of a table. Each says which columns hold results, and what their headings add."""

import re
from collections import Counter
from typing import Any, NamedTuple

from sparrow.comparison.options import Options
from sparrow.comparison.reading.headings import measure_of, owner_and_role, role, words
from sparrow.comparison.reading.labels import is_label
from sparrow.comparison.reading.numerals import is_number
from sparrow.comparison.reading.table import Table, is_run

RESULTS = ("error", "value", "result")


class Slot(NamedTuple):
    """What a column's heading says of its numbers. The row says the rest."""

    algorithm: str = ""
    label: str = ""
    run: str = ""
    statistic: str = ""  # "mean" or "std"; empty for a run


class Layout(NamedTuple):
    title: str
    slots: dict[int, Slot]
    measure: str | None = None


def layout_of(table: Table, options: Options) -> Layout:
    if not table.having("problem"):
        return _column_a_function(table)
    for read in _column_a_run, _summary, _row_a_run, _evolopy:
        if layout := read(table, options):
            return layout
    return _column_an_algorithm(table)


def _column_a_function(table: Table) -> Layout:
    unknown = _unknown_numbers(table)
    columns = [i for i in table.having(None) if is_label(table.header[i])]
    if not columns:
        raise ValueError(f"{table.name} names no functions. Say where: --column HEADING=problem.")
    # Among named functions, a name that is not known is an error to report, not a column to drop.
    columns += [i for i in unknown if i > columns[0]]
    slots = {}
    for column in sorted(set(columns)):
        label, kind = owner_and_role(table.header[column])
        if kind != "statistic":
            slots[column] = Slot(label=label, statistic=kind if kind in ("mean", "std") else "")
    if any(slot.statistic for slot in slots.values()):  # then F1_best is no run
        slots = {column: slot for column, slot in slots.items() if slot.statistic}
    return Layout("a column a function", slots)


def _summary(table: Table, options: Options) -> Layout | None:
    if table.having(*RESULTS) and (_repeats(table) or table.told & {*table.having(*RESULTS)}):
        return None  # a mean beside each run is its population's
    if table.having("mean"):
        mean, measure = _chosen(table, table.having("mean"), options)
        # Beside a plain mean, "Std error" may be the standard error.
        stds = [i for i in table.having("std") if _measure(table, i) in (None, measure)]
        slots = {mean: Slot(statistic="mean")} | {i: Slot(statistic="std") for i in stds[:1]}
        return Layout("a summary table", slots, measure)
    owned = {i: owner_and_role(table.header[i]) for i in table.having(None)}
    slots = {
        i: Slot(a, statistic=kind) for i, (a, kind) in owned.items() if kind in ("mean", "std")
    }
    means = [i for i, slot in slots.items() if slot.statistic == "mean"]
    # One heading alone, such as "Mean-shift PSO", may be an algorithm's name.
    owners = [owner for owner, kind in owned.values() if kind]
    paired = len(means) > 1 or any(owners.count(slots[i].algorithm) > 1 for i in means)
    if paired and not table.having(*RESULTS):
        measure = _agreed(table, measure_of(table.header[means[0]]), options)
        return Layout("a summary table", slots, measure)
    spreads = table.having("std", "statistic")
    spreads += [i for i, slot in slots.items() if slot.algorithm in table.header]
    if spreads and not (table.having("run") or _repeats(table)):
        raise ValueError(
            f"{table.name} has {table.header[spreads[0]]!r}, as a summary does, but no mean. "
            "Say which it is: --column HEADING=mean, or HEADING=result for single runs."
        )
    return None


def _row_a_run(table: Table, options: Options) -> Layout | None:
    columns = table.having(*RESULTS)
    told = [i for i in columns if i in table.told]
    if len(told) > 1 and not table.having("algorithm"):
        slots = {i: Slot(table.header[i]) for i in told}
        measures = {_measure(table, i) for i in told}
        if len(measures) > 1:
            raise ValueError("Give every algorithm's --column the same role.")
        return Layout("a column an algorithm", slots, _agreed(table, measures.pop(), options))
    if not columns:
        return None
    column, measure = _chosen(table, columns, options)
    for step in [] if table.having("run") else table.having("step"):
        if len({str(cell) for cell in table.cells(step, rows=3)}) == 3:
            heading = table.header[step]
            raise ValueError(
                f"{table.name} may hold a row for each step of a run. Keep each run's last row, "
                f"or, if a row is a run, say --column '{heading}=ignored'."
            )
    return Layout("a row a run", {column: Slot()}, measure)


def _evolopy(table: Table, options: Options) -> Layout | None:
    steps = {
        int(match[2]): column
        for column in table.having(None)
        if (match := re.fullmatch(r"([A-Za-z]+)[ _]?(\d{1,9})", table.header[column]))
        and role(match[1]) == "step"
    }
    if not steps:
        return None
    if _repeats(table) or table.having("run"):
        return Layout("EvoloPy's, a row a run with its last iteration", {steps[max(steps)]: Slot()})
    # Its experiment.csv averages the runs that experiment_details.csv lists.
    slots = {steps[max(steps)]: Slot(statistic="mean")}
    return Layout("EvoloPy's, a row a mean with its last iteration", slots)


def _column_a_run(table: Table, options: Options) -> Layout | None:
    columns = [i for i in table.having(None) if is_run(table.header[i])]
    if not columns or table.told & {*table.having("mean", *RESULTS)}:
        return None
    if len(columns) == 1 and len(table.having(None, "mean", *RESULTS)) > 1:
        return None
    if is_number(last := table.header[columns[-1]]) and options.runs != len(columns):
        counts = last in (str(len(columns) - 1), str(len(columns)))  # unlike a parameter's values
        if not counts or table.having("mean", *RESULTS):
            return None
        raise ValueError(
            f"{table.name} has {len(columns)} numbered columns. If they are runs, say "
            f"--runs {len(columns)}; if iterations, --column {last}=result."
        )
    return Layout("a column a run", {i: Slot(run=table.header[i]) for i in columns})


def _column_an_algorithm(table: Table) -> Layout:
    """The last resort, so a column must hold numbers and look like nothing else."""
    columns = _unknown_numbers(table)
    if table.having("algorithm") or not columns:
        raise ValueError(
            f"{table.name} needs a column named 'value' or 'error', but has "
            f"{', '.join(table.header):.200}. Say which holds the results: --column HEADING=result."
        )
    for heading, count in Counter(table.header[i] for i in columns).items():
        if count > 1:
            raise ValueError(f"{table.name}: the header has two columns for {heading!r}.")
    quantities = [i for i in columns if _names_a_quantity(table.header[i])]
    doubtful = quantities if len(quantities) < len(columns) else []
    for column in doubtful or (i for i in columns if len(columns) > 1 and _is_setting(table, i)):
        heading = table.header[column]
        raise ValueError(
            f"{table.name}: {heading!r} does not look like an algorithm. Say what it is, such as "
            f"--column '{heading}=ignored', or give --column HEADING=result for each algorithm."
        )
    return Layout("a column an algorithm", {i: Slot(table.header[i]) for i in columns})


def _unknown_numbers(table: Table) -> list[int]:
    numeric = {i for _, cells in table.rows[:200] for i, c in enumerate(cells) if _is_result(c)}
    filled = {i for _, cells in table.rows[:200] for i, cell in enumerate(cells) if cell != ""}
    text = filled - numeric
    return [i for i in table.having(None) if table.header[i] and i not in text]


def _is_result(cell: Any) -> bool:
    return is_number(cell) or str(cell).lower() == "nan"


def _names_a_quantity(heading: str) -> bool:
    return any(role(word) in RESULTS for word in words(heading) if word not in ("best", "min"))


def _is_setting(table: Table, column: int) -> bool:
    """Whether it counts 1, 2, 3, ... on each of several problems, or is one whole number."""
    problem, groups = table.having("problem")[0], dict[Any, list[str]]()
    for _, cells in table.rows[:200]:
        if max(problem, column) < len(cells):
            groups.setdefault(cells[problem], []).append(str(cells[column]))
    found = {cell for group in groups.values() for cell in group}
    if len(groups) < 2 or not all(cell.isdecimal() and len(cell) < 10 for cell in found):
        return False
    steps = {int(cell) - i for group in groups.values() for i, cell in enumerate(group)}
    counts = steps in ({0}, {1}) and len(found) > 2 and not table.having("run")
    return counts or (len(found) == 1 and found != {"0"} and len(groups) > 2)


def _repeats(table: Table) -> bool:
    """Whether several rows are about the same algorithm and problem, as runs are."""
    keys = table.having("problem", "algorithm", "dim")
    rows = [tuple(cells[i] for i in keys if i < len(cells)) for _, cells in table.rows]
    return len(set(rows)) < len(rows)


def _measure(table: Table, column: int) -> str | None:
    kind = table.roles[column]
    if column in table.told and kind in RESULTS:
        return None if kind == "result" else kind
    return measure_of(table.header[column])


def _agreed(table: Table, stated: str | None, options: Options) -> str | None:
    if stated and options.measure not in (None, stated):
        raise ValueError(
            f"{table.name} has a column of {stated}s, but measure is {options.measure!r}. "
            f"If the heading is wrong, say --column HEADING={options.measure}."
        )
    return stated


def _chosen(table: Table, columns: list[int], options: Options) -> tuple[int, str | None]:
    """The one column to read, and its measure. One that states its measure goes first."""
    columns = [i for i in columns if i in table.told] or columns
    for measure in options.measure or "error", options.measure or "value", None, "error", "value":
        found = [i for i in columns if _measure(table, i) == measure]
        found = [i for i in found if words(table.header[i]) == [measure]] or found
        if len(found) > 1:
            first, second = (table.header[i] for i in found[:2])
            raise ValueError(
                f"{table.name} has two columns for the result, {first!r} and {second!r}. "
                f"Choose one: --column '{first}={table.roles[found[0]]}'."
            )
        if found:
            break
    return found[0], _agreed(table, measure, options)
