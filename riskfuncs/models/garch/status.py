"""The warnings in a GARCH fit's `status`. Each function returns "ok" or a `Message` with a code."""

import math

import numpy as np

from riskfuncs.arrays import FloatArray
from riskfuncs.i18n import Message
from riskfuncs.models.forecast import Forecast
from riskfuncs.models.garch.process import Family, Process
from riskfuncs.results import Unavailable

_MAX_STANDARD_ERRORS = 4
_RECENT_DAYS = 20
_MAX_VAR_OVER_MOVES = 3  # with an alpha of 1, GARCH(1,1) answers a move with a VaR up to 2.7 times its size


def of_persistence(persistence: float | str | Unavailable, family: Family) -> str:
    if family == "figarch" or (isinstance(persistence, float) and persistence < 1):
        return "ok"
    return Message(
        "persistence is {persistence:.3f}, so the variance has no long-run level"
        if isinstance(persistence, float)
        else "persistence is infinite, so the variance has no long-run level",
        code="not_stationary",
        persistence=persistence,
    )


def of_volatility(process: Process, errors: Forecast) -> str:
    """Whether the next day's VaR lies far beyond both the latest moves and the sample's own tail."""
    moves = np.abs(process.returns - process.mu)
    usual = max(moves[-_RECENT_DAYS:].max(), np.quantile(moves, 0.99))
    times = process.sigma[-1] * errors.var(0.99) / usual if usual else math.inf
    if times <= _MAX_VAR_OVER_MOVES:
        return "ok"
    return Message(
        "implausible volatility: the 99% VaR is {times:.1f} times any recent move",
        code="implausible_volatility",
        times=times,
    )


def of_drift(residuals: FloatArray) -> str:
    """Whether the residuals' mean is far from zero. In paths drawn from them it adds up over the days."""
    if abs(residuals.mean()) * np.sqrt(len(residuals)) <= _MAX_STANDARD_ERRORS * residuals.std():
        return "ok"
    return Message(
        "the residuals' mean is {mean:.2f}, so figures for several days drift: use dist=t",
        code="residual_drift",
        mean=residuals.mean(),
    )
