"""Telling levels from overlapping returns of several days. In both, each value is close to the one before.

A day enters a sum of h days and leaves it h days later, so the steps of such sums have an autocorrelation
of -1/2 at lag h. The steps of levels have no such echo.
"""

import math

import numpy as np

from riskfuncs.arrays import FloatArray

_MIN_OBSERVATIONS = 30
_MAX_STEP_VARIANCE = 0.4  # of the values' own: independent values have 2, and a random walk next to 0
_USUAL_HORIZONS = (10, 20, 21, 30, 60)
_FAINT_ECHO, _ECHO = 0.2, 0.27
_MAX_CORRELATION_AT_HORIZON = 0.65  # a change in the lira's drift leaves over a half
_CERTAIN_STANDARD_ERRORS = 4.5
_LEAD_OVER_OTHER_LAGS = 0.15  # a bill's yield echoes its weekly auction, but at many lags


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
    echoes = _echoes(steps)
    # A faint echo is believed at a usual horizon, if values that far apart have little in common.
    little = _MAX_CORRELATION_AT_HORIZON * (deviations @ deviations)
    return bool(echoes.max() < _ECHO) and not any(
        echoes[days] > _FAINT_ECHO and deviations[days:] @ deviations[:-days] < little
        for days in _USUAL_HORIZONS
        if days < len(echoes)
    )


def look_like_overlapping_sums(values: FloatArray) -> bool:
    """Strict, since it lets values pass that otherwise look like prices."""
    if len(values) < _MIN_OBSERVATIONS:
        return False
    echoes = _echoes(np.diff(values))
    days = int(echoes.argmax())
    others = echoes[np.abs(np.arange(len(echoes)) - days) > 2].max()
    needed = max(_ECHO, _CERTAIN_STANDARD_ERRORS / math.sqrt(len(values)), others + _LEAD_OVER_OTHER_LAGS)
    return bool(days > 2 and echoes[days] > needed)


def _echoes(steps: FloatArray) -> FloatArray:
    """By lag, minus the autocorrelation, scaled to be equally noisy at each. Lags 0 and 1 have none."""
    ordered, n = np.sort(steps), len(steps)
    # Ranks keep one devaluation from deciding it.
    ranks = np.searchsorted(ordered, steps) + np.searchsorted(ordered, steps, side="right") - n
    covariances = np.fft.irfft(np.abs(np.fft.rfft(ranks, 2 * n)) ** 2)[: n // 2]
    echoes = -covariances / (covariances[0] or 1.0) * np.sqrt(n / (n - np.arange(n // 2)))
    echoes[:2] = 0.0
    return echoes
