"""Time L-SHADE beside minionpy's C++ on CEC2014, in CPU seconds a run on one core.

    OPENBLAS_NUM_THREADS=1 python benchmarks/l_shade.py [--dim 30] [--runs 3]

The sides take turns. Each has 18 D members, 10,000 D evaluations and its own port of the function.
The time inside the function is also taken out, to leave the optimiser's own. For minionpy that
includes handing each generation to Python as lists, which a user of the package cannot avoid.
"""

import argparse
from collections.abc import Callable
from time import process_time
from typing import Any

import minionpy
import pandas as pd

import sparrow

FUNCTIONS = (1, 9, 17, 28)  # one of each kind: unimodal, multimodal, hybrid, composition


class Timed:
    """A function that adds up its CPU time and the values that it returns."""

    def __init__(self, function: Callable) -> None:
        self.function, self.seconds, self.evaluations = function, 0.0, 0

    def __call__(self, points: Any) -> Any:
        began = process_time()
        values = self.function(points)
        self.seconds += process_time() - began
        self.evaluations += len(values)
        return values


def ours(number: int, dim: int, seed: int) -> tuple[Timed, float]:
    target = sparrow.problem(f"cec2014/f{number}", dim)
    function = Timed(lambda columns: target(columns.T))
    result = sparrow.minimize(
        function, target.bounds, "l-shade", maxfev=10_000 * dim, vectorized=True, rng=seed
    )
    return function, result.fun


def theirs(number: int, dim: int, seed: int) -> tuple[Timed, float]:
    function = Timed(minionpy.CEC2014Functions(number, dim))
    options = {"population_size": 18 * dim, "x_tol": -1.0}  # so that it spends its whole budget
    peer = minionpy.LSHADE(
        function, [(-100, 100)] * dim, maxevals=10_000 * dim, seed=seed, options=options
    )
    return function, peer.optimize().fun


def measure(side: Callable, number: int, dim: int, seed: int) -> dict[str, float]:
    began = process_time()
    function, value = side(number, dim, seed)
    seconds = process_time() - began
    return {
        "whole run": seconds,
        "optimiser": seconds - function.seconds,
        "evaluations": function.evaluations,
        "error": value - 100 * number,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--dim", type=int, default=30, choices=(10, 30, 50))
    parser.add_argument("--runs", type=int, default=3, help="of each function, on each side")
    options = parser.parse_args()
    ours(1, options.dim, 0)  # compiles
    rows = [
        {"function": number, "side": name} | measure(side, number, options.dim, seed)
        for number in FUNCTIONS
        for seed in range(options.runs)
        for name, side in {"minionpy": theirs, "ours": ours}.items()
    ]
    medians = pd.DataFrame(rows).groupby(["function", "side"]).median()
    print(medians.round(2))
    seconds = medians.groupby("side")[["whole run", "optimiser"]].mean().T
    print(seconds.assign(ratio=seconds["minionpy"] / seconds["ours"]).round(2))


if __name__ == "__main__":
    main()
