"""Test statistics on the timing of exceptions, for many histories at once. NaN where one does not exist."""

from typing import NamedTuple

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.backtests.coverage import kupiec_lr
from riskfuncs.backtests.histories import Histories

_MAX_NEWTON_STEPS = 100


class ChiSquare(NamedTuple):
    statistic: FloatArray
    degrees: FloatArray | int


def with_coverage(part: ChiSquare, histories: Histories, tail: float) -> ChiSquare:
    """The joint test of `part` and Kupiec's."""
    return ChiSquare(part.statistic + kupiec_lr(histories.total(), histories.days, tail), part.degrees + 1)


def first_failure(histories: Histories, tail: float) -> ChiSquare:
    """Kupiec's time until first failure."""
    first = histories.is_first()
    statistic = np.full(histories.count, np.nan)
    statistic[histories.history[first]] = kupiec_lr(1, histories.day[first] + 1, tail)
    return ChiSquare(statistic, 1)


def times_between(histories: Histories, tail: float) -> ChiSquare:
    """Haas (2001): time between failures, the first-failure statistic summed over all durations."""
    exceptions, durations = histories.total(), histories.durations()
    by_duration = kupiec_lr(1, np.arange(1, durations.max(initial=1) + 1), tail)
    return ChiSquare(
        np.where(exceptions > 0, histories.total(by_duration[durations - 1]), np.nan), exceptions
    )


def markov(histories: Histories) -> ChiSquare:
    """Christoffersen (1998): the LR test of independence against a first-order Markov chain."""
    pairs = histories.days - 1
    if not pairs:
        return ChiSquare(np.full(histories.count, np.nan), 1)
    before, after, both = histories.transitions()
    rate = after / pairs
    return ChiSquare(kupiec_lr(both, before, rate) + kupiec_lr(after - both, pairs - before, rate), 1)


def dynamic_quantile(histories: Histories, tail: float, var: FloatArray) -> ChiSquare:
    """Engle and Manganelli (2004): hits regressed on a constant, the VaR and the lagged hit.

    The explained sum of squares is built up one orthogonal regressor at a time. A collinear regressor, such
    as a constant VaR, is dropped with its degree of freedom.
    """
    rows = histories.days - 1
    if rows <= 3:
        return ChiSquare(np.full(histories.count, np.nan), 3)
    var_varies = bool(np.ptp(var[1:]) > 1e-9 * np.abs(var).max())
    unit_var = np.zeros(histories.days + 1)  # zero on the days before and after the regression's rows
    if var_varies:
        centred = var[1:] - var[1:].mean()
        unit_var[1:-1] = centred / np.linalg.norm(centred)
    lags, hits, both = histories.transitions()
    hit_on_var, lag_on_var = (histories.total(unit_var[histories.day + shift]) for shift in (0, 1))
    lag_squares = lags - lags**2 / rows - lag_on_var**2
    hit_on_lag = both - lags * hits / rows - lag_on_var * hit_on_var
    lag_varies = lag_squares > 1e-8
    by_lag = np.divide(hit_on_lag**2, lag_squares, out=np.zeros(histories.count), where=lag_varies)
    explained = (hits - rows * tail) ** 2 / rows + hit_on_var**2 + by_lag
    return ChiSquare(explained / (tail * (1 - tail)), lag_varies.astype(float) + (1 + var_varies))


def weibull_durations(histories: Histories) -> tuple[FloatArray, FloatArray]:
    """Christoffersen and Pelletier (2004): the durations' Weibull shape, and its LR statistic against 1.

    All histories must have the same number of exceptions. The first and last durations are censored, unless
    an exception falls on the sample's first or last day. If no duration is longer than the shortest
    uncensored one, the likelihood has no maximum.
    """
    shapes, ratios = np.full((2, histories.count), np.nan)
    day = histories.day.reshape(histories.count, -1)
    if day.shape[1] < 2:
        return shapes, ratios
    durations = np.diff(day, prepend=-1, append=histories.days - 1)
    durations[day[:, 0] == 0, 0] = 0
    bounded = durations[:, 1:-1].min(axis=1) < durations.max(axis=1)
    shapes[bounded], ratios[bounded] = _fit_weibull(
        durations[bounded] / durations[bounded].max(axis=1, keepdims=True)
    )
    return shapes, ratios


def _fit_weibull(durations: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Newton's method in the log shape, with the scale profiled out. Zeros are ignored."""
    present = durations > 0
    logs = np.log(np.where(present, durations, 1.0))
    uncensored_mean = logs[:, 1:-1].mean(axis=1)
    shape = np.ones(len(durations))
    for _ in range(_MAX_NEWTON_STEPS):
        powers = np.exp(shape[:, None] * logs) * present
        total, weighted = powers.sum(axis=1), powers * logs
        mean = weighted.sum(axis=1) / total
        variance = (weighted * logs).sum(axis=1) / total - mean**2
        step = (1 + shape * (uncensored_mean - mean)) / (1 + shape**2 * variance)
        if np.all(np.abs(step) < 1e-8):
            break
        shape *= np.exp(np.clip(step, -1, 1))
    loglik_gain = np.log(shape) + (shape - 1) * uncensored_mean - np.log(total / durations.sum(axis=1))
    return shape, np.maximum(2 * (durations.shape[1] - 2) * loglik_gain, 0.0)
