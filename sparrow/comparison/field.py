"""The book's side of a comparison: its problems, their names and its runs."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from sparrow.checks import check_name
from sparrow.comparison.options import Options
from sparrow.comparison.reading.labels import names_another, parse_label, squeezed
from sparrow.problems import problem
from sparrow.runs.cell import Cell
from sparrow.runs.record import Record

Task = tuple[str, int]  # a problem's name and dimension

SUITES = ["classical23", "cec2013", "cec2014", "cec2017", "cec2019", "cec2022"]


@dataclass
class Field:
    """A chapter's experiment. `cells` and `records` hold the tasks to compare on."""

    title: str
    experiment: str
    dims: dict[str, list[int]]  # every problem, chosen or not
    labels: dict[str, str]
    chosen: list[str] = field(default_factory=list)
    cells: dict[Task, list[Cell]] = field(default_factory=dict)
    records: dict[Task, list[Record]] = field(default_factory=dict)

    def problem_named(self, text: str) -> str:
        """From a full name, the paper's label, the part after the slash, a title or a number."""
        label = parse_label(text)
        if label.suite and not any(name.startswith(label.suite) for name in self.dims):
            advice = (
                f"Say --against {label.suite}." if label.suite in SUITES else "Nor has the book."
            )
            raise ValueError(f"{text!r} is of {label.suite}, which {self.title} has not. {advice}")
        found = self._spelt(text) if not re.fullmatch(r"[\d.]+", text) else None
        if found is None and label.number is not None:
            found = self._spelt(f"{label.suite or ''} f{label.number}")
            if found and not label.suite:
                found = self._spelt(f"f{label.number} {label.name}") or found  # "F1 shifted"
            if found and names_another(label, found):
                raise ValueError(
                    f"The label {text!r} does not fit {self.title}, where that number is "
                    f"{problem(found).title}. Choose the file's suite with --against."
                )
        if found := found or self._spelt(label.name if label.number is None else ""):
            return found
        try:
            return check_name(f"problem for {self.title}:", text[:80], self.dims)
        except ValueError as error:
            advice = self.numbering_note() or "For another suite, give --against."
            raise ValueError(f"{error} {advice}") from None

    def _spelt(self, text: str) -> str | None:
        wanted = squeezed(text[:200])
        spellings: list[Callable] = [str, self.labels.get, lambda name: name.partition("/")[2]]
        if not re.fullmatch(r"(cec\d+)?f\d+", wanted):  # building every problem takes time
            spellings.append(lambda name: problem(name).title)
        for spelling in spellings if wanted else []:
            found = [name for name in self.dims if squeezed(spelling(name) or "") == wanted]
            if len(found) > 1:
                raise ValueError(f"The problem {text!r} could be any of {', '.join(found)}.")
            if found:
                return found[0]
        return None

    def task(self, name: str, stated: int | None, dim: int | None) -> Task | None:
        """From the dimensions that the file states and that the reader chose. None if left out."""
        if name not in self.chosen or (stated and dim and stated != dim):
            return None
        if stated and stated not in self.dims[name]:
            suite = name.partition("/")[0].replace("classical", "classical23")
            advice = f" To run it in yours, say --against {suite}." * (suite in SUITES)
            raise ValueError(
                f"The book has {name} in dimension {self.dims[name]}, not {stated}.{advice}"
            )
        sizes = [stated] if stated else [d for d in self.dims[name] if dim in (None, d)]
        if len(sizes) > 1:
            raise ValueError(
                f"The book has {name} in dimensions {sizes}. Add a column dim, or --dim."
            )
        return (name, sizes[0]) if sizes else None

    def label(self, task: Task) -> str:
        name, dim = task
        text = f"{self.labels[name]} {name}" if name in self.labels else name
        return text + f", d = {dim}" * (len(self.dims[name]) > 1)

    def unusually_numbered(self) -> list[str]:
        """The classical functions to which the paper gives other numbers than most papers do."""
        return [
            name
            for name, label in self.labels.items()
            if name in self.dims and name.startswith("classical/") and label[1:].isdigit()
            if problem(name).title != problem(f"classical23/{label.lower()}").title
        ]

    def numbering_note(self) -> str:
        if not (names := self.unusually_numbered()):
            return ""
        return (
            f"The numbering of {self.title} differs from that of the usual 23 functions from "
            f"{self.labels[names[0]]} on. If yours is the usual one, say --against classical23."
        )

    def plan(self, budgets: dict[Task, float], runs: int, options: Options) -> list[str]:
        """Settle the book's cells, given the reader's tasks and size. Says what will be run."""
        return []

    def fetch(self) -> None:
        """Fill `records`."""
