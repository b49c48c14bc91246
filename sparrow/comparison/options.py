"""What a reader may say about a source. `sparrow.compare` documents each field."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sparrow.checks import check_count, check_name

ROLES = "problem algorithm run dim evaluations value error result mean std ignored".split()
NUMBERINGS = ["official", "consecutive", "opfunu", "relabelled"]


@dataclass
class Options:
    measure: str | None = None
    name: str | None = None
    dim: int | None = None
    problems: Sequence[str] | None = None
    runs: int | None = None
    evaluations: int | None = None
    encoding: str | None = None
    decimal: str | None = None
    columns: Mapping[str, str] | None = None
    numbering: str | None = None

    def __post_init__(self) -> None:
        if self.measure is not None:
            check_name("measure", self.measure, ["value", "error"])
        if self.numbering is not None:
            check_name("numbering", self.numbering, NUMBERINGS)
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"decimal must be '.' or ',', not {self.decimal!r}.")
        if not isinstance(self.columns, Mapping | None):
            raise TypeError(f"columns must map headings to roles, not {self.columns!r:.80}.")
        for role in (self.columns or {}).values():
            check_name("role of a column", role, ROLES)
        for name, least in {"dim": 1, "runs": 2, "evaluations": 1}.items():
            if getattr(self, name) is not None:
                setattr(self, name, check_count(name, getattr(self, name), least))
