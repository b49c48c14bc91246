"""Problems by name. A suite is a module with `NAMES` and `build(name, dim)`."""

from functools import lru_cache
from importlib import import_module
from types import ModuleType

from sparrow.checks import check_count, check_name
from sparrow.problems.definition import Problem

# Imported on first use, so that nobody waits for a suite they do not need.
SUITES = {
    "classical": "classical",
    "classical23": "classical23",
    "diagonal": "shifted",
    "shifted": "shifted",
    "nudged": "shifted",
    "two-coordinates": "two_coordinates",
    "engineering": "engineering",
    "cec2013": "cec",
    "cec2014": "cec",
    "cec2017": "cec",
    "cec2019": "cec",
    "cec2022": "cec",
    "bbob": "bbob",
    "tuning": "tuning",
}


def _module(suite: str) -> ModuleType:
    return import_module(f"{__name__}.{SUITES[suite]}")


def problem_names(*suites: str) -> list[str]:
    """The names in the given suites, or in all of them."""
    return [
        name
        for suite in suites or SUITES
        for name in _module(suite).NAMES
        if name.startswith(f"{suite}/")
    ]


def problem(name: str, dim: int | None = None) -> Problem:
    """Return a benchmark problem, such as `problem("cec2013/f7", dim=30)`.

    The result is callable on shape (d,) or (n, d), and has `bounds` and `optimum`.
    Left out, `dim` is the problem's fixed dimension, or else its customary one.
    """
    if name == "cec2017/f2":
        raise ValueError("The organisers withdrew cec2017/f2. The suite is f1 and f3 to f30.")
    suite = str(name).partition("/")[0]
    check_name("problem", name, problem_names(suite) if suite in SUITES else problem_names())
    return _build(suite, name, None if dim is None else check_count("dim", dim))


@lru_cache(maxsize=512)
def _build(suite: str, name: str, dim: int | None) -> Problem:
    return _module(suite).build(name, dim)
