"""Finding the table among rows of cells: its separator, its header and each column's role."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice, zip_longest
from typing import Any

from sparrow.comparison.reading.headings import role
from sparrow.comparison.reading.labels import is_label, squeezed
from sparrow.comparison.reading.numerals import is_number
from sparrow.comparison.reading.sheet import TITLE_LIMIT, Row, rows_of_text

Roles = Mapping[str, str]  # by heading, as the reader gave them


@dataclass
class Table:
    name: str
    header: list[str]
    roles: list[str | None]
    told: set[int]  # the columns whose role the reader gave
    rows: list[Row]
    titles: str  # the text above the header
    separator: str

    def having(self, *roles: str | None) -> list[int]:
        return [column for column, kind in enumerate(self.roles) if kind in roles]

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


def table_of_text(name: str, text: str, given: Roles) -> Table | None:
    """With the separator that gives the best header. Spaces come last, as titles have them."""
    found, faults = [], []
    for separator in ",;\t| ":
        try:
            top = list(islice(rows_of_text(name, text, separator), TITLE_LIMIT + 1))
        except ValueError as fault:
            faults.append(str(fault))
        else:
            found += [((separator != " ", fit), separator) for fit, _ in _headers(top, given)]
    if not found:
        if faults:
            raise ValueError(faults[0])
        return None
    separator = max(found, key=lambda pair: pair[0])[1]
    return table_of_rows(name, list(rows_of_text(name, text, separator)), given, separator)


def table_of_rows(name: str, rows: list[Row], given: Roles, separator: str = "") -> Table | None:
    if not (headers := list(_headers(rows[: TITLE_LIMIT + 1], given))):
        return None
    at = max(headers, key=lambda pair: pair[0])[1]
    first, last = at, at
    if at + 1 < len(rows) and _is_subheader(rows[at + 1][1]):
        last += 1
    elif at and [role(str(cell)) for cell in rows[at][1]].count("mean") > 1:
        first -= len(set(rows[at][1])) < len(rows[at][1])
    header = _merged(rows[first][1], rows[last][1]) if first < last else rows[at][1]
    header = [str(cell) for cell in header]

    repeated = [cells for _, cells in rows[first : last + 1]]
    body = [row for row in rows[last + 1 :] if row[1] not in repeated and not _is_rule(row[1])]
    titles = " ".join(str(cell) for _, cells in rows[:first] for cell in cells)
    table = Table(name, header, list(map(role, header)), set(), body, titles, separator)
    for heading, kind in given.items():
        named = [i for i in range(len(header)) if _same(table.heading(i), heading)]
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
        texts = [
            cell for cell in cells if isinstance(cell, str) and any(map(str.isalpha, cell[:3]))
        ]
        named = len(cells) > 1 and any(
            role(text) == "problem" or any(_same(text, heading) for heading in told)
            for text in texts
        )
        followed = any(map(is_number, below)) or _is_subheader(below)
        if named:
            yield (3 if followed else 1, len(cells)), at
        elif texts and followed and not any(map(is_number, cells)):
            labels = sum(map(is_label, texts))
            if labels or (len(cells) > 1 and any(map(is_label, below[:2]))):
                yield (3 if labels > 1 else 0 if labels else 2, len(cells)), at


def _is_subheader(cells: list[Any]) -> bool:
    return not any(map(is_number, cells)) and {"mean", "std"} <= {role(str(c)) for c in cells}


def _is_rule(cells: list[Any]) -> bool:
    return all(isinstance(cell, str) and not cell.strip("-=:` ") for cell in cells)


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
    for column, heading in enumerate(table.header[:10]):
        kind, cells = table.roles[column], table.cells(column, rows=200)
        corner = kind == "problem" and across > 1  # "Function", before F1, F2, ...
        free = kind in (None, "ignored", "statistic", "result") and not is_label(heading)
        if column in table.told or not cells or not (free or corner):
            continue
        names = [c for c in cells if not (is_number(c) or role(str(c)) or is_run(c))]
        if is_label(cells[0]) and not table.having("problem"):
            table.roles[column] = "problem"
        elif (
            across
            and 2 * len(names) > len(cells)
            and (corner or not column)
            and not table.having("algorithm")
        ):
            table.roles[column] = "algorithm"
        elif corner or any(role(str(cell)) == "mean" for cell in cells):
            table.roles[column] = "run"


def is_run(cell: object) -> bool:
    """`3`, `Run 3` or `trial_3`."""
    text = squeezed(str(cell))
    stem = text.rstrip("0123456789")
    return stem != text and "%" not in str(cell) and (stem in ("", "r") or role(stem) == "run")
