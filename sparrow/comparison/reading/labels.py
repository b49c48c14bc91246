"""A function's label as people write it: `F1`, `1`, `CEC2014_F1`, `F1_Sphere`, `F5 (D=30)`."""

import re
from typing import NamedTuple

from sparrow.comparison.reading.headings import DIM, squeezed
from sparrow.problems import problem, problem_names

SUITE = re.compile(r"(?<![a-z])(?:cec[ _'-]?(?:20)?|c(?=\d\d[ _-]f))(1[1-9]|2\d|(?<=20)\d\d)(?!\d)")
OPFUNU = re.compile(r"^(f\d\d?)(20\d\d)$")  # that library's F12017 is CEC2017's F1
_NUMBER = re.compile(
    r"(?:^[\W_]*|(?<![a-z])(?:f|tf|fn|func?|function|problem|cec)[ _-]?)(\d{1,3})(?:\.0)?(?!\.?\d)"
)
_CLASSICAL = {squeezed(name.partition("/")[2]) for name in problem_names("classical")}
_WELL_KNOWN = (
    "sphere schwefel rosenbrock quartic rastrigin ackley griewank penalized foxholes kowalik "
    "camel branin goldstein hartmann shekel cigar zakharov levy discus weierstrass katsuura "
    "elliptic hybrid composition"
)


class Label(NamedTuple):
    suite: str | None
    number: int | None
    dim: int | None
    name: str  # what is left

    def is_bare(self) -> bool:
        """Whether only its number says which function it is."""
        return not re.search("[a-z]{3}", self.name)


def parse_label(text: str) -> Label:
    text = OPFUNU.sub(r"cec\2 \1", text[:200].strip().lower())
    found = []
    for pattern in SUITE, DIM, _NUMBER:
        match = pattern.search(text)
        found.append(int(match[match.lastindex or 0]) if match else None)
        text = pattern.sub(" ", text, count=1)
    year, dim, number = found
    return Label(None if year is None else f"cec20{year:02}", number, dim, text)


def is_label(cell: object) -> bool:
    """Whether a cell names a function. A bare number could be anything."""
    if not isinstance(cell, str) or not re.fullmatch(r"[A-Za-z][^,;|\t]{1,60}", cell):
        return False
    starts = re.match(r"(?i)(f|tf|fn|func?|function|problem|cec|c)[ _'-]?\d", cell)
    named = spelling(cell.rpartition("/")[2]) in _CLASSICAL
    return named or (bool(starts or "/" in cell) and parse_label(cell).number is not None)


def spelling(name: str) -> str:
    """A function's name without what varies: `Schwefel's P2.22` is `Schwefel 2.22`."""
    return squeezed(re.sub(r"(?i)['’]s\b|(?<=[a-z] )(p(?=\d)|problem\b|function$)", "", name))


def names_another(label: Label, name: str) -> bool:
    """Whether the label spells out a well-known function, and `name` is a different one."""
    if name.startswith("classical") and _stems(label.name) & {"shift", "rotat"}:
        return True
    said = _stems(label.name) & _stems(_WELL_KNOWN)
    return bool(said) and not said & _stems(f"{name} {problem(name).title}")


def _stems(text: str) -> set[str]:
    """Five letters, so that Griewank is Griewangk and penalised is penalized."""
    return {word[:5] for word in re.findall("[a-z]{4,}", text.lower())}
