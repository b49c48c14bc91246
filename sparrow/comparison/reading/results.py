"""The numbers of a table, each with what its row and its column say of it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from sparrow.comparison.options import Options
from sparrow.comparison.questions import check_limit, listed
from sparrow.comparison.reading.headings import role
from sparrow.comparison.reading.layouts import RIVALS, Result, layout_of
from sparrow.comparison.reading.numerals import is_number, mean_and_std
from sparrow.comparison.reading.table import STATISTICS, Table, is_run

RESULT_LIMIT = 1_000_000
_TALLY = re.compile(r"(?i)\(?(?:(?:\W|[a-z]|wins?|ties?|loss|lose|losses) ?(?:/ ?|\)?$)){3}")


@dataclass
class Reading:
    table: Table
    results: list[Result]
    account: list[str]  # how it was read, a line a fact
    measure: str | None
    spare: list[int]  # columns that may say what the rows are
    rivals: list[int] = field(default_factory=list)  # columns only presumed to be algorithms
    mark: str = "."  # the decimal mark


def read_table(table: Table, options: Options, experiment: str) -> Reading:
    table.square()
    for column in table.having("experiment"):  # the book's own frames hold several
        if others := experiment in table.cells(column) and {*table.cells(column)} - {experiment}:
            table.rows = [row for row in table.rows if row[1][column] == experiment]
            table.skipped[f"those of {listed(sorted(map(str, others)))}"] = None
    (title, slots), keys = layout_of(table, options), _key_columns(table)
    results = list(islice(_results(table, slots, keys), RESULT_LIMIT + 1))
    check_limit(table.name, len(results), RESULT_LIMIT, "results")
    stated = {table.measure(i) for i, slot in slots.items() if slot.statistic != "std"}
    if len(measures := {*stated, options.measure} - {None}) > 1:
        raise ValueError(
            f"{table.name} cannot hold both values and errors, as its headings and --measure say. "
            "If a heading is wrong, say --column HEADING=value or --column HEADING=error."
        )

    used = {i: kind for kind, columns in keys.items() for i in columns}
    for i, slot in slots.items():
        used[i] = slot.statistic or ("algorithm's results" if slot.algorithm else "results")
    unused = [i for i in range(len(table.header)) if i not in used]
    account = [
        f"Layout: {title}",
        f"Columns used: {listed(f'{table.heading(i)} ({used[i]})' for i in sorted(used))}",
        f"Columns ignored: {listed(table.header[i] for i in unused if table.header[i])}",
    ]
    spare = [i for i in unused + keys["evaluations"] if i not in table.told]
    dismissed = table.told & {*table.having("ignored")}
    if lost := [i for i in unused if i not in dismissed and any(map(is_number, table.cells(i)))]:
        table.warnings.append(f"Columns of numbers not read: {listed(map(table.heading, lost))}.")
    rivals = [i for i in table.having(None) if i in used and title == RIVALS]
    measure = options.measure if None in stated else measures.pop()
    return Reading(table, results, account, measure, spare, rivals)


def _key_columns(table: Table) -> dict[str, list[int]]:
    """The columns that say what a row is about. A problem or a run may take up to three."""
    keys = {kind: table.having(kind) for kind in ("problem", "algorithm", "run", "dim")}
    keys["evaluations"] = table.having("budget") or table.having("evaluations")
    for kind, columns in keys.items():
        keys[kind] = table.told_first(columns)
        if len(keys[kind]) > (3 if kind in ("problem", "run") else 1):
            keys[kind] = [table.one_of(keys[kind])]
    return keys


def _results(table: Table, slots: dict[int, Result], keys: dict) -> Iterator[Result]:
    summarised = any(role(str(c)) == "mean" for i in keys["run"] for c in table.cells(i))
    above: dict[str, str] = {}
    for number, cells in table.rows:
        place = f"{table.name}, row {number}"
        parts = {kind: [cells[i] for i in columns] for kind, columns in keys.items()}
        parts["problem"].sort(key=is_number, reverse=True)  # "1 Sphere", not "Sphere 1"
        row = {kind: " ".join(map(str, found)).strip() for kind, found in parts.items()}
        statistic = _statistic(parts["run"], summarised)
        # Merged cells leave blanks below the first row that they span.
        spanned = ["problem", "algorithm", "dim"] if statistic else ["problem"]
        footer = _footer(row["problem"] or row["algorithm"])
        if row["algorithm"] or row["run"]:
            row |= {kind: above.get(kind, "") for kind in spanned if not row[kind]}
        above = row
        footer = footer or _footer(row["problem"])
        if footer or statistic not in ("", "mean", "std"):
            table.skipped[footer or row["run"]] = None
            continue

        for column, slot in slots.items():
            if cells[column] == "" and len(slots) > 1 and slot.statistic != "mean":
                continue  # columns may differ in length
            if keys["algorithm"] and not row["algorithm"] or not (slot.label or row["problem"]):
                raise ValueError(f"{place}: The problem or the algorithm is missing.")
            result = Result(
                algorithm=row["algorithm"] or slot.algorithm,
                label=slot.label or row["problem"],
                dim=slot.dim or row["dim"],
                run="" if statistic else f"{row['run']} {slot.run}".strip(),
                statistic=slot.statistic or statistic,
                evaluations=(parts["evaluations"] or [""])[0],
                cell=cells[column],
                place=place,
                column=table.header[column],
                row=cells,
            )
            if pair := mean_and_std(result.cell):
                yield result._replace(cell=pair[0], statistic="mean")
                yield result._replace(cell=pair[1], statistic="std")
            else:
                yield result


def _statistic(cells: list[Any], summarised: bool) -> str:
    """What a row holds, from its cells in the columns for the run. Empty for a run."""
    for cell in cells:
        if cell != "" and (kind := role(str(cell))) in STATISTICS:
            return str(kind)
    return "other" if summarised and not all(c == "" or is_run(c) for c in cells) else ""


def _footer(label: str) -> str:
    """The label of a row about the whole table, such as `Average rank` or `+/=/-`."""
    return label if _TALLY.fullmatch(label) or role(label) in STATISTICS else ""
