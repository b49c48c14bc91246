"""The numbers of a table, each with what its row and its column say of it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from sparrow.comparison.options import Options
from sparrow.comparison.reading.headings import role
from sparrow.comparison.reading.labels import is_label
from sparrow.comparison.reading.layouts import Layout, layout_of
from sparrow.comparison.reading.numerals import is_number, mean_and_std
from sparrow.comparison.reading.table import Table, is_run

RESULT_LIMIT = 1_000_000
_STATISTICS = ("mean", "std", "statistic", "result", "ignored")
_A_DIMENSION = re.compile(r"(?i)d(im)?[ =]*\d\d+|\d+[ -]?d")  # a heading, but no algorithm


class Result(NamedTuple):
    """One cell, as the file has it. What the file does not say is ""."""

    place: str
    column: str
    cell: Any
    label: str
    algorithm: str = ""
    dim: Any = ""
    run: str = ""  # in a summary, the number of runs
    evaluations: Any = ""
    statistic: str = ""  # "mean" or "std"; empty for a run


@dataclass
class Reading:
    name: str
    results: list[Result]
    account: list[str]  # how it was read, a line a fact
    measure: str | None = None
    separator: str = ""
    titles: str = ""
    warnings: list[str] = field(default_factory=list)


def listed(names: Iterable[object], most: int = 12) -> str:
    texts = [f"{name!s:.60}" for name in names]
    if len(texts) > most:
        return f"{', '.join(texts[: most - 2])}, ..., {texts[-1]} ({len(texts):,} in all)"
    return ", ".join(texts) or "none"


def read_table(table: Table, options: Options, experiment: str) -> Reading:
    skipped: dict[str, None] = {}
    _keep_experiment(table, experiment, skipped)
    layout = layout_of(table, options)
    keys = _key_columns(table)
    results = list(islice(_results(table, layout, keys, skipped), RESULT_LIMIT + 1))
    if len(results) > RESULT_LIMIT:
        raise ValueError(f"{table.name} is over the limit of {RESULT_LIMIT:,} results.")

    used = {i: kind for kind, columns in keys.items() for i in columns}
    for i, slot in layout.slots.items():
        used[i] = slot.statistic or ("algorithm's results" if slot.algorithm else "results")
    account = [
        f"Layout: {layout.title}",
        f"Columns used: {listed(f'{table.heading(i)} ({used[i]})' for i in sorted(used))}",
        f"Columns ignored: {listed(h for i, h in enumerate(table.header) if h and i not in used)}",
        *([f"Rows ignored: {listed(skipped)}"] if skipped else []),
    ]
    return Reading(table.name, results, account, layout.measure, table.separator, table.titles)


def _keep_experiment(table: Table, experiment: str, skipped: dict[str, None]) -> None:
    """The book's own frames hold several experiments."""
    for column in table.having("experiment"):
        names = dict.fromkeys(cell for cell in table.cells(column) if not is_number(cell))
        if len(names) > 1 and experiment not in names:
            raise ValueError(
                f"{table.name} holds the experiments {listed(names)}. Keep one, or pool them "
                f"with --column '{table.header[column]}=ignored'."
            )
        if len(names) > 1:
            table.rows = [row for row in table.rows if row[1][column : column + 1] == [experiment]]
            skipped[f"those of experiments other than {experiment}"] = None


def _key_columns(table: Table) -> dict[str, list[int]]:
    """A problem or a run may take several columns, such as a suite, a number and a name."""
    keys = {kind: table.having(kind) for kind in ("problem", "algorithm", "run", "dim")}
    keys["evaluations"] = table.having("budget") or table.having("evaluations")
    for kind, columns in keys.items():
        keys[kind] = columns = [i for i in columns if i in table.told] or columns
        if len(columns) > (3 if kind in ("problem", "run") else 1):
            first, second = (table.header[i] for i in columns[:2])
            raise ValueError(
                f"{table.name}: the header has two columns for {kind!r}, {first!r} and "
                f"{second!r}. Choose one: --column '{first}={kind}'."
            )
    return keys


def _results(
    table: Table, layout: Layout, keys: dict[str, list[int]], skipped: dict[str, None]
) -> Iterator[Result]:
    summarised = any(role(str(c)) == "mean" for i in keys["run"] for c in table.cells(i))
    above: dict[str, str] = {}
    for place, cells in _rows(table, skipped):
        parts = {k: [cells[i] for i in at if i < len(cells)] for k, at in keys.items()}
        parts["problem"].sort(key=is_number, reverse=True)  # "1 Sphere", not "Sphere 1"
        row = {kind: " ".join(map(str, found)).strip() for kind, found in parts.items()}
        statistic = _statistic(parts["run"], summarised)
        # Merged cells leave blanks below the first row that they span.
        spanned = ["problem", "algorithm", "dim"] if statistic else ["problem"]
        footer = _footer(row["problem"] or row["algorithm"])
        if row["algorithm"] or row["run"]:
            row |= {kind: above.get(kind, "") for kind in spanned if not row[kind]}
        above = row
        if statistic not in ("", "mean", "std"):
            skipped[row["run"]] = None
            continue
        if footer := footer or _footer(row["problem"]):
            skipped[footer] = None
            continue
        if keys["algorithm"] and not row["algorithm"]:
            raise ValueError(f"{place}: The algorithm is missing.")

        several = len(layout.slots) > 1  # then columns may differ in length
        for column in range(len(cells)) if several else layout.slots:
            cell = cells[column] if column < len(cells) else ""
            if not (slot := layout.slots.get(column)):
                continue
            if cell == "" and several and slot.statistic != "mean":
                continue
            sized = _A_DIMENSION.fullmatch(slot.algorithm)
            result = Result(
                place,
                table.header[column],
                cell,
                slot.label or row["problem"],
                row["algorithm"] or ("" if sized else slot.algorithm),
                slot.algorithm if sized else row["dim"],
                "" if statistic else f"{row['run']} {slot.run}".strip(),
                (parts["evaluations"] or [""])[0],
                slot.statistic or statistic,
            )
            if pair := mean_and_std(cell):
                yield result._replace(cell=pair[0], statistic="mean")
                yield result._replace(cell=pair[1], statistic="std")
            else:
                yield result


def _rows(table: Table, skipped: dict[str, None]) -> Iterator[tuple[str, list[Any]]]:
    end, width = len(table.rows), len(table.header)
    while end and len(cells := table.rows[end - 1][1]) == 1 and _is_note(cells[0]):
        end -= 1
    skipped |= {cells[0]: None for _, cells in table.rows[end:]}
    for number, cells in table.rows[:end]:
        place = f"{table.name}, row {number}"
        if len(cells) > width:
            raise ValueError(
                f"{place}: it has {len(cells)} cells, but the header has {width}. "
                "Is the decimal mark also the separator?"
            )
        yield place, cells


def _is_note(cell: Any) -> bool:
    return isinstance(cell, str) and " " in cell and not (is_label(cell) or is_number(cell))


def _statistic(cells: list[Any], summarised: bool) -> str:
    """What a row holds, from its cells in the columns for the run. Empty for a run."""
    for cell in cells:
        if cell != "" and (kind := role(str(cell))) in _STATISTICS:
            return str(kind)
    return "other" if summarised and not all(c == "" or is_run(c) for c in cells) else ""


def _footer(label: str) -> str:
    """The label of a row about the whole table, such as `Average rank` or `+/=/-`."""
    tally = label.count("/") == 2 and len(label) < 16
    return label if tally or role(label) in _STATISTICS else ""
