"""Tuning scikit-learn's models on the data sets that it ships. Run r of a cell gets split r.

`tuning/TASK/raw` searches the settings themselves, and `log` their logarithms. `mirrored` is the
raw box turned end for end. `corner` and `untuned` leave nothing to search: they are the box's
lower corner and the library's defaults. The objective is the error by cross-validation.
"""

import warnings
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from importlib import import_module
from typing import Any

import numpy as np

from sparrow.arrays import Array
from sparrow.problems.definition import Problem, check_fixed_dim

TRAINING_ROWS, FOLDS, EPOCHS, MOST_TREES = 120, 3, 15, 100


@dataclass(frozen=True, eq=False)
class Task:
    model: str  # within sklearn
    data: str
    box: dict[str, tuple[float, float]]  # a setting whose bounds are integers is rounded


WIDE = {"C": (0.001, 100.0), "gamma": (0.001, 100.0)}
TASKS = {
    "svm-cancer": Task("svm.SVC", "breast_cancer", WIDE),
    "svm-wine": Task("svm.SVC", "wine", {"C": (0.01, 100.0), "gamma": (0.001, 10.0)}),
    "svr-wide": Task("svm.SVR", "diabetes", WIDE),
    "svr-narrow": Task(
        "svm.SVR", "diabetes", {"C": (0.1, 100.0), "gamma": (0.001, 0.2), "epsilon": (0.001, 0.05)}
    ),
    "forest": Task(
        "ensemble.RandomForestClassifier",
        "digits",
        {"n_estimators": (1, MOST_TREES), "max_features": (1, 5)},
    ),
    "network": Task(
        "neural_network.MLPClassifier",
        "breast_cancer",
        {
            "learning_rate_init": (0.001, 0.05),
            "alpha": (1e-5, 0.01),
            "hidden_layer_sizes": (1, 100),
        },
    ),
}
FORMS = ("raw", "log", "mirrored", "corner", "untuned")
NAMES = [f"tuning/{task}/{form}" for task in TASKS for form in FORMS]


def build(name: str, dim: int | None, split: int = 1) -> Problem:
    _, key, form = name.split("/")
    task = TASKS[key]
    check_fixed_dim(name, dim, len(task.box))
    lower, upper = np.array(list(task.box.values()), dtype=float).T.copy()
    if form == "log":
        lower, upper = np.log10(lower), np.log10(upper)

    def cross_validated(x: Array) -> float:
        chosen = settings(name, x)
        return sum(_error(task, split, fold, **chosen) for fold in range(FOLDS)) / FOLDS

    return Problem(
        name,
        lambda points: np.array([cross_validated(x) for x in points]),
        lower,
        upper,
        # The true ones are unknown. No error is below 0, and a fingerprint needs a point to start.
        optimum=0.0,
        minimizer=lower,
        instance=partial(build, name, dim),
        held_out=lambda x: _error(task, split, None, **settings(name, x)),
    )


def settings(name: str, x: Array) -> dict[str, float]:
    """Return the model's settings at a point of the named problem."""
    _, key, form = name.split("/")
    if form == "untuned":
        return {}
    chosen = {}
    for (setting, (low, high)), value in zip(TASKS[key].box.items(), x.tolist(), strict=True):
        if form == "log":
            value = 10**value
        elif form == "mirrored":
            value = low + (high - value)
        elif form == "corner":
            value = low
        chosen[setting] = round(value) if isinstance(low, int) else value
    return chosen


@lru_cache(maxsize=2**14)  # a search that is clipped to the box tries its corners again and again
def _error(task: Task, split: int, fold: int | None, **chosen: Any) -> float:
    """Return the share misclassified, or the mean squared error, in a fold or the held-out rows."""
    if "n_estimators" in chosen:
        errors = _errors_by_trees(task, split, fold, chosen["max_features"])
        return errors[chosen["n_estimators"] - 1]
    if "learning_rate_init" in chosen:
        chosen["max_iter"] = EPOCHS
    x, y, unseen_x, unseen_y = _rows(task.data, split, fold)
    predicted = _fitted(task, x, y, chosen).predict(unseen_x)
    losses = (predicted - unseen_y) ** 2 if task.data == "diabetes" else predicted != unseen_y
    return float(losses.mean())


@cache
def _errors_by_trees(task: Task, split: int, fold: int | None, features: int) -> list[float]:
    """Return the errors of forests of 1, 2, ... trees, each being the start of the largest."""
    x, y, unseen_x, unseen_y = _rows(task.data, split, fold)
    forest = _fitted(task, x, y, {"n_estimators": MOST_TREES, "max_features": features})
    votes = np.cumsum([tree.predict_proba(unseen_x) for tree in forest.estimators_], axis=0)
    return (forest.classes_[votes.argmax(axis=2)] != unseen_y).mean(axis=1).tolist()


def _fitted(task: Task, x: Array, y: Array, chosen: dict[str, Any]) -> Any:
    module, name = task.model.split(".")
    model = getattr(_sklearn(module), name)(**chosen)
    if hasattr(model, "random_state"):
        model.random_state = 0
    unconverged = _sklearn("exceptions").ConvergenceWarning
    with warnings.catch_warnings(action="ignore", category=unconverged):
        return model.fit(x, y)


@cache
def _rows(data: str, split: int, fold: int | None) -> tuple[Array, Array, Array, Array]:
    """Return the rows to fit and the rows to score. With no fold, those are the held-out rows."""
    x, y = getattr(_sklearn("datasets"), f"load_{data}")(return_X_y=True)
    seen, unseen = np.split(np.random.default_rng(split).permutation(len(y)), [TRAINING_ROWS])
    if data == "diabetes":
        y = (y - y[seen].mean()) / y[seen].std()
    if fold is not None:
        seen, unseen = np.delete(seen, np.s_[fold::FOLDS]), seen[fold::FOLDS]
    x = _sklearn("preprocessing").StandardScaler().fit(x[seen]).transform(x)
    return x[seen], y[seen], x[unseen], y[unseen]


def _sklearn(module: str) -> Any:
    """Import on first use, so that stored runs open without scikit-learn."""
    try:
        return import_module(f"sklearn.{module}")
    except ImportError as error:
        raise ImportError("Tuning a model needs scikit-learn: pip install scikit-learn") from error
