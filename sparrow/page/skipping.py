"""Skipping the rest of a notebook's cell, with a note, while Run All goes on to the next."""

from typing import Any

from IPython import get_ipython
from IPython.core.interactiveshell import ExecutionResult
from IPython.display import HTML, display

LEFT_OUT = "The parameters leave out runs that this needs."


class LeftOut(Exception):
    """Ends a cell that needs runs which the parameters leave out."""


def allow_skipping() -> None:
    """Have IPython show `LeftOut` as a note, and count the cell as having run."""
    if shell := get_ipython():
        shell.set_custom_exc((LeftOut,), _note)
        shell.events.register("post_run_cell", _forgive)


def _note(*_: Any, **__: Any) -> None:
    display(HTML(f"<p><em>Not shown. {LEFT_OUT}</em></p>"))


def _forgive(result: ExecutionResult | None) -> None:
    if result and isinstance(result.error_in_exec, LeftOut):
        result.error_in_exec = None
