"""The tree-structured Parzen estimator (Bergstra et al. 2011), from Optuna at its defaults."""

import numpy as np

from sparrow.engine import Search


def tpe(search: Search) -> None:
    """Try one point at a time, where good points have been dense and bad ones sparse.

    An iteration is `population` trials.
    """
    try:
        import optuna
    except ImportError as error:
        raise ImportError("TPE needs Optuna: pip install optuna") from error

    optuna.logging.set_verbosity(optuna.logging.WARNING)
    sampler = optuna.samplers.TPESampler(seed=int(search.rng.integers(2**32)))
    study = optuna.create_study(sampler=sampler)
    box = list(enumerate(zip(search.lower, search.upper, strict=True)))
    x = np.tile(search.lower, (search.population, 1))
    for _ in search.iterations(x):
        for row in range(search.population):
            trial = study.ask()
            x[row] = [trial.suggest_float(f"x{j}", low, high) for j, (low, high) in box]
            study.tell(trial, search.evaluate_one(x[row : row + 1]))
