"""Telling levels from overlapping returns of several days. In both, each value is close to the one before.

A day enters a sum of h days and leaves it h days later, so the first differences of such sums have an
autocorrelation of -1/2 at lag h. Those of levels do not. Below, "reversal" is minus that autocorrelation.
"""

import math

import numpy as np

from riskfuncs.arrays import FloatArray

_MIN_OBSERVATIONS = 30
_MAX_STEP_VARIANCE = 0.4  # over the values' variance: independent values have 2, and a random walk next to 0
_USUAL_HORIZONS = (10, 20, 21, 30, 60)
_WEAK_REVERSAL, _CLEAR_REVERSAL = 0.2, 0.27
_MAX_CORRELATION_AT_HORIZON = 0.65  # a change in the lira's drift leaves over a half
_CERTAIN_STANDARD_ERRORS = 4.5
_LEAD_OVER_OTHER_LAGS = 0.15  # weekly auctions give a bill's yield a reversal, but at many lags


def look_like_levels(values: FloatArray) -> bool:
    """True for a series of either sign that wanders as a yield does. Sorted returns do not count."""
    if len(values) < _MIN_OBSERVATIONS:
        return False
    steps = values[1:] - values[:-1]
    needed = steps.dot(steps) / _MAX_STEP_VARIANCE
    if values.dot(values) <= needed:  # most returns leave here, and every cell waits for it
        return False
    deviations = values - values.mean()
    if deviations @ deviations <= needed or steps.min() >= 0 or steps.max() <= 0:
        return False
    reversals = _reversals(steps)
    # A weak reversal is enough at a usual horizon, if values that far apart are weakly correlated.
    max_covariance = _MAX_CORRELATION_AT_HORIZON * (deviations @ deviations)
    return bool(reversals.max() < _CLEAR_REVERSAL) and not any(
        reversals[days] > _WEAK_REVERSAL and deviations[days:] @ deviations[:-days] < max_covariance
        for days in _USUAL_HORIZONS
        if days < len(reversals)
    )


def look_like_overlapping_sums(values: FloatArray) -> bool:
    """True for overlapping sums of returns. It is strict, since it admits values that look like prices."""
    if len(values) < _MIN_OBSERVATIONS:
        return False
    reversals = _reversals(np.diff(values))
    days = int(reversals.argmax())
    others = reversals[np.abs(np.arange(len(reversals)) - days) > 2].max()
    needed = max(
        _CLEAR_REVERSAL, _CERTAIN_STANDARD_ERRORS / math.sqrt(len(values)), others + _LEAD_OVER_OTHER_LAGS
    )
    return bool(days > 2 and reversals[days] > needed)


def _reversals(steps: FloatArray) -> FloatArray:
    """Minus the rank autocorrelation at each lag, scaled to equal sampling error. Zero at lags 0 and 1."""
    ordered, n = np.sort(steps), len(steps)
    # Ranks keep one devaluation from deciding it.
    ranks = np.searchsorted(ordered, steps) + np.searchsorted(ordered, steps, side="right") - n
    covariances = np.fft.irfft(np.abs(np.fft.rfft(ranks, 2 * n)) ** 2)[: n // 2]
    reversals = -covariances / (covariances[0] or 1.0) * np.sqrt(n / (n - np.arange(n // 2)))
    reversals[:2] = 0.0
    return reversals
