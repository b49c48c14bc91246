"""Numbers as people write them. One table has one decimal mark."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from math import inf, isnan, nan
from numbers import Real
from typing import Any

from sparrow.comparison.questions import Refusal

_PLAIN = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?")
_INFINITIES = {"inf", "+inf", "infinity", "+infinity", "∞"}
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234 is a decimal or a thousand
# A paper may follow a mean and its deviation with the sign of a test.
_PAIR = re.compile(r"(.+?)(?:±|\+/?-|\\pm|\()([^()]+?)\)?[ (]*[-+=≈~†‡*−]*\)?")
LONGEST = 400  # characters; the largest float has 309 digits


def _normal(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-")
        text = re.sub(r" ?× ?10\^?", "e", text)
    return text.lower()


def _plain(text: str, mark: str) -> str | None:
    """The number as Python spells it, if it is one."""
    if len(text) > LONGEST:
        return None
    if mark == "." and _PLAIN.fullmatch(text):
        return text
    grouping = "[ '," if mark == "." else "[ '."
    if re.match(rf"[-+]?[1-9]\d{{0,2}}({grouping}]\d{{3}})+($|[{mark}e])", text):
        text = re.sub(f"{grouping}]", "", text)
    if mark == "," and "." in text:
        return None
    text = text.replace(mark, ".")
    return text if _PLAIN.fullmatch(text) else None


def mean_and_std(cell: Any) -> tuple[str, str] | None:
    """The halves of `1.2e3 ± 4e2` or `1.2e3 (4e2)`."""
    match = isinstance(cell, str) and len(cell) < 100 and _PAIR.fullmatch(cell)
    return (match[1].strip(), match[2].strip()) if match and re.search(r"\d", match[2]) else None


def is_number(cell: Any) -> bool:
    """With either decimal mark, and with or without a deviation."""
    if not isinstance(cell, str):
        return isinstance(cell, Real)
    text = _normal((mean_and_std(cell) or [cell])[0])
    return text in _INFINITIES or any(_plain(text, mark) for mark in ".,")


def rounding(cell: Any, mark: str) -> float:
    """Half a unit of the last printed digit. A printed zero is taken as exact."""
    text = _plain(_normal(str(cell)), mark)
    if not text or not 0 < abs(float(text)) < inf:
        return 0.0
    return 0.5 * 10.0 ** int(Decimal(text).as_tuple().exponent)


def decimal_mark(cells: Iterable[tuple[object, Any]], separator: str) -> str:
    """The mark that the first telling cell uses. Each cell comes with its place, for errors."""
    doubtful = None
    for place, cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell):
            text = _normal(cell)
            if not _EITHER.fullmatch(text):
                for mark in ".,":
                    if _plain(text, mark):
                        return mark
            elif "," in text or separator == ";":
                doubtful = doubtful or (place, cell)
    if doubtful:
        text = f"{doubtful[0]}: {doubtful[1]!r} could be a decimal or thousands."
        raise Refusal(f"{text} Is the decimal MARK a point or a comma?", "--decimal MARK")
    return "."


def parse_number(cell: Any, mark: str) -> float:
    if isinstance(cell, Real) and not isinstance(cell, bool) and not isnan(cell):
        return float(cell)
    if cell == "":
        raise ValueError("The number is missing.")
    text = _normal(str(cell))
    if text in _INFINITIES:
        return inf
    plain = _plain(text, mark)
    if plain is None:
        hint = " Write Inf for a run that failed." if text in ("nan", "na", "n/a", "#n/a") else ""
        raise ValueError(f"{cell!r:.60} is not a number with the decimal mark {mark!r}.{hint}")
    return float(plain)


def number_in(cell: Any, mark: str) -> float:
    """A cell's number, or its mean, or NaN if it has neither."""
    try:
        return parse_number((mean_and_std(cell) or [cell])[0], mark)
    except ValueError:
        return nan
