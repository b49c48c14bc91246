"""The scalable classical functions with the optimum moved, and the box left where it was.

`diagonal/NAME` moves it down every axis by a tenth of the box, so it stays on the diagonal.
`shifted/NAME` moves it to one fixed random point in the middle 80% of the box.
`nudged/NAME-by-0.001` moves each coordinate at random, by up to that share of the box.
"""

from dataclasses import replace
from zlib import crc32

import numpy as np

from sparrow.arrays import Array
from sparrow.problems import classical
from sparrow.problems.definition import Problem

NAMES = [f"{suite}/{key}" for suite in ("diagonal", "shifted") for key in classical.SCALABLE]
NUDGES = [0.0001, 0.001, 0.01]
NAMES += [f"nudged/{key}-by-{share}" for share in NUDGES for key in classical.SCALABLE]


def build(name: str, dim: int | None) -> Problem:
    suite, key = name.split("/")
    key, _, share = key.partition("-by-")
    rng = np.random.default_rng(crc32(key.encode()))
    original = classical.build(f"classical/{key}", dim)
    lower, upper, minimizer = original.lower, original.upper, np.asarray(original.minimizer)
    if suite == "diagonal":
        target = minimizer - 0.1 * (upper - lower)
    elif suite == "nudged":
        target = minimizer + float(share) * rng.uniform(-1, 1, original.dim) * (upper - lower)
    else:
        target = lower + rng.uniform(0.1, 0.9, original.dim) * (upper - lower)

    def moved(x: Array) -> Array:
        return original.objective(x - target + minimizer)

    def wrapped(x: Array) -> Array:
        # Schwefel 2.26 has deeper valleys outside its box, which a shift would bring inside.
        # What leaves by one wall comes back by the other, so the box keeps the values it had.
        z = x - target + minimizer
        return original.objective(z - (upper - lower) * ((z > upper) * 1.0 - (z < lower)))

    objective = wrapped if key.startswith("schwefel-2.26") else moved
    return replace(original, name=name, objective=objective, minimizer=target, formula="")
