"""Finding the table among rows of cells: its separator, its header and each column's role."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice, zip_longest
from shlex import quote
from typing import Any

from sparrow.comparison.questions import Refusal, check_limit
from sparrow.comparison.reading.headings import measure_of, role, squeezed
from sparrow.comparison.reading.labels import is_label
from sparrow.comparison.reading.numerals import is_number
from sparrow.comparison.reading.sheet import CELL_LIMIT, TITLE_LIMIT, Row, rows_of_text

Roles = Mapping[str, str]  # by heading, as the reader gave them
RESULTS = ("error", "value", "result")
STATISTICS = ("mean", "std", "statistic", "result", "ignored")


@dataclass
class Table:
    name: str
    header: list[str] = field(default_factory=list)
    roles: list[str | None] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    titles: str = ""  # the text above the header
    separator: str = ""
    told: set[int] = field(default_factory=set)  # the columns whose role the reader gave
    skipped: dict[str, None] = field(default_factory=dict)  # rows, in words
    warnings: list[str] = field(default_factory=list)
    questions: list[Refusal] = field(default_factory=list)

    def having(self, *roles: str | None) -> list[int]:
        return [column for column, kind in enumerate(self.roles) if kind in roles]

    def told_first(self, columns: list[int]) -> list[int]:
        """Those whose role the reader gave, or else all."""
        return [i for i in columns if i in self.told] or columns

    def measure(self, column: int) -> str | None:
        """Whether a column is said to hold values or errors."""
        if column in self.told and (kind := self.roles[column]) in RESULTS:
            return None if kind == "result" else kind
        return measure_of(self.header[column])

    def cells(self, column: int, rows: int | None = None) -> list[Any]:
        """What a column holds, without its blanks."""
        found = (cells[column] for _, cells in self.rows[:rows] if column < len(cells))
        return [cell for cell in found if cell != ""]

    def is_labelled(self) -> bool:
        """Whether the header is more than a title above bare numbers."""
        if self.having("problem"):
            return not any(map(is_number, self.header[:2]))
        return sum(map(is_label, self.header)) > 1

    def heading(self, column: int) -> str:
        return self.header[column] or f"column {column + 1}"

    def ask(self, text: str, columns: list[int], roles: str) -> None:
        """Ask what each of these columns holds."""
        flags = [f"--column {quote(f'{self.heading(i)}=ROLE')}" for i in columns[:30]]
        text = f"{self.name}: {text} A ROLE here is {roles}, or else ignored."
        self.questions.append(Refusal(text, " ".join(flags)))

    def one_of(self, columns: list[int]) -> int:
        """Take the first of these columns, and ask if there are more."""
        if len(columns) > 1:
            kind = "evaluations" if self.roles[columns[0]] == "budget" else self.roles[columns[0]]
            self.ask(f"Several columns could hold the {kind}.", columns, f"{kind} for one")
        return columns[0]

    def square(self) -> None:
        """Drop the notes at the end, and make each row as long as the header."""
        while self.rows and len(cells := self.rows[-1][1]) == 1 and _is_note(cells[0]):
            self.skipped[self.rows.pop()[1][0]] = None
        width = len(self.header)
        check_limit(self.name, width * len(self.rows), CELL_LIMIT, "cells")
        for number, cells in self.rows:
            if len(cells) > width:
                raise ValueError(
                    f"{self.name}, row {number}: it has {len(cells)} cells, but the header has "
                    f"{width}. If the first column has no heading, give it one. If this row is a "
                    "title, keep one table a file. Or is the decimal mark also the separator?"
                )
            cells += [""] * (width - len(cells))


def table_of_text(name: str, text: str, given: Roles) -> Table | None:
    """With the separator that gives the best header. Spaces come last, as titles have them."""
    found, faults = [], []
    for separator in ",;\t| ":
        try:
            top = list(islice(rows_of_text(name, text, separator), TITLE_LIMIT + 1))
        except ValueError as fault:
            faults.append(fault)
        else:
            found += [((separator != " ", fit), separator) for fit, _ in _headers(top, given)]
    if faults and not found:
        raise faults[0]
    separator = max(found, key=lambda pair: pair[0])[1] if found else ","
    return table_of_rows(name, list(rows_of_text(name, text, separator)), given, separator)


def table_of_rows(name: str, rows: list[Row], given: Roles, separator: str = "") -> Table | None:
    if not (headers := list(_headers(rows, given))):
        return None
    at = max(headers, key=lambda pair: pair[0])[1]
    first, last = at, at
    header = [str(cell) for cell in rows[at][1]]
    if at + 1 < len(rows) and _is_subheader(rows[at + 1][1]):
        last += 1
    elif at and [*map(role, header)].count("mean") > 1 and len(set(header)) < len(header):
        first -= 1
    header = _merged(rows[first][1], rows[last][1]) if first < last else header

    repeated = [cells for _, cells in rows[first : last + 1]]
    body = [row for row in rows[last + 1 :] if row[1] not in repeated]
    if separator == " " and body and len(body[0][1]) == len(header) + 1 and is_label(body[0][1][0]):
        header.insert(0, "")  # MATLAB and R print no heading above the rows' names
    titles = " ".join(str(cell) for _, cells in rows[:first] for cell in cells)
    table = Table(name, header, list(map(role, header)), body, titles, separator)
    if any(is_number(cells[-1]) for _, cells in rows[:first]):
        table.skipped["those above the header"] = None
    for heading, kind in given.items():
        named = [i for i in range(len(header)) if _same(table.heading(i), heading)]
        named = [i for i in named if header[i] == heading] or named
        if not named:
            raise ValueError(f"{name} has no column {heading!r}, but {', '.join(header):.200}.")
        for column in named:
            table.roles[column] = kind
            table.told.add(column)
    _roles_from_cells(table)
    return table


def _same(heading: object, other: object) -> bool:
    return heading == other or squeezed(str(heading)) == squeezed(str(other)) != ""


def _headers(rows: list[Row], given: Roles) -> Iterator[tuple[tuple[int, int], int]]:
    """The position of each row that could be the header, after a key for how well it fits."""
    told = [heading for heading, kind in given.items() if kind == "problem"]
    for at, (_, cells) in enumerate(rows[:TITLE_LIMIT]):
        below = rows[at + 1][1] if at + 1 < len(rows) else []
        texts = [c for c in cells if isinstance(c, str) and any(map(str.isalpha, c[:3]))]
        named = "problem" in map(role, texts) or any(_same(a, b) for a in texts for b in told)
        followed = any(map(is_number, below)) or _is_subheader(below)
        if named and len(cells) > 1:
            yield (3 if followed else 1, len(cells)), at
        elif texts and followed and not any(map(is_number, cells)):
            labels = sum(map(is_label, texts))
            if labels or (len(cells) > 1 and any(map(is_label, below[:2]))):
                yield (3 if labels > 1 else 0 if labels else 2, len(cells)), at


def _is_subheader(cells: list[Any]) -> bool:
    return not any(map(is_number, cells)) and {"mean", "std"} <= {role(str(c)) for c in cells}


def _is_note(cell: Any) -> bool:
    return isinstance(cell, str) and " " in cell and not (is_label(cell) or is_number(cell))


def _merged(upper: list[Any], lower: list[Any]) -> list[str]:
    """Two rows of headings as one. An algorithm's name spans the statistics below it."""
    header, owner = [], ""
    for above, below in zip_longest(map(str, upper), map(str, lower), fillvalue=""):
        owner = above or owner
        spanned = role(below) in ("mean", "std", "statistic", "result") and not role(owner)
        header.append(f"{owner} {below}".strip() if spanned else below or above)
    return header


def _roles_from_cells(table: Table) -> None:
    """Where a heading says nothing, the cells may: function labels, or Mean and Std."""
    across = sum(map(is_label, table.header))
    for column in set(table.having("run")) - table.told:
        if any(is_number(cell) and not is_run(cell) for cell in table.cells(column)):
            table.roles[column] = None  # a run's number is whole, and RUN is an optimiser
    for column, heading in enumerate(table.header[:10]):
        kind, cells = table.roles[column], table.cells(column, rows=200)
        corner = kind == "problem" and across > 1  # "Function", before F1, F2, ...
        free = kind in (None, "ignored", "statistic", "result") and not is_label(heading)
        if column in table.told or not cells or not (free or corner):
            continue
        names = [c for c in cells if not (is_number(c) or role(str(c)) or is_run(c))]
        named = 2 * len(names) > len(cells) and (corner or not column)
        numbered = not column and is_run(cells[0]) and not is_number(cells[-1])  # with a footer
        if is_label(cells[0]) and not table.having("problem"):
            table.roles[column] = "problem"
        elif across and named and not table.having("algorithm"):
            table.roles[column] = "algorithm"
        elif corner or any(role(str(cell)) == "mean" for cell in cells) or (numbered and across):
            table.roles[column] = "run"


def is_run(cell: object) -> bool:
    """Whether it is a run's number: `3`, `Run 3` or `trial_3`."""
    match = re.fullmatch(r"(\D*)\d+([.,]0+)?", str(cell)[:80])
    return bool(match and (squeezed(match[1]) in ("", "r") or role(match[1]) == "run"))
