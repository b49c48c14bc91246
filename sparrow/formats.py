"""A DataFrame as HTML, CSV and LaTeX. Text stays text in all three."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from html import escape
from itertools import groupby
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

WRAP = 45  # characters, past which a cell of LaTeX is a paragraph


@dataclass(frozen=True)
class Math:
    """A table cell of LaTeX."""

    latex: str

    def __str__(self) -> str:
        return self.latex


@dataclass(frozen=True)
class Verdict:
    """A table cell that carries the anchor by which a verdict is cited."""

    text: str
    anchor: str = ""
    anchored: bool = True  # an anchor belongs to one cell of a page; the others only link

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Link:
    """A table cell that leads elsewhere in the book."""

    text: str
    href: str

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Precise:
    """A table cell for a number that needs more than the usual four digits, or an exponent."""

    value: float
    digits: int
    scientific: bool = False

    def __str__(self) -> str:
        if self.scientific and self.value and np.isfinite(self.value):
            return _short_exponent(f"{self.value:.{self.digits - 1}e}")
        return number(self.value, self.digits)


@dataclass(frozen=True)
class Printed:
    """A table cell for a published number: all its digits, with the exponent written our way."""

    text: str

    def __str__(self) -> str:
        return _short_exponent(self.text.lower()) or "–"


def _short_exponent(text: str) -> str:
    return re.sub(r"e\+?(-?)0*(?=\d)", r"e\1", text).removesuffix("e0")


def number(value: float, digits: int = 4) -> str:
    """Write a number briefly, for tables and sentences alike."""
    if isinstance(value, Integral):
        return f"{value:,}"
    if np.isnan(value):
        return "–"
    if value == 0 or 1e-3 <= abs(value) < 10 ** max(4, digits + 1):
        return f"{value + 0.0:.{max(digits, len(f'{abs(value):.0f}'))}g}"
    return _short_exponent(f"{value:.{max(1, digits - 2)}e}")


def count(number: int) -> str:
    """Write a count for a sentence, where 0 is "none"."""
    return str(number) if number else "none"


def ordinal(place: int) -> str:
    """Write a place as 1st, 2nd, 3rd, 4th and so on."""
    ending = {1: "st", 2: "nd", 3: "rd"}.get(place % 10, "th")
    return f"{place}{'th' if 11 <= place % 100 <= 13 else ending}"


def listed(names: Iterable[str]) -> str:
    """Write names as "a, b and c", or "none"."""
    *most, last = list(names) or ["none"]
    return f"{', '.join(most)} and {last}" if most else last


def _text(cell: Any) -> str:
    if isinstance(cell, bool | np.bool_):
        return "yes" if cell else "no"
    return number(cell) if isinstance(cell, Real) else str(cell)  # type: ignore[arg-type]


def _mapped(table: pd.DataFrame, convert: Callable[[Any], Any]) -> pd.DataFrame:
    """Convert every cell, label and axis name."""
    table = table.astype(object).map(convert).rename(index=convert, columns=convert)
    for axis in (table.index, table.columns):
        axis.names = [name and convert(name) for name in axis.names]
    return table


def _has_labels(table: pd.DataFrame) -> bool:
    return not isinstance(table.index, pd.RangeIndex)


def html_cell(cell: Any) -> str:
    """Write one cell as HTML, with its text escaped."""
    if isinstance(cell, Math):
        return rf'<span class="math">\({escape(cell.latex)}\)</span>'
    if isinstance(cell, Link):
        return f'<a href="{escape(cell.href)}">{escape(cell.text)}</a>'
    if isinstance(cell, Verdict):
        link = f' href="#{cell.anchor}"' if cell.anchor else ""
        if cell.anchor and cell.anchored:
            link = f' id="{cell.anchor}"{link}'
        return f'<a class="verdict {cell.text.replace(" ", "-")}"{link}>{cell.text}</a>'
    return escape(_text(cell))


def to_html(table: pd.DataFrame) -> str:
    """Write a table as HTML. A row's first label is left blank where it repeats the last."""
    cells = _mapped(table, html_cell)
    labels = cells.index.nlevels if _has_labels(table) else 0
    kinds = [_column_class(cells.iloc[:, i]) for i in range(cells.shape[1])]
    body, group = "", None
    for index, row in zip(cells.index, cells.to_numpy(), strict=True):
        stubs = list(index) if labels > 1 else [index] * labels
        if labels > 1 and stubs[0] == group:
            body, stubs[0] = body + '<tr class="continued">', ""
        else:
            body, group = body + "<tr>", stubs[0] if stubs else None
        body += "".join(map(_heading, stubs))
        body += "".join(f"<td{kind}>{cell}</td>" for kind, cell in zip(kinds, row, strict=True))
        body += "</tr>\n"
    head = _html_head(cells, labels, kinds)
    content = f"<table><thead>{head}</thead><tbody>\n{body}</tbody></table>"
    return f'<div class="table-box" tabindex="0">{content}</div>'


def _heading(text: str, attributes: str = "") -> str:
    """Write a header cell, or a plain one if it is empty: a screen reader would announce it."""
    return f"<th{attributes}>{text}</th>" if text else f"<td{attributes}></td>"


def _html_head(cells: pd.DataFrame, labels: int, kinds: list[str]) -> str:
    head = ""
    for level in range(cells.columns.nlevels - 1):
        groups = groupby(cells.columns.get_level_values(level))
        spans = "".join(_heading(text, f' colspan="{len(list(run))}"') for text, run in groups)
        head += f"<tr>{'<td></td>' * labels}{spans}</tr>"
    stubs = "".join(_heading(name, ' class="text"') for name in cells.index.names[:labels])
    titles = "".join(map(_heading, cells.columns.get_level_values(-1), kinds))
    return f"{head}<tr>{stubs}{titles}</tr>"


def _column_class(cells: pd.Series) -> str:
    """Choose a column's class: numbers stand right, words left, and only sentences wrap."""
    if any('class="math"' in cell for cell in cells):
        return ' class="text"'
    texts = [re.sub("<.*?>", "", cell) for cell in cells]
    if max(map(len, texts), default=0) > 30:
        return ' class="text wraps"'
    return ' class="text"' if all(re.match("(?!inf)[A-Za-z]|$", text) for text in texts) else ""


def _csv_cell(cell: Any) -> Any:
    """Convert a cell for CSV. Text that a spreadsheet would run as a formula gets a quote."""
    if isinstance(cell, Real | Precise):
        return cell.value if isinstance(cell, Precise) else cell
    text = cell.text if isinstance(cell, Printed) else str(cell)
    harmless = re.fullmatch(r"[-+=]|[-+]?[\d,.]+([eE][-+]?\d+)?", text)
    return f"'{text}" if re.match(r"\s*[-+=@]|[\t\r]", text) and not harmless else text


def to_csv(table: pd.DataFrame) -> str:
    """Write a table as CSV, in which numbers keep all their digits."""
    return _flat(_mapped(table, _csv_cell), _has_labels(table)).to_csv(
        index=False, lineterminator="\n"
    )


def _flat(table: pd.DataFrame, labels: bool) -> pd.DataFrame:
    """Join the levels of the headings, and with `labels` turn the index into columns."""
    if table.columns.nlevels > 1:
        names = [" ".join(map(str, parts)).strip() for parts in table.columns]
        table = table.set_axis(names, axis=1)
    return table.reset_index(allow_duplicates=True) if labels else table


_LATEX = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}",
    "*": "{*}", "\n": " ", "\r": " ", "–": "--", "−": "$-$", "≥": r"$\ge$", "≤": r"$\le$",
    "≈": r"$\approx$", "α": r"$\alpha$", "β": r"$\beta$", "γ": r"$\gamma$", "μ": r"$\mu$",
    "π": r"$\pi$", "σ": r"$\sigma$", "→": r"$\to$",
    "▲": r"$\bigtriangleup$", "▼": r"$\bigtriangledown$", "∞": r"$\infty$",
}  # fmt: skip


def latex_cell(cell: Any) -> str:
    """Write one cell as LaTeX, with its text escaped."""
    return f"${cell}$" if isinstance(cell, Math) else _text(cell).translate(str.maketrans(_LATEX))


def to_latex(table: pd.DataFrame) -> str:
    """Write a table as one LaTeX tabular, for a reader to place."""
    return f"% Needs \\usepackage{{amsmath,booktabs}}\n{_tabular(table)}"


def to_latex_pages(table: pd.DataFrame, caption: str) -> str:
    """Write a table as LaTeX floats that each fit A4. The `caption` is already LaTeX."""
    tall = any(isinstance(cell, Math) or len(str(cell)) > WRAP for cell in table.to_numpy().ravel())
    rows = 10 if tall else 32
    fit = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"
    lines = [r"% Needs \usepackage{amsmath,booktabs,graphicx}"]
    for at in range(0, len(table) or 1, rows):
        lines += [
            r"\begin{table}[htp]\centering",
            r"\addtocounter{table}{-1}\caption{Continued.}" if at else rf"\caption{{{caption}}}",
            fit,
            _tabular(table.iloc[at : at + rows]).rstrip() + "}",
            r"\end{table}",
        ]
    return "\n".join(lines) + "\n"


def _tabular(table: pd.DataFrame) -> str:
    cells = _flat(_mapped(table, latex_cell), _has_labels(table))
    labels = cells.shape[1] - table.shape[1]
    prose = table.map(lambda cell: isinstance(cell, str) and len(cell) > WRAP).any()
    columns = "l" * labels + "".join("p{6cm}" if wraps else "r" for wraps in prose)
    head, *rows = (" & ".join(map(str, row)) + r" \\" for row in [cells.columns, *cells.to_numpy()])
    begin = rf"\begin{{tabular}}{{{columns}}}"
    lines = [begin, r"\toprule", head, r"\midrule", *rows, r"\bottomrule", r"\end{tabular}"]
    return "\n".join(lines) + "\n"
