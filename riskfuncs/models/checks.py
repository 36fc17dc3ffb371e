"""Heuristic checks on the data and on a fit. The model option `checks=off` turns them off."""

import functools
import math

import numpy as np

from riskfuncs.arrays import BoolArray, FloatArray, IntArray, Numbers
from riskfuncs.errors import FitError
from riskfuncs.i18n import Message
from riskfuncs.models.base import Fit, Model
from riskfuncs.statistics.returns import is_constant

CHECKED_CONFIDENCE = 0.99

# Holidays pad an index with up to 7 zeros, and a yield quoted to a basis point has stood still for 20 days.
_FINAL_ZEROS = 10
_FINAL_ZEROS_AMONG_MANY = 25
_MANY_ZEROS = 0.1
_RECENT_DAYS = 25  # a weighted variance is still far too low this long after a suspension
_ZEROS_ANYWHERE = 0.2  # of the sample

# A fit is contradicted if its in-sample exception rate is above the first number, with a p-value below the
# second. A poor fit is not refused: a t distribution on 250 overlapping ten-day returns of the lira has 7%.
_CONTRADICTION = (0.05, 1e-13)
_CONTRADICTION_AMONG_ZEROS = (0.03, 1e-3)
_COLLAPSING_ZEROS = 0.45  # from about half, a t distribution degenerates onto the zeros


def zero_runs(returns: FloatArray) -> IntArray:
    """For each day, the length of the run of zeros that ends on it."""
    days = np.arange(1, len(returns) + 1)
    return days - np.maximum.accumulate(np.where(returns == 0, 0, days))


def padded_windows(history: FloatArray, length: int) -> BoolArray:
    """For each window of `length` returns, whether it ends in a run of zeros or holds a long one."""
    if np.count_nonzero(history == 0) < _FINAL_ZEROS:
        return np.zeros(len(history) - length + 1, bool)

    runs = zero_runs(history)
    final = np.minimum(runs[length - 1 :], length)
    is_thin = _counts(runs > 0, length, length) - final > _MANY_ZEROS * (length - final)
    longest = max(_FINAL_ZEROS_AMONG_MANY, math.ceil(_ZEROS_ANYWHERE * length))
    anywhere = _counts(runs >= longest, length, max(length - longest + 1, 0)) > 0
    recent_days = min(_RECENT_DAYS, max(length - _FINAL_ZEROS_AMONG_MANY + 1, 0))
    recent = _counts(runs >= _FINAL_ZEROS_AMONG_MANY, length, recent_days) > 0
    return anywhere | recent | (final >= np.where(is_thin, _FINAL_ZEROS_AMONG_MANY, _FINAL_ZEROS))


def refuse_padding(model: Model, returns: FloatArray) -> None:
    """Refuse runs of zeros that stand for missing data: they count as calm days, and lower any VaR."""
    if model.checks == "off" or not padded_windows(returns, len(returns))[0] or is_constant(returns):
        return
    others = returns[returns != 0]
    if len(others) > 1 and np.ptp(others) == 0:  # one loss or none, as in a textbook's example of default
        return
    runs = zero_runs(returns)
    ends = np.flatnonzero(np.append(runs[1:] == 0, True) & (runs >= _FINAL_ZEROS))
    last = 1 + int(ends[-1] if ends[-1] >= len(runs) - _RECENT_DAYS else runs.argmax())
    zeros = runs[last - 1]
    where = Message("Returns {first:,} to {last:,}", first=last - zeros + 1, last=last)
    raise FitError(
        "{returns} are all zero, as from a formula filled past the data, or from stale prices. Clear those "
        "cells, or add the option checks=off if the zeros are real.",
        returns=Message("The last {zeros:,} returns", zeros=zeros) if last == len(runs) else where,
    )


@functools.cache
def _max_exceptions(days: int, rate: float, significance: float) -> int:
    from scipy.special import bdtrik

    by_chance = bdtrik(1 - significance, days, 1 - CHECKED_CONFIDENCE)
    return max(math.ceil(by_chance), math.floor(rate * days))


def contradicted_windows(history: FloatArray, length: int, exceptions: Numbers) -> BoolArray:
    """For each window of `length` returns, whether its count of in-sample `exceptions` rejects the fit."""
    is_thin = _counts(history == 0, length, length) > _COLLAPSING_ZEROS * length
    limits = (_max_exceptions(length, *each) for each in (_CONTRADICTION_AMONG_ZEROS, _CONTRADICTION))
    return exceptions > np.where(is_thin, *limits)


def contradiction(model: Model, fit: Fit) -> str:
    """The status of a fit with far too many in-sample exceptions, or "" for any other."""
    if not model.can_collapse:
        return ""
    days = len(fit.returns)
    exceptions = np.count_nonzero(-fit.returns > fit.daily_figures("var", CHECKED_CONFIDENCE))
    if not contradicted_windows(fit.returns, days, exceptions)[0]:
        return ""
    return Message(
        "its 99% VaR is exceeded on {exceptions:,} of the {days:,} days that it was fitted to",
        code="contradicted",
        exceptions=exceptions,
        days=days,
    )


def refuse_contradicted(model: Model, fit: Fit) -> None:
    if model.checks == "on" and (reason := contradiction(model, fit)):
        zeros = np.mean(fit.returns == 0)
        raise FitError(
            "The fit failed: {reason}. {zeros:.0%} of the returns are zero, as from stale prices. Use "
            "historical or fhs, or add the option checks=off."
            if zeros > _MANY_ZEROS
            else "The fit failed: {reason}. Use historical or fhs, or add the option checks=off.",
            reason=reason,
            zeros=zeros,
        )


def _counts(flags: BoolArray, length: int, days: int) -> IntArray:
    """For each window of `length` days, how many of its last `days` are flagged."""
    totals = np.concatenate([[0], np.cumsum(flags)])
    return totals[length:] - totals[length - days : len(totals) - days]
