"""The layouts of a table. Each says which columns hold results, and what their headings add."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from sparrow.comparison.options import Options
from sparrow.comparison.reading.headings import dim_in, owner_and_role, role, words
from sparrow.comparison.reading.labels import is_label
from sparrow.comparison.reading.numerals import is_number
from sparrow.comparison.reading.table import RESULTS, Table, is_run

MOMENTS = ("mean", "std")
RIVALS, SUMMARY = "a column an algorithm", "a summary table"
_A_DIMENSION = re.compile(r"(?i)d(im)?[ =]*\d+|\d+[ -]?d")  # a heading, but no algorithm


class Result(NamedTuple):
    """One cell, as the file has it. What the file does not say is ""."""

    algorithm: str = ""
    label: str = ""
    dim: str = ""
    run: str = ""  # in a summary, the number of runs
    statistic: str = ""  # "mean" or "std"; empty for a run
    evaluations: Any = ""
    cell: Any = ""
    place: str = ""
    column: str = ""
    row: Sequence[Any] = ()


Layout = tuple[str, dict[int, Result]]  # its title, and what each heading says of its results


def layout_of(table: Table, options: Options) -> Layout:
    """The first layout that fits. A doubt goes to the table's questions, and a guess goes on."""
    if not table.having("problem"):
        return _column_a_function(table)
    found = (read(table, options) for read in (_column_a_run, _summary, _row_a_run))
    title, slots = next(filter(None, found), None) or _evolopy(table) or _column_an_algorithm(table)
    dims = {i: dim_in(table.header[i]) for i in slots}
    if any(dim >= 10 for dim in dims.values()):  # D1 and D2 alone may be algorithms
        for i in filter(dims.get, dims):
            name = "" if _A_DIMENSION.fullmatch(slots[i].algorithm) else slots[i].algorithm
            slots[i] = slots[i]._replace(algorithm=name, dim=str(dims[i]))
    return title, slots


def _column_a_function(table: Table) -> Layout:
    columns = [i for i in table.having(None) if is_label(table.header[i])]
    if not columns:
        raise ValueError(f"{table.name} names no functions. Say where: --column HEADING=problem.")
    # Among named functions, a name that is not known is an error to report, not a column to drop.
    columns += [i for i in _unknown_numbers(table) if i > columns[0]]
    owned = {i: owner_and_role(table.header[i]) for i in sorted(columns)}
    summary = {i: Result(label=f, statistic=s) for i, (f, s) in owned.items() if s in MOMENTS}
    runs = {i: Result(label=f) for i, (f, s) in owned.items() if s != "statistic"}
    return "a column a function", summary or runs  # beside F1_mean, F1_best is no run


def _summary(table: Table, options: Options) -> Layout | None:
    told = {table.roles[i] for i in table.told}
    if table.having(*RESULTS) and (_repeats(table) or (told & {*RESULTS} and "mean" not in told)):
        return None  # a mean beside each run is its population's
    if table.having("mean"):
        mean = _chosen(table, table.having("mean"), options)
        # Beside a plain mean, "Std error" may be the standard error.
        stds = [i for i in table.having("std") if table.measure(i) in (None, table.measure(mean))]
        stds = [i for i in stds if dim_in(table.header[i]) in (0, dim_in(table.header[mean]))]
        slots = {i: Result(statistic="std") for i in table.told_first(stds)[:1]}
        return SUMMARY, {mean: Result(statistic="mean"), **slots}
    owned = {i: owner_and_role(table.header[i]) for i in table.having(None)}
    slots = {i: Result(name, statistic=s) for i, (name, s) in owned.items() if s in MOMENTS}
    means = [i for i, slot in slots.items() if slot.statistic == "mean"]
    # One heading alone, such as "Mean-shift PSO", may be an algorithm's name.
    owners = [owner for owner, kind in owned.values() if kind]
    paired = len(means) > 1 or any(owners.count(slots[i].algorithm) > 1 for i in means)
    if paired and not table.having(*RESULTS):
        return SUMMARY, slots
    signs, unknown = table.having("std", "statistic"), _unknown_numbers(table)
    signs += [i for i, slot in slots.items() if slot.algorithm in table.header]
    bests = [i for i in table.having(*RESULTS) if {"best", "min"} & {*words(table.header[i])}]
    signs += bests if unknown else []
    if signs and not _repeats(table):
        text = f"It has {table.header[signs[0]]!r} and a row a function, but no mean."
        table.ask(text, table.having(*RESULTS) + unknown, "mean, std, result for single runs")
        return SUMMARY, {signs[0]: Result(statistic="mean")}
    return None


def _row_a_run(table: Table, options: Options) -> Layout | None:
    columns = table.having(*RESULTS)
    told = [i for i in columns if i in table.told]
    if len(told) > 1 and not table.having("algorithm"):
        return RIVALS, {i: Result(table.header[i]) for i in told}
    return ("a row a run", {_chosen(table, columns, options): Result()}) if columns else None


def iterations(table: Table) -> list[int]:
    """The columns `Iter1`, `Iter2` and so on, in the order of their numbers."""
    found = {i: re.fullmatch(r"(\D+)(\d{1,9})", table.header[i]) for i in table.having(None)}
    steps = {int(match[2]): i for i, match in found.items() if match and role(match[1]) == "step"}
    return [steps[step] for step in sorted(steps)]


def _evolopy(table: Table) -> Layout | None:
    if not (steps := iterations(table)):
        return None
    if _repeats(table) or table.having("run"):
        return "EvoloPy's, a row a run with its last iteration", {steps[-1]: Result()}
    # Its experiment.csv averages the runs that experiment_details.csv lists.
    return "EvoloPy's, a row a mean with its last iteration", {steps[-1]: Result(statistic="mean")}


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
        text = f"It has {len(columns)} numbered columns. If they are runs, say --runs"
        table.ask(f"{text} {len(columns)} instead.", columns[-1:], "result for a last iteration")
    return "a column a run", {i: Result(run=table.header[i]) for i in columns}


def _column_an_algorithm(table: Table) -> Layout:
    """The last resort. `checks` asks about any such column that looks like something else."""
    columns = _unknown_numbers(table)
    if not columns or len(set(map(table.heading, columns))) < len(columns):
        raise ValueError(
            f"{table.name} needs a column of results, or one for each algorithm under its own "
            f"name, but has {', '.join(table.header):.200}. Say which: --column HEADING=result."
        )
    if table.having("algorithm"):
        table.ask("Which column holds the results?", columns, "result for runs, mean, std")
    return RIVALS, {i: Result(table.header[i]) for i in columns}


def _unknown_numbers(table: Table) -> list[int]:
    """The columns under an unknown heading, but for those that hold only text."""
    columns = {i: table.cells(i, rows=200) for i in table.having(None) if table.header[i]}
    return [
        column
        for column, cells in columns.items()
        if not cells or any(is_number(cell) or str(cell).lower() == "nan" for cell in cells)
    ]


def _repeats(table: Table) -> bool:
    """Whether several rows are about the same algorithm and problem, as runs are."""
    keys = table.having("problem", "algorithm", "dim")
    rows = [tuple(cells[i] for i in keys) for _, cells in table.rows]
    return len(set(rows)) < len(rows)


def _chosen(table: Table, columns: list[int], options: Options) -> int:
    """The one column to read. One that states its measure goes first."""
    for measure in options.measure or "error", options.measure or "value", None, "error", "value":
        if found := [i for i in table.told_first(columns) if table.measure(i) == measure]:
            break
    found = [i for i in found if words(table.header[i]) == [measure]] or found
    return table.one_of(found)
