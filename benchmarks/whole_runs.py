"""CPU time of whole runs beside pygmo's C++, on CEC2014 F4 in 30 dimensions, on one core.

    python benchmarks/whole_runs.py

Each side runs its own algorithm on its own copy of the function, through its public calls and
with its default settings. They take turns, so that a busy machine slows both alike.
"""

import time
from collections.abc import Callable

import numpy as np
import pygmo

import sparrow

NUMBER, DIM, ITERATIONS, SEEDS = 4, 30, 500, 21
POPULATIONS = (30, 100)
PEERS = {"pso": {}, "gwo": {}, "sade": {"ftol": 0.0, "xtol": 0.0}}  # none may stop early


def theirs(method: str, population: int, seed: int) -> int:
    algorithm = pygmo.algorithm(getattr(pygmo, method)(ITERATIONS, seed=seed, **PEERS[method]))
    start = pygmo.population(pygmo.cec2014(NUMBER, DIM), population, seed=seed)
    return algorithm.evolve(start).problem.get_fevals()


def ours(method: str, population: int, seed: int) -> int:
    problem = sparrow.problem(f"cec2014/f{NUMBER}", DIM)
    return sparrow.minimize(
        problem, method=method, population=population, maxiter=ITERATIONS, rng=seed
    ).nfev


def microseconds(side: Callable[[str, int, int], int], *job) -> float:
    began = time.process_time()
    evaluations = side(*job)
    return 1e6 * (time.process_time() - began) / evaluations


def main() -> None:
    print("CPU microseconds an evaluation\nmethod  members   pygmo sparrow   ratio")
    for method in PEERS:
        for population in POPULATIONS:
            times = [
                [microseconds(side, method, population, seed) for side in (theirs, ours)]
                for seed in range(SEEDS)
            ]
            peer, own = np.median(times, axis=0)  # which leaves out the run that compiles
            print(f"{method:<8}{population:7}{peer:8.2f}{own:8.2f}{peer / own:8.2f}")


if __name__ == "__main__":
    main()
