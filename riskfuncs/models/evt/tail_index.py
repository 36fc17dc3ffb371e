"""Hill's and Pickands' estimators of the shape xi, as checks on a fitted tail."""

import math

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.distributions.extremes import scaled_expm1
from riskfuncs.results import Summary, Unavailable


def hill_rows(excesses: FloatArray, threshold: float) -> Summary:
    """The mean log ratio of the losses to the threshold. It assumes a heavy tail, and is never negative."""
    if threshold <= 0:
        return dict.fromkeys(
            ("hill", "hill.se"), Unavailable("Hill's estimator needs a threshold above zero")
        )
    xi = float(np.log1p(excesses / threshold).mean())
    return {"hill": xi, "hill.se": xi / math.sqrt(len(excesses))}


def pickands_rows(excesses: FloatArray) -> Summary:
    """From the j-th, 2j-th and 4j-th largest losses, j being a quarter of those beyond the threshold."""
    j = len(excesses) // 4
    far, middle, near = np.sort(excesses)[[-j, -2 * j, -4 * j]]
    if not far > middle > near:
        return dict.fromkeys(("pickands", "pickands.se"), Unavailable("the losses that it compares are tied"))
    xi = math.log2((far - middle) / (middle - near))
    spacing = float(scaled_expm1(np.asarray(math.log(2)), xi))
    error = math.sqrt((2 ** (2 * xi + 1) + 1) / j) / (2 * spacing * math.log(2))
    return {"pickands": xi, "pickands.se": error}
