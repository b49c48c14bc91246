"""Speed, as the papers show it: how low the median curve lies on a logarithmic axis."""

import numpy as np
import pandas as pd

from sparrow.arrays import Array
from sparrow.stats.measures import SOLVED, summary
from sparrow.stats.outcome import RESAMPLES

_HEIGHTS = {"lower_quartile": "low_height", "median": "height", "upper_quartile": "high_height"}
_DECIMALS = 9  # of a logarithm, so that curves which lie on the floor throughout tie


def with_heights(runs: pd.DataFrame, curves: pd.DataFrame) -> pd.DataFrame:
    """Add each cell's curve height: the geometric mean of its median error over the whole run.

    Errors below 1e-8 count as 1e-8. The quartiles' heights come too, for resampling.
    """
    heights = {}
    for cell, curve in curves.drop_duplicates(["cell", "step"]).groupby("cell"):
        if curve["unit"].iloc[0] == "Evaluations":
            # There is no best value until the whole of the first flock has been evaluated.
            curve = curve.iloc[np.isfinite(curve["upper_quartile"]).argmax() :]
        logs = np.log(curve[list(_HEIGHTS)].to_numpy().clip(SOLVED))
        steps = curve["step"].to_numpy()
        mean = np.trapezoid(logs, steps, axis=0) / np.ptp(steps) if len(steps) > 1 else logs[0]
        heights[cell] = np.exp(mean.round(_DECIMALS))
    return runs.join(pd.DataFrame(heights, list(_HEIGHTS.values())).T, on="cell")


def resampled_heights(runs: pd.DataFrame) -> tuple[pd.DataFrame, Array]:
    """The layout of `summary`, and its heights: first as they are, and then for each resample.

    Only the quartiles of the curves are stored. The median of n resampled runs falls at a quantile
    with the distribution Beta((n + 1) / 2, (n + 1) / 2), so we draw that and interpolate.
    """
    sizes = summary(runs, "height", "size")
    low, middle, high = (np.log(summary(runs, h, "first").to_numpy()) for h in _HEIGHTS.values())
    shape = (sizes.to_numpy() + 1) / 2
    quantiles = np.random.default_rng(0).beta(shape, shape, (RESAMPLES, *shape.shape))
    reach = (quantiles - 0.5) / 0.25
    logs = middle + reach * np.where(reach < 0, middle - low, high - middle)
    return sizes, np.exp(np.round([middle, *logs], _DECIMALS))
