"""Cheap sums that change when a cell's algorithm or problem does, but not with the CPU.

The algorithm is probed on a smooth function of its own, and the problem at fixed points.
If the problem has constraints, integers or noise, the engine's handling of them is probed too.
A short run on the real problem would turn one CPU's rounding into another's different run.
"""

import json
from dataclasses import replace
from functools import cache

import numpy as np

from sparrow.algorithms import algorithm
from sparrow.arrays import Array
from sparrow.engine import Budget, Search, Start
from sparrow.problems import problem
from sparrow.problems.definition import Problem
from sparrow.runs.cell import Cell

TOLERANCE = 1e-6
# Finite differences need the probe's every digit, and amplify the rounding of BLAS.
LOOSER = {"slsqp": 2e-2}
PROBE_ITERATIONS, PROBE_EVALUATIONS = 60, 1830  # past SaDE's learning period
SHORTER = {"tpe": Budget(evaluations=60)}  # its cost grows with the square of its trials
# Far from its optimum, this one takes the cosine of numbers as large as 1e22.
ROUNDING_NOISE = {"cec2013/f8"}
# Sums that format 1 did not store, as its code gives them. Dividing by them keeps it valid.
SIGNED_SUMS = {
    "engineering/himmelblau": 147.374792664,
    "engineering/speed-reducer": 134.816133032,
    "engineering/speed-reducer-7.3": 135.66010328,
    "engineering/speed-reducer-mistyped": 135.652351376,
    "engineering/pressure-vessel": 291.811672453,
    "engineering/pressure-vessel-mistyped": 291.858664361,
    "engineering/i-beam": 77.2420211621,
    "engineering/three-bar-truss": 36.1881518633,
    "engineering/cantilever": 53.2392840184,
}
ENGINE_SUMS = {"constrained": 557.2459194388402, "noisy": 394.23869609071687}


def fingerprint(cell: Cell) -> Array:
    """Probe the cell's algorithm and problem, and return two sums for each."""
    options = json.dumps(dict(cell.options), sort_keys=True)
    budget = Budget(evaluations=PROBE_EVALUATIONS) if cell.evaluations else Budget(PROBE_ITERATIONS)
    budget = SHORTER.get(cell.algorithm, budget)
    of_algorithm = _of_algorithm(cell.algorithm, options, cell.start, budget)
    return np.array([*of_algorithm, *_of_problem(cell.problem, cell.dim)])


def is_current(cell: Cell, stored: Array) -> bool:
    """Whether today's code gives the stored fingerprint, but for rounding."""
    tolerance = LOOSER.get(cell.algorithm, TOLERANCE)
    return np.allclose(fingerprint(cell), stored, rtol=tolerance, atol=0)


def forget() -> None:
    """Discard the remembered probes, so that they run again."""
    _of_algorithm.cache_clear()
    _of_problem.cache_clear()
    _of_engine.cache_clear()


@cache
def _of_algorithm(name: str, options: str, start: Start, budget: Budget) -> tuple[float, float]:
    """Run an algorithm on the probe, and return the checksum and count of the values seen."""
    seen: list[Array] = []
    centre = np.array([3.0, -7, 1, 12, -4, 8, -2, 5])

    def valley(x: Array) -> Array:
        z = x - centre
        seen.append((z**2).sum(axis=1) + 30 * (np.diff(z) ** 2).sum(axis=1))
        # A follower often lands on the leader. Rounded, the two tie whatever their last bits.
        return seen[-1].copy() if name in LOOSER else seen[-1].round(6)

    probe = Problem("probe", valley, np.full(8, -15.0), np.full(8, 20.0))
    search = Search(probe, 30, budget, np.random.default_rng(0), start=start)
    search.run(algorithm(name, json.loads(options)))
    values = np.concatenate(seen)
    return _checksum(values), len(values)


@cache
def _of_problem(name: str, dim: int) -> tuple[float, float]:
    """Return a checksum of a problem's values at fixed points, and one of its other features."""
    target = problem(name, dim)
    reach = np.geomspace(0.001, 0.04 if name in ROUNDING_NOISE else 1, 24)[:, None]
    anywhere = np.random.default_rng(0).uniform(target.lower, target.upper, (len(reach), dim))
    minimizer = np.asarray(target.minimizer)
    points = minimizer + reach * (anywhere - minimizer)
    values = target.objective(points) - target.optimum
    # A checksum is blind to sign. Only a constrained problem has values below its optimum.
    signs = 1.0 + (values < -1e-6 * max(1, abs(target.optimum))).sum()
    if target.constraints is not None:
        continuous = np.ones(dim) if target.integers is None else ~target.integers
        values = np.r_[values, target.constraints(points).ravel(), target.penalty or 0, continuous]
        signs = _checksum(np.maximum(values, 0)) / SIGNED_SUMS.get(name, 1)
    features = {
        "constrained": target.constraints is not None or target.integers is not None,
        "noisy": target.noisy,
    }
    drift = np.prod([_of_engine(kind) / ENGINE_SUMS[kind] for kind in features if features[kind]])
    box = _checksum(np.r_[target.lower, target.upper, target.optimum])
    return _checksum(values), float(box * drift * signs)


@cache
def _of_engine(kind: str) -> float:
    """Return a checksum of how the engine treats constraints and integers, or noise."""
    probe = Problem("probe", lambda x: (x**2).sum(axis=1), np.full(3, -5.0), np.full(3, 9.0))
    if kind == "noisy":
        probe = replace(probe, noisy=True)
    else:
        integers = np.array([True, False, False])
        probe = replace(probe, constraints=lambda x: [1, -2] - x[:, :2], integers=integers)
        probe = replace(probe, penalty=7.0)
    search = Search(probe, 40, Budget(1), np.random.default_rng(0))
    points = search.uniform(40)
    seen = [search.evaluate(points), *search.evaluate_apart(points), search.best, search.solution]
    return _checksum(np.concatenate([*seen, search.value], axis=None) + 0.5)  # so signs count


def _checksum(values: Array) -> float:
    """Sum the sizes of the values, compressed so that no one of them drowns the rest."""
    return float(np.abs(np.arcsinh(values)).sum())
