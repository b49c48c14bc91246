"""CPU time or peak memory of a cell at ten times each size, as ratios to the usual cell.

    OPENBLAS_NUM_THREADS=1 python benchmarks/scaling.py [METHOD ...] [--memory]

Growth in step with the job gives at most about 10. The workers, too, use one BLAS thread.
"""

import argparse
import tracemalloc
from dataclasses import replace

from sparrow.algorithms import METHODS
from sparrow.runs.cell import Cell
from sparrow.runs.record import measure

USUAL = {"dim": 30, "population": 100, "iterations": 100, "runs": 1}


def sized(method: str, sizes: dict[str, int]) -> Cell:
    """Make a cell. L-SHADE plans its run by evaluations, so it is given as many of those."""
    cell = Cell(method, "shifted/rosenbrock", **sizes)
    if method == "l-shade":
        return replace(cell, iterations=None, evaluations=sizes["population"] * sizes["iterations"])
    return cell


def seconds(cell: Cell) -> float:
    return measure(cell).seconds.sum()


def peak_memory(cell: Cell) -> float:
    tracemalloc.start()
    measure(cell)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("methods", nargs="*", help="by default, all but the ablations")
    parser.add_argument("--memory", action="store_true", help="measure memory, which is slower")
    options = parser.parse_args()
    cost = peak_memory if options.memory else seconds
    print(" " * 14, *(f"{size:>10}" for size in USUAL))
    for method in options.methods or [name for name, each in METHODS.items() if not each.preset]:
        usual = sized(method, USUAL)
        measure(usual)  # compiles and imports
        ratios, before = [], cost(usual)
        for size in USUAL:
            # The usual cell is measured on either side, as a busy machine's speed drifts.
            larger, after = cost(sized(method, USUAL | {size: 10 * USUAL[size]})), cost(usual)
            ratios.append(2 * larger / (before + after))
            before = after
        print(f"{method:<14}", *(f"{ratio:10.1f}" for ratio in ratios), flush=True)


if __name__ == "__main__":
    main()
