"""The points of the quantile and mean-excess plots."""

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.errors import InputError

MIN_BEYOND = 10


def ranked_points(values: FloatArray, points: int) -> tuple[FloatArray, FloatArray]:
    """Plotting positions (rank - 1/2) / n and their values, chosen more densely in both tails."""
    n = len(values)
    if n <= points:
        ranks = np.minimum(np.arange(points), n - 1)
    else:
        # One rank apart at the ends, with the spare ranks shared out along an S-curve.
        curve = np.linspace(0, 1, points) ** 4
        ranks = np.arange(points) + np.round((n - points) * curve / (curve + curve[::-1])).astype(int)
    return (ranks + 0.5) / n, np.sort(values)[ranks]


def mean_excesses(losses: FloatArray, points: int) -> FloatArray:
    """Rows of threshold, mean excess, its standard error and the count, from the median loss outwards."""
    ordered = np.sort(losses)
    lowest = float(np.median(ordered))
    inner = ordered[ordered < ordered[-min(MIN_BEYOND, len(ordered))]]
    if not len(inner) or inner[-1] <= lowest:
        raise InputError(
            "Too few rows: a mean-excess plot needs more than {needed} different losses above the median. "
            "Give it a longer history.",
            needed=MIN_BEYOND,
        )
    rows = []
    for threshold in np.linspace(lowest, inner[-1], points):
        excesses = ordered[np.searchsorted(ordered, threshold, side="right") :] - threshold
        rows.append((threshold, excesses.mean(), excesses.std(ddof=1) / len(excesses) ** 0.5, len(excesses)))
    return np.array(rows)
